// Models that are made from another.
import { BooleanGraph, FALSE, type Literal } from "../../solvers/logic/graph.js";
import { literalsOf, renumbered, unitsOf } from "../features/definition.js";
import type { Policy } from "../features/feature.js";
import { eventsOf, policiesOf, type SystemModel } from "./model.js";
import { copyLogic, dynamicGateOf, under } from "./traverse.js";

/** The units that a policy names, or that lie under the events that it reads. */
const unitsTouchedBy = (model: SystemModel, policy: Policy): number[] => [
  ...unitsOf(policy),
  ...under(model, literalsOf(policy)).units,
];

/**
 * The part of a model on some items, ascending, which is down when any of `failures` is true. Gate g is the item after
 * the last unit plus g. The items must be whole dependency groups. The unit `dropped` never counts as failed.
 */
export function partOfModel(
  model: SystemModel,
  items: readonly number[],
  failures: readonly Literal[],
  dropped?: number,
): SystemModel {
  const count = model.units.length;
  const unitAt = new Map(items.filter((item) => item < count).map((unit, index) => [unit, index]));
  const gateAt = new Map(items.filter((item) => item >= count).map((item, index) => [item - count, index]));
  const units = [...unitAt.keys()].map((unit) => model.units[unit]);
  const events = units.flatMap(eventsOf);
  const firstEvent = new Map(events.map(({ unit }, event) => [unit, event] as const).reverse());
  const gates = [...gateAt.keys()].map((gate) => model.gates[gate]);
  const policies =
    unitAt.size === count
      ? model.policies
      : model.policies.filter((policy) => {
          const named = unitsOf(policy);
          return (named.length > 0 ? named : unitsTouchedBy(model, policy)).some((unit) => unitAt.has(unit));
        });

  const roots = [...failures, ...[...gates, ...policies].flatMap(literalsOf)];
  if (gates.length > 0)
    model.logic.graph.gates.forEach((gate, node) => gateAt.has(dynamicGateOf(gate) ?? -1) && roots.push(2 * node));
  const graph = new BooleanGraph();
  const copyOf = copyLogic(model, roots, graph, (variable) => {
    if (variable < 0) return graph.variable(~(gateAt.get(~variable) ?? 0));
    const { unit, mode = 0 } = model.events[variable];
    return unit === dropped ? FALSE : graph.variable((firstEvent.get(unitAt.get(unit) ?? 0) ?? 0) + mode);
  });
  const unitOf = (unit: number): number | undefined => unitAt.get(unit);
  return {
    units,
    events,
    logic: { graph, top: graph.or(failures.map(copyOf)) },
    outputs: new Map(),
    gates: gates.map((gate) => renumbered(gate, copyOf, unitOf)),
    policies: policies.map((policy) => renumbered(policy, copyOf, unitOf)),
  };
}

/** What a policy still does once nothing can fail a unit. */
function sparing(policy: Policy, perfect: number): Policy[] {
  if (policy.kind === "common-cause" && policy.units.includes(perfect))
    return [{ ...policy, standbys: policy.sources.map(() => ({})), startFailures: policy.sources.map(() => 0) }];
  if (policy.kind !== "trigger" && policy.kind !== "stress") return [policy];
  const units = policy.units.filter((unit) => unit !== perfect);
  return units.length > 0 ? [{ ...policy, units }] : [];
}

/** The same system, were one unit never to fail or to be out of service. A member's common failures are other units. */
export function withPerfectUnit(model: SystemModel, perfect: number): SystemModel {
  const { name, strikes, modes } = model.units[perfect];
  const units = model.units.with(perfect, {
    name,
    strikes,
    behaviour: { kind: "fixed", chance: { down: 0, up: 1 } },
    modes: modes.map((mode) => ({ name: mode.name, share: mode.share })),
    isPerfect: true,
  });
  // A member stays in the logic, which says when it waits, and so how fast its common failures come.
  const isMember = policiesOf(model, "common-cause").some(({ sources }) => sources.includes(perfect));
  return partOfModel(
    { ...model, units, policies: model.policies.flatMap((policy) => sparing(policy, perfect)) },
    [...Array(units.length + model.gates.length).keys()],
    [model.logic.top],
    isMember ? undefined : perfect,
  );
}
