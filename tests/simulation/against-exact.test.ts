import { expect, test } from "vitest";
import { analyze, loadStudy, runStudy, textReport } from "../../src/index.js";
import { seeded } from "../markov/support.js";
import { run } from "../support/studies.js";
import { diagram, tree } from "../support/systems.js";
import { dataPath, dataTest, readData } from "../support/test-data.js";
import { at, expectNear, fixed, simulate, weibull } from "./support.js";

const names = ["a", "b", "c", "d"];

/** A small Markovian system with a random choice of every kind of dependence. */
function randomSystem(seed, pace = 1) {
  const random = seeded(seed);
  const pick = (...options) => options[Math.floor(random() * options.length)];
  const maybe = (keys, chance = 0.25) => (random() < chance ? keys : {});
  const components = Object.fromEntries(
    names.map((name) => [
      name,
      {
        rate: pace * (0.05 + 0.2 * random()),
        mttr: 0.5 + 2 * random(),
        ...maybe({ standbyRate: pace * 0.04 }),
        ...maybe({ startFailure: pace * 0.2 }),
        ...maybe({ delay: 0.7 }, 0.15),
        ...maybe({ hidden: true }, pace === 1 ? 0.15 : 0),
        ...maybe({ standbyMttr: 3 }, 0.1),
      },
    ]),
  );
  const cover = () =>
    pick(
      {},
      {},
      { coverage: 1 - 0.3 * pace, damage: 0.4 },
      { humanError: { probability: 0.2 * pace, decisionTime: 0.3 } },
    );
  const block = (parts) =>
    pick(
      () => ({ parallel: parts, ...cover() }),
      () => ({ standby: parts, ...cover(), ...maybe({ switchBack: false }, 0.5) }),
      () => ({ loadSharing: parts, factors: [3] }),
    )();
  const logic = pick(
    () => ({ structure: { series: [block(["a", "b"]), block(["c", "d"])] } }),
    () => ({ structure: block([{ series: ["a", "b"] }, block(["c", "d"])]) }),
    () => ({ structure: { standby: ["a", "b", "c"], need: 2, switch: "d" } }),
    () => ({ structure: { atLeast: 3, of: names } }),
    () => ({ top: { or: [{ [pick("priorityAnd", "priorityOr")]: ["a", "b"] }, { and: ["c", "d"] }] } }),
    () => ({ top: { or: [{ and: [{ spare: ["a", "c"] }, "d"] }, { spare: ["b", "c"] }] } }),
    () => ({ top: { or: [{ sequence: ["a", "b"] }, { and: ["c", "d"] }] } }),
  )();
  const rules = [
    { trigger: "a", fails: ["c"], probability: 0.5 },
    { when: "b", affects: "d", factor: 4 },
    { repairOf: "d", renews: ["a"] },
    { when: "c", reveals: ["b"] },
    { exclusive: ["a", "d"] },
  ];
  const dependencies = rules.filter(() => random() < 0.15);
  return {
    type: logic.top ? "fault-tree" : "block-diagram",
    components,
    ...logic,
    ...maybe({ crews: pick(1, 2), ...maybe({ repairOrder: ["d", "a"] }, 0.5), ...maybe({ travel: 0.8 }) }, 0.6),
    ...maybe({ failWhileDown: false }),
    ...maybe({ restoration: 2 }, 0.1),
    ...(dependencies.length > 0 && { dependencies }),
    times: [12],
  };
}

test("on random Markovian models it agrees with the chain, and its 95 % intervals cover about 95 %", async () => {
  const paths = ["at/0/unreliability", "at/0/unavailability", "at/0/meanUnavailability", "mttf"];
  let [checks, covered] = [0, 0];
  for (let seed = 0; seed < 150; seed++) {
    const system = { ...randomSystem(seed), compute: ["at", "mttf"] };
    const exact = await analyze({ ...system, solver: "markov" });
    const simulated = await analyze({
      ...system,
      solver: "simulation",
      runs: 2500,
      seed,
      rareEvents: false,
      confidence: 0.95,
    });
    for (const path of paths) {
      const [truth, error, { lower, upper }] = [exact, simulated.standardErrors, simulated.intervals].map((root) =>
        at(root, path),
      );
      // An error that is itself estimated from few hits is too small when the estimate is.
      const spread = /mean|mttf/.test(path) ? error : Math.max(error ?? 0, Math.sqrt((truth * (1 - truth)) / 2500));
      expect(Math.abs(at(simulated, path) - truth), `${path} of ${JSON.stringify(system)}`).toBeLessThanOrEqual(
        4.5 * spread,
      );
      checks++;
      covered += lower <= truth && truth <= upper ? 1 : 0;
    }
  }
  expect(covered / checks).toBeGreaterThan(0.925);
  expect(covered / checks).toBeLessThan(0.975);
});

