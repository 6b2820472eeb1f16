import type { Distribution } from "../../math/distributions/distribution.js";
import type { Logic } from "../../solvers/logic/graph.js";
import type { Maintenance } from "../features/maintenance.js";

/** A probability and its complement, kept apart because either can be tiny. */
export interface Chance {
  readonly down: number;
  readonly up: number;
}

/** A periodic test. A unit that is in repair when one starts misses it. */
export interface ProofTest {
  readonly first: number;
  readonly interval: number;
  readonly duration: number;
  readonly isAvailable: boolean;
  /** The unit's failure rate during a test. */
  readonly rate: number;
  /** The chance that the start of a test fails the unit. */
  readonly causesFailure: number;
  /** The chance that a failure is found, at the end of a test. */
  readonly detection: number;
  /** The chance that a repair leaves the unit failed. */
  readonly badRepair: number;
}

/** Its failures stay hidden until a test finds them. A `repairRate` of Infinity mends them at once. */
export interface TestedBehaviour {
  readonly kind: "tested";
  readonly rate: number;
  readonly repairRate: number;
  readonly test: ProofTest;
}

/** How a unit fails and is repaired. */
export type Behaviour =
  | { readonly kind: "fixed"; readonly chance: Chance }
  | { readonly kind: "timed"; readonly life: Distribution; readonly repair?: Distribution }
  | TestedBehaviour
  /** With the chance `share` it behaves as `of` for all time, and otherwise it never fails. */
  | { readonly kind: "partial"; readonly share: number; readonly of: Behaviour };

/** One way of failing. A failed unit is in just one mode, drawn by these shares, which sum to 1. */
export interface Mode {
  readonly name: string;
  readonly share: number;
  /** In place of the unit's own. */
  readonly repair?: Distribution;
  readonly isHidden?: boolean;
}

/** How a unit behaves while it waits: as a spare, or in a phase that does not use it. */
export interface Standby {
  /** Its constant failure rate. Waiting does not age it. */
  readonly rate?: number;
  /** In place of `rate`: a life by which it ages, and from which it carries its equivalent age into service. */
  readonly life?: Distribution;
  /** The repair of a failure while it waits, in place of any other. */
  readonly repair?: Distribution;
  /** The chance that it fails when it stops waiting. */
  readonly startFailure?: number;
}

/** One physical item. */
export interface Unit {
  readonly name: string;
  readonly behaviour: Behaviour;
  /** Empty for a unit that fails in one way. */
  readonly modes: readonly Mode[];
  /** For a common-cause event: the units that count as failed while it is. Some may not be in the system. */
  readonly strikes?: readonly string[];
  readonly standby?: Standby;
  /** Its failure is not found until the system is down, or a rule or test reveals it. */
  readonly isHidden?: boolean;
  /** The wait from when a failure is found until it is ready for repair. It takes no crew. */
  readonly delay?: Distribution;
  /** Only the simulator honours this. */
  readonly maintenance?: Maintenance;
  readonly repairCost?: number;
}

/** "This unit has failed", or "has failed in this mode". A unit with modes has one event for each, in their order. */
export interface BasicEvent {
  readonly name: string;
  readonly unit: number;
  readonly mode?: number;
}

/** What every notation compiles to. The logic's variables are the events, and its top is true when the system is down. */
export interface SystemModel {
  readonly units: readonly Unit[];
  readonly events: readonly BasicEvent[];
  readonly logic: Logic;
}

const hasRepair = (behaviour: Behaviour): boolean =>
  behaviour.kind === "partial"
    ? hasRepair(behaviour.of)
    : behaviour.kind === "tested" || (behaviour.kind === "timed" && behaviour.repair !== undefined);

export const isRepaired = ({ behaviour }: Unit): boolean => hasRepair(behaviour);

/** `pump` for `pump#2`. */
export const withoutCopyNumber = (name: string): string => name.replace(/#\d+$/, "");

export const wholeOf = (behaviour: Behaviour): Exclude<Behaviour, { kind: "partial" }> =>
  behaviour.kind === "partial" ? wholeOf(behaviour.of) : behaviour;
