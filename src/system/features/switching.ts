import { FALSE, type Literal } from "../../solvers/logic/graph.js";
import { becomes } from "../semantics/snapshot.js";
import type { GateDefinition, Timer } from "./definition.js";

/** True for a fixed time from each moment at which its one input becomes true, whatever that does meanwhile. */
export interface SwitchingGate {
  readonly kind: "switching";
  readonly inputs: readonly Literal[];
  readonly time: number;
}

/** Runs while a gate's flag says that a switching is under way, and then takes the flag down. */
export const switchingTimer = (length: number): Timer => ({
  length,
  isRunning: ({ flag }, { state }) => state[flag] === 1,
  expire({ flag }, { state }) {
    state[flag] = 0;
  },
});

export const switching: GateDefinition<SwitchingGate> = {
  output: ({ flag }, { state }) => state[flag] === 1,

  move({ gate, flag, progress }, before, now) {
    if (before && becomes(before, now, gate.inputs[0])) [now.state[flag], now.state[progress]] = [1, 0];
    return false;
  },

  timer: ({ time }) => switchingTimer(time),
  causes: ({ gate }) => gate.inputs,
  givenFailures: () => undefined,
  staticEquivalent: () => FALSE,
  keepsCutSets: () => false,
  assumptions: () => ["each switching, transfer and start takes its fixed time"],
};