test("importance sampling agrees with the chain on random models whose failures are rare", async () => {
  let [checks, covered] = [0, 0];
  for (let seed = 0; seed < 60; seed++) {
    const system = { ...randomSystem(seed, 1e-4), times: [1000], compute: ["at"] };
    const exact = await analyze({ ...system, solver: "markov" });
    const simulated = await analyze({
      ...system,
      solver: "simulation",
      runs: 10_000,
      seed,
      rareEvents: true,
      confidence: 0.95,
    });
    const paths = ["at/0/unreliability", "at/0/meanUnavailability"];
    expectNear(simulated, Object.fromEntries(paths.map((path) => [path, at(exact, path)])), 0.15);
    for (const path of paths) {
      checks++;
      covered +=
        at(simulated.intervals, path).lower <= at(exact, path) && at(exact, path) <= at(simulated.intervals, path).upper
          ? 1
          : 0;
    }
  }
  expect(covered / checks).toBeGreaterThan(0.88);
});

test.each([
  ["repaired", { u: { rate: 1e-5, mttr: 1, count: 4 } }, { atLeast: 2, of: ["u"] }],
  ["never repaired", { u: { rate: 1e-7, count: 3 } }, { parallel: ["u"] }],
  ["partly repaired", { u: { rate: 1e-4, mttr: 1, count: 2 }, v: { rate: 1e-9 } }, { parallel: ["u", "v"] }],
  [
    "behind a fixed chance",
    { u: { rate: 1e-4, mttr: 1, count: 2 }, v: { probability: 1e-5 } },
    { parallel: ["u", "v"] },
  ],
  [
    "among many that hardly matter",
    { u: { rate: 1e-6, mttr: 1, count: 2 }, v: { rate: 1e-3, mttr: 1, count: 12 } },
    { series: [{ parallel: ["u"] }, { atLeast: 6, of: ["v"] }] },
  ],
])("an unreliability near 1e-9 reaches 5 %%: %s", async (_, components, structure) => {
  const keys = { times: ["1 y"], compute: ["at"] };
  const { unreliability } = (await diagram(components, structure, { ...keys, solver: "markov" })).at[0];
  expect(unreliability).toBeLessThan(1e-7);
  expectNear(
    await diagram(components, structure, { ...keys, solver: "simulation", relativeError: 0.05 }),
    { "at/0/unreliability": unreliability },
    0.06,
  );
});

const test20 = {
  interval: 40,
  first: 15,
  duration: 4,
  available: false,
  rate: 0.03,
  causesFailure: 0.05,
  detection: 0.8,
  badRepair: 0.1,
};

