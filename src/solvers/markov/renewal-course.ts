import { LuDecomposition, Matrix } from "ml-matrix";
import type { Control } from "../../common/control.js";
import { LimitError } from "../../common/errors.js";
import { gaussLegendre } from "../../math/gauss-legendre.js";
import { basisAt, combined, integralOf, misfit, type Panel, panelAt, terms, valueAt } from "./panels.js";
import type { Period } from "./periods.js";
import type { Course } from "./transient.js";

export const mostPeriods = 40;
const mostPanels = 600;
const panelTolerance = 2e-9;
/** Errors are judged against this share of a function's range where it is smaller. */
const floor = 1e-7;
/** So a chance far out in the tail of a narrow law is only held to this. */
export const absoluteTolerance = 1e-15;
const rule = gaussLegendre(8);
/** Just inside the panel's start, which ties it to the one before however wide it is, and then crowding to its end. */
const collocation = Array.from({ length: terms }, (_, i) =>
  i === 0 ? 1e-12 : (1 - 1e-12) * (0.5 + 0.5 * Math.cos((2 * Math.PI * (terms - 1 - i)) / (2 * terms - 3))),
);

/** Where the solution may jump or kink: sums of the periods' own. Each density on the way smooths them. */
function kinksOf(periods: readonly Period[]): number[] {
  const steps = [...new Set(periods.flatMap(({ kinks }) => kinks))].filter((kink) => kink > 0);
  const kinks = new Set<number>();
  for (let sums = [0], depth = 0; depth < 6 && kinks.size < 100; depth++) {
    sums = [...new Set(sums.flatMap((sum) => steps.map((step) => sum + step)))];
    for (const sum of sums) kinks.add(sum);
  }
  return [...kinks].sort((a, b) => a - b);
}

/**
 * The Markov renewal equations, by collocation on panels that grow as the solution settles: what is observed at t
 * is what the first period shows if it still lasts, and otherwise what its successor shows of the time left.
 */
export class RenewalCourse implements Course {
  /** Each holds every period's functions in turn. */
  readonly #panels: Panel[] = [];
  readonly #periods: readonly Period[];
  readonly #initial: Float64Array;
  readonly #weights: readonly ArrayLike<number>[];
  readonly #control: Control;
  readonly #kinks: readonly number[];
  readonly #shortest: number;
  #width: number;

  /** `initial` is over the periods, and each of `weights`, none above 1 in size, over the states. */
  constructor(
    periods: readonly Period[],
    initial: Float64Array,
    weights: readonly ArrayLike<number>[],
    control: Control,
  ) {
    if (periods.length > mostPeriods)
      throw new LimitError(
        `With times that are not exponential, only ${mostPeriods} states can be followed over time.`,
      );
    this.#periods = periods;
    this.#initial = initial;
    this.#weights = weights;
    this.#control = control;
    this.#kinks = kinksOf(periods);
    const lengths = periods.map(({ panels, targets }) => integralOf(panels, targets.length)).filter((mean) => mean > 0);
    this.#shortest = lengths.length > 0 ? Math.min(...lengths) : 1;
    this.#width = this.#shortest / 16;
  }

