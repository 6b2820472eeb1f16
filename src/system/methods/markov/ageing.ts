import type { Control } from "../../../common/control.js";
import { LimitError } from "../../../common/errors.js";
import { lazy } from "../../../common/lazy.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import { exponential } from "../../../math/distributions/weibull.js";
import { pointsBetween } from "../../../math/quadrature.js";
import { tanhSinh } from "../../../math/tanh-sinh.js";
import { balanced, type Process, type UpDown } from "../../../solvers/markov/process.js";
import { StateStore } from "../../../solvers/markov/state-store.js";
import type { SystemModel } from "../../model/model.js";
import type { State } from "../../semantics/snapshot.js";
import type { ModuleRequest, Solved } from "../method.js";
import { accelerated, equivalentAge } from "./erlang-stages.js";
import { Unsupported } from "./layout.js";
import { StateGenerator } from "./state-generator.js";

const mostDepth = 4;
const mostStates = 2000;

/** A life that is running out. One that does not age its unit has no `unit`. */
interface Risk {
  readonly unit: number | undefined;
  readonly life: Distribution;
  readonly twin: number;
  readonly next: { readonly state: number; readonly chance: number }[];
}

interface Stage {
  readonly isDown: boolean;
  readonly risks: readonly Risk[];
}

/** A unit's age, under the life that it last had. */
type Ages = readonly ({ readonly age: number; readonly life: Distribution } | undefined)[];

function stagesOf(generator: StateGenerator): { stages: Stage[]; starts: Risk["next"] } {
  const store = new StateStore(generator.layout.width);
  const noting =
    (list: Risk["next"]) =>
    (state: State, chance: number): void => {
      store.draft.set(state);
      list.push({ state: store.intern(), chance });
    };
  const starts: Risk["next"] = [];
  generator.start(noting(starts));
  const stages: Stage[] = [];
  const paces = new Map<Distribution, Map<number, Distribution>>();
  const atPace = (base: Distribution, speed: number): Distribution => {
    const known = paces.get(base) ?? new Map<number, Distribution>();
    const life = known.get(speed) ?? accelerated(base, speed);
    paces.set(base, known.set(speed, life));
    return life;
  };
  for (let index = 0; index < store.size; index++) {
    if (store.size > mostStates)
      throw new LimitError("Too many units with lives that are not exponential depend on each other.");
    generator.enter(store.state(index));
    const risks: Risk[] = [];
    const family = new Map(
      generator.families.flatMap(({ parts, twins = [] }) =>
        twins.map(
          (unit, at) => [unit, `${twins[0]} ${parts[at].map((slot) => generator.now.state[slot]).join()}`] as const,
        ),
      ),
    );
    const firsts = new Map<string, number>();
    generator.forEachActivity((law, speed, _, end, owner) => {
      if (typeof owner === "string") throw new Unsupported(`${owner} is not a life`);
      if (law.distribution.atoms.length > 0 || law.distribution.cdf(0) > 1e-9)
        throw new Unsupported(`the life of ${owner.unit.name} can end at a set time`);
      if (law.stages === 1 && law.rate === 0) return;
      const key = family.get(owner.index) ?? `unit ${owner.index}`;
      if (!firsts.has(key)) firsts.set(key, risks.length);
      const next: Risk["next"] = [];
      generator.follow(generator.now.state, end, noting(next));
      const life = law.stages === 1 ? exponential(law.rate * speed) : atPace(law.distribution, speed);
      risks.push({ unit: law.stages === 1 ? undefined : owner.index, life, twin: firsts.get(key) ?? 0, next });
    });
    stages.push({ isDown: generator.isDown, risks });
  }
  return { stages, starts };
}

/** Without repair and with any lives: one integral over the time of each failure, inside that of the one before. */
class AgeingProcess implements Process {
  readonly tolerance = 1e-7;
  readonly #stages: readonly Stage[];
  readonly #starts: Risk["next"];
  readonly #control: Control;
  readonly #known = new Map<number, UpDown>();
  readonly #ends = new Map<Distribution, number>();
  #steps = 0;

