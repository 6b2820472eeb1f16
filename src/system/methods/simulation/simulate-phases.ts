import type { Control } from "../../../common/control.js";
import { present } from "../../../common/records.js";
import type { Estimate, Estimator } from "../../../solvers/simulation/estimate.js";
import { assumptionsOf } from "../../figures/assumptions.js";
import type { MissionFigures } from "../../figures/mission-figures.js";
import type { SimulationSettings } from "../../figures/request.js";
import type { SystemModel } from "../../model/model.js";
import { mayBeRepaired } from "../../model/unit.js";
import { runExperiment } from "./experiment.js";
import { operationOf, outageDistributions } from "./operation.js";
import { project } from "./projection.js";
import { quantitiesOf } from "./quantities.js";
import type { Operation } from "./result.js";
import { type SimulationSolution, warningsOf } from "./simulate.js";
import { spanOf } from "./time-scales.js";

/** The model's top is its phase gate. */
export async function simulatePhases(
  model: SystemModel,
  settings: SimulationSettings,
  year: number | undefined,
  control: Control,
): Promise<SimulationSolution<MissionFigures>> {
  const { seed, confidence } = settings;
  const job = { model, seed, marks: [] };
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
  const { values, errors, bounded } = project<Omit<MissionFigures, "methods"> & { readonly operation?: Operation }>({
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
      assumptions: assumptionsOf(model),
    },
  ];
  return {
    figures: { ...values, ...errors, simulation, methods },
    job,
    experiment,
    outages: estimator.tally,
    followed: "Mission failure probability",
    warnings: warningsOf(settings, experiment),
  };
}
