import type { Figure } from "../../analyses/views.js";
import type { Margin } from "../../analyses/what-if/inquiry.js";
import { quote } from "../../common/suggest.js";
import { unresolved } from "../../schema/deferred.js";
import { evaluateExpression, sharedUnit } from "../../schema/expression-evaluator.js";
import { type Expression, ExpressionError, referencesIn } from "../../schema/expression-parser.js";
import { reporting } from "../../schema/quantities.js";
import { lookUpQuantity, MissingKey } from "../../schema/references.js";
import type { Quantity } from "../../schema/units.js";
import type { Evaluator } from "../evaluator.js";
import { boundIn, holds, type Requirement } from "../requirements.js";
import type { StudyScope } from "../study-scope.js";
import { marginOf } from "./doubt.js";

export interface Verdict extends Margin {
  readonly requirement: string;
  /** The left side. */
  readonly quantity: Quantity;
  /** The right side. */
  readonly limit: number;
  /** The comparison holds for the estimates. */
  readonly holds: boolean;
  /** It rests on a figure that is approximate, bounded or simulated. */
  readonly isApproximate: boolean;
  /** The left side is only a bound. */
  readonly bound?: Figure["bound"];
}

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

function onEstimates({ text, comparison, needs }: Requirement, scope: StudyScope): Verdict {
  const evaluate = (side: Expression): Quantity =>
    evaluateExpression(side, scope.unit, (reference) => lookUpQuantity(reference, scope));
  const approximations = scope.approximationsBehind(needs);
  const [left, right] = scope.gatherApproximations(approximations, () => [
    evaluate(comparison.left),
    evaluate(comparison.right),
  ]);
  checkChance(comparison.left, comparison.right, right);
  checkChance(comparison.right, comparison.left, left);
  return {
    requirement: text,
    quantity: sharedUnit(left, right, left.value, "compare"),
    limit: right.value,
    isApproximate: approximations.size > 0,
    bound: boundIn(comparison.left, scope),
    holds: holds[comparison.relation](left.value, right.value),
  };
}

/** With `mayBeAbsent`, a figure that was not computed leaves its requirement unchecked instead of being a mistake. */
export async function judge(
  requirements: readonly Requirement[],
  study: Evaluator,
  mayBeAbsent: boolean,
): Promise<Verdict[]> {
  const { scope } = study.linked;
  const verdicts: Verdict[] = [];
  for (const requirement of requirements) {
    const { text, path, comparison } = requirement;
    const verdict = reporting(path, scope, () => {
      try {
        return onEstimates(requirement, scope);
      } catch (error) {
        if (!mayBeAbsent || !(error instanceof MissingKey)) throw error;
        scope.warn(path, `This requirement was not checked: ${error.message}`);
        return unresolved;
      }
    });
    if (verdict === unresolved) continue;
    const margin = await marginOf(comparison, study);
    if (margin.doubt)
      scope.warn(
        path,
        `${quote(text)} is in doubt${verdict.holds ? "" : ", and its estimate misses the limit"}. ${margin.doubt}`,
      );
    verdicts.push({ ...verdict, ...margin });
  }
  return verdicts;
}
