import type { Throughput } from "../../../features/operations.js";

/** A stretch of each run whose production is compared between runs. */
export type Window = readonly [from: number, to: number];

export const mostYears = 100;

/** From new to each mark, or for stages to the last alone, which for a mission is its end; and each whole year. */
export function windowsOf({ when, year }: Throughput, marks: readonly number[]): Record<"marks" | "years", Window[]> {
  const horizon = marks.at(-1) ?? 0;
  const years = Math.min(mostYears, Math.floor(horizon / (year ?? Infinity) + 1e-9));
  const endOf = (count: number): number => Math.min(horizon, count * (year ?? 0));
  return {
    marks: (when === undefined ? marks : [marks.at(-1) ?? Infinity]).map((mark) => [0, mark]),
    years: Array.from({ length: years }, (_, at) => [endOf(at), endOf(at + 1)]),
  };
}

/** Shares of the demand that are lost are counted in bins of this many to a factor of ten. The first is for none. */
const [binsPerDecade, decades] = [10_000, 12];
export const binOfShare = (share: number): number =>
  Math.max(0, Math.round(binsPerDecade * (Math.log10(share) + decades)));
export const shareOfBin = (bin: number): number => (bin === 0 ? 0 : 10 ** (bin / binsPerDecade - decades));
