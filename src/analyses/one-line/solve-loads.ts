// Puts what the planner found for each output into the result of a one-line.
import type { Control } from "../../common/control.js";
import { byName, present } from "../../common/records.js";
import { quote, someOf } from "../../common/suggest.js";
import { normalQuantile } from "../../math/special-functions.js";
import { sum } from "../../math/sum.js";
import { Budget } from "../../solvers/bdd/node-table.js";
import { FALSE, type Literal } from "../../solvers/logic/graph.js";
import { noInterruptions, type OutputFigures } from "../../system/figures/interruptions.js";
import { errorsOf, rangesBetween } from "../../system/figures/ranges.js";
import type { MinimalSets, Omission } from "../../system/figures/result.js";
import { CutSetFinder } from "../../system/methods/cut-sets/candidates.js";
import { LongRunOutages } from "../../system/methods/cut-sets/long-run-outages.js";
import { OutputLogic } from "../../system/methods/cut-sets/output-logic.js";
import { staticLogicOf } from "../../system/methods/cut-sets/static-logic.js";
import { summariseSets } from "../../system/methods/decision-diagram/set-figures.js";
import type { SystemModel } from "../../system/model/model.js";
import { type OutputSolution, solveOutputs } from "../../system/plan/output-planner.js";
import type { AnalysisContext } from "../analysis-type.js";
import { listCauses, rankUnits } from "./causes.js";
import type { CompiledOneLine, PowerSystem } from "./compile/power-system.js";
import { atEnd, indicesOf, longRunFigures, type Units } from "./load-figures.js";
import { isExactFor, methodsOf, rootMethods } from "./load-methods.js";
import type { Connected } from "./network/network.js";
import type { LoadResult, OneLineFigures, OneLineResult } from "./result.js";
import type { OneLineInput } from "./schema.js";

const never: OutputFigures = { forced: noInterruptions, planned: noInterruptions, firstDrops: 0, causes: [] };
/** A wider interval than this share of a figure is warned of. */
const widestMargin = 0.25;

interface SolvedLoad {
  readonly load: Connected;
  readonly solution: OutputSolution;
  readonly longRun: OutputFigures | undefined;
}

/** The long run of a load, unless a simulation never saw it interrupted. */
const longRunOf = ({ longRun }: OutputSolution, top: Literal): OutputFigures | undefined =>
  top === FALSE ? never : (longRun?.figures.margins?.down ?? 0) < Infinity ? longRun?.figures : undefined;

/** The rows that runs from new gave, with `side` standard errors added (Wilson's interval). */
function simulatedRows(
  { counts, runs }: NonNullable<OutputSolution["firstDrops"]>,
  times: readonly number[],
  side: number,
): LoadResult["at"] {
  return times.map((time, at) => {
    const spread = side * Math.sqrt(counts[at] * (1 - counts[at] / runs) + side ** 2 / 4);
    const unreliability = Math.max(0, (counts[at] + side ** 2 / 2 + spread) / (runs + side ** 2));
    return { time, reliability: 1 - unreliability, unreliability };
  });
}

/** Undefined for a load whose decision diagram is too large. */
function lastingCutSets(
  model: SystemModel,
  outages: LongRunOutages,
  listed: number,
  control: Control,
): (top: Literal) => MinimalSets | undefined {
  const finder = new CutSetFinder(outages, control);
  const known = new Map<Literal, MinimalSets | undefined>();
  const setsOf = (top: Literal): MinimalSets | undefined => {
    const logic = staticLogicOf(new OutputLogic(model, top), (event) => !outages.all[event].isPlanned);
    const family = finder.familyOf(logic);
    const names = logic.events.map((event) => model.events[event].name);
    const chanceOf = (variable: number): number => outages.roughChance(logic.events[variable]);
    const sets = family && summariseSets(family, names, chanceOf, listed, new Budget("Listing the cut sets", control));
    return sets && { ...sets, top: sets.top.map(({ events }) => ({ events })) };
  };
  return (top) => (known.has(top) ? known : known.set(top, setsOf(top))).get(top);
}

