import * as v from "valibot";
import type { Path } from "../../common/errors.js";
import { limits } from "../../common/limits.js";
import { isRecord } from "../../common/records.js";
import { anyQuantity, count } from "../../schema/quantities.js";
import { choice, derived, described, dispatch, type Field, keyed, listOf, name } from "../../schema/shapes.js";
import { areAlike, type Quantity } from "../../schema/units.js";
import type { Method } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { methodNotes } from "../systems/views/method-views.js";
import type { PlotView, TableView } from "../views.js";
import { allAnswers, checkAlike, checkReach, examplePair, resolvingMethod, Shown, variantWith } from "./asking.js";
import { figureField } from "./fields.js";

const listed = listOf(anyQuantity("A value."), 1, limits.variants);
const spaced = derived(
  keyed({
    from: anyQuantity("The first value."),
    to: anyQuantity("The last value."),
    points: v.optional(count("How many values.", 2, limits.variants), 11),
    scale: v.optional(described(choice(["linear", "log"]), "Equal steps, or equal ratios."), "linear"),
  }),
  ({ from, to, points, scale }, reject) => {
    if (!areAlike(from, to)) return reject(["to"], "from and to are quantities of different kinds.");
    if (scale === "log" && !(from.value > 0 && to.value > 0))
      return reject(["scale"], "Equal ratios need values above 0.");
    const at = (share: number): number =>
      scale === "log" ? from.value * (to.value / from.value) ** share : from.value * (1 - share) + to.value * share;
    // Rounding makes a tenth of the way 0.1, as it would have been written.
    return Array.from({ length: points }, (_, index) => ({
      ...(from.isLoose ? to : from),
      value:
        index === 0 ? from.value : index === points - 1 ? to.value : Number(at(index / (points - 1)).toPrecision(15)),
    }));
  },
);
const values: Field<v.InferInput<typeof listed | typeof spaced>, readonly Quantity[]> = dispatch(
  described(v.union([listed, spaced]), "The values to try: a list, or { from, to, points, scale }."),
  (input) => (isRecord(input) ? spaced : listed),
);

const axisEntries = { vary: name("A parameter, or a key such as pump.mttr."), over: values };

const schema = analysisSchema("sweep", {
  ...axisEntries,
  of: figureField("The figure to follow: any result path or expression."),
  second: v.optional(
    described(keyed(axisEntries), "A second input, each of whose values is tried with each of the first."),
  ),
});

export interface SweepResult {
  /** With a second input, the first runs through its values for each of the second's in turn. */
  readonly points: readonly { readonly input: number; readonly secondInput?: number; readonly output: number }[];
  readonly methods: readonly Method[];
}

export interface SolvedSweep {
  readonly result: SweepResult;
  readonly inputs: readonly Shown[];
  readonly output: Shown;
  /** The points of each value of the second input. */
  readonly rows: readonly SweepResult["points"][];
}

