import * as v from "valibot";
import { byName, present } from "../../common/records.js";
import { quote } from "../../common/suggest.js";
import { createDistribution } from "../../math/distributions/create.js";
import { choleskySolver, dot } from "../../math/optimise/cholesky.js";
import { integrate } from "../../math/quadrature.js";
import { choice, described, namedMap } from "../../schema/shapes.js";
import type { Method } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { type Confidence, confidenceEntries } from "../confidence.js";
import { formatNumber } from "../numbers.js";
import { methodNotes } from "../systems/views/method-views.js";
import type { TableView, TextView } from "../views.js";
import { type Census, censusOf, hasExactAges, type LifeData } from "./data/life-data.js";
import { asOf, byLabel, describeData, lifeSource, loadLives } from "./data/source.js";
import { type Bounder, fisherBounds } from "./estimation/bounds.js";
import { chiSquareTest } from "./estimation/chi-square.js";
import { eventsOf } from "./estimation/events.js";
import type { TestResult } from "./estimation/goodness.js";
import { commonShapeTest, joinGroups, splitGroups } from "./estimation/groups.js";
import { figureEntries, type LifeFigures, lifeFigures, lifeMeasures } from "./fit/figures.js";
import { contourPlot, probabilityPlot } from "./fit/plots.js";
import { lifeTables, notes, testTable } from "./fit/tables.js";
import { families, familyNames } from "./models/families.js";
import { type Fit, NoEstimate } from "./models/model.js";
import { attempt, fitFamily } from "./models/simple-fits.js";

const schema = analysisSchema("life-comparison", {
  data: v.optional(lifeSource),
  sets: v.optional(described(namedMap(lifeSource), "Data sets by name, in place of one table with a column group.")),
  asOf,
  distribution: v.optional(described(choice(familyNames), "What to fit to each set."), "weibull"),
  ...confidenceEntries,
  ...figureEntries,
});
type Input = v.InferOutput<typeof schema>;

export interface ComparisonResult extends Confidence {
  readonly sets: Readonly<Record<string, LifeFigures & { readonly data: Census }>>;
  readonly tests: {
    readonly sameDistribution: TestResult;
    readonly commonShape?: TestResult;
    readonly logRank?: TestResult;
  };
  /** For two sets: the chance that a unit of the first outlives one of the second. */
  readonly probability?: number;
  readonly methods: readonly Method[];
}

export interface SolvedComparison {
  readonly result: ComparisonResult;
  readonly fits: readonly { readonly label: string; readonly fit: Fit; readonly bounder?: Bounder }[];
  readonly readings: readonly string[];
}

function logRankTest(sets: readonly LifeData[], confidence: number): TestResult | undefined {
  if (!sets.every((set) => hasExactAges(set) && !set.entry)) return undefined;
  const own = sets.slice(1).map(eventsOf);
  const [places, excess, covariance] = [own.map(() => 0), own.map(() => 0), own.map(() => own.map(() => 0))];
  for (const { time, atRisk, failures } of eventsOf(joinGroups(sets))) {
    const shares = own.map((events, set) => {
      while (events[places[set]]?.time < time) places[set]++;
      const next = events.at(places[set]);
      const share = (next?.atRisk ?? 0) / atRisk;
      excess[set] += (next?.time === time ? next.failures : 0) - failures * share;
      return share;
    });
    const spread = atRisk > 1 ? (failures * (atRisk - failures)) / (atRisk - 1) : 0;
    for (const [i, a] of shares.entries())
      for (const [j, b] of shares.entries()) covariance[i][j] += spread * a * ((i === j ? 1 : 0) - b);
  }
  const solve = choleskySolver(covariance);
  return solve && chiSquareTest(dot(excess, solve(excess)), own.length, confidence);
}

async function loadSets(
  { data, sets, asOf }: Input,
  context: AnalysisContext,
): Promise<{ names: string[]; sets: LifeData[]; readings: string[] }> {
  if (data && !sets) {
    const names: string[] = [];
    const loaded = await loadLives(data, context, { asOf, grouping: byLabel("group", names) });
    return {
      names,
      sets: names.length > 0 ? splitGroups(loaded.data, names.length) : [],
      readings: describeData(loaded.summary),
    };
  }
  if (data || !sets) context.reject([], "Give either data, as a table with a column group, or sets.");
  const loaded = await Promise.all(
    [...sets].map(([name, source]) => loadLives(source, context, { asOf, keys: ["sets", name] })),
  );
  const names = [...sets.keys()];
  return {
    names,
    sets: loaded.map((one) => one.data),
    readings: loaded.map(({ summary }, set) => `${names[set]}: ${describeData(summary).join(" ")}`),
  };
}

const mostSets = 50;

