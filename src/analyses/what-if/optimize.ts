import * as v from "valibot";
import { limits } from "../../common/limits.js";
import { byName, present } from "../../common/records.js";
import { inWords } from "../../common/suggest.js";
import { count } from "../../schema/quantities.js";
import { choice, described } from "../../schema/shapes.js";
import type { Method, Omission } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { formatNumber } from "../numbers.js";
import { methodNotes } from "../systems/views/method-views.js";
import type { PlotView, TableView } from "../views.js";
import { allAnswers, doubtOf, examplePair, resolvingMethod, Shown, verdictsOf } from "./asking.js";
import { byCost, type Design, everyDesign, frontOf, type Picks, searchLocally } from "./design-search.js";
import { figureField, requirementsField } from "./fields.js";
import type { Answer, Inquiry } from "./inquiry.js";
import type { RequirementResult } from "./requirement-result.js";
import { type Choice, type Option, optionsField, optionsOf } from "./options.js";

const schema = analysisSchema("optimize", {
  options: optionsField,
  of: v.optional(figureField("The figure to set against cost. By default, that of the first requirement.")),
  better: v.optional(
    described(choice(["lower", "higher"]), "Which way that figure is better, where no requirement or its name says."),
  ),
  requirements: v.optional(requirementsField),
  addCost: v.optional(
    figureField("A figure that is added to the price of the options, such as a simulated running cost."),
  ),
  maxDesigns: v.optional(
    count(
      "The most designs to solve: by default 5,000, or 200 if they are simulated. With more combinations the search is a heuristic.",
      4,
      limits.variants,
    ),
  ),
});
type Input = v.InferOutput<typeof schema>;

export interface DesignResult {
  readonly cost: number;
  /** The options that are taken: true, the name of an alternative, or a value. */
  readonly choices: Readonly<Record<string, Choice["value"]>>;
  readonly output: number;
}

/** The first figures are those of the cheapest design that meets the requirements, if there is one. */
export interface OptimizeResult extends Partial<DesignResult> {
  readonly requirements?: readonly RequirementResult[];
  /** The designs that nothing as cheap is better than. */
  readonly front: readonly (DesignResult & { readonly met: boolean })[];
  readonly combinations: number;
  /** How many of them were solved. */
  readonly designs: number;
  readonly methods: readonly Method[];
  readonly omitted?: readonly Omission[];
}

interface Judged extends Design {
  readonly answer: Answer;
  readonly output: number;
  /** The options that it takes, in words. */
  readonly words: string;
}

export interface SolvedOptimum {
  readonly result: OptimizeResult;
  readonly output: Shown;
  readonly best: Judged | undefined;
  readonly designs: readonly Judged[];
  readonly hasRequirements: boolean;
  readonly isExhaustive: boolean;
}

/** 1 if the figure is better lower, and -1 if higher. */
function directionOf({ better }: Input, of: string, inquiry: Inquiry, context: AnalysisContext): number {
  if (better) return better === "lower" ? 1 : -1;
  const { relation } = inquiry.requirements.find(({ left }) => left === of) ?? {};
  if (relation && relation !== "==") return relation.startsWith("<") ? 1 : -1;
  const key = /^[^-+*/]*\.(\w+)$/.exec(of)?.[1] ?? of;
  if (
    /^(mean)?(unavailability|unreliability|downtime(PerYear)?|probability|pfd|failure(Frequency|Rate|sPerYear))$/i.test(
      key,
    )
  )
    return 1;
  if (/^(mean)?(availability|reliability|mttf|mtbf|upTime)$/i.test(key)) return -1;
  return context.reject(
    ["of"],
    "It is not clear whether this is better lower or higher.",
    "Add better: lower, or better: higher.",
  );
}

function taken(options: readonly Option[], picks: Picks): [string, Choice][] {
  return options.flatMap(({ name, choices }, option) => (picks[option] > 0 ? [[name, choices[picks[option]]]] : []));
}

