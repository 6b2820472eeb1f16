// The keys of a component that only matter where units wait, or are found and repaired by more than one step.
import * as v from "valibot";
import { isRecord, present } from "../../../common/records.js";
import { constantRate, createDistribution } from "../../../math/distributions/create.js";
import type { Distribution, DistributionSpec } from "../../../math/distributions/distribution.js";
import { type Unresolved, unresolved } from "../../../schema/deferred.js";
import { distribution, type WrittenDistribution } from "../../../schema/distributions.js";
import { probability, quantity, rate, type WrittenQuantity } from "../../../schema/quantities.js";
import { described, dispatch, type Field, flag, type Reject } from "../../../schema/shapes.js";
import type { Behaviour, Mode, Unit } from "../../../system/model/unit.js";

export type UnitCare = Pick<Unit, "standby" | "isHidden" | "delay">;

/** A field that takes the mean of an exponential time, or any distribution. */
export function meanOrDistribution(
  description: string,
): Field<WrittenQuantity | WrittenDistribution, number | DistributionSpec> {
  const [mean, law] = [
    quantity("time", "The mean of an exponential time.", { above: 0 }),
    distribution("time", "Its distribution."),
  ];
  return dispatch(described(v.union([mean, law]), description), (input) => (isRecord(input) ? law : mean));
}

export const timeOf = (written: number | DistributionSpec): Distribution =>
  createDistribution(typeof written === "number" ? { distribution: "exponential", rate: 1 / written } : written);
const optionalTime = (written: number | DistributionSpec | undefined): Distribution | undefined =>
  written === undefined ? undefined : timeOf(written);

const hidden = v.optional(flag("Its failure is not found, and so not repaired, until the system goes down."));

export const modeCareEntries = {
  mttr: v.optional(meanOrDistribution("The repair time of this mode, in place of the unit's.")),
  hidden,
};

export const modeCare = (
  keys: number | { readonly mttr?: number | DistributionSpec; readonly hidden?: boolean },
): Partial<Mode> =>
  typeof keys === "number" ? {} : present({ repair: optionalTime(keys.mttr), isHidden: keys.hidden });

export const careEntries = {
  standbyRate: v.optional(rate("Its failure rate while it waits as a spare; 0 by default.")),
  dormancy: v.optional(quantity("number", "In place of standbyRate: the share of its own constant rate.", { min: 0 })),
  standbyLife: v.optional(distribution("time", "In place of standbyRate: a life by which it ages while it waits.")),
  standbyMttr: v.optional(
    meanOrDistribution("The repair time of a failure while it waits, in place of the usual one."),
  ),
  startFailure: v.optional(probability("The chance that it fails when it is called on as a spare.")),
  delay: v.optional(meanOrDistribution("The wait from a failure until repair can begin, for detection or parts.")),
  hidden,
};

export function careOf(
  keys: v.InferOutput<v.ObjectSchema<typeof careEntries, undefined>>,
  behaviour: Behaviour,
  modes: readonly Mode[],
  reject: Reject,
): UnitCare | Unresolved {
  const { standbyRate, dormancy, standbyLife, standbyMttr, startFailure, delay } = keys;
  const ways = (["standbyRate", "dormancy", "standbyLife"] as const).filter((key) => keys[key] !== undefined);
  if (ways.length > 1)
    return reject([ways[1]], `${ways[0]} and ${ways[1]} say the same thing in different ways.`, "Keep one of them.");
  const own =
    behaviour.kind === "timed"
      ? constantRate(behaviour.life)
      : behaviour.kind === "tested"
        ? behaviour.rate
        : undefined;
  if (dormancy !== undefined && own === undefined)
    return reject(["dormancy"], "dormancy needs a constant failure rate.", "Give standbyRate or standbyLife.");
  const hasModeRepair = modes.some((mode) => mode.repair);
  const timedKey = [
    ...ways,
    ...(standbyMttr === undefined ? [] : ["standbyMttr"]),
    ...(hasModeRepair ? ["modes"] : []),
  ][0];
  if (behaviour.kind === "fixed" && timedKey)
    return reject([timedKey], "A component with a fixed probability does not fail over time, and has no repair.");
  const isRepaired =
    behaviour.kind === "tested" || (behaviour.kind === "timed" && behaviour.repair) || hasModeRepair || standbyMttr;
  if (delay !== undefined && !isRepaired)
    return reject(["delay"], "A component that is never repaired has no wait for repair.", "Give it an mttr.");
  const standby = present({
    rate: dormancy === undefined ? standbyRate : dormancy * (own ?? 0),
    life: optionalTime(standbyLife),
    repair: optionalTime(standbyMttr),
    startFailure,
  });
  const care = present({
    standby: Object.keys(standby).length > 0 ? standby : undefined,
    isHidden: keys.hidden,
    delay: optionalTime(delay),
  });
  const isEndless = [care.delay, standby.repair, ...modes.map((mode) => mode.repair)].some(
    (time) => time?.mean === Infinity,
  );
  if (isEndless) reject([], "A repair time or delay of this component has no finite mean.");
  return isEndless ? unresolved : care;
}
