import type { Control } from "../../common/control.js";
import { present } from "../../common/records.js";
import type { Distribution } from "../../math/distributions/distribution.js";
import { sum } from "../../math/sum.js";
import type { Process } from "../../solvers/markov/process.js";
import { type DependentModel, isDependent } from "../model/dependence.js";
import { FigureLedger } from "../figures/figure-ledger.js";
import type { SystemFigures } from "../figures/result.js";
import { type SystemRequest, type SystemSolution, solveSystem } from "../methods/decision-diagram/solve.js";
import { assumptionsOf, methodOf } from "../figures/assumptions.js";
import { type Answer, type Availability, availabilityOf } from "./availability.js";
import { availabilityFigures, unlessRefused } from "../figures/availability-figures.js";
import { type NamedChain, namedChains, withChainFigures } from "../figures/chain-figures.js";
import { overMission, truncationOf, withReliability } from "../figures/course-figures.js";
import { firstFailureOf } from "./first-failure.js";
import { reductionOf } from "../methods/closed-form/macro-structures.js";
import { processOfSystem, renewedAvailability, renewedLife } from "./processes.js";
import { effectiveTeam, staysDown } from "./dependency-groups.js";

export interface DependentRequest extends SystemRequest {
  /** `markov` makes the whole system one chain, and `bdd` allows none. */
  readonly solver: "auto" | "bdd" | "markov";
  readonly maxStates?: number;
  /** Everything is made new at each multiple of this. */
  readonly renewEvery?: number;
  /** The length of the stretch for interval reliability. */
  readonly interval?: number;
  readonly mission?: { readonly length: Distribution; readonly atMost?: number };
}

export interface DependentSolution extends SystemSolution {
  /** For drawing curves, in place of those of `system`. */
  readonly courses?: { readonly availability?: Process; readonly life?: Process };
  readonly chains?: () => readonly NamedChain[];
}

/** The model without the policies that make no difference to it, or with `isDetailed`, to any of its states. */
export function effective(model: DependentModel, isDetailed = false): DependentModel {
  const { teams, failingWhileDown } = model.dependence;
  const isMoot =
    failingWhileDown &&
    !isDetailed &&
    (staysDown(model) || model.units.every(({ behaviour }) => behaviour.kind === "fixed"));
  const dependence = {
    ...model.dependence,
    teams: teams.flatMap((team) => effectiveTeam(model, team)),
    failingWhileDown: isMoot ? undefined : failingWhileDown,
  };
  return { ...model, dependence };
}

function renewed<Own extends Answer>(
  answer: Own,
  renew: (process: Process, period: number) => Process,
  period: number | undefined,
): Own {
  if (period === undefined) return answer;
  const { process, bounds } = answer;
  return {
    ...answer,
    process: renew(process, period),
    bounds: bounds && { best: renew(bounds.best, period), worst: renew(bounds.worst, period) },
  };
}

function lifeFigures(
  base: SystemFigures,
  life: Answer,
  request: DependentRequest,
  assumptions: readonly string[],
  ledger: FigureLedger,
): Partial<SystemFigures> {
  const { process } = life;
  const { mission, age } = request;
  const at = unlessRefused(ledger, "at.reliability", () => base.at?.map((row) => withReliability(row, process, age)));
  const mttf = ledger.isWanted("mttf") ? unlessRefused(ledger, "mttf", () => process.upTime()) : undefined;
  const chances =
    mission && unlessRefused(ledger, "mission", () => overMission(process, mission.length, mission.atMost));
  const keys = ["reliability", "unreliability", "density", "hazard", "conditionalReliability"] as const;
  const given = Object.fromEntries(keys.map((key) => [`at.${key}`, at?.at(-1)?.[key]]));
  ledger.record({ ...given, mttf, mission: chances }, methodOf(life, assumptions, true));
  return present({ at, mttf, mission: chances && { reliability: chances.up, unreliability: chances.down } });
}

function approximationsOf(
  model: DependentModel,
  { renewEvery }: DependentRequest,
  ledger: FigureLedger,
): SystemFigures["approximations"] {
  if (!ledger.isRequested("approximations")) return undefined;
  const { restoration, teams } = model.dependence;
  if (renewEvery !== undefined || restoration || teams.some(({ travel }) => travel))
    return ledger.omit("approximations", "The reduction rules take no travel, restoration or periodic renewal.");
  const approximations = unlessRefused(ledger, "approximations", () => ({
    ownCrews: reductionOf(model, false),
    crewPerBlock: reductionOf(model, true),
  }));
  const assumptions = [
    "first order in failure rate times repair time",
    "a crew for each unit, or for each redundant block, whatever crews says",
  ];
  ledger.record({ approximations }, { solver: "macro-structures", exact: false, assumptions });
  return approximations;
}

