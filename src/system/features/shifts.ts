/** How many of a team's crews are at work, by the clock. It repeats. A repair that loses its crew resumes later. */
export interface Shifts {
  readonly period: number;
  /** Ascending, the first from 0. Each lasts until the next. */
  readonly steps: readonly { readonly from: number; readonly crews: number }[];
}

/** The crews at a time, when that changes, and to how many. */
export function shiftAt({ period, steps }: Shifts, time: number): { crews: number; ends: number; next: number } {
  for (let round = Math.floor(time / period); ; round++)
    for (let step = 0; step < steps.length; step++) {
      const ends = round * period + (steps[step + 1]?.from ?? period);
      if (ends > time) return { crews: steps[step].crews, ends, next: steps[(step + 1) % steps.length].crews };
    }
}

/** The time that a team's crews are at work from 0 to `time`, added up. */
export function crewTime(
  { crews, shifts }: { readonly crews: number; readonly shifts?: Shifts },
  time: number,
): number {
  if (!shifts) return crews * time;
  const { period, steps } = shifts;
  const upTo = (end: number): number =>
    steps.reduce(
      (sum, own, step) => sum + own.crews * Math.max(0, Math.min(end, steps[step + 1]?.from ?? period) - own.from),
      0,
    );
  const rounds = Math.floor(time / period);
  return rounds * upTo(period) + upTo(time - rounds * period);
}
