import { CalculationError } from "../../../../common/errors.js";
import type { Throughput } from "../../../features/operations.js";
import { CAN_DRAW, CAN_FILL } from "../../../flow/dispatch.js";
import type { LossAccounts } from "../../../flow/loss-accounts.js";
import { type FlowNetwork, reduced } from "../../../flow/network.js";
import type { Job } from "../job.js";
import type { SimulationState } from "../simulation-state.js";
import type { UnitState } from "../unit-state.js";
import { KnownFlows, type Situation } from "./known-flows.js";
import { Losses } from "./losses.js";
import { Plant } from "./plant.js";
import { Ramps } from "./ramps.js";
import { Tank } from "./tank.js";
import { windowsOf } from "./windows.js";

/** Changes of the flow with no time between them, after which it is taken never to settle. */
const mostAtOnce = 100_000;

/**
 * What a plant delivers in one run. It follows the units and has no effect on them, so it keeps its own times: those
 * at which a buffer is empty or full, a ramp takes a step, or the demand changes. Between them every rate is constant.
 */
export class Production {
  /** Those that hold anything. */
  readonly tanks: readonly Tank[];
  /** Since the run settled, or else began: what was lost and whose it was, and how often and how long nothing came. */
  readonly accounts: LossAccounts;
  lost = 0;
  stops = 0;
  stoppedTime = 0;
  /** `lost` at the ends of the windows. */
  readonly lostBy = new Map<number, number>();
  readonly #simulation: SimulationState;
  readonly #network: FlowNetwork;
  readonly #plant: Plant;
  readonly #flows: KnownFlows;
  readonly #ramps: Ramps;
  readonly #losses: Losses;
  readonly #job: Job;
  readonly #readings: readonly number[];
  /** For each tank: what its level allows, and when it will be empty or full. */
  readonly #allowed: number[];
  readonly #tankDue: Float64Array;
  #situation: Situation;
  #since = 0;
  #due = Infinity;
  #nextReading = 0;
  #period = 0;
  #periodEnd = Infinity;
  #wasStopped = false;
  #isOver = true;

