// The minimal cut sets of each output, from the likeliest down.
import type { Control } from "../../../common/control.js";
import { compileLogic, DiagramTooLarge } from "../../../solvers/bdd/compile.js";
import { sumOfProducts } from "../../../solvers/bdd/count-sets.js";
import { setsByScore } from "../../../solvers/bdd/list-sets.js";
import { minimalCutSets, type SetFamily } from "../../../solvers/bdd/minimal-sets.js";
import { Budget, sizeOf } from "../../../solvers/bdd/node-table.js";
import type { LongRunOutages } from "./long-run-outages.js";
import type { OutputLogic } from "./output-logic.js";
import { searchSets } from "./set-search.js";
import { type StaticLogic, staticLogicOf } from "./static-logic.js";

/** Bounds on the share of the time that some sets are down, and on how often they are. */
export interface Bound {
  readonly down: number;
  readonly frequency: number;
}

export interface Candidate {
  /** Absent for a step of the search that found nothing. */
  readonly events?: readonly number[];
  readonly own: Bound;
  /** For this set and all that follow it. */
  readonly remaining: Bound;
}

/** The share of the usual work that one output's decision diagram may take. */
const effort = 0.03;

export class CutSetFinder {
  /** Gates and nodes, as a measure of the work done. */
  steps = 0;
  readonly #outages: LongRunOutages;
  readonly #control: Control;
  /** The gates of the smallest logic whose diagram was too large. Those of about that size are not tried. */
  #tooLarge = Infinity;

  constructor(outages: LongRunOutages, control: Control) {
    [this.#outages, this.#control] = [outages, control];
  }

  /** Undefined if the decision diagram is too large. */
  familyOf(logic: StaticLogic): SetFamily | undefined {
    const { length } = logic.graph.gates;
    if (length > this.#tooLarge / 2) return undefined;
    try {
      const compiled = compileLogic(logic, logic.variables, { ...this.#control, effort });
      this.steps += compiled.modules.reduce((all, module) => all + sizeOf(module), 4 * length);
      return minimalCutSets(compiled, new Budget("Finding the cut sets", this.#control));
    } catch (error) {
      if (!(error instanceof DiagramTooLarge)) throw error;
      this.#tooLarge = length;
      return undefined;
    }
  }

  /** The same events can come more than once, with different timers. */
  *likeliest(output: OutputLogic): Generator<Candidate> {
    const outages = this.#outages;
    const logic = staticLogicOf(output, (event) => outages.roughChance(event) > 0);
    const chances = logic.events.map((event) => outages.roughChance(event));
    // A set's frequency is how fast its chance grows as every outage is made longer by the same short time.
    const lengths = logic.events.map((event) => outages.roughLength(event));
    const step = lengths.reduce((least, own) => Math.min(least, own / 10), 1);
    const longer = chances.map((chance, at) => chance * (1 + step / lengths[at]));
    const boundBy = (total: (chanceOf: (variable: number) => number) => number): Bound => {
      const [down, more] = [chances, longer].map((own) => total((variable) => own[variable] ?? 1));
      return { down, frequency: (more - down) / step };
    };
    const boundOf = (sets: readonly (readonly number[])[]): Bound =>
      boundBy((chanceOf) =>
        sets.reduce((sum, set) => sum + set.reduce((all, variable) => all * chanceOf(variable), 1), 0),
      );
    const family = this.familyOf(logic);
    let left = family ? boundBy((chanceOf) => sumOfProducts(family, chanceOf)) : boundOf([[]]);
    const candidateOf = (
      set: readonly number[],
      isCutSet: boolean,
      opened: readonly (readonly number[])[],
    ): Candidate => {
      const [own, more] = [boundOf([set]), boundOf(opened)];
      const events = set.flatMap((variable) => logic.events[variable] ?? []).sort((a, b) => a - b);
      const remaining = { down: Math.max(left.down, own.down), frequency: Math.max(left.frequency, own.frequency) };
      left = { down: left.down - own.down + more.down, frequency: left.frequency - own.frequency + more.frequency };
      this.steps += family ? 30 : 60;
      return { events: isCutSet && events.length > 0 ? events : undefined, own, remaining };
    };
    const chanceOf = (variable: number): number => chances[variable] ?? 1;
    if (family)
      for (const set of setsByScore(family, (variable) => Math.log(chanceOf(variable))))
        yield candidateOf(set, true, []);
    else for (const { set, isCutSet, opened } of searchSets(logic, chanceOf)) yield candidateOf(set, isCutSet, opened);
  }
}
