import * as v from "valibot";
import { createDistribution } from "../../../math/distributions/create.js";
import { distribution } from "../../../schema/distributions.js";
import { duration } from "../../../schema/quantities.js";
import { described, keyed, listOf, name } from "../../../schema/shapes.js";
import { leastChance } from "../../../system/methods/markov/erlang-stages.js";
import type { Method } from "../../../system/figures/result.js";
import { analysisSchema, defineAnalysis } from "../../analysis-type.js";
import { methodNotes } from "../../systems/views/method-views.js";
import type { TableView } from "../../views.js";

const phase = keyed({
  name: v.optional(name("What the phase is.")),
  duration: duration("How long it lasts."),
  life: distribution("time", "The life of a new unit at this phase's stress."),
});
const schema = analysisSchema("cumulative-damage", {
  phases: described(listOf(phase, 1, 10_000), "The phases of stress, in order."),
});

export interface DamageResult {
  readonly reliability: number;
  readonly unreliability: number;
  /** Miner's sum of each duration over its mean life. */
  readonly damage: number;
  /** How long the phases could be repeated until that sum is 1. */
  readonly minerLife: number;
  /** `equivalentAge` is the age at this phase's stress that equals all that came before. */
  readonly phases: readonly {
    readonly name: string;
    readonly equivalentAge: number;
    readonly reliability: number;
    readonly damage: number;
  }[];
  readonly methods: readonly Method[];
}

function run(input: v.InferOutput<typeof schema>): { result: DamageResult } {
  let [logSurvival, damage, length] = [0, 0, 0];
  const phases = input.phases.map((one, index) => {
    const life = createDistribution(one.life);
    // Until something can have failed, the share of the failure-free period that is used up carries over.
    const free = Math.max(0, life.quantile(leastChance));
    const unharmed = length && free * Math.min(1, length);
    const equivalentAge =
      logSurvival > -leastChance
        ? unharmed
        : Math.max(
            0,
            logSurvival > -0.5 ? life.quantile(-Math.expm1(logSurvival)) : life.inverseSurvival(Math.exp(logSurvival)),
          );
    if (equivalentAge < Infinity) logSurvival = Math.min(logSurvival, life.logSurvival(equivalentAge + one.duration));
    if (free > 0) length += one.duration / free;
    damage += one.duration / life.mean || 0;
    return { name: one.name ?? String(index + 1), equivalentAge, reliability: Math.exp(logSurvival), damage };
  });
  const total = input.phases.reduce((sum, one) => sum + one.duration, 0);
  const assumptions = ["a unit enters each phase at the age with the same reliability at the new stress"];
  const methods = [
    { figures: ["reliability", "unreliability", "phases"], solver: "cumulative exposure", exact: true, assumptions },
    {
      figures: ["damage", "minerLife"],
      solver: "Miner's rule",
      exact: true,
      assumptions: ["damage adds linearly, in any order"],
    },
  ];
  return {
    result: {
      reliability: Math.exp(logSurvival),
      unreliability: -Math.expm1(logSurvival),
      damage,
      minerLife: total / damage || Infinity,
      phases,
      methods,
    },
  };
}

const phaseTable = ({ phases }: DamageResult): TableView => ({
  kind: "table",
  title: "Phases",
  columns: [
    { label: "Phase" },
    { label: "Age on entry", format: "time" },
    { label: "Reliability after", format: "nines" },
    { label: "Damage after", format: "number" },
  ],
  rows: phases.map((one) => [one.name, one.equivalentAge, one.reliability, one.damage]),
});

export const cumulativeDamage = defineAnalysis({
  description: "The reliability of one unit through phases of different stress, and Miner's sum of its damage.",
  example: [
    "--phases",
    "[{ duration: 100, life: { distribution: weibull, shape: 2, scale: 3000 } }, { duration: 20, life: { distribution: weibull, shape: 2, scale: 400 } }]",
  ],
  schema,
  measures: { equivalentAge: "time", minerLife: "time" },
  run,
  summary: ({ result }) => ({
    figures: [
      { label: "Reliability", value: result.reliability, complement: result.unreliability, format: "nines" },
      { label: "Miner's damage", value: result.damage, format: "number" },
    ],
    views: [phaseTable(result)],
  }),
  details: ({ result }) => [phaseTable(result), methodNotes(result)],
});
