import type { Control } from "../../common/control.js";
import { LimitError } from "../../common/errors.js";
import { limits } from "../../common/limits.js";
import { compileLogic } from "../../solvers/bdd/compile.js";
import { sumOfProducts } from "../../solvers/bdd/count-sets.js";
import { setsByScore } from "../../solvers/bdd/list-sets.js";
import { minimalCutSets } from "../../solvers/bdd/minimal-sets.js";
import { Budget } from "../../solvers/bdd/node-table.js";
import type { Literal } from "../../solvers/logic/graph.js";
import type { IndependentModel } from "./model.js";
import { withExclusiveModes } from "./modes.js";

/** In each minimal cut set that holds all of `when`, the events of `remove` give way to those of `add`. */
export interface Substitution {
  readonly when: readonly Literal[];
  readonly remove: readonly Literal[];
  readonly add: readonly Literal[];
}

/** The system that is down when any of its rewritten cut sets has occurred. Every rule sees the sets as they first were. */
export function withSubstitutions(
  model: IndependentModel,
  rules: readonly Substitution[],
  control: Control,
): IndependentModel {
  const { graph } = model.logic;
  const compiled = compileLogic(withExclusiveModes(model), model.events.length, control);
  const family = minimalCutSets(compiled, new Budget("Finding the minimal cut sets", control));
  if (sumOfProducts(family, () => 1) > limits.listedSets)
    throw new LimitError(`Substitutions can rewrite at most ${limits.listedSets} cut sets.`);
  const rewritten = [...setsByScore(family, () => -1)].map((events) => {
    const set = events.map((event) => graph.variable(event));
    const applying = rules.filter(({ when }) => when.every((event) => set.includes(event)));
    return graph.and([
      ...set.filter((event) => !applying.some(({ remove }) => remove.includes(event))),
      ...applying.flatMap(({ add }) => add),
    ]);
  });
  return { ...model, logic: { graph, top: graph.or(rewritten) } };
}
