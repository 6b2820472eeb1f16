// What can happen to a unit, as chances of changes to a state.
import type { CoverageGate } from "../../model/dependence.js";
import { under } from "../../model/dependence.js";
import { UNCOVERED } from "../../semantics/gate-logic.js";
import {
  conditionOf,
  DELAYED,
  HIDDEN,
  type Layout,
  READY,
  type State,
  stepOf,
  type UnitLayout,
  wayOf,
} from "./layout.js";

/** Changes a state, and may leave more to be drawn in the same wave. */
export type Act = (state: State) => readonly Draw[] | undefined;
export interface Outcome {
  readonly chance: number;
  readonly act: Act;
}
/** Outcomes that exclude each other, and whose chances sum to 1. */
export type Draw = readonly Outcome[];

export const nothing: Act = () => undefined;
export const surely = (act: Act): Draw => [{ chance: 1, act }];
const possible = (draw: Draw): Draw => draw.filter(({ chance }) => chance > 0);
export const either = (chance: number, act: Act, otherwise = nothing, rest = 1 - chance): Draw =>
  possible([
    { chance, act },
    { chance: rest, act: otherwise },
  ]);

export const setting =
  (slot: number, value: number): Act =>
  (state) => {
    state[slot] = value;
    return undefined;
  };

/** The place in a queue of a unit that has only just joined it. */
const newcomer = 0x8000;

export class UnitDraws {
  readonly #own: UnitLayout;
  readonly #shares: readonly number[];
  /** It fails: while it runs, while it waits, and through some other cause if it still works. */
  readonly failing: Draw;
  readonly failingInWait: Draw;
  readonly struck: Draw;
  readonly becomingReady: Draw;
  readonly repaired: Draw;

  /** `renewed` gives the units that its repair makes new as well. */
  constructor(own: UnitLayout, renewed: () => readonly UnitDraws[]) {
    const { behaviour, modes } = own.unit;
    this.#own = own;
    this.#shares = modes.length > 0 ? modes.map(({ share }) => share) : [1];
    this.failing = this.failingBy(this.#shares, false);
    this.failingInWait = this.failingBy(this.#shares, true);
    this.struck = surely((state) => (state[own.condition] === 0 ? [this.failing] : undefined));
    this.becomingReady = surely((state) => this.#set(state, wayOf(state[own.condition]), READY));
    const mended: Act = (state) => {
      for (const other of renewed()) other.renew(state);
      return this.renew(state);
    };
    const leftFailed: Act = (state) => this.#set(state, wayOf(state[own.condition]), HIDDEN);
    this.repaired = either(behaviour.kind === "tested" ? behaviour.test.badRepair : 0, leftFailed, mended);
  }

  failingBy(shares: readonly number[], isWaiting: boolean): Draw {
    const { unit, modes, repairs } = this.#own;
    return possible(
      shares.map((chance, mode) => {
        const way = isWaiting && repairs.length > modes ? modes + mode : mode;
        const isHidden = unit.behaviour.kind === "tested" || (unit.modes[mode]?.isHidden ?? unit.isHidden);
        return {
          chance,
          act: (state) => (isHidden && repairs[way] ? this.#set(state, way, HIDDEN) : this.#found(state, way)),
        };
      }),
    );
  }

  isHidden(state: State): boolean {
    return state[this.#own.condition] !== 0 && stepOf(state[this.#own.condition]) === HIDDEN;
  }

  readonly reveal: Act = (state) =>
    this.isHidden(state) ? this.#found(state, wayOf(state[this.#own.condition])) : undefined;

  readonly renew: Act = (state) => {
    const { condition, stage, place, life } = this.#own;
    if (life) state[condition] = 0;
    state[stage] = 0;
    state[place] = 0;
    return undefined;
  };

  #found(state: State, way: number): ReturnType<Act> {
    return this.#set(state, way, this.#own.delay && this.#own.repairs[way] ? DELAYED : READY);
  }

  #set(state: State, way: number, step: number): ReturnType<Act> {
    const { condition, stage, place, repairs, index } = this.#own;
    state[condition] = conditionOf(way, step);
    state[stage] = 0;
    if (place) state[place] = step === READY && repairs[way] ? newcomer + index : 0;
    return step === READY && repairs[way] === "instant" ? [this.repaired] : undefined;
  }
}

export function unitDraws({ model, units }: Layout): UnitDraws[] {
  const renewed = units.map((): UnitDraws[] => []);
  const draws = units.map((own) => new UnitDraws(own, () => renewed[own.index]));
  for (const rule of model.dependence.rules)
    if (rule.kind === "renewal")
      for (const unit of rule.repaired) renewed[unit].push(...rule.units.map((other) => draws[other]));
  return draws;
}

/** For each input of a coverage gate: whether its failure is covered. */
export function coverageDraws(
  { model }: Layout,
  gate: CoverageGate,
  slots: readonly number[],
  draws: readonly UnitDraws[],
): Draw[] {
  const { coverage, damage, inputs } = gate;
  const all = under(model, inputs)
    .units.filter((unit) => !model.units[unit].strikes)
    .sort((a, b) => a - b);
  const damaged = all.map((unit) => draws[unit].struck);
  return slots.map((slot) =>
    possible([
      { chance: coverage, act: setting(slot, 0) },
      { chance: (1 - coverage) * (1 - damage), act: setting(slot, UNCOVERED) },
      { chance: (1 - coverage) * damage, act: () => [surely(setting(slot, 0)), ...damaged] },
    ]),
  );
}
