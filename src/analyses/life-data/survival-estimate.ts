import * as v from "valibot";
import { limits } from "../../common/limits.js";
import { lazy } from "../../common/lazy.js";
import { present } from "../../common/records.js";
import { kolmogorovCritical } from "../../math/kolmogorov.js";
import { RandomStream } from "../../math/random.js";
import { betaLowerInverse, normalQuantile } from "../../math/special-functions.js";
import { duration, quantity } from "../../schema/quantities.js";
import { choice, described, listOf, oneOrMore } from "../../schema/shapes.js";
import type { Method } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { type Confidence, confidenceEntries, describeConfidence, tailOf } from "../confidence.js";
import { methodNotes } from "../systems/views/method-views.js";
import type { Figure, PlotView, TableView } from "../views.js";
import { censusOf, extentOf, hasExactAges, type LifeData } from "./data/life-data.js";
import { asOf, type DataSummary, dataNotes, lifeSource, loadLives } from "./data/source.js";
import { percentile } from "./estimation/bounds.js";
import { type Event, eventsOf } from "./estimation/events.js";
import { reweighted } from "./estimation/simulate.js";
import { turnbull } from "./estimation/turnbull.js";
import { samplingEntries } from "./fit/fit-life.js";

const schema = analysisSchema("survival-estimate", {
  data: lifeSource,
  asOf,
  method: v.optional(
    described(
      choice(["kaplan-meier", "nelson-aalen", "actuarial", "turnbull"]),
      "By default kaplan-meier for exact ages, else turnbull.",
    ),
  ),
  intervals: v.optional(
    described(
      listOf(quantity("time", "An age.", { above: 0 }), 1, limits.times),
      "The ends of the actuarial intervals; by default those of the data.",
    ),
  ),
  times: v.optional(
    described(oneOrMore(duration("An age."), limits.times), "Ages at which to give the reliability."),
    [],
  ),
  ...confidenceEntries,
  boundsMethod: v.optional(
    described(
      choice(["greenwood", "binomial"]),
      "Binomial bounds are exact until the first suspension. Turnbull's are by bootstrap.",
    ),
    "greenwood",
  ),
  ...samplingEntries,
});
type Input = v.InferOutput<typeof schema>;

export interface SurvivalStep {
  readonly time: number;
  /** For Turnbull's and the actuarial estimate: the fall lies somewhere from here to `time`. */
  readonly from?: number;
  readonly atRisk?: number;
  readonly failures?: number;
  readonly reliability: number;
  readonly unreliability: number;
  readonly cumulativeHazard: number;
  readonly standardError?: number;
  readonly lower?: number;
  readonly upper?: number;
}

export interface SurvivalResult extends Confidence {
  readonly method: string;
  readonly curve: readonly SurvivalStep[];
  readonly at: readonly SurvivalStep[];
  readonly b10?: number;
  readonly median?: number;
  /** The mean of the life, counted only up to the oldest age. */
  readonly restrictedMean?: number;
  /** For a complete sample: the true curve lies within this of the estimate at every age at once. */
  readonly bandHalfWidth?: number;
  readonly data: DataSummary;
  readonly methods: readonly Method[];
}

type Period = Event & { readonly from?: number };

function stepsOf(events: readonly Period[], isHazardSum: boolean, input: Input): SurvivalStep[] {
  const [tail, z] = [tailOf(input), -normalQuantile(tailOf(input))];
  let [hazard, variance, size] = [0, 0, events[0]?.atRisk];
  return events
    .filter(({ failures }) => failures > 0)
    .map(({ from, time, atRisk, failures }) => {
      hazard += isHazardSum ? failures / atRisk : -Math.log1p(-failures / atRisk);
      variance += failures / (atRisk * (isHazardSum ? atRisk : atRisk - failures));
      const [reliability, unreliability] = [Math.exp(-hazard), -Math.expm1(-hazard)];
      const step = present({ from, time, atRisk, failures, reliability, unreliability, cumulativeHazard: hazard });
      const standardError = reliability > 0 ? reliability * Math.sqrt(variance) : undefined;
      if (input.boundsMethod === "binomial") {
        // The size of the complete sample that would be as precise.
        if (reliability > 0) size = unreliability / (reliability * variance);
        const lower = reliability > 0 ? betaLowerInverse(tail, size * reliability, size * unreliability + 1) : 0;
        return present({
          ...step,
          standardError,
          lower,
          upper: betaLowerInverse(1 - tail, size * reliability + 1, size * unreliability),
        });
      }
      const stretch = Math.exp((z * Math.sqrt(variance)) / hazard);
      return reliability > 0
        ? { ...step, standardError, lower: Math.exp(-hazard * stretch), upper: Math.exp(-hazard / stretch) }
        : step;
    });
}

