// The figures as sections of a report.
import { lifeUnit } from "../../../schema/units.js";
import { formatNumber } from "../../numbers.js";
import { wordsFor } from "../../planning/words.js";
import { methodNotes } from "../../systems/views/method-views.js";
import type { Cell, Column, Figure, Format, Summary, TableView, View } from "../../views.js";
import type { Estimate } from "./estimates.js";
import type { Figures } from "./figures.js";
import type { Fix } from "./fixes.js";
import type { Rank } from "./pareto.js";

export interface Section extends Summary {
  readonly title: string;
  /** Shown in reports only. */
  readonly extras?: readonly View[];
}

const say = wordsFor(lifeUnit());

/** Columns are written "Label" or "Label:format". A table with no rows is left out. */
function table(title: string, columns: readonly (string | Column)[], rows: readonly (readonly Cell[])[]): TableView[] {
  const columnOf = (written: string | Column): Column => {
    if (typeof written !== "string") return written;
    const [label, format] = written.split(":");
    return { label, format: format as Format | undefined };
  };
  return rows.length > 0 ? [{ kind: "table", title, columns: columns.map(columnOf), rows }] : [];
}

const estimateColumns = (name: string): string[] => [
  `${name}:time`,
  "Lower:time",
  "Upper:time",
  "Predicted:time",
  "Verdict",
];
const estimateCells = ({ observed, lower, upper, predicted, verdict }: Estimate, isApproximate = false): Cell[] => [
  ...[observed, lower, upper].map((value): Cell => value && { value, format: "time", isApproximate }),
  predicted,
  verdict,
];

function performance(figures: Figures): Section {
  const { overall, parts, units, confidence, criteria, asOf, hasEstimatedHours } = figures;
  const { observed, lower, upper } = overall.mtbf;
  const only = Object.entries(criteria).map(([key, value]) => `${key} ${value}`);
  const seen = `${say.many(overall.failures, "failure")} in ${say.time(overall.time)} on ${say.many(units, "unit")}${asOf ? `, up to ${asOf}` : ""}${only.length > 0 ? ` (${only.join(", ")})` : ""}.`;
  const claim =
    lower === undefined
      ? ""
      : upper === undefined
        ? ` With ${say.chance((1 + confidence) / 2)} confidence the MTBF is at least ${say.time(lower)}.`
        : ` With ${say.chance(confidence)} confidence the MTBF is between ${say.time(lower)} and ${say.time(upper)}.`;
  const worse = parts.filter(({ mtbf }) => mtbf.verdict === "worse").map(({ part }) => part);
  const headline = (label: string, value: number | undefined, isApproximate = false): Figure[] =>
    value === undefined ? [] : [{ label, value, format: "time", isApproximate }];
  return {
    title: "Field against prediction",
    sentence: `${seen}${claim}${worse.length > 0 ? ` Worse than predicted: ${worse.slice(0, 10).join(", ")}${worse.length > 10 ? ", ..." : "."}` : ""}`,
    figures: [
      ...headline(`MTBF of a ${criteria.part === undefined ? "unit" : "part"}`, observed, hasEstimatedHours),
      ...headline("Mean repair time", overall.meanRepairTime),
    ],
    views: [
      ...table(
        "MTBF of each part",
        ["Part", "Failures:count", "Expected:number", ...estimateColumns("MTBF")],
        parts.map(({ part, failures, expected, mtbf }) => [
          part,
          failures,
          expected,
          ...estimateCells(mtbf, hasEstimatedHours),
        ]),
      ),
      ...table(
        "MTTR of each part",
        ["Part", "Repairs:count", "Mean:time", ...estimateColumns("Fitted MTTR")],
        parts
          .filter(({ repairs }) => repairs > 0)
          .map(({ part, repairs, meanRepairTime, mttr }) => [part, repairs, meanRepairTime, ...estimateCells(mttr)]),
      ),
    ],
  };
}

