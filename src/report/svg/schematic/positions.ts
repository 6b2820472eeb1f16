// Where a schematic's columns stand: as close as their labels allow, with wires straight and supplies over their loads.
import { groupBy } from "../../../common/group-by.js";
import { type Column, type Junction, type Part, trunkOf } from "./columns.js";
import { bestPositions, type Separation } from "./separations.js";

/** Where a column meets a channel: at a junction from above or from below, or on its way through. */
export interface Pin {
  readonly column: number;
  readonly offset: number;
  readonly channel: number;
  readonly junction?: Junction;
  readonly isFeeder?: boolean;
  /** Which of the column's inputs it is. */
  readonly input?: number;
}

const [columnGap, wireGap, halfPitch] = [14, 18, 44];
/** A bar reaches this far past its last connection. */
export const overhang = 14;
const bareWire = { left: 6, right: 6 };
const weights = { whole: 1, bar: 2, centred: 3, straight: 8, tidy: 12 };

/** The row of each of a column's parts. They gather at its top, but the last of several stays by the bar below. */
export const rowsOf = ({ parts, top, bottom, inputs, output }: Column): number[] =>
  parts.map((_, at) =>
    at > 1 && at === parts.length - 1 && inputs.length > 0 && output?.isBar ? bottom - 1 : top + at,
  );

/** From left to right. A part's inputs are in the order of where they come from, so that they do not cross. */
export function pinsOf(order: readonly Column[], parts: readonly Part[]): Pin[] {
  const places = new Map(order.map((column, place) => [column, place]));
  const originOf = ({ feeders, users }: Junction): number =>
    (feeders.length > 0 ? feeders : users).reduce((sum, own, _, all) => sum + (places.get(own) ?? 0) / all.length, 0);
  return order.flatMap(({ inputs, output, top, bottom, parts: own }, column): Pin[] => {
    const { pinGap = 0, isFirstOnAxis = false } = parts[own[0]] ?? {};
    const sorted = [...inputs.keys()].sort((a, b) => originOf(inputs[a]) - originOf(inputs[b]));
    const axis = isFirstOnAxis ? sorted.indexOf(0) : (inputs.length - 1) / 2;
    return [
      ...sorted.map((input, at) => ({
        column,
        offset: (at - axis) * pinGap,
        channel: top,
        junction: inputs[input],
        input,
      })),
      ...Array.from({ length: bottom - top - 1 }, (_, at) => ({ column, offset: 0, channel: top + 1 + at })),
      ...(output ? [{ column, offset: 0, channel: bottom, junction: output, isFeeder: true }] : []),
    ];
  });
}

/** The pin beside which a bar has its label. */
export const labelPinOf = (pins: readonly Pin[]): Pin => pins.findLast(({ isFeeder }) => isFeeder) ?? pins[0];

const apart = (left: Pin, right: Pin, gap: number, weight = Infinity): Separation => ({
  left: left.column,
  right: right.column,
  gap: gap + left.offset - right.offset,
  weight,
});

function inRows(order: readonly Column[], parts: readonly Part[]): Separation[] {
  const last: { column: number; right: number }[] = [];
  return order.flatMap((own, column) => {
    const rows = rowsOf(own);
    return Array.from({ length: own.bottom - own.top }, (_, at): Separation[] => {
      const row = own.top + at;
      const { left, right } = parts[own.parts[rows.indexOf(row)]] ?? bareWire;
      const before = last[row];
      last[row] = { column, right };
      return before
        ? [{ left: before.column, right: column, gap: before.right + columnGap + left, weight: Infinity }]
        : [];
    }).flat();
  });
}

/** In a channel, the pins of different nets keep their order. So no two wires ever run over one another. */
function inChannel(pins: readonly Pin[], labelPins: ReadonlySet<Pin>, order: readonly Column[]): Separation[] {
  const runs: Pin[][] = [];
  for (const pin of pins)
    if (pin.junction && runs.at(-1)?.[0].junction === pin.junction) runs.at(-1)?.push(pin);
    else runs.push([pin]);
  const outermost = (run: readonly Pin[]): Pin[] =>
    [true, undefined].flatMap((side) => run.find(({ isFeeder }) => isFeeder === side) ?? []);
  const reach = ({ junction }: Pin): number => (junction?.isBar ? overhang : 0);
  return runs.slice(1).flatMap((run, at) =>
    [...new Set([...outermost(runs[at].toReversed()), ...runs[at].filter((pin) => labelPins.has(pin))])].flatMap(
      (left) =>
        outermost(run).flatMap((right) => {
          if (left.column === right.column) return [];
          const label = labelPins.has(left) ? (left.junction?.labelWidth ?? 0) : 0;
          // The label also keeps clear of the symbol that the next pin leads to, which may be drawn in the bar's line.
          const symbol = label > 0 && order[right.column].inputs.length > 1 ? 2 * wireGap : 0;
          return [apart(left, right, Math.max(label + symbol, reach(left)) + wireGap + reach(right))];
        }),
    ),
  );
}

