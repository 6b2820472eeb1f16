// The least and the most that a value can be, as some figures move within their ranges.
import type { Range } from "../../system/figures/result.js";
import { limitOf } from "./positions.js";

export interface Search {
  /** The positions that are tried in each range, rising from -1 through 0 to 1. */
  readonly grid: readonly number[];
  /** How often the step is halved in closing in on a turning point. */
  readonly halvings: number;
}

type Point = readonly number[];

/** Undefined where there is no value. It is a range where the value has an error of its own. */
type RangeAt = (positions: Point) => Promise<Range | undefined>;

/** The most of `sign` times the value, by coordinate ascent from the better of the two opposite corners. */
async function extreme(
  sign: 1 | -1,
  openEnds: readonly Point[],
  rangeAt: RangeAt,
  { grid, halvings }: Search,
): Promise<number> {
  const scoreAt = async (point: Point): Promise<number> => {
    const range = await rangeAt(point);
    return range ? (sign > 0 ? range.upper : -range.lower) : Number.NaN;
  };
  const centre: Point = openEnds.map(() => 0);
  const own = await rangeAt(centre);
  if (!own) return sign * Infinity;
  // A simulation that is run again wanders by a part of its own error, which is no turning point.
  const noise = (own.upper - own.lower) / 4 + 1e-14 * Math.abs(own.upper);
  const start = await scoreAt(centre);
  let [best, most] = [centre, start];
  const consider = async (point: Point): Promise<number> => {
    const score = await scoreAt(point);
    if (score > most) [best, most] = [point, score];
    return score;
  };
  for (const end of [-1, 1]) await consider(centre.map(() => end));
  const spacing = Math.max(...grid.slice(1).map((position, index) => position - grid[index]));
  for (let pass = 0, before = Number.NaN; pass < 3 && most !== before && most < Infinity; pass++) {
    before = most;
    for (const figure of centre.keys()) {
      const scores: number[] = [];
      for (const position of grid) scores.push(await consider(best.with(figure, position)));
      const [first, middle, last] = [0, grid.indexOf(0), grid.length - 1].map((index) => scores[index]);
      // Positions with no value are harmless only if the value gains towards the other end.
      if (grid.some((position, index) => Number.isNaN(scores[index]) && !((position < 0 ? last : first) > middle)))
        return sign * Infinity;
      if (!(most > Math.max(first, last) + noise)) continue;
      for (let halving = 1; halving <= halvings; halving++) {
        const [from, step] = [best[figure], spacing / 2 ** halving];
        for (const position of [from - step, from + step])
          if (Math.abs(position) < 1) await consider(best.with(figure, position));
      }
    }
  }
  const isAtOpenEnd = best.some((position, figure) => openEnds[figure].includes(position));
  return sign * (isAtOpenEnd ? Math.max(most, limitOf(most, start)) : most) + 0;
}

/** `openEnds` has an entry for each figure. A side that could not be followed to its end is infinite. */
export async function extremesOf(openEnds: readonly Point[], rangeAt: RangeAt, search: Search): Promise<Range> {
  const known = new Map<string, Range | undefined>();
  const once: RangeAt = async (point) => {
    const key = point.join();
    if (!known.has(key)) known.set(key, await rangeAt(point));
    return known.get(key);
  };
  return { lower: await extreme(-1, openEnds, once, search), upper: await extreme(1, openEnds, once, search) };
}
