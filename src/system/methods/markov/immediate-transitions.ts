import { LimitError } from "../../../common/errors.js";
import { staysHidden } from "../../features/hidden-failure.js";
import { renewTogether } from "../../features/renewal.js";
import { mayFailToStart } from "../../features/start-failure.js";
import { updateLogic } from "../../semantics/gate-logic.js";
import { type Changes, type Instant, isReactive, settle } from "../../semantics/instant.js";
import {
  blankSnapshot,
  conditionOf,
  copyState,
  DELAYED,
  HIDDEN,
  READY,
  type Snapshot,
  type State,
  stepOf,
  waits,
  wayOf,
} from "../../semantics/snapshot.js";
import type { ChainLayout, ChainUnit } from "./layout.js";

const mostOutcomes = 1_000_000;
/** The place in a queue of a unit that has only just joined it. */
const newcomer = 0x8000;
const none: readonly number[] = [];

/** Starts an instant, by changing the state through the immediate transitions' methods. */
export type Act = () => void;

/** Hears of one state in which an instant can end. Its logic is filled in only if the model is reactive. */
export type Arrive = (now: Snapshot, chance: number) => void;

/** Finds every way in which an instant can end, by playing it once for each way that its draws can fall. */
export class ImmediateTransitions implements Instant {
  readonly layout: ChainLayout;
  readonly now: Snapshot;
  before: Snapshot;
  readonly isReactive: boolean;
  readonly #previous: Snapshot;
  readonly #trial: Snapshot;
  readonly #reacting: Omit<Changes, "called">;
  readonly #mayFailToStart: readonly ChainUnit[];
  readonly #drawn = new Set<number>();
  /** For each draw of the present play: its outcome, and the next that is still to be played, or -1. */
  readonly #outcomes: number[] = [];
  readonly #untried: number[] = [];
  #draws = 0;
  #chance = 1;

  constructor(layout: ChainLayout) {
    this.layout = layout;
    [this.now, this.#previous, this.#trial] = [0, 1, 2].map(() => blankSnapshot(layout));
    this.before = this.#previous;
    this.isReactive = isReactive(layout) || layout.restoration !== undefined;
    this.#reacting = {
      policies: layout.policies.filter(({ definition }) => "react" in definition),
      gates: layout.gates.filter(({ definition }) => "react" in definition),
    };
    this.#mayFailToStart = layout.units.filter(mayFailToStart);
  }

