// Minimal cut sets by a best-first search, for logic such as that of a wide mesh, whose decision diagram is too large.
import { Heap } from "../../../common/heap.js";
import { nodeOf } from "../../../solvers/logic/graph.js";
import { Circuit } from "../../../solvers/simulation/circuit.js";
import type { StaticLogic } from "./static-logic.js";

/** A set that has been found, or with `isCutSet` false only tried; and those that have been opened by trying it. */
export interface Step {
  readonly set: readonly number[];
  readonly isCutSet: boolean;
  readonly opened: readonly (readonly number[])[];
}

/**
 * Tries sets of variables from the likeliest down. One that leaves the top false is extended by each variable of one
 * reason for that, such as one path that still conducts. So every cut set that is not yet found holds an open set.
 */
export function* searchSets({ graph, top }: StaticLogic, chanceOf: (variable: number) => number): Generator<Step> {
  const { gates } = graph;
  const circuit = new Circuit(gates);
  const nodes = new Map(
    gates.flatMap(({ kind, parameter }, node) => (kind === "variable" ? [[parameter, node] as const] : [])),
  );
  const setAll = (set: readonly number[], value: number): void =>
    set.forEach((variable) => circuit.set(nodes.get(variable) ?? 0, value));
  /** About how likely each node is to turn. */
  const exposure = new Float64Array(gates.length);
  gates.forEach(({ kind, inputs, parameter }, node) => {
    const turning = inputs
      .filter((input) => circuit.values[node] || !circuit.holds(input))
      .map((input) => exposure[nodeOf(input)]);
    exposure[node] =
      kind === "variable"
        ? chanceOf(parameter)
        : circuit.values[node]
          ? turning.reduce((a, b) => a + b)
          : Math.min(...turning);
  });
  const reason = (): number[] => {
    const open = new Set([nodeOf(top)]);
    for (const node of open) {
      const { inputs } = gates[node];
      if (circuit.values[node]) for (const input of inputs) open.add(nodeOf(input));
      else if (inputs.length > 0)
        open.add(
          inputs
            .filter((input) => !circuit.holds(input))
            .map(nodeOf)
            .reduce((a, b) => (exposure[b] < exposure[a] ? b : a)),
        );
    }
    return [...open].flatMap((node) =>
      gates[node].kind === "variable" && !circuit.values[node] ? gates[node].parameter : [],
    );
  };
  const isNeeded = (variable: number): boolean => {
    setAll([variable], 0);
    const holds = circuit.holds(top);
    setAll([variable], 1);
    return !holds;
  };

  const seen = new Set<string>();
  const open = new Heap<readonly number[]>();
  open.push([], 1);
  for (let set = open.pop(); set; set = open.pop()) {
    const own = set;
    setAll(own, 1);
    const isTrue = circuit.holds(top);
    const larger = (isTrue ? [] : reason()).map((variable) => [...own, variable].sort((a, b) => a - b));
    const opened = larger.filter((other) => seen.size < seen.add(other.join()).size);
    const isCutSet = isTrue && own.every(isNeeded);
    setAll(own, 0);
    for (const other of opened)
      open.push(
        other,
        other.reduce((all, variable) => all * chanceOf(variable), 1),
      );
    yield { set: own, isCutSet, opened };
  }
}
