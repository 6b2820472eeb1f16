import { nodeOf } from "../../../solvers/logic/graph.js";
import { decisionIn } from "../../features/coverage.js";
import { literalsOf } from "../../features/definition.js";
import { modesAllowed } from "../../features/restriction.js";
import { mayFailToStart } from "../../features/start-failure.js";
import { type Changes, type Instant, isReactive, settle } from "../../semantics/instant.js";
import type { GateLayout, Layout, PolicyLayout } from "../../semantics/layout.js";
import { type Snapshot, waits } from "../../semantics/snapshot.js";
import { GateTimer } from "./gate-timers.js";
import { Gates } from "./gates.js";
import type { Lives } from "./lives.js";
import type { SimulationState } from "./simulation-state.js";
import { HIDDEN, samplerOf, type UnitState, WORKING } from "./unit-state.js";
import type { Workshop } from "./workshop.js";

const none: readonly never[] = [];

/** An instant of one run. The features act on it as in a chain, but only those whose inputs have changed are visited. */
export class Reactions implements Instant {
  readonly layout: Layout;
  readonly gates: Gates;
  readonly now: Snapshot;
  readonly before: Snapshot;
  /** Whether an instant must be settled at all. */
  readonly isNeeded: boolean;
  readonly #simulation: SimulationState;
  readonly #lives: Lives;
  readonly #workshop: Workshop;
  readonly #freeze: (isFrozen: boolean) => void;
  readonly #policiesOn = new Map<number, PolicyLayout[]>();
  readonly #restricted: readonly UnitState[];
  /** Nothing reacts but to a change in what it reads. */
  readonly #followsOnlyLogic: boolean;
  readonly #timers = new Map<GateLayout, GateTimer>();
  /** In this wave: the units that have begun or ceased to wait. In this instant: the timers of gates that have moved. */
  readonly #turning: UnitState[] = [];
  readonly #moved = new Set<GateTimer>();
  readonly #drawn = new Set<number>();
  #drawnAt = 0;
  readonly #decision: number;
  #isDeciding = false;

