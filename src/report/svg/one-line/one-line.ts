import type { OneLineElement } from "../../../analyses/views.js";
import type { LifeUnit } from "../../../schema/units.js";
import { type Markup, markup } from "../../markup.js";
import { canvas } from "../canvas.js";
import { path } from "../schematic/labels.js";
import { type LegendEntry, legendOf } from "../schematic/legend.js";
import { placeOneLine } from "./placement.js";
import type { Sheet } from "./sheets.js";
import { type Setting, type SymbolKind, symbols } from "./symbols.js";

export function oneLineSvg(title: string, sheet: Sheet, unit: LifeUnit, linkTo: (sheet: number) => string): Markup {
  const { width, height, elements, connectors, buses } = placeOneLine(sheet.elements, sheet.connectors, unit);
  return canvas(title, width, height, [
    path("stroke", buses.map(({ wires }) => wires).join("")),
    buses.map(({ bar }) => bar),
    elements.map(
      ({ of: { name, description }, draw }) =>
        markup`<g><title>${name}${description && `: ${description}`}</title>${draw()}</g>`,
    ),
    connectors.map(({ of, draw }) => markup`<a href="${linkTo(of.sheets[0])}">${draw()}</a>`),
  ]);
}

/** The symbols that these elements use. */
export function legendSvg(elements: readonly OneLineElement[]): Markup {
  const entryOf = (kind: SymbolKind, setting: Partial<Setting> = {}, words = symbols[kind].words): LegendEntry => {
    const { height, reach, draw } = symbols[kind];
    const pins = kind === "transfer-switch" ? [-12, 12] : [0];
    return { words, height, width: 2 * (setting.pins ? 19 : reach), symbol: draw({ pins, ...setting }) };
  };
  const entries = (Object.keys(symbols) as SymbolKind[]).flatMap((kind) => {
    const has = (is: (element: OneLineElement) => boolean | undefined): boolean =>
      elements.some((element) => element.kind === kind && is(element));
    const hasCords = ({ inputs }: OneLineElement): boolean => kind === "load" && inputs.length > 1;
    return [
      has((own) => !own.isOpen && !own.hasBypass && !hasCords(own)) && entryOf(kind),
      has(({ isOpen }) => isOpen) && entryOf(kind, { isOpen: true }, `${symbols[kind].words}, normally open (N.O.)`),
      has(({ hasBypass }) => hasBypass) && entryOf(kind, { hasBypass: true }, "UPS, battery and static bypass"),
      has(hasCords) && entryOf(kind, { pins: [-10, 10] }, "Load that any one cord can feed"),
    ].filter((entry) => entry !== false);
  });
  return legendOf([{ words: "Bus", width: 32, height: 0, symbol: path("busbar", "M-16 0H16") }, ...entries]);
}
