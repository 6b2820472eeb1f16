import * as v from "valibot";
import { described, namedMap } from "../../schema/shapes.js";
import { analysisSchema, defineAnalysis } from "../analysis-type.js";
import { linkOwnLogic } from "./compile/link-names.js";
import { systemConditions } from "./conditions.js";
import { formula } from "./schema/logic.js";
import { checkSystem, runSystem, systemEntries, systemMeasures } from "./system-analysis.js";
import { systemDetails, systemSummary } from "./views/system-views.js";
import { treeDrawing } from "./views/tree-drawing.js";

export const faultTree = defineAnalysis({
  description: "The probability, cut sets and weak points of a fault tree.",
  example: [
    "--components",
    "{ a: { probability: 0.01 }, b: { probability: 0.02, count: 2 } }",
    "--top",
    "{ or: [a, { and: [b] }] }",
  ],
  schema: analysisSchema("fault-tree", {
    top: described(formula, "The top event: the name of a gate, or a formula."),
    gates: v.optional(described(namedMap(formula), "The gates, by name.")),
    ...systemEntries,
  }),
  measures: systemMeasures,
  link: (parsed, path, scope) => linkOwnLogic(parsed, path, scope, "top", "gates"),
  check: checkSystem,
  run: runSystem,
  conditions: systemConditions,
  summary: (solved) => systemSummary(solved, "Top event"),
  details: (solved) => [treeDrawing(solved), ...systemDetails(solved)],
});
