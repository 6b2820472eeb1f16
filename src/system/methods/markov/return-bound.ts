import { sum } from "../../../math/sum.js";
import { returnsToFirstInputs } from "../../features/standby.js";
import { honours, refuses, type Support, supports } from "../../features/support.js";
import { policyOf } from "../../model/model.js";
import { isMonotone } from "../../model/properties.js";
import type { ChainLayout, ChainUnit } from "./layout.js";

/** On average at most, from any state until all is as new: the time, and the outages that begin. */
export interface ReturnBound {
  readonly time: number;
  readonly outages: number;
}

/** Failures come one at a time, at bounded rates, and once all are repaired the system is as new. */
const support: Support = {
  ...honours("priority-and", "priority-or", "stress", "sequence", "exclusion", "reveal", "team", "common-cause"),
  ...honours("stop-while-down", "failure-modes", "waiting", "repair-delay", "non-exponential"),
  standby: returnsToFirstInputs,
  coverage: ({ damage, decision }) => damage === 0 && !decision,
  renewal: (_, model) => !policyOf(model, "common-cause"),
  ...refuses("switching-time", "ride-through", "phases", "trigger", "restoration", "periodic-renewal"),
  ...refuses("spare-pool", "throughput", "costs", "fixed-probability", "probability-share", "proof-test"),
  ...refuses("start-failure", "hidden-failure", "preventive", "inspection", "imperfect-repair", "duty"),
  ...refuses("switching", "on-demand", "planned-outage", "shifts"),
};

/**
 * The busy period of one crew that starts with every unit failed, and to which every unit brings work at its highest
 * rate. Undefined where that argument does not hold.
 */
export function returnBoundOf({ model, units, teams }: ChainLayout): ReturnBound | undefined {
  const isPlain = ({ lives, repairs }: ChainUnit): boolean =>
    repairs.every((time) => time) && [...lives.values()].every(({ stages }) => stages === 1);
  if (!supports(support, model) || !units.every(isPlain)) return undefined;
  const travel = Math.max(0, ...teams.map((team) => team.travel?.distribution.mean ?? 0));
  const works = units.map(
    ({ repairs, delay }) =>
      travel +
      (delay?.distribution.mean ?? 0) +
      Math.max(...repairs.map((time) => (typeof time === "object" ? time.distribution.mean : 0))),
  );
  const rates = units.map(({ unit, lives, stresses }) =>
    stresses.reduce(
      (rate, { factor = 1 }) => rate * Math.max(1, factor),
      Math.max(
        unit.standby?.rate ?? 0,
        ...[...lives.values()].map(({ rate }) => rate),
        ...stresses.map(({ standbyRate = 0 }) => standbyRate),
      ),
    ),
  );
  const load = sum(works.map((work, unit) => work * rates[unit]));
  if (!(load < 1)) return undefined;
  const time = sum(works) / (1 - load);
  const failures = sum(rates) * time;
  // Through a negation, the end of a repair can begin an outage too.
  return { time, outages: 1 + (isMonotone(model) ? failures : units.length + 2 * failures) };
}
