import type { Conditions } from "../../analyses/analysis-type.js";
import type { Outcome } from "../../study/outcome.js";
import type { InputFile } from "../../study/study.js";
import type { Edit } from "../edits/edit.js";
import type { Sources, StudyText } from "./messages.js";
import { type EngineWorker, startWorker } from "./start-worker.js";

/** A second worker, so that neither its work nor the study's own run waits for the other. */
export class SideRuns {
  readonly #sources: Sources;
  #side: { readonly worker: EngineWorker; calls: number } | undefined;

  constructor(sources: Sources) {
    this.#sources = sources;
  }

  async #aside<Value>(work: (worker: EngineWorker) => Promise<Value>): Promise<Value> {
    // Calls pile up only behind one that is slow, and by then nobody waits for it.
    if (this.#side && this.#side.calls >= 3) {
      this.#side.worker.end();
      this.#side = undefined;
    }
    const side = (this.#side ??= {
      worker: startWorker({ ...this.#sources, update() {}, progress() {} }),
      calls: 0,
    });
    side.calls++;
    return work(side.worker).finally(() => side.calls--);
  }

  evaluate(study: StudyText, edits: readonly Edit[], only?: readonly string[]): Promise<Outcome["results"]> {
    return this.#aside(({ call }) => call("evaluate", study, edits, only));
  }

  conditions(study: StudyText, name: string, failed: readonly string[]): Promise<Awaited<Conditions>> {
    return this.#aside(({ call }) => call("conditionsInText", study, name, failed));
  }

  convert(files: readonly InputFile[]): Promise<{ value: string; warnings: string[] }> {
    return this.#aside(({ call }) => call("convert", files));
  }
}
