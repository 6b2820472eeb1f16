// The production of many runs, as estimates.
import { byName, present } from "../../../../common/records.js";
import { Estimate, type Estimator } from "../../../../solvers/simulation/estimate.js";
import type { Throughput } from "../../../features/operations.js";
import { type BufferFigures, type LossShares, lossShares, type Spread } from "../../../figures/production.js";
import { demandUpTo } from "../../../flow/network.js";
import type { Job } from "../job.js";
import type { Estimated } from "../projection.js";
import { quantitiesOf } from "../quantities.js";
import { spanOf } from "../time-scales.js";
import { shareOfBin, windowsOf } from "./windows.js";

/** The lost share that this share of the runs stay within. Its interval lies between two ranks of the runs. */
function percentile({ tally, z }: Estimator, bins: readonly (readonly [number, number])[], share: number): Estimate {
  const binAt = (rank: number): number => {
    let left = rank;
    for (const [bin, runs] of bins) {
      left -= runs;
      if (left <= 0) return bin;
    }
    return bins.at(-1)?.[0] ?? 0;
  };
  const [rank, spread] = [share * tally.runs, z * Math.sqrt(share * (1 - share) * tally.runs)];
  // A bin's runs lie within half its width of it.
  const edge = (bin: number, side: number): number => bin && Math.min(1, shareOfBin(bin + side / 2));
  const [lower, upper] = [edge(binAt(rank - spread), -1), edge(binAt(rank + spread + 1), 1)];
  return new Estimate(shareOfBin(binAt(rank)), (upper - lower) / (2 * z), lower, upper);
}

/** `most` is the share that can be lost, which is none where nothing is wanted. */
function spreadOf(estimator: Estimator, quantity: number, most: number): Estimated<Spread> {
  const bins = Object.entries(estimator.tally.histograms[`lost ${quantity}`] ?? {}).map(
    ([bin, runs]) => [Number(bin), runs] as const,
  );
  const [p10, p50, p90] = [0.9, 0.5, 0.1].map((share) => percentile(estimator, bins, share).complement());
  return { productionAvailability: estimator.seen(quantity, most).complement(), p10, p50, p90 };
}

export interface ProductionEstimates {
  /** Over the stretch that counts: the demand for each unit of time, and the share of it that is lost. */
  readonly demand: number;
  readonly lost: Estimate;
  readonly shares: Estimated<LossShares>;
  readonly buffers: Estimated<Record<string, BufferFigures>>;
  /** Empty for the long run. */
  readonly marks: readonly Estimated<Spread>[];
  readonly years: readonly Estimated<Spread & { readonly year: number }>[];
}

export function productionOf(job: Job, throughput: Throughput, estimator: Estimator): ProductionEstimates {
  const { network, year } = throughput;
  const own = quantitiesOf(job);
  const [from, to] = [job.settledAt === undefined ? 0 : job.marks[job.settledAt], spanOf(job)];
  const demand = demandUpTo(network, to) - demandUpTo(network, from);
  const perDemand = demand > 0 ? 1 / demand : 0;
  const unseen = estimator.unseen(own.shortfall, demand);
  const shareOf = (quantity: number): Estimate =>
    estimator.mean(quantity).widened(unseen, estimator.z).times(perDemand);
  const perTime = (estimate: Estimate): Estimate => estimate.times(1 / (to - from));
  const windows = windowsOf(throughput, job.marks);
  const spreads = (job.settledAt === undefined ? [...windows.marks, ...windows.years] : []).map(([start, end], at) =>
    spreadOf(estimator, own.windows[at], demandUpTo(network, Math.min(end, to)) > demandUpTo(network, start) ? 1 : 0),
  );
  const marks = windows.marks.length;
  // The other figures of a system with stages are given as bounds if they were never seen.
  const lost =
    throughput.when === undefined ? estimator.seen(own.shortfall, demand) : estimator.bounded(own.shortfall, demand);
  const buffers = network.buffers
    .filter(({ volume }) => volume > 0)
    .map(({ name }, at): [string, Estimated<BufferFigures>] => {
      const { runsDry, emptyTime, stock } = own.tanks[at];
      const frequency = perTime(estimator.counted(runsDry));
      return [
        name,
        present({
          runsDryFrequency: frequency,
          runsDryPerYear: year === undefined ? undefined : frequency.times(year),
          shareEmpty: perTime(estimator.seen(emptyTime, to - from)),
          meanLevel: perTime(estimator.mean(stock)),
        }),
      ];
    });
  return {
    demand: demand / (to - from),
    lost: lost.times(perDemand),
    shares: lossShares(job.model, own.unitLosses.map(shareOf), own.causeLosses.map(shareOf), ({ value }) => value > 0),
    buffers: byName(buffers),
    marks: spreads.slice(0, marks),
    years: spreads.slice(marks).map((spread, at) => ({ year: at + 1, ...spread })),
  };
}
