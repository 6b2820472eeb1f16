import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { distributionNetwork, twoSidedDataCentre } from "../support/power-systems.js";
import { problemsOf, run } from "../support/studies.js";
import { breaker, line, load, oneLine, source, tie, transformer, ups } from "./support.js";

const plain = { grid: source("main"), racks: load("main") };
const study = (elements, keys = {}, components = {}) => ({
  components,
  analyses: { site: { type: "one-line", elements, ...keys } },
});

describe("mistakes are located", () => {
  test.each([
    ["an island", { ...plain, L: line("x", "y"), other: load("y") }, /buses "x" and "y" have no path to a source/],
    ["a slip in a bus's name", { ...plain, other: load("mian") }, /"mian" has no path.*Did you mean "main"/],
    [
      "a UPS the wrong way round",
      { grid: source("a"), U: ups("b", "a", { rideThrough: 1 }), racks: load("b") },
      /"b" has no path/,
    ],
    [
      "a loop with no device",
      { ...plain, L1: line("main", "b"), L2: line("b", "c"), L3: transformer("c", "main") },
      /"L3", "L1" and "L2" form a loop that no device can clear/,
    ],
    [
      "a load behind an open switch",
      { ...plain, S: tie("main", "b"), other: load("b") },
      /no supply while "S" is open/,
    ],
    ["an element from a bus to itself", { ...plain, CB: breaker("main", "main") }, /same bus at two of its ends/],
    ["an unknown component", { ...plain, L: line("main", "b", { like: "cable" }) }, /no component named "cable"/],
    [
      "an overload",
      { grid: source("main", { rating: 2 }), racks: load("main", { power: 800 }) },
      /ratings do not let the network carry "racks"/,
    ],
    [
      "a closed bypass",
      { grid: source("a"), U: ups("a", "b", { rideThrough: 1 }), S: breaker("a", "b"), racks: load("b") },
      /"U" feeds its own input, through "S"/,
    ],
    ["no load", { grid: source("main") }, /needs an element of the kind load/],
    ["a key of another kind", { ...plain, S: tie("main", "b", { failsToOpen: 0.1 }) }, /Unknown key "failsToOpen"/],
  ])("%s", async (_, elements, pattern) => {
    const problems = await problemsOf(run(study(elements)));
    const found = problems.find(({ message, hint }) => pattern.test(`${message} ${hint}`));
    expect(found?.location?.line, JSON.stringify(problems)).toBeGreaterThan(5);
  });

  test("a team that names no element", async () => {
    const [{ message, hint }] = await problemsOf(
      run(study(plain, { teams: { a: { repairs: ["gird"] } } }, { grid: { rate: 1, mttr: 1 } })),
    );
    expect(`${message} ${hint}`).toMatch(/"gird" is not an element.*"grid"/);
  });
});

test.each([
  [{ ...plain, S: tie("main", "b"), other: source("b") }, {}, /no switchingTime/],
  [{ ...plain, CB: breaker("main", "nowhere") }, {}, /Nothing else is connected to the bus "nowhere"/],
  [{ G: { kind: "generator", at: "main", startTime: 1 }, racks: load("main") }, {}, /always runs/],
  [plain, { grid: { rate: 1e-4, mttr: 1, startFailure: 0.1 } }, /never waits/],
  [{ ...plain, G: { kind: "generator", at: "main", startTime: 15 } }, {}, /startTime of "G" is 15 h/],
  [{ ...plain, grid: source("main", { rating: 5 }) }, {}, /has no power/],
])("a key that does nothing is warned of %#", async (elements, components, pattern) => {
  const { warnings } = await run(study(elements, {}, components));
  expect(JSON.stringify(warnings).replaceAll('\\"', '"')).toMatch(pattern);
});

describe("elements from a table", () => {
  const table = `Tag;Type;From bus;To bus;Length (km);Failure rate (/y);Repair time (h);Normal state;Load (kW);Customers;Remark
grid;Utility;;station;;0,1;2;;;;
CB1;CB;station;head;;;;NC;;;
L1;Cable;head;a;2,5;0,04;5;;;;buried
S1;Disconnect;a;b;;;;NO;;;
other;Utility;;b;;;;;;;
shop;Load;a;;;;;;40;3;
`;
  const fromTable = (text, keys = {}) =>
    run(
      { analyses: { site: { type: "one-line", table: "network.csv", switchingTime: "30 min", ...keys } } },
      { files: { "network.csv": text } },
    );

  test("are read under people's headers, with their failure data", async () => {
    const { indices } = (await fromTable(table)).results.site;
    expectClose(indices.saifi, 0.2, 1e-3);
    expectClose(indices.energyNotSupplied, 40 * (0.1 * 5 + 0.1 * 2 * -Math.expm1(-1 / 4)), 1e-3);
  });

  test("may have their units in full-width brackets", async () => {
    expectClose((await fromTable(table.replace("(/y)", "（/y）"))).results.site.indices.saifi, 0.2, 1e-3);
  });

  test("join those of the study", async () => {
    const { loads } = (await fromTable(table, { elements: { office: load("b") } })).results.site;
    expect(Object.keys(loads)).toEqual(["office", "shop"]);
  });

  test.each([
    ["Cable;head;a", "Cabel;head;a", 4, /"Cabel" is not a choice/],
    ["shop;Load;a", "shop;Load;aa", 7, /"aa" has no path/],
    ["CB;station;head", "CB;station;", 3, /needs "to"/],
    ["NC;;;", "NC;5;;", 3, /a breaker has no power/],
    ["Failure rate (/y)", "Failure rate", 2, /0.1 has no unit/],
    ["other;", "grid;", 6, /two elements named "grid"/],
  ])("have their mistakes located by row: %s", async (right, wrong, row, pattern) => {
    const problems = await problemsOf(fromTable(table.replace(right, wrong)));
    expect(problems.find(({ message }) => pattern.test(message))?.location, JSON.stringify(problems)).toMatchObject({
      file: "network.csv",
      line: row,
    });
  });

  test("may not give ratings and loads in different units", async () => {
    const [{ message }] = await problemsOf(fromTable(table.replace("Remark", "Rating (MVA)").replace("buried", "2")));
    expect(message).toMatch(/different units/);
  });
});

