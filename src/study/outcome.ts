import type { Solution } from "../analyses/analysis-type.js";
import type { AnalysisResult } from "../analyses/registry.js";
import type { Summary, TableView, View } from "../analyses/views.js";
import type { ErrorSource } from "../analyses/what-if/inquiry.js";
import { type RequirementResult, requirementResult } from "../analyses/what-if/requirement-result.js";
import { byName, isRecord } from "../common/records.js";
import type { LifeUnit } from "../schema/units.js";
import type { ListedSet } from "../system/figures/result.js";
import type { SourceFile } from "./source-files.js";
import type { Verdict } from "./verdicts/judge.js";

export type { RequirementResult };

/** What running a study gives. `JSON.stringify` of it is the output of `--json`, with infinities as "Infinity". */
export interface Outcome {
  readonly bathtub: 1;
  readonly results: Readonly<Record<string, AnalysisResult>>;
  readonly requirements: readonly RequirementResult[];
  readonly warnings: readonly string[];
}

export interface PresentedAnalysis {
  readonly name: string;
  readonly type: string;
  readonly title?: string;
  readonly description?: string;
  readonly solution?: Solution;
  /** The files and databases that it read. */
  readonly sources?: readonly SourceFile[];
  /** For a what-if analysis: the simulated or bounded figures that it read, by name. */
  readonly errorSources?: ReadonlyMap<string, ErrorSource>;
  summary(): Summary;
  details(): View[];
  readonly cutSets?: () => Iterable<ListedSet>;
}

/** What the report writers need beyond the results. */
export interface Presentation {
  readonly title?: string;
  readonly description?: string;
  readonly files: readonly string[];
  /** Everything that was read, the study first. */
  readonly sources: readonly SourceFile[];
  /** What was changed for this run. */
  readonly overrides: readonly string[];
  readonly unit: LifeUnit;
  readonly analyses: readonly PresentedAnalysis[];
  readonly verdicts: readonly Verdict[];
  /** The requirements whose figures this run left out. */
  readonly unchecked: readonly string[];
  readonly warnings: readonly string[];
  /** The study's parameters and components. */
  inputs(): TableView[];
}

const presentations = new WeakMap<Outcome, Presentation>();

function hasInfinity(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return value === Infinity || value === -Infinity;
  return (Array.isArray(value) ? value : Object.values(value)).some(hasInfinity);
}

/** Only what holds an infinity is copied, since a result may have a great many rows. */
export function withInfinitiesSpelt(value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (!hasInfinity(value)) return value;
  if (Array.isArray(value)) return value.map(withInfinitiesSpelt);
  return isRecord(value)
    ? byName(Object.entries(value).map(([key, inner]) => [key, withInfinitiesSpelt(inner)]))
    : value;
}

export function createOutcome(results: Outcome["results"], presentation: Presentation): Outcome {
  const requirements = presentation.verdicts.map((one) => requirementResult(one.requirement, one.quantity.value, one));
  const outcome: Outcome = { bathtub: 1, results, requirements, warnings: presentation.warnings };
  Object.defineProperty(outcome, "toJSON", { value: () => withInfinitiesSpelt({ ...outcome }) });
  presentations.set(outcome, presentation);
  return outcome;
}

export function presentationOf(outcome: Outcome): Presentation {
  const presentation = presentations.get(outcome);
  if (!presentation) throw new TypeError("A report needs the very object that runStudy returned, not a copy of it.");
  return presentation;
}

/** The keys to the first NaN or null in a result, which must have none. */
export function findNonValue(value: unknown): string[] | undefined {
  if (value === null || Number.isNaN(value)) return [];
  if (typeof value !== "object") return undefined;
  const values: unknown[] = Array.isArray(value) ? value : Object.values(value);
  for (let index = 0; index < values.length; index++) {
    const found = findNonValue(values[index]);
    if (found) return [Array.isArray(value) ? String(index) : Object.keys(value)[index], ...found];
  }
  return undefined;
}
