import * as v from "valibot";
import { lazy } from "../../common/lazy.js";
import { present } from "../../common/records.js";
import { meanDuration } from "../../math/distributions/create.js";
import type { Distribution } from "../../math/distributions/distribution.js";
import { integrate, integrateSurvival, pointsBetween } from "../../math/quadrature.js";
import { RenewalSolution, renewalTolerance } from "../../math/renewal/renewal-equations.js";
import { sum } from "../../math/sum.js";
import { duration, quantity } from "../../schema/quantities.js";
import { described, flag, keyed } from "../../schema/shapes.js";
import { yearIn } from "../../schema/units.js";
import { atomsOf, landmarks } from "../../solvers/markov/periods.js";
import type { Method, SteadyState } from "../../system/figures/result.js";
import { steadyStateOf } from "../../system/figures/time-figures.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { meanOrDistribution, timeOf } from "../systems/schema/component-care.js";
import { methodNotes } from "../systems/views/method-views.js";
import { systemMeasures } from "../systems/system-analysis.js";
import { headline } from "../systems/views/system-views.js";
import type { Figure, TableView } from "../views.js";
import { overFailures, sumsWithin } from "./down-time.js";
import { times } from "./state-space.js";

const schema = analysisSchema("repairable-item", {
  life: meanOrDistribution("Its life: the mean of an exponential one, or a distribution."),
  repair: meanOrDistribution("Its repair time: the mean of an exponential one, or a distribution."),
  startsDown: v.optional(flag("At time 0 a repair begins, and not a life."), false),
  times,
  interval: v.optional(
    duration(
      "Adds the chances of being up throughout a stretch of this length, up at both its ends, and down throughout.",
    ),
  ),
  mission: v.optional(
    described(
      keyed({
        time: quantity("time", "The operating time that is needed.", { above: 0 }),
        eachRepair: v.optional(duration("Adds the chance that no repair on the way takes longer than this.")),
        allRepairs: v.optional(duration("Adds the chance that all the repairs together take no longer than this.")),
      }),
      "A mission from new, which goes on after each repair.",
    ),
  ),
  downtime: v.optional(
    described(
      keyed({
        within: duration("A span of calendar time from new."),
        atMost: duration("The limit on the time down in it."),
      }),
      "Adds the chance that the total time down stays within a limit.",
    ),
  ),
  ignoreShorterThan: v.optional(duration("Adds the availability with outages up to this length counted as up.")),
});

interface OverInterval {
  /** Up throughout the interval, and up at both its ends. */
  readonly intervalReliability?: number;
  readonly jointAvailability?: number;
  /** Down at its start, with more than its length of repair still to go. */
  readonly downThroughout?: number;
}

export interface ItemResult {
  readonly mttf: number;
  readonly mttr: number;
  readonly at?: readonly ({
    readonly time: number;
    readonly reliability: number;
    readonly availability: number;
    readonly unavailability: number;
    readonly meanAvailability: number;
  } & OverInterval)[];
  readonly steadyState: SteadyState &
    OverInterval & {
      readonly residualUpTime?: number;
      readonly residualDownTime?: number;
      readonly availabilityIgnoringShort?: number;
    };
  readonly missionAvailability?: number;
  readonly workMissionAvailability?: number;
  /** `varianceOfShare` is that of the share of the span spent down, in the limit of a long span. */
  readonly downtime?: { readonly probability: number; readonly varianceOfShare?: number };
  readonly methods: readonly Method[];
}

const beyond = (law: Distribution, time: number): number =>
  integrateSurvival(
    (x) => law.survival(time + x),
    law.mean,
    law.breakpoints.map((point) => point - time),
  );
const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

