import type { Path } from "../../common/errors.js";
import { limits } from "../../common/limits.js";
import { quote } from "../../common/suggest.js";
import { decimalComplement } from "../../math/complement.js";
import { type Literal, not, TRUE } from "../../solvers/logic/graph.js";
import type { AnalysisContext } from "../analysis-type.js";
import type { Assumptions, SystemCompiler } from "../systems/compile/system.js";
import { describeCycle } from "../systems/compile/link-names.js";
import type { Branch, Condition } from "./tree-schema.js";

/** One way through the tree. Its chance is `weight` times that of `holds`. */
export interface Route {
  /** Each fork that it passes, with the state that it takes there. */
  readonly states: readonly (readonly [string, string])[];
  readonly weight: number;
  /** Tells which numbers went into the weight. Routes that differ here exclude each other. */
  readonly draws: number;
  readonly holds: Literal;
  /** What went into `weight` and `holds`, each with the number of forks before it. */
  readonly conditions: readonly { readonly forks: number; readonly probability?: number; readonly literal?: Literal }[];
  readonly outcome: string;
}

interface PartialRoute extends Omit<Route, "outcome"> {
  readonly assumed: Assumptions;
  readonly branches: readonly string[];
}

/** Every route through a tree, from the top down. */
export function routesOf(
  tree: Branch,
  branches: ReadonlyMap<string, Branch>,
  compiler: SystemCompiler,
  context: AnalysisContext,
): Route[] {
  const routes: Route[] = [];
  const used = new Set<string>();
  let draws = 0;
  const given = (route: PartialRoute, { probability, event }: Condition, keys: Path, isMet = true): PartialRoute => {
    compiler.assume(route.assumed);
    const occurs =
      event === undefined
        ? undefined
        : compiler.literalOf({
            name: "",
            notation: "formula",
            body: event,
            locals: new Map(),
            path: [...context.path, ...keys, "event"],
          });
    const literal = isMet || occurs === undefined ? occurs : not(occurs);
    const chance = isMet || probability === undefined ? probability : decimalComplement(probability);
    return {
      ...route,
      ...(chance !== undefined && { weight: route.weight * chance, draws: ++draws }),
      holds: compiler.builder.graph.and([route.holds, literal ?? TRUE]),
      conditions: [...route.conditions, { forks: route.states.length, probability: chance, literal }],
    };
  };
  const taking = (route: PartialRoute, heading: string, state: string, keys: Path): PartialRoute => {
    if (route.states.some(([earlier]) => earlier === heading))
      context.reject(keys, `A path meets ${quote(heading)} twice.`, "Give this one another name.");
    return { ...route, states: [...route.states, [heading, state]] };
  };
  const walk = (part: Branch, route: PartialRoute, keys: Path, depth: number): void => {
    if (routes.length === limits.sequences || depth > 3 * limits.nesting) {
      context.reject(
        keys,
        `An event tree may have at most ${limits.sequences} sequences, each of at most ${3 * limits.nesting} steps.`,
      );
    }
    if (typeof part === "string") {
      const named = branches.get(part);
      if (named === undefined) return void routes.push({ ...route, outcome: part });
      if (route.branches.includes(part))
        context.reject(keys, ...describeCycle([...route.branches.slice(route.branches.indexOf(part)), part]));
      used.add(part);
      return walk(named, { ...route, branches: [...route.branches, part] }, ["branches", part], depth + 1);
    }
    if ("fork" in part) {
      if (part.paths.size === 0) context.reject([...keys, "paths"], "A fork needs paths.");
      for (const [state, inner] of part.paths)
        walk(inner, taking(route, part.fork, state, keys), [...keys, "paths", state], depth + 1);
    } else if ("barrier" in part) {
      if ((part.probability === undefined) === (part.event === undefined))
        context.reject(keys, "A barrier takes either probability or event.");
      for (const state of ["works", "fails"] as const) {
        walk(
          part[state],
          given(taking(route, part.barrier, state, keys), part, keys, state === "fails"),
          [...keys, state],
          depth + 1,
        );
      }
    } else {
      const assumed = new Map([...route.assumed, ...(part.assume ?? [])]);
      walk(part.next, given({ ...route, assumed }, part, keys), [...keys, "next"], depth + 1);
    }
  };
  walk(
    tree,
    { states: [], weight: 1, draws: 0, holds: TRUE, conditions: [], assumed: new Map(), branches: [] },
    ["tree"],
    0,
  );
  // A misspelt branch would otherwise pass for an outcome.
  for (const name of branches.keys())
    if (!used.has(name))
      context.scope.report(
        [...context.path, "branches", name],
        `No path leads to the branch ${quote(name)}.`,
        "Check its spelling where it is used.",
      );
  return routes;
}
