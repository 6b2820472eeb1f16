import { formatNumber } from "../numbers.js";
import { methodNotes } from "../systems/views/method-views.js";
import type { PlotView, Summary, TableView, View } from "../views.js";
import type { SolvedUncertainty } from "./uncertainty.js";

function tablesOf({ result, output, uncertain }: SolvedUncertainty, mostInputs: number): TableView[] {
  const isEstimate = (name: string): boolean => uncertain.some((one) => one.name === name && one.method !== undefined);
  // That no sample missed a requirement, or met it, shows no more than that doing so is rarer than about 3 in so many.
  const rare = 3 / result.samples;
  const tables: TableView[] = [
    {
      kind: "table",
      title: "Percentiles",
      columns: [
        { label: "Percent", format: "number" },
        { label: output.name, format: output.format },
      ],
      rows: (result.percentiles ?? []).map(({ percent, value }) => [percent, output.cell(value)]),
    },
    {
      kind: "table",
      title: "Chance that each requirement is met",
      columns: [{ label: "Requirement" }, { label: "Chance", format: "share" }],
      rows: result.requirements.map(({ requirement, probability }) => [
        requirement,
        probability === 1
          ? { value: 1 - rare, format: "nines", bound: "lower" }
          : probability === 0
            ? { value: rare, format: "share", bound: "upper" }
            : { value: probability, format: probability > 0.99 ? "nines" : "share", isApproximate: true },
      ]),
    },
    {
      kind: "table",
      title: "Whose uncertainty matters",
      columns: [
        { label: "Input" },
        { label: "Kind" },
        { label: "Share of the spread", format: "share", hasBars: true },
      ],
      rows: result.inputs
        .slice(0, mostInputs)
        .map(({ name, share }) => [
          name,
          isEstimate(name) ? "estimate from data" : "parameter",
          { value: Math.round(100 * share) / 100, format: "share", isApproximate: true },
        ]),
      note: "Each is the share of the variance of the figure's rank that would go if this input alone were known.",
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

function histogramOf({ result, output }: SolvedUncertainty): PlotView {
  const { histogram, p5, p95 } = result;
  const height = histogram.reduce((most, { probability }) => Math.max(most, probability), 0);
  const upright = (label: string, mark: "line" | "dashed", at: number): PlotView["series"][number] => ({
    label,
    mark,
    points: [
      [at, 0],
      [at, height],
    ],
  });
  return {
    kind: "plot",
    title: `The spread of ${output.name}`,
    x: output.axis(histogram.flatMap(({ from, to }) => [from, to])),
    y: { label: "Share of samples", format: "share" },
    series: [
      { label: "Samples", mark: "bars", points: histogram.map(({ from, to, probability }) => [from, probability, to]) },
      upright("90 % band", "dashed", p5),
      upright("90 % band", "dashed", p95),
      upright("As written", "line", result.output),
    ],
  };
}

export function uncertaintySummary(solved: SolvedUncertainty): Summary {
  const { result, output } = solved;
  const [top] = result.inputs;
  const advice =
    result.inputs.length > 1 && top.share >= 0.01
      ? ` Knowing ${top.name} better would narrow that most: it accounts for ${formatNumber(Math.round(100 * top.share))} % of the spread.`
      : "";
  return {
    sentence: `With 90 % probability, ${output.name} is between ${output.text(result.p5)} and ${output.text(result.p95)}.${advice}`,
    figures: [
      output.figure("5th percentile", result.p5),
      output.figure("Median", result.p50),
      output.figure("95th percentile", result.p95),
      output.figure("Mean", result.mean),
    ],
    views: tablesOf(solved, 8),
  };
}

export const uncertaintyDetails = (solved: SolvedUncertainty): View[] => [
  ...(solved.result.histogram.length > 1 ? [histogramOf(solved)] : []),
  ...tablesOf(solved, Infinity),
  methodNotes(solved.result),
];
