import { type Literal, nodeOf, not } from "../../solvers/logic/graph.js";
import type { UnitsAndLogic } from "./model.js";

/** The literals of which any one brings the system down: the inputs of the ORs at its top. */
export function failuresOf({ logic: { graph, top } }: UnitsAndLogic): Literal[] {
  const [found, failures]: [Set<Literal>, Literal[]] = [new Set([top]), []];
  for (const literal of found) {
    const gate = graph.gates[nodeOf(literal)];
    if (literal & 1 && gate.kind === "and") for (const input of gate.inputs) found.add(not(input));
    else failures.push(literal);
  }
  return failures;
}

/** The units of which every failure brings the system down by itself. */
export function singlePointsOf(model: UnitsAndLogic): Set<number> {
  const counts = new Map<number, number>();
  for (const literal of failuresOf(model)) {
    const gate = model.logic.graph.gates[literal / 2];
    const event = gate?.kind === "variable" ? model.events[gate.parameter] : undefined;
    if (event) counts.set(event.unit, (counts.get(event.unit) ?? 0) + 1);
  }
  return new Set(
    [...counts].flatMap(([unit, count]) => (count === Math.max(1, model.units[unit].modes.length) ? unit : [])),
  );
}
