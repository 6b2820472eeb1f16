// The structure of a link as blocks to draw. It takes a study as it is written too, mistakes and all.
import type { Path } from "../../common/errors.js";
import { isRecord } from "../../common/records.js";
import type { Amount, FlowBlock, FlowNode } from "../views.js";

/** What a name in a link stands for. */
export type Named =
  | { readonly body: unknown; readonly path: Path }
  | { readonly units: readonly string[]; readonly capacity?: Amount; readonly description?: string };

/** More copies than this are drawn as one stack. */
const mostCopies = 8;
/** Named blocks can double a structure at each level. Past this many, they are drawn closed. */
const mostOpened = 500;
const deepest = 20;

export const amountOf = (value: unknown): Amount | undefined =>
  typeof value === "number" || typeof value === "string" ? value : undefined;

function ruleOf(group: Readonly<Record<string, unknown>>, size: number): { rule?: string; duty?: number } {
  const need = amountOf(group.atLeast ?? group.need) ?? 1;
  if ("standby" in group)
    return typeof need === "number"
      ? { rule: `${need} duty, ${Math.max(0, size - need)} standby`, duty: need }
      : { rule: `${need} on duty` };
  const rule = [need !== 1 && `${need} of ${size} needed`, "loadSharing" in group && "load sharing"]
    .filter(Boolean)
    .join(", ");
  return rule === "" ? {} : { rule };
}

/** Gives the reader of all the links of one network. `find` is told where a name is written. */
export function blockReader(find: (name: string, path: Path) => Named): (via: unknown, path: Path) => FlowBlock {
  let opened = 0;
  const entriesOf = (value: unknown, path: Path, depth: number): FlowBlock[] => {
    if (isRecord(value)) return [groupOf(value, path, depth)];
    const name = String(amountOf(value) ?? "?");
    const named = find(name, path);
    if ("body" in named)
      return ++opened > mostOpened || depth > deepest
        ? [{ kind: "unit", name, path }]
        : [read(named.body, named.path, depth + 1)];
    const { units, ...keys } = named;
    if (units.length > mostCopies) return [{ kind: "unit", name, path, count: units.length, ...keys }];
    return units.map((unit) => ({ kind: "unit", name: unit, path, ...keys }));
  };
  const groupOf = (group: Readonly<Record<string, unknown>>, path: Path, depth: number): FlowBlock => {
    const key = ["series", "parallel", "standby", "loadSharing", "of"].find((own) => Array.isArray(group[own]));
    if (key === undefined) return { kind: "unit", name: Object.keys(group)[0] ?? "?", path };
    const items = (group[key] as unknown[]).flatMap((item, index) => entriesOf(item, [...path, key, index], depth));
    if (key === "series") return { kind: "series", items };
    const size = items.reduce((sum, item) => sum + (item.kind === "unit" ? (item.count ?? 1) : 1), 0);
    const { rule, duty } = ruleOf(group, size);
    return { kind: "parallel", items, rule, duty: size === items.length ? duty : undefined };
  };
  /** A name that stands alone is all its copies side by side. */
  const read = (value: unknown, path: Path, depth = 0): FlowBlock => {
    const items = entriesOf(value, path, depth);
    return items.length === 1 ? items[0] : { kind: "parallel", items };
  };
  return read;
}

const nodeKinds = ["source", "sink", "buffer", "junction"] as const;

/** The nodes that are listed, and then the junctions that only links name. */
export function flowNodes(
  listed: Iterable<readonly [string, unknown]>,
  links: readonly { readonly from: string; readonly to: string }[],
  demand: unknown,
): FlowNode[] {
  const all = new Map(listed);
  for (const { from, to } of links) for (const name of [from, to]) if (!all.has(name)) all.set(name, {});
  const sinks = [...all.values()].filter((keys) => isRecord(keys) && keys.kind === "sink");
  const rates = [demand].flat().flatMap((period) => amountOf(isRecord(period) ? period.rate : period) ?? []);
  const [low, high] = [Math.min, Math.max].map((end) => end(...rates.map(Number)));
  const wanted = low < high ? `${low} to ${high}` : rates.length === 1 || low === high ? rates.at(0) : undefined;
  return [...all].map(([name, written]): FlowNode => {
    const keys = isRecord(written) ? written : {};
    const [capacity, volume, fillLimit, drawLimit] = [keys.capacity, keys.volume, keys.fillLimit, keys.drawLimit].map(
      amountOf,
    );
    return {
      name,
      kind: nodeKinds.find((kind) => kind === keys.kind) ?? "junction",
      description: amountOf(keys.description)?.toString(),
      // Several sinks share the demand, so none can be marked with it.
      amounts: {
        capacity,
        volume,
        fillLimit,
        drawLimit,
        demand: sinks.length === 1 && sinks[0] === written ? wanted : undefined,
      },
    };
  });
}
