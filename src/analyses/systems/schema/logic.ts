import * as v from "valibot";
import { isRecord } from "../../../common/records.js";
import { inWords, nearest } from "../../../common/suggest.js";
import { distribution } from "../../../schema/distributions.js";
import { count, duration, probability, quantity, type WrittenQuantity } from "../../../schema/quantities.js";
import {
  described,
  dispatch,
  expected,
  type Field,
  flag,
  keyed,
  listOf,
  name,
  namedMap,
  text,
} from "../../../schema/shapes.js";
import { meanOrDistribution } from "./component-care.js";
import type { Formula, Structure } from "./logic-types.js";

const reference = name("The name of a component, block or gate.");
const description = v.optional(text("What it stands for, for reports."));

/** A name, or a map whose operator is the key that it has. A misspelt operator picks the one that was meant. */
function notation(
  operators: Readonly<Record<string, v.ObjectEntries>>,
  others: readonly v.GenericSchema[] = [],
): v.GenericSchema {
  const schemas = new Map(Object.entries(operators).map(([key, entries]) => [key, keyed({ ...entries, description })]));
  const neither = expected(`a name, or a map with one of ${inWords([...schemas.keys()])}`);
  return dispatch(v.union([reference, ...others, ...schemas.values()]), (input) => {
    if (typeof input === "string" || typeof input === "number") return reference;
    if (!isRecord(input)) return others.find((other) => v.is(other, input)) ?? neither;
    const keys = Object.keys(input);
    const operator =
      keys.find((key) => schemas.has(key)) ??
      keys.map((key) => (key === "of" ? undefined : nearest(key, schemas.keys()))).find((key) => key !== undefined);
    return schemas.get(operator ?? "") ?? neither;
  });
}

const transfer = { transfer: name("A block, a gate or another analysis, which is drawn elsewhere.") };

export const structure = v.lazy(() => anyStructure) as Field<Structure<WrittenQuantity>, Structure>;
const structures = (meaning: string): v.GenericSchema => described(listOf(structure), meaning);

const ratedSupply = keyed({
  capacity: quantity("number", "What it supplies while it works.", { min: 0 }),
  via: structure,
});
const supply = dispatch(v.union([reference, ratedSupply]), (input) => (isRecord(input) ? ratedSupply : reference));

const terminalList = listOf(name("A node."), 2);
const everyNode = v.literal("all", 'a list of nodes, or "all"');
const network = keyed({
  source: v.optional(name("The node that supplies.")),
  target: v.optional(name("The node that must be reached.")),
  terminals: v.optional(
    described(
      dispatch(v.union([everyNode, terminalList]), (input) => (Array.isArray(input) ? terminalList : everyNode)),
      "In place of target: nodes that must all be reached, from source or else from the first of them.",
    ),
  ),
  nodes: v.optional(described(namedMap(structure), "What must work for each node that can fail.")),
  links: listOf(
    keyed({
      from: name("The node at one end."),
      to: name("The node at the other end."),
      via: v.optional(described(structure, "What must work for the link to. With none it never fails.")),
      oneWay: v.optional(flag("It carries only from the first node to the second.")),
    }),
  ),
});

const need = v.optional(count("How many must work; 1 by default."));
const damage = v.optional(probability("The share of those that fail the block's other units too; 0 by default."));
const covered = {
  coverage: v.optional(probability("The chance that the block rides through a failure that it has a spare for.")),
  damage,
  humanError: v.optional(
    described(
      keyed({
        probability: probability("The chance of a wrong action, which brings the block down."),
        damage,
        decisionTime: v.optional(meanOrDistribution("The time to decide, in which nothing fails or is repaired.")),
      }),
      "A person must act on each failure that the block has a spare for.",
    ),
  ),
};
const switchBack = v.optional(flag("A repaired unit takes over again from later ones; true by default."));

const switchingTime = v.optional(duration("How long the block is down at each changeover; no time by default."));

