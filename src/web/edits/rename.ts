import type { Path } from "../../common/errors.js";
import { isRecord } from "../../common/records.js";
import { quote } from "../../common/suggest.js";
import { isPlainName } from "../../schema/expression-parser.js";
import { quotedText, rewriteReferences, rootPattern, wordSign } from "../../schema/expression-text.js";
import { withoutCopyNumber } from "../../system/model/unit.js";
import { applyToData, type Edit, EditError, valueAt } from "./data.js";
import type { TableFiles } from "./table-files.js";

const inQuotes = (name: string): string => {
  const mark = [`"`, "'", "`"].find((sign) => !name.includes(sign)) ?? '"';
  return mark + name + mark;
};
const inExpression = (name: string): string => (isPlainName(name) ? name : inQuotes(name));

const withRoot = (expression: string, old: string, name: string, names: readonly string[]): string =>
  rewriteReferences(expression, old, names, (rest) => inExpression(name) + rest);

/** `pump`, `pump#2` or `pump.open`, under a new name. */
const withHead = (text: string, old: string, name: string): string | undefined =>
  text.startsWith(old) && /^(#\d+)?(\..*)?$/s.test(text.slice(old.length)) ? name + text.slice(old.length) : undefined;

function* textsIn(value: unknown, path: Path): Generator<[Path, string]> {
  if (typeof value === "string") yield [path, value];
  else if (Array.isArray(value)) for (const [index, inner] of value.entries()) yield* textsIn(inner, [...path, index]);
  else if (isRecord(value))
    for (const [key, inner] of Object.entries(value))
      if (key !== "description" && key !== "title") yield* textsIn(inner, [...path, key]);
}

/** Follows a name that is a key of results, as in `plant.importance["P-1"].raw`: of one analysis, or of any. */
export function resultKeyEdits(
  data: unknown,
  { holders, analysis }: { readonly holders: readonly string[]; readonly analysis?: string },
  old: string,
  name: string,
): Edit[] {
  const root = analysis === undefined ? "" : `(?:${rootPattern(analysis)})(?:\\.\\w+\\[-?\\d+\\])?`;
  const key = `\\.(?<plain>${wordSign}+)|\\.(?<dotted>${quotedText})|\\[(?<boxed>${quotedText})\\]`;
  const pattern = new RegExp(`(?<head>${root}\\.(?:${holders.join("|")}))(?:${key})`, "gu");
  return [...textsIn(data, [])].flatMap(([path, text]): Edit[] => {
    const value = text.replace(pattern, (match, ...rest: unknown[]) => {
      const { head, plain, dotted, boxed } = rest.at(-1) as Partial<Record<string, string>>;
      const renamed = withHead(plain ?? (dotted ?? boxed ?? "").slice(1, -1), old, name);
      return renamed === undefined ? match : head + (isPlainName(renamed) ? `.${renamed}` : `[${inQuotes(renamed)}]`);
    });
    return value === text ? [] : [{ kind: "set", path, value }];
  });
}

const namesAt = (data: unknown, path: Path): string[] => Object.keys(valueAt(data, path) ?? {});

/** The names that one at `path` must differ from. */
export function rivalsOf(data: unknown, path: Path): string[] {
  const own = namesAt(data, path.slice(0, -1));
  const isLocal = path.length > 2;
  if (!isLocal && (path[0] === "parameters" || path[0] === "analyses"))
    return [...namesAt(data, ["parameters"]), ...namesAt(data, ["analyses"])];
  if (path[0] === "commonCauses") return own;
  const locals = namesAt(data, ["analyses"]).flatMap((analysis) =>
    isLocal ? [] : ["blocks", "gates"].flatMap((key) => namesAt(data, ["analyses", analysis, key])),
  );
  return [...own, ...["components", "blocks", "gates"].flatMap((key) => namesAt(data, [key])), ...locals];
}

/** The linker's paths are those of parsed values, in which a bare value may have become a list or a map. */
function asWritten(data: unknown, path: Path): Path {
  return path.length > 0 && valueAt(data, path) === undefined ? asWritten(data, path.slice(0, -1)) : path;
}

/**
 * The edits that rename a parameter, component, block, gate, common-cause group or analysis, and all its uses.
 * `path` is where it is defined: `["components", "pump"]`, or `["analyses", "plant", "gates", "noFlow"]`.
 * With `files`, a component's new name reaches the table files of one-lines too.
 */
export async function renameEdits(data: unknown, path: Path, name: string, files?: TableFiles): Promise<Edit[]> {
  const old = String(path.at(-1));
  if (name === old) return [];
  if (name.trim() === "") throw new EditError("A name cannot be empty.");
  if (rivalsOf(data, path).includes(name)) throw new EditError(`The name ${quote(name)} is taken.`, "Choose another.");
  const { brokenUses } = await import("./uses.js");
  const { changesThatSee, inputNameEdits } = await import("./rename-inputs.js");
  const names = [...namesAt(data, ["parameters"]), ...namesAt(data, ["analyses"])];
  const isValue = path.length === 2 && (path[0] === "parameters" || path[0] === "analyses");

  const newValues = changesThatSee(data, path)
    .flatMap((change) => [...textsIn(valueAt(data, change), change)])
    .flatMap(([at, text]): Edit[] => {
      const isBare = path[0] !== "parameters" && withoutCopyNumber(text) === old;
      const value = isBare ? name + text.slice(old.length) : withRoot(text, old, name, names);
      return value === text ? [] : [{ kind: "set", path: at, value }];
    });
  const elements =
    path[0] === "components"
      ? await (await import("./rename-elements.js")).followComponent(data, old, name, files)
      : [];
  const own: Edit[] = [...newValues, ...elements, ...inputNameEdits(data, path, name), { kind: "rename", path, name }];
  const renamed = own.reduce(applyToData, data);

  // A use is an expression or a bare name, which differ in their quotes. What one reading leaves broken gets the other.
  const readings = [
    (text: string) => withRoot(text, old, name, names),
    (text: string) => withHead(text, old, name) ?? text,
  ];
  const rewrite = (uses: readonly Path[], reading: (text: string) => string): Map<string, Edit> =>
    new Map(
      uses.flatMap((use): [string, Edit][] => {
        const at = asWritten(renamed, use);
        const written = valueAt(renamed, at);
        const isText = typeof written === "string" || typeof written === "number";
        const text = String(isText ? written : at.at(-1));
        const value = isText ? reading(text) : (withHead(text, old, name) ?? text);
        const edit: Edit = isText ? { kind: "set", path: at, value } : { kind: "rename", path: at, name: value };
        return value === text ? [] : [[JSON.stringify(at), edit]];
      }),
    );
  const [first, second] = isValue ? readings : readings.toReversed();
  const uses = await brokenUses(data, renamed, isValue ? old : "");
  const tried = rewrite(uses, first);
  const left = await brokenUses(data, [...tried.values()].reduce(applyToData, renamed));
  const edits = [...own, ...new Map([...tried, ...rewrite(left, second)]).values()];
  if (isValue) return edits;
  const owner = {
    holders: ["importance", "intermediates", "units", "loads", "losses"],
    analysis: path.length > 2 ? `${path[1]}` : undefined,
  };
  return [...edits, ...resultKeyEdits(edits.reduce(applyToData, data), owner, old, name)];
}

/** The same for a state of a Markov or semi-Markov model. */
export function renameStateEdits(data: unknown, analysis: string, old: string, name: string): Edit[] {
  if (name === old) return [];
  if (name.trim() === "") throw new EditError("A name cannot be empty.");
  const base = ["analyses", analysis];
  const edits: Edit[] = [];
  const visit = (path: Path): void => {
    const value = valueAt(data, path);
    if (Array.isArray(value)) value.forEach((_, index) => visit([...path, index]));
    else if (typeof value !== "string" && typeof value !== "number") return;
    else if (String(value) === name) throw new EditError(`The name ${quote(name)} is taken.`, "Choose another.");
    else if (String(value) === old) edits.push({ kind: "set", path, value: name });
  };
  for (const index of namesAt(data, [...base, "transitions"]))
    for (const end of ["from", "to"]) visit([...base, "transitions", Number(index), end]);
  for (const keys of [["initial"], ["down"], ...namesAt(data, [...base, "groups"]).map((group) => ["groups", group])])
    visit([...base, ...keys]);
  const keys = ["initial", "rewards", "stays"]
    .map((key) => [...base, key, old])
    .filter((path) => valueAt(data, path) !== undefined)
    .map((path): Edit => ({ kind: "rename", path, name }));
  return [...resultKeyEdits(data, { holders: ["states"], analysis }, old, name), ...edits, ...keys];
}
