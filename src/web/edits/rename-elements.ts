// Names in a one-line. The linker cannot find their uses: an element with no component is perfect, and no mistake.
import { elementHeaders } from "../../analyses/one-line/network/element-table.js";
import type { Path } from "../../common/errors.js";
import { isRecord } from "../../common/records.js";
import { quote } from "../../common/suggest.js";
import { withoutCopyNumber } from "../../system/model/unit.js";
import { rolesOf } from "../grids/column-roles.js";
import { fileOf, openSheet, optionsOf } from "../grids/file-sheet.js";
import { rowsSheet } from "../grids/inline-sheet.js";
import { positions, type Sheet, type Write } from "../grids/sheet.js";
import { slotAt } from "../forms/slot.js";
import { type Edit, EditError, valueAt } from "./data.js";
import type { TableFiles } from "./table-files.js";

const busKeys = ["at", "from", "to", "bypass"];
const unitKeys = ["like", "battery"];
const listSigns = /(\s*[,;|]\s*)/;

type Rename = (name: string) => string;

/** The elements of an analysis that are in its table. */
interface Rows {
  /** The cells under these keys, a list for each row. */
  readonly cells: (keys: readonly string[]) => string[][];
  readonly rewrite: (renameFor: (key: string) => Rename | undefined) => Edit[];
}

async function rowsOf(data: unknown, analysis: string, files?: TableFiles): Promise<Rows | undefined> {
  const slot = slotAt(data, ["analyses", analysis, "table"]);
  const file = fileOf(slot.value);
  const opened =
    file !== undefined && files
      ? await openSheet(file, await files.read(file), elementHeaders, optionsOf(slot.value))
      : undefined;
  const inline = Array.isArray(valueAt(slot.value, ["rows"])) ? rowsSheet(slot) : undefined;
  const sheet: Sheet | undefined = opened ?? inline;
  if (!sheet) return undefined;
  const roles = rolesOf(
    sheet.headers.map((header, position) => ({ header, position })),
    elementHeaders,
    slot.value,
  );
  const rows = positions(sheet.rowCount);
  return {
    cells: (keys) =>
      rows.map((row) => keys.map((key) => (roles.includes(key) ? sheet.cell(row, roles.indexOf(key)).trim() : ""))),
    rewrite(renameFor) {
      const writes = rows.flatMap((row): Write[] => {
        const changed = roles.flatMap((role, column) => {
          const [rename, text] = [role && renameFor(role), sheet.cell(row, column).trim()];
          return rename && rename(text) !== text ? [{ column, text: rename(text) }] : [];
        });
        const [columns, cells] = [changed.map(({ column }) => column), [changed.map(({ text }) => text)]];
        return changed.length > 0 ? [{ kind: "write", row, columns, cells }] : [];
      });
      if (!opened || file === undefined) return writes.flatMap((write) => inline?.edits(write) ?? []);
      if (writes.length > 0 && opened.lock) throw new EditError(`The name is used in ${file} too.`, opened.lock);
      if (writes.length > 0) files?.written.set(file, writes.reduce((own, write) => own.changed(write), opened).bytes);
      return [];
    },
  };
}

function* namesAt(data: unknown, path: Path): Generator<[Path, string]> {
  const value = valueAt(data, path);
  if (typeof value === "string" || typeof value === "number") yield [path, String(value)];
  else if (Array.isArray(value)) for (const index of value.keys()) yield* namesAt(data, [...path, index]);
}

/**
 * Renames an element, a component that elements use, or a bus. A bus that is an element of the same name stays one, so
 * renaming either renames both.
 */
export async function oneLineRenameEdits(
  data: unknown,
  analysis: string,
  { old, name, isBus }: { readonly old: string; readonly name: string; readonly isBus: boolean },
  files?: TableFiles,
): Promise<Edit[]> {
  if (name === old) return [];
  if (name.trim() === "") throw new EditError("A name cannot be empty.");
  const base = ["analyses", analysis];
  const keysAt = (path: Path): string[] =>
    isRecord(valueAt(data, path)) || Array.isArray(valueAt(data, path))
      ? Object.keys(valueAt(data, path) as object)
      : [];
  const [written, rows] = [keysAt([...base, "elements"]), await rowsOf(data, analysis, files)];
  const usesOf = (keys: readonly string[]): [Path, string][] =>
    written.flatMap((own) => keys.flatMap((key) => [...namesAt(data, [...base, "elements", own, key])]));
  const elements = [
    ...written.map((own) => [
      own,
      ...busKeys.map((key) => (valueAt(data, [...base, "elements", own, key]) === undefined ? "" : key)),
    ]),
    ...(rows?.cells(["name", ...busKeys]) ?? []),
  ];
  const ownBuses = elements.flatMap(([own, ...buses]) => (buses.join("") === "" ? own : []));
  const [renamesBus, renamesElement] = [isBus || ownBuses.includes(old), !isBus || ownBuses.includes(old)];
  const buses = [
    ...ownBuses,
    ...usesOf(busKeys).map(([, bus]) => bus),
    ...(rows
      ?.cells(busKeys)
      .flat()
      .flatMap((cell) => cell.split(listSigns)) ?? []),
  ];
  const isElement = (own: string): boolean => elements.some(([other]) => other === own);
  if ((renamesBus && buses.includes(name)) || (renamesElement && isElement(old) && isElement(name)))
    throw new EditError(`The name ${quote(name)} is taken in ${quote(analysis)}.`, "Choose another.");

  const asBus: Rename = (text) => (renamesBus && text === old ? name : text);
  const asUnit: Rename = (text) =>
    renamesElement && withoutCopyNumber(text) === old ? name + text.slice(old.length) : text;
  const inList: Rename = (text) => (text === old ? asBus(text) : text.split(listSigns).map(asBus).join(""));
  const lists = [
    [...base, "repairOrder"],
    ...["teams", "spares"].flatMap((key) =>
      keysAt([...base, key]).flatMap((own) =>
        ["repairs", "for"].map((list) => [
          ...base,
          key,
          Array.isArray(valueAt(data, [...base, key])) ? Number(own) : own,
          list,
        ]),
      ),
    ),
  ];
  const setting = (uses: readonly [Path, string][], rename: Rename): Edit[] =>
    uses.flatMap(([path, text]) => (rename(text) === text ? [] : { kind: "set", path, value: rename(text) }));
  return [
    ...(rows?.rewrite((key) =>
      busKeys.includes(key) ? inList : key === "name" || unitKeys.includes(key) ? asUnit : undefined,
    ) ?? []),
    ...setting(usesOf(busKeys), asBus),
    ...setting([...usesOf(unitKeys), ...lists.flatMap((path) => [...namesAt(data, path)])], asUnit),
    ...written.flatMap((own): Edit[] =>
      asUnit(own) === own ? [] : [{ kind: "rename", path: [...base, "elements", own], name: asUnit(own) }],
    ),
  ];
}

/** Follows a component's new name into every one-line. */
export async function followComponent(data: unknown, old: string, name: string, files?: TableFiles): Promise<Edit[]> {
  const edits: Edit[] = [];
  for (const analysis of Object.keys(valueAt(data, ["analyses"]) ?? {}))
    if (valueAt(data, ["analyses", analysis, "type"]) === "one-line")
      edits.push(...(await oneLineRenameEdits(data, analysis, { old, name, isBus: false }, files)));
  return edits;
}
