// How a study names data in a failure database.
import * as v from "valibot";
import { isRecord } from "../../common/records.js";
import { quote } from "../../common/suggest.js";
import { choice, derived, described, dispatch, type Field, keyed, text } from "../../schema/shapes.js";
import type { Method } from "../../system/figures/result.js";
import { isoDate } from "./records.js";

const day = (description: string): Field<string | number, string> =>
  derived(
    text(description),
    (written, reject) => isoDate(written) ?? reject([], `${quote(written)} is not a date.`, "Write it as 2024-03-31."),
  );

const criteria = {
  database: text("A failure database: a file, or an address that starts with postgres://."),
  part: v.optional(text("The part; by default the whole unit.")),
  model: v.optional(text("Only units of this model.")),
  place: v.optional(text("Only units in this place.")),
  cause: v.optional(text("Only failures with this cause.")),
  mode: v.optional(text("Only failures of this mode.")),
  count: v.optional(
    described(choice(["relevant", "chargeable", "all"]), "Which reports count; by default the relevant."),
  ),
  from: v.optional(day("The first day.")),
  to: v.optional(day("The last day.")),
};

export const fieldQuery = described(keyed(criteria), "A query on a failure database: { database, part, ... }.");
export type FieldQuery = v.InferOutput<typeof fieldQuery>;

export const livesQuery = keyed({
  ...criteria,
  lives: v.optional(described(choice(["all", "first"]), "With first, the parts fitted as replacements are left out.")),
});

export const historiesQuery = keyed({
  ...criteria,
  clock: v.optional(
    described(choice(["age", "fleet"]), "Each unit's own hours, or those of all together as the calendar passes."),
  ),
});

/** A field that takes a query besides what it takes already. */
export function orQuery<Written, Value, Query extends v.GenericSchema>(
  field: Field<Written, Value>,
  query: Query,
  description: string,
): Field<Written | v.InferInput<Query>, Value | v.InferOutput<Query>> {
  const shown = described(v.union([field, query]), description);
  return dispatch(shown, (input) => (isRecord(input) && "database" in input ? query : field));
}

/** What a query found, for results. */
export interface QueryReading extends FieldQuery {
  readonly units: number;
  readonly reports: number;
  /** The last day of the record. */
  readonly asOf: string;
  /** Some hours were not read, but interpolated or taken from the usual use. */
  readonly hasEstimatedHours: boolean;
}

/** A result is no more exact than the hours that it rests on. */
export function notingEstimates<Result extends { readonly methods: readonly Method[] }>(
  result: Result,
  reading: QueryReading | undefined,
): Result {
  if (!reading?.hasEstimatedHours) return result;
  const { methods, ...figures } = result;
  const assumptions = ["each unit is used steadily between readings, and as usual after the last"];
  const method = { figures: Object.keys(figures), solver: "hours estimated from dates", exact: false, assumptions };
  return { ...result, methods: [...methods, method] };
}

export function describeQuery(reading: QueryReading): string {
  const { database, part, count = "relevant", units, reports, from, asOf, hasEstimatedHours } = reading;
  const many = (number: number, noun: string): string =>
    `${number.toLocaleString("en-US")} ${noun}${number === 1 ? "" : "s"}`;
  const only = (["model", "place", "cause", "mode"] as const).flatMap((key) =>
    reading[key] === undefined ? [] : `, ${key} ${quote(reading[key])}`,
  );
  const what = `${many(reports, count === "all" ? "report" : `${count} report`)}${part === undefined ? "" : ` of ${quote(part)}`}`;
  const caution = hasEstimatedHours ? " Some hours are estimated from dates, so the figures are approximate." : "";
  return `${database}: ${what} on ${many(units, "unit")}${only.join("")}, ${from ? `from ${from} ` : "up "}to ${asOf}.${caution}`;
}
