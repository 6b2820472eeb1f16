import type { AnalysisContext } from "../analysis-type.js";
import { describeReading } from "../load-table.js";
import { formatNumber } from "../numbers.js";
import { isApproximate, methodNotes } from "../systems/views/method-views.js";
import type { Column, Figure, Format, PlotView, Summary, TableView, View } from "../views.js";
import { type Standing, standingMeanings } from "./handbook/figures.js";
import type { PredictedPart, PredictionResult, SolvedPrediction } from "./result.js";

/** Rates of parts read best in failures per million hours. */
function rateScale({ scope: { unit } }: AnalysisContext): { name: string; of(rate: number): number } {
  return unit.hours === undefined
    ? { name: `/${unit.name}`, of: (rate) => rate }
    : { name: "fpmh", of: (rate) => (1e6 * rate) / (unit.hours ?? 1) };
}

const listed = (
  values: Readonly<Record<string, number | string>> | undefined,
  marked: readonly string[] = [],
): string | undefined =>
  values &&
  Object.entries(values)
    .map(
      ([key, value]) =>
        `${key}${marked.includes(key) ? "*" : ""} ${typeof value === "number" ? formatNumber(value, 3) : value}`,
    )
    .join(", ");

const largestFirst = ({ parts }: PredictionResult): PredictedPart[] =>
  parts.toSorted((a, b) => b.failureRate - a.failureRate);
const shortened = (text: string | undefined): string | undefined =>
  text && text.length > 28 ? `${text.slice(0, 27)}…` : text;

function largestTable(result: PredictionResult, context: AnalysisContext, most: number): TableView {
  const scale = rateScale(context);
  return {
    kind: "table",
    title: "Largest contributors",
    columns: [
      { label: "Rank" },
      { label: "Part" },
      { label: "Designators" },
      { label: "Quantity", format: "count" },
      { label: `Rate (${scale.name})`, format: "number" },
      { label: "Share", format: "share", hasBars: true },
    ],
    rows: largestFirst(result)
      .slice(0, most)
      .map((part, rank) => [
        String(rank + 1),
        part.part,
        shortened(part.designators),
        part.quantity,
        scale.of(part.failureRate),
        part.share,
      ]),
  };
}

