import * as v from "valibot";
import { leastInteger, positiveRoot } from "../../math/searches.js";
import { gammaLower, gammaLowerInverse, gammaUpper, gammaUpperInverse } from "../../math/special-functions.js";
import { duration } from "../../schema/quantities.js";
import { choice, described, flag, keyed, listOf, oneOrMore } from "../../schema/shapes.js";
import type { Omission } from "../../system/figures/result.js";
import { analysisSchema } from "../analysis-type.js";
import { confidenceEntries, tailOf } from "../confidence.js";
import { fieldQuery } from "../field/query.js";
import { withEvidence } from "../field/with-evidence.js";
import {
  type Answer,
  approximately,
  defineQuestion,
  type Explained,
  exactly,
  figure,
  namesOf,
  type Tools,
} from "../planning/define.js";
import { fraction, positive, span, tally } from "../planning/fields.js";
import { boundLabel, boundsClause, claimPlot } from "./bounds.js";

export const ratePrior = described(
  keyed({
    failures: positive("The failures that the earlier knowledge is worth: the shape of a gamma prior on the rate."),
    time: duration("The operating time that it is worth."),
  }),
  "Earlier knowledge, as { failures, time }: a gamma prior on the failure rate.",
);

const schema = analysisSchema("mtbf-estimate", {
  time: v.optional(span("The operating time of each of the units, or with no units of all together.")),
  failures: v.optional(
    described(oneOrMore(tally("A number of failures.")), "The failures seen, or a list for parts in series."),
  ),
  data: v.optional(fieldQuery),
  ...confidenceEntries,
  terminated: v.optional(
    described(choice(["time", "failure"]), "Whether the test stopped at a set time or at a set number of failures."),
    "time",
  ),
  units: v.optional(tally("How many units ran.", 1)),
  failureTimes: v.optional(
    described(listOf(duration("A time of failure."), 0), "In place of failures: their times from the start."),
  ),
  replaced: v.optional(flag("Whether failed units were replaced or repaired at once. By default they were.")),
  prior: v.optional(ratePrior),
  mission: v.optional(span("A mission length: adds its reliability, with bounds.")),
  precision: v.optional(fraction("A relative error of the rate: adds the failures needed to come within it.")),
});
type Input = v.InferOutput<typeof schema>;

export interface MtbfEstimate extends Explained {
  readonly mtbf?: number;
  readonly lower: number;
  readonly upper: number;
  readonly failureRate: number;
  readonly failureRateLower: number;
  readonly failureRateUpper: number;
  readonly unbiasedRate?: number;
  /** The half-width, as a share of the rate, of an interval that is symmetric about it. */
  readonly precision?: number;
  readonly failuresNeeded?: number;
  readonly time: number;
  readonly failures: number;
  readonly mission?: {
    readonly reliability: number;
    readonly reliabilityLower: number;
    readonly reliabilityUpper: number;
  };
  readonly omitted?: readonly Omission[];
}

function evidenceOf(input: Input, { keys }: Tools<Input>): { time: number; failures: number } {
  const { units = 1, failureTimes, replaced = true, terminated } = input;
  keys.exactlyOne("failures", "failureTimes");
  const failures = failureTimes?.length ?? (input.failures ?? []).reduce((sum, part) => sum + part, 0);
  if (terminated === "failure" && failures === 0)
    keys.reject("terminated", "A test that stopped at a failure has at least one.", "Use terminated: time.");
  if (!failureTimes) {
    if (!replaced) keys.need("failureTimes", "to add up the operating time of units that were not replaced");
    return { time: units * keys.need("time", "to estimate an MTBF"), failures };
  }
  const last = failureTimes.reduce((a, b) => Math.max(a, b), 0);
  if (terminated === "failure") keys.refuse(["time"], "when the test stopped at the last of failureTimes");
  const end = terminated === "failure" ? last : keys.need("time", "for a test that stopped at a set time");
  if (last > end) keys.reject("failureTimes", "A failure comes after the end of the test.");
  if (!replaced && failures > units) keys.reject("failureTimes", "There are more failures than units.");
  const time = replaced ? units * end : failureTimes.reduce((sum, t) => sum + t, (units - failures) * end);
  if (time === 0) keys.reject("failureTimes", "There is no operating time.");
  return { time, failures };
}

/** The chance that the true rate is further from its estimate than this share of the estimate. */
const missChance = (failures: number, precision: number): number =>
  gammaLower(failures * Math.max(0, 1 - precision), failures) + gammaUpper(failures * (1 + precision), failures);

