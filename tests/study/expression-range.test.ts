// Interval arithmetic against the expression itself, worked out at many points.
import { expect, test } from "vitest";
import { evaluateExpression } from "../../src/schema/expression-evaluator.js";
import { parseExpression } from "../../src/schema/expression-parser.js";
import { expressionRange } from "../../src/schema/expression-range.js";
import { bare, lifeUnit } from "../../src/schema/units.js";

const unit = lifeUnit();
const parsed = (text) => parseExpression(text, { unit, isDefined: (name) => name === "x", unusualNames: [] });

test.each([
  "-x",
  "3 - 2 * x",
  "1 / (x + 3)",
  "x^2",
  "x^3",
  "(x + 3)^-2",
  "2^x",
  "pow(x + 3, 0.3)",
  "(x) min",
  "abs(x)",
  "cosh(x)",
  "sin(x)",
  "cos(x)",
  "cos(2 * x + 1)",
  "tan(x / 3)",
  "acos(x / 4)",
  "exp(x)",
  "ln(x + 3)",
  "floor(x)",
  "min(x, 1)",
  "max(x, 0, 1)",
  "mod(x + 2, 7)",
  "mod(x + 2, 2)",
  "less(x, 1)",
  "if(less(x, 9), 1, 2)",
])("the range of %s for x from -2 to 3 is that of its values", (text) => {
  const steps = 5000;
  const values = Array.from(
    { length: steps + 1 },
    (_, step) => evaluateExpression(parsed(text), unit, () => bare(-2 + (5 * step) / steps)).value,
  );
  const [lower, upper] = expressionRange(parsed(text), unit, () => [-2, 3]);
  // The points are 0.001 apart, so they may fall that far short of an extreme.
  for (const excess of [Math.min(...values) - lower, upper - Math.max(...values)]) {
    expect(excess).toBeGreaterThanOrEqual(0);
    expect(excess).toBeLessThan(0.0011);
  }
});

test.each([
  ["1 / x", [0, 2], [0.5, Infinity]],
  ["1 / x", [2, Infinity], [0, 0.5]],
  ["0 * x", [2, Infinity], [0, 0]],
  ["1 / x", [-1, 2], [-Infinity, Infinity]],
  ["ln(x)", [-1, 2], [-Infinity, Infinity]],
  ["tan(x)", [1, 2], [-Infinity, Infinity]],
])("%s for x in %j has the range %j", (text, x, range) => {
  expect(expressionRange(parsed(text), unit, () => x)).toEqual(range);
});
