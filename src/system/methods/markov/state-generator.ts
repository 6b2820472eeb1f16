import { LimitError } from "../../../common/errors.js";
import { limits } from "../../../common/limits.js";
import type { SystemModel } from "../../model/model.js";
import { readLogic, selectFirstInputs } from "../../semantics/gate-logic.js";
import { settle } from "../../semantics/instant.js";
import { blankSnapshot, holds, type Snapshot, SPECIAL, type State } from "../../semantics/snapshot.js";
import { Activities, type Visit } from "./activities.js";
import { type Act, type Arrive, ImmediateTransitions } from "./immediate-transitions.js";
import { type ChainLayout, FAILED, layOutChain, ORDINARY, RESTORING } from "./layout.js";
import { canPrune, Pruner } from "./pruning.js";
import { compareParts, type Family, useSymmetry } from "./symmetry.js";

/** Hears of one state that can come next, which it may change but not keep. */
export type Reach = (state: State, chance: number) => void;

export interface GeneratorOptions {
  /** Every state in which the system is down is one, which is never left. */
  readonly stopsAtFailure: boolean;
  /** States say truly which units have failed, even where that no longer matters. */
  readonly isDetailed?: boolean;
  /** More still: like units are not counted together, and a state that is down says why, even if it is never left. */
  readonly namesUnits?: boolean;
  /** Fixed times are taken as ticks of an exponential clock, of this fineness. */
  readonly refinement?: number;
}

/** A system as states and the ways between them. */
export class StateGenerator {
  readonly layout: ChainLayout;
  readonly families: readonly Family[];
  readonly instant: ImmediateTransitions;
  readonly options: GeneratorOptions;
  /** The state that was last entered. */
  readonly now: Snapshot;
  readonly #activities: Activities;
  readonly #pruner: Pruner | undefined;
  #reach: Reach = () => {};

  constructor(model: SystemModel, options: GeneratorOptions) {
    if (model.units.length > limits.chainUnits)
      throw new LimitError(
        `A chain can hold ${limits.chainUnits} units, and ${model.units.length} depend on each other here.`,
      );
    const layout = layOutChain(model);
    this.layout = layout;
    this.options = options;
    this.families = options.namesUnits ? [] : useSymmetry(layout);
    this.now = blankSnapshot(layout);
    this.instant = new ImmediateTransitions(layout);
    this.#activities = new Activities(this.instant, this.now, options.refinement);
    this.#pruner = !options.isDetailed && !options.namesUnits && canPrune(model) ? new Pruner(layout) : undefined;
  }

  get isDown(): boolean {
    const special = this.now.state[SPECIAL];
    return special === ORDINARY
      ? holds(this.now, this.layout.model.logic.top)
      : special === FAILED || special === RESTORING;
  }

  /** Everything is new at time 0, and then the units with a fixed probability are drawn. */
  start(reach: Reach): void {
    const { instant } = this;
    this.#startWith(() => {
      for (const { index, unit } of this.layout.units) {
        const chance = unit.behaviour.kind === "fixed" ? unit.behaviour.chance : undefined;
        if (chance && instant.choose([chance.down, chance.up]) === 0) instant.fail(index);
      }
    }, reach);
  }

  enter(state: State): void {
    this.now.state.set(state);
    if (state[SPECIAL] === ORDINARY || this.options.namesUnits) readLogic(this.layout, this.now);
  }

  /** What is under way in the state that was entered. */
  forEachActivity(visit: Visit): void {
    const { restoration } = this.layout;
    if (this.now.state[SPECIAL] === ORDINARY) this.#activities.forEach(visit);
    else if (this.now.state[SPECIAL] === RESTORING && restoration)
      visit(restoration.time, 1, restoration.stage, () => {}, "the restoration");
  }

  /** The states in which an act can leave `state`, which is the one entered but for the progress of its activities. */
  follow(state: State, act: Act, reach: Reach): void {
    this.#reach = reach;
    if (state[SPECIAL] === RESTORING) this.#startWith(() => this.#keepFixed(state, this.instant.now.state), reach);
    else this.instant.follow(this.now, state, act, this.#arrive);
  }

  /** Sets how many units each stands for in the state entered: all of a run of equal twins for its first, else none. */
  countTwins(weights: Int32Array): void {
    for (const { parts, twins } of this.families) {
      if (!twins) continue;
      for (let at = 0, first = 0; at < parts.length; at++) {
        if (compareParts(this.now.state, parts[first], parts[at]) !== 0) first = at;
        weights[twins[at]] = 0;
        weights[twins[first]]++;
      }
    }
  }

  #startWith(act: Act, reach: Reach): void {
    const { instant, layout } = this;
    const begin = (): void => {
      selectFirstInputs(layout, instant.now.state);
      settle(instant, true);
      act();
    };
    this.#reach = reach;
    instant.follow(this.now, new Uint16Array(layout.width), begin, this.#arrive);
  }

  /** A restoration leaves the units with a fixed probability as they are. */
  #keepFixed(from: State, into: State): void {
    for (const { life, condition } of this.layout.units)
      if (!life && from[condition]) into[condition] = from[condition];
  }

  readonly #arrive: Arrive = (now, chance) => {
    const { state } = now;
    const { stopsAtFailure, namesUnits } = this.options;
    const { model, restoration } = this.layout;
    if (!this.instant.isReactive && (stopsAtFailure || this.#pruner)) readLogic(this.layout, now);
    if ((stopsAtFailure || restoration) && holds(now, model.logic.top)) {
      // All that no longer matters is forgotten at once, so that these states are few.
      const before = namesUnits || stopsAtFailure ? undefined : state.slice();
      if (!namesUnits) state.fill(0);
      if (before) this.#keepFixed(before, state);
      state[SPECIAL] = stopsAtFailure ? FAILED : RESTORING;
    } else {
      this.#activities.queues.tidy(state);
      this.#pruner?.prune(now);
    }
    this.#reach(state, chance);
  };
}
