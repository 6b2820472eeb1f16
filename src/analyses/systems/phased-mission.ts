import * as v from "valibot";
import type { Path } from "../../common/errors.js";
import { present } from "../../common/records.js";
import { createDistribution } from "../../math/distributions/create.js";
import { quantity } from "../../schema/quantities.js";
import { described, keyed, listOf, namedMap, text } from "../../schema/shapes.js";
import { yearIn } from "../../schema/units.js";
import { type Literal, TRUE } from "../../solvers/logic/graph.js";
import type { Phase } from "../../system/features/phases.js";
import type { MissionFigures } from "../../system/figures/mission-figures.js";
import type { Method } from "../../system/figures/result.js";
import type { Simulated } from "../../system/methods/simulation/result.js";
import { solveMission } from "../../system/plan/mission-planner.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import type { TableView } from "../views.js";
import { warnOfModel } from "./compile/cautions.js";
import { stressOf } from "./compile/dependency.js";
import { linkOwnLogic } from "./compile/link-names.js";
import type { NamedLogic } from "./compile/name-resolver.js";
import { SystemCompiler } from "./compile/system.js";
import { stressEntries } from "./schema/dependencies.js";
import { formula, structure } from "./schema/logic.js";
import { lengthOfTime } from "./schema/maintenance.js";
import { addPolicies, policyEntries, trueOrUnits } from "./schema/policy.js";
import { addOperations, simulationEntries } from "./schema/simulation.js";
import { checkSolver, viewsOfPlan } from "./solve.js";
import { marksOf, methodNotes } from "./views/method-views.js";
import type { SimulationViews } from "./views/simulation-views.js";
import { importanceTable, weakestOf } from "./views/weak-point-views.js";

const phase = keyed({
  name: v.optional(text("What it is called.")),
  duration: lengthOfTime("Its length, or the distribution of that."),
  structure: v.optional(described(structure, "What must work throughout it.")),
  top: v.optional(described(formula, "In place of structure: the event that fails it.")),
  factor: v.optional(quantity("number", "Every unit ages this many times as fast in it.", { min: 0 })),
  stress: v.optional(described(listOf(keyed(stressEntries), 0), "How some units fail in it.")),
  renew: v.optional(trueOrUnits("Whether all units are made new at its start, or a list of those that are.")),
});

const schema = analysisSchema("phased-mission", {
  phases: described(listOf(phase, 1, 200), "The phases, in their order."),
  blocks: v.optional(described(namedMap(structure), "Named parts of the structures.")),
  ...policyEntries,
  ...simulationEntries,
});
type Input = v.InferOutput<typeof schema>;

export interface PhaseFigures {
  readonly name: string;
  /** Where every length so far is fixed. */
  readonly end?: number;
  /** No failure from the start of the mission to the end of this phase. */
  readonly reliability: number;
  readonly unreliability: number;
  /** The chance that the mission fails at the very start of this phase, through failures that earlier ones could bear. */
  readonly failsAtStart: number;
  /** The chance that it fails in this phase, at its start or later. */
  readonly failsIn: number;
  /** With repair: up at its end, whatever happened before. */
  readonly availability?: number;
}

export interface MissionResult extends Simulated<MissionFigures> {
  readonly reliability: number;
  readonly unreliability: number;
  readonly phases: readonly PhaseFigures[];
  readonly importance?: MissionFigures["importance"];
  readonly methods: readonly Method[];
}

