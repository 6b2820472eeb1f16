import * as v from "valibot";
import { limits } from "../../common/limits.js";
import { present } from "../../common/records.js";
import { findRoot } from "../../math/roots.js";
import { lnGamma } from "../../math/special-functions.js";
import { count, quantity } from "../../schema/quantities.js";
import { choice, described, oneOrMore } from "../../schema/shapes.js";
import type { Method } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { evenly } from "../life-data/fit/plots.js";
import { methodNotes } from "../systems/views/method-views.js";
import type { Figure, TableView, View } from "../views.js";

const length = (description: string): ReturnType<typeof quantity> => quantity("time", description, { above: 0 });

const schema = analysisSchema("growth-plan", {
  model: v.optional(
    described(choice(["duane", "jelinski-moranda"]), "The power law of Duane and Crow, or a known number of defects."),
    "duane",
  ),
  initialMtbf: v.optional(length("For duane: the cumulative MTBF over the first phase.")),
  initialTime: v.optional(length("For duane: the length of that phase.")),
  growthRate: v.optional(
    quantity("number", "For duane: the slope alpha, 1 - beta. Left out, it is solved for from goal and time.", {
      above: 0,
      below: 1,
    }),
  ),
  defects: v.optional(count("For jelinski-moranda: the defects at the start.", 1, 10_000)),
  rate: v.optional(quantity("rate", "For jelinski-moranda: the rate at which each shows.", { above: 0 })),
  goal: v.optional(length("The MTBF to reach.")),
  time: v.optional(length("The test time that there is.")),
  times: v.optional(described(oneOrMore(length("A cumulative test time."), limits.times), "Milestones."), []),
  units: v.optional(count("How many units are on test at once."), 1),
  timePerPeriod: v.optional(
    length("The test time of one unit in a period, such as a month: gives the periods needed."),
  ),
});
type Input = v.InferOutput<typeof schema>;

export interface Milestone {
  readonly time: number;
  readonly failures: number;
  readonly failureRate: number;
  readonly instantaneousMtbf: number;
  readonly cumulativeMtbf: number;
  /** For jelinski-moranda: the chance that 0, 1, 2 and more defects have been removed. */
  readonly removed?: readonly number[];
}

export interface GrowthPlanResult {
  readonly growthRate?: number;
  /** Until the instantaneous MTBF is the goal, with the failures and periods until then. */
  readonly timeToGoal?: number;
  readonly failures?: number;
  readonly periods?: number;
  /** The same until the cumulative MTBF is. */
  readonly cumulative?: { readonly timeToGoal: number; readonly periods?: number };
  readonly at: readonly Milestone[];
  readonly methods: readonly Method[];
}

export interface Plan {
  readonly growthRate?: number;
  readonly start: number;
  readonly at: (time: number) => Milestone;
  readonly timeTo: (goal: number) => number;
  readonly cumulativeTimeTo?: (goal: number) => number;
}

const milestone = (time: number, failures: number, failureRate: number): Milestone => ({
  time,
  failures,
  failureRate,
  instantaneousMtbf: 1 / failureRate,
  cumulativeMtbf: time / failures,
});

function duanePlan({ initialMtbf, initialTime, growthRate, goal, time }: Input, context: AnalysisContext): Plan {
  if (!initialMtbf || !initialTime) context.reject([], "A duane plan needs initialMtbf and initialTime.");
  const needed = (): number => {
    if (!goal || !time) context.reject([], "Give growthRate, or else goal and time.");
    if (time <= initialTime || goal <= initialMtbf)
      context.reject(["time"], "time must be above initialTime, and goal above initialMtbf.");
    const shortfall = (alpha: number): number =>
      alpha * Math.log(time / initialTime) - Math.log1p(-alpha) - Math.log(goal / initialMtbf);
    return findRoot(shortfall, 0, 1 - initialMtbf / goal);
  };
  const alpha = growthRate ?? needed();
  if (alpha > 0.6)
    context.scope.warn(context.path, `A growth rate of ${alpha.toFixed(2)} is more than most programmes achieve.`);
  const cumulativeTimeTo = (wanted: number): number => initialTime * Math.max(1, wanted / initialMtbf) ** (1 / alpha);
  return {
    growthRate: alpha,
    start: initialTime,
    at(age) {
      const cumulative = initialMtbf * Math.max(1, age / initialTime) ** alpha;
      return milestone(age, age / cumulative, (age < initialTime ? 1 : 1 - alpha) / cumulative);
    },
    timeTo: (wanted) => (wanted <= initialMtbf ? 0 : cumulativeTimeTo(wanted * (1 - alpha))),
    cumulativeTimeTo,
  };
}