test.each([
  [
    "any life and repair",
    { u: { life: weibull(2, 30), repair: { distribution: "lognormal", mean: 8, sd: 6 }, count: 2 } },
    { parallel: ["u"] },
    {},
  ],
  ["proof tests", { u: { rate: 0.01, mttr: 20, test: test20, count: 2 } }, { parallel: ["u"] }, {}],
  [
    "modes",
    { u: { rate: 0.01, mttr: 30, modes: { open: 0.7, short: 0.3 }, count: 2 } },
    { circuit: { parallel: ["u"] } },
    {},
  ],
  [
    "a share of a common cause",
    { u: { life: weibull(2, 90), count: 2 } },
    { parallel: ["u"] },
    { commonCauses: { g: { model: "beta-factor", beta: 0.3, members: ["u"], split: "probability" } } },
  ],
  [
    "a network and a fixed chance",
    { u: { rate: 0.004, count: 4 }, v: { probability: 0.3 } },
    {
      network: {
        source: 1,
        target: 4,
        links: ["12", "13", "24", "34", "23"].map(([from, to], i) => ({ from, to, via: i < 4 ? `u#${i + 1}` : "v" })),
      },
    },
    {},
  ],
  [
    "load sharing with equivalent ages",
    { u: { life: weibull(2, 150), count: 2 } },
    { loadSharing: ["u"], lives: [weibull(3, 70)] },
    {},
  ],
  [
    "a spare that ages while it waits",
    { u: { life: weibull(2, 70), standbyLife: weibull(1.5, 150), count: 2 } },
    { standby: ["u"] },
    {},
  ],
  [
    "one crew with a fixed repair",
    { u: { rate: 0.03, repair: fixed(15), count: 2 } },
    { parallel: ["u"] },
    { crews: 1 },
  ],
  ["periodic renewal", { u: { rate: 0.02, count: 2 } }, { parallel: ["u"] }, { renewEvery: 35 }],
  [
    "mixed and competing lives",
    {
      u: {
        life: {
          distribution: "competing",
          of: [
            weibull(3, 200),
            {
              distribution: "mixture",
              parts: [
                { weight: 0.2, of: { distribution: "gamma", shape: 0.5, scale: 40 } },
                { weight: 0.8, of: { distribution: "normal", mean: 300, sd: 40 } },
              ],
            },
          ],
        },
      },
    },
    "u",
    {},
  ],
])("it agrees with the exact solvers on %s", async (_, components, structure, more) => {
  const keys = { ...more, times: [97], compute: ["at"] };
  const { at: exact, methods } = await diagram(components, structure, keys);
  expect(methods[0].exact).toBe(true);
  expectNear(
    await simulate(components, structure, keys),
    { "at/0/unavailability": exact[0].unavailability, "at/0/meanUnavailability": exact[0].meanUnavailability },
    0.05,
  );
});

test("the long run is the ratio of the means, whatever the distributions", async () => {
  const result = await simulate({ u: { life: weibull(2, 100), repair: fixed(10) } }, "u", { runs: 2000 });
  const life = 50 * Math.sqrt(Math.PI);
  expectNear(result, {
    "steadyState/unavailability": 10 / (10 + life),
    "steadyState/failureFrequency": 1 / (10 + life),
    "steadyState/meanUpTime": life,
    mttf: life,
  });
});

test("a mission of random length", async () => {
  expectNear(
    await simulate({ u: { rate: 0.01 } }, "u", {
      times: [1],
      mission: { length: { distribution: "exponential", mean: 50 } },
    }),
    { "mission/unreliability": 1 / 3 },
  );
});

test("a phased mission with repair and a phase of random length", async () => {
  const mission = {
    type: "phased-mission",
    components: { u: { rate: 0.02, mttr: 15, standbyRate: 0.005, count: 3 } },
    crews: 1,
    phases: [
      { duration: 10, structure: { parallel: ["u#1", "u#2"] }, factor: 2 },
      { duration: { distribution: "uniform", min: 2, max: 12 }, structure: { atLeast: 2, of: ["u"] } },
      { duration: 5, structure: { series: ["u#1", "u#3"] }, renew: ["u#3"] },
    ],
  };
  const exact = await analyze(mission);
  const paths = [
    "unreliability",
    "phases/0/failsIn",
    "phases/1/failsAtStart",
    "phases/2/failsAtStart",
    "phases/2/availability",
  ];
  expectNear(
    await analyze({ ...mission, solver: "simulation", runs: 40_000 }),
    Object.fromEntries(paths.map((path) => [path, at(exact, path)])),
    0.08,
  );
});

dataTest(
  "the published dynamic trees, those too large for a chain among them, give their published figures",
  async () => {
    for (const [file, { unreliability: [published] = [] }] of Object.entries(readData("data/galileo/expected.json"))) {
      const truth = published && (published.value ?? (published.lower + published.upper) / 2);
      if (!(truth > 0.005 && truth < 0.995)) continue;
      const study = await loadStudy(dataPath("data/galileo", file));
      const [name] = Object.keys(study.source.data.analyses);
      const { results } = await runStudy(study, {
        times: [published.t],
        compute: ["at"],
        set: { [`${name}.solver`]: "simulation", [`${name}.runs`]: 20_000 },
      });
      expectNear(results[name], { "at/0/unreliability": truth }, 0.1);
    }
  },
);

