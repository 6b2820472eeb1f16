import type { Chain } from "./chain.js";

/** The sets of states that can all reach each other. No transition leads from a class to an earlier one. */
export interface Classes {
  readonly count: number;
  readonly classOf: Int32Array;
  /** The states of class c, ascending, are at positions bounds[c] to bounds[c + 1]. */
  readonly members: Int32Array;
  readonly bounds: Int32Array;
  /** No transition leaves the class. */
  readonly isClosed: Uint8Array;
}

/** Tarjan's algorithm without recursion. It numbers a class only after all that it leads to. */
function numberClasses({ size, starts, targets }: Chain): { count: number; classOf: Int32Array } {
  const [visit, low, next] = [new Int32Array(size), new Int32Array(size), starts.slice(0, size)];
  const [trail, open] = [new Int32Array(size), new Int32Array(size)];
  const classOf = new Int32Array(size).fill(-1);
  let [clock, count, depth, opened] = [0, 0, 0, 0];
  const enter = (state: number): void => {
    visit[state] = ++clock;
    low[state] = clock;
    trail[depth++] = state;
    open[opened++] = state;
  };
  for (let root = 0; root < size; root++) {
    if (visit[root] === 0) enter(root);
    while (depth > 0) {
      const state = trail[depth - 1];
      if (next[state] < starts[state + 1]) {
        const target = targets[next[state]++];
        if (visit[target] === 0) enter(target);
        else if (visit[target] < low[state] && classOf[target] < 0) low[state] = visit[target];
        continue;
      }
      if (--depth > 0) low[trail[depth - 1]] = Math.min(low[trail[depth - 1]], low[state]);
      if (low[state] < visit[state]) continue;
      while (classOf[state] < 0) classOf[open[--opened]] = count;
      count++;
    }
  }
  return { count, classOf };
}

export function classesOf(chain: Chain): Classes {
  const { size, starts, targets } = chain;
  const { count, classOf } = isPlainlyIrreducible(chain)
    ? { count: 1, classOf: new Int32Array(size) }
    : numberClasses(chain);
  const bounds = new Int32Array(count + 1);
  for (let state = 0; state < size; state++) {
    classOf[state] = count - 1 - classOf[state];
    bounds[classOf[state] + 1]++;
  }
  for (let index = 0; index < count; index++) bounds[index + 1] += bounds[index];
  const [members, next] = [new Int32Array(size), bounds.slice(0, count)];
  const isClosed = new Uint8Array(count).fill(1);
  for (let state = 0; state < size; state++) {
    const own = classOf[state];
    members[next[own]++] = state;
    if (count > 1)
      for (let at = starts[state]; at < starts[state + 1]; at++) if (classOf[targets[at]] !== own) isClosed[own] = 0;
  }
  return { count, classOf, members, bounds, isClosed };
}

export const membersOf = ({ members, bounds }: Classes, index: number): Int32Array =>
  members.subarray(bounds[index], bounds[index + 1]);

/** Every state but the first is entered from an earlier one, and leads to one. One pass shows that, with no search. */
function isPlainlyIrreducible({ size, starts, targets }: Chain): boolean {
  const isEntered = new Uint8Array(size);
  for (let state = 0; state < size; state++) {
    let leadsBack = false;
    for (let at = starts[state]; at < starts[state + 1]; at++) {
      if (targets[at] < state) leadsBack = true;
      else if (targets[at] > state) isEntered[targets[at]] = 1;
    }
    if (state > 0 && !(leadsBack && isEntered[state])) return false;
  }
  return size > 0;
}
