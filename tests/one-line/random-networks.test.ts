import { describe, expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { estimateNetwork } from "./oracle.js";
import { feeders, mesh, site } from "./random-networks.js";
import { expectWithin, oneLine } from "./support.js";

const figures = ["failureFrequency", "unavailability"];
const solve = ({ components, elements, switchingTime }, keys) =>
  oneLine(components, elements, { switchingTime, compute: ["loads"], ...keys });
const estimateOf = (result, load, key) => ({
  mean: result.loads[load].steadyState?.[key],
  error: result.standardErrors?.loads?.[load]?.steadyState?.[key] ?? 0,
});

/** Loads whose interruptions are too rare for the reference to know to a fifth are passed over, and counted. */
function expectAgreement(result, references) {
  let compared = 0;
  for (const reference of references)
    for (const key of figures) {
      const [own, other] = [estimateOf(result, reference.load, key), reference[key]];
      if (!(other.error < 0.2 * other.mean)) continue;
      const label = `${reference.load}.${key}: ${own.mean} ± ${own.error} against ${other.mean} ± ${other.error}`;
      expect(Math.abs(own.mean - other.mean), label).toBeLessThan(4 * Math.hypot(own.error, other.error));
      compared++;
    }
  expect(compared).toBeGreaterThanOrEqual(2 * references.length - 2);
}

describe("against a separate simulator", () => {
  test.each([1, 2, 3, 4, 5, 6])("feeders %i", async (seed) => {
    const network = feeders(seed);
    expectAgreement(await solve(network), estimateNetwork(network, 4e5));
  });

  test.each([1, 2, 3, 4, 5, 6])("a site with generators and batteries %i", async (seed) => {
    const network = site(seed);
    const references = estimateNetwork(network, 3e5);
    expectAgreement(await solve(network, { runs: 64 }), references);
    expectAgreement(await solve(network, { solver: "simulation", runs: 320 }), references);
  });
});

describe("the sum over cut sets against whole runs, where repairs wait", () => {
  const served = ["UPSA", "UPSB", "criticalA", "criticalB"];
  const exponential = { distribution: "exponential", mean: 60 };
  test.each(
    Object.entries({
      "one crew": { crews: 1 },
      "two crews": { crews: 2 },
      "priorities and travel": { crews: 1, repairOrder: ["criticalA", "criticalB", "UPSB"], travel: 2 },
      shifts: { teams: { electricians: { repairs: served, shifts: [{ from: 7, to: 17 }] } } },
      "spare parts": {
        spares: {
          modules: { for: served.slice(0, 2), stock: 1, leadTime: 100 },
          bars: { for: served.slice(2), stock: 1, leadTime: exponential },
        },
      },
    }),
  )("%s", async (_, keys) => {
    const network = site(4, 0.4);
    // So few runs never better the sum.
    const result = await solve(network, { ...keys, runs: 2 });
    expect(Object.values(result.loads).map(({ methods }) => methods[0].solver)).toEqual(Array(5).fill("cut-sets"));
    const runs = await solve(network, { ...keys, solver: "simulation", runs: 6400 });
    expectAgreement(
      result,
      Object.keys(runs.loads).map((load) => ({
        load,
        ...Object.fromEntries(figures.map((key) => [key, estimateOf(runs, load, key)])),
      })),
    );
  });
});

/** Whether some loads can all be carried: no set of buses may draw more than can get into it (Gale, 1957). */
function canCarry(elements, failed, loads) {
  const buses = ["a", "b", "c", "d", "e"].filter((bus) => !failed.has(bus));
  const lines = Object.keys(elements)
    .filter((name) => name.startsWith("line") && !failed.has(name))
    .map((name) => ({
      ends: [elements[name.replace("line", "near")].from, elements[name.replace("line", "far")].to],
      rating: elements[name].rating ?? Infinity,
    }));
  return Array.from({ length: 2 ** buses.length }, (_, bits) => buses.filter((_, at) => (bits >> at) & 1)).every(
    (inside) => {
      const drawn = loads.filter(({ at }) => [at].flat().every((bus) => inside.includes(bus) || failed.has(bus)));
      const crossing = lines.filter(
        ({ ends }) =>
          ends.every((bus) => buses.includes(bus)) && ends.filter((bus) => inside.includes(bus)).length === 1,
      );
      const sources = ["north", "south"]
        .filter((name) => !failed.has(name) && inside.includes(elements[name].at))
        .map((name) => elements[name]);
      return (
        drawn.reduce((all, { power }) => all + power, 0) <=
        [...crossing, ...sources].reduce((all, { rating = Infinity }) => all + rating, 0)
      );
    },
  );
}

describe("meshes with ratings against every state", () => {
  const isFeasible = ({ elements }) =>
    canCarry(
      elements,
      new Set(),
      Object.values(elements).filter(({ kind }) => kind === "load"),
    );
  test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12].filter((seed) => isFeasible(mesh(seed))))(
    "mesh %i",
    async (seed) => {
      const network = mesh(seed);
      const units = Object.entries(network.components).map(([name, { rate, mttr }]) => ({
        name,
        down: (rate * mttr) / (1 + rate * mttr),
      }));
      const loads = [0, 1, 2].map((at) => network.elements[`load${at}`]);
      const lostIn = Array.from({ length: 2 ** units.length }, (_, state) => {
        const failed = new Set(units.filter((_, at) => (state >> at) & 1).map(({ name }) => name));
        const served = loads.reduce(
          (all, load) => (canCarry(network.elements, failed, [...all, load]) ? [...all, load] : all),
          [],
        );
        return loads.map((load) => !served.includes(load));
      });
      const result = await solve(network);
      loads.forEach((_, load) => {
        // A further failure is not taken to help a load that is shed, although it may free capacity.
        const isLost = lostIn.map((lost) => lost[load]);
        isLost.forEach(
          (_, state) => (isLost[state] ||= units.some((_, at) => (state >> at) & 1 && isLost[state ^ (1 << at)])),
        );
        const chanceOf = (state) => units.reduce((all, { down }, at) => all * ((state >> at) & 1 ? down : 1 - down), 1);
        expectClose(
          result.loads[`load${load}`].steadyState.unavailability,
          isLost.reduce((all, lost, state) => all + lost * chanceOf(state), 0),
          1e-6,
        );
      });
    },
  );
});

