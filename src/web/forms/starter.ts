// A new analysis starts as its type's example, which the tests keep runnable.
import type { AnalysisType } from "../../analyses/analysis-type.js";
import { loadType, type TypeName } from "../../analyses/registry.js";
import { isRecord } from "../../common/records.js";
import { readYaml } from "../../formats/yaml.js";
import { lifeUnit } from "../../schema/units.js";
import { isEqual } from "../edits/data.js";
import type { Edit } from "../edits/edit.js";
import { inside } from "./shape.js";
import { freeName, numberOrText } from "./words.js";

const sections = ["parameters", "components", "commonCauses"];

/** Lives are easier to add to, and to paste over, as a table than as two lists. */
function asTable(value: unknown): unknown {
  const [failures, suspensions] = [inside(value, "failures"), inside(value, "suspensions")];
  if (!Array.isArray(failures) || !Array.isArray(suspensions)) return value;
  return { rows: [["time", "state"], ...failures.map((age) => [age, "F"]), ...suspensions.map((age) => [age, "S"])] };
}

/** The keys that the example's flags stand for. */
export function exampleOf({ example }: AnalysisType): Record<string, unknown> {
  const keys: Record<string, unknown> = {};
  example.forEach((word, at) => {
    if (!/^--[a-z]/.test(word)) return;
    const key = word.slice(2).replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
    const text = /^--[a-z]/.test(example[at + 1] ?? "--x") ? "true" : example[at + 1];
    const isYaml = /^\s*[[{]|^(true|false)$/.test(text);
    const value = isYaml ? inside(readYaml({ name: word, text: `value: ${text}` }).data, "value") : numberOrText(text);
    keys[key] = Object.hasOwn(keys, key) ? [keys[key], value].flat() : key === "data" ? asTable(value) : value;
  });
  return keys;
}

function rewritten(value: unknown, rewrite: (text: string) => unknown, rename: (key: string) => string): unknown {
  if (typeof value === "string") return rewrite(value);
  if (Array.isArray(value)) return value.map((item) => rewritten(item, rewrite, rename));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [
      rename(key),
      key === "kind" ? inner : rewritten(inner, rewrite, rename),
    ]),
  );
}

/** A study that counts in cycles knows no hours, so the example's times become bare numbers. */
function withoutTime(text: string): unknown {
  const bare = text.replace(/(?<!\w)(\d[\d.e-]*) (\/?)(\w+)/g, (whole, amount: string, per: string, unit: string) => {
    const hours = { FIT: 1e-9, fpmh: 1e-6 }[unit] ?? lifeUnit(unit).hours;
    return hours === undefined ? whole : String(Number((Number(amount) * (per ? 1 / hours : hours)).toPrecision(6)));
  });
  return bare === text ? text : numberOrText(bare);
}

/** The keys that each analysis started with, if it was added since the page was loaded. */
export const started = new Map<string, Readonly<Record<string, unknown>>>();

/** The edits that add an analysis which runs, with any components and parameters that it needs under names that are free. */
export async function starterEdits(type: TypeName, name: string, data: unknown): Promise<Edit[]> {
  const { unit: _, ...example } = exampleOf(await loadType(type));
  const namesIn = (owner: unknown, keys: readonly string[]): string[] =>
    keys.map((key) => inside(owner, key)).flatMap((section) => (isRecord(section) ? Object.keys(section) : []));
  const taken = new Set([name, ...namesIn(data, [...sections, "analyses", "blocks", "gates"])]);
  // What-if examples share their parameters, which need be in a study only once.
  const isThere = Object.entries(example.parameters ?? {}).every(([key, value]) =>
    isEqual(value, inside(inside(data, "parameters"), key)),
  );
  if (isThere) delete example.parameters;
  const own = namesIn(example, sections);
  const names = new Map(
    own.map((old) => [old, freeName(old, (one) => taken.has(one) || (one !== old && own.includes(one)))]),
  );
  const rename = (word: string): string => names.get(word) ?? word;
  const unit = inside(data, "unit");
  const hasTime = typeof unit !== "string" || lifeUnit(unit).hours !== undefined;
  const rewrite = (text: string): unknown => {
    const renamed = text.replace(/(?<![\w.])[A-Za-z]\w*/g, rename);
    return hasTime ? renamed : withoutTime(renamed);
  };
  const entries = Object.entries(example);
  const shared = entries.filter(([key]) => sections.includes(key));
  const keys = entries
    .filter(([key]) => !sections.includes(key))
    .map(([key, value]) => [key, rewritten(value, rewrite, rename)]);
  started.set(name, Object.fromEntries(keys));
  const add = (section: string, added: readonly (readonly [string, unknown])[]): Edit[] =>
    isRecord(inside(data, section))
      ? added.map(([key, value]) => ({ kind: "set", path: [section, key], value }))
      : [{ kind: "set", path: [section], value: Object.fromEntries(added) }];
  return [
    ...shared.flatMap(([section, things]) =>
      add(
        section,
        Object.entries(things as object).map(([key, value]) => [
          rename(key),
          rewritten(value, rewrite, (same) => same),
        ]),
      ),
    ),
    ...add("analyses", [[name, { type, ...Object.fromEntries(keys) }]]),
  ];
}
