import * as v from "valibot";
import { isRecord } from "../../../common/records.js";
import { distribution } from "../../../schema/distributions.js";
import { probability, quantity, rate } from "../../../schema/quantities.js";
import {
  described,
  dispatch,
  expected,
  type Field,
  keyed,
  listOf,
  name,
  namedMap,
  oneOrMore,
} from "../../../schema/shapes.js";
import { formula } from "./logic.js";

export const unitList = (meaning: string): Field<string | number | readonly (string | number)[], readonly string[]> =>
  described(oneOrMore(name("A component, one copy, a block, or a common-cause group.")), meaning);

export const stressEntries = {
  affects: unitList("The units that fail differently."),
  factor: v.optional(quantity("number", "They age this many times as fast.", { min: 0 })),
  rate: v.optional(rate("Their failure rate.")),
  life: v.optional(distribution("time", "Their life, which they take up at the equivalent age.")),
  modes: v.optional(described(namedMap(rate("The rate of this mode.")), "The rate of each of their modes.")),
  standbyRate: v.optional(rate("Their failure rate while they wait.")),
};
export type StressKeys = v.InferOutput<v.ObjectSchema<typeof stressEntries, undefined>>;

const when = described(formula, "A formula over failures, as in a fault tree.");

/** Each is told by a key that only it has. */
const kinds = {
  affects: keyed({ when, ...stressEntries }),
  fails: keyed({
    trigger: described(formula, "The event that sets it off."),
    fails: unitList("The units that then fail."),
    probability: v.optional(probability("The chance that they all do."), 1),
  }),
  sequence: keyed({ sequence: described(listOf(formula), "Events that can occur only in this order.") }),
  exclusive: keyed({ exclusive: described(listOf(formula), "Events of which only one can occur at a time.") }),
  reveals: keyed({ when, reveals: unitList("The units whose hidden failures are then found.") }),
  renews: keyed({
    repairOf: unitList("The units whose repair does it."),
    renews: unitList("The units that are then new."),
  }),
};
type Kind = (typeof kinds)[keyof typeof kinds];
export type Dependency = v.InferOutput<Kind>;

const otherKeys = { trigger: kinds.fails, repairOf: kinds.renews, when: kinds.affects };
const unknown = expected("a map with one of affects, fails, sequence, exclusive, reveals or renews");
const dependency: Field<v.InferInput<Kind>, Dependency> = dispatch(
  v.union(Object.values(kinds)),
  (input) =>
    Object.entries({ ...kinds, ...otherKeys }).find(([key]) => isRecord(input) && key in input)?.[1] ?? unknown,
);

export const dependencies = described(listOf(dependency, 0), "Rules by which the state of some units bears on others.");