test("a wide mesh has the cut sets of its corner and of its sources", async () => {
  const [size, rate, mttr] = [6, 1e-4, 10];
  const elements = { corner: { kind: "load", at: "0 0" }, inner: { kind: "load", at: "2 2" } };
  for (const at of [`${size - 1} 1`, `1 ${size - 1}`, `${size - 1} ${size - 1}`])
    elements[`source ${at}`] = { kind: "source", like: "any", at };
  for (let row = 0; row < size; row++)
    for (let column = 0; column < size; column++)
      for (const to of [
        [row + 1, column],
        [row, column + 1],
      ].filter((end) => Math.max(...end) < size))
        elements[`${row} ${column} to ${to.join(" ")}`] = {
          kind: "breaker",
          like: "any",
          from: `${row} ${column}`,
          to: to.join(" "),
        };
  // The delay rules out an exact method.
  const result = await oneLine(
    { any: { rate, mttr: mttr / 2, delay: { distribution: "fixed", value: mttr / 2 } } },
    elements,
    { switchingTime: 0 },
  );
  const down = (rate * mttr) / (1 + rate * mttr);
  expect(result.omitted.map(({ figure }) => figure)).toContain("cutSets");
  // The corner has one cut of two, and two of three beside that of the sources.
  expectWithin(result, "corner", "unavailability", down ** 2 + 3 * down ** 3);
  expectWithin(result, "inner", "unavailability", down ** 3, 0.05);
});
