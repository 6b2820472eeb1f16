// The symbols of a process flow diagram. Each is entered on its left at the origin, and left on its right.
import type { FlowBlock, FlowLink, FlowNode } from "../../../analyses/views.js";
import type { LifeUnit } from "../../../schema/units.js";
import { type Markup, markup } from "../../markup.js";
import { type Box, circle, labelOf, labelSvg, noted, path } from "../schematic/labels.js";

export type FlowUnit = Extract<FlowBlock, { kind: "unit" }>;

/** What a symbol stands for. A link is given by its position. */
export type Subject =
  { readonly node: FlowNode } | { readonly link: number; readonly unit?: FlowUnit; readonly isSpare?: boolean };

export interface FlowSymbol {
  readonly of: Subject;
  readonly box: Box;
  /** From the corner of its box. */
  readonly svg: Markup;
}

/** A caption of a group, centred on x. */
export interface Caption extends Box {
  readonly svg: Markup;
}

export interface Figure {
  readonly width: number;
  readonly above: number;
  readonly below: number;
  /** Draws it with its entry at a place. */
  readonly place: (x: number, y: number, drawn: Drawn) => void;
}

export interface Drawn {
  readonly symbols: FlowSymbol[];
  readonly captions: Caption[];
  wires: string;
}

const [lead, branchGap] = [12, 8];

function single(of: Subject, width: number, above: number, below: number, svg: Markup): Figure {
  const shifted = markup`<g transform="translate(0 ${above})">${svg}</g>`;
  const place: Figure["place"] = (x, y, { symbols }) =>
    void symbols.push({ of, box: { x, y: y - above, width, height: above + below }, svg: shifted });
  return { width, above, below, place };
}

export const streamArrow = (width: number, half: number): Markup =>
  path("hollow", `M0 ${-half}H${width - 12}L${width} 0L${width - 12} ${half}H0Z`);

export const tank = (width: number, half: number): Markup =>
  markup`${path("hollow", `M0 ${10 - half}Q${width / 2} ${-half - 10} ${width} ${10 - half}V${half}H0Z`)}${path("stroke", `M0 ${10 - half}H${width}`)}`;

export const equipment = (width: number, half: number, isSpare = false): Markup =>
  path(`hollow ${isSpare ? "dashed" : ""}`, `M0 ${-half}H${width}V${half}H0Z`);

export function nodeFigure(node: FlowNode): Figure {
  const { name, kind, amounts } = node;
  const label = labelOf(name, [
    ...noted("demand _", amounts.demand),
    ...noted("up to _", amounts.capacity),
    ...noted("volume _", amounts.volume),
    ...noted("fill ≤ _", amounts.fillLimit),
    ...noted("draw ≤ _", amounts.drawLimit),
  ]);
  if (kind === "junction") {
    const width = Math.max(14, label.width);
    const svg = markup`${path("stroke", `M0 0H${width}`)}${path("solid", circle(width / 2, 0, 3))}${labelSvg(label, width / 2, -label.height - 6)}`;
    return single({ node }, width, label.height + 6, 8, svg);
  }
  if (kind === "buffer") {
    const [width, half] = [Math.max(56, label.width + 12), Math.max(32, label.height / 2 + 14)];
    return single(
      { node },
      width,
      half,
      half,
      markup`${tank(width, half)}${labelSvg(label, width / 2, 5 - label.height / 2)}`,
    );
  }
  const [width, half] = [Math.max(52, label.width + 24), label.height / 2 + 7];
  const svg = markup`${streamArrow(width, half)}${labelSvg(label, width / 2 - 4, -label.height / 2)}`;
  return single({ node }, width, half, half, svg);
}

/** The arrow at the end of a link, with its own limits under it. */
export function arrowFigure(
  link: number,
  { amounts }: FlowLink,
  isBackward: boolean,
  unit: LifeUnit,
  least: number,
): Figure {
  const label = labelOf("", [
    ...noted("up to _", amounts.capacity),
    ...noted("ramp-up _", amounts.rampUp || undefined, unit),
  ]);
  const width = Math.max(least, label.width);
  const head = isBackward ? `M${width / 2 - 5} 0l9-4v8Z` : `M${width / 2 + 5} 0l-9-4v8Z`;
  const svg = markup`${path("stroke", `M0 0H${width}`)}${path("solid", head)}${labelSvg(label, width / 2, 6)}`;
  return single({ link }, width, 20, 8 + label.height, svg);
}

function unitFigure(link: number, unit: FlowUnit, isSpare: boolean): Figure {
  const { name, count, capacity } = unit;
  const label = labelOf(count ? `${count} × ${name}` : name, noted(count ? "capacity _ each" : "capacity _", capacity));
  const [width, half] = [Math.max(48, label.width + 12), label.height / 2 + 5];
  const svg = markup`${equipment(width, half, isSpare)}${labelSvg(label, width / 2, -label.height / 2)}`;
  return single({ link, unit, isSpare }, width, half, half, svg);
}

const total = (lengths: readonly number[], gap: number): number =>
  lengths.reduce((sum, length) => sum + length, gap * Math.max(0, lengths.length - 1));

function inSeries(figures: readonly Figure[]): Figure {
  const [above, below] = (["above", "below"] as const).map((side) => Math.max(0, ...figures.map((own) => own[side])));
  const place: Figure["place"] = (start, y, drawn) => {
    let x = start;
    figures.forEach((figure, at) => {
      if (at > 0) drawn.wires += `M${x - lead} ${y}H${x}`;
      figure.place(x, y, drawn);
      x += figure.width + lead;
    });
  };
  return {
    width: total(
      figures.map(({ width }) => width),
      lead,
    ),
    above,
    below,
    place,
  };
}

function inParallel(figures: readonly Figure[], rule: string | undefined): Figure {
  const label = labelOf("", [rule], 24);
  const width = Math.max(label.width, 2 * lead, ...figures.map((own) => own.width + 2 * lead));
  const heights = figures.map(({ above, below }) => above + below);
  const axes = figures.map(({ above }, at) => total(heights.slice(0, at), 0) + at * branchGap + above);
  const [first = 0, last = 0] = [axes.at(0), axes.at(-1)];
  const [middle, caption] = [Math.round((first + last) / 2), label.height && label.height + 3];
  const place: Figure["place"] = (x, y, drawn) => {
    const top = y - middle;
    drawn.wires +=
      figures.length === 0
        ? `M${x} ${y}h${width}`
        : `M${x} ${top + first}V${top + last}M${x + width} ${top + first}V${top + last}`;
    figures.forEach((figure, at) => {
      const margin = (width - figure.width) / 2;
      drawn.wires += `M${x} ${top + axes[at]}h${margin}m${figure.width} 0h${margin}`;
      figure.place(x + margin, top + axes[at], drawn);
    });
    if (caption > 0)
      drawn.captions.push({ x, y: top - caption, width, height: label.height, svg: labelSvg(label, width / 2, 0) });
  };
  return { width, above: middle + caption, below: total(heights, branchGap) - middle, place };
}

export function blockFigure(link: number, block: FlowBlock, isBackward: boolean, isSpare = false): Figure {
  if (block.kind === "unit") return unitFigure(link, block, isSpare);
  const duty = (block.kind === "parallel" ? block.duty : undefined) ?? Infinity;
  const figures = block.items.map((item, at) => blockFigure(link, item, isBackward, isSpare || at >= duty));
  return block.kind === "series"
    ? inSeries(isBackward ? figures.toReversed() : figures)
    : inParallel(figures, block.rule);
}
