import * as v from "valibot";
import { limits } from "../../common/limits.js";
import { present } from "../../common/records.js";
import { inWords, quote } from "../../common/suggest.js";
import { keyOfName, RandomStream } from "../../math/random.js";
import { ranksOf } from "../../math/ranks.js";
import { count, quantity } from "../../schema/quantities.js";
import { described, oneOrMore } from "../../schema/shapes.js";
import type { Method } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { allAnswers, examplePair, resolvingMethod, Shown } from "./asking.js";
import { figureField, requirementsField } from "./fields.js";
import type { Answer, Uncertain } from "./inquiry.js";
import { explainedShare, stratifiedShares } from "./latin-hypercube.js";
import { uncertaintyDetails, uncertaintySummary } from "./uncertainty-views.js";

const schema = analysisSchema("uncertainty", {
  of: figureField("The figure: any result path or expression."),
  samples: v.optional(
    count(
      "How many times the study is solved: by default 2,000, or 200 if the figure is simulated.",
      20,
      limits.variants,
    ),
  ),
  seed: v.optional(count("The seed of the random numbers.", 0, Number.MAX_SAFE_INTEGER), 1),
  percentiles: v.optional(
    described(
      oneOrMore(quantity("number", "A percentage.", { above: 0, below: 100 }), 100),
      "More percentiles to give.",
    ),
  ),
  requirements: v.optional(requirementsField),
});

export interface UncertaintyResult {
  /** The figure in the study as written. */
  readonly output: number;
  readonly mean: number;
  /** Absent if some sample is infinite. */
  readonly sd?: number;
  readonly p5: number;
  readonly p50: number;
  readonly p95: number;
  readonly percentiles?: readonly { readonly percent: number; readonly value: number }[];
  /** Of the finite samples. The bars have equal ratios where the figure spans decades. */
  readonly histogram: readonly { readonly from: number; readonly to: number; readonly probability: number }[];
  /** The chance that each is met. */
  readonly requirements: readonly { readonly requirement: string; readonly probability: number }[];
  /** `share` is the part of the variance of the figure's rank that knowing this one input would take away. */
  readonly inputs: readonly { readonly name: string; readonly share: number }[];
  readonly samples: number;
  readonly seed: number;
  /** Those of plain sampling, which a Latin hypercube betters. */
  readonly standardErrors: Readonly<Partial<Record<"mean" | "p5" | "p50" | "p95", number>>>;
  readonly methods: readonly Method[];
}

export interface SolvedUncertainty {
  readonly result: UncertaintyResult;
  readonly output: Shown;
  readonly uncertain: readonly Uncertain[];
}

/** Each sample stands for the middle of its stratum. */
function percentileOf(sorted: Float64Array, share: number): number {
  const place = Math.min(sorted.length - 1, Math.max(0, share * sorted.length - 0.5));
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return Number.isFinite(above - below) ? below + (place % 1) * (above - below) : place % 1 < 0.5 ? below : above;
}

function histogramOf(sorted: Float64Array): UncertaintyResult["histogram"] {
  const finite = sorted.filter(Number.isFinite);
  if (finite.length === 0) return [];
  const [least, most] = [finite[0], finite[finite.length - 1]];
  const bars = least === most ? 1 : Math.min(40, Math.ceil(Math.sqrt(finite.length)));
  const edge = (bar: number): number =>
    bar === bars
      ? most
      : least > 0 && most > 50 * least
        ? least * (most / least) ** (bar / bars)
        : least + ((most - least) * bar) / bars;
  let next = 0;
  return Array.from({ length: bars }, (_, bar) => {
    const first = next;
    while (next < finite.length && (finite[next] < edge(bar + 1) || bar === bars - 1)) next++;
    return { from: edge(bar), to: edge(bar + 1), probability: (next - first) / sorted.length };
  });
}

function warnOfDraws(
  answers: readonly Answer[],
  asked: number,
  undrawn: readonly string[],
  { scope, path }: AnalysisContext,
): void {
  const clamped = answers.filter((answer) => answer.clamped !== undefined);
  if (clamped.length > 0)
    scope.warn(
      path,
      `In ${clamped.length} of ${answers.length} samples a value such as ${clamped[0].clamped} was drawn beyond its range, and was taken at the end of that.`,
    );
  if (answers.length < asked)
    scope.warn(path, `It was stopped after ${answers.length} samples; its figures are those so far.`);
  if (undrawn.length > 0)
    scope.warn(
      path,
      `The sampling uncertainty of ${inWords(undrawn.map(quote), "and")} cannot be drawn, so the band leaves it out.`,
    );
}

