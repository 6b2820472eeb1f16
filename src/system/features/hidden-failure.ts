import type { Literal } from "../../solvers/logic/graph.js";
import { mayBeRepaired, type Unit, wholeOf } from "../model/unit.js";
import type { Instant } from "../semantics/instant.js";
import { holds } from "../semantics/snapshot.js";
import type { PolicyDefinition } from "./definition.js";

/** A failure of it can wait for the system to go down. */
export const mayBeHidden = (unit: Unit): boolean =>
  (unit.isHidden === true || unit.modes.some((mode) => mode.isHidden)) && mayBeRepaired(unit);

const isHiddenMode = (unit: Unit, mode: number): boolean => unit.modes[mode]?.isHidden ?? unit.isHidden ?? false;

/** Whether a failure waits to be found. That makes no difference where nothing would be done about it. */
export const staysHidden = (unit: Unit, mode: number, hasRepair: boolean): boolean =>
  wholeOf(unit.behaviour).kind === "tested" ||
  (isHiddenMode(unit, mode) && (hasRepair || unit.maintenance !== undefined));

/** True if any of the units had a hidden failure. */
function revealAll(units: readonly number[], instant: Instant): boolean {
  let hasFound = false;
  for (const unit of units) {
    if (!instant.isHidden(unit)) continue;
    hasFound = true;
    instant.reveal(unit);
  }
  return hasFound;
}

/** An outage finds what is marked as hidden, but not what waits only for a test. */
export function revealByOutage(instant: Instant): boolean {
  const { foundWhenDown, units } = instant.layout;
  const shows = (unit: number): boolean =>
    instant.isHidden(unit) && isHiddenMode(units[unit].unit, instant.modeOf(unit));
  return foundWhenDown.length > 0 && revealAll(foundWhenDown.filter(shows), instant);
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
