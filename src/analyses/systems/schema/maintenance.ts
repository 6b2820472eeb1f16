// The keys of a component that only the simulator honours.
import * as v from "valibot";
import { isRecord, present } from "../../../common/records.js";
import { createDistribution } from "../../../math/distributions/create.js";
import type { Distribution, DistributionSpec } from "../../../math/distributions/distribution.js";
import type { Unresolved } from "../../../schema/deferred.js";
import { distribution, type WrittenDistribution } from "../../../schema/distributions.js";
import { duration, money, probability, quantity, type WrittenQuantity } from "../../../schema/quantities.js";
import { choice, described, dispatch, type Field, flag, keyed, type Reject } from "../../../schema/shapes.js";
import type { Maintenance, Schedule } from "../../../system/features/maintenance.js";
import type { Behaviour } from "../../../system/model/unit.js";

/** A field that takes a fixed length of time, or a distribution. */
export function lengthOfTime(
  description: string,
): Field<WrittenQuantity | WrittenDistribution, number | DistributionSpec> {
  const [fixed, law] = [duration("A fixed length."), distribution("time", "The distribution of the length.")];
  return dispatch(described(v.union([fixed, law]), description), (input) => (isRecord(input) ? law : fixed));
}

export const lawOfLength = (written: number | DistributionSpec): Distribution =>
  createDistribution(typeof written === "number" ? { distribution: "fixed", value: written } : written);

const period = (description: string): Field<WrittenQuantity, number> => quantity("time", description, { above: 0 });

const calendarEntries = {
  first: v.optional(duration("The first time; one period by default.")),
  stagger: v.optional(flag("Spreads the copies of the component evenly over the period.")),
};
const workEntries = {
  duration: v.optional(lengthOfTime("How long the unit is out of service for it; no time by default.")),
  restores: v.optional(probability("The share of its age that the work takes away. At 1 it is a replacement."), 1),
  cost: v.optional(money("What the work costs each time, apart from labour."), 0),
};

const share = quantity("number", "The share of the time that it runs.", { above: 0, max: 1 });
const turns = keyed({ on: lengthOfTime("How long it runs."), off: lengthOfTime("How long it then waits.") });
const duty: Field<v.InferInput<typeof share | typeof turns>, v.InferOutput<typeof share | typeof turns>> = dispatch(
  described(v.union([share, turns]), "The share of the time that it runs, or the turns in which it runs and waits."),
  (input) => (isRecord(input) ? turns : share),
);

export const maintenanceEntries = {
  preventive: v.optional(
    described(
      keyed({
        age: v.optional(period("The running time at which it is due.")),
        every: v.optional(period("Its period by the calendar.")),
        ...calendarEntries,
        ...workEntries,
      }),
      "Preventive maintenance, by age or by the calendar or both.",
    ),
  ),
  inspection: v.optional(
    described(
      keyed({
        every: period("Its period."),
        ...calendarEntries,
        warning: v.optional(duration("For how much running time a coming failure can be seen: the P-F interval."), 0),
        detection: v.optional(probability("The chance that it finds what is there."), 1),
        cost: v.optional(money("What each inspection costs."), 0),
        remedy: v.optional(described(keyed(workEntries), "What is done about a failure that is found in time."), {}),
      }),
      "Inspections, which find hidden and incipient failures.",
    ),
  ),
  imperfectRepair: v.optional(
    described(
      keyed({
        restores: probability("The share of the age that a repair takes away; 0 is as bad as old."),
        of: v.optional(
          described(choice(["whole-age", "age-since-repair"]), "Which age: Kijima's second model, or his first."),
          "whole-age",
        ),
      }),
      "Repairs that do not make it new.",
    ),
  ),
  duty: v.optional(duty),
  repairCost: v.optional(money("What each repair costs, apart from labour.")),
};

type MaintenanceKeys = v.InferOutput<v.ObjectSchema<typeof maintenanceEntries, undefined>>;
type WorkKeys = v.InferOutput<v.ObjectSchema<typeof workEntries, undefined>>;

/** The maintenance of copy `index` of `count`, which differ only in their place in a staggered schedule. */
export type MaintenanceOfCopy = (index: number, count: number) => Maintenance | undefined;

export function maintenanceOf(
  keys: MaintenanceKeys,
  behaviour: Behaviour,
  mayHide: boolean,
  reject: Reject,
): MaintenanceOfCopy | Unresolved {
  const { preventive, inspection, imperfectRepair, duty: cycle } = keys;
  const [given] = (["preventive", "inspection", "imperfectRepair", "duty"] as const).filter(
    (key) => keys[key] !== undefined,
  );
  if (!given) return () => undefined;
  if (behaviour.kind === "fixed")
    return reject([given], "A component with a fixed probability does not age, so this does nothing.");
  if (preventive && preventive.age === undefined && preventive.every === undefined)
    return reject(["preventive"], "Preventive maintenance needs age or every.");
  if (preventive?.every === undefined && (preventive?.first ?? preventive?.stagger) !== undefined)
    return reject(["preventive"], "first and stagger go with every.");
  if (inspection?.warning === 0 && !mayHide)
    return reject(
      ["inspection"],
      "This inspection has nothing to find.",
      "Give it a warning time, or make the failure hidden.",
    );
  if (imperfectRepair && behaviour.kind === "timed" && !behaviour.repair)
    return reject(["imperfectRepair"], "This component is never repaired.", "Give it an mttr; 0 will do.");
  const dutyCycle = typeof cycle === "object" ? { on: lawOfLength(cycle.on), off: lawOfLength(cycle.off) } : cycle;
  if (typeof dutyCycle === "object" && !(dutyCycle.on.mean > 0))
    return reject(["duty", "on"], "It must run for some time.");

  const workOf = ({ duration: length, restores, cost }: WorkKeys): NonNullable<Maintenance["preventive"]> =>
    present({ restores, cost, duration: length ? lawOfLength(length) : undefined });
  return (index, count) => {
    const scheduleOf = (every: number, own: { first?: number; stagger?: boolean }): Schedule => ({
      every,
      first: own.stagger ? (own.first ?? every / count) + (index * every) / count : (own.first ?? every),
    });
    return present({
      preventive:
        preventive &&
        present({
          ...workOf(preventive),
          age: preventive.age,
          schedule: preventive.every === undefined ? undefined : scheduleOf(preventive.every, preventive),
        }),
      inspection: inspection && {
        schedule: scheduleOf(inspection.every, inspection),
        warning: inspection.warning,
        detection: inspection.detection,
        cost: inspection.cost,
        remedy: workOf(inspection.remedy),
      },
      imperfectRepair: imperfectRepair && {
        restores: imperfectRepair.restores,
        isSinceLast: imperfectRepair.of === "age-since-repair",
      },
      duty: dutyCycle,
    });
  };
}
