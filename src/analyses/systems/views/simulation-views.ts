import { isRecord } from "../../../common/records.js";
import type { LifeUnit } from "../../../schema/units.js";
import type { Range } from "../../../system/figures/result.js";
import { binsOf } from "../../../system/methods/simulation/operation.js";
import { startOfBin } from "../../../system/methods/simulation/quantities.js";
import type { Operation, PlantOperation, Simulated, UnitOperation } from "../../../system/methods/simulation/result.js";
import type { SimulationSolution } from "../../../system/methods/simulation/simulate.js";
import { timelineOf } from "../../../system/methods/simulation/timeline.js";
import { formatValue } from "../../numbers.js";
import type { Cell, Figure, Format, PlotView, Summary, TableView, TimelineView, View } from "../../views.js";
import { boundOf, lookUp, marksOf } from "./method-views.js";
import { lossesByComponent, lossTables, percentileLabels, yearViews } from "./production-views.js";

export interface SimulationViews {
  readonly sentence: string;
  readonly figures: readonly Figure[];
  /** Where there is a throughput, what loses the most of it. */
  readonly remark?: Summary["remark"];
  brief(): TableView[];
  full(): View[];
}

type Solution = SimulationSolution<object>;
/** Of any system that was simulated, or of a flow network. */
interface Simulation extends Pick<Simulated<object>, "simulation"> {
  readonly operation?: Operation | PlantOperation;
  readonly standardErrors?: object;
  readonly intervals?: { readonly operation?: unknown };
}
type Row = readonly [label: string, path: string, format: Format];

const mostRows = 30;
const rough = (value: number, format: Format, range: unknown): Cell => ({
  value,
  format,
  isApproximate: true,
  range: isRecord(range) ? { lower: Number(range.lower), upper: Number(range.upper), estimate: value } : undefined,
});

const estimateRows: readonly Row[] = [
  ["Mission failure probability", "unreliability", "probability"],
  ["Probability", "probability", "probability"],
  ["Unreliability", "at.-1.unreliability", "probability"],
  ["Mean unavailability", "at.-1.meanUnavailability", "probability"],
  ["Long-run unavailability", "steadyState.unavailability", "probability"],
  ["Long-run failure frequency", "steadyState.failureFrequency", "rate"],
  ["MTTF", "mttf", "time"],
  ["Outages", "operation.outages", "number"],
  ["Downtime", "operation.downtime", "time"],
  ["Mean outage", "operation.meanOutage", "time"],
  ["Output lost", "operation.throughput.lost", "number"],
  ["Total cost", "operation.costs.total", "number"],
];

export function estimatesTable(figures: Simulation, title: string, wanted: readonly Row[]): TableView {
  const rows = wanted.flatMap(([label, path, format]): Cell[][] => {
    const [value, error, range] = [figures, figures.standardErrors, figures.intervals].map((root) =>
      lookUp(root, path),
    ) as [number?, number?, Range?];
    if (value && !range && path.startsWith("operation.costs.")) return [[label, { value, format }]];
    if (value === undefined || !range || range.upper === 0) return [];
    return [
      [
        label,
        { value, format, isApproximate: true, bound: boundOf(figures, path) },
        error === undefined
          ? "never seen: a bound"
          : { value: error, format: format === "nines" ? "probability" : format },
        { value: range.lower, format },
        { value: range.upper, format },
      ],
    ];
  });
  const level = `${Number((100 * (figures.simulation?.confidence ?? 0)).toPrecision(6))} %`;
  return {
    kind: "table",
    title,
    rows,
    columns: [
      { label: "Figure" },
      ...["Estimate", "Standard error", `${level} from`, "to"].map((label) => ({ label, format: "number" as const })),
    ],
  };
}

const byDowntime = ({ units }: PlantOperation): [string, PlantOperation["units"][string] & Partial<UnitOperation>][] =>
  Object.entries(units).sort(([, a], [, b]) => b.downtime - a.downtime || b.failures - a.failures);

