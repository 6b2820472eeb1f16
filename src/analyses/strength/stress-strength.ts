import * as v from "valibot";
import { createDistribution } from "../../math/distributions/create.js";
import type { Distribution } from "../../math/distributions/distribution.js";
import { valueAtScore } from "../../math/distributions/expectation.js";
import { positiveRoot } from "../../math/searches.js";
import { normalQuantile } from "../../math/special-functions.js";
import { count, duration, quantity } from "../../schema/quantities.js";
import { choice, described, keyed, oneOrMore } from "../../schema/shapes.js";
import type { Chance } from "../../system/model/unit.js";
import { analysisSchema } from "../analysis-type.js";
import { curve, evenly, geometrically, marker, plot } from "../planning/curves.js";
import {
  type Answer,
  defineQuestion,
  exactly,
  type Explained,
  figure,
  namesOf,
  type Tools,
} from "../planning/define.js";
import { fraction, numberOrDistribution, tally } from "../planning/fields.js";
import type { PlotView, Series } from "../views.js";
import { atLeast, atMost, greatestOf, interference, moved, variableOf } from "./interference.js";

const slopes = keyed({
  mean: v.optional(quantity("rate", "The change of the mean in each unit of time.")),
  sd: v.optional(quantity("rate", "The change of the standard deviation in each unit of time.")),
});

const schema = analysisSchema("stress-strength", {
  stress: numberOrDistribution("any", "The stress: a distribution or a number."),
  strength: described(
    oneOrMore(numberOrDistribution("any", "A strength."), 100),
    "The strength, or a list with that of each element.",
  ),
  count: v.optional(count("How many elements have this one strength, each drawn by itself.", 1, 1e9)),
  need: v.optional(count("How many of the elements must hold; all by default.")),
  load: v.optional(
    described(choice(["shared", "independent"]), "Whether all elements meet the same draw of the stress."),
    "shared",
  ),
  applications: v.optional(tally("How many independent times the stress is applied.", 1)),
  minStrength: v.optional(quantity("any", "A proof test: weaker elements are taken out before use.")),
  maxStress: v.optional(quantity("any", "Truncates the stress: greater values do not occur.")),
  strengthDrift: v.optional(described(slopes, "How the strength changes with time, as { mean, sd }.")),
  stressDrift: v.optional(described(slopes, "How the stress changes with time, as { mean, sd }.")),
  times: v.optional(
    described(oneOrMore(duration("A time from new."), 1000), "With a drift: the times at which the stress is applied."),
  ),
  goal: v.optional(fraction("An allowed chance of failure: adds the factor on the strength that would meet it.")),
});
type Input = v.InferOutput<typeof schema>;

export interface StressStrength extends Explained {
  /** Of failure, at the last of `times`. */
  readonly probability: number;
  readonly reliability: number;
  /** The normal score of the reliability. */
  readonly reliabilityIndex: number;
  /** Of one element when new: mean strength over mean stress, and the mean and spread of their difference. */
  readonly safetyFactor?: number;
  readonly margin?: number;
  readonly marginSd?: number;
  readonly strengthFactor?: number;
  readonly at?: readonly { readonly time: number; readonly probability: number; readonly reliability: number }[];
}

type Model = (time: number, strengthFactor?: number) => Chance;

