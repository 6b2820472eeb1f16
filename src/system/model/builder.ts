import { LimitError } from "../../common/errors.js";
import { limits } from "../../common/limits.js";
import { BooleanGraph, FALSE, type Literal } from "../../solvers/logic/graph.js";
import { countReaders, substitute } from "../../solvers/logic/traverse.js";
import { type CommonFailure, withCommonCauses } from "../features/common-cause.js";
import type { DynamicGate, Policy } from "../features/feature.js";
import { type BasicEvent, eventsOf, type IndependentModel, type SystemModel } from "./model.js";
import type { Unit } from "./unit.js";

/** The events of a unit, as literals. */
export interface UnitLiterals {
  readonly index: number;
  readonly failed: Literal;
  readonly modes: readonly Literal[];
  /** The common failures that `failed` includes. */
  readonly common?: readonly Literal[];
}

/** Gathers units and logic that is only Boolean. */
export class LogicBuilder {
  readonly graph = new BooleanGraph();
  readonly units: Unit[] = [];
  protected readonly events: BasicEvent[] = [];

  addUnit(unit: Unit): UnitLiterals {
    if (this.units.length === limits.units) throw new LimitError(`A system may have at most ${limits.units} units.`);
    const index = this.units.push(unit) - 1;
    const literals = eventsOf(unit, index).map((event) => this.graph.variable(this.events.push(event) - 1));
    return { index, failed: this.graph.or(literals), modes: unit.modes.length > 0 ? literals : [] };
  }

  /** The units so far, taken as independent, in a system that is down when `top` is true. */
  build(top: Literal): IndependentModel {
    return { units: this.units, events: this.events, logic: { graph: this.graph, top } };
  }
}

/** Gathers a whole model as a notation is read. */
export class SystemBuilder extends LogicBuilder {
  readonly #gates: DynamicGate[] = [];
  readonly #policies: Policy[] = [];
  readonly #commonFailures: CommonFailure[] = [];

  addGate(gate: DynamicGate): Literal {
    return this.graph.variable(~(this.#gates.push(gate) - 1));
  }

  addPolicy(policy: Policy): void {
    this.#policies.push(policy);
  }

  addCommonFailure(failure: CommonFailure): void {
    this.#commonFailures.push(failure);
  }

  /** The model as it is written so far, for looking things up. Its common failures do not yet follow their members. */
  draft(top: Literal = FALSE): SystemModel {
    return { ...this.build(top), outputs: new Map(), gates: this.#gates, policies: this.#policies };
  }

  complete(top: Literal, outputs: SystemModel["outputs"] = new Map()): SystemModel {
    return withCommonCauses({ ...this.draft(top), outputs }, this.#commonFailures);
  }
}

/** The same system without the units that its logic does not read. */
export function withoutIdleUnits(model: IndependentModel): IndependentModel {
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
