import type { FiguresAtTime, SystemFigures } from "../../../system/figures/result.js";
import type { Cell, Figure, Format, Summary, TableView, TextView, View } from "../../views.js";
import type { SolvedSystem } from "../solve.js";
import { chainViews, courseViews, dependentTables } from "./chain-views.js";
import { curveViews } from "./curve-views.js";
import { marksOf, methodNotes, omissionNotes } from "./method-views.js";
import { causeTable, importanceTable, setTable, singlePointNotes, weakestOf } from "./weak-point-views.js";

/** The figures that answer the question, most wanted first. `event` names what `probability` is the chance of. */
export function headline(result: SystemFigures, event: string): Figure[] {
  const figure = (
    label: string,
    path: string,
    value: number | undefined,
    format: Format,
    more?: Partial<Figure>,
  ): Figure[] => (value === undefined ? [] : [{ label, value, format, ...marksOf(result, path), ...more }]);
  const { steadyState: steady, probability } = result;
  const last = result.at?.at(-1);
  const life = [
    ...figure("Reliability", "at.-1.reliability", last?.reliability, "nines", {
      at: last?.time,
      complement: last?.unreliability,
    }),
    ...figure("Mission reliability", "mission.reliability", result.mission?.reliability, "nines", {
      complement: result.mission?.unreliability,
    }),
    ...figure("MTTF", "mttf", result.mttf, "time"),
    ...figure("Interval reliability", "steadyState.intervalReliability", steady?.intervalReliability, "nines"),
  ];
  const { integrity, probabilityBounds: bounds } = result;
  if (bounds)
    return [
      ...figure(`${event} probability is at least`, "probabilityBounds", bounds.lower, "probability"),
      ...figure("and at most", "probabilityBounds", bounds.upper, "probability"),
    ];
  if (integrity) {
    return [
      ...figure("Mean probability of failure on demand", "integrity", integrity.pfd, "probability"),
      ...figure("SIL band, low demand", "integrity", integrity.lowDemandSil, "count"),
      ...figure("Mean failure frequency", "integrity", integrity.failureFrequency, "rate"),
      ...figure("SIL band, high demand", "integrity", integrity.highDemandSil, "count"),
      ...figure(`${event} probability`, "probability", probability, "probability", { at: integrity.time }),
      ...life,
    ];
  }
  if (!steady)
    return [...figure(`${event} probability`, "probability", probability, "probability", { at: last?.time }), ...life];
  const inYears = steady.failuresPerYear !== undefined;
  return [
    ...figure("Availability", "steadyState.availability", steady.availability, "nines", {
      complement: steady.unavailability,
    }),
    ...figure("Downtime a year", "steadyState.downtimePerYear", steady.downtimePerYear, "time"),
    ...(inYears
      ? figure("Interruptions a year", "steadyState.failuresPerYear", steady.failuresPerYear, "number")
      : figure("Failure frequency", "steadyState.failureFrequency", steady.failureFrequency, "rate")),
    ...figure("Mean down time", "steadyState.meanDownTime", steady.meanDownTime, "time"),
    ...figure("Mean up time", "steadyState.meanUpTime", steady.meanUpTime, "time"),
    ...life,
  ];
}

export function timesTable(result: SystemFigures, most: number): TableView[] {
  const { at = [] } = result;
  if (at.length === 0) return [];
  const cell = (row: FiguresAtTime, key: keyof FiguresAtTime, format: Format, complement?: number): Cell => {
    const value = row[key];
    return value === undefined
      ? undefined
      : { value, format, complement, ...marksOf(result, `at.${at.indexOf(row)}.${key}`) };
  };
  const differ = at.some((row) => row.unreliability !== row.unavailability);
  return [
    {
      kind: "table",
      title: at.length > most ? `Over time (the last ${most} of ${at.length})` : "Over time",
      columns: [
        { label: "Time", format: "time" },
        { label: "Reliability", format: "nines" },
        { label: "Unreliability", format: "probability" },
        { label: "Availability", format: "nines" },
        { label: "Unavailability", format: "probability" },
        { label: "Mean availability", format: "nines" },
        { label: "Hazard", format: "rate" },
        { label: "Conditional reliability", format: "nines" },
        { label: "Interval reliability", format: "nines" },
      ],
      rows: at
        .slice(-most)
        .map((row) => [
          row.time,
          cell(row, "reliability", "nines", row.unreliability),
          cell(row, "unreliability", "probability"),
          differ ? cell(row, "availability", "nines", row.unavailability) : undefined,
          differ ? cell(row, "unavailability", "probability") : undefined,
          cell(row, "meanAvailability", "nines", row.meanUnavailability),
          cell(row, "hazard", "rate"),
          cell(row, "conditionalReliability", "nines"),
          cell(row, "intervalReliability", "nines"),
        ]),
    },
  ];
}

