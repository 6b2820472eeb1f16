import type { Gate, Literal } from "../../solvers/logic/graph.js";
import type { PriorityGate, StandbyGate } from "../model/dependence.js";
import { type GateLayout, type Layout, type State, wayOf } from "../methods/markov/layout.js";

/** The slot of a coverage gate's input. */
export const [UNCOVERED, UNDECIDED] = [1, 2];

/** A state, and what follows from it. */
export interface Snapshot {
  readonly state: State;
  /** For each node of the logic. */
  readonly values: Uint8Array;
  /** By slot: that input of a standby or phase gate is at work. */
  readonly isActive: Uint8Array;
}

export const holds = ({ values }: Snapshot, literal: Literal): boolean => (values[literal >> 1] ^ (literal & 1)) === 1;

/** With nothing before, as at time 0, whatever is true has just become so. */
export const becomes = (before: Snapshot | undefined, now: Snapshot, literal: Literal): boolean =>
  holds(now, literal) && !(before && holds(before, literal));

export function waits({ isActive }: Snapshot, parentInputs: readonly number[]): boolean {
  for (let i = 0; i < parentInputs.length; i++) if (isActive[parentInputs[i]]) return false;
  return parentInputs.length > 0;
}

function staticValue({ kind, inputs, parameter }: Gate, values: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < inputs.length; i++) count += values[inputs[i] >> 1] ^ (inputs[i] & 1);
  if (kind === "and") return count === inputs.length ? 1 : 0;
  if (kind === "atLeast") return count >= parameter ? 1 : 0;
  if (kind !== "choice") return count & 1;
  const picked = inputs[values[inputs[0] >> 1] ^ (inputs[0] & 1) ? 1 : 2];
  return values[picked >> 1] ^ (picked & 1);
}

/** Evaluates a system's logic, and moves its dynamic gates on. */
export class GateLogic {
  readonly #layout: Layout;
  readonly #nodes: readonly Gate[];
  readonly #runEnds: readonly (readonly number[])[];
  readonly #phaseSlots: readonly number[];

  /** `runEnds` cuts each standby gate's inputs into runs, within which none displaces another. */
  constructor(layout: Layout, runEnds: readonly (readonly number[])[]) {
    this.#layout = layout;
    this.#nodes = layout.model.logic.graph.gates;
    this.#runEnds = runEnds;
    this.#phaseSlots = layout.gates.find(({ gate }) => gate.kind === "phases")?.slots ?? [];
  }

