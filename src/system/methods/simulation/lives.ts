import { pick } from "../../../solvers/simulation/sampler.js";
import { type Conditions, hazardOf, type Stress } from "../../features/stress.js";
import { PHASE } from "../../semantics/snapshot.js";
import { equivalentAge } from "../markov/erlang-stages.js";
import { BERNOULLI, LIFE, type SimulationState } from "./simulation-state.js";
import { optionalSampler, type UnitState, WORKING } from "./unit-state.js";

/** Ages the working units, and keeps each one's timer set for its failure or for the work that its age calls for. */
export class Lives implements Conditions {
  readonly #simulation: SimulationState;

  constructor(simulation: SimulationState) {
    this.#simulation = simulation;
  }

  waits(unit: number): boolean {
    const { isWaiting, isOffDuty } = this.#simulation.units[unit];
    return isWaiting || isOffDuty;
  }

  applies({ when, phase }: Stress): boolean {
    const { circuit, state } = this.#simulation;
    return circuit.holds(when) && (phase === undefined || phase === state[PHASE]);
  }

  /** Brings a unit's age up to now, and stops it there. */
  pause(unit: UnitState): void {
    const { now } = this.#simulation;
    unit.age += unit.pace * (now - unit.since);
    unit.sinceService += unit.runningPace * (now - unit.since);
    unit.since = now;
    unit.pace = unit.runningPace = 0;
    this.#simulation.cancel(unit.index);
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

  /** Must follow a unit's beginning or ceasing to wait. */
  followWaiting(unit: UnitState): void {
    const { onChange, units } = this.#simulation;
    onChange?.(unit);
    this.retime(unit);
    for (const cause of unit.layout.commonCauses) this.retime(units[cause.units[0]]);
  }

  /** Must follow any change in how fast a unit ages. */
  retime(unit: UnitState): void {
    if (unit.condition !== WORKING || !unit.life || !unit.law) return;
    const simulation = this.#simulation;
    const { maintenance } = unit.unit;
    this.pause(unit);
    if (simulation.isFrozen || unit.isHeld || (simulation.isDown && unit.layout.stopsWhileDown)) return;

    const hazard = hazardOf(unit.layout, this);
    const { isWaiting } = hazard;
    const duty = !isWaiting && typeof maintenance?.duty === "number" ? maintenance.duty : 1;
    const pace = unit.isImmune ? 0 : duty * hazard.speed;
    const isInTest = unit.isInTest && !isWaiting;
    const law = isInTest
      ? undefined
      : hazard.life === unit.life.distribution
        ? unit.life
        : optionalSampler(hazard.life);
    const rate = law ? law.rate : isInTest ? (unit.test?.rate ?? 0) : hazard.rate;
    unit.next = isWaiting ? "failure in wait" : "failure";
    // A biased run needs only the rate, which is constant.
    if (simulation.hazards) return simulation.start(unit.index, pace * rate > 0 ? 0 : Infinity, pace * rate);
    let toFailure = Infinity;
    if (pace > 0 && law) {
      if (law !== unit.law) this.#changeLaw(unit, law);
      toFailure = Math.max(0, unit.endOfLife - unit.age) / pace;
      unit.pace = pace;
    } else if (pace * rate > 0) toFailure = simulation.streamOf(unit.index, BERNOULLI).exponential() / (pace * rate);
    unit.runningPace = isWaiting ? 0 : duty;
    const due = unit.planned || isWaiting ? undefined : maintenance?.preventive?.age;
    const toService = due === undefined ? Infinity : Math.max(0, due - unit.sinceService) / duty;
    if (toService < toFailure) unit.next = "service";
    simulation.calendar.set(
      unit.index,
      toService < toFailure
        ? Math.max(simulation.now, simulation.aligned(simulation.now + toService))
        : simulation.now + toFailure,
    );
  }

  /** The mode of a failure that happens now. */
  drawMode(unit: UnitState): number {
    const { modes } = unit.unit;
    if (modes.length < 2) return 0;
    const simulation = this.#simulation;
    const shares = hazardOf(unit.layout, this).shares ?? modes.map(({ share }) => share);
    if (simulation.leastChance === 0) return pick(shares, simulation.streamOf(unit.index, BERNOULLI).uniform());
    // One draw for each mode lets a biased run find a rare one.
    const restOf = (mode: number): number => shares.slice(mode).reduce((sum, share) => sum + share, 0);
    return shares.findIndex(
      (share, mode) => share > 0 && simulation.happens(share / restOf(mode), unit, restOf(mode + 1) / restOf(mode)),
    );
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
