// Puts what the planner found for each output into the result of a one-line.
import { attempt, CalculationError } from "../../common/errors.js";
import { groupBy } from "../../common/group-by.js";
import { byName, isRecord, present } from "../../common/records.js";
import { inWords, quote } from "../../common/suggest.js";
import { normalQuantile } from "../../math/special-functions.js";
import { sum } from "../../math/sum.js";
import { Budget } from "../../solvers/bdd/node-table.js";
import { FALSE, type Literal } from "../../solvers/logic/graph.js";
import { noInterruptions, type OutputFigures } from "../../system/figures/interruptions.js";
import { errorsOf } from "../../system/figures/ranges.js";
import type { Method, MinimalSets, Omission, Range } from "../../system/figures/result.js";
import { cutSetsOf } from "../../system/methods/cut-sets/candidates.js";
import { LongRunOutages } from "../../system/methods/cut-sets/long-run-outages.js";
import { OutputLogic } from "../../system/methods/cut-sets/output-logic.js";
import { summariseSets } from "../../system/methods/decision-diagram/set-figures.js";
import { type OutputSolution, solveOutputs } from "../../system/plan/output-planner.js";
import type { AnalysisContext } from "../analysis-type.js";
import { listCauses, rankUnits } from "./causes.js";
import type { CompiledOneLine, PowerSystem } from "./compile/power-system.js";
import { atEnd, indicesOf, longRunFigures, type Units } from "./load-figures.js";
import type { Connected } from "./network/network.js";
import type { LoadResult, OneLineFigures, OneLineResult } from "./result.js";
import type { OneLineInput } from "./schema.js";

const never: OutputFigures = { forced: noInterruptions, planned: noInterruptions, firstDrops: 0, causes: [] };
const steadyRate = "forced interruptions come at their long-run rate from the start; planned ones do not count";
/** A wider interval than this share of a figure is warned of. */
const widestMargin = 0.25;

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

const isExactFor = ({ exact }: OutputSolution, figure: string): boolean =>
  exact?.methods.some(
    (own) => own.exact && own.figures.some((name) => name === figure || figure.startsWith(`${name}.`)),
  ) ?? false;

function methodsOf(solution: OutputSolution, figures: Omit<LoadResult, "methods">): Method[] {
  const { longRun, exact, firstDrops } = solution;
  const given = (...keys: (keyof typeof figures)[]): string[] => keys.filter((key) => figures[key] !== undefined);
  const { method = { solver: "bdd", exact: true, assumptions: ["nothing that supplies it can fail"] }, split } =
    longRun ?? {};
  const isSplit = split && (figures.interruptions?.momentary || figures.interruptions?.planned.sustained);
  const ofLife = (key: "at" | "mttf"): Omit<Method, "figures"> => {
    const name = key === "at" ? "at.reliability" : key;
    if (isExactFor(solution, name))
      return exact?.methods.find((own) => own.figures.some((one) => one === name || one === key)) ?? method;
    return (
      (key === "at" && firstDrops?.method) || { solver: "failure-frequency", exact: false, assumptions: [steadyRate] }
    );
  };
  const methods: Method[] = [
    {
      ...method,
      figures: given(
        "steadyState",
        "energyNotSupplied",
        ...(isSplit ? [] : (["interruptions", "costPerYear"] as const)),
      ),
    },
    {
      ...(split ?? method),
      figures: given(...(isSplit ? (["interruptions", "costPerYear"] as const) : []), "outageCauses", "importance"),
    },
    ...(["at", "mttf"] as const).map((key) => ({ ...ofLife(key), figures: given(key) })),
  ];
  return merged(methods);
}

const merged = (methods: readonly Method[]): Method[] =>
  [
    ...groupBy(
      methods.filter(({ figures }) => figures.length > 0),
      (own) => JSON.stringify({ ...own, figures: 0 }),
    ).values(),
  ].map((alike) => ({
    ...alike[0],
    figures: alike.flatMap(({ figures }) => figures),
  }));