test("auto simulates what no exact solver honours, and says so", async () => {
  const components = { u: { life: weibull(2, 50), repair: weibull(2, 20), count: 2 } };
  const { results, warnings } = await run({
    components,
    analyses: { s: { type: "block-diagram", structure: { parallel: ["u"] }, crews: 1, times: [100] } },
  });
  expect(new Set(results.s.methods.map(({ solver, exact }) => `${solver} ${exact}`))).toEqual(
    new Set(["simulation false"]),
  );
  expect(results.s.standardErrors.at[0].meanUnavailability / results.s.at[0].meanUnavailability).toBeLessThanOrEqual(
    0.01,
  );
  expect(warnings).toEqual([expect.stringMatching(/No exact solver.*simulated instead/)]);
});

test("no failure seen gives an upper bound, not a zero", async () => {
  const result = await simulate({ u: { life: weibull(3, 1e6) } }, "u", { runs: 1000, times: [1] });
  expect(result.at[0].unreliability).toBeCloseTo(1 - 0.1 ** (1 / 1000), 12);
  expect(result.simulation.bounded).toContain("at[0].unreliability");
  expect(result.standardErrors.at[0].unreliability).toBeUndefined();
});

test.each([
  [{}, undefined, "markov"],
  [{ crews: 1 }, 10, "simulation"],
  [{ solver: "simulation", runs: 20_000 }, 10, "bdd"],
])("a cross-check of %j with the repair time %s uses %s, and agrees", async (keys, mttr, solver) => {
  const { crossCheck } = await tree(
    { u: { rate: 0.02, mttr, count: 2 } },
    { and: ["u"] },
    { times: [50], crossCheck: true, ...keys },
  );
  expect(crossCheck).toMatchObject({ solver, agrees: true });
  expect(crossCheck.figures.length).toBeGreaterThan(3);
});

test("a cross-check shows the gap of an approximation, and says where none applies", async () => {
  const approximate = await diagram(
    { u: { rate: 0.05, mttr: 10, count: 2 } },
    { parallel: ["u"] },
    { times: [50], solver: "bdd", crossCheck: true },
  );
  expect(approximate.crossCheck.figures.filter(({ agrees }) => !agrees).map(({ figure }) => figure)).toContain("mttf");
  const alone = await simulate({ u: { rate: 0.05, duty: 0.5 } }, "u", { times: [5], crossCheck: true });
  expect(alone.crossCheck).toEqual({ figures: [], reason: expect.stringMatching(/Only the simulator/) });
});

test("birolini6-monte-carlo-planning: a goal takes about the runs that the book reckons", async () => {
  const { simulation } = await tree({ u: { probability: 0.001 } }, "u", {
    solver: "simulation",
    relativeError: 0.1 / 1.959963985,
    rareEvents: false,
  });
  // The count of failures that it stops at is known only to 5 %.
  expect(simulation.runs / 383_762).toBeGreaterThan(0.8);
  expect(simulation.runs / 383_762).toBeLessThan(1.25);
  const clocked = await simulate({ u: { life: weibull(2.5, 1000) } }, "u", {
    runs: 1e6,
    times: [50, 950, 1000],
    compute: ["at"],
  });
  expectNear(
    clocked,
    { "at/0/unreliability": 0.0005588607735, "at/2/reliability": Math.exp(-(0.95 ** 2.5)) * (1 - 0.1133915362) },
    0.05,
  );
});

test("a figure that was never seen is shown as a bound", async () => {
  const analysis = { type: "block-diagram", structure: "sound", solver: "simulation", runs: 100, times: [100] };
  const outcome = await run({
    components: { sound: { rate: 1e-30, mttr: 1 } },
    analyses: { plain: { ...analysis, rareEvents: false } },
  });
  // 1 - 0.1^(1/100)
  expect(textReport(outcome)).toMatch(/No system failure was seen[^]*≤ 0.02276\n.*Reliability at 100 h +≥ 97.72 %/);
});
