import { pick } from "../../../solvers/simulation/sampler.js";
import { Guide } from "./guide.js";
import type { Simulator } from "./simulator.js";
import { WORKING } from "./unit-state.js";

/** The least share of a biased choice that goes to failures, and how that is split between the guide and all alike. */
const [failureShare, guidedShare] = [0.7, 0.65];
const leastChance = 0.2;

/**
 * Importance sampling for a Markovian system. A path to failure leaves each quiet state (up, with nothing being mended)
 * for a last time. So a run plays plainly up to a random time, and counts only if it is then in the quiet state that it
 * was in; a failure is forced there, and further ones are favoured, until the system is down or that state comes back.
 * Only the last stretch is biased, so the weights stay bounded however long the horizon is.
 */
export class BiasedRuns {
  /** The system had failed before the stretch that was logged. */
  hadFailed = false;
  readonly #simulator: Simulator;
  readonly #horizon: number;
  readonly #guide: Guide;
  readonly #fixedUnits: number;
  readonly #chances: Float64Array;
  /** The quiet states that have been left for good. */
  readonly #left: string[] = [];

  constructor(simulator: Simulator, horizon: number) {
    const { model, units, alarms } = simulator.simulation;
    this.#simulator = simulator;
    this.#horizon = horizon;
    this.#guide = new Guide(model, units, horizon);
    this.#fixedUnits = units.filter(({ life }) => !life).length;
    this.#chances = new Float64Array(units.length + alarms.length);
  }

  /** Plays one run, and gives its weight. */
  play(): number {
    const simulator = this.#simulator;
    const { simulation, log } = simulator;
    simulation.weight = 1;
    simulation.leastChance = Math.min(0.5, 2 / (this.#fixedUnits + 1));
    this.hadFailed = false;
    this.#left.length = 0;
    simulator.start();
    while (!simulation.isDown) {
      const quiet = this.#quietState();
      if (quiet !== undefined && (this.#left.includes(quiet) || !this.#waitIn(quiet))) return 0;
      simulation.leastChance = leastChance;
      if (!this.#step(quiet !== undefined)) return 0;
    }
    this.#playPlainly(this.#horizon);
    simulator.close(this.#horizon);
    return log.outages > 0 ? simulation.weight : 0;
  }

  #isFailure(timer: number): boolean {
    return this.#simulator.simulation.units[timer]?.condition === WORKING;
  }

  #failedSet(): string {
    let key = "";
    for (const { index, shownMode } of this.#simulator.simulation.units)
      if (shownMode >= 0) key += `${index}.${shownMode} `;
    return key;
  }

  #rateOf(timer: number): number {
    const { calendar, rates } = this.#simulator.simulation;
    return rates && calendar.isSet(timer) ? rates[timer] : 0;
  }

  #totalRate(ofFailures: boolean): number {
    let total = 0;
    for (let timer = 0; timer < this.#chances.length; timer++)
      if (this.#isFailure(timer) === ofFailures) total += this.#rateOf(timer);
    return total;
  }

  #quietState(): string | undefined {
    return this.#simulator.simulation.isDown || this.#totalRate(false) > 0 ? undefined : this.#failedSet();
  }

  /** False if it came back to a state that it had left for good. */
  #playPlainly(until: number): boolean {
    const { simulation } = this.#simulator;
    simulation.leastChance = 0;
    for (let timer = 0; timer < this.#chances.length; timer++) {
      const rate = this.#rateOf(timer);
      simulation.calendar.set(timer, simulation.now + simulation.random.exponential() / rate);
    }
    return !this.#simulator.advance(
      until,
      this.#left.length > 0 ? () => this.#left.includes(this.#quietState() ?? "none") : undefined,
    );
  }

  /** Moves on to the time at which a quiet state is left for good. False if the run does not count. */
  #waitIn(quiet: string): boolean {
    const { simulation, log } = this.#simulator;
    const span = this.#horizon - simulation.now;
    const rate = this.#totalRate(true);
    if (span === 0 || rate === 0) return false;
    // Where nothing is ever mended the state cannot come back, so its first exit is its last.
    if (
      !simulation.units.some(
        ({ usualRepair, unit }) => usualRepair || unit.standby?.repair || unit.modes.some(({ repair }) => repair),
      ) &&
      !simulation.model.dependence.restoration
    ) {
      const chance = -Math.expm1(-rate * span);
      simulation.now -= Math.log1p(-chance * simulation.random.uniform()) / rate;
      simulation.weight *= chance;
      return true;
    }
    const exit = simulation.now + span * simulation.random.uniform();
    if (!this.#playPlainly(exit) || this.#quietState() !== quiet) return false;
    simulation.now = exit;
    simulation.weight *= span * this.#totalRate(true);
    this.hadFailed ||= log.outages > 0;
    log.reset();
    this.#left.push(quiet);
    return true;
  }

  /** Plays one biased event: now if `isForced`, and otherwise before the horizon. False if there is none. */
  #step(isForced: boolean): boolean {
    const { simulation } = this.#simulator;
    const [failing, mending] = [this.#totalRate(true), this.#totalRate(false)];
    const total = failing + mending;
    if (total === 0) return false;
    if (!isForced) {
      const chance = -Math.expm1(-total * (this.#horizon - simulation.now));
      simulation.now = Math.min(
        this.#horizon,
        simulation.now - Math.log1p(-chance * simulation.random.uniform()) / total,
      );
      simulation.weight *= chance;
    }
    const chances = this.#chances;
    const leverage = this.#guide.leverage(this.#failedSet());
    let [guided, candidates] = [0, 0];
    for (let timer = 0; timer < leverage.length; timer++) {
      const rate = this.#isFailure(timer) ? this.#rateOf(timer) : 0;
      guided += rate * leverage[timer];
      candidates += rate > 0 ? 1 : 0;
    }
    const share = failing === 0 ? 0 : Math.max(failureShare, failing / total);
    for (let timer = 0; timer < chances.length; timer++) {
      const rate = this.#rateOf(timer);
      if (rate === 0) chances[timer] = 0;
      else if (!this.#isFailure(timer)) chances[timer] = (Math.max(1 - share, 1e-9) * rate) / mending;
      else
        chances[timer] =
          share *
          (guidedShare * (guided > 0 ? (rate * leverage[timer]) / guided : rate / failing) +
            (1 - guidedShare) / candidates);
    }
    const sum = chances.reduce((a, b) => a + b);
    const timer = pick(chances, sum * simulation.random.uniform());
    simulation.weight *= (this.#rateOf(timer) / total) * (sum / chances[timer]);
    simulation.calendar.cancel(timer);
    this.#simulator.events++;
    this.#simulator.fire(timer);
    return simulation.weight > 0;
  }
}
