import * as v from "valibot";
import { limits } from "../../common/limits.js";
import { duration, quantity, type WrittenQuantity } from "../../schema/quantities.js";
import {
  choice,
  described,
  dispatch,
  type Field,
  keyed,
  listOf,
  name,
  namedMap,
  oneOrMore,
  text,
  variantBy,
} from "../../schema/shapes.js";
import { figureNames } from "../../system/figures/result.js";
import { analysisSchema } from "../analysis-type.js";
import { structure } from "../systems/schema/logic.js";
import { policyEntries } from "../systems/schema/policy.js";
import { simulationEntries } from "../systems/schema/simulation.js";
import { turnarounds } from "./turnarounds.js";

const amount = (description: string): Field<WrittenQuantity, number> => quantity("number", description, { min: 0 });
const description = v.optional(text("What it is, for reports."));

const node = variantBy("kind", {
  source: keyed({
    kind: v.literal("source"),
    capacity: v.optional(amount("The most that it supplies, per unit of time; no limit by default.")),
    description,
  }),
  sink: keyed({
    kind: v.literal("sink"),
    capacity: v.optional(amount("The most that it takes, per unit of time; no limit by default.")),
    description,
  }),
  buffer: keyed({
    kind: v.literal("buffer"),
    volume: amount("What it holds when full, as it is at first."),
    fillLimit: v.optional(amount("The most by which its level can rise, per unit of time.")),
    drawLimit: v.optional(amount("The most by which its level can fall, per unit of time.")),
    cost: v.optional(quantity("rate", "What it costs to have, per unit of time.", { min: 0, expectsUnit: true })),
    description,
  }),
  junction: keyed({ kind: v.literal("junction"), description }),
});

const link = keyed({
  from: name("The node that it takes from."),
  to: name("The node that it delivers to."),
  via: v.optional(described(structure, "The units that carry the flow. With none it never fails.")),
  capacity: v.optional(amount("A limit of its own, such as a pipe's, per unit of time.")),
  rampUp: v.optional(duration("How long it takes to come back to full capacity after its flow has been stopped.")),
  description,
});

const steady = quantity("number", "A constant demand.", { above: 0 });
const periods = listOf(
  keyed({
    duration: quantity("time", "How long the period lasts.", { above: 0 }),
    rate: amount("The demand in it."),
  }),
  1,
  limits.times,
);
const demand: Field<
  v.InferInput<typeof steady | typeof periods>,
  v.InferOutput<typeof steady | typeof periods>
> = dispatch(
  described(
    v.union([steady, periods]),
    "What the sinks want in all, per unit of time: a number, or periods of { duration, rate } that repeat.",
  ),
  (input) => (Array.isArray(input) ? periods : steady),
);

const { throughput: _throughput, solver: _solver, ...operationEntries } = simulationEntries;
const { failWhileDown: _failWhileDown, maxStates: _maxStates, ...repairEntries } = policyEntries;

export const flowSchema = analysisSchema("flow-network", {
  demand,
  nodes: described(namedMap(node), "The sources, sinks and buffers, by name. Any other node is a junction."),
  links: described(listOf(link), "One-way links between the nodes."),
  blocks: v.optional(described(namedMap(structure), "Named parts of the links' structures.")),
  turnarounds: v.optional(turnarounds),
  times: v.optional(
    described(
      oneOrMore(quantity("time", "A time from new.", { above: 0 }), limits.times),
      "Adds the production up to each of these times, and year by year, with percentiles.",
    ),
  ),
  compute: v.optional(
    described(
      oneOrMore(choice(figureNames)),
      "The figures wanted, of steadyState and at. By default, all that apply and are affordable.",
    ),
  ),
  ...repairEntries,
  solver: v.optional(described(choice(["auto", "simulation"]), "auto is exact where it can be."), "auto"),
  ...operationEntries,
});

export type FlowInput = v.InferOutput<typeof flowSchema>;