/** A unit that is withdrawn during an interval, or at its end, counts as at risk for half of it. */
function actuarialEvents(data: LifeData, given: readonly number[] | undefined, context: AnalysisContext): Period[] {
  if (data.entry)
    context.reject(["method"], "The actuarial estimate does not allow for late entries.", "Use kaplan-meier.");
  if (!given && hasExactAges(data))
    context.reject(
      ["method"],
      "With exact ages, the actuarial estimate needs intervals.",
      "Add intervals: [100, 200, ...].",
    );
  const ends = [...new Set(given ?? [...data.lower, ...data.upper].filter((age) => age > 0 && age < Infinity))].sort(
    (a, b) => a - b,
  );
  const cells = ends.map((time, at) => ({ from: ends[at - 1] ?? 0, time, failures: 0, suspensions: 0 }));
  for (let row = 0; row < data.size; row++) {
    const hasFailed = data.upper[row] < Infinity;
    const at = ends.findIndex((end) => end >= (hasFailed ? data.upper[row] : data.lower[row]));
    if (hasFailed && data.lower[row] < (ends.at(at < 0 ? -1 : at === 0 ? ends.length : at - 1) ?? 0))
      context.reject(
        ["method"],
        `A failure from ${data.lower[row]} to ${data.upper[row]} lies in more than one interval.`,
        "Use turnbull.",
      );
    if (at >= 0) cells[at][hasFailed ? "failures" : "suspensions"] += data.count[row];
  }
  let entering = censusOf(data).units;
  return cells
    .map((cell) => {
      const atRisk = entering - cell.suspensions / 2;
      entering -= cell.failures + cell.suspensions;
      return { ...cell, atRisk };
    })
    .filter(({ atRisk }) => atRisk > 0);
}

/** For each age at which the count changes, the fewest units in view at any age since the first entry. */
function fewestInView(data: LifeData): Period[] {
  const { size, lower, upper, count, entry = new Float64Array(size) } = data;
  const joined = (own: Float64Array, marks: Iterable<number>): Float64Array => Float64Array.from([...own, ...marks]);
  // A row of no units at each entry makes an event of it.
  const none = new Float64Array(size);
  const marked = {
    size: 2 * size,
    lower: joined(lower, entry),
    upper: joined(upper, entry),
    count: joined(count, none),
    entry: joined(entry, none),
  };
  let fewest = Infinity;
  return eventsOf(marked).map((event, at) => ({
    ...event,
    atRisk: at === 0 ? 0 : (fewest = Math.min(fewest, event.atRisk)),
  }));
}

/** Part of the way through a fall whose ages are not known. The bounds hold wherever in it the failures lie. */
function within(time: number, before: SurvivalStep, { from = 0, ...after }: SurvivalStep): SurvivalStep {
  const share = (time - from) / (after.time - from);
  const unreliability = before.unreliability + share * (after.unreliability - before.unreliability);
  const lower = after.reliability === 0 ? 0 : after.lower;
  const upper = before.reliability === 1 ? 1 : before.upper;
  return {
    time,
    reliability: 1 - unreliability,
    unreliability,
    cumulativeHazard: -Math.log1p(-unreliability),
    ...(lower !== undefined && upper !== undefined && { lower, upper }),
  };
}

const mostBootstrapWork = 400_000;

