import type { CommonCause } from "../features/common-cause.js";
import type { Policy } from "../features/feature.js";
import { effectiveTeam } from "../features/team.js";
import { policiesOf, type SystemModel } from "../model/model.js";
import { staysDown } from "../model/properties.js";
import { under } from "../model/traverse.js";

/** A common failure need follow its members only if they can wait, or be stressed or renewed apart. */
function followsMembers(model: SystemModel): (cause: CommonCause) => boolean {
  const waiting = model.gates.flatMap((gate) => (gate.kind === "standby" || gate.kind === "phases" ? gate.inputs : []));
  const affected = new Set([
    ...under(model, waiting).units,
    ...policiesOf(model, "stress").flatMap(({ sources = [] }) => sources),
    ...policiesOf(model, "renewal").flatMap(({ units }) => units),
  ]);
  return ({ sources }) => sources.some((member) => affected.has(member));
}

/** The model without the policies that make no difference to its figures, or with `isDetailed`, to any of its states. */
export function simplified(model: SystemModel, isDetailed = false): SystemModel {
  if (model.policies.length === 0) return model;
  const follows = followsMembers(model);
  const policies = model.policies.flatMap((policy): Policy | Policy[] => {
    if (policy.kind === "team") return effectiveTeam(model, policy);
    if (policy.kind === "common-cause") return follows(policy) ? policy : [];
    const isMoot =
      policy.kind === "stop-while-down" &&
      !isDetailed &&
      (staysDown(model) || model.units.every(({ behaviour }) => behaviour.kind === "fixed"));
    return isMoot ? [] : policy;
  });
  return { ...model, policies };
}

export const without = (model: SystemModel, ...kinds: readonly Policy["kind"][]): SystemModel =>
  model.policies.some(({ kind }) => kinds.includes(kind))
    ? { ...model, policies: model.policies.filter(({ kind }) => !kinds.includes(kind)) }
    : model;
