// The losses of a flow network as figures, whether they are exact or simulated.
import { byName } from "../../common/records.js";
import type { Estimate } from "../../solvers/simulation/estimate.js";
import type { Throughput } from "../features/operations.js";
import { type LossShares, lossShares, type ProductionFigures } from "../figures/production.js";
import { demandUpTo } from "../flow/network.js";
import type { ExactLosses, ExactProduction } from "../methods/flow/exact-production.js";
import { windowsOf } from "../methods/simulation/production/windows.js";
import type { Estimated } from "../methods/simulation/projection.js";
import type { SystemModel } from "../model/model.js";

type Amount = Estimate | number;
export const scaled = (amount: Amount, factor: number): Amount =>
  typeof amount === "number" ? amount * factor : amount.times(factor);
export const delivered = (lost: Amount): Amount => (typeof lost === "number" ? 1 - lost : lost.complement());

/** What is lost of a demand, which is given for each unit of time. */
export interface Loss {
  readonly demand: number;
  readonly lost: Amount;
  readonly shares: LossShares<Amount>;
}

export function exactLoss(model: SystemModel, { accounts }: ExactLosses, whole: number, time: number): Loss {
  const sharesOf = (amounts: Float64Array): number[] => Array.from(amounts, (amount) => amount && amount / whole);
  const shares = lossShares(model, sharesOf(accounts.byUnit), sharesOf(accounts.byCause), (share) => share > 0);
  return { demand: whole / time, lost: accounts.total && accounts.total / whole, shares };
}

export function lossFigures(
  { demand, lost, shares }: Loss,
  { year }: Throughput,
  price: number | undefined,
): Estimated<Pick<ProductionFigures, "lost" | "losses" | "lossesByCause" | "lossCosts">> {
  const cost = (price ?? 0) * demand * (year ?? 1);
  const priced = (own: LossShares<Amount>["losses"]): Record<string, Amount> =>
    byName(Object.entries(own).map(([name, share]) => [name, scaled(share, cost)]));
  return {
    lost: { share: lost, perYear: year === undefined ? undefined : scaled(lost, demand * year) },
    ...shares,
    lossCosts: price
      ? { total: scaled(lost, cost), units: priced(shares.losses), causes: priced(shares.lossesByCause) }
      : undefined,
  };
}

/** The exact figures of the stretches that the runs are compared over, and the loss up to the last mark. */
export function exactOverTime(
  model: SystemModel,
  throughput: Throughput,
  marks: readonly number[],
  exact: ExactProduction,
): (Loss & { readonly means: Record<"marks" | "years", number[]>; readonly isComplete: boolean }) | undefined {
  const windows = windowsOf(throughput, marks);
  const ends = [...new Set([...marks, ...windows.years.map(([, end]) => end)])].sort((a, b) => a - b);
  const found = exact.upTo(ends);
  if (!found) return undefined;
  const lostBy = new Map(ends.map((end, at) => [end, found[at].accounts.total]));
  const demandBy = (time: number): number => demandUpTo(throughput.network, time);
  const meanOver = ([from, to]: readonly [number, number]): number =>
    1 - (((lostBy.get(to) ?? 0) - (lostBy.get(from) ?? 0)) / (demandBy(to) - demandBy(from)) || 0);
  const [last, horizon] = [found[found.length - 1], ends[ends.length - 1]];
  return {
    ...exactLoss(model, last, demandBy(horizon), horizon),
    means: { marks: windows.marks.map(meanOver), years: windows.years.map(meanOver) },
    isComplete: last.isComplete,
  };
}
