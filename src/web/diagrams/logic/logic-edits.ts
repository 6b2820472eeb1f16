import type { Path } from "../../../common/errors.js";
import { isRecord } from "../../../common/records.js";
import { quote } from "../../../common/suggest.js";
import { EditError } from "../../edits/data.js";
import type { Draft, Mark } from "../draft.js";
import { idOf, listOf } from "../scene.js";
import { Names } from "./names.js";
import { type Operator, slotsOf } from "./operators.js";
import type { Part } from "./parts.js";

/** A part's place while a draft is under way, and its group's. */
export interface Held {
  readonly part: Part;
  readonly place: Mark;
  readonly home: Mark;
}

/** The groups that a block simply joins when it is added in each way. */
const joined = {
  series: ["series", "consecutiveFailures"],
  parallel: ["parallel", "atLeast", "loadSharing", "demand"],
  standby: ["standby"],
};
export type Joint = keyof typeof joined;

const associative = new Set(["series", "parallel", "or", "and"]);

export const standsForSeveral = (names: Names, value: unknown, path: Path): boolean => {
  const target = names.resolve(value, path);
  return target?.kind === "units" && target.units.copies?.length !== 1;
};

/** A name that stands for several copies needs a list around it. It is then down when all of them are. */
export function alone(names: Names, value: unknown, { path, notation }: Pick<Part, "path" | "notation">): unknown {
  return standsForSeveral(names, value, path) ? { [notation === "structure" ? "parallel" : "and"]: [value] } : value;
}

/** Marks parts before any edit. A name that stands for several drawn copies is first written out as those. */
export function hold(draft: Draft, ...parts: Part[]): Held[] {
  const held = parts.map((part) => ({ part, place: draft.mark(part.path), home: draft.mark(part.home) }));
  const spelt = new Set<string>();
  for (const { part, place } of held) {
    if (part.copy === undefined || spelt.has(idOf(part.path))) continue;
    spelt.add(idOf(part.path));
    const copies = (part.parent?.inputs ?? []).filter(({ path }) => idOf(path) === idOf(part.path));
    const at = place.path.findLastIndex((step) => typeof step === "number");
    const [list, index, keys] = [place.path.slice(0, at), Number(place.path[at]), place.path.slice(at + 1)];
    const entry = draft.at([...list, index]);
    copies.forEach(({ name }, copy) => {
      const value = keys.length > 0 && isRecord(entry) ? { ...entry, via: name } : name;
      if (copy === 0) draft.set([...list, index], value);
      else draft.insert(list, index + copy, value);
    });
    for (const other of held)
      if (idOf(other.part.path) === idOf(part.path))
        other.place.path = [...list, index + (other.part.copy ?? 0), ...keys];
  }
  return held;
}

/** The list that a place is an entry of, with its position there. */
export function entryOf({ part, place }: Held): { readonly list: Path; readonly index: number } | undefined {
  const keys = part.slot?.keys ?? [];
  if (typeof keys[1] !== "number") return undefined;
  const entry = place.path.slice(0, place.path.length - keys.length + 2);
  return { list: entry.slice(0, -1), index: Number(entry.at(-1)) };
}

/** What is at a place, as one thing that can go into another group without changing its meaning. */
export function wholeOf(draft: Draft, { part, place }: Held): unknown {
  const value = draft.at(place.path);
  const key = part.parent?.operator?.key ?? "";
  if (!part.slot?.takesCopies || !standsForSeveral(new Names(draft.data), value, place.path)) return value;
  if (associative.has(key)) return { [key]: [value] };
  throw new EditError(
    `${quote(String(value))} stands for many copies that each count here.`,
    "Choose their whole group.",
  );
}

/** Puts `value` in a place, keeping the capacity that a bare component gave to a demand. */
export function replace(draft: Draft, { part, place }: Held, value: unknown): Path {
  const isSupply = part.parent?.operator?.key === "demand" && place.path.at(-1) !== "via" && part.units;
  if (!isSupply) {
    draft.set(place.path, value);
    return place.path;
  }
  draft.set(place.path, { capacity: new Names(draft.data).keyOf(part.units.component, "capacity") ?? 0, via: value });
  return [...place.path, "via"];
}

