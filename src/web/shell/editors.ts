// Every editor, and where it appears. Each loads when it is first shown.
import type { ComponentType } from "react";
import { hasTable, hasWideTable } from "../grids/has-table.js";
import type { Selection } from "../state/selection.js";

export interface Editor {
  /** On its tab. */
  readonly label: string;
  readonly page: Exclude<Selection["kind"], "overview">;
  /** For an analysis: the types that it edits. By default, all. */
  readonly types?: readonly string[];
  /** For an analysis: a further test of what the study has written for it. */
  readonly suits?: (analysis: Readonly<Record<string, unknown>>) => boolean;
  /** It needs little width, as a form does, so the results stand beside it. */
  readonly isNarrow?: boolean;
  /** It teaches from its empty state, so a new analysis is not filled with an example. */
  readonly startsEmpty?: boolean;
  /**
   * It is put in a positioned flex column of definite size, which scrolls. `name` is the selection's, or "".
   * @example load: async () => (await import("../forms/analysis-form.js")).AnalysisForm
   */
  readonly load: () => Promise<ComponentType<{ readonly name: string }>>;
}

/** A page has a tab for each that applies, in this order. Keep diagrams first, then grids, then forms. */
export const editors: readonly Editor[] = [
  // Diagrams
  {
    label: "Diagram",
    page: "analysis",
    types: ["block-diagram", "fault-tree"],
    isNarrow: false,
    startsEmpty: true,
    load: async () => (await import("../diagrams/logic/logic-editor.js")).LogicEditor,
  },
  {
    label: "Diagram",
    page: "analysis",
    types: ["event-tree"],
    isNarrow: false,
    startsEmpty: true,
    load: async () => (await import("../diagrams/event-tree/event-tree-editor.js")).EventTreeEditor,
  },
  {
    label: "Diagram",
    page: "analysis",
    types: ["markov", "semi-markov"],
    isNarrow: false,
    startsEmpty: true,
    load: async () => (await import("../diagrams/markov/chain-editor.js")).ChainEditor,
  },
  {
    label: "Diagram",
    page: "analysis",
    types: ["one-line"],
    isNarrow: false,
    load: async () => (await import("../diagrams/one-line/one-line-editor.js")).OneLineEditor,
  },
  {
    label: "Diagram",
    page: "analysis",
    types: ["flow-network"],
    isNarrow: false,
    load: async () => (await import("../diagrams/flow/flow-editor.js")).FlowEditor,
  },
  // Grids
  ...[true, false].map(
    (isNarrow): Editor => ({
      label: "Data",
      page: "analysis",
      isNarrow,
      suits: (analysis) => hasTable(analysis) && isNarrow !== hasWideTable(analysis),
      load: async () => (await import("../grids/analysis-tables.js")).AnalysisTables,
    }),
  ),
  { label: "Components", page: "components", load: async () => (await import("../grids/named-grid.js")).ComponentGrid },
  { label: "Parameters", page: "parameters", load: async () => (await import("../grids/named-grid.js")).ParameterGrid },
  // Forms
  {
    label: "Settings",
    page: "analysis",
    isNarrow: true,
    load: async () => (await import("../forms/analysis-form.js")).AnalysisForm,
  },
  {
    label: "Common causes",
    page: "components",
    load: async () => (await import("../forms/common-causes.js")).CommonCauses,
  },
  // FRACAS
  { label: "FRACAS", page: "fracas", load: async () => (await import("../fracas/fracas-pages.js")).FracasPages },
];
