// The two simulations of a plant: from new to its times, and of its long run.
import type { Control } from "../../common/control.js";
import { quote } from "../../common/suggest.js";
import type { Estimate, Estimator } from "../../solvers/simulation/estimate.js";
import type { Throughput } from "../features/operations.js";
import type { SimulationSettings } from "../figures/request.js";
import { partsOf } from "../flow/network.js";
import { type Experiment, type Goal, runExperiment } from "../methods/simulation/experiment.js";
import type { Job } from "../methods/simulation/job.js";
import { type ProductionEstimates, productionOf } from "../methods/simulation/production/figures.js";
import { longRunOfPlant } from "../methods/simulation/production/long-run.js";
import { quantitiesOf } from "../methods/simulation/quantities.js";
import { warningsOf } from "../methods/simulation/simulate.js";
import { eventsIn } from "../methods/simulation/time-scales.js";
import { policiesOf, type SystemModel } from "../model/model.js";

export interface ProductionRuns {
  readonly job: Job;
  readonly experiment: Experiment;
  readonly estimates: ProductionEstimates;
  readonly warnings: readonly string[];
}

/** With no goal given: the relative error of the loss that is aimed at, and the events that may go on it. */
const usual = { usualError: 0.004, work: 20_000_000 };
/** The same for figures that only stand beside the main ones. */
const beside = { usualError: 0.01, work: 1_500_000 };
/** The long run gets no more work than the runs that it stands beside, but this much at least. */
const leastWork = 200_000;
/** Fewer histories than this give poor percentiles. */
const leastHistories = 1000;

/** Ramps and shifts each about double the work of a run, beyond the events of its units. */
function weightOf(model: SystemModel, { network }: Throughput): number {
  const hasShifts = policiesOf(model, "team").some(({ shifts }) => shifts);
  return (partsOf(network).some(({ kind }) => kind === "ramp") ? 2 : 1) * (hasShifts ? 2 : 1);
}

async function play(
  job: Job,
  throughput: Throughput,
  goal: SimulationSettings & Partial<Goal> & typeof usual,
  control: Control,
): Promise<ProductionRuns> {
  const { shortfall } = quantitiesOf(job);
  const watched = (estimator: Estimator): Estimate[] => [estimator.bounded(shortfall, Infinity)];
  const task = job.settledAt === undefined ? "Simulating" : "Simulating the long run";
  const experiment = await runExperiment(
    job,
    { ...goal, work: goal.work / weightOf(job.model, throughput), watched },
    task,
    control,
  );
  const estimates = productionOf(job, throughput, experiment.estimator);
  return { job, experiment, estimates, warnings: warningsOf(goal, experiment) };
}

/** With `isMeanKnown`, the runs are wanted only for the spread between them. */
export function runsOverTime(
  model: SystemModel,
  throughput: Throughput,
  marks: readonly number[],
  settings: SimulationSettings & { readonly isMeanKnown: boolean },
  control: Control,
): Promise<ProductionRuns> {
  const job = { model, seed: settings.seed, marks };
  const effort = settings.isMeanKnown ? { ...beside, work: usual.work / 4 } : usual;
  return play(job, throughput, { ...settings, ...effort, leastRuns: leastHistories }, control);
}

/** With `isBeside` it gets little work, and is undefined if that is too little. */
export async function runsOfLongRun(
  model: SystemModel,
  throughput: Throughput,
  settling: number,
  settings: SimulationSettings & { readonly isBeside: boolean; readonly eventsOverTime?: number },
  control: Control,
): Promise<ProductionRuns | undefined> {
  const { seed, confidence, isBeside, eventsOverTime = Infinity } = settings;
  const isTooLong = (marks: readonly number[]): boolean =>
    isBeside && 30 * weightOf(model, throughput) * eventsIn({ model, seed, marks }) > beside.work;
  if (isTooLong([48 * settling])) return undefined;
  const { marks, young, unsettled } = longRunOfPlant(model, throughput.network.buffers, seed, settling, control);
  if (isTooLong(marks)) return undefined;
  const work = Math.min(beside.work, Math.max(leastWork, eventsOverTime));
  const goal = isBeside ? { seed, confidence, ...beside, work } : { ...settings, ...usual };
  const runs = await play({ model, seed, marks, settledAt: 0 }, throughput, goal, control);
  const warnings = [
    young.length > 0 &&
      `${quote(young[0].name)} ages so slowly that no run reaches its long run, so the steady state is that of a younger plant. Give times.`,
    unsettled &&
      `The level of ${quote(unsettled.name)} changes so slowly that no run reaches its long run, so the steady state may be too good. Give times.`,
  ];
  return { ...runs, warnings: [...runs.warnings, ...warnings.flatMap((warning) => warning || [])] };
}
