/** Past this share of its time in repair, a unit's effect on the others is no longer linear in its rate. */
const heavyLoad = 0.003;
const mostHeavy = 24;

/**
 * The sum of something over simulated periods, and what it would be were any one unit perfect. Those periods in which
 * the unit did not fail stand for all, each weighted by how unlikely that was.
 */
export class Removal {
  total = 0;
  #timesLength = 0;
  /** For each unit: what the periods in which it failed take from a linear estimate, or for a heavy one, the whole sum. */
  readonly #sums: Float64Array;
  readonly #rates: readonly number[];
  readonly #heavy: readonly number[];

  /** Each unit's rate while all work, and about how long a failure of it lasts. */
  constructor(rates: readonly number[], outages: readonly number[]) {
    const loadOf = (unit: number): number => rates[unit] * outages[unit];
    this.#rates = rates;
    this.#sums = new Float64Array(rates.length);
    this.#heavy = [...rates.keys()]
      .filter((unit) => loadOf(unit) > heavyLoad)
      .sort((a, b) => loadOf(b) - loadOf(a))
      .slice(0, mostHeavy);
  }

  /** `failed` are the units that failed in the period, which lasted `length`. */
  add(amount: number, failed: readonly number[], length: number): void {
    if (amount === 0) return;
    this.total += amount;
    this.#timesLength += amount * length;
    failed.forEach((unit, at) => {
      if (failed.indexOf(unit) === at && !this.#heavy.includes(unit))
        this.#sums[unit] += amount * (1 + this.#rates[unit] * length);
    });
    for (const unit of this.#heavy)
      if (!failed.includes(unit)) this.#sums[unit] += amount * Math.exp(this.#rates[unit] * length);
  }

  without(unit: number): number {
    if (this.#heavy.includes(unit)) return this.#sums[unit];
    return this.total + this.#rates[unit] * this.#timesLength - this.#sums[unit];
  }
}
