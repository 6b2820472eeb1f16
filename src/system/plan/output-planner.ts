// Chooses the methods for a model with many outputs, such as the loads of a power system.
import type { Control } from "../../common/control.js";
import { attempt, CalculationError } from "../../common/errors.js";
import { normalQuantile } from "../../math/special-functions.js";
import type { Literal } from "../../solvers/logic/graph.js";
import { featuresOf } from "../features/feature.js";
import { isSupported, refusalBy, supports } from "../features/support.js";
import { assumptionsOf } from "../figures/assumptions.js";
import { downOf, frequencyOf, type OutputFigures, scaled, together } from "../figures/interruptions.js";
import type { SolverSettings } from "../figures/request.js";
import type { Method, SystemFigures } from "../figures/result.js";
import { CutSetSolver } from "../methods/cut-sets/solve-outputs.js";
import { ages, cutSetSupport } from "../methods/cut-sets/support.js";
import { asIndependent } from "../methods/decision-diagram/support.js";
import { chainSupport } from "../methods/markov/support.js";
import { simulateFirstDrops, simulateOutputs, type Work } from "../methods/simulation/outputs.js";
import { regenerativeSupport, simulateCycles } from "../methods/simulation/regenerative.js";
import { settlingTime } from "../methods/simulation/time-scales.js";
import type { SystemModel } from "../model/model.js";
import { countTimers } from "../model/properties.js";
import { solveAnalytically } from "./analytic-figures.js";
import { tightGap } from "./module-planner.js";
import { simplified, without } from "./simplify.js";

export interface OutputRequest {
  readonly times: readonly number[];
  readonly momentaryLimit: number;
  readonly listed: number;
  readonly year?: number;
}

export type HowFound = Omit<Method, "figures">;

export interface OutputSolution {
  /** Absent where some unit is never repaired. `split` is how its kinds and causes were told apart, if by another method. */
  readonly longRun?: { readonly figures: OutputFigures; readonly method: HowFound; readonly split?: HowFound };
  /** Those of its figures from new that an exact method gave. */
  readonly exact?: Pick<SystemFigures, "at" | "mttf" | "methods">;
  /** The runs from new with a forced interruption by each time, where the long run does not tell that. */
  readonly firstDrops?: { readonly counts: Float64Array; readonly runs: number; readonly method: HowFound };
}

export interface OutputPlan {
  readonly outputs: ReadonlyMap<Literal, OutputSolution>;
  readonly simulation?: Work;
  /** What keeps the cut-set method from this model, in words. */
  readonly obstacle?: string;
}

const usualError = 0.003;
/** Past these an exact method would take seconds, or far more. */
const [mostInChain, mostForDiagrams, mostRare] = [7, 1e5, 24];

const cutSetNotes = [
  "the sum over the combinations of outages that matter, each integrated over their lengths and overlaps: see the intervals",
];

const withTop = (model: SystemModel, top: Literal): SystemModel => ({
  ...model,
  logic: { ...model.logic, top },
  outputs: new Map(),
});

const marginOf = ({ margins }: OutputFigures): number => (margins ? Math.max(margins.sustained, margins.down) : 0);

/** The same kinds and causes, with other totals. */
function rescaled(own: OutputFigures, down: number, frequency: number): OutputFigures {
  const whole = together([own.forced, own.planned]);
  const [ofDown, ofFrequency] = [down / downOf(whole) || 0, frequency / frequencyOf(whole) || 0];
  const factorOf = (key: string): number => (key.endsWith("Down") ? ofDown : ofFrequency);
  return {
    forced: scaled(own.forced, factorOf),
    planned: scaled(own.planned, factorOf),
    firstDrops: own.firstDrops * ofFrequency,
    causes: own.causes.map((cause) => ({ ...cause, ...scaled(cause, factorOf) })),
  };
}

/** The model without what makes one repair wait for another, if the cut-set method can take that. */
export function relaxed(model: SystemModel): SystemModel | undefined {
  const own = without(model, "team", "spare-pool");
  return supports(cutSetSupport, own) && settlingTime(own) !== undefined ? own : undefined;
}

export function cutSetSolverFor(
  model: SystemModel,
  request: Omit<OutputRequest, "times">,
  settings: SolverSettings,
  control: Control,
): CutSetSolver {
  const { seed, confidence, relativeError = usualError } = settings;
  return new CutSetSolver(
    model,
    { ...request, seed, relativeError, spread: -normalQuantile((1 - confidence) / 2) },
    control,
  );
}

function exactFigures(
  model: SystemModel,
  outputs: readonly Literal[],
  request: OutputRequest,
  settings: SolverSettings,
  control: Control,
): Map<Literal, SystemFigures> {
  const isSmall = model.units.length <= mostInChain && countTimers(model) <= 1 && supports(chainSupport, model);
  const isPlain = asIndependent(model) && outputs.length * model.logic.graph.gates.length <= mostForDiagrams;
  if (settings.solver !== "auto" || !(isSmall || isPlain)) return new Map();
  const wantsLife = model.units.length <= mostInChain || settlingTime(model) === undefined;
  const compute = ["steadyState", ...(wantsLife ? (["at", "mttf"] as const) : [])] as const;
  const solve = (top: Literal): SystemFigures =>
    solveAnalytically(
      withTop(model, top),
      { ...request, times: wantsLife ? request.times : [], compute },
      { ...settings, rareEvents: false },
      { ...control, figures: undefined },
    ).figures;
  return new Map(
    outputs.flatMap((top) => {
      const figures = attempt(() => solve(top));
      return figures instanceof CalculationError ? [] : [[top, figures] as const];
    }),
  );
}