async function run(input: Input, context: AnalysisContext): Promise<SolvedOptimum> {
  const figures = [input.of, input.addCost].flatMap((text) => text ?? []);
  const inquiry = await context.inquire({ figures, requirements: input.requirements, wantsMargins: true });
  const of =
    input.of ??
    inquiry.requirements[0]?.left ??
    context.reject([], "There is nothing to aim at.", "Give of, or give the study requirements.");
  const [outputAt, costAt] = [
    input.of === undefined ? figures.length : 0,
    input.addCost === undefined ? -1 : figures.length - 1,
  ];
  if (costAt >= 0 && inquiry.quantities[costAt].time !== 0)
    context.reject(
      ["addCost"],
      "This must be a plain sum of money, as the prices are.",
      "Multiply a cost rate by the time that it runs for.",
    );
  const direction = directionOf(input, of, inquiry, context);
  const options = optionsOf(input.options, inquiry, context);
  if (options.length === 0) context.reject(["options"], "There are no options.");

  const wordsFor = (picks: Picks): string =>
    inWords(
      taken(options, picks).map(([name, { label }]) => (label ? `${name}: ${label}` : name)),
      "and",
    ) || "the study as written";
  const judge = async (designs: readonly Picks[]): Promise<Judged[]> => {
    const at = (index: number): { set: Record<string, unknown> } => ({
      set: byName(taken(options, designs[index]).flatMap(([, { changes }]) => [...changes])),
    });
    const series = { task: "Solving designs", count: designs.length, at };
    const answers = await allAnswers(
      inquiry,
      series,
      (index) => [["options"], `With ${wordsFor(designs[index])}`],
      context,
    );
    return answers.map((answer, index) => {
      const [picks, output] = [designs[index], answer.values[outputAt]];
      const price = taken(options, picks).reduce((sum, [, one]) => sum + one.cost, answer.values[costAt] ?? 0);
      // Equal prices that were added in another order must still be equal.
      const cost = Number(price.toPrecision(14));
      return {
        picks,
        answer,
        output,
        cost,
        loss: direction * output,
        isMet: answer.holds.every(Boolean),
        words: wordsFor(picks),
      };
    });
  };
  const sizes = options.map(({ choices }) => choices.length);
  const combinations = sizes.reduce((product, size) => product * size, 1);
  const { maxDesigns = inquiry.isSimulated ? 200 : 5000 } = input;
  const isExhaustive = combinations <= maxDesigns;
  const dearest = options.map(({ choices }) =>
    choices.reduce((most, one, pick) => (one.cost > choices[most].cost ? pick : most), 0),
  );
  const designs = isExhaustive
    ? await judge(everyDesign(sizes))
    : await searchLocally(sizes, dearest, judge, maxDesigns);

  const hasRequirements = inquiry.requirements.length > 0;
  const [best]: (Judged | undefined)[] =
    hasRequirements || costAt >= 0 ? designs.filter(({ isMet }) => isMet).sort(byCost) : [];
  const resultOf = ({ cost, picks, output }: Judged): DesignResult => ({
    cost,
    choices: byName(taken(options, picks).map(([name, { value }]) => [name, value])),
    output,
  });
  const reason = !hasRequirements
    ? "There are no requirements to meet."
    : `${isExhaustive ? "No combination of the options" : "No design that was tried"} meets the requirements.`;
  if (!best && hasRequirements) context.scope.warn(context.path, reason);
  const close = designs.find(({ answer, cost }) => doubtOf(answer) && cost <= (best?.cost ?? Infinity));
  if (close)
    context.scope.warn(
      context.path,
      `With ${close.words} the verdict is in doubt, so the answer may be wrong. ${doubtOf(close.answer)}`,
    );
  const found = {
    ...(best && { ...resultOf(best), requirements: verdictsOf(best.answer, inquiry) }),
    front: frontOf(designs).map((design) => ({ ...resultOf(design), met: design.isMet && !doubtOf(design.answer) })),
  };
  const solved = resolvingMethod(
    Object.keys(found),
    isExhaustive ? "solving every combination" : "a heuristic, Pareto local search",
    inquiry,
    designs.map(({ answer }) => answer),
    [
      "prices add up",
      ...(isExhaustive
        ? []
        : [
            `only ${designs.length} of ${formatNumber(combinations)} combinations were solved, so a cheaper or better one may exist`,
          ]),
      ...(inquiry.isSimulated && hasRequirements
        ? ["a design within the simulation's error of a limit may lie on its other side"]
        : []),
    ],
  );
  return {
    result: present({
      ...found,
      combinations,
      designs: designs.length,
      methods: [{ ...solved, exact: solved.exact && isExhaustive }],
      omitted: best ? undefined : ["cost", "choices", "output"].map((figure) => ({ figure, reason })),
    }),
    output: new Shown(of, inquiry.quantities[outputAt], context.scope.unit, !solved.exact),
    best,
    designs,
    hasRequirements,
    isExhaustive,
  };
}

