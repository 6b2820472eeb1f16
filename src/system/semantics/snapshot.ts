import type { Literal } from "../../solvers/logic/graph.js";
import type { GateLayout, Layout } from "./layout.js";

/** A row of small whole numbers. Slot 0 is always 0, and stands for any fact that a model has no need of. */
export type State = Uint16Array;

/** The slot of the current phase, from 0, and one with which a chain marks states that are special. */
export const [PHASE, SPECIAL] = [1, 2];

/** A unit's condition is 0 while it works, and otherwise 1 + 3 * way + step. */
export const [HIDDEN, DELAYED, READY] = [0, 1, 2];
export const conditionOf = (way: number, step: number): number => 1 + 3 * way + step;
export const wayOf = (condition: number): number => ((condition - 1) / 3) | 0;
export const stepOf = (condition: number): number => (condition - 1) % 3;

/** A state, and what follows from it. */
export interface Snapshot {
  readonly state: State;
  /** For each node of the logic. */
  readonly values: Uint8Array;
  /** By slot: that input of a standby or phase gate is at work. */
  readonly isActive: Uint8Array;
}

export const blankSnapshot = ({ width, model }: Layout): Snapshot => ({
  state: new Uint16Array(width),
  values: new Uint8Array(model.logic.graph.gates.length),
  isActive: new Uint8Array(width),
});

export const holds = ({ values }: Snapshot, literal: Literal): boolean => (values[literal >> 1] ^ (literal & 1)) === 1;

/** With nothing before, as at time 0, whatever is true has just become so. */
export const becomes = (before: Snapshot | undefined, now: Snapshot, literal: Literal): boolean =>
  holds(now, literal) && !(before && holds(before, literal));

export function waits({ isActive }: Snapshot, parentInputs: readonly number[]): boolean {
  for (let i = 0; i < parentInputs.length; i++) if (isActive[parentInputs[i]]) return false;
  return parentInputs.length > 0;
}

/** The current phase uses the gate or unit, or there are no phases. */
export const isInForce = ({ phases }: Pick<GateLayout, "phases">, { state }: Pick<Snapshot, "state">): boolean =>
  phases.length === 0 || phases.includes(state[PHASE]);

/** What `isActive` must hold for one input of a standby or phase gate, once the gates above it are up to date. */
export const activityOf = ({ gate, slots, parentInputs }: GateLayout, at: number, now: Snapshot): number =>
  !waits(now, parentInputs) && (gate.kind === "phases" || !holds(now, gate.inputs[at])) ? now.state[slots[at]] : 0;

/** For the short states of most chains, a loop is quicker than `set`. */
export function copyState(from: State, into: State): void {
  if (from.length > 48) return into.set(from);
  for (let slot = 0; slot < from.length; slot++) into[slot] = from[slot];
}
