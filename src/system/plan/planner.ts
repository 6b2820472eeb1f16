// The one way in to the methods. Each figure gets the cheapest that gives it well: an exact one; else bounds that are
// tight; else simulation. Work is counted in steps, never in seconds, so that a study gives the same result everywhere.
import type { Control } from "../../common/control.js";
import { CalculationError } from "../../common/errors.js";
import { DiagramTooLarge } from "../../solvers/bdd/compile.js";
import { featuresOf } from "../features/feature.js";
import { phaseGateOf } from "../features/phases.js";
import { honours, refusalBy, type Support, supports } from "../features/support.js";
import type { FigureRequest, SolverSettings } from "../figures/request.js";
import type { FigureName, SystemFigures } from "../figures/result.js";
import { phaseDiagramSupport } from "../methods/decision-diagram/phases.js";
import { asIndependent } from "../methods/decision-diagram/support.js";
import { chainSupport } from "../methods/markov/support.js";
import { gapBetween } from "../methods/method.js";
import type { Simulated } from "../methods/simulation/result.js";
import type { SimulationSolution } from "../methods/simulation/simulate.js";
import type { SystemModel } from "../model/model.js";
import { type AnalyticSolution, solveAnalytically } from "./analytic-figures.js";
import { type Figures, merged, type Part, rangeOfPart } from "./merge.js";
import { tightGap } from "./module-planner.js";
import { simplified, without } from "./simplify.js";

/** What some method other than the simulation of whole runs can take. A periodic renewal is laid over their curves. */
const analyticSupport: Support = {
  ...chainSupport,
  ...honours("periodic-renewal", "probability-share", "proof-test"),
};

/** The simulator is the method of last resort, so a model that it refuses cannot be solved. */
const simulationSupport: Support = {
  ...honours("standby", "switching-time", "priority-and", "priority-or", "coverage", "phases", "ride-through"),
  ...honours("stress", "trigger", "sequence", "exclusion", "reveal", "renewal", "team", "common-cause"),
  ...honours("stop-while-down", "restoration", "periodic-renewal", "spare-pool", "throughput", "costs"),
  ...honours("fixed-probability", "probability-share", "proof-test", "non-exponential", "failure-modes", "waiting"),
  ...honours("start-failure", "hidden-failure", "repair-delay", "preventive", "inspection", "imperfect-repair", "duty"),
  ...honours("switching", "on-demand", "planned-outage", "shifts"),
};

/** The events that may go on figures which the other methods left over. */
const leftOverWork = 6e6;

export interface Planned<Figures> {
  readonly figures: Figures & Simulated<Figures>;
  /** Given where the figures came from whole simulated runs. */
  readonly simulation?: SimulationSolution<object>;
  readonly warnings: readonly string[];
}

export type SystemPlan = Planned<SystemFigures> & Partial<Omit<AnalyticSolution, "figures">>;

/** Why the solver that the user named cannot be used; undefined if it can. A policy is never ignored. */
export function refusalOfSolver(
  model: SystemModel,
  { solver }: SolverSettings,
  request?: FigureRequest,
): string | undefined {
  if (solver === "auto" || solver === "simulation") {
    const lack = refusalBy(simulationSupport, model);
    return lack && `No method honours ${lack}.`;
  }
  const need = refusalBy(analyticSupport, model);
  if (need) return `Only the simulator honours ${need}.`;
  if (solver === "markov") return undefined;
  if (phaseGateOf(model))
    return supports(phaseDiagramSupport, simplified(model))
      ? undefined
      : "A decision diagram takes only phases of fixed length, with independent units that are never repaired.";
  const needsStates = request?.interval !== undefined || request?.compute?.includes("states");
  return asIndependent(without(simplified(model), "periodic-renewal")) && !needsStates
    ? undefined
    : "Here units depend on each other, or a chain is asked for, which a decision diagram cannot give.";
}

export async function analyticOrSimulated<Plan extends Planned<object>>(
  model: SystemModel,
  { solver }: SolverSettings,
  analytic: () => Plan | Promise<Plan>,
  simulate: () => Promise<Plan>,
): Promise<Plan> {
  if (solver === "simulation" || !supports(analyticSupport, model)) return simulate();
  try {
    return await analytic();
  } catch (error) {
    if (solver !== "auto" || !(error instanceof CalculationError)) throw error;
    const simulated = await simulate();
    return {
      ...simulated,
      warnings: [`${error.problems[0].message} It was simulated instead.`, ...simulated.warnings],
    };
  }
}

