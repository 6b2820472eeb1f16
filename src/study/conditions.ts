import type { Conditions } from "../analyses/analysis-type.js";
import { ProblemLog } from "./problem-log.js";
import type { Prepared } from "./run-study.js";
import { StudyScope } from "./study-scope.js";

/** What some failures do to the parts of an analysis. Undefined while it has mistakes, or waits for another's result. */
export function conditionsIn(
  { source, definitions, scope, evaluator }: Prepared,
  name: string,
  failed: readonly string[],
): Conditions {
  const analysis = definitions.sections.analyses.get(name);
  const input = analysis && scope.values.get(analysis);
  if (!analysis || input === undefined) return undefined;
  // A run may be under way, which would take anything reported here for its own mistake.
  const apart = new StudyScope(definitions, new ProblemLog(source));
  for (const [definition, value] of scope.values) apart.values.set(definition, value);
  return analysis.type?.conditions?.(input, failed, { ...evaluator.contextFor(analysis), scope: apart });
}
