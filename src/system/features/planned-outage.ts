import type { Literal } from "../../solvers/logic/graph.js";
import type { PolicyDefinition } from "./definition.js";

/**
 * The failures of these units are planned outages, which fall due at random. One is passed over if, on top of what is out
 * already, it would make an input true that it does not make true by itself.
 */
export interface PlannedOutages {
  readonly kind: "planned-outage";
  readonly units: readonly number[];
  readonly inputs: readonly Literal[];
}

export const plannedOutages: PolicyDefinition<PlannedOutages> = {
  keepsCutSets: () => true,
  assumptions: () => [
    "planned outages come at no set date and take no repair crew; none is begun where it would cause an interruption together with what is already out",
  ],
};
