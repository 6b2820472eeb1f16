// A figure with a range shows only the digits that the range supports.
import { expect, test } from "vitest";
import { formatValue } from "../../src/analyses/numbers.js";
import { marksOf } from "../../src/analyses/systems/views/method-views.js";
import { textReport } from "../../src/index.js";
import { lifeUnit } from "../../src/schema/units.js";
import { run } from "../support/studies.js";

const shown = (value, format, lower, upper, more = {}) =>
  formatValue({ value, format, isApproximate: true, range: { lower, upper, estimate: value }, ...more }, lifeUnit());

test.each([
  [15605, "number", 15545, 15665, "≈ 15,600"],
  [0.012345, "probability", 0.01228, 0.01241, "≈ 0.0123"],
  [3.4567e-7, "probability", 3.4e-7, 3.52e-7, "≈ 3.5e-7"],
  [1234.5678, "number", 1234.5677, 1234.5679, "≈ 1,235"],
  [342269, "time", 338000, 346000, "≈ 340,000 h (39 y)"],
  [0.2345, "time", 0.23, 0.24, "≈ 14 min"],
  [2.345e-5, "rate", 2.3e-5, 2.4e-5, "≈ 2.3e-5 /h (0.21 /y)"],
  [0.9997987, "nines", 0.99979, 0.999807, "≈ 99.98 %"],
  [0.9998765, "nines", 0.999871, 0.999882, "≈ 99.988 %"],
  [0.4554, "nines", 0.4438, 0.467, "≈ 46 %"],
  [0.99996, "probability", 0.999955, 0.999965, "≈ 0.99996"],
  [0.99995, "nines", 0.9998, 0.99999, "≈ 99.98 % to 99.999 %"],
  [0.0092, "nines", 0.0071, 0.0121, "≈ 0.71 % to 1.3 %"],
  [100, "time", 12.3, 187, "≈ 12 h to 190 h"],
  [0, "probability", 0, 3.135e-6, "≈ 0 to 3.2e-6"],
  [5000, "time", 2074, Infinity, "≥ 2,000 h"],
  [Infinity, "time", 2074, Infinity, "≥ 2,000 h"],
])("%d as %s, from %d to %d, is %s", (value, format, lower, upper, text) => {
  expect(shown(value, format, lower, upper)).toBe(text);
});

test("a bound is no estimate, so it keeps its digits", () => {
  expect(shown(0.00571, "probability", 0, 0.00571, { bound: "upper" })).toBe("≤ 0.00571");
});

const result = {
  at: [{ availability: 1, unavailability: 2.345e-20, meanUnavailability: 0.001234 }],
  intervals: {
    at: [
      {
        availability: { lower: 1, upper: 1 },
        unavailability: { lower: 2e-20, upper: 2.7e-20 },
        meanUnavailability: { lower: 0.00118, upper: 0.00129 },
      },
    ],
  },
  standardErrors: { at: [{ availability: 2e-21, unavailability: 2e-21, meanUnavailability: 3e-5 }] },
  methods: [{ figures: ["at"], solver: "simulation", exact: false, assumptions: [] }],
};

test("an availability that rounds to 1 is judged on the range of its complement", () => {
  const figure = { value: 1, complement: 2.345e-20, format: "nines", ...marksOf(result, "at.0.availability") };
  expect(formatValue(figure, lifeUnit())).toBe("≈ 1 - 2e-20");
});

test("a multiple of a figure has that multiple of its range", () => {
  const downtime = { value: 0.001234 * 5000, format: "time", ...marksOf(result, "at.-1.meanUnavailability") };
  expect(formatValue(downtime, lifeUnit())).toBe("≈ 6 h");
});

test("the headline of a short simulation is rounded, and its result is not", async () => {
  const outcome = await run({
    components: { u: { mtbf: 3000 } },
    analyses: { a: { type: "block-diagram", structure: "u", times: [500], solver: "simulation", runs: 400 } },
  });
  // 400 lives leave 8 % of 3,000 h open, which is more than 100 h.
  expect(textReport(outcome)).toMatch(/\n {2}MTTF +≈ 3,000 h\n/);
  expect(outcome.results.a.mttf).not.toBe(3000);
});