/** For an output whose interruptions whole runs seldom see. Its kinds and causes are in the shares that `like` has. */
function byBusyPeriods(
  model: SystemModel,
  top: Literal,
  like: OutputFigures,
  settings: SolverSettings,
  control: Control,
): (OutputFigures & { work: Work }) | undefined {
  const sampling = { ...settings, relativeError: settings.relativeError, runs: undefined, isPreferred: true };
  const solved = attempt(() => simulateCycles(withTop(model, top), { sampling, stopsAtFailure: false }, control, 6e5));
  if (solved instanceof CalculationError || !solved.ranges?.likely) return undefined;
  const [{ down, frequency }, worst] = [solved.process.longRun(), solved.ranges.likely.worst.longRun()];
  const ofFrequency = worst.frequency / frequency - 1;
  return {
    ...rescaled(like, down, frequency),
    margins: { sustained: ofFrequency, momentary: ofFrequency, down: worst.down / down - 1 },
    work: { runs: solved.simulated?.periods ?? 0, events: solved.simulated?.events ?? 0 },
  };
}

/** Each output gets an exact method where one is quick; else the cut-set method; else, or if that is too rough, simulation. */
export function solveOutputs(
  written: SystemModel,
  request: OutputRequest,
  settings: SolverSettings,
  control: Control,
): OutputPlan {
  const model = simplified(written);
  const outputs = [...new Set(model.outputs.values())];
  const assumptions = assumptionsOf(model).slice(1);
  const how = (solver: string, notes: readonly string[] = []): HowFound => ({
    solver,
    exact: false,
    assumptions: [...notes, ...assumptions],
  });
  const obstacle = refusalBy(cutSetSupport, model);
  const mayFail = model.units.some(({ behaviour }) => behaviour.kind !== "fixed");
  const settling = mayFail ? settlingTime(model) : 1;
  const simple = settling === undefined ? undefined : (relaxed(model) ?? (mayFail ? undefined : model));
  const solver = simple && cutSetSolverFor(simple, request, settings, control);
  const bySets = new Map<Literal, OutputFigures | undefined>();
  const setsOf = (top: Literal): OutputFigures | undefined =>
    bySets.get(top) ?? bySets.set(top, solver?.solve(top)).get(top);
  const exact = exactFigures(model, outputs, request, settings, control);
  const longRuns = new Map<Literal, NonNullable<OutputSolution["longRun"]>>();
  const works: Work[] = [];

  outputs.forEach((top, at) => {
    control.progress("Solving the loads", at / outputs.length);
    const figures = settings.solver === "auto" ? setsOf(top) : undefined;
    const { steadyState, methods = [] } = exact.get(top) ?? {};
    const method = methods.find((own) => own.exact && own.figures.includes("steadyState"));
    if (figures && steadyState && method)
      longRuns.set(top, {
        figures: rescaled(figures, steadyState.unavailability, steadyState.failureFrequency),
        method,
        split: how("cut-sets"),
      });
    else if (figures && !obstacle) longRuns.set(top, { figures, method: how("cut-sets", cutSetNotes) });
  });

  const roughOf = (): Literal[] =>
    outputs.filter((top) => !longRuns.has(top) || marginOf(longRuns.get(top)?.figures as OutputFigures) > tightGap);
  const offer = (top: Literal, figures: OutputFigures, method: HowFound, split?: HowFound): void => {
    const known = longRuns.get(top)?.figures;
    if (!known || marginOf(figures) < marginOf(known)) longRuns.set(top, { figures, method, split });
  };
  const rough = settling === undefined ? [] : roughOf();
  if (settling !== undefined && rough.length > 0) {
    const { figures, work } = simulateOutputs(model, rough, { ...request, settling }, settings, control);
    works.push(work);
    rough.forEach((top, at) => offer(top, figures[at], how("simulation")));
  }
  const isRare = (top: Literal): boolean => marginOf(longRuns.get(top)?.figures as OutputFigures) > 3 * tightGap;
  const mayBeBiased = featuresOf(model).every(
    (own) => own.kind === "ride-through" || isSupported(regenerativeSupport, own, model),
  );
  for (const top of settings.solver === "auto" && mayBeBiased ? rough.filter(isRare).slice(0, mostRare) : []) {
    const like = setsOf(top);
    const figures = like && byBusyPeriods(model, top, like, settings, control);
    if (!figures) continue;
    works.push(figures.work);
    offer(
      top,
      figures,
      how("regenerative-simulation", ["the busy periods are simulated, with importance sampling: see the intervals"]),
      how("cut-sets", ["the shares are those without any wait for a crew or a part"]),
    );
  }

  const hasExactLife = (top: Literal): boolean =>
    exact
      .get(top)
      ?.methods.some((own) => own.exact && own.figures.some((name) => name === "at" || name === "at.reliability")) ??
    false;
  const needsRuns =
    request.times.length > 0 && (settling === undefined || settings.solver !== "auto" || model.units.some(ages));
  const young = needsRuns ? outputs.filter((top) => !hasExactLife(top)) : [];
  const drops = young.length > 0 ? simulateFirstDrops(model, young, request.times, settings, control) : undefined;
  works.push(...(drops ? [drops.work] : []));
  const solutionOf = (top: Literal): OutputSolution => ({
    longRun: longRuns.get(top),
    exact: exact.get(top),
    firstDrops:
      drops && young.includes(top)
        ? {
            counts: drops.counts[young.indexOf(top)],
            runs: drops.work.runs,
            method: { ...how("simulation"), assumptions: assumptionsOf(model) },
          }
        : undefined,
  });
  return {
    outputs: new Map(outputs.map((top) => [top, solutionOf(top)])),
    simulation:
      works.length > 0 ? works.reduce((a, b) => ({ runs: a.runs + b.runs, events: a.events + b.events })) : undefined,
    obstacle,
  };
}