function run(input: v.InferOutput<typeof schema>, context: AnalysisContext): { result: ItemResult } {
  const { times: asked = [], interval, mission, downtime, ignoreShorterThan: short, startsDown } = input;
  const { control } = context;
  const [life, repair] = [timeOf(input.life), timeOf(input.repair)];
  const [mttf, mttr] = [meanDuration(life), meanDuration(repair)];
  if (!(mttf > 0 && mttf < Infinity)) context.reject(["life"], "The life needs a mean that is above 0 and finite.");
  if (!(mttr > 0 && mttr < Infinity))
    context.reject(["repair"], "The repair time needs a mean that is above 0 and finite.");
  if (startsDown && (mission || downtime)) context.reject(["startsDown"], "mission and downtime are counted from new.");
  if (mission && mission.eachRepair === undefined && mission.allRepairs === undefined)
    context.reject(
      ["mission"],
      "A mission needs eachRepair or allRepairs.",
      "For the chance of no failure at all, give times.",
    );
  const cycle = mttf + mttr;
  const horizon = Math.max(1e-9 * cycle, ...asked);
  /** The mean of something that each life, or each repair, contributes by its age. */
  const renewal = (
    ofLife: (t: number) => number,
    ofRepair: (t: number) => number,
    limit: number,
    fromDown = startsDown,
    end = horizon,
  ): (() => RenewalSolution) =>
    lazy(() => {
      const stages = [
        { duration: life, forcing: ofLife },
        { duration: repair, forcing: ofRepair },
      ];
      return new RenewalSolution(fromDown ? stages.reverse() : stages, { horizon: end, scale: limit || 1e-12, limit });
    });
  const none = (): number => 0;
  const down = renewal(none, (t) => repair.survival(t), mttr / cycle);
  const up = renewal((t) => life.survival(t), none, mttf / cycle);

  const overInterval = (length: number): { at: (time: number) => OverInterval; steady: OverInterval } => {
    const recovery = renewal((t) => life.survival(t), none, mttf / cycle, true, length || 1e-9 * cycle);
    const against = (weight: (x: number) => number, kinks: readonly number[]): number =>
      integrate(
        (x) => weight(x) * recovery().at(length - x),
        pointsBetween(0, length, [...kinks, ...recovery().joins.map((join) => length - join)]),
        { tolerance: 1e-8, absoluteTolerance: 1e-14 },
      );
    const marks = landmarks([life], horizon + length);
    const backInTime = (t: number): number =>
      against(
        (x) => life.density(t + x),
        marks.map((mark) => mark - t),
      ) +
      sum(
        atomsOf(life).map(({ value, probability }) =>
          value > t && value <= t + length ? probability * recovery().at(t + length - value) : 0,
        ),
      );
    const throughout = beyond(life, length) / cycle;
    const joint = throughout + against((x) => life.survival(x), marks) / cycle;
    const lasting = renewal((t) => life.survival(t + length), none, throughout);
    const atBothEnds = renewal((t) => life.survival(t + length) + backInTime(t), none, joint);
    const downThroughout = beyond(repair, length) / cycle;
    const stillDown = renewal(none, (t) => repair.survival(t + length), downThroughout);
    return {
      at: (time) => ({
        intervalReliability: lasting().at(time),
        jointAvailability: atBothEnds().at(time),
        downThroughout: stillDown().at(time),
      }),
      steady: { intervalReliability: throughout, jointAvailability: joint, downThroughout },
    };
  };
  const stretch = interval === undefined ? undefined : overInterval(interval);
  const at = asked.map((time) => {
    const unavailability = Math.min(1, down().at(time));
    const meanDown =
      time > 0
        ? integrate((t) => down().at(t), pointsBetween(0, time, down().joins), { tolerance: 1e-8 }) / time
        : unavailability;
    const availability = unavailability < 0.9 ? 1 - unavailability : up().at(time);
    return {
      time,
      reliability: startsDown ? 0 : life.survival(time),
      availability,
      unavailability,
      meanAvailability: 1 - meanDown,
      ...stretch?.at(time),
    };
  });
  const residual = (law: Distribution, mean: number): number | undefined =>
    law.quantile(0) >= 0 ? finite((mean + law.sd ** 2 / mean) / 2) : undefined;
  const steadyState = present({
    ...steadyStateOf({ up: mttf / cycle, down: mttr / cycle, frequency: 1 / cycle }, yearIn(context.scope.unit)),
    ...stretch?.steady,
    residualUpTime: residual(life, mttf),
    residualDownTime: residual(repair, mttr),
    availabilityIgnoringShort:
      short === undefined ? undefined : 1 - (short * repair.survival(short) + beyond(repair, short)) / cycle,
  });
  const repairsWithin = (operating: number, limit: number): number =>
    overFailures(life, operating, sumsWithin(repair, limit, control), control);
  const { eachRepair, allRepairs, time: needed = 0 } = mission ?? {};
  const figures = present({
    mttf,
    mttr,
    at: at.length > 0 ? at : undefined,
    steadyState,
    missionAvailability:
      eachRepair === undefined ? undefined : overFailures(life, needed, (n) => repair.cdf(eachRepair) ** n, control),
    workMissionAvailability: allRepairs === undefined ? undefined : repairsWithin(needed, allRepairs),
    downtime:
      downtime &&
      present({
        probability:
          downtime.atMost >= downtime.within ? 1 : repairsWithin(downtime.within - downtime.atMost, downtime.atMost),
        varianceOfShare: finite(((mttr * life.sd) ** 2 + (mttf * repair.sd) ** 2) / cycle ** 3 / downtime.within),
      }),
  });
  const assumptions = [
    "lives and repairs follow each other, each independent of all before",
    "repair makes the item as good as new",
  ];
  return {
    result: {
      ...figures,
      methods: [
        {
          figures: Object.keys(figures),
          solver: "renewal equations",
          exact: true,
          tolerance: renewalTolerance,
          assumptions,
        },
      ],
    },
  };
}

