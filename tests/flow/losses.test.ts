// Whose a loss is after a common failure, and what is said of a loss that no history had.
import { expect, test } from "vitest";
import { textReport } from "../../src/index.js";
import { expectClose } from "../support/expect.js";
import { run } from "../support/studies.js";
import { clockwork, line, plant, studyOf } from "./support.js";

test.each([{}, { rampUp: 5 }])("a common failure bears its members' wait for parts, with %j", async (ramp) => {
  const pump = { mtbf: "1 y", repair: { distribution: "fixed", value: 10 }, capacity: 50, count: 2 };
  const { losses, lossesByCause, lost } = await plant(
    { pump },
    {
      ...line({ via: "pump", ...ramp }),
      spares: { shelf: { for: "pump", stock: 1, leadTime: 500 } },
      times: ["10 y"],
      runs: 200,
      compute: ["at"],
    },
    { commonCauses: { flood: { model: "beta-factor", beta: 1 - 1e-9, members: ["pump"] } } },
  );
  expect([losses["pump#1"], losses["pump#2"]]).toEqual([0, 0]);
  expectClose(losses["flood [all]"], lost.share);
  // Half the flow waits some 500 h for the second part, beside repairs of 10 h.
  expect(lossesByCause.waitingForParts / lost.share).toBeGreaterThan(0.9);
});

test("a plant that lost nothing is given as seen, and its loss and costs have the same worst case", async () => {
  const keys = {
    ...line({ via: "unit", buffer: { volume: 1e4, cost: "15000 /y" } }, {}),
    times: ["1 y"],
    runs: 1000,
    compute: ["at"],
    costs: { lostOutput: 1000 },
  };
  const requirements = ["plant.at[0].productionAvailability >= 99.9 %"];
  const outcome = await run(studyOf({ unit: clockwork(1000, 10, 130) }, keys, { requirements }));
  const { at, lossCosts, operation, intervals } = outcome.results.plant;
  const unseen = 1 - 0.1 ** (1 / 1000);
  expect([at[0].productionAvailability, lossCosts.total, operation.outages]).toEqual([1, 0, 0]);
  expectClose(operation.costs.perYear, 15000);
  expectClose(intervals.at[0].productionAvailability.lower, 1 - unseen);
  expectClose(intervals.lossCosts.total.upper, unseen * 876e6);
  expectClose(intervals.operation.costs.perYear.upper, 15000 + unseen * 876e6);
  expect(outcome.warnings).toEqual([expect.stringMatching(/is in doubt\. /)]);
  expect(textReport(outcome)).toMatch(
    /≈ 100 % of the demand over 1 y\. None of the 1,000\s+simulated\s+histories\s+lost/,
  );
});

test("a year with no demand has all of it met", async () => {
  const demand = [100, 0].map((rate) => ({ duration: "1 y", rate }));
  const keys = { ...line({ via: "unit", rampUp: 10 }), demand, times: ["2 y"], runs: 20, compute: ["at"] };
  const { years, intervals } = await plant({ unit: clockwork(1000, 10, 100) }, keys);
  expect(years[1]).toEqual({ year: 2, productionAvailability: 1, p10: 1, p50: 1, p90: 1 });
  expect(intervals.years[1].productionAvailability).toEqual({ lower: 1, upper: 1 });
});
