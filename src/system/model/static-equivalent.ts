import { BooleanGraph, type Logic } from "../../solvers/logic/graph.js";
import { definitionOf, gateDefinitionOf } from "../features/definitions.js";
import type { SystemModel } from "./model.js";
import { copyLogic } from "./traverse.js";

/** The logic with each dynamic gate as the Boolean gate that is nearest to it. Its variables are given by event. */
export function staticEquivalent(model: SystemModel, variableOf = (event: number): number => event): Logic {
  const graph = new BooleanGraph();
  const copyOf = copyLogic(model, [model.logic.top], graph, (variable, inner) => {
    const gate = model.gates[~variable];
    return gate ? gateDefinitionOf(gate).staticEquivalent(gate, graph, inner) : graph.variable(variableOf(variable));
  });
  return { graph, top: copyOf(model.logic.top) };
}

/** Sets of failed units tell when the system goes down: not the order of the failures, nor one's causing another. */
export const hasCutSets = ({ gates, policies }: SystemModel): boolean =>
  [...gates, ...policies].every((feature) => definitionOf(feature).keepsCutSets(feature));