export function operationTables(figures: Simulation, most: number): TableView[] {
  const { operation } = figures;
  if (!operation) return [];
  // A name may hold a full stop, so these cannot be found by a path.
  const rangeIn = (...keys: readonly string[]): unknown =>
    keys.reduce((part: unknown, key) => (isRecord(part) ? part[key] : undefined), figures.intervals?.operation);
  const table = <Own extends object>(
    section: "units" | "teams" | "spares",
    title: string,
    entries: readonly (readonly [string, Own])[],
    columns: readonly (readonly [string, Format, (keyof Own & string) | undefined])[],
  ): TableView => ({
    kind: "table",
    title,
    columns: [{ label: "" }, ...columns.map(([label, format], index) => ({ label, format, hasBars: index === 0 }))],
    rows: entries.map(([name, own]) => [
      name,
      ...columns.map(([, format, key]) => key && rough(Number(own[key]), format, rangeIn(section, name, key))),
    ]),
  });
  const units = byDowntime(operation);
  const hasServices = units.some(([, { services }]) => services > 0);
  const costs = [
    ["Parts", "parts"],
    ["Planned work", "planned"],
    ["Labour", "labour"],
    ["Crews", "crews"],
    ["Spares", "spares"],
    ["Buffers", "buffers"],
    [
      (lookUp(figures, "lost") ?? lookUp(operation, "throughput")) ? "Downtime and lost production" : "Downtime",
      "downtime",
    ],
    ["Total", "total"],
  ];
  return [
    table(
      "units",
      `Units over the horizon${units.length > most ? ` (${most} of ${units.length} units)` : ""}`,
      units.slice(0, most),
      [
        ["Own downtime", "time", "downtime"],
        ["Failures", "number", "failures"],
        ["Planned work", "number", hasServices ? "services" : undefined],
        ["Outages that it set off", "number", units[0]?.[1].outagesBlamed === undefined ? undefined : "outagesBlamed"],
      ],
    ),
    table("teams", "Crews", Object.entries(operation.teams ?? {}), [
      ["Load", "share", "load"],
      ["Units' wait for a crew", "time", "waiting"],
    ]),
    table("spares", "Spares", Object.entries(operation.spares ?? {}), [
      ["Stock-outs", "number", "stockOuts"],
      ["Chance of any", "share", "stockOutChance"],
      ["Demands", "number", "demands"],
      ["Wait for parts", "time", "waiting"],
      ["Mean stock", "number", "meanStock"],
    ]),
    estimatesTable(
      figures,
      "Costs over the horizon",
      costs.map(([label, key]) => [label, `operation.costs.${key}`, "number"]),
    ),
  ].filter(({ rows }) => rows.length > 0);
}

function plots({ figures, experiment: { history, estimator }, followed }: Solution): PlotView[] {
  const counts = figures.simulation?.outageCounts ?? [];
  const lengths = figures.simulation?.outageLengths
    ? binsOf(estimator.tally, "lengths").filter(([bin]) => bin > 0)
    : [];
  const total = lengths.reduce((sum, [, count]) => sum + count, 0);
  let shorter = 0;
  const longerThan = lengths.map(([bin, count]): [number, number] => {
    shorter += count;
    return [startOfBin(bin + 1), 1 - shorter / total];
  });
  const all: PlotView[] = [
    {
      kind: "plot",
      title: "Convergence",
      x: { label: "Runs", format: "count" },
      y: { label: followed, format: followed === "MTTF" ? "time" : "probability" },
      series: [
        {
          label: followed,
          mark: "band",
          points: history.map(({ runs, estimate }) => [runs, estimate.lower, estimate.upper]),
        },
        { label: followed, mark: "line", points: history.map(({ runs, estimate }) => [runs, estimate.value]) },
      ],
    },
    {
      kind: "plot",
      title: "Outages in one run",
      x: { label: "Outages", format: "count" },
      y: { label: "Share of runs", format: "share" },
      series: [
        {
          label: "Runs",
          mark: "bars",
          points: counts.map(({ count, probability }) => [count - 0.5, probability, count + 0.5]),
        },
      ],
    },
    {
      kind: "plot",
      title: "Length of an outage",
      x: { label: "Length", format: "time", scale: "log" },
      y: { label: "Outages that last longer", format: "share" },
      series: [{ label: "Outages", mark: "line", points: longerThan.filter(([, share]) => share < 0.995) }],
    },
  ];
  return all.filter(({ series }) => series[0].points.length > 1);
}

