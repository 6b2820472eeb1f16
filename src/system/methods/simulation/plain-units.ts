import { drawWeibull, type Sampler } from "../../../solvers/simulation/sampler.js";
import { type Feature, featuresOfUnit } from "../../features/feature.js";
import { honours, isSupported, refuses, type Support } from "../../features/support.js";
import { LIFE, type SimulationState, WORK } from "./simulation-state.js";
import type { UnitState } from "./unit-state.js";

/** `TERMS` begins three Weibull terms of the life and three of the repair, which are 0 for another law. */
const [DOWN_SINCE, DOWNTIME, FAILURES, NODE, TERMS, FIELDS] = [0, 1, 2, 3, 4, 10];

/** What leaves a unit no more than a life and a repair in turn: of its own features, and of the whole system's. */
const support: Support = {
  ...honours("non-exponential", "waiting", "start-failure", "team", "spare-pool", "common-cause", "costs"),
  ...refuses("standby", "switching-time", "priority-and", "priority-or", "coverage", "phases", "ride-through"),
  ...refuses("stress", "trigger", "sequence", "exclusion", "reveal", "renewal", "stop-while-down", "restoration"),
  ...refuses("periodic-renewal", "throughput", "fixed-probability", "probability-share", "proof-test", "failure-modes"),
  ...refuses("hidden-failure", "repair-delay", "preventive", "inspection", "imperfect-repair", "duty"),
  ...refuses("switching", "on-demand", "planned-outage"),
  ...honours("shifts"),
};

export function markPlainUnits({ model, layout, units }: SimulationState): void {
  const allows = (feature: Feature): boolean => isSupported(support, feature, model);
  if (![...model.gates, ...model.policies].every(allows) || layout.foundWhenDown.length > 0) return;
  const isPlain = ({ unit, nodes, crews, store }: UnitState): boolean =>
    featuresOfUnit(unit).every(allows) && nodes.length === 1 && !crews && !store;
  for (const unit of units)
    unit.isPlain = isPlain(unit) && (unit.layout.follows?.sources.every((member) => isPlain(units[member])) ?? true);
}

/**
 * The units that are no more than a life and a repair in turn. Their state lies side by side in one array, which
 * stays in the processor's cache where ten thousand objects do not, and reaches their `UnitState` when a run closes.
 */
export class PlainUnits {
  readonly #simulation: SimulationState;
  readonly #state: Float64Array;
  /** For each timer: 0 if it is no plain unit's, 1 if that works, and 2 if it has failed. */
  readonly #conditions: Uint8Array;
  /** Each unit's life, then its repair. */
  readonly #laws: readonly (Sampler | undefined)[];

  constructor(simulation: SimulationState, timers: number) {
    this.#simulation = simulation;
    this.#state = new Float64Array(FIELDS * simulation.units.length);
    this.#conditions = new Uint8Array(timers);
    this.#laws = simulation.units.flatMap(({ life, repair }) => [life, repair]);
    this.#laws.forEach((law, index) => {
      this.#state.set(law?.weibullTerms ?? [], FIELDS * (index >> 1) + TERMS + 3 * (index & 1));
    });
  }

  owns(timer: number): boolean {
    return this.#conditions[timer] !== 0;
  }

  start({ index, nodes }: UnitState): void {
    const at = FIELDS * index;
    this.#state[at + DOWNTIME] = this.#state[at + FAILURES] = 0;
    this.#state[at + NODE] = nodes[0];
    this.#conditions[index] = 1;
    this.#simulation.calendar.set(index, this.#draw(index, 0));
  }

  /** Fails a unit that works, or brings back one that has failed. */
  turn(unit: number, now: number): void {
    const { calendar, circuit } = this.#simulation;
    const state = this.#state;
    const at = FIELDS * unit;
    const fails = this.#conditions[unit] & 1;
    if (fails) {
      state[at + FAILURES]++;
      state[at + DOWN_SINCE] = now;
    } else state[at + DOWNTIME] += now - state[at + DOWN_SINCE];
    this.#conditions[unit] ^= 3;
    calendar.set(unit, now + this.#draw(unit, fails));
    circuit.set(state[at + NODE] | 0, fails);
  }

  /** Gives a unit its totals up to `time`. */
  close(unit: UnitState, time: number): void {
    const state = this.#state;
    const at = FIELDS * unit.index;
    unit.failures = state[at + FAILURES];
    unit.downtime = state[at + DOWNTIME] + (this.#conditions[unit.index] === 2 ? time - state[at + DOWN_SINCE] : 0);
    if (unit.repair) [unit.repairsBegun, unit.labour] = [unit.failures, unit.downtime];
  }

  #draw(unit: number, isRepair: number): number {
    const state = this.#state;
    const at = FIELDS * unit + TERMS + 3 * isRepair;
    const random = this.#simulation.streamOf(unit, isRepair ? WORK : LIFE);
    if (state[at + 2] > 0) return drawWeibull(state[at], state[at + 1], state[at + 2], random);
    return this.#laws[2 * unit + isRepair]?.draw(random) ?? Infinity;
  }
}
