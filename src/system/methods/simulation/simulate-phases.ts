import type { Control } from "../../../common/control.js";
import { present } from "../../../common/records.js";
import type { Estimate, Estimator } from "../../../solvers/simulation/estimate.js";
import { type DependentModel, mayBeRepaired } from "../../model/dependence.js";
import { assumptionsOf } from "../../figures/assumptions.js";
import type { Phase } from "../../plan/phased-mission.js";
import type { Method } from "../../figures/result.js";
import { runExperiment } from "./experiment.js";
import { operationOf, outageDistributions } from "./operation.js";
import { project } from "./projection.js";
import { quantitiesOf } from "./quantities.js";
import type { Operation } from "./result.js";
import { type SimulationSettings, type SimulationSolution, warningsOf } from "./simulate.js";
import { spanOf } from "./time-scales.js";

interface Chances {
  readonly reliability: number;
  readonly unreliability: number;
}

export interface MissionFigures extends Chances {
  readonly phases: readonly (Chances & {
    readonly failsAtStart: number;
    readonly failsIn: number;
    readonly availability?: number;
  })[];
  readonly operation?: Operation;
}

/** The model's top is its phase gate. */
export async function simulatePhases(
  model: DependentModel,
  phases: readonly Phase[],
  settings: SimulationSettings,
  year: number | undefined,
  control: Control,
): Promise<SimulationSolution<MissionFigures & { readonly methods: readonly Method[] }>> {
  const { seed, operations, confidence } = settings;
  const job = { model, operations, seed, phases, marks: [] };
  const own = quantitiesOf(job).phases;
  const watched = (estimator: Estimator): Estimate[] => [estimator.chance(own[own.length - 1].failed)];
  const experiment = await runExperiment(job, { ...settings, watched }, "Simulating", control);
  const { estimator } = experiment;
  const each = own.map(({ failed, failsAtStart, failsIn, down }) => ({
    reliability: estimator.chance(failed).complement(),
    unreliability: estimator.chance(failed),
    failsAtStart: estimator.chance(failsAtStart),
    failsIn: estimator.chance(failsIn),
    availability: model.units.some(mayBeRepaired) ? estimator.chance(down).complement() : undefined,
  }));
  const horizon = spanOf(job);
  const { reliability, unreliability } = each[each.length - 1];
  const { values, errors, bounded } = project<MissionFigures>({
    reliability,
    unreliability,
    phases: each,
    operation: horizon > 0 ? operationOf(job, estimator, horizon, year) : undefined,
  });
  const { runs, events } = estimator.tally;
  const simulation = present({
    runs,
    events,
    seed,
    confidence,
    horizon,
    isStopped: experiment.isStopped || undefined,
    bounded: bounded.length > 0 ? bounded : undefined,
    ...outageDistributions(estimator.tally),
  });
  const methods = [
    {
      figures: Object.keys(values),
      solver: "simulation",
      exact: false,
      assumptions: [...assumptionsOf(model), "states carry over from phase to phase"],
    },
  ];
  return {
    figures: { ...values, ...errors, simulation, methods },
    job,
    experiment,
    followed: "Mission failure probability",
    warnings: warningsOf(settings, experiment),
  };
}
