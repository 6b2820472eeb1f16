import * as v from "valibot";
import { present } from "../../../common/records.js";
import { createDistribution } from "../../../math/distributions/create.js";
import { quantity } from "../../../schema/quantities.js";
import { choice, described, keyed, listOf, namedMap } from "../../../schema/shapes.js";
import type { Method } from "../../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis, type Solution } from "../../analysis-type.js";
import { type Confidence, confidenceEntries } from "../../confidence.js";
import { formatNumber } from "../../numbers.js";
import { methodNotes } from "../../systems/views/method-views.js";
import type { PlotView, Series, TableView } from "../../views.js";
import { ageOf, censusOf, condensed, type LifeData } from "../data/life-data.js";
import { asOf, type DataSummary, dataNotes, lifeSource, loadLives } from "../data/source.js";
import { type Bounder, boundsOf, type Interval } from "../estimation/bounds.js";
import { chiSquareTest } from "../estimation/chi-square.js";
import { bounderFor } from "../estimation/fit-bounds.js";
import type { TestResult } from "../estimation/goodness.js";
import { commonShapeTest, commonSpreadLikelihood, splitGroups } from "../estimation/groups.js";
import { aiccOf } from "../fit/choose.js";
import { figureEntries, type LifeFigures, lifeFigures, lifeMeasures } from "../fit/figures.js";
import { boundsMethodOf, samplingEntries } from "../fit/fit-life.js";
import { evenly, probabilityPlot } from "../fit/plots.js";
import { samplingOf } from "../fit/sampling.js";
import { lifeHeadlines, lifeTables, notes, testTable } from "../fit/tables.js";
import { families } from "../models/families.js";
import { NoEstimate } from "../models/model.js";
import { attempt } from "../models/simple-fits.js";
import { type Condition, condition, describeCondition, type Law, lawOf, modelField, stressEntries } from "./laws.js";
import { byProfile, byStress } from "./stress-data.js";
import { fitStressModel, type Profile, type StressFit } from "./stress-fit.js";

const candidates = ["weibull", "lognormal", "loglogistic", "exponential"] as const;
const steps = listOf(
  keyed({ duration: quantity("time", "How long the step lasts.", { above: 0 }), ...stressEntries }),
  1,
  1000,
);

const schema = analysisSchema("accelerated-life", {
  data: lifeSource,
  asOf,
  model: modelField,
  use: described(condition, "The stresses in use, in the units of their columns."),
  steps: v.optional(
    described(steps, "For a step-stress test: the steps that every unit went through. The last never ends."),
  ),
  profiles: v.optional(described(namedMap(steps), "Lists of steps by name, for a table with a column profile.")),
  distribution: v.optional(described(choice([...candidates, "best"]), "The life at each stress."), "weibull"),
  ...confidenceEntries,
  boundsMethod: v.optional(
    described(choice(["fisher", "likelihood-ratio", "bootstrap"]), "How bounds are found."),
    "fisher",
  ),
  ...figureEntries,
  ...samplingEntries,
});
type Input = v.InferOutput<typeof schema>;

export interface AcceleratedLifeResult extends LifeFigures, Confidence {
  readonly model: string;
  readonly distribution: string;
  readonly logLikelihood: number;
  readonly aicc: number;
  /** Each level of stress, or each step. `factor` is the life in use over the life there. */
  readonly levels: readonly (Condition & {
    readonly units?: number;
    readonly failures?: number;
    readonly median: number;
    readonly factor: number;
    readonly bounds?: Interval;
  })[];
  readonly tests: { readonly commonShape?: TestResult; readonly lifeStress?: TestResult };
  readonly reading: readonly string[];
  readonly data: DataSummary;
  readonly methods: readonly Method[];
}

export interface SolvedAcceleratedLife extends Pick<Solution, "sampling"> {
  readonly result: AcceleratedLifeResult;
  readonly fit: StressFit;
  readonly bounder?: Bounder;
  readonly law: Law;
  readonly use: Condition;
  /** The data of each level, unless stresses were stepped. */
  readonly sets: readonly LifeData[];
}

function check({ model, use, steps: shared, profiles }: Input, context: AnalysisContext): Law {
  const law = lawOf(model, use, context);
  if (shared && profiles) context.reject(["profiles"], "Give either steps or profiles.");
  for (const [index, step] of shared?.entries() ?? []) law.check(step, ["steps", index]);
  for (const [name, profile] of profiles ?? [])
    for (const [index, step] of profile.entries()) law.check(step, ["profiles", name, index]);
  return law;
}

