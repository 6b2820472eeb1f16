// The tables and the summary of a fit.
import { capitalised } from "../../../common/words.js";
import { type Confidence, describeConfidence } from "../../confidence.js";
import type { Method } from "../../../system/figures/result.js";
import { methodNotes, omissionNotes } from "../../systems/views/method-views.js";
import type { Cell, Figure, Format, NotesView, Summary, TableView, TextView, View } from "../../views.js";
import type { Estimates, Interval } from "../estimation/bounds.js";
import type { TestResult } from "../estimation/goodness.js";
import { type LifeFigures, lifeMeasures } from "./figures.js";
import type { FitResult, SolvedFit } from "./fit-life.js";
import { contourPlot, curvePlots, probabilityPlot } from "./plots.js";

export interface EstimateRow {
  readonly label: string;
  readonly value: number;
  readonly format: Format;
  readonly bounds?: Interval;
}

type Level = Confidence & { readonly methods: readonly Method[] };

function describeBounds(level: Level): string {
  const behind = level.methods.filter(({ figures }) => figures.some((figure) => /^(sets\.)?bounds/.test(figure)));
  const rough = behind.filter(({ exact }) => !exact);
  const kind = rough.length === 0 ? "" : rough.length < behind.length ? "partly approximate " : "approximate ";
  return `${kind}${describeConfidence(level)} bounds`;
}

export function estimateTable(title: string, rows: readonly EstimateRow[], level: Level): TableView {
  const cells = ({ label, value, format, bounds }: EstimateRow): Cell[] => [
    label,
    ...[value, ...(bounds ?? [])].map((one) => ({ value: one, format })),
  ];
  return {
    kind: "table",
    title: rows.some(({ bounds }) => bounds) ? `${title}, with ${describeBounds(level)}` : title,
    columns: [{ label: "" }, ...["Estimate", "Lower", "Upper"].map((label) => ({ label, format: "number" as const }))],
    rows: rows.map(cells),
  };
}

export function parameterRows({ parameters, bounds }: Estimates): EstimateRow[] {
  return Object.entries(parameters).map(([name, value]) => {
    const measure = Object.hasOwn(lifeMeasures, name) ? lifeMeasures[name] : undefined;
    const format =
      measure === "time" || measure === "rate" ? measure : /^(weight|fraction)/.test(name) ? "share" : "number";
    return { label: name, value, format, bounds: bounds[name] };
  });
}

export function lifeTables(figures: LifeFigures & Level, title: string): TableView[] {
  const { bLives, mean, bounds, at } = figures;
  const lives: EstimateRow[] = [
    ...bLives.map(({ percent, life, bounds: own }) => ({
      label: `B${percent} life`,
      value: life,
      format: "time" as const,
      bounds: own,
    })),
    { label: "Mean life", value: mean, format: "time", bounds: bounds.mean },
  ];
  const overTime: TableView = {
    kind: "table",
    title: "Reliability",
    columns: [
      { label: "Age", format: "time" },
      ...["Reliability", "Lower", "Upper"].map((label) => ({ label, format: "nines" as const })),
      { label: "Hazard", format: "rate" },
    ],
    rows: at.map(({ time, reliability, unreliability, hazard, bounds: own }) => [
      time,
      { value: reliability, complement: unreliability, format: "nines" },
      ...[0, 1].map(
        (side): Cell =>
          own && { value: own.reliability[side], complement: own.unreliability[1 - side], format: "nines" },
      ),
      hazard,
    ]),
  };
  const rows = [...parameterRows(figures), ...lives.filter(({ value }) => value < Infinity)];
  return [estimateTable(title, rows, figures), ...(at.length > 0 ? [overTime] : [])];
}

