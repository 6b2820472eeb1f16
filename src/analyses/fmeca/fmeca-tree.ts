// A fault tree that is derived from a FMECA, and solved as any other.
import * as v from "valibot";
import { CalculationError } from "../../common/errors.js";
import { isRecord } from "../../common/records.js";
import { limits } from "../../common/limits.js";
import { linkAll, resolveAll, type Scope, unresolved } from "../../schema/deferred.js";
import { parseShape } from "../../schema/issues.js";
import { duration } from "../../schema/quantities.js";
import { described, oneOrMore, text } from "../../schema/shapes.js";
import type { SystemFigures } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis, type Solution } from "../analysis-type.js";
import { component } from "../systems/schema/components.js";
import { faultTree } from "../systems/fault-tree.js";
import { figureEntries, systemMeasures } from "../systems/system-analysis.js";
import type { Summary, View } from "../views.js";
import { isApproximate } from "../systems/views/method-views.js";
import { type DerivedTree, deriveTree } from "./derive-tree.js";
import { modesOf, modeSourceEntries } from "./mode-source.js";

const schema = analysisSchema("fmeca-tree", {
  ...modeSourceEntries,
  endEffect: described(
    oneOrMore(text("An end effect of the worksheet.")),
    "The top event: an end effect, or any of several.",
  ),
  times: v.optional(
    described(
      oneOrMore(duration("A time from new."), limits.times),
      "The times at which figures are wanted. By default, the FMECA's.",
    ),
  ),
  ...figureEntries,
});

export interface FmecaTreeResult extends SystemFigures {
  /** Where any one mode is enough for the effect: the sum of their rates. */
  readonly failureRate?: number;
  /** The tree as a study would write it, to take further by hand. */
  readonly tree: DerivedTree;
}

export interface SolvedFmecaTree extends Solution<FmecaTreeResult> {
  /** The study may add to the result's methods, so the views are of the result that they are given. */
  summary(result: FmecaTreeResult): Summary;
  details(result: FmecaTreeResult): View[];
}

/** A study whose only components are the tree's events. */
function scopeWith(outer: Scope, components: ReadonlyMap<string, unknown>): Scope {
  return {
    unit: outer.unit,
    unusualNames: [],
    isDefined: () => false,
    has: (section, name) => section === "components" && components.has(name),
    namesIn: (section) => (section === "components" ? components.keys() : []),
    suggestName: () => undefined,
    need() {},
    resolved: (section, name) => (section === "components" && components.get(name)) || unresolved,
    measureOf: () => "any",
    noteReading() {},
    report: (path, message, hint) => outer.report(path, message, hint),
    warn: (path, message) => outer.warn(path, message),
  };
}

function resolvedBy<Schema extends v.GenericSchema>(
  shape: Schema,
  written: unknown,
  { path, scope }: AnalysisContext,
): v.InferOutput<Schema> {
  const { parsed, mistakes } = parseShape(shape, written, path);
  linkAll(parsed, path, scope);
  const value = mistakes.length > 0 ? unresolved : resolveAll(parsed, path, scope);
  if (value === unresolved)
    throw new CalculationError("The worksheet's figures do not make a fault tree.", mistakes[0]?.message);
  return value;
}

async function run(input: v.InferOutput<typeof schema>, outer: AnalysisContext): Promise<SolvedFmecaTree> {
  if (input.endEffect.length === 0) outer.reject(["endEffect"], "Name at least one end effect.");
  const fmeca = await modesOf(input, outer);
  const { times = fmeca.time === undefined ? [] : [fmeca.time], compute, listSets } = input;
  const tree = deriveTree(fmeca, input.endEffect, times, outer);
  const components = new Map<string, unknown>();
  const context: AnalysisContext = { ...outer, scope: scopeWith(outer.scope, components) };
  for (const [name, keys] of Object.entries(tree.components))
    components.set(name, resolvedBy(component, keys, context));
  const written = {
    type: "fault-tree",
    top: tree.top,
    gates: tree.gates,
    times,
    listSets,
    ...(compute && { compute }),
  };
  const solved = await faultTree.run(resolvedBy(faultTree.schema, written, context), context);

  const hasAnd = (formula: unknown): boolean =>
    isRecord(formula) && ("and" in formula || (Array.isArray(formula.or) && formula.or.some(hasAnd)));
  const rates = Object.values(tree.components).map((keys) => ("rate" in keys ? keys.rate : Number.NaN));
  const failureRate = Object.values(tree.gates).some(hasAnd) ? Number.NaN : rates.reduce((sum, rate) => sum + rate, 0);
  const assumptions = [
    "each mode is an independent event, at its rate times its effect probability",
    "a mode with a time of its own is spread evenly over the FMECA's time",
  ];
  const isSpread = fmeca.time !== undefined && fmeca.modes.some(({ time = fmeca.time }) => time !== fmeca.time);
  const methods = solved.result.methods.map((method) => ({
    ...method,
    assumptions: [
      ...method.assumptions,
      ...assumptions.slice(0, isSpread ? 2 : 1),
      ...(isApproximate(fmeca, "failureRate")
        ? ["the rates are those of a handbook prediction, from partly second-hand figures"]
        : []),
    ],
  }));
  return {
    result: { ...solved.result, methods, ...(failureRate >= 0 && { failureRate }), tree },
    points: solved.points,
    summary: (result) => faultTree.summary({ ...solved, result }, context),
    details: (result) => faultTree.details({ ...solved, result }, context),
  };
}

export const fmecaTree = defineAnalysis({
  description: "The fault tree of an end effect, derived from the modes of a FMECA.",
  example: [
    "--end-effect",
    "No flow",
    "--times",
    "1 y",
    "--worksheet",
    "{ rows: [[Item, Mode, Rate, End effect, Together with], [Pump A, Stops, 2 /y, No flow, Pump B], [Pump B, Stops, 2 /y, No flow, Pump A], [Valve, Shuts, 0.1 /y, No flow, none]] }",
  ],
  schema,
  measures: systemMeasures,
  run,
  summary: (solved) => solved.summary(solved.result),
  details: (solved) => solved.details(solved.result),
});
