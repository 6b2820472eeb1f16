/** Weights that can be changed, summed and drawn from in logarithmic time. Sums are made afresh, so they never drift. */
export class SumTree {
  readonly #leaves: number;
  readonly #sums: Float64Array;

  constructor(size: number) {
    this.#leaves = 2 ** Math.ceil(Math.log2(Math.max(2, size)));
    this.#sums = new Float64Array(2 * this.#leaves);
  }

  get total(): number {
    return this.#sums[1];
  }

  get(index: number): number {
    return this.#sums[this.#leaves + index];
  }

  set(index: number, weight: number): void {
    const sums = this.#sums;
    let node = this.#leaves + index;
    if (sums[node] === weight) return;
    sums[node] = weight;
    for (node >>= 1; node > 0; node >>= 1) sums[node] = sums[2 * node] + sums[2 * node + 1];
  }

  clear(): void {
    this.#sums.fill(0);
  }

  /** The index that a share of the total falls in. One of no weight is never given. */
  pick(share: number): number {
    const sums = this.#sums;
    let node = 1;
    for (let left = share * sums[1]; node < this.#leaves; ) {
      node *= 2;
      if (left >= sums[node] && sums[node + 1] > 0) left -= sums[node++];
    }
    return node - this.#leaves;
  }
}