  constructor(throughput: Throughput, simulation: SimulationState, job: Job) {
    const buffers = throughput.network.buffers.filter(({ volume }) => volume > 0);
    const network = reduced({ ...throughput.network, buffers });
    [this.#simulation, this.#network, this.#job] = [simulation, network, job];
    this.tanks = network.buffers.map((buffer) => new Tank(buffer, simulation.units.length));
    this.#plant = new Plant(network, throughput.when, simulation);
    this.#flows = new KnownFlows(network, this.#plant.capacities.peak);
    this.#ramps = new Ramps(network, this.#plant);
    this.#losses = new Losses(this.#plant, this.#flows, this.tanks, simulation.units.length);
    this.accounts = this.#losses.accounts;
    const { marks, years } = windowsOf(throughput, job.marks);
    const ends = job.settledAt === undefined ? [...marks, ...years].map(([, end]) => end) : [job.marks[job.settledAt]];
    this.#readings = [...new Set(ends)].sort((a, b) => a - b);
    this.#allowed = buffers.map(() => CAN_DRAW);
    this.#tankDue = new Float64Array(buffers.length);
    this.#situation = this.#solve();
  }

  /** Begins a run, once its units are new. */
  start(): void {
    this.#since = this.#nextReading = this.#period = 0;
    this.#periodEnd = this.#network.demand[0].duration;
    this.#isOver = this.#wasStopped = false;
    for (const tank of this.tanks) tank.restart(this.#job.startsEmpty ?? false);
    this.#plant.reset();
    this.#ramps.reset();
    this.#forget();
  }

  noteChange(unit: UnitState): void {
    if (!this.#isOver) this.#plant.noteChange(unit);
  }

  /** Must come before every instant, while the units are still as they have been. */
  advance(time: number): void {
    for (let atOnce = 0; this.#due <= time && !this.#isOver; ) {
      const now = this.#due;
      atOnce = now > this.#since ? 0 : atOnce + 1;
      if (atOnce > mostAtOnce) throw new CalculationError("The flow between the buffers changes without end.");
      this.#pass(now);
      if (now >= this.#periodEnd) {
        this.#period = (this.#period + 1) % this.#network.demand.length;
        this.#periodEnd += this.#network.demand[this.#period].duration;
        this.#plant.hasChanged = true;
      }
      if (now >= this.#readings[this.#nextReading]) {
        this.lostBy.set(this.#readings[this.#nextReading++], this.lost);
        if (this.#job.settledAt !== undefined) this.#forget();
      }
      this.#refresh(now);
    }
  }

  /** Must follow every instant. */
  follow(isRestoring: boolean): void {
    if (this.#isOver) return;
    this.#plant.follow(isRestoring);
    if (!this.#plant.hasChanged && !this.#losses.isOutdated(this.#situation)) return;
    const { now } = this.#simulation;
    this.#pass(now);
    this.#refresh(now);
  }

  /** Brings every total up to the end of the run. */
  close(time: number): void {
    this.advance(time);
    this.#pass(time);
    this.lostBy.set(Infinity, this.lost);
    this.#isOver = true;
  }

  /** The time that the totals are up to. */
  get now(): number {
    return this.#since;
  }

  #forget(): void {
    this.lost = this.stops = this.stoppedTime = 0;
    this.accounts.clear();
    for (const tank of this.tanks) tank.runsDry = tank.emptyTime = tank.stock = 0;
  }

  #pass(now: number): void {
    const time = now - this.#since;
    const { demand, delivery, rates } = this.#situation;
    const isMoment = time <= 1e-12 * now;
    const isStopped = demand > 0 && delivery <= this.#plant.capacities.tolerance;
    this.#since = now;
    this.lost += (demand - delivery) * time;
    if (isStopped) this.stoppedTime += time;
    if (!isMoment) {
      if (isStopped && !this.#wasStopped) this.stops++;
      this.#wasStopped = isStopped;
    }
    if (time > 0) this.#losses.pass(time, this.#situation);
    if (now === 0) return;
    for (let at = 0; at < rates.length; at++) {
      const tank = this.tanks[at];
      tank.pass(time, rates[at], isMoment);
      if (this.#tankDue[at] > now) continue;
      if (rates[at] < 0) tank.level = 0;
      else tank.restart(false);
    }
  }

  #solve(): Situation {
    return this.#flows.solve(this.#plant.limits, this.#network.demand[this.#period].rate, this.#allowed);
  }

  #refresh(now: number): void {
    const { tanks } = this;
    const plant = this.#plant;
    for (let at = 0; at < tanks.length; at++) {
      const { level, buffer } = tanks[at];
      const allowed = (level > 0 ? CAN_DRAW : 0) | (level < buffer.volume ? CAN_FILL : 0);
      if (allowed !== this.#allowed[at]) plant.hasChanged = plant.hasTurned = true;
      this.#allowed[at] = allowed;
    }
    if (plant.hasTurned) this.#ramps.followStops(now, this.#allowed);
    this.#ramps.step(now);
    const situation = plant.hasChanged ? this.#solve() : this.#situation;
    plant.hasChanged = plant.hasTurned = false;
    this.#situation = situation;
    this.#losses.explain(situation);
    this.#due = Math.min(this.#ramps.due, this.#periodEnd, this.#readings[this.#nextReading] ?? Infinity);
    for (let at = 0; at < tanks.length; at++) {
      const { level, buffer } = tanks[at];
      const rate = situation.rates[at];
      this.#tankDue[at] = rate === 0 ? Infinity : now + ((rate < 0 ? 0 : buffer.volume) - level) / rate;
      if (this.#tankDue[at] < this.#due) this.#due = this.#tankDue[at];
    }
  }
}
