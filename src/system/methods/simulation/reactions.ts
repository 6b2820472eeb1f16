import { LimitError } from "../../../common/errors.js";
import { nodeOf } from "../../../solvers/logic/graph.js";
import { becomes, holds, type Snapshot, UNCOVERED, UNDECIDED } from "../../semantics/gate-logic.js";
import { type CoverageGate, mayBeHidden, type Rule, under } from "../../model/dependence.js";
import { Gates } from "./gates.js";
import type { Lives } from "./lives.js";
import { HIDDEN, samplerOf, type UnitState, WORKING } from "./unit-state.js";
import type { Workshop } from "./workshop.js";
import type { SimulationState } from "./simulation-state.js";

type Trigger = Extract<Rule, { kind: "trigger" }>;
type Act = () => void;

const mostWaves = 1_000_000;

/** Works through all that one change sets off, wave by wave, as dependence.ts defines it. */
export class Reactions {
  readonly gates: Gates;
  readonly #simulation: SimulationState;
  readonly #lives: Lives;
  readonly #workshop: Workshop;
  readonly #freeze: (isFrozen: boolean) => void;
  readonly #rulesOn = new Map<number, Rule[]>();
  readonly #reveals: readonly Extract<Rule, { kind: "reveal" }>[];
  readonly #restrictions: readonly Extract<Rule, { kind: "sequence" | "exclusion" }>[];
  readonly #restricted: ReadonlySet<number>;
  readonly #mayBeHidden: readonly UnitState[];
  readonly #heldBack = new Set<Trigger>();
  /** Coverage draws that wait for a decision, in turn. */
  readonly #undecided: { readonly gate: CoverageGate; readonly decide: Act }[] = [];
  readonly #decision: number;

