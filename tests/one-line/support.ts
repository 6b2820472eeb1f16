import { expect } from "vitest";
import { analyse } from "../markov/support.js";

export const oneLine = (components, elements, keys = {}, study = {}) =>
  analyse({ type: "one-line", elements, ...keys }, components, study);

export const source = (at, keys) => ({ kind: "source", at, ...keys });
export const load = (at, keys) => ({ kind: "load", at, ...keys });
export const between = (kind) => (from, to, keys) => ({ kind, from, to, ...keys });
export const [line, breaker, fuse, transformer, ups] = ["line", "breaker", "fuse", "transformer", "ups"].map(between);
export const tie = (from, to, keys) => ({ kind: "switch", from, to, normally: "open", ...keys });

/** The interval that a result states for a load's figure must hold the true value, and be no wider than `widest` of it. */
export function expectWithin(result, name, key, expected, widest = 0.03) {
  const { lower, upper } = result.intervals.loads[name].steadyState[key];
  const label = `${name}.${key}: ${expected} against ${lower} to ${upper}`;
  expect(lower <= expected && expected <= upper, label).toBe(true);
  expect((upper - lower) / 2 / expected, label).toBeLessThan(widest);
}
