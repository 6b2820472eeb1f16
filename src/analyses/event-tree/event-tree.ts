import * as v from "valibot";
import { LimitError } from "../../common/errors.js";
import { byName, present } from "../../common/records.js";
import { quote, suggest } from "../../common/suggest.js";
import { duration, rate } from "../../schema/quantities.js";
import { described, listOf, name, namedMap, oneOrMore } from "../../schema/shapes.js";
import { Budget } from "../../solvers/bdd/node-table.js";
import type { Literal } from "../../solvers/logic/graph.js";
import type { CutSets, Method } from "../../system/figures/result.js";
import { solveIndependent, type SystemSolution } from "../../system/methods/decision-diagram/solve-independent.js";
import { withoutIdleUnits } from "../../system/model/builder.js";
import { isRepaired } from "../../system/model/unit.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { SystemCompiler } from "../systems/compile/system.js";
import { figureEntries } from "../systems/system-analysis.js";
import { eventTreeDetails, eventTreeSummary } from "./event-tree-views.js";
import { branch, linkBranch } from "./tree-schema.js";
import { type Route, routesOf } from "./walk.js";

const schema = analysisSchema("event-tree", {
  frequency: v.optional(rate("How often the initiating event occurs.")),
  tree: described(
    branch,
    "What follows it: { barrier, probability or event, works, fails }, { fork, paths }, or an outcome.",
  ),
  branches: v.optional(described(namedMap(branch), "Named parts of the tree, for use in several places.")),
  consequences: v.optional(described(namedMap(listOf(name("An outcome."))), "Named groups of outcomes.")),
  times: v.optional(
    described(oneOrMore(duration("A time from new."), 1), "The time at which events with a life are taken."),
  ),
  listSets: figureEntries.listSets,
});

type Input = v.InferOutput<typeof schema>;

export interface Likelihood {
  /** Given the initiating event. */
  readonly probability: number;
  readonly frequency?: number;
}

export interface EventTreeResult {
  readonly sequences: readonly (Likelihood & {
    readonly states: Readonly<Record<string, string>>;
    readonly outcome: string;
  })[];
  /** An outcome has cut sets where its paths depend on events alone. */
  readonly outcomes: Readonly<Record<string, Likelihood & { readonly cutSets?: CutSets }>>;
  readonly consequences?: Readonly<Record<string, Likelihood>>;
  readonly methods: readonly Method[];
}

export interface SolvedEventTree {
  readonly result: EventTreeResult;
  readonly routes: readonly Route[];
}

function compile(
  input: Input,
  context: AnalysisContext,
  isCheckOnly: boolean,
): { compiler: SystemCompiler; routes: Route[] } {
  const compiler = new SystemCompiler(context, isCheckOnly);
  const routes = routesOf(input.tree, input.branches ?? new Map(), compiler, context);
  const outcomes = new Set(routes.map(({ outcome }) => outcome));
  for (const [group, members] of input.consequences ?? []) {
    members.forEach((member, index) => {
      if (!outcomes.has(member))
        context.scope.report(
          [...context.path, "consequences", group, index],
          `No path ends in ${quote(member)}.`,
          suggest(member, outcomes),
        );
    });
  }
  return { compiler, routes };
}

function affordableCutSets({ points }: SystemSolution, listed: number, context: AnalysisContext): CutSets | undefined {
  try {
    return points?.cutSets(listed, new Budget("Finding the minimal cut sets", context.control, 1e8));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    context.scope.warn(context.path, `An outcome has no cut sets: ${error.problems[0].message}`);
    return undefined;
  }
}

function run(input: Input, context: AnalysisContext): SolvedEventTree {
  const { frequency, times = [], listSets } = input;
  const { compiler, routes } = compile(input, context, false);
  const methods = new Map<string, Method>();
  const probabilities = new Map<Literal, number>();
  const solve = (top: Literal): SystemSolution => {
    const model = withoutIdleUnits(compiler.independentModel(top));
    const ageing = model.units.find(
      (unit) => unit.behaviour.kind !== "fixed" && (!isRepaired(unit) || unit.behaviour.kind === "tested"),
    );
    if (ageing && times.length === 0)
      context.reject([], `The chance that ${quote(ageing.name)} has failed depends on the time.`, "Give times.");
    const solution = solveIndependent(model, { times, compute: ["probability"], listed: 0 }, context.control);
    const { probability, methods: used } = solution.figures;
    if (probability === undefined) throw new LimitError("The logic of a sequence is too large to solve exactly.");
    probabilities.set(top, probability);
    for (const { solver, exact, assumptions } of used) {
      const key = `${solver} ${exact}`;
      methods.set(key, {
        figures: ["sequences", "outcomes", "consequences"],
        solver,
        exact,
        assumptions: [...new Set([...(methods.get(key)?.assumptions ?? []), ...assumptions])],
      });
    }
    return solution;
  };
  const anyOf = (some: readonly Route[]): Literal => compiler.builder.graph.or(some.map(({ holds }) => holds));
  const likelihoodOf = (some: readonly Route[]): Likelihood => {
    const byDraws = new Map<number, Route[]>();
    for (const route of some)
      byDraws
        .set(route.draws, byDraws.get(route.draws) ?? [])
        .get(route.draws)
        ?.push(route);
    const chanceOf = (top: Literal): number => probabilities.get(top) ?? solve(top).figures.probability ?? 0;
    const probability = [...byDraws.values()].reduce((sum, alike) => sum + alike[0].weight * chanceOf(anyOf(alike)), 0);
    return present({ probability, frequency: frequency === undefined ? undefined : frequency * probability });
  };
  const endingIn = (names: readonly string[]): Route[] => routes.filter(({ outcome }) => names.includes(outcome));
  const outcomeOf = (outcome: string): EventTreeResult["outcomes"][string] => {
    const own = endingIn([outcome]);
    const cutSets = own.every(({ draws }) => draws === 0)
      ? affordableCutSets(solve(anyOf(own)), listSets, context)
      : undefined;
    return present({ ...likelihoodOf(own), cutSets });
  };

  const outcomes = byName(
    [...new Set(routes.map(({ outcome }) => outcome))].map((outcome) => [outcome, outcomeOf(outcome)]),
  );
  const sequences = routes.map((route, index) => {
    context.control.progress("Solving the sequences", index / routes.length);
    return { states: byName(route.states), outcome: route.outcome, ...likelihoodOf([route]) };
  });
  const total = sequences.reduce((sum, { probability }) => sum + probability, 0);
  if (Math.abs(total - 1) > 1e-6) {
    context.scope.warn(
      [...context.path, "tree"],
      `The sequences' probabilities sum to ${Number(total.toPrecision(6))}, not 1: some fork's paths overlap or leave something out.`,
    );
  }
  const consequences =
    input.consequences &&
    byName([...input.consequences].map(([group, members]) => [group, likelihoodOf(endingIn(members))]));
  return { result: present({ sequences, outcomes, consequences, methods: [...methods.values()] }), routes };
}

export const eventTree = defineAnalysis({
  description: "The exact frequency of each sequence and outcome that follows an initiating event.",
  example: ["--frequency", "0.1 /y", "--tree", "{ barrier: sprinkler, probability: 0.02, works: damage, fails: loss }"],
  schema,
  measures: { frequency: "rate", probability: "number" },
  link: linkBranch,
  check: (input, context) => void compile(input, context, true),
  run,
  summary: eventTreeSummary,
  details: eventTreeDetails,
});
