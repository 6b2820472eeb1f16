import type { Literal } from "../../solvers/logic/graph.js";
import { becomes, holds } from "../semantics/snapshot.js";
import type { PolicyDefinition } from "./definition.js";
import { modesAllowed } from "./restriction.js";

/**
 * When `when` becomes true, one draw decides whether all `units` fail, in the next wave. If a restriction covers any
 * of them they fail one at a time, each as soon as it may, for as long as `when` stays true.
 */
export interface Trigger {
  readonly kind: "trigger";
  readonly when: Literal;
  readonly units: readonly number[];
  readonly probability: number;
}

/** Its slot, which it has only under a restriction, says that some failures are being held back. */
export const trigger: PolicyDefinition<Trigger> = {
  react({ when, units, probability }, { instant, before, next }, slot) {
    if (!becomes(before, instant.now, when) || !instant.happens(probability)) return;
    next.push(() => {
      if (slot) instant.now.state[slot] = 1;
      else for (const unit of units) instant.fail(unit);
    });
  },

  actAtRest({ when, units }, instant, slot) {
    const { now } = instant;
    if (!now.state[slot]) return false;
    const working = holds(now, when) ? units.filter((unit) => instant.isWorking(unit)) : [];
    const free = working.find((unit) => !modesAllowed(unit, instant).includes(false));
    if (working.length === 0) now.state[slot] = 0;
    if (free !== undefined) instant.fail(free);
    return free !== undefined;
  },

  keepsCutSets: () => false,
  assumptions: () => ["dependent units fail just after their trigger"],
};
