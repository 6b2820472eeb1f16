// The minimal cut sets of one output, from the likeliest down.
import type { Control } from "../../../common/control.js";
import { compileLogic } from "../../../solvers/bdd/compile.js";
import { sumOfProducts } from "../../../solvers/bdd/count-sets.js";
import { setsByScore } from "../../../solvers/bdd/list-sets.js";
import { minimalCutSets, type SetFamily } from "../../../solvers/bdd/minimal-sets.js";
import { Budget } from "../../../solvers/bdd/node-table.js";
import type { OutputLogic } from "./output-logic.js";

export interface Candidate {
  readonly events: readonly number[];
  readonly chance: number;
  /** The sum of the chances of this set and of all that follow it. */
  readonly remaining: number;
}

/** Its first variables stand for `events`. */
export function cutSetsOf(
  logic: OutputLogic,
  isPossible: (event: number) => boolean,
  control: Control,
): { family: SetFamily; events: readonly number[] } {
  const own = logic.staticLogic(isPossible);
  return {
    family: minimalCutSets(compileLogic(own, own.variables, control), new Budget("Finding the cut sets", control)),
    events: own.events,
  };
}

/** The same events can come more than once, with different timers. */
export function* likeliestSets(
  logic: OutputLogic,
  chanceOf: (event: number) => number,
  control: Control,
): Generator<Candidate> {
  const { family, events } = cutSetsOf(logic, (event) => chanceOf(event) > 0, control);
  const chances = events.map(chanceOf);
  const chanceAt = (variable: number): number => chances[variable] ?? 1;
  let remaining = sumOfProducts(family, chanceAt);
  for (const set of setsByScore(family, (variable) => Math.log(chanceAt(variable)))) {
    const chance = set.reduce((all, variable) => all * chanceAt(variable), 1);
    const own = set.flatMap((variable) => events[variable] ?? []);
    if (own.length > 0) yield { events: own.sort((a, b) => a - b), chance, remaining: Math.max(remaining, chance) };
    remaining -= chance;
  }
}
