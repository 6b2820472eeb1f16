import type * as v from "valibot";
import type { AnalysisContext } from "../../analyses/analysis-type.js";
import type { eventTree } from "../../analyses/event-tree/event-tree.js";
import { routesOf } from "../../analyses/event-tree/walk.js";
import { type NamedLogic, rootOf } from "../../analyses/systems/compile/name-resolver.js";
import { SystemCompiler } from "../../analyses/systems/compile/system.js";
import { substitutedModel } from "../../analyses/systems/schema/substitutions.js";
import type { SystemInput } from "../../analyses/systems/system-analysis.js";
import { isRecord } from "../../common/records.js";
import { tag, writeXml, type XmlNode } from "../../formats/xml.js";
import { FALSE } from "../../solvers/logic/graph.js";
import { negatedVariables } from "../../solvers/logic/traverse.js";
import { answering, honours, refusalBy, refuses, type Support } from "../../system/features/support.js";
import type { ResolvedStudy } from "../run-study.js";
import { ExportNames } from "./names.js";
import { eventTreeNodes } from "./write-event-tree.js";
import { EventWriter } from "./write-events.js";
import { ExpressionWriter, label } from "./write-expressions.js";
import { GateWriter } from "./write-gates.js";

type EventTreeInput = v.InferOutput<typeof eventTree.schema>;

/** What the format can say. The keys of a spare, and what a common failure follows, have no effect without the rest. */
const support: Support = {
  ...honours("fixed-probability", "probability-share", "proof-test", "non-exponential", "waiting", "start-failure"),
  ...honours("common-cause"),
  ...refuses("standby", "switching-time", "priority-and", "priority-or", "coverage", "phases", "ride-through"),
  ...refuses("stress", "trigger", "sequence", "exclusion", "reveal", "renewal", "team", "stop-while-down"),
  ...refuses("restoration", "periodic-renewal", "spare-pool", "throughput", "costs", "failure-modes"),
  ...refuses("hidden-failure", "repair-delay", "preventive", "inspection", "imperfect-repair", "duty"),
  ...refuses("switching", "on-demand", "planned-outage", "shifts"),
};

/** Whether each key of a system changes its figures in a way that the format cannot say. */
const isPolicy: Readonly<Record<keyof SystemInput, boolean>> = {
  ...answering(true)("crews", "teams", "travel", "shifts", "failWhileDown", "restoration", "renewEvery", "spares"),
  ...answering(false)(
    "times",
    "age",
    "compute",
    "listSets",
    "cutOff",
    "assume",
    "substitutions",
    "interval",
    "mission",
  ),
  ...answering(false)(
    "solver",
    "runs",
    "relativeError",
    "seed",
    "confidence",
    "rareEvents",
    "crossCheck",
    "effort",
    "maxStates",
  ),
  ...answering(false)("repairOrder", "dependencies", "throughput", "costs"),
};
const policyKeys = (Object.keys(isPolicy) as (keyof SystemInput)[]).filter((key) => isPolicy[key]);

/** The logic of all the analyses that are taken at one time. */
interface Stage {
  readonly compiler: SystemCompiler;
  readonly gates: GateWriter;
}

class ModelWriter {
  readonly parts: XmlNode[] = [];
  readonly events: EventWriter;
  readonly expressions: ExpressionWriter;
  readonly #names = new ExportNames();
  /** Trees, forks, states and sequences, whose names need not differ from those of events. */
  readonly #otherNames = new ExportNames();
  readonly #stages = new Map<number | undefined, Stage>();
  readonly #hasGroups: boolean;

