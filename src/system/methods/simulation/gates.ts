import { Heap } from "../../../common/heap.js";
import { nodeOf } from "../../../solvers/logic/graph.js";
import { literalsOf } from "../../features/definition.js";
import { selectFirstInputs, updateLogic } from "../../semantics/gate-logic.js";
import type { GateLayout, Layout } from "../../semantics/layout.js";
import { activityOf, blankSnapshot, conditionOf, type Snapshot } from "../../semantics/snapshot.js";
import type { SimulationState } from "./simulation-state.js";
import { READY, type UnitState } from "./unit-state.js";

type Lists<Item> = (Item[] | undefined)[];

const none: readonly never[] = [];
const noLists = <Item>(count: number): Lists<Item> => Array.from({ length: count }, () => undefined);

function addTo<Item>(lists: Lists<Item>, key: number, item: Item): void {
  lists[key] ??= [];
  lists[key].push(item);
}

/** The dynamic gates of one run. They move as in a chain, but only those whose inputs have changed are visited. */
export class Gates {
  readonly layout: Layout;
  readonly now: Snapshot;
  /** As at the end of the last wave. It is true only of the nodes that are watched. */
  readonly before: Snapshot;
  /** In this wave: the gates that were visited, and the units that may have begun or ceased to wait. */
  readonly moved: GateLayout[] = [];
  readonly changedUnits: UnitState[] = [];
  readonly #simulation: SimulationState;
  readonly #trial: Snapshot;
  readonly #readersOf: Lists<number>;
  readonly #gatesIn: Lists<number>;
  readonly #unitsIn: Lists<UnitState>;
  readonly #hasMoved: Uint8Array;
  readonly #hasChanged: Uint8Array;
  readonly #gateOfSlot = new Map<number, number>();
  readonly #due = new Heap<number>();
  readonly #isDue: Uint8Array;
  #changesSeen = 0;

  constructor(simulation: SimulationState) {
    const { model, circuit, layout, state } = simulation;
    this.layout = layout;
    this.#simulation = simulation;
    this.now = { ...blankSnapshot(layout), state, values: circuit.values };
    this.before = blankSnapshot(layout);
    this.#trial = blankSnapshot(layout);
    this.#readersOf = noLists(circuit.values.length);
    this.#gatesIn = noLists(layout.width);
    this.#unitsIn = noLists(layout.width);
    this.#hasMoved = new Uint8Array(layout.gates.length);
    this.#hasChanged = new Uint8Array(layout.units.length);
    this.#isDue = new Uint8Array(this.layout.gates.length);
    this.layout.gates.forEach(({ gate, slots, parentInputs }, index) => {
      for (const literal of literalsOf(gate)) addTo(this.#readersOf, nodeOf(literal), index);
      for (const slot of parentInputs) addTo(this.#gatesIn, slot, index);
      for (const slot of slots) this.#gateOfSlot.set(slot, index);
    });
    for (const { index, parentInputs } of this.layout.units)
      for (const slot of parentInputs) addTo(this.#unitsIn, slot, simulation.units[index]);
    for (const part of [...model.gates, ...model.policies])
      for (const literal of literalsOf(part)) circuit.isWatched[nodeOf(literal)] = 1;
  }

  /** Nothing that a gate or a policy reads has changed since the last wave. */
  get isAtRest(): boolean {
    return this.#due.size === 0 && this.#simulation.circuit.changed.length === 0;
  }

  restart(): void {
    selectFirstInputs(this.layout, this.now.state.fill(0));
    for (const { index } of this.layout.gates) this.markChanged(index);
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
        for (const gate of this.#readersOf[circuit.changed[this.#changesSeen]] ?? none) this.markChanged(gate);
      const index = this.#due.pop();
      if (index === undefined) break;
      this.#isDue[index] = 0;
      const own = gates[index];
      if (!this.#hasMoved[index]) this.moved.push(own);
      this.#hasMoved[index] = 1;
      if (own.definition.move(own, before, this.now))
        for (const slot of own.competingClaims.flat()) this.markChanged(this.#gateOfSlot.get(slot) ?? index);
      if (own.node) circuit.set(own.node, Number(own.definition.output(own, this.now)));
    }
    for (const { index } of this.moved) this.#findActive(index);
  }

  /** Ends a wave. */
  commit(): void {
    const { changed, values } = this.#simulation.circuit;
    for (let node = changed.pop(); node !== undefined; node = changed.pop()) this.before.values[node] = values[node];
    for (let own = this.moved.pop(); own; own = this.moved.pop()) {
      for (const slot of own.slots) this.before.state[slot] = this.now.state[slot];
      this.#hasMoved[own.index] = 0;
    }
    for (let unit = this.changedUnits.pop(); unit; unit = this.changedUnits.pop()) this.#hasChanged[unit.index] = 0;
    this.#changesSeen = 0;
  }

  /** How things would stand if a unit failed in a mode. The next call overwrites it. */
  suppose(unit: number, mode: number): Snapshot {
    const trial = this.#trial;
    trial.state.set(this.now.state);
    for (const { index, shownMode } of this.#simulation.units) {
      const shown = index === unit ? mode : shownMode;
      trial.state[this.layout.units[index].condition] = shown < 0 ? 0 : conditionOf(shown, READY);
    }
    updateLogic(this.layout, this.now, trial);
    return trial;
  }

  #findActive(outermost: number): void {
    const { now } = this;
    const pending = [outermost];
    for (const index of pending) {
      const own = this.layout.gates[index];
      if (own.gate.kind !== "standby" && own.gate.kind !== "phases") continue;
      for (let at = 0; at < own.slots.length; at++) {
        const slot = own.slots[at];
        const isActive = activityOf(own, at, now);
        if (isActive === now.isActive[slot]) continue;
        now.isActive[slot] = isActive;
        for (const unit of this.#unitsIn[slot] ?? none) {
          if (!this.#hasChanged[unit.index]) this.changedUnits.push(unit);
          this.#hasChanged[unit.index] = 1;
        }
        for (const gate of this.#gatesIn[slot] ?? none) pending.push(gate);
      }
    }
  }
}
