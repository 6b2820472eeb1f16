import { type Doubt, doubts } from "../analyses/systems/figure-error.js";
import { boundOf } from "../analyses/systems/views/method-views.js";
import type { Figure } from "../analyses/views.js";
import type { Path } from "../common/errors.js";
import { unresolved } from "../schema/deferred.js";
import { evaluateExpression, sharedUnit } from "../schema/expression-evaluator.js";
import {
  type Comparison,
  type Expression,
  ExpressionError,
  parseComparison,
  referencesIn,
  type Relation,
} from "../schema/expression-parser.js";
import { linkExpressions, reporting } from "../schema/quantities.js";
import { lookUpQuantity, MissingKey } from "../schema/references.js";
import type { Quantity } from "../schema/units.js";
import type { Definition, Reading } from "./definitions.js";
import type { StudyScope } from "./study-scope.js";
import { doubtOf } from "./verdict-doubt.js";

export interface Requirement {
  readonly text: string;
  readonly path: Path;
  readonly comparison: Comparison;
  readonly needs: ReadonlySet<Definition>;
  readonly readings: readonly Reading[];
}

export interface Verdict {
  readonly requirement: string;
  /** The left side. */
  readonly quantity: Quantity;
  /** The right side. */
  readonly limit: number;
  readonly met: boolean;
  /** It rests on a figure that is approximate, bounded or simulated. */
  readonly isApproximate: boolean;
  /** The left side is only a bound. */
  readonly bound?: Figure["bound"];
  /** The error that could overturn it. */
  readonly doubt?: Doubt;
}

export const holds: Readonly<Record<Relation, (a: number, b: number) => boolean>> = {
  ">=": (a, b) => a >= b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  "<": (a, b) => a < b,
  "==": (a, b) => a === b,
};

export function linkRequirements(texts: readonly (string | undefined)[], scope: StudyScope): Requirement[] {
  return texts.flatMap((text, index) => {
    const path = ["requirements", index];
    const comparison = text === undefined ? unresolved : reporting(path, scope, () => parseComparison(text, scope));
    if (text === undefined || comparison === unresolved) return [];
    const [needs, readings] = [new Set<Definition>(), [] as Reading[]];
    scope.gatherNeeds(needs, () => linkExpressions([comparison.left, comparison.right], path, scope), readings);
    return [{ text, path, comparison, needs, readings }];
  });
}

/** Which bound an expression is, if it is just a figure that a simulation never saw. */
export const boundIn = (side: Expression, scope: StudyScope): Figure["bound"] =>
  side.kind === "reference" && scope.has("results", side.root)
    ? boundOf(scope.resolved("results", side.root) as object, side.keys.join("."))
    : undefined;

/** A forgotten per cent sign would make a requirement that is always met, or never. */
function checkChance(figure: Expression, limit: Expression, { value }: Quantity): void {
  const key = figure.kind === "reference" ? String(figure.keys.at(-1)) : "";
  if (
    value > 1 &&
    referencesIn(limit).length === 0 &&
    /^((mean)?(un)?(availability|reliability)|probability|pfd)$/i.test(key)
  )
    throw new ExpressionError(
      `The ${key} cannot be ${value}, since it is at most 1.`,
      `For a percentage, write ${value} %.`,
    );
}

/** With `mayBeAbsent`, a figure that was not computed leaves the requirement unchecked instead of being a mistake. */
export function judge(
  { text, path, comparison, needs }: Requirement,
  scope: StudyScope,
  mayBeAbsent: boolean,
): Verdict[] {
  const evaluate = (side: Expression): Quantity =>
    evaluateExpression(side, scope.unit, (reference) => lookUpQuantity(reference, scope));
  const verdicts = reporting(path, scope, () => {
    try {
      const approximations = scope.approximationsBehind(needs);
      const [left, right] = scope.gatherApproximations(approximations, () => [
        evaluate(comparison.left),
        evaluate(comparison.right),
      ]);
      checkChance(comparison.left, comparison.right, right);
      checkChance(comparison.right, comparison.left, left);
      const doubt = doubtOf(comparison, scope);
      if (doubt)
        scope.warn(
          path,
          `The limit is within ${doubts[doubt].error}, so it is shown neither to be met nor to be missed. ${doubts[doubt].remedy}`,
        );
      const quantity = sharedUnit(left, right, left.value, "compare");
      return [
        {
          requirement: text,
          quantity,
          limit: right.value,
          isApproximate: approximations.size > 0,
          bound: boundIn(comparison.left, scope),
          doubt,
          met: holds[comparison.relation](left.value, right.value),
        },
      ];
    } catch (error) {
      if (!mayBeAbsent || !(error instanceof MissingKey)) throw error;
      scope.warn(path, `This requirement was not checked: ${error.message}`);
      return [];
    }
  });
  return verdicts === unresolved ? [] : verdicts;
}
