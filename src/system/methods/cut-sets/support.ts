import { constantRate } from "../../../math/distributions/create.js";
import { honours, refuses, type Support } from "../../features/support.js";
import { under } from "../../model/traverse.js";
import { lifeOf, type Unit } from "../../model/unit.js";

const hasConstantRate = (unit: Unit): boolean => {
  const life = lifeOf(unit);
  return !life || constantRate(life) !== undefined;
};

/** Every outage ends, and no unit changes how fast another fails, except by making it wait. */
export const cutSetSupport: Support = {
  ...honours("switching", "ride-through", "on-demand", "planned-outage", "common-cause", "fixed-probability"),
  ...honours("failure-modes", "start-failure", "repair-delay", "team", "shifts"),
  "spare-pool": ({ leadTime, order, reorderAt, stock, units, sources = [] }, model) => {
    const waiting = under(
      model,
      model.gates.flatMap((gate) => (gate.kind === "standby" ? gate.inputs : [])),
    ).units;
    const isOneForOne = leadTime !== undefined && order === 1 && reorderAt === stock - 1;
    return isOneForOne && sources.length === 0 && !units.some((unit) => waiting.includes(unit));
  },
  standby: ({ when, inputs }) => when !== undefined && inputs.length === 1,
  trigger: ({ units }, model) => units.length === 1 && lifeOf(model.units[units[0]])?.mean === Infinity,
  reveal: ({ when }, { gates }) => gates.some((gate) => gate.kind === "standby" && gate.when === when),
  waiting: ({ unit: { standby } }) => !standby?.life && !standby?.repair,
  "non-exponential": ({ unit }) => hasConstantRate(unit) || !unit.standby,
  "proof-test": ({ unit: { behaviour } }) => {
    if (behaviour.kind !== "tested") return false;
    const { duration, detection, causesFailure, badRepair } = behaviour.test;
    return duration === 0 && detection === 1 && causesFailure === 0 && badRepair === 0;
  },
  ...refuses("switching-time", "priority-and", "priority-or", "coverage", "phases", "stress", "sequence", "exclusion"),
  ...refuses("renewal", "stop-while-down", "restoration", "periodic-renewal", "throughput"),
  ...refuses("costs", "probability-share", "hidden-failure", "preventive", "inspection", "imperfect-repair", "duty"),
};

export const ages = (unit: Unit): boolean => !hasConstantRate(unit);
