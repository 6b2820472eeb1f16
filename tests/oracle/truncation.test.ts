// The pairs try one cut each, and pass if it is refused. Here there must be bounds, and many sizes are tried.
import { expect, test } from "vitest";
import { boundsOf, round } from "./compare.js";
import { randomSystem } from "./random-system.js";

const others = [
  ["standby", "two of three"],
  ["common-cause", "three members"],
  ["stress", "factor"],
  ["coverage", "plain"],
  ["repair-delay", "exponential"],
  ["stop-while-down", "some"],
  ["renewal", "core"],
];

test.each(others)("the bounds of a cut chain with a crew and %s hold the oracle's figures", async (kind, variant) => {
  const { study, chain } = randomSystem(
    [
      ["team", "one crew"],
      [kind, variant],
    ],
    round,
  );
  const expected = chain.exact(true);
  const bounded = new Set();
  for (const maxStates of [3, 4, 5, 6, 8, 11, 15, 25, 40])
    for (const [path, { lower, upper }] of await boundsOf(
      study,
      { compute: ["at", "mttf", "steadyState"] },
      maxStates,
    )) {
      const label = `${path} with ${maxStates} states of ${JSON.stringify(study)}`;
      expect(Number(lower), label).toBeLessThanOrEqual(expected[path].value * (1 + 1e-7));
      expect(Number(upper), label).toBeGreaterThanOrEqual(expected[path].value * (1 - 1e-7));
      bounded.add(path);
    }
  expect([...bounded]).toEqual(expect.arrayContaining(["at/1/unavailability", "steadyState/unavailability"]));
});
