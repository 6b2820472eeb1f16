// Where the facts that features read and change are kept in a state, and what bears on each unit and gate.
import type { Distribution } from "../../math/distributions/distribution.js";
import { nodeOf } from "../../solvers/logic/graph.js";
import type { CommonCause } from "../features/common-cause.js";
import type { CoverageGate } from "../features/coverage.js";
import { type GateDefinition, literalsOf, type PolicyDefinition, type Timer } from "../features/definition.js";
import { gateDefinitionOf, policyDefinitionOf } from "../features/definitions.js";
import type { DynamicGate, Policy } from "../features/feature.js";
import { mayBeHidden } from "../features/hidden-failure.js";
import type { Restriction } from "../features/restriction.js";
import type { Stress } from "../features/stress.js";
import { policiesOf, policyOf, type SystemModel } from "../model/model.js";
import { dynamicGateOf, under } from "../model/traverse.js";
import { lifeOf, type Unit } from "../model/unit.js";
import { SPECIAL } from "./snapshot.js";

export interface UnitLayout {
  readonly index: number;
  readonly unit: Unit;
  readonly condition: number;
  /** At least 1. */
  readonly modes: number;
  readonly life: Distribution | undefined;
  readonly stresses: Stress[];
  /** The slots of the nearest gate inputs above it that can make it wait. */
  readonly parentInputs: number[];
  /** The common failures that strike it; and if it is one, whose pace it follows. */
  readonly commonCauses: CommonCause[];
  follows: CommonCause | undefined;
  /** The units that its repair makes new as well. */
  readonly renews: number[];
  /** The phases that use it, where there are phases. */
  readonly phases: number[];
  readonly isRestricted: boolean;
  readonly stopsWhileDown: boolean;
}

export interface GateLayout<Gate extends DynamicGate = DynamicGate> {
  readonly index: number;
  readonly gate: Gate;
  readonly definition: GateDefinition<DynamicGate>;
  readonly node: number;
  /** One for each input. */
  readonly slots: readonly number[];
  readonly timer: Timer | undefined;
  /** The slots of a gate with a timer: one for its own use, and one in which a method notes how far the time has run. */
  readonly flag: number;
  readonly progress: number;
  readonly parentInputs: number[];
  /** For each input, its slots in other exclusive gates. */
  readonly competingClaims: number[][];
  readonly phases: number[];
  /** Cuts a standby gate's inputs into runs, within which none displaces another. */
  runEnds: readonly number[];
}

export interface PolicyLayout {
  readonly policy: Policy;
  readonly definition: PolicyDefinition<Policy>;
  readonly slot: number;
}

export interface Layout {
  readonly model: SystemModel;
  readonly width: number;
  readonly units: readonly UnitLayout[];
  readonly gates: readonly GateLayout[];
  readonly policies: readonly PolicyLayout[];
  readonly restrictions: readonly Restriction[];
  /** The coverage gates that take time to decide. */
  readonly deciding: readonly GateLayout<CoverageGate>[];
  /** The policies that act once no wave is under way, in the order that they do. */
  readonly actingAtRest: readonly PolicyLayout[];
  /** The units whose hidden failures are found when the system goes down. */
  readonly foundWhenDown: readonly number[];
}

/** Notes for every unit and gate the nearest inputs above it that can make it wait. A common failure follows its members. */
function findParentInputs({ model, units, gates }: Pick<Layout, "model" | "units" | "gates">): void {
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
      if (gate.kind !== "phases") return;
      const used = under(model, [input]);
      for (const index of used.gates) gates[index].phases.push(position);
      for (const index of used.units) units[index].phases.push(position);
    });
  }
}

function findCompetingClaims(gates: readonly GateLayout[]): void {
  const holders = new Map<number, number[]>();
  const exclusive = gates.filter(({ gate }) => gate.kind === "standby" && gate.isExclusive);
  for (const { gate, slots } of exclusive)
    gate.inputs.forEach((input, at) => holders.set(nodeOf(input), [...(holders.get(nodeOf(input)) ?? []), slots[at]]));
  for (const { gate, slots, competingClaims } of exclusive)
    gate.inputs.forEach((input, at) =>
      competingClaims[at].push(...(holders.get(nodeOf(input)) ?? []).filter((slot) => slot !== slots[at])),
    );
}

export function layOut(model: SystemModel): Layout {
  let width = SPECIAL + 1;
  const slotIf = (isNeeded: unknown): number => (isNeeded ? width++ : 0);
  const restrictions = policiesOf(model, "sequence", "exclusion");
  const restricted = new Set(under(model, restrictions.flatMap(literalsOf)).units);
  const stop = policyOf(model, "stop-while-down");
  const goingOn = new Set(stop?.units);

  const units = model.units.map(
    (unit, index): UnitLayout => ({
      index,
      unit,
      condition: width++,
      modes: Math.max(1, unit.modes.length),
      life: lifeOf(unit),
      stresses: [],
      parentInputs: [],
      commonCauses: [],
      follows: undefined,
      renews: [],
      phases: [],
      isRestricted: restricted.has(index),
      stopsWhileDown: stop !== undefined && !goingOn.has(index),
    }),
  );
  for (const rule of policiesOf(model, "stress")) for (const unit of rule.units) units[unit].stresses.push(rule);
  for (const rule of policiesOf(model, "renewal"))
    for (const unit of rule.sources) units[unit].renews.push(...rule.units);
  for (const cause of policiesOf(model, "common-cause")) {
    units[cause.units[0]].follows = cause;
    for (const member of cause.sources) units[member].commonCauses.push(cause);
  }

  const nodes = new Map(
    model.gates.length > 0 ? model.logic.graph.gates.map((gate, node) => [dynamicGateOf(gate), node]) : [],
  );
  const gates = model.gates.map((gate, index): GateLayout => {
    const definition = gateDefinitionOf(gate);
    const timer = definition.timer?.(gate);
    return {
      index,
      gate,
      definition,
      node: nodes.get(index) ?? 0,
      slots: gate.inputs.map(() => width++),
      timer,
      flag: slotIf(timer),
      progress: slotIf(timer ?? (gate.kind === "coverage" && gate.decision)),
      parentInputs: [],
      competingClaims: gate.inputs.map(() => []),
      phases: [],
      runEnds: gate.kind === "standby" && gate.switchesBack ? gate.inputs.map((_, at) => at + 1) : [gate.inputs.length],
    };
  });
  const policies = model.policies.map((policy) => ({
    policy,
    definition: policyDefinitionOf(policy),
    slot: slotIf(policy.kind === "trigger" && policy.units.some((unit) => restricted.has(unit))),
  }));
  findParentInputs({ model, units, gates });
  findCompetingClaims(gates);
  return {
    model,
    width,
    units,
    gates,
    policies,
    restrictions,
    deciding: gates.filter(
      (own): own is GateLayout<CoverageGate> => own.gate.kind === "coverage" && own.gate.decision !== undefined,
    ),
    actingAtRest: [
      ...policies.filter(({ slot }) => slot > 0),
      ...policies.filter(({ policy, definition }) => policy.kind !== "trigger" && "actAtRest" in definition),
    ],
    foundWhenDown: policyOf(model, "restoration")
      ? []
      : units.flatMap(({ unit, index }) => (mayBeHidden(unit) ? index : [])),
  };
}
