import type { Control } from "../../../common/control.js";
import { CalculationError } from "../../../common/errors.js";
import { present } from "../../../common/records.js";
import { quote } from "../../../common/suggest.js";
import { Estimate, type Estimator } from "../../../solvers/simulation/estimate.js";
import type { Tally } from "../../../solvers/simulation/tally.js";
import { refusalBy } from "../../features/support.js";
import { assumptionsOf } from "../../figures/assumptions.js";
import { FigureLedger } from "../../figures/figure-ledger.js";
import type { FigureRequest, SimulationSettings } from "../../figures/request.js";
import { type FigureName, figureNames, type SteadyState, type SystemFigures } from "../../figures/result.js";
import { policiesOf, type SystemModel } from "../../model/model.js";
import { isRepaired } from "../../model/unit.js";
import { type Experiment, type Goal, runExperiment } from "./experiment.js";
import { biasingSupport } from "./failure-biasing.js";
import type { Job } from "./job.js";
import { describeLongRun, longRunOf } from "./long-run.js";
import { operationOf, outageDistributions } from "./operation.js";
import { type Estimated, project } from "./projection.js";
import { quantitiesOf } from "./quantities.js";
import type { Operation, Simulated } from "./result.js";
import { settlingTime } from "./time-scales.js";

export interface Effort {
  /** With no goal given: the events after which the result is given as it is. */
  readonly work?: number;
  /** Even if it is named, the MTTF is sought only where that is cheap. */
  readonly isMttfOptional?: boolean;
}

export interface SimulationSolution<Figures> {
  readonly figures: Figures & Simulated<Figures>;
  readonly job: Job;
  readonly experiment: Experiment;
  /** The figure that the experiment's history follows. */
  readonly followed: string;
  /** The tally that has seen the most of the outages. */
  readonly outages: Tally;
  readonly warnings: readonly string[];
}

type Figures = Pick<SystemFigures, "probability" | "at" | "mttf" | "steadyState" | "mission"> & {
  readonly operation?: Operation;
};

const simulatedFigures: readonly FigureName[] = [
  "probability",
  "at",
  "mttf",
  "steadyState",
  "importance",
  "outageCauses",
];
/** Weighted runs count for this many plain ones at least, or their error cannot be trusted. */
const leastEffectiveRuns = 50;
/** Seen less often than this, a failure is rare. */
const fewHits = 400;

export function warningsOf(
  { relativeError: wanted }: SimulationSettings,
  { isStopped, relativeError, estimator }: Experiment,
): string[] {
  if (isStopped)
    return [`The simulation was stopped after ${estimator.tally.runs} runs; its figures are those so far.`];
  if (wanted === undefined || relativeError <= wanted) return [];
  return [
    `After ${estimator.tally.runs} runs the relative error is ${relativeError < Infinity ? relativeError.toPrecision(2) : "still unknown"}, not the ${wanted} that was asked for.`,
  ];
}

/** The figures of each mark: plain, or weighted where that is trustworthy and the more precise. */
function markEstimates(
  job: Job,
  plain: Estimator,
  biased?: Estimator,
): { failed: Estimate; down: Estimate; downShare: Estimate }[] {
  const canStartDown = job.model.units.some(({ behaviour }) => behaviour.kind === "fixed");
  const best = (quantity: number, usual: Estimate, most: number, unseen = 0): Estimate => {
    const isTrusted = biased && biased.tally.sums[quantity] ** 2 > leastEffectiveRuns * biased.tally.squares[quantity];
    const weighted = isTrusted ? biased.bounded(quantity, most, unseen) : usual;
    return usual.isBound || weighted.relativeError < usual.relativeError ? weighted : usual;
  };
  return quantitiesOf(job).marks.map((at, mark) => {
    const time = job.marks[mark];
    const chance = (quantity: number, unseen = 0): Estimate =>
      time === 0 && !canStartDown ? plain.mean(quantity) : best(quantity, plain.chance(quantity), 1, unseen);
    const failed = chance(at.failed);
    // It cannot be down more surely than it has failed.
    const capped = (estimate: Estimate): Estimate =>
      estimate.isBound && failed.upper < estimate.upper
        ? new Estimate(failed.upper, undefined, 0, failed.upper)
        : estimate;
    // Long repairs are favoured, but an outage that lasts because its cause keeps coming back may never have come up.
    const heavy = biased ? biased.tally.squares[at.failed] / biased.tally.sums[at.failed] || 0 : 0;
    const down = capped(chance(at.down, 2 * heavy));
    return {
      failed,
      down,
      downShare: time === 0 ? down : capped(best(at.downtime, plain.bounded(at.downtime, time), time).times(1 / time)),
    };
  });
}

