// A whole fit with its bounds, tests and reading. Degradation and warranty analyses end in one too.
import * as v from "valibot";
import { isRecord, present } from "../../../common/records.js";
import { createDistribution } from "../../../math/distributions/create.js";
import type { DistributionSpec } from "../../../math/distributions/distribution.js";
import { distribution, type WrittenDistribution } from "../../../schema/distributions.js";
import { count, quantity } from "../../../schema/quantities.js";
import { choice, described, dispatch, type Field, flag, listOf } from "../../../schema/shapes.js";
import type { Method, Omission } from "../../../system/figures/result.js";
import type { AnalysisContext, Solution } from "../../analysis-type.js";
import { confidenceEntries, describeConfidence } from "../../confidence.js";
import { censusOf, hasExactAges, type LifeData } from "../data/life-data.js";
import type { Bounder } from "../estimation/bounds.js";
import { type ChiSquareTest, pearsonTest } from "../estimation/chi-square.js";
import { type RankName, rankNames } from "../estimation/events.js";
import { bounderFor, boundsMethods } from "../estimation/fit-bounds.js";
import { correlationTest, type DistanceTests, distanceTests, type TestResult } from "../estimation/goodness.js";
import { regress } from "../estimation/methods.js";
import { plottingPositions } from "../estimation/positions.js";
import { familyNames } from "../models/families.js";
import type { Fit } from "../models/model.js";
import { fitWithoutPeak } from "../models/simple-fits.js";
import { aiccOf, fitNamed, type ModelName, methodNames, modelNames, type Ranking, rankModels } from "./choose.js";
import { figureEntries, type LifeFigures, lifeFigures } from "./figures.js";
import { readFit } from "./reading.js";
import { samplingOf } from "./sampling.js";

const oneName = choice(["best", ...modelNames]);
const severalNames = listOf(choice(modelNames.filter((name) => name !== "fixed")));
const givenLife = distribution("time", "A distribution to test as it stands.");
type Names = "best" | ModelName | readonly ModelName[];
const distributionField: Field<Names | Exclude<WrittenDistribution, string>, Names | DistributionSpec> = dispatch(
  described(
    v.union([oneName, severalNames, givenLife]),
    "What to fit, or a list to rank, or a whole distribution to test. By default best, or weibull with WeiBayes.",
  ),
  (input) => (Array.isArray(input) ? severalNames : isRecord(input) ? givenLife : oneName),
);

export const samplingEntries = {
  samples: v.optional(
    count("How many samples are simulated: by default 2,000 for a bootstrap and 199 for a test.", 19, 100_000),
  ),
  seed: v.optional(count("The seed of simulated samples.", 0, Number.MAX_SAFE_INTEGER), 1),
};

export const fitEntries = {
  distribution: v.optional(distributionField),
  method: v.optional(described(choice(methodNames), "How parameters are estimated."), "mle"),
  shape: v.optional(quantity("number", "The known shape, for WeiBayes.", { min: 0.01, max: 1000 })),
  part: v.optional(
    described(choice(familyNames), "The distribution of each part of a mixture, competing or defective model."),
    "weibull",
  ),
  parts: v.optional(count("How many populations a mixture has, or unlabelled modes compete.", 2, 4), 2),
  ranks: v.optional(described(choice(rankNames), "The plotting positions; median is exact."), "median"),
  ...confidenceEntries,
  boundsMethod: v.optional(
    described(choice(boundsMethods), "How bounds are found: by default fisher, or exact with WeiBayes."),
  ),
  ...figureEntries,
  tests: v.optional(flag("Whether to test the fit. By default it is tested where that is quick.")),
  classes: v.optional(
    described(
      listOf(quantity("time", "An edge.", { above: 0 }), 1, 500),
      "The edges between the classes of the chi-square test.",
    ),
  ),
  ...samplingEntries,
};

export type FitInput = v.InferOutput<v.ObjectSchema<typeof fitEntries, undefined>>;

export interface FitResult extends LifeFigures {
  readonly distribution: string;
  readonly confidence: number;
  readonly sides: number;
  readonly logLikelihood: number;
  readonly aicc: number;
  /** Of the points on the paper, for rank regression. */
  readonly correlation?: number;
  readonly tests?: Partial<DistanceTests> & { readonly chiSquare?: ChiSquareTest; readonly correlation?: TestResult };
  /** `weight` is Akaike's: each model's share of the evidence. */
  readonly ranking?: readonly {
    distribution: string;
    logLikelihood: number;
    aicc: number;
    weight: number;
    b10: number;
  }[];
  readonly unranked?: Ranking["unranked"];
  readonly reading: readonly string[];
  readonly methods: readonly Method[];
  readonly omitted?: readonly Omission[];
}