function turnbullSteps(data: LifeData, input: Input, context: AnalysisContext): SurvivalStep[] {
  if (data.entry)
    context.reject(
      ["data"],
      "Turnbull's estimate here does not allow for late entries.",
      "Fit a distribution with life-fit, which does.",
    );
  const stretches = turnbull(data);
  const samples = input.samples ?? (data.size * 400 <= mostBootstrapWork ? 400 : 0);
  const root = new RandomStream(input.seed);
  const draws = Array.from({ length: samples }, (_, sample) => {
    context.control.progress("bootstrap", sample / samples);
    const other = turnbull(reweighted(data, root.split(sample)));
    let at = 0;
    return stretches.map(({ time }) => {
      while (at < other.length && other[at].time <= time) at++;
      return 1 - (other[at - 1]?.unreliability ?? 0);
    });
  });
  return stretches.map(({ from, time, unreliability }, index) => {
    const sorted = Float64Array.from(draws, (draw) => draw[index]).sort();
    const bounds = samples > 0 &&
      unreliability < 1 && { lower: percentile(sorted, tailOf(input)), upper: percentile(sorted, 1 - tailOf(input)) };
    return {
      from,
      time,
      reliability: 1 - unreliability,
      unreliability,
      cumulativeHazard: -Math.log1p(-unreliability),
      ...bounds,
    };
  });
}

const estimators = {
  "kaplan-meier": "Kaplan-Meier",
  "nelson-aalen": "Nelson-Aalen",
  actuarial: "actuarial",
  turnbull: "Turnbull",
};

async function run(input: Input, context: AnalysisContext): Promise<{ result: SurvivalResult; oldest: number }> {
  const { data, summary } = await loadLives(input.data, context, input);
  const isExact = hasExactAges(data);
  const { method = isExact ? "kaplan-meier" : "turnbull", confidence, sides } = input;
  if (input.intervals && method !== "actuarial")
    context.reject(["intervals"], "intervals are for the actuarial estimate.", "Add method: actuarial.");
  if (input.boundsMethod === "binomial" && method === "turnbull")
    context.reject(["boundsMethod"], "Turnbull's bounds are by bootstrap.", "Take boundsMethod out.");
  const isStepwise = method === "kaplan-meier" || method === "nelson-aalen";
  if (isStepwise && !isExact)
    context.reject(["method"], `${method} needs the exact age of each failure.`, "Use turnbull or actuarial.");
  const events =
    method === "turnbull"
      ? []
      : method === "actuarial"
        ? actuarialEvents(data, input.intervals, context)
        : eventsOf(data);
  const curve =
    method === "turnbull" ? turnbullSteps(data, input, context) : stepsOf(events, method === "nelson-aalen", input);
  const oldest =
    method === "actuarial" ? events[events.length - 1].time : Math.max(extentOf(data).oldest, curve.at(-1)?.time ?? 0);
  const inView = lazy(() => (data.entry ? fewestInView(data) : events));
  const atTime = (time: number, index: number): SurvivalStep => {
    const last = curve.findLast((step) => step.time <= time);
    if (time > oldest && last?.reliability !== 0)
      context.reject(
        ["times", index],
        `The data end at ${oldest}, so they say nothing of ${time}.`,
        "Use life-fit to extrapolate.",
      );
    const falling = curve.find(({ from = Infinity, time: end }) => from < time && time < end);
    const intact = { time, reliability: 1, unreliability: 0, cumulativeHazard: 0 };
    if (falling) return within(time, last ?? intact, falling);
    if (last) return present({ ...last, time, from: undefined, atRisk: undefined, failures: undefined });
    const atRisk = inView().find((event) => event.time >= time)?.atRisk;
    return atRisk === undefined ? intact : { ...intact, lower: tailOf(input) ** (1 / atRisk), upper: 1 };
  };
  const ageAt = (share: number): number | undefined => {
    const at = curve.findIndex(({ unreliability }) => unreliability >= share - 1e-12);
    if (at < 0) return undefined;
    const { time, from = time, unreliability } = curve[at];
    return (
      time -
      (time - from) * Math.max(0, (unreliability - share) / (unreliability - (curve[at - 1]?.unreliability ?? 0)))
    );
  };
  const lost = curve.reduce(
    (sum, { time, unreliability }, at) => sum + (oldest - time) * (unreliability - (curve[at - 1]?.unreliability ?? 0)),
    0,
  );
  const boundsSolver =
    method === "turnbull"
      ? "a random-weight bootstrap"
      : input.boundsMethod === "binomial"
        ? "binomial limits on the effective sample"
        : "normal limits on the log of the cumulative hazard";
  const result = present({
    method,
    confidence,
    sides,
    b10: ageAt(0.1),
    median: ageAt(0.5),
    restrictedMean: isStepwise ? oldest - lost : undefined,
    bandHalfWidth:
      method === "kaplan-meier" && summary.suspensions + summary.truncated === 0
        ? kolmogorovCritical(1 - confidence, summary.units)
        : undefined,
    at: input.times.map(atTime),
    curve,
    data: summary,
    methods: [
      {
        figures: ["curve", "at"],
        solver: `the ${estimators[method]} estimate`,
        exact: true,
        assumptions: [
          "suspension is unrelated to a unit's condition",
          ...(data.entry ? ["no unit fails at an age at which none was in view"] : []),
        ],
      },
      ...(curve.some(({ time, from = time }) => from < time)
        ? [
            {
              figures: ["at", "b10", "median"],
              solver: "interpolation",
              exact: false,
              assumptions: ["failures are spread evenly within an interval"],
            },
          ]
        : []),
      {
        figures: ["curve.lower", "curve.upper", "at.lower", "at.upper"],
        solver: boundsSolver,
        exact: false,
        assumptions: [describeConfidence(input), "at each age by itself"],
      },
    ],
  });
  return { result, oldest };
}