  constructor({ scope, data, contexts }: ResolvedStudy) {
    const written = isRecord(data) ? data : {};
    this.#hasGroups = written.commonCauses !== undefined;
    this.expressions = new ExpressionWriter(scope, written.parameters);
    this.events = new EventWriter(scope, written.components, this.#names, this.expressions);
    // Results are named by top gate, so the analyses get the first choice of names.
    for (const { name } of contexts) this.#names.of(`analysis ${name}`, name);
  }

  system(root: NamedLogic, input: SystemInput, context: AnalysisContext): void {
    const { compiler, gates } = this.#stageAt(input.times?.at(-1), context);
    for (const key of policyKeys.filter((key) => input[key] !== undefined && input[key] !== true))
      context.reject([key], `Open-PSA has no place for ${key}, and the figures would differ without it.`);
    compiler.assume(input.assume);
    const top = compiler.literalOf(root);
    this.#checkUnits(compiler, context);
    if (input.substitutions && this.#hasGroups && negatedVariables(compiler.independentModel(top).logic).size > 0)
      context.scope.warn(
        [...context.path, "substitutions"],
        "These are folded into logic with negations before common causes are expanded, so the file's figures may differ.",
      );
    const model = substitutedModel(compiler, root, top, input.substitutions, context);
    for (const [logic, literal] of compiler.compiledParts()) {
      if (logic !== root && !gates.named.has(literal))
        gates.named.set(literal, {
          name: logic.name,
          description: typeof logic.body === "object" ? logic.body.description : undefined,
        });
    }
    gates.top(model.logic.top, this.#names.of(`analysis ${context.name}`, ""));
    this.#closeFaultTree(context.name, gates);
  }

  eventTree(input: EventTreeInput, context: AnalysisContext): void {
    const { compiler, gates } = this.#stageAt(input.times?.at(-1), context);
    const routes = routesOf(input.tree, input.branches ?? new Map(), compiler, context);
    this.#checkUnits(compiler, context);
    for (const key of ["frequency", "consequences"] as const) {
      if (input[key] !== undefined)
        context.scope.warn([...context.path, key], `Open-PSA has no place for ${key}, so it is left out.`);
    }
    const conditions = routes.flatMap((route) => route.conditions);
    if (
      conditions.some(({ literal }) => literal !== undefined) &&
      conditions.some(({ probability }) => probability !== undefined)
    ) {
      context.scope.warn(
        context.path,
        "This tree has both numbers and events on its branches, which some tools refuse.",
      );
    }
    this.parts.push(...eventTreeNodes(this.#names.of(`analysis ${context.name}`, ""), routes, gates, this.#otherNames));
    this.#closeFaultTree(context.name, gates);
  }

  #closeFaultTree(name: string, gates: GateWriter): void {
    if (gates.pending.length > 0)
      this.parts.push(
        tag(
          "define-fault-tree",
          { name: this.#otherNames.of(`faults ${name}`, name) },
          gates.pending.splice(0).reverse(),
        ),
      );
  }

  #checkUnits(compiler: SystemCompiler, context: AnalysisContext): void {
    const refused = refusalBy(support, compiler.model(FALSE));
    if (refused) context.reject([], `Open-PSA has no place for ${refused}, and the figures would differ without that.`);
  }

  #stageAt(time: number | undefined, context: AnalysisContext): Stage {
    const known = this.#stages.get(time);
    if (known) return known;
    // Groups are written as groups, so their members stay single events here.
    const compiler = new SystemCompiler(context, false, new Map());
    const eventsOf = (variable: number): XmlNode[] =>
      this.events.eventsOf(compiler.independentModel(FALSE).events[variable].name, time);
    const stage = { compiler, gates: new GateWriter(compiler.builder.graph, this.#names, String(time), eventsOf) };
    this.#stages.set(time, stage);
    return stage;
  }
}

/** A study's block diagrams, fault trees and event trees as one Open-PSA model. What is left out is warned of. */
export function writeOpenPsa(study: ResolvedStudy): string {
  const { scope, contexts, title } = study;
  const writer = new ModelWriter(study);
  const inputOf = ({ name }: AnalysisContext): { readonly type: string } =>
    scope.resolved("analyses", name) as { readonly type: string };
  const trees = contexts.filter((context) => inputOf(context).type === "event-tree");
  for (const context of contexts.filter((other) => !trees.includes(other))) {
    const input = inputOf(context);
    const root = rootOf(context.name, input);
    if (root) writer.system(root, input as typeof input & SystemInput, context);
    else scope.warn(context.path, `Open-PSA has no ${input.type} analysis, so this one is left out.`);
  }
  for (const context of trees) writer.eventTree(inputOf(context) as EventTreeInput, context);
  if (writer.parts.length === 0)
    scope.report(["analyses"], "This study has no block diagram, fault tree or event tree to write.");
  if (scope.unit.hours !== 1)
    scope.warn(["unit"], `Times are written in ${scope.unit.name}, which other tools will take for hours.`);
  return writeXml(
    tag(
      "opsa-mef",
      {},
      label(title),
      writer.parts,
      writer.events.groups,
      tag("model-data", {}, writer.expressions.definitions(), writer.events.events),
    ),
  );
}
