import type { Distribution } from "../../math/distributions/distribution.js";
import type { CutOff } from "../methods/decision-diagram/cut-off.js";
import type { FigureName } from "./result.js";

/** Which figures are wanted of a system. */
export interface FigureRequest {
  readonly times: readonly number[];
  /** The age from which conditional reliability is counted. */
  readonly age?: number;
  /** By default, all that apply and are affordable. */
  readonly compute?: readonly FigureName[];
  /** How many cut sets, path sets and causes of outages to list. */
  readonly listed: number;
  readonly cutOff?: CutOff;
  /** A year in the study's unit, if that is a unit of time. */
  readonly year?: number;
  /** The length of the stretch for interval reliability. */
  readonly interval?: number;
  readonly mission?: { readonly length: Distribution; readonly atMost?: number };
}

export interface SimulationSettings {
  /** With both, whichever is reached first. */
  readonly runs?: number;
  readonly relativeError?: number;
  readonly seed: number;
  readonly confidence: number;
  readonly rareEvents?: boolean;
}

/** How they may be found. */
export interface SolverSettings extends SimulationSettings {
  /** `markov` makes the whole system one chain, and `bdd` allows none. */
  readonly solver: "auto" | "bdd" | "markov" | "simulation";
  readonly maxStates?: number;
}
