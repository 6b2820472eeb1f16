import type { Control } from "../../common/control.js";
import { CalculationError } from "../../common/errors.js";
import { lazy } from "../../common/lazy.js";
import { sum } from "../../math/sum.js";
import { type Chain, chainOf, type Transition } from "./chain.js";
import { classesOf, membersOf } from "./classes.js";
import { type Fate, fateOf } from "./long-run.js";
import { integralOf } from "./panels.js";
import { type ClockedChain, clockedPeriod, type Period } from "./periods.js";
import { balanced, type Process, type UpDown } from "./process.js";
import { mostPeriods, RenewalCourse } from "./renewal-course.js";
import type { Course } from "./transient.js";
import { dot } from "./vectors.js";

/** A period's chance of each successor, mean time in each of its states, and mean number of failures. */
function meansOf({ targets, states, panels, jumps }: Period): { chances: number[]; stays: number[]; failures: number } {
  return {
    chances: targets.map((_, k) => Math.max(0, integralOf(panels, k) + sum(jumps.map((jump) => jump.chances[k])))),
    stays: states.map((_, place) => (targets.length === 0 ? 1 : integralOf(panels, targets.length + place))),
    failures: integralOf(panels, targets.length + states.length) + sum(jumps.map((jump) => jump.failures)),
  };
}

/** A semi-Markov or semi-regenerative process. Its long run depends only on its periods' means. */
export class RegenerativeProcess implements Process {
  readonly tolerance = 1e-7;
  /** Observes up, down, and then each of the further weights. */
  readonly course: () => Course;
  readonly means: readonly ReturnType<typeof meansOf>[];
  /** The chain of periods, with the chance of each successor as its rate. */
  readonly embedded: Chain;
  /** With the long-run rate at which each period starts. */
  readonly fate: () => Fate & { readonly starts: Float64Array };
  readonly #isDown: Uint8Array;

  /** `initial` is over the periods; `isDown` and the further weights, none above 1 in size, are over the states. */
  constructor(
    periods: readonly Period[],
    initial: Float64Array,
    isDown: Uint8Array,
    control: Control,
    further: readonly ArrayLike<number>[] = [],
  ) {
    this.#isDown = isDown;
    this.means = periods.map(meansOf);
    this.embedded = chainOf(
      periods.length,
      periods.flatMap(({ targets }, from) =>
        targets.map((to, k): Transition => [from, to, this.means[from].chances[k]]),
      ),
    );
    this.course = lazy(
      () => new RenewalCourse(periods, initial, [isDown.map((down) => 1 - down), isDown, ...further], control),
    );
    this.fate = lazy(() => {
      const { times: visits, chances: starts } = fateOf(this.embedded, initial, control);
      const classes = classesOf(this.embedded);
      for (let index = 0; index < classes.count; index++) {
        const members = [...membersOf(classes, index)];
        const share = sum(members.map((period) => starts[period]));
        const length = sum(members.map((period) => starts[period] * sum(this.means[period].stays)));
        if (share > 0 && length === 0)
          throw new CalculationError("The process goes round some states for ever in no time.");
        if (share > 0) for (const period of members) starts[period] *= share / length;
      }
      const [times, chances] = [new Float64Array(isDown.length), new Float64Array(isDown.length)];
      periods.forEach(({ states }, period) => {
        states.forEach((state, place) => {
          const stay = this.means[period].stays[place];
          if (stay > 0) times[state] += visits[period] * stay;
          chances[state] += starts[period] * Math.max(0, stay);
        });
      });
      return { times, chances, starts };
    });
  }

  /** Its periods are few enough for its course over time. */
  get canBeFollowed(): boolean {
    return this.means.length <= mostPeriods;
  }

  at(time: number): UpDown {
    const [up, down] = this.course().at(time);
    return balanced(up, down);
  }

  totals(time: number): UpDown {
    const [up, down] = this.course().integral(time);
    return { up, down };
  }

  intensity(): undefined {}

  failures(): undefined {}

  longRun(): UpDown & { frequency: number } {
    const { chances, starts } = this.fate();
    const frequency = dot(
      starts,
      this.means.map(({ failures }) => failures),
    );
    return { ...balanced(dot(chances, this.#isUp()), dot(chances, this.#isDown)), frequency };
  }

  upTime(): number {
    return dot(this.fate().times, this.#isUp());
  }

  #isUp(): Uint8Array {
    return this.#isDown.map((down) => 1 - down);
  }
}

export function clockedProcess(clocked: ClockedChain, initial: Float64Array, control: Control): RegenerativeProcess {
  const firsts = new Map<number, number>();
  const periodOf = (state: number): number => firsts.get(state) ?? firsts.set(state, firsts.size).size - 1;
  initial.forEach((chance, state) => {
    if (chance > 0) periodOf(state);
  });
  const periods: Period[] = [];
  for (const first of firsts.keys()) {
    control.progress("Integrating over the repair times", periods.length / firsts.size);
    periods.push(clockedPeriod(clocked, first, periodOf, control));
  }
  return new RegenerativeProcess(
    periods,
    Float64Array.from(firsts.keys(), (state) => initial[state]),
    clocked.isDown,
    control,
  );
}
