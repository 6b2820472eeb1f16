import { namesIn, parseUnitName, type UnitName } from "../../../analyses/systems/compile/link-names.js";
import { dependencyOrder } from "../../../common/dependency-order.js";
import type { Path } from "../../../common/errors.js";
import { isRecord } from "../../../common/records.js";
import { valueAt } from "../../edits/data.js";
import { idOf, textOf } from "../scene.js";
import { type Notation, operatorOf, slotsOf } from "./operators.js";

/** A structure or formula with a place of its own: a named one, or the root of an analysis. */
export interface Logic {
  readonly name: string;
  readonly path: Path;
  readonly notation: Notation;
}

export interface Units extends UnitName {
  /** The units that it stands for, without any mode. Undefined where their number is an expression. */
  readonly copies?: readonly string[];
}

export type Target =
  | { readonly kind: "logic"; readonly logic: Logic; readonly isTransfer: boolean }
  | { readonly kind: "units"; readonly units: Units }
  | { readonly kind: "unknown"; readonly name: string };

export const sectionOf = { structure: "blocks", formula: "gates" } as const;
const notations = ["structure", "formula"] as const;

/** Finds what the names in a study's data stand for, by the engine's rules, even while it has mistakes. */
export class Names {
  readonly data: unknown;
  readonly #logic = new Map<string, Logic>();

  constructor(data: unknown) {
    this.data = data;
  }

  at(path: Path): unknown {
    return valueAt(this.data, path);
  }

  keysAt(path: Path): string[] {
    const map = this.at(path);
    return isRecord(map) ? Object.keys(map) : [];
  }

  rootOf(analysis: string): Logic {
    const isTree = this.at(["analyses", analysis, "type"]) === "fault-tree";
    return this.#one(analysis, ["analyses", analysis, isTree ? "top" : "structure"], isTree ? "formula" : "structure");
  }

  /** This study's own object for logic that was found in an earlier one. */
  same({ name, path, notation }: Logic): Logic {
    return this.#one(name, path, notation);
  }

  /** Where a named part that is used at `from` may be defined. */
  homeFor(from: Path, notation: Notation): Path {
    return [...(from[0] === "analyses" ? from.slice(0, 2) : []), sectionOf[notation]];
  }

  /** What a name, or a transfer, written at `from` stands for. Undefined for any other value. */
  resolve(value: unknown, from: Path): Target | undefined {
    const isTransfer = isRecord(value) && "transfer" in value;
    const name = textOf(isTransfer ? value.transfer : value);
    if (name === undefined) return undefined;
    for (const place of [from, []])
      for (const notation of notations) {
        const path = [...this.homeFor(place, notation), name];
        if (this.at(path) !== undefined) return { kind: "logic", logic: this.#one(name, path, notation), isTransfer };
      }
    if (isTransfer && this.at(["analyses", name]) !== undefined)
      return { kind: "logic", logic: this.rootOf(name), isTransfer };
    const unit = isTransfer ? undefined : parseUnitName(name, { has: (key, own) => this.at([key, own]) !== undefined });
    return unit ? { kind: "units", units: { ...unit, copies: this.#copiesOf(unit) } } : { kind: "unknown", name };
  }

  /** A component's own value of a key, or that of the one that it is like. */
  keyOf(component: string, key: string): unknown {
    const seen = new Set<string>();
    for (let name: string | undefined = component; name !== undefined && !seen.has(name); ) {
      const value = this.at(["components", name, key]);
      if (value !== undefined) return value;
      seen.add(name);
      name = textOf(this.at(["components", name, "like"]));
    }
    return undefined;
  }

  /** Everything that a piece of logic names directly. */
  targetsIn({ path, notation }: Logic): Target[] {
    const visit = (value: unknown): Target[] => {
      const target = this.resolve(value, path);
      if (target) return [target];
      return slotsOf(value, operatorOf(value, notation)).flatMap(({ keys }) => visit(valueAt(value, keys)));
    };
    return visit(this.at(path));
  }

  /** The named logic under `roots`, each after all that it uses. */
  under(roots: readonly Logic[]): Logic[] {
    return dependencyOrder(roots, (logic) =>
      this.targetsIn(logic).flatMap((target) => (target.kind === "logic" ? target.logic : [])),
    );
  }

  /** The analysis's own blocks or gates that something in it uses. */
  localsInUse(analysis: string): Set<Logic> {
    const base = ["analyses", analysis];
    const others = this.keysAt(base)
      .filter((key) => key !== "blocks" && key !== "gates")
      .flatMap((key) => {
        const value = this.at([...base, key]);
        return key === "assume" ? this.keysAt([...base, key]) : namesIn(value, []).map(({ name }) => name);
      })
      .map((name) => this.resolve(name, base))
      .flatMap((target) => (target?.kind === "logic" ? target.logic : []));
    const used = this.under([this.rootOf(analysis), ...others]);
    return new Set(used.filter(({ path }) => path.length === 4 && path[1] === analysis));
  }

  #copiesOf({ component, copy }: UnitName): string[] | undefined {
    const count = Number(this.keyOf(component, "count") ?? 1);
    if (count === 1) return [component];
    if (copy !== undefined) return [`${component}#${copy}`];
    return Number.isInteger(count) && count > 0 && count <= 1e5
      ? Array.from({ length: count }, (_, index) => `${component}#${index + 1}`)
      : undefined;
  }

  /** The same object each time, so that logic can be a key. */
  #one(name: string, path: Path, notation: Notation): Logic {
    const logic = this.#logic.get(idOf(path)) ?? { name, path, notation };
    this.#logic.set(idOf(path), logic);
    return logic;
  }
}
