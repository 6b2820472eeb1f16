/**
 * All that the links decided so far mean for those to come. The nodes that have links on both sides of the search
 * each hold a place, and sets of places are bit masks.
 */
export interface Frontier {
  /** Places that the source reaches. */
  readonly reached: number;
  /** For each place not yet reached, the other such places that it reaches. */
  readonly onward: readonly number[];
  /** For each target not yet reached, the places of which one must be. */
  readonly needs: readonly number[];
}

export const keyOf = ({ reached, onward, needs }: Frontier): string => `${reached} ${onward.join()} ${needs.join()}`;

/** Keeps only the needs that are not implied by others, in one order, so that equal states look equal. */
function leastNeeds(needs: readonly number[]): number[] {
  const distinct = [...new Set(needs)].sort((a, b) => a - b);
  return distinct.filter((need) => !distinct.some((other) => other !== need && (other & need) === other));
}

export function admit(state: Frontier, place: number, isSource: boolean, isTarget: boolean): Frontier {
  if (isSource) return { ...state, reached: state.reached | (1 << place) };
  return isTarget ? { ...state, needs: leastNeeds([...state.needs, 1 << place]) } : state;
}

/** The state once a link from one place to another is known to work. */
export function connect(state: Frontier, from: number, to: number): Frontier {
  const { reached, onward, needs } = state;
  if (reached & (1 << to)) return state;
  const gained = onward[to] | (1 << to);
  if (reached & (1 << from)) {
    return {
      reached: reached | gained,
      onward: onward.map((places, place) => (gained & (1 << place) ? 0 : places & ~gained)),
      needs: needs.filter((need) => !(need & gained)),
    };
  }
  const upstream = onward.reduce((set, places, place) => (places & (1 << from) ? set | (1 << place) : set), 1 << from);
  return {
    reached,
    onward: onward.map((places, place) => (upstream & (1 << place) ? (places | gained) & ~(1 << place) : places)),
    needs: leastNeeds(needs.map((need) => (need & (1 << to) ? need | upstream : need))),
  };
}

/** The state once the nodes at the places in `leaving` have no links left. */
export function release(state: Frontier, leaving: number): Frontier {
  if (leaving === 0) return state;
  return {
    reached: state.reached & ~leaving,
    onward: state.onward.map((places, place) => (leaving & (1 << place) ? 0 : places & ~leaving)),
    needs: leastNeeds(state.needs.map((need) => need & ~leaving)),
  };
}
