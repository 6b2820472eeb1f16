/** A directed graph in which flow is sent along shortest paths with room left (Edmonds and Karp). */
export class FlowGraph {
  /** Arc a has the room `2a`, and its flow, which can be sent back, is the room `2a + 1`. */
  readonly #room: Float64Array;
  readonly #heads: Int32Array;
  readonly #leaving: readonly (readonly number[])[];
  readonly #cameBy: Int32Array;
  readonly #queue: Int32Array;
  readonly #tolerance: number;

  /** Less room than `tolerance` is none. */
  constructor(nodes: number, arcs: readonly { readonly from: number; readonly to: number }[], tolerance: number) {
    const leaving = Array.from({ length: nodes }, (): number[] => []);
    arcs.forEach(({ from, to }, arc) => {
      leaving[from].push(2 * arc);
      leaving[to].push(2 * arc + 1);
    });
    this.#leaving = leaving;
    this.#heads = Int32Array.from(arcs.flatMap(({ from, to }) => [to, from]));
    this.#room = new Float64Array(2 * arcs.length);
    this.#cameBy = new Int32Array(nodes);
    this.#queue = new Int32Array(nodes);
    this.#tolerance = tolerance;
  }

  /** Takes all flow away, and gives the arcs these capacities. */
  reset(capacities: ArrayLike<number>): void {
    for (let arc = 0; arc < capacities.length; arc++) {
      this.#room[2 * arc] = capacities[arc];
      this.#room[2 * arc + 1] = 0;
    }
  }

  flowIn(arc: number): number {
    return this.#room[2 * arc + 1];
  }

  /** Sends as much more as there is room for, up to a finite `most`, and says how much that was. */
  send(from: number, to: number, most: number): number {
    const room = this.#room;
    const heads = this.#heads;
    const cameBy = this.#cameBy;
    let sent = 0;
    while (most - sent > this.#tolerance && this.#search(from, to, 0)) {
      let amount = most - sent;
      for (let node = to; node !== from; node = heads[cameBy[node] ^ 1]) amount = Math.min(amount, room[cameBy[node]]);
      for (let node = to; node !== from; node = heads[cameBy[node] ^ 1]) {
        room[cameBy[node]] -= amount;
        room[cameBy[node] ^ 1] += amount;
      }
      sent += amount;
    }
    return sent;
  }

  /** For each node, whether more could be sent from it to `to`. The arcs that enter these nodes are a minimum cut. */
  feeders(to: number): boolean[] {
    this.#search(to, -1, 1);
    const feeds: boolean[] = [];
    for (const way of this.#cameBy) feeds.push(way !== -1);
    return feeds;
  }

  #search(start: number, goal: number, isBackward: number): boolean {
    const room = this.#room;
    const heads = this.#heads;
    const cameBy = this.#cameBy.fill(-1);
    const queue = this.#queue;
    cameBy[start] = -2;
    queue[0] = start;
    for (let at = 0, end = 1; at < end; at++)
      for (const way of this.#leaving[queue[at]]) {
        const next = heads[way];
        if (cameBy[next] !== -1 || !(room[way ^ isBackward] > this.#tolerance)) continue;
        cameBy[next] = way;
        if (next === goal) return true;
        queue[end++] = next;
      }
    return false;
  }
}