function ranking({ pareto, matrices }: Figures): Section[] {
  const row = ({ label, others, failures, share, cumulative, critical, cost, repairTime }: Rank): Cell[] => [
    label ?? (others ? `(${others} more)` : "(not given)"),
    failures,
    share,
    cumulative,
    ...[critical, Math.round(cost), repairTime].map((total) => total || undefined),
  ];
  const columns = [{ label: "Failures", format: "count", hasBars: true } as const, "Share:share", "Cumulative:share"];
  const views = Object.entries(pareto).flatMap(([by, ranks]) =>
    table(
      `By ${by}`,
      ["", ...columns, "Critical:count", "Cost:count", "Repair:time"],
      ranks.some(({ label }) => label) ? ranks.map(row) : [],
    ),
  );
  const extras = matrices.flatMap(({ by, columns: names, rows }) =>
    table(
      `By part and ${by}`,
      ["Part", ...names.map((label) => ({ label, format: "count" as const }))],
      rows.map(({ part, failures }) => [part, ...failures]),
    ),
  );
  return views.length > 0 ? [{ title: "Pareto", figures: [], views, extras }] : [];
}

const trends = {
  increasing: "Failures are coming faster",
  decreasing: "Failures are coming more slowly",
  none: "There is no clear trend",
};

function trend({ trend: { periods, test, curve } }: Figures): Section[] {
  if (periods.length === 0) return [];
  const last = curve.at(-1);
  const roughly = (value?: number): Cell => value && { value, format: "time", isApproximate: true };
  const rows = periods.map(({ period, failures, time, mtbf }) => [period, failures, roughly(time), roughly(mtbf)]);
  const columns = [
    "Period",
    { label: "Failures", format: "count", hasBars: true } as const,
    "Hours run:time",
    "MTBF of a unit:time",
  ];
  const series = [
    { label: "Observed", mark: "steps", points: curve },
    { label: "At a constant rate", mark: "dashed", points: last ? [curve[0], last] : [] },
  ] as const;
  const axes = {
    x: { label: "Hours of all units", format: "time" },
    y: { label: "Failures", format: "count" },
  } as const;
  const sentence = test
    ? `${trends[test.trend]} (Laplace, p = ${formatNumber(test.pValue, 2)}).`
    : last
      ? "There are too few failures to test for a trend."
      : "A test of trend needs the inService date of every unit.";
  const extras: View[] = last ? [{ kind: "plot", title: "Cumulative failures", ...axes, series }] : [];
  return [{ title: "Trend", sentence, figures: [], views: table("By period", columns, rows), extras }];
}

function verdictOf({ verdict, ratioUpper = 1, timeNeeded = 0, unsorted }: Fix): string {
  if (verdict === "worked") return `worked: at least ${say.share(1 - ratioUpper)} fewer`;
  if (verdict === "too-early") return `too early: needs ${say.time(timeNeeded)} more`;
  if (verdict === "unsorted") return `sort ${say.many(unsorted, "later report")} first`;
  return verdict === "recurred" ? "recurred, with no clear gain" : "nothing to compare with";
}

function loop(figures: Figures): Section {
  const { overdue, fixes } = figures;
  const open = (key: "reports" | "problems"): number =>
    figures.loop.reduce((sum, row) => sum + (row.stage === "closed" ? 0 : row[key]), 0);
  return {
    title: "The loop",
    sentence: `Open: ${say.many(open("reports"), "report")} and ${say.many(open("problems"), "problem")}. Overdue: ${say.many(overdue.length, "action")}.`,
    figures: [],
    views: [
      ...table(
        "Stages",
        ["", "Reports:count", "Problems:count"],
        figures.loop
          .filter((row) => row.reports + row.problems > 0)
          .map(({ stage, reports, problems }) => [stage, reports, problems]),
      ),
      ...table(
        "Overdue actions",
        ["Action", "Problem", "Owner", "Due", "Days late:count", "What"],
        overdue.map(({ id, problem, owner, due, daysLate, description }) => [
          id,
          problem,
          owner,
          due,
          daysLate,
          description,
        ]),
      ),
      ...table(
        "Fixes",
        ["Problem", "Implemented", "Before", "Since", "Verdict"],
        fixes.map((fix) => [
          fix.problem,
          fix.implemented,
          ...[fix.before, fix.after].map(({ failures, time }) => `${failures} in ≈ ${say.time(time)}`),
          verdictOf(fix),
        ]),
      ),
    ],
    extras: [methodNotes(figures)],
  };
}

export const sectionsOf = (figures: Figures): Section[] => [
  performance(figures),
  ...ranking(figures),
  ...trend(figures),
  loop(figures),
];