/** The same paths as in `estimate`, with a range for each number that moves. */
function rangesBetween(estimate: unknown, ends: readonly unknown[]): unknown {
  if (typeof estimate === "number") {
    const values = [estimate, ...ends.filter((end): end is number => typeof end === "number" && !Number.isNaN(end))];
    const range: Range = { lower: Math.min(...values), upper: Math.max(...values) };
    return range.lower < range.upper ? range : undefined;
  }
  const inner = (key: string | number): unknown =>
    rangesBetween(
      Reflect.get(estimate as object, key),
      ends.map((end) => end && Reflect.get(end, key)),
    );
  if (Array.isArray(estimate)) return estimate.map((_, at) => inner(at) ?? {});
  const entries = isRecord(estimate)
    ? Object.keys(estimate)
        .map((key) => [key, inner(key)] as const)
        .filter(([, own]) => own !== undefined)
    : [];
  return entries.some(([, own]) => !Array.isArray(own) || own.some((row) => Object.keys(row).length > 0))
    ? byName(entries)
    : undefined;
}

export function solveLoads(
  system: PowerSystem,
  compiled: CompiledOneLine,
  input: OneLineInput,
  units: Units,
  context: AnalysisContext,
): Omit<OneLineResult, "perfect"> {
  const { control, scope, path } = context;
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
  const setsByTop = new Map<Literal, MinimalSets | undefined>();
  const setsOf = (top: Literal): MinimalSets | undefined => {
    const { family, events } = cutSetsOf(
      new OutputLogic(model, top),
      (event) => !outages.all[event].isPlanned,
      control,
    );
    const names = events.map((event) => model.events[event].name);
    const { top: sets, ...counts } = summariseSets(
      family,
      names,
      (variable) => outages.roughChance(events[variable]),
      listed,
      new Budget("Listing the cut sets", control),
    );
    return { ...counts, top: sets.map((own) => ({ events: own.events })) };
  };
  const results = loads.map(({ load, solution, longRun }, at): [string, LoadResult] => {
    const top = compiled.settled[at];
    if (wantsCauses && !setsByTop.has(top)) {
      const sets = attempt(() => setsOf(top));
      setsByTop.set(top, sets instanceof CalculationError ? undefined : sets);
    }
    const causes = wantsCauses && longRun?.causes.length ? longRun.causes : undefined;
    const figures = present({
      ...estimates.loads[load.name],
      outageCauses: causes && listCauses(compiled, outages.all, causes, listed, units.year),
      importance: causes && rankUnits(compiled, (event) => outages.chanceOf(event), causes, units.year),
    });
    return [load.name, present({ ...figures, cutSets: setsByTop.get(top), methods: methodsOf(solution, figures) })];
  });

  const named = (own: readonly { load: Connected }[]): string =>
    inWords(
      [...own.slice(0, 5).map(({ load }) => quote(load.name)), ...(own.length > 5 ? [`${own.length - 5} more`] : [])],
      "and",
    );
  const unseen = loads.filter(({ solution, longRun }) => solution.longRun && !longRun);
  const rough = loads.filter(({ longRun }) => (longRun?.margins?.down ?? 0) > widestMargin);
  const because = plan.obstacle ? `, which ${plan.obstacle} made necessary` : "";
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
  const omitted: Omission[] = [
    ...unseen.map(({ load }) => ({
      figure: `loads.${load.name}.steadyState`,
      reason: "No run saw it interrupted. The indices and the cost leave it out.",
    })),
    ...(estimates.indices
      ? []
      : ["steadyState", "indices"].map((figure) => ({
          figure,
          reason: "There is no long run, because some unit is never repaired or some stock is never made up.",
        }))),
  ];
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

/** The loads' methods under their whole paths. The totals are as good as the worst of what they add up. */
function rootMethods(
  loads: readonly (readonly [string, LoadResult])[],
  { indices, costPerYear }: Omit<OneLineFigures, "loads">,
): Method[] {
  const methods = merged(
    loads.flatMap(([name, own]) =>
      own.methods.map((method) => ({ ...method, figures: method.figures.map((figure) => `loads.${name}.${figure}`) })),
    ),
  );
  const behind = methods.filter(({ figures }) => figures.some((figure) => figure.endsWith(".interruptions")));
  const worst = behind.find(({ exact }) => !exact) ?? behind[0];
  const totals = Object.keys(present({ indices, costPerYear }));
  return methods.map((own) => (own === worst ? { ...own, figures: [...totals, ...own.figures] } : own));
}
