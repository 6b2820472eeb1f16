import { valueAt } from "../../edits/data.js";
import { type Item, type Scene, textOf, widthFor, type Wire } from "../scene.js";
import type { Names } from "./names.js";
import { networkShape } from "./network-layout.js";
import { itemOf, ruleWords } from "./part-words.js";
import type { Part } from "./parts.js";

export interface Sheet {
  readonly items: Item[];
  readonly wires: Wire[];
}

/** A drawing whose size is known before its place is. `entry` and `exit` are the heights of its two wires. */
export interface Shape {
  readonly width: number;
  readonly height: number;
  readonly entry: number;
  readonly exit: number;
  readonly draw: (x: number, y: number, sheet: Sheet) => void;
}

const [blockWidth, blockHeight] = [118, 54];
const [gap, rowGap, rail] = [20, 12, 14];
/** A longer chain goes on in the next row. */
const longestRow = 760;

function markOf(names: Names, { parent, slot, units, isRepeat, isElsewhere }: Part): string | undefined {
  if (parent?.operator?.key !== "demand" || !slot)
    return slot?.role ?? (isRepeat ? "repeat" : isElsewhere ? "transfer" : undefined);
  const rated = valueAt(parent.body, [...slot.keys.slice(0, 2), "capacity"]);
  return textOf(rated ?? (units && names.keyOf(units.component, "capacity")));
}

function isWaiting(part: Part): boolean {
  const { parent } = part;
  if (parent?.operator?.key !== "standby") return false;
  const before = parent.inputs.slice(0, parent.inputs.indexOf(part));
  const running = before.reduce((sum, { units }) => sum + (units?.copies?.length ?? 1), 0);
  return !part.slot?.role && running >= Number(valueAt(parent.body, ["need"]) ?? 1);
}

function block(names: Names, part: Part): Shape {
  const item = itemOf(names, part);
  const isStack = part.units !== undefined && part.units.copies?.length !== 1;
  const looks = [isStack && "stack", isWaiting(part) && "waiting", !part.units && "named"] as const;
  const drawn = {
    ...item,
    shape: "block",
    title: item.title || item.kind,
    note: item.note ?? item.kind.toLowerCase(),
    mark: markOf(names, part),
    looks: looks.filter((look) => look !== false),
    width: widthFor(item.title, blockWidth, 200),
    height: blockHeight,
  } as const;
  const middle = blockHeight / 2;
  return { ...drawn, entry: middle, exit: middle, draw: (x, y, { items }) => void items.push({ ...drawn, x, y }) };
}

function row(shapes: readonly Shape[]): Shape {
  let [width, level] = [-gap, 0];
  const places = shapes.map((shape) => {
    const place = { x: width + gap, y: level - shape.entry };
    [width, level] = [place.x + shape.width, place.y + shape.exit];
    return place;
  });
  const top = places.reduce((least, { y }) => Math.min(least, y), 0);
  return {
    width,
    height: places.reduce((most, { y }, at) => Math.max(most, y + shapes[at].height), 0) - top,
    entry: -top,
    exit: level - top,
    draw(x, y, sheet) {
      shapes.forEach((shape, at) => {
        const [left, upper] = [x + places[at].x, y + places[at].y - top];
        if (at > 0) sheet.wires.push({ line: `M${left} ${upper + shape.entry}h${-gap}` });
        shape.draw(left, upper, sheet);
      });
    },
  };
}

function stacked(shapes: readonly Shape[], spacing: number): { width: number; height: number; tops: number[] } {
  let height = -spacing;
  const tops = shapes.map((shape) => (height += spacing + shape.height) - shape.height);
  return { width: shapes.reduce((most, shape) => Math.max(most, shape.width), 0) + 2 * rail, height, tops };
}

