// What the planner asks of a method that solves one module of dependent units, and what it gets.
import type { Control } from "../../common/control.js";
import type { Process, UpDown } from "../../solvers/markov/process.js";
import type { Support } from "../features/support.js";
import type { ModuleWeakPoints } from "../figures/causes.js";
import type { SimulationSettings } from "../figures/request.js";
import type { SystemModel } from "../model/model.js";
import type { GeneratedChain } from "./markov/explore.js";
import type { GeneratorOptions, StateGenerator } from "./markov/state-generator.js";

export interface ModuleRequest extends GeneratorOptions {
  /** The times that will be asked about, and the latest of them. */
  readonly times: readonly number[];
  readonly horizon: number;
  /** Whether the long run will be, or for a life, the MTTF. */
  readonly wantsMeans: boolean;
  /** Whether the number of failures up to a time will be. */
  readonly countsFailures?: boolean;
  /** Only an exact answer is of use. */
  readonly isExactOnly?: boolean;
  /** The user's own limit on a chain. */
  readonly maxStates?: number;
  /** The planner's limits, on any chain and on one with a time that is not exponential. */
  readonly affordableStates?: number;
  readonly affordableClocked?: number;
  /** Absent if the user's choice of solver rules simulation out. */
  readonly sampling?: Pick<SimulationSettings, "seed" | "confidence" | "relativeError" | "runs"> & {
    /** Over a simulation of whole runs, where either would do. */
    readonly isPreferred: boolean;
  };
}

/** What is no worse than the truth, and what is no better. */
export interface Bounds {
  readonly best: Process;
  readonly worst: Process;
}

/** `sure` is certain to hold the truth. `likely` is an interval at the study's confidence, or an estimate of an error. */
export type Ranges = { readonly [Kind in "sure" | "likely"]?: Bounds };

/** How a system, or a part of one, behaves over time, and how that was found. */
export interface Solved {
  readonly process: Process;
  readonly solver:
    | "markov"
    | "extrapolated-markov"
    | "semi-regenerative"
    | "convolution"
    | "closed-form"
    | "regenerative-simulation";
  readonly states: number;
  readonly ranges?: Ranges;
  /** Where it was simulated. */
  readonly simulated?: { readonly periods: number; readonly events: number };
  /** For a chain that is whole and has only constant rates. */
  readonly whole?: { readonly generated: GeneratedChain; readonly generator: StateGenerator };
  /** What came of the same work: the time to the first failure, and the weak points. */
  readonly life?: Solved;
  readonly weakPoints?: () => ModuleWeakPoints;
}

export interface ModuleMethod {
  readonly support: Support;
  /** Throws a CalculationError where what it finds on the way is too large, or is beyond it. */
  solve(model: SystemModel, request: ModuleRequest, control: Control): Solved;
}

/** The small figures of a process that a request will read, by which to judge how well they are known. */
export function figuresWanted(process: Process, { times, wantsMeans, stopsAtFailure }: ModuleRequest): number[] {
  const overTime = times.map((time) => process.at(time).down);
  if (!wantsMeans || process.jumpTimes) return overTime;
  if (stopsAtFailure) return [process.upTime(), ...overTime];
  const { down, frequency } = process.longRun();
  return [down, frequency, ...overTime];
}

/** The difference over the larger of two figures. */
export const gapBetween = (a: number, b: number): number => (a === b ? 0 : 1 - Math.min(a, b) / Math.max(a, b));

/** A process whose failures are `factor` times as many and as long. */
function scaled(process: Process, factor: number): Process {
  const sides = ({ up, down }: UpDown): UpDown => {
    const change = (factor - 1) * Math.min(up, down);
    return { up: up - change, down: down + change };
  };
  return {
    jumpTimes: process.jumpTimes,
    period: process.period,
    at: (time) => sides(process.at(time)),
    totals: (time) => sides(process.totals(time)),
    intensity: (time) => process.intensity(time),
    failures: (time) => factor * (process.failures(time) ?? Number.NaN),
    longRun: () => ({ ...sides(process.longRun()), frequency: factor * process.longRun().frequency }),
    upTime: () => process.upTime() / factor,
  };
}

export const widened = (process: Process, error: number): Bounds => ({
  best: scaled(process, 1 - error),
  worst: scaled(process, 1 + error),
});
