import { type Chain, ChainBuilder } from "./chain.js";

/** Keeps a group whose states have all underflowed from dividing by zero. */
const tiny = 1e-300;

/**
 * Joins each state to its likeliest successor, and those likeliest to leak to each other. A set of states that the
 * chain seldom leaves then becomes a group, or several, and never shares one with another such set.
 */
function basinsOf(
  { size, starts, targets, rates }: Chain,
  leaks: Float64Array,
): { count: number; groupOf: Int32Array } {
  const [successor, fastest] = [new Int32Array(size).fill(size), leaks.slice()];
  for (let to = 0; to < size; to++) {
    for (let at = starts[to]; at < starts[to + 1]; at++) {
      if (rates[at] <= fastest[targets[at]]) continue;
      fastest[targets[at]] = rates[at];
      successor[targets[at]] = to;
    }
  }
  const [unseen, onTrail] = [-1, -2];
  const groupOf = new Int32Array(size + 1).fill(unseen);
  let count = 0;
  for (let first = 0; first < size; first++) {
    let end = first;
    for (; end < size && groupOf[end] === unseen; end = successor[end]) groupOf[end] = onTrail;
    if (groupOf[end] < 0) groupOf[end] = count++;
    // The end's own mark may cut the trail short, so its cycle is walked apart.
    for (const start of [first, successor[end] ?? size])
      for (let state = start; groupOf[state] === onTrail; state = successor[state]) groupOf[state] = groupOf[end];
  }
  return { count, groupOf };
}

// Each loop has a function of its own. With several in one, V8 drops its compiled code at every call.
function sumByGroup(values: Float64Array, groupOf: Int32Array, added: number, sums: Float64Array): Float64Array {
  for (let state = 0; state < values.length; state++) sums[groupOf[state]] += values[state] + added;
  return sums;
}

function scaleByGroup(values: Float64Array, groupOf: Int32Array, factors: Float64Array): void {
  for (let state = 0; state < values.length; state++) values[state] *= factors[groupOf[state]];
}

interface Grouping {
  readonly groupOf: Int32Array;
  readonly coarse: Level;
  /** The transitions between groups, as pairs of positions: among this level's, and among the coarse level's. */
  readonly crossings: Int32Array;
}

/**
 * Gauss-Seidel sweeps over the balance equations, which settle the states within a group, and then the same for the
 * chain of the groups, which settles what sweeps cannot: the slow flow between them (Horton and Leutenegger, 1994).
 * Nothing is ever subtracted.
 */
export class Level {
  readonly #incoming: Chain;
  readonly #leaks: Float64Array;
  readonly #exits: Float64Array;
  #grouping: Grouping | undefined;

  /** Row i of `incoming` lists the transitions into state i. */
  constructor(incoming: Chain, leaks: Float64Array) {
    this.#incoming = incoming;
    this.#leaks = leaks;
    this.#exits = new Float64Array(incoming.size);
    this.#addUpExits();
  }

  /** Moves `times` towards the solution. Sweeping both ways with damping is slower, but cannot go round in circles. */
  improve(times: Float64Array, entering: Float64Array, isCareful: boolean): void {
    const { size } = this.#incoming;
    this.#sweep(times, entering, 0, size, 1, 0);
    if (size === 1) return;
    if (isCareful) this.#sweep(times, entering, size - 1, -1, -1, 0.1);
    this.#rebalance(times, entering);
  }

  #addUpExits(): void {
    const { targets, rates } = this.#incoming;
    this.#exits.set(this.#leaks);
    for (let at = 0; at < targets.length; at++) this.#exits[targets[at]] += rates[at];
  }

  #sweep(times: Float64Array, entering: Float64Array, first: number, end: number, step: number, kept: number): void {
    const { starts, targets, rates } = this.#incoming;
    const exits = this.#exits;
    for (let state = first; state !== end; state += step) {
      let flow = entering[state];
      for (let at = starts[state], last = starts[state + 1]; at < last; at++) flow += times[targets[at]] * rates[at];
      times[state] = kept * times[state] + ((1 - kept) * flow) / exits[state];
    }
  }

  #group(): Grouping {
    const { size, starts, targets } = this.#incoming;
    const { count, groupOf } = basinsOf(this.#incoming, this.#leaks);
    const members = Array.from({ length: count }, (): number[] => []);
    if (count > 1) for (let state = 0; state < size; state++) members[groupOf[state]].push(state);
    const builder = new ChainBuilder();
    const crossings: number[] = [];
    const position = new Int32Array(count).fill(-1);
    members.forEach((states, group) => {
      const first = builder.transitions;
      for (const state of states) {
        for (let at = starts[state]; at < starts[state + 1]; at++) {
          const source = groupOf[targets[at]];
          if (source === group) continue;
          if (position[source] < first) {
            position[source] = builder.transitions;
            builder.add(source, 1);
          }
          crossings.push(at, position[source]);
        }
      }
      builder.endState();
    });
    const coarse = new Level(builder.build(), new Float64Array(count));
    return { groupOf, coarse, crossings: Int32Array.from(crossings) };
  }

  #rebalance(times: Float64Array, entering: Float64Array): void {
    this.#grouping ??= this.#group();
    const { groupOf, coarse } = this.#grouping;
    const { size } = coarse.#incoming;
    const masses = sumByGroup(times, groupOf, tiny, new Float64Array(size));
    const arriving = sumByGroup(entering, groupOf, 0, new Float64Array(size));
    // Until the end, `times` holds each state's share of its group.
    this.#shareOut(times, masses, groupOf, coarse.#leaks.fill(0));
    this.#weighCrossings(times, this.#grouping.crossings, coarse.#incoming.rates.fill(0));
    coarse.#addUpExits();
    coarse.improve(masses, arriving, true);
    if (size > 1) coarse.improve(masses, arriving, true);
    scaleByGroup(times, groupOf, masses);
  }

  #shareOut(times: Float64Array, masses: Float64Array, groupOf: Int32Array, coarseLeaks: Float64Array): void {
    const leaks = this.#leaks;
    for (let state = 0; state < times.length; state++) {
      times[state] = (times[state] + tiny) / masses[groupOf[state]];
      coarseLeaks[groupOf[state]] += times[state] * leaks[state];
    }
  }

  #weighCrossings(shares: Float64Array, crossings: Int32Array, coarseRates: Float64Array): void {
    const { targets, rates } = this.#incoming;
    for (let i = 0; i < crossings.length; i += 2)
      coarseRates[crossings[i + 1]] += shares[targets[crossings[i]]] * rates[crossings[i]];
  }
}
