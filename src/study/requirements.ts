import { boundOf } from "../analyses/systems/views/method-views.js";
import type { Figure } from "../analyses/views.js";
import type { Path } from "../common/errors.js";
import { unresolved } from "../schema/deferred.js";
import { type Comparison, type Expression, parseComparison, type Relation } from "../schema/expression-parser.js";
import { linkExpressions, reporting } from "../schema/quantities.js";
import type { Definition, Reading } from "./definitions.js";
import type { StudyScope } from "./study-scope.js";

export interface Requirement {
  readonly text: string;
  readonly path: Path;
  readonly comparison: Comparison;
  readonly needs: ReadonlySet<Definition>;
  readonly readings: readonly Reading[];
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
