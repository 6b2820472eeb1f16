import type { Control } from "../../common/control.js";
import { sum } from "../../math/sum.js";
import { Level } from "./aggregation.js";
import type { Chain } from "./chain.js";

const finestTolerance = 1e-12;
/** Values below this have lost digits to underflow. */
const smallest = 1e-270;

function relativeGap(a: Float64Array, b: Float64Array): number {
  let gap = 0;
  for (let i = 0; i < a.length; i++) {
    const difference = Math.abs(a[i] - b[i]);
    if (!(difference <= gap * (a[i] + smallest))) gap = difference / (a[i] + smallest);
    if (Number.isNaN(gap)) break;
  }
  return gap;
}

/** The balance equations of a chain too large to eliminate, solved to a relative tolerance in every state. */
export class Iteration {
  readonly #level: Level;
  readonly #control: Control;
  /** The factor by which a round was seen to shrink an error, once that has been checked. */
  #contraction: number | undefined;
  #isCareful = false;

  constructor(incoming: Chain, leaks: Float64Array, control: Control) {
    this.#level = new Level(incoming, leaks);
    this.#control = control;
  }

  /** It has needed many rounds. */
  get isSlow(): boolean {
    return this.#isCareful;
  }

  /** Undefined if it has not converged in `mostRounds`. */
  solve(
    entering: Float64Array,
    guess: Float64Array | undefined,
    wanted: number | undefined,
    mostRounds: number,
  ): Float64Array | undefined {
    if (sum(entering) === 0) return new Float64Array(entering.length);
    const tolerance = Math.max(finestTolerance, wanted ?? 0);
    const times = guess ? guess.map((time) => Math.max(0, time)) : new Float64Array(entering.length);
    if (!this.#converge(times, entering, tolerance, mostRounds)) return undefined;
    this.#contraction ??= this.#check(times, entering, tolerance, mostRounds);
    return this.#contraction === undefined ? undefined : times;
  }

  #converge(times: Float64Array, entering: Float64Array, tolerance: number, mostRounds: number): boolean {
    const before = new Float64Array(times.length);
    const changes: number[] = [];
    for (let round = 0; round < mostRounds; round++) {
      before.set(times);
      this.#isCareful ||= round > 25;
      this.#level.improve(times, entering, this.#isCareful);
      const change = relativeGap(times, before);
      if (Number.isNaN(change)) return false;
      changes.push(change);
      const span = Math.min(round, 8);
      const seen = span > 0 ? (change / changes[round - span]) ** (1 / span) : (this.#contraction ?? 1);
      const factor = Math.max(0.3, seen, this.#contraction ?? 0);
      if (change < 1e-14 || (factor < 1 && (change * factor) / (1 - factor) < tolerance)) return true;
      const done = Math.log(Math.min(1, change)) / Math.log(tolerance);
      if (times.length > 50_000 || round % 16 === 15) this.#control.progress("Solving the chain", Math.min(1, done));
    }
    return false;
  }

  /**
   * Small changes do not prove convergence: a stiff chain can be far off and hardly move. So every value is knocked
   * aside, each by its own factor, and must find its way back.
   */
  #check(times: Float64Array, entering: Float64Array, tolerance: number, mostRounds: number): number | undefined {
    const knocked = times.map((time, state) => time * (0.5 + (Math.imul(state + 1, 0x9e3779b1) >>> 0) / 2 ** 32));
    const allowed = Math.max(1e-9, 100 * tolerance);
    for (let round = 1; round <= 2 * mostRounds; round++) {
      this.#isCareful ||= round > 25;
      this.#level.improve(knocked, entering, this.#isCareful);
      const gap = relativeGap(times, knocked);
      if (gap <= allowed) return gap ** (1 / round);
      if (times.length > 50_000 || round % 16 === 0)
        this.#control.progress("Checking the solution", Math.log(Math.min(1, gap)) / Math.log(allowed));
    }
    return undefined;
  }
}
