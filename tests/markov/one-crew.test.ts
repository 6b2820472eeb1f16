// Redundant pairs that share one crew: many against queueing theory, and a few against a chain written by hand.
import { beforeAll, describe, expect, test } from "vitest";
import { at } from "../simulation/support.js";
import { expectClose } from "../support/expect.js";
import { anyOf, oneCrewChain, seriesOfGroups } from "../support/hand-chain.js";
import { pairsUnderOneCrew } from "../support/pairs-under-one-crew.js";
import { run } from "../support/studies.js";
import { diagram, expectFigures } from "./support.js";

function expectBounded(result, truths) {
  for (const [path, truth] of Object.entries(truths)) {
    const { lower, upper } = at(result.truncation, path) ?? {};
    expect(lower, path).toBeLessThanOrEqual(truth * (1 + 1e-9));
    expect(upper, path).toBeGreaterThanOrEqual(truth * (1 - 1e-9));
  }
}

describe.each([10, 60])("%d unlike pairs under one crew", (count) => {
  const { components, structure, failureFrequency, unavailability, mttf } = pairsUnderOneCrew(count, 20_000);
  const perYear = failureFrequency * 8760;
  let result;
  let requirements;
  beforeAll(async () => {
    const study = await run({
      components,
      analyses: { plant: { type: "block-diagram", structure, crews: 1, times: ["1 y"] } },
      requirements: [0.9, 1.5].map((factor) => `plant.steadyState.failuresPerYear <= ${factor * perYear}`),
    });
    [result, requirements] = [study.results.plant, study.requirements];
  });

  test("have the figures of an M/G/1 queue to 2 %", () => {
    const expected = {
      "steadyState/failureFrequency": failureFrequency,
      "steadyState/unavailability": unavailability,
      "at/0/unreliability": -Math.expm1(-perYear),
      mttf,
    };
    expectFigures(result, expected, 0.02);
  });

  test("miss a false requirement and meet a true one", () => {
    expect(requirements.map(({ verdict }) => verdict)).toEqual(["missed", "met"]);
  });

  test("have headline figures that agree with each other", () => {
    const steady = result.steadyState;
    expectClose(steady.availability + steady.unavailability, 1);
    expectClose(steady.failuresPerYear * steady.meanDownTime, steady.downtimePerYear);
    expectClose(steady.downtimePerYear, 8760 * steady.unavailability);
    expectClose(steady.failureFrequency * (steady.meanUpTime + steady.meanDownTime), 1);
    // Outages are rare and short, so they come almost as a Poisson process.
    expectClose(result.mttf, steady.meanUpTime, 0.02);
    expectClose(result.at[0].unreliability, -Math.expm1(-8760 / result.mttf), 0.02);
  });
});

describe("a pair and a triple under one crew", () => {
  // The whole chain has 326 states, of which 60 are up, so each cut below loses some of those too.
  const groups = [
    ["a", "b"],
    ["c", "d", "e"],
  ];
  const components = {
    a: { rate: 4e-4, mttr: 3 },
    b: { rate: 9e-4, mttr: 12 },
    c: { rate: 2e-4, mttr: 20 },
    d: { rate: 6e-4, mttr: 5 },
    e: { rate: 8e-4, mttr: 9 },
  };
  const chain = oneCrewChain(components, anyOf(groups));
  const truths = {
    probability: chain.unavailabilityAt(400),
    "steadyState/unavailability": chain.unavailability(),
    "steadyState/failureFrequency": chain.failureFrequency(),
    "steadyState/meanDownTime": chain.unavailability() / chain.failureFrequency(),
    "at/0/unavailability": chain.unavailabilityAt(15),
    "at/0/unreliability": chain.unreliabilityAt(15),
    "at/1/unreliability": chain.unreliabilityAt(400),
    "mission/unreliability": chain.unreliabilityOver(300),
    mttf: chain.mttf(),
  };
  const keys = {
    crews: 1,
    solver: "markov",
    times: [15, 400],
    mission: { length: { distribution: "exponential", rate: 1 / 300 } },
  };

  test("have the figures of the whole chain where it fits", async () => {
    const result = await diagram(components, seriesOfGroups(groups), keys);
    expectFigures(result, truths, 1e-6);
    expect(result.truncation).toBeUndefined();
  });

  test.each([30, 45, 58])("have bounds that hold those figures with %d states", async (maxStates) => {
    expectBounded(await diagram(components, seriesOfGroups(groups), { ...keys, maxStates }), truths);
  });
});

test("a chain that is cut before any outage bounds the frequency, and does not meet a false requirement", async () => {
  const components = {
    a: { rate: 1e-5, mttr: 2 },
    b: { rate: 2e-5, mttr: 4 },
    c: { rate: 3e-5, mttr: 8 },
    d: { rate: 4e-5, mttr: 24 },
  };
  const pairs = [
    ["a", "b"],
    ["c", "d"],
  ];
  const cut = { type: "block-diagram", crews: 1, maxStates: 12, structure: seriesOfGroups(pairs) };
  const { results, requirements } = await run({
    components,
    analyses: { cut },
    requirements: ["cut.steadyState.failuresPerYear <= 1e-6"],
  });
  const truths = { "steadyState/failuresPerYear": 8760 * oneCrewChain(components, anyOf(pairs)).failureFrequency() };
  expectBounded(results.cut, truths);
  expectFigures(results.cut, truths, 0.02);
  expect(requirements[0].met).toBe(false);
});

test("a cut chain puts no upper bound on the MTTF of a system that may never fail", async () => {
  const components = {
    c0: { rate: 0.005, mttr: 20 },
    c1: { rate: 0.002, mttr: 40 },
    c2: { rate: 0.002, mttr: 10 },
    p: { probability: 0.2 },
  };
  const structure = { parallel: ["p", { parallel: ["c0", "c1", "c2"], coverage: 0.8 }] };
  const keys = { times: [150], solver: "markov", maxStates: 26, compute: ["at", "mttf"] };
  expect((await diagram(components, structure, keys)).truncation.mttf.upper).toBe(Infinity);
});

test("more runs narrow the interval of a simulation by busy periods", async () => {
  const { components, structure } = pairsUnderOneCrew(40, 20_000);
  const withRuns = (runs) =>
    diagram(components, structure, { crews: 1, relativeError: 0.05, runs, compute: ["steadyState"] });
  const [few, many] = [await withRuns(100), await withRuns(200_000)];
  expect(many.simulation.runs).toBeGreaterThanOrEqual(200_000);
  expect(many.standardErrors.steadyState.unavailability).toBeLessThan(
    few.standardErrors.steadyState.unavailability / 2,
  );
});
