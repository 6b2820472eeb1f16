import type { Literal } from "../../solvers/logic/graph.js";
import type { Instant } from "../semantics/instant.js";
import { becomes, holds, type Snapshot } from "../semantics/snapshot.js";
import type { PolicyDefinition } from "./definition.js";

/** A unit does not age or fail while that would make an input true before the one ahead, or beside another. */
export interface Restriction {
  readonly kind: "sequence" | "exclusion";
  readonly inputs: readonly Literal[];
}

const isBroken = ({ kind, inputs }: Restriction, now: Snapshot, then: Snapshot): boolean =>
  inputs.some(
    (input, at) =>
      becomes(now, then, input) &&
      (kind === "sequence"
        ? at > 0 && !holds(then, inputs[at - 1])
        : inputs.some((other, place) => place !== at && holds(then, other))),
  );

/** For each mode of a working unit: whether a failure in it would break no restriction. */
export function modesAllowed(unit: number, instant: Pick<Instant, "layout" | "now" | "suppose">): boolean[] {
  const { units, restrictions } = instant.layout;
  return Array.from({ length: units[unit].modes }, (_, mode) => {
    if (!units[unit].isRestricted) return true;
    const then = instant.suppose(unit, mode);
    return !restrictions.some((rule) => isBroken(rule, instant.now, then));
  });
}

/** A failure on demand or by damage, which a restriction prevents as it does any other. */
export function failIfAllowed(unit: number, instant: Instant): void {
  if (instant.layout.units[unit].unit.isPerfect) return;
  if (instant.isWorking(unit) && !modesAllowed(unit, instant).includes(false)) instant.fail(unit);
}

export const restriction: PolicyDefinition<Restriction> = {
  keepsCutSets: () => false,
  assumptions: ({ kind }) => [
    `a unit does not age while its failure ${kind === "sequence" ? "would break a sequence" : "is excluded"}`,
  ],
};