/** Works out the figures of any system, each by the cheapest method that is exact for it. */
export function solveDependent(written: DependentModel, asked: DependentRequest, control: Control): DependentSolution {
  // Naming only figures that are never given by default adds them to the rest.
  const isExtra = asked.compute?.every((figure) => figure === "states" || figure === "approximations") ?? false;
  const request = isExtra ? { ...asked, compute: undefined } : asked;
  const ledger = new FigureLedger(asked.compute, control, isExtra);
  const { times, age = 0, renewEvery, interval, maxStates, mission } = request;
  const isDetailed = ledger.isRequested("states");
  const model = effective(written, isDetailed);
  const isWhole = request.solver === "markov" || isDetailed || interval !== undefined;
  const horizon = Math.max(0, renewEvery ?? 0, ...times.map((time) => time + age));
  const options = { horizon, maxStates, isWhole, isDetailed };
  const assumptions = [
    ...assumptionsOf(model),
    ...(renewEvery === undefined ? [] : ["everything is made new at each renewal, in no time"]),
  ];

  const isPlain = !isDependent(model) && !isWhole && renewEvery === undefined;
  const plain = isPlain ? solveSystem(model, request, control) : undefined;
  const once: Availability = plain
    ? { system: plain.system, process: processOfSystem(plain.system), parts: [], literalOf: (literal) => literal }
    : availabilityOf(model, options, control);
  const availability = renewed(once, renewedAvailability, renewEvery);
  const base = plain ?? availabilityFigures(model, availability, request, assumptions, control);

  const isGiven = plain !== undefined && (plain.system.staysDown || !plain.system.dependsOnTime);
  const isLifeWanted =
    mission !== undefined || (!isGiven && (ledger.isWanted("mttf") || base.figures.at !== undefined));
  const isInsisted = ledger.isRequested("mttf");
  const findLife = (): Answer =>
    once.system.staysDown
      ? once
      : firstFailureOf(
          model,
          once,
          { ...options, isInsisted, maxStates: request.solver === "bdd" ? 0 : maxStates },
          control,
        );
  const life = isLifeWanted
    ? unlessRefused(ledger, "mttf", () => renewed(findLife(), renewedLife, renewEvery))
    : undefined;
  if (isLifeWanted && !life && base.figures.at) ledger.omit("at.reliability", ledger.omitted[0].reason);
  const { methods, omitted = [], ...known } = base.figures;
  const timed = { ...known, methods, ...(life && lifeFigures(base.figures, life, request, assumptions, ledger)) };
  const figures = isWhole ? withChainFigures(timed, availability, interval, ledger, control) : timed;
  ledger.record({ states: figures.states }, methodOf(availability, assumptions, false));

  const parts = [...new Set([...once.parts, ...(life?.parts ?? [])])].filter(({ states }) => states > 0);
  const given = {
    times: figures.at ? times : [],
    hasMttf: figures.mttf !== undefined,
    hasSteadyState: figures.steadyState !== undefined,
  };
  const more = {
    approximations: approximationsOf(model, request, ledger),
    truncation: truncationOf(availability, life, given),
    chains:
      parts.length > 0
        ? {
            count: parts.length,
            states: sum(parts.map(({ states }) => states)),
            largest: Math.max(...parts.map(({ states }) => states)),
          }
        : undefined,
  };
  const isReplaced = ({ figure }: (typeof omitted)[number]): boolean =>
    isLifeWanted && !isGiven && (figure === "mttf" || figure === "at.reliability");
  const reasons = [...omitted.filter((omission) => !isReplaced(omission)), ...ledger.omitted];
  const { methods: _, ...all } = figures;
  return {
    ...base,
    figures: present({
      ...all,
      ...more,
      methods: [...methods, ...ledger.methods],
      omitted: reasons.length > 0 ? reasons : undefined,
    }),
    courses: isGiven ? undefined : { availability: plain ? undefined : availability.process, life: life?.process },
    chains: () => namedChains(once),
  };
}
