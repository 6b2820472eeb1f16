import type { Throughput } from "../../features/operations.js";
import type { SimulationState } from "./simulation-state.js";
import type { UnitState } from "./unit-state.js";

const commonFailuresOf = ({ layout }: UnitState): number[] => layout.commonCauses.map(({ units }) => units[0]);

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
  /** Output short of the demand, summed over time. */
  shortfall = 0;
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

  readonly #throughput: Throughput | undefined;
  readonly #stagesOf = new Map<UnitState, number[]>();
  readonly #stageOutputs: Float64Array;
  #output = 0;
  #outputSince = 0;

  constructor(simulation: SimulationState, marks: readonly number[], throughput: Throughput | undefined) {
    this.#simulation = simulation;
    this.#marks = marks;
    this.downAt = new Uint8Array(marks.length);
    this.downtimeBy = new Float64Array(marks.length);
    this.outagesBy = new Float64Array(marks.length);
    this.#throughput = throughput;
    this.#stageOutputs = new Float64Array(throughput?.stages.length ?? 0);
    throughput?.stages.forEach((stage, index) => {
      for (const unit of stage.flatMap((own) => [own.unit, ...commonFailuresOf(simulation.units[own.unit])]))
        this.#stagesOf.set(simulation.units[unit], [...(this.#stagesOf.get(simulation.units[unit]) ?? []), index]);
    });
  }

  /** The downtime up to now. */
  get downtime(): number {
    return this.#downtime + (this.#isDown ? this.#simulation.now - this.#downSince : 0);
  }

  /** Forgets all that has happened. The system must be up. */
  reset(): void {
    this.outages = this.shortfall = this.#downtime = this.#nextMark = 0;
    this.#outputSince = this.#simulation.now;
    this.firstFailure = Infinity;
    this.#isDown = false;
    if (this.causes.length > 0) this.causes.length = 0;
    if (this.lengths.length > 0) this.lengths.length = 0;
    for (let stage = 0; stage < this.#stageOutputs.length; stage++) this.#sumStage(stage);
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

  followUnit(unit: UnitState): void {
    for (const stage of this.#stagesOf.get(unit) ?? []) this.#sumStage(stage);
  }

  /** Must follow every instant, where there is a throughput. */
  followOutput(): void {
    if (!this.#throughput) return;
    const { now } = this.#simulation;
    const { demand } = this.#throughput;
    this.shortfall += (demand - this.#output) * (now - this.#outputSince);
    this.#outputSince = now;
    this.#output = this.#isDown ? 0 : this.#stageOutputs.reduce((least, output) => Math.min(least, output), demand);
  }

  #sumStage(stage: number): void {
    const { units } = this.#simulation;
    const passed = (unit: UnitState): number =>
      Number(
        !unit.isWaiting &&
          !unit.isOffDuty &&
          [unit.index, ...commonFailuresOf(unit)].every((own) => units[own].shownMode < 0),
      );
    this.#stageOutputs[stage] =
      this.#throughput?.stages[stage].reduce(
        (sum, { unit, capacity }) => sum + capacity * passed(this.#simulation.units[unit]),
        0,
      ) ?? 0;
  }
}
