import { exponential } from "../../math/distributions/weibull.js";
import { type Literal, nodeOf } from "../../solvers/logic/graph.js";
import type { Policy } from "../features/feature.js";
import { effectiveTeam } from "../features/team.js";
import type { SystemModel } from "../model/model.js";
import { failuresOf, singlePointsOf } from "../model/single-points.js";
import { isOutForTests, type Unit } from "../model/unit.js";
import { DependencyGroups, tiesEverything } from "./dependency-groups.js";
import { without } from "./simplify.js";

function neverRepaired(unit: Unit): Unit {
  const { behaviour } = unit;
  const isPlainlyTested =
    behaviour.kind === "tested" &&
    behaviour.test.causesFailure === 0 &&
    behaviour.test.rate === behaviour.rate &&
    !isOutForTests(behaviour);
  const life = behaviour.kind === "timed" ? behaviour.life : isPlainlyTested ? exponential(behaviour.rate) : undefined;
  if (!life) return unit;
  return {
    ...unit,
    behaviour: { kind: "timed", life },
    modes: unit.modes.map(({ name, share }) => ({ name, share })),
    standby: unit.standby && { ...unit.standby, repair: undefined },
  };
}

/** Parts of a system that reach their first failure independently, any of which is the system's. */
export interface LifeGroups {
  /** The system up to its first failure, without what only happens after that. */
  readonly model: SystemModel;
  readonly groups: readonly { readonly items: readonly number[]; readonly failures: readonly Literal[] }[];
}

export function lifeGroupsOf(whole: SystemModel): LifeGroups {
  const single = singlePointsOf(whole);
  const model = {
    ...whole,
    units: whole.units.map((unit, index) => (single.has(index) ? neverRepaired(unit) : unit)),
    policies: without(whole, "stop-while-down", "restoration").policies.flatMap((policy): Policy | Policy[] =>
      policy.kind === "team" ? effectiveTeam(whole, policy, (unit) => !single.has(unit)) : policy,
    ),
  };
  const ties = new DependencyGroups(model);
  if (tiesEverything(model)) ties.join([...ties.sets().keys()]);
  const nodes = model.logic.graph.gates;
  const failures = failuresOf(model).filter((literal) => nodeOf(literal) > 0);
  // Each node under a failure is tied to one item below it.
  const isUsed = new Uint8Array(nodes.length);
  for (const literal of failures) isUsed[nodeOf(literal)] = 1;
  for (let node = nodes.length - 1; node > 0; node--)
    if (isUsed[node]) for (const input of nodes[node].inputs) isUsed[nodeOf(input)] = 1;
  const itemOf = new Int32Array(nodes.length);
  nodes.forEach(({ kind, inputs, parameter }, node) => {
    if (!isUsed[node] || node === 0) return;
    const items =
      kind !== "variable"
        ? inputs.filter((input) => nodeOf(input) > 0).map((input) => itemOf[nodeOf(input)])
        : [parameter < 0 ? model.units.length + ~parameter : model.events[parameter].unit];
    ties.join(items);
    itemOf[node] = items[0];
  });
  const [sets, byRoot] = [ties.sets(), new Map<number, Literal[]>()];
  for (const literal of failures) {
    const root = ties.rootOf(itemOf[nodeOf(literal)]);
    if (!byRoot.get(root)?.push(literal)) byRoot.set(root, [literal]);
  }
  return { model, groups: [...byRoot].map(([root, own]) => ({ items: sets.get(root) ?? [], failures: own })) };
}
