import * as v from "valibot";
import { count, quantity, type WrittenQuantity } from "../../schema/quantities.js";
import { choice, described, type Field, keyed, namedMap } from "../../schema/shapes.js";
import { analysisSchema } from "../analysis-type.js";
import { fraction, positive, rateEntries, span } from "../planning/fields.js";
import { structure } from "../systems/schema/logic.js";

export const methodNames = [
  "equal",
  "arinc",
  "complexity",
  "agree",
  "karmiol-product",
  "karmiol-sum",
  "bracha",
  "least-cost",
] as const;
export type MethodName = (typeof methodNames)[number];

const rating = (what: string): Field<WrittenQuantity, number> =>
  quantity("number", `Karmiol's rating of ${what}, from 1 to 10.`, { min: 1, max: 10 });
const share = (description: string): Field<WrittenQuantity, number> =>
  quantity("number", description, { above: 0, max: 1 });
const index = (description: string): Field<WrittenQuantity, number> => quantity("number", description, { min: 0 });

const leafEntries = {
  count: v.optional(count("How many there are; 1 by default.", 1, 1e6)),
  need: v.optional(count("How many of them must work; all by default. The others are active spares.", 1, 1e6)),
  fixed: v.optional(
    share("The reliability, or availability, of one that is not to be allocated, such as a bought-in part."),
  ),
  ...rateEntries,
  mttr: v.optional(span("With an availability goal: its repair time, which gives its MTBF.")),
  dutyCycle: v.optional(share("The share of its parent's operating time for which it runs.")),
  time: v.optional(span("In place of dutyCycle: its operating time in the mission.")),
  complexity: v.optional(
    positive("Its number of parts or modules, or its share of them; for Karmiol, a rating from 1 to 10."),
  ),
  importance: v.optional(share("AGREE: the chance that its failure fails the system; 1 by default.")),
  stateOfTheArt: v.optional(rating("the state of the art")),
  profile: v.optional(rating("the operational profile")),
  criticality: v.optional(rating("criticality")),
  functions: v.optional(positive("Karmiol's product: the number of functions that it performs.")),
  cost: v.optional(positive("Least cost: one unit costs this over its failure rate to the power exponent.")),
  exponent: v.optional(positive("Least cost: that power; 1 by default.")),
  relativeRate: v.optional(index("Bracha: its failure rate relative to the others'.")),
  redundancy: v.optional(index("Bracha: the factor Kp of its internal redundancy; 0 by default. complexity is Kb.")),
  art: v.optional(positive("Bracha: the state-of-the-art base with its increment.")),
  years: v.optional(index("Bracha: the years of work on it.")),
  stress: v.optional(quantity("number", "Bracha: its environmental stress, from 1 to 100.", { min: 1, max: 100 })),
  method: v.optional(
    described(choice(methodNames), "How its own items share its goal. By default, as its parent's do."),
  ),
};

type Leaf = v.ObjectSchema<typeof leafEntries, undefined>;
export type Item = v.InferOutput<Leaf> & { readonly items?: ReadonlyMap<string, Item> };
export type WrittenItem = v.InferInput<Leaf> & { readonly items?: Readonly<Record<string, WrittenItem>> };

const item = v.lazy(() => anyItem) as Field<WrittenItem, Item>;
const items = described(namedMap(item), "The parts by name, which are in series. Each may have items of its own.");
const anyItem: v.GenericSchema = keyed({ ...leafEntries, items: v.optional(items) });

export const schema = analysisSchema("allocation", {
  reliability: v.optional(fraction("The goal, as a reliability for the mission.")),
  rate: v.optional(quantity("rate", "The goal, as a failure rate.", { above: 0 })),
  mtbf: v.optional(span("The goal, as an MTBF.")),
  availability: v.optional(fraction("The goal, as a long-run availability.")),
  time: v.optional(span("The length of the mission.")),
  fieldRatio: v.optional(
    positive("Field MTBF over design MTBF on past products: turns a field goal into a design goal."),
  ),
  method: v.optional(described(choice(methodNames), "How the goal is shared."), "equal"),
  items: v.optional(items),
  structure: v.optional(
    described(structure, "In place of items: a block diagram of the study's components, for equal or arinc."),
  ),
});
export type Input = v.InferOutput<typeof schema>;
