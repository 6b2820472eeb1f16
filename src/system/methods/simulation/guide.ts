import { unattended } from "../../../common/control.js";
import { LimitError } from "../../../common/errors.js";
import { type CompiledLogic, compileLogic } from "../../../solvers/bdd/compile.js";
import { sizeOf } from "../../../solvers/bdd/node-table.js";
import { emptyChances, evaluate } from "../../../solvers/bdd/probability.js";
import { slopes } from "../../../solvers/bdd/sensitivity.js";
import { SumTree } from "../../../solvers/simulation/sum-tree.js";
import { staticEquivalent } from "../../model/static-equivalent.js";
import type { Hazards } from "./hazards.js";
import type { SimulationState } from "./simulation-state.js";
import { outageOf } from "./time-scales.js";

/** Up to this many units the guide looks at the failed ones together, and past it at each by itself. */
const mostTogether = 48;
const mostCandidates = 64;
const affordableSteps = 1e8;

/** Some units, and how much the failure of each would add to the chance of a system failure. */
interface Leverage {
  readonly units: readonly number[];
  readonly values: readonly number[];
}

/** Says which units are the likeliest next step towards a system failure. It only steers: no result rests on it. */
export class Guide {
  readonly #hazards: Hazards;
  readonly #compiled: CompiledLogic | undefined;
  /** For each unit: about how long a failure lasts, and the chance of being failed that follows. */
  readonly #outages: readonly number[];
  readonly #exposures: readonly number[];
  readonly #known = new Map<string | number, Leverage>();
  readonly #weights: SumTree;
  readonly #weighted: number[] = [];
  #fromNew: SumTree | undefined;

  constructor({ model, units }: SimulationState, hazards: Hazards, horizon: number) {
    this.#hazards = hazards;
    this.#weights = new SumTree(units.length);
    this.#outages = units.map(({ unit }) => Math.min(horizon, outageOf(unit)));
    this.#exposures = units.map(({ life, unit, index }) => {
      const odds = (life ? life.rate * this.#outages[index] : 0) + (unit.standby?.startFailure ?? 0);
      return odds / (1 + odds);
    });
    try {
      const logic = staticEquivalent(model, (event) => model.events[event].unit);
      const compiled = compileLogic(logic, units.length, { ...unattended, effort: 0.01 });
      const size = compiled.modules.reduce((total, module) => total + sizeOf(module), units.length);
      if (size * units.length < affordableSteps) this.#compiled = compiled;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
  }

  /** A weight for each unit that can fail now. The next call may overwrite it. */
  weights(): SumTree {
    const { failed, failing } = this.#hazards;
    if (failed.length === 0) return this.#fromNew ?? this.#weighFromNew();
    const weights = this.#weights;
    for (let unit = this.#weighted.pop(); unit !== undefined; unit = this.#weighted.pop()) weights.set(unit, 0);
    const add = ({ units, values }: Leverage): void => {
      for (let at = 0; at < units.length; at++) {
        if (failing.get(units[at]) === 0) continue;
        weights.set(units[at], weights.get(units[at]) + failing.get(units[at]) * values[at]);
        this.#weighted.push(units[at]);
      }
    };
    if (failed.length > 1 && this.#outages.length <= mostTogether) add(this.#leverageOf(failed));
    else for (const unit of failed) add(this.#known.get(unit) ?? this.#leverageOf([unit]));
    return weights;
  }

  /** The longer a first failure lasts, the more can come on top of it. */
  #weighFromNew(): SumTree {
    const weights = new SumTree(this.#outages.length);
    this.#slopes([]).forEach((slope, unit) =>
      weights.set(unit, this.#hazards.failing.get(unit) * slope * Math.sqrt(this.#outages[unit] || 1)),
    );
    this.#fromNew = weights;
    return weights;
  }

  #leverageOf(failed: readonly number[]): Leverage {
    const key = failed.length === 1 ? failed[0] : failed.toSorted((a, b) => a - b).join();
    const known = this.#known.get(key);
    if (known) return known;
    const values = this.#slopes(failed);
    for (const unit of failed) values[unit] = 0;
    const least = 1e-3 * values.reduce((most, value) => Math.max(most, value), 0);
    const likely = [...values.keys()].filter((unit) => values[unit] > least);
    // Where very many units would do, none is worth picking out.
    const units = likely.length > mostCandidates ? [] : likely;
    const leverage = { units, values: units.map((unit) => values[unit]) };
    if (this.#known.size < 1e5) this.#known.set(key, leverage);
    return leverage;
  }

  #slopes(failed: readonly number[]): Float64Array {
    const compiled = this.#compiled;
    if (!compiled) return new Float64Array(this.#outages.length);
    const chances = emptyChances(compiled);
    this.#exposures.forEach((exposure, unit) => {
      chances.isTrue[unit] = failed.includes(unit) ? 1 : exposure;
      chances.isFalse[unit] = 1 - chances.isTrue[unit];
    });
    evaluate(compiled, chances);
    return slopes(compiled, chances).slice(0, this.#outages.length).map(Math.abs);
  }
}
