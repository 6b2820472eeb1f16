import type { Control } from "../../common/control.js";
import { LimitError } from "../../common/errors.js";
import { limits } from "../../common/limits.js";
import { leastInteger } from "../../math/searches.js";
import { type Chain, chainOf, exitRates, type Transition } from "./chain.js";
import { fateOf } from "./long-run.js";
import { meanLifeByPeriods } from "./periodic-life.js";
import { balanced, type MarkedChain, type Process, type UpDown } from "./process.js";
import { type Course, Transient } from "./transient.js";
import { addScaled, certain, dot } from "./vectors.js";

const mostRepeated = 400;

/** Something that happens to a chain at `first` and every `interval` from then on. */
export interface Schedule {
  readonly first: number;
  readonly interval: number;
  /** With chances in place of rates. A state with no transition stays as it is. */
  readonly jump: Chain;
}

export function afterJump(chances: Float64Array, { size, starts, targets, rates }: Chain): Float64Array {
  const after = new Float64Array(size);
  for (let from = 0; from < size; from++) {
    if (starts[from] === starts[from + 1]) after[from] += chances[from];
    for (let at = starts[from]; at < starts[from + 1]; at++) after[targets[at]] += chances[from] * rates[at];
  }
  return after;
}

const slack = 1e-12;

/** From one jump to the next. */
interface Span {
  readonly from: number;
  readonly start: Float64Array;
  readonly course: Course;
}

/** The time after which all of some periods repeat together; undefined if that is far off. */
export function commonPeriod(periods: readonly number[]): number | undefined {
  const longest = periods.reduce((a, b) => Math.max(a, b));
  const fits = (time: number): boolean =>
    periods.every((period) => Math.abs(time / period - Math.round(time / period)) < 1e-9);
  return Array.from({ length: 36 }, (_, k) => (k + 1) * longest).find(fits);
}

/** A chain with periodic jumps. At the very time of one it is in the state just before. */
export class ScheduledProcess implements Process {
  readonly tolerance = 1e-7;
  readonly #marked: MarkedChain;
  readonly #schedules: readonly Schedule[];
  readonly #transient: Transient;
  readonly #control: Control;
  readonly #weights: readonly ArrayLike<number>[];
  readonly #failsByJump: boolean;
  readonly #spans: Span[] = [];
  /** For the first spans: the integral up to the start of each. */
  readonly #before: Float64Array[] = [new Float64Array(3)];

