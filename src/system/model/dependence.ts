// Everything that ties units together, as plain data. These comments are the definition that every solver follows.
//
// An instant is worked through in waves. In one wave some units change, all at once; the gates then follow, inner
// ones first; and whatever that sets off (triggers, failures to start, coverage) makes the next wave.
import type { Distribution } from "../../math/distributions/distribution.js";
import { type Gate, type Literal, nodeOf } from "../../solvers/logic/graph.js";
import { type Behaviour, isRepaired, type SystemModel, type Unit, wholeOf } from "./model.js";

/**
 * Selects `need` of its inputs to run, and is true while fewer than that are selected and working.
 * A unit that lies under some inputs of such gates waits, unless one of them is selected, working and itself not
 * waiting. A common cause never waits.
 */
export interface StandbyGate {
  readonly kind: "standby";
  readonly inputs: readonly Literal[];
  readonly need: number;
  /** An earlier input takes over again once it works. Otherwise an input runs until it fails. */
  readonly switchesBack: boolean;
  /** While this is true the selection cannot change. A failed input stays selected until another replaces it. */
  readonly switchFailed?: Literal;
  /** It cannot select an input that another exclusive gate has. In one wave the earlier gate chooses first. */
  readonly isExclusive: boolean;
}

/**
 * `priority-and` is true while all inputs are, and each last became so no later than the next.
 * `priority-or` is true while the first is, if no other was when it became so.
 * Inputs that become true in one wave count as in order, unless `isStrict`.
 */
export interface PriorityGate {
  readonly kind: "priority-and" | "priority-or";
  readonly inputs: readonly Literal[];
  readonly isStrict: boolean;
}

/**
 * True while `blockFailed` is, or an input's failure is uncovered. There is a draw whenever an input becomes true and
 * `blockFailed` stays false; if that is a standby gate, only for an input that was selected. An uncovered failure
 * lasts until that input works again, or with the chance `damage` it fails every unit under the inputs instead.
 */
export interface CoverageGate {
  readonly kind: "coverage";
  readonly inputs: readonly Literal[];
  readonly blockFailed: Literal;
  readonly coverage: number;
  readonly damage: number;
  /** The draw comes only after this time, during which nothing else in the system moves on. */
  readonly decision?: Distribution;
}

/** Has the value of the current phase's input. Units and gates that lie only under other phases' inputs wait. */
export interface PhaseGate {
  readonly kind: "phases";
  readonly inputs: readonly Literal[];
}

export type DynamicGate = StandbyGate | PriorityGate | CoverageGate | PhaseGate;

/**
 * Changes how `units` fail while `when` is true. Factors multiply; of the other keys the last rule's holds. A unit
 * that moves to another life goes on from the age at which that gives the same reliability.
 */
export interface Stress {
  readonly kind: "stress";
  readonly when: Literal;
  readonly phase?: number;
  readonly units: readonly number[];
  /** It ages this many times as fast, running or waiting. */
  readonly factor?: number;
  readonly life?: Distribution;
  readonly standbyRate?: number;
  /** The shares of its modes. */
  readonly shares?: readonly number[];
}

export type Rule =
  | Stress
  /**
   * When `when` becomes true, one draw decides whether all `units` fail, in the next wave. If a restriction covers any
   * of them they fail one at a time, each as soon as it may, for as long as `when` stays true.
   */
  | {
      readonly kind: "trigger";
      readonly when: Literal;
      readonly units: readonly number[];
      readonly probability: number;
    }
  /** Restrictions: a unit does not age or fail while that would make an input true before the one ahead, or beside another. */
  | { readonly kind: "sequence" | "exclusion"; readonly inputs: readonly Literal[] }
  /** While `when` is true, hidden failures of `units` are found at once. */
  | { readonly kind: "reveal"; readonly when: Literal; readonly units: readonly number[] }
  /** The end of a repair of any of `repaired` makes all `units` new. */
  | { readonly kind: "renewal"; readonly repaired: readonly number[]; readonly units: readonly number[] };

