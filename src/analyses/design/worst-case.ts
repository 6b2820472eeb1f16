import type * as v from "valibot";
import { byName, present } from "../../common/records.js";
import { betaLowerInverse } from "../../math/special-functions.js";
import { evaluateExpression } from "../../schema/expression-evaluator.js";
import { ExpressionError, referencesIn } from "../../schema/expression-parser.js";
import { describeReference, lookUpQuantity, sectionOf } from "../../schema/references.js";
import { bare } from "../../schema/units.js";
import type { Method } from "../../system/figures/result.js";
import { type AnalysisContext, defineAnalysis } from "../analysis-type.js";
import { figureOf, tableOf } from "../fmeca/fmeca-views.js";
import { formatNumber } from "../numbers.js";
import { isApproximate, methodNotes } from "../systems/views/method-views.js";
import type { PlotView, Series, TableView } from "../views.js";
import {
  extremeOf,
  mostCornerParts,
  type Output,
  rangeOf,
  rootSumSquare,
  sampleOutputs,
  sensitivities,
} from "./tolerances.js";
import { linkOutput, parseOutput, worstCaseSchema } from "./worst-case-schema.js";

type Input = v.InferOutput<typeof worstCaseSchema>;

export interface Span {
  readonly min: number;
  readonly max: number;
  /** With limits: how far inside the nearer one it stays, which is negative outside. */
  readonly margin?: number;
  readonly isWithin?: boolean;
}

export interface PartShare {
  readonly nominal: number;
  readonly min: number;
  readonly max: number;
  readonly sensitivity: number;
  /** Of the spread by extreme values, and of the variance of the random terms. */
  readonly share: number;
  readonly varianceShare: number;
  /** Its values where the output is least and greatest. */
  readonly atMin: number;
  readonly atMax: number;
}

export interface WorstCaseResult {
  readonly nominal: number;
  readonly extremeValue: Span;
  readonly rootSumSquare: Span & { readonly random: number };
  /** Its span leaves out 0.135 % at each end, as three standard deviations do. */
  readonly monteCarlo?: Span & {
    readonly mean: number;
    readonly sd: number;
    readonly samples: number;
    readonly probability?: number;
    readonly upper?: number;
  };
  readonly standardErrors?: { readonly monteCarlo: { readonly mean: number; readonly probability?: number } };
  readonly parts: Readonly<Record<string, PartShare>>;
  readonly methods: readonly Method[];
}

export interface SolvedWorstCase {
  readonly result: WorstCaseResult;
  readonly limits: readonly number[];
  readonly outputs: Float64Array;
}

function outputOf({ output, parts }: Input, context: AnalysisContext): Output {
  const { scope } = context;
  const expression = parseOutput(output, parts, scope);
  const positions = new Map([...parts.keys()].map((name, index) => [name, index]));
  return (values) => {
    try {
      const { value } = evaluateExpression(expression, scope.unit, (reference) => {
        const position = positions.get(reference.root);
        return position === undefined ? lookUpQuantity(reference, scope) : bare(values[position]);
      });
      if (Number.isFinite(value)) return value;
      throw new ExpressionError("The output is infinite.");
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      const where = [...positions].slice(0, 12).map(([name, index]) => `${name} = ${formatNumber(values[index])}`);
      return context.reject(["output"], `${error.message} That is at ${where.join(", ")}.`, error.hint);
    }
  };
}

/** The output is read as the analysis runs, when the study no longer notes which results go into it. */
function approximationsIn({ output, parts }: Input, { scope }: AnalysisContext): string[] {
  const read = referencesIn(parseOutput(output, parts, scope)).filter((reference) => {
    if (parts.has(reference.root) || sectionOf(reference, scope) !== "results") return false;
    const { methods = [] } = scope.resolved("results", reference.root) as { readonly methods?: readonly Method[] };
    return isApproximate({ methods }, reference.keys.filter((key) => typeof key === "string").join("."));
  });
  return [...new Set(read.map(({ root, keys }) => describeReference(root, keys)))];
}

