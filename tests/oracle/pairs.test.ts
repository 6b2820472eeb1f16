// Every variant of every feature, and every pair of features, against an interpreter that shares no code with the product.
import { expect, test } from "vitest";
import { disagreements, round } from "./compare.js";
import { forbiddenPairs } from "./forbidden.js";
import { generators } from "./generators.js";
import { randomSystem } from "./random-system.js";

const kinds = Object.keys(generators);
const isForbidden = (pair) => forbiddenPairs.some((one) => pair.every((kind) => one.kinds.includes(kind)));
const pairs = kinds.flatMap((kind, at) => kinds.slice(at + 1).map((other) => [kind, other]));

async function expectAgreement(wanted) {
  const system = randomSystem(wanted, round);
  const gaps = await disagreements(system, wanted.length === 1);
  const report = [system.features.join("; "), ...gaps, JSON.stringify(system.study), ""].join("\n");
  expect(gaps.length, report).toBe(0);
}

test.each(kinds.flatMap((kind) => Object.keys(generators[kind]).map((variant) => [kind, variant])))(
  "%s (%s) agrees with the oracle",
  (kind, variant) => expectAgreement([[kind, variant]]),
);

test.each(pairs.filter((pair) => !isForbidden(pair)))("%s with %s agrees with the oracle", (kind, other) =>
  expectAgreement([[kind], [other]]),
);

// Each pair of kinds draws one pair of variants. These meet at a rule that the others do not reach.
test.each([
  ["coverage", "human error", "proof-test", "plain"],
  ["coverage", "plain", "fixed-probability", "spare"],
  ["coverage", "plain", "phases", "idle core"],
  ["coverage", "human error", "phases", "renew one"],
  ["coverage", "human error", "exclusion", "second"],
  ["sequence", "core last", "proof-test", "imperfect"],
  ["renewal", "partner", "proof-test", "imperfect"],
  ["renewal", "partner", "preventive", "age"],
  ["failure-modes", "hidden", "proof-test", "plain"],
  ["waiting", "own repair", "trigger", "sure"],
  ["fixed-probability", "core", "start-failure", "chance"],
  ["fixed-probability", "outside", "periodic-renewal", "at the horizon"],
  ["priority-and", "strict ties", "common-cause", "beta factor"],
  ["priority-or", "strict ties", "trigger", "both by chance"],
  ["priority-and", "strict ties", "preventive", "age"],
  ["ride-through", "recharge", "restoration", "exponential"],
  ["common-cause", "beta factor", "proof-test", "staggered"],
  ["common-cause", "beta factor", "waiting", "own repair"],
  ["common-cause", "beta factor", "team", "priority"],
  ["common-cause", "beta factor", "team", "own team"],
  ["common-cause", "beta factor", "renewal", "outward"],
  ["common-cause", "beta factor", "stress", "rate"],
  ["common-cause", "beta factor", "stress", "shared load"],
  ["common-cause", "beta factor", "start-failure", "chance"],
  ["common-cause", "beta factor", "spare-pool", "one for one"],
  ["common-cause", "beta factor", "preventive", "age"],
  ["fixed-probability", "core", "probability-share", "split"],
  ["switching-time", "fixed", "phases", "other structure"],
])("%s (%s) with %s (%s) agrees with the oracle", (kind, variant, other, otherVariant) =>
  expectAgreement([
    [kind, variant],
    [other, otherVariant],
  ]),
);
