import { isRecord } from "../../common/records.js";
import type { LifeUnit } from "../../schema/units.js";
import { wantOfCapacity } from "../../system/figures/production.js";
import type { ProductionResult } from "../../system/plan/production-planner.js";
import { formatValue } from "../numbers.js";
import { isApproximate, lookUp, marksOf, methodNotes, omissionNotes } from "../systems/views/method-views.js";
import {
  lossesByComponent,
  lossTables,
  percentFormat,
  percentileLabels,
  percentileNote,
  yearViews,
} from "../systems/views/production-views.js";
import { estimatesTable, operationTables } from "../systems/views/simulation-views.js";
import type { Cell, Figure, Format, Summary, TableView, View } from "../views.js";

function figureAt(result: ProductionResult, label: string, path: string, format: Format): Figure[] {
  const value = lookUp(result, path);
  if (typeof value !== "number") return [];
  const { range, ...marks } = marksOf(result, path);
  // Where nothing was lost, the interval is that of the worst case, and would hide what was seen.
  const isLossless = format === "nines" ? value === 1 : result.lost?.share === 0;
  return [
    {
      label,
      value,
      format: format === "nines" ? percentFormat(value) : format,
      ...marks,
      range: isLossless ? undefined : range,
    },
  ];
}

function spanOf({ simulation }: ProductionResult, unit: LifeUnit): string {
  const horizon = simulation?.horizon;
  return horizon === undefined ? "in the long run" : `over ${formatValue({ value: horizon, format: "time" }, unit)}`;
}

function losses(result: ProductionResult, unit: LifeUnit, most: number): TableView[] {
  const { losses: byUnit, lossesByCause, lost, lossCosts } = result;
  if (!byUnit || !lossesByCause || !lost?.share) return [];
  const amounts = [
    ["Lost a year", lost.perYear],
    [lost.perYear === undefined ? `Cost per ${unit.name}` : "Cost a year", lossCosts?.total],
  ] as const;
  return lossTables(
    { losses: byUnit, lossesByCause },
    amounts.flatMap(([label, amount]) => (amount === undefined ? [] : [[label, amount / lost.share] as const])),
    { isApproximate: isApproximate(result, "losses"), most, span: spanOf(result, unit) },
  );
}

function bufferTables(result: ProductionResult, unit: LifeUnit): TableView[] {
  const rows = Object.entries(result.buffers ?? {}).map(([name, own]): Cell[] => {
    // A name may hold a full stop, so these cannot be found by a path.
    const intervals = result.intervals?.buffers?.[name];
    const cell = (key: keyof typeof own, format: Format): Cell => {
      const [value = 0, range] = [own[key], intervals?.[key]];
      return {
        value,
        format,
        isApproximate: true,
        range: value > 0 && isRecord(range) ? { ...range, estimate: value } : undefined,
      };
    };
    const runsDry =
      own.runsDryPerYear === undefined ? cell("runsDryFrequency", "rate") : cell("runsDryPerYear", "number");
    return [name, runsDry, cell("shareEmpty", "probability"), cell("meanLevel", "number")];
  });
  const columns = [
    { label: "Buffer" },
    { label: unit.hours ? "Runs dry, times a year" : "Runs dry", format: "number" as const },
    { label: "Share of the time empty", format: "probability" as const },
    { label: "Mean level", format: "number" as const },
  ];
  return rows.length === 0 ? [] : [{ kind: "table", title: `Buffers ${spanOf(result, unit)}`, columns, rows }];
}

/** What the runs can say of a loss that none of them had. */
function noLossOf({ simulation, intervals }: ProductionResult, unit: LifeUnit): string {
  const upper = lookUp(intervals, "lost.share.upper");
  if (!simulation || typeof upper !== "number" || upper === 0) return "";
  const [runs, level, most] = [
    formatValue({ value: simulation.runs, format: "count" }, unit),
    Number((100 * simulation.confidence).toPrecision(6)),
    formatValue({ value: upper, format: "share" }, unit),
  ];
  return ` None of the ${runs} simulated histories lost anything${simulation.isStopped ? " before the runs were stopped" : ""}, so with ${level} % confidence at most ${most} of all histories do.`;
}

