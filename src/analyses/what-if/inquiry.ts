// What a what-if analysis may ask of the study around it. src/study/variants answers.
import type { Path } from "../../common/errors.js";
import type { Range } from "../../schema/deferred.js";
import type { Relation } from "../../schema/expression-parser.js";
import type { Quantity } from "../../schema/units.js";
import type { Range as Bounds } from "../../system/figures/result.js";
import type { Doubt } from "../systems/figure-error.js";

export interface Question {
  /** Expressions, such as `plant.mttf`. */
  readonly figures: readonly string[];
  /** Comparisons to judge. By default those of the study that rest on no what-if analysis. */
  readonly requirements?: readonly string[];
  /** It wants the `margins` of the requirements too, which may take more solving. */
  readonly wantsMargins?: boolean;
}

/** The study with some changes, as plain data. */
export interface Variant {
  /** Any change, written as for `--set`. */
  readonly set?: Readonly<Record<string, unknown>>;
  /** New values for some of the inputs, which is quicker. */
  readonly numbers?: readonly (readonly [input: string, value: number])[];
  /** The uncertain things that are drawn, and for each of their coordinates in turn a share from 0 to 1. */
  readonly draws?: { readonly of: readonly string[]; readonly shares: readonly number[] };
}

/** A figure that is simulated or bounded. */
export interface ErrorSource {
  /** Such as `plant.mttf`. */
  readonly name: string;
  readonly doubt: Doubt;
  /** It has a range. */
  readonly isBounded: boolean;
  /** Holds -1 if the range goes down to 0, and 1 if it has no upper end. */
  readonly openEnds: readonly number[];
}

/** What the errors behind a comparison leave open. */
export interface Margin {
  /** That of the left side, if it has one. */
  readonly range?: Bounds;
  /** If they could overturn the comparison: why, and what to do, in sentences. */
  readonly doubt?: string;
}

export interface Answer {
  /** The figures, and then the left side of each requirement. */
  readonly values: readonly number[];
  /** Whether each requirement holds for the estimates. */
  readonly holds: readonly boolean[];
  /** Some value is approximate, bounded or simulated. */
  readonly isApproximate?: boolean;
  readonly errorSources?: readonly ErrorSource[];
  /** One for each requirement, if they were wanted and anything has an error. */
  readonly margins?: readonly Margin[];
  /** An input whose drawn value was out of its range, and was taken at the end of that. */
  readonly clamped?: string;
  /** The first that the study as written does not have. */
  readonly warning?: string;
}

/** Why a variant has no answer. */
export interface Refusal {
  readonly refusal: string;
}

/** A number of the study that reaches the figures. */
export interface Input {
  /** As `--set` takes it. */
  readonly name: string;
  readonly path: Path;
  readonly quantity: Quantity;
  readonly range: Range;
  /** It is written as no more than the name of a parameter. */
  readonly isAlias: boolean;
  /** It belongs to an analysis of data. */
  readonly isOfData: boolean;
}

/** A parameter with an uncertainty, or an estimate from data. */
export interface Uncertain {
  readonly name: string;
  /** Empty for a parameter, which has just the one. */
  readonly coordinates: readonly string[];
  readonly method?: string;
  /** For a parameter: its value at a share from 0 to 1. */
  readonly quantile?: (share: number) => number;
  /** For a parameter: the value that other analyses use. */
  readonly value?: number;
}

export interface Series {
  readonly count: number;
  at(index: number): Variant;
  /** What to call the work while it goes on. */
  readonly task: string;
  /** If the user stops the work, the answers so far are of use. */
  readonly mayStop?: boolean;
  /** The answers may end at the first refusal. */
  readonly isStrict?: boolean;
}

export interface Inquiry {
  readonly requirements: readonly { readonly text: string; readonly left: string; readonly relation: Relation }[];
  /** The study as written. */
  readonly base: Answer;
  /** The units of its values. */
  readonly quantities: readonly Quantity[];
  /** The figures rest on a simulation. */
  readonly isSimulated: boolean;
  inputs(): ReadonlyMap<string, Input>;
  /** Whether a change of this name, as `--set` takes it, could move the figures. Undefined if there is no such name. */
  reaches(name: string): boolean | undefined;
  /** Whether this is an uncertain parameter that an uncertainty analysis behind the figures draws anew. */
  isDrawnOver(name: string): boolean;
  /** What is uncertain behind the figures. `undrawn` are estimates from data that give no way to draw them. */
  uncertainty(): { readonly drawn: readonly Uncertain[]; readonly undrawn: readonly string[] };
  answer(variant: Variant): Promise<Answer | Refusal>;
  /** In order, and the same wherever they are worked out. */
  answers(series: Series): Promise<(Answer | Refusal)[]>;
}

export const changesUncertainty = (changed: readonly string[], parameter: string): boolean =>
  changed.some((name) => name.startsWith(`${parameter}.uncertainty`));

export const staleDistribution = (name: string): string =>
  `This changes the value of ${name}, but samples are still drawn from its uncertainty as it is written. Change that too.`;
