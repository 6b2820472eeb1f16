// The symbols of IEC 60617. Each hangs from the origin, where its supply enters, and has its output straight below.
import type { OneLineElement } from "../../../analyses/views.js";
import { type Markup, markup } from "../../markup.js";
import { circle, path } from "../schematic/labels.js";

export type SymbolKind = Exclude<OneLineElement["kind"], "bus">;

export interface Setting {
  readonly isOpen?: boolean;
  readonly hasBypass?: boolean;
  /** Where each input enters. */
  readonly pins: readonly number[];
  /** The input that a transfer switch is on. */
  readonly position?: number;
}

interface Shape {
  readonly words: string;
  readonly height: number;
  /** Half of its width, with one input. */
  readonly reach: number;
  readonly pinGap?: number;
  readonly draw: (setting: Setting) => Markup;
}

const drawn = (stroke: string, hollow = "", solid = ""): Markup =>
  markup`${path("hollow", hollow)}${path("stroke", stroke)}${path("solid", solid)}`;

/** A blade that is hinged below. Closed, it reaches its contact, which has the mark of its kind. */
const contact = (mark: string, lean: number, { isOpen }: Setting): Markup =>
  drawn(`M0 0V6${mark}M0 28V23L${isOpen ? "-11 9" : `${-lean} 6`}`, "", circle(0, 23, 1.2));

/** A converter's box, with the signs of alternating and direct current in its corners. */
function converter(y: number, isRectifier: boolean): string {
  const [wave, level] = isRectifier ? [`M-8 ${y + 6}`, `M1 ${y + 14}`] : [`M0 ${y + 15}`, `M-8 ${y + 4}`];
  return `M-11 ${y + 20}L11 ${y}${wave}q2-4 4 0t4 0${level}h7m0 3h-7`;
}

function ups({ hasBypass, pins }: Setting): Markup {
  const bypass = pins[1] ?? -31;
  const side = hasBypass && bypass < 0 ? 1 : -1;
  const battery = `M0 36H${20 * side}m0-8v16m${4 * side}-12v8m${4 * side}-12v16m${4 * side}-12v8`;
  const staticSwitch = `M${bypass - 5} 41h10M${bypass - 5} 32h10l-5 9Z`;
  const around = `${pins.length > 1 ? `M${bypass} 0` : `M0 3H${bypass}`}V32m0 9V69H0${staticSwitch}`;
  return drawn(
    `M0 0V9M0 29V43M0 63V72${converter(9, true)}${converter(43, false)}${battery}${hasBypass ? around : ""}`,
    "M-11 9h22v20h-22ZM-11 43h22v20h-22Z",
  );
}

function transferSwitch({ pins, position = 0 }: Setting): Markup {
  const edge = Math.max(...pins, 12) + 9;
  return markup`${path("hollow", `M${-edge} 3H${edge}V35H${-edge}Z`)}${drawn(
    `${pins.map((x) => `M${x} 0V9`).join("")}M0 38V28L${pins[position] ?? 0} 13`,
    pins.map((x) => circle(x, 11, 2.2)).join(""),
    circle(0, 28, 1.6),
  )}`;
}

function load({ pins }: Setting): Markup {
  if (pins.length < 2) return drawn("M0 0V6", "", "M-5.5 6h11L0 19Z");
  const edge = Math.max(...pins) + 9;
  return drawn("", `M${-edge} 9H${edge}V19H${-edge}Z`, pins.map((x) => `M${x - 3.5} 0h7L${x} 8Z`).join(""));
}

export const symbols: Readonly<Record<SymbolKind, Shape>> = {
  source: {
    words: "Utility supply",
    height: 30,
    reach: 14,
    draw: () => drawn("M0 28V30M-14 14L0 0L14 14L0 28ZM-14 0L14 28M14 0L-14 28", "M-14 0h28v28h-28Z"),
  },
  generator: {
    words: "Generator",
    height: 30,
    reach: 14,
    draw: () => markup`${drawn("M0 28V30M-6 20q3-5 6 0t6 0", circle(0, 14, 14))}<text class="tag bold" y="14">G</text>`,
  },
  line: { words: "Line or cable", height: 24, reach: 7, draw: () => drawn("M0 0V24M-5 11l10-5M-5 15l10-5M-5 19l10-5") },
  transformer: {
    words: "Transformer",
    height: 38,
    reach: 11,
    draw: () => drawn("M0 0V2M0 36V38", circle(0, 12.5, 10.5) + circle(0, 25.5, 10.5)),
  },
  breaker: { words: "Breaker", height: 28, reach: 11, draw: (setting) => contact("m-4-4l8 8m0-8l-8 8", 0, setting) },
  switch: { words: "Switch", height: 28, reach: 11, draw: (setting) => contact("m-5 0h10", 3, setting) },
  fuse: {
    words: "Fuse",
    height: 28,
    reach: 7,
    draw: ({ isOpen }) => drawn(isOpen ? "M0 0V9M0 19V28" : "M0 0V28", "M-4.5 4h9v20h-9Z"),
  },
  "transfer-switch": { words: "Transfer switch", height: 38, reach: 21, pinGap: 24, draw: transferSwitch },
  ups: { words: "UPS and battery", height: 72, reach: 37, pinGap: 31, draw: ups },
  load: { words: "Load", height: 20, reach: 9, pinGap: 20, draw: load },
};
