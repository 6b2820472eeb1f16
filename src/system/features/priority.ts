import type { Literal } from "../../solvers/logic/graph.js";
import { becomes, holds } from "../semantics/snapshot.js";
import { all, any, possibly } from "../semantics/truth.js";
import type { GateDefinition } from "./definition.js";

/**
 * `priority-and` is true while all inputs are, and each last became so no later than the next.
 * `priority-or` is true while the first is, if no other was when it became so.
 * Inputs that become true in one wave count as in order, unless `isStrict`.
 */
export interface PriorityGate {
  readonly kind: "priority-and" | "priority-or";
  readonly inputs: readonly Literal[];
  readonly isStrict: boolean;
}

const shared: Pick<GateDefinition<PriorityGate>, "keepsCutSets" | "assumptions"> = {
  keepsCutSets: () => false,
  assumptions: ({ isStrict }) => [
    `inputs of a priority gate that fail in one instant count as ${isStrict ? "out of" : "in"} order`,
  ],
};

/** Slot i says that input i came in its turn. */
export const priorityAnd: GateDefinition<PriorityGate> = {
  ...shared,
  output: ({ slots }, { state }) => slots.every((slot) => state[slot]),

  move({ gate: { inputs, isStrict }, slots }, before, now) {
    const { state } = now;
    inputs.forEach((input, at) => {
      if (at === 0) state[slots[0]] = holds(now, input) ? 1 : 0;
      else if (!holds(now, input) || !holds(now, inputs[at - 1])) state[slots[at]] = 0;
      else if (becomes(before, now, inputs[at - 1]))
        state[slots[at]] = becomes(before, now, input) && !isStrict ? 1 : 0;
      else if (becomes(before, now, input)) state[slots[at]] = 1;
    });
    return false;
  },

  causes: ({ gate }) => gate.inputs,
  givenFailures: ({ inputs }, truthOf) => possibly(all(inputs.map(truthOf))),
  staticEquivalent: ({ inputs }, graph, copyOf) => graph.and(inputs.map(copyOf)),
};

export const priorityOr: GateDefinition<PriorityGate> = {
  ...shared,
  output: ({ slots }, { state }) => state[slots[0]] === 1,

  move({ gate: { inputs, isStrict }, slots }, before, now) {
    const isBeaten = (input: Literal, at: number): boolean =>
      at > 0 && holds(now, input) && (isStrict || !becomes(before, now, input));
    if (!holds(now, inputs[0])) now.state[slots[0]] = 0;
    else if (becomes(before, now, inputs[0])) now.state[slots[0]] = inputs.some(isBeaten) ? 0 : 1;
    return false;
  },

  causes: ({ gate }) => [gate.inputs[0]],
  givenFailures: ({ inputs: [first, ...others] }, truthOf) =>
    any(others.map(truthOf)) === false ? truthOf(first) : possibly(truthOf(first)),
  staticEquivalent: ({ inputs }, _, copyOf) => copyOf(inputs[0]),
};
