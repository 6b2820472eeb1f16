import { type Blame, CAPACITY, lossCauses, NO_UNIT, type PartNode } from "./capacities.js";

/** Lost production, added up by unit and by cause. */
export class LossAccounts implements Blame {
  readonly byUnit: Float64Array;
  readonly byCause = new Float64Array(lossCauses.length);

  constructor(units: number) {
    this.byUnit = new Float64Array(units);
  }

  get total(): number {
    return this.byCause.reduce((sum, loss) => sum + loss, 0);
  }

  add(unit: number, cause: number, amount: number): void {
    if (unit !== NO_UNIT) this.byUnit[unit] += amount;
    this.byCause[unit === NO_UNIT ? CAPACITY : cause] += amount;
  }

  addElsewhere(_: PartNode, amount: number): void {
    this.add(NO_UNIT, CAPACITY, amount);
  }

  addAll(other: LossAccounts, weight: number): this {
    for (const key of ["byUnit", "byCause"] as const)
      for (let at = 0; at < this[key].length; at++) this[key][at] += weight * other[key][at];
    return this;
  }

  clear(): void {
    this.byUnit.fill(0);
    this.byCause.fill(0);
  }
}
