// The throughput of a block diagram, which is a flow through its stages.
import { expect, test } from "vitest";
import { expectNear } from "../simulation/support.js";
import { expectClose } from "../support/expect.js";
import { run } from "../support/studies.js";
import { diagram } from "../support/systems.js";
import { lossesOfStages } from "./brute-force.js";
import { sum } from "./support.js";

const pump = { mtbf: 900, mttr: 100, count: 3, capacity: 50 };
const keys = { throughput: { demand: 100, stages: [["pump"]] }, times: ["20 y"], runs: 300, compute: "at" };

/** The shortfall of three pumps of which `running` run after no failure, one and two. */
function chainLoss(running) {
  const weights = running.reduce((all, count, at) => [...all, (all[at] * count) / 9 / (at + 1)], [1]);
  return sum(weights.map((weight, at) => weight * Math.max(0, 1 - (running[at] ?? 0) / 2))) / sum(weights);
}

test.each([
  [{ atLeast: 2, of: ["pump"] }, 1 - 0.9855],
  [{ parallel: ["pump"] }, 1 - 0.9855],
  [{ demand: 100, of: ["pump"] }, 1 - 0.9855],
  [{ standby: ["pump"], need: 2 }, chainLoss([2, 2, 1])],
  [{ standby: ["pump"] }, chainLoss([1, 1, 1])],
])("under %j the last pump still carries its share", async (structure, lost) => {
  const result = await diagram({ pump }, structure, keys);
  expectNear(result, { "operation/throughput/lost": lost * 100 * 20 * 8760 });
  const { share, losses, p10, p50, p90, years } = result.operation.throughput;
  expectClose(sum(Object.values(losses)), 1 - share);
  expect([p10 <= p50, p50 <= p90, years.length]).toEqual([true, true, 20]);
});

test("a unit outside the stages still stops all output, and is charged with that", async () => {
  const result = await diagram(
    { pump, control: { mtbf: 950, mttr: 50 } },
    { series: ["control", { atLeast: 2, of: ["pump"] }] },
    keys,
  );
  // With all three pumps out too, the two share the loss.
  expectNear(result, {
    "operation/throughput/share": 0.95 * 0.9855,
    "operation/throughput/losses/control": 0.05 * (1 - 0.001 / 2),
  });
});

test("partial loss is charged to the trains, though the valve causes most of the downtime", async () => {
  const { results } = await run(`
bathtub: 1
components:
  train: { mtbf: 950 h, mttr: 50 h, count: 2, capacity: 50 }
  valve: { mtbf: 9950 h, mttr: 50 h, capacity: 100 }
analyses:
  plant: { type: block-diagram, structure: { series: [valve, { parallel: [train] }] }, throughput: { demand: 100, stages: [[valve], [train]] }, times: [20 y], runs: 300 }
`);
  const train = { rate: 1 / 950, mttr: 50, capacity: 50 };
  const units = { "train#1": train, "train#2": train, valve: { rate: 1 / 9950, mttr: 50, capacity: 100 } };
  const losses = Object.entries(lossesOfStages(units, [["valve"], ["train#1", "train#2"]], 100));
  expectNear(
    results.plant,
    Object.fromEntries(losses.map(([name, share]) => [`operation/throughput/losses/${name}`, share])),
  );
});
