// From what happens in the busy periods between two visits to the new state, to the figures at any time (renewal theory).
import { sum } from "../../../math/sum.js";

const [binsPerDecade, decades] = [12, 11];
const bins = binsPerDecade * decades;

/** Amounts by the time since a busy period began, in bins that grow by a fixed factor. */
export class TimeBins {
  readonly edges: Float64Array;

  /** `scale` is about the length of a busy period. */
  constructor(scale: number) {
    this.edges = Float64Array.from({ length: bins + 1 }, (_, at) => at && 1e-6 * scale * 10 ** (at / binsPerDecade));
  }

  empty(): Float64Array {
    return new Float64Array(bins);
  }

  binOf(time: number): number {
    const bin = 1 + Math.floor(binsPerDecade * Math.log10(time / this.edges[1]));
    return Math.max(0, Math.min(bins - 1, bin));
  }

  /** Adds `weight` for each unit of time in a stretch. */
  spread(amounts: Float64Array, from: number, to: number, weight: number): void {
    for (let bin = this.binOf(from), start = from; start < to; bin++) {
      const end = bin === bins - 1 ? to : Math.max(start, Math.min(to, this.edges[bin + 1]));
      amounts[bin] += weight * (end - start);
      start = end;
    }
  }

  /** Each amount up to `time`, times `kernel` of the time that is left after it. */
  convolve(amounts: Float64Array, time: number, kernel: (left: number) => number): number {
    const { edges } = this;
    let total = 0;
    for (let bin = 0; bin < bins && edges[bin] < time; bin++) {
      const end = Math.min(time, edges[bin + 1]);
      const part = (end - edges[bin]) / (edges[bin + 1] - edges[bin]);
      if (amounts[bin] > 0) total += amounts[bin] * part * kernel(time - (edges[bin] + end) / 2);
    }
    return total;
  }
}

/** How often busy periods begin: at a time from new, in all up to then, and in the long run. */
export interface Starts {
  readonly at: (time: number) => number;
  readonly upTo: (time: number) => number;
  readonly longRun: number;
}

/** `busy` is the mean time that a period spends in each bin, and `rate` that of leaving the new state. */
export function startsOf(grid: TimeBins, busy: Float64Array, rate: number): Starts {
  const { edges } = grid;
  const longRun = 1 / (1 / rate + sum(busy));
  const [values, totals] = [new Float64Array(edges.length).fill(rate), new Float64Array(edges.length)];
  const at = (time: number): number => {
    if (time >= edges[bins]) return longRun;
    const bin = grid.binOf(time);
    return values[bin] + ((values[bin + 1] - values[bin]) * (time - edges[bin])) / (edges[bin + 1] - edges[bin]);
  };
  for (let edge = 1; edge <= bins; edge++) {
    // The system is as new unless a period is under way. That is linear in the value being sought.
    const [without, withOne] = [0, 1].map((value) => {
      values.fill(value, edge);
      return grid.convolve(busy, edges[edge], at);
    });
    values.fill((1 - without) / (1 / rate + withOne - without), edge);
    totals[edge] = totals[edge - 1] + ((values[edge - 1] + values[edge]) * (edges[edge] - edges[edge - 1])) / 2;
  }
  const upTo = (time: number): number => {
    const edge = time >= edges[bins] ? bins : grid.binOf(time);
    return totals[edge] + (((edge === bins ? longRun : values[edge]) + at(time)) * (time - edges[edge])) / 2;
  };
  return { at, upTo, longRun };
}
