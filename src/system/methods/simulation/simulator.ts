import { LimitError } from "../../../common/errors.js";
import { limits } from "../../../common/limits.js";
import { Calendar } from "../../../solvers/simulation/calendar.js";
import type { Sampler } from "../../../solvers/simulation/sampler.js";
import { phaseGateOf } from "../../features/phases.js";
import { renewTogether } from "../../features/renewal.js";
import { modesAllowed } from "../../features/restriction.js";
import { policyOf } from "../../model/model.js";
import { permitsOf } from "../../semantics/permits.js";
import { PHASE } from "../../semantics/snapshot.js";
import { Hazards } from "./hazards.js";
import type { Job } from "./job.js";
import { Lives } from "./lives.js";
import { Log } from "./log.js";
import { Phases } from "./phases.js";
import { markPlainUnits, PlainUnits } from "./plain-units.js";
import { Production } from "./production/production.js";
import { Reactions } from "./reactions.js";
import { ScheduledEvents } from "./scheduled-events.js";
import { SimulationState } from "./simulation-state.js";
import { eventsIn, spanOf } from "./time-scales.js";
import { optionalSampler, type UnitState, WORKING } from "./unit-state.js";
import { Workshop } from "./workshop.js";

/** Plays out one history of a system after another, event by event. */
export class Simulator {
  readonly simulation: SimulationState;
  readonly log: Log;
  readonly production: Production | undefined;
  readonly workshop: Workshop;
  readonly scheduled: ScheduledEvents;
  readonly reactions: Reactions;
  readonly phases: Phases | undefined;
  /** In this run. */
  events = 0;
  readonly #lives: Lives;
  readonly #plain: PlainUnits;
  readonly #top: number;
  readonly #permits: ReturnType<typeof permitsOf>;
  readonly #restorationTime: Sampler | undefined;
  readonly #stopsWhileDown: boolean;
  readonly #restoration: number;
  readonly #renewal: number;
  readonly #renewEvery: number;
  readonly #travelling: Workshop["teams"];
  #isRestoring = false;
  #renewals = 0;

