// What is said of the members of a common-cause group holds for their common failure too.
import { test } from "vitest";
import { integral } from "../simulation/support.js";
import { anyOf, handChain } from "../support/hand-chain.js";
import { analyse, diagram, expectFigures } from "./support.js";

const beta = 0.15;
const group = (members = ["pump"]) => ({ commonCauses: { pumps: { model: "beta-factor", beta, members } } });
const pair = { parallel: ["pump"] };
const isPairLost = anyOf([["common"], ["first", "second"]]);
const shares = { first: 1 - beta, second: 1 - beta, common: beta };

/** The chance that all members are lost, where `chance(share)` is that of an event with that share of a member's total. */
const lost = (chance, members = 2) => 1 - (1 - chance(beta)) * (1 - chance(1 - beta) ** members);
const lostByHazard = (hazard) => lost((share) => -Math.expm1(-share * hazard));

/** A state lists what has failed. The pumps fail at `rateIn(state)`, and one other unit at its own rate. */
const unrepairedChain = (otherRate, rateIn, isDown) =>
  handChain(
    [],
    (failed) =>
      [["other", otherRate], ...Object.entries(shares).map(([name, share]) => [name, share * rateIn(failed)])]
        .filter(([name]) => !failed.includes(name))
        .map(([name, rate]) => [[...failed, name], rate]),
    isDown,
  );

test.each([2, 3])("a share of the failures to start stops all %d members together", async (count) => {
  const components = { grid: { rate: 0.02 }, pump: { rate: 0, startFailure: 0.04, count } };
  const result = await diagram(components, { standby: ["grid", pair] }, { times: [60] }, group());
  expectFigures(result, { "at/0/unreliability": -Math.expm1(-1.2) * lost((share) => share * 0.04, count) });
});

test("a common failure waits for its members' team, and for that team's travel", async () => {
  const [rate, mttr, travel] = [0.003, 6, 30];
  const teams = { fitters: { repairs: ["pump"], crews: 1, travel } };
  const result = await diagram({ pump: { rate, mttr, count: 2 } }, pair, { teams }, group());
  const chain = handChain(
    { queue: [], isOnSite: false },
    ({ queue, isOnSite }) => [
      ...Object.entries(shares)
        .filter(([name]) => !queue.includes(name))
        .map(([name, share]) => [{ queue: [...queue, name], isOnSite }, share * rate]),
      isOnSite
        ? [{ queue: queue.slice(1), isOnSite: queue.length > 1 }, 1 / mttr]
        : [{ queue, isOnSite: true }, queue.length > 0 ? 1 / travel : 0],
    ],
    ({ queue }) => isPairLost(queue),
  );
  expectFigures(result, {
    "steadyState/unavailability": chain.unavailability(),
    "steadyState/failureFrequency": chain.failureFrequency(),
    mttf: chain.mttf(),
  });
});

test.each([{ factor: 7 }, { rate: 0.0014 }])(
  "a stress of %j on the members speeds their common failure",
  async (rule) => {
    const keys = { times: [80], dependencies: [{ when: true, affects: ["pump"], ...rule }] };
    const result = await diagram({ pump: { rate: 2e-4, count: 2 } }, pair, keys, group());
    expectFigures(result, { "at/0/unreliability": lostByHazard(0.0014 * 80) });
  },
);

test("a stress speeds the common failure only while its condition holds", async () => {
  const keys = { times: [200], dependencies: [{ when: "cooler", affects: ["pump"], factor: 9 }] };
  const result = await diagram({ pump: { rate: 2e-4, count: 2 }, cooler: { rate: 0.004 } }, pair, keys, group());
  const chain = unrepairedChain(0.004, (failed) => (failed.includes("other") ? 9 : 1) * 2e-4, isPairLost);
  expectFigures(result, { "at/0/unreliability": chain.unreliabilityAt(200) }, 1e-7);
});

test.each([
  ["clears", { renew: ["pump"] }, 25],
  ["keeps", {}, 425],
])("a phase %s an earlier common failure where it has %j", async (_, keys, exposure) => {
  const phases = [
    { duration: 400, structure: { parallel: ["pump", "perfect"] } },
    { duration: 25, structure: pair, ...keys },
  ];
  const components = { pump: { rate: 3e-4, count: 2 }, perfect: { rate: 0 } };
  const result = await analyse({ type: "phased-mission", phases }, components, group());
  expectFigures(result, { unreliability: lostByHazard(3e-4 * exposure) }, 1e-7);
});

test.each([0, 0.3, 1])("members that wait with a dormancy of %d fail together at that share", async (dormancy) => {
  const components = { grid: { rate: 0.002 }, pump: { rate: 5e-4, dormancy, count: 2 } };
  const result = await diagram(components, { standby: ["grid", pair] }, { times: [700] }, group());
  const chain = unrepairedChain(
    0.002,
    (failed) => (failed.includes("other") ? 1 : dormancy) * 5e-4,
    (failed) => failed.includes("other") && isPairLost(failed),
  );
  expectFigures(result, { "at/0/unreliability": chain.unreliabilityAt(700), mttf: chain.mttf() }, 1e-7);
});

test("a running member exposes its warm spare to the whole rate of common failure", async () => {
  const components = { pump: { rate: 4e-4, dormancy: 0.25, count: 2 } };
  const result = await diagram(components, { standby: ["pump"] }, { times: [900] }, group());
  const own = (1 - beta) * 4e-4 * 900;
  const warmPair = Math.exp(-own) * (1 - Math.expm1(-0.25 * own) / 0.25);
  expectFigures(result, { "at/0/reliability": Math.exp(-beta * 4e-4 * 900) * warmPair }, 1e-7);
});

test("the staggered proof test of either member finds a common failure", async () => {
  const rate = 6e-5;
  const components = { a: { rate, test: { interval: 600 } }, b: { rate, test: { interval: 600, first: 200 } } };
  const result = await diagram(components, { parallel: ["a", "b"] }, { times: [1200] }, group(["a", "b"]));
  const down = (share, age) => -Math.expm1(-share * rate * age);
  const between = ([end, testOfA, testOfB]) => {
    const start = Math.max(testOfA, testOfB);
    const both = (time) => down(1 - beta, time - testOfA) * down(1 - beta, time - testOfB);
    return integral((time) => 1 - (1 - down(beta, time - start)) * (1 - both(time)), start, end);
  };
  const stretches = [
    [200, 0, 0],
    [600, 0, 200],
    [800, 600, 200],
    [1200, 600, 800],
  ];
  expectFigures(result, { "integrity/pfd": stretches.map(between).reduce((a, b) => a + b) / 1200 }, 1e-7);
});
