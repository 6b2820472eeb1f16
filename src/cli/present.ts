import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { fails } from "../analyses/what-if/requirement-result.js";
import { inWords } from "../common/suggest.js";
import { writeWhole } from "../host/files.js";
import { type WorkOptions, withWorkforce } from "../host/workforce.js";
import { htmlReport } from "../report/html-report.js";
import { type JunitReportOptions, junitReport } from "../report/junit-report.js";
import { markdownReport } from "../report/markdown-report.js";
import { printable } from "../report/plain-text.js";
import { textReport } from "../report/text-report.js";
import { xlsxReport } from "../report/xlsx-report.js";
import type { Outcome } from "../study/outcome.js";
import { type RunOptions, runStudy } from "../study/run-study.js";
import type { Study } from "../study/study.js";
import { exitStatus } from "./exit-status.js";
import { usageError } from "./output.js";
import { ProgressLine } from "./progress.js";

export interface OutputFlags {
  readonly json?: boolean;
  readonly report?: readonly string[];
  readonly details?: boolean;
  readonly cutSets?: string;
  readonly strict?: boolean;
}

type ReportWriter = (outcome: Outcome, options: JunitReportOptions) => Promise<string | Uint8Array>;

const reportWriters = new Map<string, ReportWriter>([
  [".html", htmlReport],
  [".htm", htmlReport],
  [".xlsx", xlsxReport],
  [".md", markdownReport],
  [".xml", junitReport],
]);

function reportWriterFor(path: string): ReportWriter {
  const writer = reportWriters.get(extname(path).toLowerCase());
  if (!writer) throw usageError("--report", `The name of a report must end in ${inWords([...reportWriters.keys()])}.`);
  return writer;
}

/** JUnit's files end as Open-PSA's do. */
async function checkNotAModel(path: string): Promise<void> {
  const text = /\.xml$/i.test(path) ? await readFile(path, "utf8").catch(() => "") : "";
  if (text.includes("<opsa-mef"))
    throw usageError("--report", `${path} is an Open-PSA model.`, "Give the report another name.");
}

/** Lends threads and a progress line to some work. With `mayStop`, Ctrl-C asks it for its result so far. */
export function working<Value>(
  options: RunOptions & WorkOptions,
  work: (options: RunOptions) => Promise<Value>,
  mayStop = true,
  progress = new ProgressLine(),
): Promise<Value> {
  // Ctrl-C is caught only while there is a result so far to give; otherwise it ends the process at once.
  const stop = new AbortController();
  const onInterrupt = (): void => stop.abort();
  return withWorkforce(
    { ...options, signal: stop.signal },
    (workforce) => work({ ...options, workforce, onProgress: progress.update }),
    (isStoppable) =>
      isStoppable && mayStop ? process.once("SIGINT", onInterrupt) : process.off("SIGINT", onInterrupt),
  ).finally(() => progress.clear());
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`Warning: ${printable(warning)}\n`);
}

export const terminalWidth = (): number => Math.min(120, Math.max(60, process.stdout.columns || 100));

/** Runs a study, prints and writes what the flags ask for, and gives the exit status. */
export async function runAndPresent(
  study: Study,
  options: RunOptions & WorkOptions,
  { json, report = [], details, cutSets, strict }: OutputFlags,
): Promise<number> {
  const reports = report.map((path) => [path, reportWriterFor(path)] as const);
  for (const path of report) await checkNotAModel(path);
  if (cutSets !== undefined && !/\.csv$/i.test(cutSets))
    throw usageError("--cut-sets", "The name of this file must end in .csv.");
  const progress = new ProgressLine();
  const outcome = await working(options, (lent) => runStudy(study, lent), true, progress);
  printWarnings(outcome.warnings);
  const style = { details, colour: process.stdout.isTTY && process.stdout.hasColors(), width: terminalWidth() };
  process.stdout.write(json ? `${JSON.stringify(outcome, undefined, 2)}\n` : textReport(outcome, style));
  if (reports.length > 0 && !json) process.stderr.write("\n");
  for (const [path, write] of reports) {
    await writeWhole(path, await write(outcome, { strict }));
    process.stderr.write(`Wrote ${printable(path)}\n`);
  }
  if (cutSets !== undefined) {
    const { cutSetCsv } = await import("../report/cut-set-csv.js");
    await writeWhole(cutSets, cutSetCsv(outcome)).finally(() => progress.clear());
    process.stderr.write(`Wrote ${printable(cutSets)}\n`);
  }
  return outcome.requirements.some((one) => fails(one, strict)) ? exitStatus.requirementMissed : exitStatus.done;
}
