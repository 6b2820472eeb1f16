import * as v from "valibot";
import type { Path } from "../../common/errors.js";
import { byName, isRecord } from "../../common/records.js";
import { quote, suggest } from "../../common/suggest.js";
import { sum } from "../../math/sum.js";
import { count, quantity, rate } from "../../schema/quantities.js";
import { described, dispatch, type Field, flag, keyed, name, namedMap, oneOrMore, text } from "../../schema/shapes.js";
import {
  type Arcs,
  mostTokens,
  type NetTransition,
  rateIn,
  reachabilityOf,
} from "../../solvers/markov/reachability.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { briefly, stateDiagram } from "../systems/views/chain-views.js";
import type { GraphView, TableView } from "../views.js";
import { type SolvedStates, type StateResult, solveStates } from "./chain-result.js";
import { type Condition, parseCondition } from "./marking-condition.js";
import { interval, times } from "./state-space.js";
import { stateDetails, stateMeasures, stateSummary } from "./state-views.js";

const [plain, weighted] = [oneOrMore(name("A place.")), namedMap(count("The weight of the arc.", 1, mostTokens))];
type WrittenArcs = v.InferOutput<typeof plain | typeof weighted>;
const arcs = (meaning: string): Field<v.InferInput<typeof plain | typeof weighted>, WrittenArcs> =>
  dispatch(described(v.union([plain, weighted]), `${meaning}: a list, or a map to the arcs' weights.`), (input) =>
    isRecord(input) ? weighted : plain,
  );

const transition = keyed({
  inputs: v.optional(arcs("The places that it takes tokens from")),
  outputs: v.optional(arcs("The places that it puts tokens in")),
  inhibitors: v.optional(arcs("The places whose tokens stop it")),
  rate: v.optional(rate("The rate of a timed transition.")),
  servers: v.optional(count("The rate counts once for each set of input tokens, up to this many; 1 by default.")),
  perToken: v.optional(flag("In place of servers: as many as there are sets of input tokens.")),
  immediate: v.optional(flag("It fires at once.")),
  weight: v.optional(
    quantity("number", "Its share among immediate transitions that could fire; 1 by default.", { above: 0 }),
  ),
  priority: v.optional(count("Only the immediate transitions with the highest fire; 1 by default.")),
});

const schema = analysisSchema("petri-net", {
  places: described(
    namedMap(count("Its tokens at time 0.", 0, mostTokens)),
    "The places, with their tokens at time 0.",
  ),
  transitions: described(namedMap(transition), "The transitions, by name."),
  up: v.optional(text("When the system is up, such as: good >= 1 and voter = 1")),
  down: v.optional(text("In place of up: when the system is down.")),
  groups: v.optional(
    described(namedMap(text("A condition on the places.")), "Named sets of markings, such as levels of service."),
  ),
  rewards: v.optional(
    described(namedMap(quantity("any", "What each token earns per unit of time.")), "What is earned, by place."),
  ),
  times,
  interval,
});
type Input = v.InferOutput<typeof schema>;

export interface NetResult extends StateResult {
  /** In the long run: each place's mean number of tokens, and each timed transition's firings per unit of time. */
  readonly places: Readonly<Record<string, { readonly meanTokens: number; readonly empty: number }>>;
  readonly transitions: Readonly<Record<string, { readonly frequency: number }>>;
}

interface Net {
  readonly places: readonly string[];
  readonly transitions: ReadonlyMap<string, NetTransition>;
  readonly isDown: Condition;
  readonly groups: readonly (readonly [string, Condition])[];
  readonly rewards: Arcs;
}

function read(input: Input, context: AnalysisContext): Net {
  const places = [...input.places.keys()];
  const numbers = new Map(places.map((place, index) => [place, index]));
  const arcsOf = (written: WrittenArcs | undefined, keys: Path): Arcs => {
    const weights = new Map<number, number>();
    for (const [key, value] of written?.entries() ?? []) {
      const [place, weight] = typeof value === "string" ? [value, 1] : [String(key), value];
      const index =
        numbers.get(place) ??
        context.reject([...keys, key], `There is no place named ${quote(place)}.`, suggest(place, places));
      weights.set(index, (weights.get(index) ?? 0) + weight);
    }
    return [...weights];
  };
  const transitionOf = (own: v.InferOutput<typeof transition>, keys: Path): NetTransition => {
    const stray = (own.immediate ? (["rate", "servers", "perToken"] as const) : (["weight", "priority"] as const)).find(
      (key) => own[key] !== undefined,
    );
    if (!own.immediate && own.rate === undefined)
      context.reject(keys, "A transition needs a rate, or immediate: true.");
    if (stray)
      context.reject(
        [...keys, stray],
        `${stray} does not go with ${own.immediate ? "an immediate" : "a timed"} transition.`,
      );
    const [inputs, outputs, inhibitors] = (["inputs", "outputs", "inhibitors"] as const).map((key) =>
      arcsOf(own[key], [...keys, key]),
    );
    if (own.perToken && own.servers !== undefined)
      context.reject([...keys, "perToken"], "servers and perToken say the same thing in different ways.");
    if ((own.perToken || own.servers) && inputs.length === 0)
      context.reject(keys, "A rate that counts tokens needs an input.");
    const servers = own.perToken ? Infinity : (own.servers ?? 1);
    return {
      inputs,
      outputs,
      inhibitors,
      servers,
      rate: own.rate ?? own.weight ?? 1,
      priority: own.immediate ? (own.priority ?? 1) : 0,
    };
  };
  const conditionOf = (written: string, keys: Path): Condition =>
    parseCondition(written, places, (message, hint) => context.reject(keys, message, hint));
  if (places.length === 0) context.reject(["places"], "A net needs a place.");
  if (input.up !== undefined && input.down !== undefined)
    context.reject(["down"], "up and down say the same thing in different ways.", "Keep one of them.");
  const isUp = input.up === undefined ? undefined : conditionOf(input.up, ["up"]);
  return {
    places,
    transitions: new Map([...input.transitions].map(([own, keys]) => [own, transitionOf(keys, ["transitions", own])])),
    isDown: input.down === undefined ? (marking) => isUp?.(marking) === false : conditionOf(input.down, ["down"]),
    groups: [...(input.groups ?? [])].map(([group, written]) => [group, conditionOf(written, ["groups", group])]),
    rewards: arcsOf(input.rewards, ["rewards"]),
  };
}

