// Fixed times that overlap or recharge. The chain with ticks in their place is wrong by a power series in the length of
// a tick, so solving it for a few lengths and extrapolating to 0 (Richardson) gives the figures of the fixed times.
import type { Control } from "../../../common/control.js";
import { LimitError } from "../../../common/errors.js";
import { lazy } from "../../../common/lazy.js";
import { balanced, type Process, type UpDown } from "../../../solvers/markov/process.js";
import type { SystemModel } from "../../model/model.js";
import { countTimers } from "../../model/properties.js";
import { gapBetween, type ModuleRequest, type Solved, widened } from "../method.js";
import { solveChain } from "./solve-chain.js";

/** Bulirsch's sequence, which keeps the chains small without magnifying their rounding. */
const refinements = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];
const leastLevels = 3;
/** The relative error that is aimed at, the most that still counts as exact, and the most that is of any use. */
const [aim, mostExact, mostUseful] = [2e-7, 1e-5, 1e-2];
/** The states of one chain. Following it over time costs far more than its long run. */
const affordable = { means: 15_000, course: 6000 };

export interface Level {
  readonly refinement: number;
  readonly states: number;
}

/** Neville's scheme. It works on logarithms, in which the chance of a long wait converges soonest. */
export function limitOf<Own extends Level>(levels: readonly Own[], figure: (level: Own) => number): number {
  const values = levels.map(figure);
  if (!values.every((value) => value > 0 && value < Infinity)) return values[values.length - 1];
  let row = values.map(Math.log);
  for (let order = 1; row.length > 1; order++) {
    const coarser = row;
    const gain = (at: number): number => levels[at + order].refinement / levels[at].refinement - 1;
    row = coarser.slice(1).map((finer, at) => finer + (finer - coarser[at]) / gain(at));
  }
  return Math.exp(row[0]);
}

export const limitOfChances = <Own extends Level>(levels: readonly Own[], chances: (level: Own) => UpDown): UpDown =>
  balanced(
    limitOf(levels, (level) => chances(level).up),
    limitOf(levels, (level) => chances(level).down),
  );

/** Ever finer levels, each made once, for as long as they are likely to have at most so many states. */
export function levelsBy<Own extends Level>(make: (refinement: number) => Own): (mostStates: number) => Iterable<Own> {
  const made: Own[] = [];
  return function* (mostStates) {
    for (const [at, refinement] of refinements.entries()) {
      const [coarser, last] = [made[at - 2], made[at - 1]];
      const growth = coarser
        ? Math.log(last.states / coarser.states) / Math.log(last.refinement / coarser.refinement)
        : 0;
      if (at >= leastLevels && last.states * (refinement / last.refinement) ** growth > mostStates) return;
      made[at] ??= make(refinement);
      yield made[at];
    }
  };
}

/** Takes levels until some figures settle, and gives those to extrapolate from, with the relative error of that. */
export function refine<Own extends Level>(
  candidates: Iterable<Own>,
  figuresOf: (level: Own) => readonly number[],
): { levels: Own[]; error: number } {
  const levels: Own[] = [];
  const known = new Map<Own, readonly number[]>();
  let best = { levels, error: Infinity };
  for (const level of candidates) {
    if (levels.push(level) < leastLevels) continue;
    for (const own of levels) known.set(own, known.get(own) ?? figuresOf(own));
    // The coarsest ticks can do more harm than good, as where a short time must end before a long one.
    for (let from = 0; from + 1 < levels.length; from++) {
      const used = levels.slice(from);
      const gaps = (known.get(level) ?? []).map((_, at) => {
        const [all, finer, coarser] = [used, used.slice(1), used.slice(0, -1)].map((some) =>
          limitOf(some, (own) => known.get(own)?.[at] ?? 0),
        );
        return Math.max(gapBetween(all, finer), gapBetween(all, coarser) / 4);
      });
      const error = Math.max(0, ...gaps);
      if (error < best.error) best = { levels: used, error };
    }
    if (best.error <= aim) break;
  }
  return best;
}

export const toleranceOf = (error: number): number => Number(`1e${Math.ceil(Math.log10(Math.max(1e-7, error)))}`);
export const isExact = (error: number): boolean => error <= mostExact;

type ChainLevel = Level & { readonly process: Process; readonly means: () => ReturnType<Process["longRun"]> };

const tooLarge = (): LimitError =>
  new LimitError("This system's fixed times need too large a chain to be followed exactly.");

/** For a life, the frequency is one over its mean. */
function meansOf(process: Process, { stopsAtFailure }: ModuleRequest): ReturnType<Process["longRun"]> {
  return stopsAtFailure ? { up: 1, down: 1, frequency: 1 / process.upTime() } : process.longRun();
}

