import type { Path } from "../../../common/errors.js";
import type { Scope } from "../../../schema/deferred.js";
import type { UnitPart } from "../../../system/flow/network.js";
import { isTurnaround, type Unit } from "../../../system/model/unit.js";
import { formatNumber } from "../../numbers.js";
import type { Component } from "../schema/components.js";
import { parseUnitName } from "./link-names.js";

/** An amount that is below 1, and tiny beside the `whole`, was probably meant as a share of it. */
export function warnOfShare(amount: number | undefined, whole: number, path: Path, scope: Scope): void {
  if (amount && amount < 1 && amount < whole / 50)
    scope.warn(
      path,
      `This is taken as an amount of ${formatNumber(amount)}, and not as a share. That share of ${formatNumber(whole)} is ${formatNumber(amount * whole)}.`,
    );
}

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
    const component = parseUnitName(name, scope)?.component ?? "";
    const { keys } = scope.resolved("components", component) as Partial<Component>;
    for (const [mode, own] of keys?.modes ?? [])
      if (typeof own !== "number")
        warnOfShare(own.capacity, keys?.capacity ?? 0, ["components", component, "modes", mode, "capacity"], scope);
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
