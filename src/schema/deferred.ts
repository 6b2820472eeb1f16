import type { Path } from "../common/errors.js";
import { isRecord } from "../common/records.js";
import type { Expression, Vocabulary } from "./expression-parser.js";
import type { Measure, Quantity } from "./units.js";

/** The kinds of named things in a study. `analyses` holds each one's input, and `results` what it gave. */
export type Section = "parameters" | "components" | "commonCauses" | "blocks" | "gates" | "analyses" | "results";

/** One number of a study, as it is written. */
export interface WrittenNumber {
  readonly text: string;
  readonly expression: Expression | undefined;
  readonly measure: Measure;
  readonly range: Range;
  /** Its value, before it is checked against its range. Throws if it has none. */
  quantityIn(scope: Scope): Quantity;
}

/** The values that a field takes. */
export interface Range {
  readonly min?: number;
  readonly above?: number;
  readonly max?: number;
  readonly below?: number;
  readonly whole?: boolean;
  /** It is a rise or a spread, which a temperature on a scale with another zero cannot give. */
  readonly isDifference?: boolean;
  /** It is an amount, which a percentage would be mistaken for a share of. This is the hint. */
  readonly insteadOfPercentage?: string;
  /** It is a rate that is seldom meant in the study's unit of time, so a bare number is warned of. */
  readonly expectsUnit?: boolean;
}

export interface NumberChanges {
  readonly values: ReadonlyMap<WrittenNumber, number>;
  /** If given, a number beyond an end of its range is taken at that end, and this hears where. */
  readonly onClamp?: (path: Path) => void;
}

/** The study as a value sees it. Paths start at the top of the study. */
export interface Scope extends Vocabulary {
  has(section: Section, name: string): boolean;
  namesIn(section: Section): Iterable<string>;
  /** A hint for a name that is in none of these sections. */
  suggestName(name: string, sections: readonly Section[], others?: Iterable<string>): string | undefined;
  /** Says that the value being linked depends on this one: on what lies at `keys` in it, or on all of it. */
  need(section: Section, name: string, keys?: Path): void;
  /** Hears of each number that is linked. */
  noteNumber?(path: Path, number: WrittenNumber): void;
  /** Given in a variant of the study, whose numbers may differ from those written. */
  readonly changes?: NumberChanges;
  /** A needed value, or `unresolved` if it has a mistake or has not been worked out yet. */
  resolved(section: Section, name: string): unknown;
  /** What the figure at some keys in an analysis's result measures. */
  measureOf(analysis: string, keys: Path): Measure;
  /** Says that a figure of a result has been read, so that what rests on an approximation can say so. */
  noteReading(analysis: string, keys: Path): void;
  /** The value at which a figure of a result is read: its estimate, unless its error is being carried through. */
  displaced?(analysis: string, keys: Path, estimate: number): number;
  report(path: Path, message: string, hint?: string): void;
  warn(path: Path, message: string): void;
}

export const unresolved: unique symbol = Symbol("unresolved");
export type Unresolved = typeof unresolved;

/**
 * A value that is known only once the things it names are. A study is read in three steps: schemas check its shape
 * and leave these in place, `link` finds what each depends on, and `resolve` gives the values, as often as needed.
 */
export abstract class Deferred {
  abstract link(path: Path, scope: Scope): void;
  /** The value, or `unresolved` after reporting why (unless that is the fault of something it needs). */
  abstract resolve(path: Path, scope: Scope): unknown;
}

function entriesOf(value: unknown): [string | number, unknown][] | undefined {
  if (Array.isArray(value) || value instanceof Map) return [...value.entries()];
  return isRecord(value) ? Object.entries(value) : undefined;
}

export function linkAll(value: unknown, path: Path, scope: Scope): void {
  if (value instanceof Deferred) value.link(path, scope);
  else
    for (const [key, inner] of entriesOf(value) ?? [])
      if (typeof inner === "object") linkAll(inner, [...path, key], scope);
}

/** A copy with every deferred value resolved, or `unresolved`. It goes on after a failure, to report every mistake. */
export function resolveAll(value: unknown, path: Path, scope: Scope): unknown {
  if (value instanceof Deferred) return value.resolve(path, scope);
  const isList = Array.isArray(value);
  if (!isList && !isRecord(value)) return value instanceof Map ? resolveMap(value, path, scope) : value;
  // Sampling resolves the same values many thousands of times, so this makes nothing but the copy and the paths.
  const copy = (isList ? [...value] : { ...value }) as Record<string | number, unknown>;
  let isResolved = true;
  for (const key of isList ? value.keys() : Object.keys(value)) {
    if (typeof copy[key] !== "object") continue;
    copy[key] = resolveAll(copy[key], [...path, key], scope);
    if (copy[key] === unresolved) isResolved = false;
  }
  return isResolved ? copy : unresolved;
}

function resolveMap(map: ReadonlyMap<string, unknown>, path: Path, scope: Scope): unknown {
  const copy = new Map([...map].map(([key, inner]) => [key, resolveAll(inner, [...path, key], scope)]));
  return [...copy.values()].includes(unresolved) ? unresolved : copy;
}
