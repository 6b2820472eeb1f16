// Each symbol of a one-line with its label, and the room that they take.
import type { OneLineElement } from "../../../analyses/views.js";
import type { LifeUnit } from "../../../schema/units.js";
import { type Markup, markup } from "../../markup.js";
import { type Label, labelOf, labelSvg, noted, path } from "../schematic/labels.js";
import type { Part, PlacedPart } from "../schematic/layout.js";
import type { Oriented } from "./orient.js";
import { type Setting, type SymbolKind, symbols } from "./symbols.js";

/** Where a bus goes on to other sheets, from 0. */
export interface Connector extends Omit<Oriented, "element"> {
  readonly sheets: readonly number[];
}

const labelGap = 5;
/** Half the distance between the two legs of a tie, and how far below their ends its symbol lies. */
const [tieReach, tieDrop] = [30, 12];

function notesOf({ isOpen, isOneWay, amounts }: OneLineElement, unit: LifeUnit): string[] {
  return [
    ...(isOpen ? ["N.O."] : []),
    ...(isOneWay ? ["one way"] : []),
    ...noted("rated _", amounts.rating),
    ...noted("length _", amounts.length),
    ...noted("load _", amounts.power),
    ...noted("_ cust.", Number(amounts.customers) === 1 ? undefined : amounts.customers),
    ...noted("starts in _", amounts.startTime || undefined, unit),
    ...noted("battery _", amounts.rideThrough, unit),
  ];
}

/** A part's size, and how it is drawn once it has its place. */
export interface Figure extends Omit<Part, "inputs" | "output"> {
  /** For a tie: how far below its top the symbol lies. */
  readonly drop?: number;
  readonly draw: (placed: PlacedPart, setting?: Partial<Setting>) => Markup;
}

function tieFigure(kind: SymbolKind, label: Label, own: Omit<Setting, "pins">, legs: number): Figure {
  const { height, reach, draw } = symbols[kind];
  const [half, drop] = [Math.max(tieReach, height / 2 + 4, Math.ceil(legs / 2)), Math.max(tieDrop, reach + 1)];
  const side = Math.max(half + 2, label.width / 2);
  return {
    height: drop + reach + label.height,
    left: side,
    right: side,
    pinGap: 2 * half,
    isTie: true,
    drop,
    draw: ({ pins, level }, setting) => {
      const leads = pins.map((x) => `M${x} ${level === undefined ? 0 : drop}V${drop}H${(Math.sign(x) * height) / 2}`);
      const turned = markup`<g transform="translate(${height / 2} ${drop}) rotate(90)">${draw({ ...own, ...setting, pins: [0] })}</g>`;
      return markup`${path("stroke", leads.join(""))}${turned}${labelSvg(label, 0, drop + reach)}`;
    },
  };
}

export const isTie = ({ element, below }: Oriented): boolean => below === undefined && element.output !== undefined;

/** `legs` is the room that the elements on the two legs of a tie need between them. */
export function figureOf(oriented: Oriented, unit: LifeUnit, legs = 0): Figure {
  const { element, above } = oriented;
  const kind = element.kind as SymbolKind;
  const label = labelOf(element.name, notesOf(element, unit));
  if (isTie(oriented)) return tieFigure(kind, label, element, legs);
  const { height, pinGap = 0, draw, reach: least } = symbols[kind];
  const reach = kind === "ups" ? least : Math.max(least, ((above.length - 1) * pinGap) / 2 + 9 * Math.sign(pinGap));
  const symbol = ({ pins }: PlacedPart, setting?: Partial<Setting>): Markup => draw({ ...element, ...setting, pins });
  if (kind === "load") {
    const side = Math.max(reach, label.width / 2);
    const labelled: Figure["draw"] = (placed) => markup`${symbol(placed)}${labelSvg(label, 0, height + 2)}`;
    return { height: height + 2 + label.height, left: side, right: side, pinGap, draw: labelled };
  }
  const whole = Math.max(height, label.height);
  // The symbol of a supply sits on its wire, and any other is centred on its label.
  const top = above.length === 0 ? whole - height : above.length > 1 ? 0 : (whole - height) / 2;
  const leads = `${above.length === 1 && top > 0 ? `M0 0V${top}` : ""}${top + height < whole ? `M0 ${top + height}V${whole}` : ""}`;
  const isBlade = kind === "breaker" || kind === "switch";
  const start = (isBlade ? 5 : reach) + labelGap;
  return {
    height: whole,
    left: reach,
    right: start + label.width,
    pinGap,
    isFirstOnAxis: kind === "ups",
    staysNear: kind === "generator",
    draw: (placed, setting) =>
      markup`${path("stroke", leads)}<g transform="translate(0 ${top})">${symbol(placed, setting)}</g>${labelSvg(label, start, (whole - label.height) / 2, "end")}`,
  };
}

export function connectorFigure({ above, below, sheets }: Connector): Figure {
  const numbers = sheets.map((sheet) => sheet + 1);
  const isRange = numbers.length > 2 && numbers.every((own, at) => own === numbers[0] + at);
  const listed = isRange ? `${numbers[0]} to ${numbers.at(-1)}` : numbers.join(", ");
  const label = labelOf(below ?? above[0], [`${numbers.length > 1 ? "sheets" : "sheet"} ${listed}`]);
  const side = Math.max(8, label.width / 2);
  const top = below === undefined ? 0 : label.height + 2;
  const shape = path("hollow", `M-7 ${top}h14v9l-7 7l-7-7Z`);
  const draw = (): Markup => markup`${shape}${labelSvg(label, 0, below === undefined ? 18 : 0)}`;
  return { height: label.height + 18, left: side, right: side, staysNear: true, draw };
}
