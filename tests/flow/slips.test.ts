// What is said of a flow network that is likely to be written wrongly.
import { expect, test } from "vitest";
import { htmlReport, textReport } from "../../src/index.js";
import { expectClose } from "../support/expect.js";
import { problemsOf, run } from "../support/studies.js";
import { ends, line, plant, studyOf } from "./support.js";

const unit = { mtbf: 1000, mttr: 10, capacity: 120 };
const brief = { ...line({ via: "unit" }), times: ["10 y"], runs: 20, compute: ["at"] };
const tank = (keys) => line({ via: "unit", buffer: { volume: 500, ...keys } }, {});
const fouling = (capacity) => ({ mttr: 10, capacity: 120, modes: { fouled: { rate: 0.01, capacity } } });
const stop = (keys) => ({ turnarounds: { stop: { stops: "unit", duration: "30 d", ...keys } } });

test.each([
  [fouling("70 %"), {}, /is a percentage/, /70 % \* 120/],
  [unit, { nodes: { ...ends, store: { kind: "tank", volume: 5 } } }, /tank/, /"buffer"/],
  [
    unit,
    {
      ...tank(),
      links: [
        { from: "in", to: "tnak" },
        { from: "n0", to: "out" },
      ],
    },
    /leads on from "tnak"/,
    /"n0"/,
  ],
  [unit, { crews: 1, shifts: { from: "07:00", to: 17 } }, /clock/, /^Write 7 h\.$/],
  [unit, { crews: 1, shifts: { from: 7, to: "17:30" } }, /clock/, /17 h \+ 30 min/],
])("%j with %j is refused with a hint", async (own, keys, message, hint) => {
  const [problem] = await problemsOf(plant({ unit: own }, { ...brief, ...keys }));
  expect([problem.message, problem.hint]).toEqual([expect.stringMatching(message), expect.stringMatching(hint)]);
});

test.each([
  [fouling(0.7), {}, /amount of 0.7, and not as a share. That share of 120 is 84/],
  [unit, tank({ fillLimit: "10 %" }), /amount of 0.1/],
  [unit, stop({ every: "5 y" }), /begins just as the 10 y end, so only the 1 before/],
  [unit, stop({ every: "10 y" }), /The first "stop" begins at 10 y/],
  [unit, stop({ every: "2 y", first: "12 y" }), /The first "stop" begins at 12 y/],
  [{ mtbf: 1000, capacity: 120 }, {}, /"unit" is never repaired/],
  [unit, { spares: { shelf: { for: "unit", stock: 2 } } }, /"shelf" has no leadTime/],
  [unit, { ...tank({ cost: 500000 }), costs: {} }, /500000 has no unit, so it is taken as so much per h/],
])("%j with %j is warned of", async (own, keys, warning) => {
  const { warnings } = await run(studyOf({ unit: own }, { ...brief, ...keys }));
  expect(warnings).toEqual([expect.stringMatching(warning)]);
});

test("the same keys, written as they are meant, get no warning", async () => {
  const keys = { ...brief, ...tank({ cost: "500000 /y" }), ...stop({ every: "3 y" }), costs: {} };
  expect((await run(studyOf({ unit: fouling("70 % * 120") }, keys))).warnings).toEqual([]);
});

test("a turnaround at the very end loses nothing and costs nothing", async () => {
  const keys = { ...brief, ...stop({ every: "5 y", cost: 1000 }), costs: {} };
  const { losses, operation } = await plant({ unit: { ...unit, mtbf: 1e15 } }, keys);
  expectClose(losses.stop, 30 / 3650);
  expectClose(operation.costs.planned, 1000);
});

test("a throughput with no times is refused before anything runs", async () => {
  const stages = { type: "block-diagram", structure: "unit", throughput: { demand: 100, stages: [["unit"]] } };
  const [problem] = await problemsOf(run({ components: { unit }, analyses: { stages } }));
  expect([problem.message, problem.location.excerpt]).toEqual([
    "Costs and throughput need a horizon.",
    expect.stringContaining("throughput"),
  ]);
});

test("the long run beside a few histories gets little work", async () => {
  const keys = { ...brief, ...stop({ every: "3 y" }), compute: undefined };
  const { simulation, steadyState } = await plant({ unit: { ...unit, mtbf: 1e12 } }, keys);
  expectClose(steadyState.productionAvailability, 1 - 30 / 1095, 1e-6);
  expect(simulation.events).toBeLessThan(1e6);
});

test("the report gives small availabilities as percentages, and times with their unit or span", async () => {
  const failed = await run(studyOf({ unit: { mtbf: 100, capacity: 120 } }, { ...brief, runs: 200 }));
  expect(textReport(failed)).toMatch(/at least ≈ [\d.]+ %/);
  const report = await htmlReport(await run(studyOf({ unit }, { ...brief, ...tank(), compute: undefined })));
  expect(report).toMatch(/taken as the time from [\d.]+ y to [\d.]+ y/);
  expect(report).toContain("Stops of all delivery over 10 y");
});
