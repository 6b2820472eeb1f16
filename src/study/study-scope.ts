import { dependencyOrder } from "../common/dependency-order.js";
import { errorOf } from "../analyses/systems/figure-error.js";
import { isApproximate } from "../analyses/systems/views/method-views.js";
import { describeReference } from "../schema/references.js";
import type { Method } from "../system/figures/result.js";
import type { Path } from "../common/errors.js";
import { suggest } from "../common/suggest.js";
import { type NumberChanges, type Scope, type Section, unresolved } from "../schema/deferred.js";
import { isPlainName } from "../schema/expression-parser.js";
import type { LifeUnit, Measure } from "../schema/units.js";
import type { Definition, Definitions, Reading } from "./definitions.js";
import type { ProblemLog } from "./problem-log.js";
import { type Positions, valueAt } from "./verdicts/positions.js";

/** Each suggestion compares with every name, which is too slow for thousands of mistakes in a large study. */
const mostSuggestions = 100;

/** A study's definitions and the values found for them so far. */
export class StudyScope implements Scope {
  readonly unit: LifeUnit;
  readonly unusualNames: readonly string[];
  readonly values = new Map<Definition, unknown>();
  /** For each definition that reads any: the approximate figures that it does. */
  readonly approximations = new Map<Definition, ReadonlySet<string>>();
  changes: NumberChanges | undefined;
  positions: Positions | undefined;
  noteNumber: Scope["noteNumber"];
  #approximations: Set<string> | undefined;
  readonly #sections: Definitions["sections"];
  readonly #log: ProblemLog;
  #needs: Set<Definition> | undefined;
  #readings: Reading[] | undefined;

  constructor({ unit, sections }: Definitions, log: ProblemLog) {
    this.unit = unit;
    this.#sections = sections;
    this.#log = log;
    this.unusualNames = [...sections.parameters.keys(), ...sections.analyses.keys()]
      .filter((name) => !isPlainName(name) && /^[\p{L}_]/u.test(name))
      .sort((a, b) => b.length - a.length);
  }

  /** Runs `link`, adding to `needs`, and to `readings`, whatever it says that it needs. */
  gatherNeeds(needs: Set<Definition>, link: () => void, readings?: Reading[]): void {
    [this.#needs, this.#readings] = [needs, readings];
    link();
    this.#needs = this.#readings = undefined;
  }

  isDefined(name: string): boolean {
    return this.has("parameters", name) || this.has("results", name);
  }

  has(section: Section, name: string): boolean {
    return this.#sections[section].has(name);
  }

  namesIn(section: Section): Iterable<string> {
    return this.#sections[section].keys();
  }

  suggestName(name: string, sections: readonly Section[], others: Iterable<string> = []): string | undefined {
    if (this.#log.reports > mostSuggestions) return undefined;
    return suggest(name, [...others, ...sections.flatMap((section) => [...this.#sections[section].keys()])]);
  }

  need(section: Section, name: string, keys?: Path): void {
    const definition = this.#sections[section].get(name);
    if (!definition) return;
    this.#needs?.add(definition);
    this.#readings?.push({ of: definition, keys });
  }

  resolved(section: Section, name: string): unknown {
    const definition = this.#sections[section].get(name);
    return (definition && this.values.get(definition)) ?? unresolved;
  }

  measureOf(analysis: string, keys: Path): Measure {
    const measures = this.#sections.analyses.get(analysis)?.type?.measures ?? {};
    const named = keys.filter((key) => typeof key === "string");
    const key = [named.slice(-2).join("."), named.at(-1) ?? ""].find((one) => Object.hasOwn(measures, one));
    return key === undefined ? "any" : measures[key];
  }

  noteReading(analysis: string, keys: Path): void {
    const { methods = [] } = this.resolved("results", analysis) as { readonly methods?: readonly Method[] };
    const figure = keys.filter((key) => typeof key === "string").join(".");
    if (isApproximate({ methods }, figure)) this.#approximations?.add(describeReference(analysis, keys));
  }

  displaced(analysis: string, keys: Path, estimate: number): number {
    const position = this.positions?.get(describeReference(analysis, keys));
    const range = position && errorOf(this.resolved("results", analysis), keys.join("."))?.range;
    return position && range ? valueAt(position, estimate, range) : estimate;
  }

  /** Runs `work`, adding to `found` the approximate figures that it reads. */
  gatherApproximations<Value>(found: Set<string>, work: () => Value): Value {
    this.#approximations = found;
    const value = work();
    this.#approximations = undefined;
    return value;
  }

  /** The approximate figures that these definitions read, or any that they need. */
  approximationsBehind(definitions: Iterable<Definition>): Set<string> {
    if (this.approximations.size === 0) return new Set();
    const behind = dependencyOrder(definitions, ({ needs }) => needs);
    return new Set(behind.flatMap((definition) => [...(this.approximations.get(definition) ?? [])]));
  }

  report(path: Path, message: string, hint?: string): void {
    this.#log.add({ path, message, hint });
  }

  warn(path: Path, message: string): void {
    this.#log.warn(path, message);
  }
}