function chain(shapes: readonly Shape[]): Shape {
  const runs: Shape[][] = [];
  let length = Infinity;
  for (const shape of shapes) {
    if (length + shape.width > longestRow) [runs[runs.length], length] = [[], 0];
    runs[runs.length - 1].push(shape);
    length += shape.width + gap;
  }
  const rows = runs.map(row);
  if (rows.length === 1) return rows[0];
  const { width, height, tops } = stacked(rows, 2 * rowGap);
  const last = rows.length - 1;
  return {
    width,
    height,
    entry: rows[0].entry,
    exit: tops[last] + rows[last].exit,
    draw(x, y, sheet) {
      sheet.wires.push({ line: `M${x} ${y + rows[0].entry}h${rail}` });
      rows.forEach((shape, at) => {
        shape.draw(x + rail, y + tops[at], sheet);
        const start = `M${x + rail + shape.width} ${y + tops[at] + shape.exit}`;
        const onward = (): string =>
          `h${rail - 4}V${y + tops[at + 1] - rowGap}H${x + 4}V${y + tops[at + 1] + rows[at + 1].entry}H${x + rail}`;
        sheet.wires.push({ line: start + (at === last ? `H${x + width}` : onward()) });
      });
    },
  };
}

function branches(shapes: readonly Shape[]): Shape {
  const { width, height, tops } = stacked(shapes, rowGap);
  const last = shapes.length - 1;
  const entry = (shapes[0].entry + tops[last] + shapes[last].entry) / 2;
  const exit = (shapes[0].exit + tops[last] + shapes[last].exit) / 2;
  return {
    width,
    height,
    entry,
    exit,
    draw(x, y, sheet) {
      shapes.forEach((shape, at) => {
        const [left, top] = [x + (width - shape.width) / 2, y + tops[at]];
        shape.draw(left, top, sheet);
        const into = `M${x} ${y + entry}V${top + shape.entry}H${left}`;
        sheet.wires.push({ line: `${into}M${left + shape.width} ${top + shape.exit}H${x + width}V${y + exit}` });
      });
    },
  };
}

/** A standby block's switch is on no path, so it stands unwired under the entries. */
function withSwitch(inner: Shape, changeover: Shape): Shape {
  return {
    ...inner,
    height: inner.height + rowGap + changeover.height,
    draw(x, y, sheet) {
      inner.draw(x, y, sheet);
      changeover.draw(x + (inner.width - changeover.width) / 2, y + inner.height + rowGap, sheet);
    },
  };
}

function framed(names: Names, part: Part, inner: Shape, least = 0): Shape {
  const item = itemOf(names, part);
  const isNetwork = part.operator?.key === "network";
  const note = [ruleWords(part), markOf(names, part), isWaiting(part) && "waits"].filter(Boolean).join(" · ");
  const isBare = !item.title && (!note || (isNetwork && !part.parent));
  const [pad, head] = isBare ? [5, 5] : [12, 28];
  const width = Math.max(Math.max(inner.width, least) + 2 * pad, Math.min(320, 44 + 6.6 * (item.title + note).length));
  const height = inner.height + head + pad;
  const [entry, exit] = [head + inner.entry, head + inner.exit];
  return {
    width,
    height,
    entry,
    exit,
    draw(x, y, sheet) {
      const left = x + (width - inner.width) / 2;
      sheet.items.push({ ...item, shape: "frame", note, looks: isBare ? ["bare"] : [], x, y, width, height });
      if (!isNetwork)
        sheet.wires.push({ line: `M${x} ${y + entry}H${left}M${left + inner.width} ${y + exit}H${x + width}` });
      inner.draw(left, y + head, sheet);
    },
  };
}

const inLine = new Set([undefined, "series", "consecutiveFailures", "circuit", "rideThrough"]);

function shapeOf(names: Names, part: Part): Shape {
  const key = part.operator?.key;
  if (part.isOpen && key === "network")
    return framed(
      names,
      part,
      networkShape(part, (inner) => shapeOf(names, inner)),
    );
  const entries = part.inputs.filter(({ slot }) => !slot?.role).map((input) => shapeOf(names, input));
  if (entries.length === 0) return block(names, part);
  const inner = inLine.has(key) ? chain(entries) : branches(entries);
  const changeover = part.inputs.filter(({ slot }) => slot?.role).map((input) => shapeOf(names, input))[0];
  return framed(names, part, changeover ? withSwitch(inner, changeover) : inner, changeover?.width);
}

export function blockScene(names: Names, root: Part): Scene {
  const sheet: Sheet = { items: [], wires: [] };
  const shape = shapeOf(names, root);
  shape.draw(0, 0, sheet);
  const dot = "a3 3 0 1 0 0 .01";
  if (root.operator?.key !== "network")
    sheet.wires.push(
      { line: `M0 ${shape.entry}h-16${dot}` },
      { line: `M${shape.width} ${shape.exit}h16a3 3 0 1 1 0 .01` },
    );
  return sheet;
}
