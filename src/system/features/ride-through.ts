import type { Literal } from "../../solvers/logic/graph.js";
import { holds } from "../semantics/snapshot.js";
import { possibly } from "../semantics/truth.js";
import type { GateDefinition } from "./definition.js";

/** True while its one input is and its reserve is empty. The reserve drains while the input is true. */
export interface RideThroughGate {
  readonly kind: "ride-through";
  readonly inputs: readonly Literal[];
  /** From full to empty. */
  readonly time: number;
  /** From empty to full, while the input is false. With none, the reserve is full again at once. */
  readonly recharge?: number;
}

/** Its flag says that the reserve is empty. */
export const rideThrough: GateDefinition<RideThroughGate> = {
  output: ({ flag }, { state }) => state[flag] === 1,

  move({ gate, flag, progress }, _, now) {
    if (holds(now, gate.inputs[0])) return false;
    now.state[flag] = 0;
    if (gate.recharge === undefined) now.state[progress] = 0;
    return false;
  },

  timer: ({ inputs: [input], time, recharge }) => ({
    length: time,
    recovery: recharge,
    isRunning: ({ flag }, now) => holds(now, input) && now.state[flag] === 0,
    expire({ flag }, { state }) {
      state[flag] = 1;
    },
  }),

  causes: ({ gate }) => gate.inputs,
  givenFailures: ({ inputs }, truthOf) => possibly(truthOf(inputs[0])),
  staticEquivalent: ({ inputs }, _, copyOf) => copyOf(inputs[0]),
  keepsCutSets: () => true,
  assumptions: ({ recharge }) => [
    recharge === undefined
      ? "a ride-through is whole again as soon as its supply is back"
      : "a ride-through drains and recharges at steady rates",
  ],
};
