// The other repairs that a failure can find its crews busy with.
import { groupBy } from "../../../common/group-by.js";
import { sum } from "../../../math/sum.js";
import type { Team } from "../../features/team.js";
import type { Outage } from "./outages.js";
import { longestFor } from "./repairs.js";

/** One repair that is `like` the others of its class, at a rate that stands for them all. */
export interface Other {
  readonly like: Outage;
  readonly rate: number;
  /** That rate over its own. */
  readonly copies: number;
}

export interface Workload {
  readonly team: Team;
  /** About the share of the time that it has work. */
  readonly busy: number;
  /** Its repairs but those of some events, in a few classes. */
  readonly others: (events: readonly number[]) => Other[];
}

/** Repairs of one priority are one class if their mean times are within this factor. */
const spread = 3;

/** A wait grows with the mean square of the repair that is ahead. */
const squareOf = ({ repair }: Outage): number => (repair ? repair.mean ** 2 + repair.sd ** 2 : 0);

export function workloadOf(
  team: Team,
  all: readonly Outage[],
  rateOf: (event: number) => number,
  without: ReadonlySet<number>,
): Workload {
  const served = all.filter((own) => own.team === team && rateOf(own.event) > 0);
  const weightOf = (own: Outage): number => rateOf(own.event) * squareOf(own);
  const classOf = ({ event, rank, repair, waiting }: Outage): string | undefined =>
    without.has(event)
      ? undefined
      : `${rank} ${waiting?.needs.join()} ${Math.floor(Math.log(repair?.mean ?? 1) / Math.log(spread))}`;
  const classes = [...groupBy(served, classOf)].map(([key, own]) => ({
    key,
    like: own.reduce((a, b) => (weightOf(b) > weightOf(a) ? b : a)),
    weight: sum(own.map(weightOf)),
  }));
  const work = sum(served.map(({ event, repair }) => rateOf(event) * ((repair?.mean ?? 0) + (team.travel?.mean ?? 0))));
  const period = team.shifts?.period ?? 1;
  const offShift = team.shifts ? sum(served.map(({ event }) => rateOf(event))) * (period / 8) : 0;
  return {
    team,
    busy: (work * longestFor(team, 100 * period)) / (100 * period) + offShift,
    others: (events) =>
      classes.flatMap(({ key, like, weight }) => {
        const own = events.map((event) => all[event]).filter((one) => one.team === team && classOf(one) === key);
        const copies = (weight - sum(own.map(weightOf))) / weightOf(like);
        return copies > 1e-9 ? { like, copies, rate: copies * rateOf(like.event) } : [];
      }),
  };
}