  blank(): Snapshot {
    const { width } = this.#layout;
    return {
      state: new Uint16Array(width),
      values: new Uint8Array(this.#nodes.length),
      isActive: new Uint8Array(width),
    };
  }

  phaseOf(state: State): number {
    return this.#phaseSlots.findIndex((slot) => state[slot]);
  }

  isInForce({ phases }: GateLayout, state: State): boolean {
    return phases.length === 0 || phases.includes(this.phaseOf(state));
  }

  /** Fills in what follows from a state that is at rest. */
  read(now: Snapshot): void {
    this.#pass(now, false, undefined);
    this.#findActive(now);
  }

  /** The same for a state whose units have just changed. */
  update(before: Snapshot | undefined, now: Snapshot): void {
    // A spare that one gate lets go may be wanted by an earlier one.
    for (let passes = 0; this.#pass(now, true, before) && passes <= this.#layout.gates.length; ) passes++;
    this.#findActive(now);
  }

  #pass(now: Snapshot, moves: boolean, before: Snapshot | undefined): boolean {
    const { model, units, gates } = this.#layout;
    const { state, values } = now;
    let hasReleased = false;
    for (let node = 1; node < values.length; node++) {
      const gate = this.#nodes[node];
      if (gate.kind !== "variable") values[node] = staticValue(gate, values);
      else if (gate.parameter >= 0) {
        const { unit, mode } = model.events[gate.parameter];
        const condition = state[units[unit].condition];
        values[node] = condition !== 0 && (mode === undefined || wayOf(condition) % units[unit].modes === mode) ? 1 : 0;
      } else {
        if (moves && this.move(~gate.parameter, before, now)) hasReleased = true;
        values[node] = this.output(gates[~gate.parameter], now) ? 1 : 0;
      }
    }
    return hasReleased;
  }

  output({ gate, slots }: GateLayout, now: Snapshot): boolean {
    const { state } = now;
    switch (gate.kind) {
      case "standby": {
        let running = 0;
        for (let at = 0; at < slots.length; at++) if (state[slots[at]] && !holds(now, gate.inputs[at])) running++;
        return running < gate.need;
      }
      case "priority-and":
        return slots.every((slot) => state[slot]);
      case "priority-or":
        return state[slots[0]] === 1;
      case "coverage":
        return holds(now, gate.blockFailed) || slots.some((slot) => state[slot] === UNCOVERED);
      case "phases":
        return holds(now, gate.inputs[this.phaseOf(state)]);
    }
  }

  /** True if it has let go of a working spare that another gate could take. */
  move(index: number, before: Snapshot | undefined, now: Snapshot): boolean {
    const own = this.#layout.gates[index];
    const { gate, slots, competingClaims } = own;
    if (gate.kind === "phases") return false;
    if (gate.kind === "standby" && this.isInForce(own, now.state))
      return this.#select(gate, own, this.#runEnds[index], now);
    if (gate.kind === "priority-and" || gate.kind === "priority-or") order(gate, slots, before, now);
    else {
      const hadShared = slots.some((slot, at) => now.state[slot] && competingClaims[at].length > 0);
      slots.forEach((slot, at) => {
        if (gate.kind === "standby" || !holds(now, gate.inputs[at])) now.state[slot] = 0;
      });
      return hadShared;
    }
    return false;
  }

  #select(
    gate: StandbyGate,
    { slots, competingClaims }: GateLayout,
    runEnds: readonly number[],
    now: Snapshot,
  ): boolean {
    const { state } = now;
    const { inputs, switchFailed } = gate;
    if (switchFailed !== undefined && holds(now, switchFailed) && slots.some((slot) => state[slot])) return false;
    // Bit 1 is the old selection, and bit 2 the new.
    let wanted = gate.need;
    for (let run = 0, start = 0; run < runEnds.length && wanted > 0; start = runEnds[run++]) {
      for (let wasSelected = 1; wasSelected >= 0; wasSelected--) {
        for (let at = start; at < runEnds[run] && wanted > 0; at++) {
          if (state[slots[at]] !== wasSelected || holds(now, inputs[at])) continue;
          if (!wasSelected && competingClaims[at].length > 0 && competingClaims[at].some((slot) => state[slot]))
            continue;
          state[slots[at]] |= 2;
          wanted--;
        }
      }
    }
    let hasReleased = false;
    for (let at = 0; at < slots.length; at++) {
      const isDropped = state[slots[at]] === 1;
      if (isDropped && competingClaims[at].length > 0 && !holds(now, inputs[at])) hasReleased = true;
      state[slots[at]] = isDropped ? (switchFailed !== undefined && wanted-- > 0 ? 1 : 0) : state[slots[at]] >> 1;
    }
    return hasReleased;
  }

  #findActive(now: Snapshot): void {
    const { gates } = this.#layout;
    for (let index = gates.length - 1; index >= 0; index--) {
      const { gate, slots, parentInputs } = gates[index];
      if (gate.kind !== "standby" && gate.kind !== "phases") continue;
      const isAtWork = !waits(now, parentInputs);
      for (let at = 0; at < slots.length; at++)
        now.isActive[slots[at]] =
          isAtWork && (gate.kind === "phases" || !holds(now, gate.inputs[at])) ? now.state[slots[at]] : 0;
    }
  }
}

/** Slot i of a priority AND says that input i came in its turn. A priority OR uses only its first. */
function order(
  { kind, inputs, isStrict }: PriorityGate,
  slots: readonly number[],
  before: Snapshot | undefined,
  now: Snapshot,
): void {
  const { state } = now;
  const isNew = (input: Literal): boolean => becomes(before, now, input);
  if (kind === "priority-or") {
    const isBeaten = (input: Literal, at: number): boolean =>
      at > 0 && holds(now, input) && (isStrict || !isNew(input));
    if (!holds(now, inputs[0])) state[slots[0]] = 0;
    else if (isNew(inputs[0])) state[slots[0]] = inputs.some(isBeaten) ? 0 : 1;
    return;
  }
  inputs.forEach((input, at) => {
    if (at === 0) state[slots[0]] = holds(now, input) ? 1 : 0;
    else if (!holds(now, input) || !holds(now, inputs[at - 1])) state[slots[at]] = 0;
    else if (isNew(inputs[at - 1])) state[slots[at]] = isNew(input) && !isStrict ? 1 : 0;
    else if (isNew(input)) state[slots[at]] = 1;
  });
}
