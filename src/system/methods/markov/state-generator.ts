import { LimitError } from "../../../common/errors.js";
import { limits } from "../../../common/limits.js";
import type { DependentModel } from "../../model/dependence.js";
import { Activities, type Visit } from "./activities.js";
import { type Act, type Draw, either, nothing, surely } from "./draws.js";
import { GateLogic, holds, type Snapshot } from "../../semantics/gate-logic.js";
import { type Arrive, Instant } from "./instant.js";
import { erlangStagesOf } from "./erlang-stages.js";
import { FAILED, type Layout, layOut, ORDINARY, RESTORING, SPECIAL, type State } from "./layout.js";
import { canPrune, Pruner } from "./pruning.js";
import { compareParts, type Family, symmetryOf } from "./symmetry.js";

/** Hears of one state that can come next, which it may change but not keep. */
export type Reach = (state: State, chance: number) => void;

export interface GeneratorOptions {
  /** Every state in which the system is down is one, which is never left. */
  readonly stopsAtFailure: boolean;
  /** States say truly which units have failed, even where that no longer matters. */
  readonly isDetailed?: boolean;
}

/** A system as states and the ways between them. */
export class StateGenerator {
  readonly layout: Layout;
  readonly families: readonly Family[];
  readonly instant: Instant;
  readonly options: GeneratorOptions;
  /** The state that was last entered. */
  readonly now: Snapshot;
  readonly #logic: GateLogic;
  readonly #activities: Activities;
  readonly #pruner: Pruner | undefined;
  #reach: Reach = () => {};

  constructor(model: DependentModel, options: GeneratorOptions) {
    if (model.units.length > limits.chainUnits)
      throw new LimitError(
        `A chain can hold ${limits.chainUnits} units, and ${model.units.length} depend on each other here.`,
      );
    this.layout = layOut(model);
    const { families, runEnds } = symmetryOf(this.layout);
    this.families = families;
    this.options = options;
    this.#logic = new GateLogic(this.layout, runEnds);
    this.instant = new Instant(this.layout, this.#logic);
    this.#activities = new Activities(this.layout, this.#logic, this.instant);
    this.#pruner = !options.isDetailed && canPrune(this.layout) ? new Pruner(this.layout) : undefined;
    this.now = this.#logic.blank();
  }

  get isDown(): boolean {
    const special = this.now.state[SPECIAL];
    return special === ORDINARY
      ? holds(this.now, this.layout.model.logic.top)
      : special === FAILED || special === RESTORING;
  }

  get phase(): number {
    return this.#logic.phaseOf(this.now.state);
  }

  /** Everything is new at time 0, and then the units with a fixed probability are drawn. */
  start(reach: Reach): void {
    const fixed = this.layout.units.flatMap(({ index, unit: { behaviour } }) =>
      behaviour.kind === "fixed"
        ? [either(behaviour.chance.down, () => [this.instant.draws[index].struck], nothing, behaviour.chance.up)]
        : [],
    );
    this.#startWith(fixed, reach);
  }

  enter(state: State): void {
    this.now.state.set(state);
    if (state[SPECIAL] === ORDINARY) this.#logic.read(this.now);
  }

  /** What is under way in the state that was entered. */
  forEachActivity(visit: Visit): void {
    const { model, restorationStage } = this.layout;
    const { restoration } = model.dependence;
    if (this.now.state[SPECIAL] === ORDINARY) this.#activities.forEach(this.now, visit);
    else if (this.now.state[SPECIAL] === RESTORING && restoration)
      visit(erlangStagesOf(restoration), 1, restorationStage, [], "the restoration");
  }

  /** The states in which a draw can leave `state`, which is the one entered but for the progress of its activities. */
  follow(state: State, draw: Draw, reach: Reach): void {
    if (state[SPECIAL] === RESTORING) {
      const failed = this.layout.units.filter(({ condition }) => state[condition]);
      const asBefore = ({ condition }: (typeof failed)[number]): Draw =>
        surely((next) => {
          next[condition] = state[condition];
          return undefined;
        });
      this.#startWith(failed.map(asBefore), reach);
      return;
    }
    this.#reach = reach;
    this.instant.follow(this.now, state, draw, this.#arrive);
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

  #startWith(draws: readonly Draw[], reach: Reach): void {
    const selectFirst: Act = (state) => {
      for (const { gate, slots, competingClaims } of this.layout.gates) {
        const count = gate.kind === "standby" ? gate.need : gate.kind === "phases" ? 1 : 0;
        for (let at = 0; at < count; at++) state[slots[at]] = competingClaims[at].some((slot) => state[slot]) ? 0 : 1;
      }
      return undefined;
    };
    const starts: { now: Snapshot; chance: number }[] = [];
    this.instant.follow(
      undefined,
      new Uint16Array(this.layout.width),
      surely(selectFirst),
      ({ state, values, isActive }, chance) =>
        starts.push({ now: { state: state.slice(), values: values.slice(), isActive: isActive.slice() }, chance }),
    );
    for (const { now, chance } of starts) {
      this.#reach = (state, more) => reach(state, chance * more);
      if (now.state[SPECIAL] === RESTORING) this.#arrive(now, 1);
      else
        this.instant.follow(
          now,
          now.state,
          surely(() => draws),
          this.#arrive,
        );
    }
  }

  readonly #arrive: Arrive = (now, chance) => {
    const { state } = now;
    const { stopsAtFailure } = this.options;
    if (!this.instant.isReactive && (stopsAtFailure || this.#pruner)) this.#logic.read(now);
    if (stopsAtFailure && holds(now, this.layout.model.logic.top)) state.fill(0)[SPECIAL] = FAILED;
    else {
      this.#activities.queues.tidy(state);
      this.#pruner?.prune(now);
    }
    this.#reach(state, chance);
  };
}
