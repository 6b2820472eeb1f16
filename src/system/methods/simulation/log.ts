import type { SimulationState } from "./simulation-state.js";
import type { UnitState } from "./unit-state.js";

/** What becomes of the system as a whole in one run. */
export class Log {
  outages = 0;
  firstFailure = Infinity;
  /** For each mark: whether it was down, and its downtime and outages so far. Filled in only once there is an outage. */
  readonly downAt: Uint8Array;
  readonly downtimeBy: Float64Array;
  readonly outagesBy: Float64Array;
  /** The lengths of the outages that have ended. */
  readonly lengths: number[] = [];
  /** Where causes are wanted: the events behind each outage, and its length so far. */
  readonly causes: { readonly events: readonly number[]; length: number }[] = [];
  findCause: (() => readonly number[]) | undefined;
  #downtime = 0;
  #downSince = 0;
  #isDown = false;
  #culprit: UnitState | undefined;
  #nextMark = 0;
  readonly #simulation: SimulationState;
  readonly #marks: readonly number[];

  constructor(simulation: SimulationState, marks: readonly number[]) {
    this.#simulation = simulation;
    this.#marks = marks;
    this.downAt = new Uint8Array(marks.length);
    this.downtimeBy = new Float64Array(marks.length);
    this.outagesBy = new Float64Array(marks.length);
  }

  /** The downtime up to now. */
  get downtime(): number {
    return this.#downtime + (this.#isDown ? this.#simulation.now - this.#downSince : 0);
  }

  /** Forgets all that has happened. The system must be up. */
  reset(): void {
    this.outages = this.#downtime = this.#nextMark = 0;
    this.firstFailure = Infinity;
    this.#isDown = false;
    if (this.causes.length > 0) this.causes.length = 0;
    if (this.lengths.length > 0) this.lengths.length = 0;
  }

  /** Fills in the marks before a time and, with `isInclusive`, at it. */
  passMarks(time: number, isInclusive: boolean): void {
    const marks = this.#marks;
    for (
      let at = this.#nextMark;
      at < marks.length && (marks[at] < time || (isInclusive && marks[at] === time));
      this.#nextMark = ++at
    ) {
      this.downAt[at] = Number(this.#isDown);
      this.downtimeBy[at] = this.#downtime + (this.#isDown ? marks[at] - this.#downSince : 0);
      this.outagesBy[at] = this.outages;
    }
  }

  /** The system has just gone down or come up. */
  turn(isDown: boolean): void {
    const { now, culprit } = this.#simulation;
    this.passMarks(now, false);
    if (isDown) {
      this.outages++;
      this.firstFailure = Math.min(this.firstFailure, now);
      this.#downSince = now;
      this.#culprit = culprit;
      if (culprit) culprit.outages++;
      if (this.findCause) this.causes.push({ events: this.findCause(), length: 0 });
    } else {
      this.lengths.push(now - this.#downSince);
      this.account();
    }
    this.#isDown = isDown;
  }

  /** Brings the downtime and the blame for it up to now. */
  account(): void {
    if (!this.#isDown) return;
    const length = this.#simulation.now - this.#downSince;
    this.#downtime += length;
    this.#downSince = this.#simulation.now;
    if (this.#culprit) this.#culprit.blamed += length;
    if (this.findCause) this.causes[this.causes.length - 1].length += length;
  }
}
