import { normalQuantile } from "../../math/special-functions.js";
import type { Tally } from "./tally.js";

/** A simulated figure with its interval. One that was never seen is given as its bound, and has no error. */
export class Estimate {
  readonly value: number;
  readonly error: number | undefined;
  readonly lower: number;
  readonly upper: number;

  constructor(value: number, error: number | undefined, lower: number, upper: number) {
    [this.value, this.error, this.lower, this.upper] = [value, error, lower, upper];
  }

  get isBound(): boolean {
    return this.error === undefined;
  }

  get relativeError(): number {
    return this.error === undefined ? Infinity : this.error && this.error / this.value;
  }

  times(factor: number): Estimate {
    return new Estimate(
      factor * this.value,
      this.error && factor * this.error,
      factor * this.lower,
      factor * this.upper,
    );
  }

  /** Allows for as much as `more` that no run has shown. */
  widened(more: number, z: number): Estimate {
    return new Estimate(this.value, Math.hypot(this.error ?? 0, more / z), this.lower, this.upper + more);
  }

  complement(): Estimate {
    return new Estimate(1 - this.value, this.error, 1 - this.upper, 1 - this.lower);
  }
}

/** Turns the sums of a tally into estimates. */
export class Estimator {
  readonly tally: Tally;
  readonly #confidence: number;
  /** The half-width of an interval, in standard errors. */
  readonly z: number;

  constructor(tally: Tally, confidence: number) {
    this.tally = tally;
    this.#confidence = confidence;
    this.z = -normalQuantile((1 - confidence) / 2);
  }

  /**
   * The mean of a quantity that is never negative. Its interval is symmetric in the logarithm, which suits a skewed one.
   * The error allows for runs, none of which happened to come up, that would have added `unseen` to its sum.
   */
  mean(quantity: number, unseen = 0): Estimate {
    const { runs, sums, squares } = this.tally;
    return this.#around(sums[quantity] / runs, squares[quantity] - sums[quantity] ** 2 / runs + unseen ** 2);
  }

  /** The mean of a quantity that lies between 0 and `most`, and so has a bound even if it was always 0. */
  bounded(quantity: number, most = 1, unseen = 0): Estimate {
    if (this.tally.hits[quantity] === 0) {
      const bound = -most * Math.expm1(Math.log1p(-this.#confidence) / this.tally.runs);
      return new Estimate(bound, undefined, 0, bound);
    }
    const { value, error, lower, upper } = this.mean(quantity, unseen);
    return new Estimate(Math.min(most, value), error, Math.min(most, lower), Math.min(most, upper));
  }

  /** How much the runs that never came up could add to the mean of a quantity that was always 0, if each gave `most`. */
  unseen(quantity: number, most = 1): number {
    return this.tally.hits[quantity] === 0 ? this.bounded(quantity, most).upper : 0;
  }

  /** As `bounded`, but a quantity that was always 0 is given as 0, and its bound only ends its interval. */
  seen(quantity: number, most = 1): Estimate {
    return this.tally.hits[quantity] === 0
      ? this.mean(quantity).widened(this.unseen(quantity, most), this.z)
      : this.bounded(quantity, most);
  }

  /** The same for a count, which has no greatest value. */
  counted(quantity: number): Estimate {
    return this.mean(quantity).widened(this.unseen(quantity), this.z);
  }

  /** The chance of a quantity that is 0 or 1, with Wilson's interval. */
  chance(quantity: number): Estimate {
    const plain = this.bounded(quantity);
    if (plain.isBound) return plain;
    const { value, error = 0 } = plain;
    const pull = this.z ** 2 / this.tally.runs;
    const half = Math.sqrt(pull * value * (1 - value) + pull ** 2 / 4);
    return new Estimate(
      value,
      error,
      (value + pull / 2 - half) / (1 + pull),
      Math.min(1, (value + pull / 2 + half) / (1 + pull)),
    );
  }

  /** One mean over another, where `product` is the quantity that holds their product. Undefined if it would divide by 0. */
  ratio(above: number, below: number, product: number): Estimate | undefined {
    const { runs, sums, squares } = this.tally;
    if (sums[below] === 0) return undefined;
    const ratio = sums[above] / sums[below];
    return this.#around(
      ratio,
      (squares[above] - 2 * ratio * sums[product] + ratio ** 2 * squares[below]) / (sums[below] / runs) ** 2,
    );
  }

  #around(mean: number, scatter: number): Estimate {
    const { runs } = this.tally;
    // A quantity that is the same in every run leaves only the rounding of its sums.
    const isConstant = scatter <= 1e-13 * runs * mean ** 2;
    const error = isConstant ? 0 : Math.sqrt(scatter / (runs * (runs - 1)));
    const factor = mean > 0 ? Math.exp((this.z * error) / mean) : 1;
    return new Estimate(mean, error, mean / factor, mean * factor);
  }
}
