import { type Gate, nodeOf } from "../../solvers/logic/graph.js";
import { gateDefinitionOf } from "../features/definitions.js";
import type { SystemModel } from "../model/model.js";
import { all, any, atLeast, type Truth, type TruthOf } from "./truth.js";

/**
 * What follows when just these events or units have failed, in an order and at times that are not known.
 * Only the logic and its gates are read: no policy fails anything more.
 */
export function consequencesOf({ units, events, gates, logic }: SystemModel, failed: ReadonlySet<string>): TruthOf {
  const { graph } = logic;
  const truths: Truth[] = [];
  const truthOf: TruthOf = (literal) => {
    const truth = truths[nodeOf(literal)];
    return truth === undefined ? undefined : truth !== ((literal & 1) === 1);
  };
  const evaluate = ({ kind, inputs, parameter }: Gate): Truth => {
    const own = inputs.map(truthOf);
    switch (kind) {
      case "constant":
        return false;
      case "and":
        return all(own);
      case "atLeast":
        return atLeast(parameter, own);
      case "xor":
        return own.includes(undefined) ? undefined : own[0] !== own[1];
      case "choice":
        return any([all([own[0], own[1]]), own[2]]);
      case "variable": {
        if (parameter < 0) return gateDefinitionOf(gates[~parameter]).givenFailures(gates[~parameter], truthOf);
        const { name, unit } = events[parameter];
        return failed.has(name) || (failed.has(units[unit].name) ? undefined : false);
      }
    }
  };
  // A unit that is named whole has failed in one of its modes, though no single mode is sure.
  const certain = new Map<number, boolean>();
  units.forEach(({ name }, unit) => {
    if (!failed.has(name)) return;
    const literal = graph.or(events.flatMap((event, index) => (event.unit === unit ? graph.variable(index) : [])));
    certain.set(nodeOf(literal), (literal & 1) === 0);
  });
  graph.gates.forEach((gate, node) => truths.push(certain.get(node) ?? evaluate(gate)));
  return truthOf;
}
