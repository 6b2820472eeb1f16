// The figures and requirements of a question, in one study.
import type { Doubt } from "../../analyses/systems/figure-error.js";
import type { Answer, Question } from "../../analyses/what-if/inquiry.js";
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
import { doubtOf } from "../verdict-doubt.js";

/** What a system gives only beside other figures, or whatever is asked for. */
const besideAny = new Set<unknown>(["operation", "mission"]);

function explained<Value>(work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw error instanceof ExpressionError ? new BathtubError([{ message: error.message, hint: error.hint }]) : error;
  }
}

export class Targets {
  readonly comparisons: readonly Comparison[];
  /** All that they rest on, in running order. */
  readonly needed: readonly Definition[];
  /** For each result: the paths that are read in it, or undefined if it is read whole. */
  readonly pathsRead = new Map<Definition, Path[] | undefined>();
  /** Every reading of one value by another, or by the figures themselves, which are no definition. */
  readonly readings: readonly (Reading & { readonly by?: Definition })[];
  readonly #linked: LinkedStudy;
  readonly #figures: readonly Expression[];
  readonly #plainRoots: readonly Definition[];

  constructor(linked: LinkedStudy, { figures, requirements }: Required<Question>) {
    const { scope } = linked;
    this.#linked = linked;
    this.#figures = explained(() => figures.map((text) => parseExpression(text, scope)));
    this.comparisons = explained(() => requirements.map((text) => parseComparison(text, scope)));
    const references = [...this.#figures, ...this.comparisons.flatMap(({ left, right }) => [left, right])].flatMap(
      referencesIn,
    );
    const [roots, own] = [new Set<Definition>(), [] as Reading[]];
    explained(() => scope.gatherNeeds(roots, () => references.forEach((one) => linkReference(one, scope)), own));
    this.needed = [...withNeeds(roots)];
    this.#plainRoots = [...roots].filter(({ section }) => section !== "results");
    this.readings = [...own, ...this.needed.flatMap((by) => by.readings.map((reading) => ({ ...reading, by })))];
    for (const { of, keys } of this.readings) {
      if (of.section !== "results") continue;
      const paths = this.pathsRead.has(of) ? this.pathsRead.get(of) : [];
      if (paths && keys) paths.push(keys);
      this.pathsRead.set(of, keys && paths);
    }
  }

  /** For the results of which only some figures of a system are read: those figures. */
  figuresRead(): Map<Definition, ReadonlySet<string>> {
    const isOwnFigure = ([key]: Path): boolean =>
      besideAny.has(key) || (figureNames.some((name) => name === key) && key !== "states" && key !== "approximations");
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
    const met: boolean[] = [];
    let doubt: Doubt | undefined;
    let isSurelyMissed = false;
    const judge = (comparison: Comparison): Quantity => {
      const { left, relation, right } = comparison;
      const [value, limit] = [evaluate(left), evaluate(right)];
      const isMet = holds[relation](value.value, limit.value);
      met.push(isMet);
      const own = approximations.size > 0 && doubtOf(comparison, scope);
      if (own) doubt = own;
      else isSurelyMissed ||= !isMet;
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
    return {
      answer: {
        values,
        met,
        isApproximate,
        ...(doubt && !isSurelyMissed && { doubt }),
        ...(unseen && { warning: unseen }),
      },
      quantities,
    };
  }
}
