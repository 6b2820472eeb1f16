import { BooleanGraph, type Literal, nodeOf } from "../../solvers/logic/graph.js";
import { negatedVariables } from "../../solvers/logic/traverse.js";
import { eventsOf } from "../model/builder.js";
import { isRepairable } from "../methods/markov/solve-chain.js";
import {
  type DependentModel,
  type DynamicGate,
  dynamicGateOf,
  literalsOf,
  mayBeRepaired,
  needsChain,
  type Rule,
  type Team,
  under,
} from "../model/dependence.js";

/** Sets of units and gates that must be solved together. Gate g is the item after the last unit plus g. */
export class DependencyGroups {
  readonly #parents: Int32Array;
  /** Items that no decision diagram can take by themselves. */
  readonly dependent = new Set<number>();

  constructor(model: DependentModel) {
    const { gates, rules, teams } = model.dependence;
    this.#parents = Int32Array.from({ length: model.units.length + gates.length }, (_, item) => item);
    const tie = (items: readonly number[]): void => {
      for (const item of items) this.dependent.add(item);
      this.join(items);
    };
    gates.forEach((gate, index) => tie([model.units.length + index, ...itemsUnder(model, literalsOf(gate))]));
    for (const rule of rules) tie([...itemsUnder(model, literalsOf(rule)), ...unitsOf(rule)]);
    for (const team of teams) tie(team.units);
    model.units.forEach((unit, index) => needsChain(unit) && tie([index]));
  }

  rootOf(item: number): number {
    let root = item;
    for (; this.#parents[root] !== root; root = this.#parents[root])
      this.#parents[root] = this.#parents[this.#parents[root]];
    return root;
  }

  join(items: readonly number[]): void {
    for (const item of items) this.#parents[this.rootOf(item)] = this.rootOf(items[0]);
  }

  /** The items of each set, ascending, by its root. */
  sets(): Map<number, number[]> {
    const sets = new Map<number, number[]>();
    this.#parents.forEach((_, item) => sets.get(this.rootOf(item))?.push(item) ?? sets.set(this.rootOf(item), [item]));
    return sets;
  }
}

const unitsOf = (rule: Rule): readonly number[] => [
  ...("units" in rule ? rule.units : []),
  ...("repaired" in rule ? rule.repaired : []),
];

/** It does not look inside gates, which are tied to their inputs already. */
export function itemsUnder(model: DependentModel, literals: readonly Literal[]): number[] {
  const { units, gates } = under(model, literals, () => []);
  return [...units, ...gates.map((gate) => model.units.length + gate)];
}

/** A team with only those of its units that can call on it, if that leaves it any effect. */
export function effectiveTeam(
  model: DependentModel,
  team: Team,
  mayCall: (unit: number) => boolean = () => true,
): Team[] {
  const kept = team.units.flatMap((unit, at) => (mayCall(unit) && mayBeRepaired(model.units[unit]) ? at : []));
  if (kept.length <= (team.travel ? 0 : team.crews)) return [];
  return [{ ...team, units: kept.map((at) => team.units[at]), ranks: kept.map((at) => team.ranks[at]) }];
}

/** No failure can bring it back up. */
export const isMonotone = ({ logic, dependence }: DependentModel): boolean =>
  [logic.top, ...dependence.gates.flatMap(literalsOf)].every((top) => negatedVariables({ ...logic, top }).size === 0);

export const staysDown = (model: DependentModel): boolean => !isRepairable(model) && isMonotone(model);

export const stopsAll = ({ dependence }: DependentModel): boolean =>
  dependence.gates.some((gate) => gate.kind === "coverage" && gate.decision);

/** The part of a model on some whole sets of items, ascending, which is down when any of `failures` is true. */
export function partOfModel(
  model: DependentModel,
  items: readonly number[],
  failures: readonly Literal[],
): DependentModel {
  const { dependence, logic } = model;
  const count = model.units.length;
  const unitAt = new Map(items.filter((item) => item < count).map((unit, index) => [unit, index]));
  const gateAt = new Map(items.filter((item) => item >= count).map((item, index) => [item - count, index]));
  const units = [...unitAt.keys()].map((unit) => model.units[unit]);
  const events = units.flatMap(eventsOf);
  const firstEvent = new Map(events.map(({ unit }, event) => [unit, event] as const).reverse());
  const renumbered = (own: readonly number[]): number[] => own.flatMap((unit) => unitAt.get(unit) ?? []);
  const gates = [...gateAt.keys()].map((gate) => dependence.gates[gate]);
  const rules = dependence.rules.filter((rule) =>
    ("inputs" in rule ? under(model, rule.inputs).units : rule.units).some((unit) => unitAt.has(unit)),
  );

  const nodes = new Set([...failures, ...[...gates, ...rules].flatMap(literalsOf)].map(nodeOf));
  if (gates.length > 0)
    logic.graph.gates.forEach((gate, node) => gateAt.has(dynamicGateOf(gate) ?? -1) && nodes.add(node));
  for (const node of nodes) for (const input of logic.graph.gates[node].inputs) nodes.add(nodeOf(input));
  const graph = new BooleanGraph();
  const copies = new Map<number, Literal>();
  const copyOf = (literal: Literal): Literal => (copies.get(nodeOf(literal)) ?? 0) ^ (literal & 1);
  for (const node of [...nodes].sort((a, b) => a - b)) {
    const gate = logic.graph.gates[node];
    const event = gate.kind === "variable" ? model.events[gate.parameter] : undefined;
    const variable = event
      ? (firstEvent.get(unitAt.get(event.unit) ?? 0) ?? 0) + (event.mode ?? 0)
      : ~(gateAt.get(~gate.parameter) ?? 0);
    copies.set(node, gate.kind === "variable" ? graph.variable(variable) : graph.copy(gate, gate.inputs.map(copyOf)));
  }
  const moved = <Part extends DynamicGate | Rule>(part: Part): Part => ({
    ...part,
    ...("inputs" in part && { inputs: part.inputs.map(copyOf) }),
    ...("when" in part && { when: copyOf(part.when) }),
    ...("blockFailed" in part && { blockFailed: copyOf(part.blockFailed) }),
    ...("switchFailed" in part && part.switchFailed !== undefined && { switchFailed: copyOf(part.switchFailed) }),
    ...("units" in part && { units: renumbered(part.units) }),
    ...("repaired" in part && { repaired: renumbered(part.repaired) }),
  });
  return {
    units,
    events,
    logic: { graph, top: graph.or(failures.map(copyOf)) },
    dependence: {
      gates: gates.map(moved),
      rules: rules.map(moved),
      teams: dependence.teams
        .filter((team) => unitAt.has(team.units[0]))
        .map((team) => ({ ...team, units: renumbered(team.units) })),
    },
  };
}