  /** With `onChange`, every unit's every change is told to it. */
  constructor(job: Job, onChange?: (unit: UnitState) => void) {
    const { model } = job;
    const simulation = new SimulationState(model, job.marks);
    const [throughput, phases] = [policyOf(model, "throughput"), phaseGateOf(model)];
    this.simulation = simulation;
    this.#top = model.logic.top;
    this.#permits = permitsOf(model);
    this.#lives = new Lives(simulation);
    this.log = new Log(simulation, job.marks);
    const production = throughput && !job.isBiased ? new Production(throughput, simulation, job) : undefined;
    this.production = production;
    this.workshop = new Workshop(simulation, this.#lives, (units) => renewTogether(units, this.reactions));
    this.#travelling = this.workshop.teams.filter(({ team }) => team.travel);
    this.reactions = new Reactions(simulation, this.#lives, this.workshop, (isFrozen) =>
      this.#freeze(isFrozen || this.#isRestoring),
    );
    this.#stopsWhileDown = policyOf(model, "stop-while-down") !== undefined;
    this.#restorationTime = optionalSampler(policyOf(model, "restoration")?.time);
    this.#restoration = simulation.addTimer(() => this.#makeNew(false));
    this.#renewEvery = policyOf(model, "periodic-renewal")?.period ?? Infinity;
    this.#renewal = simulation.addTimer(() => this.#makeNew(true), true);
    // Timers that tie go by their numbers, and a phase ends before what is planned for that time.
    this.phases = phases && new Phases(phases, this, this.#lives, () => this.#settle());
    this.scheduled = new ScheduledEvents(simulation, this.#lives, this.workshop, this.reactions);
    if (onChange || production) {
      simulation.onChange = (unit) => {
        production?.noteChange(unit);
        onChange?.(unit);
      };
    }
    const timers = simulation.units.length + simulation.alarms.length;
    simulation.calendar = job.isBiased
      ? new Calendar(timers, 0, 0)
      : new Calendar(timers, spanOf(job), Math.min(2 ** 17, Math.ceil(4 * eventsIn(job))));
    this.#plain = new PlainUnits(simulation, timers);
    if (job.isBiased) simulation.hazards = new Hazards(timers);
    else if (!onChange) markPlainUnits(simulation);
  }

  /** Begins a run, with everything new at time 0. */
  start(): void {
    const { simulation, workshop } = this;
    simulation.now = 0;
    simulation.nextRenewal = Infinity;
    simulation.isDown = simulation.isFrozen = this.#isRestoring = false;
    simulation.calendar.clear();
    simulation.hazards?.clear();
    simulation.circuit.reset();
    this.events = this.#renewals = workshop.plannedCost = this.scheduled.inspectionCost = simulation.state[PHASE] = 0;
    for (const unit of simulation.units) {
      unit.condition = WORKING;
      unit.downtime = unit.failures = unit.outages = unit.blamed = unit.repairsBegun = unit.services = unit.labour = 0;
      if (unit.isPlain) continue;
      unit.shownMode = -1;
      unit.work = undefined;
      unit.isAtWork = unit.hasCrew = unit.isWaiting = unit.isOffDuty = unit.isHeld = false;
      unit.leftOutBy = undefined;
    }
    for (const team of workshop.teams) team.reset();
    for (const store of workshop.stores) store.reset();
    this.log.reset();
    this.#makeNew(true);
    this.phases?.start();
    this.production?.start();
    this.#settle();
  }

  /**
   * Plays every event up to `limit`, or until `isDone` says so after one. False if none was left to play. What is
   * planned for the limit itself belongs to the time after it.
   */
  advance(limit: number, isDone?: () => boolean): boolean {
    const { simulation } = this;
    const { calendar, circuit, units } = simulation;
    const plain = this.#plain;
    const postponed: number[] = [];
    let timer = calendar.take(limit);
    for (; timer >= 0; timer = calendar.take(limit)) {
      const now = calendar.times[timer];
      if (now === limit && this.#isPlanned(timer)) {
        postponed.push(timer);
        continue;
      }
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
      if (isDone?.()) break;
    }
    for (const own of postponed) if (!calendar.isSet(own) && this.#isPlanned(own)) calendar.set(own, limit);
    return timer >= 0;
  }

  #isPlanned(timer: number): boolean {
    const { units, alarms } = this.simulation;
    const unit = units[timer];
    return unit ? unit.condition === WORKING && unit.next === "service" : alarms[timer - units.length].isScheduled;
  }

  /** Plays one timer's event now. All that is planned for one time happens in one wave. */
  fire(timer: number): void {
    const { simulation } = this;
    const { calendar, now } = simulation;
    this.production?.advance(now);
    simulation.culprit = undefined;
    simulation.instant++;
    simulation.wave++;
    const isPlanned = this.#isPlanned(timer);
    if (isPlanned) this.log.passMarks(now, true);
    this.#play(timer);
    for (let next = isPlanned ? calendar.take(now) : -1; next >= 0; next = calendar.take(now)) {
      if (!this.#isPlanned(next)) {
        calendar.set(next, now);
        break;
      }
      this.events++;
      this.#play(next);
    }
    this.#settle();
  }

  #play(timer: number): void {
    const { simulation, workshop } = this;
    const unit = simulation.units[timer];
    if (!unit) return simulation.alarms[timer - simulation.units.length].ring();
    const preventive = unit.unit.maintenance?.preventive;
    if (unit.condition !== WORKING) workshop.finishWork(unit);
    else if (unit.next === "service" && preventive) workshop.service(unit, preventive);
    else this.#endLife(unit);
  }

  /** Brings every total up to `time`, which nothing may be due before. */
  close(time: number): void {
    const { simulation, workshop, log } = this;
    simulation.now = time;
    if (log.outages > 0) log.passMarks(time, true);
    log.account();
    this.production?.close(time);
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
    const isAllowed = !unit.layout.isRestricted || modesAllowed(unit.index, this.reactions)[mode];
    if (isAllowed && (this.#permits?.(unit.index, this.reactions) ?? true))
      return this.workshop.fail(unit, mode, unit.next === "failure in wait");
    this.#lives.pause(unit);
    this.#lives.begin(unit, unit.age);
  }

  /** A restoration leaves the units with a fixed probability, and the calendar, as they are. */
  #makeNew(isWhole: boolean): void {
    const { simulation, workshop } = this;
    this.#isRestoring = false;
    this.#freeze(false);
    simulation.cancel(this.#restoration);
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
    this.reactions.restart();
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
    for (const timer of this.reactions.timers) timer.follow();
    this.#lives.retimeAll();
  }

  #settle(): void {
    const { simulation } = this;
    if (this.reactions.isNeeded) this.reactions.settle();
    for (const team of this.#travelling) team.rest();
    const isDown = this.#isRestoring || simulation.circuit.holds(this.#top);
    if (isDown !== simulation.isDown) {
      this.#turn();
      if (this.#stopsWhileDown) this.#lives.retimeAll();
    }
    if (isDown && this.#restorationTime && !this.#isRestoring) {
      this.#isRestoring = true;
      this.#freeze(true);
      simulation.startDrawn(this.#restoration, this.#restorationTime);
    }
    this.production?.follow(this.#isRestoring);
  }

  #turn(): void {
    this.simulation.isDown = !this.simulation.isDown;
    this.log.turn(this.simulation.isDown);
  }
}
