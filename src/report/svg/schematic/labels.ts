// Lines of text beside a symbol, and the room that they take.
import { formatNumber, formatValue } from "../../../analyses/numbers.js";
import type { Amount } from "../../../analyses/views.js";
import type { LifeUnit } from "../../../schema/units.js";
import { type Markup, markup } from "../../markup.js";
import { widthOf } from "../../plain-text.js";
import { fitLines } from "../canvas.js";

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Label {
  readonly names: readonly string[];
  readonly notes: readonly string[];
  readonly width: number;
  readonly height: number;
}

const pitch = 12;

/** In ems, and generous, since the reader's font is not known. Tags are often all capitals. */
const emsOf = (text: string): number =>
  0.62 * widthOf(text) +
  0.13 * (text.match(/\p{Lu}/gu)?.length ?? 0) +
  0.3 * (text.match(/[mwMW@%]/g)?.length ?? 0) -
  0.24 * (text.match(/[iljtf.,:; -]/g)?.length ?? 0);

export function labelOf(name: string, remarks: readonly (string | false | undefined)[] = [], letters = 18): Label {
  const [names, notes] = [fitLines(name, letters, 3), remarks.flatMap((note) => fitLines(note || "", letters + 4, 2))];
  const width = Math.max(0, ...names.map((line) => 11 * emsOf(line)), ...notes.map((line) => 10 * emsOf(line)));
  return { names, notes, width: 2 * Math.ceil(width / 2), height: pitch * (names.length + notes.length) };
}

/** Words with an amount in the place of their underscore, or nothing without one. With a unit it is a time. */
export function noted(words: string, amount: Amount | undefined, unit?: LifeUnit): string[] {
  if (amount === undefined) return [];
  const text =
    typeof amount === "string"
      ? amount
      : unit
        ? formatValue({ value: amount, format: "time" }, unit)
        : formatNumber(amount);
  return [words.replace("_", () => text)];
}

/** With its top at y. It is centred on x, unless `kind` is "end", which starts there. */
export function labelSvg({ names, notes }: Label, x: number, y: number, kind = ""): Markup {
  return markup`${[...names, ...notes].map(
    (line, at) =>
      markup`<text class="${at < names.length ? "tag" : "detail"} ${kind}" x="${x}" y="${y + 9.5 + at * pitch}">${line}</text>`,
  )}`;
}

export const circle = (x: number, y: number, radius: number): string =>
  `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0Z`;

export const path = (kind: string, line: string): Markup =>
  line === "" ? markup`` : markup`<path class="${kind}" d="${line}"/>`;
