import type { Instant, Wave } from "../semantics/instant.js";
import type { UnitLayout } from "../semantics/layout.js";
import type { CommonCause } from "./common-cause.js";
import { failIfAllowed } from "./restriction.js";

export const mayFailToStart = ({ unit, commonCauses }: UnitLayout): boolean =>
  Boolean(unit.standby?.startFailure) || commonCauses.some(({ startFailures }) => startFailures.some(Boolean));

const wasSound = (unit: number, instant: Instant): boolean =>
  instant.wasWorking(unit) &&
  instant.layout.units[unit].commonCauses.every(({ units }) => instant.wasWorking(units[0]));

const isSound = (unit: number, instant: Instant): boolean =>
  instant.isWorking(unit) && instant.layout.units[unit].commonCauses.every(({ units }) => instant.isWorking(units[0]));

/** A common failure to start cannot stop a member that is running. The others then fail, each by itself. */
function failToStart({ units, sources }: CommonCause, { instant, next }: Pick<Wave, "instant" | "next">): void {
  const stopped = sources.filter((member) => instant.wasWaiting(member) || !wasSound(member, instant));
  for (const unit of stopped.length === sources.length ? units : stopped) next.push(() => failIfAllowed(unit, instant));
}

/**
 * Draws whether units that have just stopped waiting fail to start. One that goes straight from a repair into service
 * makes no start. Each common failure is drawn once in an instant, however many of its members are called in turn.
 */
export function start(called: readonly number[], wave: Pick<Wave, "instant" | "next">): void {
  const { instant, next } = wave;
  const { units } = instant.layout;
  const starting = called.filter((unit) => wasSound(unit, instant) && isSound(unit, instant));
  for (const unit of starting) {
    if (instant.happens(units[unit].unit.standby?.startFailure ?? 0, unit))
      next.push(() => failIfAllowed(unit, instant));
    for (const cause of units[unit].commonCauses) {
      const { sources, startFailures } = cause;
      const chance = Math.max(...sources.map((member, at) => (starting.includes(member) ? startFailures[at] : 0)));
      const [event] = cause.units;
      if (chance > 0 && instant.isFirstDraw(event) && instant.happens(chance, event)) failToStart(cause, wave);
    }
  }
}
