import type { Control } from "../../common/control.js";
import { byName, present } from "../../common/records.js";
import { importanceFrom, leadingCauses } from "../figures/causes.js";
import { FigureLedger } from "../figures/figure-ledger.js";
import type { FigureRequest } from "../figures/request.js";
import type { Importance, SystemFigures } from "../figures/result.js";
import { quantitiesOf } from "../methods/simulation/quantities.js";
import type { SimulationSolution } from "../methods/simulation/simulate.js";
import { weakPointsOfSimulation } from "../methods/simulation/weak-points.js";
import { isRepairable } from "../model/properties.js";
import { methodOfWeakPoints, namedCauses } from "./weak-points.js";

/** A simulation's figures, with its weak points. They are of the downtime over its runs, from new. */
export async function simulatedWeakPoints(
  simulation: SimulationSolution<SystemFigures>,
  request: FigureRequest,
  control: Control,
): Promise<SimulationSolution<SystemFigures>["figures"]> {
  const { figures, job } = simulation;
  const ledger = new FigureLedger(request.compute, control);
  const horizon = figures.simulation?.horizon;
  const { steadyState, operation } = figures;
  const { tally } = simulation.experiment.estimator;
  const last = figures.at?.find(({ time }) => time === horizon);
  const down =
    last?.meanUnavailability ?? (horizon ? (operation?.downtime ?? 0) / horizon : steadyState?.unavailability);
  const found =
    job.notesCauses && down !== undefined
      ? await weakPointsOfSimulation(simulation, ledger.isRequested("importance"), control)
      : undefined;
  if (!found || down === undefined) {
    for (const figure of ["importance", "outageCauses"] as const)
      ledger.doesNotApply(figure, "No outage was seen over a time.");
    const omitted = [...(figures.omitted ?? []), ...ledger.omitted];
    return present({ ...figures, omitted: omitted.length > 0 ? omitted : undefined });
  }

  // Weighted runs give the chance of any outage; the plain ones say how many come where there is one.
  const { outages } = quantitiesOf(job);
  const chance = figures.simulation?.biasedRuns ? last?.unreliability : undefined;
  const count =
    chance === undefined ? tally.sums[outages] / tally.runs : chance * (tally.sums[outages] / tally.hits[outages] || 1);
  const frequency = horizon ? count / horizon : steadyState?.failureFrequency;
  const year = isRepairable(job.model) ? request.year : undefined;
  const importance = found.units.map(({ share, unavailability }, unit): [string, Importance] => [
    job.model.units[unit].name,
    present({ ...importanceFrom(share * down, down, unavailability), downtimePerYear: year && share * down * year }),
  ]);
  const causes = leadingCauses(
    namedCauses(job.model, found.causes, down, frequency),
    { down, frequency },
    { ...request, year },
  );
  const points = {
    importance: ledger.isWanted("importance") ? byName(importance) : undefined,
    outageCauses: ledger.isWanted("outageCauses") ? causes : undefined,
  };
  const method = methodOfWeakPoints([found]);
  ledger.record(points, {
    ...method,
    assumptions: ["shares are of the downtime over the runs", ...method.assumptions],
  });
  return present({ ...figures, ...points, methods: [...figures.methods, ...ledger.methods] });
}