test("any text is a name", async () => {
  const elements = JSON.parse(
    '{"constructor":{"kind":"source","at":"__proto__"},"__proto__":{"kind":"load","at":"__proto__"},"P.1 <b>":{"kind":"load","at":"__proto__"}}',
  );
  const { loads } = await oneLine({ constructor: { rate: 1e-3, mttr: 1 } }, elements);
  expect(Object.entries(loads).map(([name, own]) => [name, own.singlePoints])).toEqual([
    ["__proto__", ["constructor", "__proto__ (bus)"]],
    ["P.1 <b>", ["constructor", "__proto__ (bus)"]],
  ]);
});

test("uncertainty, sweeps and requirements read a one-line's figures", async () => {
  const elements = { grid: source("a"), other: source("b"), S: tie("a", "b"), office: load("a") };
  const of = "site.indices.saidi";
  const { results, requirements } = await run({
    parameters: {
      outages: { value: "1 /y", uncertainty: { distribution: "uniform", min: "0.5 /y", max: "1.5 /y" } },
      byHand: "1 h",
    },
    components: { grid: { rate: "outages", repair: { distribution: "fixed", value: 3 } } },
    analyses: {
      site: { type: "one-line", elements, switchingTime: "byHand" },
      spread: { type: "uncertainty", of, samples: 100 },
      slower: { type: "sweep", vary: "byHand", over: ["2 h", "5 h"], of },
    },
    requirements: [`${of} <= 70 min`, "site.loads.office.singlePointCount <= 0"],
  });
  expectClose(results.spread.p95, 1.45, 0.02);
  expect(results.slower.points.map(({ output }) => Number(output.toFixed(2)))).toEqual([2, 3]);
  expect(requirements.map(({ met }) => met)).toEqual([true, false]);
});

describe("the Gold Book network", () => {
  const example = (name, options) => run(readFileSync(`examples/${name}.yaml`, "utf8"), options);
  const lines = example("gold-book-one-line");

  test("with instant switching agrees with the block diagrams", async () => {
    const [{ results: blocks }, { results }] = await Promise.all([example("gold-book"), lines]);
    expect(Object.keys(results.instant.loads)).toHaveLength(8);
    for (const [name, { steadyState }] of Object.entries(results.instant.loads))
      for (const key of ["unavailability", "failureFrequency"])
        expectClose(steadyState[key], blocks[name].steadyState[key], 1e-3, name);
  });

  test("with 15 minutes of switching, every failure of a feeder interrupts its bus", async () => {
    const { instant, byHand } = (await lines).results;
    const faults = 0.04717 * (1 + 300 / 5280) + 0.00111 + 0.125;
    const openings = [
      [1.956, 1.32],
      [0.00174, 1],
      [0.10154, 4],
      [0.000925, 0.5],
    ];
    const added = faults / 4 + openings.reduce((all, [rate, mttr]) => all + rate * mttr * -Math.expm1(-0.25 / mttr), 0);
    const [before, after] = [instant, byHand].map(({ loads }) => loads.mainBusA.steadyState);
    expectClose(after.downtimePerYear - before.downtimePerYear, added, 0.003);
    expectClose(after.failuresPerYear - before.failuresPerYear, faults + 2.060205, 0.003);
  });
});

test("a data centre of real size has every load to 2 %, with one crew too to 5 %", async () => {
  for (const [keys, widest] of [
    [{}, 0.02],
    [{ crews: 1 }, 0.05],
  ]) {
    const { loads, intervals } = (await run(twoSidedDataCentre({ compute: ["loads"], ...keys }))).results.site;
    for (const [name, { steadyState }] of Object.entries(loads))
      for (const key of ["unavailability", "failureFrequency"])
        expect(intervals.loads[name].steadyState[key].upper / steadyState[key] - 1, `${name}.${key}`).toBeLessThan(
          widest,
        );
  }
});

test("in a network with many ties each load still finds its own", async () => {
  const { loads } = (await run(distributionNetwork(16))).results.network;
  const lengths = Array.from({ length: 10 }, (_, section) => 0.5 + ((7 * 8 + 3 * section) % 10) / 10);
  const faults = 0.065 * lengths.reduce((a, b) => a + b);
  // Its own section takes 5 h, the others 1 h, its transformer 10 h, and the grid up to 1 h.
  const expected = faults + 4 * 0.065 * lengths[4] + 0.15 + 0.1 * 2 * -Math.expm1(-0.5);
  expectClose(loads["LP8.4"].steadyState.downtimePerYear, expected, 2e-3);
});

test("what a simulation has never seen has an upper bound", async () => {
  const site = { type: "one-line", elements: plain, solver: "simulation", runs: 32 };
  const { results } = await run({ components: { grid: { rate: 1e-3, mttr: 5 } }, analyses: { site } });
  expect(results.site.loads.racks.interruptions.momentary).toBe(0);
  expect(results.site.intervals.loads.racks.interruptions.momentary.upper).toBeGreaterThan(0);
});
