import { LimitError } from "../../../common/errors.js";
import { limits } from "../../../common/limits.js";
import { Calendar } from "../../../solvers/simulation/calendar.js";
import { mayBeHidden } from "../../model/dependence.js";
import type { Job } from "./job.js";
import { Lives } from "./lives.js";
import { Log } from "./log.js";
import { Phases } from "./phases.js";
import { PlainUnits } from "./plain-units.js";
import { Reactions } from "./reactions.js";
import { ScheduledEvents } from "./scheduled-events.js";
import { eventsIn, spanOf } from "./time-scales.js";
import { samplerOf, type UnitState, WORKING } from "./unit-state.js";
import { Workshop } from "./workshop.js";
import { SimulationState } from "./simulation-state.js";

/** Plays out one history of a system after another, event by event. */
export class Simulator {
  readonly simulation: SimulationState;
  readonly log: Log;
  readonly workshop: Workshop;
  readonly scheduled: ScheduledEvents;
  readonly phases: Phases | undefined;
  /** In this run. */
  events = 0;
  readonly #lives: Lives;
  readonly #plain: PlainUnits;
  readonly #reactions: Reactions | undefined;
  readonly #top: number;
  readonly #restoration: number;
  readonly #renewal: number;
  readonly #renewEvery: number;
  readonly #travelling: Workshop["teams"];
  #isRestoring = false;
  #renewals = 0;

