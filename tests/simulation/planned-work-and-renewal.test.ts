// Planned work and renewals whose figures can be counted on a calendar.
import { expect, test } from "vitest";
import { diagram, expectFigures } from "../markov/support.js";
import { fixed } from "./support.js";

test("a turnaround that starts at the horizon adds no outage, downtime or cost", async () => {
  const turnaround = { rate: 0, preventive: { every: "4 y", duration: "21 d", cost: 1e7 } };
  // Those of the years 4, 8, 12 and 16 count, and each lasts 504 h.
  expectFigures(await diagram({ turnaround }, "turnaround", { costs: {}, times: ["20 y"], runs: 100 }), {
    "operation/outages": 4,
    "operation/downtime": 4 * 504,
    "operation/meanOutage": 504,
    "operation/units/turnaround/services": 4,
    "operation/costs/planned": 4e7,
  });
});

test("the end of planned work renews what a repair of that unit would", async () => {
  const components = {
    bus: { rate: 1e-12, mttr: "7 h", preventive: { every: "1 y", first: "1 month", duration: "12 h" } },
    battery: { life: fixed("10 min") },
  };
  const keys = { dependencies: [{ repairOf: "bus", renews: "battery" }], times: ["5 y"], runs: 100 };
  // A battery that is new each year bridges the first 10 min of all five outages.
  expectFigures(await diagram(components, { standby: ["bus", "battery"] }, keys), {
    "operation/outages": 5,
    "operation/downtime": 5 * (12 - 1 / 6),
    "operation/units/battery/failures": 5,
  });
});

test.each([
  [{}, 1, /keeps its state for all time/, /again/],
  [{ renewEvery: 100 }, 10, /draws the fixed probabilities again/, /for all time/],
])(
  "with %j a fixed probability has its draws counted as %d, and the result says why",
  async (keys, draws, said, unsaid) => {
    const components = { a: { rate: 1e-3 }, b: { probability: 0.3 } };
    const result = await diagram(components, { series: ["a", "b"] }, { times: [1000], ...keys });
    expectFigures(result, { "at/0/reliability": Math.exp(-1) * 0.7 ** draws });
    const assumptions = result.methods.flatMap((method) => method.assumptions).join("; ");
    expect(assumptions).toMatch(said);
    expect(assumptions).not.toMatch(unsaid);
  },
);
