import type { Scope } from "../../../schema/deferred.js";
import type { UnitPart } from "../../../system/flow/network.js";
import { isTurnaround, type Unit } from "../../../system/model/unit.js";
import type { Component } from "../schema/components.js";
import { parseUnitName } from "./link-names.js";

/** Gives what a unit of a compiled system carries, by its name. */
export function unitParts(units: readonly Unit[], scope: Scope): (name: string) => UnitPart {
  const places = new Map(units.map(({ name }, unit) => [name, unit]));
  const stoppers = new Map<string, number[]>();
  for (const isFirst of [true, false])
    units.forEach((own, unit) => {
      if (isTurnaround(own) !== isFirst) return;
      for (const name of own.strikes ?? []) if (!stoppers.get(name)?.push(unit)) stoppers.set(name, [unit]);
    });
  return (name) => {
    const { keys } = scope.resolved("components", parseUnitName(name, scope)?.component ?? "") as Partial<Component>;
    const degraded = [...(keys?.modes?.values() ?? [])].map((mode) =>
      typeof mode === "number" ? 0 : (mode.capacity ?? 0),
    );
    return {
      kind: "unit",
      unit: places.get(name) ?? 0,
      capacity: keys?.capacity ?? Infinity,
      degraded: degraded.some(Boolean) ? degraded : [],
      stoppedBy: stoppers.get(name) ?? [],
    };
  };
}