export interface SolvedFit<Result extends FitResult = FitResult> extends Pick<Solution, "sampling"> {
  readonly result: Result;
  readonly fit: Fit;
  readonly bounder?: Bounder;
  readonly ranks: RankName;
}

export function checkFitInput(input: FitInput, context: AnalysisContext): void {
  const { method, shape, distribution: name } = input;
  const mayHaveParts = [name ?? "best"]
    .flat()
    .some((one) => typeof one === "string" && ["best", "mixture", "competing", "defective"].includes(one));
  const idle = input.part !== "weibull" ? "part" : input.parts !== 2 ? "parts" : undefined;
  if (idle && !mayHaveParts)
    context.reject([idle], `${idle} is for a mixture, competing or defective model.`, "Name one as distribution.");
  if (method === "weibayes" && shape === undefined)
    context.reject(["method"], "WeiBayes needs the shape.", "Add shape, from experience with like parts.");
  if (method !== "weibayes" && shape !== undefined)
    context.reject(["shape"], "A known shape is for WeiBayes.", "Add method: weibayes.");
  if (method === "weibayes" && name !== undefined && name !== "weibull")
    context.reject(["distribution"], "WeiBayes fits a weibull.");
}

/** Refits times rows and failures times the model's cost, for tests that were not asked for. */
const affordableTestWork = 1e6;

function testsOf(
  fit: Fit,
  input: FitInput,
  { control }: AnalysisContext,
  isByMode: boolean,
): Pick<FitResult, "tests" | "methods" | "omitted"> {
  const { failures, suspensions } = censusOf(fit.data);
  if (input.tests === false || failures < 3) return { methods: [] };
  const { samples = Math.max(199, Math.ceil(10 / (1 - input.confidence)) - 1), seed, confidence } = input;
  const isAffordable = (work: number): boolean => input.tests ?? work <= affordableTestWork;
  const byMode = "test each mode by itself, with mode";
  const slow = "it would be slow; ask for it with tests: true";
  const distance = isByMode
    ? byMode
    : !hasExactAges(fit.data)
      ? "they need exact ages"
      : !isAffordable(samples * fit.model.cost * (fit.data.size + failures))
        ? slow
        : (distanceTests(fit, { samples, seed, confidence }, control) ?? "too few simulated samples can be fitted");
  const chiSquare = isByMode
    ? byMode
    : input.classes || isAffordable(10 * fit.data.size)
      ? pearsonTest(fit, confidence, input.classes)
      : slow;
  const [methods, omitted]: [Method[], Omission[]] = [[], []];
  const names = ["kolmogorovSmirnov", "andersonDarling", "cramerVonMises"].map((name) => `tests.${name}`);
  const how = `${samples} samples from seed ${seed}${suspensions > 0 ? ", censored like the data" : ""}${fit.point.length > 0 ? ", each fitted again" : ""}`;
  if (typeof distance === "string") omitted.push(...names.map((figure) => ({ figure, reason: distance })));
  else methods.push({ figures: names, solver: "simulation", exact: false, assumptions: [how] });
  if (typeof chiSquare === "string") omitted.push({ figure: "tests.chiSquare", reason: chiSquare });
  else
    methods.push({
      figures: ["tests.chiSquare"],
      solver: "Pearson's test",
      exact: false,
      assumptions: ["about 5 or more failures are expected in each class"],
    });
  const correlation =
    input.method.startsWith("rank") && fit.model.frame && typeof distance !== "string"
      ? correlationTest(fit, input.ranks, { samples, seed, confidence })
      : undefined;
  if (correlation) methods[0] = { ...methods[0], figures: [...names, "tests.correlation"] };
  const tests = {
    ...(typeof distance !== "string" && distance),
    ...(correlation && { correlation }),
    ...(typeof chiSquare !== "string" && { chiSquare }),
  };
  return { tests: methods.length > 0 ? tests : undefined, methods, omitted };
}

const solverNames = {
  mle: "maximum likelihood",
  "mle-reduced-bias": "maximum likelihood with Abernethy's reduced-bias adjustment",
  "rank-regression-x": "rank regression of age on position",
  "rank-regression-y": "rank regression of position on age",
  weibayes: "maximum likelihood with a known shape (WeiBayes)",
};

