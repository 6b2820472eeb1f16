// Whole runs that watch every output of a model at once.
import type { Control } from "../../../common/control.js";
import { RandomStream } from "../../../math/random.js";
import { normalQuantile } from "../../../math/special-functions.js";
import { sum } from "../../../math/sum.js";
import type { Literal } from "../../../solvers/logic/graph.js";
import {
  type Interruptions,
  noInterruptions,
  type OutputFigures,
  scaled,
  together,
} from "../../figures/interruptions.js";
import type { SimulationSettings } from "../../figures/request.js";
import { policyOf, type SystemModel } from "../../model/model.js";
import { CauseFinder } from "../../semantics/causes.js";
import { Simulator } from "./simulator.js";
import { calendarPeriod, outageOf, timeBetweenFailures } from "./time-scales.js";

/** Runs are dealt out to this many groups, whose scatter gives the errors. */
const groups = 32;
const [usualError, usualSteps] = [0.005, 6e6];

type Tally = { -readonly [Key in keyof Interruptions]: number };

interface Interruption {
  readonly output: number;
  readonly start: number;
  readonly events: readonly number[];
  readonly isPlanned: boolean;
  /** It has no cause of its own, like a transfer back, and so counts with the one before it. */
  readonly isSequel: boolean;
}

/** Plays runs, and tells of each interruption as it ends. */
class Watcher {
  /** Events and searches for causes, as a measure of the work done. */
  steps = 0;
  events = 0;
  readonly #simulator: Simulator;
  readonly #outputs: Int32Array;
  readonly #isDown: Uint8Array;
  readonly #latest: (Interruption | undefined)[] = [];
  readonly #finder: CauseFinder;
  readonly #planned: ReadonlySet<number>;
  readonly #random: RandomStream;
  /** The flags of the switchings that end an interruption while it is still momentary. */
  readonly #quick: readonly number[];
  /** The usual length of the outage of a unit that has come back in this instant. */
  #ended = 0;

  constructor(model: SystemModel, outputs: readonly Literal[], seed: number, end: number, momentaryLimit = 0) {
    const lengths = model.units.map(outageOf);
    const isOut = new Uint8Array(model.units.length);
    this.#simulator = new Simulator({ model, seed, marks: [end] }, ({ index, shownMode }) => {
      if (shownMode < 0 && isOut[index]) this.#ended = Math.max(this.#ended, lengths[index]);
      isOut[index] = Number(shownMode >= 0);
    });
    this.#outputs = Int32Array.from(outputs);
    this.#isDown = new Uint8Array(outputs.length);
    this.#finder = new CauseFinder(this.#simulator.simulation.layout);
    this.#planned = new Set(policyOf(model, "planned-outage")?.units);
    this.#quick = this.#simulator.simulation.layout.gates.flatMap(({ gate, flag }) =>
      gate.kind === "switching" && gate.time <= momentaryLimit ? flag : [],
    );
    this.#random = new RandomStream(seed);
  }

  /** `repair` is the usual length of the outage whose end ended it, or Infinity if it outlasts the run. */
  play(run: number, end: number, hear: (interruption: Interruption, end: number, repair: number) => void): void {
    const simulator = this.#simulator;
    const { simulation, reactions } = simulator;
    const [outputs, isDown, latest] = [this.#outputs, this.#isDown.fill(0), this.#latest.fill(undefined)];
    const { circuit, model } = simulation;
    let wasSwitching = false;
    const look = (): boolean => {
      for (let output = 0; output < outputs.length; output++) {
        if (Number(circuit.holds(outputs[output])) === isDown[output]) continue;
        const last = latest[output];
        if (!(isDown[output] ^= 1)) {
          if (last) hear(last, simulation.now, wasSwitching ? 0 : this.#ended);
          continue;
        }
        const found = this.#finder.find(reactions.now, outputs[output]);
        const events = found.length > 0 ? found : (last?.events ?? found);
        const isPlanned = events.length > 0 && events.every((event) => this.#planned.has(model.events[event].unit));
        latest[output] = { output, start: simulation.now, events, isPlanned, isSequel: found.length === 0 };
      }
      this.#ended = 0;
      wasSwitching = this.#quick.some((flag) => simulation.state[flag] === 1);
      return false;
    };
    simulation.random = this.#random.split(run);
    simulator.start();
    look();
    simulator.advance(end, look);
    latest.forEach((own, output) => own && isDown[output] && hear(own, end, Infinity));
    this.events += simulator.events;
    this.steps = this.events * (1 + outputs.length / 200) + this.#finder.steps / 100;
  }
}

function relativeErrorOf(values: readonly number[]): number {
  const mean = sum(values) / groups;
  return mean > 0 ? Math.sqrt(sum(values.map((value) => (value / mean - 1) ** 2)) / (groups * (groups - 1))) : Infinity;
}

export interface Work {
  readonly runs: number;
  readonly events: number;
}

/** Plays rounds of one run for each group, until the error or the work says that it is enough. */
function playRounds(
  watcher: Watcher,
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
    control.progress("Simulating the network", wantedRuns ? runs / wantedRuns : watcher.steps / mostSteps);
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
  const watcher = new Watcher(model, outputs, settings.seed, end, momentaryLimit);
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
    sustained: relativeErrorOf(forced.map((own) => own.sustained)),
    momentary: relativeErrorOf(forced.map((own) => own.momentary)),
    down: relativeErrorOf(forced.map((own) => own.sustainedDown + own.momentaryDown)),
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
  const watcher = new Watcher(model, outputs, settings.seed, end);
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
