import { phaseGateOf } from "../../features/phases.js";
import { honours, refuses, type Support } from "../../features/support.js";
import { Unsupported } from "./layout.js";

/** Times that are not exponential are taken as far as the chain of states, once it is explored, lets them be. */
export const chainSupport: Support = {
  ...honours("standby", "switching-time", "priority-and", "priority-or", "coverage", "phases", "ride-through"),
  ...honours("stress", "trigger", "sequence", "exclusion", "reveal", "renewal", "team", "common-cause"),
  ...honours("stop-while-down", "restoration", "fixed-probability", "non-exponential"),
  ...honours("failure-modes", "waiting", "start-failure", "hidden-failure", "repair-delay"),
  "proof-test": ({ unit: { behaviour } }, model) =>
    behaviour.kind === "tested" && behaviour.test.duration === 0 && !phaseGateOf(model),
  ...refuses("periodic-renewal", "probability-share", "spare-pool", "throughput", "costs"),
  ...refuses("preventive", "inspection", "imperfect-repair", "duty"),
  ...honours("switching", "on-demand"),
  ...refuses("planned-outage", "shifts"),
};

export const refusal = (reason: string): Unsupported =>
  new Unsupported(
    `No exact solver honours this system: ${reason}.`,
    "Use exponential times, or gamma times with a whole shape; or, for a spare that ages, switchBack: false.",
  );
