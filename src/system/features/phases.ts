import type { Distribution } from "../../math/distributions/distribution.js";
import type { Literal } from "../../solvers/logic/graph.js";
import type { SystemModel } from "../model/model.js";
import type { Instant } from "../semantics/instant.js";
import { holds, PHASE } from "../semantics/snapshot.js";
import { all, any, possibly } from "../semantics/truth.js";
import type { GateDefinition } from "./definition.js";
import { renewTogether } from "./renewal.js";

export interface Phase {
  /** A fixed length, or its distribution. */
  readonly duration: number | Distribution;
  /** The units that are made new at its start. */
  readonly renewed: readonly number[];
}

/** Has the value of the current phase's input. Units and gates that lie only under other phases' inputs wait. */
export interface PhaseGate {
  readonly kind: "phases";
  readonly inputs: readonly Literal[];
  readonly phases: readonly Phase[];
}

/** A mission has one, which is its top. */
export const phaseGateOf = ({ gates }: SystemModel): PhaseGate | undefined =>
  gates.find((gate) => gate.kind === "phases");

export function beginNextPhase({ phases }: PhaseGate, instant: Instant): void {
  const phase = ++instant.now.state[PHASE];
  for (const { index } of instant.layout.gates) instant.markChanged(index);
  renewTogether(phases[phase].renewed, instant);
}

export const phases: GateDefinition<PhaseGate> = {
  output: ({ gate }, now) => holds(now, gate.inputs[now.state[PHASE]]),

  move({ slots }, _, { state }) {
    for (let phase = 0; phase < slots.length; phase++) state[slots[phase]] = phase === state[PHASE] ? 1 : 0;
    return false;
  },

  causes: ({ gate }, { state }) => [gate.inputs[state[PHASE]]],
  givenFailures: ({ inputs }, truthOf) => all(inputs.map(truthOf)) || possibly(any(inputs.map(truthOf))),
  staticEquivalent: ({ inputs }, graph, copyOf) => graph.or(inputs.map(copyOf)),
  keepsCutSets: () => false,
  tiesEverything: () => true,
  assumptions: () => [
    "a unit that a phase does not use waits, and is repaired last",
    "states carry over, and one that is down under the next phase fails the mission at its start",
  ],
};
