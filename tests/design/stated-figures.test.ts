// What a row states is used or pointed out, and what rests on the handbook says so.
import { expect, test } from "vitest";
import { isApproximate } from "../../src/analyses/systems/views/method-views.js";
import { expectClose } from "../support/expect.js";
import { run } from "../support/studies.js";
import { predict } from "./support.js";

const hot = { power: 2, thermalResistance: 60, ratedTemperature: 125 };
const cooled = { stress: "junction", value: 170, limit: 100, isOverstressed: true, allowedResistance: 25 };

test.each([
  ["an own rate", { rate: 1e-7, ...hot }, {}, cooled],
  ["an own rate and a type", { type: "npn", rate: 1e-7, ...hot }, {}, cooled],
  ["a parts count", { type: "npn", ...hot }, { method: "parts-count" }, cooled],
  [
    "a resistor's own temperature",
    { type: "chip resistor", junction: 160, ratedTemperature: 125 },
    {},
    { stress: "temperature", value: 160, limit: 125 },
  ],
  [
    "an ambient above the rating",
    { rate: 1e-7, ratedTemperature: 40 },
    {},
    { stress: "temperature", value: 50, limit: 40 },
  ],
])("heat is judged with %s", async (_, row, input, finding) => {
  const { derating } = await predict([{ part: "U1", ...row }], { environment: "GB", temperature: 50, ...input });
  expect(derating.findings).toMatchObject([finding]);
});

test("heat is not judged where no temperature is known", async () => {
  const { derating } = await predict([{ part: "U1", rate: 1e-7, ...hot }]);
  expect(derating.checked).toBe(0);
});

test("a row's own load and cooling come before the usual ones of its library entry", async () => {
  const library = {
    rows: [
      { part: "C", type: "mlcc", stress: 0.3, ratedVoltage: 16 },
      { part: "D", type: "rectifier", stress: 0.4, ratedPower: 5, junction: 60 },
    ],
  };
  const rows = [{ part: "C", voltage: 15 }, { part: "C" }, { part: "D", power: 1, thermalResistance: 50 }];
  const { parts, derating } = await predict(rows, { environment: "GB", temperature: 40, library });
  expectClose(parts[0].factors.piV, (15 / 16 / 0.6) ** 3 + 1);
  expectClose(parts[1].factors.piV, 1.125);
  expectClose(parts[2].factors.piS, 0.4 ** 2.43);
  expect(parts[2].junctionTemperature).toBe(90);
  expect(derating.findings).toMatchObject([{ row: 1, stress: "voltage", value: 15 / 16 }]);
});

test("a stress that its row's own load contradicts is pointed out", async () => {
  const warningsWith = async (stress) =>
    (await predict([{ type: "mlcc", stress, voltage: 15, ratedVoltage: 16 }], { environment: "GB" })).warnings.join();
  expect(await warningsWith(0.3)).toContain("its voltage is 0.938 of its rating");
  expect(await warningsWith(0.9)).not.toContain("of its rating");
});

test("figures on an assembly's row that its parts do not take are pointed out", async () => {
  const under = (row) =>
    predict(
      [
        { level: 1, part: "Card", ...row },
        { level: 2, type: "mlcc" },
      ],
      { environment: "GB" },
    );
  expect((await under({ stress: 0.9, mttr: 2 })).warnings).toEqual(
    Array(2).fill(expect.stringMatching(/has no effect/)),
  );
  expect((await under({ rise: 5, quantity: 1, temperature: 40 })).warnings.join()).not.toMatch(/has no effect/);
});

test("a subtotal that bears an assembly's name is pointed out", async () => {
  const part = { assembly: "Card", part: "x", rate: 3e-6 };
  expect((await predict([{ part: "Card", rate: 3e-6 }, part])).warnings.join()).toMatch(/counts as a part/);
  expect((await predict([{ ...part, part: "Card" }, part])).warnings).toEqual([]);
});

test.each([
  "board.assemblies.Card.failureRate",
  "board.parts[0].rate",
  "board.phases[0].failureRate",
  "board.unreliabilityRatio",
  "review.byEffect.Dead.rate",
  "review.bySeverity.minor.criticality",
  "review.groups[0].rate",
])("what reads %s is approximate just where that is the handbook's", async (figure) => {
  const marksWith = async (part) => {
    const { results } = await run({
      analyses: {
        board: {
          type: "prediction",
          environment: "GB",
          goal: 0.9,
          phases: [{ time: 1 }, { time: 2 }],
          parts: { rows: [{ assembly: "Card", part: "F1", ...part }] },
        },
        review: {
          type: "fmeca",
          prediction: "board",
          worksheet: { rows: [{ item: "F1", mode: "Open", endEffect: "Dead", severityClass: "IV" }] },
        },
        load: { type: "stress-strength", stress: figure, strength: 1 },
        spread: { type: "worst-case", output: `x * ${figure}`, parts: { x: { min: 1, max: 2 } }, samples: 0 },
      },
    });
    return [isApproximate(results.load, "probability"), isApproximate(results.spread, "extremeValue")];
  };
  expect([await marksWith({ type: "fuse" }), await marksWith({ rate: 1e-6 })]).toEqual([
    [true, true],
    [false, false],
  ]);
});
