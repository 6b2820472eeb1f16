import { counted } from "../../common/words.js";
import { describeReading } from "../load-table.js";
import { isApproximate, methodNotes } from "../systems/views/method-views.js";
import type { Cell, Column, Figure, Format, MatrixView, Summary, TableView, View } from "../views.js";
import type { FmecaResult, SolvedFmeca } from "./analyse.js";
import { itemKey } from "./columns.js";
import { scalesOf, severityName, type Totals } from "./rankings.js";
import { worksheetTable } from "./written-back.js";

/** A table whose columns are "Label" or "Label: format". One with no rows is left out. */
export function tableOf(
  title: string,
  labels: readonly string[],
  rows: readonly (readonly Cell[])[],
  most = Infinity,
): TableView[] {
  const columns = labels.map((text): Column => {
    const [label, format] = text.split(": ");
    return { label, format: format as Format | undefined };
  });
  const note = rows.length > most ? `The first ${most} of ${rows.length.toLocaleString("en-US")}.` : undefined;
  return rows.length === 0 ? [] : [{ kind: "table", title, columns, rows: rows.slice(0, most), note }];
}

export const figureOf = (label: string, value: number | undefined, format: Format, more?: Partial<Figure>): Figure[] =>
  value === undefined ? [] : [{ label, value, format, ...more }];

function rankingTable({ modes, rankedBy }: FmecaResult, most: number): TableView[] {
  const ranked = modes.filter(({ rank }) => rank !== undefined).sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0));
  return tableOf(
    `Worst modes by ${rankedBy === "rpn" ? "RPN" : "criticality"}`,
    ["Id", "Item", "Mode", "Severity", "Criticality: number", "RPN: number", "RPN after: number", "Front: count"],
    ranked
      .slice(0, most)
      .map((mode) => [
        mode.id,
        mode.item,
        mode.mode,
        severityName(mode),
        mode.criticality,
        mode.rpn,
        mode.revisedRpn,
        mode.paretoFront,
      ]),
  );
}

function totalsTable(by: string, totals: Totals = {}, most = Infinity): TableView[] {
  const rows = Object.entries(totals).sort(
    ([, a], [, b]) => (b.criticality ?? b.rate ?? 0) - (a.criticality ?? a.rate ?? 0),
  );
  return tableOf(
    `By ${by.toLowerCase()}`,
    [by, "Modes: count", "Rate as single failures: rate", "Criticality: number"],
    rows.map(([name, one]) => [name, one.modes, one.rate, one.criticality]),
    most,
  );
}

export function fmecaSummary({ result, input }: SolvedFmeca): Summary {
  const { modes, criticalItems, findingCount, coverage } = result;
  const items = new Set(modes.map(itemKey)).size;
  const size = `${counted(modes.filter(({ isContinued }) => !isContinued).length, "mode")} of ${counted(items, "item")}`;
  const marks = { isApproximate: isApproximate(result, "modes") };
  const needsTime =
    result.failureRate !== undefined && result.criticality === undefined ? " Give a time for criticality numbers." : "";
  return {
    sentence: input.worksheet
      ? `${size}, with ${counted(criticalItems.length, "critical item")} and ${counted(findingCount, "finding")}.${needsTime}`
      : `A new worksheet of ${size}. An xlsx report has it on a sheet of its own, to fill in.`,
    figures: [
      ...figureOf("Failure rate", result.failureRate, "rate", marks),
      ...figureOf("Total criticality", result.criticality, "number", { ...marks, at: result.time }),
      ...figureOf("Highest RPN", result.maxRpn, "number"),
      ...figureOf("Highest RPN after actions", result.revisedMaxRpn, "number"),
      ...figureOf(
        `Detection coverage, by ${coverage?.byRate === undefined ? "count" : "rate"}`,
        coverage?.byRate ?? coverage?.byCount,
        "share",
      ),
      ...figureOf("Coverage of severe modes", coverage?.severeByRate, "share"),
      ...figureOf("MTTR", result.mttr, "time"),
    ],
    views: [
      ...rankingTable(result, 5),
      ...(result.failureRate === undefined ? [] : totalsTable("End effect", result.byEffect, 5)),
    ],
  };
}