/** The middle of what feeds a junction is drawn to the middle of what it feeds, or to its trunk. */
function centring(junction: Junction, pins: readonly Pin[], order: readonly Column[]): Separation[] {
  const middleOf = (some: readonly Pin[]): Pin[] => [some[(some.length - 1) >> 1], some[some.length >> 1]];
  const [feeders, users] = [true, undefined].map((side) => pins.filter(({ isFeeder }) => isFeeder === side));
  if (feeders.length === 0 || users.length === 0) return [];
  const trunk = trunkOf(junction);
  const [above, below] = [feeders, trunk ? users.filter(({ column }) => order[column] === trunk) : users].map(middleOf);
  const weight = pins.length === 2 ? weights.straight : weights.centred;
  const [inner, outer] = above[0] === above[1] ? [above, below] : [below, above];
  const gap = inner[0] === inner[1] && outer[0] !== outer[1] ? halfPitch : 0;
  return [apart(outer[0], inner[0], gap, weight), apart(inner[1], outer[1], gap, weight)];
}

/** A tie lies best between the ends of its two bars. */
const beyondEnds = (tie: readonly Pin[], byJunction: ReadonlyMap<Junction | undefined, Pin[]>): Separation[] =>
  tie.flatMap((own, side) =>
    (own.junction?.isBar ? (byJunction.get(own.junction) ?? []) : [])
      .filter(({ isFeeder }) => isFeeder)
      .map((pin) => (side === 0 ? apart(pin, own, wireGap, weights.tidy) : apart(own, pin, wireGap, weights.tidy))),
  );

/** Wires that meet a net from above and below, nearly in line: first to be drawn together, and failing that, apart. */
function nearMisses(pins: readonly Pin[], positions: readonly number[], isParting: boolean): Separation[] {
  const placeOf = ({ column, offset }: Pin): number => positions[column] + offset;
  const sorted = pins.toSorted((a, b) => placeOf(a) - placeOf(b));
  return sorted.slice(1).flatMap((right, at) => {
    const [left, miss] = [sorted[at], placeOf(right) - placeOf(sorted[at])];
    if (miss >= wireGap || left.isFeeder === right.isFeeder) return [];
    if (isParting && miss > 0) return [apart(left, right, wireGap, 3 * weights.tidy)];
    return [apart(left, right, 0, weights.tidy), apart(right, left, 0, weights.tidy)];
  });
}

export function positionsOf(order: readonly Column[], parts: readonly Part[], pins: readonly Pin[]): number[] {
  const byJunction = groupBy(pins, ({ junction }) => junction);
  const labelPins = new Set([...byJunction.values()].map(labelPinOf));
  const channels = [...groupBy(pins, ({ channel }) => channel).values()];
  const separations = [...inRows(order, parts), ...channels.flatMap((own) => inChannel(own, labelPins, order))];
  const start = order.map(() => 0);
  for (const { left, right, gap } of separations.toSorted((a, b) => a.right - b.right))
    start[right] = Math.max(start[right], start[left] + gap);
  /** Two more positions enclose some pins, and are drawn together. */
  const shorten = (own: readonly Pin[], weight: number): void => {
    const places = own.map(({ column, offset }) => start[column] + offset);
    const [low, high] = [Math.min(...places), Math.max(...places)].map(
      (place): Pin => ({ column: start.push(place) - 1, offset: 0, channel: 0 }),
    );
    for (const pin of own) separations.push(apart(low, pin, 0), apart(pin, high, 0));
    separations.push(apart(high, low, 0, weight));
  };
  for (const [junction, own] of byJunction) {
    if (own.length > 2 || own[0].isFeeder === own[1]?.isFeeder) shorten(own, weights.bar);
    separations.push(...centring(junction, own, order));
  }
  shorten(
    order.map((_, column) => ({ column, offset: 0, channel: 0 })),
    weights.whole,
  );
  const isTie = ({ column, input }: Pin): boolean =>
    input !== undefined && parts[order[column].parts[0]]?.isTie === true;
  for (const tie of groupBy(pins.filter(isTie), ({ column }) => column).values())
    separations.push(...beyondEnds(tie, byJunction));
  const flows: number[] = [];
  let positions = bestPositions(start, separations, flows);
  for (const isParting of [false, true]) {
    const tidying = [...byJunction.values()].flatMap((own) => nearMisses(own, positions, isParting));
    flows.length = separations.length;
    positions = bestPositions(positions, [...separations, ...tidying], flows);
  }
  return positions.slice(0, order.length);
}