  at(time: number): Float64Array {
    this.#extendPast(time);
    return this.#fromStart((index, period, observed) =>
      time === 0 && !this.#periods[period].jumps.some((jump) => jump.time === 0)
        ? this.#weights[observed][this.#periods[period].states[0]]
        : valueAt(panelAt(this.#panels, time), index, time),
    );
  }

  /** The first of the observed values, had the process started with each period in turn. */
  fromEach(time: number): number[] {
    this.#extendPast(time);
    return this.#periods.map((_, period) => valueAt(panelAt(this.#panels, time), period * this.#weights.length, time));
  }

  integral(time: number): Float64Array {
    this.#extendPast(time);
    return this.#fromStart((index) => integralOf(this.#panels, index, time));
  }

  #fromStart(valueOf: (index: number, period: number, observed: number) => number): Float64Array {
    const count = this.#weights.length;
    return Float64Array.from(this.#weights, (_, observed) =>
      this.#initial.reduce(
        (total, chance, period) =>
          chance > 0 ? total + chance * valueOf(period * count + observed, period, observed) : total,
        0,
      ),
    );
  }

  #extendPast(time: number): void {
    for (let from = this.#panels.at(-1)?.to ?? 0; from <= time; ) {
      this.#control.progress(
        "Solving the renewal equations",
        Math.log1p(from / this.#shortest) / Math.log1p(1 + time / this.#shortest),
      );
      const to = Math.min(from + this.#width, this.#kinks.find((kink) => kink > from * (1 + 1e-9)) ?? Infinity);
      const panel = this.#solvePanel(from, to);
      let error = 0;
      for (let index = 0; index < panel.coefficients.length / terms; index++)
        error = Math.max(error, misfit(panel, index) / Math.max(floor, Math.abs(panel.coefficients[index * terms])));
      if (!(error <= panelTolerance) && to - from > Math.max(1e-9 * this.#shortest, 1e-9 * from)) {
        this.#width = (to - from) / (from === 0 ? 16 : 2);
        continue;
      }
      if (this.#panels.length === mostPanels || Number.isNaN(error))
        throw new LimitError("The process swings too many times before the last of the times to be followed exactly.");
      this.#panels.push(panel);
      this.#width *= Math.min(3, Math.max(1, 0.9 * (panelTolerance / error) ** (1 / terms)));
      from = to;
    }
  }

  /** Adds one period's equation at `time` to `row`, for the panel being solved, and to `known`, for the past. */
  #collocate(period: Period, time: number, from: number, to: number, row: Float64Array, known: Float64Array): void {
    const { targets, states, panels, jumps } = period;
    const count = known.length;
    const chances = new Float64Array(targets.length);
    const add = (left: number, past: Panel | undefined): void => {
      const values = basisAt(past?.from ?? from, past?.to ?? to, left);
      for (let k = 0; k < targets.length; k++) {
        if (chances[k] === 0) continue;
        if (past)
          for (let i = 0; i < count; i++) known[i] += chances[k] * combined(past, targets[k] * count + i, values);
        else for (let j = 0; j < terms; j++) row[targets[k] * terms + j] -= chances[k] * values[j];
      }
    };
    for (const jump of jumps) {
      if (jump.time > time) continue;
      chances.set(jump.chances);
      add(time - jump.time, time - jump.time < from ? panelAt(this.#panels, time - jump.time) : undefined);
    }
    let back = this.#panels.length;
    const startOf = (index: number): number => this.#panels[index]?.from ?? from;
    // The first cells are so short that the solution is straight across them, and they count as one point.
    const short = Math.min(time, 1e-5 * Math.min(to - from, from - (this.#panels.at(-1)?.from ?? -Infinity)));
    const lumped = time - from > short ? panels.filter((cell) => cell.to <= short) : [];
    targets.forEach((_, k) => {
      let [mass, moment] = [0, 0];
      for (const { from: start, to: end, coefficients } of lumped) {
        const [mean, slope] = [coefficients[k * terms], coefficients[k * terms + 1]];
        mass += (end - start) * mean;
        moment += (end - start) * ((mean * (start + end)) / 2 + (slope * (end - start)) / 6);
      }
      chances.fill(0)[k] = mass;
      if (mass > 0) add(time - moment / mass, undefined);
    });
    for (const cell of panels.slice(lumped.length)) {
      if (cell.from >= time) break;
      for (let x = cell.from, end = Math.min(cell.to, time); x < end; ) {
        while (time - startOf(back) <= x) back--;
        const half = (Math.min(end, time - startOf(back)) - x) / 2;
        for (let i = 0; i < rule.nodes.length; i++) {
          const node = x + half * (1 + rule.nodes[i]);
          const values = basisAt(cell.from, cell.to, node);
          for (let k = 0; k < targets.length; k++) chances[k] = half * rule.weights[i] * combined(cell, k, values);
          add(time - node, this.#panels[back]);
        }
        x = Math.min(end, time - startOf(back));
      }
    }
    const isLasting = targets.length === 0;
    if (!isLasting && time >= (panels.at(-1)?.to ?? 0)) return;
    states.forEach((state, place) => {
      const chance = isLasting ? 1 : valueAt(panelAt(panels, time), targets.length + place, time);
      for (let i = 0; i < count; i++) known[i] += chance * this.#weights[i][state];
    });
  }

  #solvePanel(from: number, to: number): Panel {
    const [size, count] = [this.#periods.length, this.#weights.length];
    const [rows, knowns]: Float64Array[][] = [[], []];
    this.#periods.forEach((period, index) => {
      for (const share of collocation) {
        const time = from + share * (to - from);
        const [row, known] = [new Float64Array(size * terms), new Float64Array(count)];
        row.set(basisAt(from, to, time).subarray(0, terms), index * terms);
        this.#collocate(period, time, from, to, row, known);
        rows.push(row);
        knowns.push(known);
      }
    });
    const [matrix, known] = [new Matrix(rows), new Matrix(knowns)];
    const decomposition = new LuDecomposition(matrix);
    const coefficients = new Float64Array(size * count * terms).fill(Number.NaN);
    if (decomposition.isSingular()) return { from, to, coefficients };
    // One refinement gives small unknowns their own digits beside large ones.
    const solution = decomposition.solve(known);
    solution.add(decomposition.solve(known.sub(matrix.mmul(solution))));
    for (let period = 0; period < size; period++)
      for (let i = 0; i < count; i++)
        for (let j = 0; j < terms; j++)
          coefficients[(period * count + i) * terms + j] = solution.get(period * terms + j, i);
    return { from, to, coefficients };
  }
}
