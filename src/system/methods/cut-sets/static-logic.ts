// An output's logic with no time in it, from which the combinations that can matter are found.
import { BooleanGraph, FALSE, type Literal, type Logic, nodeOf } from "../../../solvers/logic/graph.js";
import type { OutputLogic } from "./output-logic.js";

/** A formula whose first variables stand for `events`. Each later one says that some timer is running, or has run out. */
export interface StaticLogic extends Logic {
  readonly events: readonly number[];
  readonly variables: number;
}

/** A switching is taken to be bridged only if it and all the quicker ones could come this often in a row. */
const repeats = 3;

/** The time of the longest switching that a reserve surely bridges, or 0. `times` are distinct and ascending. */
function longestBridged(times: readonly number[], reserve: number): number {
  let total = 0;
  return times.filter((time) => (total += repeats * time) <= reserve).at(-1) ?? 0;
}

/**
 * Every combination of events that can make the output true holds a minimal cut set of this, or is one but for its timers.
 * Events that are not `possible` are false.
 */
export function staticLogicOf(logic: OutputLogic, isPossible: (event: number) => boolean): StaticLogic {
  const { nodes } = logic;
  const graph = new BooleanGraph();
  const events = [...logic.events.keys()].filter(isPossible);
  const variableOf = new Map(events.map((event, variable) => [event, variable]));
  const timers = new Map<number, number>();
  const times = [...new Set(nodes.flatMap(({ gate }) => (gate?.kind === "switching" ? gate.time : [])))].sort(
    (a, b) => a - b,
  );
  const bridgedAt = nodes.map(({ gate }) => (gate?.kind === "ride-through" ? longestBridged(times, gate.time) : 0));
  // There is a copy of the logic for each length of switching that a ride-through above it leaves out.
  const copies = new Map<number, Literal[]>();
  for (const bridged of [...new Set([0, ...bridgedAt])].sort((a, b) => b - a)) {
    const own: Literal[] = [];
    copies.set(bridged, own);
    nodes.forEach(({ inputs, event, gate }, place) => {
      const from = copies.get(Math.max(bridged, bridgedAt[place])) ?? own;
      const copied = inputs.map((input) => from[nodeOf(input)] ^ (input & 1));
      const variable = variableOf.get(event ?? -1);
      if (inputs.length === 0)
        return own.push(variable === undefined ? Number(logic.holds(2 * place)) : graph.variable(variable));
      if (!gate) return own.push(graph.and(copied));
      // What is usually true rises only as an outage ends, and the outage's own beginning has been counted.
      if (gate.kind === "switching" && (gate.time <= bridged || logic.holds(inputs[0]))) return own.push(FALSE);
      if (gate.kind === "standby" || logic.holds(inputs[0]) || copied[0] === FALSE) return own.push(copied[0]);
      if (!timers.has(place)) timers.set(place, events.length + timers.size);
      return own.push(graph.and([copied[0], graph.variable(timers.get(place) ?? 0)]));
    });
  }
  const top = (copies.get(0)?.[nodeOf(logic.top)] ?? FALSE) ^ (logic.top & 1);
  return { graph, top, events, variables: events.length + timers.size };
}
