import { lazy } from "../../../common/lazy.js";
import { constantRate, meanDuration } from "../../../math/distributions/create.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import { RenewalSolution } from "../../../math/renewal/renewal-equations.js";
import type { Behaviour, Chance } from "../../model/unit.js";
import { testedCurve } from "./tested-curve.js";

/** A unit's state in the long run. `frequency` is its failures per unit of time. */
export interface LongRun extends Chance {
  readonly frequency: number;
}

/** The chance that an independent unit is down, as a function of time. */
export interface UnitCurve {
  down(t: number): number;
  /** Its complement, which is asked for only when it is the smaller. */
  up(t: number): number;
  /** The density of its first failure. */
  density(t: number): number;
  /** Its failures per unit of time at t. Absent where that is not known, or where it fails at set times. */
  readonly intensity?: (t: number) => number;
  longRun(): LongRun;
  /** Times at which the curve may change abruptly. */
  breakpoints(): readonly number[];
  /** It takes a numerical solution of renewal equations. */
  readonly isNumerical: boolean;
  /** It never settles, so it has no long run. */
  readonly isPeriodic?: boolean;
}

/** It follows any later change of `chance`. */
export function fixedCurve(chance: Chance): UnitCurve {
  return {
    down: () => chance.down,
    up: () => chance.up,
    density: () => 0,
    intensity: () => 0,
    longRun: () => ({ down: chance.down, up: chance.up, frequency: 0 }),
    breakpoints: () => [],
    isNumerical: false,
  };
}

/** A unit with a constant failure rate above 0, and a constant repair rate. Sampling changes both in place. */
export class RateCurve implements UnitCurve {
  readonly isNumerical = false;
  #failureRate = 0;
  #repairRate = 0;
  #longRun: LongRun = { down: 0, up: 1, frequency: 0 };

  withRates(failureRate: number, repairRate: number): this {
    this.#failureRate = failureRate;
    this.#repairRate = repairRate;
    const [down, up] = [failureRate / (failureRate + repairRate), repairRate / (failureRate + repairRate)];
    this.#longRun = { down, up, frequency: failureRate * up };
    return this;
  }

  down(t: number): number {
    return -this.#longRun.down * Math.expm1(-(this.#failureRate + this.#repairRate) * t);
  }

  up(t: number): number {
    return this.#longRun.up + this.#longRun.down * Math.exp(-(this.#failureRate + this.#repairRate) * t);
  }

  density(t: number): number {
    return this.#failureRate * Math.exp(-this.#failureRate * t);
  }

  readonly intensity = (t: number): number => this.#failureRate * this.up(t);

  longRun(): LongRun {
    return this.#longRun;
  }

  breakpoints(): readonly number[] {
    return [];
  }
}

function unrepairedCurve(life: Distribution): UnitCurve {
  return {
    down: (t) => life.cdf(t),
    up: (t) => life.survival(t),
    density: (t) => life.density(t),
    intensity: life.atoms.length > 0 ? undefined : (t) => life.density(t),
    longRun: () => ({ down: life.cdf(Infinity), up: life.survival(Infinity), frequency: 0 }),
    breakpoints: () => life.breakpoints,
    isNumerical: false,
  };
}

/** Only the two means matter in the long run, whatever the distributions. */
function alternating(life: Distribution, repair: Distribution): LongRun {
  const [upTime, downTime] = [meanDuration(life), meanDuration(repair)];
  if (upTime === Infinity) return { down: 0, up: 1, frequency: 0 };
  const cycle = upTime + downTime;
  return { down: downTime / cycle, up: upTime / cycle, frequency: 1 / cycle };
}

function repairedCurve(life: Distribution, repair: Distribution, horizon: number): UnitCurve {
  const [failureRate, repairRate] = [constantRate(life), constantRate(repair)];
  if (failureRate && repairRate && repairRate < Infinity) return new RateCurve().withRates(failureRate, repairRate);
  const longRun = lazy(() => alternating(life, repair));
  const shared = { longRun, density: (t: number): number => life.density(t) };
  if (failureRate === 0 || meanDuration(repair) === 0)
    return {
      ...fixedCurve({ down: 0, up: 1 }),
      ...shared,
      intensity: failureRate === undefined ? undefined : () => failureRate,
    };

  // The chance of being in one stage at t, starting new, and the same starting with a repair, feed each other.
  const solve = (side: keyof Chance): RenewalSolution =>
    new RenewalSolution(
      [
        { duration: life, forcing: (t) => (side === "up" ? life.survival(t) : 0) },
        { duration: repair, forcing: (t) => (side === "down" ? repair.survival(t) : 0) },
      ],
      { horizon: horizon || 1e-9, scale: longRun()[side] || 1e-12, limit: longRun()[side] },
    );
  const down = lazy(() => solve("down"));
  const up = lazy(() => solve("up"));
  return {
    ...shared,
    down: (t) => Math.min(1, down().at(t)),
    up: (t) => (down().at(t) < 0.9 ? 1 - down().at(t) : up().at(t)),
    breakpoints: () => down().joins,
    isNumerical: true,
  };
}

function partialCurve(whole: UnitCurve, share: number): UnitCurve {
  const { intensity } = whole;
  return {
    isNumerical: whole.isNumerical,
    isPeriodic: whole.isPeriodic,
    breakpoints: () => whole.breakpoints(),
    down: (t) => share * whole.down(t),
    up: (t) => 1 - share + share * whole.up(t),
    density: (t) => share * whole.density(t),
    intensity: intensity && ((t) => share * intensity(t)),
    longRun() {
      const { down, up, frequency } = whole.longRun();
      return { down: share * down, up: 1 - share + share * up, frequency: share * frequency };
    },
  };
}

/** The curve of each behaviour up to `horizon`. Equal behaviours share one curve, which is then solved once. */
export function curvesOf(behaviours: readonly Behaviour[], horizon: number): UnitCurve[] {
  const known = new Map<string, UnitCurve>();
  const curveOf = (behaviour: Behaviour): UnitCurve => {
    if (behaviour.kind === "partial") return partialCurve(curveOf(behaviour.of), behaviour.share);
    const description =
      behaviour.kind === "timed" ? behaviour.repair && [behaviour.life.spec, behaviour.repair.spec] : behaviour;
    if (behaviour.kind === "fixed" || !description) return ownCurve(behaviour, horizon);
    const key = JSON.stringify(description);
    const curve = known.get(key) ?? ownCurve(behaviour, horizon);
    known.set(key, curve);
    return curve;
  };
  return behaviours.map(curveOf);
}

/** The curve of one behaviour, with no search for an equal one. */
export function ownCurve(behaviour: Behaviour, horizon: number): UnitCurve {
  if (behaviour.kind === "fixed") return fixedCurve(behaviour.chance);
  if (behaviour.kind === "partial") return partialCurve(ownCurve(behaviour.of, horizon), behaviour.share);
  if (behaviour.kind === "tested") return testedCurve(behaviour, horizon);
  const { life, repair } = behaviour;
  return repair ? repairedCurve(life, repair, horizon) : unrepairedCurve(life);
}

/** The chances of a unit at one time. */
export function chanceAt(behaviour: Behaviour, t: number): Chance {
  const curve = ownCurve(behaviour, t);
  return { down: curve.down(t), up: curve.up(t) };
}
