// A unit's importance is the downtime that would go if it were perfect. Each is found again from a chain written by hand.
import { describe, expect, test } from "vitest";
import { analyse, diagram, expectFigures } from "../markov/support.js";
import { sorted } from "../support/brute-force.js";
import { expectClose } from "../support/expect.js";
import { anyOf, oneCrewChain, seriesOfGroups, sum } from "../support/hand-chain.js";
import { mapValues } from "../support/systems.js";

const year = 8760;
const savingsOf = (units, downtimeOf) =>
  mapValues(units, (unit, name) => downtimeOf(units) - downtimeOf({ ...units, [name]: { ...unit, rate: 0 } }));
const byEvents = (result) => Object.fromEntries(result.outageCauses.map((cause) => [sorted([cause])[0], cause]));

function expectSavings(result, savings) {
  for (const [name, saved] of Object.entries(savings))
    expectClose(result.importance[name].downtimePerYear, saved, 1e-6, name);
}

const pairs = [
  ["a", "b"],
  ["c", "d"],
];
const units = {
  a: { rate: 0.002, mttr: 30 },
  b: { rate: 0.006, mttr: 4 },
  c: { rate: 0.003, mttr: 12 },
  d: { rate: 0.001, mttr: 8 },
};
const keys = { crews: 1, compute: ["steadyState", "importance", "outageCauses"] };

describe("a unit's importance is the downtime that would go if it were perfect", () => {
  test("with one crew", async () => {
    const savings = savingsOf(units, (own) => year * oneCrewChain(own, anyOf(pairs)).unavailability());
    expectSavings(await diagram(units, seriesOfGroups(pairs), keys), savings);
  });

  test("for a unit that causes no outage itself, but keeps the crew from others", async () => {
    const hogged = { a: units.a, b: units.b, hog: { rate: 0.004, mttr: 100 } };
    const structure = { series: [{ parallel: ["a", "b"] }, { parallel: ["hog", "perfect"] }] };
    const result = await diagram({ ...hogged, perfect: { rate: 0 } }, structure, keys);
    const savings = savingsOf(hogged, (own) => year * oneCrewChain(own, anyOf([["a", "b"]])).unavailability());
    expectSavings(result, savings);
    expect(result.importance.hog.criticality).toBeGreaterThan(0.5);
    expect(Object.keys(byEvents(result))).toEqual(["a b"]);
  });

  test("with a cold spare", async () => {
    const own = { a: units.a, b: units.b, c: units.c };
    const runs = (name, queue) => name !== "b" || queue.includes("a");
    const downtimeOf = (changed) => year * oneCrewChain(changed, anyOf([["a", "b"], ["c"]]), runs).unavailability();
    expectSavings(await diagram(own, { series: [{ standby: ["a", "b"] }, "c"] }, keys), savingsOf(own, downtimeOf));
  });
});

describe("the causes of outages", () => {
  test("in a series that stops while it is down come at each unit's rate while it is up", async () => {
    const result = await diagram(units, { series: Object.keys(units) }, { ...keys, failWhileDown: false });
    const availability = 1 / (1 + sum(Object.values(units).map(({ rate, mttr }) => rate * mttr)));
    const causes = byEvents(result);
    for (const [name, { rate, mttr }] of Object.entries(units))
      expectFigures(causes[name], {
        frequency: availability * rate,
        downtimePerYear: year * availability * rate * mttr,
      });
  });

  test("of a cold pair and a single unit have the frequencies of a birth and death chain", async () => {
    const components = { main: { rate: 0.01, mttr: 10 }, spare: { rate: 0.01, mttr: 10 }, c: units.c };
    const structure = { series: [{ standby: ["main", "spare"] }, "c"] };
    const causes = byEvents(await diagram(components, structure, { compute: keys.compute }));
    // With none, one and two of the pair failed, the weights are 1, 0.1 and 0.005.
    const singleIsUp = 1 / (1 + 0.003 * 12);
    expectClose(causes["main spare"].frequency, (0.1 / 1.105) * 0.01 * singleIsUp, 1e-6);
    expectClose(causes.c.frequency, (1.1 / 1.105) * 0.003 * singleIsUp, 1e-6);
  });

  test("under one crew add up to the system's frequency and downtime", async () => {
    const causes = byEvents(await diagram(units, seriesOfGroups(pairs), keys));
    const chain = oneCrewChain(units, anyOf(pairs));
    const total = (key) => sum(Object.values(causes).map((cause) => cause[key]));
    expect(Object.keys(causes).sort()).toEqual(["a b", "c d"]);
    expectClose(total("frequency"), chain.failureFrequency(), 1e-6);
    expectClose(total("downtimePerYear"), year * chain.unavailability(), 1e-6);
    expectClose(total("share"), 1, 1e-6);
  });
});