function frontTable({ designs, best, output, hasRequirements }: SolvedOptimum): TableView {
  const rows = [...new Set([...frontOf(designs), ...(best ? [best] : [])])].sort(byCost);
  return {
    kind: "table",
    title: "The best for each cost",
    columns: [
      { label: "Cost", format: "number" },
      { label: output.name, format: output.format },
      { label: "Requirements" },
      { label: "Design" },
    ],
    rows: rows.map((design) => [
      design.cost,
      output.cell(design.output),
      hasRequirements
        ? `${doubtOf(design.answer) ? "IN DOUBT" : design.isMet ? "met" : "missed"}${design === best ? ", cheapest" : ""}`
        : undefined,
      design.words,
    ]),
  };
}

function frontPlot({ designs, best, output }: SolvedOptimum): PlotView {
  const pointsOf = (some: readonly Judged[]): [number, number][] => some.map((design) => [design.cost, design.output]);
  const step = Math.ceil(designs.length / 1500);
  return {
    kind: "plot",
    title: `${output.name} against cost`,
    x: { label: "Cost", format: "number" },
    y: output.axis(designs.map((design) => design.output)),
    series: [
      { label: "Designs", mark: "dots", points: pointsOf(designs.filter((_, index) => index % step === 0)) },
      { label: "The best for each cost", mark: "steps", points: pointsOf(frontOf(designs)) },
      ...(best ? [{ label: "The cheapest that will do", mark: "dots" as const, points: pointsOf([best]) }] : []),
    ],
  };
}

function sentenceOf({ result, best, output, hasRequirements, isExhaustive }: SolvedOptimum): string {
  const caveat = isExhaustive
    ? ""
    : ` This search is a heuristic: it solved ${formatNumber(result.designs)} of ${formatNumber(result.combinations)} combinations.`;
  const last = result.front[result.front.length - 1];
  if (!best)
    return `${result.omitted?.[0].reason} At best ${output.name} is ${output.text(last.output)}, for ${formatNumber(last.cost)}.${caveat}`;
  const way = doubtOf(best.answer) ? "design that may meet the requirements" : "way to meet the requirements";
  return `The cheapest ${hasRequirements ? way : "design"}${isExhaustive ? "" : " that was found"} is ${best.words}.${caveat}`;
}

export const optimize = defineAnalysis({
  description: "The cheapest set of priced options that meets the requirements, and what each further sum would buy.",
  example: [
    ...examplePair,
    "--options",
    "{ on call: { cost: 9000, set: { repairTime: 3 h } }, better units: { cost: 5000, set: { mtbf: 8000 h } } }",
    "--requirements",
    "[downtime <= 45 s]",
  ],
  schema,
  measures: {},
  varies: "requirements",
  run,
  summary(solved) {
    const { best, output, result } = solved;
    const front = frontTable(solved);
    return {
      sentence: sentenceOf(solved),
      figures: best
        ? [
            { label: "Cost", value: best.cost, format: "number", isApproximate: !result.methods[0].exact },
            output.figure(output.name, best.output),
          ]
        : [],
      views: front.rows.length <= 30 ? [front] : [],
    };
  },
  details: (solved) => [frontPlot(solved), frontTable(solved), methodNotes(solved.result)],
});
