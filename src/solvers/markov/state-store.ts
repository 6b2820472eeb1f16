/** Numbers the distinct states of a model as they are met. A state is a row of 16-bit values, of even length. */
export class StateStore {
  size = 0;
  /** Write a state here, and then call `intern`. */
  readonly draft: Uint16Array;
  readonly #draftWords: Int32Array;
  readonly #words: number;
  #rows: Int32Array;
  /** Pairs of a state's number plus one, and its hash, so that a miss seldom has to look at the state itself. */
  #table = new Int32Array(128);

  constructor(width: number) {
    this.#words = Math.max(1, Math.ceil(width / 2));
    this.#draftWords = new Int32Array(this.#words);
    this.draft = new Uint16Array(this.#draftWords.buffer);
    this.#rows = new Int32Array(16 * this.#words);
  }

  /** A view of a state, which later additions may leave behind but never change. */
  state(index: number): Uint16Array {
    return new Uint16Array(this.#rows.buffer, 4 * index * this.#words, 2 * this.#words);
  }

  /** The number of the state in `draft`, which is `size - 1` if it is new, or -1 if it is new and may not be added. */
  intern(mayAdd = true): number {
    const draft = this.#draftWords;
    const words = this.#words;
    const table = this.#table;
    const rows = this.#rows;
    let hash = 0;
    for (let i = 0; i < words; i++) {
      hash = Math.imul(hash ^ draft[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = table.length - 2;
    let slot = (hash << 1) & mask;
    for (; table[slot] !== 0; slot = (slot + 2) & mask) {
      if (table[slot + 1] !== hash) continue;
      const start = (table[slot] - 1) * words;
      let same = 0;
      while (same < words && rows[start + same] === draft[same]) same++;
      if (same === words) return table[slot] - 1;
    }
    if (!mayAdd) return -1;
    if ((this.size + 1) * words > rows.length) {
      this.#rows = new Int32Array(2 * rows.length);
      this.#rows.set(rows);
    }
    this.#rows.set(draft, this.size * words);
    table[slot] = ++this.size;
    table[slot + 1] = hash;
    if (4 * this.size > table.length) this.#rehash();
    return this.size - 1;
  }

  #rehash(): void {
    const old = this.#table;
    const table = new Int32Array(2 * old.length);
    const mask = table.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let slot = (old[from + 1] << 1) & mask;
      while (table[slot] !== 0) slot = (slot + 2) & mask;
      table[slot] = old[from];
      table[slot + 1] = old[from + 1];
    }
    this.#table = table;
  }
}
