import { lossCauses } from "../../../flow/capacities.js";
import type { LossAccounts } from "../../../flow/loss-accounts.js";

const causes = lossCauses.length;

/** Product that did not come, by unit and cause. Few of those have any at one time, so only they are visited. */
export class Debts {
  total = 0;
  readonly #amounts: Float64Array;
  readonly #used: Int32Array;
  #count = 0;

  constructor(units: number) {
    this.#amounts = new Float64Array(causes * (units + 1));
    this.#used = new Int32Array(this.#amounts.length);
  }

  add(unit: number, cause: number, amount: number): void {
    this.#enter((unit + 1) * causes + cause, amount);
  }

  addAll(other: Debts, factor: number): void {
    for (let at = 0; at < other.#count; at++) this.#enter(other.#used[at], factor * other.#amounts[other.#used[at]]);
  }

  /** What dwindles to next to nothing is dropped. */
  scale(factor: number): void {
    const amounts = this.#amounts;
    const used = this.#used;
    const least = 1e-14 * this.total;
    let kept = 0;
    for (let at = 0; at < this.#count; at++) {
      const amount = amounts[used[at]] * factor;
      amounts[used[at]] = amount > least ? amount : 0;
      if (amount > least) used[kept++] = used[at];
    }
    this.#count = kept;
    this.total = kept === 0 ? 0 : this.total * factor;
  }

  clear(): void {
    for (; this.#count > 0; this.#count--) this.#amounts[this.#used[this.#count - 1]] = 0;
    this.total = 0;
  }

  charge(accounts: LossAccounts): void {
    for (let at = 0; at < this.#count; at++) {
      const account = this.#used[at];
      accounts.add(((account / causes) | 0) - 1, account % causes, this.#amounts[account]);
    }
  }

  #enter(account: number, amount: number): void {
    if (!(amount > 0)) return;
    if (this.#amounts[account] === 0) this.#used[this.#count++] = account;
    this.#amounts[account] += amount;
    this.total += amount;
  }
}