function run(input: Input, context: AnalysisContext): SolvedWorstCase {
  const { lower = -Infinity, upper = Infinity, samples } = input;
  if (lower > upper) context.reject(["lower"], "lower must not be above upper.");
  if (input.parts.size === 0 || input.parts.size > 200) context.reject(["parts"], "Give from 1 to 200 parts.");
  if (samples === 1) context.reject(["samples"], "One sample has no spread.", "Write 0 for none, or some thousands.");
  const [output, parts] = [outputOf(input, context), [...input.parts.values()]];
  const limits = [lower, upper].filter(Number.isFinite);
  const nominal = output(parts.map((part) => part.nominal));
  const span = (min: number, max: number): Span => {
    const margin = Math.min(min - lower, upper - max);
    // An output that is on a limit by design must not fail by its rounding.
    return limits.length > 0
      ? { min, max, margin, isWithin: margin >= -1e-12 * Math.max(Math.abs(min), Math.abs(max)) }
      : { min, max };
  };
  const slopes = sensitivities(output, parts);
  const [least, most] = [extremeOf(output, parts, slopes, 1), extremeOf(output, parts, slopes, -1)];
  const { down, up, terms } = rootSumSquare(parts, slopes);
  const random = Math.hypot(...terms);
  const isInside = least.isInside || most.isInside;
  for (const { value, at } of [least, most].filter((extreme) => extreme.isInside)) {
    // At a true peak a small step changes little; beside a pole it loses nearly everything.
    const beside = output(at.map((one, index) => one + 1e-4 * (parts[index].nominal - one)));
    if (Math.abs(beside - nominal) < 0.5 * Math.abs(value - nominal) && Math.abs(value) > 1000 * Math.abs(nominal))
      context.reject(
        ["output"],
        "The output has no bound between the parts' limits.",
        "Look for a divisor that can be zero.",
      );
  }
  if (isInside)
    context.scope.warn(
      [...context.path, "output"],
      "The output has a peak or dip between the parts' limits: its extremes come from a search, and root-sum-square does not apply well.",
    );

  const outputs = sampleOutputs(output, parts, samples, input.seed, context.control);
  const mean = outputs.reduce((sum, value) => sum + (value - nominal), 0) / samples + nominal;
  const sd = Math.sqrt(outputs.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (samples - 1));
  const outside = outputs.reduce((count, value) => count + Number(value < lower || value > upper), 0);
  const probability = limits.length > 0 ? outside / samples : undefined;
  const tail = Math.floor(0.00135 * samples);

  const nominals = parts.map((part) => part.nominal);
  const swings = parts.map((_, index) =>
    Math.abs(output(nominals.with(index, most.at[index])) - output(nominals.with(index, least.at[index]))),
  );
  const swing = swings.reduce((sum, one) => sum + one, 0);
  const shares = [...input.parts].map(([name, part], index): [string, PartShare] => {
    const [min, max] = rangeOf(part);
    const varianceShare = random > 0 ? (terms[index] / random) ** 2 : 0;
    return [
      name,
      {
        nominal: part.nominal,
        min,
        max,
        sensitivity: slopes[index],
        share: swing > 0 ? swings[index] / swing : 0,
        varianceShare,
        atMin: least.at[index],
        atMax: most.at[index],
      },
    ];
  });
  const isExhaustive = !isInside && parts.length <= mostCornerParts;
  const methods: Method[] = [
    {
      figures: ["extremeValue"],
      solver: isExhaustive ? "trying every corner" : "a search from the best corner and from the nominal values",
      exact: isExhaustive,
      assumptions: [
        isExhaustive
          ? "the output has no peak or dip between the corners; a search found none"
          : "a search can miss a greater extreme",
      ],
    },
    {
      figures: ["rootSumSquare", "parts"],
      solver: "slopes at the nominal values",
      exact: false,
      assumptions: [
        "the output is linear over the tolerances",
        "random variations are independent",
        "biases add in their worse direction",
      ],
    },
    ...(samples > 0
      ? [
          {
            figures: ["monteCarlo"],
            solver: "simulation",
            exact: false,
            assumptions: ["variations are independent", "a part's bias is uniform between its ends"],
          },
        ]
      : []),
  ];
  const assumptions = approximationsIn(input, context).map(
    (figure) => `it takes ${figure}, which is approximate or simulated`,
  );
  if (assumptions.length > 0)
    methods.push({ figures: ["nominal", "extremeValue"], solver: "its inputs", exact: false, assumptions });
  const bound = (): number => (outside === samples ? 1 : betaLowerInverse(0.9, outside + 1, samples - outside));
  const result: WorstCaseResult = {
    nominal,
    extremeValue: span(least.value, most.value),
    rootSumSquare: { ...span(nominal - down - random, nominal + up + random), random },
    ...(samples > 0 && {
      monteCarlo: present({
        ...span(outputs[tail], outputs[samples - 1 - tail]),
        mean,
        sd,
        samples,
        probability,
        upper: probability === undefined ? undefined : bound(),
      }),
      standardErrors: {
        monteCarlo: present({
          mean: sd / Math.sqrt(samples),
          probability: probability && Math.sqrt((probability * (1 - probability)) / samples),
        }),
      },
    }),
    parts: byName(shares),
    methods,
  };
  return { result, limits, outputs };
}

