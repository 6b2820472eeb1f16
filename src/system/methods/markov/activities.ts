import { quote } from "../../../common/suggest.js";
import { exponential } from "../../../math/distributions/weibull.js";
import { under } from "../../model/dependence.js";
import { type Draw, setting, surely } from "./draws.js";
import { type GateLogic, holds, type Snapshot, UNDECIDED, waits } from "../../semantics/gate-logic.js";
import type { Instant } from "./instant.js";
import { type ErlangStages, erlangStagesOf } from "./erlang-stages.js";
import { DELAYED, type Layout, stepOf, type UnitLayout, wayOf } from "./layout.js";
import { isReady, Queues } from "./queues.js";

/** Hears of something that is under way: its law and speed, the slot of its progress, its end, and whose it is. */
export type Visit = (law: ErlangStages, speed: number, stage: number, end: Draw, owner: UnitLayout | string) => void;

export const describeActivity = (state: Uint16Array, owner: UnitLayout | string): string =>
  typeof owner === "string" ? owner : `the ${state[owner.condition] ? "repair" : "life"} of ${quote(owner.unit.name)}`;

/** Finds the lives, delays, repairs and journeys that are running out in a state. */
export class Activities {
  readonly queues: Queues;
  readonly #layout: Layout;
  readonly #logic: GateLogic;
  readonly #instant: Instant;
  readonly #hasOwnCrew: Uint8Array;
  readonly #stopsWhileDown: Uint8Array;
  readonly #decisions: readonly (ErlangStages | undefined)[];
  readonly #constantLaws = new Map<number, ErlangStages>();

  constructor(layout: Layout, logic: GateLogic, instant: Instant) {
    const { model, units, gates } = layout;
    const { teams, failingWhileDown } = model.dependence;
    this.#layout = layout;
    this.#logic = logic;
    this.#instant = instant;
    this.#hasOwnCrew = new Uint8Array(units.length).fill(1);
    for (const team of teams) for (const unit of team.units) this.#hasOwnCrew[unit] = 0;
    this.#stopsWhileDown = new Uint8Array(units.length).fill(failingWhileDown ? 1 : 0);
    for (const unit of failingWhileDown ?? []) this.#stopsWhileDown[unit] = 0;
    this.#decisions = gates.map(({ gate }) =>
      gate.kind === "coverage" && gate.decision ? erlangStagesOf(gate.decision) : undefined,
    );
    const phases = gates.find(({ gate }) => gate.kind === "phases");
    const usedIn = phases && units.map((): number[] => []);
    phases?.gate.inputs.forEach((input, phase) => {
      for (const unit of under(model, [input]).units) usedIn?.[unit].push(phases.slots[phase]);
    });
    this.queues = new Queues(layout, usedIn);
  }

  forEach(now: Snapshot, visit: Visit): void {
    const { model, units, teams } = this.#layout;
    const { state } = now;
    const { draws } = this.#instant;
    if (this.#visitDecision(now, visit)) return;
    const repair = (own: UnitLayout): void => {
      const law = own.repairs[wayOf(state[own.condition])];
      if (typeof law === "object") visit(law, 1, own.stage, draws[own.index].repaired, own);
    };
    const isDown = holds(now, model.logic.top);
    for (let index = 0; index < units.length; index++) {
      const own = units[index];
      if (state[own.condition] === 0) {
        if (own.life && !(isDown && this.#stopsWhileDown[index])) this.#visitLife(now, own, own.life, visit);
      } else if (own.delay && stepOf(state[own.condition]) === DELAYED)
        visit(own.delay, 1, own.stage, draws[index].becomingReady, own);
      else if (this.#hasOwnCrew[index] && isReady(state, own)) repair(own);
    }
    for (const team of teams) {
      const served = this.queues.served(now, team);
      if (!team.travel || state[team.isPresent]) served.forEach(repair);
      else if (served.length > 0)
        visit(team.travel, 1, team.stage, surely(setting(team.isPresent, 1)), "the crew's travel");
    }
  }

  #lawAt(rate: number): ErlangStages {
    const law = this.#constantLaws.get(rate) ?? erlangStagesOf(exponential(rate));
    this.#constantLaws.set(rate, law);
    return law;
  }

  #visitDecision({ state }: Snapshot, visit: Visit): boolean {
    return this.#decisions.some((law, index) => {
      const { slots, stage } = this.#layout.gates[index];
      const at = law ? slots.findIndex((slot) => state[slot] === UNDECIDED) : -1;
      if (law && at >= 0) visit(law, 1, stage, this.#instant.coverages[index][at], "a decision");
      return at >= 0;
    });
  }

  #visitLife(now: Snapshot, own: UnitLayout, usual: ErlangStages, visit: Visit): void {
    const { unit, stresses, lives } = own;
    const draws = this.#instant.draws[own.index];
    const isWaiting = waits(now, own.parentInputs);
    let life = usual;
    let speed = 1;
    let standbyRate = unit.standby?.life ? undefined : (unit.standby?.rate ?? 0);
    let failing = isWaiting ? draws.failingInWait : draws.failing;
    for (let i = 0; i < stresses.length; i++) {
      const stress = stresses[i];
      if (!holds(now, stress.when) || (stress.phase !== undefined && stress.phase !== this.#logic.phaseOf(now.state)))
        continue;
      speed *= stress.factor ?? 1;
      life = (stress.life && lives.get(stress.life)) ?? life;
      standbyRate = stress.standbyRate ?? standbyRate;
      if (stress.shares) failing = draws.failingBy(stress.shares, isWaiting);
    }
    if (speed === 0 || (isWaiting && standbyRate === 0)) return;
    const end = this.#instant.allowed(now, failing);
    if (end.length === 0) return;
    if (!isWaiting) visit(life, speed, own.stage, end, own);
    else if (standbyRate !== undefined) visit(this.#lawAt(standbyRate), speed, 0, end, own);
    else visit((unit.standby?.life && lives.get(unit.standby.life)) ?? life, speed, own.stage, end, own);
  }
}
