import { counted } from "../../common/words.js";
import type { Method } from "../../system/figures/result.js";
import { type AnalysisContext, defineAnalysis } from "../analysis-type.js";
import { tableOf } from "../fmeca/fmeca-views.js";
import { methodNotes } from "../systems/views/method-views.js";
import type { GraphView, TableView } from "../views.js";
import { Budget, flowIn, type Loop } from "./current-paths.js";
import { type Circuit, readCircuit, type SneakInput, sneakSchema } from "./netlist.js";

export interface WrongStates {
  /** The load; or for a short circuit, the source. */
  readonly element: string;
  /** From the source's positive end back to it. Absent where the fault is that there is no path. */
  readonly path?: readonly string[];
  /** The switches that are on in the simplest such state. */
  readonly on: readonly string[];
  readonly count: number;
  /** The first of the states, each as the switches that are on. */
  readonly states: readonly (readonly string[])[];
}

export interface SneakResult {
  readonly states: number;
  /** The states in which some load is energised wrongly. */
  readonly sneakStates: number;
  readonly sneaks: readonly WrongStates[];
  readonly unpowered: readonly WrongStates[];
  readonly shorts: readonly WrongStates[];
  readonly methods: readonly Method[];
}

export interface SolvedCircuit {
  readonly result: SneakResult;
  readonly circuit: Circuit;
}

const listedStates = 64;

function run(input: SneakInput, context: AnalysisContext): SolvedCircuit {
  const circuit = readCircuit(input, context);
  const { switches, contacts, elements, intended, never, nodes } = circuit;
  const onIn = (state: number): string[] => switches.filter((_, bit) => (state >> bit) & 1);
  const bySize = Array.from({ length: switches.length + 1 }, (): number[] => []);
  for (let state = 0; state < 2 ** switches.length; state++)
    if (!never.some((holds) => holds(state))) bySize[onIn(state).length].push(state);
  const states = bySize.flat();
  if (states.length === 0) context.reject(["never"], "This rules out every state of the switches.");

  type Gathered = Map<string, { element: string; path?: string[]; on: string[]; count: number; states: string[][] }>;
  const [sneaks, unpowered, shorts]: Gathered[] = [new Map(), new Map(), new Map()];
  const gather = (into: Gathered, element: string, state: number, loop?: Loop): void => {
    const path = loop && [loop.source, ...loop.path].map(({ name }) => name);
    const key = JSON.stringify([element, path]);
    const entry = into.get(key) ?? { element, ...(path && { path }), on: onIn(state), count: 0, states: [] };
    if (entry.count++ < listedStates) entry.states.push(onIn(state));
    into.set(key, entry);
  };
  const budget = new Budget();
  let sneakStates = 0;
  states.forEach((state, index) => {
    if (index % 256 === 0) context.control.progress("Trying states", index / states.length);
    const made = elements.filter((element) => {
      const contact = contacts.get(element);
      return !contact || (((state >> contact.bit) & 1) === 1) === contact.isOn;
    });
    const flow = flowIn(nodes.length, made, budget);
    for (const loop of flow.shorts) gather(shorts, loop.source.name, state, loop);
    let isSneak = false;
    for (const [load, isWanted] of intended) {
      const loop = flow.energised.get(load);
      if ((loop !== undefined) === isWanted(state) || (!loop && flow.shorts.length > 0)) continue;
      gather(loop ? sneaks : unpowered, load.name, state, loop);
      isSneak ||= loop !== undefined;
    }
    sneakStates += Number(isSneak);
  });
  const assumptions = [
    "switches and diodes are ideal",
    "any current energises a load, even in series with others",
    "the voltages of different sources may differ",
    "steady states only: timing, labels and indications are not examined",
  ];
  const methods = [
    {
      figures: ["sneaks", "unpowered", "shorts"],
      solver: "tracing the paths in every state of the switches",
      exact: true,
      assumptions,
    },
  ];
  return {
    result: {
      states: states.length,
      sneakStates,
      sneaks: [...sneaks.values()],
      unpowered: [...unpowered.values()],
      shorts: [...shorts.values()],
      methods,
    },
    circuit,
  };
}

function tables({ sneaks, unpowered, shorts }: SneakResult, most = Infinity): TableView[] {
  const table = (title: string, first: string, entries: readonly WrongStates[]): TableView[] =>
    tableOf(
      title,
      [first, "With only these on", "States: count", "Path"],
      entries.map(({ element, on, count, path }) => [element, on.join(", ") || "none", count, path?.join(" → ")]),
      most,
    );
  return [
    ...table("Sneak paths", "Load", sneaks),
    ...table("Not energised when it should be", "Load", unpowered),
    ...table("Short circuits", "Source", shorts),
  ];
}

function drawing({ circuit: { nodes, elements, contacts }, result }: SolvedCircuit): GraphView {
  const wrong = new Set(result.sneaks.flatMap(({ path = [] }) => path));
  return {
    kind: "graph",
    title: wrong.size > 0 ? "Circuit, with * on what a sneak path passes" : "Circuit",
    nodes: nodes.map((label, node) => ({
      label,
      role: elements.some(({ kind, from, to }) => kind === "source" && (from === node || to === node))
        ? "terminal"
        : undefined,
    })),
    links: elements.map((element) => ({
      from: element.from,
      to: element.to,
      label: `${element.name}${contacts.get(element)?.isOn === false ? " (off)" : ""}${wrong.has(element.name) ? " *" : ""}`,
      isOneWay: element.kind === "diode",
    })),
  };
}

export const sneakCircuit = defineAnalysis({
  description: "The states of a circuit's switches that energise a load wrongly, and the path that the current takes.",
  example: [
    "--sources",
    "{ battery: [bus, ground] }",
    "--switches",
    "{ gearDown: [bus, a], doorOpen: [a, b], emergency: [bus, b] }",
    "--loads",
    "{ gear: [a, ground], door: [b, ground] }",
    "--intended",
    "{ gear: gearDown, door: { or: [emergency, { and: [gearDown, doorOpen] }] } }",
  ],
  schema: sneakSchema,
  measures: { states: "number", sneakStates: "number" },
  check: readCircuit,
  run,
  summary: ({ result }) => ({
    sentence:
      result.sneaks.length > 0
        ? `A load is energised wrongly in ${result.sneakStates.toLocaleString("en-US")} of ${counted(result.states, "state")}, by ${counted(result.sneaks.length, "sneak path")}.`
        : `No load is energised wrongly in any of ${counted(result.states, "state")}.`,
    figures: [],
    views: tables(result, 10),
  }),
  details: (solved) => [...tables(solved.result), drawing(solved), methodNotes(solved.result)],
});
