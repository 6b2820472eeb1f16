import { Heap } from "../../../common/heap.js";
import { nodeOf } from "../../../solvers/logic/graph.js";
import { GateLogic, type Snapshot, waits } from "../../semantics/gate-logic.js";
import { conditionOf, type Layout, layOut, READY } from "../markov/layout.js";
import { literalsOf } from "../../model/dependence.js";
import type { UnitState } from "./unit-state.js";
import type { SimulationState } from "./simulation-state.js";

const noTimes = { kind: "fixed", chance: { down: 0, up: 1 } } as const;

function addTo<Item>(lists: Map<number, Item[]>, key: number, item: Item): void {
  lists
    .set(key, lists.get(key) ?? [])
    .get(key)
    ?.push(item);
}

/** The dynamic gates of one run. They move as in a chain, but only those whose inputs have changed are visited. */
export class Gates {
  readonly layout: Layout;
  readonly logic: GateLogic;
  readonly now: Snapshot;
  /** As at the end of the last wave. It is true only of the nodes that are watched. */
  readonly before: Snapshot;
  /** In this wave: the gates that were visited, and the units that may have begun or ceased to wait. */
  readonly moved = new Set<number>();
  readonly changedUnits = new Set<UnitState>();
  readonly #simulation: SimulationState;
  readonly #trial: Snapshot;
  readonly #readersOf = new Map<number, number[]>();
  readonly #gatesIn = new Map<number, number[]>();
  readonly #unitsIn = new Map<number, UnitState[]>();
  readonly #gateOfSlot = new Map<number, number>();
  readonly #due = new Heap<number>();
  readonly #isDue: Uint8Array;
  #changesSeen = 0;

  constructor(simulation: SimulationState) {
    const { model, circuit } = simulation;
    // Only the gates' part of a chain's layout is wanted, and the rest refuses times that a chain cannot hold.
    const units = model.units.map((unit) => ({ ...unit, behaviour: noTimes }));
    this.layout = layOut({ ...model, units, dependence: { ...model.dependence, teams: [] } });
    const runEnds = model.dependence.gates.map((gate) =>
      gate.kind === "standby" && gate.switchesBack ? gate.inputs.map((_, at) => at + 1) : [gate.inputs.length],
    );
    this.logic = new GateLogic(this.layout, runEnds);
    this.#simulation = simulation;
    this.now = { ...this.logic.blank(), values: circuit.values };
    this.before = this.logic.blank();
    this.#trial = this.logic.blank();
    this.#isDue = new Uint8Array(this.layout.gates.length);
    this.layout.gates.forEach(({ gate, slots, parentInputs }, index) => {
      for (const literal of literalsOf(gate)) addTo(this.#readersOf, nodeOf(literal), index);
      for (const slot of parentInputs) addTo(this.#gatesIn, slot, index);
      for (const slot of slots) this.#gateOfSlot.set(slot, index);
    });
    for (const { index, parentInputs } of this.layout.units)
      for (const slot of parentInputs) addTo(this.#unitsIn, slot, simulation.units[index]);
    for (const part of [...model.dependence.gates, ...model.dependence.rules])
      for (const literal of literalsOf(part)) circuit.isWatched[nodeOf(literal)] = 1;
  }

  /** Makes the first selections of the phase, as for a new system. */
  restart(phase: number): void {
    const { state } = this.now;
    state.fill(0);
    this.layout.gates.forEach(({ gate, slots, competingClaims }, index) => {
      if (gate.kind === "phases") state[slots[phase]] = 1;
      for (let at = 0; gate.kind === "standby" && at < gate.need; at++)
        state[slots[at]] = competingClaims[at].some((slot) => state[slot]) ? 0 : 1;
      this.markChanged(index);
    });
  }

  /** Has a gate visited in the next wave. */
  markChanged(gate: number): void {
    if (this.#isDue[gate]) return;
    this.#isDue[gate] = 1;
    this.#due.push(gate, -gate);
  }

  /** Moves the gates on, inner ones first. `before` is undefined for a new system. */
  move(before: Snapshot | undefined): void {
    const { circuit } = this.#simulation;
    const { gates } = this.layout;
    for (;;) {
      for (; this.#changesSeen < circuit.changed.length; this.#changesSeen++)
        for (const gate of this.#readersOf.get(circuit.changed[this.#changesSeen]) ?? []) this.markChanged(gate);
      const index = this.#due.pop();
      if (index === undefined) break;
      this.#isDue[index] = 0;
      this.moved.add(index);
      if (this.logic.move(index, before, this.now))
        for (const slot of gates[index].competingClaims.flat()) this.markChanged(this.#gateOfSlot.get(slot) ?? index);
      if (gates[index].node) circuit.set(gates[index].node, Number(this.logic.output(gates[index], this.now)));
    }
    for (const index of this.moved) this.#findActive(index);
  }

  waits(unit: UnitState): boolean {
    return waits(this.now, this.layout.units[unit.index].parentInputs);
  }

  /** Ends a wave. */
  commit(): void {
    const { changed, values } = this.#simulation.circuit;
    for (const node of changed) this.before.values[node] = values[node];
    for (const index of this.moved)
      for (const slot of this.layout.gates[index].slots) this.before.state[slot] = this.now.state[slot];
    changed.length = 0;
    this.#changesSeen = 0;
    if (this.moved.size > 0) this.moved.clear();
    if (this.changedUnits.size > 0) this.changedUnits.clear();
  }

  /** How things would stand if a unit failed in a mode. The next call overwrites it. */
  suppose(unit: UnitState, mode: number): Snapshot {
    const trial = this.#trial;
    trial.state.set(this.now.state);
    for (const { index, shownMode } of this.#simulation.units) {
      const shown = index === unit.index ? mode : shownMode;
      trial.state[this.layout.units[index].condition] = shown < 0 ? 0 : conditionOf(shown, READY);
    }
    this.logic.update(this.now, trial);
    return trial;
  }

  #findActive(outermost: number): void {
    const { now } = this;
    const pending = [outermost];
    for (const index of pending) {
      const { gate, slots, parentInputs } = this.layout.gates[index];
      if (gate.kind !== "standby" && gate.kind !== "phases") continue;
      const isAtWork = !waits(now, parentInputs);
      slots.forEach((slot, at) => {
        const isActive =
          isAtWork && (gate.kind === "phases" || !this.#simulation.circuit.holds(gate.inputs[at]))
            ? now.state[slot]
            : 0;
        if (isActive === now.isActive[slot]) return;
        now.isActive[slot] = isActive;
        for (const unit of this.#unitsIn.get(slot) ?? []) this.changedUnits.add(unit);
        pending.push(...(this.#gatesIn.get(slot) ?? []));
      });
    }
  }
}
