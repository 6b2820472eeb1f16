import type { LossShares, ProductionFigures, Spread } from "../../figures/production.js";
import type { Mirror, Range } from "../../figures/result.js";

/** What a run holds, from new to the horizon, on average. */
export interface Operation {
  readonly outages: number;
  readonly downtime: number;
  readonly meanOutage?: number;
  readonly units: Readonly<Record<string, UnitOperation>>;
  readonly teams?: Readonly<Record<string, { readonly load: number; readonly waiting: number }>>;
  readonly spares?: Readonly<Record<string, PoolOperation>>;
  readonly throughput?: LossShares &
    Omit<Spread, "productionAvailability"> & {
      readonly mean: number;
      readonly share: number;
      readonly lost: number;
      readonly years?: ProductionFigures["years"];
    };
  readonly costs?: Readonly<
    Record<"parts" | "planned" | "labour" | "crews" | "spares" | "downtime" | "total", number>
  > & { readonly buffers?: number; readonly perYear?: number };
}

/** Of a flow network. Its outages are the times when it delivers nothing. */
export interface PlantOperation extends Pick<Operation, "outages" | "downtime" | "teams" | "spares" | "costs"> {
  readonly units: Readonly<Record<string, Pick<UnitOperation, "failures" | "downtime" | "services">>>;
}

export interface UnitOperation {
  readonly failures: number;
  /** Its own time out of service. */
  readonly downtime: number;
  readonly services: number;
  /** The system's outages that began with it, and their length. */
  readonly outagesBlamed: number;
  readonly downtimeBlamed: number;
}

export interface PoolOperation {
  readonly demands: number;
  readonly stockOuts: number;
  /** That a run has at least one. */
  readonly stockOutChance: number;
  readonly orders: number;
  /** The time that units waited for a part. */
  readonly waiting: number;
  readonly meanStock: number;
}

export interface SimulationRecord {
  readonly runs: number;
  readonly events: number;
  readonly seed: number;
  readonly confidence: number;
  /** The runs of importance sampling, where its figures are used. */
  readonly biasedRuns?: number;
  /** It was stopped before its goal. */
  readonly isStopped?: boolean;
  /** Figures that were never seen, and are given as their bound at the confidence. */
  readonly bounded?: readonly string[];
  readonly horizon?: number;
  /** The chance of each number of outages in a run. */
  readonly outageCounts?: readonly { readonly count: number; readonly probability: number }[];
  /** Of the outages that ended within the horizon, each to about 3 %. */
  readonly outageLengths?: { readonly p10: number; readonly p50: number; readonly p90: number; readonly p99: number };
}

export interface Simulated<Figures> {
  readonly operation?: Operation;
  readonly standardErrors?: Mirror<Figures & { readonly operation: Operation }, number>;
  readonly intervals?: Mirror<Figures & { readonly operation: Operation }, Range>;
  readonly simulation?: SimulationRecord;
}
