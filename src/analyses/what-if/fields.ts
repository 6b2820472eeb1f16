// The keys that what-if analyses share. They keep their text, since each variant of the study reads it anew.
import * as v from "valibot";
import type { Path } from "../../common/errors.js";
import { isRecord } from "../../common/records.js";
import { Deferred, type Scope, unresolved } from "../../schema/deferred.js";
import { evaluateExpression } from "../../schema/expression-evaluator.js";
import {
  type Expression,
  ExpressionError,
  parseComparison,
  parseExpression,
  type Reference,
  referencesIn,
} from "../../schema/expression-parser.js";
import { linkExpressions, reporting } from "../../schema/quantities.js";
import { lookUpQuantity, sectionOf } from "../../schema/references.js";
import { deferring, described, type Field, listOf, namedMap } from "../../schema/shapes.js";
import { type Quantity, writeQuantity } from "../../schema/units.js";
import { parseUnitName } from "../systems/compile/link-names.js";

const valueOf = (expression: Expression, scope: Scope): Quantity =>
  evaluateExpression(expression, scope.unit, (reference) => lookUpQuantity(reference, scope));

/** Resolves to its own text, once the study as written has shown that it has a value. */
class Checked extends Deferred {
  readonly #text: string;
  readonly #parse: (text: string, scope: Scope) => Expression[];
  #expressions: Expression[] | undefined;

  constructor(text: string, parse: (text: string, scope: Scope) => Expression[]) {
    super();
    this.#text = text;
    this.#parse = parse;
  }

  link(path: Path, scope: Scope): void {
    const parsed = reporting(path, scope, () => this.#parse(this.#text, scope));
    if (parsed !== unresolved && linkExpressions(parsed, path, scope)) this.#expressions = parsed;
  }

  resolve(path: Path, scope: Scope): unknown {
    const values = reporting(path, scope, () => this.#expressions?.map((part) => valueOf(part, scope)));
    return values === undefined || values === unresolved ? unresolved : this.#text;
  }
}

export const figureField = (description: string): Field<string, string> =>
  deferring(
    v.pipe(v.string("a figure, such as plant.mttf"), v.metadata({ description, "x-measure": "any" })),
    (text) => new Checked(text, (own, scope) => [parseExpression(own, scope)]),
  );

const sidesOf = (text: string, scope: Scope): Expression[] => {
  const { left, right } = parseComparison(text, scope);
  return [left, right];
};

export const requirementsField: Field<readonly string[], readonly string[]> = described(
  listOf(
    deferring(v.string("a comparison, such as plant.mttf >= 5 y"), (text) => new Checked(text, sidesOf)),
    0,
  ),
  "Comparisons to judge in place of the study's requirements.",
) as Field<readonly string[], readonly string[]>;

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return Array.isArray(value) || isRecord(value) ? Object.values(value).flatMap(textsIn) : [];
}

/** Only the place that a value goes to can tell whether it is meant as an expression. */
function asExpression(text: string, scope: Scope): Expression | undefined {
  try {
    return parseExpression(text, scope);
  } catch (error) {
    if (error instanceof ExpressionError) return undefined;
    throw error;
  }
}

/** A value that will be written into the study. */
class NewValue extends Deferred {
  readonly #value: unknown;

  constructor(value: unknown) {
    super();
    this.#value = value;
  }

  link(_: Path, scope: Scope): void {
    for (const text of textsIn(this.#value)) {
      const unit = parseUnitName(text, scope);
      if (unit) scope.need("components", unit.component);
      for (const section of ["blocks", "gates"] as const) scope.need(section, text);
      const expression = asExpression(text, scope);
      for (const reference of expression ? referencesIn(expression) : []) {
        const section = sectionOf(reference, scope);
        if (section) scope.need(section, reference.root, reference.keys.length > 0 ? reference.keys : undefined);
      }
    }
  }

  /** `plant.times: plant.mttf / 2` would be a cycle in the changed study, so it is worked out in this one. */
  resolve(path: Path, scope: Scope): unknown {
    const name = String(path.at(-1));
    const expression = typeof this.#value === "string" ? asExpression(this.#value, scope) : undefined;
    const isOwn = (reference: Reference): boolean =>
      sectionOf(reference, scope) === "results" && name.startsWith(`${reference.root}.`);
    if (!expression || !referencesIn(expression).some(isOwn)) return this.#value;
    return reporting(path, scope, () => writeQuantity(valueOf(expression, scope), scope.unit));
  }
}

export type Changes = ReadonlyMap<string, unknown>;

export const changesField = (description: string): Field<Readonly<Record<string, unknown>>, Changes> =>
  described(
    namedMap(
      deferring(
        described(
          v.union([v.number(), v.string(), v.boolean(), v.array(v.unknown()), v.looseObject({})], "a value"),
          "The new value.",
        ),
        (value) => new NewValue(value),
      ),
    ),
    description,
  );
