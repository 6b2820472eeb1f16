import { limits } from "../common/limits.js";
import { quote, suggest } from "../common/suggest.js";
import { commonUnits, isLifeUnit, isUnit, type LifeUnit } from "./units.js";

/** A name and the keys into it: `station.at[0].reliability`. */
export interface Reference {
  readonly kind: "reference";
  readonly root: string;
  readonly keys: readonly (string | number)[];
}

export type Operator = "+" | "-" | "*" | "/" | "^";

export type Expression =
  | Reference
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "unit"; readonly of: Expression; readonly unit: string }
  | { readonly kind: "negate"; readonly of: Expression }
  | { readonly kind: "chain"; readonly first: Expression; readonly rest: readonly (readonly [Operator, Expression])[] }
  | { readonly kind: "call"; readonly name: string; readonly inputs: readonly Expression[] };

export type Relation = ">=" | "<=" | ">" | "<" | "==";

export interface Comparison {
  readonly left: Expression;
  readonly relation: Relation;
  readonly right: Expression;
}

/** A mistake inside one expression. Its caller knows where the expression is. */
export class ExpressionError extends Error {
  readonly hint: string | undefined;

  constructor(message: string, hint?: string) {
    super(message);
    this.hint = hint;
  }
}

/** What the study defines, which decides how some text is read. */
export interface Vocabulary {
  readonly unit: LifeUnit;
  isDefined(name: string): boolean;
  /** Defined names with hyphens or other signs in them, longest first. */
  readonly unusualNames: readonly string[];
}

const numberPattern = /(?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const wordPattern = /[\p{L}_][\p{L}\p{M}\p{N}_]*/uy;
const unitPattern = /%|°[CF]|\p{L}+(?![\p{L}\p{N}_])/uy;
const quotedPattern = /"[^"]*"|'[^']*'|`[^`]*`/y;
const spelledOtherwise: Readonly<Record<string, string>> = {
  "−": "-",
  "×": "*",
  "·": "*",
  "÷": "/",
  "**": "^",
  "≥": ">=",
  "≤": "<=",
  "=": "==",
};

export const isPlainName = (name: string): boolean => /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(name);

class Parser {
  readonly #text: string;
  readonly #vocabulary: Vocabulary;
  #at = 0;
  #depth = 0;

  constructor(text: string, vocabulary: Vocabulary) {
    if (text.length > limits.expressionLength) {
      throw new ExpressionError(`An expression may have at most ${limits.expressionLength} characters.`);
    }
    const [, hours, minutes] = /^\s*(\d{1,2}):([0-5]\d)\s*$/.exec(text) ?? [];
    if (hours)
      throw new ExpressionError(
        `${quote(text)} is written as on a clock.`,
        `Write ${Number(hours)} h${Number(minutes) ? ` + ${Number(minutes)} min` : ""}.`,
      );
    this.#text = text;
    this.#vocabulary = vocabulary;
  }

