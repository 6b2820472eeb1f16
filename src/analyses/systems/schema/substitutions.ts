import * as v from "valibot";
import type { Path } from "../../../common/errors.js";
import { described, keyed, listOf, name, oneOrMore } from "../../../schema/shapes.js";
import type { Literal } from "../../../solvers/logic/graph.js";
import type { IndependentModel } from "../../../system/model/model.js";
import { withSubstitutions } from "../../../system/model/substitutions.js";
import type { AnalysisContext } from "../../analysis-type.js";
import type { NamedLogic } from "../compile/name-resolver.js";
import type { SystemCompiler } from "../compile/system.js";

const events = oneOrMore(name("A basic event."));

export const substitutions = described(
  listOf(
    keyed({
      when: described(events, "The events that a cut set must hold."),
      remove: v.optional(described(events, "The events to take out of it.")),
      add: v.optional(described(events, "The events to put in.")),
    }),
  ),
  "Rules that rewrite the minimal cut sets, as recovery rules do. All figures are then those of the rewritten sets.",
);

/** The model of `top`, with the analysis's rules applied if it has any. */
export function substitutedModel(
  compiler: SystemCompiler,
  root: NamedLogic,
  top: Literal,
  rules: v.InferOutput<typeof substitutions> | undefined,
  context: AnalysisContext,
): IndependentModel {
  if (!rules) return compiler.independentModel(top);
  const eventAt = (event: string, keys: Path): Literal => {
    const literal = compiler.literalOf({
      name: event,
      notation: "formula",
      body: event,
      locals: root.locals,
      path: [...context.path, ...keys],
    });
    if (compiler.builder.graph.gates[literal / 2]?.kind === "variable") return literal;
    return context.reject(keys, "A substitution names basic events that are in no common-cause group.");
  };
  const compiled = rules.map((rule, index) => {
    const [when, remove, add] = (["when", "remove", "add"] as const).map((key) =>
      (rule[key] ?? []).map((event, at) => eventAt(event, ["substitutions", index, key, at])),
    );
    return { when, remove, add };
  });
  return withSubstitutions(compiler.independentModel(top), compiled, context.control);
}
