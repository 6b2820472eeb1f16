import * as v from "valibot";
import type { Control } from "../common/control.js";
import type { Path } from "../common/errors.js";
import type { Scope } from "../schema/deferred.js";
import { type Field, keyed, text } from "../schema/shapes.js";
import type { Measure } from "../schema/units.js";
import type { ListedSet } from "../system/figures/result.js";
import type { ReadRecords } from "./field/records.js";
import type { FlowState } from "./flow/flow-state.js";
import type { OneLineConditions } from "./one-line/views/drawing-state.js";
import type { Summary, View } from "./views.js";
import type { Inquiry, Question } from "./what-if/inquiry.js";

/** What an analysis may know of the study around it. */
export interface AnalysisContext {
  readonly name: string;
  /** Where the analysis is in the study. */
  readonly path: Path;
  /** The study's unit and definitions, and the place for mistakes and warnings. */
  readonly scope: Scope;
  readonly control: Control;
  /** Reads a file by its path from the study. */
  readFile(path: string): Promise<Uint8Array>;
  /** Absent where the study may not read failure databases. */
  readonly readRecords?: ReadRecords;
  /** For an analysis that asks how some figures of the study move when the study is changed. */
  inquire(question: Question): Promise<Inquiry>;
  /** Reports a mistake at some keys under the analysis, and stops it. */
  reject(keys: Path, message: string, hint?: string): never;
}

/** What `run` gives: the result that users see, and whatever else the views need. */
export interface Solution<Result extends object = object> {
  readonly result: Result;
  /** For a system: every cut set, which may be far too many for a result. */
  readonly points?: { eachCutSet(): Iterable<ListedSet> };
  /** For an estimate from data: what else the truth might be. */
  readonly sampling?: () => Sampling;
  /**
   * A shorter way than `run` to the figures at these paths, when nothing changes but the numbers of some components
   * and common causes. It, or what it gives, is undefined where there is none.
   */
  readonly shortCut?: (
    paths: readonly Path[],
    changed: ChangedUnits,
    context: AnalysisContext,
  ) => (() => object | undefined) | undefined;
}

export interface ChangedUnits extends Readonly<Record<"components" | "commonCauses", readonly string[]>> {
  /** For those components that the study does not resolve again: how to get the number at each of their keys. */
  readonly numbers: ReadonlyMap<string, ComponentNumbers>;
}

export const numberKeys = ["rate", "mtbf", "probability", "reliability", "mttr", "count", "capacity"] as const;
export type ComponentNumbers = Readonly<Partial<Record<(typeof numberKeys)[number], () => number>>>;

/** The values that an estimate's data leave open. */
export interface Sampling {
  /** What is drawn, jointly. */
  readonly coordinates: readonly string[];
  /** Ends the sentence "It is drawn from ...". */
  readonly method: string;
  /** The figures that are to stand in the result, for a share from 0 to 1 along each coordinate. */
  at(shares: readonly number[]): object;
}

/** `failed` is a unit that was named or struck. `degraded` works despite one. `unsure` hangs on order, time or chance. */
export type Condition = "failed" | "down" | "unsure" | "degraded";

/** How some failures leave the part that is written at `path`. */
export interface PartCondition {
  readonly path: Path;
  readonly condition?: Condition;
  /** For a name that stands for several units. */
  readonly copies?: readonly (Condition | undefined)[];
}

/** Each type has its own answer, which its editor knows. */
export type Conditions = PartCondition[] | FlowState | Promise<OneLineConditions> | undefined;

/** One type of analysis. Validation, the JSON Schema, `calc`, the reference and the reports all come from this. */
export interface AnalysisType<Schema extends v.GenericSchema = v.GenericSchema, Solved extends Solution = Solution> {
  /** The question that it answers, in one sentence. */
  readonly description: string;
  /** Arguments for `bathtub calc TYPE`, shown in its help and run by the tests. */
  readonly example: readonly string[];
  readonly schema: Schema;
  /** What the result's keys measure, so that references to them carry units. `a.b` comes before `b`. */
  readonly measures: Readonly<Record<string, Measure>>;
  /** It solves the study again with changes, and if `requirements`, judges the study's unless it lists its own. */
  readonly varies?: "figures" | "requirements";
  /** Notes what the input names outside its expressions. `parsed` may be incomplete, after mistakes in its shape. */
  link?(parsed: unknown, path: Path, scope: Scope): void;
  /** Reports mistakes cheaply, before anything runs. Things that the input names may still be unresolved. */
  check?(input: v.InferOutput<Schema>, context: AnalysisContext): void;
  run(input: v.InferOutput<Schema>, context: AnalysisContext): Solved | Promise<Solved>;
  /** For the workbench: what follows when these events or units fail. Undefined if the input cannot be compiled yet. */
  conditions?(input: v.InferOutput<Schema>, failed: readonly string[], context: AnalysisContext): Conditions;
  summary(solution: Solved, context: AnalysisContext): Summary;
  /** Everything for a report, after the summary's figures. */
  details(solution: Solved, context: AnalysisContext): View[];
}

export function defineAnalysis<Schema extends v.GenericSchema, Solved extends Solution>(
  type: AnalysisType<Schema, Solved>,
): AnalysisType<Schema, Solved> {
  return type;
}

type CommonEntries<Type extends string> = {
  readonly type: v.LiteralSchema<Type, undefined>;
  readonly title: v.OptionalSchema<Field<string | number, string>, undefined>;
  readonly description: v.OptionalSchema<Field<string | number, string>, undefined>;
};

/** The schema of an analysis: its own keys and those that all have. */
export function analysisSchema<const Type extends string, const Entries extends v.ObjectEntries>(
  type: Type,
  entries: Entries,
): v.StrictObjectSchema<CommonEntries<Type> & Entries, string> {
  return keyed({
    type: v.literal(type),
    title: v.optional(text("A heading for reports, in place of the name.")),
    description: v.optional(text("A note for the reader.")),
    ...entries,
  });
}
