import { isTypeName, keysOf, loadType } from "../analyses/registry.js";
import { rivalsOf } from "../analyses/systems/schema/components.js";
import { lookUp } from "../analyses/systems/views/method-views.js";
import { changesUncertainty, staleDistribution } from "../analyses/what-if/inquiry.js";
import { BathtubError, type Location, type Path, type Problem } from "../common/errors.js";
import { byName, isRecord } from "../common/records.js";
import { quote, suggest } from "../common/suggest.js";
import type { Source } from "../formats/source.js";
import { isPlainName } from "../schema/expression-parser.js";
import { rewriteReferences } from "../schema/expression-text.js";

/** Changes to a study for one run. */
export interface Overrides {
  /** New values: for a parameter by its name, and for a key of anything else by `name.key`. */
  readonly set?: Readonly<Record<string, unknown>>;
  /** The `times` of every analysis that takes them. */
  readonly times?: readonly (number | string)[];
  /** The `compute` list of every analysis that takes one. */
  readonly compute?: readonly string[];
  /** Solves each system again with a second solver. */
  readonly crossCheck?: boolean;
  /** Adds an uncertainty analysis of so many samples for the probability of each fault tree. */
  readonly uncertainty?: number;
}

interface Change {
  readonly path: Path;
  readonly value: unknown;
  readonly location: Location;
}

const child = (holder: unknown, key: string | number): unknown =>
  (isRecord(holder) || Array.isArray(holder)) && Object.hasOwn(holder, key) ? Reflect.get(holder, key) : undefined;
const namesIn = (holder: unknown): string[] => (isRecord(holder) ? Object.keys(holder) : []);

export function withValue(holder: unknown, path: Path, value: unknown): unknown {
  if (path.length === 0) return value;
  if (Array.isArray(holder) && Object.hasOwn(holder, path[0]) && path[0] !== "length")
    return holder.with(Number(path[0]), withValue(holder[Number(path[0])], path.slice(1), value));
  const copy = byName(isRecord(holder) ? Object.entries(holder) : []);
  copy[path[0]] = withValue(child(holder, path[0]), path.slice(1), value);
  return copy;
}

/** The study with one value changed. A component's new `mtbf` replaces its `rate`, and so on. */
export function withChange(data: unknown, path: Path, value: unknown): unknown {
  const component = path[0] === "components" && path.length === 3 ? child(child(data, path[0]), path[1]) : undefined;
  if (!isRecord(component)) return withValue(data, path, value);
  const kept = Object.entries(component).filter(([key]) => !rivalsOf(path[2]).includes(key));
  return withValue(data, path.slice(0, 2), byName([...kept, [String(path[2]), value]]));
}

/**
 * `pump.mttr / 2` as the new `pump.mttr` takes in the expression that is written there, and not its number, so that
 * other changes and draws still reach it.
 */
export function withOwnValuesWritten(value: unknown, [section, owner]: Path, data: unknown): unknown {
  if (typeof value !== "string" || (section !== "parameters" && section !== "components")) return value;
  const [name, own] = [String(owner), child(child(data, section), owner)];
  const names = ["parameters", "analyses"].flatMap((holder) => namesIn(child(data, holder)));
  return rewriteReferences(value, name, names, (rest) => {
    const written =
      section === "components" ? lookUp(own, rest.slice(1)) : rest ? undefined : (child(own, "value") ?? own);
    if (typeof written === "string" || typeof written === "number") return `(${written})`;
    const like = child(own, "like");
    return typeof like === "string" && rest !== "" ? `\`${like}\`${rest}` : undefined;
  });
}

/** Splits a dotted name into keys. Names may hold dots themselves, so the longest one that exists wins. */
function keysWithin(holder: unknown, dotted: string): string[] {
  const [first = dotted.split(".")[0]] = namesIn(holder)
    .filter((name) => dotted === name || dotted.startsWith(`${name}.`))
    .sort((a, b) => b.length - a.length);
  return first === dotted ? [first] : [first, ...keysWithin(child(holder, first), dotted.slice(first.length + 1))];
}

/** Where a name such as `pump.mttr` is, or would be, in the study. */
export function pathFor(name: string, value: unknown, data: unknown): Path | undefined {
  const parameter = child(child(data, "parameters"), name);
  if (parameter !== undefined)
    return isRecord(parameter) && !isRecord(value) ? ["parameters", name, "value"] : ["parameters", name];
  for (const section of ["components", "commonCauses", "analyses", "gates", "blocks", "parameters"]) {
    const keys = keysWithin(child(data, section), name).flatMap((key, depth) =>
      depth === 0 ? key : key.split(/\[(\d+)\]/).filter((part) => part !== ""),
    );
    if (child(child(data, section), keys[0]) !== undefined) return [section, ...keys];
  }
  return undefined;
}

