import { BooleanGraph, type Literal, nodeOf } from "../../solvers/logic/graph.js";
import { type DependentModel, dynamicGateOf } from "./dependence.js";
import type { SystemModel } from "./model.js";

/**
 * The logic with each standby block as "k of n". Undefined if the order of failures, or one failure's causing
 * another, decides whether the system is down: then sets of failures do not say it all.
 */
export function staticEquivalent({ units, events, logic, dependence }: DependentModel): SystemModel | undefined {
  const isPlain = dependence.gates.every(
    (gate) => gate.kind === "standby" && gate.switchFailed === undefined && !gate.isExclusive,
  );
  if (!isPlain || dependence.rules.some((rule) => rule.kind === "trigger" || "inputs" in rule)) return undefined;
  const graph = new BooleanGraph();
  const copies: Literal[] = [];
  const copyOf = (literal: Literal): Literal => copies[nodeOf(literal)] ^ (literal & 1);
  for (const gate of logic.graph.gates) {
    const standby = dependence.gates[dynamicGateOf(gate) ?? -1];
    copies.push(
      standby?.kind === "standby"
        ? graph.atLeast(standby.inputs.length - standby.need + 1, standby.inputs.map(copyOf))
        : graph.copy(gate, gate.inputs.map(copyOf)),
    );
  }
  // Only the logic is wanted of it, so nothing about the units needs solving.
  const fixed = units.map((unit) => ({ ...unit, behaviour: { kind: "fixed", chance: { down: 0, up: 1 } } as const }));
  return { units: fixed, events, logic: { graph, top: copyOf(logic.top) } };
}
