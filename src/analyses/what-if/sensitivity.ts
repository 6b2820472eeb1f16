import * as v from "valibot";
import { present } from "../../common/records.js";
import { quote, suggest } from "../../common/suggest.js";
import { quantity } from "../../schema/quantities.js";
import { described, name, oneOrMore } from "../../schema/shapes.js";
import type { Quantity } from "../../schema/units.js";
import type { Method, Omission } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { methodNotes, omissionNotes } from "../systems/views/method-views.js";
import type { BarsView, TableView } from "../views.js";
import { examplePair, isAnswer, resolvingMethod, Shown } from "./asking.js";
import { figureField } from "./fields.js";
import type { Input, Inquiry, Uncertain, Variant } from "./inquiry.js";

const schema = analysisSchema("sensitivity", {
  of: figureField("The figure: any result path or expression."),
  vary: v.optional(
    described(
      oneOrMore(name("A parameter, a key such as pump.mttr, or a fit.")),
      "The inputs to move. By default, all that reach the figure.",
    ),
  ),
  by: v.optional(
    quantity(
      "number",
      "Moves every input by this share of itself. By default an uncertain one goes from its 5th to its 95th percentile, and any other by 20 %.",
      { above: 0, below: 1 },
    ),
  ),
});

export interface Swing {
  readonly name: string;
  /** How its ends were chosen. */
  readonly range: "share" | "percentiles" | "step";
  /** These three are absent for an estimate from data. */
  readonly value?: number;
  readonly low?: number;
  readonly high?: number;
  readonly outputAtLow: number;
  readonly outputAtHigh: number;
  /** The span of the figure over the two ends and the study as written. */
  readonly swing: number;
  /** The slope between the ends on logarithmic scales: 2 if the figure goes as the input's square. */
  readonly elasticity?: number;
}

export interface SensitivityResult {
  /** The figure in the study as written. */
  readonly output: number;
  /** The largest swing first. */
  readonly inputs: readonly Swing[];
  readonly methods: readonly Method[];
  readonly omitted?: readonly Omission[];
}

interface Trial extends Pick<Swing, "name" | "range" | "value" | "low" | "high"> {
  readonly quantity?: Quantity;
  readonly variants: readonly Variant[];
}

const tails = [0.05, 0.95];
const usualShare = 0.2;
/** Keys that steer how an analysis is solved, or only add to what it reports. */
const settings = new Set<unknown>(["effort", "relativeError", "cutOff"]);

function endsOf({ quantity: { value }, range }: Input, share: number): Pick<Swing, "range"> & { ends: number[] } {
  const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity, whole } = range;
  // What matters in a chance near 1 is what is missing from it.
  const isNearOne = Math.min(max, below) === 1 && value > 0.5;
  const reach = whole ? Math.max(1, Math.round(share * value)) : share * Math.abs(isNearOne ? 1 - value : value);
  const ends = [value - reach, value + reach].map((end) =>
    end <= above || end >= below ? value : Math.min(max, Math.max(min, end)),
  );
  return { range: whole ? "step" : "share", ends };
}

function trialOf(input: Input, share: number | undefined, uncertain: Uncertain | undefined): Trial {
  const quantile = share === undefined ? uncertain?.quantile : undefined;
  const { range, ends } = quantile
    ? { range: "percentiles" as const, ends: tails.map(quantile) }
    : endsOf(input, share ?? usualShare);
  const { name: own, quantity: like } = input;
  const variants = ends.map((end): Variant => ({ numbers: [[own, end]] }));
  return { name: own, range, value: like.value, low: ends[0], high: ends[1], quantity: like, variants };
}

const trialsOfEstimate = ({ name: own, coordinates }: Uncertain): Trial[] =>
  coordinates.map((coordinate, moved) => ({
    name: `${own} (${coordinate})`,
    range: "percentiles",
    variants: tails.map((tail) => ({
      draws: { of: [own], shares: coordinates.map((_, at) => (at === moved ? tail : 0.5)) },
    })),
  }));

function trialsOf({ vary, by }: v.InferOutput<typeof schema>, inquiry: Inquiry, context: AnalysisContext): Trial[] {
  const inputs = inquiry.inputs();
  const uncertain = new Map(inquiry.uncertainty().drawn.map((one) => [one.name, one]));
  const isUsual = ({ isAlias, isOfData, range, path }: Input): boolean =>
    !isAlias &&
    !isOfData &&
    !range.whole &&
    !(path[0] === "analyses" && settings.has(path[2])) &&
    !(path[0] === "parameters" && path[2] === "uncertainty");
  const names = vary ?? [...[...inputs.values()].filter(isUsual).map((input) => input.name), ...uncertain.keys()];
  return [...new Set(names)].flatMap((own) => {
    const [input, estimate] = [inputs.get(own), uncertain.get(own)];
    if (input) return trialOf(input, by, estimate);
    if (estimate) return trialsOfEstimate(estimate);
    return context.reject(
      ["vary", names.indexOf(own)],
      `No number or fit named ${quote(own)} reaches the figure.`,
      suggest(own, [...inputs.keys(), ...uncertain.keys()]),
    );
  });
}

export interface SolvedSensitivity {
  readonly result: SensitivityResult;
  readonly output: Shown;
  readonly shown: ReadonlyMap<string, Shown>;
}

