/** The result keys that `compute` can ask for. `fussellVesely` forces that measure into `importance` at any cost. */
export const figureNames = [
  "probability",
  "at",
  "mttf",
  "steadyState",
  "integrity",
  "cutSets",
  "primeImplicants",
  "pathSets",
  "singlePoints",
  "importance",
  "fussellVesely",
  "outageCauses",
  "intermediates",
  "logistics",
  "states",
  "approximations",
] as const;
export type FigureName = (typeof figureNames)[number];

export interface FiguresAtTime {
  readonly time: number;
  /** No system failure in (0, t]. */
  readonly reliability?: number;
  readonly unreliability?: number;
  /** Up at t. */
  readonly availability: number;
  readonly unavailability: number;
  /** The mean over (0, t]. */
  readonly meanAvailability: number;
  readonly meanUnavailability: number;
  /** Of the time to the first system failure. */
  readonly density?: number;
  readonly hazard?: number;
  /** No system failure in (age, age + t], given none up to `age`. */
  readonly conditionalReliability?: number;
  /** Up throughout [t, t + interval]. */
  readonly intervalReliability?: number;
}

export interface SteadyState {
  readonly availability: number;
  readonly unavailability: number;
  readonly failureFrequency: number;
  readonly meanUpTime: number;
  readonly meanDownTime?: number;
  readonly downtimePerYear?: number;
  readonly failuresPerYear?: number;
  readonly intervalReliability?: number;
}

/** One state of a chain. The first figures are those of the long run. */
export interface StateFigures {
  readonly isDown: boolean;
  readonly probability: number;
  /** Visits per unit of time. */
  readonly frequency: number;
  readonly meanStay: number;
  readonly recurrenceTime?: number;
  /** Its probability in the chain of jumps. */
  readonly shareOfVisits?: number;
  /** For an up state: the MTTF from it, and the mean time spent in it before the first failure. */
  readonly mttf?: number;
  readonly timeBeforeFailure?: number;
  /** For a down state: the chance that the first failure is into it. */
  readonly firstFailure?: number;
}

export interface Range {
  readonly lower: number;
  readonly upper: number;
}

/** What the figures of a chain that was cut down are sure to lie between. `unavailability` is that of the long run. */
export type Truncation = Omit<Mirror<Ranged, Range>, "at"> & {
  readonly at?: readonly (Omit<Mirror<FiguresAtTime, Range>, "time"> & { readonly time: number })[];
  readonly unavailability?: Range;
};

/** The same paths as in `Shape`, with `Leaf` for its numbers. */
export type Mirror<Shape, Leaf> = Shape extends number
  ? Leaf
  : Shape extends readonly (infer Item)[]
    ? readonly Mirror<Item, Leaf>[]
    : { readonly [Key in keyof Shape]?: Mirror<Shape[Key], Leaf> };

/** The figures that can have a range. */
export type Ranged = Pick<SystemFigures, "probability" | "at" | "mttf" | "steadyState" | "mission">;

/** A system as one equivalent element. */
export interface Reduction {
  readonly failureRate: number;
  readonly mttf: number;
  readonly meanDownTime: number;
  readonly unavailability: number;
}

/** The failure measures of IEC 61508 over (0, time], with the SIL band that each falls in: 0 for none. */
export interface Integrity {
  readonly time: number;
  /** The mean probability of failure on demand. */
  readonly pfd: number;
  readonly lowDemandSil: number;
  /** The mean frequency of failure: PFH, where the unit is hours. */
  readonly failureFrequency?: number;
  readonly highDemandSil?: number;
}

export interface ListedSet {
  readonly events: readonly string[];
  /** That all of a cut set have occurred, or that all of a path set work. */
  readonly probability?: number;
}

export interface MinimalSets {
  readonly count: number;
  readonly byOrder: Readonly<Record<string, number>>;
  /** The most probable sets or, where there is no `probability`, the smallest. */
  readonly top: readonly ListedSet[];
}

export interface CutSets extends MinimalSets {
  /** The sum of the sets' probabilities, which can pass 1. An upper bound on `probability`. */
  readonly rareEvent?: number;
  /** The min-cut upper bound on `probability`. */
  readonly upperBound?: number;
  /** What a cut-off left out. Every other figure here is then that of the sets that are kept. */
  readonly dropped?: { readonly count: number; readonly rareEvent?: number };
}

export interface PathSets extends MinimalSets {
  /** Esary and Proschan's lower bound on `probability`. */
  readonly lowerBound?: number;
}

export interface Importance {
  readonly birnbaum: number;
  readonly criticality?: number;
  readonly fussellVesely?: number;
  /** Risk achievement worth. */
  readonly raw?: number;
  /** Risk reduction worth. */
  readonly rrw?: number;
  /** The mean of its places, from 1, by the first three. */
  readonly averageRank?: number;
  /** The system's downtime a year that would go if the unit were perfect. */
  readonly downtimePerYear?: number;
  /** It stands for units that depend on each other, which have entries of their own too. */
  readonly isModule?: boolean;
}

/** Failures that bring the system down together. */
export interface OutageCause {
  readonly events: readonly string[];
  /** Its figures include those of the same failures among like units. */
  readonly standsForLike?: boolean;
  /** Of the downtime or, for a system with no long run, of `probability`. */
  readonly share: number;
  readonly frequency?: number;
  readonly failuresPerYear?: number;
  readonly downtimePerYear?: number;
}

/** How some figures were obtained. */
export interface Method {
  /** Result paths, without list positions: `steadyState`, `at.reliability`. */
  readonly figures: readonly string[];
  readonly solver: string;
  readonly exact: boolean;
  /** The relative accuracy of a numerical integration behind an exact figure. */
  readonly tolerance?: number;
  /** The error that a chance at a set time may have, however small it is. */
  readonly absoluteTolerance?: number;
  readonly assumptions: readonly string[];
}

/** A figure that a reader might look for, and why it is absent. */
export interface Omission {
  readonly figure: string;
  readonly reason: string;
}

export interface SystemFigures {
  /** System down at the last of `times`; without times, the fixed or long-run value. */
  readonly probability?: number;
  /** In place of `probability`, where the system is too large to solve exactly: it is certain to lie between these. */
  readonly probabilityBounds?: { readonly lower: number; readonly upper: number };
  readonly at?: readonly FiguresAtTime[];
  readonly mttf?: number;
  readonly steadyState?: SteadyState;
  readonly integrity?: Integrity;
  readonly cutSets?: CutSets;
  /** As cut sets, but with the events that must not have occurred too, each written "not NAME". */
  readonly primeImplicants?: MinimalSets;
  readonly pathSets?: PathSets;
  /** Events that bring the system down by themselves. */
  readonly singlePoints?: readonly string[];
  readonly importance?: Readonly<Record<string, Importance>>;
  readonly outageCauses?: readonly OutageCause[];
  /** The `probability` of each named block or gate. */
  readonly intermediates?: Readonly<Record<string, { readonly probability: number }>>;
  /** Failures of any unit, redundant or not: the demand on maintenance. */
  readonly logistics?: { readonly failureRate: number; readonly mtbf: number };
  /** No failure in a mission of random length. */
  readonly mission?: { readonly reliability: number; readonly unreliability: number };
  readonly states?: Readonly<Record<string, StateFigures>>;
  readonly approximations?: { readonly ownCrews: Reduction; readonly crewPerBlock: Reduction };
  readonly truncation?: Truncation;
  /** The chains that were solved, and their states in all. */
  readonly chains?: { readonly count: number; readonly states: number; readonly largest: number };
  readonly methods: readonly Method[];
  readonly omitted?: readonly Omission[];
}
