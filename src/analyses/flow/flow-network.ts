import { policiesOf } from "../../system/model/model.js";
import { type ProductionResult, solveProduction } from "../../system/plan/production-planner.js";
import { type AnalysisContext, defineAnalysis } from "../analysis-type.js";
import { warnOfModel } from "../systems/compile/cautions.js";
import { linkOwnLogic } from "../systems/compile/link-names.js";
import { addPolicies } from "../systems/schema/policy.js";
import { addOperations } from "../systems/schema/simulation.js";
import { warnOfPlant } from "./cautions.js";
import { type CompiledFlow, compiledFlow, compileFlow } from "./compile.js";
import { flowDrawings } from "./drawing.js";
import { flowState } from "./flow-state.js";
import { type FlowInput, flowSchema } from "./schema.js";
import { warnOfSlips } from "./slips.js";
import { flowDetails, flowSummary } from "./views.js";

export interface SolvedFlow {
  readonly result: ProductionResult;
  readonly input: FlowInput;
  readonly compiled: CompiledFlow;
}

/** A list that is given for the whole study may name figures of other systems. */
function figuresWanted({ compute }: FlowInput): FlowInput["compute"] {
  const own = compute?.filter((figure) => figure === "steadyState" || figure === "at");
  return own?.length ? own : undefined;
}

function checkFlow(input: FlowInput, context: AnalysisContext): void {
  const { times = [], costs } = input;
  const compute = figuresWanted(input);
  for (const figure of input.compute ?? []) {
    const reason = !compute?.includes(figure)
      ? "A flow network does not give it."
      : figure === "at" && times.length === 0 && "It needs times.";
    if (reason) context.scope.warn([...context.path, "compute"], `There is no ${figure}. ${reason}`);
  }
  const isTimed = times.length > 0 && (compute?.includes("at") ?? true);
  const timed = (["labour", "crew", "downtime", "outage"] as const).find((key) => costs?.[key]);
  if (timed && !isTimed)
    context.reject(
      ["costs", timed],
      "This cost is added up over a horizon.",
      "Give times. The long run takes only lostOutput.",
    );
  compileFlow(input, context, true);
}

async function runFlow(input: FlowInput, context: AnalysisContext): Promise<SolvedFlow> {
  const { times = [] } = input;
  const compute = figuresWanted(input);
  const compiled = compiledFlow(input, context);
  const { compiler, root, top, network } = compiled;
  addPolicies(input, compiler, root, context);
  addOperations(input, compiler, root, context, { network });
  const model = compiler.model(top);
  const [throughput] = policiesOf(model, "throughput");
  const { figures, warnings } = await solveProduction(model, throughput, { times, compute }, input, context.control);
  for (const warning of warnings) context.scope.warn(context.path, warning);
  warnOfModel(model, times.at(-1), context);
  warnOfPlant(model, network, input, context);
  warnOfSlips(model, network, input, figures.simulation?.horizon, context);
  return { result: figures, input, compiled };
}

export const flowNetwork = defineAnalysis({
  description: "The production availability of a plant with capacities and tanks, and where its production is lost.",
  example: [
    "--components",
    "{ pump: { mtbf: 5000 h, mttr: 24 h, count: 3, capacity: 50 } }",
    "--demand",
    "100",
    "--nodes",
    "{ in: { kind: source }, out: { kind: sink } }",
    "--links",
    "[{ from: in, to: out, via: { standby: [pump], need: 2 } }]",
  ],
  schema: flowSchema,
  measures: {
    time: "time",
    horizon: "time",
    downtime: "time",
    "costs.downtime": "number",
    waiting: "time",
    runsDryFrequency: "rate",
    productionAvailability: "number",
  },
  link: (parsed, path, scope) => linkOwnLogic(parsed, path, scope, "links", "blocks"),
  check: checkFlow,
  run: runFlow,
  conditions: flowState,
  summary: ({ result }, { scope }) => flowSummary(result, scope.unit),
  details: ({ result, input, compiled }, { scope }) => [
    ...flowDrawings(input, compiled),
    ...flowDetails(result, scope.unit),
  ],
});
