import { type Snapshot, waits } from "../../semantics/gate-logic.js";
import { type Layout, READY, type State, stepOf, type TeamLayout, type UnitLayout, wayOf } from "./layout.js";

export const isReady = (state: State, { condition, repairs }: UnitLayout): boolean =>
  state[condition] !== 0 && stepOf(state[condition]) === READY && repairs[wayOf(state[condition])] !== undefined;

function queueOf(state: State, rank: readonly UnitLayout[]): UnitLayout[] {
  const queue = rank.filter((unit) => isReady(state, unit));
  return queue.length > 1 ? queue.sort((a, b) => state[a.place] - state[b.place]) : queue;
}

/** Who waits for which crew. */
export class Queues {
  readonly #teams: readonly TeamLayout[];
  readonly #ordered: readonly { readonly rank: readonly UnitLayout[]; readonly unordered: number }[];
  /** For each unit, the phase gate's slots under which it is used; none where there are no phases. */
  readonly #usedIn: readonly (readonly number[])[] | undefined;

  constructor({ teams }: Layout, usedIn: readonly (readonly number[])[] | undefined) {
    this.#teams = teams.filter(({ travel }) => travel);
    this.#usedIn = usedIn;
    // The order of those in repair matters only if one of them could lose its crew.
    this.#ordered = teams.flatMap(({ team, ranks }) =>
      ranks
        .filter(([first]) => first.place)
        .map((rank) => ({ rank, unordered: ranks.length === 1 && !usedIn ? team.crews : 1 })),
    );
  }

  /** Closes the gaps in every queue, and sends home the teams that have nothing to do. */
  tidy(state: State): void {
    for (const { rank, unordered } of this.#ordered)
      queueOf(state, rank).forEach(({ place }, position) => {
        state[place] = Math.max(0, position + 1 - unordered);
      });
    for (const { ranks, isPresent, stage } of this.#teams) {
      if (ranks.some((rank) => rank.some((unit) => isReady(state, unit)))) continue;
      state[isPresent] = 0;
      state[stage] = 0;
    }
  }

  /** The units that a team's crews are working on, or will when they arrive. */
  served(now: Snapshot, { team, ranks }: TeamLayout): UnitLayout[] {
    const usedIn = this.#usedIn;
    const queue: UnitLayout[] = [];
    for (let at = 0; at < ranks.length && (usedIn || queue.length < team.crews); at++) {
      if (ranks[at].length > 1) queue.push(...queueOf(now.state, ranks[at]));
      else if (isReady(now.state, ranks[at][0])) queue.push(ranks[at][0]);
    }
    if (usedIn) queue.sort((a, b) => Number(waits(now, usedIn[a.index])) - Number(waits(now, usedIn[b.index])));
    return queue.length > team.crews ? queue.slice(0, team.crews) : queue;
  }
}
