import { pick } from "../../../solvers/simulation/sampler.js";
import { equivalentAge } from "../markov/erlang-stages.js";
import type { Stress } from "../../model/dependence.js";
import { optionalSampler, samplerOf, type UnitState, WORKING } from "./unit-state.js";
import { LIFE, BERNOULLI, type SimulationState } from "./simulation-state.js";

/** Ages the working units, and keeps each one's timer set for its failure or for the work that its age calls for. */
export class Lives {
  /** The current phase, where there are phases. */
  phase = 0;
  readonly #simulation: SimulationState;
  readonly #stopsWhileDown: readonly boolean[];

  constructor(simulation: SimulationState) {
    const { rules, failingWhileDown } = simulation.model.dependence;
    const failing = new Set(failingWhileDown);
    this.#simulation = simulation;
    this.#stopsWhileDown = simulation.units.map(({ index }) => failingWhileDown !== undefined && !failing.has(index));
    for (const rule of rules)
      if (rule.kind === "stress") for (const unit of rule.units) simulation.units[unit].stresses.push(rule);
  }

  /** Brings a unit's age up to now, and stops it there. */
  pause(unit: UnitState): void {
    const { now, calendar } = this.#simulation;
    unit.age += unit.pace * (now - unit.since);
    unit.sinceService += unit.runningPace * (now - unit.since);
    unit.since = now;
    unit.pace = unit.runningPace = 0;
    calendar.cancel(unit.index);
  }

  /** Starts a unit on a new life from some age, counted in the life that it last had. */
  begin(unit: UnitState, age: number): void {
    if (age === 0) unit.law = unit.life;
    unit.age = age;
    unit.ageAfterRepair = age;
    unit.pace = unit.runningPace = 0;
    unit.endOfLife =
      unit.law && !unit.isImmune ? unit.law.drawBeyond(age, this.#simulation.streamOf(unit.index, LIFE)) : Infinity;
    this.retime(unit);
  }

  retimeAll(): void {
    for (const unit of this.#simulation.units) this.retime(unit);
  }

  /** Must follow any change in how fast a unit ages. */
  retime(unit: UnitState): void {
    if (unit.condition !== WORKING || !unit.life || !unit.law) return;
    const simulation = this.#simulation;
    const { standby, maintenance } = unit.unit;
    this.pause(unit);
    if (simulation.isFrozen || unit.isHeld || unit.isImmune || (simulation.isDown && this.#stopsWhileDown[unit.index]))
      return;

    let law = unit.life;
    const isWaiting = unit.isWaiting || unit.isOffDuty;
    const duty = !isWaiting && typeof maintenance?.duty === "number" ? maintenance.duty : 1;
    let pace = duty;
    let rateInWait = standby?.life ? undefined : (standby?.rate ?? 0);
    for (const stress of unit.stresses) {
      if (!this.#applies(stress)) continue;
      pace *= stress.factor ?? 1;
      law = stress.life ? samplerOf(stress.life) : law;
      rateInWait = stress.standbyRate ?? rateInWait;
    }
    const rate = unit.isInTest && !isWaiting ? unit.test?.rate : isWaiting ? rateInWait : undefined;
    unit.next = isWaiting ? "failure in wait" : "failure";
    let toFailure = Infinity;
    if (pace > 0 && rate) toFailure = simulation.streamOf(unit.index, BERNOULLI).exponential() / (pace * rate);
    else if (pace > 0 && rate === undefined) {
      if (isWaiting) law = optionalSampler(standby?.life) ?? law;
      if (law !== unit.law) this.#changeLaw(unit, law);
      // A biased run moves the clock without regard to the timers, which its constant rates allow.
      if (simulation.rates) unit.endOfLife = unit.age + law.draw(simulation.random);
      toFailure = Math.max(0, unit.endOfLife - unit.age) / pace;
      unit.pace = pace;
    }
    unit.runningPace = isWaiting ? 0 : duty;
    const due = unit.planned || isWaiting ? undefined : maintenance?.preventive?.age;
    const toService = due === undefined ? Infinity : Math.max(0, due - unit.sinceService) / duty;
    if (toService < toFailure) unit.next = "service";
    simulation.start(unit.index, Math.min(toFailure, toService), pace * (rate ?? law.rate));
  }

  /** The mode of a failure that happens now. */
  drawMode(unit: UnitState): number {
    const { modes } = unit.unit;
    if (modes.length < 2) return 0;
    const simulation = this.#simulation;
    const shares =
      unit.stresses.findLast((stress) => stress.shares && this.#applies(stress))?.shares ??
      modes.map(({ share }) => share);
    if (simulation.leastChance === 0) return pick(shares, simulation.streamOf(unit.index, BERNOULLI).uniform());
    // One draw for each mode lets a biased run find a rare one.
    const restOf = (mode: number): number => shares.slice(mode).reduce((sum, share) => sum + share, 0);
    return shares.findIndex(
      (share, mode) => share > 0 && simulation.happens(share / restOf(mode), unit, restOf(mode + 1) / restOf(mode)),
    );
  }

  #applies({ when, phase }: Stress): boolean {
    return this.#simulation.circuit.holds(when) && (phase === undefined || phase === this.phase);
  }

  #changeLaw(unit: UnitState, law: NonNullable<UnitState["law"]>): void {
    const from = (unit.law ?? law).distribution;
    unit.age = equivalentAge(unit.age, from, law.distribution);
    unit.ageAfterRepair = equivalentAge(unit.ageAfterRepair, from, law.distribution);
    unit.law = law;
    unit.endOfLife =
      unit.age === Infinity ? Infinity : law.drawBeyond(unit.age, this.#simulation.streamOf(unit.index, BERNOULLI));
    if (unit.age === Infinity) unit.age = 0;
  }
}
