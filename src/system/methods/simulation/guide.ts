import { unattended } from "../../../common/control.js";
import { LimitError } from "../../../common/errors.js";
import { type CompiledLogic, compileLogic } from "../../../solvers/bdd/compile.js";
import { emptyChances, evaluate } from "../../../solvers/bdd/probability.js";
import { slopes } from "../../../solvers/bdd/sensitivity.js";
import { BooleanGraph, type Literal, type Logic, nodeOf } from "../../../solvers/logic/graph.js";
import { type DependentModel, dynamicGateOf } from "../../model/dependence.js";
import type { UnitState } from "./unit-state.js";

/** A static likeness of the logic, over whole units. */
function likenessOf({ logic, events, dependence }: DependentModel): Logic {
  const graph = new BooleanGraph();
  const copies: Literal[] = [];
  const copyOf = (literal: Literal): Literal => copies[nodeOf(literal)] ^ (literal & 1);
  for (const gate of logic.graph.gates) {
    const dynamic = dependence.gates[dynamicGateOf(gate) ?? -1];
    const inputs = (dynamic ?? gate).inputs.map(copyOf);
    if (!dynamic)
      copies.push(gate.kind === "variable" ? graph.variable(events[gate.parameter].unit) : graph.copy(gate, inputs));
    else if (dynamic.kind === "standby") copies.push(graph.atLeast(inputs.length - dynamic.need + 1, inputs));
    else
      copies.push(
        dynamic.kind === "coverage"
          ? copyOf(dynamic.blockFailed)
          : dynamic.kind === "priority-and"
            ? graph.and(inputs)
            : inputs[0],
      );
  }
  return { graph, top: copyOf(logic.top) };
}

/** Says which units are the likeliest next step towards a system failure. It only steers: no result rests on it. */
export class Guide {
  readonly #units: readonly UnitState[];
  readonly #horizon: number;
  readonly #compiled: CompiledLogic | undefined;
  readonly #known = new Map<string, Float64Array>();

  constructor(model: DependentModel, units: readonly UnitState[], horizon: number) {
    this.#units = units;
    this.#horizon = horizon;
    try {
      this.#compiled = compileLogic(likenessOf(model), units.length, { ...unattended, effort: 0.01 });
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
  }

  /** For each unit, how much its failure would add to the chance of one. `key` names the set of failed units. */
  leverage(key: string): Float64Array {
    const known = this.#known.get(key);
    if (known) return known;
    const compiled = this.#compiled;
    if (!compiled) return new Float64Array(this.#units.length).fill(1);
    const chances = emptyChances(compiled);
    for (const { index, life, usualRepair, shownMode } of this.#units) {
      const exposure = life ? life.rate * Math.min(this.#horizon, 1 / (usualRepair?.rate ?? 0)) : 0;
      chances.isTrue[index] = shownMode >= 0 ? 1 : exposure / (1 + exposure);
      chances.isFalse[index] = 1 - chances.isTrue[index];
    }
    evaluate(compiled, chances);
    const leverage = slopes(compiled, chances).slice(0, this.#units.length).map(Math.abs);
    if (this.#known.size * this.#units.length < 5e6) this.#known.set(key, leverage);
    return leverage;
  }
}
