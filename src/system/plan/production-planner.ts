// Chooses the method for each figure of a flow network: exact where it can be, and otherwise simulation.
import type { Control } from "../../common/control.js";
import { CalculationError } from "../../common/errors.js";
import { present } from "../../common/records.js";
import type { Throughput } from "../features/operations.js";
import { assumptionsOf } from "../figures/assumptions.js";
import type { ProductionFigures } from "../figures/production.js";
import type { SolverSettings } from "../figures/request.js";
import type { FigureName, Method, Omission } from "../figures/result.js";
import { meanDemand } from "../flow/network.js";
import { ExactProduction } from "../methods/flow/exact-production.js";
import { describeLongRun } from "../methods/simulation/long-run.js";
import { plantOperationOf } from "../methods/simulation/operation.js";
import { mostYears } from "../methods/simulation/production/windows.js";
import { project } from "../methods/simulation/projection.js";
import type { PlantOperation, Simulated } from "../methods/simulation/result.js";
import { settlingTime } from "../methods/simulation/time-scales.js";
import { policyOf, type SystemModel } from "../model/model.js";
import { lifeOf } from "../model/unit.js";
import { delivered, exactLoss, exactOverTime, type Loss, lossFigures, scaled } from "./production-losses.js";
import { type ProductionRuns, runsOfLongRun, runsOverTime } from "./production-runs.js";

type Figures = Omit<ProductionFigures, "methods" | "omitted"> & { readonly operation?: PlantOperation };
export type ProductionResult = ProductionFigures & Figures & Omit<Simulated<Figures>, "operation">;

export interface ProductionRequest {
  readonly times: readonly number[];
  readonly compute?: readonly FigureName[];
}

export interface ProductionPlan {
  readonly figures: ProductionResult;
  /** The runs behind the losses or the percentiles. */
  readonly runs?: ProductionRuns;
  readonly warnings: readonly string[];
}

