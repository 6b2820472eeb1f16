// What is left of a network once its links in series and side by side are joined, with links that are independent.
import type { Budget } from "../../../solvers/bdd/node-table.js";
import { flowTolerance } from "../../flow/capacities.js";
import { Dispatcher } from "../../flow/dispatch.js";
import { DELIVERY, type FlowNetwork, reachedFrom, SUPPLY } from "../../flow/network.js";
import { addTo, type Levels } from "./levels.js";

export interface MeshLoss {
  /** The mean shortfall, and the part of it that is for want of capacity. */
  readonly loss: number;
  readonly unavoidable: number;
  /** For each link. */
  readonly losses: readonly Levels[];
  /** Otherwise the loss is exact, but it is shared out as in the likeliest states alone. */
  readonly isComplete: boolean;
}

/** The most states of the links that are solved one by one. */
const mostListed = 30_000;

/**
 * The mean shortfall, by a decision diagram over the links' levels. The flow equals the least cut, so all that matters
 * of the links passed is their least cut for each way of putting the nodes still in use on its two sides.
 */
function meanShortfall({ links }: FlowNetwork, levels: readonly Levels[], demand: number, budget: Budget): number {
  const inner = links.filter(({ from, to }) => from !== SUPPLY && to !== DELIVERY);
  const bothWays = inner.flatMap((link) => [link, { ...link, from: link.to, to: link.from }]);
  const ranks = new Map<number, number>();
  for (const { from, to } of links)
    if (from === SUPPLY && to !== DELIVERY && !ranks.has(to))
      for (const node of reachedFrom(bothWays, [to])) ranks.set(node, ranks.size);
  const rankOf = (link: number): number => Math.max(ranks.get(links[link].from) ?? -1, ranks.get(links[link].to) ?? -1);
  const order = [...links.keys()].sort((a, b) => rankOf(a) - rankOf(b));
  const lastUse = new Map(
    order.flatMap((link) => [[links[link].from, link] as const, [links[link].to, link] as const]),
  );

  let frontier: number[] = [];
  let states = [{ cuts: [0], chance: 1 }];
  for (const link of order) {
    const { from, to } = links[link];
    const known = 2 ** frontier.length;
    const wide = [...new Set([...frontier, from, to])].filter((node) => node > DELIVERY);
    frontier = wide.filter((node) => lastUse.get(node) !== link);
    budget.spend(states.length * levels[link].size * 2 ** wide.length);
    const ways = Array.from({ length: 2 ** wide.length }, (_, way) => {
      const sideOf = (node: number): number => (node > DELIVERY ? (way >> wide.indexOf(node)) & 1 : node);
      return {
        isCut: sideOf(from) < sideOf(to),
        next: frontier.reduce((sum, node, at) => sum + (sideOf(node) << at), 0),
      };
    });
    const merged = new Map<string, (typeof states)[number]>();
    for (const { cuts, chance } of states)
      for (const [level, own] of levels[link]) {
        const least = Array<number>(2 ** frontier.length).fill(demand);
        ways.forEach(({ isCut, next }, way) => {
          least[next] = Math.min(least[next], cuts[way % known] + (isCut ? level : 0));
        });
        const key = least.map((cut) => Math.round(cut / (flowTolerance * demand))).join();
        const state = merged.get(key) ?? { cuts: least, chance: 0 };
        state.chance += chance * own;
        merged.set(key, state);
      }
    states = [...merged.values()];
  }
  return states.reduce(
    (sum, { cuts: [cut], chance }) => sum + (demand - cut > flowTolerance * demand ? chance * (demand - cut) : 0),
    0,
  );
}

/** Visits the states of the links that are at least `least` times as likely as the likeliest, until `visit` says stop. */
function eachState(
  levels: readonly Levels[],
  least: number,
  visit: (state: readonly number[], chance: number) => boolean,
): boolean {
  const sorted = levels.map((own) => [...own].sort(([, a], [, b]) => b - a));
  const state = sorted.map(([[level]]) => level);
  const likeliest = sorted.reduce((product, [[, chance]]) => product * chance, 1);
  const from = (first: number, odds: number): boolean => {
    if (!visit(state, likeliest * odds)) return false;
    for (let link = first; link < sorted.length; link++) {
      const own = sorted[link];
      for (let at = 1; at < own.length && (odds * own[at][1]) / own[0][1] >= least; at++) {
        state[link] = own[at][0];
        if (!from(link + 1, (odds * own[at][1]) / own[0][1])) return false;
      }
      state[link] = own[0][0];
    }
    return true;
  };
  return from(0, 1);
}

export class Mesh {
  readonly #network: FlowNetwork;
  readonly #nominals: readonly number[];
  readonly #dispatcher: Dispatcher;
  readonly #budget: Budget;

  constructor(network: FlowNetwork, nominals: readonly number[], budget: Budget) {
    [this.#network, this.#nominals, this.#budget] = [network, nominals, budget];
    this.#dispatcher = new Dispatcher(network);
  }

  solve(levels: readonly Levels[], demand: number): MeshLoss {
    const nominals = this.#nominals;
    const isComplete = levels.reduce((product, { size }) => product * size, 1) <= mostListed;
    const isAffordable = (least: number): boolean => {
      let count = 0;
      return eachState(levels, least, () => ++count <= mostListed);
    };
    let least = isComplete ? 0 : 1;
    while (least > 1e-30 && isAffordable(least / 4)) least /= 4;

    const floor = demand - this.#dispatcher.solve(nominals, demand, []).delivery;
    const losses = levels.map((): Levels => new Map());
    let [unavoidable, avoidable] = [0, 0];
    eachState(levels, least, (state, chance) => {
      this.#budget.spend(2 * state.length);
      const { rate, cut } = this.#dispatcher.solve(state, demand, []).shortages.at(0) ?? { rate: 0, cut: [] };
      const deficit = cut.reduce((sum, link) => sum + nominals[link] - state[link], 0);
      const own = deficit > 0 ? Math.max(0, rate - floor) : 0;
      unavoidable += chance * (rate - own);
      avoidable += chance * own;
      for (const link of own > 0 ? cut : []) {
        const share = (nominals[link] - state[link]) / deficit;
        addTo(losses[link], state[link], (chance * own * share) / (levels[link].get(state[link]) ?? 1));
      }
      return true;
    });
    if (isComplete) return { loss: unavoidable + avoidable, unavoidable, losses, isComplete };
    const loss = meanShortfall(this.#network, levels, demand, this.#budget);
    for (const own of losses) for (const [level, share] of own) own.set(level, (share * (loss - floor)) / avoidable);
    return { loss, unavoidable: avoidable > 0 ? floor : loss, losses, isComplete };
  }
}