  constructor(simulation: SimulationState, lives: Lives, workshop: Workshop, freeze: (isFrozen: boolean) => void) {
    const { rules } = simulation.model.dependence;
    this.gates = new Gates(simulation);
    this.#simulation = simulation;
    this.#lives = lives;
    this.#workshop = workshop;
    this.#freeze = freeze;
    for (const rule of rules)
      if (rule.kind === "trigger" || rule.kind === "stress")
        this.#rulesOn.set(nodeOf(rule.when), [...(this.#rulesOn.get(nodeOf(rule.when)) ?? []), rule]);
    this.#reveals = rules.filter((rule) => rule.kind === "reveal");
    this.#restrictions = rules.filter((rule) => "inputs" in rule);
    this.#restricted = new Set(
      under(
        simulation.model,
        this.#restrictions.flatMap(({ inputs }) => inputs),
      ).units,
    );
    this.#mayBeHidden = simulation.units.filter(({ unit }) => mayBeHidden(unit));
    this.#decision = simulation.addTimer(() => {
      const decided = this.#undecided.shift();
      this.#awaitDecision();
      decided?.decide();
    });
  }

  /** For a new system, in which whatever is true has just become so. */
  restart(): void {
    this.#heldBack.clear();
    this.#undecided.length = 0;
    this.#simulation.calendar.cancel(this.#decision);
    this.gates.restart(this.#lives.phase);
    this.settle(true);
  }

  settle(isNew = false): void {
    const { gates } = this;
    for (let waves = 0; waves < mostWaves; waves++) {
      const before = isNew && waves === 0 ? undefined : gates.before;
      gates.move(before);
      const acts = this.#setOff(before);
      if (!before) gates.before.values.set(gates.now.values);
      gates.commit();
      this.#simulation.wave++;
      for (const act of acts) act();
      if (acts.length === 0 && !this.#actAtRest()) return this.#holdRestricted();
    }
    throw new LimitError(
      "Failures and repairs set each other off without end.",
      "Look for a trigger on a unit whose repair takes no time.",
    );
  }

  /** Whether a failure would break no restriction. */
  allows(unit: UnitState, mode: number): boolean {
    if (!this.#restricted.has(unit.index)) return true;
    const [now, trial] = [this.gates.now, this.gates.suppose(unit, mode)];
    const isBarred = ({ kind, inputs }: { kind: string; inputs: readonly number[] }, at: number): boolean =>
      kind === "sequence"
        ? at > 0 && !holds(trial, inputs[at - 1])
        : inputs.some((other, i) => i !== at && holds(trial, other));
    return !this.#restrictions.some((rule) =>
      rule.inputs.some((input, at) => becomes(now, trial, input) && isBarred(rule, at)),
    );
  }

  #modesAllowed(unit: UnitState): boolean[] {
    return Array.from({ length: unit.unit.modes.length || 1 }, (_, mode) => this.allows(unit, mode));
  }

  #setOff(before: Snapshot | undefined): Act[] {
    const { gates } = this;
    const simulation = this.#simulation;
    const acts: Act[] = [];
    const { changed } = simulation.circuit;
    for (const node of before
      ? changed.length > 1 && this.#rulesOn.size > 0
        ? new Set(changed)
        : changed
      : this.#rulesOn.keys()) {
      for (const rule of this.#rulesOn.get(node) ?? []) {
        if (rule.kind === "stress") for (const unit of rule.units) this.#lives.retime(simulation.units[unit]);
        if (rule.kind !== "trigger" || !becomes(before, gates.now, rule.when) || !simulation.happens(rule.probability))
          continue;
        if (rule.units.some((unit) => this.#restricted.has(unit))) this.#heldBack.add(rule);
        else acts.push(...rule.units.map((unit) => () => this.#workshop.strike(simulation.units[unit])));
      }
    }
    for (const unit of before ? gates.changedUnits : simulation.units) {
      if (unit.isWaiting === gates.waits(unit)) continue;
      unit.isWaiting = !unit.isWaiting;
      simulation.onChange?.(unit);
      this.#lives.retime(unit);
      // One that goes straight from its repair into service makes no start.
      const starts = before && !unit.isWaiting && unit.condition === WORKING && unit.backAt !== simulation.wave;
      if (starts && simulation.happens(unit.unit.standby?.startFailure ?? 0, unit))
        acts.push(() => this.#workshop.strike(unit));
    }
    if (before) for (const index of gates.moved) this.#addCoverage(index, before, acts);
    return acts;
  }

  #addCoverage(index: number, before: Snapshot, acts: Act[]): void {
    const { layout, logic, now } = this.gates;
    const own = layout.gates[index];
    const { gate, slots } = own;
    if (gate.kind !== "coverage" || holds(now, gate.blockFailed) || !logic.isInForce(own, now.state)) return;
    const simulation = this.#simulation;
    const block = simulation.model.logic.graph.gates[nodeOf(gate.blockFailed)];
    const standby =
      block.kind === "variable" && layout.gates[~block.parameter]?.gate.kind === "standby"
        ? layout.gates[~block.parameter]
        : undefined;
    gate.inputs.forEach((input, at) => {
      if (!becomes(before, now, input) || (standby && !before.state[standby.slots[at]])) return;
      const decide = (): void => {
        const isCovered = simulation.happens(gate.coverage);
        const isDamaged = !isCovered && simulation.happens(gate.damage);
        now.state[slots[at]] = isCovered || isDamaged ? 0 : UNCOVERED;
        this.gates.markChanged(index);
        for (const unit of isDamaged ? under(simulation.model, gate.inputs).units : [])
          if (!simulation.units[unit].unit.strikes) this.#workshop.strike(simulation.units[unit]);
      };
      const defer = (): void => {
        now.state[slots[at]] = UNDECIDED;
        if (this.#undecided.push({ gate, decide }) === 1) this.#awaitDecision();
      };
      acts.push(gate.decision ? defer : decide);
    });
  }

  #awaitDecision(): void {
    const decision = this.#undecided[0]?.gate.decision;
    this.#freeze(decision !== undefined);
    if (decision) this.#simulation.startDrawn(this.#decision, samplerOf(decision));
  }

  /** Failures that were held back, and discoveries. True if there were any. */
  #actAtRest(): boolean {
    const { circuit, units, model } = this.#simulation;
    for (const rule of this.#heldBack) {
      const working = circuit.holds(rule.when)
        ? rule.units.map((unit) => units[unit]).filter(({ condition }) => condition === WORKING)
        : [];
      const free = working.find((unit) => !this.#modesAllowed(unit).includes(false));
      if (working.length === 0) this.#heldBack.delete(rule);
      if (!free) continue;
      this.#workshop.strike(free);
      return true;
    }
    let hasActed = false;
    const reveal = (unit: UnitState): void => {
      hasActed ||= unit.condition === HIDDEN;
      this.#workshop.reveal(unit);
    };
    for (const rule of this.#reveals) if (circuit.holds(rule.when)) for (const unit of rule.units) reveal(units[unit]);
    if (circuit.holds(model.logic.top) && !model.dependence.restoration) this.#mayBeHidden.forEach(reveal);
    return hasActed;
  }

  #holdRestricted(): void {
    for (const index of this.#restricted) {
      const unit = this.#simulation.units[index];
      const isHeld = unit.condition === WORKING && !this.#modesAllowed(unit).includes(true);
      if (isHeld === unit.isHeld) continue;
      unit.isHeld = isHeld;
      this.#lives.retime(unit);
    }
  }
}
