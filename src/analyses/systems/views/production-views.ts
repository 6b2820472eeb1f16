// Tables and plots of production, for flow networks and for the throughput of other systems.
import { groupBy } from "../../../common/group-by.js";
import { type LossShares, type ProductionFigures, wantOfCapacity } from "../../../system/figures/production.js";
import type { Mirror, Range } from "../../../system/figures/result.js";
import type { LossCause } from "../../../system/flow/capacities.js";
import { withoutCopyNumber } from "../../../system/model/unit.js";
import type { Cell, Format, PlotView, TableView } from "../../views.js";

export const percentileNote =
  "One history in ten falls short of the 10th percentile, so that is what the oil and gas trade calls P90: the value exceeded in 90 % of histories. The 90th percentile is its P10.";

export const percentileLabels = [
  ["p10", "10th percentile (the trade's P90)"],
  ["p50", "Median"],
  ["p90", "90th percentile (the trade's P10)"],
] as const;

/** Nines would write a value under 1 % as a fraction, among percentages. */
export const percentFormat = (value: number): Format => (value < 0.01 ? "share" : "nines");

const causeLabels: Readonly<Record<LossCause, string>> = {
  failure: "Failure and its repair",
  undetected: "Failure not yet found",
  delay: "Delay before repair",
  waitingForParts: "Waiting for parts",
  waitingForCrew: "Waiting for a crew",
  planned: "Planned work",
  rampUp: "Ramp-up and changeover",
  capacity: "Too little capacity",
};

/** The losses of each component with its copies together, largest first. */
export function lossesByComponent({ losses }: LossShares): (readonly [string, number])[] {
  return [...groupBy(Object.entries(losses), ([name]) => withoutCopyNumber(name))]
    .map(([name, copies]) => {
      const label =
        name === wantOfCapacity
          ? causeLabels.capacity
          : copies.length > 1
            ? `${name} (all ${copies.length})`
            : copies[0][0];
      return [label, copies.reduce((sum, [, share]) => sum + share, 0)] as const;
    })
    .filter(([, share]) => share > 0)
    .sort(([, a], [, b]) => b - a);
}

/** `amounts` are further columns: what a share of 1 of the demand comes to. */
export function lossTables(
  shares: LossShares,
  amounts: readonly (readonly [label: string, whole: number])[],
  { isApproximate, most, span }: { readonly isApproximate: boolean; readonly most: number; readonly span: string },
): TableView[] {
  const byCause = Object.entries(shares.lossesByCause)
    .map(([cause, share]) => [causeLabels[cause as LossCause], share] as const)
    .filter(([, share]) => share > 0)
    .sort(([, a], [, b]) => b - a);
  const total = byCause.reduce((sum, [, share]) => sum + share, 0);
  const cell = (value: number, format: Format): Cell => ({
    value: isApproximate ? Number(value.toPrecision(3)) : value,
    format,
    isApproximate,
  });
  const table = (title: string, first: string, rows: readonly (readonly [string, number])[]): TableView => ({
    kind: "table",
    title: `${title} ${span}`,
    columns: [
      { label: first },
      { label: "Of the loss", format: "share", hasBars: true },
      { label: "% of demand", format: "number" },
      ...amounts.map(([label]) => ({ label, format: "number" as const })),
    ],
    rows: rows.map(([name, share]) => [
      name,
      cell(share / total, "share"),
      cell(100 * share, "number"),
      ...amounts.map(([, whole]) => cell(whole * share, "number")),
    ]),
  });
  const all = lossesByComponent(shares);
  const others = all.slice(most).reduce((sum, [, share]) => sum + share, 0);
  const shown = all.length > most + 1 ? [...all.slice(0, most), [`${all.length - most} others`, others] as const] : all;
  return total === 0
    ? []
    : [table("Lost production by equipment", "Equipment", shown), table("Lost production by cause", "Cause", byCause)];
}

export function yearViews(
  years: ProductionFigures["years"],
  isMeanExact: boolean,
  intervals: Mirror<ProductionFigures["years"], Range>,
): (PlotView | TableView)[] {
  if (!years) return [];
  const plot: PlotView = {
    kind: "plot",
    title: "Production availability year by year",
    x: { label: "Year", format: "count" },
    y: { label: "Demand met, %", format: "number" },
    series: [
      {
        label: "10th to 90th percentile",
        mark: "band",
        points: years.map(({ year, p10, p90 }) => [year, 100 * p10, 100 * p90]),
      },
      { label: "Median", mark: "dashed", points: years.map(({ year, p50 }) => [year, 100 * p50]) },
      { label: "Mean", mark: "line", points: years.map((row) => [row.year, 100 * row.productionAvailability]) },
    ],
  };
  const table: TableView = {
    kind: "table",
    title: "Production availability in each year",
    columns: [
      { label: "Year", format: "count" },
      { label: "Mean", format: "nines" },
      ...percentileLabels.map(([, label]) => ({ label, format: "nines" as const })),
    ],
    rows: years.map((row, at) => [
      row.year,
      ...(["productionAvailability", "p10", "p50", "p90"] as const).map((key): Cell => {
        const range = intervals?.[at]?.[key];
        const isApproximate = key !== "productionAvailability" || !isMeanExact;
        const value = row[key];
        return {
          value,
          format: percentFormat(value),
          isApproximate,
          range: range && value < 1 ? { ...range, estimate: value } : undefined,
        };
      }),
    ]),
    note: percentileNote,
  };
  return years.length > 1 ? [plot, table] : [table];
}
