/** How many of a team's crews are at work, by the clock. It repeats. A repair that loses its crew resumes later. */
export interface Shifts {
  readonly period: number;
  /** Ascending, the first from 0. Each lasts until the next. */
  readonly steps: readonly { readonly from: number; readonly crews: number }[];
}

/** The crews at a time; and when the number that can work on `jobs` next changes, if ever, and whether it then falls. */
export function shiftAt(
  { period, steps }: Shifts,
  time: number,
  jobs: number,
): { crews: number; ends: number; falls: boolean } {
  let round = Math.floor(time / period);
  if (time >= (round + 1) * period) round++;
  let step = 0;
  for (let past = steps.length; past - step > 1; ) {
    const middle = (step + past) >> 1;
    if (round * period + steps[middle].from <= time) step = middle;
    else past = middle;
  }
  const { crews } = steps[step];
  for (let tried = 1; tried < steps.length; tried++) {
    if (++step === steps.length) {
      step = 0;
      round++;
    }
    const change = Math.min(jobs, steps[step].crews) - Math.min(jobs, crews);
    if (change !== 0) return { crews, ends: round * period + steps[step].from, falls: change < 0 };
  }
  return { crews, ends: Infinity, falls: false };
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
