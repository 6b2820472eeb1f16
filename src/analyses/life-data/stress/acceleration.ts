import * as v from "valibot";
import { present } from "../../../common/records.js";
import { inWords } from "../../../common/suggest.js";
import type { DistributionSpec } from "../../../math/distributions/distribution.js";
import { gammaLowerInverse, gammaUpperInverse } from "../../../math/special-functions.js";
import { distribution } from "../../../schema/distributions.js";
import { count, quantity, rate } from "../../../schema/quantities.js";
import { described, keyed, listOf, name } from "../../../schema/shapes.js";
import type { Method } from "../../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../../analysis-type.js";
import { confidenceEntries, describeConfidence, tailOf } from "../../confidence.js";
import { methodNotes } from "../../systems/views/method-views.js";
import type { Figure, Format } from "../../views.js";
import { condition, lawOf, modelField, parameterNames, type ParameterName } from "./laws.js";

const length = (description: string): ReturnType<typeof quantity> => quantity("time", description, { above: 0 });
const effectEntries = {
  activationEnergy: v.optional(quantity("number", "In eV.")),
  exponent: v.optional(quantity("number", "The power of the stress.")),
  secondExponent: v.optional(quantity("number", "The power of the second stress.")),
  coefficient: v.optional(quantity("number", "What multiplies the stress in the exponent.")),
  interaction: v.optional(quantity("number", "What multiplies the stress over kT.")),
  temperatureCoefficient: v.optional(quantity("number", "What multiplies the temperature in the exponent.")),
  factor: v.optional(
    quantity("number", "A known acceleration factor. With a model, its one missing parameter is solved for.", {
      above: 0,
    }),
  ),
};

const schema = analysisSchema("acceleration", {
  model: v.optional(modelField),
  use: v.optional(described(condition, "The stresses in use.")),
  test: v.optional(described(condition, "The stresses on test.")),
  ...effectEntries,
  parts: v.optional(
    described(
      listOf(
        keyed({
          name: v.optional(name("What it is.")),
          rate: rate("Its rate in use."),
          count: v.optional(count("How many there are."), 1),
          ...effectEntries,
        }),
      ),
      "Parts or mechanisms in series, each with its rate and its own factor or parameters.",
    ),
  ),
  useTime: v.optional(
    length("A time in use, such as the early-failure period: gives the test or burn-in that equals it."),
  ),
  testTime: v.optional(length("A time on test: for each unit, or in all where failures is given.")),
  failures: v.optional(count("Failures in a total testTime: gives the rate in use with bounds.", 0)),
  rate: v.optional(quantity("rate", "A constant rate in use.", { above: 0 })),
  wantedFailures: v.optional(quantity("number", "With rate and testTime: gives the units to test.", { above: 0 })),
  life: v.optional(distribution("time", "A life on test, to carry over to use.")),
  ...confidenceEntries,
});
type Input = v.InferOutput<typeof schema>;
type Effect = Readonly<Partial<Record<ParameterName | "factor", number>>>;

export interface AccelerationResult extends Effect {
  /** Life in use over life on test. */
  readonly factor: number;
  readonly useTime?: number;
  readonly testTime?: number;
  /** In use, with `lower` and `upper` where it comes from failures. */
  readonly rate?: number;
  readonly lower?: number;
  readonly upper?: number;
  readonly testRate?: number;
  readonly units?: number;
  readonly life?: DistributionSpec;
  readonly methods: readonly Method[];
}

/** The same distribution with every life `factor` times as long. */
function stretched(spec: DistributionSpec, factor: number): DistributionSpec {
  if (spec.distribution === "exponential") return { ...spec, rate: spec.rate / factor };
  if (spec.distribution === "lognormal") return { ...spec, mu: spec.mu + Math.log(factor) };
  if (spec.distribution === "mixture")
    return { ...spec, parts: spec.parts.map((part) => ({ ...part, of: stretched(part.of, factor) })) };
  if (spec.distribution === "competing") return { ...spec, of: spec.of.map((part) => stretched(part, factor)) };
  const isTime = (key: string): boolean => ["scale", "location", "mean", "sd", "min", "max", "value"].includes(key);
  return {
    ...spec,
    ...Object.fromEntries(
      Object.entries(spec).flatMap(([key, value]) => (isTime(key) ? [[key, Number(value ?? 0) * factor]] : [])),
    ),
  };
}

function effectOf(
  { model, use, test }: Input,
  given: Effect,
  keys: readonly (string | number)[],
  context: AnalysisContext,
): Effect & { factor: number } {
  const { factor } = given;
  if (model === undefined)
    return { factor: factor ?? context.reject(keys, "Give a model with use and test, or a factor.") };
  if (!use || !test) context.reject(["model"], "A model needs the stresses of use and of test.");
  const law = lawOf(model, use, context);
  law.check(test, ["test"]);
  const onTest = law.terms(test);
  const changes = law.terms(use).map((term, index) => term - onTest[index]);
  const stray = Object.keys(effectEntries).find(
    (key) => key !== "factor" && key in present(given) && !law.parameters.some((one) => one === key),
  );
  if (stray)
    context.reject(
      [...keys, stray],
      `The ${model} model has no ${stray}.`,
      `It takes ${inWords(law.parameters, "and")}.`,
    );
  const missing = law.parameters.filter((one) => given[one] === undefined);
  const known = law.parameters.reduce(
    (sum, one, index) => sum + (given[one] ?? 0) * changes[index],
    law.offset(use) - law.offset(test),
  );
  if (missing.length !== (factor === undefined ? 0 : 1))
    context.reject(keys, `The ${model} model needs ${inWords(law.parameters, "and")}, or the factor in place of one.`);
  const effect =
    factor === undefined
      ? { factor: Math.exp(known) }
      : { factor, [missing[0]]: (Math.log(factor) - known) / changes[law.parameters.indexOf(missing[0])] };
  if (!Object.values(effect).every(Number.isFinite) || effect.factor === 0)
    context.reject(keys, "These stresses and parameters give no finite answer.");
  return effect;
}

