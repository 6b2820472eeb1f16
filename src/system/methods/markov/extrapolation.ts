// Fixed times that overlap or recharge. The chain with ticks in their place is wrong by a power series in the length of
// a tick, so halving that a few times and extrapolating to 0 (Richardson) gives the figures of the fixed times.
import type { Control } from "../../../common/control.js";
import { LimitError } from "../../../common/errors.js";
import { sum } from "../../../math/sum.js";
import { balanced, type Process, type UpDown } from "../../../solvers/markov/process.js";
import type { SystemModel } from "../../model/model.js";
import { figuresWanted, gapBetween, type ModuleRequest, type Solved, widened } from "../method.js";
import { solveChain } from "./solve-chain.js";

const mostLevels = 7;
/** The relative error that is aimed at, the most that still counts as exact, and the most that is of any use. */
const [aim, mostExact, mostUseful] = [1e-7, 1e-5, 1e-2];
const affordableStates = 60_000;

/** From values at ticks that halve. It works on logarithms, in which the chance of a long wait converges soonest. */
function limitOf(values: readonly number[]): number {
  if (!values.every((value) => value > 0 && value < Infinity)) return values[values.length - 1];
  let row = values.map(Math.log);
  for (let order = 1; row.length > 1; order++)
    row = row.slice(1).map((finer, at) => finer + (finer - row[at]) / (2 ** order - 1));
  return Math.exp(row[0]);
}

const limitOfSides = (values: readonly UpDown[]): UpDown => ({
  up: limitOf(values.map(({ up }) => up)),
  down: limitOf(values.map(({ down }) => down)),
});

export function limitOfChances(values: readonly UpDown[]): UpDown {
  const { up, down } = limitOfSides(values);
  return balanced(up, down);
}

function extrapolated(levels: readonly Process[], tolerance: number): Process {
  const ifKnown = (values: readonly (number | undefined)[]): number | undefined =>
    values.every((value) => value !== undefined) ? limitOf(values) : undefined;
  return {
    tolerance,
    at: (time) => limitOfChances(levels.map((level) => level.at(time))),
    totals: (time) => limitOfSides(levels.map((level) => level.totals(time))),
    intensity: (time) => ifKnown(levels.map((level) => level.intensity(time))),
    failures: (time) => ifKnown(levels.map((level) => level.failures(time))),
    jumpTimes: levels[0].jumpTimes,
    period: levels[0].period,
    longRun() {
      const runs = levels.map((level) => level.longRun());
      return { ...limitOfChances(runs), frequency: limitOf(runs.map(({ frequency }) => frequency)) };
    },
    upTime: () => limitOf(levels.map((level) => level.upTime())),
  };
}

/** Solves at ever shorter ticks until the `figuresOf` a level settle, and gives the levels to extrapolate from. */
export function refine<Level extends { readonly states: number }>(
  solve: (refinement: number) => Level,
  figuresOf: (level: Level) => number[],
  mostStates = affordableStates,
): { levels: Level[]; tolerance: number; isExact: boolean } {
  const levels: Level[] = [];
  const probes: number[][] = [];
  let best = { error: Infinity, from: 0, to: 0 };
  while (levels.length < mostLevels && best.error > aim) {
    const [coarser, last] = levels.slice(-2).map(({ states }) => states);
    if (last ** 2 / coarser > mostStates) break;
    const to = levels.push(solve(2 ** levels.length));
    probes.push(figuresOf(levels[to - 1]));
    // The coarsest ticks can do more harm than good, as where a short time must end before a long one.
    for (let from = 0; from + 1 < to; from++) {
      const limit = (start: number, end: number, figure: number): number =>
        limitOf(probes.slice(start, end).map((values) => values[figure]));
      const gaps = probes[0].map((_, figure) =>
        Math.max(
          gapBetween(limit(from, to, figure), limit(from + 1, to, figure)),
          gapBetween(limit(from, to, figure), limit(from, to - 1, figure)) / 4,
        ),
      );
      const error = Math.max(0, ...gaps);
      if (error < best.error) best = { error, from, to };
    }
  }
  if (!(best.error <= mostUseful)) throw new LimitError("The chain of this system's fixed times is too large.");
  const tolerance = 10 ** Math.ceil(Math.log10(Math.max(aim, best.error)));
  return { levels: levels.slice(best.from, best.to), tolerance, isExact: best.error <= mostExact };
}

export function solveByExtrapolation(model: SystemModel, request: ModuleRequest, control: Control): Solved {
  const solve = (refinement: number): Solved => {
    const limits = { affordableStates: request.maxStates ?? affordableStates, affordableClocked: 0 };
    return solveChain(model, { ...request, ...limits, refinement }, control);
  };
  const { levels, tolerance, isExact } = refine(
    solve,
    ({ process }) => figuresWanted(process, request),
    request.maxStates,
  );
  const process = extrapolated(
    levels.map((level) => level.process),
    tolerance,
  );
  const ranges = isExact ? undefined : { likely: widened(process, tolerance) };
  return { process, solver: "extrapolated-markov", states: sum(levels.map(({ states }) => states)), ranges };
}
