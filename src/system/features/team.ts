import type { Distribution } from "../../math/distributions/distribution.js";
import type { SystemModel } from "../model/model.js";
import { mayBeRepaired } from "../model/unit.js";
import type { PolicyDefinition } from "./definition.js";
import type { Shifts } from "./shifts.js";

/**
 * The crews work on the first of the failed units that are ready for repair: those of the current phase first, then by
 * rank, then by when they became ready, then in the model's order. A repair that loses its crew resumes later.
 * A unit in no team has a crew of its own.
 */
export interface Team {
  readonly kind: "team";
  readonly name: string;
  readonly crews: number;
  readonly units: readonly number[];
  /** For each of `units`; 0 is the highest. */
  readonly ranks: readonly number[];
  /** A team with nothing to do leaves, and takes this long to come back. */
  readonly travel?: Distribution;
  readonly shifts?: Shifts;
}

/** A team with only those of its units that can call on it, if that leaves it any effect. */
export function effectiveTeam(model: SystemModel, own: Team, mayCall: (unit: number) => boolean = () => true): Team[] {
  const kept = own.units.flatMap((unit, at) => (mayCall(unit) && mayBeRepaired(model.units[unit]) ? at : []));
  if (kept.length <= (own.travel || own.shifts ? 0 : own.crews)) return [];
  return [{ ...own, units: kept.map((at) => own.units[at]), ranks: kept.map((at) => own.ranks[at]) }];
}

export const team: PolicyDefinition<Team> = {
  keepsCutSets: () => true,
  assumptions({ name, crews, ranks, travel, shifts }) {
    const order = new Set(ranks).size > 1 ? "by preemptive priority" : "in the order of failure";
    return [
      `${crews} ${crews === 1 ? "crew repairs" : "crews repair"} ${order}${name && ` (${name})`}${travel ? ", after travelling if idle" : ""}${shifts ? ", only during their shifts" : ""}`,
    ];
  },
};