/** Enough digits to tell a tight tolerance from the nominal value. */
function writerFor({ nominal, extremeValue: { min, max } }: WorstCaseResult): (value: number) => string {
  const digits = max > min ? Math.min(12, Math.max(4, Math.ceil(Math.log10(Math.abs(nominal) / (max - min))) + 3)) : 4;
  return (value) => formatNumber(value, digits);
}

function tables({ result }: SolvedWorstCase): TableView[] {
  const write = writerFor(result);
  const spans = [
    ["Extreme values", "extremeValue"],
    ["Root-sum-square", "rootSumSquare"],
    ["Monte Carlo, 99.73 %", "monteCarlo"],
  ] as const;
  const rows = spans.flatMap(([label, key]) => {
    const [span, mark] = [result[key], isApproximate(result, key) ? "≈ " : ""];
    return span
      ? [
          [
            label,
            mark + write(span.min),
            mark + write(span.max),
            span.isWithin === undefined ? undefined : span.isWithin ? "yes" : "NO",
          ],
        ]
      : [];
  });
  const parts = Object.entries(result.parts).sort(([, a], [, b]) => b.share - a.share);
  return [
    ...tableOf("Output", ["Method", "Least: number", "Greatest: number", "Within limits"], rows),
    ...tableOf(
      "Parts",
      ["Part", "Nominal: number", "Sensitivity: number", "Share of extremes: share", "Share of variance: share"],
      parts.map(([name, one]) => [name, one.nominal, one.sensitivity, one.share, one.varianceShare]),
    ),
  ];
}

function histogram({ outputs, limits, result: { extremeValue } }: SolvedWorstCase): PlotView[] {
  const [low, bins] = [outputs[0], 40];
  const width = (outputs[outputs.length - 1] - low) / bins;
  if (!(width > 0)) return [];
  const shares = Array.from({ length: bins }, () => 0);
  for (const value of outputs) shares[Math.min(bins - 1, Math.floor((value - low) / width))] += 1 / outputs.length;
  const upright =
    (label: string, mark: Series["mark"]) =>
    (x: number): Series => ({
      label,
      mark,
      points: [
        [x, 0],
        [x, 1.05 * Math.max(...shares)],
      ],
    });
  const series: Series[] = [
    {
      label: "Drawn circuits",
      mark: "bars",
      points: shares.map((share, bin) => [low + bin * width, share, low + (bin + 1) * width]),
    },
    ...limits.map(upright("Limits", "line")),
    ...[extremeValue.min, extremeValue.max].map(upright("Extreme values", "dashed")),
  ];
  return [
    {
      kind: "plot",
      title: "Spread of the output",
      x: { label: "Output", format: "number" },
      y: { label: "Share of circuits", format: "share" },
      series,
    },
  ];
}

export const worstCase = defineAnalysis({
  description:
    "How far an output can stray with its parts' tolerances, by extreme values, root-sum-square and Monte Carlo.",
  example: [
    "--output",
    "2.5 * (1 + R1 / R2)",
    "--parts",
    "{ R1: { nominal: 38000, tolerance: 1 % }, R2: { nominal: 10000, tolerance: 1 % } }",
    "--lower",
    "11.85",
    "--upper",
    "12.15",
  ],
  schema: worstCaseSchema,
  measures: { probability: "number" },
  link: linkOutput,
  run,
  summary(solved) {
    const { result } = solved;
    const [write, { min, max, isWithin }] = [writerFor(result), result.extremeValue];
    const verdict =
      isWithin === undefined ? "" : isWithin ? ", which is within its limits" : ", which is outside its limits";
    const { probability, upper } = result.monteCarlo ?? {};
    return {
      sentence: `The output is nominally ${write(result.nominal)}, and at worst from ${write(min)} to ${write(max)}${verdict}.`,
      figures: [
        ...figureOf("Chance of being outside", probability, "probability", { isApproximate: true }),
        ...figureOf("Its upper 90 % bound", upper, "probability", { isApproximate: true }),
      ],
      views: tables(solved),
    };
  },
  details: (solved) => [...histogram(solved), ...tables(solved), methodNotes(solved.result)],
});
