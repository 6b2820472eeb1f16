import type { FlowView } from "../../../analyses/views.js";
import type { LifeUnit } from "../../../schema/units.js";
import { type Markup, markup } from "../../markup.js";
import { canvas } from "../canvas.js";
import { circle, path } from "../schematic/labels.js";
import { type LegendEntry, legendOf } from "../schematic/legend.js";
import { type Caption, equipment, type FlowSymbol, streamArrow, tank } from "./figures.js";
import { type FlowPlacement, type Pipe, pipeLine, placeFlow } from "./placement.js";

/** A plant that is longer than `longest` goes on in strips, one under another. */
const [longest, stripLength] = [1400, 1000];
const [markRadius, margin] = [9, 10];

function boundsOfStrips({ width, cuts }: FlowPlacement): number[] {
  const count = width > longest ? Math.ceil(width / stripLength) : 1;
  const nearest = (place: number): number =>
    cuts.slice(1, -1).reduce((best, cut) => (Math.abs(cut - place) < Math.abs(best - place) ? cut : best), 0);
  return [...new Set(Array.from({ length: count }, (_, strip) => nearest((strip * width) / count))), width];
}

const lettersOf = (number: number): string =>
  (number >= 26 ? lettersOf(Math.floor(number / 26) - 1) : "") + String.fromCharCode(65 + (number % 26));

export const captionSvg = ({ x, y, svg }: Caption): Markup => markup`<g transform="translate(${x} ${y})">${svg}</g>`;

function symbolSvg({ of, box, svg }: FlowSymbol, { links }: FlowView): Markup {
  const { description } = "node" in of ? of.node : (of.unit ?? links[of.link]);
  const name = "node" in of ? of.node.name : (of.unit?.name ?? `${links[of.link].from} to ${links[of.link].to}`);
  return markup`<g transform="translate(${box.x} ${box.y})"><title>${name}${description && `: ${description}`}</title>${svg}</g>`;
}

function legendSvg({ stages }: FlowPlacement, isCut: boolean): Markup {
  const subjects = stages.flatMap(({ symbols }) => symbols.map(({ of }) => of));
  const entry = (words: string, symbol: Markup, half = 8): LegendEntry => ({
    words,
    width: 32,
    height: 2 * half,
    symbol: markup`<g transform="translate(-16 ${half})">${symbol}</g>`,
  });
  const entries = [
    entry("Feed or product", streamArrow(32, 8)),
    entry("Equipment", equipment(32, 8)),
    subjects.some((of) => "link" in of && of.isSpare) && entry("On standby", equipment(32, 8, true)),
    subjects.some((of) => "node" in of && of.node.kind === "buffer") && entry("Tank", tank(32, 15), 15),
    isCut && entry("Goes on at the same letter", path("hollow", circle(16, 0, markRadius))),
  ];
  return legendOf(entries.filter((own) => own !== false));
}

/** The strips of the drawing, and then its legend. */
export function flowSvgs(view: FlowView, unit: LifeUnit): Markup[] {
  const placement = placeFlow(view, unit);
  const bounds = boundsOfStrips(placement);
  let marks = 0;
  const crossing = bounds.map((cut) =>
    placement.pipes
      .filter(({ x }) => x[0] < cut && cut <= x[1])
      .map(({ y }) => y[0])
      .sort((a, b) => a - b)
      .map((y) => ({ y, letters: lettersOf(marks++) })),
  );
  const strips = bounds.slice(1).map((end, at) => {
    const start = bounds[at];
    const stages = placement.stages.filter(({ x }) => start <= x && x < end);
    const pipes = placement.pipes
      .filter(({ x }) => x[1] >= start && x[0] < end)
      .map(
        ({ x, y }): Pipe => ({
          x: [
            Math.max(start - (at > 0 ? margin : 0), x[0] < start ? -Infinity : x[0]),
            Math.min(end + margin, x[1] >= end ? Infinity : x[1]),
          ],
          y,
        }),
      );
    const ys = [...stages.flatMap(({ top, bottom }) => [top, bottom]), ...pipes.flatMap(({ y }) => y)];
    const [top, bottom] = [Math.min(...ys) - margin, Math.max(...ys) + margin];
    const reach = margin + 2 * markRadius + 2;
    const [left, right] = [at > 0 ? start - reach : start, at + 2 < bounds.length ? end + reach : end];
    const marksAt = (cut: number, x: number): Markup[] =>
      crossing[cut].map(
        ({ y, letters }) =>
          markup`${path("hollow", circle(x, y, markRadius))}<text class="mark" x="${x}" y="${y + 3.5}">${letters}</text>`,
      );
    const content = [
      path("stroke", pipes.map(pipeLine).join("") + stages.map(({ wires }) => wires).join("")),
      stages.map(({ symbols, captions }) => [symbols.map((own) => symbolSvg(own, view)), captions.map(captionSvg)]),
      marksAt(at, start - margin - markRadius),
      marksAt(at + 1, end + margin + markRadius),
    ];
    return canvas(
      view.title,
      right - left,
      bottom - top,
      markup`<g transform="translate(${-left} ${-top})">${content}</g>`,
    );
  });
  return [...strips, legendSvg(placement, strips.length > 1)];
}
