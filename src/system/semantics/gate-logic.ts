// Evaluates a system's whole logic in one state, and moves its dynamic gates on.
import type { Gate } from "../../solvers/logic/graph.js";
import type { Layout } from "./layout.js";
import { activityOf, type Snapshot, type State, wayOf } from "./snapshot.js";

function staticValue({ kind, inputs, parameter }: Gate, values: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < inputs.length; i++) count += values[inputs[i] >> 1] ^ (inputs[i] & 1);
  if (kind === "and") return count === inputs.length ? 1 : 0;
  if (kind === "atLeast") return count >= parameter ? 1 : 0;
  if (kind !== "choice") return count & 1;
  const picked = inputs[values[inputs[0] >> 1] ^ (inputs[0] & 1) ? 1 : 2];
  return values[picked >> 1] ^ (picked & 1);
}

function pass({ model, units, gates }: Layout, now: Snapshot, moves: boolean, before: Snapshot | undefined): boolean {
  const { state, values } = now;
  const nodes = model.logic.graph.gates;
  let hasReleased = false;
  for (let node = 1; node < values.length; node++) {
    const gate = nodes[node];
    if (gate.kind !== "variable") values[node] = staticValue(gate, values);
    else if (gate.parameter >= 0) {
      const { unit, mode } = model.events[gate.parameter];
      const condition = state[units[unit].condition];
      values[node] = condition !== 0 && (mode === undefined || wayOf(condition) % units[unit].modes === mode) ? 1 : 0;
    } else {
      const own = gates[~gate.parameter];
      if (moves && own.definition.move(own, before, now)) hasReleased = true;
      values[node] = own.definition.output(own, now) ? 1 : 0;
    }
  }
  return hasReleased;
}

function findActive({ gates }: Layout, now: Snapshot): void {
  for (let index = gates.length - 1; index >= 0; index--) {
    const own = gates[index];
    if (own.gate.kind !== "standby" && own.gate.kind !== "phases") continue;
    for (let at = 0; at < own.slots.length; at++) now.isActive[own.slots[at]] = activityOf(own, at, now);
  }
}

/** Fills in what follows from a state that is at rest. */
export function readLogic(layout: Layout, now: Snapshot): void {
  pass(layout, now, false, undefined);
  findActive(layout, now);
}

/** The same for a state whose units have just changed. */
export function updateLogic(layout: Layout, before: Snapshot | undefined, now: Snapshot): void {
  // A spare that one gate lets go may be wanted by an earlier one.
  for (let passes = 0; pass(layout, now, true, before) && passes <= layout.gates.length; ) passes++;
  findActive(layout, now);
}

/** Makes the selections of a new system, in a state whose gates hold nothing. */
export function selectFirstInputs({ gates }: Layout, state: State): void {
  for (const { gate, slots, competingClaims } of gates)
    for (let at = 0; gate.kind === "standby" && at < gate.need; at++)
      state[slots[at]] = competingClaims[at].some((slot) => state[slot]) ? 0 : 1;
}
