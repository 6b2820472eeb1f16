import { LimitError } from "../../../common/errors.js";
import { nodeOf } from "../../../solvers/logic/graph.js";
import { mayBeHidden, type Rule } from "../../model/dependence.js";
import { coverageDraws, type Draw, either, setting, surely, type UnitDraws, unitDraws } from "./draws.js";
import { becomes, type GateLogic, holds, type Snapshot, UNDECIDED, waits } from "../../semantics/gate-logic.js";
import { type Layout, RESTORING, SPECIAL, type State } from "./layout.js";

const mostBranches = 2_000_000;
const mostDepth = 1500;
const none: readonly Draw[] = [];

/** Hears of one state in which an instant can end. Its logic is filled in only if the model is reactive. */
export type Arrive = (now: Snapshot, chance: number) => void;

/** Works through everything that follows from a change, in no time. */
export class Instant {
  readonly draws: readonly UnitDraws[];
  /** For each gate and each of its inputs. */
  readonly coverages: readonly (readonly Draw[])[];
  /** One change can set off another. */
  readonly isReactive: boolean;
  readonly #layout: Layout;
  readonly #logic: GateLogic;
  readonly #restrictions: readonly Extract<Rule, { kind: "sequence" | "exclusion" }>[];
  readonly #pool: Snapshot[] = [];
  readonly #trial: Snapshot;
  #arrive: Arrive = () => {};
  #branches = 0;

  constructor(layout: Layout, logic: GateLogic) {
    const { gates, rules, restoration } = layout.model.dependence;
    this.#layout = layout;
    this.#logic = logic;
    this.#trial = logic.blank();
    this.#restrictions = rules.flatMap((rule) => ("inputs" in rule ? rule : []));
    this.draws = unitDraws(layout);
    this.coverages = layout.gates.map(({ gate, slots }) =>
      gate.kind === "coverage" ? coverageDraws(layout, gate, slots, this.draws) : [],
    );
    this.isReactive =
      gates.length > 0 ||
      restoration !== undefined ||
      rules.some(({ kind }) => kind === "trigger" || kind === "reveal") ||
      layout.model.units.some(mayBeHidden);
  }

  /** `before` is undefined at time 0. */
  follow(before: Snapshot | undefined, state: State, draw: Draw, arrive: Arrive): void {
    this.#arrive = arrive;
    this.#branches = 0;
    this.#draw(before, state, draw, none, 1, 0);
  }

  /** The outcomes of a unit's failure that break no restriction. */
  allowed(before: Snapshot, draw: Draw): Draw {
    if (this.#restrictions.length === 0) return draw;
    const now = this.#trial;
    return draw.filter(({ act }) => {
      now.state.set(before.state);
      act(now.state);
      this.#logic.update(before, now);
      return !this.#restrictions.some(({ kind, inputs }) =>
        inputs.some(
          (input, at) =>
            becomes(before, now, input) &&
            (kind === "sequence"
              ? at > 0 && !holds(now, inputs[at - 1])
              : inputs.some((other, i) => i !== at && holds(now, other))),
        ),
      );
    });
  }

  #draw(
    before: Snapshot | undefined,
    state: State,
    draw: Draw,
    rest: readonly Draw[],
    chance: number,
    depth: number,
  ): void {
    if (++this.#branches > mostBranches || depth > mostDepth)
      throw new LimitError(
        "Too many things can happen in one instant for a chain.",
        "Look for many fixed probabilities that depend on each other.",
      );
    this.#pool[depth] ??= this.#logic.blank();
    const now = this.#pool[depth];
    for (let i = 0; i < draw.length; i++) {
      now.state.set(state);
      const more = draw[i].act(now.state);
      const left = more ? [...more, ...rest] : rest;
      const reached = chance * draw[i].chance;
      if (left.length > 0) this.#draw(before, now.state, left[0], left.slice(1), reached, depth + 1);
      else if (this.isReactive) this.#react(before, now, reached, depth);
      else this.#arrive(now, reached);
    }
  }

  #react(before: Snapshot | undefined, now: Snapshot, chance: number, depth: number): void {
    this.#logic.update(before, now);
    const wave = [...this.#byRules(before, now), ...(before ? this.#byGates(before, now) : none)];
    const next = wave.length > 0 ? wave : this.#atRest(now);
    if (next.length > 0) this.#draw(now, now.state, next[0], next.slice(1), chance, depth + 1);
    else this.#arrive(now, chance);
  }

  #byRules(before: Snapshot | undefined, now: Snapshot): Draw[] {
    const { model, pending } = this.#layout;
    const wave: Draw[] = [];
    model.dependence.rules.forEach((rule, index) => {
      if (rule.kind !== "trigger" || !becomes(before, now, rule.when)) return;
      const strike = pending[index]
        ? setting(pending[index], 1)
        : () => rule.units.map((unit) => this.draws[unit].struck);
      wave.push(either(rule.probability, strike));
    });
    return wave;
  }

  #byGates(before: Snapshot, now: Snapshot): Draw[] {
    const { units, gates } = this.#layout;
    const wave: Draw[] = [];
    for (const { unit, index, condition, parentInputs } of units) {
      const chance = unit.standby?.startFailure;
      if (
        chance &&
        !before.state[condition] &&
        !now.state[condition] &&
        waits(before, parentInputs) &&
        !waits(now, parentInputs)
      )
        wave.push(either(chance, () => [this.draws[index].struck]));
    }
    gates.forEach((own, index) => {
      const { gate, slots } = own;
      if (gate.kind !== "coverage" || holds(now, gate.blockFailed) || !this.#logic.isInForce(own, now.state)) return;
      const standby = gates.find((other) => other.gate.kind === "standby" && other.node === nodeOf(gate.blockFailed));
      gate.inputs.forEach((input, at) => {
        if (!becomes(before, now, input) || (standby && !before.state[standby.slots[at]])) return;
        wave.push(gate.decision ? surely(setting(slots[at], UNDECIDED)) : this.coverages[index][at]);
      });
    });
    return wave;
  }

  /** What happens once no wave is under way: held-back failures, discoveries, and the start of a restoration. */
  #atRest(now: Snapshot): readonly Draw[] {
    const { model, units, pending } = this.#layout;
    const { state } = now;
    const found = new Set<number>();
    for (const [index, rule] of model.dependence.rules.entries()) {
      if (rule.kind === "reveal" && holds(now, rule.when)) for (const unit of rule.units) found.add(unit);
      if (rule.kind !== "trigger" || !state[pending[index]]) continue;
      const working = holds(now, rule.when) ? rule.units.filter((unit) => !state[units[unit].condition]) : [];
      const free = working.find(
        (unit) => this.allowed(now, this.draws[unit].failing).length === this.draws[unit].failing.length,
      );
      if (free !== undefined) return [this.draws[free].failing];
      if (working.length === 0) state[pending[index]] = 0;
    }
    if (holds(now, model.logic.top)) {
      if (model.dependence.restoration) {
        this.#startRestoration(state);
        return none;
      }
      for (const { index, unit } of units) if (mayBeHidden(unit)) found.add(index);
    }
    return [...found].filter((unit) => this.draws[unit].isHidden(state)).map((unit) => surely(this.draws[unit].reveal));
  }

  /** All that a restoration will wipe out is forgotten at once, so that its states are few. */
  #startRestoration(state: State): void {
    const kept = this.#layout.units.filter(({ life }) => !life).map(({ condition }) => [condition, state[condition]]);
    state.fill(0);
    for (const [slot, value] of kept) state[slot] = value;
    state[SPECIAL] = RESTORING;
  }
}
