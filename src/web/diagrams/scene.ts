import type { Condition } from "../../analyses/analysis-type.js";
import type { TreeSymbol } from "../../analyses/views.js";
import type { Path } from "../../common/errors.js";
import type { Markup } from "../../report/markup.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export type Side = "left" | "right" | "above" | "below";

export type { Condition };

export type Shape = "block" | "frame" | "junction" | "event" | "state" | "label" | "step" | "outcome" | "drawn";

export type GateSymbol = TreeSymbol | "priorityAnd" | "priorityOr" | "spare" | "sequence" | "delay";

/** One thing that is drawn. */
export interface Item extends Box {
  readonly id: string;
  /** Where it is written in the study. */
  readonly path: Path;
  readonly shape: Shape;
  /** What sort of thing it is, in words. */
  readonly kind: string;
  readonly title: string;
  readonly note?: string;
  /** A figure from the results. */
  readonly figure?: string;
  readonly symbol?: GateSymbol;
  /** A few letters on its symbol or corner. */
  readonly mark?: string;
  /** Variations of its shape. */
  readonly looks?: readonly (
    | "stack"
    | "waiting"
    | "named"
    | "bare"
    | "terminal"
    | "down"
    | "initial"
    | "dark"
    | "joint"
  )[];
  readonly fold?: "open" | "closed";
  readonly canDrag?: boolean;
  readonly canConnect?: boolean;
  /** Its band of importance, from 0 to 3. */
  readonly level?: number;
  readonly condition?: Condition;
  /** In place of the usual word for its condition. */
  readonly flag?: string;
  readonly problem?: string;
  readonly warning?: string;
  /** For the shape "drawn": the report's drawing of it, at its place in the scene. */
  readonly draw?: () => Markup;
}

export interface Wire {
  /** An SVG path. */
  readonly line: string;
  /** The item whose selection and condition it shows. */
  readonly owner?: string;
  readonly hasArrow?: boolean;
  /** It carries nothing. */
  readonly isDark?: boolean;
}

/** Items are listed from the back to the front. */
export interface Scene {
  readonly items: readonly Item[];
  readonly wires: readonly Wire[];
}

export const idOf = (path: Path, variant?: string | number): string =>
  JSON.stringify(path) + (variant === undefined ? "" : ` ${variant}`);

export const startsWith = (path: Path, start: Path): boolean =>
  start.length <= path.length && start.every((step, index) => step === path[index]);

export const centreOf = ({ x, y, width, height }: Box): Point => ({ x: x + width / 2, y: y + height / 2 });

export function boundsOf(boxes: readonly Box[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of boxes)
    [left, top, right, bottom] = [
      Math.min(left, x),
      Math.min(top, y),
      Math.max(right, x + width),
      Math.max(bottom, y + height),
    ];
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The frontmost item within `reach` of a point. Frames count only where nothing else is near. */
export function itemAt(items: readonly Item[], { x, y }: Point, reach: number): Item | undefined {
  const gap = (box: Box): number =>
    Math.hypot(Math.max(box.x - x, 0, x - box.x - box.width), Math.max(box.y - y, 0, y - box.y - box.height));
  const near = items.filter((item) => gap(item) <= reach);
  const solid = near.filter((item) => item.shape !== "frame").sort((a, b) => gap(a) - gap(b));
  return solid[0] ?? near.at(-1);
}

export function sideOf(box: Box, point: Point): Side {
  const centre = centreOf(box);
  const [across, down] = [(point.x - centre.x) / box.width, (point.y - centre.y) / box.height];
  if (Math.abs(across) >= Math.abs(down)) return across < 0 ? "left" : "right";
  return down < 0 ? "above" : "below";
}

/** Where an arrow key leads: the nearest item on that side, with those in line preferred. */
export function neighbourOf(items: readonly Item[], from: Item, side: Side): Item | undefined {
  const start =
    from.shape === "frame" ? { x: side === "left" ? from.x + from.width : from.x, y: from.y } : centreOf(from);
  let best: { readonly item: Item; readonly cost: number } | undefined;
  for (const item of items) {
    if (item === from || item.shape === "frame") continue;
    const [dx, dy] = [centreOf(item).x - start.x, centreOf(item).y - start.y];
    const [along, aside] = { left: [-dx, dy], right: [dx, dy], above: [-dy, dx], below: [dy, dx] }[side];
    const cost = along + 3 * Math.abs(aside);
    if (along > 4 && cost < (best?.cost ?? Infinity)) best = { item, cost };
  }
  return best?.item;
}

/** About the room that a name needs in a box. */
export const widthFor = (text: string, least: number, most: number): number =>
  Math.min(most, Math.max(least, Math.round(18 + 7.6 * text.length)));

/** A name or a quantity as it is written; undefined for anything else. */
export const textOf = (value: unknown): string | undefined =>
  typeof value === "string" || typeof value === "number" ? String(value) : undefined;

export const listOf = (value: unknown): readonly unknown[] => (Array.isArray(value) ? value : []);

/** What was typed, as a number where that reads back the same. */
export const typed = (text: string): string | number =>
  String(Number(text)) === text && /\d/.test(text) ? Number(text) : text;

/** `stem` with the first number that makes it new. */
export function freshName(stem: string, taken: Iterable<string>, first = 1): string {
  const names = new Set(taken);
  let number = first;
  while (names.has(stem + number)) number++;
  return stem + number;
}
