import { absoluteTolerance } from "../../solvers/markov/renewal-course.js";
import { inWords } from "../../common/suggest.js";
import { nodeOf } from "../../solvers/logic/graph.js";
import {
  type DependentModel,
  type DynamicGate,
  mayBeHidden,
  mayBeRepaired,
  type Rule,
  type Team,
} from "../model/dependence.js";
import type { Method } from "./result.js";
import type { Answer } from "../plan/availability.js";

function ofGate(gate: DynamicGate): string[] {
  switch (gate.kind) {
    case "standby":
      return [
        "a spare waits at its standby rate, 0 unless given, and takes over at once",
        ...(gate.switchFailed === undefined ? [] : ["there is no changeover while the switch has failed"]),
        ...(gate.isExclusive ? ["a shared spare serves the first that claims it"] : []),
      ];
    case "coverage":
      return [
        "an uncovered failure holds its block down until that unit is repaired, or damages the others",
        ...(gate.decision ? ["nothing fails or is repaired during a decision"] : []),
      ];
    case "phases":
      return ["a unit that a phase does not use waits, and is repaired last"];
    default:
      return [`inputs of a priority gate that fail in one instant count as ${gate.isStrict ? "out of" : "in"} order`];
  }
}

const ofRule: Readonly<Record<Rule["kind"], string>> = {
  stress: "a unit whose load changes keeps its equivalent age",
  trigger: "dependent units fail just after their trigger",
  sequence: "a unit does not age while its failure would break a sequence",
  exclusion: "a unit does not age while its failure is excluded",
  reveal: "some hidden failures are found through other events",
  renewal: "some repairs renew other units too",
};

function ofTeam({ name, crews, ranks, travel }: Team): string {
  const order = new Set(ranks).size > 1 ? "by preemptive priority" : "in the order of failure";
  return `${crews} ${crews === 1 ? "crew repairs" : "crews repair"} ${order}${name && ` (${name})`}${travel ? ", after travelling if idle" : ""}`;
}

export function assumptionsOf({ units, dependence }: DependentModel): string[] {
  const { gates, rules, teams, failingWhileDown, restoration } = dependence;
  const hasRepair = units.some(mayBeRepaired);
  const standby = gates.flatMap((gate) => (gate.kind === "standby" ? gate : []));
  const unclaimed = standby.flatMap(({ inputs, isExclusive }) => (isExclusive ? [] : inputs.map(nodeOf)));
  const inTeams = new Set(teams.flatMap((team) => team.units));
  const goingOn = inWords(
    (failingWhileDown ?? []).slice(0, 6).map((unit) => units[unit].name),
    "and",
  );
  const lines: (string | false | undefined)[] = [
    "all units new and working at time 0",
    !hasRepair && !restoration && "no repair",
    hasRepair && "repair makes a unit as good as new",
    ...teams.map(ofTeam),
    units.some((unit, index) => mayBeRepaired(unit) && !inTeams.has(index)) &&
      (teams.length > 0 ? "every other unit has its own crew" : "independent repair"),
    restoration && "a system that is down is restored whole",
    hasRepair &&
      !restoration &&
      (failingWhileDown
        ? `nothing fails or ages while the system is down${goingOn && `, except ${goingOn}`}`
        : "units go on failing while the system is down"),
    ...gates.flatMap(ofGate),
    ...(hasRepair
      ? standby.map((gate) =>
          gate.switchesBack ? "a repaired unit takes over again from later ones" : "a repaired unit waits as a spare",
        )
      : []),
    new Set(unclaimed).size < unclaimed.length && "a unit in two standby blocks can serve both at once",
    ...rules.map(({ kind }) => ofRule[kind]),
    units.some(mayBeHidden) && "a hidden failure is found when the system goes down",
    units.some((unit) => unit.strikes) && "each common cause is an event of its own, with its own repair",
    units.some((unit) => unit.modes.length > 0) && "a failed unit is in one mode only",
    gates.length + rules.length === 0 ? "independent failures" : "failures are otherwise independent",
  ];
  return [...new Set(lines.flatMap((line) => line || []))];
}

/** `isOverTime` is false for figures that need no integration over time. */
export function methodOf(
  { process, parts, bounds, approximation }: Answer,
  assumptions: readonly string[],
  isOverTime: boolean,
): Omit<Method, "figures"> {
  const solver = approximation
    ? "failure-frequency"
    : ((parts.find((part) => part.solver !== "markov") ?? parts[0])?.solver ?? "bdd");
  const isCut = bounds !== undefined || parts.some((part) => part.bounds);
  const tolerance = isOverTime || parts.some((part) => part.solver !== "markov") ? process.tolerance : undefined;
  const hasFloor = isOverTime && parts.some((part) => part.solver === "semi-regenerative");
  return {
    solver,
    exact: !approximation && !isCut,
    ...(tolerance && !approximation && !isCut && { tolerance, ...(hasFloor && { absoluteTolerance }) }),
    assumptions: [
      ...(approximation ?? []),
      ...(isCut
        ? [
            "only the likeliest states are kept: see the bounds under truncation, which take it that a system with failures lasts no longer than a new one",
          ]
        : []),
      ...assumptions,
    ],
  };
}
