// Each pair tries one cut, but its failures are so common that few states can be left out, and the cut may be refused.
// Here failures are rarer, several cuts are tried, and there must be bounds.
import { expect, test } from "vitest";
import { boundsOf, round } from "./compare.js";
import { generators } from "./generators.js";
import { chainOf } from "./interpreter/chain.js";
import { readStudy } from "./interpreter/read-study.js";
import { generate, withPrerequisites } from "./random-system.js";

/** The paths that were bounded, in each variant that is a plain chain. */
async function checkBounds(kind) {
  const bounded = [];
  // These rule out so many states that only a wider core has rare ones.
  const wider = kind === "exclusion" || kind === "stop-while-down" ? [["standby", "two of three"]] : [];
  for (const variant of Object.keys(generators[kind])) {
    const study = generate(withPrerequisites([...wider, ["team", "one crew"], [kind, variant]]), `${variant} ${round}`);
    for (const keys of Object.values(study.components)) if (keys.rate) keys.rate /= 4;
    const chain = chainOf(readStudy(study));
    if (!chain || chain.hasTimer) continue;
    const expected = chain.exact(true);
    for (const share of [0.2, 0.4, 0.8]) {
      const maxStates = Math.ceil(share * chain.size) + 1;
      const bounds = await boundsOf(study, { compute: ["at", "mttf", "steadyState"] }, maxStates);
      for (const [path, { lower, upper }] of bounds.filter(([own]) => own in expected)) {
        const label = `${path} with maxStates ${maxStates} of ${JSON.stringify(study)}`;
        expect(Number(lower), label).toBeLessThanOrEqual(expected[path].value * (1 + 1e-7));
        expect(Number(upper), label).toBeGreaterThanOrEqual(expected[path].value * (1 - 1e-7));
        bounded.push(path);
      }
    }
  }
  return bounded;
}

const title = "the bounds of a cut chain with %s hold the oracle's figures";

test.each(["standby", "stress", "team", "common-cause", "renewal", "failure-modes", "waiting", "repair-delay"])(
  `${title}, in the long run too`,
  async (kind) => {
    expect(await checkBounds(kind)).toEqual(
      expect.arrayContaining(["at/1/unavailability", "steadyState/unavailability"]),
    );
  },
);

test.each([
  "priority-and",
  "priority-or",
  "coverage",
  "trigger",
  "sequence",
  "exclusion",
  "reveal",
  "stop-while-down",
  "start-failure",
  "hidden-failure",
])(title, async (kind) => {
  expect(await checkBounds(kind)).not.toEqual([]);
});