function steadyEstimates(job: Job, estimator: Estimator, year: number | undefined): Estimated<SteadyState> {
  const own = quantitiesOf(job);
  const span = job.marks[1] - job.marks[0];
  const down = estimator.bounded(own.settledDown, span).times(1 / span);
  const frequency = (
    estimator.tally.hits[own.settledOutages] > 0
      ? estimator.mean(own.settledOutages)
      : estimator.bounded(own.settledOutages)
  ).times(1 / span);
  const least = down.complement().value / frequency.value;
  return {
    availability: down.complement(),
    unavailability: down,
    failureFrequency: frequency,
    meanUpTime:
      estimator.ratio(own.settledUp, own.settledOutages, own.settledUpTimesOutages) ??
      new Estimate(least, undefined, least, Infinity),
    meanDownTime: estimator.ratio(own.settledDown, own.settledOutages, own.settledDownTimesOutages),
    downtimePerYear: year === undefined ? undefined : down.times(year),
    failuresPerYear: year === undefined ? undefined : frequency.times(year),
  };
}

function mttfOf(job: Job, estimator: Estimator, ledger: FigureLedger): Estimate | number | undefined {
  const { life, endlessLife, abandonedSearch } = quantitiesOf(job);
  const { hits } = estimator.tally;
  if (!job.seeksFailure) return undefined;
  if (hits[endlessLife] > 0) return Infinity;
  return hits[abandonedSearch] === 0
    ? estimator.mean(life)
    : ledger.omit("mttf", "Following every run to its first failure is costly. Name mttf under compute to insist.");
}

async function overTime(
  job: Job,
  settings: SimulationSettings & Effort,
  control: Control,
): Promise<{ plain: Experiment; biased?: Experiment }> {
  const own = quantitiesOf(job);
  const last = own.marks.length - 1;
  const isLifeOnly = job.marks[last] === 0 && job.seeksFailure !== undefined;
  const refused = refusalBy(biasingSupport, job.model);
  const mayBias = settings.rareEvents !== false && !isLifeOnly && !refused;
  if (settings.rareEvents && refused)
    throw new CalculationError(
      `Importance sampling needs exponential lives and no calendar, so it cannot take ${refused}.`,
      "Take rareEvents out.",
    );
  const watchedBy =
    (estimates: (estimator: Estimator) => ReturnType<typeof markEstimates>) =>
    (estimator: Estimator): Estimate[] => {
      const { failed, downShare } = estimates(estimator)[last];
      return isLifeOnly ? [estimator.mean(own.life)] : [downShare, failed];
    };
  const isRare = ({ hits }: Estimator["tally"]): boolean => hits[own.marks[last].failed] < fewHits;
  const isHopeless: Goal["isHopeless"] = (tally) =>
    mayBias && settings.runs === undefined && tally.runs >= (1000 * fewHits) / 4 && isRare(tally);
  const plain = await runExperiment(
    job,
    { ...settings, isHopeless, watched: watchedBy((estimator) => markEstimates(job, estimator)) },
    "Simulating",
    control,
  );
  if (!mayBias || plain.isStopped || !(settings.rareEvents ?? isRare(plain.estimator.tally))) return { plain };
  const watched = watchedBy((estimator) => markEstimates(job, plain.estimator, estimator));
  return {
    plain,
    biased: await runExperiment(
      { ...job, isBiased: true },
      { ...settings, watched },
      "Simulating rare failures",
      control,
    ),
  };
}