  /** The generator must stop at failure. */
  constructor(generator: StateGenerator, control: Control) {
    const { stages, starts } = stagesOf(generator);
    [this.#stages, this.#starts, this.#control] = [stages, starts, control];
    let reached = new Set(starts.map(({ state }) => state));
    for (let depth = 0; reached.size > 0; depth++) {
      if (depth > mostDepth)
        throw new Unsupported(
          `more than ${mostDepth} failures can follow each other among lives that are not exponential`,
        );
      reached = new Set(
        [...reached].flatMap((state) => stages[state].risks.flatMap(({ next }) => next.map((to) => to.state))),
      );
    }
  }

  at(time: number): UpDown {
    const known = this.#known.get(time);
    if (known) return known;
    const [up, down] = this.#mix(this.#starts, [], time, false);
    this.#known.set(time, balanced(up, down));
    return balanced(up, down);
  }

  totals(time: number): UpDown {
    const side = this.at(time).down < 0.9 ? "down" : "up";
    const total = tanhSinh((t) => [this.at(t)[side], 0], [0, time], 1e-8)[0];
    return side === "down" ? { down: total, up: time - total } : { up: total, down: time - total };
  }

  intensity(): undefined {}

  failures(time: number): number {
    return this.at(time).down;
  }

  longRun(): UpDown & { frequency: number } {
    const isSure = this.#stages.every(({ isDown, risks }) => isDown || risks.length > 0);
    return { ...(isSure ? { up: 0, down: 1 } : this.at(Infinity)), frequency: 0 };
  }

  readonly upTime = lazy((): number =>
    this.longRun().up > 0 ? Infinity : this.#mix(this.#starts, [], Infinity, true)[0],
  );

  #mix(next: Risk["next"], ages: Ages, time: number, isMean: boolean): [number, number] {
    const total: [number, number] = [0, 0];
    for (const { state, chance } of next) {
      const [up, down] = this.#from(this.#stages[state], ages, time, isMean);
      total[0] += chance * up;
      total[1] += chance * down;
    }
    return total;
  }

  #endOf(life: Distribution): number {
    const end = this.#ends.get(life) ?? life.inverseSurvival(1e-22);
    this.#ends.set(life, end);
    return end;
  }

  /** The chances of being up and down after `time` more, or the mean life that is left. */
  #from({ isDown, risks }: Stage, before: Ages, time: number, isMean: boolean): [number, number] {
    if (risks.length === 0) return isDown ? [0, 1] : [1, 0];
    if (++this.#steps % 4096 === 0) this.#control.progress("Integrating over the times of failure");
    const ages = risks.map(({ unit, life }) => {
      const old = unit === undefined ? undefined : before[unit];
      return old ? equivalentAge(old.age, old.life, life) : 0;
    });
    const spent = risks.map(({ life }, at) => life.logSurvival(ages[at]));
    if (!spent.every(Number.isFinite)) return [0, 1];
    const logQuiet = (x: number): number =>
      risks.reduce((sum, { life }, at) => sum + life.logSurvival(ages[at] + x) - spent[at], 0);
    const quiet = time === Infinity ? -Infinity : logQuiet(time);
    const isLast = risks.every(({ next }) => next.every(({ state }) => this.#stages[state].isDown));
    if (isLast && !isMean) return [Math.exp(quiet), -Math.expm1(quiet)];

    // Twins of the same age stand for each other.
    const standIns = risks.map(({ twin }, at) => (ages[twin] === ages[at] ? twin : at));
    const counts = risks.map((_, at) => standIns.filter((standIn) => standIn === at).length);
    const integrand = (x: number): [number, number] => {
      const chance = Math.exp(logQuiet(x));
      const total: [number, number] = [isMean ? chance : 0, 0];
      if (isLast || chance === 0) return total;
      const now = before.slice();
      risks.forEach(({ unit, life }, at) => {
        if (unit !== undefined) now[unit] = { age: ages[at] + x, life };
      });
      risks.forEach(({ life, next }, at) => {
        const density = counts[at] && counts[at] * chance * life.hazard(ages[at] + x);
        if (!(density > 0 && density < Infinity)) return;
        const [up, down] = this.#mix(next, now, time - x, isMean);
        total[0] += density * up;
        total[1] += isMean ? 0 : density * down;
      });
      return total;
    };
    const end = Math.min(time, ...risks.map(({ life }, at) => Math.max(this.#endOf(life) - ages[at], 1e-3 * ages[at])));
    const kinks = risks.flatMap(({ life }, at) => life.breakpoints.map((point) => point - ages[at]));
    const [up, down] = tanhSinh(integrand, pointsBetween(0, end, kinks), 1e-8);
    return [up + Math.exp(quiet), down];
  }
}

export function solveByConvolution(model: SystemModel, { stopsAtFailure }: ModuleRequest, control: Control): Solved {
  const process = new AgeingProcess(new StateGenerator(model, { stopsAtFailure }), control);
  return { process, solver: "convolution", states: 0 };
}