export function testTable(title: string, tests: readonly (readonly [string, TestResult | undefined])[]): TableView[] {
  const rows = tests.flatMap(([label, test]) =>
    test ? [[label, test.statistic, test.criticalValue, test.pValue, test.rejected ? "rejected" : "not rejected"]] : [],
  );
  const numbers = ["Statistic", "Critical", "p"].map((label) => ({ label, format: "number" as const }));
  return rows.length === 0
    ? []
    : [{ kind: "table", title, columns: [{ label: "" }, ...numbers, { label: "Verdict" }], rows }];
}

function rankingTable({ ranking }: FitResult, most = Infinity): TableView[] {
  if (!ranking) return [];
  const columns = [
    { label: "Distribution" },
    { label: "Log-likelihood", format: "number" },
    { label: "AICc over the best", format: "number" },
    { label: "Weight", format: "share", hasBars: true },
    { label: "B10 life", format: "time" },
  ] as const;
  const gapOf = (aicc: number): number =>
    aicc === ranking[0].aicc ? 0 : Math.round(100 * (aicc - ranking[0].aicc)) / 100;
  const rows = ranking
    .slice(0, most)
    .map(({ distribution, logLikelihood, aicc, weight, b10 }) => [
      distribution,
      logLikelihood,
      gapOf(aicc),
      Math.round(1000 * weight) / 1000,
      b10,
    ]);
  return [{ kind: "table", title: "Ranking", columns, rows }];
}

export const notes = (title: string, texts: readonly string[]): NotesView[] =>
  texts.length > 0 ? [{ kind: "notes", title, notes: texts }] : [];

export const lifeHeadlines = ({ b10, median, mean }: LifeFigures, suffix = ""): Figure[] => [
  { label: `B10 life${suffix}`, value: b10, format: "time" },
  { label: `Median life${suffix}`, value: median, format: "time" },
  { label: `Mean life${suffix}`, value: mean, format: "time" },
];

export function fitSummary({ result, fit }: SolvedFit, dataViews: readonly TextView[]): Summary {
  const { label } = fit.model;
  const [first = "", ...rest] = result.reading;
  const opening = result.ranking
    ? `The ${label} distribution fits best.`
    : `${capitalised(label)} ${fit.point.length > 0 ? "fit" : "as given"}.`;
  const { fraction } = result.parameters;
  return {
    sentence: `${opening} ${first}`.trim(),
    figures:
      fraction === undefined ? lifeHeadlines(result) : [{ label: "Defective", value: fraction, format: "share" }],
    remark: { label: "Distribution", text: label },
    views: [...lifeTables(result, "Estimates"), ...notes("Reading", rest), ...rankingTable(result, 5), ...dataViews],
  };
}

export function fitDetails({ result, fit, bounder, ranks }: SolvedFit, dataViews: readonly View[]): View[] {
  const { model, data, point } = fit;
  const { tests, unranked = [] } = result;
  const label = capitalised(model.label);
  // Likelihood-ratio bounds at dozens of ages are too slow for a large model.
  const drawn = bounder?.solver === "likelihood ratio" && model.cost * data.size > 20_000 ? undefined : bounder;
  return [
    ...lifeTables(result, "Estimates"),
    ...notes("Reading", result.reading.slice(1)),
    probabilityPlot(model.paper, [{ label, data, curve: model, point, bounder: drawn }], result, ranks),
    ...curvePlots(fit, drawn),
    ...contourPlot([{ label, fit }], result.confidence),
    ...testTable("Tests of fit", [
      ["Kolmogorov-Smirnov", tests?.kolmogorovSmirnov],
      ["Anderson-Darling", tests?.andersonDarling],
      ["Cramér-von Mises", tests?.cramerVonMises],
      ["Chi-square", tests?.chiSquare],
      ["Correlation (low rejects)", tests?.correlation],
    ]),
    ...rankingTable(result),
    ...notes(
      "Not ranked",
      unranked.map(({ distribution, reason }) => `${distribution}: ${reason}`),
    ),
    ...dataViews,
    methodNotes(result),
    ...omissionNotes(result),
  ];
}