/** The operators that both notations have. */
const dynamicOperators = (part: v.GenericSchema): Record<string, v.ObjectEntries> => ({
  standby: {
    standby: described(listOf(part), "The first good ones run, and the rest wait."),
    need,
    switch: v.optional(described(part, "What must work for a changeover to take place.")),
    switchBack,
    switchingTime,
    exclusive: v.optional(flag("A unit that this block is using cannot serve another exclusive block.")),
    ...covered,
  },
  rideThrough: {
    rideThrough: duration("Works until what it covers has been down this long."),
    of: described(part, "What it covers."),
    recharge: v.optional(duration("The time from empty to full; no time by default.")),
  },
});

const anyStructure: v.GenericSchema = notation({
  series: { series: structures("Works when all work.") },
  parallel: { parallel: structures("Works when any works."), ...covered },
  atLeast: { atLeast: count("Works when this many or more work."), of: structures("The candidates."), ...covered },
  consecutiveFailures: {
    consecutiveFailures: count("Fails when this many neighbours in a row have failed."),
    of: structures("The blocks, in their order."),
    ring: v.optional(flag("The last is next to the first.")),
  },
  demand: {
    demand: quantity("number", "Works when the capacities of those that work add up to this.", { above: 0 }),
    of: described(listOf(supply), "Components with a capacity, or { capacity, via }."),
  },
  ...dynamicOperators(structure),
  loadSharing: {
    loadSharing: structures("All run, and those that are left take the load of those that fail."),
    need,
    factors: v.optional(
      described(
        listOf(quantity("number", "A factor.", { min: 0 })),
        "How many times as fast the others age after one failure, two, and so on.",
      ),
    ),
    exponent: v.optional(quantity("number", "In place of factors: they age as this power of their load.", { min: 0 })),
    lives: v.optional(
      described(
        listOf(distribution("time", "A life.")),
        "In place of factors: the life of the others after one failure, two, and so on.",
      ),
    ),
    ...covered,
  },
  network: { network: described(network, "Works when working links join the source to the target.") },
  circuit: {
    circuit: described(
      structure,
      "The wiring of units with the modes open and short. Works when it conducts and is not shorted.",
    ),
  },
  transfer,
});

export const formula = v.lazy(() => anyFormula) as Field<Formula<WrittenQuantity>, Formula>;
const formulas = (meaning: string): v.GenericSchema => described(listOf(formula), meaning);
const pair = (meaning: string): v.GenericSchema => described(listOf(formula, 2, 2), meaning);

const atMost = count("True only while this many or fewer are.", 0);
const inputAndCondition = listOf(formula, 2, 2);

const strict = v.optional(flag("Inputs that fail in the same instant count as out of order."));

const anyFormula: v.GenericSchema = notation(
  {
    or: { or: formulas("True when any is.") },
    and: { and: formulas("True when all are.") },
    atLeast: {
      atLeast: count("True when this many or more are."),
      atMost: v.optional(atMost),
      of: formulas("The inputs."),
    },
    atMost: { atMost, atLeast: v.optional(count("True when this many or more are.")), of: formulas("The inputs.") },
    not: { not: described(formula, "True when this is not.") },
    xor: { xor: pair("True when just one of the two is.") },
    iff: { iff: pair("True when both are, or neither.") },
    imply: { imply: pair("True unless the first is and the second is not.") },
    nand: { nand: formulas("True unless all are.") },
    nor: { nor: formulas("True when none is.") },
    inhibit: {
      inhibit: described(
        dispatch(v.union([formula, inputAndCondition]), (input) =>
          Array.isArray(input) ? inputAndCondition : formula,
        ),
        "The input, or [input, condition]. True when both are.",
      ),
      condition: v.optional(described(formula, "The condition under which the input passes.")),
    },
    priorityAnd: { priorityAnd: formulas("True when all are, and they became so in this order."), strict },
    priorityOr: { priorityOr: formulas("True when the first became so before any other."), strict },
    spare: {
      spare: formulas("A unit and its spares: true when none is left. A shared spare goes to the first claim."),
      switchBack,
      switchingTime,
    },
    ...dynamicOperators(formula),
    sequence: { sequence: formulas("They can fail only in this order, and it is true when all have.") },
    house: { house: flag("An event that is switched on or off.") },
    transfer,
  },
  [v.boolean()],
);
