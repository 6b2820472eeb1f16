// The tables of a one-line that are about its loads.
import { groupBy } from "../../../common/group-by.js";
import { someOf } from "../../../common/suggest.js";
import { lookUp, marksOf } from "../../systems/views/method-views.js";
import type { Cell, Format, TableView } from "../../views.js";
import type { LoadResult, OneLineResult } from "../result.js";

/** A load's figures with their intervals, under a name of our own, since the load's may hold dots. */
export function cellsOf(
  result: OneLineResult,
  name: string,
): (path: string, value: number | undefined, format: Format, complement?: number) => Cell {
  const own = {
    ...result.loads?.[name],
    methods: result.loads?.[name].methods ?? [],
    intervals: result.intervals?.loads?.[name],
    standardErrors: result.standardErrors?.loads?.[name],
  };
  return (path, value, format, complement) =>
    value === undefined
      ? undefined
      : {
          value,
          format,
          complement,
          ...((value !== 0 || lookUp(own.intervals, path) !== undefined) && marksOf(own, path)),
        };
}

export function worstFirst({ loads = {} }: OneLineResult): [string, LoadResult][] {
  return Object.entries(loads).sort(
    ([, a], [, b]) => (b.steadyState?.unavailability ?? 0) - (a.steadyState?.unavailability ?? 0),
  );
}

export function loadTable(result: OneLineResult, most: number, isFull: boolean): TableView[] {
  const all = Object.entries(result.loads ?? {});
  const shown = all.length > most ? worstFirst(result).slice(0, most) : all;
  const has = (read: (own: LoadResult) => number | undefined): boolean => all.some(([, own]) => read(own));
  const [hasMomentary, hasPlanned] = [
    has((own) => own.interruptions?.momentary),
    has((own) => own.interruptions?.planned.downtime),
  ];
  const rows = shown.map(([name, own]): Cell[] => {
    const cell = cellsOf(result, name);
    const { steadyState: steady, interruptions: counts } = own;
    const planned = counts && counts.planned.sustained + counts.planned.momentary;
    return [
      name,
      cell("interruptions.forced.sustained", counts?.forced.sustained, "number"),
      hasMomentary ? cell("interruptions.forced.momentary", counts?.forced.momentary, "number") : undefined,
      hasPlanned ? cell("interruptions.planned.sustained", planned, "number") : undefined,
      cell("steadyState.downtimePerYear", steady?.downtimePerYear, "time"),
      hasPlanned && isFull ? cell("interruptions.planned.downtime", counts?.planned.downtime, "time") : undefined,
      cell("steadyState.availability", steady?.availability, "nines", steady?.unavailability),
      isFull ? cell("mttf", own.mttf, "time") : undefined,
      isFull ? cell("energyNotSupplied", own.energyNotSupplied, "number") : undefined,
      isFull ? cell("costPerYear", own.costPerYear, "number") : undefined,
      isFull ? undefined : own.singlePointCount,
    ];
  });
  const columns = [
    { label: "Load" },
    ...["Sustained a year", "Momentary a year", "Planned a year"].map((label) => ({
      label,
      format: "number" as const,
    })),
    { label: "Downtime a year", format: "time" as const },
    { label: "Of that planned", format: "time" as const },
    { label: "Availability", format: "nines" as const },
    { label: "MTTF", format: "time" as const },
    ...["Energy not supplied", "Cost a year"].map((label) => ({ label, format: "number" as const })),
    { label: "Single points", format: "count" as const },
  ];
  const title =
    all.length > most
      ? `Interruptions of the ${most} loads with the most downtime, of ${all.length}`
      : "Interruptions of each load";
  return all.length === 0
    ? []
    : [
        {
          kind: "table",
          title,
          columns,
          rows,
          note: hasPlanned ? "The sustained and momentary interruptions are the forced ones." : undefined,
        },
      ];
}

export function dropTable(
  result: OneLineResult,
  most: number,
  mostTimes: number,
  time: (value: number) => string,
): TableView[] {
  const loads =
    Object.keys(result.loads ?? {}).length > most
      ? worstFirst(result).slice(0, most)
      : Object.entries(result.loads ?? {});
  const times = [...(loads.find(([, own]) => own.at)?.[1].at ?? []).entries()].slice(-mostTimes);
  const rows = loads.map(([name, own]) => [
    name,
    ...times.map(([at]) => cellsOf(result, name)(`at.${at}.unreliability`, own.at?.[at].unreliability, "probability")),
  ]);
  const columns = [
    { label: "Load" },
    ...times.map(([, row]) => ({ label: `Within ${time(row.time ?? 0)}`, format: "probability" as const })),
  ];
  return times.length === 0
    ? []
    : [{ kind: "table", title: "Chance of at least one forced interruption", columns, rows }];
}

export function causeTable(names: readonly string[], { outageCauses = [] }: LoadResult, most: number): TableView[] {
  const approximate = (value: number | undefined, format: Format): Cell =>
    value ? { value: Number(value.toPrecision(2)), format, isApproximate: true } : undefined;
  const rows = outageCauses
    .slice(0, most)
    .map(({ description, failuresPerYear = 0, momentaryPerYear, downtimePerYear, share }) => [
      description,
      approximate(Math.max(0, failuresPerYear - momentaryPerYear), "number"),
      approximate(momentaryPerYear, "number"),
      approximate(downtimePerYear, "time"),
      share,
    ]);
  const columns = [
    { label: "Cause" },
    ...["Sustained a year", "Momentary a year"].map((label) => ({ label, format: "number" as const })),
    { label: "Downtime a year", format: "time" as const },
    { label: "Share", format: "share" as const, hasBars: true },
  ];
  return rows.length === 0 ? [] : [{ kind: "table", title: `What interrupts ${someOf(names)}`, columns, rows }];
}

/** Loads with the same causes share a table. */
export const alike = (
  loads: readonly [string, LoadResult][],
  keyOf: (own: LoadResult) => unknown,
): [string[], LoadResult][] =>
  [...groupBy(loads, ([, own]) => JSON.stringify(keyOf(own))).values()].map((group) => [
    group.map(([name]) => name),
    group[0][1],
  ]);

export function weakPointTable(result: OneLineResult, most: number, mostNamed: number): TableView[] {
  const loads = Object.entries(result.loads ?? {}).filter(([, own]) => own.singlePoints ?? own.notMaintainable);
  const list = (names: readonly string[] | undefined): Cell => names && (someOf(names, mostNamed) || "none");
  const groups = alike(loads, (own) => [own.singlePoints, own.notMaintainable]);
  const rows = groups
    .slice(0, most)
    .map(([names, own]) => [someOf(names), list(own.singlePoints), list(own.notMaintainable)]);
  const columns = ["Load", "Single points of failure", "Cannot be taken out of service"].map((label) => ({ label }));
  return rows.length === 0
    ? []
    : [{ kind: "table", title: "Single points of failure and concurrent maintainability", columns, rows }];
}