async function run(input: v.InferOutput<typeof schema>, context: AnalysisContext): Promise<SolvedUncertainty> {
  const inquiry = await context.inquire({ figures: [input.of], requirements: input.requirements });
  const { drawn: uncertain, undrawn } = inquiry.uncertainty();
  const { seed, samples = inquiry.isSimulated ? 200 : 2000 } = input;
  if (uncertain.length === 0)
    context.reject(
      ["of"],
      `Nothing uncertain reaches ${input.of}.`,
      "Write a parameter as { value, uncertainty }, or take a component's figures from a life-fit or an mtbf-estimate.",
    );
  for (const { name, value = Number.NaN, quantile } of uncertain)
    if (quantile && (value < quantile(0.025) || value > quantile(0.975)) && quantile(0.025) < quantile(0.975))
      context.scope.warn(
        ["parameters", name],
        `The value of ${quote(name)} lies outside the middle 95 % of its uncertainty, from which alone samples are drawn.`,
      );
  const sizeOf = ({ coordinates }: Uncertain): number => Math.max(1, coordinates.length);
  const size = uncertain.reduce((sum, one) => sum + sizeOf(one), 0);
  if (size * samples > limits.draws)
    context.reject(
      ["samples"],
      `${samples} samples of ${size} uncertain values pass the limit of ${limits.draws} draws.`,
      "Take fewer samples.",
    );
  // Each has its own stream, so that adding one input leaves the draws of the others as they were.
  const shares = uncertain.map((one) => {
    const random = new RandomStream(seed).split(keyOfName(one.name));
    return Array.from({ length: sizeOf(one) }, () => stratifiedShares(samples, random));
  });
  const [names, columns] = [uncertain.map(({ name }) => name), shares.flat()];
  const answers = await allAnswers(
    inquiry,
    {
      task: "Sampling",
      count: samples,
      mayStop: true,
      at: (sample) => ({ draws: { of: names, shares: columns.map((column) => column[sample]) } }),
    },
    (sample) => [[], `In sample ${sample + 1}`],
    context,
  );
  if (answers.length < 20) context.reject([], "It was stopped before it had enough samples.");
  warnOfDraws(answers, samples, undrawn, context);

  const outputs = Float64Array.from(answers, ({ values }) => values[0]);
  const [sorted, ranks, drawn] = [outputs.toSorted(), ranksOf(outputs), outputs.length];
  // Summing the distances from one sample keeps the digits of a figure near 1.
  const centre = Number.isFinite(sorted[drawn >> 1]) ? sorted[drawn >> 1] : 0;
  const mean = centre + outputs.reduce((sum, value) => sum + (value - centre) / drawn, 0);
  const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);
  const sd = finite(Math.sqrt(outputs.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (drawn - 1)));
  const errorAt = (share: number): number | undefined => {
    const reach = Math.sqrt((share * (1 - share)) / drawn);
    return finite((percentileOf(sorted, share + reach) - percentileOf(sorted, share - reach)) / 2);
  };
  const figures = present({
    mean,
    sd,
    p5: percentileOf(sorted, 0.05),
    p50: percentileOf(sorted, 0.5),
    p95: percentileOf(sorted, 0.95),
    percentiles: input.percentiles?.map((percent) => ({ percent, value: percentileOf(sorted, percent / 100) })),
    histogram: histogramOf(sorted),
    requirements: inquiry.requirements.map(({ text }, index) => ({
      requirement: text,
      probability: answers.filter(({ holds }) => holds[index]).length / drawn,
    })),
    inputs: names
      .map((name, index) => ({ name, share: explainedShare(ranks, shares[index]) }))
      .sort((a, b) => b.share - a.share),
  });
  const method = resolvingMethod(Object.keys(figures), "Latin hypercube sampling", inquiry, answers, [
    `${drawn} samples from seed ${seed}`,
    "the uncertain inputs are independent of each other, and whatever shares one shares its draw",
    ...uncertain.flatMap(({ name, method: how }) => (how ? `${name} is drawn from ${how}` : [])),
    ...(inquiry.isSimulated ? ["the error of the simulation itself is in no band"] : []),
  ]);
  const standardErrors = present({
    mean: sd && sd / Math.sqrt(drawn),
    p5: errorAt(0.05),
    p50: errorAt(0.5),
    p95: errorAt(0.95),
  });
  return {
    result: {
      output: inquiry.base.values[0],
      ...figures,
      samples: drawn,
      seed,
      standardErrors,
      methods: [{ ...method, exact: false }],
    },
    output: new Shown(input.of, inquiry.quantities[0], context.scope.unit, true),
    uncertain,
  };
}

export const uncertainty = defineAnalysis({
  description: "How sure a figure is, given uncertain parameters and estimates from data, and what to find out next.",
  example: examplePair,
  schema,
  measures: {},
  varies: "requirements",
  run,
  summary: uncertaintySummary,
  details: uncertaintyDetails,
});
