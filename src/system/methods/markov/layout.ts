// Where each fact about a system is kept in a state, which is a row of small whole numbers.
import { CalculationError } from "../../../common/errors.js";
import { quote } from "../../../common/suggest.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import { exponential } from "../../../math/distributions/weibull.js";
import { nodeOf } from "../../../solvers/logic/graph.js";
import {
  type DependentModel,
  type DynamicGate,
  dynamicGateOf,
  literalsOf,
  mayBeRepaired,
  type Stress,
  type Team,
  under,
} from "../../model/dependence.js";
import type { Unit } from "../../model/model.js";
import { type ErlangStages, erlangStagesOf } from "./erlang-stages.js";

export type State = Uint16Array;

/** Slot 0 is always 0, and stands for any fact that a model has no need of. Slot 1 marks states that are special. */
export const SPECIAL = 1;
export const [ORDINARY, FAILED, LOST, RESTORING] = [0, 1, 2, 3];

/** A unit's condition is 0 while it works, and otherwise 1 + 3 * way + step. */
export const [HIDDEN, DELAYED, READY] = [0, 1, 2];
export const conditionOf = (way: number, step: number): number => 1 + 3 * way + step;
export const wayOf = (condition: number): number => ((condition - 1) / 3) | 0;
export const stepOf = (condition: number): number => (condition - 1) % 3;

/** A model, or a part of one, that no exact solver honours. */
export class Unsupported extends CalculationError {}

export interface UnitLayout {
  readonly index: number;
  readonly unit: Unit;
  readonly condition: number;
  /** How far its life, delay or repair has got. */
  readonly stage: number;
  /** Its place in its team's queue, among those of its rank. */
  readonly place: number;
  /** At least 1. The ways of failing are the modes, and then the same again for failures while it waits. */
  readonly modes: number;
  /** The laws of all the lives that it can have. */
  readonly lives: ReadonlyMap<Distribution, ErlangStages>;
  readonly life: ErlangStages | undefined;
  readonly delay: ErlangStages | undefined;
  /** For each way of failing. */
  readonly repairs: readonly (ErlangStages | "instant" | undefined)[];
  readonly stresses: readonly Stress[];
  /** The slots of the nearest gate inputs above it that can wait. */
  readonly parentInputs: number[];
}

export interface GateLayout {
  readonly gate: DynamicGate;
  readonly node: number;
  /** One for each input. */
  readonly slots: readonly number[];
  readonly parentInputs: number[];
  /** For each input, its slots in other exclusive gates. */
  readonly competingClaims: number[][];
  /** The phases that use it, where there are phases. */
  readonly phases: number[];
  readonly stage: number;
}

export interface TeamLayout {
  readonly team: Team;
  /** Its units by rank, highest first. */
  readonly ranks: readonly (readonly UnitLayout[])[];
  readonly travel: ErlangStages | undefined;
  readonly isPresent: number;
  readonly stage: number;
}

export interface Layout {
  readonly model: DependentModel;
  readonly width: number;
  readonly units: readonly UnitLayout[];
  readonly gates: readonly GateLayout[];
  readonly teams: readonly TeamLayout[];
  /** For each rule: the slot that holds a trigger's effect while restrictions keep it back. */
  readonly pending: readonly number[];
  readonly restorationStage: number;
  readonly stages: readonly number[];
}

function timesOf({ name, behaviour }: Unit): { life?: Distribution; repair?: ErlangStages | "instant" } {
  if (behaviour.kind === "fixed") return {};
  if (behaviour.kind === "timed")
    return { life: behaviour.life, repair: behaviour.repair && erlangStagesOf(behaviour.repair) };
  if (behaviour.kind === "partial")
    throw new Unsupported(
      `${quote(name)} has a share of a common cause's probability, which a chain cannot hold.`,
      "Give its group constant rates.",
    );
  if (behaviour.test.duration > 0)
    throw new Unsupported(`${quote(name)} has tests that take time, which a chain cannot hold.`);
  const { rate, repairRate } = behaviour;
  return {
    life: exponential(rate),
    repair: repairRate === Infinity ? "instant" : erlangStagesOf(exponential(repairRate)),
  };
}

/** Notes for every unit and gate the nearest inputs above it that can make it wait. */
function findEnclosures({ model, units, gates }: Layout): void {
  const outside = (gate: DynamicGate): readonly number[] =>
    gate.kind === "standby" ? literalsOf(gate).slice(gate.inputs.length) : literalsOf(gate);
  for (const { gate, slots } of gates) {
    if (gate.kind !== "standby" && gate.kind !== "phases") continue;
    gate.inputs.forEach((input, position) => {
      const near = under(model, [input], outside);
      const inner = near.gates.map((index) => gates[index].gate).filter(({ kind }) => kind === "standby");
      const deeper = under(
        model,
        inner.flatMap(({ inputs }) => inputs),
      );
      const [deepUnits, deepGates] = [new Set(deeper.units), new Set(deeper.gates)];
      for (const unit of near.units)
        if (!deepUnits.has(unit) && !units[unit].unit.strikes) units[unit].parentInputs.push(slots[position]);
      for (const index of near.gates) if (!deepGates.has(index)) gates[index].parentInputs.push(slots[position]);
      if (gate.kind === "phases") for (const index of under(model, [input]).gates) gates[index].phases.push(position);
    });
  }
}

