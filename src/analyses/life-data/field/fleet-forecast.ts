import * as v from "valibot";
import { present } from "../../../common/records.js";
import { createDistribution } from "../../../math/distributions/create.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import { distribution } from "../../../schema/distributions.js";
import { count, duration, probability, quantity } from "../../../schema/quantities.js";
import { described, flag, keyed, listOf, oneOrMore } from "../../../schema/shapes.js";
import { tableSource } from "../../../schema/table-source.js";
import type { Method } from "../../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../../analysis-type.js";
import { type Confidence, confidenceEntries, describeConfidence, tailOf } from "../../confidence.js";
import { methodNotes } from "../../systems/views/method-views.js";
import { condensed, LifeDataBuilder } from "../data/life-data.js";
import { asOf, describeData, loadLives } from "../data/source.js";
import { notes } from "../fit/tables.js";
import {
  type Cohort,
  countRange,
  type ForecastPeriod,
  failsWithin,
  forecastPlot,
  forecastTable,
  type Moments,
  unitsIn,
} from "./forecast.js";
import { withRenewals } from "./renewals.js";
import { atSetTimes, type Schedule, type Stage, stagesOf, stagesTable } from "./set-times.js";

const schema = analysisSchema("fleet-forecast", {
  life: distribution("time", "The life of a unit, or the name of a fit."),
  fleet: v.optional(
    described(
      listOf(keyed({ age: duration("Their age now."), count: v.optional(count("How many."), 1) })),
      "The working units, by age.",
    ),
  ),
  data: v.optional(tableSource("In place of fleet, a table of lives: its suspensions are the working units.")),
  asOf,
  period: quantity("time", "How much each unit ages in one period.", { above: 0 }),
  periods: v.optional(count("How many periods to forecast.", 1, 1000), 12),
  newUnits: v.optional(
    described(
      oneOrMore(quantity("number", "Units.", { min: 0, max: 1e15 })),
      "Units added at the start of each period: one number for all, or a list.",
    ),
    [],
  ),
  replace: v.optional(flag("Whether a failed unit is replaced by a new one, which may fail too."), false),
  replaceAt: v.optional(
    quantity("time", "The age at which a working unit is taken out, and with replace, renewed.", { above: 0 }),
  ),
  replaceFailedAt: v.optional(
    described(
      oneOrMore(quantity("time", "A time from now.", { above: 0 }), 200),
      "In place of replace: the only times from now at which failed units are replaced; [] for never.",
    ),
  ),
  replacedShare: v.optional(probability("With replaceFailedAt: the share of the survivors that is replaced as well.")),
  replacementLife: v.optional(
    distribution("time", "With replaceFailedAt: the life of the replacements, if it differs."),
  ),
  cost: v.optional(quantity("number", "The cost of a failure.", { min: 0 })),
  ...confidenceEntries,
});
type Input = v.InferOutput<typeof schema>;

export interface FleetResult {
  readonly units: number;
  /** Over the whole forecast, with the range of the count. */
  readonly failures: number;
  readonly lower: number;
  readonly upper: number;
  readonly sd: number;
  readonly cost?: number;
  /** With `replaceFailedAt`: the share that works at the end, and what it would be with no replacement. */
  readonly reliability?: number;
  readonly reliabilityWithoutReplacement?: number;
  readonly replaced?: number;
  readonly stages?: readonly Stage[];
  readonly forecast: readonly ForecastPeriod[];
  readonly methods: readonly Method[];
}

/** Units of like ages are merged, since each age costs a pass over every step. */
function merged(cohorts: readonly Cohort[]): Cohort[] {
  const builder = new LifeDataBuilder();
  for (const { age, count: units } of cohorts) if (age > 0) builder.add(age, Infinity, units);
  const { lower, count: counts } = condensed(builder.build(), 1000);
  return [...cohorts.filter(({ age }) => age <= 0), ...Array.from(lower, (age, row) => ({ age, count: counts[row] }))];
}

function scheduleOf(input: Input, life: Distribution, context: AnalysisContext): Schedule | undefined {
  const { replaceFailedAt: stops, replacedShare: share = 0, replacementLife } = input;
  if (!stops) {
    for (const key of ["replacedShare", "replacementLife"] as const)
      if (input[key] !== undefined) context.reject([key], "This needs replaceFailedAt.");
    return undefined;
  }
  if (input.replace || input.replaceAt !== undefined || input.newUnits.length > 0)
    context.reject(["replaceFailedAt"], "This does not go with replace, replaceAt or newUnits.");
  if (stops.some((time, at) => time >= input.period * input.periods || time <= stops[at - 1]))
    context.reject(["replaceFailedAt"], "These times must rise, and come before the end of the last period.");
  return { life, replacement: replacementLife ? createDistribution(replacementLife) : life, stops, share };
}