/** The parts of a result that were wanted and were refused, or whose bounds are too far apart. */
function partsLeftOver({ figures, refused }: AnalyticSolution): Part[] {
  const parts = ["probability", "at.availability", "at.reliability", "mttf", "steadyState", "mission"] as const;
  return parts.filter((part) => {
    const range = rangeOfPart(figures.intervals, part) ? undefined : rangeOfPart(figures.truncation, part);
    const isRefused = refused.includes(part) || (part.startsWith("at.") && refused.includes("at"));
    return isRefused || (range !== undefined && gapBetween(range.lower, range.upper) > tightGap);
  });
}

async function withLeftOvers(
  model: SystemModel,
  solution: AnalyticSolution,
  request: FigureRequest,
  settings: SolverSettings,
  control: Control,
): Promise<Figures> {
  const { figures } = solution;
  const isNamed = (part: Part): boolean => request.compute?.includes(part.split(".")[0] as FigureName) ?? false;
  // The first failure of independent units is an extra, which is not worth a simulation unless it is asked for.
  const parts = partsLeftOver(solution).filter((part) => solution.hasModules || isNamed(part));
  // Only runs that are simulated whole say what each unit, crew and outage came to.
  const wantsOperation =
    figures.simulation && figures.at && featuresOf(model).some(({ kind }) => kind === "non-exponential");
  if (settings.solver !== "auto" || (parts.length === 0 && !wantsOperation)) return figures;

  const { simulateSystem } = await import("../methods/simulation/simulate.js");
  const compute = [
    ...new Set(["at", ...parts.flatMap((part) => (part === "mission" ? [] : part.split(".")[0]))]),
  ] as FigureName[];
  const effort = { work: parts.length > 0 ? leftOverWork : leftOverWork / 6, isMttfOptional: !isNamed("mttf") };
  const rareEvents = parts.some((part) => part.startsWith("at.")) ? settings.rareEvents : false;
  const simulated = await simulateSystem(
    model,
    { ...request, compute },
    { ...settings, ...effort, rareEvents },
    control,
  ).catch((error: unknown) => (error instanceof CalculationError ? undefined : Promise.reject(error)));
  const better = parts.filter((part) => {
    const [own, old] = [rangeOfPart(simulated?.figures.intervals, part), rangeOfPart(figures.truncation, part)];
    return own && (!old || own.upper - own.lower < old.upper - old.lower);
  });
  // A row needs its availability.
  const usable =
    figures.at || better.includes("at.availability") ? better : better.filter((part) => part !== "at.reliability");
  return simulated && (usable.length > 0 || wantsOperation) ? merged(figures, simulated.figures, usable) : figures;
}

async function simulated(
  model: SystemModel,
  request: FigureRequest,
  settings: SolverSettings,
  control: Control,
): Promise<SystemPlan> {
  const { simulateSystem } = await import("../methods/simulation/simulate.js");
  const { simulatedWeakPoints } = await import("./simulated-weak-points.js");
  const simulation = await simulateSystem(model, request, settings, control);
  return {
    figures: await simulatedWeakPoints(simulation, request, control),
    simulation,
    warnings: simulation.warnings,
  };
}

export function solveSystem(
  model: SystemModel,
  request: FigureRequest,
  settings: SolverSettings,
  control: Control,
): Promise<SystemPlan> {
  const analytic = async (): Promise<SystemPlan> => {
    try {
      const solution = solveAnalytically(model, request, settings, control);
      return { ...solution, figures: await withLeftOvers(model, solution, request, settings, control), warnings: [] };
    } catch (error) {
      const independent = error instanceof DiagramTooLarge ? asIndependent(simplified(model)) : undefined;
      if (!independent || !(error instanceof DiagramTooLarge)) throw error;
      const { boundedFigures } = await import("../methods/decision-diagram/bounded-solution.js");
      return {
        figures: boundedFigures(independent, request.times, error, control),
        warnings: ["This system is too large to solve exactly, so only bounds on its probability are given."],
      };
    }
  };
  return analyticOrSimulated(model, settings, analytic, () => simulated(model, request, settings, control));
}