function modelOf(
  input: Input,
  stress: Distribution,
  strengths: readonly Distribution[],
  { keys, say }: Tools<Input>,
): Model {
  const { count: copies = 1, applications = 1, minStrength, maxStress } = input;
  if (strengths.length === 0) keys.reject("strength", "There is no strength.");
  if (strengths.length > 1) keys.refuse(["count"], "with a list of strengths");
  const { need = copies * strengths.length } = input;
  if (need > copies * strengths.length) keys.reject("need", "More elements are needed than there are.");
  if (maxStress !== undefined && stress.cdf(maxStress) < 1e-12)
    keys.reject("maxStress", "The stress is hardly ever this low.");

  /** The shift and the factor that give a distribution its drifted mean and spread. */
  const driftOf = (
    key: "strengthDrift" | "stressDrift",
    { mean, sd }: Distribution,
    time: number,
    size: number,
  ): [number, number] => {
    const { mean: meanSlope = 0, sd: sdSlope = 0 } = input[key] ?? {};
    if (sdSlope === 0) return [meanSlope * time, 1];
    const factor = 1 + (sdSlope * time) / (size * sd);
    if (!(sd < Infinity && factor > 0 && factor < Infinity))
      keys.reject(
        key,
        `At ${say.time(time)} the standard deviation would not be a positive number.`,
        "A spread can drift only from a distribution that has one.",
      );
    return [meanSlope * time + size * mean * (1 - factor), factor];
  };
  return (time, strengthFactor = 1) => {
    const elements = strengths.map((strength) => {
      const scaled = moved(variableOf(strength), 0, strengthFactor);
      if (minStrength !== undefined && scaled.strictly(minStrength).up < 1e-12)
        keys.reject("minStrength", "Hardly any element would pass this proof test.");
      return moved(
        minStrength === undefined ? scaled : atLeast(scaled, minStrength),
        ...driftOf("strengthDrift", strength, time, strengthFactor),
      );
    });
    const drifted = moved(variableOf(stress), ...driftOf("stressDrift", stress, time, 1));
    if (maxStress !== undefined && drifted.cdf(maxStress) < 1e-12)
      keys.reject("maxStress", `At ${say.time(time)} the stress has drifted so far that it is hardly ever this low.`);
    const load = greatestOf(maxStress === undefined ? drifted : atMost(drifted, maxStress), applications);
    return interference(load, { strengths: elements, copies, need, isShared: input.load === "shared" });
  };
}

function overlapPlot(stress: Distribution, strengths: readonly Distribution[]): PlotView {
  const all = [stress, ...strengths.slice(0, 5)];
  const rangeOf = (one: Distribution): number[] => evenly(valueAtScore(one, -3.7), valueAtScore(one, 3.3), 120);
  const tallest = Math.max(...all.map((one) => one.density(one.quantile(0.5)))) || 1;
  const series = all.flatMap((one, i): Series[] => {
    const label = i === 0 ? "Stress" : strengths.length > 1 ? `Strength ${i}` : "Strength";
    const spikes = one.atoms.map(
      ({ value }): Series => ({
        label,
        mark: "line",
        points: [
          [value, 0],
          [value, tallest],
        ],
      }),
    );
    return [...(one.sd === 0 ? [] : [curve(label, rangeOf(one), (x) => one.density(x))]), ...spikes];
  });
  return plot(
    "Stress and strength, as given",
    { label: "Value", format: "number" },
    { label: "Density", format: "number" },
    series,
  );
}

