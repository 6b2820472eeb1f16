import { CalculationError } from "../../../common/errors.js";
import { transitionsOf } from "../../../solvers/markov/chain.js";
import type { Process } from "../../../solvers/markov/process.js";
import type { Range, SystemFigures } from "../../../system/figures/result.js";
import type { NamedChain } from "../../../system/methods/markov/chain-figures.js";
import type { Cell, Format, GraphView, PlotView, TableView } from "../../views.js";
import type { SolvedSystem } from "../solve.js";
import { sampled } from "./curve-views.js";
import { isApproximate } from "./method-views.js";

export const briefly = (value: number): string => {
  const rounded = Number(value.toPrecision(3));
  return rounded !== 0 && (rounded < 1e-3 || rounded >= 1e6) ? rounded.toExponential() : String(rounded);
};

/** Parallel transitions are drawn as one. */
export function stateDiagram({ chain, isDown, names }: NamedChain, title: string): GraphView {
  const links = new Map<number, { from: number; to: number; rate: number }>();
  for (const [from, to, rate] of transitionsOf(chain))
    links.set(from * chain.size + to, { from, to, rate: rate + (links.get(from * chain.size + to)?.rate ?? 0) });
  return {
    kind: "graph",
    title,
    nodes: names.map((label, state) => ({ label, role: isDown[state] ? "down" : undefined })),
    links: [...links.values()].map(({ from, to, rate }) => ({ from, to, label: briefly(rate), isOneWay: true })),
  };
}

export function chainViews({ chains }: SolvedSystem): GraphView[] {
  const all = chains?.() ?? [];
  return all.map((chain, index) =>
    stateDiagram(
      chain,
      `State diagram${all.length > 1 ? ` ${index + 1}` : ""}: what has failed, with identical units counted`,
    ),
  );
}

function plotOf(title: string, label: string, horizon: number, valueAt: (time: number) => number): PlotView[] {
  if (!(horizon > 0 && horizon < Infinity)) return [];
  try {
    return [
      {
        kind: "plot",
        title,
        x: { label: "Time", format: "time" },
        y: { label, format: "probability" },
        series: [sampled(label, horizon, valueAt)],
      },
    ];
  } catch (error) {
    // A curve that cannot be followed is no reason to lose the report.
    if (error instanceof CalculationError) return [];
    throw error;
  }
}

export function courseViews({
  result,
  courses,
}: {
  result: SystemFigures;
  courses?: { availability?: Process; life?: Process };
}): PlotView[] {
  const { availability, life } = courses ?? {};
  if (!result.at && (result.chains?.largest ?? 0) > 5000) return [];
  const last = result.at && Math.max(...result.at.map(({ time }) => time));
  const isSmall = (result.at?.at(-1)?.unreliability ?? 1) < 0.05;
  const label = isSmall ? "Unreliability" : "Reliability";
  return [
    ...(life
      ? plotOf(
          `${label}${isApproximate(result, "mttf") ? " (approximate)" : ""}`,
          label,
          last ?? 3 * (result.mttf ?? 0),
          (time) => life.at(time)[isSmall ? "down" : "up"],
        )
      : []),
    ...(availability && availability !== life
      ? plotOf(
          "Unavailability from new",
          "Unavailability",
          last ?? 10 * (result.steadyState?.meanDownTime ?? 0),
          (time) => availability.at(time).down,
        )
      : []),
  ];
}

function truncationTable({ truncation }: SystemFigures): TableView[] {
  if (!truncation) return [];
  const row = (label: string, range: Range | undefined, format: Format, time?: number): Cell[][] =>
    range ? [[label, time, { value: range.lower, format }, { value: range.upper, format }]] : [];
  const last = truncation.at?.at(-1);
  const rows = [
    ...row("Unavailability in the long run", truncation.unavailability, "probability"),
    ...row("Failure frequency", truncation.steadyState?.failureFrequency, "rate"),
    ...row("MTTF", truncation.mttf, "time"),
    ...row("Unreliability", last?.unreliability, "probability", last?.time),
    ...row("Unavailability", last?.unavailability, "probability", last?.time),
  ];
  const columns = [
    { label: "Figure" },
    { label: "Time", format: "time" },
    { label: "At least", format: "number" },
    { label: "At most", format: "number" },
  ] as const;
  return [{ kind: "table", title: "Bounds, since only the likeliest states are kept", columns, rows }];
}

function approximationTable({ approximations, mttf, steadyState }: SystemFigures): TableView[] {
  if (!approximations) return [];
  const row = (label: string, { mttf: life, unavailability }: (typeof approximations)["ownCrews"]): Cell[] => [
    label,
    { value: life, format: "time", isApproximate: true },
    { value: unavailability, format: "probability", isApproximate: true },
  ];
  return [
    {
      kind: "table",
      title: "Beside the reduction rules",
      columns: [
        { label: "Method" },
        { label: "MTTF", format: "time" },
        { label: "Unavailability", format: "probability" },
      ],
      rows: [
        ["As modelled", mttf, steadyState?.unavailability],
        row("A crew for each unit", approximations.ownCrews),
        row("A crew for each block", approximations.crewPerBlock),
      ],
    },
  ];
}

export function stateTable({ states }: Pick<SystemFigures, "states">, most: number): TableView[] {
  const entries = Object.entries(states ?? {});
  if (entries.length === 0) return [];
  const shown =
    entries.length > most ? entries.sort(([, a], [, b]) => b.probability - a.probability).slice(0, most) : entries;
  return [
    {
      kind: "table",
      title: entries.length > most ? `States (the likeliest ${most} of ${entries.length})` : "States",
      columns: [
        { label: "State" },
        { label: "System" },
        { label: "Long-run probability", format: "probability" },
        { label: "Frequency", format: "rate" },
        { label: "Mean stay", format: "time" },
        { label: "MTTF from it", format: "time" },
        { label: "First failure", format: "probability" },
      ],
      rows: shown.map(([name, state]) => [
        name,
        state.isDown ? "down" : "up",
        state.probability,
        state.frequency,
        state.meanStay,
        state.mttf,
        state.firstFailure,
      ]),
    },
  ];
}

export const dependentTables = (result: SystemFigures, most: number): TableView[] => [
  ...truncationTable(result),
  ...approximationTable(result),
  ...stateTable(result, most),
];