export const boundsMethodOf = (
  { solver, exact, assumptions }: Bounder,
  level: Parameters<typeof describeConfidence>[0],
): Method => ({
  figures: ["bounds"],
  solver,
  exact,
  assumptions: [describeConfidence(level), ...assumptions],
});

function rankingRows({ ranked }: Ranking): FitResult["ranking"] {
  const odds = ranked.map(({ aicc }) => (aicc === ranked[0].aicc ? 1 : Math.exp((ranked[0].aicc - aicc) / 2)));
  const total = odds.reduce((sum, one) => sum + one, 0);
  return ranked.map(({ name, fit, aicc }, place) => ({
    distribution: name,
    logLikelihood: fit.logLikelihood,
    aicc,
    weight: odds[place] / total,
    b10: createDistribution(fit.model.life(fit.point)).quantile(0.1),
  }));
}

export function fitLife(
  data: LifeData,
  input: FitInput,
  context: AnalysisContext,
  modes: readonly string[] = [],
): SolvedFit {
  const { method, ranks, confidence, sides } = input;
  const wanted = input.distribution ?? (method === "weibayes" ? "weibull" : "best");
  const choices = { ...input, modes };
  const isGiven = typeof wanted === "object" && "distribution" in wanted;
  const ranking =
    !isGiven && (wanted === "best" || typeof wanted === "object")
      ? rankModels(wanted === "best" ? undefined : wanted, data, choices, context.control)
      : undefined;
  const name = isGiven ? wanted.distribution : (ranking?.ranked[0].name ?? (wanted as ModelName));
  const fit = isGiven ? fitWithoutPeak(wanted, data) : (ranking?.ranked[0].fit ?? fitNamed(name, data, choices));
  const boundsMethod = input.boundsMethod ?? (method === "weibayes" && hasExactAges(data) ? "exact" : "fisher");
  const bounder = bounderFor(fit, { ...input, boundsMethod }, context.control);
  const figures = lifeFigures(fit.model, fit, bounder, input);
  const { tests, methods, omitted = [] } = testsOf(fit, input, context, wanted === "competing" && modes.length > 1);
  const remarks = readFit(fit, figures, tests?.andersonDarling ?? tests?.chiSquare, input, context.scope.unit);
  for (const { text, isWarning } of remarks) if (isWarning) context.scope.warn(context.path, text);
  if (ranking && name === "defective")
    context.scope.warn(
      context.path,
      "In the best model some units never fail, so it has no mean life, and must not be used beyond the ages in the data.",
    );
  const rivals = ranking?.ranked.slice(1).filter(({ aicc }) => aicc < ranking.ranked[0].aicc + 2) ?? [];
  const closeCall =
    rivals.length > 0
      ? [
          `The data hardly favour it over ${rivals.map((rival) => rival.name).join(", ")}: compare their B10 in the ranking.`,
        ]
      : [];
  const shift = name === "weibull-3p" ? figures.parameters.location : 0;
  const points =
    method.startsWith("rank") &&
    !isGiven &&
    plottingPositions(data, ranks).map((one) => ({ ...one, time: one.time - shift }));
  const assumptions = [
    `lives are independent and follow the ${fit.model.label} distribution`,
    "suspension is unrelated to a unit's condition",
  ];
  const noBounds = bounder || isGiven ? [] : [{ figure: "bounds", reason: "the likelihood has no smooth peak" }];
  const result: FitResult = present({
    distribution: name,
    ...figures,
    confidence,
    sides,
    logLikelihood: fit.logLikelihood,
    aicc: aiccOf(fit),
    correlation: points ? regress(fit.model.paper, points, "x").correlation : undefined,
    tests,
    ranking: ranking && rankingRows(ranking),
    unranked: ranking?.unranked,
    reading: [...remarks.map(({ text }) => text), ...closeCall],
    methods: [
      {
        figures: ["parameters", "b10", "median", "mean", "bLives", "at"],
        solver: isGiven ? "the distribution as given" : solverNames[method],
        exact: true,
        assumptions,
      },
      ...(bounder ? [boundsMethodOf(bounder, input)] : []),
      ...methods,
    ],
    omitted: omitted.length + noBounds.length > 0 ? [...noBounds, ...omitted] : undefined,
  });
  return { result, fit, bounder, ranks, sampling: samplingOf(fit, fit.model, input, context.control) };
}
