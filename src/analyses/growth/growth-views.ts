import { evenly } from "../life-data/fit/plots.js";
import { type EstimateRow, estimateTable, notes, parameterRows, testTable } from "../life-data/fit/tables.js";
import { describeReading } from "../load-table.js";
import { formatNumber } from "../numbers.js";
import { methodNotes, omissionNotes } from "../systems/views/method-views.js";
import type { Figure, Format, PlotView, Series, Summary, TableView, TextView, View } from "../views.js";
import type { SolvedCurve, SolvedProcess } from "./growth.js";
import { historyNotes } from "./histories.js";
import { trendTable } from "./trend-tests.js";

const optional = (label: string, value: number | undefined, format: Format): Figure[] =>
  value === undefined ? [] : [{ label, value, format }];

function processTables({ result }: SolvedProcess): TextView[] {
  const { bounds, at, tests, unbiased } = result;
  const rows: EstimateRow[] = [
    ...parameterRows(result),
    { label: "MTBF at the end", value: result.instantaneousMtbf, format: "time", bounds: bounds.instantaneousMtbf },
    { label: "Cumulative MTBF", value: result.cumulativeMtbf, format: "time", bounds: bounds.cumulativeMtbf },
    ...optional("beta, unbiased", unbiased?.beta, "number"),
    ...optional("MTBF with that beta", unbiased?.instantaneousMtbf, "time"),
  ];
  const forecast: TableView = {
    kind: "table",
    title: "Forecast",
    columns: [
      { label: "Time", format: "time" },
      { label: "Failures", format: "number" },
      ...["MTBF", "Lower", "Upper"].map((label) => ({ label, format: "time" as const })),
    ],
    rows: at.map(({ time, failures, instantaneousMtbf, bounds: own }) => [
      time,
      failures,
      instantaneousMtbf,
      own?.instantaneousMtbf[0],
      own?.instantaneousMtbf[1],
    ]),
  };
  return [
    estimateTable("Estimates", rows, result),
    ...(at.length > 0 ? [forecast] : []),
    ...testTable("Test of fit", [
      ["Cramér-von Mises", tests.cramerVonMises],
      ["Chi-square", tests.chiSquare],
    ]),
  ];
}

const verdicts = {
  decreasing: "Reliability is growing",
  increasing: "Reliability is getting worse",
  none: "There is no clear trend",
};

export function processSummary(solved: SolvedProcess): Summary {
  const { result, process, histories } = solved;
  const test = (result.growthRate !== undefined && result.tests.logRatio) || result.tests.laplace;
  return {
    sentence: `${test ? `${verdicts[test.trend]} (p = ${formatNumber(test.pValue, 2)}). ` : ""}The figures are those of the ${process.label} model.`,
    figures: [
      { label: "MTBF", at: result.end, value: result.instantaneousMtbf, format: "time" },
      ...optional("Growth rate", result.growthRate, "number"),
      ...optional("Defects left", result.remainingDefects, "number"),
      ...optional("Goal reached at", result.timeToGoal, "time"),
    ],
    views: [...processTables(solved), historyNotes(histories, result.data)],
  };
}

function processPlots({ result, process, curve }: SolvedProcess): PlotView[] {
  const { point } = process;
  const shown = curve.filter((_, at) => at % Math.ceil(curve.length / 500) === 0 || at < 20);
  const last = result.at.reduce((latest, { time }) => Math.max(latest, time), result.end);
  const line = (label: string, times: number[], valueAt: (time: number) => number): Series => ({
    label,
    mark: "line",
    points: times.map((time) => [time, valueAt(time)]),
  });
  const ages = evenly(curve[0].time, last, 100, true);
  const mtbfs: Series[] = [
    line("Cumulative", ages, (time) => time / process.mean(time, point)),
    { label: "Cumulative", mark: "dots", points: shown.map(({ time, mean }) => [time, time / mean]) },
    line("Instantaneous", ages, (time) => 1 / process.rate(time, point)),
  ];
  const counts: Series[] = [
    line("Model", evenly(0, last, 200), (time) => process.mean(time, point)),
    { label: "Observed", mark: "dots", points: shown.map(({ time, mean }) => [time, mean]) },
  ];
  return [
    {
      kind: "plot",
      title: "MTBF",
      x: { label: "Time", format: "time", scale: "log" },
      y: { label: "MTBF", format: "time", scale: "log" },
      series: mtbfs,
    },
    {
      kind: "plot",
      title: "Cumulative failures",
      x: { label: "Time", format: "time" },
      y: { label: "Failures of a system", format: "number" },
      series: counts,
    },
  ];
}

export function processDetails(solved: SolvedProcess): View[] {
  const { result, histories } = solved;
  return [
    ...processPlots(solved),
    ...processTables(solved),
    ...trendTable(result.tests),
    historyNotes(histories, result.data),
    methodNotes(result),
    ...omissionNotes(result),
  ];
}

function curveTables({ result: { parameters, data } }: SolvedCurve): TextView[] {
  const table: TableView = {
    kind: "table",
    title: "Estimates",
    columns: [{ label: "" }, { label: "Estimate", format: "number" }],
    rows: Object.entries(parameters),
  };
  return [table, ...notes("Data", data.table ? [describeReading(data.table)] : [])];
}

export function curveSummary(solved: SolvedCurve): Summary {
  const { reliability, ceiling, at, timeToGoal } = solved.result;
  return {
    sentence: `The figures are those of the ${solved.label} curve.`,
    figures: [
      { label: "Reliability now", value: reliability, format: "nines" },
      { label: "Ceiling", value: ceiling, format: "nines" },
      ...at.map(
        (stage): Figure => ({ label: `Reliability at stage ${stage.time}`, value: stage.reliability, format: "nines" }),
      ),
      ...optional("Goal reached at stage", timeToGoal, "number"),
    ],
    views: curveTables(solved),
  };
}

export function curveDetails(solved: SolvedCurve): View[] {
  const { result, first, reliabilityAt } = solved;
  const last = [...result.stages, ...result.at].reduce((latest, { time }) => Math.max(latest, time), first);
  const series: Series[] = [
    { label: "Model", mark: "line", points: evenly(first, last, 100).map((time) => [time, reliabilityAt(time)]) },
    { label: "Observed", mark: "dots", points: result.stages.map(({ time, reliability }) => [time, reliability]) },
  ];
  const stages: TableView = {
    kind: "table",
    title: "Stages",
    columns: [
      ...["Stage", "Failures so far"].map((label) => ({ label, format: "number" as const })),
      ...["Observed", "Fitted"].map((label) => ({ label, format: "share" as const })),
    ],
    rows: result.stages.map(({ time, failures, reliability, fitted }) => [time, failures, reliability, fitted]),
  };
  return [
    {
      kind: "plot",
      title: "Reliability by stage",
      x: { label: "Stage", format: "number" },
      y: { label: "Reliability", format: "share" },
      series,
    },
    ...curveTables(solved),
    stages,
    methodNotes(result),
  ];
}
