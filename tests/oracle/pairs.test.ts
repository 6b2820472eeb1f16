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
