import { sum } from "../../../math/sum.js";
import type { SystemModel } from "../../model/model.js";
import { type Outage, outagesOf } from "./outages.js";

/** One event of a combination. One that is triggered has its `cause` there, or comes of all causes but those `without`. */
export interface Choice {
  readonly event: number;
  readonly cause?: number;
  readonly without?: readonly number[];
}

/** More triggers than this in a row are taken as one event that comes by itself. */
const longestChain = 3;

/** The rates and chances of a model's events in the long run. */
export class LongRunOutages {
  /** By event. */
  readonly all: readonly Outage[];
  readonly #rates = new Map<number, number>();
  readonly #longestSwitching: number;

  constructor(model: SystemModel) {
    this.all = outagesOf(model);
    this.#longestSwitching = model.gates.reduce(
      (most, gate) => Math.max(most, gate.kind === "switching" ? gate.time : 0),
      0,
    );
  }

  rateOf(event: number, without: readonly number[] = []): number {
    const { rate, triggers } = this.all[event];
    if (!triggers) return rate;
    const others = (): number =>
      sum([...triggers].map(([cause, chance]) => (without.includes(cause) ? 0 : chance * this.rateOf(cause))));
    if (without.length > 0) return others();
    // The 0 ends a ring of triggers.
    if (!this.#rates.has(event)) this.#rates.set(event, 0).set(event, others());
    return this.#rates.get(event) ?? 0;
  }

  /** Undefined for a unit that waits, since that depends on how often it is needed. */
  chanceOf(event: number): number | undefined {
    const { chance, meanLength, waiting } = this.all[event];
    return waiting ? undefined : (chance ?? this.rateOf(event) * meanLength);
  }

  /** For how long after it begins an event can matter, on average. */
  roughLength(event: number): number {
    const { chance, meanLength, longestWait } = this.all[event];
    return chance === undefined ? Math.max(meanLength + longestWait, this.#longestSwitching) : Infinity;
  }

  /** No less than the chance that the event is true, or has begun lately, whatever else is out. */
  roughChance(event: number): number {
    const { chance, meanLength, waiting } = this.all[event];
    const odds = waiting
      ? waiting.startFailure + Math.max(waiting.runningRate, waiting.standbyRate) * meanLength
      : this.rateOf(event) * this.roughLength(event);
    return chance ?? Math.min(1, odds);
  }

  /** The ways in which some events come together with their triggers. Causes that do not `matter` are summed to one rate. */
  withTriggers(events: readonly number[], matters: (cause: number) => boolean): Choice[][] {
    if (events.length === 1) return this.#chainsTo(events[0], matters, []);
    const waysOf = (event: number): Choice[] => {
      const causes = events.filter(
        (cause) => this.all[event].triggers?.has(cause) && !this.all[cause].triggers?.has(event),
      );
      return [{ event, without: causes }, ...causes.map((cause) => ({ event, cause }))];
    };
    const isRing = (choices: readonly Choice[]): boolean =>
      choices.some((first) =>
        choices.reduce<Choice | undefined>((own) => choices.find(({ event }) => event === own?.cause), first),
      );
    return events
      .reduce<Choice[][]>((all, event) => all.flatMap((others) => waysOf(event).map((way) => [...others, way])), [[]])
      .filter((choices) => choices.every(({ cause }) => cause === undefined) || !isRing(choices));
  }

  #chainsTo(event: number, matters: (cause: number) => boolean, later: readonly number[]): Choice[][] {
    const triggers = later.length < longestChain ? this.all[event].triggers : undefined;
    const causes = [...(triggers?.keys() ?? [])].filter(matters);
    const chains = causes.flatMap((cause) =>
      later.includes(cause)
        ? []
        : this.#chainsTo(cause, matters, [...later, event]).map((chain) => [{ event, cause }, ...chain]),
    );
    return [[{ event, without: causes }], ...chains];
  }
}
