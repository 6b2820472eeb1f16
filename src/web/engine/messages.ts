// What the page and the engine's worker say to one another.
import type { FieldRecords } from "../../analyses/field/records.js";
import type { AnalysisResult } from "../../analyses/registry.js";
import type { Summary, View } from "../../analyses/views.js";
import type { Path, Problem } from "../../common/errors.js";
import type { LifeUnit } from "../../schema/units.js";
import type { InputFile } from "../../study/study.js";

export interface StudyText {
  readonly name: string;
  readonly text: string;
}

/** Its content is the study as it would be saved, since a report gives the hash of that. */
export interface RunRequest extends InputFile {
  readonly id: number;
  /** The page has not parsed the text itself. */
  readonly wantsData?: boolean;
  /** Changes whenever a file or database, by its path from the study, does. */
  readonly stamps: ReadonlyMap<string, number>;
  /** Analyses that were cancelled, and stay so while their `key` is this. */
  readonly cancelled: ReadonlyMap<string, string>;
}

export interface StudyProblem extends Problem {
  readonly severity: "error" | "warning";
  /** Where it is in the study. For a mistake in a table, that is the analysis that read it. */
  readonly path?: Path;
}

export interface Answer {
  readonly result: AnalysisResult;
  readonly summary: Summary;
  readonly unit: LifeUnit;
  /** A simulation was stopped early, and these are its figures so far. */
  readonly isStopped: boolean;
}

export interface Judgement {
  readonly met: boolean;
  readonly isInDoubt: boolean;
  /** The left side, in words. */
  readonly value: string;
}

export interface Progress {
  readonly name: string;
  /** All that the analysis depends on. */
  readonly key?: string;
  readonly task?: string;
  readonly fraction?: number;
  /** It can end now with something to show. */
  readonly isStoppable?: boolean;
}

/** What a run has newly found. */
export interface Update {
  /** What the text says. It comes alone. */
  readonly data?: unknown;
  /** Analyses whose last answers still hold. */
  readonly kept?: readonly string[];
  readonly answer?: readonly [string, Answer];
  readonly details?: readonly [string, readonly View[]];
  /** By the requirement's text. */
  readonly judgements?: readonly (readonly [string, Judgement])[];
  /** All so far. */
  readonly problems?: readonly StudyProblem[];
  readonly cancelled?: string;
}

export interface Sources {
  readFile(this: void, path: string): Promise<Uint8Array>;
  readRecords(this: void, database: string): Promise<FieldRecords>;
}

export interface PageSide extends Sources {
  update(run: number, update: Update): void;
  progress(run: number, progress: Progress): void;
}