async function run(input: v.InferOutput<typeof schema>, context: AnalysisContext): Promise<SolvedSensitivity> {
  const { unit } = context.scope;
  const inquiry = await context.inquire({ figures: [input.of], requirements: [] });
  if (inquiry.base.warning) context.scope.warn(context.path, inquiry.base.warning);
  const [output] = inquiry.base.values;
  if (!Number.isFinite(output)) context.reject(["of"], "This figure is infinite, so nothing moves it.");
  const trials = trialsOf(input, inquiry, context);
  const answers = await inquiry.answers({
    task: "Moving each input",
    count: 2 * trials.length,
    at: (index) => trials[index >> 1].variants[index & 1],
  });
  const omitted: Omission[] = [];
  const inputs = trials.flatMap(({ name: own, range, value, low, high }, index): Swing[] => {
    const ends = answers.slice(2 * index, 2 * index + 2);
    const refusal = ends.flatMap((end) => (isAnswer(end) ? [] : end.refusal))[0];
    const reason =
      low !== undefined && low === high ? "It is at the end of its range, so no share of it moves it." : refusal;
    if (reason) {
      omitted.push({ figure: own, reason });
      return [];
    }
    const [outputAtLow, outputAtHigh] = ends.filter(isAnswer).map(({ values }) => values[0]);
    const swing = Math.max(output, outputAtLow, outputAtHigh) - Math.min(output, outputAtLow, outputAtHigh);
    const slope = Math.log(outputAtHigh / outputAtLow) / Math.log((high ?? 0) / (low ?? 0));
    return [
      present({
        name: own,
        range,
        value,
        low,
        high,
        outputAtLow,
        outputAtHigh,
        swing,
        elasticity: Number.isFinite(slope) ? slope + 0 : undefined,
      }),
    ];
  });
  const kinds = new Set(inputs.map(({ range }) => range));
  const method = resolvingMethod(
    ["output", "inputs"],
    "moving one input at a time",
    inquiry,
    answers.filter(isAnswer),
    [
      "all else stays as it is written",
      ...(kinds.has("percentiles") ? ["an uncertain input goes from its 5th to its 95th percentile"] : []),
      ...(kinds.has("share")
        ? [
            `${kinds.has("percentiles") ? "any other" : "an input"} moves by ${Number((100 * (input.by ?? usualShare)).toPrecision(6))} % of itself, or a chance near 1 by that share of what it lacks`,
          ]
        : []),
    ],
  );
  inputs.sort((a, b) => (a.swing === b.swing ? 0 : b.swing - a.swing));
  return {
    result: { output, inputs, methods: [method], ...(omitted.length > 0 && { omitted }) },
    output: new Shown(input.of, inquiry.quantities[0], unit, !method.exact),
    shown: new Map(
      trials.flatMap((trial) =>
        trial.quantity ? [[trial.name, new Shown(trial.name, trial.quantity, unit)] as const] : [],
      ),
    ),
  };
}

function endText({ shown }: SolvedSensitivity, swing: Swing, end: "low" | "high"): string {
  const value = swing[end];
  return (
    (value === undefined ? undefined : shown.get(swing.name)?.text(value)) ?? `${end === "low" ? 5 : 95}th percentile`
  );
}

function tableOf(solved: SolvedSensitivity, most = Infinity): TableView {
  const { result, output } = solved;
  const columns = ["From", "To", "Figure at from", "Figure at to", "Elasticity"].map((label) => ({
    label,
    format: "number" as const,
  }));
  return {
    kind: "table",
    title: result.inputs.length > most ? `The ${most} largest of ${result.inputs.length} swings` : "Swings",
    columns: [{ label: "Input" }, ...columns],
    rows: result.inputs
      .slice(0, most)
      .map((swing) => [
        swing.name,
        endText(solved, swing, "low"),
        endText(solved, swing, "high"),
        output.cell(swing.outputAtLow),
        output.cell(swing.outputAtHigh),
        swing.elasticity && Number(swing.elasticity.toPrecision(3)),
      ]),
  };
}

function tornadoOf(solved: SolvedSensitivity): BarsView {
  const { result, output } = solved;
  return {
    kind: "bars",
    title: `What moves ${output.name}`,
    format: output.format,
    base: result.output,
    sides: ["Input low", "Input high"],
    rows: result.inputs
      .filter(({ swing }) => swing > 0 && swing < Infinity)
      .slice(0, 20)
      .map((swing) => ({
        label: swing.name,
        ends: [
          { value: swing.outputAtLow, label: endText(solved, swing, "low") },
          { value: swing.outputAtHigh, label: endText(solved, swing, "high") },
        ],
      })),
  };
}

export const sensitivity = defineAnalysis({
  description: "Which inputs move a figure most: a tornado of all that reach it.",
  example: examplePair,
  schema,
  measures: {},
  varies: "figures",
  run,
  summary(solved) {
    const { result, output } = solved;
    const [top] = result.inputs;
    return {
      sentence: top?.swing
        ? `${output.name} is ${output.text(result.output)}. ${top.name} moves it most: from ${output.text(top.outputAtLow)} to ${output.text(top.outputAtHigh)}.`
        : `${output.name} is ${output.text(result.output)}, and no input moves it.`,
      figures: [],
      views: top ? [tableOf(solved, 10), ...omissionNotes(result)] : omissionNotes(result),
    };
  },
  details(solved) {
    const tornado = tornadoOf(solved);
    return [
      ...(tornado.rows.length > 0 ? [tornado] : []),
      tableOf(solved),
      ...omissionNotes(solved.result),
      methodNotes(solved.result),
    ];
  },
});