export const stressStrength = defineQuestion({
  description: "The chance that a stress exceeds a strength, for any distributions, with drift and shared loads.",
  example: [
    "--stress",
    "{ distribution: normal, mean: 500, sd: 40 }",
    "--strength",
    "{ distribution: weibull, shape: 20, scale: 750 }",
  ],
  schema,
  times: ["time"],
  answer(input, tools): Answer<StressStrength> {
    const { keys, say } = tools;
    const { times = [], goal } = input;
    const isDrifting = keys.has("strengthDrift") || keys.has("stressDrift");
    if (!isDrifting) keys.refuse(["times"], "without a drift");
    else if (times.length === 0) keys.reject(undefined, "times is needed with a drift.");
    const [stress, strengths] = [createDistribution(input.stress), input.strength.map(createDistribution)];
    const model = modelOf(input, stress, strengths, tools);
    const time = times.at(-1) ?? 0;
    const { down, up } = model(time);
    const factorFor = (allowed: number): number => {
      if (strengths.some((strength) => strength.quantile(0.5) <= 0))
        keys.reject("goal", "A factor on the strength needs a strength above 0.");
      const floor = model(time, 1e6).down;
      if (floor > allowed)
        keys.reject(
          "goal",
          `No factor on the strength is enough: its scatter grows with it, and leaves a chance of failure of ${say.probability(floor)}.`,
          "Narrow the scatter, or add a proof test with minStrength.",
        );
      const score = (chance: number): number => Math.max(-40, Math.min(40, normalQuantile(chance)));
      // The search must not step below the factor at which hardly any element passes the proof test.
      const least = Math.max(0, ...strengths.map((one) => (input.minStrength ?? 0) / one.inverseSurvival(2e-12)));
      const excess = (factor: number): number => score(allowed) - score(model(time, Math.max(factor, least)).down);
      const factor = positiveRoot(excess, 1, 1e-9);
      if (factor < least)
        keys.reject("goal", "The proof test alone meets this goal, whatever the factor on the strength.");
      return factor;
    };
    const [single] = strengths;
    const isPlain =
      strengths.length === 1 &&
      !keys.has("minStrength") &&
      !keys.has("maxStress") &&
      Number.isFinite(single.mean + stress.mean);
    const figures = {
      probability: down,
      reliability: up,
      reliabilityIndex: down < up ? -normalQuantile(down) : normalQuantile(up),
      safetyFactor: isPlain && stress.mean > 0 ? single.mean / stress.mean : undefined,
      margin: isPlain ? single.mean - stress.mean : undefined,
      marginSd: isPlain ? Math.hypot(single.sd, stress.sd) : undefined,
      strengthFactor: goal && factorFor(goal),
      at: isDrifting
        ? times
            .map((at) => ({ time: at, chance: model(at) }))
            .map(({ time: at, chance }) => ({ time: at, probability: chance.down, reliability: chance.up }))
        : undefined,
    };
    const isGroup = strengths.length > 1 || (input.count ?? 1) > 1;
    const method = exactly(
      namesOf(figures),
      "numerical integration",
      [
        "stress and strength are independent, and a failure needs a stress above the strength",
        isGroup &&
          `${input.load === "shared" ? "every element meets the same stress" : "each element has its own draw of the stress"}, and one that fails passes no load to the others`,
        isDrifting && "each time is a loading by itself, with no memory of earlier ones",
      ],
      1e-8,
    );
    const chanceAxis = { label: "Chance of failure", format: "probability", scale: "log" } as const;
    return {
      result: { ...figures, methods: [method] },
      sentence: () =>
        `The stress ${isGroup ? "breaks the group" : "exceeds the strength"} with a chance of ${say.probability(down)}${isDrifting ? ` at ${say.time(time)}` : ""}.` +
        (goal && figures.strengthFactor !== undefined
          ? ` For ${say.probability(goal)} the strength must be ${say.number(figures.strengthFactor)} times as great.`
          : ""),
      figures: () => [
        figure("Chance of failure", down, "probability"),
        figure("Reliability", up, "nines", { complement: down }),
        figure("Reliability index", figures.reliabilityIndex, "number"),
        figure("Safety factor", figures.safetyFactor, "number"),
      ],
      tables: () => [
        figures.at && {
          kind: "table",
          title: "With the drift",
          columns: [{ label: "Time", format: "time" }, chanceAxis],
          rows: figures.at.map((row) => [row.time, row.probability]),
        },
      ],
      plots: () => [
        overlapPlot(stress, strengths),
        isDrifting
          ? plot("Failure against time", { label: "Time", format: "time" }, chanceAxis, [
              curve("Drifting", evenly(0, Math.max(...times), 41), (at) => model(at).down),
            ])
          : !keys.has("minStrength") &&
            plot("What more strength buys", { label: "Factor on the strength", format: "number" }, chanceAxis, [
              curve(
                "Scaled",
                geometrically(0.8, Math.max(1.25, 1.05 * (figures.strengthFactor ?? 1)), 31),
                (factor) => model(0, factor).down,
              ),
              marker("As given", 1, down),
            ]),
      ],
    };
  },
});
