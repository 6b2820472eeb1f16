import type { Control } from "../../common/control.js";
import { present } from "../../common/records.js";
import { sum } from "../../math/sum.js";
import type { Process } from "../../solvers/markov/process.js";
import { assumptionsOf, methodOf } from "../figures/assumptions.js";
import { overMission, withReliability } from "../figures/course-figures.js";
import { FigureLedger } from "../figures/figure-ledger.js";
import { errorsOf, rangesOf, truncationOf } from "../figures/ranges.js";
import type { FigureRequest, SolverSettings } from "../figures/request.js";
import type { Omission, SystemFigures } from "../figures/result.js";
import { reductionOf } from "../methods/closed-form/macro-structures.js";
import { solveIndependent, type SystemSolution } from "../methods/decision-diagram/solve-independent.js";
import { asIndependent } from "../methods/decision-diagram/support.js";
import { type NamedChain, namedChains, withChainFigures } from "../methods/markov/chain-figures.js";
import { processOfSystem, renewedAvailability, renewedLife } from "../methods/processes.js";
import type { Simulated } from "../methods/simulation/result.js";
import { policyOf, type SystemModel } from "../model/model.js";
import { availabilityFigures } from "./availability-figures.js";
import { type Answer, type Availability, availabilityOf, joinedRanges, type SolvingOptions } from "./availability.js";
import { firstFailureOf } from "./first-failure.js";
import { simplified, without } from "./simplify.js";
import { weakPointsOf } from "./weak-points.js";

export interface AnalyticSolution extends SystemSolution {
  readonly figures: SystemFigures & Simulated<SystemFigures>;
  /** For drawing curves, in place of those of `system`. */
  readonly courses?: { readonly availability?: Process; readonly life?: Process };
  readonly chains?: () => readonly NamedChain[];
  readonly hasModules: boolean;
  /** The figures that have a meaning, but that no method here could give. */
  readonly refused: readonly string[];
}

function renewed<Own extends Answer>(
  answer: Own,
  renew: (process: Process, period: number) => Process,
  period: number | undefined,
): Own {
  if (period === undefined) return answer;
  const ranges = joinedRanges([answer], (sideOf) => renew(sideOf(answer), period));
  return { ...answer, process: renew(answer.process, period), ranges };
}

function lifeFigures(
  base: SystemFigures,
  life: Answer,
  request: FigureRequest,
  assumptions: readonly string[],
  ledger: FigureLedger,
): Partial<SystemFigures> {
  const { process } = life;
  const { mission, age } = request;
  const at = ledger.unlessRefused("at.reliability", () => base.at?.map((row) => withReliability(row, process, age)));
  const mttf = ledger.isWanted("mttf") ? ledger.unlessRefused("mttf", () => process.upTime()) : undefined;
  const chances =
    mission && ledger.unlessRefused("mission", () => overMission(process, mission.length, mission.atMost));
  const keys = ["reliability", "unreliability", "density", "hazard", "conditionalReliability"] as const;
  const given = Object.fromEntries(keys.map((key) => [`at.${key}`, at?.at(-1)?.[key]]));
  ledger.record({ ...given, mttf, mission: chances }, methodOf(life, assumptions, true));
  return present({ at, mttf, mission: chances && { reliability: chances.up, unreliability: chances.down } });
}

