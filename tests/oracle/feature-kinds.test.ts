import { expect, test } from "vitest";
import { featureKinds } from "../../src/system/features/feature.js";
import { generators } from "./generators.js";

/** Only a one-line has these, and tests/one-line has the oracle for them. */
const ofOneLines = ["switching", "on-demand", "planned-outage"];

test("every kind of feature has a generator, and so meets every other in pairs.test.ts", () => {
  const generated = Object.keys(generators).filter((kind) => Object.keys(generators[kind]).length > 0);
  expect(generated.toSorted(), "Add it to generators.ts, and teach it to the interpreter").toEqual(
    featureKinds.filter((kind) => !ofOneLines.includes(kind)).toSorted(),
  );
});
