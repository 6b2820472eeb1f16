import { phaseGateOf } from "../../features/phases.js";
import { isInForce, READY, type State, stepOf, wayOf } from "../../semantics/snapshot.js";
import type { ChainLayout, ChainUnit, TeamLayout } from "./layout.js";

export const isReady = (state: State, { condition, repairs }: ChainUnit): boolean =>
  state[condition] !== 0 && stepOf(state[condition]) === READY && repairs[wayOf(state[condition])] !== undefined;

function queueOf(state: State, rank: readonly ChainUnit[]): ChainUnit[] {
  const queue: ChainUnit[] = [];
  for (let at = 0; at < rank.length; at++) {
    const own = rank[at];
    if (state[own.condition] === 0 || !isReady(state, own)) continue;
    let place = queue.length;
    for (; place > 0 && state[queue[place - 1].place] > state[own.place]; place--) queue[place] = queue[place - 1];
    queue[place] = own;
  }
  return queue;
}

/** Who waits for which crew. */
export class Queues {
  readonly #teams: readonly TeamLayout[];
  readonly #ordered: readonly { readonly rank: readonly ChainUnit[]; readonly unordered: number }[];
  readonly #hasPhases: boolean;

  constructor({ teams, model }: ChainLayout) {
    this.#teams = teams.filter(({ travel }) => travel);
    this.#hasPhases = phaseGateOf(model) !== undefined;
    // The order of those in repair matters only if one of them could lose its crew.
    this.#ordered = teams.flatMap(({ team, ranks }) =>
      ranks
        .filter(([first]) => first.place)
        .map((rank) => ({ rank, unordered: ranks.length === 1 && !this.#hasPhases ? team.crews : 1 })),
    );
  }

  /** Closes the gaps in every queue, and sends home the teams that have nothing to do. */
  tidy(state: State): void {
    for (const { rank, unordered } of this.#ordered) {
      const queue = queueOf(state, rank);
      for (let at = 0; at < queue.length; at++) state[queue[at].place] = Math.max(0, at + 1 - unordered);
    }
    for (const { ranks, isPresent, stage } of this.#teams) {
      if (ranks.some((rank) => rank.some((unit) => isReady(state, unit)))) continue;
      state[isPresent] = 0;
      state[stage] = 0;
    }
  }

  /** The units that a team's crews are working on, or will when they arrive. */
  served(state: State, { team, ranks }: TeamLayout): ChainUnit[] {
    const queue: ChainUnit[] = [];
    for (let at = 0; at < ranks.length && (this.#hasPhases || queue.length < team.crews); at++) {
      if (ranks[at].length > 1) queue.push(...queueOf(state, ranks[at]));
      else if (isReady(state, ranks[at][0])) queue.push(ranks[at][0]);
    }
    if (this.#hasPhases) queue.sort((a, b) => Number(!isInForce(a, { state })) - Number(!isInForce(b, { state })));
    return queue.length > team.crews ? queue.slice(0, team.crews) : queue;
  }
}
