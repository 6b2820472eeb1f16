/** The numbers below a size, in sets that can be joined. */
export class DisjointSets {
  readonly #parents: Int32Array;

  constructor(size: number) {
    this.#parents = Int32Array.from({ length: size }, (_, item) => item);
  }

  rootOf(item: number): number {
    let root = item;
    for (; this.#parents[root] !== root; root = this.#parents[root])
      this.#parents[root] = this.#parents[this.#parents[root]];
    return root;
  }

  join(items: readonly number[]): void {
    for (const item of items) this.#parents[this.rootOf(item)] = this.rootOf(items[0]);
  }

  /** The items of each set, ascending, by its root. */
  sets(): Map<number, number[]> {
    const sets = new Map<number, number[]>();
    this.#parents.forEach((_, item) => sets.get(this.rootOf(item))?.push(item) ?? sets.set(this.rootOf(item), [item]));
    return sets;
  }
}
