// Features that meet in one simulated model, against closed forms.
import { expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { run } from "../support/studies.js";
import { diagram } from "../support/systems.js";
import { expectNear, fixed, integral, simulate, weibull } from "./support.js";

const alone = (u, keys) => simulate({ u }, "u", keys);

test("at the time of a renewal or a test, figures are those just before it, whatever the rounding", async () => {
  const expected = { probability: -Math.expm1(-0.6) };
  expectNear(await alone({ rate: 2 }, { renewEvery: 0.3, times: [0.9], compute: ["probability"] }), expected);
  expectNear(await alone({ rate: 2, test: { interval: 0.3 } }, { times: [0.9], compute: ["probability"] }), expected);
  const out = { rate: 0, test: { interval: 0.3, duration: 0.1, available: false } };
  for (const solver of ["bdd", "simulation"])
    for (const time of [0.4, 0.7, 1, 1.3])
      expect(
        (await diagram({ out }, "out", { times: [time], solver, runs: 10, compute: ["probability"] })).probability,
      ).toBe(1);
});

test("rounding neither counts the work that is due at the horizon, nor adds a test before a renewal", async () => {
  const keys = { runs: 10, compute: ["at"] };
  for (const [preventive, time] of [
    [{ every: 0.1 }, 0.3],
    [{ every: 0.7 }, 2.1],
    [{ age: 0.7 }, 2.1],
  ])
    expect((await alone({ rate: 0, preventive }, { times: [time], ...keys })).operation.units.u.services).toBe(2);
  const tested = { rate: 0, test: { interval: 0.3, causesFailure: 1 } };
  expect((await alone(tested, { times: [1], renewEvery: 0.9, ...keys })).operation.units.u.failures).toBe(2);
});

test("tests that follow each other with no gap all find failures", async () => {
  const result = await alone({ rate: 0.5, test: { interval: 0.1, duration: 0.1, first: 0 } }, { times: [5] });
  expectNear(result, { "at/0/meanUnavailability": 1 + Math.expm1(-0.05) / 0.05 });
});

test("work by age goes by running time, which neither a stress nor a wait changes", async () => {
  const u = { life: weibull(2, 1e9), preventive: { age: 10 } };
  const keys = { times: [105], runs: 10, compute: ["at"] };
  for (const factor of [0, 2]) {
    const dependencies = [{ when: "hot", affects: "u", factor }];
    const { operation } = await simulate({ u, hot: { probability: 1 } }, "u", { dependencies, ...keys });
    expect(operation.units.u.services).toBe(10);
  }
  const parts = { first: { life: fixed(60) }, u: { ...u, standbyLife: weibull(2, 1e10) } };
  expect((await simulate(parts, { standby: ["first", "u"] }, keys)).operation.units.u.services).toBe(4);
});

test("a share of duty does not slow the failures of a spare that waits", async () => {
  const parts = { first: { life: fixed(100) }, u: { rate: 0.02, standbyRate: 0.01, duty: 0.25 } };
  expectNear(await simulate(parts, { standby: ["first", "u"] }, { times: [200] }), {
    "at/0/reliability": Math.exp(-1 - 0.5),
  });
});

test("a unit that fails while its replacement waits for a part has its whole delay and repair", async () => {
  const u = { life: fixed(12), delay: fixed(5), repair: fixed(20), preventive: { age: 10, duration: 1 } };
  const { operation } = await alone(u, {
    times: [40],
    runs: 10,
    spares: { shelf: { for: "u", stock: 0, leadTime: 4 } },
  });
  expect([operation.downtime, operation.spares.shelf.orders]).toEqual([25, 1]);
});

test("a tested unit's failure that an inspection finds is repaired, at the cost of a repair", async () => {
  const u = { rate: 0.01, test: { interval: 1000 }, repairCost: 7, inspection: { every: 10 } };
  expectNear(await alone(u, { times: [105], costs: {} }), { "operation/costs/parts": -70 * Math.expm1(-0.1) });
});

test("a pool for a unit that takes no parts is warned of", async () => {
  const spares = { shelf: { for: "u", stock: 5 } };
  const { warnings } = await run({
    components: { u: { rate: 0.01 } },
    analyses: { system: { type: "block-diagram", structure: "u", times: [40], runs: 10, spares } },
  });
  expect(warnings).toEqual([expect.stringContaining('No part is ever taken for "u"')]);
});

const weibullMean = integral((t) => Math.exp(-((t / 100) ** 3)), 0, 400);

test("the long run of a unit that seldom runs is watched once it has aged", async () => {
  const u = { life: weibull(3, 100), mttr: 10 };
  const expected = { "steadyState/unavailability": 10 / (10 + 100 * weibullMean) };
  const keys = { runs: 300, compute: ["steadyState"] };
  expectNear(await alone({ ...u, duty: 0.01 }, keys), expected);
  const dependencies = [{ when: "cool", affects: "u", factor: 0.01 }];
  expectNear(await simulate({ u, cool: { probability: 1 } }, "u", { dependencies, ...keys }), expected);
});

test("a cold spare fails once for each mean life that it runs", async () => {
  const parts = { first: { mtbf: 99, mttr: 1 }, u: { life: weibull(3, 100), mttr: 0 } };
  expectNear(await simulate(parts, { standby: ["first", "u"] }, { runs: 100, compute: ["steadyState"] }), {
    "steadyState/failureFrequency": 0.01 / weibullMean,
  });
});

test("a spare that ages too slowly for any run is warned of", async () => {
  const { warnings } = await run({
    components: { first: { mtbf: 100, mttr: 1e-4 }, u: { life: weibull(3, 100), mttr: 1 } },
    analyses: {
      system: {
        type: "block-diagram",
        structure: { standby: ["first", "u"] },
        solver: "simulation",
        runs: 10,
        compute: ["steadyState"],
      },
    },
  });
  expect(warnings).toEqual([expect.stringContaining('"u" ages so slowly')]);
});

test.each([
  [{ life: fixed(111), mttr: 0 }, {}],
  [{ rate: 0 }, {}],
  [{ rate: 0 }, { first: 1e4 }],
])("the long run holds whole periods of planned work, each counted once: %j %j", async (u, more) => {
  const { steadyState } = await alone({ ...u, preventive: { every: 100, duration: 1, ...more } }, { runs: 10 });
  expectClose(steadyState.unavailability, 0.01, 1e-9);
  expectClose(steadyState.failureFrequency, 0.01, 1e-9);
});

test("the long run waits for tests that seldom find a failure", async () => {
  const parts = { u: { rate: 0.01, test: { interval: 1, detection: 0.01 } }, v: { rate: 5, mttr: 0 } };
  // A cycle is a life, the wait for the next test, and the tests that miss.
  const cycle = 1 / -Math.expm1(-0.01) + 99;
  expectNear(
    await simulate(parts, { series: ["u", "v"] }, { runs: 30, compute: ["steadyState"] }),
    {
      "steadyState/unavailability": 1 - 100 / cycle,
    },
    0.06,
  );
});

test.each([
  [{ rate: 0.01, modes: { a: { share: 0.99, mttr: 1 }, b: 0.01 } }, {}],
  [
    { rate: 0.01, mttr: 0 },
    { renewEvery: 100, spares: { shelf: { for: "u", stock: 100 } } },
  ],
])("a system that runs down has no simulated steady state: %j %j", async (u, keys) => {
  const { steadyState, omitted } = await alone(u, { runs: 10, compute: ["steadyState"], ...keys });
  expect([steadyState, omitted[0].figure]).toEqual([undefined, "steadyState"]);
});

test("common causes that divide the probability of repaired members have a mean over time", async () => {
  const { results } = await run({
    components: { u: { rate: 0.02, mttr: 5, count: 2 } },
    commonCauses: { both: { members: ["u"], model: "beta-factor", beta: 0.3, split: "probability" } },
    analyses: { system: { type: "block-diagram", structure: { parallel: ["u"] }, times: [40] } },
  });
  const down = (t) => (0.02 / 0.22) * -Math.expm1(-0.22 * t);
  const both = (t) => 1 - (1 - 0.3 * down(t)) * (1 - (0.7 * down(t)) ** 2);
  expectClose(results.system.at[0].meanUnavailability, integral(both, 0, 40) / 40, 1e-8);
});

async function together(u, keys, more = {}, others = {}) {
  const { results, warnings } = await run({
    components: { u, v: { like: "u", ...more }, ...others },
    commonCauses: { both: { members: ["u", "v"], model: "beta-factor", beta: 1 } },
    analyses: {
      system: { type: "block-diagram", structure: { parallel: ["u", "v"] }, runs: 20_000, compute: ["at"], ...keys },
    },
  });
  return { ...results.system, warnings };
}

test.each([
  [{ rate: 0.01, duty: 0.25 }, Math.exp(-0.5)],
  [{ rate: 0.01, duty: { on: 10, off: 30 } }, Math.exp(-0.5)],
  [{ life: weibull(3, 100), preventive: { every: 50 } }, Math.exp(-0.5)],
  [{ life: weibull(3, 100), preventive: { age: 50 } }, Math.exp(-0.5)],
])("a common failure has the duty and the maintenance of its members: %j", async (u, reliability) => {
  expectNear(await together(u, { times: [200] }), { "at/0/reliability": reliability });
});

test("inspections find a hidden common failure, which costs its members' repairs and no more inspections", async () => {
  const u = { rate: 0.02, mttr: 0, hidden: true, repairCost: 3, inspection: { every: 30, cost: 4 } };
  const result = await together(
    u,
    { structure: { parallel: ["u", "v", "good"] }, times: [305], costs: {} },
    {},
    { good: { rate: 0 } },
  );
  const hiddenIn = (span) => span + Math.expm1(-0.02 * span) / 0.02;
  expectNear(result, {
    "operation/units/both [all]/downtime": 10 * hiddenIn(30) + hiddenIn(5),
    "operation/costs/parts": -60 * Math.expm1(-0.6),
    "operation/costs/planned": 80,
  });
});

test("what a common failure does not share with its members is warned of", async () => {
  const unlike = await together({ rate: 0.01, duty: 0.25 }, { times: [100] }, { duty: 0.5 });
  expectNear(unlike, { "at/0/reliability": Math.exp(-1) });
  expect(unlike.warnings).toEqual([expect.stringContaining("differ in duty")]);
  const stocked = (names) =>
    together(
      { rate: 0, mttr: 1, preventive: { every: 30 } },
      { times: [100], runs: 10, spares: { shelf: { for: names, stock: 20 } } },
    );
  for (const names of [
    ["u", "v"],
    ["u", "v", "both"],
  ]) {
    const { warnings, operation } = await stocked(names);
    expect([warnings, operation.spares.shelf.demands]).toEqual([[], 6]);
  }
});

test("the shocks of a binomial failure rate go on during a test", async () => {
  const { results } = await run({
    components: { u: { rate: 0.001, count: 2, test: { interval: 100, first: 10, duration: 50 } } },
    commonCauses: {
      both: {
        members: ["u"],
        model: "binomial-failure-rate",
        shock: 0.004,
        failureGivenShock: 0.5,
        lethalShock: 0.002,
      },
    },
    analyses: { system: { type: "block-diagram", structure: "u#1", times: [50] } },
  });
  expectClose(results.system.probability, -Math.expm1(-50 * (0.001 + 0.002 + 0.002)), 1e-12);
});

test("the error of a weighted unavailability covers a long outage that few runs have", async () => {
  // Being down from the start, and still down seven mean repairs later, is half of the answer.
  const parts = { a: { rate: 1.5e-4, mttr: 2, count: 2 }, b: { rate: 6e-5 }, d: { probability: 6e-4 } };
  const structure = { series: [{ loadSharing: ["a"], factors: [2] }, { standby: ["b", "d"] }] };
  const keys = {
    times: [40],
    restoration: 3,
    dependencies: [{ trigger: "d", fails: ["a"], probability: 0.5 }],
    compute: ["probability"],
  };
  const { probability: exact } = await diagram(parts, structure, { ...keys, solver: "markov" });
  for (let seed = 1; seed <= 20; seed++) {
    const more = { solver: "simulation", rareEvents: true, runs: 5000, seed };
    const { probability, standardErrors, simulation } = await diagram(parts, structure, { ...keys, ...more });
    if (simulation.bounded?.includes("probability")) expect(probability).toBeGreaterThan(exact);
    else expect(Math.abs(probability - exact), `seed ${seed}`).toBeLessThan(4 * standardErrors.probability);
  }
});
