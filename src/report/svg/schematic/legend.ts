import { type Markup, markup } from "../../markup.js";
import { canvas } from "../canvas.js";
import { labelOf, labelSvg } from "./labels.js";

/** A symbol that hangs from the origin, and what it stands for. */
export interface LegendEntry {
  readonly words: string;
  readonly symbol: Markup;
  readonly width: number;
  readonly height: number;
}

const [widest, gap, margin] = [1060, 22, 8];

export function legendOf(entries: readonly LegendEntry[]): Markup {
  const pitch = Math.max(24, ...entries.map(({ height }) => height)) + margin;
  let [x, row, right] = [margin, 0, 0];
  const drawn = entries.map(({ words, symbol, width, height }) => {
    const label = labelOf("", [words], 14);
    if (x + width + label.width > widest) [x, row] = [margin, row + 1];
    const [left, middle] = [x, margin / 2 + (row + 0.5) * pitch];
    x += width + label.width + gap + 6;
    right = Math.max(right, x);
    return markup`<g transform="translate(${left + width / 2} ${middle - height / 2})">${symbol}</g>${labelSvg(label, left + width + 6, middle - label.height / 2, "end")}`;
  });
  const [width, height] = [right - gap + margin, (row + 1) * pitch + margin];
  return canvas("Legend", width, height, [
    markup`<rect class="frame" x="0.5" y="0.5" width="${width - 1}" height="${height - 1}"/>`,
    drawn,
  ]);
}
