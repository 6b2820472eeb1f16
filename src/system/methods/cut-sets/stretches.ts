/** Stretches of time that do not touch, in order, as [start, end, start, end, ...]. */
export type Stretches = readonly number[];

export const never: Stretches = [];

function append(all: number[], start: number, end: number): void {
  if (all.length > 0 && start <= all[all.length - 1]) all[all.length - 1] = Math.max(end, all[all.length - 1]);
  else if (end > start) all.push(start, end);
}

export function union(a: Stretches, b: Stretches): Stretches {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const all: number[] = [];
  for (let [i, j] = [0, 0]; i < a.length || j < b.length; )
    if (j === b.length || a[i] <= b[j]) append(all, a[i++], a[i++]);
    else append(all, b[j++], b[j++]);
  return all;
}

export function intersection(a: Stretches, b: Stretches): Stretches {
  if (a.length === 0 || b.length === 0) return never;
  const all: number[] = [];
  for (let [i, j] = [0, 0]; i < a.length && j < b.length; ) {
    const [start, end] = [Math.max(a[i], b[j]), Math.min(a[i + 1], b[j + 1])];
    if (end > start) all.push(start, end);
    if (a[i + 1] < b[j + 1]) i += 2;
    else j += 2;
  }
  return all;
}

export const difference = (a: Stretches, b: Stretches): Stretches =>
  a.length === 0 || b.length === 0 ? a : intersection(a, [-Infinity, ...b, Infinity]);

/** For `time` from each start, or with `edge` 1, from each end. */
export function following(a: Stretches, edge: number, time: number): Stretches {
  const all: number[] = [];
  for (let at = edge; at < a.length; at += 2) append(all, a[at], a[at] + time);
  return all;
}

/** When a reserve of `time` that drains during `a` is empty. One that lasts just as long as a stretch bridges it. */
export function beyondReserve(a: Stretches, time: number, recharge = 0): Stretches {
  const all: number[] = [];
  for (let [at, left] = [0, time]; at < a.length; at += 2) {
    if (at > 0) left = Math.min(time, left + (time * (a[at] - a[at - 1])) / recharge);
    const length = a[at + 1] - a[at];
    if (length - left > 1e-9 * time) all.push(a[at] + left, a[at + 1]);
    left = Math.max(0, left - length);
  }
  return all;
}
