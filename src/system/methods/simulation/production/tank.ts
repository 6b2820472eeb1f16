import type { Buffer } from "../../../flow/network.js";
import { Debts } from "./debts.js";

/** An amount of product that did not come: for want of capacity, and through units that were out. */
export interface Missing {
  capacity: number;
  debts: Debts;
}

/**
 * A buffer in one run. It remembers whose outages have drawn it down. What is lost while it is empty is shared among
 * them and the outages still under way, in proportion to all that each has failed to bring, since the buffer would
 * have covered any of it alike.
 */
export class Tank {
  readonly buffer: Buffer;
  level = 0;
  /** How often it has run dry, for how long, and its level summed over time. */
  runsDry = 0;
  emptyTime = 0;
  stock = 0;
  #wasEmpty = false;
  /** What it lacks of being full. */
  readonly #debts: Debts;
  #capacity = 0;
  /** What has been passed on since it ran dry. */
  #passed = 0;
  #spare: Debts;

  constructor(buffer: Buffer, units: number) {
    this.buffer = buffer;
    this.#debts = new Debts(units);
    this.#spare = new Debts(units);
  }

  /** Makes it full or empty, through nobody's fault. */
  restart(isEmpty: boolean): void {
    this.level = isEmpty ? 0 : this.buffer.volume;
    this.#wasEmpty = isEmpty;
    this.#capacity = this.buffer.volume - this.level;
    this.#passed = 0;
    this.#debts.clear();
  }

  /** `isMoment` says that the time is no more than rounding. */
  pass(time: number, rate: number, isMoment: boolean): void {
    const isEmpty = this.level === 0 && rate === 0;
    this.stock += time * (this.level + (rate * time) / 2);
    if (rate !== 0) this.level = Math.max(0, Math.min(this.buffer.volume, this.level + rate * time));
    if (isEmpty) this.emptyTime += time;
    if (isMoment) return;
    if (isEmpty && !this.#wasEmpty) this.runsDry++;
    this.#wasEmpty = isEmpty;
  }

  cover({ capacity, debts }: Missing): void {
    this.#capacity += capacity;
    this.#debts.addAll(debts, 1);
  }

  /** Turns a shortage that reaches it while it is empty into the one that it passes on. */
  exchange(missing: Missing): void {
    const own = this.#debts;
    const coming = missing.debts;
    const passing = this.#spare;
    passing.clear();
    if (coming.total > 0) {
      this.#passed += coming.total;
      const whole = this.#passed + own.total;
      passing.addAll(own, coming.total / whole);
      passing.addAll(coming, this.#passed / whole);
      own.scale(1 - coming.total / whole);
      own.addAll(coming, 1 - this.#passed / whole);
    }
    // A want of capacity would have been covered by what outages have drawn.
    const covered = Math.min(missing.capacity, own.total);
    if (covered > 0) {
      passing.addAll(own, covered / own.total);
      own.scale(1 - covered / own.total);
      this.#capacity += covered;
      missing.capacity -= covered;
    }
    missing.debts = passing;
    this.#spare = coming;
  }

  /** Makes good some of what was drawn, first what a plant with no outage would have drawn too. `from` then lacks it. */
  refill(amount: number, from?: Tank): void {
    const own = this.#debts;
    const capacity = Math.min(amount, this.#capacity);
    const share = own.total > 0 ? Math.min(1, (amount - capacity) / own.total) : 0;
    if (from) {
      from.#capacity += capacity;
      from.#debts.addAll(own, share);
    }
    this.#capacity -= capacity;
    this.#passed = 0;
    own.scale(1 - share);
  }
}