function defectPlan({ defects, rate }: Input, context: AnalysisContext): Plan {
  if (!defects || !rate) context.reject([], "A jelinski-moranda plan needs defects and rate.");
  return {
    start: 0.01 / rate,
    at(time) {
      const found = -Math.expm1(-rate * time);
      const chanceOf = (k: number): number =>
        Math.exp(
          lnGamma(defects + 1) -
            lnGamma(k + 1) -
            lnGamma(defects - k + 1) +
            (k && k * Math.log(found)) -
            (defects - k) * rate * time,
        );
      return {
        ...milestone(time, defects * found, defects * rate * Math.exp(-rate * time)),
        removed: Array.from({ length: defects + 1 }, (_, k) => chanceOf(k)),
      };
    },
    timeTo: (goal) => Math.max(0, Math.log(goal * defects * rate) / rate),
  };
}

function run(input: Input, context: AnalysisContext): { result: GrowthPlanResult; plan: Plan } {
  const { model, goal, time, units, timePerPeriod } = input;
  const strays =
    model === "duane" ? (["defects", "rate"] as const) : (["initialMtbf", "initialTime", "growthRate"] as const);
  for (const key of strays) if (input[key]) context.reject([key], `${key} does not apply to the ${model} model.`);
  if (units > 1 && !timePerPeriod)
    context.reject(["units"], "units needs timePerPeriod too: every time here is that of all units together.");
  const plan = (model === "duane" ? duanePlan : defectPlan)(input, context);
  const times = [...input.times, ...(time ? [time] : [])];
  if (!goal && times.length === 0) context.reject([], "Give a goal, or a time to plan for.");
  const periodsOf = (total: number | undefined): number | undefined =>
    timePerPeriod && total && total / (units * timePerPeriod);
  const [timeToGoal, later] = [goal && plan.timeTo(goal), goal && plan.cumulativeTimeTo?.(goal)];
  if (timeToGoal === Infinity) context.reject(["goal"], "At this growth rate the goal is out of reach.");
  const result = present({
    growthRate: plan.growthRate,
    timeToGoal,
    failures: timeToGoal && plan.at(timeToGoal).failures,
    periods: periodsOf(timeToGoal),
    cumulative: later ? present({ timeToGoal: later, periods: periodsOf(later) }) : undefined,
    at: times.map(plan.at),
    methods: [
      {
        figures: ["timeToGoal", "at"],
        solver: `the ${model} curve`,
        exact: true,
        assumptions: ["each failure is analysed and its cause removed, as the curve expects"],
      },
    ],
  });
  return { result, plan };
}

function milestones({ at }: GrowthPlanResult): TableView[] {
  const columns = [
    { label: "Test time", format: "time" },
    { label: "Failures", format: "number" },
    { label: "MTBF", format: "time" },
    { label: "Cumulative MTBF", format: "time" },
  ] as const;
  return at.length > 0
    ? [
        {
          kind: "table",
          title: "Milestones",
          columns,
          rows: at.map((one) => [one.time, one.failures, one.instantaneousMtbf, one.cumulativeMtbf]),
        },
      ]
    : [];
}

export const growthPlan = defineAnalysis({
  description: "How long to test and fix to reach an MTBF, or how fast it must grow in the time that there is.",
  example: ["--initial-mtbf", "50 h", "--initial-time", "200 h", "--growth-rate", "0.4", "--goal", "300 h"],
  schema,
  measures: {
    time: "time",
    timeToGoal: "time",
    instantaneousMtbf: "time",
    cumulativeMtbf: "time",
    failureRate: "rate",
  },
  run,
  summary({ result }) {
    const figures = [
      ["Test time to the goal", result.timeToGoal, "time"],
      ["Failures to fix", result.failures, "number"],
      ["Periods", result.periods, "number"],
      ["Growth rate", result.growthRate, "number"],
    ] as const;
    return {
      figures: figures.flatMap(([label, value, format]): Figure[] =>
        value === undefined ? [] : [{ label, value, format }],
      ),
      views: milestones(result),
    };
  },
  details({ result, plan }): View[] {
    const points = evenly(
      plan.start,
      Math.max(2 * plan.start, result.timeToGoal ?? 0, ...result.at.map(({ time }) => time)),
      60,
    ).map(plan.at);
    const series = [
      { label: "Instantaneous", mark: "line", points: points.map((one) => [one.time, one.instantaneousMtbf] as const) },
      { label: "Cumulative", mark: "dashed", points: points.map((one) => [one.time, one.cumulativeMtbf] as const) },
    ] as const;
    return [
      {
        kind: "plot",
        title: "Planned growth",
        x: { label: "Test time", format: "time" },
        y: { label: "MTBF", format: "time" },
        series,
      },
      ...milestones(result),
      methodNotes(result),
    ];
  },
});
