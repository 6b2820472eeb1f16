// How the product flows for given capacities: to the demand first, and then into the buffers nearest to it.
import { FlowGraph } from "../../solvers/flow/max-flow.js";
import { flowTolerance } from "./capacities.js";
import { DELIVERY, type FlowNetwork, peakDemand, reachedFrom, SUPPLY } from "./network.js";

/** What a buffer's level allows. One that is neither empty nor full has both. */
export const [CAN_DRAW, CAN_FILL] = [1, 2];

/** What the sources fail to bring to the delivery, or to a buffer that makes up for it. */
export interface Shortage {
  /** The buffer that is drawn on, or -1 for production that is lost. */
  readonly buffer: number;
  readonly rate: number;
  /** The full links that hold the product back: of several such cuts, the one furthest downstream. */
  readonly cut: readonly number[];
  /** The empty buffers that would otherwise have covered it, from upstream down. */
  readonly empties: readonly number[];
}

export interface Flows {
  readonly delivery: number;
  /** For each buffer, how fast its level rises. */
  readonly rates: readonly number[];
  readonly shortages: readonly Shortage[];
  /** What one buffer passes on to fill another. */
  readonly transfers: readonly { readonly from: number; readonly to: number; readonly rate: number }[];
}

/** A buffer with no limit on its supply fills at this multiple of the demand, which is as good as at once. */
const fastestFill = 1e5;

export class Dispatcher {
  readonly graph: FlowGraph;
  readonly #network: FlowNetwork;
  /** The buffers from upstream down, and for each those upstream of it in that order. */
  readonly #order: readonly number[];
  readonly #upstream: readonly (readonly number[])[];
  readonly #peak: number;

  constructor(network: FlowNetwork) {
    const { nodes, links, buffers } = network;
    this.#network = network;
    this.#peak = peakDemand(network);
    this.graph = new FlowGraph(nodes, links, flowTolerance * this.#peak);
    const feeding = buffers.map(({ node }) => {
      const reached = reachedFrom(links, [node], true);
      return new Set(buffers.flatMap((other, index) => (reached.has(other.node) ? index : [])));
    });
    const order = [...buffers.keys()].sort((a, b) => feeding[a].size - feeding[b].size);
    this.#order = order;
    this.#upstream = feeding.map((own, buffer) => order.slice(0, order.indexOf(buffer)).filter((one) => own.has(one)));
  }

  /** Stock is drawn from upstream first and kept as far downstream as it can go, where it covers the most failures. */
  solve(capacities: ArrayLike<number>, demand: number, allowed: ArrayLike<number>): Flows {
    const { graph } = this;
    const { buffers, links } = this.#network;
    const order = this.#order;
    const rates = buffers.map(() => 0);
    const [shortages, transfers]: [Shortage[], Flows["transfers"][number][]] = [[], []];
    const draw = (buffer: number, to: number, most: number): number => {
      const { node, drawLimit } = buffers[buffer];
      const sent = allowed[buffer] & CAN_DRAW ? graph.send(node, to, Math.min(most, drawLimit + rates[buffer])) : 0;
      rates[buffer] -= sent;
      return sent;
    };
    const note = (buffer: number, rate: number): void => {
      const feeds = graph.feeders(buffer < 0 ? DELIVERY : buffers[buffer].node);
      const cut: number[] = [];
      for (let link = 0; link < links.length; link++)
        if (feeds[links[link].to] && !feeds[links[link].from]) cut.push(link);
      const empties = (buffer < 0 ? order : this.#upstream[buffer]).filter(
        (other) => !(allowed[other] & CAN_DRAW) && feeds[buffers[other].node],
      );
      shortages.push({ buffer, rate, cut, empties });
    };

    graph.reset(capacities);
    let short = demand - graph.send(SUPPLY, DELIVERY, demand);
    for (const buffer of order) short -= draw(buffer, DELIVERY, short);
    for (const buffer of order) if (rates[buffer] < 0) note(buffer, -rates[buffer]);
    if (short > flowTolerance * this.#peak) note(-1, short);
    else short = 0;

    for (let place = order.length - 1; place >= 0; place--) {
      const to = order[place];
      if (!(allowed[to] & CAN_FILL) || rates[to] < 0) continue;
      const { node, fillLimit } = buffers[to];
      const most = Math.min(fillLimit, fastestFill * this.#peak);
      rates[to] = graph.send(SUPPLY, node, most);
      for (const from of this.#upstream[to]) {
        const rate = draw(from, node, most - rates[to]);
        rates[to] += rate;
        if (rate > 0) transfers.push({ from, to, rate });
      }
    }
    return { delivery: demand - short, rates, shortages, transfers };
  }
}
