// Makes the term of each combination of events. Those that are alike, in any output, share one integral.
import { lazy } from "../../../common/lazy.js";
import { keyOfName, RandomStream } from "../../../math/random.js";
import type { Literal } from "../../../solvers/logic/graph.js";
import type { Policy } from "../../features/feature.js";
import type { SystemModel } from "../../model/model.js";
import { Combination, FIRST_DROPS, MOMENTARY_DOWN, SUSTAINED_DOWN } from "./combination.js";
import type { CutSetTerm, Term } from "./expansion.js";
import type { Choice, LongRunOutages } from "./long-run-outages.js";
import type { Waiting } from "./outages.js";
import { OutputLogic } from "./output-logic.js";
import type { Member } from "./placement.js";
import type { Program } from "./program.js";
import type { Demand } from "./waiting-units.js";
import type { Other } from "./workload.js";

/** A larger combination has too many parts to expand. */
export const mostMembers = 10;

interface Demands {
  readonly frequency: number;
  readonly down: number;
}

export class Terms {
  readonly #model: SystemModel;
  readonly #outages: LongRunOutages;
  readonly #momentaryLimit: number;
  readonly #random: RandomStream;
  readonly #programs = new Map<string, Program>();
  readonly #combinations = new Map<Program, Map<string, Combination>>();
  readonly #demands = new Map<string, Demands>();
  readonly #laws: readonly (() => string)[];

  constructor(model: SystemModel, outages: LongRunOutages, momentaryLimit: number, seed: number) {
    [this.#model, this.#outages, this.#momentaryLimit, this.#random] = [
      model,
      outages,
      momentaryLimit,
      new RandomStream(seed),
    ];
    const placeOf = (policy: Policy | undefined): number | undefined => policy && model.policies.indexOf(policy);
    this.#laws = outages.all.map(({ delay, repair, tests, chance, isPlanned, team, rank, pool }) =>
      lazy(() =>
        JSON.stringify([
          delay?.spec,
          repair?.spec,
          tests,
          chance !== undefined,
          isPlanned,
          placeOf(team),
          rank,
          placeOf(pool),
        ]),
      ),
    );
  }

  /** Undefined if the events cannot occur together, or leave the output as it is. */
  termOf(choices: readonly Choice[], logic: OutputLogic): CutSetTerm | undefined {
    const events = choices.map(({ event }) => event);
    if (new Set(events.map((event) => this.#model.events[event].unit)).size < events.length) return undefined;
    const watched: (readonly Literal[])[] = [];
    let weight = 1;
    const members = choices.map(({ event, cause, without }): Member => {
      const outage = this.#outages.all[event];
      const waiting = this.#waitingOf(event, logic);
      if (waiting) return { outage, demand: this.#demandOf(waiting, watched.push(waiting.needs)) };
      weight *=
        cause === undefined
          ? (outage.chance ?? this.#outages.rateOf(event, without))
          : (outage.triggers?.get(cause) ?? 0);
      return { outage, trigger: cause === undefined ? undefined : events.indexOf(cause) };
    });
    const program = weight > 0 ? this.#programOf(logic, events, watched) : undefined;
    if (!program?.mayOccur(2 ** events.length - 1)) return undefined;
    const isPlanned = members.every(({ outage }) => outage.isPlanned);
    const behind = ({ like, rate, copies }: Other): Term => {
      const outage = { ...like, delay: undefined, tests: undefined, pool: undefined };
      const waiting = this.#waitingOf(like.event, logic);
      // A generator that these outages call on can hold them up only if its repair comes first.
      if (!waiting || members.every((own) => own.outage.team !== like.team || own.outage.rank <= like.rank))
        return {
          events,
          isPlanned,
          weight: weight * rate,
          combination: this.#combinationOf(program, [...members, { outage }]),
        };
      const demand = this.#demandOf(waiting, watched.length + 1);
      const following = this.#programOf(logic, events, [...watched, waiting.needs]);
      return {
        events,
        isPlanned,
        weight: weight * copies,
        combination: this.#combinationOf(following, [...members, { outage, demand }]),
      };
    };
    return { events, isPlanned, weight, combination: this.#combinationOf(program, members), behind };
  }

  #programOf(logic: OutputLogic, events: readonly number[], watched: readonly (readonly Literal[])[]): Program {
    const built = logic.programFor(events, watched);
    const { key } = built;
    return this.#programs.get(key) ?? (this.#programs.set(key, built) && built);
  }

  #combinationOf(program: Program, members: readonly Member[]): Combination {
    const lawOf = ({ outage: { event, waiting }, demand, trigger }: Member): string =>
      `${this.#laws[event]()}${trigger ?? ""}${demand ? JSON.stringify([demand, { ...waiting, needs: 0 }]) : ""}`;
    const ofProgram = this.#combinations.get(program) ?? new Map<string, Combination>();
    const key = members.map(lawOf).join();
    const known = this.#combinations.set(program, ofProgram) && ofProgram.get(key);
    if (known) return known;
    // The points go by the names alone, so that figures move smoothly as rates and repair times are varied.
    const names = members.map(({ outage }) => this.#model.events[outage.event].name);
    const combination = new Combination(
      program,
      members,
      this.#momentaryLimit,
      this.#random.split(keyOfName(names.join())),
    );
    ofProgram.set(key, combination);
    return combination;
  }

  #demandOf(waiting: Waiting, result: number): Demand {
    const { frequency, down } = this.#demandsOn(waiting);
    return { frequency, leftOver: frequency * waiting.startFailure + down * waiting.runningRate, result };
  }

  /** The long-run rate of an event's outages; for a unit that waits, of those that come in its demands and between them. */
  rateOf(event: number): number {
    const { waiting } = this.#outages.all[event];
    if (!waiting) return this.#outages.rateOf(event);
    const { frequency, down } = this.#demandsOn(waiting);
    return waiting.standbyRate + frequency * waiting.startFailure + down * waiting.runningRate;
  }

  /** Failures left over from earlier demands are taken as independent. This is about the share that that can be off by. */
  errorOfWaiting(event: number, logic: OutputLogic): number {
    const waiting = this.#waitingOf(event, logic);
    const { frequency, down } = waiting ? this.#demandsOn(waiting) : { frequency: 0, down: 0 };
    return down + (frequency * this.#outages.all[event].meanLength) / 2;
  }

  /** Undefined for a unit that runs all the time. */
  #waitingOf(event: number, logic: OutputLogic): Waiting | undefined {
    const { waiting } = this.#outages.all[event];
    return waiting?.needs.some((need) => logic.isUsuallyTrue(need)) ? undefined : waiting;
  }

  /** How often a unit is needed and for how much of the time, from the single outages that call for it. */
  #demandsOn({ needs }: Waiting): Demands {
    const known = this.#demands.get(needs.join());
    if (known) return known;
    const logic = new OutputLogic(this.#model, needs[0]);
    const demands = { frequency: 0, down: 0 };
    for (const event of logic.events.keys()) {
      const term = this.#outages.all[event].waiting ? undefined : this.termOf([{ event }], logic);
      if (!term) continue;
      demands.frequency += term.weight * term.combination.mean(FIRST_DROPS);
      demands.down += term.weight * (term.combination.mean(SUSTAINED_DOWN) + term.combination.mean(MOMENTARY_DOWN));
    }
    this.#demands.set(needs.join(), demands);
    return demands;
  }
}
