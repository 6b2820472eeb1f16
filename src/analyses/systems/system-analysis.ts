// What block diagrams and fault trees have in common: everything but the notation and its drawing.
import * as v from "valibot";
import { limits } from "../../common/limits.js";
import { quote } from "../../common/suggest.js";
import { createDistribution } from "../../math/distributions/create.js";
import { distribution } from "../../schema/distributions.js";
import { count, duration, probability, quantity } from "../../schema/quantities.js";
import { choice, described, flag, keyed, namedMap, oneOrMore } from "../../schema/shapes.js";
import { type LifeUnit, type Measure, yearIn } from "../../schema/units.js";
import type { Literal } from "../../solvers/logic/graph.js";
import { figureNames, type SystemFigures } from "../../system/figures/result.js";
import { solveQualitatively } from "../../system/methods/decision-diagram/qualitative.js";
import { asIndependent } from "../../system/methods/decision-diagram/support.js";
import type { SystemModel } from "../../system/model/model.js";
import { simplified } from "../../system/plan/simplify.js";
import type { AnalysisContext, Solution } from "../analysis-type.js";
import { warnOfModel } from "./compile/cautions.js";
import { type NamedLogic, type NameResolver, rootOf } from "./compile/name-resolver.js";
import { SystemCompiler } from "./compile/system.js";
import { meanOrDistribution, timeOf } from "./schema/component-care.js";
import { addPolicies, policyEntries } from "./schema/policy.js";
import { addOperations, simulationEntries } from "./schema/simulation.js";
import { substitutedModel, substitutions } from "./schema/substitutions.js";
import { systemShortCut } from "./short-cut.js";
import { type SolvedSystem, solveNotation } from "./solve.js";
import { usuallyListed } from "./views/system-views.js";

/** The keys that choose figures, for any analysis of a system. */
export const figureEntries = {
  compute: v.optional(
    described(oneOrMore(choice(figureNames)), "The figures wanted. By default, all that apply and are affordable."),
  ),
  listSets: v.optional(count("How many cut sets and path sets to list.", 0, limits.listedSets), usuallyListed),
};

export const assumptions = described(
  namedMap(flag("true for failed or occurred.")),
  "House events, gates, blocks or components to take as true (failed) or false.",
);

export const systemEntries = {
  times: v.optional(
    described(oneOrMore(duration("A time from new."), limits.times), "The times at which figures are wanted."),
  ),
  age: v.optional(duration("An age already survived: adds the reliability for each of the times from then on.")),
  ...figureEntries,
  cutOff: v.optional(
    described(
      keyed({
        order: v.optional(count("The most events in a set.")),
        probability: v.optional(probability("The least probability of a set.")),
      }),
      "Leaves longer or less likely cut sets out of cutSets. The probability stays exact.",
    ),
  ),
  assume: v.optional(assumptions),
  substitutions: v.optional(substitutions),
  ...simulationEntries,
  rareEvents: v.optional(
    flag("Whether a simulation uses importance sampling. By default it does where failures are rare."),
  ),
  crossCheck: v.optional(flag("Solves it again with a second solver, and compares.")),
  effort: v.optional(
    quantity("number", "Multiplies the work and memory that the decision diagram may take.", { above: 0 }),
    1,
  ),
  ...policyEntries,
  restoration: v.optional(
    meanOrDistribution("When the system goes down, one restoration of this length makes all of it new."),
  ),
  renewEvery: v.optional(
    quantity("time", "Everything is made new, in no time, at each multiple of this.", { above: 0 }),
  ),
  interval: v.optional(duration("Adds the chance of being up throughout a stretch of this length.")),
  mission: v.optional(
    described(
      keyed({
        length: distribution("time", "The distribution of its length."),
        atMost: v.optional(duration("The length at which it is cut off.")),
      }),
      "Adds the reliability over a mission of random length.",
    ),
  ),
};

export type SystemInput = v.InferOutput<v.ObjectSchema<typeof systemEntries, undefined>>;

export const systemMeasures: Readonly<Record<string, Measure>> = {
  time: "time",
  mttf: "time",
  mtbf: "time",
  meanUpTime: "time",
  meanDownTime: "time",
  meanStay: "time",
  horizon: "time",
  downtime: "time",
  "costs.downtime": "number",
  downtimeBlamed: "time",
  meanOutage: "time",
  waiting: "time",
  recurrenceTime: "time",
  timeBeforeFailure: "time",
  frequency: "rate",
  downtimePerYear: "time",
  failureFrequency: "rate",
  failureRate: "rate",
  hazard: "rate",
  density: "rate",
  failuresPerYear: "number",
  probability: "number",
  pfd: "number",
  reliability: "number",
  unreliability: "number",
  availability: "number",
  unavailability: "number",
};

