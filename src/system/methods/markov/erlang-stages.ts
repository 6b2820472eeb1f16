import { constantRate } from "../../../math/distributions/create.js";
import type { Distribution } from "../../../math/distributions/distribution.js";

const mostStages = 40;

/** A distribution as a chain sees it: so many exponential stages at one rate, or with 0 stages, any other. */
export interface ErlangStages {
  readonly distribution: Distribution;
  readonly stages: number;
  readonly rate: number;
}

export function erlangStagesOf(distribution: Distribution): ErlangStages {
  const { spec } = distribution;
  const rate = constantRate(distribution);
  if (rate !== undefined) return { distribution, stages: 1, rate };
  const isErlang = spec.distribution === "gamma" && Number.isInteger(spec.shape) && spec.shape <= mostStages;
  return isErlang ? { distribution, stages: spec.shape, rate: 1 / spec.scale } : { distribution, stages: 0, rate: 0 };
}

/** The time that something takes when it runs `speed` times as fast. Its `spec` is still that of the original. */
export function accelerated(base: Distribution, speed: number): Distribution {
  if (speed === 1) return base;
  return {
    spec: base.spec,
    mean: base.mean / speed,
    sd: base.sd / speed,
    atoms: base.atoms.map(({ value, probability }) => ({ value: value / speed, probability })),
    breakpoints: base.breakpoints.map((point) => point / speed),
    cdf: (x) => base.cdf(speed * x),
    survival: (x) => base.survival(speed * x),
    logSurvival: (x) => base.logSurvival(speed * x),
    density: (x) => speed * base.density(speed * x),
    logDensity: (x) => Math.log(speed) + base.logDensity(speed * x),
    hazard: (x) => speed * base.hazard(speed * x),
    quantile: (p) => base.quantile(p) / speed,
    inverseSurvival: (p) => base.inverseSurvival(p) / speed,
  };
}

/** Far from its mean, a narrow life's chance of failure is too small to hold, and so to tell an age by. */
export const leastChance = 1e-290;

/**
 * The age under one life that gives the same reliability as `age` under another. Within a period that is failure-free,
 * or as good as that, it is the same share of that period (Kececioglu, equation 8.17).
 */
export function equivalentAge(age: number, from: Distribution, to: Distribution): number {
  if (from === to || age === 0) return age;
  const failed = from.cdf(age);
  if (failed > leastChance)
    return Math.max(0, failed < 0.5 ? to.quantile(failed) : to.inverseSurvival(from.survival(age)));
  const free = from.quantile(leastChance);
  return free > 0 ? (age / free) * Math.max(0, to.quantile(leastChance)) : 0;
}

/** Equal for things that are described alike. */
export const signatureOf = (value: unknown): string => JSON.stringify(value, (_, inner) => inner?.spec ?? inner);
