import type { Control } from "../../../common/control.js";
import { CalculationError, LimitError } from "../../../common/errors.js";
import { lazy } from "../../../common/lazy.js";
import { limits } from "../../../common/limits.js";
import { byName, present } from "../../../common/records.js";
import { ranksOf } from "../../../math/ranks.js";
import { compileLogic } from "../../../solvers/bdd/compile.js";
import { sumOfProducts } from "../../../solvers/bdd/count-sets.js";
import { cutSetUnions } from "../../../solvers/bdd/cut-set-unions.js";
import { setsByScore, singletons } from "../../../solvers/bdd/list-sets.js";
import { minimalCutSets, minimalPathSets, type SetFamily } from "../../../solvers/bdd/minimal-sets.js";
import { Budget } from "../../../solvers/bdd/node-table.js";
import { primeImplicants } from "../../../solvers/bdd/prime-implicants.js";
import { conditionals, slopes } from "../../../solvers/bdd/sensitivity.js";
import { walkSets } from "../../../solvers/bdd/walk-sets.js";
import { BooleanGraph } from "../../../solvers/logic/graph.js";
import type { CutSets, Importance, ListedSet, MinimalSets, PathSets } from "../../figures/result.js";
import { hasModes, withExclusiveModes } from "../../model/modes.js";
import { type CutOff, cutSetsWithin, filterFor } from "./cut-off.js";
import { IndependentSystem } from "./independent-system.js";
import { logOfNoneIfIndependent, summariseSets, type Weights } from "./set-figures.js";

/** Cut sets, path sets and importance of a system at one time: Infinity for the long run, undefined for none. */
export class WeakPoints {
  readonly system: IndependentSystem;
  readonly time: number | undefined;
  readonly cutOff: CutOff | undefined;
  readonly #control: Control;
  #cutSets: SetFamily | undefined;

  constructor(system: IndependentSystem, time: number | undefined, control: Control, cutOff?: CutOff) {
    this.cutOff = cutOff;
    this.system = system;
    this.time = time;
    this.#control = control;
  }

  readonly #names = lazy(() => this.system.model.events.map((event) => event.name));

  cutSetFamily(budget: Budget): SetFamily {
    const { model, compiled } = this.system;
    this.#cutSets ??= minimalCutSets(
      hasModes(model) ? compileLogic(withExclusiveModes(model), model.events.length, this.#control) : compiled,
      budget,
    );
    return this.#cutSets;
  }