async function run(input: Input, context: AnalysisContext): Promise<SolvedComparison> {
  const { names, sets, readings } = await loadSets(input, context);
  if (sets.length < 2 || sets.length > mostSets)
    context.reject([], `A comparison takes from 2 to ${mostSets} sets, not ${sets.length}.`);
  const { confidence, sides } = input;
  const family = families[input.distribution];
  const fits = sets.map((set, index) => {
    const fit = attempt(() => fitFamily(family, set));
    if (fit instanceof NoEstimate) context.reject([], `Set ${quote(names[index])}: ${fit.problems[0].message}`);
    return { label: names[index], fit, bounder: fit.maximum && fisherBounds(fit.maximum, fit.point, input) };
  });
  const pooled = fitFamily(family, joinGroups(sets));
  const gain = fits.reduce((sum, { fit }) => sum + fit.logLikelihood, -pooled.logLikelihood);
  const [first, second] = fits.map(({ fit }) => createDistribution(fit.model.life(fit.point)));
  const marks = [1e-9, 0.01, 0.5, 0.99, 1 - 1e-9].map((share) => second.cdf(first.quantile(share)));
  const result = present({
    confidence,
    sides,
    sets: byName(
      fits.map(({ label, fit, bounder }) => [
        label,
        { ...lifeFigures(fit.model, fit, bounder, input), data: censusOf(fit.data) },
      ]),
    ),
    tests: present({
      sameDistribution: chiSquareTest(2 * gain, pooled.point.length * (sets.length - 1), confidence),
      commonShape: commonShapeTest(family, sets, confidence),
      logRank: logRankTest(sets, confidence),
    }),
    probability:
      sets.length > 2
        ? undefined
        : integrate((share) => first.survival(second.quantile(share)) || 0, [...new Set([0, ...marks, 1])], {
            tolerance: 1e-8,
            absoluteTolerance: 1e-12,
          }),
    methods: [
      {
        figures: ["sets", "probability"],
        solver: "maximum likelihood",
        exact: true,
        assumptions: [`each set follows a ${family.label} distribution`],
      },
      {
        figures: ["tests", "sets.bounds"],
        solver: "likelihood-ratio and log-rank tests, and Fisher bounds",
        exact: false,
        assumptions: ["each set has enough failures for the chi-square limit"],
      },
    ],
  });
  return { result, fits, readings };
}

function overview({ result: { sets, tests }, fits }: SolvedComparison): TextView[] {
  const table: TableView = {
    kind: "table",
    title: "Sets",
    columns: [
      { label: "" },
      { label: "Failures", format: "count" },
      ...["B10 life", "Lower", "Upper", "Median life"].map((label) => ({ label, format: "time" as const })),
    ],
    rows: fits.map(({ label }) => [
      label,
      sets[label].data.failures,
      sets[label].b10,
      sets[label].bounds.b10?.[0],
      sets[label].bounds.b10?.[1],
      sets[label].median,
    ]),
  };
  return [
    table,
    ...testTable("Tests", [
      ["Same distribution", tests.sameDistribution],
      ["Same shape", tests.commonShape],
      ["Same survival (log-rank)", tests.logRank],
    ]),
  ];
}

export const lifeComparison = defineAnalysis({
  description: "Whether two or more sets of lives differ, and which lasts longer.",
  example: [
    "--sets",
    "{ old: { failures: [210, 380, 460, 590, 720] }, new: { failures: [520, 810, 990, 1300], suspensions: [1400] } }",
  ],
  schema,
  measures: lifeMeasures,
  run,
  summary(solved) {
    const { result, fits, readings } = solved;
    const { rejected, pValue } = result.tests.sameDistribution;
    const longest = fits.reduce((best, one) =>
      result.sets[one.label].median > result.sets[best.label].median ? one : best,
    );
    const verdict = rejected
      ? `The sets differ (p = ${formatNumber(pValue, 2)}): ${longest.label} has the longest median life.`
      : `The data show no clear difference between the sets (p = ${formatNumber(pValue, 2)}).`;
    const figures =
      result.probability === undefined
        ? []
        : [
            {
              label: `Chance that ${fits[0].label} outlives ${fits[1].label}`,
              value: result.probability,
              format: "share" as const,
            },
          ];
    return { sentence: verdict, figures, views: [...overview(solved), ...notes("Data", readings)] };
  },
  details(solved) {
    const { result, fits, readings } = solved;
    const layers = fits.map(({ label, fit, bounder }) => ({
      label,
      data: fit.data,
      curve: fit.model,
      point: fit.point,
      bounder,
    }));
    return [
      ...overview(solved),
      probabilityPlot(fits[0].fit.model.paper, layers, result),
      ...contourPlot(fits, result.confidence),
      ...fits.flatMap(({ label }) => lifeTables({ ...result, ...result.sets[label] }, label)),
      ...notes("Data", readings),
      methodNotes(result),
    ];
  },
});
