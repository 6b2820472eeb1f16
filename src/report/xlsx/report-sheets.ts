// The report as sheets. Figures are stored as numbers with all their digits, and units go in labels.
import { signOf } from "../../analyses/numbers.js";
import type { Cell, Figure, Format, MatrixView, PlotView, TableView, View } from "../../analyses/views.js";
import { isRecord } from "../../common/records.js";
import { version } from "../../common/version.js";
import { describeReference } from "../../schema/references.js";
import type { LifeUnit } from "../../schema/units.js";
import type { Outcome, Presentation, PresentedAnalysis } from "../../study/outcome.js";
import { figureLabel } from "../numbers.js";
import { headingOf, verdictWord } from "../overview.js";
import { withoutEmptyColumns } from "../tables.js";
import { connectionTables } from "./connection-tables.js";
import type { Sheet, SheetCell, StyledCell } from "./workbook.js";

type Rows = SheetCell[][];

const heading = (value: string): Rows => (value === "" ? [[]] : [[], [{ value, style: "heading" }]]);
const note = (value: string | undefined): Rows => (value ? [[{ value, style: "note" }]] : []);
const headers = (...labels: string[]): SheetCell[] => labels.map((value) => ({ value, style: "header" }));

const unitOf = (format: Format | undefined, { name }: LifeUnit): string | undefined =>
  format === "time" ? name : format === "rate" ? `/${name}` : undefined;
const withUnit = (label: string, unit: string | undefined): string => (unit ? `${label} (${unit})` : label);

function numberCell({ value, format, complement, ...marks }: Omit<Figure, "label">, unit?: string): StyledCell {
  const size = Math.abs(value);
  const decimals = (count: number): string => (count > 0 ? `.${"0".repeat(Math.min(13, count))}` : "");
  const isNearOne = (format === "nines" || format === "probability") && value > 0.99 && value < 1;
  const missing = isNearOne ? -Math.floor(Math.log10(complement || 1 - value)) : 2;
  const digits =
    size !== 0 && (size < 1e-3 || size >= 1e12)
      ? "0.000E+00"
      : format === "nines" || format === "share"
        ? `0${decimals(missing)}%`
        : `#,##0${Number.isInteger(value) ? "" : decimals(isNearOne ? missing + 2 : 3 - Math.floor(Math.log10(size)))}`;
  const sign = signOf(marks);
  return { value, format: `${sign && `"${sign}"`}${digits}${unit ? `" ${unit.replace(/["\\]/g, "")}"` : ""}` };
}

function tableRows(table: TableView, unit: LifeUnit): Rows {
  const { title, columns, rows } = withoutEmptyColumns(table);
  const cellOf = (cell: Cell, index: number): SheetCell => {
    const { format = "number" } = columns[index];
    if (typeof cell === "number") return numberCell({ value: cell, format });
    if (typeof cell !== "object") return cell;
    return numberCell(cell, cell.format === format ? undefined : unitOf(cell.format, unit));
  };
  return [
    ...heading(title),
    headers(...columns.map(({ label, format }) => withUnit(label, unitOf(format, unit)))),
    ...rows.map((row) => row.map(cellOf)),
    ...note(table.note),
  ];
}

const tints = [
  [0.3, "#f4b6a0"],
  [0.1, "#fbdcae"],
  [0.02, "#fdf3d0"],
] as const;

/** A table with its headers in the first row, and nothing else. */
function ownSheet(analysis: string, { title, columns, rows }: TableView, unit: LifeUnit): Sheet {
  const cellOf = (cell: Cell, index: number, row: number): SheetCell => {
    const { format, weights } = columns[index];
    const figure = typeof cell === "number" ? format && { value: cell, format } : cell;
    const plain = typeof figure === "object" ? numberCell(figure) : { value: figure ?? (cell as number | undefined) };
    return { ...plain, fill: tints.find(([least]) => (weights?.[row] ?? 0) >= least)?.[1] };
  };
  return {
    name: `${analysis} ${title.toLowerCase()}`,
    rows: [
      headers(...columns.map(({ label, format }) => withUnit(label, unitOf(format, unit)))),
      ...rows.map((cells, row) => cells.map((cell, index) => cellOf(cell, index, row))),
    ],
    frozenRows: 1,
  };
}

function matrixRows({ title, x, y, cells, note: remark }: MatrixView): Rows {
  const rows = cells.map((row, step): SheetCell[] => [
    y.steps[step],
    ...row.map(({ names }) => names.length || undefined),
  ]);
  return [
    ...heading(title),
    headers(`${y.label}, by ${x.label.toLowerCase()}`, ...x.steps),
    ...rows.reverse(),
    ...note(remark),
  ];
}

function plotRows({ title, x, y, series }: PlotView, unit: LifeUnit): Rows {
  // An axis with its own ticks has been transformed, so its numbers are not what its label says.
  const [across, up] = [x, y].map(({ label, format, ticks }) =>
    withUnit(label, ticks ? "position on the axis" : unitOf(format, unit)),
  );
  const hasThird = series.some(({ mark }) => mark === "band" || mark === "bars");
  return [
    ...heading(title),
    headers("Series", across, up, ...(hasThird ? ["To"] : [])),
    ...series.flatMap(({ label, points }) => points.map((point) => [label, ...point])),
  ];
}

