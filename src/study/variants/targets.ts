// The figures and requirements of a question, in one study.
import type { Answer } from "../../analyses/what-if/inquiry.js";
import { BathtubError, type Path } from "../../common/errors.js";
import { evaluateExpression, sharedUnit } from "../../schema/expression-evaluator.js";
import {
  type Comparison,
  type Expression,
  ExpressionError,
  parseComparison,
  parseExpression,
  referencesIn,
} from "../../schema/expression-parser.js";
import { describeReference, linkReference, lookUpQuantity } from "../../schema/references.js";
import type { Quantity } from "../../schema/units.js";
import { figureNames } from "../../system/figures/result.js";
import type { Definition, Reading } from "../definitions.js";
import { boundIn, holds } from "../requirements.js";
import { type LinkedStudy, withNeeds } from "../running-order.js";

/** What a system gives only beside other figures, or whatever is asked for. */
/** Those of a load that need neither its causes nor the tables of a one-line. */
const loadFigures = new Set<unknown>([
  "steadyState",
  "at",
  "mttf",
  "interruptions",
  "energyNotSupplied",
  "costPerYear",
]);
const besideAny = new Set<unknown>(["operation", "mission", "indices", "costPerYear"]);

function explained<Value>(work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw error instanceof ExpressionError ? new BathtubError([{ message: error.message, hint: error.hint }]) : error;
  }
}

interface Asked {
  readonly figures: readonly (string | Expression)[];
  readonly requirements: readonly string[];
}

export class Targets {
  readonly comparisons: readonly Comparison[];
  /** All that they rest on, in running order. */
  readonly needed: readonly Definition[];
  /** For each result: the paths that are read in it, or undefined if it is read whole. */
  readonly pathsRead = new Map<Definition, Path[] | undefined>();
  /** Every reading of one value by another, or by the figures themselves, which are no definition. */
  readonly readings: readonly (Reading & { readonly by?: Definition })[];
  /** Those of them that are of results. */
  readonly resultReadings: readonly Reading[];
  readonly #linked: LinkedStudy;
  readonly #figures: readonly Expression[];
  readonly #plainRoots: readonly Definition[];

  constructor(linked: LinkedStudy, { figures, requirements }: Asked) {
    const { scope } = linked;
    this.#linked = linked;
    this.#figures = explained(() =>
      figures.map((one) => (typeof one === "string" ? parseExpression(one, scope) : one)),
    );
    this.comparisons = explained(() => requirements.map((text) => parseComparison(text, scope)));
    const references = [...this.#figures, ...this.comparisons.flatMap(({ left, right }) => [left, right])].flatMap(
      referencesIn,
    );
    const [roots, own] = [new Set<Definition>(), [] as Reading[]];
    explained(() => scope.gatherNeeds(roots, () => references.forEach((one) => linkReference(one, scope)), own));
    this.needed = [...withNeeds(roots)];
    this.#plainRoots = [...roots].filter(({ section }) => section !== "results");
    this.readings = [...own, ...this.needed.flatMap((by) => by.readings.map((reading) => ({ ...reading, by })))];
    this.resultReadings = this.readings.filter(({ of }) => of.section === "results");
    for (const { of, keys } of this.resultReadings) {
      const paths = this.pathsRead.has(of) ? this.pathsRead.get(of) : [];
      if (paths && keys) paths.push(keys);
      this.pathsRead.set(of, keys && paths);
    }
  }

  /** For the results of which only some figures of a system are read: those figures. */
  figuresRead(): Map<Definition, ReadonlySet<string>> {
    const isOwnFigure = ([key, , ofLoad]: Path): boolean =>
      besideAny.has(key) ||
      (key === "loads" && loadFigures.has(ofLoad)) ||
      (figureNames.some((name) => name === key) && key !== "states" && key !== "approximations");
    return new Map(
      [...this.pathsRead].flatMap(([result, paths]) =>
        paths?.every(isOwnFigure) ? [[result, new Set(paths.map(([key]) => String(key)))] as const] : [],
      ),
    );
  }

  /** A simulation gives a bound for what it never saw, which is the same whatever the inputs. */
  #unseenFigure(): string | undefined {
    const { scope } = this.#linked;
    const unseen = this.#figures.flatMap(referencesIn).find((reference) => boundIn(reference, scope));
    return (
      unseen &&
      `${describeReference(unseen.root, unseen.keys)} is only a bound, since no run saw it. Give the simulation more runs.`
    );
  }

  /** From the values that the study has now. Throws if one of them lacks a figure. */
  read(): { answer: Answer; quantities: Quantity[] } {
    const { scope } = this.#linked;
    const evaluate = (expression: Expression): Quantity =>
      evaluateExpression(expression, scope.unit, (reference) => lookUpQuantity(reference, scope));
    const approximations = scope.approximationsBehind(this.#plainRoots);
    const holding: boolean[] = [];
    const judge = ({ left, relation, right }: Comparison): Quantity => {
      const [value, limit] = [evaluate(left), evaluate(right)];
      holding.push(holds[relation](value.value, limit.value));
      return sharedUnit(value, limit, value.value, "compare");
    };
    const quantities = explained(() =>
      scope.gatherApproximations(approximations, () => [
        ...this.#figures.map(evaluate),
        ...this.comparisons.map(judge),
      ]),
    );
    const values = quantities.map(({ value }) => value);
    const isApproximate = approximations.size > 0;
    const unseen = isApproximate && this.#unseenFigure();
    return { answer: { values, holds: holding, isApproximate, ...(unseen && { warning: unseen }) }, quantities };
  }
}