  /** With `onChange`, every unit's every change is told to it. */
  constructor(job: Job, onChange?: (unit: UnitState) => void) {
    const { model, operations } = job;
    const { gates, rules, restoration, failingWhileDown } = model.dependence;
    const simulation = new SimulationState(model, job.marks);
    this.simulation = simulation;
    this.#top = model.logic.top;
    this.#lives = new Lives(simulation);
    this.log = new Log(simulation, job.marks, operations.throughput);
    this.workshop = new Workshop(simulation, this.#lives, operations.pools);
    this.#travelling = this.workshop.teams.filter(({ team }) => team.travel);
    const isReactive = gates.length + rules.length > 0 || model.units.some(mayBeHidden);
    this.#reactions = isReactive
      ? new Reactions(simulation, this.#lives, this.workshop, (isFrozen) => this.#freeze(isFrozen || this.#isRestoring))
      : undefined;
    this.#restoration = simulation.addTimer(() => this.#makeNew(false));
    this.#renewEvery = job.renewEvery ?? Infinity;
    this.#renewal = simulation.addTimer(() => this.#makeNew(true), true);
    this.scheduled = new ScheduledEvents(simulation, this.#lives, this.workshop);
    this.phases =
      job.phases &&
      this.#reactions &&
      new Phases(job.phases, simulation, this.#lives, this.workshop, this.#reactions.gates, this.log, () =>
        this.#settle(),
      );
    if (onChange || operations.throughput) {
      simulation.onChange = (unit) => {
        this.log.followUnit(unit);
        onChange?.(unit);
      };
    }
    const timers = simulation.units.length + simulation.alarms.length;
    simulation.calendar = new Calendar(
      timers,
      spanOf(job),
      job.isBiased ? 0 : Math.min(2 ** 17, Math.ceil(4 * eventsIn(job))),
    );
    this.#plain = new PlainUnits(simulation, timers);
    simulation.rates = job.isBiased ? new Float64Array(timers) : undefined;
    const isFastPathAllowed =
      !isReactive &&
      !restoration &&
      !failingWhileDown &&
      !simulation.onChange &&
      !job.isBiased &&
      job.renewEvery === undefined;
    for (const unit of isFastPathAllowed ? simulation.units : []) {
      const { behaviour, modes, delay, maintenance } = unit.unit;
      unit.isPlain =
        behaviour.kind === "timed" &&
        modes.length === 0 &&
        unit.nodes.length === 1 &&
        !delay &&
        !maintenance &&
        !unit.crews &&
        !unit.store;
    }
  }

  /** Begins a run, with everything new at time 0. */
  start(): void {
    const { simulation, workshop } = this;
    simulation.now = 0;
    simulation.nextRenewal = Infinity;
    simulation.isDown = simulation.isFrozen = this.#isRestoring = false;
    simulation.calendar.clear();
    simulation.circuit.reset();
    this.events = this.#renewals = workshop.plannedCost = this.scheduled.inspectionCost = this.#lives.phase = 0;
    for (const unit of simulation.units) {
      unit.condition = WORKING;
      unit.downtime = unit.failures = unit.outages = unit.blamed = unit.repairs = unit.services = unit.labour = 0;
      if (unit.isPlain) continue;
      unit.shownMode = -1;
      unit.work = undefined;
      unit.isAtWork = unit.hasCrew = unit.isWaiting = unit.isOffDuty = unit.isHeld = false;
    }
    for (const team of workshop.teams) team.reset();
    for (const store of workshop.stores) store.reset();
    this.log.reset();
    this.#makeNew(true);
    this.phases?.start();
    this.#settle();
  }

  /** Plays every event up to `limit`, or until `isDone` says so after one. False if none was left to play. */
  advance(limit: number, isDone?: () => boolean): boolean {
    const { simulation } = this;
    const { calendar, circuit, units } = simulation;
    const plain = this.#plain;
    for (let timer = calendar.take(limit); timer >= 0; timer = calendar.take(limit)) {
      const now = calendar.times[timer];
      simulation.now = now;
      if (++this.events > limits.runEvents)
        throw new LimitError(`One run has more than ${limits.runEvents} events.`, "Ask for an earlier time.");
      if (!plain.owns(timer)) this.fire(timer);
      else {
        plain.turn(timer, now);
        if (circuit.holds(this.#top) !== simulation.isDown) {
          simulation.culprit = units[timer];
          this.#turn();
        }
      }
      if (isDone?.()) return true;
    }
    return false;
  }

  /** Plays one timer's event now. */
  fire(timer: number): void {
    const { simulation, workshop } = this;
    simulation.culprit = undefined;
    simulation.instant++;
    simulation.wave++;
    if (timer >= simulation.units.length) {
      const alarm = simulation.alarms[timer - simulation.units.length];
      if (alarm.isScheduled) this.log.passMarks(simulation.now, true);
      alarm.ring();
    } else {
      const unit = simulation.units[timer];
      const preventive = unit.unit.maintenance?.preventive;
      if (unit.condition !== WORKING) workshop.finishWork(unit);
      else if (unit.next === "service" && preventive) workshop.service(unit, preventive);
      else this.#endLife(unit);
    }
    this.#settle();
  }

  /** Brings every total up to `time`, which nothing may be due before. */
  close(time: number): void {
    const { simulation, workshop, log } = this;
    simulation.now = time;
    if (log.outages > 0) log.passMarks(time, true);
    log.account();
    log.followOutput();
    for (const team of workshop.teams) team.account();
    for (const store of workshop.stores) store.account();
    for (const unit of simulation.units) {
      if (unit.isPlain) {
        this.#plain.close(unit, time);
        continue;
      }
      if (unit.shownMode >= 0) unit.downtime += time - unit.downSince;
      unit.downSince = time;
      workshop.accountWork(unit);
    }
  }

  #endLife(unit: UnitState): void {
    const mode = this.#lives.drawMode(unit);
    if (this.#reactions?.allows(unit, mode) ?? true)
      return this.workshop.fail(unit, mode, unit.next === "failure in wait");
    this.#lives.pause(unit);
    this.#lives.begin(unit, unit.age);
  }

  /** A restoration leaves the units with a fixed probability, and the calendar, as they are. */
  #makeNew(isWhole: boolean): void {
    const { simulation, workshop } = this;
    this.#isRestoring = false;
    this.#freeze(false);
    simulation.calendar.cancel(this.#restoration);
    simulation.culprit = undefined;
    for (const unit of simulation.units) {
      const { behaviour } = unit.unit;
      if (unit.isPlain) {
        this.#plain.start(unit);
        continue;
      }
      if (isWhole && behaviour.kind === "partial") unit.isImmune = !simulation.happens(behaviour.share, unit);
      if (isWhole && behaviour.kind === "fixed") {
        unit.condition = WORKING;
        simulation.show(unit, -1);
      }
      workshop.renew(unit);
    }
    this.#reactions?.restart();
    if (!isWhole) return;
    for (const unit of simulation.units) {
      const { behaviour } = unit.unit;
      if (behaviour.kind === "fixed" && simulation.happens(behaviour.chance.down, unit, behaviour.chance.up))
        workshop.strike(unit);
    }
    simulation.nextRenewal = simulation.aligned(++this.#renewals * this.#renewEvery);
    simulation.calendar.set(this.#renewal, simulation.nextRenewal);
    this.scheduled.start();
  }

  #freeze(isFrozen: boolean): void {
    const { simulation, workshop } = this;
    if (isFrozen === simulation.isFrozen) return;
    for (const team of workshop.teams) team.account();
    simulation.isFrozen = isFrozen;
    for (const team of workshop.teams) team.followFreeze();
    for (const unit of simulation.units) workshop.followWork(unit);
    this.#lives.retimeAll();
  }

  #settle(): void {
    const { simulation } = this;
    const { restoration, failingWhileDown } = simulation.model.dependence;
    this.#reactions?.settle();
    for (const team of this.#travelling) team.rest();
    const isDown = this.#isRestoring || simulation.circuit.holds(this.#top);
    if (isDown !== simulation.isDown) {
      this.#turn();
      if (failingWhileDown) this.#lives.retimeAll();
    }
    if (isDown && restoration && !this.#isRestoring) {
      this.#isRestoring = true;
      this.#freeze(true);
      simulation.startDrawn(this.#restoration, samplerOf(restoration));
    }
    this.log.followOutput();
  }

  #turn(): void {
    this.simulation.isDown = !this.simulation.isDown;
    this.log.turn(this.simulation.isDown);
  }
}