function partsEffect(
  input: Input,
  parts: NonNullable<Input["parts"]>,
  context: AnalysisContext,
): { factor: number; rate: number } {
  const factors = parts.map(
    (part, index) => part.factor ?? effectOf(input, { ...input, ...present(part) }, ["parts", index], context).factor,
  );
  const total = parts.reduce((sum, part) => sum + part.count * part.rate, 0);
  if (total === 0) context.reject(["parts"], "No part can fail.");
  return {
    rate: total,
    factor: parts.reduce((sum, part, index) => sum + part.count * part.rate * factors[index], 0) / total,
  };
}

function run(input: Input, context: AnalysisContext): { result: AccelerationResult } {
  const { parts, useTime, testTime, failures, wantedFailures, life } = input;
  if ([parts, failures, input.rate].filter((one) => one !== undefined).length > 1)
    context.reject([], "Give only one of parts, rate and failures.");
  if (useTime !== undefined && testTime !== undefined)
    context.reject(["useTime"], "Give either useTime or testTime: each follows from the other.");
  if (life?.distribution === "beta") context.reject(["life"], "A beta distribution has no scale to stretch.");
  const idle = input.model
    ? undefined
    : (["use", "test", ...parameterNames] as const).find((key) => input[key] !== undefined);
  if (idle) context.reject([idle], `${idle} has no use without a model.`, "Add the model, or take it out.");
  for (const [index, part] of parts?.entries() ?? []) {
    const own = parameterNames.find((key) => part[key] !== undefined);
    if (own && (part.factor !== undefined || !input.model))
      context.reject(["parts", index, own], `${own} has no use beside a factor, or without a model.`, "Take it out.");
  }
  const effect: Effect & { factor: number; rate?: number } = parts
    ? partsEffect(input, parts, context)
    : effectOf(input, input, [], context);
  const { factor } = effect;
  const exposure = useTime ?? (testTime && testTime * factor);
  const need = (value: number | undefined, key: string, what: string): number =>
    value ?? context.reject([key], `${key} needs ${what} too.`);
  const observed = failures !== undefined && {
    rate: failures / need(exposure, "failures", "testTime"),
    lower: failures === 0 ? 0 : gammaLowerInverse(tailOf(input), failures) / (exposure ?? 1),
    upper: gammaUpperInverse(tailOf(input), failures + 1) / (exposure ?? 1),
  };
  const inUse = observed ? observed.rate : (effect.rate ?? input.rate);
  const perUnit =
    wantedFailures &&
    need(input.rate ?? effect.rate, "wantedFailures", "rate") * need(exposure, "wantedFailures", "testTime");
  const methods = [
    {
      figures: ["factor"],
      solver: input.model ? `the ${input.model} model` : "the factors as given",
      exact: true,
      assumptions: ["stress speeds the same mechanisms, and brings no new one"],
    },
    ...(observed
      ? [
          {
            figures: ["lower", "upper"],
            solver: "chi-square",
            exact: true,
            assumptions: [describeConfidence(input), "a constant rate, a test of fixed length and a known factor"],
          },
        ]
      : []),
  ];
  const result = present({
    ...effect,
    useTime: exposure,
    testTime: exposure && exposure / factor,
    rate: inUse,
    ...observed,
    testRate: inUse && inUse * factor,
    units: wantedFailures && perUnit && Math.ceil(wantedFailures / perUnit - 1e-9),
    life: life && stretched(life, factor),
    methods,
  });
  return { result };
}

const labels: readonly (readonly [keyof AccelerationResult, string, Format])[] = [
  ["factor", "Acceleration factor", "number"],
  ["activationEnergy", "Activation energy (eV)", "number"],
  ["exponent", "Exponent", "number"],
  ["secondExponent", "Second exponent", "number"],
  ["coefficient", "Coefficient", "number"],
  ["interaction", "Interaction", "number"],
  ["testTime", "Time on test", "time"],
  ["useTime", "Equal time in use", "time"],
  ["rate", "Rate in use", "rate"],
  ["lower", "Lower bound", "rate"],
  ["upper", "Upper bound", "rate"],
  ["testRate", "Rate on test", "rate"],
  ["units", "Units to test", "count"],
];

export const acceleration = defineAnalysis({
  description: "How much a higher stress speeds failure, and so how long a test or a burn-in must be.",
  example: [
    "--model",
    "arrhenius",
    "--use",
    "{ temperature: 55 degC }",
    "--test",
    "{ temperature: 125 degC }",
    "--activation-energy",
    "0.7",
    "--use-time",
    "3000 h",
  ],
  schema,
  measures: {
    useTime: "time",
    testTime: "time",
    rate: "rate",
    lower: "rate",
    upper: "rate",
    testRate: "rate",
    factor: "number",
  },
  run,
  summary: ({ result }) => ({
    figures: labels.flatMap(([key, label, format]): Figure[] =>
      typeof result[key] === "number" ? [{ label, value: result[key], format }] : [],
    ),
    views: [],
  }),
  details: ({ result }) => [methodNotes(result)],
});
