import type { Literal } from "../../solvers/logic/graph.js";
import { mayBeRepaired, type Unit, wholeOf } from "../model/unit.js";
import type { Instant } from "../semantics/instant.js";
import { holds } from "../semantics/snapshot.js";
import type { PolicyDefinition } from "./definition.js";

/** A failure of it can wait for the system to go down. */
export const mayBeHidden = (unit: Unit): boolean =>
  (unit.isHidden === true || unit.modes.some((mode) => mode.isHidden)) && mayBeRepaired(unit);

/** Whether a failure waits to be found. That makes no difference where nothing would be done about it. */
export const staysHidden = (unit: Unit, mode: number, hasRepair: boolean): boolean =>
  wholeOf(unit.behaviour).kind === "tested" ||
  ((unit.modes[mode]?.isHidden ?? unit.isHidden ?? false) && (hasRepair || unit.maintenance !== undefined));

/** True if any of the units had a hidden failure. */
export function revealAll(units: readonly number[], instant: Instant): boolean {
  let hasFound = false;
  for (const unit of units) {
    if (!instant.isHidden(unit)) continue;
    hasFound = true;
    instant.reveal(unit);
  }
  return hasFound;
}

/** While `when` is true, hidden failures of `units` are found at once. */
export interface Reveal {
  readonly kind: "reveal";
  readonly when: Literal;
  readonly units: readonly number[];
}

export const reveal: PolicyDefinition<Reveal> = {
  actAtRest: ({ when, units }, instant) => holds(instant.now, when) && revealAll(units, instant),
  keepsCutSets: () => true,
  assumptions: () => ["some hidden failures are found through other events"],
};