function compile(
  input: Input,
  context: AnalysisContext,
  isCheckOnly: boolean,
): { compiler: SystemCompiler; root: NamedLogic; top: Literal; phases: Phase[] } {
  const compiler = new SystemCompiler(context, isCheckOnly);
  const { builder } = compiler;
  const locals = new Map<string, NamedLogic>();
  const at = (...keys: Path): Path => [...context.path, ...keys];
  for (const [name, body] of input.blocks ?? [])
    locals.set(name, { name, body, locals, notation: "structure", path: at("blocks", name) });
  const tops = input.phases.map(({ structure: works, top }, index) => {
    if ((works === undefined) === (top === undefined))
      context.reject(["phases", index], "A phase needs either a structure or a top.");
    const common = { name: context.name, locals, path: at("phases", index, works === undefined ? "top" : "structure") };
    return compiler.literalOf(
      works === undefined
        ? { ...common, notation: "formula", body: top ?? false }
        : { ...common, notation: "structure", body: works },
    );
  });
  const root: NamedLogic = {
    name: context.name,
    locals,
    path: at(),
    notation: "formula",
    body: false,
    dependencies: input.dependencies,
  };
  compiler.literalOf(root);
  const { units } = builder;
  const all = units.map((_, unit) => unit);
  const phases = input.phases.map(({ duration: own, factor, stress = [], renew = false }, index): Phase => {
    if (factor !== undefined) builder.addPolicy({ kind: "stress", when: TRUE, phase: index, units: all, factor });
    stress.forEach((keys, position) => {
      const place = ["phases", index, "stress", position];
      const affected = compiler.unitsNamed(keys.affects, at(...place, "affects"), root, false);
      const rule = stressOf(
        keys,
        affected.map((unit) => units[unit]),
        (message, hint) => context.reject(place, message, hint),
      );
      if (rule) builder.addPolicy({ ...rule, when: TRUE, phase: index, units: affected });
    });
    const renewed = renew === true ? all : compiler.unitsNamed(renew || [], at("phases", index, "renew"), root, false);
    return { duration: typeof own === "number" ? own : createDistribution(own), renewed };
  });
  return { compiler, root, phases, top: builder.addGate({ kind: "phases", inputs: tops, phases }) };
}

export interface SolvedMission {
  readonly result: MissionResult;
  readonly simulated?: SimulationViews;
}

async function run(input: Input, context: AnalysisContext): Promise<SolvedMission> {
  const { compiler, root, top, phases } = compile(input, context, false);
  compiler.checkComplete();
  addPolicies(input, compiler, root, context);
  addOperations(input, compiler, root, context, { top });
  const model = compiler.model(top);
  checkSolver(model, input, context);
  const plan = await solveMission(model, yearIn(context.scope.unit), input, context.control);
  const simulated = await viewsOfPlan(plan, context);
  warnOfModel(model, undefined, context);
  let end = 0;
  const named = plan.figures.phases.map((figures, index) => {
    const own = phases[index].duration;
    end += typeof own === "number" ? own : Number.NaN;
    return present({
      name: input.phases[index].name ?? `Phase ${index + 1}`,
      end: Number.isNaN(end) ? undefined : end,
      ...figures,
    });
  });
  return { simulated, result: { ...plan.figures, phases: named } };
}

function phaseTable({ phases, simulation }: MissionResult): TableView {
  return {
    kind: "table",
    title: simulation ? "Phases (simulated)" : "Phases",
    columns: [
      { label: "Phase" },
      { label: "Ends at", format: "time" },
      { label: "Reliability so far", format: "nines" },
      { label: "Fails in it", format: "probability", hasBars: true },
      { label: "Of which at its start", format: "probability" },
      { label: "Availability at its end", format: "nines" },
    ],
    rows: phases.map((own) => [
      own.name,
      own.end,
      { value: own.reliability, complement: own.unreliability, format: "nines" },
      own.failsIn,
      own.failsAtStart,
      own.availability,
    ]),
  };
}

export const phasedMission = defineAnalysis({
  description: "The reliability of a mission whose structure, rates and stress change from phase to phase.",
  example: [
    "--components",
    "{ engine: { mtbf: 5000 h, count: 2 } }",
    "--phases",
    "[{ duration: 0.2 h, factor: 20, structure: { series: [engine] } }, { duration: 8 h, structure: { parallel: [engine] } }]",
  ],
  schema,
  measures: { end: "time", reliability: "number", unreliability: "number", availability: "number" },
  link: (parsed, path, scope) => linkOwnLogic(parsed, path, scope, "phases", "blocks"),
  check: (input, context) => void compile(input, context, true),
  run,
  summary: ({ result, simulated }) => ({
    sentence: simulated?.sentence,
    figures: [
      {
        label: "Mission reliability",
        value: result.reliability,
        complement: result.unreliability,
        format: "nines",
        ...marksOf(result, "reliability"),
      },
      {
        label: "Mission failure probability",
        value: result.unreliability,
        format: "probability",
        ...marksOf(result, "unreliability"),
      },
      ...(simulated?.figures ?? []),
    ],
    remark: weakestOf(result),
    views: [phaseTable(result), ...importanceTable(result, 5), ...(simulated?.brief() ?? [])],
  }),
  details: ({ result, simulated }) => [
    phaseTable(result),
    ...importanceTable(result, 25),
    ...(simulated?.full() ?? []),
    methodNotes(result),
  ],
});
