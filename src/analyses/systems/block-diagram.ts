import * as v from "valibot";
import { described, namedMap } from "../../schema/shapes.js";
import { analysisSchema, defineAnalysis } from "../analysis-type.js";
import { linkOwnLogic } from "./compile/link-names.js";
import { systemConditions } from "./conditions.js";
import { structure } from "./schema/logic.js";
import { checkSystem, runSystem, systemEntries, systemMeasures } from "./system-analysis.js";
import { blockDrawings } from "./views/block-drawing.js";
import { systemDetails, systemSummary } from "./views/system-views.js";

export const blockDiagram = defineAnalysis({
  description: "The reliability, availability and weak points of a block diagram or network.",
  example: [
    "--components",
    "{ pump: { mtbf: 5000 h, mttr: 8 h, count: 3 } }",
    "--structure",
    "{ atLeast: 2, of: [pump] }",
  ],
  schema: analysisSchema("block-diagram", {
    structure: described(structure, "What must work for the system to."),
    blocks: v.optional(described(namedMap(structure), "Named parts of the structure.")),
    ...systemEntries,
  }),
  measures: systemMeasures,
  link: (parsed, path, scope) => linkOwnLogic(parsed, path, scope, "structure", "blocks"),
  check: checkSystem,
  run: runSystem,
  conditions: systemConditions,
  summary: (solved) => systemSummary(solved, "System down"),
  details: (solved) => [...blockDrawings(solved), ...systemDetails(solved)],
});
