// Finding the row of headers, and telling which column is which.
import { type CellValue, cellsOfRow, type Grid, type Headers } from "./grid.js";

/** Words of a header that only give its unit. */
const unitWords = new Set(
  `in per ms s sec secs seconds min mins minutes h hr hrs hour hours d day days wk week weeks mo month months y yr yrs
   year years km kilometres kilometers mi miles cycles revolutions revs c f k degc degf deg celsius fahrenheit kelvin
   v kv mv volts a ma w rh pct percent fit fpmh mpa n kn g hz mm um`.split(/\s+/),
);

/** Headers are looked for this far down. */
export const headerDepth = 100;

/** The words of a header, in lower case and without accents: "timeTo_failure (h)" has time, to, failure and h. */
export function wordsOf(header: string): string[] {
  const spaced = header
    .slice(0, 200)
    .replace(/(\p{Ll}{2})(\p{Lu})/gu, "$1 $2")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "");
  return spaced.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

export const simplified = (header: string): string => wordsOf(header).join("");

/** What a header has in brackets. */
export const bracketed = (header: string): string | undefined =>
  /[([]([^()[\]]*)[)\]]\W*$/.exec(header.replaceAll("（", "(").replaceAll("）", ")"))?.[1].trim();

/** The header as it is, then without what it has in brackets, then without the unit that ends it. */
function spellings(header: string): string[] {
  const words = wordsOf(header.replace(/[([][^()[\]]*[)\]]/g, " "));
  const forms = [simplified(header), words.join("")];
  // The N of a serial or part number is no newton.
  if (/^[sp]n$/.test(forms[1])) return forms;
  while (words.length > 1 && unitWords.has(words[words.length - 1])) {
    words.pop();
    forms.push(words.join(""));
  }
  return forms;
}

export interface Match<Key extends string> {
  readonly key: Key;
  /** The header is the key itself, and not one of its other names. */
  readonly isOwnName: boolean;
}

export type Matcher<Key extends string = string> = (header: CellValue) => Match<Key> | undefined;

export function matcherFor<Key extends string>(headers: Headers<Key>): Matcher<Key> {
  const keys = Object.keys(headers) as Key[];
  const matches = new Map<string, Match<Key>>();
  for (const key of keys)
    for (const other of headers[key].split(",")) matches.set(simplified(other), { key, isOwnName: false });
  for (const key of keys) matches.set(simplified(key), { key, isOwnName: true });
  matches.delete("");
  return (header) =>
    spellings(String(header))
      .map((spelling) => matches.get(spelling))
      .find((match) => match);
}

export const looksNumeric = (cell: CellValue): boolean =>
  typeof cell === "number" || /^[-+−]?[.,]?\d[\d\s.,'’/:-]*(?:e[-+]?\d+)?$/i.test(cell);

export const isUnitOnly = (cell: CellValue): boolean =>
  typeof cell === "string" && (/^[([].*[)\]]$|^[-%]$/.test(cell) || unitWords.has(simplified(cell)));

export interface HeaderRow {
  /** Absent where the table starts with its data. */
  readonly row?: number;
  readonly firstDataRow: number;
  /** How many of the keys it names. */
  readonly score: number;
}

const filledIn = (cells: readonly CellValue[]): number => cells.filter((cell) => cell !== "").length;

/** With no header that is known: the row of text that stands above the first numbers, if it is as wide as they are. */
function unknownHeader(rows: readonly CellValue[][]): HeaderRow {
  const first = rows.findIndex((cells) => cells.some(looksNumeric));
  const above = rows.slice(0, first < 0 ? 1 : first).findLastIndex((cells) => filledIn(cells) > 0);
  return above >= 0 && (first < 0 || filledIn(rows[above]) >= filledIn(rows[first]))
    ? { row: above, firstDataRow: above + 1, score: 0 }
    : { firstDataRow: Math.max(0, first), score: 0 };
}

/** The row that names most of the keys. `given` is the user's word on it. */
export function findHeaderRow(grid: Grid, match: Matcher, given?: number): HeaderRow {
  const scoreOf = (cells: readonly CellValue[]): number =>
    new Set(cells.flatMap((cell) => match(cell)?.key ?? [])).size;
  if (given === 0) return { firstDataRow: 0, score: 0 };
  if (given !== undefined) {
    let row = 0;
    while (row < grid.rowCount && grid.rowNumber(row) < given) row++;
    return { row, firstDataRow: row + 1, score: scoreOf(cellsOfRow(grid, row)) };
  }
  const rows = Array.from({ length: Math.min(grid.rowCount, headerDepth) }, (_, row) => cellsOfRow(grid, row));
  let best: { row: number; score: number; filled: number } | undefined;
  let hasDataBelow = false;
  for (const [row, cells] of rows.entries()) {
    const [score, filled, hasNumber] = [scoreOf(cells), filledIn(cells), cells.some(looksNumeric)];
    // A row of data may hold one such word, as "Failed"; and of two like rows with nothing between, one is a title.
    const lead = best ? score - best.score || filled - best.filled : 1;
    const isUnits = best?.row === row - 1 && cells.every((cell) => cell === "" || isUnitOnly(cell));
    if (score > (hasNumber ? 1 : 0) && !isUnits && (lead > 0 || (lead === 0 && filled === 1 && !hasDataBelow))) {
      best = { row, score, filled };
      hasDataBelow = false;
    } else hasDataBelow ||= hasNumber;
  }
  return best ? { row: best.row, firstDataRow: best.row + 1, score: best.score } : unknownHeader(rows);
}