/**
 * The figures over time, each as a multiple of the same level's long run. Once the start is forgotten that multiple
 * hardly depends on the tick, so a few coarse levels give it.
 */
function courseOf(
  levels: readonly ChainLevel[],
  means: ReturnType<Process["longRun"]> | undefined,
  { stopsAtFailure }: ModuleRequest,
): Pick<Process, "at" | "totals" | "intensity" | "failures"> {
  const scale = ({ means: own }: ChainLevel, key: "down" | "frequency"): number =>
    means && own()[key] > 0 && means[key] > 0 ? means[key] / own()[key] : 1;
  const rate = (figure: (process: Process) => number | undefined): number | undefined =>
    figure(levels[0].process) === undefined
      ? undefined
      : limitOf(levels, (level) => (figure(level.process) ?? 0) * (stopsAtFailure ? 1 : scale(level, "frequency")));
  const sides = (figure: (process: Process) => UpDown, whole: number): UpDown => {
    const down = limitOf(levels, (level) => figure(level.process).down * scale(level, "down"));
    const up = down < 0.5 * whole ? whole - down : limitOf(levels, (level) => figure(level.process).up);
    return { up, down: down < 0.5 * whole ? down : whole - up };
  };
  const lasting = (time: number): UpDown => {
    const hazard = limitOf(levels, (level) => hazardBy(level.process.at(time)) * scale(level, "frequency"));
    return { up: Math.exp(-hazard), down: -Math.expm1(-hazard) };
  };
  return {
    at: (time) => (stopsAtFailure ? lasting(time) : sides((process) => process.at(time), 1)),
    totals: (time) => sides((process) => process.totals(time), time),
    intensity: (time) => rate((process) => process.intensity(time)),
    failures: (time) => rate((process) => process.failures(time)),
  };
}

const hazardBy = ({ up, down }: UpDown): number => (down < 0.5 ? -Math.log1p(-down) : -Math.log(up));

export function solveByExtrapolation(model: SystemModel, request: ModuleRequest, control: Control): Solved {
  const { maxStates, stopsAtFailure, times } = request;
  // Where the user has ruled simulation out, the coarsest levels are worth more work.
  const mostStates = affordable.means * (request.sampling ? 1 : 10);
  const timers = countTimers(model);
  let states = 0;
  const upTo = levelsBy((refinement): ChainLevel => {
    const limits = {
      affordableStates:
        maxStates ?? Math.ceil(mostStates * Math.min(2, (refinement / leastLevels) ** Math.min(2, timers))),
      affordableClocked: 0,
    };
    const solved = solveChain(model, { ...request, ...limits, refinement }, control);
    states += solved.states;
    return { ...solved, refinement, means: lazy(() => meansOf(solved.process, request)) };
  });
  const [first] = upTo(Infinity);
  const { jumpTimes, period } = first.process;
  // With tests or renewals there is no long run to lean on.
  const ofMeans =
    jumpTimes || request.countsFailures
      ? undefined
      : refine(upTo(maxStates ?? affordable.means), ({ means }) => [means().down, means().frequency]);
  if (ofMeans && !(ofMeans.error <= mostUseful)) throw tooLarge();
  const means = ofMeans && {
    ...limitOfChances(ofMeans.levels, (level) => level.means()),
    ...(stopsAtFailure && { down: 1 }),
    frequency: limitOf(ofMeans.levels, (level) => level.means().frequency),
  };

  const ofCourse = refine(upTo(maxStates ?? affordable.course), (level) => {
    const { at, totals } = courseOf([level], means, request);
    return times.flatMap((time) => (stopsAtFailure ? hazardBy(at(time)) : [at(time).down, totals(time).down]));
  });
  const isFollowed = ofCourse.error <= mostUseful;
  if (!isFollowed && !ofMeans) throw tooLarge();
  const refuse = (): never => {
    throw tooLarge();
  };
  const { levels } = ofMeans ?? ofCourse;
  const error = Math.max(ofMeans?.error ?? 0, isFollowed ? ofCourse.error : 0);
  const process: Process = {
    ...(isFollowed
      ? courseOf(ofCourse.levels, means, request)
      : { at: refuse, totals: refuse, intensity: () => undefined, failures: () => undefined }),
    jumpTimes,
    period,
    tolerance: toleranceOf(error),
    longRun: lazy(() => ({
      ...limitOfChances(levels, (level) => level.process.longRun()),
      frequency: limitOf(levels, (level) => level.process.longRun().frequency),
    })),
    upTime: lazy(() => limitOf(levels, (level) => level.process.upTime())),
  };
  const ranges = isExact(error) ? undefined : { likely: widened(process, 2 * error) };
  return { process, solver: "extrapolated-markov", states, ranges };
}
