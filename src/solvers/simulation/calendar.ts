const UNSET = -1;
const IN_HEAP = -2;

/**
 * Timers, given back earliest first and by number where they tie. Those of the present stretch of time are in a heap,
 * and the rest wait unsorted in their own stretches, so that the cost of an event does not grow with their number.
 */
export class Calendar {
  readonly times: Float64Array;
  readonly #perTime: number;
  /** The stretch that each timer waits in. The last holds everything past the span. */
  readonly #stretchOf: Int32Array;
  readonly #firstIn: Int32Array;
  /** A bit for each stretch that has been given a timer, so that empty ones are passed 32 at a time. */
  readonly #used: Int32Array;
  readonly #next: Int32Array;
  /** The timer before it in its stretch, or its place in the heap. */
  readonly #link: Int32Array;
  readonly #heap: Int32Array;
  #size = 0;
  #present = 0;

  constructor(timers: number, span: number, stretches: number) {
    this.times = new Float64Array(timers);
    this.#perTime = span > 0 ? stretches / span : 0;
    this.#stretchOf = new Int32Array(timers);
    this.#firstIn = new Int32Array(stretches + 1);
    this.#used = new Int32Array((stretches >> 5) + 1);
    this.#next = new Int32Array(timers);
    this.#link = new Int32Array(timers);
    this.#heap = new Int32Array(timers);
  }

  clear(): void {
    this.#stretchOf.fill(UNSET);
    this.#firstIn.fill(UNSET);
    this.#used.fill(0);
    this.#size = 0;
    this.#present = 0;
  }

  isSet(timer: number): boolean {
    return this.#stretchOf[timer] !== UNSET;
  }

  /** Infinity leaves it unset. */
  set(timer: number, time: number): void {
    if (this.#stretchOf[timer] !== UNSET) this.cancel(timer);
    if (time === Infinity) return;
    this.times[timer] = time;
    const stretch = Math.min(time * this.#perTime, this.#firstIn.length - 1) | 0;
    if (stretch <= this.#present) {
      this.#rise(timer, this.#size++);
      return;
    }
    const first = this.#firstIn[stretch];
    this.#stretchOf[timer] = stretch;
    this.#next[timer] = first;
    this.#link[timer] = UNSET;
    if (first !== UNSET) this.#link[first] = timer;
    this.#firstIn[stretch] = timer;
    this.#used[stretch >> 5] |= 1 << (stretch & 31);
  }

  cancel(timer: number): void {
    const stretch = this.#stretchOf[timer];
    if (stretch === UNSET) return;
    const link = this.#link[timer];
    this.#stretchOf[timer] = UNSET;
    if (stretch === IN_HEAP) {
      const last = this.#heap[--this.#size];
      if (last !== timer) this.#rise(last, this.#sink(link));
      return;
    }
    const next = this.#next[timer];
    if (next !== UNSET) this.#link[next] = link;
    if (link === UNSET) this.#firstIn[stretch] = next;
    else this.#next[link] = next;
  }

  /** Only for a calendar with no stretches, whose timers are all in the heap. Infinity if none is set. */
  earliest(): number {
    return this.#size === 0 ? Infinity : this.times[this.#heap[0]];
  }

  /** The same; -Infinity if none is set. */
  latest(): number {
    let latest = -Infinity;
    for (let at = 0; at < this.#size; at++) latest = Math.max(latest, this.times[this.#heap[at]]);
    return latest;
  }

  /** Takes out the earliest timer if it is due by `limit`, and otherwise gives -1. */
  take(limit: number): number {
    const used = this.#used;
    while (this.#size === 0) {
      let word = this.#present >> 5;
      while (word < used.length && used[word] === 0) word++;
      if (word === used.length) return -1;
      const bit = used[word] & -used[word];
      const stretch = 32 * word + 31 - Math.clz32(bit);
      if (stretch > limit * this.#perTime) return -1;
      used[word] ^= bit;
      this.#present = stretch;
      let timer = this.#firstIn[stretch];
      if (timer === UNSET) continue;
      if (this.#next[timer] === UNSET && this.times[timer] <= limit) {
        this.#stretchOf[timer] = UNSET;
        return timer;
      }
      for (; timer !== UNSET; timer = this.#next[timer]) this.#rise(timer, this.#size++);
    }
    const timer = this.#heap[0];
    if (this.times[timer] > limit) return -1;
    this.cancel(timer);
    return timer;
  }

  #isBefore(a: number, b: number): boolean {
    return this.times[a] < this.times[b] || (this.times[a] === this.times[b] && a < b);
  }

  /** Moves a gap down to a leaf, and gives its place. */
  #sink(start: number): number {
    const heap = this.#heap;
    let gap = start;
    for (let child = 2 * gap + 1; child < this.#size; child = 2 * gap + 1) {
      if (child + 1 < this.#size && this.#isBefore(heap[child + 1], heap[child])) child++;
      heap[gap] = heap[child];
      this.#link[heap[gap]] = gap;
      gap = child;
    }
    return gap;
  }

  #rise(timer: number, start: number): void {
    const heap = this.#heap;
    let gap = start;
    for (; gap > 0 && this.#isBefore(timer, heap[(gap - 1) >> 1]); gap = (gap - 1) >> 1) {
      heap[gap] = heap[(gap - 1) >> 1];
      this.#link[heap[gap]] = gap;
    }
    heap[gap] = timer;
    this.#link[timer] = gap;
    this.#stretchOf[timer] = IN_HEAP;
  }
}
