import { sum } from "../../../math/sum.js";

/** Runs or busy periods are dealt out to this many groups, whose scatter gives the errors. */
export const groups = 32;

/** Of the mean of a value for each group. */
export function relativeErrorOf(values: readonly number[]): number {
  const mean = sum(values) / groups;
  return mean && Math.sqrt(sum(values.map((value) => (value / mean - 1) ** 2)) / (groups * (groups - 1)));
}
