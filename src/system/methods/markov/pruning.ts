import { type Gate, type Literal, nodeOf } from "../../../solvers/logic/graph.js";
import { negatedVariables } from "../../../solvers/logic/traverse.js";
import { dynamicGateOf, literalsOf, mayBeRepaired, under } from "../../model/dependence.js";
import { holds, type Snapshot } from "../../semantics/gate-logic.js";
import { conditionOf, type GateLayout, type Layout, READY } from "./layout.js";

/** Without repair, and with nothing negated under a dynamic gate, a failure is for good. */
export function canPrune({ model: { units, logic, dependence } }: Layout): boolean {
  const isMonotone = (top: Literal): boolean => negatedVariables({ ...logic, top }).size === 0;
  return (
    !units.some(mayBeRepaired) &&
    !dependence.restoration &&
    dependence.gates.every(
      (gate) =>
        gate.kind !== "phases" && !(gate.kind === "coverage" && gate.decision) && literalsOf(gate).every(isMonotone),
    )
  );
}

/** Counts as failed every unit that can no longer affect the top, so that states which differ only in those are one. */
export class Pruner {
  readonly #layout: Layout;
  readonly #nodes: readonly Gate[];
  /** Nodes, then units, then gates: what else matters if this does. A gate's node is skipped once it is settled. */
  readonly #influences: number[][];
  readonly #isSettled: Uint8Array;
  readonly #matters: Uint8Array;

  constructor(layout: Layout) {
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
    for (const rule of model.dependence.rules) {
      const affected = "inputs" in rule ? under(model, rule.inputs).units : rule.units;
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
