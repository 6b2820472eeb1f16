import { isRecord } from "../../common/records.js";

const isTable = (value: unknown): boolean =>
  typeof value === "string"
    ? /\.(csv|tsv|txt|dat|xlsx)$/i.test(value)
    : isRecord(value) &&
      ("rows" in value || "file" in value || [value.failures, value.reliabilities].some(Array.isArray));

/** Whether an analysis seems to name a table. It is asked before any schema has loaded. */
export const hasTable = (analysis: Readonly<Record<string, unknown>>): boolean =>
  Object.values(analysis).some(
    (value) => isTable(value) || (typeof value === "object" && Object.values(value ?? {}).some(isTable)),
  );

/** Parts lists, worksheets and the elements of a one-line need the whole page. Beside other tables there is room for the results. */
export const hasWideTable = ({ parts, worksheet, table, type }: Readonly<Record<string, unknown>>): boolean =>
  [parts, worksheet, type === "one-line" && table].some(isTable);