const question = defineQuestion({
  description: "The MTBF and failure rate that a test or field record shows, with exact confidence bounds.",
  example: ["--time", "10000 h", "--failures", "4", "--confidence", "0.8"],
  schema,
  times: ["mtbf", "lower", "upper", "time"],
  rates: ["failureRate", "failureRateLower", "failureRateUpper", "unbiasedRate"],
  answer(input, tools): Answer<MtbfEstimate> {
    const { keys, say } = tools;
    const { prior, sides, terminated, mission, precision } = input;
    const evidence = evidenceOf(input, tools);
    const [time, failures] = [evidence.time + (prior?.time ?? 0), evidence.failures + (prior?.failures ?? 0)];
    const tail = tailOf(input);
    const highestRate = (beyond: number): number =>
      gammaUpperInverse(beyond, prior || terminated === "failure" ? failures : failures + 1) / time;
    const rate = failures / time;
    const failureRateUpper = highestRate(tail);
    const failureRateLower = failures === 0 ? 0 : gammaLowerInverse(tail, failures) / time;
    if (prior) keys.refuse(["precision"], "with a prior");
    const isCounted = terminated === "failure" && !prior;
    const figures = {
      mtbf: failures > 0 ? time / failures : undefined,
      lower: 1 / failureRateUpper,
      upper: 1 / failureRateLower,
      failureRate: rate,
      failureRateLower,
      failureRateUpper,
      unbiasedRate: isCounted && failures > 1 ? (failures - 1) / time : undefined,
      precision: isCounted ? positiveRoot((width) => sides * tail - missChance(failures, width), 0.5) : undefined,
      failuresNeeded: precision && leastInteger((n) => missChance(n, precision) <= sides * tail, { least: 1 }),
      mission:
        mission === undefined
          ? undefined
          : {
              reliability: Math.exp(-rate * mission),
              reliabilityLower: Math.exp(-failureRateUpper * mission),
              reliabilityUpper: Math.exp(-failureRateLower * mission),
            },
    };
    const { mtbf, lower, upper } = figures;
    const isCensored = input.replaced === false && terminated === "time" && !prior;
    const method = (isCensored ? approximately : exactly)(
      namesOf(figures),
      prior ? "the gamma posterior" : "the chi-square distribution",
      [
        "a constant failure rate",
        prior
          ? "the bounds are credible bounds, and the rate is the posterior mean"
          : `the test stopped at a set ${terminated === "time" ? "time" : "number of failures"}`,
        isCensored && "without replacement the operating time is itself random, which the bounds neglect",
      ],
    );
    const omitted =
      failures > 0 ? undefined : [{ figure: "mtbf", reason: "With no failure there is no point estimate. Use lower." }];
    return {
      result: { ...figures, ...evidence, methods: [method], omitted },
      sampling() {
        // Half a failure puts the draws between the two exact bounds of a test that stopped at a set time (Jeffreys).
        const shape = prior || terminated === "failure" ? failures : failures + 0.5;
        return {
          coordinates: ["rate"],
          method: `the gamma distribution that ${say.number(shape)} failures in ${say.time(time)} give its rate`,
          at([share]) {
            const drawn = gammaLowerInverse(share, shape) / time;
            const reliability = Math.exp(-drawn * (mission ?? 0));
            return {
              failureRate: drawn,
              unbiasedRate: drawn,
              mtbf: 1 / drawn,
              mission: figures.mission && { ...figures.mission, reliability },
            };
          },
        };
      },
      sentence() {
        // With no failure the interval has no upper end, and all of its doubt is in the lower tail.
        const level = upper === Infinity ? { confidence: 1 - tail, sides: 1 } : input;
        const claim = boundsClause("the MTBF", level, [lower, upper].map(say.time), say, { isBayesian: !!prior });
        const hint =
          upper === Infinity && sides === 2 ? ` For a bound at ${say.chance(input.confidence)}, use sides: 1.` : "";
        return `${claim}, from ${say.many(evidence.failures, "failure")} in ${say.time(evidence.time)}.${hint}`;
      },
      figures: () => [
        figure("MTBF", mtbf, "time"),
        figure(boundLabel("Lower", input), lower, "time", { isApproximate: isCensored }),
        figure(boundLabel("Upper", input), upper, "time", { isApproximate: isCensored }),
        figure("Failure rate at most", failureRateUpper, "rate", { isApproximate: isCensored }),
        figure("Least reliability", figures.mission?.reliabilityLower, "nines", {
          at: mission,
          isApproximate: isCensored,
        }),
        figure("Failures for that precision", figures.failuresNeeded, "count"),
      ],
      plots: () => [claimPlot({ label: "MTBF at least", format: "time" }, (beyond) => 1 / highestRate(beyond), tail)],
    };
  },
});

export const mtbfEstimate = withEvidence(
  question,
  ["failures", "time", "units", "failureTimes", "replaced"],
  (input, { failures, time }) => ({ ...input, failures: [failures], time }),
);
