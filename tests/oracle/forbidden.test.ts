import { expect, test } from "vitest";
import { problemsOf, run } from "../support/studies.js";
import { forbiddenComponents, forbiddenPairs } from "./forbidden.js";
import { generators } from "./generators.js";
import { generate } from "./random-system.js";

const messagesOf = async (study) => (await problemsOf(run(study))).map(({ message }) => message).join("\n");

test.each(forbiddenPairs)("$kinds is refused, since $reason", async ({ kinds, message }) => {
  const features = kinds.map((kind) => [kind, Object.keys(generators[kind])[0]]);
  expect(await messagesOf(generate(features, "forbidden"))).toMatch(message);
});

test.each(forbiddenComponents)("$reason", async ({ keys, commonCauses, message }) => {
  const analyses = { system: { type: "block-diagram", structure: { standby: ["a", "b"] }, times: [1] } };
  expect(await messagesOf({ components: { a: keys, b: keys }, commonCauses, analyses })).toMatch(message);
});
