// Elements from a spreadsheet: a row for each, with the keys of an element as its columns.
import { present } from "../../../common/records.js";
import { inWords, quote, suggest } from "../../../common/suggest.js";
import { bracketed, simplified } from "../../../formats/tables/headers.js";
import type { Table } from "../../../formats/tables/table.js";
import { isEmpty } from "../../../formats/tables/values.js";
import { type Range, type Scope, unresolved } from "../../../schema/deferred.js";
import type { Reject } from "../../../schema/shapes.js";
import { amountsIn, declaredRateSize, type Dimension } from "../../prediction/amounts.js";
import { type Component, type ComponentKeys, inherit, readComponent } from "../../systems/schema/components.js";
import { type ElementKeys, elementEntries, type Kind, kinds } from "../schema.js";
import { type Remark, unitsNamed, type WrittenElement } from "./elements.js";

export const elementHeaders = {
  name: "element,id,tag,equipment,device",
  kind: "type,element type,equipment type",
  from: "from bus,from node,bus 1,upstream",
  to: "to bus,to node,bus 2,downstream",
  at: "bus,node",
  like: "component,class",
  description: "",
  normally: "normal state,normal position,state,status",
  oneWay: "",
  transition: "",
  battery: "",
  bypass: "",
  rate: "failure rate,lambda,λ",
  mtbf: "",
  mttr: "repair time,mean repair time",
  startFailure: "fails to start,failure to start",
  length: "",
  rating: "capacity",
  power: "load,demand,average load",
  customers: "number of customers,no of customers",
  priority: "",
  failsToOpen: "failure to open",
  failsToTransfer: "",
  switchingTime: "",
  startTime: "",
  fuel: "",
  rideThrough: "autonomy,battery time",
  recharge: "",
};
type Key = keyof typeof elementHeaders;

/** An hour: some nine failures a year. */
const suspectRate = 1e-3;

const [atLeastZero, aboveZero, chance] = [{ min: 0 }, { above: 0 }, { min: 0, max: 1 }];
const numberColumns: Readonly<Partial<Record<Key, readonly [Dimension, Range]>>> = {
  rate: ["rate", atLeastZero],
  mtbf: ["time", aboveZero],
  mttr: ["time", atLeastZero],
  startFailure: ["number", chance],
  length: ["as written", atLeastZero],
  rating: ["as written", aboveZero],
  power: ["as written", atLeastZero],
  customers: ["number", { min: 0, whole: true }],
  priority: ["number", { min: 1, whole: true }],
  failsToOpen: ["number", chance],
  failsToTransfer: ["number", chance],
  switchingTime: ["time", atLeastZero],
  startTime: ["time", atLeastZero],
  fuel: ["time", aboveZero],
  rideThrough: ["time", atLeastZero],
  recharge: ["time", atLeastZero],
};

const vocabulary = <Value>(entries: readonly (readonly [Value, string])[]): ReadonlyMap<string, Value> =>
  new Map(entries.flatMap(([value, words]) => words.split(" ").map((word) => [word, value] as const)));
const kindWords = vocabulary<Kind>([
  ...kinds.map((kind) => [kind, simplified(kind)] as const),
  ["source", "utility grid supply"],
  ["generator", "gen genset diesel"],
  ["bus", "busbar switchboard switchgear"],
  ["line", "cable overheadline busduct busway"],
  ["transformer", "xfmr tx"],
  ["breaker", "cb circuitbreaker recloser"],
  ["switch", "disconnect disconnector isolator"],
  ["transfer-switch", "ats sts"],
  ["load", "loadpoint"],
]);
const positions = vocabulary([
  ["open", "open no normallyopen"],
  ["closed", "closed nc normallyclosed"],
]);
const truths = vocabulary([
  [true, "true yes y x 1"],
  [false, "false no n 0"],
]);
const wordColumns: Readonly<Partial<Record<Key, ReadonlyMap<string, unknown>>>> = {
  kind: kindWords,
  normally: positions,
  transition: positions,
  oneWay: truths,
};

/** Ratings are compared with loads as they are written. */
function checkPowerUnits(table: Table<Key>): void {
  const columns = (["rating", "power"] as const).flatMap((key) => table.peek(key) ?? []);
  const prefixes = columns.flatMap(
    ({ header }) => /^[kmg]?(?=w$|va$)|^a$/i.exec(bracketed(header) ?? "")?.[0].toLowerCase() ?? [],
  );
  if (new Set(prefixes).size > 1)
    table.refuse(
      `${inWords(
        columns.map(({ header }) => quote(header)),
        "and",
      )} are in different units.`,
      "Give both in one unit.",
    );
}

