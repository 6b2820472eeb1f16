// The combinations of failures behind a system's outages, and what follows from them for each unit.
import { present } from "../../common/records.js";
import { sum } from "../../math/sum.js";
import type { UnitsAndLogic } from "../model/model.js";
import type { FigureRequest } from "./request.js";
import type { Importance, OutageCause } from "./result.js";

/** Some events of a model, with the outages and the downtime that they account for: as amounts, or as shares of all. */
export interface Cause {
  readonly events: readonly number[];
  readonly outages: number;
  readonly downtime: number;
  /** It stands for the same failures among like units too. */
  readonly standsForLike?: boolean;
}

export interface UnitShare {
  /** Of the downtime, or of the chance of being down, that would go if the unit were perfect. */
  readonly share: number;
  readonly unavailability: number;
}

/** With `isByCause`, a unit's share is that of the causes which hold it, and leaves out what it does to the others. */
export interface ModuleWeakPoints {
  readonly units: readonly UnitShare[];
  readonly causes: readonly Cause[];
  readonly solver: string;
  readonly isExact?: boolean;
  readonly isByCause?: boolean;
}

export function asShares(causes: readonly Cause[]): Cause[] {
  const [outages, downtime] = [sum(causes.map((own) => own.outages)), sum(causes.map((own) => own.downtime))];
  return causes.map((own) => ({
    ...own,
    outages: outages && own.outages / outages,
    downtime: downtime && own.downtime / downtime,
  }));
}

/** For each unit, the share of the downtime whose cause holds it. */
export function sharesByCause({ units, events }: UnitsAndLogic, causes: readonly Cause[]): Float64Array {
  const shares = new Float64Array(units.length);
  for (const cause of causes) for (const event of cause.events) shares[events[event].unit] += cause.downtime;
  return shares;
}

/** `saved` of `probability` would go if a unit were perfect. For an independent unit these are the usual measures. */
export function importanceFrom(saved: number, probability: number, unavailability: number): Importance {
  const birnbaum = unavailability > 0 ? saved / unavailability : 0;
  if (probability === 0) return { birnbaum };
  const criticality = Math.min(1, saved / probability);
  return { birnbaum, criticality, rrw: criticality > 1 - 1e-12 ? Infinity : 1 / (1 - criticality) };
}

/** A combination by name: how often it brings the system down, where that is known, and its part in the unavailability. */
export interface NamedCause {
  readonly events: readonly string[];
  readonly frequency: number | undefined;
  readonly probability: number;
  readonly standsForLike?: boolean;
}

/** Those that matter most, to the downtime or to the number of outages. */
export function leadingCauses(
  causes: readonly NamedCause[],
  whole: { readonly down: number; readonly frequency?: number },
  { listed, year }: Pick<FigureRequest, "listed" | "year">,
): OutageCause[] {
  const weightOf = ({ probability, frequency = 0 }: NamedCause): number =>
    Math.max(whole.down && probability / whole.down, whole.frequency ? frequency / whole.frequency : 0);
  const perYear = (amount: number | undefined): number | undefined =>
    year === undefined || whole.frequency === undefined || amount === undefined ? undefined : amount * year;
  return causes
    .filter((cause) => weightOf(cause) > 0)
    .sort((a, b) => weightOf(b) - weightOf(a))
    .slice(0, listed)
    .sort((a, b) => Number(b.probability.toPrecision(10)) - Number(a.probability.toPrecision(10)))
    .map(({ events, frequency, probability, standsForLike }) =>
      present({
        events,
        standsForLike: standsForLike || undefined,
        share: whole.down && Math.min(1, probability / whole.down),
        frequency,
        failuresPerYear: perYear(frequency),
        downtimePerYear: perYear(probability),
      }),
    );
}
