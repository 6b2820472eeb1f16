import { SumTree } from "../../../solvers/simulation/sum-tree.js";

/** For importance sampling: the timers that run out at a constant rate, which are then kept off the calendar. */
export class Hazards {
  /** The rates of the units' failures, and of all else. */
  readonly failing: SumTree;
  readonly mending: SumTree;
  /** 1 for each unit that can fail now. */
  readonly exposed: SumTree;
  /** The units that are out of service, in no order. */
  readonly failed: number[] = [];
  /** Every unit that has gone out of service since this was last emptied, as often as it did. */
  readonly touched: number[] = [];

  constructor(timers: number) {
    [this.failing, this.mending, this.exposed] = [0, 1, 2].map(() => new SumTree(timers));
  }

  set(timer: number, rate: number, isFailure: boolean): void {
    this.failing.set(timer, isFailure ? rate : 0);
    this.exposed.set(timer, isFailure && rate > 0 ? 1 : 0);
    this.mending.set(timer, isFailure ? 0 : rate);
  }

  show(unit: number, isOut: boolean): void {
    const { failed } = this;
    if (isOut) {
      failed.push(unit);
      this.touched.push(unit);
      return;
    }
    const last = failed.pop() ?? unit;
    if (last !== unit) failed[failed.indexOf(unit)] = last;
  }

  clear(): void {
    for (const tree of [this.failing, this.mending, this.exposed]) tree.clear();
    this.failed.length = this.touched.length = 0;
  }
}