function structureTables(
  { assemblies = {}, phases = [] }: PredictionResult,
  context: AnalysisContext,
  most = Infinity,
): TableView[] {
  const scale = rateScale(context);
  const [rate, share] = [
    { label: `Rate (${scale.name})`, format: "number" },
    { label: "Share", format: "share", hasBars: true },
  ] as const;
  const entries = Object.entries(assemblies);
  const tables: TableView[] = [
    {
      kind: "table",
      title: "Assemblies",
      columns: [
        { label: "Assembly" },
        { label: "Quantity", format: "count" },
        { ...rate, label: `Rate of one (${scale.name})` },
        { label: "Reliability", format: "nines" },
        share,
        { label: "Factors" },
        { label: "Assumed" },
      ],
      rows: entries
        .slice(0, most)
        .map(([path, one]) => [
          path,
          one.quantity,
          scale.of(one.failureRate),
          one.reliability,
          one.share,
          listed(one.factors),
          listed(one.assumed),
        ]),
      note: entries.length > most ? `The first ${most} of ${entries.length}; a report has all.` : undefined,
    },
    {
      kind: "table",
      title: "Phases",
      columns: [{ label: "Phase" }, { label: "Length", format: "time" }, rate, share],
      rows: phases.map((phase) => [phase.name, phase.time, scale.of(phase.failureRate), phase.share]),
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

function deratingTable({ derating: { findings, checked } }: PredictionResult, most = Infinity): TableView[] {
  if (findings.length === 0) return [];
  const amount = (stress: string, value: number): string =>
    stress === "junction" || stress === "temperature"
      ? `${formatNumber(value)} degC`
      : `${formatNumber(100 * value, 3)} %`;
  return [
    {
      kind: "table",
      title: "Beyond the derating limits",
      columns: [
        { label: "Row" },
        { label: "Part" },
        { label: "Stress" },
        { label: "Phase" },
        { label: "Value" },
        { label: "Limit" },
        { label: "Remark" },
      ],
      rows: findings
        .slice(0, most)
        .map(({ row, part, stress, phase, value, limit, isOverstressed, allowedResistance }) => [
          String(row),
          shortened(part),
          stress,
          phase,
          amount(stress, value),
          amount(stress, limit),
          isOverstressed
            ? "beyond its rating"
            : allowedResistance === undefined
              ? undefined
              : `needs ${formatNumber(allowedResistance, 3)} degC/W or less`,
        ]),
      note: `${findings.length > most ? `The first ${most} of ${findings.length}. ` : ""}Rows that state a stress to check: ${checked}.`,
    },
  ];
}

function sentenceOf(result: PredictionResult): string {
  const { parts, partCount, standing } = result;
  const assuming = parts.filter(({ assumed }) => assumed).length;
  const unchecked = (standing["one-source"] ?? 0) + (standing.disputed ?? 0);
  return [
    `${formatNumber(partCount, 9)} ${partCount === 1 ? "part" : "parts"} on ${parts.length.toLocaleString("en-US")} ${parts.length === 1 ? "row" : "rows"}${assuming > 0 ? `, of which ${assuming.toLocaleString("en-US")} ${assuming === 1 ? "takes" : "take"} defaults` : ""}.`,
    isApproximate(result, "failureRate") &&
      `The MIL-HDBK-217F figures are partly second-hand, and no conformance is claimed: ${formatNumber(100 * unchecked, 3)} % of the rate involves one that is unchecked or disputed.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function predictionSummary({ result }: SolvedPrediction, context: AnalysisContext): Summary {
  const figure = (
    label: string,
    key: string,
    value: number | undefined,
    format: Format,
    more?: Partial<Figure>,
  ): Figure[] =>
    value === undefined ? [] : [{ label, value, format, isApproximate: isApproximate(result, key), ...more }];
  return {
    sentence: sentenceOf(result),
    figures: [
      ...figure("Failure rate", "failureRate", result.failureRate, "rate"),
      ...figure("MTBF", "mtbf", result.mtbf, "time"),
      ...figure("MTBF, best case", "best", result.best?.mtbf, "time"),
      ...figure("MTBF, worst case", "worst", result.worst?.mtbf, "time"),
      ...figure("MTBF in the field", "fieldMtbf", result.fieldMtbf, "time"),
      ...figure("Reliability", "reliability", result.reliability, "nines", {
        at: result.time,
        complement: result.unreliability,
      }),
      ...figure("Unreliability over the goal's", "reliability", result.unreliabilityRatio, "number"),
      ...figure("MTTR", "mttr", result.mttr, "time"),
    ],
    views: [...structureTables(result, context, 12), largestTable(result, context, 5), ...deratingTable(result, 10)],
  };
}

const mostBars = 15;

function paretoPlot(result: PredictionResult): PlotView {
  const shares = largestFirst(result)
    .slice(0, mostBars)
    .map(({ share }) => share);
  let sum = 0;
  return {
    kind: "plot",
    title: "Pareto chart",
    x: {
      label: "Rank among the largest contributors",
      format: "count",
      ticks: shares.map((_, rank) => ({ value: rank + 1, label: String(rank + 1) })),
    },
    y: { label: "Share of the failure rate", format: "share", limits: [0, 1.02] },
    series: [
      { label: "Each row", mark: "bars", points: shares.map((share, rank) => [rank + 0.6, share, rank + 1.4]) },
      { label: "Running total", mark: "line", points: shares.map((share, rank) => [rank + 1, (sum += share)]) },
    ],
  };
}

function temperaturePlot(solved: SolvedPrediction): PlotView[] {
  const { points, own, isShift } = solved.againstTemperature();
  if (points.length < 2) return [];
  return [
    {
      kind: "plot",
      title: "Failure rate against temperature",
      x: {
        label: isShift ? "Change in the ambient temperature (degC)" : "Ambient temperature (degC)",
        format: "number",
      },
      y: { label: "Failure rate", format: "rate" },
      series: [
        { label: "Predicted", mark: "line", points },
        { label: "This study", mark: "dots", points: [[own, solved.result.failureRate]] },
      ],
      note: "An assembly or part with a temperature of its own keeps it.",
    },
  ];
}

function partsTables({ parts, methods }: PredictionResult, context: AnalysisContext): TableView[] {
  const scale = rateScale(context);
  const text = (...labels: string[]): Column[] => labels.map((label) => ({ label }));
  const numbers = (...labels: string[]): Column[] => labels.map((label) => ({ label, format: "number" }));
  const rates: TableView = {
    kind: "table",
    title: "Every part",
    columns: [
      ...text("Row", "Assembly", "Designators", "Part"),
      ...numbers("Quantity", "Ambient (degC)", "Junction (degC)", `Each (${scale.name})`, `All (${scale.name})`),
    ],
    rows: parts.map((part) => [
      String(part.row),
      part.assembly,
      part.designators,
      part.part,
      part.quantity,
      part.temperature,
      part.junctionTemperature,
      scale.of(part.rate),
      scale.of(part.failureRate),
    ]),
  };
  const workings: TableView = {
    kind: "table",
    title: "Factors and defaults",
    columns: text("Row", "Part", "Model", "Factors", "Assumed", "Standing"),
    rows: parts
      .filter(({ factors }) => factors)
      .map((part) => [
        String(part.row),
        part.designators ?? part.part,
        [part.type, part.model, part.environment].filter(Boolean).join(", "),
        listed(part.factors, part.unchecked),
        listed(part.assumed),
        part.standing,
      ]),
    note: isApproximate({ methods }, "failureRate")
      ? "Handbook base rates are in fpmh. * rests on one unchecked source, or on sources that differ."
      : undefined,
  };
  return workings.rows.length > 0 ? [rates, workings] : [rates];
}

function standingTable({ standing }: PredictionResult): TableView {
  return {
    kind: "table",
    title: "Standing of the figures",
    columns: [
      { label: "Weakest figure of a part" },
      { label: "Meaning" },
      { label: "Share of the rate", format: "share", hasBars: true },
    ],
    rows: Object.entries(standing).map(([key, share]) => [key, standingMeanings[key as Standing], share]),
  };
}

export function predictionDetails(solved: SolvedPrediction, context: AnalysisContext): View[] {
  const { result } = solved;
  return [
    paretoPlot(result),
    ...temperaturePlot(solved),
    largestTable(result, context, mostBars),
    ...structureTables(result, context),
    ...deratingTable(result),
    ...partsTables(result, context),
    standingTable(result),
    { kind: "notes", title: "Data", notes: [describeReading(result.data)] },
    methodNotes(result),
  ];
}