export interface SolvedNotation extends SolvedSystem, Pick<Solution, "shortCut"> {
  readonly root: NamedLogic;
  readonly names: NameResolver;
  readonly listed: number;
  readonly unit: LifeUnit;
}

export function ownRoot(input: SystemInput, { name: own }: AnalysisContext): NamedLogic {
  const root = rootOf(own, input);
  if (!root) throw new Error(`${own} has no logic.`);
  return root;
}

export function checkSystem(input: SystemInput, context: AnalysisContext): void {
  const compiler = new SystemCompiler(context, true);
  compiler.literalOf(ownRoot(input, context));
  const timed = (["throughput", "costs"] as const).find((key) => input[key]);
  if (timed && !input.times?.length && compiler.unquantified === undefined)
    context.reject([timed], "Costs and throughput need a horizon.", "Give times.");
}

/** Says so when a figure that was asked for by name cannot be given. */
export function warnOfOmissions(
  { omitted = [] }: SystemFigures,
  compute: SystemInput["compute"],
  { scope, path }: AnalysisContext,
): void {
  for (const { figure, reason } of omitted) {
    if (compute?.some((wanted) => wanted === figure))
      scope.warn([...path, "compute"], `There is no ${figure}. ${reason}`);
  }
}

/** The whole model: the logic that has been compiled, with all that the analysis says beside it. */
function modelOf(
  input: SystemInput,
  compiler: SystemCompiler,
  root: NamedLogic,
  top: Literal,
  context: AnalysisContext,
): SystemModel {
  const { restoration, renewEvery, substitutions: rules } = input;
  const outputs = compiler.intermediates(root);
  compiler.checkComplete();
  const isTied = (): boolean => !asIndependent(simplified(compiler.model(top)));
  const independent = rules && !isTied() ? substitutedModel(compiler, root, top, rules, context) : undefined;
  addPolicies(input, compiler, root, context);
  if (restoration !== undefined) compiler.builder.addPolicy({ kind: "restoration", time: timeOf(restoration) });
  if (rules && isTied()) context.reject(["substitutions"], "Substitutions need independent units.");
  if (renewEvery !== undefined) compiler.builder.addPolicy({ kind: "periodic-renewal", period: renewEvery });
  addOperations(input, compiler, root, context, { top });
  return compiler.model(independent?.logic.top ?? top, outputs);
}

export async function runSystem(input: SystemInput, given: AnalysisContext): Promise<SolvedNotation> {
  const context = { ...given, control: { ...given.control, effort: input.effort } };
  const root = ownRoot(input, context);
  const compiler = new SystemCompiler(context, false);
  compiler.assume(input.assume);
  const top = compiler.literalOf(root);
  const { times = [], age, compute, listSets } = input;
  if (age !== undefined && times.length === 0)
    context.reject(["age"], "age needs times, the lengths of the missions that start at that age.");
  const request = {
    times,
    age,
    compute,
    interval: input.interval,
    mission: input.mission && { ...input.mission, length: createDistribution(input.mission.length) },
    listed: listSets,
    cutOff: input.cutOff,
    year: yearIn(context.scope.unit),
  };
  const { unquantified, names, builder } = compiler;
  const notation = { root, names, listed: listSets, unit: context.scope.unit };
  const logicAlone = unquantified === undefined || input.substitutions ? undefined : asIndependent(builder.draft(top));
  if (logicAlone) {
    const reason = `No figure is known for ${quote(unquantified ?? "")}.`;
    const { figures, ...solution } = solveQualitatively(logicAlone, request, reason, context.control);
    return { result: figures, ...solution, ...notation };
  }

  const model = modelOf(input, compiler, root, top, context);
  const solved = await solveNotation(model, request, input, context);
  warnOfModel(model, times.at(-1), context);
  warnOfOmissions(solved.result, compute, context);
  const { system } = solved;
  const isPlain =
    asIndependent(model) &&
    !input.substitutions &&
    input.solver !== "markov" &&
    input.interval === undefined &&
    !compute?.includes("states");
  if (!system || !isPlain) return { ...solved, ...notation };
  const shortCut: Solution["shortCut"] = (paths, changed, later) =>
    systemShortCut({ system, time: solved.time, figures: solved.result, request }, paths, changed, later);
  return { ...solved, ...notation, shortCut };
}
