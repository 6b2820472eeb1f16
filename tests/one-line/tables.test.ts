import { describe, expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { between, breaker, line, load, oneLine, source, tie, transformer, ups } from "./support.js";

const components = {
  grid: { rate: "2 /y", mttr: 1.5 },
  T: { rate: "0.01 /y", mttr: 100 },
  cable: { rate: "0.05 /y", mttr: 6 },
  diesel: { rate: 1e-9, startFailure: 0.02, mttr: 20 },
};
const elements = {
  grid: source("utility"),
  CB1: breaker("utility", "high"),
  T: transformer("high", "normal"),
  diesel: { kind: "generator", at: "emergency", startTime: "15 s" },
  ATS: { kind: "transfer-switch", from: ["normal", "emergency"], to: "main", switchingTime: "5 s" },
  CB2: breaker("main", "input"),
  UPS: ups("input", "critical", { rideThrough: "10 min" }),
  bypass: tie("main", "critical"),
  CB3: breaker("main", "riser"),
  S: between("switch")("riser", "far"),
  cable: line("far", "roof"),
  racks: load("critical"),
  lift: load("riser"),
  fans: load("roof"),
};
const result = await oneLine(components, elements, { switchingTime: "30 min" });

describe("the failure-effect table", () => {
  test("says what trips, what is lost, and how and when it comes back", () => {
    expect(result.failureEffects.cable).toMatchObject({
      failure: "short circuit",
      trips: ["CB3"],
      isolatedBy: ["S"],
      effects: [
        {
          loads: ["lift"],
          effect: "switching",
          duration: 0.5,
          description: "Lost; back 30 min later, once the fault is isolated.",
        },
        { loads: ["fans"], effect: "repair", duration: 6 },
      ],
    });
    const [{ loads, effect, description }] = result.failureEffects.grid.effects;
    expect([loads, effect]).toEqual([["lift", "fans"], "momentary"]);
    expect(description).toBe("Lost; back 20 s later, once diesel has started and ATS has transferred.");
  });

  test("has perfect elements too, and counts a battery's time", () => {
    const [{ loads, after, duration, description }] = result.failureEffects.CB2.effects;
    expect(loads).toEqual(["racks"]);
    expectClose(after, 1 / 6);
    expectClose(duration, 1 / 3);
    expect(description).toMatch(/^Lost after 10 min, .* once bypass is closed/);
    expect(result.perfect).toEqual(["CB1", "ATS", "CB2", "UPS", "bypass", "CB3", "S", "main", "critical", "riser"]);
  });

  test("gives each load's single points of failure", () => {
    expect(result.loads.racks.singlePoints.toSorted()).toEqual(["ATS", "CB2", "UPS", "critical", "main"]);
    expect(result.loads.lift.singlePoints.toSorted()).toEqual(["ATS", "CB3", "cable", "main", "riser"]);
  });
});

describe("concurrent maintainability", () => {
  test("lists what cannot be taken out", () => {
    expect(result.loads.racks.notMaintainable.toSorted()).toEqual(["ATS", "critical", "main"]);
    expect(result.maintainability.UPS.interrupts).toEqual([]);
    expect(result.loads.fans.notMaintainable.toSorted()).toEqual(["ATS", "CB3", "S", "cable", "main", "riser"]);
  });

  test("with the diesel out, every outage of the grid that outlasts the battery counts", () => {
    const { failuresPerYear, timesNormal } = result.maintainability.diesel.risk.racks;
    expectClose(failuresPerYear, 2 * Math.exp(-1 / 9) + 0.01, 0.01);
    expectClose(timesNormal, 1 / 0.02, 0.1);
  });

  test("with the transformer out, the generator runs all the time", async () => {
    const running = {
      ...components,
      diesel: { mtbf: 800, mttr: 20 },
      T: { ...components.T, preventive: { every: "3 y", duration: 8 } },
    };
    const { failuresPerYear, chance } = (await oneLine(running, elements, { switchingTime: "30 min" })).maintainability
      .T.risk.racks;
    expectClose(failuresPerYear, (8760 / 820) * Math.exp(-1 / 120), 0.01);
    expectClose(chance, -Math.expm1((-8 * failuresPerYear) / 8760));
  });
});

test("compute leaves out what is not named", async () => {
  const only = await oneLine(components, elements, { switchingTime: 0, compute: ["failureEffects"] });
  expect(Object.keys(only).toSorted()).toEqual(["failureEffects", "methods", "perfect", "type"]);
});

test("a shared bus is a single point of failure even if it is not listed", async () => {
  const shared = {
    A: source("board"),
    B: source("board"),
    CB1: breaker("board", "a"),
    CB2: breaker("board", "b"),
    racks: load(["a", "b"]),
  };
  expect((await oneLine({}, shared)).loads.racks).toMatchObject({
    singlePoints: ["board"],
    notMaintainable: ["board"],
  });
});
