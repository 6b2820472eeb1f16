import type { CutSets, Importance, SystemFigures } from "../../../system/figures/result.js";
import { withThousands } from "../../numbers.js";
import type { NotesView, TableView } from "../../views.js";

/** Units from the one that accounts for most of the system's failure down. */
export function ranked({ importance = {} }: SystemFigures): [string, Importance][] {
  const score = ({ criticality, birnbaum }: Importance): number => Number((criticality ?? birnbaum).toPrecision(10));
  return Object.entries(importance).sort(([, a], [, b]) => score(b) - score(a));
}

export function importanceTable(result: SystemFigures, most: number): TableView[] {
  const units = ranked(result);
  if (units.length === 0) return [];
  return [
    {
      kind: "table",
      title: units.length > most ? `Weak points (${most} of ${units.length})` : "Weak points",
      columns: [
        { label: "Unit" },
        { label: "Criticality", format: "share", hasBars: true },
        { label: "Fussell-Vesely", format: "share" },
        { label: "Birnbaum", format: "probability" },
        { label: "RAW", format: "number" },
        { label: "RRW", format: "number" },
      ],
      rows: units
        .slice(0, most)
        .map(([name, { criticality, fussellVesely, birnbaum, raw, rrw }]) => [
          name,
          criticality,
          fussellVesely,
          birnbaum,
          raw,
          rrw,
        ]),
      note: "Criticality is the share of the system's failure probability that would go if the unit never failed. With the unit failed that probability is RAW times larger; with it perfect, RRW times smaller.",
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
