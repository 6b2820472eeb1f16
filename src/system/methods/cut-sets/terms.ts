// Makes the term of each combination of events. Those that are alike, in any output, share one integral.
import { lazy } from "../../../common/lazy.js";
import { keyOfName, RandomStream } from "../../../math/random.js";
import type { Literal } from "../../../solvers/logic/graph.js";
import type { SystemModel } from "../../model/model.js";
import { Combination, FIRST_DROPS, MOMENTARY_DOWN, SUSTAINED_DOWN } from "./combination.js";
import type { Term } from "./expansion.js";
import type { Choice, LongRunOutages } from "./long-run-outages.js";
import type { Waiting } from "./outages.js";
import { OutputLogic } from "./output-logic.js";
import type { Member } from "./placement.js";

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
  readonly #combinations = new Map<string, Combination>();
  readonly #demands = new Map<string, Demands>();
  readonly #laws: readonly (() => string)[];

  constructor(model: SystemModel, outages: LongRunOutages, momentaryLimit: number, seed: number) {
    [this.#model, this.#outages, this.#momentaryLimit, this.#random] = [
      model,
      outages,
      momentaryLimit,
      new RandomStream(seed),
    ];
    this.#laws = outages.all.map(({ lengths, tests, chance, isPlanned }) =>
      lazy(() => JSON.stringify([lengths.map(({ spec }) => spec), tests, chance !== undefined, isPlanned])),
    );
  }

  /** Undefined if the events cannot occur together, or leave the output as it is. */
  termOf(choices: readonly Choice[], logic: OutputLogic): Term | undefined {
    const events = choices.map(({ event }) => event);
    if (new Set(events.map((event) => this.#model.events[event].unit)).size < events.length) return undefined;
    const watched: (readonly Literal[])[] = [];
    let weight = 1;
    const members = choices.map(({ event, cause, without }): Member => {
      const outage = this.#outages.all[event];
      const waiting = this.#waitingOf(event, logic);
      if (waiting) {
        const { frequency, down } = this.#demandsOn(waiting);
        const leftOver = frequency * waiting.startFailure + down * waiting.runningRate;
        return { outage, demand: { frequency, leftOver, result: watched.push(waiting.needs) } };
      }
      weight *=
        cause === undefined
          ? (outage.chance ?? this.#outages.rateOf(event, without))
          : (outage.triggers?.get(cause) ?? 0);
      return { outage, trigger: cause === undefined ? undefined : events.indexOf(cause) };
    });
    const program = weight > 0 ? logic.programFor(events, watched) : undefined;
    if (!program?.mayOccur(2 ** events.length - 1)) return undefined;
    const lawOf = ({ outage: { event, waiting }, demand, trigger }: Member): string =>
      `${this.#laws[event]()}${trigger ?? ""}${demand ? JSON.stringify([demand, { ...waiting, needs: 0 }]) : ""}`;
    const key = `${program.key} ${members.map(lawOf).join()}`;
    // The points go by the names alone, so that figures move smoothly as rates and repair times are varied.
    const combination =
      this.#combinations.get(key) ??
      new Combination(
        program,
        members,
        this.#momentaryLimit,
        this.#random.split(keyOfName(events.map((event) => this.#model.events[event].name).join())),
      );
    this.#combinations.set(key, combination);
    return { events, weight, combination, isPlanned: members.every(({ outage }) => outage.isPlanned) };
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