function matrixView({ result: { modes }, input: { risk, levels } }: SolvedFmeca): MatrixView[] {
  const { severity, occurrence } = scalesOf(modes);
  const isRated = severity.steps.length === 10 && occurrence.steps.length === 10;
  const weightOf = (across: number, up: number): number => {
    const size = (across + 1) * (up + 1);
    if (risk && isRated) return size >= risk.high ? 1 : size >= risk.medium ? 0.1 : 0;
    const along = (across / (severity.steps.length - 1) + up / (occurrence.steps.length - 1)) / 2;
    return along > 0.74 ? 1 : along > 0.57 ? 0.1 : along > 0.4 ? 0.02 : 0;
  };
  const cells = occurrence.steps.map((_, up) =>
    severity.steps.map((__, across) => ({ names: [] as string[], weight: weightOf(across, up) })),
  );
  let placed = 0;
  for (const mode of modes) {
    const [across, up] = [severity.stepOf(mode), occurrence.stepOf(mode)];
    if (across === undefined || up === undefined) continue;
    cells[up][across].names.push(mode.id);
    placed++;
  }
  const basis = {
    item: "share of its item's failures",
    worksheet: "share of the worksheet's total",
    probability: "chance of occurring",
  }[levels];
  const note = [
    "Each mode is shown by its id, or else its row. Priority rises towards the top right.",
    occurrence.steps.length === 5 &&
      `A level that the worksheet does not give is by the mode's ${basis}: A above 0.2, B above 0.1, C above 0.01, D above 0.001.`,
    placed < modes.length && `Rows that lack a place on these scales: ${modes.length - placed}.`,
  ]
    .filter(Boolean)
    .join(" ");
  const [x, y] = [severity, occurrence].map(({ label, steps }) => ({ label, steps }));
  return placed === 0 ? [] : [{ kind: "matrix", title: "Criticality matrix", x, y, cells, note }];
}

function maintenanceTable({ modes }: FmecaResult): TableView[] {
  const some = modes.filter((mode) => (mode.predictability ?? mode.maintenanceActions ?? mode.mttr) !== undefined);
  return tableOf(
    "Maintainability",
    ["Id", "Item", "Mode", "Severity", "Predictability", "Detection", "Maintenance actions", "MTTR: time"],
    some.map((mode) => [
      mode.id,
      mode.item,
      mode.mode,
      severityName(mode),
      mode.predictability,
      mode.detectionMethod,
      mode.maintenanceActions,
      mode.mttr,
    ]),
  );
}

export function fmecaDetails(solved: SolvedFmeca): View[] {
  const { result } = solved;
  const some = (names: readonly string[]): string =>
    `${names.slice(0, 20).join(", ")}${names.length > 20 ? ` and ${names.length - 20} more` : ""}`;
  return [
    ...matrixView(solved),
    ...rankingTable(result, 20),
    ...tableOf(
      "Findings",
      ["Row", "Item", "Finding"],
      result.findings.map(({ row, item, message }) => [row === undefined ? undefined : String(row), item, message]),
    ),
    ...tableOf(
      "Critical items",
      ["Item", "Severity", "Modes", "Criticality: number", "RPN: number", "Single point", "Actions"],
      result.criticalItems.map((one) => [
        one.item,
        one.severity,
        some(one.modes),
        one.criticality,
        one.rpn,
        one.isSinglePoint ? "yes" : "no",
        some(one.actions) || undefined,
      ]),
    ),
    ...totalsTable("Severity", result.bySeverity),
    ...totalsTable("Phase", result.byPhase),
    ...totalsTable("End effect", result.byEffect),
    ...tableOf(
      "Item criticality",
      ["Item", "Severity", "Phase", "Criticality: number"],
      result.items.map((one) => [one.item, one.severity, one.phase, one.criticality]),
    ),
    ...tableOf(
      "Fault equivalence groups",
      ["Group", "Local effect", "Next effect", "End effect", "Severity", "Modes", "Criticality: number"],
      result.groups
        .filter(({ modes }) => modes.length > 1)
        .map((one) => [
          one.name,
          one.localEffect,
          one.nextEffect,
          one.endEffect,
          one.severity,
          some(one.modes),
          one.criticality,
        ]),
    ),
    ...maintenanceTable(result),
    worksheetTable(solved),
    ...(solved.input.worksheet
      ? [
          {
            kind: "notes",
            title: "Data",
            notes: [describeReading(result.data).replace("Not used:", "Kept as they are:")],
          } as const,
        ]
      : []),
    methodNotes(result),
  ];
}
