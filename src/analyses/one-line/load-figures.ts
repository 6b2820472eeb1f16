// The figures of one load, and the indices of them all.
import { present } from "../../common/records.js";
import { sum } from "../../math/sum.js";
import {
  downOf,
  frequencyOf,
  type Interruptions,
  type OutputFigures,
  scaled,
  together,
} from "../../system/figures/interruptions.js";
import { steadyStateOf } from "../../system/figures/time-figures.js";
import type { Connected } from "./network/network.js";
import type { Indices, InterruptionsPerYear, LoadResult } from "./result.js";
import type { OutageCosts } from "./schema.js";

export interface Units {
  /** A year and an hour in the study's unit. */
  readonly year: number;
  readonly hour: number;
}

export type LongRun = Pick<OutputFigures, "forced" | "planned" | "firstDrops">;

/** The same figures with their rates and their downtimes at an end of their intervals: -1 for the best, 1 for the worst. */
export function atEnd(
  { forced, planned, firstDrops, margins, unseen = 0 }: OutputFigures,
  side: number,
  sideOfTime: number,
): LongRun {
  const { sustained = 0, momentary = 0, down = 0 } = margins ?? {};
  const factorOf = (key: keyof Interruptions): number =>
    Math.max(
      0,
      1 + (key === "sustained" ? side * sustained : key === "momentary" ? side * momentary : sideOfTime * down),
    );
  const [more, longer] = [side, sideOfTime].map((own) => (own > 0 ? unseen : 0));
  const sustainedDown = forced.sustained && (longer * forced.sustainedDown) / forced.sustained;
  const moved = together([
    scaled(forced, factorOf),
    { sustained: more, momentary: more, sustainedDown, momentaryDown: 0 },
  ]);
  return {
    forced: moved,
    planned: scaled(planned, factorOf),
    firstDrops: frequencyOf(forced) > 0 ? (firstDrops * frequencyOf(moved)) / frequencyOf(forced) : frequencyOf(moved),
  };
}

function costOf(
  { sustained, momentary, downtime }: InterruptionsPerYear,
  energy: number,
  costs: OutageCosts,
): number | undefined {
  if (Object.keys(costs).length === 0) return undefined;
  const { outage = 0, momentary: each = outage, downtime: perTime = 0, energy: perEnergy = 0 } = costs;
  return sustained * outage + momentary * each + downtime * perTime + energy * perEnergy;
}

/** Drops are taken to come at a steady rate, as they do once a system has been in service for a few repair times. */
export function longRunFigures(
  { forced, planned, firstDrops }: LongRun,
  load: Connected,
  times: readonly number[],
  costs: OutageCosts | undefined,
  { year, hour }: Units,
): Omit<LoadResult, "methods"> {
  const perYear = (own: Interruptions): InterruptionsPerYear => ({
    sustained: own.sustained * year,
    momentary: own.momentary * year,
    downtime: downOf(own) * year,
  });
  const whole = together([forced, planned]);
  const down = Math.min(1, downOf(whole));
  const hazard = firstDrops / (1 - down) || 0;
  const energyNotSupplied = load.power === undefined ? undefined : (load.power * down * year) / hour;
  const rowAt = (time: number): NonNullable<LoadResult["at"]>[number] => ({
    time,
    reliability: Math.exp(-hazard * time),
    unreliability: -Math.expm1(-hazard * time),
    availability: 1 - down,
    unavailability: down,
    meanAvailability: 1 - down,
    meanUnavailability: down,
  });
  return present({
    steadyState: steadyStateOf({ up: 1 - down, down, frequency: frequencyOf(whole) }, year),
    interruptions: { ...perYear(whole), forced: perYear(forced), planned: perYear(planned) },
    at: times.length > 0 ? times.map(rowAt) : undefined,
    mttf: 1 / hazard,
    energyNotSupplied,
    costPerYear: costOf(perYear(whole), energyNotSupplied ?? 0, { ...costs, ...load.costs }),
  });
}

export function indicesOf(loads: readonly (readonly [Connected, LongRun])[], { year, hour }: Units): Indices {
  type Reading = (own: LongRun) => number;
  const total = (weightOf: (load: Connected) => number, read: Reading): number =>
    sum(loads.map(([load, own]) => weightOf(load) * read(own)));
  const [customersOf, powerOf] = [({ customers = 1 }: Connected) => customers, ({ power = 0 }: Connected) => power];
  const ratio = (a: number, b: number): number | undefined => (b > 0 ? a / b : undefined);
  const [customers, power] = [total(customersOf, () => 1), total(powerOf, () => 1)];
  const yearly =
    (key: keyof Interruptions, hasPlanned = true): Reading =>
    ({ forced, planned }) =>
      year * (forced[key] + (hasPlanned ? planned[key] : 0));
  const main = (hasPlanned: boolean): Indices => {
    const [interruptions, downtime] = (["sustained", "sustainedDown"] as const).map((key) =>
      total(customersOf, yearly(key, hasPlanned)),
    );
    return present({
      saifi: ratio(interruptions, customers),
      saidi: ratio(downtime, customers),
      caidi: ratio(downtime, interruptions),
    });
  };
  const { saidi, ...others } = main(true);
  const interrupted = total(customersOf, (own) => -Math.expm1(-yearly("sustained")(own)));
  return present({
    ...others,
    saidi,
    asai: saidi === undefined ? undefined : 1 - saidi / year,
    maifi: ratio(total(customersOf, yearly("momentary")), customers),
    caifi: ratio(total(customersOf, yearly("sustained")), interrupted),
    ctaidi: ratio(total(customersOf, yearly("sustainedDown")), interrupted),
    asifi: ratio(total(powerOf, yearly("sustained")), power),
    asidi: ratio(total(powerOf, yearly("sustainedDown")), power),
    energyNotSupplied:
      power > 0
        ? total(powerOf, (own) => yearly("sustainedDown")(own) + yearly("momentaryDown")(own)) / hour
        : undefined,
    forced: loads.some(([, own]) => frequencyOf(own.planned) > 0) ? main(false) : undefined,
  });
}