test("a simulation blames both units of a pair, and not the one that failed last", async () => {
  // The slow unit is nearly always the first to fail, yet with either one perfect the pair is never down.
  const own = { slow: { rate: 0.001, mttr: 100 }, quick: { rate: 0.02, mttr: 1 }, single: { rate: 0.001, mttr: 2 } };
  const [runs, horizon] = [200, 200_000];
  const structure = { series: [{ parallel: ["slow", "quick"] }, "single"] };
  const result = await diagram(own, structure, { solver: "simulation", runs, times: [horizon] });
  const down = ({ rate, mttr }) => (rate * mttr) / (1 + rate * mttr);
  const downtimeOf = ({ slow, quick, single }) => year * (1 - (1 - down(slow) * down(quick)) * (1 - down(single)));
  const pairDown = down(own.slow) * down(own.quick);
  const frequencies = {
    "quick slow": pairDown * (1 / 100 + 1) * (1 - down(own.single)),
    single: 0.001 * (1 - down(own.single)) * (1 - pairDown),
  };
  // Either cause rests on some 36,000 independent repairs, each with a variance of at most three times its squared mean.
  const fourErrors = 4 * Math.sqrt(3 / (0.0009 * runs * horizon));
  for (const [name, saved] of Object.entries(savingsOf(own, downtimeOf)))
    expectClose(result.importance[name].downtimePerYear, saved, fourErrors, name);
  const causes = byEvents(result);
  for (const [events, frequency] of Object.entries(frequencies))
    expectClose(causes[events].frequency, frequency, fourErrors, events);
  expectClose(sum(result.outageCauses.map(({ frequency }) => frequency)), result.operation.outages / horizon, 1e-9);
});

test("a simulation counts the downtime that a unit causes by keeping the crew", async () => {
  const hogged = { a: { rate: 0.02, mttr: 3 }, b: { rate: 0.03, mttr: 2 }, hog: { rate: 0.01, mttr: 30 } };
  const structure = { series: [{ parallel: ["a", "b"] }, { parallel: ["hog", "perfect"] }] };
  const simulated = { crews: 1, solver: "simulation", runs: 100, times: [100_000], compute: ["at", "importance"] };
  const result = await diagram({ ...hogged, perfect: { rate: 0 } }, structure, simulated);
  const savings = savingsOf(hogged, (own) => year * oneCrewChain(own, anyOf([["a", "b"]])).unavailability());
  // A saving is the difference of two downtimes, and the error of neither is above that of the whole system's.
  const error = Math.SQRT2 * year * result.standardErrors.at[0].meanUnavailability;
  expect(error).toBeLessThan(0.02 * savings.hog);
  for (const [name, saved] of Object.entries(savings))
    expect(Math.abs(result.importance[name].downtimePerYear - saved), name).toBeLessThanOrEqual(4 * error);
});

test("a phased mission gives the share of its failures that would go if each unit were perfect", async () => {
  const components = { a: { rate: 0.002 }, b: { rate: 0.005 }, c: { rate: 0.0004 } };
  const phases = [
    { duration: 20, structure: { series: ["a", "b", "c"] } },
    { duration: 100, structure: { series: [{ parallel: ["a", "b"] }, "c"] } },
  ];
  const result = await analyse({ type: "phased-mission", phases }, components);
  const unreliabilityOf = ({ a, b, c }) =>
    1 - Math.exp(-20 * (a.rate + b.rate) - 120 * c.rate) * (1 - Math.expm1(-100 * a.rate) * Math.expm1(-100 * b.rate));
  for (const [name, saved] of Object.entries(savingsOf(components, unreliabilityOf)))
    expectClose(result.importance[name].criticality, saved / unreliabilityOf(components), 1e-6, name);
});

describe("standby members of a common-cause group", () => {
  const [beta, grid, diesel] = [0.1, { rate: 2e-4, mttr: 2 }, { rate: 1e-3, startFailure: 0.02, mttr: 24 }];
  const downtimeOf = async (components, structure) =>
    (await diagram({ grid, ...components }, structure, { crews: 1 })).steadyState.downtimePerYear;
  const share = (part) => ({ ...diesel, rate: part * diesel.rate, startFailure: part * diesel.startFailure });
  const grouped = () =>
    diagram(
      { grid, one: diesel, two: diesel },
      { standby: ["grid", "one", "two"] },
      { crews: 1 },
      { commonCauses: { both: { model: "beta-factor", beta, members: ["one", "two"] } } },
    );

  test("leave their own failures when the common one is perfect", async () => {
    const { importance, steadyState } = await grouped();
    const left = await downtimeOf({ one: share(1 - beta), two: share(1 - beta) }, { standby: ["grid", "one", "two"] });
    expectClose(importance["both [all]"].downtimePerYear, steadyState.downtimePerYear - left, 1e-8);
  });

  test("leave the common failure, which still waits, when the first is perfect", async () => {
    const { importance, steadyState } = await grouped();
    const left = await downtimeOf({ both: share(beta) }, { standby: ["grid", "both"] });
    expectClose(importance.one.downtimePerYear, steadyState.downtimePerYear - left, 1e-8);
  });
});