async function run(input: v.InferOutput<typeof schema>, context: AnalysisContext): Promise<SolvedSweep> {
  const { unit } = context.scope;
  const axes = input.second ? [input, input.second] : [input];
  const [width, height] = [input.over.length, input.second?.over.length ?? 1];
  if (input.second?.vary === input.vary) context.reject(["second", "vary"], "This is the first input again.");
  if (width * height > limits.variants)
    context.reject(["second"], `A sweep may have at most ${limits.variants} points.`);
  const inquiry = await context.inquire({ figures: [input.of], requirements: [] });
  const inputs = axes.map(({ vary, over }, axis) => {
    const within: Path = axis === 0 ? [] : ["second"];
    const like = inquiry.inputs().get(vary)?.quantity;
    checkReach(vary, [...within, "vary"], inquiry, context);
    over.forEach((value, index) => checkAlike(value, like, vary, [...within, "over", index], context));
    return new Shown(vary, like && !(like.isLoose && like.time === 0) ? like : over[0], unit);
  });
  const valuesAt = (index: number): [string, Quantity][] =>
    axes.map(({ vary, over }, axis) => [vary, over[axis === 0 ? index % width : Math.floor(index / width)]]);
  const describe = (index: number): [Path, string] => [
    ["over", index % width],
    `With ${valuesAt(index)
      .map(([vary, { value }], axis) => `${vary} = ${inputs[axis].text(value)}`)
      .join(" and ")}`,
  ];
  const series = {
    task: "Sweeping",
    count: width * height,
    at: (index: number) => variantWith(valuesAt(index), inquiry, unit),
  };
  const answers = await allAnswers(inquiry, series, describe, context);
  const points = answers.map(({ values: [output] }, index) => {
    const [first, second] = valuesAt(index).map(([, { value }]) => value);
    return { input: first, ...(input.second && { secondInput: second }), output };
  });
  const method = resolvingMethod(["points.output"], "solving the study at each point", inquiry, answers, [
    "all else stays as it is written",
  ]);
  return {
    result: { points, methods: [method] },
    inputs,
    output: new Shown(input.of, inquiry.quantities[0], unit, !method.exact),
    rows: Array.from({ length: height }, (_, row) => points.slice(row * width, (row + 1) * width)),
  };
}

/** More would not fit across a page. */
const mostColumns = 8;

function tableOf({ result: { points }, inputs: [first, second], output, rows }: SolvedSweep): TableView {
  const column = (label: string): TableView["columns"][number] => ({ label, format: "number" });
  if (second && rows.length <= mostColumns)
    return {
      kind: "table",
      title: `${output.name}, by ${second.name}`,
      columns: [column(first.name), ...rows.map(([{ secondInput = 0 }]) => column(second.text(secondInput)))],
      rows: rows[0].map(({ input }, at) => [first.cell(input), ...rows.map((row) => output.cell(row[at].output))]),
    };
  return {
    kind: "table",
    title: "Points",
    columns: [first, ...(second ? [second] : []), output].map((shown) => column(shown.name)),
    rows: points.map(({ input, secondInput = 0, output: value }) => [
      first.cell(input),
      ...(second ? [second.cell(secondInput)] : []),
      output.cell(value),
    ]),
  };
}

function plotOf({ result: { points }, inputs: [first, second], output, rows }: SolvedSweep): PlotView {
  const step = Math.ceil(rows.length / 7);
  return {
    kind: "plot",
    title: `${output.name} against ${first.name}`,
    x: first.axis(points.map(({ input }) => input)),
    y: output.axis(points.map((point) => point.output)),
    series: rows
      .filter((_, row) => row % step === 0)
      .flatMap((row) => {
        const label = second ? `${second.name} = ${second.text(row[0].secondInput ?? 0)}` : output.name;
        const line = row.map((point): [number, number] => [point.input, point.output]).sort(([a], [b]) => a - b);
        return (row.length > 40 ? (["line"] as const) : (["line", "dots"] as const)).map((mark) => ({
          label,
          mark,
          points: line,
        }));
      }),
  };
}

export const sweep = defineAnalysis({
  description: "How a figure moves as one or two inputs do.",
  example: [...examplePair, "--vary", "repairTime", "--over", "{ from: 1 h, to: 100 h, points: 5, scale: log }"],
  schema,
  measures: {},
  varies: "figures",
  run,
  summary(solved) {
    const { result, inputs, output } = solved;
    const outputs = result.points.map((point) => point.output).sort((a, b) => a - b);
    const [least, most] = [outputs[0], outputs[outputs.length - 1]].map((value) => output.text(value));
    return {
      sentence: `Over ${outputs.length} points of ${inputs.map((shown) => shown.name).join(" and ")}, ${output.name} lies from ${least} to ${most}.`,
      figures: [],
      views: outputs.length <= 200 ? [tableOf(solved)] : [],
      isAnsweredInViews: outputs.length <= 25,
    };
  },
  details: (solved) => [plotOf(solved), tableOf(solved), methodNotes(solved.result)],
});