/** Whether a change here moves a parameter's value, and not the distribution that samples draw it from. */
export const leavesDistribution = ([section, name, key]: Path, data: unknown): boolean =>
  section === "parameters" && key === "value" && child(child(child(data, section), name), "uncertainty") !== undefined;

/** The study with the changes made. A mistake in a new value is located at the flag that gave it. */
export async function applyOverrides(
  source: Source,
  { set = {}, times, compute, crossCheck, uncertainty }: Overrides,
  certainTrees: readonly string[] = [],
): Promise<Source> {
  const changes: Change[] = [];
  const problems: Problem[] = [];
  const warnings = [...(source.warnings ?? [])];
  const analyses = child(source.data, "analyses");

  const { timeParameter } = source;
  if (timeParameter && times?.length)
    changes.push({ path: ["parameters", timeParameter], value: times.at(-1), location: { file: "--time" } });
  const followsParameter = (name: string): boolean =>
    JSON.stringify(child(child(analyses, name), "times")) === JSON.stringify([timeParameter]);
  for (const [key, flag, value] of [
    ["times", "--time", times],
    ["compute", "--compute", compute],
    ["crossCheck", "--cross-check", crossCheck],
  ] as const) {
    if (value === undefined) continue;
    const before = changes.length;
    for (const name of namesIn(analyses)) {
      if (key === "times" && timeParameter && !followsParameter(name)) continue;
      const type = child(child(analyses, name), "type");
      if (isTypeName(type) && keysOf(await loadType(type)).includes(key))
        changes.push({ path: ["analyses", name, key], value, location: { file: flag } });
    }
    if (changes.length === before && !(key === "times" && timeParameter))
      warnings.push({ location: { file: flag }, message: `No analysis here takes ${key}.` });
  }
  if (uncertainty !== undefined) {
    const location = { file: "--uncertainty" };
    const trees = namesIn(analyses).filter((name) => child(child(analyses, name), "type") === "fault-tree");
    if (trees.length === 0)
      problems.push({
        location,
        message: "There is no fault tree here.",
        hint: "Add an analysis of the type uncertainty.",
      });
    for (const name of trees) {
      if (certainTrees.includes(name)) {
        warnings.push({ location, message: `Nothing uncertain reaches ${quote(name)}, so it was not sampled.` });
        continue;
      }
      const of = `${isPlainName(name) ? name : `\`${name}\``}.probability`;
      changes.push({
        path: ["analyses", `${name} uncertainty`],
        value: { type: "uncertainty", of, samples: uncertainty },
        location,
      });
    }
  }
  const isSampled =
    uncertainty !== undefined || namesIn(analyses).some((one) => child(child(analyses, one), "type") === "uncertainty");
  for (const [name, value] of Object.entries(set)) {
    const location = { file: `--set ${name}` };
    const path = pathFor(name, value, source.data);
    if (path) {
      changes.push({ path, value: withOwnValuesWritten(value, path, source.data), location });
      if (isSampled && !changesUncertainty(Object.keys(set), name) && leavesDistribution(path, source.data))
        warnings.push({ location, message: staleDistribution(name) });
    } else {
      const known = ["parameters", "components", "analyses"].flatMap((section) => namesIn(child(source.data, section)));
      problems.push({
        location,
        message: `The study has nothing named ${quote(name)}.`,
        hint: suggest(name.split(".")[0], known),
      });
    }
  }
  if (problems.length > 0) throw new BathtubError([...(source.problems ?? []), ...problems]);

  return {
    data: changes.reduce((data, { path, value }) => withChange(data, path, value), source.data),
    locate: (path, isKey) =>
      changes.findLast((change) => change.path.every((step, i) => String(path[i]) === String(step)))?.location ??
      source.locate(path, isKey),
    problems: source.problems,
    warnings,
  };
}

/** The changes in words, for a report, whose hashes cannot show them. */
export function describeOverrides({ set = {}, times }: Overrides): string[] {
  const show = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));
  return [
    ...Object.entries(set).map(([name, value]) => `${name} = ${show(value)}`),
    ...(times ? [`times = ${times.join(", ")}`] : []),
  ];
}
