// Goals are carried as cumulative hazards, -ln(reliability): they add in series, and keep their digits near 1.
import { decimalComplement } from "../../math/complement.js";
import { binomial, type Count } from "../../math/distributions/counts.js";
import { leastInteger, positiveRoot } from "../../math/searches.js";
import type { Chance } from "../../system/model/unit.js";

export const hazardOfChance = ({ down, up }: Chance): number => (down < 0.5 ? -Math.log1p(-down) : -Math.log(up));
export const hazardOf = (reliability: number): number =>
  hazardOfChance({ up: reliability, down: decimalComplement(reliability) });
export const failing = (hazard: number): number => -Math.expm1(-hazard);

/** Like units in active redundancy, or in series if all are needed. */
export interface Copies {
  readonly count: number;
  readonly need: number;
}

const failedOf = (count: number, unit: number): Count => binomial(count, failing(unit), Math.exp(-unit));

export function groupHazard({ count, need }: Copies, unit: number): number {
  if (need === count) return count * unit;
  const failed = failedOf(count, unit);
  return hazardOfChance({ down: failed.survival(count - need), up: failed.cdf(count - need) });
}

/** The derivative of `groupHazard`. */
export function groupSlope({ count, need }: Copies, unit: number): number {
  const failed = failedOf(count, unit);
  const up = need === count ? 0 : failed.cdf(count - need);
  return up > 1e-280 ? (need * failed.mass(count - need)) / up : need;
}

/** Solves for the x at which a rising hazard meets its goal. The logarithm keeps an infinite hazard in bounds. */
export const reaching = (hazardAt: (x: number) => number, goal: number, guess: number): number =>
  positiveRoot((x) => Math.max(-1e3, Math.min(1e3, Math.log(hazardAt(x) / goal))), guess);

export function unitHazard(copies: Copies, group: number): number {
  if (copies.need === copies.count || group === 0) return group / copies.count;
  return reaching((unit) => groupHazard(copies, unit), group, group ** (1 / (copies.count - copies.need + 1)));
}

/** The fewest active copies with this hazard that would meet the group's goal. */
export function copiesFor(need: number, unit: number, group: number): number | undefined {
  const count = leastInteger((copies) => groupHazard({ count: copies, need }, unit) <= group * (1 + 1e-12), {
    least: need,
    most: need + 1000,
  });
  return count < Infinity ? count : undefined;
}
