// What a plant delivers, and what it loses.
import { byName } from "../../common/records.js";
import { CAPACITY, type LossCause, lossCauses } from "../flow/capacities.js";
import type { SystemModel } from "../model/model.js";
import type { Method, Omission } from "./result.js";

/** Delivery over demand in a stretch of time: its mean, and the values that 10, 50 and 90 % of histories fall short of. */
export interface Spread {
  readonly productionAvailability: number;
  readonly p10: number;
  readonly p50: number;
  readonly p90: number;
}

/** Each is a share of the demand, and each of the two adds up to all that is lost. */
export interface LossShares<Share = number> {
  /** By unit, common failure and turnaround, and under `wantOfCapacity` what is nobody's. */
  readonly losses: Readonly<Record<string, Share>>;
  readonly lossesByCause: Readonly<Partial<Record<LossCause, Share>>>;
}

export const wantOfCapacity = "(capacity)";
/** These are given even where they are 0. */
const usualCauses: readonly LossCause[] = ["failure", "waitingForParts", "waitingForCrew", "planned"];

export function lossShares<Share>(
  { units }: SystemModel,
  byUnit: readonly Share[],
  byCause: readonly Share[],
  arises: (share: Share) => boolean,
): LossShares<Share> {
  return {
    losses: byName([
      ...units.map(({ name }, unit) => [name, byUnit[unit]] as const),
      ...(arises(byCause[CAPACITY]) ? [[wantOfCapacity, byCause[CAPACITY]] as const] : []),
    ]),
    lossesByCause: Object.fromEntries(
      lossCauses.flatMap((cause, at) =>
        usualCauses.includes(cause) || arises(byCause[at]) ? [[cause, byCause[at]]] : [],
      ),
    ),
  };
}

export interface BufferFigures {
  /** How often it becomes empty, per unit of time. */
  readonly runsDryFrequency: number;
  readonly runsDryPerYear?: number;
  /** Of the time. */
  readonly shareEmpty: number;
  readonly meanLevel: number;
}

/** The losses and the buffers are those up to the last of the times or, with no times, of the long run. */
export interface ProductionFigures extends Partial<LossShares> {
  readonly steadyState?: { readonly productionAvailability: number; readonly meanDelivery: number };
  readonly at?: readonly (Spread & { readonly time: number })[];
  readonly years?: readonly (Spread & { readonly year: number })[];
  /** The share of the demand, and the amount a year. */
  readonly lost?: { readonly share: number; readonly perYear?: number };
  /** A year, or in a study that does not count in time, for each unit of life. */
  readonly lossCosts?: {
    readonly total: number;
    readonly units: LossShares["losses"];
    readonly causes: LossShares["lossesByCause"];
  };
  readonly buffers?: Readonly<Record<string, BufferFigures>>;
  readonly methods: readonly Method[];
  readonly omitted?: readonly Omission[];
}
