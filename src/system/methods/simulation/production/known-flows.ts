import { CAN_DRAW, CAN_FILL, Dispatcher, type Flows } from "../../../flow/dispatch.js";
import { DELIVERY, type FlowNetwork, reachedFrom, SUPPLY } from "../../../flow/network.js";

const mostKnown = 50_000;

/** The flows for some capacities, a demand and what the buffers allow. */
export interface Situation extends Flows {
  readonly capacities: readonly number[];
  readonly demand: number;
  readonly allowed: readonly number[];
  isOpen?: readonly boolean[];
}

function areEqual(a: readonly number[], b: readonly number[]): boolean {
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** A plant comes back to the same few situations again and again, so each is solved once. */
export class KnownFlows {
  readonly #network: FlowNetwork;
  readonly #dispatcher: Dispatcher;
  readonly #known = new Map<number, Situation>();
  readonly #scale: number;

  constructor(network: FlowNetwork, peak: number) {
    this.#network = network;
    this.#dispatcher = new Dispatcher(network);
    this.#scale = 1e6 / peak;
  }

  solve(capacities: readonly number[], demand: number, allowed: readonly number[]): Situation {
    let hash = (demand * this.#scale) | 0;
    for (let at = 0; at < capacities.length; at++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ (capacities[at] * this.#scale), 0x9e3779b1);
    for (let at = 0; at < allowed.length; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ allowed[at], 0x85ebca6b);
    const known = this.#known.get(hash >> 2);
    if (known?.demand === demand && areEqual(known.capacities, capacities) && areEqual(known.allowed, allowed))
      return known;
    if (this.#known.size === mostKnown) this.#known.clear();
    const { delivery, rates, shortages, transfers } = this.#dispatcher.solve(capacities, demand, allowed);
    const situation = {
      delivery,
      rates,
      shortages,
      transfers,
      capacities: [...capacities],
      demand,
      allowed: [...allowed],
      isOpen: undefined,
    };
    this.#known.set(hash >> 2, situation);
    return situation;
  }

  /** For each link, whether product can reach it and has somewhere to go from it. */
  openLinks(situation: Situation): readonly boolean[] {
    if (situation.isOpen) return situation.isOpen;
    const { links, buffers } = this.#network;
    const carrying = links.filter((_, link) => situation.capacities[link] > 0);
    const able = (flag: number, limit: "drawLimit" | "fillLimit"): number[] =>
      buffers.flatMap((buffer, at) => (situation.allowed[at] & flag && buffer[limit] > 0 ? buffer.node : []));
    const fed = reachedFrom(carrying, [SUPPLY, ...able(CAN_DRAW, "drawLimit")]);
    const drained = reachedFrom(carrying, [DELIVERY, ...able(CAN_FILL, "fillLimit")], true);
    situation.isOpen = links.map(({ from, to }) => fed.has(from) && drained.has(to));
    return situation.isOpen;
  }
}
