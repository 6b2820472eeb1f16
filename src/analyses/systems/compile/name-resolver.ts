import type { Path } from "../../../common/errors.js";
import { isRecord } from "../../../common/records.js";
import { type Scope, unresolved } from "../../../schema/deferred.js";
import type { Component } from "../schema/components.js";
import type { Dependency } from "../schema/dependencies.js";
import type { Formula, Structure } from "../schema/logic-types.js";
import { parseUnitName, sharedSections, type UnitName } from "./link-names.js";

/** A structure or formula with a name, or the root of an analysis. `locals` are the names that only it can see. */
export type NamedLogic = {
  readonly name: string;
  readonly path: Path;
  readonly locals: ReadonlyMap<string, NamedLogic>;
  /** Those of an analysis go wherever its logic does. */
  readonly dependencies?: readonly Dependency[];
} & (
  | { readonly notation: "structure"; readonly body: Structure }
  | { readonly notation: "formula"; readonly body: Formula }
);

export interface UnitTarget extends UnitName {
  readonly kind: "units";
  readonly definition: Component;
}

/** What a name stands for. It is `unknown` after a mistake elsewhere, or while it waits for a result. */
export type Target = { readonly kind: "logic"; readonly logic: NamedLogic } | UnitTarget | { readonly kind: "unknown" };

const layouts = [
  { type: "block-diagram", notation: "structure", rootKey: "structure", localKey: "blocks" },
  { type: "fault-tree", notation: "formula", rootKey: "top", localKey: "gates" },
] as const;

/** The root of a block diagram or fault tree, from its resolved input; undefined for any other analysis. */
export function rootOf(name: string, input: unknown): NamedLogic | undefined {
  const layout = layouts.find(({ type }) => isRecord(input) && input.type === type);
  if (!layout || !isRecord(input)) return undefined;
  const { notation, rootKey, localKey } = layout;
  const locals = new Map<string, NamedLogic>();
  const named = (own: string, body: unknown, keys: Path): NamedLogic =>
    ({ name: own, notation, body, locals, path: ["analyses", name, ...keys] }) as NamedLogic;
  for (const [own, body] of (input[localKey] ?? []) as ReadonlyMap<string, unknown>)
    locals.set(own, named(own, body, [localKey, own]));
  return { ...named(name, input[rootKey], [rootKey]), dependencies: input.dependencies as NamedLogic["dependencies"] };
}

/** The names of the copies that a unit name stands for. */
export function copiesOf({ component, copy, definition }: UnitTarget): string[] {
  const { count = 1 } = definition.keys;
  if (count === 1) return [component];
  return copy === undefined
    ? Array.from({ length: count }, (_, index) => `${component}#${index + 1}`)
    : [`${component}#${copy}`];
}

/** The symbols that a drawing shows for a unit name: one for each copy, or one for them all if they are many. */
export function drawnCopies(target: UnitTarget): { readonly unit: string; readonly label: string }[] {
  const copies = copiesOf(target);
  const mode = target.mode === undefined ? "" : `.${target.mode}`;
  if (copies.length > 8) return [{ unit: copies[0], label: `${copies.length} × ${target.component}${mode}` }];
  return copies.map((unit) => ({ unit, label: unit + mode }));
}

const noLocals: ReadonlyMap<string, NamedLogic> = new Map();

/** Finds what names stand for, giving the same object each time for the same logic. */
export class NameResolver {
  readonly #scope: Scope;
  readonly #known = new Map<string, Target>();

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  resolve(name: string, from: NamedLogic, isTransfer = false): Target {
    const local = from.locals.get(name);
    if (local) return { kind: "logic", logic: local };
    const isAnalysis = isTransfer && !sharedSections.some((section) => this.#scope.has(section, name));
    const key = `${isAnalysis ? "analysis" : "name"} ${name}`;
    const target = this.#known.get(key) ?? (isAnalysis ? this.#analysis(name, from) : this.#shared(name));
    this.#known.set(key, target);
    return target;
  }

  #analysis(name: string, from: NamedLogic): Target {
    const input = this.#scope.resolved("analyses", name);
    const logic = rootOf(name, input);
    for (const key of ["assume", "substitutions"])
      if (logic && isRecord(input) && input[key] !== undefined)
        this.#scope.warn(from.path, `A transfer takes the logic of "${name}" without its ${key}.`);
    if (logic) return { kind: "logic", logic };
    if (input !== unresolved)
      this.#scope.report(from.path, `A transfer needs a block diagram or a fault tree, and "${name}" is neither.`);
    return { kind: "unknown" };
  }

  #shared(name: string): Target {
    const section = sharedSections.find((candidate) => this.#scope.has(candidate, name));
    const unit = section ? undefined : parseUnitName(name, this.#scope);
    const value = this.#scope.resolved(section ?? "components", unit?.component ?? name);
    if (value === unresolved) return { kind: "unknown" };
    if (unit) return { kind: "units", ...unit, definition: value as Component };
    const notation = section === "blocks" ? "structure" : "formula";
    return {
      kind: "logic",
      logic: { name, notation, body: value, locals: noLocals, path: [section, name] } as NamedLogic,
    };
  }
}
