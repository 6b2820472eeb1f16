import { isRecord } from "../../../common/records.js";
import { type Item, textOf } from "../scene.js";
import type { Names } from "./names.js";
import { hasInside, type Part } from "./parts.js";

const ways: Readonly<Record<string, (value: string) => string>> = {
  mtbf: (value) => `MTBF ${value}`,
  rate: (value) => `λ ${value}`,
  probability: (value) => `p ${value}`,
  reliability: (value) => `R ${value}`,
  life: (value) => `life ${value}`,
};

/** How a component fails, as it is written. */
export function failureWords(names: Names, component: string): string {
  const keys = names.at(["components", component]);
  if (!isRecord(keys)) return "";
  const [key, words] = Object.entries(ways).find(([way]) => keys[way] !== undefined) ?? [];
  if (key && words) {
    const value = keys[key];
    return words(textOf(isRecord(value) ? value.distribution : value) ?? "");
  }
  return keys.unquantified ? "no figure yet" : keys.like === undefined ? "by modes" : `like ${textOf(keys.like)}`;
}

/** How many inputs a group has, counting copies. */
export function sizeOf({ inputs, isOpen }: Part): string {
  const counts = inputs.filter(({ slot }) => !slot?.role).map(({ units }) => (units ? units.copies?.length : 1));
  return isOpen && !counts.includes(undefined)
    ? String(counts.reduce((sum: number, count) => sum + (count ?? 0), 0))
    : "n";
}

/** The times of a ride-through or a changeover. */
export function timeWords({ body }: Part): string {
  const labels = { rideThrough: "rides through", recharge: "recharge", switchingTime: "switching" };
  return Object.entries(labels)
    .flatMap(([key, label]) => (isRecord(body) && textOf(body[key]) ? `${label} ${textOf(body[key])}` : []))
    .join(" · ");
}

/** The rule of a block that plain wires do not show. */
export function ruleWords(part: Part): string {
  const { operator, body } = part;
  if (!operator || !isRecord(body)) return "";
  const [amount, need, size] = [textOf(body[operator.key]), textOf(body.need) ?? "1", sizeOf(part)];
  const rule = {
    atLeast: `${amount} of ${size}`,
    standby: `standby, ${need} of ${size}`,
    loadSharing: `load sharing, ${need} of ${size}`,
    consecutiveFailures: `fails at ${amount} in a ${body.ring === true ? "ring" : "row"}`,
    demand: `demand ${amount}`,
    circuit: "circuit",
    network: "network",
  }[operator.key];
  const coverage = body.coverage === undefined ? undefined : `coverage ${textOf(body.coverage)}`;
  return [rule, timeWords(part), coverage, body.humanError === undefined ? undefined : "human error"]
    .filter(Boolean)
    .join(" · ");
}

/** What every drawing of a part says of it. */
export function itemOf(
  names: Names,
  part: Part,
): Pick<Item, "id" | "path" | "kind" | "title" | "note" | "fold" | "canDrag"> {
  const { id, path, units, operator, name, notation, body } = part;
  const common = { id, path, canDrag: part.parent !== undefined };
  if (units) {
    const copies = units.copies?.length ?? textOf(names.keyOf(units.component, "count"));
    const title = copies === 1 ? (name ?? "") : `${copies} × ${name}`;
    return {
      ...common,
      kind: notation === "formula" ? "Event" : "Unit",
      title,
      note: failureWords(names, units.component),
    };
  }
  if (typeof body === "boolean") return { ...common, kind: "Constant", title: name ?? String(body) };
  const noun = (part.logic?.notation ?? notation) === "formula" ? "gate" : "block";
  const kind = operator?.key === "house" ? operator.words : `${operator?.words ?? "Named"} ${noun}`;
  return {
    ...common,
    kind: part.isElsewhere ? "Transfer" : operator || part.logic ? kind : "Unknown",
    title: name ?? (operator ? "" : "?"),
    note: isRecord(body) ? textOf(body.description) : undefined,
    fold:
      part.parent && hasInside(part) && (part.logic || notation === "formula")
        ? part.isOpen
          ? "open"
          : "closed"
        : undefined,
  };
}
