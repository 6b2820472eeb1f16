import type { Control } from "../../../common/control.js";
import { LimitError } from "../../../common/errors.js";
import { limits } from "../../../common/limits.js";
import { type Estimate, Estimator } from "../../../solvers/simulation/estimate.js";
import { addTally, emptyTally, type Tally } from "../../../solvers/simulation/tally.js";
import { playBatch } from "./batch.js";
import { type Job, writeJob } from "./job.js";
import { quantitiesOf } from "./quantities.js";
import { eventsIn } from "./time-scales.js";

export interface Goal {
  /** With both, whichever is reached first. */
  readonly runs?: number;
  readonly relativeError?: number;
  readonly confidence: number;
  /** With neither: the events after which the result is given as it is. */
  readonly work?: number;
  /** With neither: the error that is aimed at. */
  readonly usualError?: number;
  /** The runs before which no error is good enough. */
  readonly leastRuns?: number;
  /** The figures that the error is that of. The first is followed for the convergence plot. */
  readonly watched: (estimator: Estimator) => readonly Estimate[];
  /** True if more runs of this kind are of no use. */
  readonly isHopeless?: (tally: Tally) => boolean;
}

export interface Experiment {
  readonly estimator: Estimator;
  readonly history: readonly { readonly runs: number; readonly estimate: Estimate }[];
  readonly isStopped: boolean;
  /** The worst of the watched figures'. */
  readonly relativeError: number;
}

/** In events, or the like in starting and summing up runs. About a twentieth of a second. */
const batchWork = 300_000;
/** With no goal given: the error that is aimed at, and the work after which the result is given as it is. */
const [usualError, usualWork] = [0.01, 40_000_000];
/** Fewer batches than this are not worth starting threads for. */
const fewBatches = 5;
/** An error that rests on fewer runs is itself too unsure to stop on. */
const leastRuns = 200;

/** Plays a job's batches, wherever there are hands for them, and adds them up in their order: so the digits never vary. */
export async function runExperiment(job: Job, goal: Goal, task: string, control: Control): Promise<Experiment> {
  const events = eventsIn(job);
  if (events > limits.runEvents)
    throw new LimitError(
      `One run would have about ${events.toPrecision(2)} events; the limit is ${limits.runEvents}.`,
      "Ask for an earlier time.",
    );
  const work = (job.isBiased ? 8 : 1) * (events + 2 * job.model.units.length + job.marks.length / 4 + 10);
  // Sending and adding a tally costs as much as some events for each of its quantities.
  const { count } = quantitiesOf(job);
  const perBatch = Math.ceil(Math.max(batchWork, 50 * count) / work);
  const isOpen = goal.runs === undefined && goal.relativeError === undefined;
  const mostRuns =
    goal.runs ?? Math.max(30, Math.ceil((isOpen ? (goal.work ?? usualWork) : limits.simulationEvents) / work));
  const wanted = goal.relativeError ?? (isOpen ? (goal.usualError ?? usualError) : -1);
  const batches = Math.ceil(mostRuns / perBatch);

  const shared = writeJob({ ...job, isPaired: control.isPaired });
  const { workforce } = control;
  const localBatches = !workforce ? Infinity : batches <= fewBatches || wanted > 0 ? fewBatches : 0;
  const play = async (index: number): Promise<Tally> => {
    const batch = { index, first: index * perBatch, runs: Math.min(perBatch, mostRuns - index * perBatch) };
    return !workforce || index < localBatches
      ? playBatch(shared, batch)
      : ((await workforce.perform({ kind: "simulation", shared, part: batch })) as Tally);
  };

  const tally = emptyTally(count);
  const estimator = new Estimator(tally, goal.confidence);
  const history: { runs: number; estimate: Estimate }[] = [];
  let relativeError = Infinity;
  const gather = async (isStopped: () => boolean): Promise<Experiment> => {
    const underWay: Promise<Tally>[] = [];
    for (let index = 0, started = 0; index < batches; index++) {
      for (; started < Math.min(batches, index + (index < localBatches ? 1 : (workforce?.size ?? 1))); started++) {
        underWay.push(play(started));
        // One that is never waited for must not end the process by failing.
        underWay[underWay.length - 1].catch(() => {});
      }
      const next = await Promise.race([
        underWay.shift(),
        ...(tally.runs > 1 && workforce ? [workforce.stopping()] : []),
      ]);
      if (next) addTally(tally, next);
      if (tally.runs < 2) continue;
      const watched = goal.watched(estimator);
      relativeError = Math.max(...watched.map((estimate) => estimate.relativeError));
      if (tally.runs > 1.05 * (history.at(-1)?.runs ?? 0) && !watched[0].isBound)
        history.push({ runs: tally.runs, estimate: watched[0] });
      if ((relativeError <= wanted && tally.runs >= (goal.leastRuns ?? leastRuns)) || goal.isHopeless?.(tally)) break;
      if (isStopped() && tally.runs < mostRuns) return { estimator, history, isStopped: true, relativeError };
      control.progress(
        task,
        Math.min(1, Math.max(tally.runs / mostRuns, wanted > 0 ? (wanted / relativeError) ** 2 : 0)),
      );
    }
    return { estimator, history, isStopped: false, relativeError };
  };
  return workforce ? workforce.stoppably(gather) : gather(() => false);
}