/** More levels than this are a stress measured on each unit, with nothing to test level by level. */
const mostLevels = 100;

async function run(input: Input, context: AnalysisContext): Promise<SolvedAcceleratedLife> {
  const { use, confidence, sides } = input;
  const law = check(input, context);
  const stepped = input.steps ? new Map([["", input.steps]]) : input.profiles;
  const constant: Condition[] = [];
  const { data, summary } = await loadLives(input.data, context, {
    asOf: input.asOf,
    grouping: stepped ? byProfile([...stepped.keys()]) : byStress(law, constant),
  });
  if (!stepped && constant.length === 0)
    context.reject(["data"], "The data must be a table with a column for each stress, unless steps are given.");
  const profiles: Profile[] = stepped
    ? [...stepped.values()]
    : constant.map((level) => [{ ...level, duration: Infinity }]);
  const attempts = (input.distribution === "best" ? candidates : [input.distribution]).map((name) => ({
    name,
    fit: attempt(() => fitStressModel(families[name], law, profiles, use, data)),
  }));
  const { name, fit } = attempts.reduce((best, one) =>
    !(one.fit instanceof NoEstimate) && (best.fit instanceof NoEstimate || aiccOf(one.fit) < aiccOf(best.fit))
      ? one
      : best,
  );
  if (fit instanceof NoEstimate) throw fit;
  const family = families[name];
  const bounder = bounderFor(fit, input, context.control);
  const sets = stepped || constant.length > mostLevels ? [] : splitGroups(data, constant.length);
  const levels = profiles
    .flat()
    .slice(0, mostLevels)
    .map((step, index) => {
      const level: Condition = Object.fromEntries(law.stresses.map((stress) => [stress, step[stress]]));
      const at = (point: readonly number[]): number => fit.locationAt(use, point) - fit.locationAt(level, point);
      const { units, failures } = sets[index] ? censusOf(sets[index]) : { units: undefined, failures: undefined };
      const median = createDistribution(fit.curveAt(level).life(fit.point)).quantile(0.5);
      return present({
        ...level,
        units,
        failures,
        median,
        factor: Math.exp(at(fit.point)),
        bounds: boundsOf({ scale: "log", at }, bounder),
      });
    });
  const freedom = sets.length - law.parameters.length - 1;
  const unconstrained = freedom > 0 ? commonSpreadLikelihood(family, sets) : undefined;
  const tests = present({
    commonShape: commonShapeTest(family, sets, confidence),
    lifeStress:
      unconstrained === undefined
        ? undefined
        : chiSquareTest(2 * (unconstrained - fit.logLikelihood), freedom, confidence),
  });
  const figures = lifeFigures(fit.curveAt(use), fit, bounder, input);
  const evidence = (test: TestResult): string => `(p = ${formatNumber(test.pValue, 2)})`;
  const doubts = [
    ...(tests.commonShape?.rejected
      ? [
          `The shape differs between levels ${evidence(tests.commonShape)}, so stress may change the mechanism, and the life in use is in doubt.`,
        ]
      : []),
    ...(tests.lifeStress?.rejected
      ? [`The levels do not follow the ${input.model} model well ${evidence(tests.lifeStress)}.`]
      : []),
    ...law.parameters
      .filter((one) => figures.parameters[one] < 0 && law.parameters.length < 3)
      .map((one) => `${one} is negative: in these data life grows with that stress.`),
  ];
  for (const doubt of doubts) context.scope.warn(context.path, doubt);
  const least = Math.min(...levels.filter(({ failures }) => failures !== 0).map(({ factor }) => factor));
  const reading = [
    ...doubts,
    ...(tests.commonShape && !tests.commonShape.rejected
      ? [`One shape fits every level ${evidence(tests.commonShape)}.`]
      : []),
    ...(least > 1.5
      ? [
          `Life in use is extrapolated by a factor of ${formatNumber(least, 3)} beyond the mildest ${stepped ? "step" : "level with failures"}.`,
        ]
      : []),
  ];
  const assumptions = [
    `a ${family.label} life of one shape at every stress`,
    `the ${input.model} model holds down to the stress in use`,
    ...(stepped ? ["exposure adds up across steps"] : []),
  ];
  const methods = [
    {
      figures: ["parameters", "b10", "median", "mean", "bLives", "at", "levels"],
      solver: "maximum likelihood",
      exact: true,
      assumptions,
    },
    ...(bounder ? [boundsMethodOf(bounder, input)] : []),
    ...(Object.keys(tests).length > 0
      ? [{ figures: ["tests"], solver: "likelihood ratio", exact: false, assumptions: ["the chi-square limit holds"] }]
      : []),
  ];
  const result = {
    model: input.model,
    distribution: name,
    ...figures,
    confidence,
    sides,
    logLikelihood: fit.logLikelihood,
    aicc: aiccOf(fit),
    levels,
    tests,
    reading,
    data: summary,
    methods,
  };
  return { result, fit, bounder, law, use, sets, sampling: samplingOf(fit, fit.curveAt(use), input, context.control) };
}