function viewRows(view: View, unit: LifeUnit): Rows {
  switch (view.kind) {
    case "table":
      return view.isSheet ? [] : tableRows(view, unit);
    case "matrix":
      return matrixRows(view);
    case "notes":
      return [...heading(view.title), ...view.notes.map((text) => [text])];
    case "one-line":
    case "flow-diagram":
      return connectionTables(view).flatMap((table) => tableRows(table, unit));
    // Plots follow all else, and these drawings have no form in cells.
    case "plot":
    case "block-diagram":
    case "graph":
    case "fault-tree":
    case "event-tree":
    case "timeline":
    case "bars":
      return [];
  }
}

const figureRow = (figure: Figure, unit: LifeUnit): SheetCell[] => [
  figureLabel(figure, unit),
  numberCell(figure),
  unitOf(figure.format, unit),
];

function analysisSheets(analysis: PresentedAnalysis, unit: LifeUnit): Sheet[] {
  const { sentence, figures } = analysis.summary();
  const views = analysis.details();
  const rows: Rows = [
    [{ value: headingOf(analysis), style: "title" }],
    ...note(analysis.type),
    ...note(analysis.description),
    ...(sentence ? [[sentence]] : []),
    [],
    ...figures.map((figure) => figureRow(figure, unit)),
    ...views.flatMap((view) => viewRows(view, unit)),
    ...views.flatMap((view) => (view.kind === "plot" ? plotRows(view, unit) : [])),
  ];
  const own = views.flatMap((view) =>
    view.kind === "table" && view.isSheet ? ownSheet(analysis.name, view, unit) : [],
  );
  return [{ name: analysis.name, rows }, ...own];
}

function summarySheet(
  { title, description, files, analyses, verdicts, unchecked, warnings, unit }: Presentation,
  provenance: TableView | undefined,
): Sheet {
  const answers = analyses.flatMap((analysis): Rows => {
    const { sentence, figures } = analysis.summary();
    const rows = figures.length > 0 ? figures.map((figure) => figureRow(figure, unit)) : [[sentence]];
    return rows.map((row) => [headingOf(analysis), ...row]);
  });
  const judged = [
    ...verdicts.map((verdict) => {
      const { requirement, quantity, isApproximate, bound, range } = verdict;
      const sign = signOf({ isApproximate, bound });
      return [
        verdictWord(verdict),
        requirement,
        { value: quantity.value, format: sign ? `"${sign}"General` : undefined },
        ...(range ? [range.lower, range.upper].map((value) => ({ value })) : []),
      ];
    }),
    ...unchecked.map((requirement) => ["not checked", requirement]),
  ];
  const ends = verdicts.some(({ range }) => range) ? ["From", "To"] : [];
  const rows: Rows = [
    [{ value: title ?? files[0] ?? "Reliability analysis", style: "title" }],
    ...note(description),
    [],
    headers("Analysis", "Figure", "Value", "Unit"),
    ...answers,
    ...(judged.length > 0
      ? [...heading("Requirements"), headers("Verdict", "Requirement", "Value", ...ends), ...judged]
      : []),
    ...(warnings.length > 0 ? [...heading("Warnings"), ...warnings.map((warning) => [warning])] : []),
    ...(provenance ? tableRows(provenance, unit) : []),
    [],
    ...note(`Made by bathtub ${version}. ≈ marks a figure that is approximate, bounded or simulated.`),
  ];
  return { name: "Summary", rows };
}

/** Every value of the results, under the path that a study would name it by. */
function resultsSheet({ results }: Outcome): Sheet {
  const rows: Rows = [headers("Path", "Value")];
  const visit = (value: unknown, path: string): void => {
    if (Array.isArray(value)) for (const [index, inner] of value.entries()) visit(inner, `${path}[${index}]`);
    else if (isRecord(value))
      for (const [key, inner] of Object.entries(value)) visit(inner, describeReference(path, [key]));
    else if (typeof value === "number" || typeof value === "string" || typeof value === "boolean")
      rows.push([path, value]);
  };
  for (const [name, result] of Object.entries(results)) visit(result, name);
  const most = 100_000;
  const cut =
    rows.length > most + 1
      ? note(`These are the first ${most} of ${rows.length - 1} values. JSON output has all.`)
      : [];
  return { name: "All results", rows: [...rows.slice(0, most + 1), ...cut], frozenRows: 1 };
}

export function reportSheets(outcome: Outcome, presentation: Presentation, provenance: TableView | undefined): Sheet[] {
  const { analyses, unit } = presentation;
  const inputs = presentation.inputs().flatMap((table) => tableRows(table, unit));
  return [
    summarySheet(presentation, provenance),
    ...analyses.flatMap((analysis) => analysisSheets(analysis, unit)),
    ...(inputs.length > 0 ? [{ name: "Inputs", rows: inputs.slice(1) }] : []),
    resultsSheet(outcome),
  ];
}
