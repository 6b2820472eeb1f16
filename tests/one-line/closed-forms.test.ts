// Each expected value is worked out here by hand. Rates are small, so the first order is good to about 1e-4.
import { ProgramBuilder } from "../../src/system/methods/cut-sets/program.js";
import { describe, expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { between, breaker, expectWithin, fuse, line, load, oneLine, source, tie, transformer, ups } from "./support.js";

const [rate, year] = [1e-5, 8760];
const steady = (result, name) => result.loads[name].steadyState;

describe("protection and switching", () => {
  const components = { main1: { rate, mttr: 4 }, main2: { rate: 2 * rate, mttr: 6 }, T: { rate: 3 * rate, mttr: 10 } };
  const feeder = (tap = {}, more = {}) => ({
    grid: source("station"),
    CB: breaker("station", "head"),
    main1: line("head", "a"),
    S: between("switch")("a", "b"),
    main2: line("b", "c"),
    F: fuse("a", "high", tap),
    T: transformer("high", "low"),
    near: load("a"),
    far: load("c"),
    lateral: load("low"),
    ...more,
  });

  test("a load upstream of a fault is back after the switching, and one behind it after the repair", async () => {
    const result = await oneLine(components, feeder(), { switchingTime: 1 });
    expectClose(steady(result, "near").unavailability, rate * (4 + 2 * 1), 1e-3);
    expectClose(steady(result, "far").unavailability, rate * (4 + 2 * 6), 1e-3);
    expectClose(steady(result, "lateral").failureFrequency, 6 * rate, 1e-3);
  });

  test("a tie restores what lies beyond the fault, in the slower of its own time and the isolation's", async () => {
    const more = (time) => ({ other: source("spare"), tie: tie("c", "spare", { switchingTime: time }) });
    const quick = await oneLine(components, feeder({}, more(0.1)), { switchingTime: 1 });
    expectClose(steady(quick, "far").unavailability, rate * (1 + 2 * 6), 1e-3);
    // The repair may end between the isolation and the closing of the tie.
    const slow = await oneLine(components, feeder({}, more(3)), { switchingTime: 1 });
    const wait = 1 + 4 * (Math.exp(-1 / 4) - Math.exp(-3 / 4));
    expectClose(steady(slow, "far").unavailability, rate * (wait + 2 * 6), 1e-3);
  });

  test.each([
    ["breaker", 0.01],
    ["fuse", 1],
  ])("an automatic tie behind a %s restores in %d h", async (kind, hours) => {
    const elements = {
      ...feeder({}, { other: source("spare"), tie: tie("c", "spare", { switchingTime: 0.01 }) }),
      S: between(kind)("a", "b"),
    };
    const result = await oneLine({ main1: components.main1 }, elements, { switchingTime: 1 });
    expectClose(steady(result, "far").unavailability, rate * hours, 1e-3);
  });

  test("a fuse that fails to open leaves the fault to the breaker behind it", async () => {
    const result = await oneLine(components, feeder({ failsToOpen: 0.1 }), { switchingTime: 1 });
    expectClose(steady(result, "near").failureFrequency, rate * (3 + 0.3), 1e-3);
    expectClose(steady(result, "lateral").failureFrequency, 6 * rate, 1e-3);
    expect(result.loads.near.outageCauses.map(({ description }) => description)).toContain(
      "A fault elsewhere, which F fails to clear",
    );
  });

  test("a breaker that opens falsely trips nothing, and one that shorts takes out both its sides", async () => {
    const result = await oneLine(
      { CB: { mttr: 5, modes: { open: { rate }, short: { rate: 2 * rate } } } },
      { grid: source("a"), CB: breaker("a", "b"), before: load("a"), behind: load("b") },
    );
    expectClose(steady(result, "before").unavailability, 10 * rate, 1e-3);
    expectClose(steady(result, "behind").unavailability, 15 * rate, 1e-3);
  });

  test("a line's rate goes by its length", async () => {
    const elements = { grid: source("a"), L: line("a", "b", { like: "cable", length: 2.5 }), end: load("b") };
    const result = await oneLine({ cable: { rate, mttr: 4 } }, elements);
    expectClose(steady(result, "end").unavailability, (10 * rate) / (1 + 10 * rate));
  });

  test("a fault that is gone at once is a momentary interruption", async () => {
    const result = await oneLine({ L: { rate, mttr: 0 } }, { grid: source("a"), L: line("a", "b"), end: load("b") });
    expectClose(result.loads.end.interruptions.momentary, rate * year, 1e-6);
    expect(result.indices.saifi).toBe(0);
  });
});

describe("generators, transfers and batteries", () => {
  const components = { grid: { rate: "2 /y", mttr: 1.32 }, diesel: { rate: 1e-9, startFailure: 0.02, mttr: 24 } };
  const site = (generator = {}, transfer = {}, more = {}) => ({
    grid: source("utility"),
    diesel: { kind: "generator", at: "emergency", startTime: "15 s", ...generator },
    ATS: { kind: "transfer-switch", from: ["utility", "emergency"], to: "main", switchingTime: "5 s", ...transfer },
    UPS: ups("main", "critical", { rideThrough: "10 min" }),
    racks: load("critical"),
    fans: load("main"),
    ...more,
  });
  const pace = 1 / 1.32 + 1 / 24;
  /** It fails to start, or is still in repair from the demand before. */
  const failed = 0.02 + 0.98 * ((2 / year) * 0.02 * 24);

  test("the battery bridges the start, and the load is lost if the diesel fails for longer than it lasts", async () => {
    const result = await oneLine(components, site(), { times: ["5 y"] });
    const drops = (2 / year) * failed * Math.exp(-pace / 6);
    expectWithin(result, "racks", "failureFrequency", drops, 0.015);
    expectWithin(result, "racks", "unavailability", drops / pace, 0.015);
    expectClose(result.loads.racks.at[0].unreliability, -Math.expm1(-drops * 5 * year), 0.01);
  });

  test("an unprotected load blinks on the way to the diesel and back, and counts one drop for both", async () => {
    const open = await oneLine(components, site(), { times: ["1 y"] });
    expectClose(open.loads.fans.interruptions.momentary, 2 * 2 * (1 - failed), 0.01);
    expectClose(open.loads.fans.interruptions.sustained, 2 * failed, 0.01);
    expectClose(open.loads.fans.at[0].reliability, Math.exp(-2), 0.002);
    const closed = await oneLine(components, site({}, { transition: "closed" }));
    expectClose(closed.indices.maifi, (2 * (1 - failed)) / 2, 0.01);
  });

  test("a transfer switch that fails to transfer is moved by hand", async () => {
    const elements = site({ startTime: 0 }, { switchingTime: 0, failsToTransfer: 0.01 });
    const result = await oneLine({ grid: { rate, mttr: 2 } }, elements, { switchingTime: 0.5 });
    expectClose(steady(result, "racks").failureFrequency, 0.01 * rate * Math.exp(-1 / 12), 0.01);
    expectClose(steady(result, "fans").unavailability, 0.01 * rate * 2 * -Math.expm1(-1 / 4), 0.01);
    expect(result.loads.racks.outageCauses[0].description).toBe("The loss of grid, and ATS fails to transfer");
  });

  test("fuel runs out in a long outage", async () => {
    const elements = site({ fuel: 6, startTime: 0 }, { switchingTime: 0 });
    const blinking = await oneLine({ grid: { rate, mttr: 3 } }, site({ fuel: 6 }));
    expect(blinking.loads.fans.singlePoints).toContain("grid");
    const result = await oneLine({ grid: { rate, mttr: 3 } }, elements);
    expectClose(steady(result, "fans").unavailability, rate * 3 * Math.exp(-6 / 3), 1e-3);
    expectClose(steady(result, "racks").unavailability, rate * 3 * Math.exp(-(6 + 1 / 6) / 3), 1e-3);
    for (const name of ["fans", "racks"]) expect(result.loads[name].singlePoints).toContain("grid");
  });

  test("three generators of which the load needs two fail it when two do", async () => {
    const plant = {
      grid: { rate, mttr: 0.01 },
      diesel: { rate: 1e-12, startFailure: 0.05, mttr: 100, count: 3, capacity: 50 },
    };
    const elements = site(
      { startTime: 0 },
      { switchingTime: 0 },
      { racks: load("critical", { power: 0 }), fans: load("main", { power: 100 }) },
    );
    const result = await oneLine(plant, elements);
    const chance = 0.05 * (1 + 100 * rate);
    expectWithin(result, "fans", "failureFrequency", rate * (3 * chance ** 2 - 2 * chance ** 3));
  });

  test("a common failure to start takes the whole plant", async () => {
    const plant = { grid: { rate, mttr: 0.01 }, diesel: { rate: 1e-12, startFailure: 0.01, mttr: 10, count: 2 } };
    const commonCauses = { fuel: { members: ["diesel"], model: "beta-factor", beta: 0.1 } };
    const result = await oneLine(plant, site({ startTime: 0 }, { switchingTime: 0 }), {}, { commonCauses });
    // A set that failed to start at the outage before may still be in repair: both for 5 h, and then one for 10 h.
    const together = 0.001 + 0.999 * 0.009 ** 2;
    const inRepair = rate * (together * 5 + (together + 2 * 0.009) * 10 * 0.01);
    expectWithin(result, "fans", "failureFrequency", rate * (together + inRepair));
  });

  test("a static bypass carries the load while the UPS has failed, and a failed battery rides through nothing", async () => {
    const parts = {
      grid: { rate: 1e-4, repair: { distribution: "fixed", value: 0.1 } },
      UPS: { rate, mttr: 8 },
      cells: { rate, mttr: 20 },
    };
    const elements = (keys) => ({
      grid: source("a"),
      UPS: ups("a", "b", { rideThrough: 0.2, ...keys }),
      racks: load("b"),
    });
    expectClose(steady(await oneLine(parts, elements({})), "racks").failureFrequency, rate, 1e-3);
    const bypassed = await oneLine(parts, elements({ bypass: true, battery: "cells" }));
    expectWithin(bypassed, "racks", "failureFrequency", 1e-4 * rate * (8 + 20 + 2 * 0.1));
  });

  test("a lognormal outage outlasts a battery as often as its tail says", async () => {
    const grid = { rate, repair: { distribution: "lognormal", median: 0.25, errorFactor: 5 } };
    const elements = { grid: source("a"), UPS: ups("a", "b", { rideThrough: 0.25, recharge: 4 }), racks: load("b") };
    expectClose(steady(await oneLine({ grid }, elements), "racks").failureFrequency, rate / 2, 1e-3);
  });
});

describe("two cords", () => {
  const sides = (keys = {}) => ({ A: source("a"), B: source("b"), racks: load(["a", "b"]), ...keys });
  const pair = (keys) => ({ A: { rate, mttr: 10, ...keys }, B: { rate, mttr: 10, ...keys } });
  const [down, many] = [
    (10 * rate) / (1 + 10 * rate),
    Object.fromEntries([1, 2, 3, 4, 5, 6].map((at) => [`spare${at}`, { rate: 1e-12, mttr: 1 }])),
  ];
  /** More units than a chain is tried for, so that the cut sets are summed. */
  const spares = Object.fromEntries(
    Object.keys(many).flatMap((name) => [
      [name, source(name)],
      [`${name} load`, load(name)],
    ]),
  );

  test("independent sides are exact", async () => {
    const result = await oneLine(pair(), sides());
    expectClose(steady(result, "racks").unavailability, down ** 2);
    expect(result.loads.racks.methods[0].exact).toBe(true);
    expect(result.loads.racks.cutSets).toMatchObject({ count: 1, top: [{ events: ["A", "B"] }] });
  });

  test("one crew doubles the downtime, in a chain and in the sum over cut sets", async () => {
    const ratio = 10 * rate;
    const expected = (2 * ratio ** 2) / (1 + 2 * ratio + 2 * ratio ** 2);
    expectClose(steady(await oneLine(pair(), sides(), { crews: 1 }), "racks").unavailability, expected, 1e-8);
    expectWithin(
      await oneLine({ ...pair(), ...many }, sides(spares), { crews: 1 }),
      "racks",
      "unavailability",
      expected,
    );
  });

  test("with no spare on the shelf every repair waits for its part", async () => {
    const result = await oneLine(pair(), sides(), { spares: { parts: { for: ["A", "B"], stock: 0, leadTime: 90 } } });
    expectWithin(result, "racks", "unavailability", ((100 * rate) / (1 + 100 * rate)) ** 2);
  });

  test("a service takes no spare part", async () => {
    const [spares, preventive] = [{ parts: { for: ["A"], stock: 1, leadTime: 4000 } }, { every: "1 y", duration: 8 }];
    const forcedWith = async (keys) =>
      (await oneLine({ A: { rate: 1e-7, mttr: 48, ...keys } }, { A: source("a"), office: load("a") }, { spares })).loads
        .office.interruptions.forced.downtime;
    // One failure in 2,500 follows another within the lead time, and waits half of that.
    expectClose(await forcedWith({ preventive }), 1e-7 * year * (48 + 4e-4 * 2000), 0.01);
  });

  test("planned work interrupts a single cord, and exposes a second one", async () => {
    const components = { A: { rate: 0, mttr: 1, preventive: { every: "1 y", duration: 8 } }, B: { rate, mttr: 10 } };
    const result = await oneLine(components, sides({ printer: load("a") }));
    const { planned, forced } = result.loads.printer.interruptions;
    expectClose(planned.sustained, 1, 1e-9);
    expectClose(planned.downtime, 8, 1e-9);
    expect(forced.sustained).toBe(0);
    // The work is not begun while B is out, so only failures during it count.
    expectWithin(result, "racks", "failureFrequency", (8 / year) * rate);
    expect(result.loads.racks.outageCauses[0].description).toBe("The loss of B, during planned work on A");
  });

  test("a tie is closed before planned work, and after a failure", async () => {
    const components = { A: { rate, mttr: 1e3, preventive: { every: "1 y", duration: 8 } } };
    const result = await oneLine(
      components,
      { A: source("a"), B: source("b"), tie: tie("a", "b"), office: load("a") },
      { switchingTime: 0.5 },
    );
    expect(result.loads.office.interruptions.planned.sustained).toBe(0);
    expectClose(result.loads.office.interruptions.forced.sustained, (year * rate) / (1 + 1e3 * rate), 2e-3);
  });
});

describe("ratings", () => {
  const components = { A: { rate, mttr: 1e2 } };
  const site = (rating, [first, second] = [], keys = {}) => ({
    A: source("a"),
    B: source("b", { rating }),
    tie: tie("a", "b", keys),
    own: load("b", { power: 4 }),
    first: load("a", { power: 3, priority: first }),
    second: load("a", { power: 2, priority: second }),
  });
  const hoursOut = async (elements) => {
    const { loads } = await oneLine(components, elements, { switchingTime: 0 });
    return ["own", "first", "second"].map((name) => Math.round(loads[name].steadyState.unavailability / rate));
  };

  test.each([
    ["room for all", site(9), [0, 0, 0]],
    ["an operator picks up loads in their order", site(8), [0, 0, 100]],
    ["or by priority", site(8, [2, 1]), [0, 100, 0]],
    ["and passes over one that does not fit", site(6), [0, 100, 0]],
    ["an automatic tie carries all of a priority or none", site(8, [], { switchingTime: 0 }), [0, 100, 100]],
    ["the tie's own rating counts too", site(20, [], { rating: 3 }), [0, 0, 100]],
  ])("%s", async (_, elements, expected) => {
    expect(await hoursOut(elements)).toEqual(expected);
  });

  test("one reserve for two blocks fails both when both call on it", async () => {
    const transfer = (from, to) => ({ kind: "transfer-switch", from: [from, "r"], to });
    const result = await oneLine(
      { A: { rate, mttr: 10 }, B: { rate, mttr: 10 } },
      {
        A: source("a"),
        B: source("b"),
        R: source("r", { rating: 5 }),
        SA: transfer("a", "x"),
        SB: transfer("b", "y"),
        X: load("x", { power: 5 }),
        Y: load("y", { power: 5 }),
      },
      { switchingTime: 0 },
    );
    for (const name of "XY") expectClose(steady(result, name).unavailability, (10 * rate) ** 2, 1e-3);
  });
});

test("the indices weigh loads by customers and by power, and costs add up", async () => {
  const result = await oneLine(
    { A: { rate: "0.2 /y", mttr: 1 }, B: { rate: "0.1 /y", mttr: 4 } },
    {
      A: source("a"),
      B: source("b"),
      village: load("a", { customers: 300, power: 1 }),
      mill: load("b", { customers: 100, power: 3, costs: { outage: 5000 } }),
    },
    { costs: { outage: 1000, downtime: 10, energy: 2 } },
  );
  const expected = {
    saifi: 0.175,
    saidi: 0.25,
    caidi: 0.25 / 0.175,
    asifi: 0.125,
    asidi: 0.35,
    energyNotSupplied: 1.4,
  };
  for (const [key, value] of Object.entries(expected)) expectClose(result.indices[key], value, 1e-4, key);
  expectClose(1 - result.indices.asai, 0.25 / year, 1e-4);
  expectClose(result.indices.caifi, 70 / (300 * -Math.expm1(-0.2) + 100 * -Math.expm1(-0.1)), 1e-4);
  expectClose(result.costPerYear, 200 + 500 + 10 * 0.6 + 2 * 1.4, 1e-4);
});

test("a study in days gives the same figures", async () => {
  const elements = { A: source("a"), UPS: ups("a", "b", { rideThrough: "10 min" }), racks: load("b", { power: 2 }) };
  const result = await oneLine({ A: { rate: "1 /y", mttr: "2 h" } }, elements, {}, { unit: "d" });
  expectClose(result.indices.energyNotSupplied, 2 * 2 * Math.exp(-1 / 12), 1e-3);
  expectClose(result.indices.saidi, (2 / 24) * Math.exp(-1 / 12), 1e-3);
});

test("units that are never repaired leave no long run, but a chance of a drop", async () => {
  const result = await oneLine(
    { A: { rate }, B: { rate } },
    { A: source("a"), B: source("b"), racks: load(["a", "b"]) },
    { times: [1e5] },
  );
  expectClose(result.loads.racks.at[0].unreliability, (1 - Math.exp(-1)) ** 2);
  expect(result.indices).toBeUndefined();
  expect(result.omitted[0].reason).toMatch(/never repaired/);
});

test("a unit that wears out is followed from new", async () => {
  const A = { life: { distribution: "weibull", shape: 3, scale: 1e4 }, mttr: 100 };
  const result = await oneLine(
    { A },
    { A: source("a"), B: source("b"), tie: tie("a", "b"), office: load("a") },
    { switchingTime: 1, times: [5e3] },
  );
  const [expected, error] = [-Math.expm1(-0.125), result.standardErrors.loads.office.at[0].unreliability];
  expect(Math.abs(result.loads.office.at[0].unreliability - expected)).toBeLessThan(4 * error);
  expect(error).toBeLessThan(0.01 * expected);
});

test("two feeds, an automatic tie and a generator for both halves leave a load only its own bus", async () => {
  const open = (from, to, switchingTime) => breaker(from, to, { normally: "open", switchingTime });
  const components = { feed: { rate: 1e-7, mttr: 2 }, board: { rate, mttr: 24 } };
  const elements = {
    U1: source("u1", { like: "feed" }),
    U2: source("u2", { like: "feed" }),
    M1: breaker("u1", "A"),
    M2: breaker("u2", "B"),
    tie: open("A", "B", "3 s"),
    A: { kind: "bus", like: "board" },
    B: { kind: "bus", like: "board" },
    diesel: { kind: "generator", at: "G", startTime: "10 s", fuel: 96 },
    GA: open("G", "A", "5 s"),
    GB: open("G", "B", "5 s"),
    feederA: breaker("A", "inA"),
    feederB: breaker("B", "inB"),
    upsA: ups("inA", "outA", { rideThrough: "10 min", bypass: true }),
    upsB: ups("inB", "outB", { rideThrough: "10 min", bypass: true }),
    STS: { kind: "transfer-switch", from: ["outA", "outB"], to: "theatre", switchingTime: 0 },
    lamps: load("theatre"),
    wards: load("B"),
  };
  const result = await oneLine(components, elements, { switchingTime: 0.5 });
  expectClose(steady(result, "wards").unavailability, rate * 24, 1e-3);
  expectClose(steady(result, "lamps").unavailability, (rate * 24 * Math.exp(-1 / 6 / 24)) ** 2, 0.01);
});

test("of two conditions that imply each other, one is kept", () => {
  const builder = new ProgramBuilder(3);
  const either = builder.any([0, 1]);
  const same = builder.any([either, builder.all([either, 2], -1)]);
  const program = builder.build([builder.all([either, same], -1)]);
  program.slots.splice(0, 3, [1, 2], [4, 5], [0, 9]);
  program.run();
  expect(program.result()).toEqual([1, 2, 4, 5]);
});
