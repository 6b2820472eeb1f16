import { expect, test } from "vitest";
import { parseStudy } from "../../src/index.js";
import { conditionsIn } from "../../src/study/conditions.js";
import { prepare } from "../../src/study/run-study.js";
import { line, studyOf } from "./support.js";

const unit = (capacity) => ({ rate: 0.01, mttr: 1, capacity });

async function stateOf(components, keys, failed) {
  const study = await parseStudy(JSON.stringify({ bathtub: 1, ...studyOf(components, keys) }));
  return conditionsIn(await prepare(study, {}), "plant", failed);
}

test("buffers in a row drain one after the other, from upstream down", async () => {
  const stages = line(
    { via: { standby: ["pump"], need: 2 }, buffer: { volume: 400 } },
    { via: "heater", buffer: { volume: 200 } },
    {},
  );
  const components = { pump: { ...unit(60), count: 3 }, heater: unit(110) };
  expect(await stateOf(components, stages, ["pump#1"])).toMatchObject({
    delivery: 100,
    buffers: { n0: { trend: "fills", rate: 20 }, n1: { trend: "fills", rate: 10 } },
  });
  expect(await stateOf(components, stages, ["pump#1", "pump#3"])).toMatchObject({
    delivery: 100,
    finalDelivery: 60,
    links: [{ flow: 60, capacity: 60, nominal: 120 }, { flow: 100 }, { flow: 100, capacity: Infinity }],
    buffers: { n0: { trend: "drains", rate: 40, lasts: 10 }, n1: { lasts: 15 } },
  });
});

test("a shared spare stands in for only one of two failed units", async () => {
  const parallel = ["a", "b"].map((duty) => ({ standby: [duty, "c"], exclusive: true }));
  const components = { a: unit(50), b: unit(50), c: unit(50) };
  const deliveries = [["b"], ["a", "b"]].map(
    async (failed) => (await stateOf(components, line({ via: { parallel } }), failed)).delivery,
  );
  expect(await Promise.all(deliveries)).toEqual([100, 50]);
});
