import type { Control } from "../../../common/control.js";
import { lazy } from "../../../common/lazy.js";
import { integrate, integrateSurvival, pointsBetween } from "../../../math/quadrature.js";
import { type CompiledLogic, compileLogic } from "../../../solvers/bdd/compile.js";
import { type Chances, emptyChances, evaluate } from "../../../solvers/bdd/probability.js";
import { flipChances, slopes } from "../../../solvers/bdd/sensitivity.js";
import { negatedVariables } from "../../../solvers/logic/traverse.js";
import type { IndependentModel } from "../../model/model.js";
import { overUnits } from "../../model/modes.js";
import { type Chance, isRepaired } from "../../model/unit.js";
import { curvesOf, type LongRun, type UnitCurve } from "./unit-curve.js";

/** Past this many, splitting integrals at every unit's kinks costs more than letting the quadrature find them. */
const mostBreakpoints = 2000;

/** A system whose units fail and are repaired independently, so that a decision diagram gives its state at any time. */
export class IndependentSystem {
  readonly model: IndependentModel;
  /** Its first variables are the units. */
  readonly compiled: CompiledLogic;
  readonly curves: readonly UnitCurve[];
  readonly hasRepair: boolean;
  readonly dependsOnTime: boolean;
  /** Some unit's failure could bring the system back up, through a negation. */
  readonly canRecoverByFailing: boolean;
  readonly #chances: Chances;
  readonly #control: Control;

  /** `horizon` is the latest time that will be asked about. `curves` reuses those of a system with the same units. */
  constructor(model: IndependentModel, horizon: number, control: Control, curves?: readonly UnitCurve[]) {
    const { units, events } = model;
    const { logic, selectors } = overUnits(model);
    this.model = model;
    this.compiled = compileLogic(logic, units.length + selectors.length, control);
    this.curves =
      curves ??
      curvesOf(
        units.map((unit) => unit.behaviour),
        horizon,
      );
    this.hasRepair = units.some(isRepaired);
    this.dependsOnTime = units.some((unit) => unit.behaviour.kind !== "fixed");
    this.canRecoverByFailing = [...negatedVariables(model.logic)].some(
      (event) => units[events[event].unit].behaviour.kind !== "fixed",
    );
    this.#control = control;
    this.#chances = emptyChances(this.compiled);
    selectors.forEach(({ down, up }, index) => {
      this.#chances.isTrue[units.length + index] = down;
      this.#chances.isFalse[units.length + index] = up;
    });
  }

  /** Once down it stays down, so that its reliability is its availability. */
  get staysDown(): boolean {
    return !this.hasRepair && !this.canRecoverByFailing;
  }

  /** Some unit is tested periodically, so there is no long run. */
  get isPeriodic(): boolean {
    return this.curves.some((curve) => curve.isPeriodic);
  }

  /** The chances of every unit and module at `t`, where Infinity is the long run. The next call overwrites them. */
  chancesAt(t: number): Chances {
    const { isTrue, isFalse } = this.#chances;
    for (let unit = 0; unit < this.curves.length; unit++) {
      const curve = this.curves[unit];
      if (curve.isNumerical)
        this.#control.progress("Solving the units' availability over time", unit / this.curves.length);
      const down = t === Infinity ? curve.longRun().down : curve.down(t);
      isTrue[unit] = down;
      isFalse[unit] = down < 0.5 ? 1 - down : t === Infinity ? curve.longRun().up : curve.up(t);
    }
    this.#control.progress("Evaluating the decision diagram");
    evaluate(this.compiled, this.#chances);
    return this.#chances;
  }

  at(t: number): Chance {
    const { isTrue, isFalse } = this.chancesAt(t);
    return { down: isTrue[isTrue.length - 1], up: isFalse[isFalse.length - 1] };
  }

  longRun(): LongRun {
    const chance = this.at(Infinity);
    // A unit is repaired as often as it fails, so each of its cycles crosses into system failure once if it is critical.
    const critical = flipChances(this.compiled, this.#chances);
    return {
      ...chance,
      frequency: this.curves.reduce((sum, curve, unit) => sum + curve.longRun().frequency * critical[unit], 0),
    };
  }

  /** The density of the system's life, if it stays down. Undefined where it is only a limit, as 0 times infinity. */
  density(t: number): number | undefined {
    const birnbaum = slopes(this.compiled, this.chancesAt(t));
    const density = this.curves.reduce((sum, curve, unit) => sum + curve.density(t) * birnbaum[unit], 0);
    return Number.isNaN(density) ? undefined : Math.max(0, density);
  }

  /** The mean life, if it stays down. */
  meanLife(): number {
    if (this.at(Infinity).up > 0) return Infinity;
    return integrateSurvival((t) => this.at(t).up, 1000, this.#breakpoints());
  }

  /** The mean chances over (0, t] for each of `times`. */
  meansUpTo(times: readonly number[]): Chance[] {
    if (!this.dependsOnTime) return times.map(() => this.at(0));
    const ends = pointsBetween(0, Math.max(...times), times);
    const totals = (side: keyof Chance): Map<number, number> => {
      const sums = new Map([[0, 0]]);
      let total = 0;
      for (let i = 1; i < ends.length; i++) {
        // Steps of 16 towards 0 keep a short early transient from hiding in a long first interval.
        const early = i === 1 ? [1, 2, 3].map((power) => ends[1] / 16 ** power) : [];
        total += integrate(
          (t) => this.at(t)[side],
          pointsBetween(ends[i - 1], ends[i], [...early, ...this.#breakpoints()]),
          {
            tolerance: this.curves.some((curve) => curve.isNumerical) ? 1e-8 : 1e-10,
            absoluteTolerance: 1e-13 * total + 1e-300,
          },
        );
        sums.set(ends[i], total);
      }
      return sums;
    };
    const downTimes = totals("down");
    const upTimes = lazy(() => totals("up"));
    return times.map((t) => {
      if (t === 0) return this.at(0);
      const down = (downTimes.get(t) ?? 0) / t;
      if (down < 0.9) return { down, up: 1 - down };
      const up = (upTimes().get(t) ?? 0) / t;
      return { down: 1 - up, up };
    });
  }

  /** The mean number of system failures per unit of time over (0, t], where every unit's own is known. */
  meanFrequencyUpTo(t: number): number | undefined {
    if (this.canRecoverByFailing || this.curves.some((curve) => !curve.intensity)) return undefined;
    if (this.staysDown) return (this.at(t).down - this.at(0).down) / t;
    const frequency = (time: number): number => {
      const birnbaum = slopes(this.compiled, this.chancesAt(time));
      return this.curves.reduce((sum, curve, unit) => sum + (curve.intensity?.(time) ?? 0) * birnbaum[unit], 0);
    };
    return integrate(frequency, pointsBetween(0, t, this.#breakpoints())) / t;
  }

  readonly #breakpoints = lazy((): readonly number[] => {
    const all = new Set([...new Set(this.curves)].flatMap((curve) => curve.breakpoints()));
    // The ends of a renewal solution's panels mark narrow peaks, which the quadrature could step over.
    return all.size <= mostBreakpoints || this.curves.some((curve) => curve.isNumerical || curve.isPeriodic)
      ? [...all]
      : [];
  });
}
