import { expect, test } from "vitest";
import { expectNear } from "../simulation/support.js";
import { expectClose } from "../support/expect.js";
import { run } from "../support/studies.js";
import { clockwork, ends, line, plant, studyOf } from "./support.js";

/**
 * One unit before a buffer is a two-state fluid queue (Wijngaard, 1979). What the buffer lacks has a density that is
 * exponential, with masses at full and at empty.
 */
function fluidQueue({ rate, mttr, capacity }, volume, demand = 100) {
  const [mend, fill] = [1 / mttr, capacity - demand];
  const growth = rate / fill - mend / demand;
  const [full, empty] = [demand / rate, (demand / mend) * Math.exp(growth * volume)];
  const between = ((1 + demand / fill) * Math.expm1(growth * volume)) / growth;
  const shareEmpty = empty / (full + empty + between);
  return { shareEmpty, runsDry: shareEmpty * mend };
}

test.each([
  [{ rate: 0.00155, mttr: 11.8, capacity: 120 }, 500, 1],
  [{ rate: 0.00155, mttr: 11.8, capacity: 120 }, 500, 2],
  [{ rate: 0.002, mttr: 40, capacity: 105 }, 6000, 3],
  [{ rate: 0.0003, mttr: 10, capacity: 150 }, 2000, 4],
])("%j before a buffer of %i agrees with the fluid queue, with no settings", async (well, volume, seed) => {
  const { shareEmpty, runsDry } = fluidQueue(well, volume);
  const result = await plant({ well }, { ...line({ via: "well", buffer: { volume } }, {}), seed });
  const expected = {
    "lost/share": shareEmpty,
    "buffers/n0/shareEmpty": shareEmpty,
    "buffers/n0/runsDryFrequency": runsDry,
  };
  expectNear(result, expected, 0.006);
  expectClose(result.losses.well, 1 - result.steadyState.productionAvailability);
  expect(result.methods.every(({ exact, solver }) => !exact && solver === "simulation")).toBe(true);
});

test("a buffer that nothing refills is empty in the long run, however slowly it gets there", async () => {
  const well = { rate: 0.01, mttr: 1, capacity: 100 };
  const { results, warnings } = await run(
    studyOf({ well }, { ...line({ via: "well", buffer: { volume: 5000 } }, {}), runs: 200 }),
  );
  expectNear(results.plant, { "lost/share": 0.01 / 1.01 });
  expect(warnings).toEqual([expect.stringMatching(/No capacity is left over to refill "n0"/)]);
});

const once = { times: [100], runs: 2, compute: "at" };
const amounts = (shares) =>
  Object.fromEntries(
    Object.entries(shares).flatMap(([name, share]) => (share > 0 ? [[name, Number((1e4 * share).toFixed(6))]] : [])),
  );

test("loss that a buffer puts off goes to the unit that drew it down", async () => {
  // `early` draws 300 and is long back when `late` is out for 600. The buffer covers 500 of the 900.
  const components = { early: clockwork(60, 3, 100), late: clockwork(80, 6, 100) };
  const result = await plant(components, {
    ...line({ via: "early" }, { via: "late", buffer: { volume: 500 } }, {}),
    ...once,
  });
  expect(amounts(result.losses)).toEqual({ early: 133.333333, late: 266.666667 });
  expectClose(result.buffers.n1.runsDryFrequency, 0.01);
});

test("the same holds where one buffer has refilled another", async () => {
  // `middle` draws 300 from the second buffer, which the first makes good. `well` then lacks 1,000, and the two buffers cover 800.
  const components = { well: clockwork(80, 10, 100), middle: clockwork(55, 3, 200) };
  const stages = line({ via: "well", buffer: { volume: 400 } }, { via: "middle", buffer: { volume: 400 } }, {});
  expect(amounts((await plant(components, { ...stages, ...once })).losses)).toEqual({
    middle: 115.384615,
    well: 384.615385,
  });
});

test("stock that a peak needs, and that a failure has used, is charged to the failure", async () => {
  // The peak lacks 30 for 20 hours, and the buffer holds 500 of that. The failure in the slack time takes 200, never made good.
  const demand = [
    { duration: 80, rate: 100 },
    { duration: 20, rate: 130 },
  ];
  const result = await plant(
    { well: clockwork(60, 2, 100) },
    { ...line({ via: "well", buffer: { volume: 500 } }, {}), ...once, demand },
  );
  expectClose(result.losses.well, 200 / 10_600);
  expectClose(result.losses["(capacity)"], 100 / 10_600);
});