export async function solveProduction(
  model: SystemModel,
  throughput: Throughput,
  { times, compute }: ProductionRequest,
  settings: SolverSettings,
  control: Control,
): Promise<ProductionPlan> {
  const { network, year } = throughput;
  const marks = [...new Set(times)].sort((a, b) => a - b);
  const read = control.figures && [...control.figures];
  const isTimed = marks.length > 0 && (compute?.includes("at") ?? true);
  const isSteadyNamed = compute?.includes("steadyState") ?? false;
  const wantsTimes = isTimed && (read?.some((figure) => figure !== "steadyState") ?? true);
  const wantsSteady = !isTimed || ((compute ? isSteadyNamed : true) && (read?.includes("steadyState") ?? true));
  const isStatic = model.units.every((unit) => (lifeOf(unit)?.mean ?? Infinity) === Infinity);
  const settling = settlingTime(model) ?? (isStatic ? 1 : undefined);
  const whyUnsettled = "Some unit is never repaired, wears on without end, or runs out of parts.";
  if (!isTimed && settling === undefined)
    throw new CalculationError(`This plant has no long run. ${whyUnsettled}`, "Give times.");

  const exact = settings.solver === "auto" ? ExactProduction.of(model, network, control) : undefined;
  const longRun = wantsSteady && settling !== undefined ? exact?.longRun() : undefined;
  const known = exact && wantsTimes ? exactOverTime(model, throughput, marks, exact) : undefined;
  const timedRuns = wantsTimes
    ? await runsOverTime(model, throughput, marks, { ...settings, isMeanKnown: known !== undefined }, control)
    : undefined;
  const steadyRuns =
    wantsSteady && settling !== undefined && !longRun && !timedRuns?.experiment.isStopped
      ? await runsOfLongRun(
          model,
          throughput,
          settling,
          {
            ...settings,
            isBeside: isTimed && !isSteadyNamed,
            eventsOverTime: timedRuns?.experiment.estimator.tally.events,
          },
          control,
        )
      : undefined;

  const steady: Loss | undefined = longRun ? exactLoss(model, longRun, meanDemand(network), 1) : steadyRuns?.estimates;
  const runs = isTimed ? timedRuns : steadyRuns;
  const main = isTimed ? (known ?? timedRuns?.estimates) : steady;
  const withMean = <Row extends object>(row: Row, mean: number | undefined): Row => ({
    ...row,
    ...(mean !== undefined && { productionAvailability: mean }),
  });
  const years = timedRuns?.estimates.years.map((row, at) => withMean(row, known?.means.years[at])) ?? [];
  const { values, errors } = project<Figures>({
    steadyState: steady && {
      productionAvailability: delivered(steady.lost),
      meanDelivery: scaled(delivered(steady.lost), steady.demand),
    },
    at:
      timedRuns &&
      times.map((time) =>
        withMean({ time, ...timedRuns.estimates.marks[marks.indexOf(time)] }, known?.means.marks[marks.indexOf(time)]),
      ),
    years: years.length > 0 ? years : undefined,
    ...(main && lossFigures(main, throughput, policyOf(model, "costs")?.lostOutput)),
    buffers: network.buffers.some(({ volume }) => volume > 0) ? runs?.estimates.buffers : undefined,
    operation: timedRuns && plantOperationOf(timedRuns.job, timedRuns.experiment.estimator, year),
  });

  const assumptions = assumptionsOf(model);
  const methods: Method[] = [];
  const record = (names: readonly string[], solver: string, isExact: boolean, ...notes: readonly string[]): void => {
    const figures = names.filter((name) => name.split(".")[0] in values);
    if (figures.length > 0) methods.push({ figures, solver, exact: isExact, assumptions: [...notes, ...assumptions] });
  };
  const solver = exact?.hasChains ? "capacity-levels-and-chains" : "capacity-levels";
  const shared = ["losses", "lossesByCause", "lossCosts"];
  const ofMain = ["lost", ...shared, "buffers"];
  const perRow = (...keys: readonly string[]): string[] =>
    ["at", "years"].flatMap((list) => keys.map((key) => `${list}.${key}`));
  const exactMain = isTimed ? known : longRun;
  record(
    [
      ...(longRun ? ["steadyState"] : []),
      ...(known ? perRow("productionAvailability") : []),
      ...(exactMain ? ["lost", ...(exactMain.isComplete ? shared : [])] : []),
    ],
    solver,
    true,
  );
  if (exactMain?.isComplete === false)
    record(shared, solver, false, "the exact loss is shared out as in the likeliest states of the links");
  if (timedRuns)
    record([...(known ? perRow("p10", "p50", "p90") : ["at", "years", ...ofMain]), "operation"], "simulation", false);
  if (steadyRuns) {
    const stretch = describeLongRun(steadyRuns.job.marks, year);
    record(["steadyState", ...(isTimed ? [] : ofMain)], "simulation", false, stretch);
  }

  const omitted: Omission[] = [];
  if (wantsSteady && !steady && (settling !== undefined || isSteadyNamed))
    omitted.push({
      figure: "steadyState",
      reason:
        settling === undefined
          ? whyUnsettled
          : "Simulating the long run too is costly. Name steadyState under compute to insist.",
    });
  if (timedRuns && year && marks[marks.length - 1] >= (mostYears + 1) * year)
    omitted.push({ figure: "years", reason: `Only the first ${mostYears} are given.` });
  const all = [timedRuns, steadyRuns].flatMap((own) => own ?? []);
  const simulation =
    all.length > 0 &&
    present({
      runs: all[0].experiment.estimator.tally.runs,
      events: all.reduce((sum, { experiment }) => sum + experiment.estimator.tally.events, 0),
      seed: settings.seed,
      confidence: settings.confidence,
      isStopped: all.some(({ experiment }) => experiment.isStopped) || undefined,
      horizon: timedRuns && marks.at(-1),
    });
  return {
    figures: {
      ...values,
      ...(simulation && { ...errors, simulation }),
      methods,
      ...(omitted.length > 0 && { omitted }),
    },
    runs,
    warnings: all.flatMap(({ warnings }) => warnings),
  };
}
