import { hierarchy, tree } from "d3-hierarchy";
import { isRecord } from "../../../common/records.js";
import { type Item, type Scene, textOf, widthFor, type Wire } from "../scene.js";
import type { Names } from "./names.js";
import { itemOf, sizeOf, timeWords } from "./part-words.js";
import type { Part } from "./parts.js";

const [height, rowPitch] = [90, 116];

const widthOf = ({ name = "" }: Part): number => widthFor(name, 124, 210);

const letters: Readonly<Record<string, string>> = {
  priorityOr: "POR",
  sequence: "SEQ",
  spare: "SP",
  rideThrough: "Δt",
  iff: "=",
  imply: "⇒",
};

function symbolOf(names: Names, part: Part): Pick<Item, "symbol" | "mark"> {
  const { units, operator, body } = part;
  if (units) {
    const isUndeveloped = names.keyOf(units.component, "undeveloped") === true;
    return { symbol: part.slot?.role === "condition" ? "condition" : isUndeveloped ? "undeveloped" : "basic" };
  }
  if (part.isElsewhere || part.isRepeat) return { symbol: "transfer" };
  const keys = isRecord(body) ? body : {};
  if (typeof body === "boolean" || operator?.key === "house")
    return { symbol: "house", mark: body === true || keys.house === true ? "on" : "off" };
  if (!operator) return part.logic ? { symbol: "pass" } : { symbol: "undeveloped", mark: "?" };
  if (operator.key === "standby") return { symbol: operator.symbol, mark: `${textOf(keys.need) ?? 1}/${sizeOf(part)}` };
  if (operator.symbol !== "vote") return { symbol: operator.symbol, mark: letters[operator.key] };
  const most = keys.atMost === undefined ? "" : `–${textOf(keys.atMost)}`;
  return { symbol: "vote", mark: `${textOf(keys.atLeast) ?? 0}${most}/${sizeOf(part)}` };
}

export function treeScene(names: Names, root: Part): Scene {
  const layout = tree<Part>()
    .nodeSize([1, rowPitch])
    .separation(
      (one, other) => (widthOf(one.data) + widthOf(other.data)) / 2 + (one.parent === other.parent ? 10 : 28),
    );
  const nodes = layout(hierarchy(root, ({ inputs }) => inputs)).descendants();
  const items = nodes.map(({ data: part, x, y }): Item => {
    const [item, width] = [itemOf(names, part), widthOf(part)];
    const description = part.units && textOf(names.keyOf(part.units.component, "description"));
    const looks = part.units && part.units.copies?.length !== 1 ? (["stack"] as const) : [];
    const notes = [part.slot?.role === "switch" && "switch", timeWords(part), description ?? item.note];
    const words = {
      title: item.title || (part.operator?.words ?? item.kind),
      note: notes.filter(Boolean).join(" · ") || undefined,
    };
    return { ...item, ...words, ...symbolOf(names, part), shape: "event", looks, x: x - width / 2, y, width, height };
  });
  const wires = nodes.flatMap(({ parent, data, x, y }): Wire[] =>
    parent ? [{ line: `M${parent.x} ${parent.y + height - 12}V${y - 12}H${x}V${y}`, owner: data.id }] : [],
  );
  return { items, wires };
}