  follow(before: Snapshot, state: State, act: Act, arrive: Arrive): void {
    const outcomes = this.#outcomes;
    const untried = this.#untried;
    for (let plays = 0; plays < mostOutcomes; plays++) {
      copyState(state, this.now.state);
      this.before = before;
      this.#draws = 0;
      this.#chance = 1;
      // A restriction reads the logic before the first wave has moved it.
      if (this.layout.restrictions.length > 0) this.now.values.set(before.values);
      if (this.isReactive && this.#drawn.size > 0) this.#drawn.clear();
      act();
      if (this.isReactive) settle(this);
      arrive(this.now, this.#chance);
      let last = this.#draws - 1;
      while (last >= 0 && untried[last] < 0) last--;
      if (outcomes.length > 0) outcomes.length = last + 1;
      if (last < 0) return;
      outcomes[last] = untried[last];
    }
    outcomes.length = 0;
    throw new LimitError(
      "Too many things can happen in one instant for a chain.",
      "Look for many fixed probabilities that depend on each other.",
    );
  }

  /** One of some outcomes that exclude each other. Where their chances sum to less than 1, the rest does not occur. */
  choose(chances: readonly number[]): number {
    const after = (start: number): number => chances.findIndex((chance, at) => at > start && chance > 0);
    const draw = this.#draws++;
    this.#outcomes[draw] ??= after(-1);
    const outcome = this.#outcomes[draw];
    this.#untried[draw] = after(outcome);
    this.#chance *= chances[outcome];
    return outcome;
  }

  happens(chance: number): boolean {
    return chance === 1 || (chance > 0 && this.choose([chance, 1 - chance]) === 0);
  }

  isFirstDraw(unit: number): boolean {
    return this.#drawn.size < this.#drawn.add(unit).size;
  }

  isWorking(unit: number): boolean {
    return this.now.state[this.layout.units[unit].condition] === 0;
  }

  isHidden(unit: number): boolean {
    return !this.isWorking(unit) && stepOf(this.now.state[this.layout.units[unit].condition]) === HIDDEN;
  }

  modeOf(unit: number): number {
    const { condition, modes } = this.layout.units[unit];
    return wayOf(this.now.state[condition]) % modes;
  }

  wasWorking(unit: number): boolean {
    return this.before.state[this.layout.units[unit].condition] === 0;
  }

  wasWaiting(unit: number): boolean {
    return waits(this.before, this.layout.units[unit].parentInputs);
  }

  suppose(unit: number, mode: number, now = this.now): Snapshot {
    this.#trial.state.set(now.state);
    this.#trial.state[this.layout.units[unit].condition] = conditionOf(mode, READY);
    updateLogic(this.layout, now, this.#trial);
    return this.#trial;
  }

  fail(unit: number): void {
    if (this.isWorking(unit)) this.endLife(this.layout.units[unit], undefined, this.wasWaiting(unit));
  }

  /** `shares` are those of its modes, where they are not its usual ones. */
  endLife(own: ChainUnit, shares: readonly number[] | undefined, isWaiting: boolean): void {
    const { unit, modes, repairs } = own;
    const mode = modes > 1 ? this.choose(shares ?? unit.modes.map(({ share }) => share)) : 0;
    const way = isWaiting && repairs.length > modes ? modes + mode : mode;
    if (staysHidden(unit, mode, repairs[way] !== undefined)) this.#set(own, way, HIDDEN);
    else this.#find(own, way);
  }

  reveal(unit: number): void {
    const own = this.layout.units[unit];
    if (this.isHidden(unit)) this.#find(own, wayOf(this.now.state[own.condition]));
  }

  endDelay(own: ChainUnit): void {
    this.#set(own, wayOf(this.now.state[own.condition]), READY);
  }

  endRepair(own: ChainUnit): void {
    const { behaviour } = own.unit;
    if (behaviour.kind === "tested" && this.happens(behaviour.test.badRepair))
      return this.#set(own, wayOf(this.now.state[own.condition]), HIDDEN);
    this.renew(own.index);
    if (own.renews.length > 0) renewTogether(own.renews, this);
  }

  renew(unit: number): void {
    const { condition, stage, place, life } = this.layout.units[unit];
    const { state } = this.now;
    if (life) state[condition] = 0;
    state[stage] = 0;
    state[place] = 0;
  }

  /** Every gate is visited in every wave. */
  markChanged(): void {}

  beginWave(before: Snapshot | undefined): Changes {
    const { now } = this;
    updateLogic(this.layout, before, now);
    const called =
      before && this.#mayFailToStart.length > 0
        ? this.#mayFailToStart.flatMap(({ index, parentInputs }) =>
            waits(before, parentInputs) && !waits(now, parentInputs) ? index : [],
          )
        : none;
    return { policies: this.#reacting.policies, gates: this.#reacting.gates, called };
  }

  endWave(): void {
    this.before = this.#previous;
    this.before.state.set(this.now.state);
    this.before.values.set(this.now.values);
    this.before.isActive.set(this.now.isActive);
  }

  #find(own: ChainUnit, way: number): void {
    this.#set(own, way, own.delay && own.repairs[way] ? DELAYED : READY);
  }

  #set(own: ChainUnit, way: number, step: number): void {
    const { condition, stage, place, repairs, index } = own;
    const { state } = this.now;
    state[condition] = conditionOf(way, step);
    state[stage] = 0;
    if (place) state[place] = step === READY && repairs[way] ? newcomer + index : 0;
    if (step === READY && repairs[way] === "instant") this.endRepair(own);
  }
}
