// Everything here is promised to users for ever, so add with care.
import type { AnalysisInput, AnalysisResult, TypeName } from "./analyses/registry.js";
import { analyzeOptions, checkContent, checkOptions, checkStudy, runOptions } from "./host/arguments.js";
import { databasesIn, filesIn, readStudy } from "./host/files.js";
import { type WorkOptions, withWorkforce } from "./host/workforce.js";
import type { Outcome } from "./study/outcome.js";
import { type RunOptions as EngineOptions, runStudy as runEngine } from "./study/run-study.js";
import { type AnalyzeOptions as AloneOptions, analyzeAlone, type Surroundings } from "./study/standalone.js";
import { noFiles, openStudy, type ReadFile, type Study } from "./study/study.js";

export { BathtubError, type Location, type Problem } from "./common/errors.js";
export type { Distribution } from "./math/distributions/distribution.js";
export { htmlReport } from "./report/html-report.js";
export { type JunitReportOptions, junitReport } from "./report/junit-report.js";
export { markdownReport } from "./report/markdown-report.js";
export { type TextReportOptions, textReport } from "./report/text-report.js";
export { xlsxReport } from "./report/xlsx-report.js";
export type { Outcome, RequirementResult } from "./study/outcome.js";
export { distribution } from "./study/standalone.js";
export type { AnalysisInput, AnalysisResult, Study, TypeName };

/** Reads a study from its file, or a model in another format from its files. */
export function loadStudy(...paths: string[]): Promise<Study> {
  return readStudy(paths);
}

export type RunOptions = EngineOptions & WorkOptions;
export type AnalyzeOptions = AloneOptions & WorkOptions;

/** Checks and runs a study. Throws a BathtubError that lists every mistake in it. */
export async function runStudy(study: Study, options: RunOptions = {}): Promise<Outcome> {
  checkStudy(study);
  checkOptions(options, runOptions);
  return withWorkforce(options, (workforce) => runEngine(study, { ...options, workforce }));
}

export interface ParseOptions {
  /** Names the text in messages, and its ending tells the format; `study.yaml` by default. */
  readonly name?: string;
  /** Reads the files that the study names. Without it the study can read none. */
  readonly readFile?: ReadFile;
}

/** Reads a study from text. */
export async function parseStudy(
  content: string | Uint8Array,
  { name = "study.yaml", readFile = noFiles }: ParseOptions = {},
): Promise<Study> {
  checkContent(content);
  return openStudy([{ name, content }], readFile);
}

/**
 * Runs one analysis, written as in a study. Files that it names are read from the current folder.
 * @example await analyze({ type: "fault-tree", components: { a: { probability: 0.1, count: 2 } }, top: { and: ["a"] } })
 */
export async function analyze<const Name extends TypeName>(
  input: { readonly type: Name } & AnalysisInput<Name> & Surroundings,
  options: AnalyzeOptions = {},
): Promise<AnalysisResult<Name>> {
  checkOptions(options, analyzeOptions);
  // A caller who decides which files may be read has not allowed databases.
  const { readFile } = options;
  const sources = readFile ? { readFile } : { readFile: filesIn("."), readRecords: databasesIn(".") };
  return withWorkforce(options, (workforce) => analyzeAlone<Name>(input, { ...options, workforce, ...sources }));
}
