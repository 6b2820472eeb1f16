import * as v from "valibot";
import type { Path } from "../common/errors.js";
import { quote } from "../common/suggest.js";
import { Deferred, type Range, type Scope, type Unresolved, unresolved, type WrittenNumber } from "./deferred.js";
import { evaluateExpression } from "./expression-evaluator.js";
import { type Expression, ExpressionError, parseExpression, referencesIn } from "./expression-parser.js";
import { linkReference, lookUpQuantity, NotYet } from "./references.js";
import { deferring, type Field } from "./shapes.js";
import { areAlike, bare, describeKind, type Measure, measured, type Quantity } from "./units.js";

/** A number, or a text with a unit or an expression. */
export type WrittenQuantity = number | string;

/** Runs `work`, and reports a mistake in an expression at `path`. */
export function reporting<Value>(path: Path, scope: Scope, work: () => Value): Value | Unresolved {
  try {
    return work();
  } catch (error) {
    if (error instanceof ExpressionError) scope.report(path, error.message, error.hint);
    else if (!(error instanceof NotYet)) throw error;
    return unresolved;
  }
}

/** Notes what the expressions depend on, and says whether all their names are known. */
export function linkExpressions(expressions: readonly Expression[], path: Path, scope: Scope): boolean {
  const outcomes = expressions
    .flatMap(referencesIn)
    .map((reference) => reporting(path, scope, () => linkReference(reference, scope)));
  return !outcomes.includes(unresolved);
}

const plainNumber = /^-?(?:0|[1-9]\d*)(?:\.\d*)?(?:[eE][+-]?\d+)?$/;

class DeferredQuantity extends Deferred implements WrittenNumber {
  expression: Expression | undefined;
  readonly measure: Measure;
  readonly range: Range;
  readonly #written: WrittenQuantity;
  readonly #keepsUnit: boolean;
  /** Its value, once known, if it names nothing. */
  #constant: Quantity | undefined;
  #isConstant = true;

  /** With no range, it keeps its unit. */
  constructor(written: WrittenQuantity, measure: Measure, range?: Range) {
    super();
    this.#written = typeof written === "string" && plainNumber.test(written) ? Number(written) : written;
    this.measure = measure;
    this.range = range ?? anyRange;
    this.#keepsUnit = range === undefined;
  }

