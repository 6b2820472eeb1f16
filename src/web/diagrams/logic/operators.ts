import type { Path } from "../../../common/errors.js";
import { isRecord } from "../../../common/records.js";
import { type GateSymbol, listOf } from "../scene.js";

export type Notation = "structure" | "formula";

export interface Operator {
  readonly key: string;
  readonly words: string;
  /** What it means, for the inspector. */
  readonly meaning: string;
  /** The key that holds its inputs. */
  readonly list?: string;
  /** The number of inputs, where only one will do. */
  readonly size?: number;
  /** The label of the number that its own key holds. */
  readonly amount?: string;
  /** What that number starts as, where it is not a count of inputs. */
  readonly usualAmount?: string;
  /** The other keys that it takes. */
  readonly extras?: readonly string[];
  readonly symbol?: GateSymbol;
}

const covered = ["coverage", "damage", "humanError"];
const listed = (key: string, words: string, meaning: string, more: Partial<Operator> = {}): Operator => ({
  key,
  words,
  meaning,
  list: more.amount ? "of" : key,
  ...more,
});

const standby = listed("standby", "Standby", "The first good ones run, and the rest wait.", {
  extras: ["need", "switch", "switchBack", "switchingTime", "exclusive", ...covered],
  symbol: "spare",
});

export const rideThrough = listed(
  "rideThrough",
  "Ride-through",
  "Holds until what it covers has been down this long.",
  {
    amount: "Rides through",
    usualAmount: "10 min",
    size: 1,
    extras: ["recharge"],
    symbol: "delay",
  },
);

export const operators: Readonly<Record<Notation, readonly Operator[]>> = {
  structure: [
    listed("series", "Series", "Works when all work."),
    listed("parallel", "Parallel", "Works when any works.", { extras: covered }),
    listed("atLeast", "k out of n", "Works when enough work.", { amount: "Must work", extras: covered }),
    standby,
    rideThrough,
    listed("loadSharing", "Load sharing", "Those that are left take the load of those that fail.", {
      extras: ["need", "factors", "exponent", "lives", ...covered],
    }),
    listed("consecutiveFailures", "Consecutive", "Fails when enough neighbours in a row have failed.", {
      amount: "Failures in a row",
      extras: ["ring"],
    }),
    listed("demand", "Demand", "Works when the capacities of those that work reach the demand.", { amount: "Demand" }),
    { key: "network", words: "Network", meaning: "Works when working links join the source to the target." },
    { key: "circuit", words: "Circuit", meaning: "Works when its wiring conducts and is not shorted." },
  ],
  formula: [
    listed("or", "OR", "Occurs when any input does.", { symbol: "or" }),
    listed("and", "AND", "Occurs when all inputs do.", { symbol: "and" }),
    listed("atLeast", "Vote", "Occurs when enough inputs do.", {
      amount: "At least",
      extras: ["atMost"],
      symbol: "vote",
    }),
    listed("atMost", "At most", "Holds while few enough inputs occur.", {
      amount: "At most",
      extras: ["atLeast"],
      symbol: "vote",
    }),
    listed("inhibit", "INHIBIT", "The first input passes while the second holds.", { size: 2, symbol: "inhibit" }),
    listed("priorityAnd", "Priority AND", "All inputs occur, from left to right.", {
      extras: ["strict"],
      symbol: "priorityAnd",
    }),
    listed("priorityOr", "Priority OR", "The first input occurs before any other.", {
      extras: ["strict"],
      symbol: "priorityOr",
    }),
    listed("spare", "Spare", "A unit and its spares: occurs when none is left.", {
      extras: ["switchBack", "switchingTime"],
      symbol: "spare",
    }),
    standby,
    rideThrough,
    listed("sequence", "Sequence", "The inputs can occur only in this order, and all have.", { symbol: "sequence" }),
    listed("not", "NOT", "Holds while its input does not.", { size: 1, symbol: "not" }),
    listed("xor", "XOR", "Occurs when just one of the two does.", { size: 2, symbol: "xor" }),
    listed("nand", "NAND", "Holds unless all inputs occur.", { symbol: "nand" }),
    listed("nor", "NOR", "Holds while no input occurs.", { symbol: "nor" }),
    listed("iff", "IFF", "Holds when both inputs occur, or neither.", { size: 2, symbol: "xor" }),
    listed("imply", "IMPLY", "Holds unless the first occurs and the second does not.", { size: 2, symbol: "or" }),
    { key: "house", words: "House event", meaning: "It is switched on or off.", symbol: "house" },
  ],
};

export const operatorNamed = (key: string, notation: Notation): Operator | undefined =>
  operators[notation].find((operator) => operator.key === key);

export function operatorOf(body: unknown, notation: Notation): Operator | undefined {
  return isRecord(body) ? Object.keys(body).flatMap((key) => operatorNamed(key, notation) ?? [])[0] : undefined;
}

/** A place in a group that holds one input. */
export interface Slot {
  readonly keys: Path;
  readonly role?: "switch" | "condition";
  /** A name here stands for all its copies. */
  readonly takesCopies: boolean;
}

const single = (keys: Path, role?: Slot["role"]): Slot => ({ keys, role, takesCopies: false });

export function slotsOf(body: unknown, operator: Operator | undefined): Slot[] {
  if (!operator || !isRecord(body)) return [];
  const { key, list, size } = operator;
  if (key === "network") {
    const { links, nodes } = isRecord(body.network) ? body.network : {};
    return [
      ...listOf(links).flatMap((link, index) =>
        isRecord(link) && link.via !== undefined ? single([key, "links", index, "via"]) : [],
      ),
      ...Object.keys(isRecord(nodes) ? nodes : {}).map((node) => single([key, "nodes", node])),
    ];
  }
  if (key === "circuit") return [single([key])];
  const inputs = list === undefined ? undefined : body[list];
  if (list === undefined || inputs === undefined || inputs === null) return [];
  if (!Array.isArray(inputs))
    return [single([list]), ...(body.condition === undefined ? [] : [single(["condition"], "condition")])];
  const slots = inputs.map(
    (input: unknown, index): Slot => ({
      keys: key === "demand" && isRecord(input) && "via" in input ? [list, index, "via"] : [list, index],
      role: key === "inhibit" && index === 1 ? "condition" : undefined,
      takesCopies: size === undefined,
    }),
  );
  return body.switch === undefined ? slots : [...slots, single(["switch"], "switch")];
}
