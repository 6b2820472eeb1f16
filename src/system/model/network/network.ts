import type { Literal } from "../../../solvers/logic/graph.js";

/** A link between two numbered nodes. */
export interface Link {
  readonly from: number;
  readonly to: number;
  readonly works: Literal;
  readonly isOneWay: boolean;
}

/** It works when working links and nodes lead from `source` to every one of `targets`. */
export interface Network {
  readonly nodesWork: readonly Literal[];
  readonly links: readonly Link[];
  readonly source: number;
  readonly targets: readonly number[];
}

/** The nodes that can be reached from the source with everything working, nearest first. */
export function reachableNodes({ nodesWork, links, source }: Network): number[] {
  const onward = nodesWork.map((): number[] => []);
  for (const { from, to, isOneWay } of links) {
    onward[from].push(to);
    if (!isOneWay) onward[to].push(from);
  }
  const reached = new Set([source]);
  for (const node of reached) for (const next of onward[node]) reached.add(next);
  return [...reached];
}
