// The columns that each analysis looks for in its tables. A table that is not listed is still edited, without hints.
import { modeHeaders, textHeaders as modeTexts } from "../../analyses/fmeca/columns.js";
import { modeLibraryHeaders } from "../../analyses/fmeca/from-prediction.js";
import { historyHeaders } from "../../analyses/growth/histories.js";
import { isCurveName } from "../../analyses/growth/stage-curves.js";
import { stageHeaders } from "../../analyses/growth/stages.js";
import { lifeHeaders } from "../../analyses/life-data/data/life-table.js";
import { measurementHeaders } from "../../analyses/life-data/degradation.js";
import { returnHeaders, shipmentHeaders } from "../../analyses/life-data/field/returns-table.js";
import { stressHeaders } from "../../analyses/life-data/stress/stress-data.js";
import { elementHeaders } from "../../analyses/one-line/network/element-table.js";
import { partHeaders, textHeaders as partTexts } from "../../analyses/prediction/columns.js";
import { factorHeaders } from "../../analyses/prediction/factor-tables.js";
import type { Headers } from "../../formats/tables/grid.js";
import { matcherFor } from "../../formats/tables/headers.js";
import { inside } from "../forms/shape.js";

export interface TableKind {
  readonly headers: Headers;
  /** The columns of an empty table. */
  readonly usual: readonly string[];
  /** The keys that hold words. Where there are some, a column of no known key is taken for words too. */
  readonly texts?: Headers;
  /** Where it may be written as lists: each one's key, with the header that means the same in a table. */
  readonly lists?: Readonly<Record<string, string>>;
  /** What an empty table says. */
  readonly advice: string;
}

export const lives: TableKind = {
  headers: lifeHeaders,
  usual: ["time", "state"],
  lists: { failures: "failures", suspensions: "suspensions" },
  advice: "A row for each unit: its age, and F if it failed or S if it was still running.",
};
export const parts: TableKind = {
  headers: partHeaders,
  usual: ["part", "quantity", "rate", "type"],
  texts: partTexts,
  advice: "A row for each part: its own rate, such as 40 FIT, or a handbook type, such as chip resistor.",
};
export const modes: TableKind = {
  headers: modeHeaders,
  usual: ["item", "mode", "endEffect", "severity", "occurrence", "detection"],
  texts: modeTexts,
  advice: "A row for each way in which an item can fail, with its effect and its ratings from 1 to 10.",
};
export const histories: TableKind = {
  headers: historyHeaders,
  usual: ["time", "state"],
  lists: { failures: "time" },
  advice: "A row for each failure, at the total time on test. A last row with the state S ends the test.",
};

const elements: TableKind = {
  headers: elementHeaders,
  usual: ["name", "kind", "from", "to", "rate", "mttr"],
  texts: Object.fromEntries(
    ["name", "kind", "from", "to", "at", "like", "description", "battery", "bypass"].map((key) => [key, ""]),
  ),
  advice:
    "A row for each element: its name, its kind, such as breaker or load, its buses, and its failure rate and repair time.",
};

const plain = (headers: Headers, advice: string, usual = Object.keys(headers)): TableKind => ({
  headers,
  usual,
  advice,
});

const byKey = new Map<string, TableKind>([
  ["parts", parts],
  ["library", parts],
  ["worksheet", modes],
  ["modeLibrary", plain(modeLibraryHeaders, "A row for each mode of each type of part.")],
  ["factorTables", plain(factorHeaders, "A row for each value of a factor.", ["factor", "type", "value"])],
  ["returns", plain(returnHeaders, "A row for the returns of each shipment in each period.")],
]);

const byType = new Map<unknown, TableKind>([
  ...["life-fit", "life-comparison", "survival-estimate", "fleet-forecast"].map((type) => [type, lives] as const),
  [
    "accelerated-life",
    { ...lives, headers: { ...lifeHeaders, ...stressHeaders }, usual: ["time", "state", "temperature"] },
  ],
  ["degradation", plain(measurementHeaders, "A row for each measurement of each unit.")],
  [
    "warranty",
    plain(shipmentHeaders, "A row for each shipment, and a column for the returns of each period after it."),
  ],
  ["one-line", elements],
  ["growth", histories],
  ["failure-trend", histories],
]);

const stages = {
  ...plain(stageHeaders, "A row for each stage of testing.", ["stage", "trials", "failures"]),
  lists: { reliabilities: "reliability" },
};
const unknown = plain({}, "", ["column 1"]);

/** The kind of table that a key of an analysis holds. */
export function tableKindOf(analysis: unknown, key: string): TableKind {
  const [type, model] = [inside(analysis, "type"), inside(analysis, "model")];
  if (type === "growth" && typeof model === "string" && isCurveName(model)) return stages;
  return byKey.get(key) ?? byType.get(type) ?? unknown;
}

export function textColumnsOf({ headers, texts }: TableKind): (header: string) => boolean {
  const match = matcherFor(headers);
  return (header) => {
    const key = match(header)?.key;
    return texts !== undefined && (key === undefined || Object.hasOwn(texts, key));
  };
}