  constructor(marked: MarkedChain, schedules: readonly Schedule[], control: Control) {
    const { chain, initial, isDown } = marked;
    [this.#marked, this.#schedules, this.#control] = [marked, schedules, control];
    this.#transient = new Transient(chain, control);
    const failing = (source: Chain): Float64Array =>
      exitRates(source, isDown).map((rate, state) => (isDown[state] ? 0 : rate));
    this.#weights = [isDown.map((down) => 1 - down), isDown, failing(chain)];
    this.#failsByJump = schedules.some(({ jump }) => failing(jump).some((chance) => chance > 0));
    const start = this.#jumpsAt(0, initial);
    this.#spans.push({ from: 0, start, course: this.#courseFrom(start) });
  }

  get period(): number | undefined {
    return commonPeriod(this.#schedules.map(({ interval }) => interval));
  }

  at(time: number): UpDown {
    const { from, course } = this.#spanAt(time);
    const [up, down] = course.at(time - from);
    return balanced(up, down);
  }

  totals(time: number): UpDown {
    const [up, down] = this.#integral(time);
    return { up, down };
  }

  intensity(time: number): number | undefined {
    const { from, course } = this.#spanAt(time);
    return this.#failsByJump ? undefined : course.at(time - from)[2];
  }

  failures(time: number): number | undefined {
    return this.#failsByJump ? undefined : this.#integral(time)[2];
  }

  /** The times of the jumps up to `end`. */
  readonly jumpTimes = (end: number): number[] => {
    this.#spanAt(end);
    return this.#spans.map(({ from }) => from).filter((from) => from < end);
  };

  /** The mean over one round of all the schedules, in the long run. */
  longRun(): UpDown & { frequency: number } {
    const { fate, totals, period } = this.#rounds();
    const [up, down, frequency] = totals.map((each) => dot(each, fate.chances) / period);
    return { ...balanced(up, down), frequency };
  }

  upTime(): number {
    if (this.#marked.chain.size > mostRepeated) return meanLifeByPeriods(this);
    const { fate, totals, start } = this.#rounds();
    return this.totals(start).up + dot(fate.times, totals[0]);
  }

  /** From some time on the jumps repeat, so that the states at the start of each round are a chain of their own. */
  #rounds(): { fate: ReturnType<typeof fateOf>; totals: number[][]; start: number; period: number } {
    const { size } = this.#marked.chain;
    const { period } = this;
    if (!period || size > mostRepeated)
      throw new LimitError("The tests do not repeat soon enough, or the chain is too large, to find its long run.");
    const start = Math.max(...this.#schedules.map(({ first }) => first));
    const transitions: Transition[] = [];
    const totals: number[][] = [[], [], []];
    for (let state = 0; state < size; state++) {
      let chances = certain(size, state);
      const sums = new Float64Array(3);
      for (let now = start; now < (start + period) * (1 - slack); ) {
        const next = this.#nextJump(now);
        this.#control.progress("Following the chain through its tests", state / size);
        addScaled(sums, 1, this.#courseFrom(chances).integral(next - now));
        chances = this.#jumpsAt(next, this.#transient.advance(chances, next - now));
        now = next;
      }
      chances.forEach((chance, to) => transitions.push([state, to, chance]));
      sums.forEach((total, index) => totals[index].push(total));
    }
    const initial = start === 0 ? this.#spans[0].start : this.#spanAt(start * (1 + 1e3 * slack)).start;
    return { fate: fateOf(chainOf(size, transitions), initial, this.#control), totals, start, period };
  }

  #courseFrom(start: Float64Array): Course {
    return this.#transient.course(start, (chances) =>
      Float64Array.from(this.#weights, (weights) => dot(chances, weights)),
    );
  }

  #integral(time: number): Float64Array {
    const span = this.#spanAt(time);
    const [spans, before] = [this.#spans, this.#before];
    const index = spans.lastIndexOf(span);
    for (let last = before.length - 1; last < index; last++)
      before.push(addScaled(spans[last].course.integral(spans[last + 1].from - spans[last].from), 1, before[last]));
    return addScaled(span.course.integral(time - span.from), 1, before[index]);
  }

  #nextJump(now: number): number {
    const after = ({ first, interval }: Schedule): number =>
      first + interval * Math.max(0, Math.floor((now * (1 + slack) - first) / interval) + 1);
    return Math.min(...this.#schedules.map(after));
  }

  #jumpsAt(time: number, chances: Float64Array): Float64Array {
    const isDue = ({ first, interval }: Schedule): boolean =>
      Math.abs(first + interval * Math.max(0, Math.round((time - first) / interval)) - time) <= slack * time;
    return this.#schedules.filter(isDue).reduce((now, { jump }) => afterJump(now, jump), chances);
  }

  #spanAt(time: number): Span {
    const spans = this.#spans;
    for (
      let last = spans[spans.length - 1];
      this.#nextJump(last.from) < time * (1 - slack);
      last = spans[spans.length - 1]
    ) {
      if (spans.length > limits.tests || spans.length * last.start.length > 2e7)
        throw new LimitError("There are too many tests before the last of the times to follow in a chain.");
      const from = this.#nextJump(last.from);
      const start = this.#jumpsAt(from, this.#transient.advance(last.start, from - last.from));
      spans.push({ from, start, course: this.#courseFrom(start) });
    }
    const later = leastInteger((at) => at === spans.length || spans[at].from >= time * (1 - slack), {
      least: 1,
      most: spans.length,
      guess: spans.length,
    });
    return spans[later - 1];
  }
}