function timesTable({ at = [] }: ItemResult): TableView[] {
  const labels = ["Reliability", "Availability", "Mean availability", "Interval reliability", "Joint availability"];
  const rows = at.map((row) => [
    row.time,
    row.reliability,
    { value: row.availability, complement: row.unavailability, format: "nines" } as const,
    row.meanAvailability,
    row.intervalReliability,
    row.jointAvailability,
    row.downThroughout,
  ]);
  return rows.length > 0
    ? [
        {
          kind: "table",
          title: "Over time",
          columns: [
            { label: "Time", format: "time" },
            ...labels.map((label) => ({ label, format: "nines" }) as const),
            { label: "Down throughout", format: "probability" },
          ],
          rows,
        },
      ]
    : [];
}

function figuresOf(result: ItemResult): Figure[] {
  const { mttf, steadyState, methods } = result;
  const chances = {
    "Joint availability": steadyState.jointAvailability,
    "Availability without short outages": steadyState.availabilityIgnoringShort,
    "Mission availability": result.missionAvailability,
    "Work-mission availability": result.workMissionAvailability,
    "Downtime within its limit": result.downtime?.probability,
  };
  return [
    ...headline({ mttf, steadyState, methods }, "Down"),
    ...Object.entries(chances).flatMap(([label, value]): Figure[] =>
      value === undefined ? [] : [{ label, value, format: "nines" }],
    ),
    ...(steadyState.downThroughout === undefined
      ? []
      : [{ label: "Down throughout the interval", value: steadyState.downThroughout, format: "probability" } as const]),
  ];
}

export const repairableItem = defineAnalysis({
  description: "The point, interval, joint and mission availability of one item with any life and repair time.",
  example: [
    "--life",
    "{ distribution: weibull, shape: 2, scale: 1000 h }",
    "--repair",
    "12 h",
    "--interval",
    "100 h",
    "--times",
    "500 h",
  ],
  schema,
  measures: { ...systemMeasures, mttr: "time", residualUpTime: "time", residualDownTime: "time" },
  run,
  summary: ({ result }) => ({ figures: figuresOf(result), views: timesTable(result) }),
  details: ({ result }) => [...timesTable(result), methodNotes(result)],
});
