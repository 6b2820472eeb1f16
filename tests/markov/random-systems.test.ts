// Large, truncated and unusual systems. Random ones are compared with a brute-force solver in tests/oracle.
import { expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { analyse, chain, diagram, expectFigures, oneCrew, unit } from "./support.js";

const unlike = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`u${i}`, unit(1e-3 * (1 + i / 3), 0.2 + i / 10)]));

test("a truncated chain's bounds hold the figures of the whole one", async () => {
  const parts = unlike(7);
  const solve = (keys) => diagram(parts, { atLeast: 6, of: Object.keys(parts) }, { crews: 1, times: [200], ...keys });
  const [whole, cut] = [await solve({}), await solve({ maxStates: 2500 })];
  expect([whole.truncation, cut.methods[0].exact]).toEqual([undefined, false]);
  for (const [{ lower, upper }, value] of [
    [cut.truncation.unavailability, whole.steadyState.unavailability],
    [cut.truncation.at[0].unavailability, whole.at[0].unavailability],
  ]) {
    expect(lower <= value && value <= upper, `${lower} ${value} ${upper}`).toBe(true);
    expect(upper / lower).toBeLessThan(1.1);
  }
});

test("a system too large for a chain gets a labelled approximation that is close", async () => {
  const parts = unlike(40);
  const structure = { atLeast: 39, of: Object.keys(parts) };
  for (const part of Object.values(parts)) part.rate /= 100;
  const [quick, exact] = [await diagram(parts, structure), await diagram(parts, structure, { compute: "mttf" })];
  expect([quick, exact].map(({ methods }) => methods.find(({ figures }) => figures.includes("mttf")).exact)).toEqual([
    false,
    true,
  ]);
  expectClose(quick.mttf, exact.mttf, 0.01);
});

test("fifty of sixty units with three crews are 61 states, and follow the product form", async () => {
  const result = await diagram({ E: unit(0.001, 0.1, { count: 60 }) }, { atLeast: 50, of: ["E"] }, { crews: 3 });
  const weights = [1];
  for (let failed = 1; failed <= 60; failed++)
    weights.push((weights.at(-1) * (61 - failed) * 0.001) / (0.1 * Math.min(3, failed)));
  const total = (list) => list.reduce((a, b) => a + b);
  expectClose(result.steadyState.unavailability, total(weights.slice(11)) / total(weights), 1e-12);
  expect(result.chains.largest).toBe(61);
});

test("a hidden failure waits for the system to go down", async () => {
  const result = await diagram(
    { a: unit(1, 4), b: unit(2, 8, { hidden: true }) },
    { parallel: ["a", "b"] },
    { ...oneCrew, repairOrder: ["a"] },
  );
  const rows = [
    ["ok", "a", 1],
    ["ok", "hidden", 2],
    ["a", "ok", 4],
    ["a", "both", 2],
    ["hidden", "both", 1],
    ["both", "b", 4],
    ["b", "ok", 8],
    ["b", "both", 1],
  ];
  const { mttf, steadyState } = await chain(rows, { down: "both" });
  expectFigures(result, { mttf, "steadyState/unavailability": steadyState.unavailability });
});

test("tested units with a crew that is never busy have the mean unavailability of independent ones", async () => {
  const parts = { E: { rate: 1e-4, mttr: 1e-6, count: 2, test: { interval: 1000, detection: 0.9 } } };
  const solve = (keys) => diagram(parts, { parallel: ["E"] }, { times: [4500], ...keys });
  expectFigures(await solve({ crews: 1 }), { "integrity/pfd": (await solve({})).integrity.pfd }, 1e-6);
});

test("a mission of random length, alone and as a phase", async () => {
  const [parts, structure, length] = [
    { E: { rate: 0.002, count: 2 } },
    { standby: ["E"] },
    { distribution: "exponential", mean: 250 },
  ];
  expectFigures(await diagram(parts, structure, { mission: { length } }), { "mission/unreliability": 1 / 9 });
  expectFigures(await analyse({ type: "phased-mission", phases: [{ duration: length, structure }] }, parts), {
    unreliability: 1 / 9,
  });
});

test("a failure that one phase bears ends the mission at the start of the next", async () => {
  const phases = [
    { duration: 100, structure: { parallel: ["E"] } },
    { duration: 10, factor: 3, structure: { series: ["E"] } },
  ];
  const lasts = Math.exp(-0.1);
  for (const mttr of [undefined, 1e15])
    expectFigures(await analyse({ type: "phased-mission", phases }, { E: { rate: 0.001, mttr, count: 2 } }), {
      reliability: Math.exp(-0.26),
      "phases/1/failsAtStart": 2 * lasts * (1 - lasts),
    });
});

test("what no exact solver honours is refused by name", async () => {
  const repair = { distribution: "lognormal", mean: 5, sd: 2 };
  await expect(
    diagram({ E: { rate: 0.01, repair, count: 4 } }, { parallel: ["E"] }, { crews: 2, solver: "markov" }),
  ).rejects.toThrow(/repair of "E#\d" and the repair of "E#\d" can run at once/);
  await expect(diagram({ E: unit(1, 1, { count: 2 }) }, { standby: ["E"] }, { solver: "bdd" })).rejects.toThrow(
    /depend on each other/,
  );
});
