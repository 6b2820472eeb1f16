import * as v from "valibot";
import { byName } from "../../common/records.js";
import { inWords, quote } from "../../common/suggest.js";
import { described, namedMap, oneOrMore } from "../../schema/shapes.js";
import type { Method } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { methodNotes } from "../systems/views/method-views.js";
import type { BarsView, TableView } from "../views.js";
import {
  allAnswers,
  checkNames,
  doubtOf,
  examplePair,
  resolvingMethod,
  Shown,
  verdictNames,
  verdictsOf,
} from "./asking.js";
import { changesField, figureField, requirementsField } from "./fields.js";
import type { Answer } from "./inquiry.js";
import type { RequirementResult, VerdictName } from "./requirement-result.js";

const schema = analysisSchema("scenarios", {
  scenarios: described(
    namedMap(changesField("New values: for a parameter by its name, and for a key by name.key.")),
    "The scenarios by name, each with its changes to the study.",
  ),
  of: v.optional(
    described(
      oneOrMore(figureField("A result path or expression."), 100),
      "The figures to compare, beside the requirements.",
    ),
  ),
  requirements: v.optional(requirementsField),
});

export interface ScenarioResult {
  /** One for each figure in `of`. */
  readonly outputs: readonly number[];
  readonly requirements: readonly RequirementResult[];
}

export interface ScenariosResult {
  /** The study as written. */
  readonly base: ScenarioResult;
  readonly scenarios: Readonly<Record<string, ScenarioResult>>;
  readonly methods: readonly Method[];
}

export interface SolvedScenarios {
  readonly result: ScenariosResult;
  /** The figures, and then the left side of each requirement. */
  readonly shown: readonly Shown[];
  readonly answers: readonly (readonly [name: string, Answer])[];
  readonly changes: TableView;
}

async function run(input: v.InferOutput<typeof schema>, context: AnalysisContext): Promise<SolvedScenarios> {
  const { of = [] } = input;
  const listed = [...input.scenarios];
  if (listed.length === 0) context.reject(["scenarios"], "There are no scenarios.");
  const inquiry = await context.inquire({ figures: of, requirements: input.requirements, wantsMargins: true });
  if (inquiry.base.values.length === 0)
    context.reject([], "There is nothing to compare.", "Give of, or give the study requirements.");
  for (const [name, changes] of listed) checkNames(changes, ["scenarios", name], inquiry, context);
  const answers = await allAnswers(
    inquiry,
    { task: "Solving each scenario", count: listed.length, at: (index) => ({ set: byName(listed[index][1]) }) },
    (index) => [["scenarios", listed[index][0]], `In the scenario ${quote(listed[index][0])}`],
    context,
  );
  const resultOf = (answer: Answer): ScenarioResult => ({
    outputs: answer.values.slice(0, of.length),
    requirements: verdictsOf(answer, inquiry),
  });
  const method = resolvingMethod(["base", "scenarios"], "solving the study for each scenario", inquiry, answers, [
    "all else stays as it is written",
  ]);
  const named = listed.map(([name], index) => [name, answers[index]] as const);
  const cases = [
    ["the study as written", inquiry.base] as const,
    ...named.map(([name, answer]) => [quote(name), answer] as const),
  ];
  for (const doubt of new Set(cases.flatMap(([, answer]) => doubtOf(answer) ?? []))) {
    const close = cases.flatMap(([words, answer]) => (doubtOf(answer) === doubt ? [words] : []));
    context.scope.warn(context.path, `In ${inWords(close, "and")} the verdict is in doubt. ${doubt}`);
  }
  return {
    result: {
      base: resultOf(inquiry.base),
      scenarios: byName(named.map(([name, answer]) => [name, resultOf(answer)])),
      methods: [method],
    },
    shown: [...of, ...inquiry.requirements.map(({ left }) => left)].map(
      (text, index) => new Shown(text, inquiry.quantities[index], context.scope.unit, !method.exact),
    ),
    answers: [["As written", inquiry.base], ...named],
    changes: {
      kind: "table",
      title: "Changes",
      columns: [{ label: "Scenario" }, { label: "Input" }, { label: "New value" }],
      rows: listed.flatMap(([name, changes]) =>
        [...changes].map(([key, value]) => [name, key, typeof value === "string" ? value : JSON.stringify(value)]),
      ),
    },
  };
}

/** Each figure once, though it may be in `of` and in several requirements. */
const distinct = ({ shown }: SolvedScenarios): [number, Shown][] =>
  [...shown.entries()].filter(([index, { name }]) => shown.findIndex((other) => other.name === name) === index);

function tableOf(solved: SolvedScenarios): TableView {
  const figures = distinct(solved);
  const verdict = (answer: Answer): string | undefined => {
    const names = verdictNames(answer);
    const counted = (name: VerdictName, word: string): string[] =>
      names.includes(name) ? [`${names.filter((one) => one === name).length} of ${names.length} ${word}`] : [];
    if (names.length === 0) return undefined;
    return [...counted("missed", "missed"), ...counted("in-doubt", "IN DOUBT")].join(", ") || "all met";
  };
  return {
    kind: "table",
    title: "Side by side",
    columns: [
      { label: "Scenario" },
      ...figures.map(([, { name, format }]) => ({ label: name, format })),
      { label: "Requirements" },
    ],
    rows: solved.answers.map(([name, answer]) => [
      name,
      ...figures.map(([index, shown]) => shown.cell(answer.values[index])),
      verdict(answer),
    ]),
  };
}

const barsOf = ({ answers: [[, base], ...others] }: SolvedScenarios, index: number, shown: Shown): BarsView => ({
  kind: "bars",
  title: `${shown.name}, against the study as written`,
  format: shown.format,
  base: base.values[index],
  sides: [],
  rows: others.map(([label, { values }]) => ({
    label,
    ends: [{ value: values[index], label: shown.text(values[index]) }],
  })),
});

export const scenarios = defineAnalysis({
  description: "Named sets of changes to the study, side by side.",
  example: [...examplePair, "--scenarios", "{ on call: { repairTime: 3 h }, better units: { mtbf: 2 * mtbf } }"],
  schema,
  measures: {},
  varies: "requirements",
  run,
  summary: (solved) => ({ figures: [], views: [tableOf(solved)], isAnsweredInViews: true }),
  details: (solved) => [
    tableOf(solved),
    ...distinct(solved)
      .slice(0, 4)
      .map(([index, shown]) => barsOf(solved, index, shown))
      .filter(
        ({ base, rows }) =>
          Number.isFinite(base) &&
          rows.every(({ ends }) => Number.isFinite(ends[0].value)) &&
          rows.some(({ ends }) => ends[0].value !== base),
      ),
    solved.changes,
    methodNotes(solved.result),
  ],
});
