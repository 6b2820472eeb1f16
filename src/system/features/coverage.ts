import type { Distribution } from "../../math/distributions/distribution.js";
import { type Literal, nodeOf } from "../../solvers/logic/graph.js";
import { dynamicGateOf, under } from "../model/traverse.js";
import type { Instant } from "../semantics/instant.js";
import type { GateLayout, Layout } from "../semantics/layout.js";
import { becomes, holds, isInForce, type State } from "../semantics/snapshot.js";
import { any, possibly } from "../semantics/truth.js";
import type { GateDefinition } from "./definition.js";
import { failIfAllowed } from "./restriction.js";

/**
 * True while `blockFailed` is, or an input's failure is uncovered. There is a draw whenever an input becomes true and
 * the block has a spare for it; in a standby gate, only for an input that was selected. An uncovered failure lasts
 * until that input works again, or with the chance `damage` it fails every unit under the inputs instead.
 */
export interface CoverageGate {
  readonly kind: "coverage";
  readonly inputs: readonly Literal[];
  readonly blockFailed: Literal;
  readonly coverage: number;
  readonly damage: number;
  /** The draw comes only after this time, during which nothing else in the system moves on. */
  readonly decision?: Distribution;
}

/** What the slot of an input can hold. */
export const [UNCOVERED, UNDECIDED] = [1, 2];

function decide({ gate, slots, index }: GateLayout<CoverageGate>, at: number, instant: Instant): void {
  const { model } = instant.layout;
  const isCovered = instant.happens(gate.coverage);
  const isDamaged = !isCovered && instant.happens(gate.damage);
  instant.now.state[slots[at]] = isCovered || isDamaged ? 0 : UNCOVERED;
  instant.markChanged(index);
  for (const unit of isDamaged ? under(model, gate.inputs).units.sort((a, b) => a - b) : [])
    if (!model.units[unit].strikes) failIfAllowed(unit, instant);
}

export interface Decision {
  readonly length: Distribution;
  readonly progress: number;
  readonly take: (instant: Instant) => void;
}

/** The decision that is under way. Of several, that of the earliest gate and input comes first. */
export function decisionIn({ deciding }: Layout, state: State): Decision | undefined {
  for (const own of deciding) {
    const at = own.slots.findIndex((slot) => state[slot] === UNDECIDED);
    if (at >= 0 && own.gate.decision)
      return { length: own.gate.decision, progress: own.progress, take: (instant) => decide(own, at, instant) };
  }
  return undefined;
}

export const coverage: GateDefinition<CoverageGate> = {
  output: ({ gate, slots }, now) => holds(now, gate.blockFailed) || slots.some((slot) => now.state[slot] === UNCOVERED),

  move({ gate, slots }, _, now) {
    for (let at = 0; at < slots.length; at++) if (!holds(now, gate.inputs[at])) now.state[slots[at]] = 0;
    return false;
  },

  react(own, { instant, before, next }) {
    const { gate, slots } = own;
    const { now, layout } = instant;
    if (!before || !isInForce(own, now)) return;
    const inner = layout.gates[dynamicGateOf(layout.model.logic.graph.gates[nodeOf(gate.blockFailed)]) ?? -1];
    const isStandby = inner?.gate.kind === "standby" && inner.gate.inputs[0] === gate.inputs[0];
    // A block that is down only for its changeover does have a spare.
    const hasSpare =
      isStandby && inner.gate.kind === "standby"
        ? inner.slots.filter((slot, at) => now.state[slot] && !holds(now, gate.inputs[at])).length >= inner.gate.need
        : !holds(now, gate.blockFailed);
    if (!hasSpare) return;
    gate.inputs.forEach((input, at) => {
      if (!becomes(before, now, input) || (isStandby && !before.state[inner.slots[at]])) return;
      next.push(() => {
        if (gate.decision) instant.now.state[slots[at]] = UNDECIDED;
        else decide(own, at, instant);
      });
    });
  },

  causes: ({ gate, slots }, now) =>
    holds(now, gate.blockFailed)
      ? [gate.blockFailed]
      : gate.inputs.filter((_, at) => now.state[slots[at]] === UNCOVERED),

  givenFailures: ({ inputs, blockFailed }, truthOf) => any([truthOf(blockFailed), possibly(any(inputs.map(truthOf)))]),
  staticEquivalent: ({ blockFailed }, _, copyOf) => copyOf(blockFailed),
  keepsCutSets: () => false,
  tiesEverything: ({ decision }) => decision !== undefined,
  assumptions: ({ decision }) => [
    "an uncovered failure holds its block down until that unit is repaired, or damages the others",
    decision && "nothing fails or is repaired during a decision",
  ],
};
