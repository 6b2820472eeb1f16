import type { TableReading } from "../../formats/tables/table.js";
import type { Method } from "../../system/figures/result.js";
import type { Excess } from "./derating.js";
import type { Standing } from "./handbook/figures.js";
import type { Model } from "./part-rate.js";

export interface PredictedPart {
  /** As the user sees it in the file. */
  readonly row: number;
  readonly part: string;
  readonly partNumber?: string;
  readonly designators?: string;
  readonly assembly?: string;
  readonly type?: string;
  readonly family?: string;
  readonly model: Model;
  /** In the whole product. */
  readonly quantity: number;
  /** Of one part, as a mean over the mission. */
  readonly rate: number;
  /** Of all of them. */
  readonly failureRate: number;
  /** Of all of them in each phase. What belongs to no length of a phase, as one shot does, is spread over the mission. */
  readonly phaseRates?: readonly number[];
  readonly share: number;
  readonly mttr?: number;
  readonly environment?: string;
  readonly temperature?: number;
  readonly junctionTemperature?: number;
  readonly redundancyFactor?: number;
  readonly factors?: Readonly<Record<string, number>>;
  readonly assumed?: Readonly<Record<string, number | string>>;
  readonly standing: Standing;
  readonly unchecked?: readonly string[];
}

/** The figures are for one of the assembly; `share` is that of all of them. */
export interface PredictedAssembly {
  readonly quantity: number;
  readonly failureRate: number;
  readonly mtbf: number;
  readonly reliability?: number;
  readonly share: number;
  /** Of a hybrid. */
  readonly factors?: Readonly<Record<string, number>>;
  readonly assumed?: Readonly<Record<string, number | string>>;
}

export interface DeratingFinding extends Excess {
  readonly row: number;
  readonly part: string;
  readonly phase?: string;
}

export interface PredictionResult {
  readonly failureRate: number;
  readonly mtbf: number;
  readonly time?: number;
  readonly reliability?: number;
  readonly unreliability?: number;
  /** With redundancy: the constant rate that gives the same reliability over the mission. */
  readonly missionRate?: number;
  readonly unreliabilityRatio?: number;
  readonly fieldMtbf?: number;
  readonly mttr?: number;
  readonly best?: { readonly failureRate: number; readonly mtbf: number; readonly reliability?: number };
  readonly worst?: { readonly failureRate: number; readonly mtbf: number; readonly reliability?: number };
  readonly partCount: number;
  readonly phases?: readonly {
    readonly name: string;
    readonly time: number;
    readonly failureRate: number;
    readonly share: number;
  }[];
  readonly assemblies?: Readonly<Record<string, PredictedAssembly>>;
  readonly parts: readonly PredictedPart[];
  readonly derating: {
    readonly checked: number;
    readonly exceeded: number;
    readonly findings: readonly DeratingFinding[];
  };
  /** The share of the failure rate by the weakest figure behind each part. */
  readonly standing: Partial<Record<Standing, number>>;
  readonly data: TableReading;
  readonly methods: readonly Method[];
}

export interface SolvedPrediction {
  readonly result: PredictionResult;
  /** The failure rate at other ambient temperatures, where any part depends on it. */
  againstTemperature(): { readonly isShift: boolean; readonly own: number; readonly points: [number, number][] };
}
