// Walks over a model's logic that go through its dynamic gates too.
import { type BooleanGraph, type Gate, type Literal, nodeOf } from "../../solvers/logic/graph.js";
import { literalsOf } from "../features/definition.js";
import type { DynamicGate } from "../features/feature.js";
import type { SystemModel } from "./model.js";

export const dynamicGateOf = (gate: Gate): number | undefined =>
  gate.kind === "variable" && gate.parameter < 0 ? ~gate.parameter : undefined;

type Enter = (gate: DynamicGate) => readonly Literal[];

export function nodesUnder(
  { logic, gates }: SystemModel,
  literals: readonly Literal[],
  enters: Enter = literalsOf,
): Set<number> {
  const nodes = new Set(literals.map(nodeOf));
  for (const node of nodes) {
    const gate = logic.graph.gates[node];
    const dynamic = dynamicGateOf(gate);
    for (const input of dynamic === undefined ? gate.inputs : enters(gates[dynamic])) nodes.add(nodeOf(input));
  }
  return nodes;
}

/** The units and dynamic gates under some literals. `enters` gives the inputs of such a gate that are followed. */
export function under(
  model: SystemModel,
  literals: readonly Literal[],
  enters: Enter = literalsOf,
): { units: number[]; gates: number[] } {
  const [units, gates] = [new Set<number>(), new Set<number>()];
  for (const node of nodesUnder(model, literals, enters)) {
    const { kind, parameter } = model.logic.graph.gates[node];
    if (kind !== "variable") continue;
    if (parameter < 0) gates.add(~parameter);
    else units.add(model.events[parameter].unit);
  }
  return { units: [...units], gates: [...gates] };
}

export type CopyOf = (literal: Literal) => Literal;

/** Copies what lies under `roots` into another graph, with whatever `variableOf` gives for each event or dynamic gate. */
export function copyLogic(
  model: SystemModel,
  roots: readonly Literal[],
  into: BooleanGraph,
  variableOf: (variable: number, copyOf: CopyOf) => Literal,
): CopyOf {
  const copies = new Map<number, Literal>();
  const copyOf: CopyOf = (literal) => (copies.get(nodeOf(literal)) ?? 0) ^ (literal & 1);
  for (const node of Int32Array.from(nodesUnder(model, roots, literalsOf)).sort()) {
    const gate = model.logic.graph.gates[node];
    copies.set(
      node,
      gate.kind === "variable" ? variableOf(gate.parameter, copyOf) : into.copy(gate, gate.inputs.map(copyOf)),
    );
  }
  return copyOf;
}
