import { sum } from "../../../math/sum.js";
import { policyOf } from "../../model/model.js";
import { hasTimers, isRepairable } from "../../model/properties.js";
import { FailureBiasing } from "./failure-biasing.js";
import type { Simulator } from "./simulator.js";
import { outageOf } from "./time-scales.js";

/** The share of the runs whose last stretch begins shortly before a mark, so that its outage can last until then. */
const nearMarkShare = 0.3;

/**
 * Importance sampling up to a horizon. A path to failure leaves each quiet state (up, with nothing being mended) for a
 * last time. So a run plays plainly up to a random time, and counts only if it is then in the quiet state that it was
 * in; a failure is forced there, and further ones are favoured, until the system is down or that state comes back.
 * Only the last stretch is biased, so the weights stay bounded however long the horizon is.
 */
export class BiasedRuns {
  /** The weight at the first failure, or 0 if the system had failed before the stretch that was logged. */
  failureWeight = 0;
  readonly #simulator: Simulator;
  readonly #biasing: FailureBiasing;
  readonly #marks: readonly number[];
  readonly #horizon: number;
  readonly #isRepairable: boolean;
  readonly #fixedUnits: number;
  /** About how long before a mark the outages begin that last until it. */
  readonly #lead: number;
  /** The quiet states that have been left for good. */
  readonly #left: string[] = [];
  #hadFailed = false;

  constructor(simulator: Simulator, marks: readonly number[]) {
    const { model, units } = simulator.simulation;
    this.#simulator = simulator;
    this.#marks = marks;
    this.#horizon = marks.at(-1) ?? 0;
    this.#biasing = new FailureBiasing(simulator, this.#horizon);
    this.#isRepairable = isRepairable(model) || hasTimers(model);
    this.#fixedUnits = units.filter(({ life }) => !life).length;
    const outages = [...model.units.map(outageOf), policyOf(model, "restoration")?.time.mean ?? 0];
    this.#lead = 2 * outages.reduce((longest, outage) => (outage < Infinity ? Math.max(longest, outage) : longest), 0);
  }

  /** Plays one run, and gives its weight. */
  play(): number {
    const [simulator, biasing] = [this.#simulator, this.#biasing];
    const { simulation, log } = simulator;
    biasing.begin(true);
    simulation.weight = 1;
    simulation.leastChance = Math.min(0.5, 2 / (this.#fixedUnits + 1));
    this.#hadFailed = false;
    this.#left.length = this.failureWeight = 0;
    simulator.start();
    biasing.begin(true);
    for (let mark = 0, hasFailed = false; simulation.weight > 0; ) {
      if (!hasFailed && log.outages > 0)
        [hasFailed, this.failureWeight] = [true, this.#hadFailed ? 0 : simulation.weight];
      const quiet = this.#quietState();
      if (quiet !== undefined && this.#left.includes(quiet)) break;
      if (quiet !== undefined && !hasFailed) {
        if (!this.#waitIn(quiet)) return 0;
        biasing.begin(true);
        biasing.forceFailure();
        continue;
      }
      while (this.#marks[mark] <= simulation.now && mark + 1 < this.#marks.length) mark++;
      const limit = simulation.isDown ? this.#marks[mark] : this.#horizon;
      if (!biasing.step(limit, true) && limit === this.#horizon) break;
    }
    simulator.close(this.#horizon);
    return log.outages > 0 ? simulation.weight : 0;
  }

  #quietState(): string | undefined {
    const { units } = this.#simulator.simulation;
    if (!this.#biasing.isQuiet) return undefined;
    return this.#biasing.hazards.failed
      .map((unit) => `${unit}.${units[unit].shownMode}`)
      .sort()
      .join();
  }

  /** A time from now to the horizon, and its density. */
  #drawExit(): [time: number, density: number] {
    const { now, random } = this.#simulator.simulation;
    const [span, lead] = [this.#horizon - now, this.#lead];
    const marks = lead > 0 ? this.#marks.filter((mark) => mark > now) : [];
    const share = marks.length > 0 ? nearMarkShare : 0;
    const within = (mark: number): number => -Math.expm1((now - mark) / lead);
    const near = random.uniform() < share ? marks[Math.floor(random.uniform() * marks.length)] : undefined;
    const time =
      near === undefined
        ? now + span * random.uniform()
        : Math.max(now, near + lead * Math.log1p(-within(near) * random.uniform()));
    const nearMarks = sum(
      marks.map((mark) => (mark < time ? 0 : Math.exp((time - mark) / lead) / (lead * within(mark)))),
    );
    return [time, (1 - share) / span + (share && (share * nearMarks) / marks.length)];
  }

  /** Moves on to the time at which a quiet state is left for good. False if the run does not count. */
  #waitIn(quiet: string): boolean {
    const { simulation, log } = this.#simulator;
    const { failing } = this.#biasing.hazards;
    const span = this.#horizon - simulation.now;
    if (span === 0 || failing.total === 0) return false;
    // Where nothing is ever mended the state cannot come back, so its first exit is its last.
    if (!this.#isRepairable) {
      const chance = -Math.expm1(-failing.total * span);
      simulation.now -= Math.log1p(-chance * simulation.random.uniform()) / failing.total;
      simulation.weight *= chance;
      return true;
    }
    const [exit, density] = this.#drawExit();
    this.#biasing.begin(false);
    while (this.#biasing.step(exit))
      if (this.#left.length > 0 && this.#left.includes(this.#quietState() ?? "none")) return false;
    if (this.#quietState() !== quiet || failing.total === 0) return false;
    simulation.weight *= failing.total / density;
    this.#hadFailed ||= log.outages > 0;
    log.reset();
    this.#left.push(quiet);
    return true;
  }
}
