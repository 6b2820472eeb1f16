import type { Measure } from "../../schema/units.js";
import type {
  Importance,
  Method,
  MinimalSets,
  Omission,
  OutageCause,
  SystemFigures,
} from "../../system/figures/result.js";
import type { Simulated } from "../../system/methods/simulation/result.js";
import { systemMeasures } from "../systems/system-analysis.js";

/** Numbers of interruptions a year, and the downtime a year of them all. */
export interface InterruptionsPerYear {
  readonly sustained: number;
  readonly momentary: number;
  readonly downtime: number;
}

export interface LoadCause extends OutageCause {
  readonly description: string;
  /** Those of `failuresPerYear` that are momentary. */
  readonly momentaryPerYear: number;
  readonly isPlanned?: boolean;
}

export interface LoadResult extends Pick<SystemFigures, "steadyState" | "mttf"> {
  readonly importance?: Readonly<Record<string, Partial<Importance>>>;
  /** `reliability` is the chance of no forced interruption up to the time. */
  readonly at?: readonly Partial<NonNullable<SystemFigures["at"]>[number]>[];
  readonly interruptions?: InterruptionsPerYear & Readonly<Record<"forced" | "planned", InterruptionsPerYear>>;
  readonly energyNotSupplied?: number;
  readonly costPerYear?: number;
  readonly outageCauses?: readonly LoadCause[];
  /** The failures that leave it with no supply even after switching. */
  readonly cutSets?: MinimalSets;
  /** The elements, perfect ones too, whose failure alone interrupts it for more than a moment. */
  readonly singlePoints?: readonly string[];
  readonly singlePointCount?: number;
  /** The elements that cannot be taken out of service without interrupting it. */
  readonly notMaintainable?: readonly string[];
  readonly notMaintainableCount?: number;
  readonly methods: readonly Method[];
}

/** As IEEE 1366 defines them. Those of energy and power are absent where no load has a `power`. */
export interface Indices {
  readonly saifi?: number;
  readonly saidi?: number;
  readonly caidi?: number;
  readonly asai?: number;
  readonly maifi?: number;
  readonly caifi?: number;
  readonly ctaidi?: number;
  readonly asifi?: number;
  readonly asidi?: number;
  readonly energyNotSupplied?: number;
  /** Without planned work, where there is any. */
  readonly forced?: Pick<Indices, "saifi" | "saidi" | "caidi">;
}

/** What some loads go through after one failure. Times count from the failure. */
export interface LoadEffect {
  readonly loads: readonly string[];
  readonly effect: "momentary" | "switching" | "repair";
  /** When they are lost, where a battery or a store of fuel puts that off. */
  readonly after?: number;
  /** How long they are without power: for a repair, its mean time from the failure, if that is known. */
  readonly duration?: number;
  /** When it is lost for good after it has been back, as when fuel runs out. */
  readonly lostAgain?: number;
  readonly description: string;
}

export interface FailureEffect {
  readonly failure: "short circuit" | "open circuit" | "loss of supply" | "battery failure" | "common failure";
  /** Absent for a perfect element. */
  readonly failuresPerYear?: number;
  readonly trips: readonly string[];
  readonly isolatedBy: readonly string[];
  readonly effects: readonly LoadEffect[];
}

export interface Maintainability {
  /** The elements that are out with it, being in series with it or in its section. */
  readonly takenOutWith: readonly string[];
  readonly interrupts: readonly string[];
  /** For the loads that stay supplied, but are then at more risk: their sustained forced interruptions, as a yearly rate. */
  readonly risk?: Readonly<
    Record<string, { readonly failuresPerYear: number; readonly timesNormal?: number; readonly chance?: number }>
  >;
}

export interface OneLineFigures {
  readonly loads?: Readonly<Record<string, LoadResult>>;
  readonly indices?: Indices;
  readonly costPerYear?: number;
}

export interface OneLineResult extends OneLineFigures, Omit<Simulated<OneLineFigures>, "operation"> {
  /** By element, or by its mode or battery. */
  readonly failureEffects?: Readonly<Record<string, FailureEffect>>;
  readonly maintainability?: Readonly<Record<string, Maintainability>>;
  /** The elements that have no failure data. */
  readonly perfect: readonly string[];
  readonly methods: readonly Method[];
  readonly omitted?: readonly Omission[];
}

export const oneLineMeasures: Readonly<Record<string, Measure>> = {
  ...systemMeasures,
  ...Object.fromEntries(["saidi", "caidi", "ctaidi", "asidi", "after", "duration"].map((key) => [key, "time"])),
  ...Object.fromEntries(
    ["saifi", "maifi", "caifi", "asifi", "asai", "sustained", "momentary", "costPerYear"].map((key) => [key, "number"]),
  ),
};
