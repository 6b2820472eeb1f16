import * as v from "valibot";
import { limits } from "../../common/limits.js";
import { count, duration, money, probability, quantity, rate } from "../../schema/quantities.js";
import {
  choice,
  described,
  dispatch,
  type Field,
  flag,
  keyed,
  listOf,
  name,
  namedMap,
  oneOrMore,
  text,
  variantBy,
} from "../../schema/shapes.js";

import { tableSource } from "../../schema/table-source.js";
import { analysisSchema } from "../analysis-type.js";
import { policyEntries } from "../systems/schema/policy.js";
import { simulationEntries } from "../systems/schema/simulation.js";

const costs = keyed({
  outage: v.optional(money("The cost of each sustained interruption.")),
  momentary: v.optional(money("The cost of each momentary interruption; that of a sustained one by default.")),
  downtime: v.optional(rate("The cost of being without power, per unit of time.")),
  energy: v.optional(money("The cost of each unit of energy that is not supplied: of power times hours.")),
});
export type OutageCosts = v.InferOutput<typeof costs>;

const common = {
  description: v.optional(text("What it is, for reports.")),
  like: v.optional(name("A component whose failure data it takes, as a unit of its own.")),
};
const rating = v.optional(
  quantity("number", "The most power that it can carry or supply. By default its component's capacity, or no limit.", {
    above: 0,
  }),
);
const at = name("The bus that it is connected to.");
const [from, to] = [name("The bus on its supply side."), name("The bus on its load side.")];
const isolationTime = v.optional(duration("How long it takes to isolate a fault on it and to restore the rest."));
const conductor = { ...common, from, to, rating, switchingTime: isolationTime };
const device = {
  ...common,
  from,
  to,
  rating,
  normally: v.optional(described(choice(["closed", "open"]), "Its position while all is well; closed by default.")),
  oneWay: v.optional(flag("Power never flows through it backwards, as with an interlock or a reverse-power relay.")),
  switchingTime: v.optional(duration("How long it takes to operate it, in place of the analysis's time.")),
};
const protection = {
  ...device,
  failsToOpen: v.optional(probability("The chance that it does not clear a fault that it should.")),
};

const bypassBus = name("The bus that feeds the bypass.");
const bypass: Field<boolean | string | number, boolean | string> = dispatch(
  described(
    v.union([v.boolean(), bypassBus]),
    "A static bypass, which takes the load with no break: true for one from its own input, or the bus that feeds it.",
  ),
  (input) => (typeof input === "boolean" ? v.boolean() : bypassBus),
);

/** The keys of each kind of element. */
export const elementEntries = {
  source: { ...common, at, rating },
  generator: {
    ...common,
    at,
    rating,
    startTime: v.optional(duration("From the loss of the normal supply until it can take load.")),
    fuel: v.optional(quantity("time", "How long it can run in one outage.", { above: 0 })),
  },
  bus: {
    ...common,
    at: v.optional(name("The bus, if that has another name than the element.")),
    switchingTime: isolationTime,
  },
  line: {
    ...conductor,
    length: v.optional(
      quantity("number", "Multiplies its failure rate, which is then per unit of length.", { min: 0 }),
    ),
  },
  transformer: conductor,
  breaker: protection,
  fuse: protection,
  switch: device,
  "transfer-switch": {
    ...common,
    from: described(listOf(name("A bus."), 2), "Its inputs, the preferred one first."),
    to,
    rating,
    switchingTime: v.optional(duration("How long a transfer takes, in place of the analysis's time.")),
    failsToTransfer: v.optional(
      probability("The chance that it stays on a dead first input, until it is moved by hand."),
    ),
    transition: v.optional(
      described(
        choice(["open", "closed"]),
        "closed makes a transfer between two live inputs with no break: back to the first, or before planned work.",
      ),
    ),
  },
  ups: {
    ...common,
    from,
    to,
    rating,
    rideThrough: duration("How long its battery carries the load."),
    recharge: v.optional(duration("From an empty battery to a full one. By default it is full again at once.")),
    battery: v.optional(name("A component: while that has failed there is no ride-through.")),
    bypass: v.optional(bypass),
  },
  load: {
    ...common,
    at: described(oneOrMore(name("A bus.")), "Its bus, or one for each cord. Any one cord is enough."),
    power: v.optional(quantity("number", "What it draws, in the unit of the ratings.", { min: 0 })),
    customers: v.optional(count("Its weight in the indices; 1 by default.", 0)),
    priority: v.optional(count("Where capacity is short, lower numbers are served first, and those with none last.")),
    costs: v.optional(described(costs, "In place of the analysis's costs.")),
  },
};

