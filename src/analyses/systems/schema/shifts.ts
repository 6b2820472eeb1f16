import * as v from "valibot";
import type { Path } from "../../../common/errors.js";
import { count, duration, quantity } from "../../../schema/quantities.js";
import { choice, described, keyed, listOf, oneOrMore } from "../../../schema/shapes.js";
import type { Shifts } from "../../../system/features/shifts.js";
import type { AnalysisContext } from "../../analysis-type.js";

const weekdays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;

export const shifts = described(
  oneOrMore(
    keyed({
      from: duration("The time of day at which it starts, such as 7 h."),
      to: duration("The time of day at which it ends. One that is no later than from is on the next day."),
      days: v.optional(described(listOf(choice(weekdays)), "The days on which it starts; all by default.")),
      every: v.optional(quantity("time", "In place of the day: the period that from and to are in.", { above: 0 })),
      crews: v.optional(count("How many of the crews work it; all by default.")),
    }),
    100,
  ),
  "When the crews work; always by default. Time 0 is the midnight at which a Monday begins.",
);

/** Where shifts overlap, the larger counts. Undefined if all the crews are always at work. */
export function shiftsOf(
  written: v.InferOutput<typeof shifts> | undefined,
  crews: number,
  keys: Path,
  context: AnalysisContext,
): Shifts | undefined {
  if (!written) return undefined;
  if (written.length === 0) context.reject(keys, "With no shift, nothing would ever be repaired.");
  const { hours } = context.scope.unit;
  const day =
    written[0].every ?? (hours ? 24 / hours : context.reject(keys, "This study has no days, so a shift needs every."));
  const days = written.some((shift) => shift.days) ? weekdays.length : 1;
  const period = days * day;
  const spans = written.flatMap(({ from, to, days: own, every, crews: working = crews }, index) => {
    const reject = (key: string, message: string): never => context.reject([...keys, index, key], message);
    if (every !== written[0].every) reject("every", "The shifts of one team must have the same period.");
    if (own && every !== undefined) reject("days", "days go with the week, so they cannot have every.");
    if (from >= day || to > day)
      reject(from >= day ? "from" : "to", `This lies past the end of the ${every ? "period" : "day"}.`);
    if (working > crews) reject("crews", `There ${crews === 1 ? "is only one crew" : `are only ${crews} crews`}.`);
    return weekdays.slice(0, days).flatMap((name, at) => {
      if (own && !own.includes(name)) return [];
      const span = (start: number, end: number, on: number): { start: number; end: number; crews: number } => ({
        start: on * day + start,
        end: end === day ? (on + 1) * day : on * day + end,
        crews: working,
      });
      return to > from ? [span(from, to, at)] : [span(from, day, at), span(0, to, (at + 1) % days)];
    });
  });
  const steps = [...new Set([0, ...spans.flatMap(({ start, end }) => [start, end])])]
    .filter((from) => from < period)
    .sort((a, b) => a - b)
    .map((from) => ({
      from,
      crews: Math.max(0, ...spans.map((span) => (span.start <= from && from < span.end ? span.crews : 0))),
    }))
    .filter((step, at, all) => step.crews !== all[at - 1]?.crews);
  return steps.length === 1 && steps[0].crews === crews ? undefined : { period, steps };
}
