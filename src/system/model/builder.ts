import { LimitError } from "../../common/errors.js";
import { limits } from "../../common/limits.js";
import { BooleanGraph, type Literal } from "../../solvers/logic/graph.js";
import { countReaders, substitute } from "../../solvers/logic/traverse.js";
import type { DependentModel, DynamicGate, Rule } from "./dependence.js";
import type { BasicEvent, SystemModel, Unit } from "./model.js";

/** The events of a unit, as literals. */
export interface UnitLiterals {
  readonly failed: Literal;
  readonly modes: readonly Literal[];
}

/** Gathers units and logic as a notation is read. */
export class SystemBuilder {
  readonly graph = new BooleanGraph();
  readonly #units: Unit[] = [];
  readonly #events: BasicEvent[] = [];
  readonly #gates: DynamicGate[] = [];
  readonly #rules: Rule[] = [];

  addUnit(unit: Unit): UnitLiterals {
    if (this.#units.length === limits.units) throw new LimitError(`A system may have at most ${limits.units} units.`);
    const index = this.#units.push(unit) - 1;
    const literals = eventsOf(unit, index).map((event) => this.graph.variable(this.#events.push(event) - 1));
    return { failed: this.graph.or(literals), modes: unit.modes.length > 0 ? literals : [] };
  }

  addGate(gate: DynamicGate): Literal {
    return this.graph.variable(~(this.#gates.push(gate) - 1));
  }

  addRule(rule: Rule): void {
    this.#rules.push(rule);
  }

  /** As `build`, with the dynamic gates and rules, and with a crew for each unit. */
  buildDependent(top: Literal): DependentModel {
    return { ...this.build(top), dependence: { gates: this.#gates, rules: this.#rules, teams: [] } };
  }

  /** The system that is down when `top` is true, with every unit added so far. */
  build(top: Literal): SystemModel {
    return { units: this.#units, events: this.#events, logic: { graph: this.graph, top } };
  }
}

export function eventsOf(unit: Unit, index: number): BasicEvent[] {
  if (unit.modes.length === 0) return [{ name: unit.name, unit: index }];
  return unit.modes.map(({ name }, mode) => ({ name: `${unit.name}.${name}`, unit: index, mode }));
}

/** The same system without the units that its logic does not read. */
export function withoutIdleUnits(model: SystemModel): SystemModel {
  const readers = countReaders(model.logic);
  const used = new Set<number>();
  model.logic.graph.gates.forEach((gate, node) => {
    if (gate.kind === "variable" && readers[node] > 0) used.add(model.events[gate.parameter].unit);
  });
  const units = model.units.filter((_, unit) => used.has(unit));
  let next = 0;
  const renumbered = model.events.map((event) => (used.has(event.unit) ? next++ : -1));
  return {
    units,
    events: units.flatMap(eventsOf),
    logic: substitute(model.logic, (graph, event) => graph.variable(renumbered[event])),
  };
}
