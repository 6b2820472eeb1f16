import { type Gate, nodeOf } from "../../../solvers/logic/graph.js";
import { negatedVariables } from "../../../solvers/logic/traverse.js";
import { literalsOf, unitsOf } from "../../features/definition.js";
import { honours, refuses, type Support, supports } from "../../features/support.js";
import type { SystemModel } from "../../model/model.js";
import { dynamicGateOf, under } from "../../model/traverse.js";
import { mayBeRepaired } from "../../model/unit.js";
import type { GateLayout } from "../../semantics/layout.js";
import { conditionOf, holds, READY, type Snapshot } from "../../semantics/snapshot.js";
import type { ChainLayout } from "./layout.js";

/** A failure is for good, and counting a unit as failed changes only what `Pruner` knows to read it. */
const support: Support = {
  ...honours("standby", "priority-and", "priority-or", "stress", "trigger", "sequence", "exclusion", "reveal"),
  ...honours("renewal", "team", "stop-while-down", "periodic-renewal", "fixed-probability", "non-exponential"),
  ...honours("failure-modes", "waiting", "start-failure", "hidden-failure", "repair-delay"),
  coverage: ({ decision }) => !decision,
  ...refuses("switching-time", "ride-through", "phases", "common-cause", "restoration", "spare-pool", "throughput"),
  ...refuses("costs", "probability-share", "proof-test", "preventive", "inspection", "imperfect-repair", "duty"),
  ...refuses("switching", "on-demand", "planned-outage", "shifts"),
};

export const canPrune = (model: SystemModel): boolean =>
  supports(support, model) &&
  !model.units.some(mayBeRepaired) &&
  model.gates.flatMap(literalsOf).every((top) => negatedVariables({ ...model.logic, top }).size === 0);

/** Counts as failed every unit that can no longer affect the top, so that states which differ only in those are one. */
export class Pruner {
  readonly #layout: ChainLayout;
  readonly #nodes: readonly Gate[];
  /** Nodes, then units, then gates: what else matters if this does. A gate's node is skipped once it is settled. */
  readonly #influences: number[][];
  readonly #isSettled: Uint8Array;
  readonly #matters: Uint8Array;

  constructor(layout: ChainLayout) {
    const { model, units, gates } = layout;
    const nodes = model.logic.graph.gates;
    this.#layout = layout;
    this.#nodes = nodes;
    const [firstUnit, firstGate] = [nodes.length, nodes.length + units.length];
    const owners = new Map(
      gates.flatMap(({ slots }, index) => slots.map((slot) => [slot, firstGate + index] as const)),
    );
    const ownersOf = (slots: readonly number[]): number[] => slots.flatMap((slot) => owners.get(slot) ?? []);
    this.#influences = [
      ...nodes.map((gate) => {
        const dynamic = dynamicGateOf(gate);
        if (dynamic !== undefined) return [firstGate + dynamic];
        return gate.kind === "variable" ? [firstUnit + model.events[gate.parameter].unit] : gate.inputs.map(nodeOf);
      }),
      ...units.map(({ parentInputs }) => ownersOf(parentInputs)),
      ...gates.map(({ gate, parentInputs, competingClaims }) => [
        ...literalsOf(gate).map(nodeOf),
        ...ownersOf([...parentInputs, ...competingClaims.flat()]),
      ]),
    ];
    for (const rule of model.policies) {
      const affected = "inputs" in rule ? under(model, rule.inputs).units : unitsOf(rule);
      for (const unit of affected) this.#influences[firstUnit + unit].push(...literalsOf(rule).map(nodeOf));
    }
    gates.forEach(({ gate }, index) => {
      if (gate.kind !== "coverage" || gate.damage === 0) return;
      for (const unit of under(model, gate.inputs).units) this.#influences[firstUnit + unit].push(firstGate + index);
    });
    this.#isSettled = new Uint8Array(this.#influences.length);
    this.#matters = new Uint8Array(this.#influences.length);
  }

  prune(now: Snapshot): void {
    const { model, units, gates } = this.#layout;
    const [isSettled, matters] = [this.#isSettled, this.#matters.fill(0)];
    const size = this.#nodes.length;
    for (let node = 0; node < size; node++) isSettled[node] = this.#settles(node, now) ? 1 : 0;
    const open = [nodeOf(model.logic.top)];
    for (let next = open.pop(); next !== undefined; next = open.pop()) {
      if (isSettled[next] || matters[next]) continue;
      matters[next] = 1;
      for (const other of this.#influences[next]) open.push(other);
    }
    for (const { index, condition, stage } of units) {
      if (matters[size + index] || now.state[condition]) continue;
      now.state[condition] = conditionOf(0, READY);
      now.state[stage] = 0;
    }
    gates.forEach(({ gate, slots, node }, index) => {
      if (matters[size + units.length + index] || (now.values[node] && gate.kind !== "standby")) return;
      for (const slot of slots) now.state[slot] = 0;
    });
  }

  #settles(node: number, now: Snapshot): boolean {
    const { model, units, gates } = this.#layout;
    const { kind, inputs, parameter } = this.#nodes[node];
    if (kind === "variable")
      return parameter >= 0
        ? now.state[units[model.events[parameter].unit].condition] !== 0
        : now.values[node] === 1 || isSafe(gates[~parameter], now);
    let [sure, open] = [0, 0];
    for (const input of inputs) {
      if (!this.#isSettled[input >> 1]) open++;
      else if (holds(now, input)) sure++;
    }
    if (kind !== "and" && kind !== "atLeast") return open === 0;
    const needed = kind === "and" ? inputs.length : parameter;
    return sure >= needed || sure + open < needed;
  }
}

/** A priority gate whose inputs have come out of order can never be true. */
function isSafe({ gate: { kind, inputs }, slots }: GateLayout, now: Snapshot): boolean {
  if (kind === "priority-or") return inputs.some((input) => holds(now, input));
  return kind === "priority-and" && inputs.some((input, at) => at > 0 && holds(now, input) && !now.state[slots[at]]);
}
