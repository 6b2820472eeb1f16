// A one-line as it is written, as far as it can be read. The rows of its table come from the engine.
import { amountOf } from "../../../analyses/flow/drawing-blocks.js";
import { elementEntries, type Kind, kinds } from "../../../analyses/one-line/schema.js";
import type { TableElement } from "../../../analyses/one-line/views/drawing-state.js";
import type { Path } from "../../../common/errors.js";
import { groupBy } from "../../../common/group-by.js";
import { isRecord } from "../../../common/records.js";
import type { Names, Units } from "../logic/names.js";
import { textOf } from "../scene.js";

export interface Element extends TableElement {
  /** For a row of the table, this is only its identity and holds nothing. */
  readonly path: Path;
  readonly isInTable?: boolean;
  /** The component that it has its failure data from. */
  readonly units?: Units;
}

/** One end of an element. */
export interface Terminal {
  readonly element: Element;
  readonly bus: string;
}

export interface OneLine {
  readonly names: Names;
  readonly analysis: string;
  readonly elements: readonly Element[];
  /** By bus. An element is listed once, however many copies it has. */
  readonly terminals: ReadonlyMap<string, readonly Terminal[]>;
}

export const kindWords: Readonly<Record<Kind, string>> = {
  source: "Source",
  generator: "Generator",
  bus: "Bus",
  line: "Line",
  transformer: "Transformer",
  breaker: "Breaker",
  fuse: "Fuse",
  switch: "Switch",
  "transfer-switch": "Transfer switch",
  ups: "UPS",
  load: "Load",
};

/** More copies than this would be a slip of the keys, and hold up the page. */
const mostCopies = 200;

export const elementPath = (analysis: string, name: string): Path => ["analyses", analysis, "elements", name];
/** A bus is written only where elements name it, so this path is its identity and holds nothing. */
export const busPath = (analysis: string, bus: string): Path => ["analyses", analysis, "buses", bus];

export function unitsNamed(names: Names, name: string | undefined): Units | undefined {
  const target = name === undefined ? undefined : names.resolve(name, []);
  return target?.kind === "units" && target.units.mode === undefined ? target.units : undefined;
}

const namesIn = (value: unknown): string[] => [...new Set([value].flat().flatMap((name) => textOf(name) ?? []))];

function writtenElements(names: Names, analysis: string, name: string): Element[] {
  const path = elementPath(analysis, name);
  const written = names.at(path);
  const keys = isRecord(written) ? written : {};
  // An element of no known kind is still drawn, so that its mistake can be seen and put right.
  const kind = kinds.find((own) => own === keys.kind) ?? (keys.from === undefined ? "load" : "line");
  const [own, model] = [unitsNamed(names, name), unitsNamed(names, textOf(keys.like))];
  const units = own ?? model;
  const count = model?.copies?.length ?? 1;
  const copies =
    own?.copies ?? (own || count === 1 ? [name] : Array.from({ length: count }, (_, at) => `${name}#${at + 1}`));
  const loose = (key: string): string => textOf(keys[key]) ?? `${name} (${key})`;
  const buses = namesIn(kind === "load" ? keys.at : [keys.from, keys.bypass].flat());
  const hasInputs = kind === "load" || "from" in elementEntries[kind];
  const [length, power, customers, startTime, rideThrough] = [
    "length",
    "power",
    "customers",
    "startTime",
    "rideThrough",
  ].map((key) => amountOf(keys[key]));
  const rating = amountOf(keys.rating ?? (units && names.keyOf(units.component, "capacity")));
  const takesSeveral = kind === "load" || kind === "transfer-switch" || kind === "ups";
  const element = {
    kind,
    inputs: !hasInputs ? [] : buses.length === 0 ? [`${name} (from)`] : takesSeveral ? buses : buses.slice(0, 1),
    output:
      kind === "load" ? undefined : hasInputs ? loose("to") : kind === "bus" ? (textOf(keys.at) ?? name) : loose("at"),
    isOpen: keys.normally === "open",
    isOneWay: keys.oneWay === true,
    hasBypass: keys.bypass !== undefined && keys.bypass !== false,
    description: textOf(keys.description),
    amounts: { rating, length, power, customers, startTime, rideThrough },
  };
  return copies.slice(0, mostCopies).map((copy) => ({ ...element, name: copy, writtenAs: name, path, units }));
}

export const busesOf = ({ inputs, output }: Element): string[] => [
  ...inputs,
  ...(output === undefined ? [] : [output]),
];

export function oneLineOf(names: Names, analysis: string, rows: readonly TableElement[]): OneLine {
  const elements = [
    ...names.keysAt(["analyses", analysis, "elements"]).flatMap((name) => writtenElements(names, analysis, name)),
    ...rows.map((row): Element => {
      const path = ["analyses", analysis, "table", "elements", row.writtenAs];
      return { ...row, path, isInTable: true, units: unitsNamed(names, row.writtenAs) };
    }),
  ];
  const firsts = [...groupBy(elements, ({ writtenAs }) => writtenAs).values()].map(([first]) => first);
  const ends = firsts.flatMap((element) => busesOf(element).map((bus) => ({ element, bus })));
  return { names, analysis, elements, terminals: groupBy(ends, ({ bus }) => bus) };
}

/** The element that lets a bus fail. */
export const busElement = ({ terminals }: OneLine, bus: string): Element | undefined =>
  terminals.get(bus)?.find(({ element }) => element.kind === "bus")?.element;
