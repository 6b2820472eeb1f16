import { CalculationError } from "../../common/errors.js";
import { DiagramTooLarge } from "../../solvers/bdd/compile.js";
import type { CrossCheck } from "../../system/plan/cross-check.js";
import { type DependentModel, isDependent } from "../../system/model/dependence.js";
import {
  type DependentRequest,
  type DependentSolution,
  effective,
  solveDependent,
} from "../../system/plan/solve-dependent.js";
import type { SystemFigures } from "../../system/figures/result.js";
import type { Simulated } from "../../system/methods/simulation/result.js";
import type { SimulationSettings, SimulationSolution } from "../../system/methods/simulation/simulate.js";
import type { AnalysisContext } from "../analysis-type.js";
import { onlySimulated, type SimulationInput } from "./schema/simulation.js";
import type { SimulationViews } from "./views/simulation-views.js";

export type SystemResult = SystemFigures & Simulated<SystemFigures> & { readonly crossCheck?: CrossCheck };

/** `system` is absent where the figures did not come from a decision diagram. */
export interface SolvedSystem extends Partial<Omit<DependentSolution, "figures">> {
  readonly result: SystemResult;
  readonly simulated?: SimulationViews;
}

/**
 * Tries the exact solver, and simulates if that was asked for, or if `auto` finds that nothing else will do.
 * A policy is never ignored: a solver that was named and cannot honour it is refused.
 */
export async function exactOrSimulated<Exact, Figures>(
  input: SimulationInput,
  model: DependentModel,
  context: AnalysisContext,
  exact: (solver: DependentRequest["solver"]) => Exact | Promise<Exact>,
  simulate: () => Promise<SimulationSolution<Figures>>,
): Promise<Exact | { readonly result: SimulationSolution<Figures>["figures"]; readonly simulated: SimulationViews }> {
  const { solver } = input;
  const need = onlySimulated(input, model);
  if (need && (solver === "bdd" || solver === "markov"))
    context.reject(["solver"], `Only the simulator honours ${need}.`, "Use solver: auto.");
  if (!need && solver !== "simulation") {
    try {
      return await exact(solver);
    } catch (error) {
      if (solver !== "auto" || !(error instanceof CalculationError)) throw error;
      context.scope.warn(context.path, `${error.problems[0].message} It was simulated instead.`);
    }
  }
  const solution = await simulate();
  for (const warning of solution.warnings) context.scope.warn(context.path, warning);
  const { simulationViews } = await import("./views/simulation-views.js");
  return { result: solution.figures, simulated: simulationViews(solution, context.scope.unit) };
}

export async function solveAnyhow(
  input: SimulationInput & { readonly crossCheck?: boolean; readonly rareEvents?: boolean },
  model: DependentModel,
  request: Omit<DependentRequest, "solver">,
  given: SimulationSettings,
  context: AnalysisContext,
): Promise<SolvedSystem> {
  const { control } = context;
  const settings = { ...given, rareEvents: input.rareEvents };
  const isTied = isDependent(effective(model));
  if (
    input.solver === "bdd" &&
    !onlySimulated(input, model) &&
    (isTied || request.interval !== undefined || request.compute?.includes("states"))
  ) {
    context.reject(
      ["solver"],
      "Here units depend on each other, or a chain is asked for, which a decision diagram cannot give.",
      "Use solver: auto.",
    );
  }
  const exact = async (solver: DependentRequest["solver"]): Promise<SolvedSystem> => {
    try {
      const { figures, ...solution } = solveDependent(model, { ...request, solver }, control);
      return { result: figures, ...solution };
    } catch (error) {
      if (!(error instanceof DiagramTooLarge) || isTied || request.renewEvery !== undefined) throw error;
      const { boundedFigures } = await import("../../system/methods/decision-diagram/bounded-solution.js");
      context.scope.warn(
        context.path,
        "This system is too large to solve exactly, so only bounds on its probability are given.",
      );
      return { result: boundedFigures(model, request.times, error, control) };
    }
  };
  const simulate = async (): Promise<SimulationSolution<SystemFigures>> =>
    (await import("../../system/methods/simulation/simulate.js")).simulateSystem(model, request, settings, control);
  const solved: SolvedSystem = await exactOrSimulated(input, model, context, exact, simulate);
  if (!input.crossCheck || control.figures) return solved;

  const { crossCheck } = await import("../../system/plan/cross-check.js");
  const check = await crossCheck(
    model,
    solved.result,
    { ...request, solver: "auto" },
    settings,
    onlySimulated(input, model) !== undefined,
    control,
  );
  const gaps = check.figures
    .filter(({ agrees }) => !agrees)
    .map(({ figure, gap }) => `${figure} by ${(100 * gap).toPrecision(2)} %`);
  if (gaps.length > 0)
    context.scope.warn(context.path, `The cross-check by ${check.solver} differs in ${gaps.join(", ")}.`);
  return { ...solved, result: { ...solved.result, crossCheck: check } };
}
