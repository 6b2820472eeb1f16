import * as v from "valibot";
import { limits } from "../../common/limits.js";
import { present } from "../../common/records.js";
import type { TableReading } from "../../formats/tables/table.js";
import { findRoot } from "../../math/roots.js";
import { count, quantity } from "../../schema/quantities.js";
import { choice, described, flag, listOf, namedMap, oneOrMore } from "../../schema/shapes.js";
import type { Method } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { type Confidence, confidenceEntries } from "../confidence.js";
import { notingEstimates } from "../field/query.js";
import { curveDetails, curveSummary, processDetails, processSummary } from "./growth-views.js";
import { type History, historyEntries, loadHistories } from "./histories.js";
import { type ProcessFigures, processFigures } from "./process-growth.js";
import { type Process, processNames } from "./processes.js";
import { type CurveName, curves, fitCurve, isCurveName } from "./stage-curves.js";
import { loadStages, type Stage } from "./stages.js";
import type { MeanCumulative } from "./trend-tests.js";

const schema = analysisSchema("growth", {
  model: v.optional(
    described(choice([...processNames, "duane", ...(Object.keys(curves) as CurveName[])]), "The curve of growth."),
    "crow-amsaa",
  ),
  ...historyEntries,
  times: v.optional(
    described(
      oneOrMore(quantity("time", "A time or a stage.", { above: 0 }), limits.times),
      "Cumulative times, or stages, to forecast for.",
    ),
    [],
  ),
  goal: v.optional(quantity("any", "An MTBF, or for stages a reliability: gives the time to reach it.", { above: 0 })),
  ...confidenceEntries,
  boundsMethod: v.optional(
    described(
      choice(["crow", "fisher", "likelihood-ratio"]),
      "By default Crow's exact bounds where they apply, else fisher.",
    ),
  ),
  method: v.optional(
    described(
      choice(["linearised", "least-squares"]),
      "For stages. By default the handbook's linearised estimate, where it exists.",
    ),
  ),
  fitted: v.optional(
    described(
      listOf(quantity("number", "A stage or a trial."), 2, 2),
      "The first and the last stage to fit. A Gompertz or logistic curve counts from the first.",
    ),
  ),
  discounting: v.optional(flag("For trials one by one: discount each failure mode as trials pass without it."), false),
  removed: v.optional(
    described(
      namedMap(count("A trial.")),
      "For discounting: modes that were designed out, each with the first trial without it.",
    ),
  ),
  samples: v.optional(count("How many samples the test of fit simulates; 1,999 by default.", 19, 100_000)),
  seed: v.optional(count("Their seed.", 0, Number.MAX_SAFE_INTEGER), 1),
});
type Input = v.InferOutput<typeof schema>;

export interface CurveFigures {
  readonly parameters: Readonly<Record<string, number>>;
  /** On the curve, at the last stage. */
  readonly reliability: number;
  /** What the curve tends to. */
  readonly ceiling: number;
  readonly inflection?: number;
  readonly timeToGoal?: number;
  readonly at: readonly Stage[];
  readonly stages: readonly (Stage & { readonly fitted?: number })[];
  readonly data: { readonly stages: number; readonly table?: TableReading };
  readonly methods: readonly Method[];
}

export interface SolvedProcess {
  readonly result: ProcessFigures & Confidence & { readonly model: string };
  readonly process: Process;
  readonly histories: readonly History[];
  readonly curve: readonly MeanCumulative[];
}

export interface SolvedCurve {
  readonly result: CurveFigures & { readonly model: string };
  readonly label: string;
  readonly first: number;
  readonly reliabilityAt: (time: number) => number;
}

