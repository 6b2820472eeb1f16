import * as v from "valibot";
import type { Path } from "../common/errors.js";
import { isRecord } from "../common/records.js";
import { nearest, quote, suggest } from "../common/suggest.js";

/** A mistake in the shape of a value. */
export interface Mistake {
  readonly path: Path;
  /** It is the key at the end of the path that is wrong, not its value. */
  readonly isKey?: boolean;
  readonly message: string;
  readonly hint?: string;
}

export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return "nothing";
  if (typeof value === "string") return quote(value);
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  if (Array.isArray(value)) return value.length === 0 ? "an empty list" : `a list of ${value.length}`;
  return typeof value === "object" ? "a map" : `a ${typeof value}`;
}

export function unknownKey(path: Path, key: string, known: readonly string[], owner: Record<string, unknown>): Mistake {
  const slip =
    /^\d/.test(key) && owner[key] === null
      ? "A comma ends a value here. Use a point for decimals and no thousands marks: 1.5, 8760."
      : key.includes(":")
        ? "Put a space after the colon."
        : undefined;
  const unused = known.filter((candidate) => !Object.hasOwn(owner, candidate));
  const hint = slip ?? suggest(key, nearest(key, unused) === undefined ? known : unused);
  return { path: [...path, key], isKey: true, message: `Unknown key ${quote(key)}.`, hint };
}

function mistakesOf(issue: v.GenericIssue, start: Path): Mistake[] {
  const path = [...start, ...(issue.path ?? []).map((step) => step.key as string | number)];
  const last = issue.path?.at(-1);
  if (last?.origin === "key" && isRecord(last.input)) {
    const owner = last.input;
    const known = issue.message.split(" ");
    const strangers = issue.type === "strict_object" ? Object.keys(owner).filter((key) => !known.includes(key)) : [];
    // valibot names only the first unknown key.
    if (issue.expected === "never") return strangers.map((key) => unknownKey(path.slice(0, -1), key, known, owner));
    const missing = String(last.key);
    if (strangers.some((key) => nearest(key, [missing]) !== undefined)) return [];
    const misspelt = issue.type === "loose_object" ? nearest(missing, Object.keys(owner)) : undefined;
    if (misspelt !== undefined) return [unknownKey(path.slice(0, -1), misspelt, [missing], owner)];
    return [{ path: path.slice(0, -1), isKey: true, message: `The key ${quote(missing)} is missing here.` }];
  }
  const found = describeValue(last && issue.kind === "validation" ? last.value : issue.input);
  if (issue.type === "picklist") {
    const key = path.findLast((step) => typeof step === "string");
    return [
      {
        path,
        message: `${found} is not a choice for ${quote(key ?? "this")}.`,
        hint: suggest(typeof issue.input === "string" ? issue.input : found, issue.message.split(" ")),
      },
    ];
  }
  return [{ path, message: `Expected ${issue.message}, but found ${found}.` }];
}

/** Checks a value's shape. After mistakes, `parsed` still holds the parts that could be read. */
export function parseShape(
  schema: v.GenericSchema,
  value: unknown,
  path: Path,
): { parsed: unknown; mistakes: Mistake[] } {
  const { output, issues = [] } = v.safeParse(schema, value);
  return { parsed: output, mistakes: issues.flatMap((issue) => mistakesOf(issue, path)) };
}
