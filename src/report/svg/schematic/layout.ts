// A layout with right-angled wires, from the top down. Parts in series stand in straight columns, and nets run sideways
// in the channels between rows. Nothing overlaps, and a wire crosses another only where that runs sideways.
import { groupBy } from "../../../common/group-by.js";
import { columnsOf, type Junction, type Net, type Part } from "./columns.js";
import { orderOf } from "./order.js";
import { labelPinOf, overhang, type Pin, pinsOf, positionsOf, rowsOf } from "./positions.js";
import { overlap, type Run, tracksOf } from "./tracks.js";

export type { Net, Part };

export interface PlacedPart {
  /** Its axis, and its top. */
  readonly x: number;
  readonly y: number;
  /** Where each input enters, from the axis. */
  readonly pins: readonly number[];
  /** For a part between two bars that lie end to end: their height, at which it may be drawn. */
  readonly level?: number;
}

export interface Stretch {
  readonly net: number;
  readonly from: number;
  readonly to: number;
}

export interface Drop extends Stretch {
  readonly x: number;
  /** The parts that it leads from and into, if any. */
  readonly after?: number;
  readonly part?: number;
  /** The heights at which it crosses other nets. */
  readonly crossings: readonly number[];
}

export interface PlacedRun extends Stretch {
  readonly y: number;
  readonly isBar: boolean;
  readonly labelX: number;
  /** Where wires join it. */
  readonly joints: readonly number[];
}

export interface Schematic {
  readonly width: number;
  readonly height: number;
  readonly parts: readonly PlacedPart[];
  /** The top of each row. A line across the drawing there meets only upright wires. */
  readonly rows: readonly number[];
  /** The upright wires, and the sideways ones. */
  readonly drops: readonly Drop[];
  readonly runs: readonly PlacedRun[];
}

export interface Spacing {
  /** The height of a channel with nothing in it. */
  readonly channel: number;
  /** The height of a track for wires, and of one with a bar and its label. */
  readonly wire: number;
  readonly bar: number;
}

const margin = 10;

interface Span extends Run {
  readonly junction: Junction;
  readonly ends: readonly [number, number];
  readonly labelX: number;
}

function spanOf(junction: Junction, pins: readonly Pin[], placeOf: (pin: Pin) => number): Span {
  const [feeders, users] = [true, undefined].map((side) =>
    pins.filter(({ isFeeder }) => isFeeder === side).map(placeOf),
  );
  const reach = junction.isBar ? overhang : 0;
  const [from, to] = [Math.min(...feeders, ...users) - reach, Math.max(...feeders, ...users) + reach];
  const labelX = placeOf(labelPinOf(pins));
  return { junction, feeders, users, from, to: Math.max(to, labelX + junction.labelWidth), ends: [from, to], labelX };
}

