import * as v from "valibot";
import { constantRate } from "../../../math/distributions/create.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import type { Unresolved } from "../../../schema/deferred.js";
import { duration, probability, quantity, rate } from "../../../schema/quantities.js";
import { flag, keyed, type Reject } from "../../../schema/shapes.js";
import type { TestedBehaviour } from "../../../system/model/unit.js";

export const proofTest = keyed({
  interval: quantity("time", "The time from the start of one test to that of the next.", { above: 0 }),
  first: v.optional(duration("The time of the first test; one interval by default.")),
  duration: v.optional(duration("How long a test takes."), 0),
  available: v.optional(flag("It can do its job while it is being tested."), true),
  rate: v.optional(rate("Its failure rate while it is being tested; the usual one by default.")),
  causesFailure: v.optional(probability("The chance that a test itself fails it."), 0),
  detection: v.optional(probability("The chance that any one test finds a failure."), 1),
  badRepair: v.optional(probability("The chance that a repair leaves it failed."), 0),
});

/** With no repair time, a failure that is found is mended at once. */
export function testedBehaviour(
  keys: v.InferOutput<typeof proofTest>,
  life: Distribution,
  repair: Distribution | undefined,
  reject: Reject,
): TestedBehaviour | Unresolved {
  const failureRate = constantRate(life);
  const repairRate = !repair || repair.mean === 0 ? Infinity : constantRate(repair);
  if (failureRate === undefined || repairRate === undefined) {
    return reject(
      ["test"],
      "A periodically tested component needs a constant failure rate and an exponential repair.",
      "Give it rate or mtbf, and mttr or no repair time.",
    );
  }
  if (keys.duration > keys.interval)
    return reject(["test", "duration"], "A test cannot last longer than the interval.");
  const { available: isAvailable, interval: every, first = every, rate: rateInTest = failureRate, ...rest } = keys;
  return {
    kind: "tested",
    rate: failureRate,
    repairRate,
    test: { ...rest, schedules: [{ first, every }], isAvailable, rate: rateInTest },
  };
}
