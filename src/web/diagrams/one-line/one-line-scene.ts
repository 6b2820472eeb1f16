import type { NetworkState } from "../../../analyses/one-line/state.js";
import { type Oriented, orient } from "../../../report/svg/one-line/orient.js";
import { type Placement, placeOneLine } from "../../../report/svg/one-line/placement.js";
import { markup } from "../../../report/markup.js";
import type { LifeUnit } from "../../../schema/units.js";
import { idOf, type Item, type Scene } from "../scene.js";
import { busElement, busesOf, busPath, type Element, kindWords, type OneLine } from "./elements.js";

/** What an item stands for. `above` are the buses that are drawn above an element. */
export type Subject =
  | { readonly bus: string; readonly element?: Element }
  | { readonly bus?: undefined; readonly element: Element; readonly above: readonly string[] };

export interface Layout extends Placement {
  readonly oriented: readonly Oriented[];
}

export const moments = ["At once", "After switching"] as const;

/** Some failures, and what the engine says of them. */
export interface Outage {
  readonly failed: readonly string[];
  readonly state?: NetworkState;
  readonly moment: (typeof moments)[number];
}

/** Leaves room to click the bus between any two elements. */
const jointRoom = 12;

/** The same text for one-lines that are drawn alike. */
export const layoutKey = ({ elements }: OneLine): string =>
  JSON.stringify(elements, (key, value: unknown) =>
    ["path", "units", "problem", "warning"].includes(key) ? undefined : value,
  );

export function layoutOf({ elements }: OneLine, unit: LifeUnit): Layout {
  const oriented = orient(elements);
  return { ...placeOneLine(oriented, [], unit, jointRoom), oriented };
}

const loadFlags = {
  momentary: "momentary",
  switching: "lost",
  repair: "lost",
  battery: "lost later",
};

/** How an outage shows on each element. It only puts the engine's lists into marks. */
function marksOf(
  { failed, state, moment }: Outage,
  dark: ReadonlySet<string>,
): (element: Element) => Partial<Item> & { isOpen?: boolean } {
  const isLater = moment === "After switching";
  const [opened, closed, running] = [isLater ? state?.isolated : [], isLater ? state?.closed : [], state?.running].map(
    (own) => new Set(own),
  );
  const tripped = new Set(state?.tripped);
  const effects = new Map(state?.loads.map(({ name, effect }) => [name, effect]));
  return (element) => {
    const { name, kind } = element;
    const [effect, isDark] = [effects.get(name), busesOf(element).every((bus) => dark.has(bus))];
    // What has tripped is closed again only where the supply comes back on both of its sides.
    const isTripped = tripped.has(name) && (!isLater || busesOf(element).some((bus) => dark.has(bus)));
    const isOpen = isTripped || opened.has(name) || (element.isOpen && !closed.has(name));
    if (failed.includes(name)) return { condition: "failed", isOpen };
    if (isTripped) return { condition: "unsure", flag: kind === "fuse" ? "blown" : "tripped", isOpen };
    if (opened.has(name)) return { condition: "unsure", flag: "opened", isOpen };
    if (closed.has(name)) return { condition: "degraded", flag: "closed", isOpen };
    if (running.has(name)) return { condition: "degraded", flag: isLater ? "running" : "starts" };
    if (!effect) return isDark ? { looks: ["dark"] } : {};
    if (isLater && (effect === "momentary" || effect === "switching"))
      return { condition: "degraded", flag: "restored" };
    return { condition: effect === "repair" || effect === "switching" ? "down" : "unsure", flag: loadFlags[effect] };
  };
}

export function oneLineScene(
  line: OneLine,
  layout: Layout,
  outage: Outage,
): Scene & { subjects: ReadonlyMap<string, Subject> } {
  const { state, moment, failed } = outage;
  const dark = new Set(moment === "At once" ? state?.darkAtOnce : state?.darkAfterSwitching);
  const marks = marksOf(outage, dark);
  const subjects = new Map<string, Subject>();
  const buses = layout.buses.map(({ name, box, bar }): Item => {
    const [path, element] = [busPath(line.analysis, name), busElement(line, name)];
    subjects.set(idOf(path), { bus: name, element });
    return {
      ...box,
      id: idOf(path),
      path: element?.path ?? path,
      shape: "drawn",
      kind: "Bus",
      title: name,
      looks: [...(bar ? [] : (["joint"] as const)), ...(dark.has(name) ? (["dark"] as const) : [])],
      canConnect: true,
      condition: element && failed.includes(element.name) ? "failed" : undefined,
      problem: element?.problem,
      warning: element?.warning,
      draw: () => bar ?? markup``,
    };
  });
  const drawn = [...line.elements.keys()].filter((at) => line.elements[at].kind !== "bus");
  const symbols = layout.elements.map(({ box, draw }, at): Item => {
    const element = line.elements[drawn[at]];
    const { name, path, kind, inputs, problem, warning } = element;
    const first = idOf(path);
    const id = subjects.has(first) ? idOf(path, at) : first;
    subjects.set(id, { element, above: layout.oriented[drawn[at]].above });
    const { isOpen = element.isOpen, ...own } = marks(element);
    const position =
      moment === "At once"
        ? 0
        : Math.max(
            0,
            inputs.findIndex((bus) => !dark.has(bus)),
          );
    return {
      ...box,
      id,
      path,
      shape: "drawn",
      kind: kindWords[kind],
      title: name,
      note: [element.isOpen && "normally open", element.description].filter(Boolean).join(", ") || undefined,
      looks: kind === "load" ? ["terminal"] : [],
      canDrag: !element.isInTable,
      problem,
      warning,
      draw: () => draw({ isOpen, position }),
      ...own,
    };
  });
  const wires = layout.buses.map(({ name, wires: own }, at) => ({
    line: own,
    owner: buses[at].id,
    isDark: dark.has(name),
  }));
  // The keys start from the first item, which should be a supply, and a tie lies over the ends of its bars.
  return { items: [...symbols.slice(0, 1), ...buses, ...symbols.slice(1)], wires, subjects };
}