/**
 * The crews work on the first of the failed units that are ready for repair: those of the current phase first, then by
 * rank, then by when they became ready, then in the model's order. A repair that loses its crew resumes later.
 */
export interface Team {
  readonly name: string;
  readonly crews: number;
  readonly units: readonly number[];
  /** For each of `units`; 0 is the highest. */
  readonly ranks: readonly number[];
  /** A team with nothing to do leaves, and takes this long to come back. */
  readonly travel?: Distribution;
}

export interface Dependence {
  /** Gate g is the logic's variable ~g, whose node comes after those that it reads. */
  readonly gates: readonly DynamicGate[];
  readonly rules: readonly Rule[];
  /** A unit in none has a crew of its own. */
  readonly teams: readonly Team[];
  /** If given, only these units age and fail while the system is down. */
  readonly failingWhileDown?: readonly number[];
  /** When the system goes down all else stops, and after this time every unit that has a life is new. */
  readonly restoration?: Distribution;
}

export interface DependentModel extends SystemModel {
  readonly dependence: Dependence;
}

export const dynamicGateOf = (gate: Gate): number | undefined =>
  gate.kind === "variable" && gate.parameter < 0 ? ~gate.parameter : undefined;

/** Every literal that a gate or a rule reads. */
export function literalsOf(part: DynamicGate | Rule): readonly Literal[] {
  if (part.kind === "standby" && part.switchFailed !== undefined) return [...part.inputs, part.switchFailed];
  if (part.kind === "coverage") return [...part.inputs, part.blockFailed];
  return "inputs" in part ? part.inputs : "when" in part ? [part.when] : [];
}

/** The units and dynamic gates under some literals. It looks inside those gates for which `enters` holds. */
export function under(
  { logic, events, dependence }: DependentModel,
  literals: readonly Literal[],
  enters: (gate: DynamicGate) => readonly Literal[] = literalsOf,
): { units: number[]; gates: number[] } {
  const nodes = new Set(literals.map(nodeOf));
  const [units, gates] = [new Set<number>(), new Set<number>()];
  for (const node of nodes) {
    const gate = logic.graph.gates[node];
    const dynamic = dynamicGateOf(gate);
    if (dynamic !== undefined) gates.add(dynamic);
    else if (gate.kind === "variable") units.add(events[gate.parameter].unit);
    for (const input of dynamic === undefined ? gate.inputs : enters(dependence.gates[dynamic]))
      nodes.add(nodeOf(input));
  }
  return { units: [...units], gates: [...gates] };
}

export const mayBeRepaired = (unit: Unit): boolean =>
  isRepaired(unit) || unit.standby?.repair !== undefined || unit.modes.some((mode) => mode.repair);

/** A failure of it can wait for the system to go down. */
export const mayBeHidden = (unit: Unit): boolean =>
  mayBeRepaired(unit) && (unit.isHidden === true || unit.modes.some((mode) => mode.isHidden));

/** It counts as failed during each test, which can bring the system down like any failure. */
export function isOutForTests(behaviour: Behaviour): boolean {
  const whole = wholeOf(behaviour);
  return whole.kind === "tested" && whole.test.duration > 0 && !whole.test.isAvailable;
}

/** Even by itself it is more than a life and a repair in turn. */
export const needsChain = (unit: Unit): boolean =>
  mayBeRepaired(unit) && (unit.delay !== undefined || mayBeHidden(unit) || unit.modes.some((mode) => mode.repair));

export const isDependent = ({
  units,
  dependence: { gates, rules, teams, failingWhileDown, restoration },
}: DependentModel): boolean =>
  gates.length + rules.length + teams.length > 0 ||
  failingWhileDown !== undefined ||
  restoration !== undefined ||
  units.some((unit) => needsChain(unit) || unit.maintenance !== undefined);