function netView({ places, transitions }: Net, input: Input): GraphView {
  const labelOf = (weight: number): string | undefined => (weight > 1 ? String(weight) : undefined);
  return {
    kind: "graph",
    title: "Petri net, with the transitions in bold",
    nodes: [
      ...places.map((label) => ({ label, detail: `tokens: ${input.places.get(label)}` })),
      ...[...transitions].map(([label, own]) => ({
        label,
        detail: own.priority > 0 ? "immediate" : `rate ${briefly(own.rate)}`,
        role: "terminal" as const,
      })),
    ],
    links: [...transitions.values()].flatMap(({ inputs, outputs, inhibitors }, index) => {
      const node = places.length + index;
      return [
        ...inputs.map(([from, weight]) => ({ from, to: node, label: labelOf(weight), isOneWay: true })),
        ...outputs.map(([to, weight]) => ({ from: node, to, label: labelOf(weight), isOneWay: true })),
        ...inhibitors.map(([from, weight]) => ({ from, to: node, label: `stops at ${weight}`, isOneWay: false })),
      ];
    }),
  };
}

function run(input: Input, context: AnalysisContext): SolvedStates<NetResult> {
  const net = read(input, context);
  const { chain, initial, markingAt } = reachabilityOf(
    [...input.places.values()],
    [...net.transitions.values()],
    context.control,
  );
  const each = (value: (marking: Uint16Array) => number | boolean): Float64Array =>
    initial.map((_, state) => Number(value(markingAt(state))));
  const nameOf = (marking: Uint16Array): string =>
    net.places.flatMap((place, at) => (marking[at] > 0 ? `${place}=${marking[at]}` : [])).join(", ") || "empty";
  const names = chain.size <= 2000 ? Array.from(initial, (_, state) => nameOf(markingAt(state))) : undefined;
  const isDown = Uint8Array.from(each(net.isDown));
  if ((input.up ?? input.down) !== undefined && !isDown.includes(1))
    context.scope.warn(
      [...context.path, input.up ? "up" : "down"],
      "The system is up in every marking that the net can reach.",
    );
  const question = {
    ...input,
    names,
    groups: new Map(net.groups.map(([group, holds]) => [group, Uint8Array.from(each(holds))])),
    rewards: input.rewards && each((marking) => sum(net.rewards.map(([place, reward]) => reward * marking[place]))),
  };
  const assumptions = [
    "timed transitions have constant rates, and race",
    "only markings in which time passes count as up or down",
  ];
  const { result, courses, longRun } = solveStates({ chain, initial, isDown }, question, assumptions, context);
  const timed = [...net.transitions].filter(([, own]) => own.priority === 0);
  const [places, transitions] = [
    net.places.map(() => ({ meanTokens: 0, empty: 0 })),
    timed.map(() => ({ frequency: 0 })),
  ];
  longRun.forEach((chance, state) => {
    const marking = markingAt(state);
    places.forEach((place, at) => {
      place.meanTokens += chance * marking[at];
      if (marking[at] === 0) place.empty += chance;
    });
    for (let at = 0; at < timed.length; at++) transitions[at].frequency += chance * rateIn(timed[at][1], marking);
  });
  return {
    result: {
      ...result,
      places: byName(net.places.map((place, at) => [place, places[at]])),
      transitions: byName(timed.map(([own], at) => [own, transitions[at]])),
      methods: result.methods.map((method) => ({ ...method, figures: [...method.figures, "places", "transitions"] })),
    },
    courses,
    diagram: () => [
      netView(net, input),
      ...(names && chain.size <= 40 ? [stateDiagram({ chain, isDown, names }, "Markings")] : []),
    ],
  };
}

const netTables = ({ places, transitions }: NetResult): TableView[] => [
  {
    kind: "table",
    title: "Places in the long run",
    columns: [
      { label: "Place" },
      { label: "Mean tokens", format: "number" },
      { label: "Empty", format: "probability" },
    ],
    rows: Object.entries(places).map(([place, { meanTokens, empty }]) => [place, meanTokens, empty]),
  },
  {
    kind: "table",
    title: "Timed transitions in the long run",
    columns: [{ label: "Transition" }, { label: "Frequency", format: "rate" }],
    rows: Object.entries(transitions).map(([own, { frequency }]) => [own, frequency]),
  },
];

export const petriNet = defineAnalysis({
  description: "The reliability, availability and throughput of a stochastic Petri net.",
  example: [
    "--places",
    "{ good: 2, failed: 0 }",
    "--transitions",
    "{ fail: { inputs: good, outputs: failed, rate: 1e-3, perToken: true }, mend: { inputs: failed, outputs: good, rate: 0.1 } }",
    "--up",
    "good >= 1",
  ],
  schema,
  measures: { ...stateMeasures, meanTokens: "number" },
  check: (input, context) => void read(input, context),
  run,
  summary: (solved) => ({
    ...stateSummary(solved),
    views: [...stateSummary(solved).views, ...netTables(solved.result)],
  }),
  details: (solved) => stateDetails(solved).toSpliced(-1, 0, ...netTables(solved.result)),
});
