// Whole runs that watch every output of a model at once.
import type { Control } from "../../../common/control.js";
import { normalQuantile } from "../../../math/special-functions.js";
import type { Literal } from "../../../solvers/logic/graph.js";
import {
  type Interruptions,
  noInterruptions,
  type OutputFigures,
  scaled,
  together,
} from "../../figures/interruptions.js";
import type { SimulationSettings } from "../../figures/request.js";
import type { SystemModel } from "../../model/model.js";
import { groups, relativeErrorOf } from "./groups.js";
import { type Interruption, OutputWatcher } from "./output-watcher.js";
import { calendarPeriod, timeBetweenFailures } from "./time-scales.js";

const [usualError, usualSteps] = [0.005, 6e6];

type Tally = { -readonly [Key in keyof Interruptions]: number };

/** Nothing is known of what no run has seen. */
const errorOf = (values: readonly number[]): number => (values.some(Boolean) ? relativeErrorOf(values) : Infinity);

export interface Work {
  readonly runs: number;
  readonly events: number;
}

/** Plays rounds of one run for each group, until the error or the work says that it is enough. */
function playRounds(
  watcher: OutputWatcher,
  settings: SimulationSettings,
  control: Control,
  play: (run: number) => void,
  error: () => number,
): Work {
  const { runs: wantedRuns, relativeError } = settings;
  const mostSteps = wantedRuns ? Infinity : usualSteps * (relativeError ? 20 : 1);
  let runs = 0;
  for (let next = 0; runs < (wantedRuns ?? Infinity) && watcher.steps < mostSteps; ) {
    for (const last = runs + groups; runs < last; runs++) play(runs);
    control.progress("Simulating the network", Math.min(1, wantedRuns ? runs / wantedRuns : watcher.steps / mostSteps));
    if (runs < next || (wantedRuns && !relativeError)) continue;
    next = 1.2 * runs;
    if (watcher.events > 1e4 && error() <= (relativeError ?? usualError)) break;
  }
  return { runs, events: watcher.events };
}

/** The long run of each output, from runs that have first had `settling` several times over to forget their start. */
export function simulateOutputs(
  model: SystemModel,
  outputs: readonly Literal[],
  { settling, momentaryLimit }: { readonly settling: number; readonly momentaryLimit: number },
  settings: SimulationSettings,
  control: Control,
): { readonly figures: OutputFigures[]; readonly work: Work } {
  const period = calendarPeriod(model);
  const whole = (time: number): number => (period ? period * Math.ceil(time / period) : time);
  const between = timeBetweenFailures(model) < Infinity ? timeBetweenFailures(model) : 0;
  const [from, length] = [whole(8 * settling), whole(Math.max(40 * settling, 500 * between))];
  const end = from + length + settling;
  const watcher = new OutputWatcher(model, outputs, settings.seed, end, momentaryLimit);
  const tallies = outputs.map(() => ({
    forced: Array.from({ length: groups }, (): Tally => ({ ...noInterruptions })),
    planned: { ...noInterruptions },
    firstDrops: 0,
    causes: new Map<string, Tally & { events: readonly number[] }>(),
  }));
  const count = (
    group: number,
    { output, start, events, isPlanned, isSequel }: Interruption,
    until: number,
    repair: number,
  ): void => {
    const own = tallies[output];
    const down = Math.min(until, from + length) - Math.max(start, from);
    const isCounted = start >= from && start < from + length;
    if (!isCounted && down <= 0) return;
    const cause = own.causes.get(events.join()) ?? { ...noInterruptions, events };
    own.causes.set(events.join(), cause);
    const isSustained = Math.max(until - start, repair) > momentaryLimit * (1 + 1e-6);
    for (const tally of [cause, isPlanned ? own.planned : own.forced[group]]) {
      tally[isSustained ? "sustained" : "momentary"] += Number(isCounted);
      tally[isSustained ? "sustainedDown" : "momentaryDown"] += down;
    }
    if (isCounted && !isPlanned && !isSequel) own.firstDrops++;
  };
  const errorsOf = ({ forced }: (typeof tallies)[number]): Record<"sustained" | "momentary" | "down", number> => ({
    sustained: errorOf(forced.map((own) => own.sustained)),
    momentary: errorOf(forced.map((own) => own.momentary)),
    down: errorOf(forced.map((own) => own.sustainedDown + own.momentaryDown)),
  });
  const work = playRounds(
    watcher,
    settings,
    control,
    (run) => watcher.play(run, end, (...heard) => count(run % groups, ...heard)),
    () => Math.max(...tallies.map(errorsOf).flatMap(({ sustained, down }) => [sustained, down])),
  );
  const spread = -normalQuantile((1 - settings.confidence) / 2);
  const perTime = 1 / (work.runs * length);
  const figures = tallies.map((own): OutputFigures => {
    const { sustained, momentary, down } = errorsOf(own);
    return {
      forced: scaled(together(own.forced), () => perTime),
      planned: scaled(own.planned, () => perTime),
      firstDrops: own.firstDrops * perTime,
      unseen: -Math.log1p(-settings.confidence) * perTime,
      causes: [...own.causes.values()].map((cause) => ({ events: cause.events, ...scaled(cause, () => perTime) })),
      margins: {
        sustained: spread * sustained,
        momentary: momentary < Infinity ? spread * momentary : 0,
        down: spread * down,
      },
    };
  });
  return { figures, work };
}

/** For each output and time: the share of runs from new in which it has had a forced interruption by then. */
export function simulateFirstDrops(
  model: SystemModel,
  outputs: readonly Literal[],
  times: readonly number[],
  settings: SimulationSettings,
  control: Control,
): { readonly counts: readonly Float64Array[]; readonly work: Work } {
  const end = Math.max(...times);
  const watcher = new OutputWatcher(model, outputs, settings.seed, end);
  const counts = outputs.map(() => new Float64Array(times.length));
  const play = (run: number): void => {
    const dropped = new Set<number>();
    watcher.events += model.units.length / 2;
    watcher.play(run, end, ({ output, start, isPlanned }) => {
      if (isPlanned || dropped.size === dropped.add(output).size) return;
      times.forEach((time, at) => void (counts[output][at] += Number(start <= time)));
    });
  };
  const error = (): number => Math.max(...counts.map((own) => Math.max(...own) ** -0.5));
  return { counts, work: playRounds(watcher, settings, control, play, error) };
}