/** Works out a system's figures from many histories of it. */
export async function simulateSystem(
  model: SystemModel,
  request: FigureRequest,
  settings: SimulationSettings & Effort,
  control: Control,
): Promise<SimulationSolution<SystemFigures>> {
  const { times, year, mission } = request;
  const { seed, confidence } = settings;
  const ledger = new FigureLedger(request.compute, control);
  const system = { model, seed, notesCauses: ledger.isWanted("importance") || ledger.isWanted("outageCauses") };
  const isTimed = model.units.some(({ behaviour }) => behaviour.kind !== "fixed");
  // A share of a probability is played as a share of the runs. That gives the state at each time, but not a history.
  const shared = model.units.filter(({ behaviour }) => behaviour.kind === "partial");
  const hasReliability = !shared.some(isRepaired);
  const whyNoHistory = "Common causes that divide a probability give only the state at each time.";
  const seeksFailure =
    !isTimed || shared.length > 0 || !ledger.isWanted("mttf")
      ? undefined
      : ledger.isRequested("mttf") && !settings.isMttfOptional
        ? "always"
        : "if-cheap";
  const isSteadyWanted =
    isTimed &&
    (ledger.isRequested("steadyState") ||
      (times.length === 0 && (ledger.isWanted("steadyState") || ledger.isWanted("probability"))));
  const settling = isSteadyWanted ? settlingTime(model) : undefined;
  if (isSteadyWanted && !settling)
    ledger.doesNotApply(
      "steadyState",
      "Some unit is never repaired, wears on without end, or runs out of parts. Give times.",
    );
  if (times.length === 0 && policiesOf(model, "costs", "throughput").length > 0)
    throw new CalculationError("Costs and throughput need a horizon.", "Give times.");

  const longRun = settling === undefined ? undefined : longRunOf(model, seed, settling, control);
  const steadyJob: Job | undefined = longRun && {
    ...system,
    marks: longRun.marks,
    settledAt: 0,
    ...(times.length === 0 && { seeksFailure, mission }),
  };
  const watchSteady =
    (job: Job) =>
    (estimator: Estimator): Estimate[] => [steadyEstimates(job, estimator, year).unavailability as Estimate];
  const steady =
    steadyJob &&
    (await runExperiment(
      steadyJob,
      { ...settings, watched: watchSteady(steadyJob) },
      "Simulating the long run",
      control,
    ));
  const marks = [...new Set(times.length > 0 ? times : [0])].sort((a, b) => a - b);
  const job: Job =
    steadyJob && times.length === 0
      ? steadyJob
      : {
          ...system,
          marks,
          mission,
          seeksFailure:
            seeksFailure &&
            times.length === 0 &&
            !model.units.some(({ behaviour }) => behaviour.kind === "timed" && behaviour.repair)
              ? "always"
              : seeksFailure,
        };
  const { plain, biased } =
    steady && job === steadyJob ? { plain: steady, biased: undefined } : await overTime(job, settings, control);

  const { estimator } = plain;
  const atMarks = markEstimates(job, estimator, biased?.estimator);
  const at = times.map((time) => {
    const { failed, down, downShare } = atMarks[marks.indexOf(time)];
    return {
      time,
      ...(hasReliability && { reliability: failed.complement(), unreliability: failed }),
      availability: down.complement(),
      unavailability: down,
      meanAvailability: downShare.complement(),
      meanUnavailability: downShare,
    };
  });
  const steadyState = steadyJob && steady && steadyEstimates(steadyJob, steady.estimator, year);
  if (!hasReliability && at.length > 0) ledger.omit("at.reliability", whyNoHistory);
  const missionFailed =
    mission &&
    (hasReliability ? estimator.chance(quantitiesOf(job).missionFailed) : ledger.omit("mission", whyNoHistory));
  const horizon = times.length > 0 && marks[marks.length - 1] > 0 ? marks[marks.length - 1] : undefined;
  const { values, errors, bounded } = project<Figures>({
    probability: ledger.isWanted("probability")
      ? (at.at(-1)?.unavailability ?? (isTimed ? steadyState?.unavailability : atMarks[0].down))
      : undefined,
    at: at.length > 0 && ledger.isWanted("at") ? at : undefined,
    mttf:
      shared.length > 0 && ledger.isWanted("mttf") ? ledger.omit("mttf", whyNoHistory) : mttfOf(job, estimator, ledger),
    steadyState: ledger.isWanted("steadyState") ? steadyState : undefined,
    mission: missionFailed && { reliability: missionFailed.complement(), unreliability: missionFailed },
    operation: horizon === undefined ? undefined : operationOf(job, estimator, horizon, year),
  });

  const assumptions = [
    ...assumptionsOf(model),
    ...(steadyJob ? [describeLongRun(steadyJob.marks, year)] : []),
    ...(biased ? ["rare figures come from importance sampling"] : []),
    ...(bounded.length > 0 ? ["a figure that was never seen is given as its bound"] : []),
  ];
  ledger.record({ ...values }, { solver: "simulation", exact: false, assumptions });
  for (const figure of figureNames)
    if (!simulatedFigures.includes(figure)) ledger.doesNotApply(figure, "The simulator does not give it.");
  if (
    model.units.some(({ behaviour }) => behaviour.kind === "tested") &&
    ledger.isWanted("integrity") &&
    !ledger.isRequested("integrity")
  )
    ledger.omit(
      "integrity",
      "The simulator gives no SIL band. The mean unavailability is the mean probability of failure on demand.",
    );
  if (request.age !== undefined) ledger.omit("at.conditionalReliability", "The simulator does not give it.");
  if (request.interval !== undefined) ledger.omit("at.intervalReliability", "The simulator does not give it.");
  const experiments = [...new Set([steady, plain, biased])].flatMap((experiment) => experiment ?? []);
  const simulation = present({
    runs: estimator.tally.runs,
    events: experiments.reduce((sum, experiment) => sum + experiment.estimator.tally.events, 0),
    seed,
    confidence,
    biasedRuns: biased?.estimator.tally.runs,
    isStopped: experiments.some(({ isStopped }) => isStopped) || undefined,
    bounded: bounded.length > 0 ? bounded : undefined,
    horizon,
    ...(horizon !== undefined && outageDistributions(estimator.tally)),
  });
  return {
    figures: present({
      ...values,
      ...errors,
      simulation,
      methods: ledger.methods,
      omitted: ledger.omitted.length > 0 ? ledger.omitted : undefined,
    }),
    job,
    experiment: { ...plain, history: (biased ?? plain).history },
    outages: (biased && estimator.tally.sums[quantitiesOf(job).outages] < fewHits ? biased : plain).estimator.tally,
    followed:
      job === steadyJob
        ? "Long-run unavailability"
        : horizon !== undefined
          ? "Mean unavailability"
          : job.seeksFailure
            ? "MTTF"
            : "Probability",
    warnings: [
      ...[...new Set([steady, biased ?? plain])].flatMap((experiment) =>
        experiment ? warningsOf(settings, experiment) : [],
      ),
      ...(longRun?.young ?? [])
        .slice(0, 1)
        .map(
          ({ name }) =>
            `${quote(name)} ages so slowly that no run reaches its long run, so the steady state is that of a younger system. Give times.`,
        ),
    ],
  };
}
