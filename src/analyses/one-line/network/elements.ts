// The elements of a one-line, from the study and from its table, each with its failure data.
import type { Path } from "../../../common/errors.js";
import { isRecord } from "../../../common/records.js";
import { quote } from "../../../common/suggest.js";
import { constantRate } from "../../../math/distributions/create.js";
import { exponential } from "../../../math/distributions/weibull.js";
import { type Scope, unresolved } from "../../../schema/deferred.js";
import type { AnalysisContext } from "../../analysis-type.js";
import { parseUnitName } from "../../systems/compile/link-names.js";
import type { Component } from "../../systems/schema/components.js";
import type { ElementKeys, OneLineInput } from "../schema.js";

/** Says something of an element, at its place in the study or in the table. */
export type Remark = (keys: Path, message: string, hint?: string) => void;

export interface WrittenElement extends ElementKeys {
  readonly name: string;
  readonly report: Remark;
  readonly warn: Remark;
  /** The failure data in its row of the table. */
  readonly component?: Component;
}

/** One physical item. With no `component` it is perfect. */
export interface Element extends WrittenElement {
  /** Its name in the study, which it shares with its other copies. */
  readonly writtenAs: string;
}

/** Notes the components that the elements take their data from. The rows of a table are not known yet, and may name any. */
export function linkElements(parsed: unknown, _: Path, scope: Scope): void {
  if (!isRecord(parsed)) return;
  const elements: ReadonlyMap<string, unknown> = parsed.elements instanceof Map ? parsed.elements : new Map();
  const names = [...elements].flatMap(([own, keys]) => [own, ...(isRecord(keys) ? [keys.like, keys.battery] : [])]);
  for (const own of parsed.table === undefined ? names : scope.namesIn("components")) {
    const unit = typeof own === "string" ? parseUnitName(own, scope) : undefined;
    if (unit) scope.need("components", unit.component);
  }
}

export function elementsInStudy({ elements }: OneLineInput, { scope, path }: AnalysisContext): WrittenElement[] {
  return [...(elements ?? [])].map(([name, keys]) => ({
    ...keys,
    name,
    report: (inner, message, hint) => scope.report([...path, "elements", name, ...inner], message, hint),
    warn: (inner, message, hint) =>
      scope.warn([...path, "elements", name, ...inner], hint ? `${message} ${hint}` : message),
  }));
}

/** The component that a name such as `pump` or `pump#2` stands for, and the names of those units. */
export function unitsNamed(name: string, scope: Scope): { component?: Component; units: string[] } | undefined {
  const { component: own, copy, mode } = parseUnitName(name, scope) ?? {};
  if (own === undefined || mode !== undefined) return undefined;
  const component = scope.resolved("components", own) as Component | typeof unresolved;
  if (component === unresolved) return { units: [name] };
  const { count = 1 } = component.keys;
  if (copy === undefined) return { component, units: copiesNamed(own, count) };
  return { component, units: copiesNamed(own, count).slice(copy - 1, copy) };
}

const copiesNamed = (name: string, count: number): string[] =>
  count === 1 ? [name] : Array.from({ length: count }, (_, copy) => `${name}#${copy + 1}`);

function perLength(component: Component, { length, report }: WrittenElement): Component {
  const { behaviour } = component;
  if (length === undefined) return component;
  const rate = behaviour.kind === "timed" ? constantRate(behaviour.life) : undefined;
  if (behaviour.kind === "timed" && rate !== undefined)
    return { ...component, behaviour: { ...behaviour, life: exponential(rate * length) } };
  report(["length"], "A length needs a constant failure rate for each unit of length.");
  return component;
}

/** An element stands for every copy of its component, side by side. */
export function withComponents(written: WrittenElement, scope: Scope): Element[] {
  const { name, like, battery, report } = written;
  const own = unitsNamed(name, scope);
  const model = like === undefined ? undefined : unitsNamed(like, scope);
  for (const [key, other] of Object.entries({ like, battery }))
    if (other !== undefined && !unitsNamed(other, scope)?.units.length)
      report([key], `There is no component named ${quote(other)}.`, scope.suggestName(other, ["components"]));
  if (own?.units.length === 0) report([], `Its component has no copy ${quote(name)}.`);
  if (own && (like !== undefined || written.component))
    report([], `${quote(name)} is a component too, so it has two sets of failure data.`, "Keep one of them.");
  const data = written.component ?? own?.component ?? model?.component;
  const component = data && perLength(data, written);
  const names = own?.units ?? copiesNamed(name, model?.units.length || 1);
  const rating = written.rating ?? data?.keys.capacity;
  return names.map((unit) => ({ ...written, name: unit, writtenAs: name, component, rating }));
}