  get text(): string {
    return String(this.#written);
  }

  link(path: Path, scope: Scope): void {
    const written = this.#written;
    scope.noteNumber?.(path, this);
    if (typeof written === "number") return;
    const expression = reporting(path, scope, () => parseExpression(written, scope));
    if (expression === unresolved || !linkExpressions([expression], path, scope)) return;
    this.expression = expression;
    this.#isConstant = referencesIn(expression).length === 0;
  }

  quantityIn(scope: Scope): Quantity {
    if (this.#constant) return this.#constant;
    const [written, expression] = [this.#written, this.expression];
    if (typeof written === "number") return bare(written);
    if (!expression) throw new NotYet();
    const quantity = evaluateExpression(expression, scope.unit, (reference) => lookUpQuantity(reference, scope));
    if (this.#isConstant) this.#constant = quantity;
    return quantity;
  }

  resolve(path: Path, scope: Scope): Quantity | number | Unresolved {
    return reporting(path, scope, () => {
      const { changes } = scope;
      const changed = changes?.values.get(this);
      let quantity = this.quantityIn(scope);
      if (changed !== undefined) quantity = { ...quantity, value: changed };
      const { min = -Infinity, max = Infinity } = this.range;
      if (changes?.onClamp && (quantity.value < min || quantity.value > max)) {
        changes.onClamp(path);
        quantity = { ...quantity, value: quantity.value < min ? min : max };
      }
      const written = changed ?? this.#written;
      if (
        this.range.expectsUnit &&
        changed === undefined &&
        scope.unit.hours &&
        quantity.time === 0 &&
        quantity.value > 0
      )
        scope.warn(
          path,
          `${show(written)} has no unit, so it is taken as so much per ${scope.unit.name}. For an amount a year, write /y after it.`,
        );
      return this.#keepsUnit ? finite(quantity, written) : accepted(quantity, written, this.measure, this.range);
    });
  }
}

const anyRange: Range = {};
const show = (written: WrittenQuantity): string => (typeof written === "number" ? String(written) : quote(written));

function describeRange({ min, above, max, below, whole }: Range): string {
  const ends = [
    min !== undefined && max !== undefined ? `from ${min} to ${max}` : undefined,
    min !== undefined && max === undefined ? `${min} or more` : undefined,
    above === undefined ? undefined : `above ${above}`,
    max !== undefined && min === undefined ? `at most ${max}` : undefined,
    below === undefined ? undefined : `below ${below}`,
  ];
  return `${whole ? "a whole number, " : ""}${ends.filter((end) => end !== undefined).join(" and ") || "of any size"}`;
}

const examples: Readonly<Record<Measure, string | undefined>> = {
  time: "Write a time, such as 8 h, 30 min or 1 y.",
  rate: "Write a rate, such as 2 /y, 50 FIT or 1e-4 /h.",
  temperature: "Write a temperature, such as 85 degC.",
  number: "Write a number with no unit, or a percentage.",
  any: undefined,
};

function finite(quantity: Quantity, written: WrittenQuantity): Quantity {
  if (Number.isFinite(quantity.value)) return quantity;
  throw new ExpressionError(`${show(written)} is infinite, or too large for a number.`);
}

function accepted(quantity: Quantity, written: WrittenQuantity, measure: Measure, range: Range): number {
  const wanted = measured(0, measure);
  if (measure !== "any" && !areAlike(quantity, wanted)) {
    throw new ExpressionError(
      `${show(written)} is ${describeKind(quantity)}, but ${describeKind(wanted)} belongs here.`,
      examples[measure],
    );
  }
  if (range.insteadOfPercentage && /^[\d.\s]+%\s*$/.test(String(written)))
    throw new ExpressionError(
      `${show(written)} is a percentage, but an amount belongs here.`,
      range.insteadOfPercentage,
    );
  if (range.isDifference && quantity.hasOffset)
    throw new ExpressionError(
      `${show(written)} is read as a point on its scale, but a difference belongs here.`,
      "Write it in degC.",
    );
  const { min = -Infinity, above = -Infinity, max = Infinity, below = Infinity, whole = false } = range;
  const exact = finite(quantity, written).value + 0;
  // 0.1 * 30 is meant as 3.
  const value = whole && Math.abs(exact - Math.round(exact)) < 1e-9 ? Math.round(exact) : exact;
  if (whole && value > Number.MAX_SAFE_INTEGER && max === Infinity)
    throw new ExpressionError(`${show(written)} is too large to count with.`);
  if (value >= min && value > above && value <= max && value < below && (!whole || Number.isInteger(value)))
    return value;
  const isPercentage = Math.min(max, below) === 1 && value > 1 && value <= 100;
  const comesTo = written === value ? "" : `, which comes to ${Number(value.toPrecision(6))},`;
  throw new ExpressionError(
    `${show(written)}${comesTo} is out of range: it must be ${describeRange(range)}.`,
    isPercentage ? `For a percentage write ${value} %.` : undefined,
  );
}

function writtenField(description: string, measure: Measure): Field<WrittenQuantity, WrittenQuantity> {
  return v.pipe(
    v.union([v.number(), v.string()], "a number, a quantity with its unit, or an expression"),
    v.metadata({ description, "x-measure": measure }),
  );
}

/** A field that takes a number, a unit or an expression, and gives a finite number in the study's units. */
export function quantity(measure: Measure, description: string, range: Range = {}): Field<WrittenQuantity, number> {
  return deferring(writtenField(description, measure), (text) => new DeferredQuantity(text, measure, range));
}

/** A field that keeps the unit of whatever it is given. */
export function anyQuantity(description: string): Field<WrittenQuantity, Quantity> {
  return deferring(writtenField(description, "any"), (text) => new DeferredQuantity(text, "any"));
}

export const probability = (description: string): Field<WrittenQuantity, number> =>
  quantity("number", description, { min: 0, max: 1 });
export const duration = (description: string): Field<WrittenQuantity, number> =>
  quantity("time", description, { min: 0 });
export const rate = (description: string): Field<WrittenQuantity, number> => quantity("rate", description, { min: 0 });
export const count = (description: string, min = 1, max?: number): Field<WrittenQuantity, number> =>
  quantity("number", description, { min, max, whole: true });

export const money = (description: string): Field<WrittenQuantity, number> =>
  quantity("number", description, { min: 0 });
