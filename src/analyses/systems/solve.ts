// Hands a compiled system to the planner, and puts what that says where the user will look.
import type { FigureRequest, SolverSettings } from "../../system/figures/request.js";
import type { SystemFigures } from "../../system/figures/result.js";
import type { Simulated } from "../../system/methods/simulation/result.js";
import type { SystemModel } from "../../system/model/model.js";
import type { AnalyticSolution } from "../../system/plan/analytic-figures.js";
import type { CrossCheck } from "../../system/plan/cross-check.js";
import { type Planned, refusalOfSolver, solveSystem } from "../../system/plan/planner.js";
import type { AnalysisContext } from "../analysis-type.js";
import type { SimulationViews } from "./views/simulation-views.js";

export type SystemResult = SystemFigures & Simulated<SystemFigures> & { readonly crossCheck?: CrossCheck };

/** `system` is absent where the figures did not come from a decision diagram. */
export interface SolvedSystem
  extends Partial<Pick<AnalyticSolution, "system" | "time" | "points" | "courses" | "chains">> {
  readonly result: SystemResult;
  readonly simulated?: SimulationViews;
}

export function checkSolver(
  model: SystemModel,
  settings: SolverSettings,
  context: AnalysisContext,
  request?: FigureRequest,
): void {
  const refused = refusalOfSolver(model, settings, request);
  if (refused) context.reject(["solver"], refused, "Use solver: auto.");
}

/** Passes on a plan's warnings, and gives the views of its simulation if it had one. */
export async function viewsOfPlan(
  { warnings, simulation }: Planned<object>,
  { scope, path }: AnalysisContext,
): Promise<SimulationViews | undefined> {
  for (const warning of warnings) scope.warn(path, warning);
  return simulation && (await import("./views/simulation-views.js")).simulationViews(simulation, scope.unit);
}

export async function solveNotation(
  model: SystemModel,
  request: FigureRequest,
  settings: SolverSettings & { readonly crossCheck?: boolean },
  context: AnalysisContext,
): Promise<SolvedSystem> {
  const { control } = context;
  checkSolver(model, settings, context, request);
  const plan = await solveSystem(model, request, settings, control);
  const { figures, system, time, points, courses, chains } = plan;
  const solved = {
    result: figures,
    system,
    time,
    points,
    courses,
    chains,
    simulated: await viewsOfPlan(plan, context),
  };
  if (!settings.crossCheck || control.figures) return solved;

  const { crossCheck } = await import("../../system/plan/cross-check.js");
  const check = await crossCheck(model, figures, request, settings, control);
  const gaps = check.figures
    .filter(({ agrees }) => !agrees)
    .map(({ figure, gap }) => `${figure} by ${(100 * gap).toPrecision(2)} %`);
  if (gaps.length > 0)
    context.scope.warn(context.path, `The cross-check by ${check.solver} differs in ${gaps.join(", ")}.`);
  return { ...solved, result: { ...figures, crossCheck: check } };
}
