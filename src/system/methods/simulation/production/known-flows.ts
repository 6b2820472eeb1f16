import { Dispatcher, type Flows } from "../../../flow/dispatch.js";
import type { FlowNetwork } from "../../../flow/network.js";

const mostKnown = 50_000;

/** The flows for some capacities, a demand and what the buffers allow. */
export interface Situation extends Flows {
  readonly capacities: readonly number[];
  readonly demand: number;
  readonly allowed: readonly number[];
}

function areEqual(a: readonly number[], b: readonly number[]): boolean {
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** A plant comes back to the same few situations again and again, so each is solved once. */
export class KnownFlows {
  readonly #dispatcher: Dispatcher;
  readonly #known = new Map<number, Situation>();
  readonly #scale: number;

  constructor(network: FlowNetwork, peak: number) {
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
    };
    this.#known.set(hash >> 2, situation);
    return situation;
  }
}
