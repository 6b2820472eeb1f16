import { isApproximate, methodNotes } from "../systems/views/method-views.js";
import { setTable } from "../systems/views/weak-point-views.js";
import type { Cell, Column, Figure, Summary, TableView, View } from "../views.js";
import type { EventTreeResult, Likelihood, SolvedEventTree } from "./event-tree.js";

const mostDrawn = 256;
const likelihoodColumns: readonly Column[] = [
  { label: "Probability", format: "probability" },
  { label: "Frequency", format: "rate" },
];

function likelihoodCells({ probability, frequency }: Likelihood, result: EventTreeResult): Cell[] {
  const mark = { isApproximate: isApproximate(result, "sequences") };
  return [
    { value: probability, format: "probability", ...mark },
    frequency === undefined ? undefined : { value: frequency, format: "rate", ...mark },
  ];
}

function figureOf(label: string, { probability, frequency }: Likelihood, result: EventTreeResult): Figure {
  return {
    label,
    value: frequency ?? probability,
    format: frequency === undefined ? "probability" : "rate",
    isApproximate: isApproximate(result, "sequences"),
  };
}

function groupTables(result: EventTreeResult): TableView[] {
  const table = (title: string, groups: Readonly<Record<string, Likelihood>> | undefined): TableView[] =>
    groups
      ? [
          {
            kind: "table",
            title: `${title}s`,
            columns: [{ label: title }, ...likelihoodColumns],
            rows: Object.entries(groups).map(([name, group]) => [name, ...likelihoodCells(group, result)]),
          },
        ]
      : [];
  return [...table("Consequence", result.consequences), ...table("Outcome", result.outcomes)];
}

function sequenceTable(result: EventTreeResult, most: number): TableView {
  const likeliest = result.sequences.toSorted((a, b) => b.probability - a.probability).slice(0, most);
  return {
    kind: "table",
    title:
      likeliest.length < result.sequences.length
        ? `Sequences (the ${most} most probable of ${result.sequences.length})`
        : "Sequences",
    columns: [{ label: "Path" }, { label: "Outcome" }, ...likelihoodColumns],
    rows: likeliest.map((sequence) => [
      Object.entries(sequence.states)
        .map((step) => step.join(" "))
        .join(", "),
      sequence.outcome,
      ...likelihoodCells(sequence, result),
    ]),
  };
}

export function eventTreeSummary({ result }: SolvedEventTree): Summary {
  const groups = Object.entries(result.consequences ?? result.outcomes);
  return {
    figures: groups.slice(0, 12).map(([name, group]) => figureOf(name, group, result)),
    views: [...(groups.length > 12 || result.consequences ? groupTables(result) : []), sequenceTable(result, 12)],
  };
}

export function eventTreeDetails({ result, routes }: SolvedEventTree): View[] {
  const sequences = routes.map(({ states, outcome }, index) => ({
    states,
    end: figureOf(outcome, result.sequences[index], result),
  }));
  const cutSets = Object.entries(result.outcomes).flatMap(([name, outcome]) =>
    setTable(outcome.cutSets, "cut", 500).map((table) => ({ ...table, title: `${name}: ${table.title}` })),
  );
  const drawing: View =
    routes.length <= mostDrawn
      ? { kind: "event-tree", title: "Event tree", sequences }
      : { kind: "notes", title: "Event tree", notes: [`A tree of more than ${mostDrawn} sequences is not drawn.`] };
  return [drawing, ...groupTables(result), sequenceTable(result, 500), ...cutSets, methodNotes(result)];
}
