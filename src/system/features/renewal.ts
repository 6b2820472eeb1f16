// The ways in which units are made new, apart from their own repair. A unit with a fixed probability has no life to renew.
import type { Distribution } from "../../math/distributions/distribution.js";
import type { Instant } from "../semantics/instant.js";
import type { PolicyDefinition } from "./definition.js";

/** The end of a repair of any of `sources`, or of planned work that replaced it or took it out, makes all `units` new. */
export interface Renewal {
  readonly kind: "renewal";
  readonly sources: readonly number[];
  readonly units: readonly number[];
}

/** When the system goes down all else stops but deliveries, and after this time every unit is new. */
export interface Restoration {
  readonly kind: "restoration";
  readonly time: Distribution;
}

/** At each multiple of the period the system starts again as at time 0, so fixed probabilities are drawn again. */
export interface PeriodicRenewal {
  readonly kind: "periodic-renewal";
  readonly period: number;
}

/** A common failure ends for the members that are made new. The others that it struck stay failed, each by itself. */
export function renewTogether(
  units: readonly number[],
  instant: Pick<Instant, "layout" | "isWorking" | "renew" | "fail">,
): void {
  const { units: layouts } = instant.layout;
  const left: number[] = [];
  for (const unit of units) {
    for (const {
      units: [event],
      sources,
    } of layouts[unit].commonCauses) {
      if (units.includes(event) || instant.isWorking(event) || !layouts[event].life) continue;
      instant.renew(event);
      left.push(...sources.filter((member) => !units.includes(member)));
    }
    instant.renew(unit);
  }
  for (const unit of left) instant.fail(unit);
}

export const renewal: PolicyDefinition<Renewal> = {
  keepsCutSets: () => true,
  assumptions: () => ["some repairs renew other units too"],
};

export const restoration: PolicyDefinition<Restoration> = {
  keepsCutSets: () => true,
  tiesEverything: () => true,
  assumptions: () => ["a system that is down is restored whole"],
};

export const periodicRenewal: PolicyDefinition<PeriodicRenewal> = {
  keepsCutSets: () => true,
  assumptions: (_, { units }) => [
    "everything is made new at each renewal, in no time",
    units.some(({ behaviour }) => behaviour.kind === "fixed") && "each renewal draws the fixed probabilities again",
  ],
};
