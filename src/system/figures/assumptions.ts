import { nodeOf } from "../../solvers/logic/graph.js";
import { absoluteTolerance } from "../../solvers/markov/renewal-course.js";
import { literalsOf } from "../features/definition.js";
import { definitionOf } from "../features/definitions.js";
import type { Policy } from "../features/feature.js";
import { mayBeHidden } from "../features/hidden-failure.js";
import { policiesOf, policyOf, type SystemModel } from "../model/model.js";
import { under } from "../model/traverse.js";
import { isTurnaround, mayBeRepaired } from "../model/unit.js";
import type { Answer } from "../plan/availability.js";
import type { Method } from "./result.js";

/** The rules by which a turnaround stops and renews its units are told of in its own words. */
function isOfTurnaround(policy: Policy, model: SystemModel): boolean {
  const units =
    policy.kind === "renewal" ? policy.sources : policy.kind === "stress" ? under(model, [policy.when]).units : [];
  return units.length === 1 && isTurnaround(model.units[units[0]]);
}

export function assumptionsOf(model: SystemModel): string[] {
  const { units, gates, policies } = model;
  const hasRepair = units.some(mayBeRepaired);
  const [teams, restoration] = [policiesOf(model, "team"), policyOf(model, "restoration")];
  const inTeams = new Set(teams.flatMap((team) => team.units));
  const unclaimed = gates.flatMap((gate) =>
    gate.kind === "standby" && !gate.isExclusive ? gate.inputs.map(nodeOf) : [],
  );
  const bearsOnFailures =
    gates.length > 0 || policies.some((policy) => policy.kind !== "throughput" && literalsOf(policy).length > 0);
  const lines: (string | false | undefined)[] = [
    "all units new and working at time 0",
    !hasRepair && !restoration && "no repair",
    hasRepair && "repair makes a unit as good as new",
    ...policies
      .filter((policy) => !isOfTurnaround(policy, model))
      .flatMap((policy) => definitionOf(policy).assumptions(policy, model)),
    units.some((unit, index) => mayBeRepaired(unit) && !inTeams.has(index)) &&
      (teams.length > 0 ? "every other unit has its own crew" : "independent repair"),
    hasRepair && !restoration && !policyOf(model, "stop-while-down") && "units go on failing while the system is down",
    ...gates.flatMap((gate) => definitionOf(gate).assumptions(gate, model)),
    new Set(unclaimed).size < unclaimed.length && "a unit in two standby blocks can serve both at once",
    units.some(mayBeHidden) && "a hidden failure is found when the system goes down",
    units.some(({ maintenance }) => maintenance?.preventive || maintenance?.inspection) &&
      "planned work takes no repair crew, and a unit counts as failed during it",
    units.some((unit) => unit.strikes && !isTurnaround(unit)) &&
      "each common cause is an event of its own, with its own repair",
    units.some((unit) => unit.modes.length > 0) && "a failed unit is in one mode only",
    bearsOnFailures ? "failures are otherwise independent" : "independent failures",
  ];
  return [...new Set(lines.flatMap((line) => line || []))];
}

/** `isOverTime` is false for figures that need no integration over time. */
export function methodOf(
  { process, parts, ranges, approximation }: Answer,
  assumptions: readonly string[],
  isOverTime: boolean,
): Omit<Method, "figures"> {
  const telling = parts.find((part) => part.ranges) ?? parts.find((part) => part.solver !== "markov") ?? parts[0];
  const isRanged = ranges !== undefined || parts.some((part) => part.ranges);
  const tolerance = isOverTime || parts.some((part) => part.solver !== "markov") ? process.tolerance : undefined;
  const hasFloor = isOverTime && parts.some((part) => part.solver === "semi-regenerative");
  const notes = parts.flatMap((part) => {
    if (part.solver === "regenerative-simulation")
      return "the busy periods are simulated, with importance sampling: see the intervals";
    if (part.ranges?.likely) return "the fixed times could not be followed to more digits: see the intervals";
    return part.ranges ? "only the likeliest states are kept: see the bounds under truncation" : [];
  });
  return {
    solver: approximation ? "failure-frequency" : (telling?.solver ?? "bdd"),
    exact: !approximation && !isRanged,
    ...(tolerance && !approximation && !isRanged && { tolerance, ...(hasFloor && { absoluteTolerance }) }),
    assumptions: [...(approximation ?? []), ...new Set(notes), ...assumptions],
  };
}