const levelTable = ({ levels }: AcceleratedLifeResult): TableView => ({
  kind: "table",
  title: "Levels",
  columns: [
    { label: "Stress" },
    ...["Units", "Failures"].map((label) => ({ label, format: "count" as const })),
    { label: "Median life", format: "time" },
    ...["Acceleration", "Lower", "Upper"].map((label) => ({ label, format: "number" as const })),
  ],
  rows: levels.map((level) => [
    describeCondition(level),
    level.units,
    level.failures,
    level.median,
    level.factor,
    level.bounds?.[0],
    level.bounds?.[1],
  ]),
});

/** Life against each stress, with the others as in use. Failures are moved to those by the fitted model. */
function stressPlots({ result: { levels }, fit, law, use, sets }: SolvedAcceleratedLife): PlotView[] {
  return law.stresses.map((stress) => {
    const valueOf = (at: Condition): number =>
      (at[stress] ?? 0) * (stress === "humidity" && (at.humidity ?? 0) <= 1 ? 100 : 1);
    const values = [use, ...levels].map(valueOf);
    const lines = [10, 50, 90].map(
      (percent): Series => ({
        label: `B${percent}`,
        mark: percent === 50 ? "line" : "dashed",
        points: evenly(Math.min(...values), Math.max(...values), 40).map((value) => [
          value,
          createDistribution(fit.curveAt({ ...use, [stress]: value }).life(fit.point)).quantile(percent / 100),
        ]),
      }),
    );
    const points = sets
      .map((set) => condensed(set, 60))
      .flatMap((set, index) => {
        const shift =
          fit.locationAt({ ...use, [stress]: values[index + 1] }, fit.point) - fit.locationAt(levels[index], fit.point);
        return [...set.upper.keys()]
          .filter((row) => set.upper[row] < Infinity)
          .map((row) => [values[index + 1], ageOf(set, row) * Math.exp(shift)] as const);
      });
    const note =
      law.stresses.length > 1 ? "Other stresses are as in use, and failures are moved there by the model." : undefined;
    const x = { label: stress === "temperature" ? "Temperature (°C)" : stress, format: "number" } as const;
    return {
      kind: "plot",
      title: `Life against ${stress}`,
      x,
      y: { label: "Life", format: "time", scale: "log" },
      series: [...lines, ...(points.length > 0 ? [{ label: "Failures", mark: "dots", points } as const] : [])],
      note,
    };
  });
}

export const acceleratedLife = defineAnalysis({
  description: "Life in use, from tests at higher stresses, constant or stepped.",
  example: [
    "--data",
    "{ rows: [[time, temperature], [1900, 100], [2700, 100], [3500, 100], [410, 130], [560, 130], [790, 130]] }",
    "--model",
    "arrhenius",
    "--use",
    "{ temperature: 60 degC }",
  ],
  schema,
  measures: lifeMeasures,
  check,
  run,
  summary: ({ result, fit, use }) => ({
    sentence: `A ${fit.model.label} life under the ${result.model} model, in use at ${describeCondition(use)}.`,
    figures: lifeHeadlines(result, " in use"),
    views: [
      ...lifeTables(result, "Estimates in use"),
      levelTable(result),
      ...notes("Reading", result.reading),
      dataNotes(result.data),
    ],
  }),
  details(solved) {
    const { result, fit, bounder, use, sets } = solved;
    const { point } = fit;
    const tested = sets.slice(0, 12).map((data, index) => ({
      label: describeCondition(result.levels[index]),
      data,
      curve: fit.curveAt(result.levels[index]),
      point,
    }));
    return [
      ...lifeTables(result, "Estimates in use"),
      ...notes("Reading", result.reading),
      probabilityPlot(
        fit.model.paper,
        [{ label: "In use", curve: fit.curveAt(use), point, bounder }, ...tested],
        result,
      ),
      ...stressPlots(solved),
      levelTable(result),
      ...testTable("Tests", [
        ["One shape at every level", result.tests.commonShape],
        ["Levels follow the model", result.tests.lifeStress],
      ]),
      dataNotes(result.data),
      methodNotes(result),
    ];
  },
});
