import type { Distribution } from "../../math/distributions/distribution.js";
import { exponential } from "../../math/distributions/weibull.js";
import type { Maintenance, Schedule } from "../features/maintenance.js";

/** A probability and its complement, kept apart because either can be tiny. */
export interface Chance {
  readonly down: number;
  readonly up: number;
}

/** A periodic test. A unit that is in repair when one starts misses it. */
export interface ProofTest {
  /** A common failure has one for each of its members that is tested at other times. A test ends when the next starts. */
  readonly schedules: readonly Schedule[];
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
  /** For a common-cause event or a turnaround: the units that count as failed while it is. Some may not be in the system. */
  readonly strikes?: readonly string[];
  readonly standby?: Standby;
  /** Its failure is not found until the system is down, or a rule or test reveals it. */
  readonly isHidden?: boolean;
  /** The wait from when a failure is found until it is ready for repair. It takes no crew. */
  readonly delay?: Distribution;
  readonly maintenance?: Maintenance;
  readonly repairCost?: number;
  /** Nothing can fail it. Only the copies of a model that rank its units have such a unit. */
  readonly isPerfect?: boolean;
}

const hasRepair = (behaviour: Behaviour): boolean =>
  behaviour.kind === "partial"
    ? hasRepair(behaviour.of)
    : behaviour.kind === "tested" || (behaviour.kind === "timed" && behaviour.repair !== undefined);

export const isRepaired = ({ behaviour }: Unit): boolean => hasRepair(behaviour);

/** The planned work of a common failure only mirrors that of its members, and takes no time. */
export const isTurnaround = ({ strikes, maintenance }: Unit): boolean =>
  strikes !== undefined && maintenance?.preventive?.duration !== undefined;

/** `pump` for `pump#2`. */
export const withoutCopyNumber = (name: string): string => name.replace(/#\d+$/, "");

export const wholeOf = (behaviour: Behaviour): Exclude<Behaviour, { kind: "partial" }> =>
  behaviour.kind === "partial" ? wholeOf(behaviour.of) : behaviour;

export const mayBeRepaired = (unit: Unit): boolean =>
  isRepaired(unit) || unit.standby?.repair !== undefined || unit.modes.some((mode) => mode.repair);

/** It counts as failed during each test, which can bring the system down like any failure. */
export function isOutForTests(behaviour: Behaviour): boolean {
  const whole = wholeOf(behaviour);
  return whole.kind === "tested" && whole.test.duration > 0 && !whole.test.isAvailable;
}

/** Undefined for a unit with a fixed probability. */
export function lifeOf({ behaviour }: Unit): Distribution | undefined {
  const whole = wholeOf(behaviour);
  return whole.kind === "tested" ? exponential(whole.rate) : whole.kind === "timed" ? whole.life : undefined;
}

/** The repair of a failure. Undefined if there is none, or if a test mends it at once. */
export function repairOf(unit: Unit, mode: number, isInWait: boolean): Distribution | undefined {
  const whole = wholeOf(unit.behaviour);
  const own = (isInWait ? unit.standby?.repair : undefined) ?? unit.modes[mode]?.repair;
  if (own || whole.kind !== "tested") return own ?? (whole.kind === "timed" ? whole.repair : undefined);
  return whole.repairRate < Infinity ? exponential(whole.repairRate) : undefined;
}

/** The repair of each way in which it can fail: its modes, and then the same again for failures while it waits. */
export function repairsOf(unit: Unit): (Distribution | undefined)[] {
  const modes = unit.modes.length > 0 ? [...unit.modes.keys()] : [0];
  return (unit.standby?.repair ? [false, true] : [false]).flatMap((isInWait) =>
    modes.map((mode) => repairOf(unit, mode, isInWait)),
  );
}
