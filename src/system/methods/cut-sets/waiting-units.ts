// When a unit that waits, such as a standby generator, fails.
import type { Outage } from "./outages.js";
import type { Stretches } from "./stretches.js";

/** How often a unit that waits is needed, and the rate at which earlier demands leave it failed. */
export interface Demand {
  readonly frequency: number;
  readonly leftOver: number;
  /** The place of its need among the program's results. */
  readonly result: number;
}

/** A time from `from` to `to` at which it fails to start, or while it runs, or before it is needed; and the rate of all those. */
export function failureOfWaiting(
  { waiting, meanLength, rate }: Outage,
  { leftOver }: Demand,
  need: Stretches,
  [from, to]: readonly [number, number],
  draw: number,
): { readonly start: number; readonly weight: number } {
  const { runningRate = 0, standbyRate = 0, startFailure = 0 } = waiting ?? {};
  const idleRate = standbyRate + leftOver;
  if (to === Infinity) return { start: 0, weight: need.length > 0 ? rate : idleRate };
  const pieces: [start: number, end: number, mass: number, neededSince?: number][] = [];
  for (let at = 0; at <= need.length; at++) {
    const [start, end] = [Math.max(from, need[at - 1] ?? from), Math.min(to, need[at] ?? to)];
    const since = at & 1 ? need[at - 1] : undefined;
    if (since === start && start <= to) pieces.push([start, start, startFailure]);
    if (end > start) pieces.push([start, end, (end - start) * (since === undefined ? idleRate : runningRate), since]);
  }
  // Each way gets points by the root of its rate, since the rarer ones may last much longer.
  const total = pieces.reduce((all, piece) => all + Math.sqrt(piece[2]), 0);
  let left = total * draw;
  const [first, last, mass, since] = pieces.find((piece) => (left -= Math.sqrt(piece[2])) < 0) ?? [0, 0, 0];
  if (mass === 0) return { start: 0, weight: 0 };
  const start = last + ((last - first) * left) / Math.sqrt(mass);
  // It can fail only if it has not already.
  let failed = (idleRate * meanLength) / (1 + idleRate * meanLength);
  if (since !== undefined) {
    const inTheEnd = rate * meanLength;
    failed =
      inTheEnd + (failed + startFailure - inTheEnd) * Math.exp(-(runningRate + 1 / meanLength) * (start - since));
  }
  return { start, weight: total * Math.sqrt(mass) * (1 - failed) };
}

/** A hidden failure is found at the next test, or when its unit is needed. `calendar` is the time of the tests at time 0. */
export function whenFound({ tests = [] }: Outage, start: number, need: Stretches, calendar: number): number {
  const due = tests.map(({ first, every }) => first - calendar + every * Math.ceil((start + calendar - first) / every));
  const next = need.findIndex((time) => time > start);
  return Math.max(start, Math.min(...due, next < 0 ? Infinity : next & 1 ? start : need[next]));
}
