import type { Path } from "../../../common/errors.js";
import { FALSE, type Literal, not, TRUE } from "../../../solvers/logic/graph.js";
import type { Formula } from "../schema/logic-types.js";
import { compileDynamicGate, isDynamic } from "./dynamic.js";
import { type Compile, compileList, compileName, type CompileSite, hasEnough, noting } from "./site.js";

export const isList = (inhibit: Formula | readonly Formula[]): inhibit is readonly Formula[] => Array.isArray(inhibit);

/** The literal for "this event has occurred". */
export const compileFormula: Compile<Formula> = noting(literalOfFormula);

function literalOfFormula(formula: Formula, path: Path, site: CompileSite): Literal {
  if (typeof formula === "boolean") return formula ? TRUE : FALSE;
  if (typeof formula === "string") return compileName(formula, path, site);
  const { graph } = site;
  const list = (key: string, parts: readonly Formula[]): Literal[] =>
    compileList(parts, [...path, key], site, compileFormula);
  const one = (key: string, part: Formula): Literal => compileFormula(part, [...path, key], site);
  const pair = (key: string, parts: readonly Formula[]): [Literal, Literal] => [
    compileFormula(parts[0], [...path, key, 0], site),
    compileFormula(parts[1], [...path, key, 1], site),
  ];

  if ("or" in formula) return graph.or(list("or", formula.or));
  if ("and" in formula) return graph.and(list("and", formula.and));
  if ("nor" in formula) return not(graph.or(list("nor", formula.nor)));
  if ("nand" in formula) return not(graph.and(list("nand", formula.nand)));
  if ("not" in formula) return not(one("not", formula.not));
  if ("xor" in formula) return graph.xor(...pair("xor", formula.xor));
  if ("iff" in formula) return not(graph.xor(...pair("iff", formula.iff)));
  if ("imply" in formula) {
    const [premise, conclusion] = pair("imply", formula.imply);
    return graph.or([not(premise), conclusion]);
  }
  if (isDynamic(formula)) return compileDynamicGate(formula, path, site, compileFormula);
  if ("house" in formula) return formula.house ? TRUE : FALSE;
  if ("transfer" in formula) return compileName(formula.transfer, [...path, "transfer"], site, true);
  if ("inhibit" in formula) {
    const { inhibit, condition } = formula;
    if (isList(inhibit) && condition === undefined) return graph.and(pair("inhibit", inhibit));
    if (!isList(inhibit) && condition !== undefined)
      return graph.and([one("inhibit", inhibit), one("condition", condition)]);
    return site.reject(path, "An inhibit gate has one input and one condition.", "Write inhibit: [input, condition].");
  }
  const { atLeast = 0, atMost = Infinity } = formula;
  const inputs = list("of", formula.of);
  if (atMost < atLeast) return site.reject([...path, "atMost"], "atMost is below atLeast, so this gate is never true.");
  if (!hasEnough("atLeast", atLeast, inputs, path, site)) return FALSE;
  return graph.and([graph.atLeast(atLeast, inputs), not(graph.atLeast(atMost + 1, inputs))]);
}
