import * as v from "valibot";
import type { Method } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { confidenceEntries, describeConfidence, tailOf } from "../confidence.js";
import { notingEstimates } from "../field/query.js";
import { formatNumber } from "../numbers.js";
import { methodNotes } from "../systems/views/method-views.js";
import type { Series, TableView } from "../views.js";
import { type History, type HistorySummary, historyEntries, historyNotes, loadHistories } from "./histories.js";
import {
  flawOfMean,
  type MeanCumulative,
  meanCumulative,
  type TrendTests,
  trendTable,
  trendTests,
} from "./trend-tests.js";

const schema = analysisSchema("failure-trend", { ...historyEntries, ...confidenceEntries });

export interface TrendResult {
  readonly tests: TrendTests;
  /** The time watched over the failures in it. */
  readonly mtbf: number;
  readonly curve: readonly MeanCumulative[];
  readonly data: HistorySummary;
  readonly methods: readonly Method[];
}

async function run(
  input: v.InferOutput<typeof schema>,
  context: AnalysisContext,
): Promise<{ result: TrendResult; histories: History[] }> {
  const { histories, summary } = await loadHistories(input, context);
  if (summary.failures === 0)
    context.reject(["data"], "With no failures there is no trend.", "For a bound on the MTBF, use mtbf-estimate.");
  const flaw = flawOfMean(histories);
  if (flaw)
    context.scope.warn(
      [...context.path, "data"],
      `${flaw}, so the curve is not the mean number of failures since age 0. The tests of trend still hold.`,
    );
  const methods = [
    {
      figures: ["curve", "mtbf"],
      solver: "Nelson's mean cumulative function",
      exact: true,
      assumptions: ["the end of a record is unrelated to the system's condition"],
    },
    {
      figures: ["tests", "curve.lower", "curve.upper"],
      solver: "normal and chi-square limits",
      exact: false,
      assumptions: [describeConfidence(input), "with no trend, each system is a Poisson process of its own rate"],
    },
  ];
  const tail = tailOf(input);
  return {
    histories,
    result: notingEstimates(
      {
        tests: trendTests(histories, tail),
        mtbf: summary.time / summary.failures,
        curve: meanCumulative(histories, tail),
        data: summary,
        methods,
      },
      summary.query,
    ),
  };
}

const curveTable = ({ curve }: TrendResult): TableView => ({
  kind: "table",
  title: "Mean cumulative function",
  columns: [
    { label: "Age", format: "time" },
    ...["Systems", "Failures"].map((label) => ({ label, format: "count" as const })),
    ...["Mean", "Lower", "Upper"].map((label) => ({ label, format: "number" as const })),
  ],
  rows: curve
    .slice(0, 100_000)
    .map(({ time, atRisk, failures, mean, lower, upper }) => [time, atRisk, failures, mean, lower, upper]),
});

const verdicts = {
  increasing: "Failures are coming faster with age",
  decreasing: "Failures are coming more slowly with age",
  none: "There is no clear trend, so a constant MTBF will serve",
};

export const failureTrend = defineAnalysis({
  description: "Whether repairable systems fail more or less often as they age, with the mean cumulative function.",
  example: ["--data", "{ failures: [450, 900, 1300, 1620, 1850, 2010, 2130, 2240] }", "--end", "2300 h"],
  schema,
  measures: { time: "time", mtbf: "time" },
  run,
  summary({ result, histories }) {
    const { laplace } = result.tests;
    const { time, mean } = result.curve[result.curve.length - 1];
    return {
      sentence: laplace
        ? `${verdicts[laplace.trend]} (Laplace, p = ${formatNumber(laplace.pValue, 2)}).`
        : "There are too few failures to test for a trend.",
      figures: [
        { label: "Overall MTBF", value: result.mtbf, format: "time" },
        { label: "Failures of a system", at: time, value: mean, format: "number" },
      ],
      views: [...trendTable(result.tests), historyNotes(histories, result.data)],
    };
  },
  details({ result, histories }) {
    const shown = result.curve.filter((_, at, all) => at % Math.ceil(all.length / 1000) === 0);
    const band = shown.flatMap(({ time, lower, upper }, at) =>
      lower === undefined ? [] : [time, shown[at + 1]?.time ?? time].map((age) => [age, lower, upper] as const),
    );
    const series: Series[] = [
      { label: "Mean", mark: "band", points: band },
      { label: "Mean", mark: "steps", points: [[0, 0], ...shown.map(({ time, mean }) => [time, mean] as const)] },
    ];
    return [
      {
        kind: "plot",
        title: "Mean cumulative function",
        x: { label: "Age", format: "time" },
        y: { label: "Failures of a system", format: "number" },
        series,
      },
      ...trendTable(result.tests),
      curveTable(result),
      historyNotes(histories, result.data),
      methodNotes(result),
    ];
  },
});
