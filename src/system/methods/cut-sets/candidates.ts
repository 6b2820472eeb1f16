// The minimal cut sets of one output, from the likeliest down.
import type { Control } from "../../../common/control.js";
import { compileLogic } from "../../../solvers/bdd/compile.js";
import { sumOfProducts } from "../../../solvers/bdd/count-sets.js";
import { setsByScore } from "../../../solvers/bdd/list-sets.js";
import { minimalCutSets, type SetFamily } from "../../../solvers/bdd/minimal-sets.js";
import { Budget } from "../../../solvers/bdd/node-table.js";
import type { LongRunOutages } from "./long-run-outages.js";
import type { OutputLogic } from "./output-logic.js";
import { staticLogicOf } from "./static-logic.js";

/** Bounds on the share of the time that some sets are down, and on how often they are. */
export interface Bound {
  readonly down: number;
  readonly frequency: number;
}

export interface Candidate {
  readonly events: readonly number[];
  readonly own: Bound;
  /** For this set and all that follow it. */
  readonly remaining: Bound;
}

/** Its first variables stand for `events`. */
export function cutSetsOf(
  logic: OutputLogic,
  isPossible: (event: number) => boolean,
  control: Control,
): { family: SetFamily; events: readonly number[] } {
  const own = staticLogicOf(logic, isPossible);
  return {
    family: minimalCutSets(compileLogic(own, own.variables, control), new Budget("Finding the cut sets", control)),
    events: own.events,
  };
}

/** The same events can come more than once, with different timers. */
export function* likeliestSets(logic: OutputLogic, outages: LongRunOutages, control: Control): Generator<Candidate> {
  const { family, events } = cutSetsOf(logic, (event) => outages.roughChance(event) > 0, control);
  const chances = events.map((event) => outages.roughChance(event));
  // A set's frequency is how fast its chance grows as every outage is made longer by the same short time.
  const lengths = events.map((event) => outages.roughLength(event));
  const step = lengths.reduce((least, own) => Math.min(least, own / 10), 1);
  const longer = chances.map((chance, at) => chance * (1 + step / lengths[at]));
  const boundBy = (total: (chanceOf: (variable: number) => number) => number): Bound => {
    const [down, more] = [chances, longer].map((own) => total((variable) => own[variable] ?? 1));
    return { down, frequency: (more - down) / step };
  };
  let left = boundBy((chanceOf) => sumOfProducts(family, chanceOf));
  for (const set of setsByScore(family, (variable) => Math.log(chances[variable] ?? 1))) {
    const own = boundBy((chanceOf) => set.reduce((all, variable) => all * chanceOf(variable), 1));
    const members = set.flatMap((variable) => events[variable] ?? []).sort((a, b) => a - b);
    const remaining = { down: Math.max(left.down, own.down), frequency: Math.max(left.frequency, own.frequency) };
    if (members.length > 0) yield { events: members, own, remaining };
    left = { down: left.down - own.down, frequency: left.frequency - own.frequency };
  }
}
