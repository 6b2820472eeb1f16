// An instant is worked through in waves. In one wave some units change, all at once; the gates then follow, inner ones
// first; and whatever that sets off (triggers, failures to start, coverage) makes the next wave.
import { LimitError } from "../../common/errors.js";
import { revealByOutage } from "../features/hidden-failure.js";
import { start } from "../features/start-failure.js";
import type { GateLayout, Layout, PolicyLayout } from "./layout.js";
import { holds, type Snapshot } from "./snapshot.js";

/** What a wave may have changed. */
export interface Changes {
  readonly policies: Iterable<PolicyLayout>;
  readonly gates: Iterable<GateLayout>;
  /** The units that have stopped waiting. */
  readonly called: readonly number[];
}

/**
 * A system in the course of one instant, as the features see it. They are written once, against this. The chain plays
 * an instant again for every way that its draws can fall, and the simulator plays it once, at random.
 */
export interface Instant {
  readonly layout: Layout;
  readonly now: Snapshot;
  /** As at the end of the last wave. */
  readonly before: Snapshot;

  /** One draw. `unit` is the one that it would happen to. */
  happens(chance: number, unit?: number): boolean;
  /** True only the first time in this instant that it is asked of a unit. */
  isFirstDraw(unit: number): boolean;

  isWorking(unit: number): boolean;
  isHidden(unit: number): boolean;
  /** Of a unit that has failed. */
  modeOf(unit: number): number;
  wasWorking(unit: number): boolean;
  wasWaiting(unit: number): boolean;
  /** How things would stand if a unit failed in a mode. The next call overwrites it. */
  suppose(unit: number, mode: number): Snapshot;

  /** Fails a unit, if it works. */
  fail(unit: number): void;
  /** Finds a unit's failure, if it has a hidden one. */
  reveal(unit: number): void;
  renew(unit: number): void;
  /** Says that a gate's slots have been changed from outside. */
  markChanged(gate: number): void;

  /** Has the gates follow the units. `before` is undefined for a new system. */
  beginWave(before: Snapshot | undefined): Changes;
  endWave(): void;
}

export interface Wave {
  readonly instant: Instant;
  readonly before: Snapshot | undefined;
  /** What will make the next wave. */
  readonly next: (() => void)[];
}

const mostWaves = 100_000;

/** Failures that were held back, and discoveries. True if there were any. */
function actAtRest(instant: Instant): boolean {
  const { actingAtRest, model } = instant.layout;
  let hasActed = false;
  for (const { policy, definition, slot } of actingAtRest) {
    if (!definition.actAtRest?.(policy, instant, slot)) continue;
    // One failure that was held back may hold back the next.
    if (slot > 0) return true;
    hasActed = true;
  }
  return (holds(instant.now, model.logic.top) && revealByOutage(instant)) || hasActed;
}

/** Works through all that the changes so far set off. In a new system, whatever is true has just become so. */
export function settle(instant: Instant, isNew = false): void {
  for (let waves = 0; waves < mostWaves; waves++) {
    const wave: Wave = { instant, before: isNew && waves === 0 ? undefined : instant.before, next: [] };
    const { policies, gates, called } = instant.beginWave(wave.before);
    for (const { policy, definition, slot } of policies) definition.react?.(policy, wave, slot);
    if (called.length > 0) start(called, wave);
    for (const own of gates) own.definition.react?.(own, wave);
    instant.endWave();
    for (const act of wave.next) act();
    if (wave.next.length === 0 && !actAtRest(instant)) return;
  }
  throw new LimitError(
    "Failures and repairs set each other off without end.",
    "Look for a trigger on a unit whose repair takes no time.",
  );
}

/** Whether one change can set off another, so that an instant must be settled at all. */
export const isReactive = ({ gates, policies, foundWhenDown }: Layout): boolean =>
  gates.length + foundWhenDown.length > 0 ||
  policies.some(({ definition }) => "react" in definition || "actAtRest" in definition);
