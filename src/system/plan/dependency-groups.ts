import { DisjointSets } from "../../common/disjoint-sets.js";
import type { Literal } from "../../solvers/logic/graph.js";
import { literalsOf, unitsOf } from "../features/definition.js";
import { definitionOf } from "../features/definitions.js";
import { needsChain } from "../methods/decision-diagram/support.js";
import type { SystemModel } from "../model/model.js";
import { under } from "../model/traverse.js";

/** Sets of units and gates that must be solved together. Gate g is the item after the last unit plus g. */
export class DependencyGroups extends DisjointSets {
  /** Items that no decision diagram can take by themselves. */
  readonly dependent = new Set<number>();

  constructor(model: SystemModel) {
    const { units, gates, policies } = model;
    super(units.length + gates.length);
    const tie = (items: readonly number[]): void => {
      for (const item of items) this.dependent.add(item);
      this.join(items);
    };
    gates.forEach((gate, index) => tie([units.length + index, ...itemsUnder(model, literalsOf(gate))]));
    for (const policy of policies) tie([...itemsUnder(model, literalsOf(policy)), ...unitsOf(policy)]);
    units.forEach((unit, index) => needsChain(unit, model) && tie([index]));
  }
}

/** It does not look inside gates, which are tied to their inputs already. */
export function itemsUnder(model: SystemModel, literals: readonly Literal[]): number[] {
  const { units, gates } = under(model, literals, () => []);
  return [...units, ...gates.map((gate) => model.units.length + gate)];
}

export const tiesEverything = ({ gates, policies }: SystemModel): boolean =>
  [...gates, ...policies].some((feature) => definitionOf(feature).tiesEverything?.(feature));
