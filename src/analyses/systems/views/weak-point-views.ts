import type { CutSets, Importance, SystemFigures } from "../../../system/figures/result.js";
import { withThousands } from "../../numbers.js";
import { covers } from "../../result-paths.js";
import type { Cell, Format, NotesView, Summary, TableView } from "../../views.js";
import { isApproximate } from "./method-views.js";

interface WeakPointFigures extends Pick<SystemFigures, "outageCauses" | "methods"> {
  readonly importance?: Readonly<Record<string, Partial<Importance>>>;
}

/** Units from the one that accounts for most of the system's downtime, or of its failure, down. */
export function ranked({ importance = {} }: WeakPointFigures): [string, Partial<Importance>][] {
  const score = ({ downtimePerYear, criticality, birnbaum = 0 }: Partial<Importance>): number =>
    Number((downtimePerYear ?? criticality ?? birnbaum).toPrecision(10));
  return Object.entries(importance)
    .filter(([, { isModule }]) => !isModule)
    .sort(([, a], [, b]) => score(b) - score(a));
}

export function weakestOf(result: WeakPointFigures): Summary["remark"] {
  const [weakest] = ranked(result);
  return weakest && { label: "Weakest point", text: weakest[0] };
}

const isSimulated = ({ methods }: WeakPointFigures, figure: string): boolean =>
  methods.some((method) => covers(method, figure) && method.solver.endsWith("simulation"));

/** A simulated ranking is good to about two digits. */
function cellsOf(result: WeakPointFigures, figure: string): (value: number | undefined, format: Format) => Cell {
  const marks = { isApproximate: isApproximate(result, figure) };
  return (value, format) => {
    if (value === undefined || !Number.isFinite(value) || !marks.isApproximate) return value;
    const margin = isSimulated(result, figure) ? 0.03 * Math.abs(value) : 0;
    return {
      value,
      format,
      ...marks,
      ...(margin && { range: { lower: value - margin, upper: value + margin, estimate: value } }),
    };
  };
}

export function importanceTable(result: WeakPointFigures, most: number): TableView[] {
  const units = ranked(result);
  if (units.length === 0) return [];
  const cell = cellsOf(result, "importance");
  const hasWorth = units.some(([, { raw }]) => raw !== undefined);
  return [
    {
      kind: "table",
      title: units.length > most ? `Weak points (${most} of ${units.length})` : "Weak points",
      columns: [
        { label: "Unit" },
        { label: "Criticality", format: "share", hasBars: true },
        { label: "Downtime a year", format: "time" },
        { label: "Fussell-Vesely", format: "share" },
        { label: "Birnbaum", format: "probability" },
        { label: "RAW", format: "number" },
        { label: "RRW", format: "number" },
      ],
      rows: units
        .slice(0, most)
        .map(([name, { criticality, downtimePerYear, fussellVesely, birnbaum, raw, rrw }]) => [
          name,
          cell(criticality, "share"),
          cell(downtimePerYear, "time"),
          fussellVesely,
          cell(birnbaum, "probability"),
          raw,
          cell(rrw, "number"),
        ]),
      note: `Criticality is the share of the system's failure probability that would go if the unit were perfect, which makes that probability RRW times smaller.${units[0][1].downtimePerYear === undefined ? "" : " The downtime is the system's that would go with it."}${hasWorth ? " With the unit failed the probability is RAW times larger." : ""}${isSimulated(result, "importance") ? " The shares are simulated, so the order of small or nearly equal ones may be chance." : ""}`,
    },
  ];
}

export function causeTable(result: WeakPointFigures, most: number): TableView[] {
  const causes = result.outageCauses?.slice(0, most) ?? [];
  if (causes.length === 0) return [];
  const cell = cellsOf(result, "outageCauses");
  return [
    {
      kind: "table",
      title: "Causes of outages",
      columns: [
        { label: "Out together" },
        { label: "Share", format: "share", hasBars: true },
        { label: "Outages a year", format: "number" },
        { label: "Frequency", format: "rate" },
        { label: "Downtime a year", format: "time" },
      ],
      rows: causes.map(({ events, standsForLike, share, frequency, failuresPerYear, downtimePerYear }) => [
        `${shortList(events, 16) || "no unit (a changeover)"}${standsForLike ? " (or like units)" : ""}`,
        cell(share, "share"),
        cell(failuresPerYear, "number"),
        cell(failuresPerYear === undefined ? frequency : undefined, "rate"),
        cell(downtimePerYear, "time"),
      ]),
    },
  ];
}

function shortList(names: readonly string[], most: number): string {
  return names.length > most ? `${names.slice(0, most).join(", ")} and ${names.length - most} more` : names.join(", ");
}

const setKinds = {
  cut: ["Minimal cut sets", "Failed together"],
  path: ["Minimal path sets", "Working together"],
  prime: ["Prime implicants", "True together"],
} as const;

const inFull = (count: number): string => (count < 1e15 ? withThousands(String(count)) : count.toPrecision(4));

/** What a cut-off left out, which must be said wherever the rest are shown. */
function droppedWords({ dropped }: CutSets): string {
  if (!dropped) return "";
  return `; the cut-off drops ${inFull(dropped.count)} more${dropped.rareEvent === undefined ? "" : `, with probabilities that sum to ${dropped.rareEvent.toPrecision(3)}`}`;
}

export function setTable(sets: CutSets | undefined, kind: keyof typeof setKinds, most: number): TableView[] {
  if (!sets || (sets.top.length === 0 && !sets.dropped)) return [];
  const shown = sets.top.slice(0, most);
  const [title, together] = setKinds[kind];
  const orders = Object.entries(sets.byOrder).map(([order, count]) => `${inFull(count)} of order ${order}`);
  const choice = shown[0]?.probability === undefined ? "smallest" : "most probable";
  return [
    {
      kind: "table",
      title: `${title} (${shown.length < sets.count ? `the ${shown.length} ${choice} of ` : ""}${inFull(sets.count)}${droppedWords(sets)})`,
      columns: [
        { label: together },
        { label: "Order", format: "count" },
        { label: "Probability", format: "probability" },
      ],
      rows: shown.map(({ events, probability }) => [shortList(events, 16) || "(nothing)", events.length, probability]),
      note: `In all: ${shortList(orders, 25)}.`,
    },
  ];
}

export function singlePointNotes({ singlePoints }: SystemFigures, most: number): NotesView[] {
  if (!singlePoints) return [];
  const title = `Single points of failure${singlePoints.length > 0 ? ` (${singlePoints.length})` : ""}`;
  return [{ kind: "notes", title, notes: [shortList(singlePoints, most) || "None."] }];
}
