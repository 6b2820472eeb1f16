// Which reliability tasks and tests suit a programme, after tables 4 and 12 of the Reliability Analysis Center's RBPR-5.
import * as v from "valibot";
import { byName, isRecord } from "../../common/records.js";
import { quote, suggest } from "../../common/suggest.js";
import { quantity } from "../../schema/quantities.js";
import { choice, described, dispatch, type Field, namedMap, oneOrMore } from "../../schema/shapes.js";
import type { Method } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { tableOf } from "../fmeca/fmeca-views.js";
import { methodNotes } from "../systems/views/method-views.js";

const circumstances = [
  "new-design",
  "off-the-shelf",
  "safety-critical",
  "long-storage",
  "long-life",
  "harsh-environment",
  "software",
] as const;

/** For each circumstance in turn: y where the task pays, n where it probably does not, ? where it depends. */
const matrices = {
  tasks: {
    prediction: "ynyyyyy",
    fmeca: "ynyyyyy",
    "fault-tree": "ynyyyyy",
    "sneak-circuit": "?ny???y",
    "worst-case": "?nyyyyn",
    durability: "?nyyyyn",
    "failure-reporting": "yyyyyyy",
    "accelerated-test": "?nyyyyn",
    "demonstration-test": "yny??yy",
    "growth-test": "yn??yyy",
    "acceptance-test": "??y????",
    "life-cycle-plan": "ynyyyy?",
    "test-strategy": "ynyyyyy",
  },
  tests: {
    "accelerated-test": "?nyyynn",
    "demonstration-test": "yny??yy",
    "growth-test": "yn???yy",
    "acceptance-test": "??y????",
  },
};
const scoreOf = (mark: string): number => "n?y".indexOf(mark) - 1;

const listed = oneOrMore(choice(circumstances));
const weighted = namedMap(quantity("number", "Its weight.", { min: 0 }));
const situation: Field<
  v.InferInput<typeof listed | typeof weighted>,
  v.InferOutput<typeof listed | typeof weighted>
> = dispatch(v.union([listed, weighted]), (input) => (isRecord(input) ? weighted : listed));

const schema = analysisSchema("task-selection", {
  circumstances: described(situation, `Those that apply, as a list or with weights: ${circumstances.join(", ")}.`),
  matrix: v.optional(
    described(choice(["tasks", "tests"]), "All the tasks of a programme, or its tests alone."),
    "tasks",
  ),
  scores: v.optional(
    described(
      namedMap(namedMap(quantity("number", "From -1 to 1.", { min: -1, max: 1 }))),
      "Your own scores, by task and circumstance. Either may be new.",
    ),
  ),
});

export interface TaskScore {
  /** The weighted mean of 1, 0 and -1. */
  readonly score: number;
  readonly verdict: "worthwhile" | "depends" | "unlikely";
  readonly for: readonly string[];
  readonly against: readonly string[];
}

export interface SelectionResult {
  /** The best first. */
  readonly tasks: Readonly<Record<string, TaskScore>>;
  readonly methods: readonly Method[];
}

function run(input: v.InferOutput<typeof schema>, context: AnalysisContext): { result: SelectionResult } {
  const given =
    "get" in input.circumstances
      ? input.circumstances
      : new Map(input.circumstances.map((name): [string, number] => [name, 1]));
  const marks = new Map(
    Object.entries(matrices[input.matrix]).map(([task, row]) => [
      task,
      new Map<string, number>(circumstances.map((name, at) => [name, scoreOf(row[at])])),
    ]),
  );
  for (const [task, own] of input.scores ?? []) marks.set(task, new Map([...(marks.get(task) ?? []), ...own]));
  const known = new Set([...marks.values()].flatMap((row) => [...row.keys()]));
  for (const name of given.keys())
    if (!known.has(name))
      context.reject(["circumstances", name], `There is no circumstance ${quote(name)}.`, suggest(name, known));
  const weights = [...given].filter(([, weight]) => weight > 0);
  const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
  if (total === 0) context.reject(["circumstances"], "Name at least one circumstance, with a weight above 0.");

  const tasks = [...marks].map(([task, row]): [string, TaskScore] => {
    const score = weights.reduce((sum, [name, weight]) => sum + weight * (row.get(name) ?? 0), 0) / total;
    const leaning = (sign: number): string[] =>
      weights.flatMap(([name]) => (sign * (row.get(name) ?? 0) > 0 ? name : []));
    return [
      task,
      {
        score,
        verdict: score >= 0.5 ? "worthwhile" : score <= -0.5 ? "unlikely" : "depends",
        for: leaning(1),
        against: leaning(-1),
      },
    ];
  });
  const assumptions = [
    "the scores are judgements, to start a discussion",
    "the source's two tables differ on accelerated tests in a harsh environment and on growth tests for a long life",
  ];
  const methods = [
    { figures: ["tasks"], solver: "weighting the planning matrices of RBPR-5", exact: false, assumptions },
  ];
  return { result: { tasks: byName(tasks.sort(([, a], [, b]) => b.score - a.score)), methods } };
}

const table = ({ tasks }: SelectionResult): ReturnType<typeof tableOf> =>
  tableOf(
    "Tasks",
    ["Task", "Score: number", "Verdict", "For", "Against"],
    Object.entries(tasks).map(([task, one]) => [
      task,
      one.score,
      one.verdict,
      one.for.join(", ") || undefined,
      one.against.join(", ") || undefined,
    ]),
  );

export const taskSelection = defineAnalysis({
  description: "Which reliability tasks and tests are likely to pay, in a programme's circumstances.",
  example: ["--circumstances", "[new-design, harsh-environment]"],
  schema,
  measures: { score: "number" },
  run,
  summary({ result }) {
    const all = Object.values(result.tasks);
    return {
      sentence: `Likely to pay: ${all.filter(({ verdict }) => verdict === "worthwhile").length} of ${all.length} tasks.`,
      figures: [],
      views: table(result),
    };
  },
  details: ({ result }) => [...table(result), methodNotes(result)],
});