export type Kind = keyof typeof elementEntries;
export const kinds = Object.keys(elementEntries) as readonly Kind[];

const element = variantBy("kind", {
  source: keyed({ kind: v.literal("source"), ...elementEntries.source }),
  generator: keyed({ kind: v.literal("generator"), ...elementEntries.generator }),
  bus: keyed({ kind: v.literal("bus"), ...elementEntries.bus }),
  line: keyed({ kind: v.literal("line"), ...elementEntries.line }),
  transformer: keyed({ kind: v.literal("transformer"), ...elementEntries.transformer }),
  breaker: keyed({ kind: v.literal("breaker"), ...elementEntries.breaker }),
  fuse: keyed({ kind: v.literal("fuse"), ...elementEntries.fuse }),
  switch: keyed({ kind: v.literal("switch"), ...elementEntries.switch }),
  "transfer-switch": keyed({ kind: v.literal("transfer-switch"), ...elementEntries["transfer-switch"] }),
  ups: keyed({ kind: v.literal("ups"), ...elementEntries.ups }),
  load: keyed({ kind: v.literal("load"), ...elementEntries.load }),
});

type KeyOfAny<Union> = Union extends unknown ? keyof Union : never;
type ValueOfAny<Union, Key extends PropertyKey> = Union extends unknown
  ? Key extends keyof Union
    ? Union[Key]
    : never
  : never;
type Written = v.InferOutput<typeof element>;

/** An element of any kind. */
export type ElementKeys = { readonly kind: Kind } & {
  readonly [Key in Exclude<KeyOfAny<Written>, "kind">]?: ValueOfAny<Written, Key>;
};

const { failWhileDown: _, dependencies: __, maxStates: ___, ...crewEntries } = policyEntries;
const { runs, relativeError, seed, confidence, spares } = simulationEntries;

export const oneLineFigures = ["loads", "failureEffects", "maintainability"] as const;

export const oneLineSchema = analysisSchema("one-line", {
  elements: v.optional(described(namedMap(element), "The equipment and the loads, by name. Buses are named by use.")),
  table: v.optional(tableSource("More elements, a row for each, under the same keys and with rate and mttr.")),
  switchingTime: v.optional(duration("How long switching by hand takes. An element may have its own time.")),
  momentaryLimit: v.optional(duration("The longest interruption that counts as momentary; 5 min by default.")),
  costs: v.optional(described(costs, "What an interruption of any one load costs.")),
  times: v.optional(
    described(oneOrMore(duration("A time from new."), limits.times), "The times within which a drop is counted."),
  ),
  compute: v.optional(
    described(oneOrMore(choice(oneLineFigures)), "The results wanted. By default, all that are affordable."),
  ),
  listSets: v.optional(count("How many causes and cut sets to list for each load.", 0, limits.listedSets), 10),
  ...crewEntries,
  spares,
  solver: v.optional(
    described(choice(["auto", "simulation"]), "simulation plays whole histories, as a check on the other methods."),
    "auto",
  ),
  runs,
  relativeError,
  seed,
  confidence,
});

export type OneLineInput = v.InferOutput<typeof oneLineSchema>;
