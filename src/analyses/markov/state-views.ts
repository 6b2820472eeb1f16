import type { Measure } from "../../schema/units.js";
import { courseViews, stateTable } from "../systems/views/chain-views.js";
import { methodNotes, omissionNotes } from "../systems/views/method-views.js";
import { systemMeasures } from "../systems/system-analysis.js";
import { headline, timesTable } from "../systems/views/system-views.js";
import type { Summary, TableView, View } from "../views.js";
import type { SolvedStates, StateResult } from "./chain-result.js";

export const stateMeasures: Readonly<Record<string, Measure>> = {
  ...systemMeasures,
  lifeSd: "time",
  failures: "number",
};

function groupTable({ groups = {} }: StateResult): TableView[] {
  const rows = Object.entries(groups).map(([name, { probability, frequency, meanStay }]) => [
    name,
    probability,
    frequency,
    meanStay,
  ]);
  const columns = [
    { label: "Group" },
    { label: "Probability", format: "probability" },
    { label: "Frequency", format: "rate" },
    { label: "Mean stay", format: "time" },
  ] as const;
  return rows.length > 0 ? [{ kind: "table", title: "Groups of states in the long run", columns, rows }] : [];
}

function countTable({ at = [] }: StateResult, most: number): TableView[] {
  const rows = at.slice(-most).map((row) => [row.time, row.failures, row.reward, row.totalReward]);
  const columns = [
    { label: "Time", format: "time" },
    ...["Mean number of failures", "Reward rate", "Reward so far"].map(
      (label) => ({ label, format: "number" }) as const,
    ),
  ] as const;
  return rows.some((row) => row[1] !== undefined || row[2] !== undefined)
    ? [{ kind: "table", title: "Failures and reward", columns, rows }]
    : [];
}

const hasDownStates = ({ mttf }: StateResult): boolean => mttf !== undefined;

export function stateSummary({ result }: SolvedStates): Summary {
  return {
    figures: [
      ...headline(result, "System down"),
      ...(result.reward === undefined
        ? []
        : [{ label: "Long-run reward rate", value: result.reward, format: "number" } as const]),
      { label: "States", value: result.stateCount, format: "count" },
    ],
    views: [
      ...(hasDownStates(result) ? timesTable(result, 20) : []),
      ...groupTable(result),
      ...stateTable(result, 12),
      ...omissionNotes(result),
    ],
  };
}

export function stateDetails(solved: SolvedStates): View[] {
  const { result } = solved;
  return [
    ...solved.diagram(),
    ...courseViews(solved),
    ...(hasDownStates(result) ? timesTable(result, 500) : []),
    ...countTable(result, 500),
    ...groupTable(result),
    ...stateTable(result, 200),
    methodNotes(result),
    ...omissionNotes(result),
  ];
}