function findRivals(gates: readonly GateLayout[]): void {
  const holders = new Map<number, number[]>();
  const exclusive = gates.filter(({ gate }) => gate.kind === "standby" && gate.isExclusive);
  for (const { gate, slots } of exclusive)
    gate.inputs.forEach((input, at) => holders.set(nodeOf(input), [...(holders.get(nodeOf(input)) ?? []), slots[at]]));
  for (const { gate, slots, competingClaims } of exclusive)
    gate.inputs.forEach((input, at) =>
      competingClaims[at].push(...(holders.get(nodeOf(input)) ?? []).filter((slot) => slot !== slots[at])),
    );
}

export function layOut(model: DependentModel): Layout {
  const { gates: dynamic, rules, teams: crews, restoration } = model.dependence;
  let width = 2;
  const slotIf = (isNeeded: unknown): number => (isNeeded ? width++ : 0);
  const stages: number[] = [];
  const stageFor = (laws: readonly (ErlangStages | "instant" | undefined)[]): number =>
    laws.some((law) => typeof law === "object" && law.stages !== 1) ? stages[stages.push(width++) - 1] : 0;
  const optional = (distribution: Distribution | undefined): ErlangStages | undefined =>
    distribution && erlangStagesOf(distribution);

  const queued = new Set(
    crews.flatMap(({ units, ranks, crews: size }) =>
      size >= units.length ? [] : units.filter((_, at) => ranks.indexOf(ranks[at]) !== ranks.lastIndexOf(ranks[at])),
    ),
  );
  const stressesOf = model.units.map((): Stress[] => []);
  for (const rule of rules) if (rule.kind === "stress") for (const unit of rule.units) stressesOf[unit].push(rule);
  const units = model.units.map((unit, index): UnitLayout => {
    const { life, repair } = timesOf(unit);
    const all = [life, unit.standby?.life, ...stressesOf[index].map((stress) => stress.life)].flatMap(
      (own) => own ?? [],
    );
    // Stages carry a unit's age from one life to another only if the lives have the same number of them.
    const isAlike = all.every((other) => erlangStagesOf(other).stages === erlangStagesOf(all[0]).stages);
    const lives = new Map(
      all.map((own) => [own, isAlike ? erlangStagesOf(own) : { distribution: own, stages: 0, rate: 0 }]),
    );
    const running = unit.modes.length > 0 ? unit.modes.map((mode) => optional(mode.repair) ?? repair) : [repair];
    const repairs = [...running, ...(unit.standby?.repair ? running.map(() => optional(unit.standby?.repair)) : [])];
    const delay = mayBeRepaired(unit) ? optional(unit.delay) : undefined;
    return {
      index,
      unit,
      condition: width++,
      stage: stageFor([...lives.values(), ...repairs, delay]),
      place: slotIf(queued.has(index)),
      modes: running.length,
      lives,
      life: life && lives.get(life),
      delay,
      repairs,
      stresses: stressesOf[index],
      parentInputs: [],
    };
  });

  const nodes = new Map(model.logic.graph.gates.map((gate, node) => [dynamicGateOf(gate), node]));
  const gates = dynamic.map(
    (gate, index): GateLayout => ({
      gate,
      node: nodes.get(index) ?? 0,
      slots: gate.inputs.map(() => width++),
      parentInputs: [],
      competingClaims: gate.inputs.map(() => []),
      phases: [],
      stage: stageFor([gate.kind === "coverage" ? optional(gate.decision) : undefined]),
    }),
  );
  const teams = crews.map(
    (team): TeamLayout => ({
      team,
      ranks: [...new Set(team.ranks)]
        .sort((a, b) => a - b)
        .map((rank) => team.units.filter((_, at) => team.ranks[at] === rank).map((unit) => units[unit])),
      travel: optional(team.travel),
      isPresent: slotIf(team.travel),
      stage: stageFor([optional(team.travel)]),
    }),
  );
  const restricted = new Set(
    under(
      model,
      rules.flatMap((rule) => ("inputs" in rule ? rule.inputs : [])),
    ).units,
  );
  const pending = rules.map((rule) =>
    slotIf(rule.kind === "trigger" && rule.units.some((unit) => restricted.has(unit))),
  );
  const restorationStage = stageFor([optional(restoration)]);
  const layout = { model, width: width + (width & 1), units, gates, teams, pending, restorationStage, stages };
  findEnclosures(layout);
  findRivals(gates);
  return layout;
}
