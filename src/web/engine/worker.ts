// The entry of the engine's worker.
import type { Conditions } from "../../analyses/analysis-type.js";
import { loadType } from "../../analyses/registry.js";
import { BathtubError } from "../../common/errors.js";
import { replyTo } from "../../host/tasks.js";
import { conditionsIn } from "../../study/conditions.js";
import type { Outcome } from "../../study/outcome.js";
import { prepare, runStudy } from "../../study/run-study.js";
import { type InputFile, openStudy } from "../../study/study.js";
import type { Edit } from "../edits/edit.js";
import { connect } from "./channel.js";
import { LiveStudy } from "./live-study.js";
import type { PageSide, RunRequest, Sources, StudyText } from "./messages.js";
import { TaskPool } from "./task-pool.js";

/** The number of the run that is wanted. Where memory can be shared, the page sets it even while this thread is busy. */
let wanted: Int32Array = new Int32Array(1);

const sources: Sources = {
  readFile: (path) => page("readFile", path),
  readRecords: (database) => page("readRecords", database),
};
const helpers = new TaskPool();
const live = new LiveStudy({
  ...sources,
  helpers,
  update: (run, update) => void page("update", run, update),
  progress: (run, progress) => void page("progress", run, progress),
  isSuperseded: (run) => Atomics.load(wanted, 0) > run,
});

const handlers = {
  share: (flag: Int32Array): void => void (wanted = flag),
  supersede: (run: number): void => void Atomics.store(wanted, 0, run),
  run: (request: RunRequest): Promise<void> => live.run(request),
  show: (name: string | undefined): void => live.show(name),
  forget: (name: string): void => live.forget(name),
  conditions: (name: string, failed: readonly string[]): Conditions => live.conditions(name, failed),
  stop: (): void => helpers.stop(),
  replyTo,

  async report(format: "html" | "xlsx"): Promise<string | Uint8Array> {
    const { outcome } = live;
    if (!outcome) {
      const hint = "Put right any mistakes, and run what was cancelled.";
      throw new BathtubError([{ message: "A report needs the result of every analysis.", hint }]);
    }
    if (format === "html") return (await import("../../report/html-report.js")).htmlReport(outcome);
    return (await import("../../report/xlsx-report.js")).xlsxReport(outcome);
  },

  async evaluate(
    { name, text }: StudyText,
    edits: readonly Edit[],
    only?: readonly string[],
  ): Promise<Outcome["results"]> {
    const { applyEdits } = await import("../edits/edit.js");
    const study = await openStudy([{ name, content: applyEdits(text, edits) }], sources.readFile);
    return (await runStudy({ ...study, readRecords: sources.readRecords }, { only })).results;
  },

  /** As `conditions`, in a worker that has not run the study. */
  async conditionsInText(
    { name, text }: StudyText,
    analysis: string,
    failed: readonly string[],
  ): Promise<Awaited<Conditions>> {
    const study = await openStudy([{ name, content: text }], sources.readFile);
    return conditionsIn(await prepare(study, {}), analysis, failed);
  },

  /** A study that is not the open one, for the preview of an import. */
  async tryOut({ name, text }: StudyText): Promise<Pick<Outcome, "results" | "warnings">> {
    const { results, warnings } = await runStudy(await openStudy([{ name, content: text }], sources.readFile));
    return { results, warnings };
  },

  /** A model in another format, as the text of a study. */
  async convert(files: readonly InputFile[]): Promise<{ value: string; warnings: string[] }> {
    const { convertStudy } = await import("../../study/export/convert.js");
    return convertStudy(await openStudy(files, sources.readFile), ".yaml");
  },
};
export type WorkerSide = typeof handlers;

const page = connect<WorkerSide, PageSide>(self, handlers);

// Nearly every study needs these, and the page is not yet ready to ask. A failure will show when it does.
void Promise.allSettled([import("../../formats/yaml.js"), loadType("block-diagram")]);