  cutSets(listed: number, budget: Budget): CutSets {
    const family = this.cutSetFamily(budget);
    const weightOf = this.#weights("isTrue");
    if (this.cutOff) return cutSetsWithin(family, this.#checkedCutOff(), this.#names(), weightOf, listed, budget);
    const sets = summariseSets(family, this.#names(), weightOf, listed, budget);
    if (!weightOf) return sets;
    return present({
      ...sets,
      rareEvent: sumOfProducts(family, weightOf),
      // The bound rests on events that do not exclude each other.
      upperBound: hasModes(this.system.model) ? undefined : 0 - Math.expm1(logOfNoneIfIndependent(family, weightOf)),
    });
  }

  /** Every cut set within the cut-off, one at a time. */
  *eachCutSet(): Generator<ListedSet, void> {
    const family = this.cutSetFamily(new Budget("Finding the minimal cut sets", this.#control));
    const weightOf = this.#weights("isTrue");
    const names = this.#names();
    for (const { members, weight } of walkSets(family, filterFor(this.#checkedCutOff(), weightOf))) {
      this.#control.progress("Listing the cut sets");
      yield { events: members.map((event) => names[event]), probability: weightOf && weight };
    }
  }

  /** Only for logic without modes. */
  primeImplicants(listed: number, budget: Budget): MinimalSets {
    const [ifTrue, ifFalse] = [this.#weights("isTrue"), this.#weights("isFalse")];
    const weightOf = ifTrue && ifFalse && ((literal: number): number => (literal & 1 ? ifFalse : ifTrue)(literal >> 1));
    const names = this.#names().flatMap((name) => [name, `not ${name}`]);
    return summariseSets(primeImplicants(this.system.compiled, budget), names, weightOf, listed, budget);
  }

  /** Only for monotone logic without modes. */
  pathSets(listed: number, budget: Budget): PathSets {
    const family = minimalPathSets(this.system.compiled, budget);
    const weightOf = this.#weights("isFalse");
    const sets = summariseSets(family, this.#names(), weightOf, listed, budget);
    // The bound is made of one minus each path's reliability, which has no digits left when that is nearly 1.
    if (!weightOf || (sets.top[0]?.probability ?? 1) > 1 - 1e-7) return sets;
    return { ...sets, lowerBound: Math.exp(logOfNoneIfIndependent(family, weightOf)) };
  }

  singlePoints(budget: Budget): string[] {
    return singletons(this.cutSetFamily(budget)).map((event) => this.#names()[event]);
  }

  /** For each unit, the chance that a minimal cut set that holds it has occurred. */
  unions(time: number, budget: Budget): ArrayLike<number> {
    const system = this.system;
    const family = this.cutSetFamily(budget);
    if (!hasModes(system.model)) return cutSetUnions(system.compiled, family, system.chancesAt(time), budget);

    // Modes tie events together, so each unit's union of cut sets is solved as a system of its own.
    const { model } = system;
    const count = sumOfProducts(family, () => 1);
    if (count > limits.listedSets)
      throw new LimitError(`With failure modes, this measure takes at most ${limits.listedSets} cut sets.`);
    budget.spend(model.units.length * (count + model.units.length) * 16);
    const sets = [...setsByScore(family, () => -1)];
    return model.units.map((_, unit) => {
      const graph = new BooleanGraph();
      const own = sets.filter((set) => set.some((event) => model.events[event].unit === unit));
      const top = graph.or(own.map((set) => graph.and(set.map((event) => graph.variable(event)))));
      return new IndependentSystem({ ...model, logic: { graph, top } }, time, this.#control, system.curves).at(time)
        .down;
    });
  }

  importance(time: number, unions: ArrayLike<number> | undefined): Record<string, Importance> {
    const { compiled, model } = this.system;
    const chances = this.system.chancesAt(time);
    const probability = chances.isTrue[chances.isTrue.length - 1];
    const birnbaum = slopes(compiled, chances);
    const { ifTrue, ifFalse } = conditionals(compiled, chances);
    const criticality = (unit: number): number => birnbaum[unit] * (chances.isTrue[unit] / probability);
    // Rounded, so that like units tie.
    const ranksBy = (measure: (unit: number) => number): Float64Array =>
      ranksOf(Float64Array.from(model.units, (_, unit) => -Number(measure(unit).toPrecision(9))));
    const ranks =
      unions && probability > 0
        ? [ranksBy((unit) => birnbaum[unit]), ranksBy(criticality), ranksBy((unit) => unions[unit])]
        : undefined;
    // Every measure but Birnbaum's is a ratio to the system's probability.
    const measures = (unit: number): Importance =>
      probability === 0
        ? { birnbaum: birnbaum[unit] }
        : {
            birnbaum: birnbaum[unit],
            criticality: criticality(unit),
            ...(unions && { fussellVesely: unions[unit] / probability }),
            raw: ifTrue[unit] / probability,
            rrw: probability / ifFalse[unit],
            ...(ranks && { averageRank: (3 + ranks[0][unit] + ranks[1][unit] + ranks[2][unit]) / 3 }),
          };
    return byName(model.units.map(({ name }, unit) => [name, measures(unit)]));
  }

  #checkedCutOff(): CutOff {
    if (this.cutOff?.probability && this.time === undefined)
      throw new CalculationError("A cut-off by probability needs probabilities.", "Give times.");
    return this.cutOff ?? {};
  }

  #weights(side: "isTrue" | "isFalse"): Weights | undefined {
    if (this.time === undefined) return undefined;
    const { units, events } = this.system.model;
    const chances = this.system.chancesAt(this.time)[side];
    const weights = events.map(
      ({ unit, mode }) => chances[unit] * (mode === undefined ? 1 : units[unit].modes[mode].share),
    );
    return (event) => weights[event];
  }
}
