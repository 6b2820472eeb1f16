import * as v from "valibot";
import { isRecord, present } from "../../../common/records.js";
import { numbersIn } from "../../../formats/tables/values.js";
import { fitLine } from "../../../math/optimise/least-squares.js";
import { quantity } from "../../../schema/quantities.js";
import { described, dispatch, type Field, keyed, listOf } from "../../../schema/shapes.js";
import { tableSource } from "../../../schema/table-source.js";
import type { Method } from "../../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../../analysis-type.js";
import { describeReading, loadTable } from "../../load-table.js";
import { formatNumber } from "../../numbers.js";
import { methodNotes } from "../../systems/views/method-views.js";
import type { NotesView, PlotView } from "../../views.js";
import { positionOf } from "../estimation/events.js";
import { paperAxis } from "../fit/plots.js";
import { families } from "../models/families.js";

const listed = keyed({
  outputs: described(listOf(quantity("number", "An output.", { min: 0 })), "One for each period."),
});
const table = tableSource("A table with a column output, and a row for each period.");
const data: Field<v.InferInput<typeof listed | typeof table>, v.InferOutput<typeof listed | typeof table>> = dispatch(
  described(
    v.union([table, listed]),
    "What was made in each day or shift: a table with a column output, or { outputs }.",
  ),
  (input) => (isRecord(input) && "outputs" in input ? listed : table),
);

const schema = analysisSchema("process-reliability", {
  data,
  cusp: v.optional(
    quantity("number", "The output below which a period is out of control. By default it is found.", { above: 0 }),
  ),
  capacity: v.optional(
    quantity("number", "The design output of a period: adds the loss of efficiency and utilisation.", { above: 0 }),
  ),
});

export interface ProcessReliabilityResult {
  /** The share of periods that are on the demonstrated line. */
  readonly reliability: number;
  /** The least output that is. */
  readonly cusp: number;
  /** Of that line: a steep shape is a steady process, and the scale is its demonstrated output. */
  readonly parameters: { readonly shape: number; readonly scale: number };
  readonly periods: number;
  readonly output: number;
  /** What the periods below the cusp lack of the line, and what the rest lacks of the capacity. */
  readonly losses: { readonly reliability: number; readonly efficiency?: number };
  readonly methods: readonly Method[];
}

export interface Solved {
  readonly result: ProcessReliabilityResult;
  /** Each output, from the least, with its height on Weibull paper. */
  readonly plotted: readonly (readonly [number, number])[];
  readonly notes: readonly NotesView[];
}

/** Below the line by more than this share, a period is off it. */
const tolerance = 0.05;

async function outputsOf(
  source: v.InferOutput<typeof data>,
  context: AnalysisContext,
): Promise<[readonly number[], NotesView[]]> {
  if ("outputs" in source) return [source.outputs, []];
  const headers = { output: "production, produced, throughput, quantity" };
  const { value, reading } = await loadTable(source, headers, context, ["data"], (own) => {
    const column = own.require("output");
    const outputs = Array.from(numbersIn(own, column));
    outputs.forEach((output, row) => output < 0 && own.report(row, column, "an output cannot be negative."));
    return outputs;
  });
  return [value, [{ kind: "notes", title: "Data", notes: [describeReading(reading)] }]];
}

async function run(input: v.InferOutput<typeof schema>, context: AnalysisContext): Promise<Solved> {
  const [outputs, notes] = await outputsOf(input.data, context);
  const periods = outputs.length;
  const points = outputs
    .toSorted((a, b) => a - b)
    .map((output, rank) => [output, Math.log(-Math.log1p(-positionOf(rank + 1, periods, "median")))] as const);
  const lineFrom = (first: number): ProcessReliabilityResult["parameters"] => {
    const some = points.slice(first).filter(([output]) => output > 0);
    if (some.length < 4 || some[0][0] === some[some.length - 1][0])
      context.reject(["data"], "The demonstrated line needs four or more good periods, with outputs that differ.");
    const { intercept, slope } = fitLine(
      some.map(([, height]) => height),
      some.map(([output]) => Math.log(output)),
    );
    return { shape: 1 / slope, scale: Math.exp(intercept) };
  };
  const onLine = ({ shape, scale }: ProcessReliabilityResult["parameters"], height: number): number =>
    scale * Math.exp(height / shape);
  const { cusp, capacity } = input;
  const firstGood = (): number => {
    const best = lineFrom(periods >> 1);
    return points.findIndex(([output, height]) => output >= (1 - tolerance) * onLine(best, height));
  };
  const first = cusp === undefined ? firstGood() : points.filter(([output]) => output < cusp).length;
  const parameters = lineFrom(first);
  const total = outputs.reduce((sum, output) => sum + output, 0);
  const lost = points
    .slice(0, first)
    .reduce((sum, [output, height]) => sum + Math.max(0, onLine(parameters, height) - output), 0);
  const figures = {
    reliability: 1 - first / periods,
    cusp: points[first][0],
    parameters,
    losses: present({ reliability: lost, efficiency: capacity && capacity * periods - total - lost }),
  };
  if (capacity && capacity < parameters.scale)
    context.scope.warn([...context.path, "capacity"], "The process makes more than this capacity in most periods.");
  const assumptions = [
    "periods that are in control lie on one line on Weibull paper",
    ...(cusp === undefined
      ? ["the cusp is where outputs come within 5 % of the line through the better half; check it on the plot"]
      : []),
  ];
  const methods = [
    { figures: Object.keys(figures), solver: "Barringer's method, with rank regression", exact: false, assumptions },
  ];
  return { result: { ...figures, periods, output: total, methods }, plotted: points, notes };
}

function paperOf({ result: { parameters, cusp }, plotted: points }: Solved): PlotView {
  const heights = [points[0][1], points[points.length - 1][1]];
  return {
    kind: "plot",
    title: "Output on Weibull paper",
    x: { label: "Output of a period", format: "number", scale: "log" },
    y: { ...paperAxis(families.weibull, heights[0] - 0.2, heights[1] + 0.2), label: "Periods with less (%)" },
    series: [
      { label: "In control", mark: "dots", points: points.filter(([output]) => output >= cusp) },
      { label: "Out of control", mark: "dots", points: points.filter(([output]) => output < cusp) },
      {
        label: "Demonstrated line",
        mark: "line",
        points: heights.map((height) => [parameters.scale * Math.exp(height / parameters.shape), height]),
      },
    ],
    note: points[0][0] === 0 ? "Periods with no output count, but have no place on this paper." : undefined,
  };
}

export const processReliability = defineAnalysis({
  description: "How often a production process is in control, and how much output its upsets lose (Barringer).",
  example: [
    "--data",
    "{ outputs: [0, 410, 620, 905, 930, 948, 960, 971, 980, 991, 1002, 1018] }",
    "--capacity",
    "1050",
  ],
  schema,
  measures: {},
  run,
  summary: ({ result: { reliability, parameters, losses, cusp }, notes }) => ({
    sentence: `The process is in control down to an output of ${formatNumber(cusp)}.`,
    figures: [
      { label: "Process reliability", value: reliability, format: "share" as const },
      { label: "Demonstrated output", value: parameters.scale, format: "number" as const },
      { label: "Lost to upsets", value: losses.reliability, format: "number" as const },
      ...(losses.efficiency === undefined
        ? []
        : [{ label: "Lost to efficiency", value: losses.efficiency, format: "number" as const }]),
    ].map((figure) => ({ ...figure, isApproximate: true })),
    views: notes,
  }),
  details: (solved) => [paperOf(solved), ...solved.notes, methodNotes(solved.result)],
});
