// Interval arithmetic: the values that an expression can take while what it reads stays within some ranges.
import { evaluateExpression } from "./expression-evaluator.js";
import { type Expression, ExpressionError, type Operator, type Reference } from "./expression-parser.js";
import { bare, inUnit, type LifeUnit } from "./units.js";

/** Either end may be infinite. */
export type Interval = readonly [lower: number, upper: number];

const everything: Interval = [-Infinity, Infinity];

/** Where an expression has no value in part of a range, nothing is known of it. */
const spanning = (...values: number[]): Interval =>
  values.some(Number.isNaN) ? everything : [Math.min(...values), Math.max(...values)];

/** An infinite end is never reached, so 0 times it is 0. */
const product = (a: Interval, b: Interval): Interval =>
  spanning(...a.flatMap((x) => b.map((y) => (x === 0 || y === 0 ? 0 : x * y))));

const hasInside = ([lower, upper]: Interval, value: number): boolean => lower < value && value < upper;

function reciprocal(interval: Interval): Interval {
  const [lower, upper] = interval;
  if (hasInside(interval, 0)) return everything;
  return [upper === 0 ? -Infinity : 1 / upper, lower === 0 ? Infinity : 1 / lower];
}

function power(base: Interval, exponent: Interval): Interval {
  const corners = base.flatMap((x) => exponent.map((y) => x ** y));
  if (base[0] >= 0) return spanning(...corners);
  const [whole] = exponent;
  if (whole !== exponent[1] || !Number.isInteger(whole)) return everything;
  if (whole < 0) return reciprocal(power(base, [-whole, -whole]));
  return spanning(...corners, ...(hasInside(base, 0) ? [0 ** whole] : []));
}

function apply(operator: Operator, a: Interval, b: Interval): Interval {
  switch (operator) {
    case "+":
      return spanning(a[0] + b[0], a[1] + b[1]);
    case "-":
      return spanning(a[0] - b[1], a[1] - b[0]);
    case "*":
      return product(a, b);
    case "/":
      // Dividing the ends themselves rounds as the expression does.
      return b[0] > 0 && b[1] < Infinity
        ? spanning(...a.flatMap((x) => b.map((y) => x / y)))
        : product(a, reciprocal(b));
    case "^":
      return power(a, b);
  }
}

function remainder(a: Interval, b: Interval): Interval {
  const [first, last] = a.map((end) => Math.trunc(end / b[0]));
  if (b[0] === b[1] && first === last) return spanning(a[0] % b[0], a[1] % b[0]);
  const most = Math.max(...b.map(Math.abs));
  return [Math.min(0, Math.max(a[0], -most)), Math.max(0, Math.min(a[1], most))];
}

/** Whether an angle of `phase`, or that plus some multiple of `period`, is in the interval. */
const passes = ([lower, upper]: Interval, phase: number, period: number): boolean =>
  phase + period * Math.ceil((lower - phase) / period) <= upper;

/** Outside these a function has no value. */
const domains: Readonly<Record<string, Interval>> = {
  ln: [0, Infinity],
  log10: [0, Infinity],
  log1p: [-1, Infinity],
  sqrt: [0, Infinity],
  asin: [-1, 1],
  acos: [-1, 1],
};

function call(name: string, inputs: readonly Interval[], unit: LifeUnit): Interval {
  const [a, b] = inputs;
  const at = (value: number): number =>
    evaluateExpression({ kind: "call", name, inputs: [{ kind: "number", value }] }, unit, () => bare(0)).value;
  switch (name) {
    case "min":
    case "max":
      return [Math[name](...inputs.map(([lower]) => lower)), Math[name](...inputs.map(([, upper]) => upper))];
    case "pow":
      return power(a, b);
    case "mod":
      return remainder(a, b);
    case "less":
      return [Number(a[1] < b[0]), Number(a[0] < b[1])];
    case "equal":
      return [Number(a[0] === b[1] && a[1] === b[0]), Number(a[0] <= b[1] && b[0] <= a[1])];
    case "abs":
    case "cosh":
      return spanning(...[...a, ...(hasInside(a, 0) ? [0] : [])].map(at));
    case "sin":
    case "cos": {
      const crest = name === "sin" ? Math.PI / 2 : 0;
      return [
        passes(a, crest + Math.PI, 2 * Math.PI) ? -1 : Math.min(...a.map(at)),
        passes(a, crest, 2 * Math.PI) ? 1 : Math.max(...a.map(at)),
      ];
    }
    case "tan":
      return passes(a, Math.PI / 2, Math.PI) ? everything : spanning(...a.map(at));
    default: {
      // Every other function is monotone.
      const [least, most] = domains[name] ?? everything;
      return a[0] < least || a[1] > most ? everything : spanning(...a.map(at));
    }
  }
}

/** It holds every value of the expression, and no others if nothing with a range is read twice. */
export function expressionRange(
  expression: Expression,
  unit: LifeUnit,
  lookUp: (reference: Reference) => Interval,
): Interval {
  const rangeOf = (part: Expression): Interval => {
    switch (part.kind) {
      case "number":
        return [part.value, part.value];
      case "reference":
        return lookUp(part);
      case "negate":
        return spanning(...rangeOf(part.of).map((end) => -end));
      case "unit":
        return spanning(...rangeOf(part.of).map((end) => inUnit(end, part.unit, unit)?.value ?? Number.NaN));
      case "chain":
        return part.rest.reduce((left, [operator, next]) => apply(operator, left, rangeOf(next)), rangeOf(part.first));
      case "call": {
        if (part.name !== "if") return call(part.name, part.inputs.map(rangeOf), unit);
        const [lower, upper] = rangeOf(part.inputs[0]);
        return spanning(
          ...(lower === 0 && upper === 0 ? [] : rangeOf(part.inputs[1])),
          ...(lower > 0 || upper < 0 ? [] : rangeOf(part.inputs[2])),
        );
      }
    }
  };
  try {
    return rangeOf(expression);
  } catch (error) {
    // A mistake in the side of an `if` that the estimate does not take.
    if (error instanceof ExpressionError) return everything;
    throw error;
  }
}
