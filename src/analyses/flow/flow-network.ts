import { byName } from "../../common/records.js";
import { meanDemand } from "../../system/flow/network.js";
import { ExactProduction } from "../../system/methods/flow/exact-production.js";
import { type AnalysisContext, defineAnalysis } from "../analysis-type.js";
import { linkOwnLogic } from "../systems/compile/link-names.js";
import { addPolicies } from "../systems/schema/policy.js";
import { addOperations } from "../systems/schema/simulation.js";
import { type CompiledFlow, compiledFlow, compileFlow } from "./compile.js";
import { flowDrawings } from "./drawing.js";
import { type FlowInput, flowSchema } from "./schema.js";

export interface SolvedFlow {
  readonly result: {
    readonly steadyState?: { readonly productionAvailability: number };
    readonly losses: Readonly<Record<string, number>>;
  };
  readonly input: FlowInput;
  readonly compiled: CompiledFlow;
}

function runFlow(input: FlowInput, context: AnalysisContext): SolvedFlow {
  const compiled = compiledFlow(input, context);
  const { compiler, root, top, network } = compiled;
  addPolicies(input, compiler, root, context);
  addOperations(input, compiler, root, context);
  const model = compiler.model(top);
  const { accounts } =
    (input.times ? undefined : ExactProduction.of(model, network, context.control)?.longRun()) ??
    context.reject([], "This plant has no exact long run.");
  const demand = meanDemand(network);
  const losses = byName(model.units.map(({ name }, unit) => [name, accounts.byUnit[unit] / demand]));
  return { result: { steadyState: { productionAvailability: 1 - accounts.total / demand }, losses }, input, compiled };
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
  measures: {},
  link: (parsed, path, scope) => linkOwnLogic(parsed, path, scope, "links", "blocks"),
  check: (input, context) => void compileFlow(input, context, true),
  run: runFlow,
  summary: ({ result: { steadyState } }) => ({
    figures: steadyState
      ? [{ label: "Production availability", value: steadyState.productionAvailability, format: "nines" }]
      : [],
    views: [],
  }),
  details: ({ input, compiled }) => flowDrawings(input, compiled),
});