test("a draw limit loses production while the buffer still holds some", async () => {
  const result = await plant(
    { well: clockwork(60, 5, 150) },
    { ...line({ via: "well", buffer: { volume: 1000, drawLimit: 70 } }, {}), ...once },
  );
  expect(amounts(result.losses)).toEqual({ well: 150 });
  expect(result.buffers.n0.shareEmpty).toBe(0);
});

test("a tank beside the line covers for it, and an unlimited source fills it at once", async () => {
  const nodes = { ...ends, store: { kind: "buffer", volume: 300 } };
  const links = [
    { from: "in", to: "header", via: "well" },
    { from: "header", to: "out" },
    { from: "header", to: "store" },
    { from: "store", to: "header" },
  ];
  const result = await plant({ well: clockwork(40, 5) }, { nodes, links, ...once });
  expect(amounts(result.losses)).toEqual({ well: 400 });
});

test("a link that is starved ramps up too, and that is charged to the unit that stopped it", async () => {
  const result = await plant(
    { well: clockwork(60, 2, 100), reactor: { rate: 0, capacity: 100 } },
    { ...line({ via: "well" }, { via: "reactor", rampUp: 10 }), ...once },
  );
  expect(amounts(result.losses)).toEqual({ well: 700 });
  expect(amounts(result.lossesByCause)).toEqual({ failure: 200, rampUp: 500 });
});

test("a changeover leaves a duty short of one pump, and not of both", async () => {
  const components = { a: clockwork(60, 1000, 50), b: clockwork(500, 1, 50), c: clockwork(500, 1, 50) };
  const result = await plant(components, {
    ...line({ via: { standby: ["a", "b", "c"], need: 2, switchingTime: 3 } }),
    ...once,
  });
  expect(amounts(result.losses)).toEqual({ a: 150 });
});

test("a degraded pump gives way to a spare, and carries what it can when there is none", async () => {
  const worn = (life) => ({ ...clockwork(life, 1000, 100), modes: { worn: { share: 1, capacity: life } } });
  const result = await plant({ a: worn(30), b: worn(40) }, { ...line({ via: { standby: ["a", "b"] } }), ...once });
  expectClose(result.lost.share, (30 * 60) / 1e4);
});

test("each hour that a unit is out has its cause", async () => {
  // It fails at 30, waits 2 for the call-out, 5 for its part and until 42 for the shift, and is repaired by 45.
  const pump = { ...clockwork(30, 3, 100), delay: { distribution: "fixed", value: 2 } };
  const result = await plant(
    { pump },
    {
      ...line({ via: "pump" }),
      ...once,
      spares: { shelf: { for: "pump", stock: 0, leadTime: 5 } },
      crews: 1,
      shifts: { from: 18, to: 22 },
      turnarounds: { overhaul: { stops: "pump", first: 70, every: 500, duration: 8, cost: 900 } },
      costs: { lostOutput: 2, crew: 10, downtime: 1 },
    },
  );
  expect(amounts(result.lossesByCause)).toEqual({
    delay: 200,
    waitingForParts: 500,
    waitingForCrew: 500,
    failure: 300,
    planned: 800,
  });
  expect(amounts(result.losses)).toEqual({ pump: 1500, overhaul: 800 });
  expectClose(result.lossCosts.causes.planned, 2 * 800 * 87.6);
  expectClose(result.operation.costs.total, 2 * 2300 + 23 + 900 + 10 * 16);
  expectClose(result.operation.outages, 2);
});

test("percentiles are those of the histories, with the poor ones at p10", async () => {
  // With no repair a history delivers until its failure, so its share of the demand is a capped exponential.
  const well = { mtbf: "2 y", capacity: 100 };
  const result = await plant({ well }, { ...line({ via: "well" }), times: ["2 y"], runs: 20_000 });
  expectNear(
    result,
    {
      "at/0/p10": -Math.log(0.9),
      "at/0/p50": Math.LN2,
      "years/0/p10": -2 * Math.log(0.9),
      "years/1/p50": 2 * Math.LN2 - 1,
    },
    0.05,
  );
  expect([result.at[0].p90, result.years[1].p10]).toEqual([1, 0]);
  expectClose(result.years[1].productionAvailability, 2 * (Math.exp(-0.5) - Math.exp(-1)));
  expect(result.steadyState).toBeUndefined();
});
