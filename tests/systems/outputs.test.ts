import { expect, test } from "vitest";
import { diagram } from "../markov/support.js";
import { expectClose } from "../support/expect.js";
import { anyOf, oneCrewChain } from "../support/hand-chain.js";

const units = {
  a: { rate: 0.002, mttr: 30 },
  b: { rate: 0.006, mttr: 4 },
  c: { rate: 0.003, mttr: 12 },
  d: { rate: 0.001, mttr: 8 },
};
const blocks = { power: { standby: ["a", "spare"] }, spare: { series: ["b"] }, cooling: { parallel: ["c", "d"] } };
const cutSets = { power: [["a", "b"]], spare: [["b"]], cooling: [["c", "d"]] };
const structure = { series: ["power", "cooling"] };
const keys = { blocks, crews: 1, compute: ["probability", "intermediates"] };
const chainOf = (name) =>
  oneCrewChain(units, anyOf(cutSets[name]), (unit, queue) => unit !== "b" || queue.includes("a"));

test.each([{}, { solver: "markov" }])("blocks that share a crew each have their own probability: %o", async (more) => {
  const inLongRun = await diagram(units, structure, { ...keys, ...more });
  const early = await diagram(units, structure, { ...keys, ...more, times: [40] });
  for (const name of Object.keys(cutSets)) {
    expectClose(inLongRun.intermediates[name].probability, chainOf(name).unavailability(), 1e-9, name);
    expectClose(early.intermediates[name].probability, chainOf(name).unavailabilityAt(40), 1e-7, name);
  }
});

test("where the units stop with the system, its blocks are left out and the reason is given", async () => {
  const result = await diagram(units, structure, { ...keys, failWhileDown: false });
  expect(result.intermediates).toBeUndefined();
  expect(result.omitted).toContainEqual({ figure: "intermediates", reason: expect.stringMatching(/whole system/) });
});
