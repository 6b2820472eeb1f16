import type { Control } from "../../common/control.js";
import { lazy } from "../../common/lazy.js";
import { type Chain, exitRates, stoppedAt } from "./chain.js";
import { type Fate, fateOf } from "./long-run.js";
import { type Course, Transient, transientTolerance } from "./transient.js";
import { dot } from "./vectors.js";

/** Two chances, or two times, kept apart because either can be tiny beside the other. */
export interface UpDown {
  readonly up: number;
  readonly down: number;
}

/** Something that is up or down as time goes by. One that stays down once it has failed describes a life. */
export interface Process {
  at(time: number): UpDown;
  /** The mean times up and down over (0, time]. */
  totals(time: number): UpDown;
  /** The rate of going down at `time`: for a life, its density. Undefined where the method does not give it. */
  intensity(time: number): number | undefined;
  /** The mean number of times that it goes down in (0, time]. */
  failures(time: number): number | undefined;
  longRun(): UpDown & { readonly frequency: number };
  /** The mean of all the time that it is ever up: for a life, the MTTF. */
  upTime(): number;
  /** Given if it is periodic, and so has no long run: the times up to `end` at which it jumps. */
  readonly jumpTimes?: (end: number) => readonly number[];
  /** The time after which its jumps repeat, if they do soon. */
  readonly period?: number;
  /** The relative accuracy of the figures over time, if it is not that of the arithmetic. */
  readonly tolerance?: number;
}

/** Makes the larger of two chances the complement of the smaller, which holds all the digits. */
export function balanced(up: number, down: number): UpDown {
  return down < up
    ? { up: 1 - Math.max(0, down), down: Math.max(0, down) }
    : { up: Math.max(0, up), down: 1 - Math.max(0, up) };
}

/** A chain with its start and its down states. */
export interface MarkedChain {
  readonly chain: Chain;
  readonly initial: Float64Array;
  readonly isDown: Uint8Array;
}

/** The same, stopped at the first failure. */
export const untilFailure = (marked: MarkedChain): MarkedChain => ({
  ...marked,
  chain: stoppedAt(marked.chain, marked.isDown),
});

export class ChainProcess implements Process {
  readonly tolerance: number | undefined;
  readonly fate: () => Fate;
  /** Observes up, down, the rate of going down, and then each of the further weights. */
  readonly course: () => Course;
  readonly #weights: () => readonly ArrayLike<number>[];

  constructor({ chain, initial, isDown }: MarkedChain, control: Control, further: readonly ArrayLike<number>[] = []) {
    this.tolerance = Transient.isSmall(chain) ? undefined : transientTolerance;
    this.#weights = lazy(() => [
      isDown.map((down) => 1 - down),
      isDown,
      exitRates(chain, isDown).map((rate, state) => (isDown[state] ? 0 : rate)),
      ...further,
    ]);
    this.fate = lazy(() => fateOf(chain, initial, control));
    this.course = lazy(() => new Transient(chain, control).course(initial, (chances) => this.observe(chances)));
  }

  observe(chances: Float64Array): Float64Array {
    return Float64Array.from(this.#weights(), (weights) => dot(chances, weights));
  }

  at(time: number): UpDown {
    const [up, down] = this.course().at(time);
    return balanced(up, down);
  }

  totals(time: number): UpDown {
    const [up, down] = this.course().integral(time);
    return { up, down };
  }

  intensity(time: number): number {
    return Math.max(0, this.course().at(time)[2]);
  }

  failures(time: number): number {
    return this.course().integral(time)[2];
  }

  longRun(): UpDown & { frequency: number } {
    const [up, down, frequency] = this.observe(this.fate().chances);
    return { ...balanced(up, down), frequency };
  }

  upTime(): number {
    return dot(this.fate().times, this.#weights()[0]);
  }
}