function approximationsOf(model: SystemModel, ledger: FigureLedger): SystemFigures["approximations"] {
  if (!ledger.isRequested("approximations")) return undefined;
  const approximations = ledger.unlessRefused("approximations", () => ({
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

/** How well the figures are known, and the work that went into them. */
function provenanceOf(
  figures: SystemFigures,
  answers: readonly [availability: Answer, life: Answer | undefined],
  request: FigureRequest,
  { seed, confidence }: SolverSettings,
): Partial<AnalyticSolution["figures"]> {
  const [sure, likely] = (["sure", "likely"] as const).map((kind) => {
    const [ofAvailability, ofLife] = answers.map((answer) => answer?.ranges?.[kind]);
    return (ofAvailability ?? ofLife) && rangesOf(figures, ofAvailability, ofLife, request);
  });
  const parts = [...new Set(answers.flatMap((answer) => answer?.parts ?? []))];
  const sizes = parts.flatMap(({ states }) => states || []);
  const simulated = parts.flatMap((part) => part.simulated ?? []);
  const [runs, events] = [sum(simulated.map((own) => own.periods)), sum(simulated.map((own) => own.events))];
  return {
    truncation: sure && truncationOf(sure, request.times),
    standardErrors: likely && errorsOf(likely, confidence),
    intervals: likely,
    simulation: runs > 0 ? { runs, events, seed, confidence } : undefined,
    chains: sizes.length > 0 ? { count: sizes.length, states: sum(sizes), largest: Math.max(...sizes) } : undefined,
  };
}

function optionsFor(
  request: FigureRequest,
  settings: SolverSettings,
  renewEvery: number | undefined,
  ledger: FigureLedger,
): SolvingOptions {
  const { times, age = 0, interval } = request;
  const { solver, maxStates, runs, seed, confidence, relativeError } = settings;
  const isDetailed = ledger.isRequested("states");
  const isPreferred = runs === undefined && (times.length === 0 || ledger.isRequested("steadyState"));
  const asked = ledger.isWanted("at") || ledger.isWanted("probability") ? times : [];
  return {
    times: renewEvery === undefined ? asked : [renewEvery],
    horizon: Math.max(0, renewEvery ?? 0, ...times.map((time) => time + age)),
    wantsMeans:
      renewEvery === undefined && (ledger.isWanted("steadyState") || ledger.isWanted("mttf") || times.length === 0),
    countsFailures: renewEvery !== undefined,
    maxStates,
    isDetailed,
    isWhole: solver === "markov" || isDetailed || interval !== undefined,
    sampling:
      solver === "auto" && settings.rareEvents !== false
        ? { seed, confidence, relativeError, runs, isPreferred }
        : undefined,
  };
}

/** A system's figures from its modules, each solved by the cheapest method that gives it well, and a decision diagram. */
export function solveAnalytically(
  written: SystemModel,
  asked: FigureRequest,
  settings: SolverSettings,
  control: Control,
): AnalyticSolution {
  // Naming only figures that are never given by default adds them to the rest.
  const isExtra = asked.compute?.every((figure) => figure === "states" || figure === "approximations") ?? false;
  const request = isExtra ? { ...asked, compute: undefined } : asked;
  const ledger = new FigureLedger(asked.compute, control, isExtra);
  const renewEvery = policyOf(written, "periodic-renewal")?.period;
  const options = optionsFor(request, settings, renewEvery, ledger);
  const whole = simplified(written, options.isDetailed);
  const [model, assumptions] = [without(whole, "periodic-renewal"), assumptionsOf(whole)];

  const independent = options.isWhole ? undefined : asIndependent(whole);
  const plain = independent && solveIndependent(independent, request, control, model.outputs);
  const once: Availability = plain
    ? {
        system: plain.system,
        process: processOfSystem(plain.system),
        parts: [],
        modules: new Map(),
        literalOf: (literal) => literal,
      }
    : availabilityOf(model, options, control);
  const availability = renewed(once, renewedAvailability, renewEvery);
  const base = plain
    ? { ...plain, refused: [] }
    : availabilityFigures(model, availability, request, options, renewEvery, assumptions, control);

  const isGiven = plain !== undefined && (plain.system.staysDown || !plain.system.dependsOnTime);
  const isLifeWanted =
    request.mission !== undefined || (!isGiven && (ledger.isWanted("mttf") || base.figures.at !== undefined));
  const ofLife = {
    ...options,
    isInsisted: ledger.isRequested("mttf"),
    maxStates: settings.solver === "bdd" ? 0 : options.maxStates,
  };
  const findLife = (): Answer => (once.system.staysDown ? once : firstFailureOf(model, once, ofLife, control));
  const life = isLifeWanted
    ? ledger.unlessRefused("mttf", () => renewed(findLife(), renewedLife, renewEvery))
    : undefined;
  for (const figure of isLifeWanted && !life ? [base.figures.at && "at.reliability", request.mission && "mission"] : [])
    if (figure) ledger.refuse(figure, ledger.omitted[0].reason);
  const { methods, omitted = [], ...known } = base.figures;
  const timed = { ...known, methods, ...(life && lifeFigures(base.figures, life, request, assumptions, ledger)) };
  const figures = options.isWhole ? withChainFigures(timed, availability, request.interval, ledger, control) : timed;
  ledger.record({ states: figures.states }, methodOf(availability, assumptions, false));

  const hasLongRun = (): boolean =>
    renewEvery === undefined &&
    once.system.hasRepair &&
    !once.system.isPeriodic &&
    (figures.steadyState !== undefined || (!ledger.isWanted("steadyState") && once.process.longRun().up > 0));
  const { points } = base;
  const wantsPoints = points && (ledger.isWanted("importance") || ledger.isWanted("outageCauses"));
  const more = {
    ...(wantsPoints &&
      ledger.unlessRefused("outageCauses", () =>
        weakPointsOf(once, { ...figures, hasLongRun: hasLongRun() }, points, request, ledger, control),
      )),
    approximations: approximationsOf(whole, ledger),
    ...provenanceOf(figures, [availability, life], request, settings),
  };
  const isReplaced = ({ figure }: Omission): boolean =>
    isLifeWanted && !isGiven && (figure === "mttf" || figure === "at.reliability");
  const reasons = [...omitted.filter((omission) => !isReplaced(omission)), ...ledger.omitted];
  const { methods: _, ...all } = figures;
  return {
    ...base,
    points: plain?.points,
    figures: present({
      ...all,
      ...more,
      methods: [...methods, ...ledger.methods],
      omitted: reasons.length > 0 ? reasons : undefined,
    }),
    courses: isGiven ? undefined : { availability: plain ? undefined : availability.process, life: life?.process },
    chains: () => namedChains(once),
    hasModules: once.modules.size > 0,
    refused: [...base.refused, ...ledger.refused].filter((figure) => figure !== "mttf" || ledger.isWanted("mttf")),
  };
}