function stageFigures(cohorts: readonly Cohort[], schedule: Schedule, end: number): Partial<FleetResult> {
  const stages = stagesOf(cohorts, schedule, [...schedule.stops, end]);
  return {
    reliability: stages[stages.length - 1].reliability,
    reliabilityWithoutReplacement: stagesOf(cohorts, schedule, [end])[0].reliability,
    replaced: stages.reduce((sum, { replaced }) => sum + replaced, 0),
    stages,
  };
}

function withoutReplacement(life: Distribution, cohorts: readonly Cohort[], time: number, limit?: number): Moments {
  let [mean, variance] = [0, 0];
  for (const { age, count: units } of cohorts) {
    const chance = failsWithin(life, age, time, limit);
    mean += units * chance;
    variance += units * chance * (1 - chance);
  }
  return { mean, variance };
}

async function run(
  input: Input,
  context: AnalysisContext,
): Promise<{ result: FleetResult; readings: string[]; level: Confidence }> {
  const { period, periods, newUnits, replace, replaceAt, cost } = input;
  if (input.fleet && input.data) context.reject(["data"], "Give either fleet or data.");
  const loaded = input.data && (await loadLives(input.data, context, { asOf: input.asOf, isFleet: true }));
  const working = loaded
    ? [...loaded.data.upper.keys()]
        .filter((row) => loaded.data.upper[row] === Infinity)
        .map((row) => ({ age: loaded.data.lower[row], count: loaded.data.count[row] }))
    : (input.fleet ?? []);
  const added = Array.from({ length: periods }, (_, at) => ({
    age: -at * period,
    count: newUnits[newUnits.length === 1 ? 0 : at] ?? 0,
  }));
  const cohorts = [...working, ...added].filter((cohort) => cohort.count > 0);
  if (cohorts.length === 0)
    context.reject([], "There are no working units.", "Give fleet, or data with suspensions, or newUnits.");
  const life = createDistribution(input.life);
  const schedule = scheduleOf(input, life, context);
  const times = Array.from({ length: periods }, (_, at) => (at + 1) * period);
  const counts = schedule
    ? atSetTimes(cohorts, schedule, times)
    : replace
      ? withRenewals(life, merged(cohorts), input)
      : times.map((time) => withoutReplacement(life, cohorts, time, replaceAt));
  const forecast = counts.map(({ mean: cumulative, variance }, at): ForecastPeriod => {
    const [cumulativeLower, cumulativeUpper] = countRange(cumulative, tailOf(input), variance);
    const failures = cumulative - (counts[at - 1]?.mean ?? 0);
    return present({
      time: times[at],
      failures,
      cumulative,
      cumulativeLower,
      cumulativeUpper,
      cost: cost && cost * failures,
    });
  });
  const sd = Math.sqrt(Math.max(0, counts[periods - 1].variance));
  const staged = schedule ? stageFigures(cohorts, schedule, times[periods - 1]) : {};
  const { cumulative: failures, cumulativeLower: lower, cumulativeUpper: upper } = forecast[periods - 1];
  const methods = [
    {
      figures: ["failures", "forecast", ...Object.keys(staged)],
      solver: replace ? "the renewal equation on a grid" : "each unit's conditional chance of failure",
      exact: !replace,
      assumptions: ["units fail independently, and all age alike"],
    },
    {
      figures: ["lower", "upper", "sd", "forecast.cumulativeLower", "forecast.cumulativeUpper"],
      solver: "a binomial or negative binomial count of the same mean and variance",
      exact: false,
      assumptions: [describeConfidence(input), "the life distribution is known"],
    },
  ];
  const units = unitsIn(working);
  return {
    result: present({ units, failures, lower, upper, sd, cost: cost && cost * failures, ...staged, forecast, methods }),
    readings: loaded ? describeData(loaded.summary) : [],
    level: input,
  };
}

export const fleetForecast = defineAnalysis({
  description: "How many failures a fleet of known ages will have in the periods to come.",
  example: [
    "--life",
    "{ distribution: weibull, shape: 2.5, scale: 9000 }",
    "--fleet",
    "[{ age: 2000, count: 40 }, { age: 5000, count: 25 }]",
    "--period",
    "300 h",
  ],
  schema,
  measures: { time: "time", end: "time" },
  run,
  summary: ({ result, readings, level }) => ({
    figures: [
      {
        label: `Failures in the next ${result.forecast.length} periods`,
        value: result.failures,
        format: "number",
        isApproximate: !result.methods[0].exact,
      },
      { label: "At least", value: result.lower, format: "count", isApproximate: true },
      { label: "At most", value: result.upper, format: "count", isApproximate: true },
      { label: "Working units now", value: result.units, format: "count" },
    ],
    views: [
      forecastTable(result.forecast, "Failures", level),
      ...(result.stages ? [stagesTable(result.stages)] : []),
      ...notes("Data", readings),
    ],
  }),
  details: ({ result, readings, level }) => [
    forecastPlot(result.forecast, "Failures"),
    forecastTable(result.forecast, "Failures", level),
    ...(result.stages ? [stagesTable(result.stages)] : []),
    ...notes("Data", readings),
    methodNotes(result),
  ],
});