async function runCurve(model: CurveName, input: Input, context: AnalysisContext): Promise<SolvedCurve> {
  const { stages, table } = await loadStages(input.data, model === "lloyd-lipow" ? 1 : 0, input, context);
  const isByTrial = stages[0].failures !== undefined;
  if (input.discounting && !isByTrial) context.reject(["discounting"], "Discounting needs the result of each trial.");
  // A run of failures at the start has no logarithm.
  const [first, last] = input.fitted ?? [
    (isByTrial && stages.find(({ reliability }) => reliability > 0)?.time) || stages[0].time,
    Infinity,
  ];
  const origin = model !== "lloyd-lipow" && (input.fitted || isByTrial) ? first : 0;
  const chosen = stages
    .filter(({ time }) => time >= first && time <= last)
    .map((stage) => ({ ...stage, time: stage.time - origin }));
  const { curve, values, isLinearised } = fitCurve(model, chosen, input.method);
  const reliabilityAt = (time: number): number => Math.min(1, Math.max(0, curve.at(time - origin, values)));
  const [ceiling, end, { goal }] = [curve.ceiling(values), stages[stages.length - 1].time, input];
  if (ceiling > 1.005)
    context.scope.warn(
      context.path,
      "The curve tends to more than 100 %, so it does not suit these data far ahead. Forecasts stop at 100 %.",
    );
  if (goal !== undefined && goal >= 1)
    context.reject(["goal"], "A goal of reliability must be below 1.", `For a percentage write ${goal} %.`);
  const reach = (wanted: number): number =>
    reliabilityAt(first) >= wanted
      ? first
      : reliabilityAt(1e15) <= wanted
        ? Infinity
        : findRoot((time) => reliabilityAt(time) - wanted, first, 1e15);
  const inflection = origin + (curve.inflection?.(values) ?? Number.NaN);
  const assumptions = [
    `the curve counts stages from ${origin}`,
    "every stage has the same weight",
    ...(input.discounting ? [`failures are discounted at ${100 * input.confidence} % confidence`] : []),
  ];
  const result = present({
    model,
    parameters: Object.fromEntries(curve.parameters.map((name, index) => [name, values[index]])),
    reliability: reliabilityAt(end),
    ceiling,
    inflection: Number.isFinite(inflection) ? inflection : undefined,
    timeToGoal: goal && reach(goal),
    at: input.times.map((time) => ({ time, reliability: reliabilityAt(time) })),
    stages: stages.map((stage) =>
      present({ ...stage, fitted: stage.time >= first ? reliabilityAt(stage.time) : undefined }),
    ),
    data: present({ stages: stages.length, table }),
    methods: [
      {
        figures: ["parameters", "reliability", "ceiling", "at"],
        solver: !isLinearised
          ? "least squares"
          : model.includes("gompertz")
            ? "the sums of three groups"
            : "a least-squares line",
        exact: true,
        assumptions,
      },
    ],
  });
  return { result, label: curve.label, first, reliabilityAt };
}

async function run(input: Input, context: AnalysisContext): Promise<SolvedProcess | SolvedCurve> {
  const { model, confidence, sides } = input;
  const strays = isCurveName(model)
    ? (["end", "terminated", "gaps", "clocks", "boundsMethod"] as const)
    : (["method", "fitted", "discounting", "removed"] as const);
  for (const key of strays) if (input[key]) context.reject([key], `${key} does not apply to the ${model} model.`);
  if (isCurveName(model)) return runCurve(model, input, context);
  const { histories, summary } = await loadHistories(input, context);
  const { figures, process, curve } = processFigures(model, histories, summary, input, context);
  return {
    result: { model, ...notingEstimates(figures, summary.query), confidence, sides },
    process,
    histories,
    curve,
  };
}

const timeKeys = ["time", "end", "instantaneousMtbf", "cumulativeMtbf", "meanTimeToNextFailure", "timeToGoal", "scale"];

export const growth = defineAnalysis({
  description: "How reliability grows, or decays, as a system is tested and fixed, and where it is heading.",
  example: ["--data", "{ failures: [12, 45, 110, 190, 340, 610, 880, 1350] }", "--end", "1600 h", "--goal", "600 h"],
  schema,
  measures: { ...Object.fromEntries(timeKeys.map((key) => [key, "time" as const])), failureRate: "rate", rate: "rate" },
  run,
  summary: (solved) => ("process" in solved ? processSummary(solved) : curveSummary(solved)),
  details: (solved) => ("process" in solved ? processDetails(solved) : curveDetails(solved)),
});
