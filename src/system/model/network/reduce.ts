import { type BooleanGraph, FALSE, type Literal } from "../../../solvers/logic/graph.js";
import type { Link, Network } from "./network.js";

/**
 * Folds parallel links, links in series and dead ends into single links. What is series-parallel then becomes plain
 * gates, which split into modules, and only the true mesh is left for the search.
 */
export function reduceNetwork(graph: BooleanGraph, network: Network): Network {
  // What must work to pass from one node to a neighbour; every neighbour has an entry, FALSE against a one-way link.
  const passes = network.nodesWork.map(() => new Map<number, Literal>());
  const pass = (from: number, to: number): Literal => passes[from].get(to) ?? FALSE;
  const join = (a: number, b: number, forth: Literal, back: Literal): void => {
    if (a === b) return;
    passes[a].set(b, graph.or([pass(a, b), forth]));
    passes[b].set(a, graph.or([pass(b, a), back]));
  };
  for (const { from, to, works, isOneWay } of network.links) join(from, to, works, isOneWay ? FALSE : works);

  const terminals = new Set([network.source, ...network.targets]);
  const pending = passes.map((_, node) => node);
  for (const node of pending) {
    if (terminals.has(node) || passes[node].size === 0 || passes[node].size > 2) continue;
    const neighbours = [...passes[node].keys()];
    const through = (from: number, to: number): Literal =>
      graph.and([pass(from, node), network.nodesWork[node], pass(node, to)]);
    if (neighbours.length === 2) {
      const [a, b] = neighbours;
      join(a, b, through(a, b), through(b, a));
    }
    for (const neighbour of neighbours) passes[neighbour].delete(node);
    passes[node].clear();
    pending.push(...neighbours);
  }

  const links = passes.flatMap((onward, from) =>
    [...onward].flatMap(([to, works]): Link[] => {
      const isOneWay = works !== pass(to, from);
      return works !== FALSE && (isOneWay || from < to) ? [{ from, to, works, isOneWay }] : [];
    }),
  );
  return { ...network, links };
}
