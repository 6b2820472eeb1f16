import * as v from "valibot";
import type { Path } from "../../../common/errors.js";
import { limits } from "../../../common/limits.js";
import { quote } from "../../../common/suggest.js";
import { count } from "../../../schema/quantities.js";
import { described, dispatch, type Field, keyed, listOf, name, namedMap } from "../../../schema/shapes.js";
import type { Team } from "../../../system/features/team.js";
import type { AnalysisContext } from "../../analysis-type.js";
import { namesOf } from "../compile/cautions.js";
import type { NamedLogic } from "../compile/name-resolver.js";
import type { SystemCompiler } from "../compile/system.js";
import { meanOrDistribution, timeOf } from "./component-care.js";
import { dependencies, unitList } from "./dependencies.js";
import { shifts, shiftsOf } from "./shifts.js";

const names = listOf(name("A component, one copy, a block, or a common-cause group."));
const listOr = <Other>(
  other: v.GenericSchema<Other>,
  description: string,
): Field<Other | readonly (string | number)[], Other | readonly string[]> =>
  dispatch(described(v.union([other, names]), description), (input) => (Array.isArray(input) ? names : other));

export const trueOrUnits = (
  description: string,
): Field<boolean | readonly (string | number)[], boolean | readonly string[]> =>
  listOr(v.boolean("true, false or a list of components"), description);

const crewEntries = {
  repairOrder: v.optional(
    listOr(
      v.literal("fifo", '"fifo" or a list of components'),
      "fifo, or components by preemptive priority, highest first. Those not listed come last.",
    ),
  ),
  travel: v.optional(meanOrDistribution("The time that idle crews take to arrive.")),
  shifts: v.optional(shifts),
};

/** The keys that say how a system is repaired, and how its units bear on each other. */
export const policyEntries = {
  crews: v.optional(count("How many repairs go on at once. By default each unit has its own crew.")),
  ...crewEntries,
  teams: v.optional(
    described(
      namedMap(
        keyed({
          repairs: unitList("The units that it looks after."),
          crews: v.optional(count("Its repairs at once."), 1),
          ...crewEntries,
        }),
      ),
      "Crews that look after only some of the units. The key crews covers the rest.",
    ),
  ),
  failWhileDown: v.optional(
    trueOrUnits("Whether units go on failing and ageing while the system is down, or a list of those that do."),
    true,
  ),
  dependencies: v.optional(dependencies),
  maxStates: v.optional(
    count("The most states of one chain. A larger one is cut down, with bounds.", 2, limits.chainStates),
  ),
};
export type PolicyInput = v.InferOutput<v.ObjectSchema<typeof policyEntries, undefined>>;

/** Adds the crews, and what fails while the system is down. */
export function addPolicies(
  input: Partial<PolicyInput>,
  compiler: SystemCompiler,
  root: NamedLogic,
  context: AnalysisContext,
): void {
  const { builder } = compiler;
  const unitsIn = (list: readonly string[], keys: Path): number[] =>
    compiler.unitsNamed(list, [...context.path, ...keys], root, false);
  const teamOf = (
    team: string,
    own: Pick<PolicyInput, "repairOrder" | "travel" | "shifts">,
    crews: number,
    units: readonly number[],
    keys: Path,
  ): Team => {
    const order = typeof own.repairOrder === "object" ? own.repairOrder : [];
    const rankOf = new Map(
      order
        .flatMap((entry, rank) => unitsIn([entry], [...keys, "repairOrder"]).map((unit) => [unit, rank] as const))
        .reverse(),
    );
    const served = new Set(units);
    const strangers = [...rankOf.keys()].filter((unit) => !served.has(unit)).sort((a, b) => a - b);
    if (strangers.length > 0)
      context.scope.warn(
        [...context.path, ...keys, "repairOrder"],
        `These crews do not repair ${namesOf(strangers.map((unit) => builder.units[unit]))}, so this order has no effect there.`,
      );
    return {
      kind: "team",
      name: team,
      crews,
      units,
      ranks: units.map((unit) => rankOf.get(unit) ?? order.length),
      travel: own.travel === undefined ? undefined : timeOf(own.travel),
      shifts: shiftsOf(own.shifts, crews, [...keys, "shifts"], context),
    };
  };
  const taken = new Set<number>();
  const teams = [...(input.teams ?? [])].map(([team, own]) => {
    const units = unitsIn(own.repairs, ["teams", team, "repairs"]).sort((a, b) => a - b);
    const twice = units.find((unit) => taken.has(unit));
    if (twice !== undefined)
      context.reject(["teams", team, "repairs"], `${quote(builder.units[twice].name)} is in another team too.`);
    for (const unit of units) taken.add(unit);
    return teamOf(team, own, own.crews, units, ["teams", team]);
  });
  const { crews, travel, repairOrder, failWhileDown = true } = input;
  if (crews !== undefined) {
    // A common failure goes with its members, unless the order names it.
    const ordered =
      typeof repairOrder === "object" ? repairOrder.filter((entry) => context.scope.has("commonCauses", entry)) : [];
    const named = new Set(unitsIn(ordered, ["repairOrder"]));
    const rest = builder.units.flatMap(({ strikes }, unit) =>
      taken.has(unit) || (strikes && !named.has(unit)) ? [] : unit,
    );
    teams.push(teamOf("", input, crews, rest, []));
  } else if (travel !== undefined)
    context.reject(["travel"], "travel needs crews.", "For a wait before every repair, give the components a delay.");
  else if (input.shifts) context.reject(["shifts"], "shifts need crews.", "Give crews, or give the shifts to a team.");
  else if (typeof repairOrder === "object")
    context.scope.warn(
      [...context.path, "repairOrder"],
      "Each unit has its own crew, so this order makes no difference. Give crews.",
    );
  for (const team of teams) builder.addPolicy(team);
  if (failWhileDown !== true)
    builder.addPolicy({ kind: "stop-while-down", units: unitsIn(failWhileDown || [], ["failWhileDown"]) });
}
