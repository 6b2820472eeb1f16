import type { Literal } from "../../solvers/logic/graph.js";
import { policyOf, type SystemModel } from "../model/model.js";
import { consequencesOf } from "./consequences.js";
import type { Instant } from "./instant.js";
import { holds } from "./snapshot.js";

/** Says whether a unit's outage may begin now. Undefined where the model has no planned outages. */
export function permitsOf(model: SystemModel): ((unit: number, instant: Instant) => boolean) | undefined {
  const policy = policyOf(model, "planned-outage");
  if (!policy) return undefined;
  const planned = new Set(policy.units);
  const spared = new Map<number, Literal[]>();
  const sparedBy = (unit: number): Literal[] => {
    const truthOf = consequencesOf(model, new Set([model.units[unit].name]));
    return policy.inputs.filter((input) => !truthOf(input));
  };
  return (unit, instant) => {
    if (!planned.has(unit)) return true;
    const inputs = spared.get(unit) ?? sparedBy(unit);
    spared.set(unit, inputs);
    const trial = instant.suppose(unit, 0);
    return inputs.every((input) => holds(instant.now, input) || !holds(trial, input));
  };
}