function boundsTable({ probability, cutSets, pathSets }: SystemFigures): TableView[] {
  const bound = (label: string, value: number | undefined): Cell[][] =>
    value === undefined ? [] : [[label, { value, format: "probability", isApproximate: true }]];
  if (probability === undefined || cutSets?.rareEvent === undefined) return [];
  return [
    {
      kind: "table",
      title: "The probability beside its usual approximations",
      columns: [{ label: "Method" }, { label: "Probability", format: "probability" }],
      rows: [
        ["Exact", probability],
        ...bound("Rare-event sum", cutSets.rareEvent),
        ...bound("Min-cut upper bound", cutSets.upperBound),
        ...bound("Path-set lower bound", pathSets?.lowerBound),
      ],
    },
  ];
}

function intermediatesTable({ intermediates = {} }: SystemFigures): TableView[] {
  const rows = Object.entries(intermediates).map(([name, { probability }]) => [name, probability]);
  const columns = [{ label: "Block or gate" }, { label: "Probability failed", format: "probability" as const }];
  return rows.length === 0 ? [] : [{ kind: "table", title: "Named blocks and gates", columns, rows }];
}

function crossCheckViews({ crossCheck }: SolvedSystem["result"]): TextView[] {
  if (!crossCheck) return [];
  const { solver, agrees, figures, reason } = crossCheck;
  if (reason !== undefined) return [{ kind: "notes", title: "Cross-check: none applies", notes: [reason] }];
  const columns = [
    { label: "Figure" },
    ...["Here", `By ${solver}`, "Standard error"].map((label) => ({ label, format: "number" as const })),
    { label: "Gap", format: "share" as const },
    { label: "" },
  ];
  const rows = figures.map((own) => [
    own.figure,
    own.value,
    own.other,
    own.standardError,
    own.gap,
    own.agrees ? "agrees" : "DIFFERS",
  ]);
  return [{ kind: "table", title: `Cross-check: ${agrees ? "agrees" : "DIFFERS"}`, columns, rows }];
}

export const usuallyListed = 10;

/** A repaired system that was simulated from new is judged by its mean over the horizon. */
function simulatedHeadline(result: SolvedSystem["result"]): Figure[] {
  const { at = [], operation, steadyState, simulation } = result;
  const last = at.find(({ time }) => time === simulation?.horizon);
  if (!last || !operation || steadyState || last.unavailability === last.unreliability) return [];
  const over = (key: keyof FiguresAtTime): Partial<Figure> => ({
    at: last.time,
    isSince: true,
    ...marksOf(result, `at.${at.indexOf(last)}.${key}`),
  });
  return [
    {
      label: "Mean availability",
      value: last.meanAvailability,
      complement: last.meanUnavailability,
      format: "nines",
      ...over("meanAvailability"),
    },
    { label: "Downtime", value: last.meanUnavailability * last.time, format: "time", ...over("meanUnavailability") },
  ];
}

export function systemSummary(
  { result, simulated, listed }: SolvedSystem & { readonly listed?: number },
  event: string,
): Summary {
  const shown = listed === undefined || listed === usuallyListed ? 5 : listed;
  return {
    sentence: simulated?.sentence,
    figures: [...simulatedHeadline(result), ...(simulated?.figures ?? []), ...headline(result, event)],
    remark: simulated?.remark ?? weakestOf(result),
    views: [
      ...crossCheckViews(result),
      ...(simulated?.brief() ?? []),
      ...timesTable(result, 20),
      ...dependentTables(result, 20),
      ...singlePointNotes(result, 10),
      ...importanceTable(result, 5),
      // Where the causes are known, they say more than the sets of the logic.
      ...(result.outageCauses && result.cutSets?.top[0]?.probability === undefined
        ? causeTable(result, shown)
        : setTable(result.cutSets, "cut", shown)),
      ...setTable(result.primeImplicants, "prime", shown),
      ...omissionNotes(result),
    ],
  };
}

export function systemDetails(solved: SolvedSystem): View[] {
  const { result } = solved;
  return [
    ...(solved.courses?.availability ? [] : curveViews(solved)),
    ...crossCheckViews(result),
    ...(solved.simulated?.full() ?? []),
    ...courseViews(solved),
    ...chainViews(solved),
    ...dependentTables(result, 500),
    ...timesTable(result, 500),
    ...singlePointNotes(result, 200),
    ...importanceTable(result, 25),
    ...causeTable(result, 500),
    ...setTable(result.cutSets, "cut", 500),
    ...setTable(result.primeImplicants, "prime", 500),
    ...setTable(result.pathSets, "path", 500),
    ...boundsTable(result),
    ...intermediatesTable(result),
    methodNotes(result),
    ...omissionNotes(result),
  ];
}