  sum(): Expression {
    return this.#chain(
      () => this.#sign(/[-+−]/y),
      () => this.#product(),
    );
  }

  relation(): Relation {
    const relation = this.#sign(/[<>=]=?|[≥≤]/y);
    if (relation === undefined) this.end();
    if (relation === undefined)
      throw new ExpressionError("A requirement needs a comparison.", "Write it like: plant.mttf >= 5 y");
    return relation as Relation;
  }

  end(): void {
    this.#skipSpace();
    if (this.#at === this.#text.length) return;
    const rest = this.#text.slice(this.#at);
    if (/^,\d|^\d{3}\b/.test(rest)) {
      throw new ExpressionError(
        `${quote(this.#text)} is not a number.`,
        "Use a point for decimals and no thousands marks: 1.5, 8760.",
      );
    }
    const word = this.#take(wordPattern);
    if (word === undefined) throw new ExpressionError(`${quote(rest)} was not expected in ${quote(this.#text)}.`);
    if (this.#vocabulary.isDefined(word))
      throw new ExpressionError(`An operator is missing before ${quote(word)}.`, "Write * to multiply.");
    throw new ExpressionError(
      `${quote(word)} is not a known unit.`,
      `${suggest(word, commonUnits)} To count life in something else, set "unit:" for the study.`,
    );
  }

  #skipSpace(): void {
    while (/\s/.test(this.#text.charAt(this.#at))) this.#at++;
  }

  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text)?.[0];
    this.#at += match?.length ?? 0;
    return match;
  }

  /** Takes a sign after any space, in its plain spelling; takes nothing if it is not there. */
  #sign(pattern: RegExp): string | undefined {
    const start = this.#at;
    this.#skipSpace();
    const sign = this.#take(pattern);
    if (sign === undefined) this.#at = start;
    return sign === "per" ? "/" : sign && (spelledOtherwise[sign] ?? sign);
  }

  #expect(pattern: RegExp, what: string): string {
    this.#skipSpace();
    const token = this.#take(pattern);
    if (token !== undefined) return token;
    const rest = this.#text.slice(this.#at);
    throw new ExpressionError(
      `Expected ${what} ${rest ? `at ${quote(rest)} in` : "at the end of"} ${quote(this.#text)}.`,
    );
  }

  #chain(operator: () => string | undefined, operand: (operator?: string) => Expression): Expression {
    const first = operand();
    const rest: [Operator, Expression][] = [];
    for (let sign = operator(); sign !== undefined; sign = operator()) rest.push([sign as Operator, operand(sign)]);
    return rest.length === 0 ? first : { kind: "chain", first, rest };
  }

  #product(): Expression {
    return this.#chain(
      () => this.#sign(/\*(?!\*)|[/×·÷]|per\b/y),
      (operator) => (operator === "/" ? this.#loneUnit(false) : undefined) ?? this.#signed(),
    );
  }

  /** A unit of life after a slash, as in `2/y`. A name that the study defines comes first unless `beatsNames`. */
  #loneUnit(beatsNames: boolean): Expression | undefined {
    const start = this.#at;
    if (!beatsNames) this.#skipSpace();
    const unit = this.#take(/\p{L}+(?![\p{L}\p{N}_.([^])/uy);
    const isUnitHere =
      unit !== undefined &&
      isLifeUnit(unit, this.#vocabulary.unit) &&
      (beatsNames || !this.#vocabulary.isDefined(unit));
    if (isUnitHere) return { kind: "unit", of: { kind: "number", value: 1 }, unit };
    this.#at = start;
    return undefined;
  }

  #signed(): Expression {
    if (++this.#depth > limits.expressionDepth) {
      throw new ExpressionError(`An expression may be nested at most ${limits.expressionDepth} deep.`);
    }
    const sign = this.#sign(/[-+−]/y);
    const expression = sign === undefined ? this.#power() : this.#signed();
    this.#depth--;
    if (sign !== "-") return expression;
    // The sign of -40 degF belongs to the number, before the scale is changed.
    return expression.kind === "unit"
      ? { ...expression, of: { kind: "negate", of: expression.of } }
      : { kind: "negate", of: expression };
  }

  #power(): Expression {
    const base = this.#withUnit(this.#primary());
    if (this.#sign(/\^|\*\*/y) === undefined) return base;
    const exponent = this.#signed();
    // In 10^6 h the unit belongs to the power, not to the 6.
    const raised = (by: Expression): Expression => ({ kind: "chain", first: base, rest: [["^", by]] });
    return exponent.kind === "unit" ? { ...exponent, of: raised(exponent.of) } : raised(exponent);
  }

  #withUnit(expression: Expression): Expression {
    const start = this.#at;
    const perUnit =
      expression.kind === "number" && this.#depth === 1 && this.#take(/\s+\//y) !== undefined
        ? this.#loneUnit(true)
        : undefined;
    if (perUnit) return { kind: "chain", first: expression, rest: [["/", perUnit]] };
    this.#at = start;
    this.#skipSpace();
    const unit = this.#take(unitPattern);
    if (unit !== undefined && isUnit(unit, this.#vocabulary.unit)) return { kind: "unit", of: expression, unit };
    this.#at = start;
    return expression;
  }

  #primary(): Expression {
    this.#skipSpace();
    if (this.#take(/\(/y) !== undefined) {
      const inner = this.sum();
      this.#expect(/\)/y, '")"');
      return inner;
    }
    const root = this.#unusualName() ?? this.#take(quotedPattern)?.slice(1, -1) ?? this.#take(wordPattern);
    if (root === undefined) return this.#number();
    if (this.#take(/\(/y) === undefined) return { kind: "reference", root, keys: this.#keys() };
    const inputs = [this.sum()];
    while (this.#expect(/[,)]/y, '"," or ")"') === ",") inputs.push(this.sum());
    return { kind: "call", name: root, inputs };
  }

  #number(): Expression {
    const digits = this.#expect(numberPattern, "a number or a name");
    if (/^0\d/.test(digits)) {
      throw new ExpressionError(
        `The number ${quote(digits)} starts with a zero.`,
        "Write numbers with no thousands marks or padding: 1000.",
      );
    }
    return { kind: "number", value: Number(digits.replaceAll("_", "")) };
  }

  #unusualName(): string | undefined {
    const name = this.#vocabulary.unusualNames.find(
      (candidate) =>
        this.#text.startsWith(candidate, this.#at) &&
        !/[\p{L}\p{N}_]/u.test(this.#text.charAt(this.#at + candidate.length)),
    );
    this.#at += name?.length ?? 0;
    return name;
  }

  #keys(): (string | number)[] {
    const keys: (string | number)[] = [];
    for (let opener = this.#take(/[.[]/y); opener !== undefined; opener = this.#take(/[.[]/y)) {
      if (opener === ".") {
        keys.push(this.#take(quotedPattern)?.slice(1, -1) ?? this.#expect(/[\p{L}\p{M}\p{N}_]+/uy, "a key"));
        continue;
      }
      keys.push(
        this.#take(quotedPattern)?.slice(1, -1) ?? Number(this.#expect(/-?\d+/y, "a position or a name in quotes")),
      );
      this.#expect(/]/y, '"]"');
    }
    return keys;
  }
}

export function parseExpression(text: string, vocabulary: Vocabulary): Expression {
  const parser = new Parser(text, vocabulary);
  const expression = parser.sum();
  parser.end();
  return expression;
}

export function parseComparison(text: string, vocabulary: Vocabulary): Comparison {
  const parser = new Parser(text, vocabulary);
  const comparison = { left: parser.sum(), relation: parser.relation(), right: parser.sum() };
  parser.end();
  return comparison;
}

export function referencesIn(expression: Expression): Reference[] {
  switch (expression.kind) {
    case "reference":
      return [expression];
    case "number":
      return [];
    case "unit":
    case "negate":
      return referencesIn(expression.of);
    case "chain":
      return [expression.first, ...expression.rest.map(([, operand]) => operand)].flatMap(referencesIn);
    case "call":
      return expression.inputs.flatMap(referencesIn);
  }
}