function sentenceOf(result: ProductionResult, unit: LifeUnit): string {
  const { at = [], simulation, losses: byUnit, lossesByCause = {}, lost } = result;
  const last = at.findIndex(({ time }) => time === simulation?.horizon);
  const text = (path: string): string => formatValue(figureAt(result, "", path, "nines")[0], unit);
  const mean = last < 0 ? "steadyState.productionAvailability" : `at.${last}.productionAvailability`;
  const [[worst, share] = ["", 0]] = byUnit ? lossesByComponent({ losses: byUnit, lossesByCause }) : [];
  const part = formatValue({ value: share / (lost?.share || 1), format: "share" }, unit);
  const noLoss = lost?.share === 0 ? noLossOf(result, unit) : "";
  if (noLoss) return `The plant delivers ${text(mean)} of the demand ${spanOf(result, unit)}.${noLoss}`;
  return [
    `The plant delivers ${text(mean)} of the demand ${spanOf(result, unit)}`,
    last < 0 ? "." : `, and at least ${text(`at.${last}.p10`)} in nine histories of ten.`,
    share === 0
      ? ""
      : share === byUnit?.[wantOfCapacity]
        ? ` Too little capacity, even with every unit working, accounts for ${part} of the loss.`
        : ` The largest loss, ${part} of it, is from ${worst}.`,
    simulation
      ? ` From ${formatValue({ value: simulation.runs, format: "count" }, unit)} simulated histories${simulation.isStopped ? ", stopped early" : ""}${isApproximate(result, mean.replace(/\.\d+/, "")) ? "" : "; the mean is exact"}.`
      : "",
  ].join("");
}

export function flowSummary(result: ProductionResult, unit: LifeUnit): Summary {
  const { at = [], simulation, lost } = result;
  const last = at.findIndex(({ time }) => time === simulation?.horizon);
  const overTime = [["productionAvailability", "Production availability"], ...percentileLabels].flatMap(
    ([key, label]) =>
      last < 0
        ? []
        : figureAt(result, label, `at.${last}.${key}`, "nines").map((figure) => ({
            ...figure,
            at: at[last].time,
            isSince: true,
          })),
  );
  const perYear = lost?.perYear !== undefined;
  return {
    sentence: sentenceOf(result, unit),
    figures: [
      ...overTime.slice(0, 1),
      ...figureAt(
        result,
        perYear ? "Total cost a year" : "Total cost",
        `operation.costs.${perYear ? "perYear" : "total"}`,
        "number",
      ),
      ...overTime.slice(1),
      ...figureAt(result, "Long-run production availability", "steadyState.productionAvailability", "nines"),
      ...figureAt(result, "Production lost a year", "lost.perYear", "number"),
      ...figureAt(
        result,
        `Cost of lost production ${perYear ? "a year" : `per ${unit.name}`}`,
        "lossCosts.total",
        "number",
      ),
    ],
    views: [...losses(result, unit, 8), ...bufferTables(result, unit)],
  };
}

function timeTables(result: ProductionResult): TableView[] {
  const { at = [] } = result;
  const labels = [["productionAvailability", "Mean"], ...percentileLabels];
  const table: TableView = {
    kind: "table",
    title: "Production availability from new",
    columns: [{ label: "Up to", format: "time" }, ...labels.map(([, label]) => ({ label, format: "nines" as const }))],
    rows: at.map(({ time }, row) => [
      time,
      ...labels.flatMap(([key]) => figureAt(result, "", `at.${row}.${key}`, "nines")),
    ]),
    note: percentileNote,
  };
  return at.length === 0 ? [] : [table];
}

export function flowDetails(result: ProductionResult, unit: LifeUnit): View[] {
  const estimates = estimatesTable(result, "Simulated figures", [
    [
      "Production availability",
      `at.${result.at?.findIndex(({ time }) => time === result.simulation?.horizon)}.productionAvailability`,
      "nines",
    ],
    ["Long-run production availability", "steadyState.productionAvailability", "nines"],
    ["Production lost a year", "lost.perYear", "number"],
    [`Stops of all delivery ${spanOf(result, unit)}`, "operation.outages", "number"],
    [`Time with no delivery ${spanOf(result, unit)}`, "operation.downtime", "time"],
  ]);
  return [
    ...losses(result, unit, 100),
    ...bufferTables(result, unit),
    ...timeTables(result),
    ...yearViews(result.years, !isApproximate(result, "years.productionAvailability"), result.intervals?.years),
    ...(estimates.rows.length > 0 ? [estimates] : []),
    ...operationTables(result, 100),
    methodNotes(result),
    ...omissionNotes(result),
  ];
}