function cellsIn(table: Table<Key>, scope: Scope): (row: number) => Partial<Record<Key, unknown>> {
  const readers = (Object.keys(elementHeaders) as Key[]).flatMap((key) => {
    const column = table.column(key);
    if (!column) return [];
    const [dimension, range = {}] = numberColumns[key] ?? [];
    const numbers = dimension && amountsIn(table, column, { dimension, range }, scope.unit);
    const read = (row: number): unknown => {
      const text = table.text(row, column);
      if (numbers) return Number.isNaN(numbers[row]) ? undefined : numbers[row];
      if (isEmpty(text)) return undefined;
      const words = wordColumns[key];
      if (!words) return key === "bypass" ? (truths.get(simplified(text)) ?? text) : text;
      const choices = [...new Set([...words.values()].map(String))];
      if (!words.has(simplified(text)))
        table.report(row, column, `${quote(text)} is not a choice here.`, suggest(text, choices));
      return words.get(simplified(text));
    };
    return [[key, read] as const];
  });
  return (row) => present(Object.fromEntries(readers.map(([key, read]) => [key, read(row)])));
}

function componentOfRow(
  { like, ...own }: ComponentKeys & { like?: string },
  report: Remark,
  scope: Scope,
): Component | undefined {
  const base = like === undefined ? undefined : unitsNamed(like, scope)?.component;
  const reject: Reject = (keys, message, hint) => {
    report(keys, message, hint);
    return unresolved;
  };
  const read = readComponent(base ? inherit(base.keys, own) : own, reject, scope, []);
  return read === unresolved ? undefined : read;
}

type Cells = Partial<Record<Key, unknown>>;

/** The keys of an element of some kind. Undefined if one that it needs is missing. */
function keysOf(kind: Kind, written: Cells, report: Remark): ElementKeys | undefined {
  const entries: Readonly<Record<string, { readonly type: string }>> = elementEntries[kind];
  const { from, to, ...others } = written;
  // A table often has no column for the one bus of a source or a load.
  const hasOneEnd = "at" in entries && written.at === undefined && (from === undefined) !== (to === undefined);
  const cells = Object.entries(hasOneEnd ? { ...others, at: from ?? to } : written);
  for (const [key, value] of cells)
    if (!(key in entries) && value !== 0 && value !== false && value !== "closed")
      report([key], `a ${kind} has no ${key}.`);
  const missing = Object.keys(entries).filter(
    (key) => entries[key].type !== "optional" && cells.every(([own]) => own !== key),
  );
  for (const key of missing) report([key], `a ${kind} needs ${quote(key)}.`);
  const list = kind === "load" ? "at" : kind === "transfer-switch" ? "from" : undefined;
  const kept = cells
    .filter(([key]) => key in entries)
    .map(([key, value]) => [key, key === list && typeof value === "string" ? value.split(/\s*[,;|]\s*/) : value]);
  return missing.length > 0 ? undefined : { ...Object.fromEntries(kept), kind };
}

export function elementsInTable(table: Table<Key>, scope: Scope): WrittenElement[] {
  const [nameColumn] = [table.require("name"), table.require("kind")];
  checkPowerUnits(table);
  const cellsOf = cellsIn(table, scope);
  const rateColumn = table.peek("rate");
  let isRateInDoubt = rateColumn !== undefined && declaredRateSize(table, rateColumn, scope.unit) === undefined;
  return Array.from({ length: table.rowCount }, (_, row): WrittenElement[] => {
    const [report, warn] = (["report", "warn"] as const).map(
      (act): Remark =>
        ([key], message, hint) =>
          table[act](row, (typeof key === "string" && table.peek(key as Key)) || nameColumn, message, hint),
    );
    const { name, kind, rate, mtbf, mttr, startFailure, ...cells } = cellsOf(row);
    for (const key of ["name", "kind"] as const)
      if (isEmpty(table.text(row, table.peek(key)))) report([key], "the cell is empty.");
    // The trade quotes its rates by the year.
    if (
      isRateInDoubt &&
      typeof rate === "number" &&
      rate / (scope.unit.hours ?? 1) > suspectRate &&
      !/[a-df-z/]/i.test(table.text(row, rateColumn))
    ) {
      isRateInDoubt = false;
      report(
        ["rate"],
        `${rate} has no unit, and as failures per ${scope.unit.name} it would be very many.`,
        'Put a unit in the header: "Rate (/y)" or "Rate (/h)".',
      );
    }
    const keys = kind === undefined ? undefined : keysOf(kind as Kind, cells, report);
    if (typeof name !== "string" || !keys) return [];
    const data = present({ rate, mtbf, mttr, startFailure }) as ComponentKeys;
    const component =
      Object.keys(data).length > 0 ? componentOfRow({ ...data, like: keys.like }, report, scope) : undefined;
    return [{ ...keys, name, component, report, warn }];
  }).flat();
}
