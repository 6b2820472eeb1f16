import type { Schedule } from "../../features/maintenance.js";
import { failIfAllowed } from "../../features/restriction.js";
import { start } from "../../features/start-failure.js";
import type { Instant, Wave } from "../../semantics/instant.js";
import type { Lives } from "./lives.js";
import type { SimulationState } from "./simulation-state.js";
import { HIDDEN, samplerOf, type UnitState, WORKING } from "./unit-state.js";
import type { Workshop } from "./workshop.js";

/** What happens to units by the clock: proof tests, inspections, calendar maintenance and duty cycles. */
export class ScheduledEvents {
  /** Over the run. */
  inspectionCost = 0;
  readonly #simulation: SimulationState;
  readonly #lives: Lives;
  readonly #workshop: Workshop;
  readonly #starts: (() => void)[] = [];

  constructor(simulation: SimulationState, lives: Lives, workshop: Workshop, instant: Instant) {
    this.#simulation = simulation;
    this.#lives = lives;
    this.#workshop = workshop;
    for (const unit of simulation.units) {
      this.#addTest(unit, instant);
      this.#addInspection(unit);
      this.#addDuty(unit, instant);
      const preventive = unit.unit.maintenance?.preventive;
      if (preventive?.schedule) this.repeat(preventive.schedule, () => workshop.service(unit, preventive));
    }
  }

  /** Starts every schedule from now. */
  start(): void {
    for (const begin of this.#starts) begin();
  }

  /** What falls due while the simulation is frozen is passed over. */
  repeat({ first, every }: Schedule, act: () => void): void {
    const simulation = this.#simulation;
    let [origin, round] = [0, 0];
    const timer = simulation.addTimer(() => {
      simulation.calendar.set(timer, simulation.aligned(origin + first + ++round * every));
      if (!simulation.isFrozen) act();
    }, true);
    this.#starts.push(() => {
      [origin, round] = [simulation.now, 0];
      simulation.calendar.set(timer, simulation.aligned(origin + first));
    });
  }

  #addTest(unit: UnitState, instant: Instant): void {
    const { test } = unit;
    if (!test) return;
    const simulation = this.#simulation;
    const finish = (): void => {
      if (!unit.isInTest) return;
      unit.isInTest = false;
      if (unit.condition === WORKING) simulation.show(unit, -1);
      if (test.duration > 0) this.#lives.retime(unit);
      if (unit.condition === HIDDEN && simulation.happens(test.detection, unit)) this.#workshop.reveal(unit);
    };
    const end = simulation.addTimer(finish, true);
    const begin = (): void => {
      // The last test may still be under way, through rounding or because it is another member's.
      finish();
      if (unit.isImmune || (unit.condition !== WORKING && unit.condition !== HIDDEN)) return;
      unit.isInTest = true;
      if (simulation.happens(test.causesFailure, unit)) failIfAllowed(unit.index, instant);
      if (test.duration === 0) return finish();
      if (!test.isAvailable && unit.condition === WORKING) simulation.show(unit, this.#lives.drawMode(unit));
      this.#lives.retime(unit);
      simulation.calendar.set(end, simulation.aligned(simulation.now + test.duration));
    };
    for (const schedule of test.schedules) this.repeat(schedule, begin);
  }

  #addInspection(unit: UnitState): void {
    const inspection = unit.unit.maintenance?.inspection;
    if (!inspection) return;
    const simulation = this.#simulation;
    this.repeat(inspection.schedule, () => {
      if (unit.condition !== WORKING && unit.condition !== HIDDEN) return;
      this.inspectionCost += inspection.cost;
      const lifeLeft = unit.endOfLife - unit.age - unit.pace * (simulation.now - unit.since);
      if (
        (unit.condition === WORKING && !(lifeLeft < inspection.warning)) ||
        !simulation.happens(inspection.detection, unit)
      )
        return;
      if (unit.condition === HIDDEN && (unit.repair || unit.test)) this.#workshop.reveal(unit);
      else this.#workshop.service(unit, inspection.remedy);
    });
  }

  #addDuty(unit: UnitState, instant: Instant): void {
    const duty = unit.unit.maintenance?.duty;
    if (typeof duty !== "object") return;
    const simulation = this.#simulation;
    const turn = (isOffDuty: boolean): void => {
      unit.isOffDuty = isOffDuty;
      simulation.startDrawn(timer, samplerOf(isOffDuty ? duty.off : duty.on));
      this.#lives.followWaiting(unit);
    };
    const timer = simulation.addTimer(() => {
      const next: Wave["next"] = [];
      if (unit.isOffDuty && !unit.isWaiting && !simulation.isFrozen) start([unit.index], { instant, next });
      turn(!unit.isOffDuty);
      for (const act of next) act();
    });
    this.#starts.push(() => turn(false));
  }
}