/** Adds a block in series, in parallel or on standby with another, making a group for the two unless there is one. */
export function addBeside(draft: Draft, target: Held, value: unknown, key: Joint, isAfter: boolean): Path {
  const fits = (operator?: Operator): boolean => joined[key].includes(operator?.key ?? "");
  const { part } = target;
  const entry = entryOf(target);
  if (entry && fits(part.parent?.operator)) return draft.insert(entry.list, entry.index + Number(isAfter), value);
  const isOwnGroup = part.isOpen && (!part.logic || !part.parent);
  if (isOwnGroup && part.operator?.list && fits(part.operator)) {
    const list = [...target.home.path, part.operator.list];
    return isAfter ? draft.append(list, value) : draft.insert(list, 0, value);
  }
  const old = wholeOf(draft, target);
  const from = target.place.path;
  const group = replace(draft, target, { [key]: isAfter ? [old, value] : [value, old] });
  draft.relocate(from, [...group, key, Number(!isAfter)]);
  return [...group, key, Number(isAfter)];
}

export function hasRoom({ operator, body, isElsewhere }: Part): boolean {
  return !isElsewhere && operator?.list !== undefined && slotsOf(body, operator).length < (operator.size ?? Infinity);
}

/** Adds an input to a gate or group: last, or at `index`. */
export function addInput(
  draft: Draft,
  { part, home }: Pick<Held, "part" | "home">,
  value: unknown,
  index?: number,
): Path {
  const { operator } = part;
  if (!operator?.list || !hasRoom(part))
    throw new EditError(`This ${operator?.words ?? "gate"} has all the inputs that it takes.`);
  const list = [...home.path, operator.list];
  const lone = draft.at(list);
  if (operator.size === 1) draft.set(list, value);
  else if (lone !== undefined && lone !== null && !Array.isArray(lone)) draft.set(list, [lone]);
  if (operator.size === 1) return list;
  return index === undefined ? draft.append(list, value) : draft.insert(list, index, value);
}

/** Takes a part out of its place, and leaves its group as it then is. */
export function takeOut(draft: Draft, held: Held): void {
  const entry = entryOf(held);
  const { part, place } = held;
  const isOnlyInput = part.parent && part.slot?.keys.length === 1 && part.slot.role === undefined;
  if (entry) draft.remove([...entry.list, entry.index]);
  else if (part.slot?.keys[1] === "links") draft.remove(place.path.slice(0, -1));
  else if (isOnlyInput || part.slot?.keys.length === 0 || (!part.parent && place.path.length !== 3))
    draft.set(place.path, isOnlyInput && part.notation === "formula" ? null : emptyGroup(part));
  else draft.remove(place.path);
}

const emptyGroup = ({ notation }: Part): unknown => (notation === "structure" ? { series: [] } : { or: [] });

/** Marks the unnamed groups around a part, and gives the step that clears away those it leaves empty or with one block. */
export function tidierOf(draft: Draft, part: Part): () => void {
  const groups: Part[] = [];
  for (let group = part.parent; group && !group.logic && part.notation === "structure"; group = group.parent)
    groups.push(group);
  const held = hold(draft, ...groups);
  return () => {
    for (const group of held) {
      const { key, list } = group.part.operator ?? {};
      const body = draft.at(group.place.path);
      if (!list || !isRecord(body)) return;
      // A ride-through has no list, and is reached only once its one part has gone.
      const items = listOf(body[list]);
      if (items.length === 0) takeOut(draft, group);
      else {
        const isPlain = associative.has(key ?? "") && Object.keys(body).length === 1;
        const { path } = group.place;
        if (!isPlain || items.length > 1 || standsForSeveral(new Names(draft.data), items[0], path)) return;
        draft.set(path, items[0]);
        draft.relocate([...path, list, 0], path);
        return;
      }
    }
  };
}

/** Deletes the analysis's own named parts that the draft has left with no use. */
export function dropOrphans(draft: Draft, before: Names, analysis: string): void {
  const kept = new Set([...new Names(draft.data).localsInUse(analysis)].map(({ name }) => name));
  const orphans = [...before.localsInUse(analysis)].filter(({ name }) => !kept.has(name));
  for (const { path } of orphans) draft.remove(path);
  const section = orphans[0]?.path.slice(0, -1);
  if (section && Object.keys(draft.at(section) ?? {}).length === 0) draft.remove(section);
}
