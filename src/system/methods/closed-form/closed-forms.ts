// Two systems whose means are known for any lives and repairs, although no chain holds them.
import { meanDuration } from "../../../math/distributions/create.js";
import { integrate } from "../../../math/quadrature.js";
import { sum } from "../../../math/sum.js";
import { nodeOf } from "../../../solvers/logic/graph.js";
import { atomsOf, endOf, landmarks } from "../../../solvers/markov/periods.js";
import type { Process } from "../../../solvers/markov/process.js";
import { honours, refuses, type Support } from "../../features/support.js";
import { policiesOf, policyOf, type SystemModel } from "../../model/model.js";
import { singlePointsOf } from "../../model/single-points.js";
import { signatureOf } from "../markov/erlang-stages.js";
import { Unsupported } from "../markov/layout.js";
import type { ModuleRequest, Solved } from "../method.js";

function meansOnly(upTime: number, downTime: number, failures: number, mttf: number): Process {
  const unknown = (): never => {
    throw new Unsupported("With these lives and repairs only the means are known, not the course over time.");
  };
  const cycle = upTime + downTime;
  return {
    at: unknown,
    totals: unknown,
    intensity: () => undefined,
    failures: () => undefined,
    longRun: () => ({ up: upTime / cycle, down: downTime / cycle, frequency: failures / cycle }),
    upTime: () => mttf,
  };
}

export const closedFormSupport: Support = {
  ...honours("standby", "stop-while-down", "non-exponential"),
  team: ({ travel }) => !travel,
  ...refuses(
    "switching-time",
    "priority-and",
    "priority-or",
    "coverage",
    "phases",
    "ride-through",
    "stress",
    "trigger",
  ),
  ...refuses("sequence", "exclusion", "reveal", "renewal", "common-cause", "restoration", "periodic-renewal"),
  ...refuses("spare-pool", "throughput", "costs", "fixed-probability", "probability-share", "proof-test"),
  ...refuses("failure-modes", "waiting", "start-failure", "hidden-failure", "repair-delay", "preventive", "inspection"),
  ...refuses("imperfect-repair", "duty"),
  ...refuses("switching", "on-demand", "planned-outage", "shifts"),
};

/** A series system that stops while it is down (Birolini, equation 6.75), or a cold pair with one crew (6.135, 6.136). */
function closedForm(model: SystemModel, stopsAtFailure: boolean): Process | undefined {
  const [{ gates }, teams] = [model, policiesOf(model, "team")];
  const times = model.units.flatMap(({ behaviour }) =>
    behaviour.kind === "timed" && behaviour.repair ? { life: behaviour.life, repair: behaviour.repair } : [],
  );
  if (times.length < model.units.length) return undefined;
  if (gates.length === 0) {
    if (
      stopsAtFailure ||
      policyOf(model, "stop-while-down")?.units.length !== 0 ||
      singlePointsOf(model).size < times.length
    )
      return undefined;
    const rates = times.map(({ life }) => 1 / meanDuration(life));
    return meansOnly(1, sum(times.map(({ repair }, unit) => rates[unit] * meanDuration(repair))), sum(rates), Infinity);
  }
  const [gate, nodes] = [gates[0], model.logic.graph.gates];
  const isPair =
    gates.length === 1 &&
    gate.kind === "standby" &&
    gate.need === 1 &&
    !gate.switchesBack &&
    gate.switchFailed === undefined &&
    times.length === 2 &&
    signatureOf(times[0]) === signatureOf(times[1]) &&
    nodes[model.logic.top / 2]?.parameter === -1 &&
    new Set(gate.inputs.map(nodeOf)).size === 2 &&
    gate.inputs.every((input) => nodes[input / 2]?.kind === "variable");
  if (!isPair || !(stopsAtFailure || (teams.length === 1 && new Set(teams[0].ranks).size === 1))) return undefined;
  const [{ life, repair }] = times;
  const points = landmarks([life, repair], endOf(repair));
  const outlasted =
    integrate((x) => life.density(x) * repair.survival(x), points) +
    sum(atomsOf(life).map(({ value, probability }) => probability * repair.survival(value)));
  const mean = meanDuration(life);
  const waited = integrate((x) => life.cdf(x) * repair.survival(x), points);
  return meansOnly(mean, waited, outlasted, mean + mean / outlasted);
}

export function solveInClosedForm(model: SystemModel, { stopsAtFailure }: ModuleRequest): Solved {
  const process = closedForm(model, stopsAtFailure);
  if (!process) throw new Unsupported("No closed form is known for this system.");
  return { process, solver: "closed-form", states: 0 };
}
