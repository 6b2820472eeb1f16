// Growth from the times of failures.
import { present } from "../../common/records.js";
import type { Vector } from "../../math/optimise/cholesky.js";
import { fitLine } from "../../math/optimise/least-squares.js";
import { integrateSurvival } from "../../math/quadrature.js";
import { findRoot } from "../../math/roots.js";
import type { Method, Omission } from "../../system/figures/result.js";
import type { AnalysisContext } from "../analysis-type.js";
import { type Confidence, describeConfidence, tailOf } from "../confidence.js";
import {
  boundsOf,
  type Estimates,
  estimatesOf,
  fisherBounds,
  type Interval,
  likelihoodRatioBounds,
} from "../life-data/estimation/bounds.js";
import type { TestResult } from "../life-data/estimation/goodness.js";
import type { Parameter } from "../life-data/models/model.js";
import { betaFactors, groupedTest, mtbfFactors, powerLawTest } from "./crow.js";
import { duaneFactors, mostDuaneWork } from "./duane-bounds.js";
import type { History, HistorySummary } from "./histories.js";
import { fitProcess, type Process, type ProcessName } from "./processes.js";
import { flawOfMean, type MeanCumulative, meanCumulative, type TrendTests, trendTests } from "./trend-tests.js";

export interface ProcessSettings extends Confidence {
  readonly boundsMethod?: "crow" | "fisher" | "likelihood-ratio";
  readonly times: readonly number[];
  readonly goal?: number;
  readonly samples?: number;
  readonly seed: number;
}

export interface ProcessFigures extends Estimates {
  /** The age at which the figures without a time hold: the end of the longest record. */
  readonly end: number;
  readonly instantaneousMtbf: number;
  readonly cumulativeMtbf: number;
  readonly failureRate: number;
  /** Duane's slope, 1 - beta. */
  readonly growthRate?: number;
  /** With beta corrected for its bias. */
  readonly unbiased?: { readonly beta: number; readonly lambda: number; readonly instantaneousMtbf: number };
  readonly logLikelihood?: number;
  readonly correlation?: number;
  readonly remainingDefects?: number;
  readonly meanTimeToNextFailure?: number;
  readonly timeToGoal?: number;
  /** `failures` are those of one system from age 0, and `reliability` is the chance of none from the end until then. */
  readonly at: readonly {
    readonly time: number;
    readonly failures: number;
    readonly failureRate: number;
    readonly instantaneousMtbf: number;
    readonly cumulativeMtbf: number;
    readonly reliability?: number;
    readonly bounds?: { readonly instantaneousMtbf: Interval };
  }[];
  readonly tests: TrendTests & { readonly cramerVonMises?: TestResult; readonly chiSquare?: TestResult };
  readonly data: HistorySummary;
  readonly methods: readonly Method[];
  readonly omitted?: readonly Omission[];
}

/** The line of ln(cumulative MTBF) on ln(time), as a power law. */
function fitDuane(
  curve: readonly MeanCumulative[],
  context: AnalysisContext,
): Process & { readonly correlation: number } {
  const { intercept, slope, correlation } = fitLine(
    curve.map(({ time }) => Math.log(time)),
    curve.map(({ time, mean }) => Math.log(time / mean)),
  );
  if (!(slope < 1)) context.reject(["data"], "A Duane line needs failures at two or more times.");
  return {
    label: "Duane",
    correlation,
    point: [],
    logLikelihood: Number.NaN,
    parameters: Object.entries({ alpha: slope, beta: 1 - slope, lambda: Math.exp(-intercept) }).map(
      ([name, value]) => ({ name, scale: "linear", at: () => value }),
    ),
    mean: (time) => Math.exp((1 - slope) * Math.log(time) - intercept),
    rate: (time) => (1 - slope) * Math.exp(-slope * Math.log(time) - intercept),
  };
}