/** Also warns of the loads whose figures are missing or rough. */
function omissionsOf(
  loads: readonly SolvedLoad[],
  hasLongRun: boolean,
  obstacle: string | undefined,
  { scope, path }: AnalysisContext,
): Omission[] {
  const named = (own: readonly SolvedLoad[]): string => someOf(own.map(({ load }) => quote(load.name)));
  const unseen = loads.filter(({ solution, longRun }) => solution.longRun && !longRun);
  const rough = loads.filter(({ longRun }) => (longRun?.margins?.down ?? 0) > widestMargin);
  const because = obstacle ? `, which ${obstacle} made necessary` : "";
  if (unseen.length > 0)
    scope.warn(
      path,
      `The simulation${because}${because && ","} saw no interruption of ${named(unseen)}, so there is no figure for that. Give it more runs.`,
    );
  if (rough.length > 0)
    scope.warn(
      path,
      `The figures of ${named(rough)} are rough: see their intervals. A smaller relativeError narrows them.`,
    );
  return [
    ...unseen.map(({ load }) => ({
      figure: `loads.${load.name}.steadyState`,
      reason: "No run saw it interrupted. The indices and the cost leave it out.",
    })),
    ...(hasLongRun
      ? []
      : ["steadyState", "indices"].map((figure) => ({
          figure,
          reason: "There is no long run, because some unit is never repaired or some stock is never made up.",
        }))),
  ];
}

export function solveLoads(
  system: PowerSystem,
  compiled: CompiledOneLine,
  input: OneLineInput,
  units: Units,
  context: AnalysisContext,
): Omit<OneLineResult, "perfect"> {
  const { control } = context;
  const { model } = compiled;
  const { times = [], listSets: listed, costs, seed, confidence } = input;
  const wantsCauses = !control.figures;
  const plan = solveOutputs(
    model,
    {
      times,
      momentaryLimit: system.momentaryLimit,
      listed: wantsCauses ? Math.floor(listed / 4) : 0,
      year: units.year,
    },
    input,
    control,
  );
  const loads = system.network.loads.map((load) => {
    const top = model.outputs.get(load.name) ?? FALSE;
    const solution = plan.outputs.get(top) ?? {};
    return { load, solution, longRun: longRunOf(solution, top) };
  });
  const spread = -normalQuantile((1 - confidence) / 2);

  /** `side` and `sideOfTime` move the frequencies and the downtimes to an end of their intervals. */
  const figuresAt = (
    side: number,
    sideOfTime = side,
  ): Omit<OneLineFigures, "loads"> & { loads: Record<string, Omit<LoadResult, "methods">> } => {
    const ends = loads.map(({ longRun }) => longRun && atEnd(longRun, side, sideOfTime));
    const figures = loads.map(({ load, solution }, at): [string, Omit<LoadResult, "methods">] => {
      const { exact, firstDrops } = solution;
      const own = ends[at] && longRunFigures(ends[at], load, times, costs, units);
      const rows = isExactFor(solution, "at.reliability")
        ? exact?.at
        : firstDrops && simulatedRows(firstDrops, times, side * spread);
      return [
        load.name,
        present({ ...own, at: rows ?? own?.at, mttf: isExactFor(solution, "mttf") ? exact?.mttf : own?.mttf }),
      ];
    });
    const priced = figures.flatMap(([, own]) => own.costPerYear ?? []);
    const known = loads.flatMap(({ load }, at) => (ends[at] ? [[load, ends[at]] as const] : []));
    const hasLongRun = loads.every(({ solution, longRun }) => solution.longRun || longRun) && known.length > 0;
    return present({
      loads: byName(figures),
      indices: hasLongRun ? indicesOf(known, units) : undefined,
      costPerYear: priced.length > 0 ? sum(priced) : undefined,
    });
  };
  const estimates = figuresAt(0);
  const intervals = rangesBetween(estimates, [
    figuresAt(-1),
    figuresAt(1),
    figuresAt(-1, 1),
    figuresAt(1, -1),
  ]) as OneLineResult["intervals"];

  const outages = new LongRunOutages(model);
  const cutSetsOf = lastingCutSets(model, outages, listed, control);
  const results = loads.map(({ load, solution, longRun }, at): [string, LoadResult] => {
    const cutSets = wantsCauses ? cutSetsOf(compiled.settled[at]) : undefined;
    const causes = wantsCauses && longRun?.causes.length ? longRun.causes : undefined;
    const figures = present({
      ...estimates.loads[load.name],
      outageCauses: causes && listCauses(compiled, outages.all, causes, listed, units.year),
      importance: causes && rankUnits(compiled, (event) => outages.chanceOf(event), causes, units.year),
    });
    return [load.name, present({ ...figures, cutSets, methods: methodsOf(solution, figures) })];
  });

  const omitted = omissionsOf(loads, estimates.indices !== undefined, plan.obstacle, context);
  if (wantsCauses && results.some(([, own]) => !own.cutSets))
    omitted.push({
      figure: "cutSets",
      reason: "The mesh is too wide to count them for every load. The leading ones are under outageCauses.",
    });
  return present({
    ...estimates,
    loads: byName(results),
    standardErrors: intervals && (errorsOf(intervals as object, confidence) as object),
    intervals,
    simulation: plan.simulation && { ...plan.simulation, seed, confidence },
    methods: rootMethods(results, estimates),
    omitted: omitted.length > 0 ? omitted : undefined,
  });
}
