// Weak points from simulated runs.
import type { Control } from "../../../common/control.js";
import { RandomStream } from "../../../math/random.js";
import type { Estimator } from "../../../solvers/simulation/estimate.js";
import { addTally, emptyTally, type Tally } from "../../../solvers/simulation/tally.js";
import { supports } from "../../features/support.js";
import { asShares, type Cause, type ModuleWeakPoints, sharesByCause } from "../../figures/causes.js";
import { withPerfectUnit } from "../../model/copy.js";
import { policiesOf, type SystemModel } from "../../model/model.js";
import { staysDown } from "../../model/properties.js";
import { simplified } from "../../plan/simplify.js";
import { CauseFinder } from "../../semantics/causes.js";
import { playBatch } from "./batch.js";
import { runExperiment } from "./experiment.js";
import { biasingSupport } from "./failure-biasing.js";
import { type Job, writeJob } from "./job.js";
import { causesIn } from "./outage-causes.js";
import { quantitiesOf } from "./quantities.js";
import type { SimulationSolution } from "./simulate.js";
import { Simulator } from "./simulator.js";
import { eventsIn, settlingTime } from "./time-scales.js";

/** Paired runs, one lot for each unit made perfect, must see this many outages and fit in this many events in all. */
const [leastOutages, affordableEvents] = [400, 4e6];

function byCause({ model, marks }: Job, outages: Tally, plain: Tally): ModuleWeakPoints {
  const causes = causesIn(outages);
  const own = quantitiesOf({ model, marks }).units;
  const span = plain.runs * (marks.at(-1) ?? 0);
  const units = Array.from(sharesByCause(model, causes), (share, unit) => ({
    share,
    unavailability: span && plain.sums[own[unit].downtime] / span,
  }));
  return { units, causes, solver: "simulation", isByCause: true };
}

/** From a few runs up to `time`, for a module whose other figures came from elsewhere. */
export function weakPointsOfRuns(
  model: SystemModel,
  time: number,
  seed: number,
  events: number,
): ModuleWeakPoints | undefined {
  const horizon = time === Infinity ? 40 * (settlingTime(model) ?? Infinity) : time;
  if (!(horizon > 0 && horizon < Infinity)) return undefined;
  const job = { model, seed, marks: [horizon], notesCauses: true };
  const runs = Math.floor(events / (eventsIn(job) + model.units.length + 5));
  if (runs < 2) return undefined;
  const play = (isBiased: boolean): Tally => {
    const tally = emptyTally(quantitiesOf(job).count);
    const written = writeJob({ ...job, isBiased });
    for (let index = 0; index < 4; index++)
      addTally(tally, playBatch(written, { index, first: 0, runs: Math.ceil(runs / 4) }));
    return tally;
  };
  const plain = play(false);
  const isRare = plain.sums[quantitiesOf(job).outages] < 1000 && supports(biasingSupport, model);
  const found = byCause(job, isRare ? play(true) : plain, plain);
  // What stays down counts the same whenever it failed.
  const causes = staysDown(model) ? found.causes.map((own) => ({ ...own, downtime: own.outages })) : found.causes;
  const shares = sharesByCause(model, causes);
  if (causes.length === 0) return undefined;
  return { ...found, causes, units: found.units.map((own, unit) => ({ ...own, share: shares[unit] })) };
}

/** For each unit, the share of a few runs' first failures that it is part of. Undefined if too few of them fail. */
export function sharesOfMissionFailures(model: SystemModel, seed: number, events: number): number[] | undefined {
  const simulator = new Simulator({ model, seed, marks: [] });
  const { simulation, phases, reactions } = simulator;
  const finder = new CauseFinder(simulation.layout);
  const causes: Cause[] = [];
  simulation.random = new RandomStream(seed);
  for (let spent = 0; spent < events; spent += simulator.events + model.units.length / 4 + 1) {
    simulator.start();
    if (!simulation.isDown) simulator.advance(Infinity, () => simulation.isDown || phases?.isOver === true);
    if (simulation.isDown) causes.push({ events: finder.find(reactions.now), outages: 1, downtime: 1 });
  }
  return causes.length < 30 ? undefined : [...sharesByCause(model, asShares(causes))];
}

/**
 * Corrects each unit's share by cause for what it does to the others, as by taking a crew or the last spare part. A few
 * paired runs give the downtime that is left with the unit perfect, as a multiple of that which has other causes.
 */
async function sharesByPairedRuns(
  job: Job,
  overAll: ModuleWeakPoints,
  runs: number,
  control: Control,
): Promise<number[] | undefined> {
  const { model, seed, marks } = job;
  const { downtime } = quantitiesOf(job);
  const play = async (own: SystemModel): Promise<Tally | undefined> => {
    const goal = { runs, confidence: 0.9, watched: (estimator: Estimator) => [estimator.mean(downtime)] };
    const paired = { model: own, seed, marks, notesCauses: own === model };
    const { estimator, isStopped } = await runExperiment(paired, goal, "Simulating with each unit perfect", {
      ...control,
      isPaired: true,
    });
    return isStopped ? undefined : estimator.tally;
  };
  const base = await play(model);
  if (!base?.sums[downtime]) return undefined;
  const shares: number[] = [];
  for (const [unit, share] of sharesByCause(model, causesIn(base)).entries()) {
    const tally = await play(withPerfectUnit(model, unit));
    if (!tally) return undefined;
    const left = tally.sums[downtime] / base.sums[downtime];
    shares.push(1 - (share < 0.99 ? (left * (1 - overAll.units[unit].share)) / (1 - share) : left));
  }
  return shares;
}

/** Of the downtime over the runs of a whole simulation. Undefined if they had no outage. */
export async function weakPointsOfSimulation(
  { job, outages, experiment }: SimulationSolution<object>,
  isInsisted: boolean,
  control: Control,
): Promise<ModuleWeakPoints | undefined> {
  const { tally } = experiment.estimator;
  const found = byCause(job, outages, tally);
  if (found.causes.length === 0) return undefined;
  const { model } = job;
  const bearsOnOthers = policiesOf(simplified(model), "team", "spare-pool", "stress", "renewal").length > 0;
  if (!bearsOnOthers || experiment.isStopped) return { ...found, isByCause: bearsOnOthers };

  const enough = Math.max(2, Math.ceil((leastOutages * tally.runs) / tally.sums[quantitiesOf(job).outages]));
  const affordable = Math.floor(
    affordableEvents / ((model.units.length + 1) * (tally.events / tally.runs + model.units.length)),
  );
  const runs = isInsisted ? tally.runs : Math.min(affordable, tally.runs, 10 * enough);
  const shares = isInsisted || runs >= enough ? await sharesByPairedRuns(job, found, runs, control) : undefined;
  if (!shares) return found;
  const units = found.units.map((own, unit) => ({ ...own, share: shares[unit] }));
  return { ...found, units, isByCause: false };
}
