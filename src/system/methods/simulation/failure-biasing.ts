import { constantRate } from "../../../math/distributions/create.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import type { SumTree } from "../../../solvers/simulation/sum-tree.js";
import { honours, refuses, type Support } from "../../features/support.js";
import { lifeOf } from "../../model/unit.js";
import { Guide } from "./guide.js";
import type { Hazards } from "./hazards.js";
import type { Simulator } from "./simulator.js";

/** The share of the steps in which a failure is forced, and of those in which nothing happens until the next set time. */
const [forcedShare, waitingShare] = [0.7, 0.25];
/** How a forced failure picks its unit: by the guide, by the rates, or among all alike. */
const [guidedShare, naturalShare] = [0.7, 0.15];
const leastChance = 0.2;
/** A run that is not down after this many forced failures is left to itself. */
const mostForced = 60;
/** How many of a stretch's first times that are not exponential are drawn long more often. */
const stretchedDraws = 3;

/** Every life is exponential, and nothing goes by the calendar. */
export const biasingSupport: Support = {
  ...honours("standby", "switching-time", "priority-and", "priority-or", "coverage", "ride-through", "trigger"),
  ...honours("sequence", "exclusion", "reveal", "renewal", "team", "common-cause", "stop-while-down", "restoration"),
  ...honours("spare-pool", "throughput", "costs", "fixed-probability", "failure-modes", "waiting", "start-failure"),
  ...honours("hidden-failure", "repair-delay"),
  stress: ({ life }) => isConstant(life),
  "non-exponential": ({ unit }) => isConstant(lifeOf(unit)) && isConstant(unit.standby?.life),
  ...refuses("phases", "periodic-renewal", "probability-share", "proof-test"),
  ...refuses("preventive", "inspection", "imperfect-repair", "duty"),
  ...honours("switching", "on-demand", "planned-outage"),
  ...refuses("shifts"),
};

const isConstant = (life: Distribution | undefined): boolean => !life || constantRate(life) !== undefined;

/** Plays a system one event at a time with its failures made likelier, and keeps the weight that makes up for that. */
export class FailureBiasing {
  readonly hazards: Hazards;
  readonly #simulator: Simulator;
  readonly #guide: Guide;
  #isOn = false;
  #forced = 0;
  /** How often the stretch has gone its natural way. The bias fades with that, which keeps the weights bounded. */
  #declined = 0;
  #waits = 0;

  constructor(simulator: Simulator, horizon: number) {
    const { simulation } = simulator;
    if (!simulation.hazards) throw new Error("The simulator is not set up for biased runs.");
    this.hazards = simulation.hazards;
    this.#simulator = simulator;
    this.#guide = new Guide(simulation, this.hazards, horizon);
  }

  /** Up, with nothing under way but lives. */
  get isQuiet(): boolean {
    const { isDown, calendar } = this.#simulator.simulation;
    return !isDown && this.hazards.mending.total === 0 && calendar.earliest() === Infinity;
  }

  /** Begins a stretch that is biased, or one that is plain. */
  begin(isOn: boolean): void {
    const { simulation } = this.#simulator;
    this.#isOn = isOn;
    this.#forced = this.#declined = this.#waits = 0;
    simulation.leastChance = isOn ? leastChance : 0;
    simulation.stretchedDraws = isOn ? stretchedDraws : 0;
  }

  /** Fails a unit now, as if it were known that one does. */
  forceFailure(): void {
    const { failing } = this.hazards;
    const { simulation } = this.#simulator;
    const guided = this.#isOn ? this.#guide.weights() : undefined;
    const unit = guided ? this.#pick(guided) : failing.pick(simulation.random.uniform());
    if (guided) simulation.weight *= failing.get(unit) / failing.total / this.#chanceOf(unit, guided);
    if (simulation.weight > 0) this.#fire(unit);
  }

  /** Plays the next event, or gives false if the time gets to `limit` first. An outage is made likelier to last to it. */
  step(limit: number, lastsToLimit = false): boolean {
    const { simulation } = this.#simulator;
    const { calendar, random, isDown } = simulation;
    const { failing, mending } = this.hazards;
    const due = calendar.earliest();
    const span = Math.min(due, limit) - simulation.now;
    const total = failing.total + mending.total;
    const [noEvent, anyEvent] = total === 0 ? [1, 0] : [Math.exp(-total * span), -Math.expm1(-total * span)];
    // The outage of a changeover is no sign that the rare one has been reached.
    if (this.#isOn && ((isDown && !this.#simulator.reactions.isChangingOver) || this.#forced > mostForced))
      this.begin(false);

    const part = this.#isOn && failing.total > 0 && span > 0 ? this.#partOfWindow(span) : 0;
    const force = (forcedShare * part) / (1 + this.#declined / 2) ** 2;
    const mayWait = (this.#isOn && due <= limit && due < Infinity) || (lastsToLimit && isDown && limit < due);
    const wait = mayWait && noEvent < 0.5 && noEvent > 1e-30 ? waitingShare / (1 + this.#waits++ / 2) ** 2 : 0;
    const natural = 1 - force - wait;
    const way = random.uniform();
    if (way < force) this.#forced++;
    else this.#declined += part;

    if (way >= force && (way < force + wait || random.uniform() >= anyEvent)) {
      if (natural < 1) simulation.weight *= noEvent / (natural * noEvent + wait);
      if (span < Infinity) simulation.now = Math.min(due, limit);
      if (due > limit || span === Infinity) return false;
      this.#fire(calendar.take(due));
      return true;
    }
    simulation.now += Math.min(span, -Math.log1p(-anyEvent * random.uniform()) / total);
    const guided = force > 0 ? this.#guide.weights() : undefined;
    const isFailure = way < force || random.uniform() * total < failing.total;
    const tree = isFailure ? failing : mending;
    const timer = guided && way < force ? this.#pick(guided) : tree.pick(random.uniform());
    const chance = (anyEvent * tree.get(timer)) / total;
    if (natural < 1)
      simulation.weight *=
        chance / (natural * chance + (guided && isFailure ? force * this.#chanceOf(timer, guided) : 0));
    if (chance > 0) this.#fire(timer);
    return true;
  }

  /** A step that is short beside what is under way deserves little of the bias. */
  #partOfWindow(span: number): number {
    const { calendar, now } = this.#simulator.simulation;
    const { total } = this.hazards.mending;
    const step = total > 0 ? -Math.expm1(-total * span) / total : span;
    const window = Math.max(calendar.latest() - now, total > 0 ? 1 / total : 0);
    return calendar.earliest() === Infinity || step >= window ? 1 : step / window;
  }

  #pick(guided: SumTree): number {
    const { random } = this.#simulator.simulation;
    const { failing, exposed } = this.hazards;
    const way = random.uniform();
    const tree = way < guidedShare && guided.total > 0 ? guided : way < guidedShare + naturalShare ? failing : exposed;
    return tree.pick(random.uniform());
  }

  #chanceOf(unit: number, guided: SumTree): number {
    const { failing, exposed } = this.hazards;
    const byRate = failing.get(unit) / failing.total;
    return (
      guidedShare * (guided.total > 0 ? guided.get(unit) / guided.total : byRate) +
      naturalShare * byRate +
      ((1 - guidedShare - naturalShare) * exposed.get(unit)) / exposed.total
    );
  }

  #fire(timer: number): void {
    this.#simulator.simulation.cancel(timer);
    this.#simulator.events++;
    this.#simulator.fire(timer);
  }
}
