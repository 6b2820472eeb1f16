// When the repairs of a few failures end, where they wait for spare parts and for crews.
import type { SparePool } from "../../features/operations.js";
import { shiftAt } from "../../features/shifts.js";
import type { Team } from "../../features/team.js";

export interface Repair {
  /** When it has been found and any delay is over. */
  readonly ready: number;
  readonly work: number;
  readonly team?: Team;
  readonly rank: number;
  /** The journey of crews that it finds idle, and the lead time of the order that it places. */
  readonly travel: number;
  readonly pool?: SparePool;
  readonly leadTime: number;
}

/** A part that is taken from a pool, and when the one ordered in its place arrives. */
export type Order = readonly [placed: number, arrives: number];

/** Parts go out in the order that they were asked for. */
function withPart(own: Repair, all: readonly Repair[], others: readonly Order[]): number {
  const orders = [
    ...others,
    ...all.filter(({ pool }) => pool === own.pool).map(({ ready, leadTime }): Order => [ready, ready + leadTime]),
  ];
  const ahead =
    orders.filter(([placed]) => placed < own.ready).length +
    all.slice(0, all.indexOf(own)).filter(({ pool, ready }) => pool === own.pool && ready === own.ready).length;
  const arrivals = orders.map(([, arrives]) => arrives).sort((a, b) => a - b);
  return Math.max(own.ready, arrivals[ahead - (own.pool?.stock ?? 0)] ?? own.ready);
}

/** Works through one team's queue. `calendar` is the time of its shifts at time 0. */
function serve(
  team: Team,
  repairs: readonly Repair[],
  ready: readonly number[],
  calendar: number,
  ends: number[],
): void {
  const open = [...repairs.keys()]
    .filter((at) => repairs[at].team === team)
    .sort((a, b) => repairs[a].rank - repairs[b].rank || ready[a] - ready[b]);
  const left = repairs.map(({ work }) => work);
  let [now, present] = [-Infinity, -Infinity];
  while (open.length > 0) {
    if (open.every((at) => ready[at] > now)) {
      const first = open.reduce((a, b) => (ready[b] < ready[a] ? b : a));
      [now, present] = [ready[first], ready[first] + repairs[first].travel];
    }
    const shift = team.shifts && shiftAt(team.shifts, calendar + now + 1e-7, open.length);
    const served = open.filter((at) => ready[at] <= now).slice(0, now < present ? 0 : (shift?.crews ?? team.crews));
    let next = Math.min(now < present ? present : Infinity, shift ? shift.ends - calendar : Infinity);
    for (const at of open)
      next = Math.min(next, ready[at] > now ? ready[at] : served.includes(at) ? now + left[at] : Infinity);
    for (const at of served) {
      if (now + left[at] > next) left[at] -= next - now;
      else ends[open.splice(open.indexOf(at), 1)[0]] = next;
    }
    now = next;
  }
}

/** `orders` are those that other failures have placed with each pool. */
export function endsOf(
  repairs: readonly Repair[],
  orders: ReadonlyMap<SparePool, readonly Order[]>,
  calendar: number,
): number[] {
  const ready = repairs.map((own) => (own.pool ? withPart(own, repairs, orders.get(own.pool) ?? []) : own.ready));
  const ends = repairs.map(({ work }, at) => ready[at] + work);
  for (const team of new Set(repairs.map((own) => own.team))) if (team) serve(team, repairs, ready, calendar, ends);
  return ends;
}

/** The longest that a team with shifts can need for some work. */
export function longestFor({ shifts }: Team, work: number): number {
  if (!shifts) return work;
  let manned = 0;
  for (let now = 0; now < shifts.period; ) {
    const { crews, ends } = shiftAt(shifts, now, 1);
    manned += crews > 0 ? Math.min(ends, shifts.period) - now : 0;
    now = ends;
  }
  return shifts.period * Math.ceil(work / manned);
}