/** The first age from the end at which the MTBF is the goal or more. */
function timeToGoal(process: Process, end: number, goal: number): number {
  const excess = (logAge: number): number => process.rate(end * Math.exp(logAge), process.point) * goal - 1;
  if (excess(0) <= 0) return end;
  let reach = 1;
  while (excess(reach) > 0 && reach < 200) reach *= 2;
  return excess(reach) <= 0 ? end * Math.exp(findRoot(excess, 0, reach)) : Infinity;
}

export function processFigures(
  model: ProcessName | "duane",
  histories: readonly History[],
  data: HistorySummary,
  settings: ProcessSettings,
  context: AnalysisContext,
): { figures: ProcessFigures; process: Process; curve: MeanCumulative[] } {
  if (data.failures === 0)
    context.reject(
      ["data"],
      "With no failures there is no growth to fit.",
      "For a bound on the MTBF, use mtbf-estimate.",
    );
  const tail = tailOf(settings);
  const curve = meanCumulative(histories, tail);
  const flaw = model === "duane" && flawOfMean(histories);
  if (flaw) context.reject(["model"], `${flaw}, so there is no cumulative MTBF for a Duane line.`, "Use crow-amsaa.");
  if (model === "duane" && settings.boundsMethod)
    context.reject(["boundsMethod"], "Duane's bounds are simulated.", "Take boundsMethod out, or use crow-amsaa.");
  const duane = model === "duane" ? fitDuane(curve, context) : undefined;
  const process = model === "duane" ? (duane as Process) : fitProcess(model, histories);
  const { point, maximum } = process;
  const end = histories.reduce((longest, history) => Math.max(longest, history.end), 0);
  const [{ endsAtFailure }] = histories;
  const hasOneSpan = histories.every(
    (one) => one.start === 0 && one.end === end && !one.groups && (!one.endsAtFailure || histories.length === 1),
  );
  const isOneSpan = model === "crow-amsaa" && hasOneSpan;
  const { boundsMethod = isOneSpan ? "crow" : "fisher", samples = 1999, seed, confidence } = settings;
  if (boundsMethod === "crow" && !isOneSpan)
    context.reject(
      ["boundsMethod"],
      "Crow's bounds are for crow-amsaa on exact times, from age 0 to one end.",
      "Use fisher or likelihood-ratio.",
    );
  const bounder =
    maximum &&
    (boundsMethod === "likelihood-ratio"
      ? likelihoodRatioBounds(maximum, settings)
      : fisherBounds(maximum, point, settings));
  const mtbfAt = (time: number): Parameter => ({
    name: "instantaneousMtbf",
    scale: "log",
    at: (at: Vector) => -Math.log(process.rate(time, at)),
  });
  const cumulative: Parameter = {
    name: "cumulativeMtbf",
    scale: "log",
    at: (at) => Math.log(end / process.mean(end, at)),
  };
  const estimates = estimatesOf(process.parameters, [mtbfAt(end), cumulative], process, bounder);
  const { beta, defects } = estimates.parameters;
  const [failureRate, soFar, count] = [process.rate(end, point), process.mean(end, point), data.failures];
  const times = (value: number, [low, high]: Interval): Interval => [value * low, value * high];
  const factors =
    boundsMethod === "crow"
      ? { beta: betaFactors(count, endsAtFailure, tail), mtbf: mtbfFactors(count, endsAtFailure, tail) }
      : duane && hasOneSpan && samples * tail >= 5 && samples * count <= mostDuaneWork
        ? duaneFactors(count, endsAtFailure, tail, { samples, seed })
        : undefined;
  const pivotal = factors && {
    ...(duane && { alpha: [1 - beta * factors.beta[1], 1 - beta * factors.beta[0]] as const }),
    beta: times(beta, factors.beta),
    instantaneousMtbf: times(1 / failureRate, factors.mtbf),
  };
  const fairBeta = (beta * (count - (endsAtFailure ? 2 : 1))) / count;
  const isPower = model === "crow-amsaa" || model === "duane";
  const tests = present({
    ...trendTests(histories, tail),
    cramerVonMises: model === "crow-amsaa" ? powerLawTest(histories, confidence, samples, seed) : undefined,
    chiSquare: duane ? undefined : groupedTest(histories, process, confidence),
  });
  const misfit = tests.cramerVonMises ?? tests.chiSquare;
  if (misfit && misfit.pValue <= 0.01)
    context.scope.warn(
      context.path,
      `The failures do not follow the ${process.label} model, so its figures are in doubt.`,
    );
  // Under Jelinski and Moranda the rate holds still until the next failure.
  const hazardTo = (time: number): number =>
    model === "jelinski-moranda" ? failureRate * (time - end) : process.mean(time, point) - soFar;
  const atTime = (time: number): ProcessFigures["at"][number] => {
    const [failures, rate, bounds] = [
      process.mean(time, point),
      process.rate(time, point),
      time === end && pivotal ? pivotal.instantaneousMtbf : boundsOf(mtbfAt(time), bounder),
    ];
    const reliability = time >= end ? Math.exp(-hazardTo(time)) : undefined;
    return present({
      time,
      failures,
      failureRate: rate,
      instantaneousMtbf: 1 / rate,
      cumulativeMtbf: time / failures,
      reliability,
      bounds: bounds && { instantaneousMtbf: bounds },
    });
  };
  const level = describeConfidence(settings);
  const figures: ProcessFigures = present({
    ...estimates,
    bounds: { ...estimates.bounds, ...pivotal },
    end,
    instantaneousMtbf: 1 / failureRate,
    cumulativeMtbf: end / soFar,
    failureRate,
    growthRate: isPower ? 1 - beta : undefined,
    unbiased:
      isOneSpan && fairBeta > 0
        ? { beta: fairBeta, lambda: soFar / end ** fairBeta, instantaneousMtbf: end / (soFar * fairBeta) }
        : undefined,
    logLikelihood: duane ? undefined : process.logLikelihood,
    correlation: duane?.correlation,
    remainingDefects: defects === undefined ? undefined : failureRate === 0 ? 0 : Math.max(0, defects - soFar),
    meanTimeToNextFailure:
      isPower && count < 1e5
        ? integrateSurvival((wait) => Math.exp(-soFar * Math.expm1(beta * Math.log1p(wait / end))), 1 / failureRate, [])
        : undefined,
    timeToGoal: settings.goal && timeToGoal(process, end, settings.goal),
    at: settings.times.map(atTime),
    tests,
    data,
    methods: [
      {
        figures: ["parameters", "instantaneousMtbf", "cumulativeMtbf", "at"],
        solver: duane ? "least squares on log-log paper" : "maximum likelihood",
        exact: true,
        assumptions: [`every system follows one ${process.label} curve`, "forecasts need the same effort to go on"],
      },
      ...(pivotal
        ? [
            {
              figures: Object.keys(pivotal).map((name) => `bounds.${name}`),
              solver: duane ? `${samples} simulated power laws from seed ${seed}` : "Crow's distributions",
              exact: !duane,
              assumptions: [level, ...(endsAtFailure ? [] : ["the MTBF's bounds err on the safe side"])],
            },
          ]
        : []),
      ...(bounder
        ? [
            {
              figures: pivotal ? ["bounds.lambda", "bounds.cumulativeMtbf", "at.bounds"] : ["bounds", "at.bounds"],
              solver: bounder.solver,
              exact: false,
              assumptions: [level, ...bounder.assumptions],
            },
          ]
        : []),
      {
        figures: ["tests"],
        solver: "normal and chi-square limits, and simulation",
        exact: false,
        assumptions: ["failures form a Poisson process"],
      },
    ],
    omitted:
      bounder || pivotal
        ? undefined
        : [
            {
              figure: "bounds",
              reason: duane
                ? "they are simulated only for exact times from age 0 to one end, with enough samples; use crow-amsaa"
                : "the estimate is that no defect is left",
            },
          ],
  });
  return { figures, process, curve };
}
