import type { Literal, Logic } from "../../solvers/logic/graph.js";
import type { DynamicGate, Policy } from "../features/feature.js";
import type { Unit } from "./unit.js";

/** "This unit has failed", or "has failed in this mode". A unit with modes has one event for each, in their order. */
export interface BasicEvent {
  readonly name: string;
  readonly unit: number;
  readonly mode?: number;
}

/** Units, and logic whose variables are their events. Its top is true when the system is down. */
export interface UnitsAndLogic {
  readonly units: readonly Unit[];
  readonly events: readonly BasicEvent[];
  readonly logic: Logic;
}

/** What every notation compiles to. It holds all that the figures depend on. */
export interface SystemModel extends UnitsAndLogic {
  /** Further events of interest beside the top, by name. */
  readonly outputs: ReadonlyMap<string, Literal>;
  /** Gate g is the logic's variable ~g, whose node comes after those that it reads. */
  readonly gates: readonly DynamicGate[];
  readonly policies: readonly Policy[];
}

/** What a decision diagram takes. A whole model is not one, until `asIndependent` has found nothing to refuse. */
export interface IndependentModel extends UnitsAndLogic {
  readonly gates?: never;
}

export type PolicyOf<Kind extends Policy["kind"]> = Policy & { readonly kind: Kind };

export const policiesOf = <Kind extends Policy["kind"]>(
  { policies }: Pick<SystemModel, "policies">,
  ...kinds: readonly Kind[]
): PolicyOf<Kind>[] => policies.filter((policy): policy is PolicyOf<Kind> => kinds.includes(policy.kind as Kind));

/** For a policy that a system has at most once. */
export const policyOf = <Kind extends Policy["kind"]>(model: SystemModel, kind: Kind): PolicyOf<Kind> | undefined =>
  policiesOf(model, kind)[0];

export function eventsOf(unit: Unit, index: number): BasicEvent[] {
  if (unit.modes.length === 0) return [{ name: unit.name, unit: index }];
  return unit.modes.map(({ name }, mode) => ({ name: `${unit.name}.${name}`, unit: index, mode }));
}