  constructor(simulation: SimulationState, lives: Lives, workshop: Workshop, freeze: (isFrozen: boolean) => void) {
    const { layout } = simulation;
    [this.layout, this.#simulation, this.#lives, this.#workshop, this.#freeze] = [
      layout,
      simulation,
      lives,
      workshop,
      freeze,
    ];
    this.gates = new Gates(simulation);
    [this.now, this.before] = [this.gates.now, this.gates.before];
    this.isNeeded = isReactive(layout) || layout.policies.some(({ policy }) => literalsOf(policy).length > 0);
    for (const own of layout.policies)
      for (const node of literalsOf(own.policy).map(nodeOf))
        if (!this.#policiesOn.get(node)?.push(own)) this.#policiesOn.set(node, [own]);
    this.#restricted = simulation.units.filter(({ index }) => layout.units[index].isRestricted);
    this.#followsOnlyLogic = [this.#restricted, layout.actingAtRest, layout.foundWhenDown, layout.deciding].every(
      ({ length }) => length === 0,
    );
    for (const own of layout.gates)
      if (own.timer) this.#timers.set(own, new GateTimer(own, own.timer, simulation, this));
    this.#decision = simulation.addTimer(() => {
      this.#isDeciding = false;
      decisionIn(layout, this.now.state)?.take(this);
    });
  }

  get timers(): Iterable<GateTimer> {
    return this.#timers.values();
  }

  get isChangingOver(): boolean {
    for (const { gate, flag } of this.#timers.keys())
      if (gate.kind !== "ride-through" && this.now.state[flag]) return true;
    return false;
  }

  /** For a new system, in which whatever is true has just become so. */
  restart(): void {
    this.forgetDraws();
    if (!this.isNeeded) return;
    this.#isDeciding = false;
    this.#simulation.cancel(this.#decision);
    this.gates.restart();
    this.settle(true);
  }

  forgetDraws(): void {
    if (this.#drawn.size > 0) this.#drawn.clear();
  }

  settle(isNew = false): void {
    if (!isNew && this.#followsOnlyLogic && this.gates.isAtRest) {
      this.#simulation.wave++;
      return;
    }
    settle(this, isNew);
    for (const unit of this.#restricted) {
      const isHeld = unit.condition === WORKING && !modesAllowed(unit.index, this).includes(true);
      if (isHeld === unit.isHeld) continue;
      unit.isHeld = isHeld;
      this.#lives.retime(unit);
    }
    if (this.layout.deciding.length > 0) this.#awaitDecision();
    if (this.#moved.size === 0) return;
    for (const timer of this.#moved) timer.follow();
    this.#moved.clear();
  }

  happens(chance: number, unit?: number): boolean {
    return this.#simulation.happens(chance, unit === undefined ? undefined : this.#simulation.units[unit]);
  }

  /** Units whose duty begins at the same time do so in separate events, so this goes by the time. */
  isFirstDraw(unit: number): boolean {
    if (this.#drawnAt !== this.#simulation.now) this.forgetDraws();
    this.#drawnAt = this.#simulation.now;
    return this.#drawn.size < this.#drawn.add(unit).size;
  }

  isWorking(unit: number): boolean {
    return this.#simulation.units[unit].condition === WORKING;
  }

  isHidden(unit: number): boolean {
    return this.#simulation.units[unit].condition === HIDDEN;
  }

  modeOf(unit: number): number {
    return this.#simulation.units[unit].shownMode;
  }

  wasWorking(unit: number): boolean {
    const { units, wave } = this.#simulation;
    return this.isWorking(unit) ? units[unit].backAt !== wave : units[unit].leftAt === wave;
  }

  wasWaiting(unit: number): boolean {
    return this.#lives.waits(unit);
  }

  suppose(unit: number, mode: number): Snapshot {
    return this.gates.suppose(unit, mode);
  }

  fail(unit: number): void {
    this.#workshop.strike(this.#simulation.units[unit]);
  }

  reveal(unit: number): void {
    this.#workshop.reveal(this.#simulation.units[unit]);
  }

  renew(unit: number): void {
    this.#workshop.renew(this.#simulation.units[unit]);
  }

  markChanged(gate: number): void {
    this.gates.markChanged(gate);
  }

  beginWave(before: Snapshot | undefined): Changes {
    const { gates } = this;
    const { units, circuit } = this.#simulation;
    gates.move(before);
    const policies = before ? this.#policiesReading(circuit.changed) : this.layout.policies;
    for (const { policy } of policies)
      if (policy.kind === "stress") for (const unit of policy.units) this.#lives.retime(units[unit]);
    if (!before) gates.before.values.set(gates.now.values);

    const called: number[] = [];
    for (const unit of before ? gates.changedUnits : units) {
      if (unit.isWaiting === waits(this.now, unit.layout.parentInputs)) continue;
      this.#turning.push(unit);
      if (before && unit.isWaiting && !unit.isOffDuty && mayFailToStart(unit.layout)) called.push(unit.index);
    }
    return { policies, gates: gates.moved, called };
  }

  endWave(): void {
    for (let unit = this.#turning.pop(); unit; unit = this.#turning.pop()) {
      unit.isWaiting = !unit.isWaiting;
      this.#lives.followWaiting(unit);
    }
    if (this.#timers.size > 0)
      for (const own of this.gates.moved) {
        const timer = this.#timers.get(own);
        if (timer) this.#moved.add(timer);
      }
    this.gates.commit();
    this.#simulation.wave++;
  }

  #policiesReading(nodes: readonly number[]): readonly PolicyLayout[] {
    if (this.#policiesOn.size > 0)
      for (const node of nodes)
        if (this.#policiesOn.has(node)) return [...new Set(nodes.flatMap((own) => this.#policiesOn.get(own) ?? []))];
    return none;
  }

  #awaitDecision(): void {
    const decision = decisionIn(this.layout, this.now.state);
    if (decision && this.#isDeciding) return;
    this.#isDeciding = decision !== undefined;
    this.#freeze(this.#isDeciding);
    if (decision) this.#simulation.startDrawn(this.#decision, samplerOf(decision.length));
    else this.#simulation.cancel(this.#decision);
  }
}
