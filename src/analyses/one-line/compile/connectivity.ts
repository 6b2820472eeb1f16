import { type BooleanGraph, FALSE, type Literal } from "../../../solvers/logic/graph.js";

/** A one-way link that conducts while all of `works` are true. The supplies are links from -1. */
export interface Link {
  readonly from: number;
  readonly to: number;
  readonly works: readonly Literal[];
}

/**
 * True when working links lead from a supply to the last of `nodes`. The others are eliminated as in Gauss's method, with
 * AND for the product and OR for the sum (Carré, 1971): first those that lie in series, and then the rest in their order.
 */
export function connected(graph: BooleanGraph, nodes: readonly number[], links: readonly Link[]): Literal {
  const [into, outOf] = [0, 1].map(
    () => new Map([-1, ...nodes].map((node) => [node, new Map<number, readonly Literal[]>()])),
  );
  const target = nodes[nodes.length - 1];
  const add = ({ from, to, works }: Link): void => {
    if (from === to || from === target || works.includes(FALSE)) return;
    const other = outOf.get(from)?.get(to);
    const either = other ? [graph.or([graph.and(other), graph.and(works)])] : works;
    outOf.get(from)?.set(to, either);
    into.get(to)?.set(from, either);
  };
  links.forEach(add);
  const left = new Set(nodes.slice(0, -1));
  const neighboursOf = (node: number): Set<number> =>
    new Set([...(into.get(node)?.keys() ?? []), ...(outOf.get(node)?.keys() ?? [])]);
  const eliminate = (node: number): void => {
    const [before, after] = [[...(into.get(node) ?? [])], [...(outOf.get(node) ?? [])]];
    left.delete(node);
    for (const [from] of before) outOf.get(from)?.delete(node);
    for (const [to] of after) into.get(to)?.delete(node);
    for (const [from, first] of before)
      for (const [to, second] of after) if (from !== to) add({ from, to, works: first.concat(second) });
  };
  const pending = [...left];
  for (const node of pending) {
    const neighbours = left.has(node) ? neighboursOf(node) : undefined;
    if (!neighbours || neighbours.size > 2) continue;
    eliminate(node);
    pending.push(...neighbours);
  }
  for (const node of left) eliminate(node);
  return graph.and(outOf.get(-1)?.get(target) ?? [FALSE]);
}
