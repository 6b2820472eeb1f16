// The tables that every kind of report opens with.
import { formatOf, formatRange, signOf } from "../analyses/numbers.js";
import type { TableView } from "../analyses/views.js";
import { type VerdictName, verdictOf, verdictWords } from "../analyses/what-if/requirement-result.js";
import type { LifeUnit } from "../schema/units.js";
import type { Presentation, PresentedAnalysis } from "../study/outcome.js";
import type { Verdict } from "../study/verdicts/judge.js";
import { figureLabel, formatNumber, formatValue } from "./numbers.js";

/** More would not fit across a terminal. */
const mostFigures = 3;

export const headingOf = ({ title, name }: PresentedAnalysis): string => title ?? name;

export interface Comparison {
  readonly analyses: readonly PresentedAnalysis[];
  readonly table: TableView;
}

/** One table for each set of analyses that answer with the same figures. */
export function comparisons({ analyses, unit }: Pick<Presentation, "analyses" | "unit">): Comparison[] {
  const labelsOf = (analysis: PresentedAnalysis): string[] =>
    analysis
      .summary()
      .figures.slice(0, mostFigures)
      .map((figure) => figureLabel(figure, unit));
  const groups = new Map<string, PresentedAnalysis[]>();
  for (const analysis of analyses.filter((candidate) => candidate.summary().figures.length > 0)) {
    const key = JSON.stringify(labelsOf(analysis));
    groups.set(key, [...(groups.get(key) ?? []), analysis]);
  }
  return [...groups.values()]
    .filter((group) => group.length > 1)
    .map((group) => ({
      analyses: group,
      table: {
        kind: "table",
        title: "",
        columns: [
          { label: "" },
          ...labelsOf(group[0]).map((label) => ({ label, format: "number" as const })),
          { label: group.map((analysis) => analysis.summary().remark?.label).find((label) => label) ?? "" },
        ],
        rows: group.map((analysis) => [
          headingOf(analysis),
          ...analysis.summary().figures.slice(0, mostFigures),
          analysis.summary().remark?.text,
        ]),
      },
    }));
}

/** With as many digits as it takes to tell the value, or its range, from the limit. */
export function valueText(verdict: Verdict, unit: LifeUnit): string {
  const { requirement, quantity, limit, isApproximate, bound, range, doubt } = verdict;
  const { value } = quantity;
  const own = formatOf(quantity);
  const isPercentage = own === "number" && requirement.endsWith("%");
  const format = isPercentage ? (value > 0.9 ? "nines" : "share") : own;
  if (range) {
    const isChance = format === "number" && range.lower >= 0 && range.upper <= 1;
    const figure = { value, format: isChance ? "probability" : format, isApproximate: true, bound } as const;
    const error = Math.max(value - range.lower, range.upper - value);
    // Rounding to the known digits could take a value that is so near to the limit, or past it.
    return doubt || Math.abs(value - limit) < 3 * error
      ? formatRange(range, figure, unit, limit)
      : formatValue({ ...figure, range: { ...range, estimate: value } }, unit);
  }
  const gap = Math.abs(value - limit) / Math.abs(limit);
  if (!(gap > 0 && gap < 0.01)) return formatValue({ value, format, isApproximate, bound }, unit);
  const digits = Math.min(16, 3 - Math.floor(Math.log10(gap)));
  return `${signOf({ isApproximate, bound })}${isPercentage ? `${formatNumber(100 * value, digits)} %` : formatNumber(value, digits)}`;
}

export const verdictWord = (verdict: Verdict): string => verdictWords[verdictOf(verdict)];

export function requirementsTable({ verdicts, unchecked, unit }: Presentation): TableView | undefined {
  const all = verdicts.length + unchecked.length;
  if (all === 0) return undefined;
  const countOf = (name: VerdictName): number => verdicts.filter((verdict) => verdictOf(verdict) === name).length;
  const counts = [
    [countOf("missed"), "missed"],
    [countOf("in-doubt"), "in doubt"],
    [unchecked.length, "not checked"],
  ] as const;
  const state = counts.flatMap(([count, word]) => (count > 0 ? `${count} of ${all} ${word}` : [])).join(", ");
  return {
    kind: "table",
    title: `Requirements: ${state || "all met"}`,
    columns: [{ label: "Verdict" }, { label: "Requirement" }, { label: "Value", format: "number" }],
    rows: [
      ...verdicts.map((verdict) => [verdictWord(verdict), verdict.requirement, valueText(verdict, unit)]),
      ...unchecked.map((requirement) => ["not checked", requirement, undefined]),
    ],
  };
}
