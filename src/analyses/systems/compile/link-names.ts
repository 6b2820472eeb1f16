import { dependencyOrder } from "../../../common/dependency-order.js";
import type { Path } from "../../../common/errors.js";
import { isRecord } from "../../../common/records.js";
import { quote } from "../../../common/suggest.js";
import type { Scope } from "../../../schema/deferred.js";

/** One place where a structure or formula names something. */
export interface NameUse {
  readonly name: string;
  readonly path: Path;
  readonly isTransfer: boolean;
  readonly isInCircuit: boolean;
}

/** The keys under which the notations hold more logic. */
const structureKeys = [
  "series",
  "parallel",
  "of",
  "standby",
  "network",
  "nodes",
  "links",
  "via",
  "circuit",
  "transfer",
];
const formulaKeys = ["or", "and", "not", "xor", "iff", "imply", "nand", "nor", "inhibit", "condition"];
const dynamicKeys = [
  "switch",
  "loadSharing",
  "priorityAnd",
  "priorityOr",
  "spare",
  "sequence",
  "when",
  "trigger",
  "exclusive",
];
/** These list units, which a common-cause group may stand for. */
const unitKeys = new Set<unknown>([
  "fails",
  "affects",
  "reveals",
  "renews",
  "repairOf",
  "renew",
  "repairs",
  "repairOrder",
  "failWhileDown",
  "for",
]);
const logicKeys = new Set([
  ...structureKeys,
  ...formulaKeys,
  "stages",
  "stops",
  ...dynamicKeys,
  ...unitKeys,
  "structure",
  "top",
  "stress",
]);

/** The names in a structure or formula, which may have mistakes in its shape. */
export function namesIn(logic: unknown, start: Path): NameUse[] {
  const uses: NameUse[] = [];
  const visit = (part: unknown, path: Path, isTransfer: boolean, isInCircuit: boolean): void => {
    if (typeof part === "string") uses.push({ name: part, path, isTransfer, isInCircuit });
    else if (Array.isArray(part) || part instanceof Map) {
      for (const [key, inner] of part.entries()) visit(inner, [...path, key], false, isInCircuit);
    } else if (isRecord(part)) {
      for (const key of Object.keys(part))
        if (logicKeys.has(key)) visit(part[key], [...path, key], key === "transfer", isInCircuit || key === "circuit");
    }
  };
  visit(logic, start, false, false);
  return uses;
}

export interface UnitName {
  readonly component: string;
  /** From 1. */
  readonly copy?: number;
  readonly mode?: string;
}

/** Reads `pump`, `pump#2`, `valve.open` or `valve#2.open`. A component with just that name comes first. */
export function parseUnitName(name: string, scope: Pick<Scope, "has">): UnitName | undefined {
  for (let end = name.length; end > 0; end = name.lastIndexOf(".", end - 1)) {
    const [unit, mode] = [name.slice(0, end), end < name.length ? name.slice(end + 1) : undefined];
    if (scope.has("components", unit)) return { component: unit, mode };
    const [, component, copy] = /^(.*)#([1-9]\d*)$/s.exec(unit) ?? [];
    if (copy && scope.has("components", component)) return { component, copy: Number(copy), mode };
  }
  return undefined;
}

export const sharedSections = ["blocks", "gates"] as const;

function linkUse({ name, path, isTransfer }: NameUse, scope: Scope, local: Iterable<string>): void {
  if (path.at(-1) === "repairOrder" || (unitKeys.has(path.at(-2)) && scope.has("commonCauses", name))) return;
  const section = [...sharedSections, ...(isTransfer ? (["analyses"] as const) : [])].find((candidate) =>
    scope.has(candidate, name),
  );
  if (section) return scope.need(section, name);
  const unit = isTransfer ? undefined : parseUnitName(name, scope);
  if (unit) return scope.need("components", unit.component);
  if (isTransfer) {
    return scope.report(
      path,
      `There is no block, gate or analysis named ${quote(name)}.`,
      scope.suggestName(name, [...sharedSections, "analyses"], local),
    );
  }
  const isOtherAnalysis = scope.has("analyses", name) && path[1] !== name;
  const hint = isOtherAnalysis
    ? `To use that analysis's logic here, write { transfer: ${name} }.`
    : scope.suggestName(name, ["components", ...sharedSections], local);
  scope.report(path, `There is no component, block or gate named ${quote(name)}.`, hint);
}

/** The message and hint for things that depend on themselves. */
export function describeCycle(names: readonly string[]): [string, string] {
  const shown = names.length > 14 ? [...names.slice(0, 10), `(${names.length - 12} more)`, ...names.slice(-2)] : names;
  return [
    `These form a cycle: ${shown.join(" -> ")}.`,
    "Nothing can depend on itself; take one of these references out.",
  ];
}

/** Links a block or gate of the study. */
export function linkSharedLogic(logic: unknown, path: Path, scope: Scope): void {
  for (const use of namesIn(logic, path)) linkUse(use, scope, []);
}

/** The names in `assume` or in `substitutions`, in a shape that `namesIn` can walk. */
export function namesBeside(value: unknown): unknown {
  if (value instanceof Map) return new Map([...value.keys()].map((name) => [name, name]));
  return Array.isArray(value)
    ? value.map((rule: unknown) => new Map(isRecord(rule) ? Object.entries(rule) : []))
    : undefined;
}

/** Links an analysis that has its logic under `rootKey` and its own named parts under `localKey`. */
export function linkOwnLogic(parsed: unknown, path: Path, scope: Scope, rootKey: string, localKey: string): void {
  if (!isRecord(parsed)) return;
  const local: ReadonlyMap<string, unknown> = parsed[localKey] instanceof Map ? parsed[localKey] : new Map();
  const localsIn = (logic: unknown, at: Path): string[] =>
    namesIn(logic, at).flatMap((use) => {
      if (local.has(use.name)) return [use.name];
      linkUse(use, scope, local.keys());
      return [];
    });
  const inputsOf = new Map([...local].map(([name, logic]) => [name, localsIn(logic, [...path, localKey, name])]));
  const order = (roots: Iterable<string>): string[] =>
    dependencyOrder(
      roots,
      (name) => inputsOf.get(name) ?? [],
      (cycle) => scope.report([...path, localKey, cycle[0]], ...describeCycle(cycle)),
    );

  for (const key of ["assume", "substitutions"]) localsIn(namesBeside(parsed[key]), [...path, key]);
  for (const key of ["repairOrder", "failWhileDown", "teams", "spares", "throughput", "turnarounds"])
    localsIn(parsed[key], [...path, key]);
  const used = new Set(order([rootKey, "dependencies"].flatMap((key) => localsIn(parsed[key], [...path, key]))));
  const unused = [...local.keys()].filter((name) => !used.has(name));
  if (unused.length > 0) {
    order(local.keys());
    const others = unused.length > 1 ? ` and ${unused.length - 1} more are` : " is";
    scope.warn(
      [...path, localKey, unused[0]],
      `${quote(unused[0])}${others} not under the ${rootKey} of this analysis.`,
    );
  }
  for (const name of local.keys()) {
    const section = (["components", ...sharedSections] as const).find((candidate) => scope.has(candidate, name));
    if (section)
      scope.report(
        [...path, localKey, name],
        `${quote(name)} is also the name of one of the study's ${section}.`,
        "Rename one of them.",
      );
  }
}
