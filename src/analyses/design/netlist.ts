// The keys of a sneak-circuit analysis, and the circuit that they describe.
import * as v from "valibot";
import type { Path } from "../../common/errors.js";
import { isRecord } from "../../common/records.js";
import { quote, suggest } from "../../common/suggest.js";
import { described, dispatch, type Field, keyed, listOf, name, namedMap, oneOrMore } from "../../schema/shapes.js";
import { type AnalysisContext, analysisSchema } from "../analysis-type.js";
import { formula } from "../systems/schema/logic.js";
import type { Formula } from "../systems/schema/logic-types.js";
import type { Element } from "./current-paths.js";

const ends = (description: string): Field<readonly (string | number)[], readonly string[]> =>
  described(listOf(name("A node."), 2, 2), description);
const contact = ends("The two nodes that it joins.");
const poles = keyed({
  on: v.optional(described(listOf(contact), "The contacts that are made when it is on.")),
  off: v.optional(described(listOf(contact), "The contacts that are made when it is off.")),
});
const switchKeys: Field<
  v.InferInput<typeof contact | typeof poles>,
  v.InferOutput<typeof contact | typeof poles>
> = dispatch(v.union([contact, poles]), (input) => (isRecord(input) ? poles : contact));

export const sneakSchema = analysisSchema("sneak-circuit", {
  sources: described(namedMap(ends("Its positive and negative nodes.")), "Each source as [positive, negative]."),
  switches: described(namedMap(switchKeys), "Each switch as [node, node], or with several contacts as { on, off }."),
  diodes: v.optional(described(namedMap(ends("Its anode and cathode.")), "Each diode as [anode, cathode].")),
  loads: described(namedMap(ends("Its two nodes.")), "Each load as [node, node]."),
  intended: described(
    namedMap(formula),
    "For each load, when it should be energised: a formula of the switches that are on.",
  ),
  never: v.optional(described(oneOrMore(formula), "States of the switches that cannot arise.")),
});
export type SneakInput = v.InferOutput<typeof sneakSchema>;

/** A state has one bit for each switch that is on. */
export type Condition = (state: number) => boolean;

export interface Circuit {
  readonly nodes: readonly string[];
  readonly switches: readonly string[];
  readonly elements: readonly Element[];
  /** For each contact, its switch's bit and whether it is made when that is on. */
  readonly contacts: ReadonlyMap<Element, { readonly bit: number; readonly isOn: boolean }>;
  readonly intended: ReadonlyMap<Element, Condition>;
  readonly never: readonly Condition[];
}

const mostSwitches = 18;
const mostElements = 1000;

function conditionOf(logic: Formula, switches: readonly string[], keys: Path, context: AnalysisContext): Condition {
  if (typeof logic === "boolean") return () => logic;
  if (typeof logic === "string") {
    const bit = switches.indexOf(logic);
    if (bit < 0) context.reject(keys, `There is no switch named ${quote(logic)}.`, suggest(logic, switches));
    return (state) => ((state >> bit) & 1) === 1;
  }
  const counting = (
    key: string,
    inputs: readonly Formula[],
    holds: (count: number, all: number) => boolean,
  ): Condition => {
    const parts = inputs.map((input, index) => conditionOf(input, switches, [...keys, key, index], context));
    return (state) =>
      holds(
        parts.reduce((count, part) => count + Number(part(state)), 0),
        parts.length,
      );
  };
  if ("or" in logic) return counting("or", logic.or, (count) => count > 0);
  if ("and" in logic) return counting("and", logic.and, (count, all) => count === all);
  if ("not" in logic) return counting("not", [logic.not], (count) => count === 0);
  if ("nor" in logic) return counting("nor", logic.nor, (count) => count === 0);
  if ("nand" in logic) return counting("nand", logic.nand, (count, all) => count < all);
  if ("xor" in logic) return counting("xor", logic.xor, (count) => count === 1);
  if ("iff" in logic) return counting("iff", logic.iff, (count) => count !== 1);
  if ("of" in logic && !("rideThrough" in logic))
    return counting("of", logic.of, (count) => count >= (logic.atLeast ?? 0) && count <= (logic.atMost ?? Infinity));
  return context.reject(
    keys,
    "This gate has no meaning for switches.",
    "Use and, or, not, xor, iff, nand, nor or atLeast.",
  );
}

export function readCircuit(input: SneakInput, context: AnalysisContext): Circuit {
  const switches = [...input.switches.keys()];
  if (switches.length > mostSwitches)
    context.reject(["switches"], `A circuit may have at most ${mostSwitches} switches.`, "Split it.");
  if (input.sources.size === 0) context.reject(["sources"], "A circuit needs a source.");
  const nodes = new Map<string, { readonly index: number; readonly keys: Path; uses: number }>();
  const [elements, sections] = [[] as Element[], new Map<string, string>()];
  const add = (section: string, own: string, kind: Element["kind"], pair: readonly string[]): Element => {
    const keys = [section, own];
    if ((sections.get(own) ?? section) !== section)
      context.reject(keys, `${quote(own)} is also one of the ${sections.get(own)}.`, "Rename one of them.");
    if (pair[0] === pair[1]) context.reject(keys, "Both ends are on the same node.");
    if (elements.length === mostElements) context.reject(keys, `A circuit may have at most ${mostElements} elements.`);
    sections.set(own, section);
    const [from, to] = pair.map((node) => {
      const known = nodes.get(node) ?? { index: nodes.size, keys, uses: 0 };
      nodes.set(node, known);
      known.uses++;
      return known.index;
    });
    elements.push({ name: own, kind, from, to });
    return elements[elements.length - 1];
  };
  for (const [own, pair] of input.sources) add("sources", own, "source", pair);
  const contacts = new Map<Element, { bit: number; isOn: boolean }>();
  [...input.switches].forEach(([own, written], bit) => {
    const { on = [], off = [] } = "length" in written ? { on: [written] } : written;
    for (const [index, pair] of [...on, ...off].entries())
      contacts.set(add("switches", own, "contact", pair), { bit, isOn: index < on.length });
  });
  for (const [own, pair] of input.diodes ?? []) add("diodes", own, "diode", pair);
  for (const own of input.intended.keys())
    if (!input.loads.has(own))
      context.reject(["intended", own], `There is no load named ${quote(own)}.`, suggest(own, input.loads.keys()));
  const intended = new Map(
    [...input.loads].map(([own, pair]) => {
      const logic =
        input.intended.get(own) ??
        context.reject(["intended"], `Say when ${quote(own)} should be energised.`, "Write true for always.");
      return [add("loads", own, "load", pair), conditionOf(logic, switches, ["intended", own], context)];
    }),
  );
  // A slip in a node's name would cut the very path that is being looked for.
  for (const [node, { uses, keys }] of nodes)
    if (uses === 1)
      context.reject(
        keys,
        `Nothing else is connected to the node ${quote(node)}.`,
        suggest(
          node,
          [...nodes.keys()].filter((other) => other !== node),
        ),
      );
  const never = (input.never ?? []).map((logic, index) => conditionOf(logic, switches, ["never", index], context));
  return { nodes: [...nodes.keys()], switches, elements, contacts, intended, never };
}
