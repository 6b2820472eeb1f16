// Chooses the methods for a model with many outputs, such as the loads of a power system.
import type { Control } from "../../common/control.js";
import { attempt, CalculationError } from "../../common/errors.js";
import { normalQuantile } from "../../math/special-functions.js";
import type { Literal } from "../../solvers/logic/graph.js";
import { refusalBy, supports } from "../features/support.js";
import { assumptionsOf } from "../figures/assumptions.js";
import { downOf, frequencyOf, type OutputFigures, scaled, together } from "../figures/interruptions.js";
import type { SolverSettings } from "../figures/request.js";
import type { Method, SystemFigures } from "../figures/result.js";
import { CutSetSolver } from "../methods/cut-sets/solve-outputs.js";
import { ages, cutSetSupport } from "../methods/cut-sets/support.js";
import { asIndependent } from "../methods/decision-diagram/support.js";
import { chainSupport } from "../methods/markov/support.js";
import { simulateFirstDrops, simulateOutputs, type Work } from "../methods/simulation/outputs.js";
import { outageOf, settlingTime, timeBetweenFailures } from "../methods/simulation/time-scales.js";
import type { SystemModel } from "../model/model.js";
import { countTimers } from "../model/properties.js";
import { lifeOf, type Unit } from "../model/unit.js";
import { solveAnalytically } from "./analytic-figures.js";
import { tightGap } from "./module-planner.js";
import { simplified } from "./simplify.js";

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
/** Past these an exact method would take seconds: the units of a chain with no timer and with one, and the gates of all diagrams. */
const [mostInChain, mostForDiagrams] = [[7, 3], 1e5];
/** About how many failures a simulation plays. */
const usualFailures = 1e6;

const cutSetNotes = [
  "the sum over the combinations of outages that matter, each integrated over their lengths and overlaps: see the intervals",
];

const withTop = (model: SystemModel, top: Literal): SystemModel => ({
  ...model,
  logic: { ...model.logic, top },
  outputs: new Map(),
});

const marginOf = (figures: OutputFigures | undefined): number =>
  !figures ? Infinity : Math.max(figures.margins?.sustained ?? 0, figures.margins?.down ?? 0);

/** False where the runs that are affordable would see too few interruptions to better a figure. */
function isWorthSimulating(figures: OutputFigures | undefined, model: SystemModel): boolean {
  if (!figures) return true;
  const margin = marginOf(figures);
  const seen = frequencyOf(figures.forced) * timeBetweenFailures(model) * usualFailures;
  // A margin above 1 is an upper bound, which a simulation lowers only if it would see interruptions at that bound.
  return seen * margin * Math.min(margin, 1) > 4;
}

/** The same kinds and causes, with other totals. */
function rescaled(own: OutputFigures, down: number, frequency: number): OutputFigures {
  const whole = together([own.forced, own.planned]);
  if (downOf(whole) === 0)
    return {
      ...own,
      margins: undefined,
      forced: { ...own.forced, sustained: frequency, sustainedDown: down },
      firstDrops: frequency,
    };
  const [ofDown, ofFrequency] = [down / downOf(whole), frequencyOf(whole) && frequency / frequencyOf(whole)];
  const factorOf = (key: string): number => (key.endsWith("Down") ? ofDown : ofFrequency);
  return {
    forced: scaled(own.forced, factorOf),
    planned: scaled(own.planned, factorOf),
    firstDrops: own.firstDrops * ofFrequency,
    causes: own.causes.map((cause) => ({ ...cause, ...scaled(cause, factorOf) })),
  };
}

/** Whether the cut-set method can take a model. It needs a long run. */
export const hasCutSetSum = (model: SystemModel): boolean =>
  supports(cutSetSupport, model) && settlingOf(model) !== undefined;

/** A model whose units all come back at once, or never change, has no time of its own to settle in. */
function settlingOf(model: SystemModel): number | undefined {
  const isTimeless = (unit: Unit): boolean =>
    outageOf(unit) === 0 || ((lifeOf(unit)?.mean ?? Infinity) === Infinity && !unit.standby);
  return (
    settlingTime(model) ??
    (model.units.every(isTimeless) && model.policies.every(({ kind }) => kind !== "spare-pool") ? 1 : undefined)
  );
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
  const isSmall = model.units.length <= (mostInChain[countTimers(model)] ?? 0) && supports(chainSupport, model);
  const isPlain = asIndependent(model) && outputs.length * model.logic.graph.gates.length <= mostForDiagrams;
  if (settings.solver !== "auto" || !(isSmall || isPlain)) return new Map();
  const wantsLife = isSmall || settlingTime(model) === undefined;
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
  const settling = settlingOf(model);
  const solver =
    settings.solver === "auto" && hasCutSetSum(model) ? cutSetSolverFor(model, request, settings, control) : undefined;
  const exact = exactFigures(model, outputs, request, settings, control);
  const longRuns = new Map<Literal, NonNullable<OutputSolution["longRun"]>>();
  const works: Work[] = [];

  outputs.forEach((top, at) => {
    control.progress("Solving the loads", at / outputs.length);
    const figures = solver?.solve(top);
    const { steadyState, methods = [] } = exact.get(top) ?? {};
    const method = methods.find((own) => own.exact && own.figures.includes("steadyState"));
    // A chain sees no interruption that takes no time.
    if (figures && steadyState && method && !model.units.some((unit) => outageOf(unit) === 0))
      longRuns.set(top, {
        figures: rescaled(figures, steadyState.unavailability, steadyState.failureFrequency),
        method,
        split: how("cut-sets"),
      });
    else if (figures) longRuns.set(top, { figures, method: how("cut-sets", cutSetNotes) });
  });

  const isRough = (top: Literal): boolean => marginOf(longRuns.get(top)?.figures) > tightGap;
  const rough = outputs.filter((top) => isRough(top) && isWorthSimulating(longRuns.get(top)?.figures, model));
  if (settling !== undefined && rough.length > 0) {
    const { figures, work } = simulateOutputs(model, rough, { ...request, settling }, settings, control);
    works.push(work);
    rough.forEach((top, at) => {
      if (marginOf(figures[at]) <= marginOf(longRuns.get(top)?.figures))
        longRuns.set(top, {
          figures: figures[at],
          method: how(
            "simulation",
            obstacle ? [`it is simulated because the sum over cut sets does not take ${obstacle}`] : [],
          ),
        });
    });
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
