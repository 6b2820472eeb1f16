import { type BooleanGraph, FALSE, type Literal } from "../../../solvers/logic/graph.js";

/** A one-way link that conducts while `works` is true. The supplies are links from -1. */
export interface Link {
  readonly from: number;
  readonly to: number;
  readonly works: Literal;
}

/**
 * True when working links lead from a supply to the last of `nodes`. The others are eliminated in their order, as in
 * Gauss's method, with AND for the product and OR for the sum (Carré, 1971).
 */
export function connected(graph: BooleanGraph, nodes: readonly number[], links: readonly Link[]): Literal {
  const [into, outOf] = [0, 1].map(() => new Map([-1, ...nodes].map((node) => [node, new Map<number, Literal>()])));
  const target = nodes[nodes.length - 1];
  const add = ({ from, to, works }: Link): void => {
    if (from === to || from === target || works === FALSE) return;
    const either = graph.or([outOf.get(from)?.get(to) ?? FALSE, works]);
    outOf.get(from)?.set(to, either);
    into.get(to)?.set(from, either);
  };
  links.forEach(add);
  for (const node of nodes.slice(0, -1)) {
    const [before, after] = [[...(into.get(node) ?? [])], [...(outOf.get(node) ?? [])]];
    for (const [from] of before) outOf.get(from)?.delete(node);
    for (const [to] of after) into.get(to)?.delete(node);
    for (const [from, first] of before)
      for (const [to, second] of after) if (from !== to) add({ from, to, works: graph.and([first, second]) });
  }
  return outOf.get(-1)?.get(target) ?? FALSE;
}