export function layOut(parts: readonly Part[], nets: readonly Net[], spacing: Spacing): Schematic {
  if (parts.length === 0) return { width: 0, height: 0, parts: [], rows: [], drops: [], runs: [] };
  const order = orderOf(columnsOf(parts, nets));
  const pins = pinsOf(order, parts);
  const positions = positionsOf(order, parts, pins);
  const reachOf = (column: number, side: "left" | "right"): number =>
    Math.max(overhang, ...order[column].parts.map((part) => parts[part][side]));
  const lefts = pins.map(({ column, offset }) => positions[column] + offset - overhang);
  const shift =
    margin -
    lefts.reduce(
      (least, left) => Math.min(least, left),
      Math.min(...positions.map((x, column) => x - reachOf(column, "left"))),
    );
  const xs = positions.map((x) => x + shift);
  const placeOf = ({ column, offset }: Pin): number => xs[column] + offset;
  const spans = new Map(
    [...groupBy(pins, ({ junction }) => junction)].map(([junction, own]) => [junction, spanOf(junction, own, placeOf)]),
  );
  const channels = groupBy(spans.values(), ({ junction }) => junction.channel);

  const heights = Array.from({ length: Math.max(...order.map(({ bottom }) => bottom)) + 1 }, () => 0);
  for (const column of order)
    rowsOf(column).forEach((row, at) => (heights[row] = Math.max(heights[row], parts[column.parts[at]].height)));
  const levels = new Map<Junction, number>();
  let y = margin;
  const tops = heights.map((height, row) => {
    const own = channels.get(row) ?? [];
    // Where it costs no crossing, bars take the upper tracks, so that like bars are level.
    const sideways = own
      .filter(({ from, to }) => to > from)
      .sort((a, b) => Number(b.junction.isBar) - Number(a.junction.isBar));
    const tracks = tracksOf(sideways);
    for (const { junction } of own) levels.set(junction, y);
    for (const [, onTrack] of [...groupBy(sideways.keys(), (span) => tracks[span])].sort(([a], [b]) => a - b)) {
      y += onTrack.some((span) => sideways[span].junction.isBar) ? spacing.bar : spacing.wire;
      for (const span of onTrack) levels.set(sideways[span].junction, y);
    }
    const top = y + (sideways.length > 0 ? spacing.wire : row > 0 ? spacing.channel : 0);
    y = top + height;
    return top;
  });
  const levelOf = (junction: Junction): number => levels.get(junction) ?? 0;
  const runs = [...spans.values()].flatMap(({ junction, ends: [from, to], labelX, feeders, users }): PlacedRun[] => {
    const { net, isBar } = junction;
    return to > from ? [{ net, from, to, y: levelOf(junction), isBar, labelX, joints: [...feeders, ...users] }] : [];
  });

  /** The height of two bars that face one another across a part, with nothing else there. */
  const levelBetween = (own: readonly Pin[]): number | undefined => {
    const [left, right] = own.map(({ junction }) => junction && spans.get(junction));
    if (own.length !== 2 || !left?.junction.isBar || !right?.junction.isBar) return undefined;
    const gap = { from: placeOf(own[0]), to: placeOf(own[1]), feeders: [], users: [] };
    const isFacing = left.ends[1] === gap.from + overhang && right.ends[0] === gap.to - overhang;
    const isAlone = channels
      .get(own[0].channel)
      ?.every((span) => span === left || span === right || !overlap(span, gap));
    const level = levelOf(left.junction);
    return isFacing && isAlone && level === levelOf(right.junction) ? level : undefined;
  };
  const placed: PlacedPart[] = [];
  const drops: Drop[] = [];
  const drop = (net: number, x: number, from: number, to: number, after?: number, part?: number): void => {
    const crossed = runs.filter((run) => run.net !== net && from < run.y && run.y < to && run.from <= x && x <= run.to);
    drops.push({ net, x, from, to, after, part, crossings: crossed.map((run) => run.y).sort((a, b) => a - b) });
  };
  const entries = groupBy(pins, ({ column, input }) => (input === undefined ? undefined : column));
  order.forEach((column, index) => {
    const [x, own] = [xs[index], entries.get(index) ?? []];
    let ends = own.flatMap((pin) =>
      pin.junction ? { net: pin.junction.net, x: placeOf(pin), y: levelOf(pin.junction) } : [],
    );
    rowsOf(column).forEach((row, at) => {
      const part = column.parts[at];
      const { height, inputs, output } = parts[part];
      const top = tops[row] + (output === undefined && inputs.length > 0 ? 0 : Math.round((heights[row] - height) / 2));
      const offsets = inputs.map((_, input) => (at === 0 ? (own.find((pin) => pin.input === input)?.offset ?? 0) : 0));
      placed[part] = { x, y: top, pins: offsets, level: at === 0 ? levelBetween(own) : undefined };
      for (const end of ends) drop(end.net, end.x, end.y, top, column.parts[at - 1], part);
      ends = output === undefined ? [] : [{ net: output, x, y: top + height }];
    });
    if (column.output && ends.length > 0) drop(ends[0].net, x, ends[0].y, levelOf(column.output), column.parts.at(-1));
  });
  const rights = [...xs.map((x, column) => x + reachOf(column, "right")), ...[...spans.values()].map(({ to }) => to)];
  return { width: Math.max(...rights) + margin, height: y + margin, parts: placed, rows: tops, drops, runs };
}

const crossingGap = 5;

/** The upright pieces of a wire, which is broken where it crosses another. */
export const piecesOf = ({ from, to, crossings }: Drop): (readonly [number, number])[] =>
  [from, ...crossings.map((y) => y + crossingGap)].map((start, at) => [
    start,
    at < crossings.length ? crossings[at] - crossingGap : to,
  ]);
