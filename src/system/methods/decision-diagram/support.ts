import { featuresOfUnit } from "../../features/feature.js";
import { honours, isSupported, refuses, type Support, supports } from "../../features/support.js";
import type { IndependentModel, SystemModel } from "../../model/model.js";
import type { Unit } from "../../model/unit.js";

/**
 * Every unit is up or down by a curve of its own. The keys of a spare and what common failures follow have an effect
 * only through a gate or a policy, and those are refused.
 */
export const diagramSupport: Support = {
  ...honours("fixed-probability", "probability-share", "proof-test", "non-exponential"),
  ...honours("waiting", "start-failure", "common-cause"),
  "failure-modes": ({ unit }) => !unit.modes.some((mode) => mode.repair),
  ...refuses("standby", "switching-time", "priority-and", "priority-or", "coverage", "phases", "ride-through"),
  ...refuses("stress", "trigger", "sequence", "exclusion", "reveal", "renewal", "team", "stop-while-down"),
  ...refuses("restoration", "periodic-renewal", "spare-pool", "throughput", "costs", "hidden-failure", "repair-delay"),
  ...refuses("preventive", "inspection", "imperfect-repair", "duty"),
  ...refuses("switching", "on-demand", "planned-outage", "shifts"),
};

/** Undefined if the model says anything that a decision diagram would drop. */
export const asIndependent = (model: SystemModel): IndependentModel | undefined =>
  supports(diagramSupport, model) ? { units: model.units, events: model.events, logic: model.logic } : undefined;

/** Even by itself it is more than a life and a repair in turn. */
export const needsChain = (unit: Unit, model: SystemModel): boolean =>
  !featuresOfUnit(unit).every((feature) => isSupported(diagramSupport, feature, model));