const stepTable = (title: string, steps: readonly SurvivalStep[]): TableView => ({
  kind: "table",
  title,
  columns: [
    ...["From", "Age"].map((label) => ({ label, format: "time" as const })),
    ...["At risk", "Failures"].map((label) => ({ label, format: "count" as const })),
    ...["Reliability", "Lower", "Upper"].map((label) => ({ label, format: "nines" as const })),
  ],
  rows: steps.map(({ from, time, atRisk, failures, reliability, lower, upper }) => [
    from,
    time,
    atRisk,
    failures,
    reliability,
    lower,
    upper,
  ]),
});

function survivalPlot({ curve }: SurvivalResult, oldest: number): PlotView {
  const shown = curve.filter((_, at) => at % Math.ceil(curve.length / 1000) === 0 || at === curve.length - 1);
  const band = shown.flatMap(({ time, lower, upper }, at) =>
    lower === undefined ? [] : [time, shown[at + 1]?.time ?? oldest].map((age) => [age, lower, upper] as const),
  );
  const points = [
    [0, 1] as const,
    ...shown.map(({ time, reliability }) => [time, reliability] as const),
    [oldest, shown.at(-1)?.reliability ?? 1] as const,
  ];
  const series = [
    { label: "Reliability", mark: "band", points: band } as const,
    { label: "Reliability", mark: "steps", points } as const,
  ];
  return {
    kind: "plot",
    title: "Reliability",
    x: { label: "Age", format: "time" },
    y: { label: "Surviving", format: "share" },
    series,
  };
}

export const survivalEstimate = defineAnalysis({
  description: "The share surviving at each age, with no distribution assumed: Kaplan-Meier and its kin.",
  example: ["--data", "{ failures: [410, 760, 930, 1220], suspensions: [800, 1500, 1500] }", "--times", "1000 h"],
  schema,
  measures: { time: "time", from: "time", b10: "time", median: "time", restrictedMean: "time" },
  run,
  summary({ result, oldest }) {
    const { at, curve, b10, median } = result;
    const ages = [["B10 life", b10] as const, ["Median life", median] as const].flatMap(([label, value]): Figure[] =>
      value === undefined ? [] : [{ label, value, format: "time" }],
    );
    const steps =
      at.length > 0
        ? [stepTable("Reliability", at)]
        : curve.length > 0 && curve.length <= 30
          ? [stepTable("Steps", curve)]
          : [];
    return {
      figures: [{ label: "Reliability", at: oldest, value: curve.at(-1)?.reliability ?? 1, format: "nines" }, ...ages],
      views: [...steps, dataNotes(result.data)],
    };
  },
  details: ({ result, oldest }) => [
    survivalPlot(result, oldest),
    ...(result.at.length > 0 ? [stepTable("Reliability", result.at)] : []),
    stepTable("Steps", result.curve.slice(0, 100_000)),
    dataNotes(result.data),
    methodNotes(result),
  ],
});
