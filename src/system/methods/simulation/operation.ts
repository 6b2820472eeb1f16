import { byName, present } from "../../../common/records.js";
import type { Estimate, Estimator } from "../../../solvers/simulation/estimate.js";
import type { Tally } from "../../../solvers/simulation/tally.js";
import { buffersCost } from "../../features/operations.js";
import { crewTime } from "../../features/shifts.js";
import { demandUpTo } from "../../flow/network.js";
import { policiesOf, policyOf } from "../../model/model.js";
import type { Job } from "./job.js";
import { productionOf } from "./production/figures.js";
import type { Estimated } from "./projection.js";
import { quantitiesOf, startOfBin } from "./quantities.js";
import type { Operation, PlantOperation, SimulationRecord } from "./result.js";

const named = <Value>(entries: readonly (readonly [string, Value])[]): Record<string, Value> | undefined =>
  entries.length > 0 ? byName(entries) : undefined;

/** `year` is a year in the study's unit, if that is a unit of time. */
export function operationOf(
  job: Job,
  estimator: Estimator,
  horizon: number,
  year: number | undefined,
): Estimated<Operation> {
  const { model } = job;
  const own = quantitiesOf(job);
  const mean = (quantity: number): Estimate => estimator.mean(quantity);
  const throughput = policyOf(model, "throughput");
  const output = throughput?.when === undefined ? undefined : productionOf(job, throughput, estimator);
  return {
    outages: estimator.tally.hits[own.outages] > 0 ? mean(own.outages) : estimator.bounded(own.outages),
    downtime: estimator.bounded(own.downtime, horizon),
    meanOutage: estimator.ratio(own.downtime, own.outages, own.outagesTimesDowntime),
    units: byName(
      own.units.map((at, unit) => [
        model.units[unit].name,
        {
          failures: mean(at.failures),
          downtime: mean(at.downtime),
          services: mean(at.services),
          outagesBlamed: mean(at.outages),
          downtimeBlamed: mean(at.blamed),
        },
      ]),
    ),
    teams: named(
      policiesOf(model, "team").map((crews, team) => [
        crews.name || "crews",
        {
          load: mean(own.teams[team].busy).times(1 / (crewTime(crews, horizon) || 1)),
          waiting: mean(own.teams[team].waiting),
        },
      ]),
    ),
    spares: named(
      own.pools.map((at, pool) => [
        policiesOf(model, "spare-pool")[pool].name,
        {
          demands: mean(at.demands),
          stockOuts: mean(at.stockOuts),
          stockOutChance: estimator.chance(at.anyStockOut),
          orders: mean(at.orders),
          waiting: mean(at.waiting),
          meanStock: mean(at.shelved).times(1 / horizon),
        },
      ]),
    ),
    throughput: output && {
      mean: output.lost.complement().times(output.demand),
      share: output.lost.complement(),
      lost: output.lost.times(output.demand * horizon),
      p10: output.marks[0].p10,
      p50: output.marks[0].p50,
      p90: output.marks[0].p90,
      years: output.years.length > 0 ? output.years : undefined,
      ...output.shares,
    },
    costs: policyOf(model, "costs") && {
      parts: mean(own.partsCost),
      planned: mean(own.plannedCost),
      labour: mean(own.labourCost),
      crews: mean(own.crewsCost),
      spares: mean(own.sparesCost),
      buffers: buffersCost(throughput, horizon) || undefined,
      downtime: mean(own.downtimeCost),
      total: mean(own.totalCost),
      perYear: year === undefined ? undefined : mean(own.totalCost).times(year / horizon),
    },
  };
}

/** The same for a flow network, which is down when it delivers nothing. */
export function plantOperationOf(job: Job, estimator: Estimator, year: number | undefined): Estimated<PlantOperation> {
  const { stops, stoppedTime, shortfall, downtimeCost, totalCost } = quantitiesOf(job);
  const horizon = job.marks.at(-1) ?? 0;
  const { units, teams, spares, costs } = operationOf(job, estimator, horizon, year);
  const [prices, throughput] = [policyOf(job.model, "costs"), policyOf(job.model, "throughput")];
  const unseen =
    prices && throughput
      ? prices.lostOutput * estimator.unseen(shortfall, demandUpTo(throughput.network, horizon)) +
        prices.downtime * estimator.unseen(stoppedTime, horizon) +
        prices.outage * estimator.unseen(stops)
      : 0;
  const costOf = (quantity: number): Estimate => estimator.mean(quantity).widened(unseen, estimator.z);
  return {
    outages: estimator.counted(stops),
    downtime: estimator.seen(stoppedTime, horizon),
    units: byName(
      Object.entries(units).map(([name, { failures, downtime, services }]) => [name, { failures, downtime, services }]),
    ),
    teams,
    spares,
    costs: costs && {
      ...costs,
      downtime: costOf(downtimeCost),
      total: costOf(totalCost),
      perYear: year === undefined ? undefined : costOf(totalCost).times(year / horizon),
    },
  };
}

export const binsOf = ({ histograms }: Tally, name: string): [number, number][] =>
  Object.entries(histograms[name] ?? {}).map(([bin, count]) => [Number(bin), count]);

export function outageDistributions(tally: Tally): Pick<SimulationRecord, "outageCounts" | "outageLengths"> {
  const [counts, lengths] = [binsOf(tally, "outages"), binsOf(tally, "lengths")];
  const totalOf = (bins: readonly [number, number][]): number => bins.reduce((sum, [, count]) => sum + count, 0);
  const percentile = (share: number): number => {
    let left = share * totalOf(lengths);
    for (const [bin, count] of lengths) {
      if (left <= count) return bin === 0 ? 0 : startOfBin(bin + left / count);
      left -= count;
    }
    return 0;
  };
  return present({
    outageCounts: [[0, tally.runs - totalOf(counts)], ...counts]
      .filter(([, runs]) => runs > 0)
      .map(([count, runs]) => ({ count, probability: runs / tally.runs })),
    outageLengths:
      lengths.length > 0
        ? { p10: percentile(0.1), p50: percentile(0.5), p90: percentile(0.9), p99: percentile(0.99) }
        : undefined,
  });
}
