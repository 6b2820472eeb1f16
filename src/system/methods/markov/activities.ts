import { quote } from "../../../common/suggest.js";
import { exponential } from "../../../math/distributions/weibull.js";
import { decisionIn } from "../../features/coverage.js";
import { modesAllowed } from "../../features/restriction.js";
import { type Conditions, hazardOf, type Stress } from "../../features/stress.js";
import { DELAYED, holds, PHASE, type Snapshot, stepOf, waits, wayOf } from "../../semantics/snapshot.js";
import { type ErlangStages, erlangStagesOf } from "./erlang-stages.js";
import type { Act, ImmediateTransitions } from "./immediate-transitions.js";
import type { ChainLayout, ChainUnit } from "./layout.js";
import { isReady, Queues } from "./queues.js";
import { timersOf } from "./timers.js";

/** Hears of something that is under way: its time and speed, the slot of its progress, its end, and whose it is. */
export type Visit = (time: ErlangStages, speed: number, stage: number, end: Act, owner: ChainUnit | string) => void;

export const describeActivity = (state: Uint16Array, owner: ChainUnit | string): string =>
  typeof owner === "string" ? owner : `the ${state[owner.condition] ? "repair" : "life"} of ${quote(owner.unit.name)}`;

/** What ends each of a unit's times. */
type Ends = Readonly<Record<"life" | "delay" | "repair", Act>>;

/** Finds the lives, delays, repairs, journeys and fixed times that are running out in a state. */
export class Activities implements Conditions {
  readonly queues: Queues;
  readonly #layout: ChainLayout;
  readonly #now: Snapshot;
  readonly #instant: ImmediateTransitions;
  readonly #timers: ReturnType<typeof timersOf>;
  readonly #hasOwnCrew: Uint8Array;
  readonly #ends: readonly Ends[];
  /** The life of each unit on which nothing else bears. */
  readonly #plainLives: readonly (ErlangStages | undefined)[];
  readonly #constantTimes = new Map<number, ErlangStages>();

  /** `now` is the state that is asked about. */
  constructor(instant: ImmediateTransitions, now: Snapshot, refinement: number | undefined) {
    const { layout } = instant;
    [this.#layout, this.#now, this.#instant] = [layout, now, instant];
    this.queues = new Queues(layout);
    this.#timers = timersOf(instant, refinement);
    this.#hasOwnCrew = new Uint8Array(layout.units.length).fill(1);
    for (const { team } of layout.teams) for (const unit of team.units) this.#hasOwnCrew[unit] = 0;
    this.#ends = layout.units.map((own) => ({
      life: () => instant.endLife(own, undefined, false),
      delay: () => instant.endDelay(own),
      repair: () => instant.endRepair(own),
    }));
    this.#plainLives = layout.units.map(({ life, lives, stresses, parentInputs, follows, isRestricted }) =>
      stresses.length + parentInputs.length > 0 || follows || isRestricted ? undefined : life && lives.get(life),
    );
  }

  waits(unit: number): boolean {
    return waits(this.#now, this.#layout.units[unit].parentInputs);
  }

  applies({ when, phase }: Stress): boolean {
    return holds(this.#now, when) && (phase === undefined || phase === this.#now.state[PHASE]);
  }

  forEach(visit: Visit): void {
    const { model, units, teams } = this.#layout;
    const now = this.#now;
    const { state } = now;
    const decision = decisionIn(this.#layout, state);
    if (decision)
      return visit(
        erlangStagesOf(decision.length),
        1,
        decision.progress,
        () => decision.take(this.#instant),
        "a decision",
      );
    const repair = (own: ChainUnit): void => {
      const time = own.repairs[wayOf(state[own.condition])];
      if (typeof time === "object") visit(time, 1, own.stage, this.#ends[own.index].repair, own);
    };
    const isDown = holds(now, model.logic.top);
    for (let index = 0; index < units.length; index++) {
      const own = units[index];
      if (state[own.condition] === 0) {
        if (!own.life || (isDown && own.stopsWhileDown)) continue;
        const plain = this.#plainLives[index];
        if (plain) visit(plain, 1, own.stage, this.#ends[index].life, own);
        else this.#visitLife(own, visit);
      } else if (own.delay && stepOf(state[own.condition]) === DELAYED)
        visit(own.delay, 1, own.stage, this.#ends[index].delay, own);
      else if (this.#hasOwnCrew[index] && isReady(state, own)) repair(own);
    }
    for (const team of teams) {
      const served = this.queues.served(state, team);
      if (!team.travel || state[team.isPresent]) served.forEach(repair);
      else if (served.length > 0)
        visit(
          team.travel,
          1,
          team.stage,
          () => void (this.#instant.now.state[team.isPresent] = 1),
          "the crew's travel",
        );
    }
    this.#timers?.(now, visit);
  }

  #timeAt(rate: number): ErlangStages {
    const time = this.#constantTimes.get(rate) ?? erlangStagesOf(exponential(rate));
    this.#constantTimes.set(rate, time);
    return time;
  }

  #visitLife(own: ChainUnit, visit: Visit): void {
    const { life, rate, speed, isWaiting, shares: stressed } = hazardOf(own, this);
    if (speed === 0 || (!life && rate === 0)) return;
    let shares = stressed;
    if (own.isRestricted) {
      const now = this.#now;
      const suppose = (unit: number, mode: number): Snapshot => this.#instant.suppose(unit, mode, now);
      shares = modesAllowed(own.index, { layout: this.#layout, now, suppose }).map((isAllowed, mode) =>
        isAllowed ? (stressed?.[mode] ?? own.unit.modes[mode]?.share ?? 1) : 0,
      );
      if (!shares.some(Boolean)) return;
    }
    const end = (): void => this.#instant.endLife(own, shares, isWaiting);
    const time = life && own.lives.get(life);
    visit(time ?? this.#timeAt(rate), speed, time ? own.stage : 0, end, own);
  }
}
