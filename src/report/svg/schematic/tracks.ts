// Nets that overlap in a channel run on tracks, one above another.

/** The sideways part of a net. */
export interface Run {
  readonly from: number;
  readonly to: number;
  /** Where wires come to it from above, and leave it downwards. */
  readonly feeders: readonly number[];
  readonly users: readonly number[];
}

/** Nets that end nearer than this on one track could be taken for one. */
const clearance = 16;

export const overlap = (a: Run, b: Run): boolean => a.from < b.to + clearance && b.from < a.to + clearance;

const within = (places: readonly number[], { from, to }: Run): number =>
  places.reduce((count, place) => count + Number(from <= place && place <= to), 0);

const crossings = (upper: Run, lower: Run): number => within(upper.users, lower) + within(lower.feeders, upper);

/** The track of each run, from 0 at the top. The run that gains most by lying above the rest is taken first. */
export function tracksOf(runs: readonly Run[]): number[] {
  const rivals = runs.map((run) =>
    [...runs.keys()].filter((other) => runs[other] !== run && overlap(run, runs[other])),
  );
  const lossOf = (upper: number, lower: number): number =>
    crossings(runs[upper], runs[lower]) - crossings(runs[lower], runs[upper]);
  const losses = rivals.map((others, run) => others.reduce((sum, other) => sum + lossOf(run, other), 0));
  const tracks = runs.map(() => 0);
  const waiting = new Set([...runs.keys()].filter((run) => rivals[run].length > 0));
  const isFree = (run: number): boolean => rivals[run].every((other) => !waiting.has(other) || lossOf(run, other) <= 0);
  while (waiting.size > 0) {
    const sorted = [...waiting].sort((a, b) => losses[a] - losses[b]);
    const next = sorted.find(isFree) ?? sorted[0];
    waiting.delete(next);
    for (const other of rivals[next].filter((run) => waiting.has(run))) {
      losses[other] -= lossOf(other, next);
      tracks[other] = Math.max(tracks[other], tracks[next] + 1);
    }
  }
  return tracks;
}
