import { isRecord } from "../common/records.js";
import { quote, suggest } from "../common/suggest.js";
import { type Scope, type Section, unresolved } from "./deferred.js";
import { ExpressionError, isPlainName, type Reference } from "./expression-parser.js";
import { bare, type Measure, measured, type Quantity } from "./units.js";

const sections = ["parameters", "results", "components"] as const;
const componentMeasures = new Map<string, Measure>([
  ["rate", "rate"],
  ["standbyRate", "rate"],
  ["mtbf", "time"],
  ["mttr", "time"],
]);

/** Thrown through an expression that reads something with no value yet. */
export class NotYet extends Error {}

/** A reference to a key that its result does not have. */
export class MissingKey extends ExpressionError {}

export const sectionOf = ({ root }: Reference, scope: Scope): Section | undefined =>
  sections.find((section) => scope.has(section, root));

export function describeReference(root: string, keys: Reference["keys"]): string {
  const step = (key: string | number): string =>
    typeof key === "number" ? `[${key}]` : isPlainName(key) ? `.${key}` : `[${quote(key)}]`;
  return root + keys.map(step).join("");
}

export function linkReference(reference: Reference, scope: Scope): void {
  const section = sectionOf(reference, scope);
  if (section) scope.need(section, reference.root, reference.keys);
  else if (reference.root !== "pi") {
    throw new ExpressionError(
      `There is no parameter or analysis named ${quote(reference.root)}.`,
      scope.suggestName(reference.root, ["parameters", "results"]),
    );
  }
}

/** The reason that a result gives for leaving a figure out. */
function reasonForAbsence(result: unknown, keys: Reference["keys"]): string | undefined {
  const figure = keys
    .filter((key) => typeof key === "string")
    .join(".")
    .replace("unreliability", "reliability");
  const omissions: unknown[] = isRecord(result) && Array.isArray(result.omitted) ? result.omitted : [];
  const omission = omissions.find(
    (entry) => isRecord(entry) && (entry.figure === figure || entry.figure === keys.at(-1)),
  );
  return isRecord(omission) ? String(omission.reason) : undefined;
}

/** What the keys lead to. Negative positions count from the end. */
export function follow(start: unknown, { root, keys }: Reference): unknown {
  return keys.reduce((value: unknown, key, depth) => {
    const inner: unknown = Array.isArray(value)
      ? /^-?\d+$/.test(String(key))
        ? value.at(Number(key))
        : undefined
      : isRecord(value) && Object.hasOwn(value, key)
        ? value[key]
        : undefined;
    if (inner !== undefined) return inner;
    const owner = describeReference(root, keys.slice(0, depth));
    if (Array.isArray(value))
      throw new MissingKey(`${owner} is a list of ${value.length}.`, `Pick one by position: ${owner}[0] is the first.`);
    const known = isRecord(value) ? Object.keys(value) : [];
    const longer = known.find((name) => !isPlainName(name) && name.startsWith(String(key)));
    const holder = known.find((name) => isRecord(value) && isRecord(value[name]) && Object.hasOwn(value[name], key));
    const hint = longer
      ? `Write a name with signs in it as ${owner}[${quote(longer)}].`
      : holder === undefined
        ? suggest(String(key), known)
        : `Did you mean ${describeReference(owner, [holder, key])}?`;
    throw new MissingKey(
      `${owner} has no ${quote(String(key))}.`,
      reasonForAbsence(start, keys.slice(0, depth + 1)) ?? hint,
    );
  }, start);
}

export function lookUpQuantity(reference: Reference, scope: Scope): Quantity {
  const { root, keys } = reference;
  const section = sectionOf(reference, scope);
  if (!section) return bare(Math.PI);
  const start = scope.resolved(section, root);
  if (start === unresolved) throw new NotYet();
  if (section === "parameters") {
    if (keys.length > 0)
      throw new ExpressionError(`${quote(root)} is a parameter, so it has no ${quote(String(keys[0]))}.`);
    return (start as { readonly value: Quantity }).value;
  }
  const value = follow(section === "components" && isRecord(start) ? start.keys : start, reference);
  const name = describeReference(root, keys);
  if (typeof value !== "number") {
    const inside = isRecord(value) ? Object.keys(value).find((key) => typeof value[key] === "number") : undefined;
    throw new ExpressionError(
      `${name} is not a number.`,
      inside && `Name a figure in it, such as ${describeReference(name, [inside])}.`,
    );
  }
  if (section === "components") return measured(value, componentMeasures.get(String(keys.at(-1))) ?? "any");
  scope.noteReading(root, keys);
  return measured(scope.displaced?.(root, keys, value) ?? value, scope.measureOf(root, keys));
}