function timelineViews({ job, figures }: Solution): TimelineView[] {
  if (!figures.operation) return [];
  const { end, outages, units } = timelineOf(job);
  const rank = new Map(byDowntime(figures.operation).map(([name], place) => [name, place]));
  const rows = units
    .map((stretches, unit) => ({ label: job.model.units[unit].name, stretches }))
    .filter(({ stretches }) => stretches.length > 0);
  const shown = rows.sort((a, b) => (rank.get(a.label) ?? 0) - (rank.get(b.label) ?? 0)).slice(0, mostRows);
  const title = `One run${outages.length > 0 ? " with an outage" : ""}: when the system and ${shown.length < rows.length ? `${mostRows} of ` : ""}its units were out of service`;
  return rows.length === 0 || end === 0
    ? []
    : [{ kind: "timeline", title, end, rows: [{ label: "System", stretches: outages }, ...shown] }];
}

export function simulationViews(solution: Solution, unit: LifeUnit): SimulationViews {
  const { simulation, operation } = solution.figures;
  const count = (value: number): string => formatValue({ value, format: "count" }, unit);
  const isUnseen = ["at.-1.unreliability", "steadyState.unavailability", "unreliability"].some((path) =>
    boundOf(solution.figures, path),
  );
  const sentence = [
    `From ${count(simulation?.runs ?? 0)} simulated runs${simulation?.biasedRuns ? `, and ${count(simulation.biasedRuns)} more that favour failure` : ""}${simulation?.isStopped ? ", stopped early" : ""}.`,
    ...(isUnseen
      ? ["No system failure was seen, so the figures marked ≤ or ≥ are bounds: the truth is likely to be better."]
      : []),
  ].join(" ");
  const { costs, throughput } = operation ?? {};
  const marksAt = (path: string): ReturnType<typeof marksOf> => marksOf({ methods: [], ...solution.figures }, path);
  const figures: Figure[] = [
    ...(throughput
      ? [
          {
            label: "Demand met",
            value: throughput.share,
            format: "nines" as const,
            ...marksAt("operation.throughput.share"),
          },
          ...percentileLabels.map(([key, label]) => ({
            label: `Demand met: ${label.replace("Median", "median")}`,
            value: throughput[key],
            format: "nines" as const,
            ...marksAt(`operation.throughput.${key}`),
          })),
        ]
      : []),
    ...(costs
      ? [
          {
            label: costs.perYear === undefined ? "Cost" : "Cost a year",
            value: costs.perYear ?? costs.total,
            format: "number" as const,
            ...marksAt(`operation.costs.${costs.perYear === undefined ? "total" : "perYear"}`),
          },
        ]
      : []),
  ];
  const estimates = (): TableView => estimatesTable(solution.figures, "Simulated figures", estimateRows);
  const losses = (most: number): TableView[] =>
    throughput
      ? lossTables(throughput, [["Output lost", throughput.lost / (1 - throughput.share)]], {
          isApproximate: true,
          most,
          span: "over the horizon",
        })
      : [];
  const [largest] = throughput ? lossesByComponent(throughput) : [];
  return {
    sentence,
    remark: largest && { label: "Largest loss of output", text: largest[0] },
    figures: figures.map((figure) => ({ ...figure, isApproximate: true })),
    brief: () => [estimates(), ...losses(5), ...operationTables(solution.figures, 5)],
    full: () => [
      estimates(),
      ...losses(100),
      ...yearViews(throughput?.years, false, solution.figures.intervals?.operation?.throughput?.years),
      ...plots(solution),
      ...timelineViews(solution),
      ...operationTables(solution.figures, 100),
    ],
  };
}
