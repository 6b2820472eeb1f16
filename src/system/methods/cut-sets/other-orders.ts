import type { Distribution } from "../../../math/distributions/distribution.js";
import type { Order } from "./repairs.js";

/** Lead times are cut off where this share of them is longer. */
const tail = 1e-4;

export const longestLead = (leadTime: Distribution): number => Math.max(0, leadTime.inverseSurvival(tail));
export const leadAt = (leadTime: Distribution, share: number): number =>
  Math.max(0, leadTime.inverseSurvival(Math.max(tail, share)));

/**
 * The orders that other failures place with a pool, at `rate`, before and after some outages that begin from `first` to
 * `last`. Up to `stock` more are put just before those, since an empty shelf may be rare; `weight` makes up for that.
 */
export function otherOrders(
  { rate, stock, leadTime }: { readonly rate: number; readonly stock: number; readonly leadTime: Distribution },
  first: number,
  last: number,
  uniform: () => number,
): { readonly orders: Order[]; readonly weight: number } {
  const [longest, recent] = [longestLead(leadTime), first - Math.min(longestLead(leadTime), 2 * leadTime.mean)];
  const expected = rate * (last - recent);
  const most = expected > 0 ? Math.max(0, stock - Math.floor(expected)) : 0;
  const times = Array.from({ length: Math.floor(uniform() * (most + 1)) }, () => recent + (last - recent) * uniform());
  const end = leadTime.sd === 0 ? last : last + longest;
  for (let time = first - longest - Math.log(uniform()) / rate; time < end; time -= Math.log(uniform()) / rate)
    times.push(time);
  const count = times.filter((time) => time >= recent && time <= last).length;
  let likelihood = 0;
  for (let [added, ratio] = [0, 1]; added <= most; ratio *= (count - added++) / expected) likelihood += ratio;
  return { orders: times.map((time) => [time, time + leadAt(leadTime, uniform())]), weight: (most + 1) / likelihood };
}
