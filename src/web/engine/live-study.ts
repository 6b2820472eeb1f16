import type { Conditions } from "../../analyses/analysis-type.js";
import type { Workforce } from "../../common/control.js";
import type { Definition } from "../../study/definitions.js";
import type { Outcome } from "../../study/outcome.js";
import { prepare } from "../../study/run-study.js";
import { openStudy } from "../../study/study.js";
import { LiveRun } from "./live-run.js";
import { asMistake, problemsOf, withPaths } from "./located.js";
import type { Remembered } from "./memory.js";
import type { PageSide, RunRequest, Update } from "./messages.js";

export interface Helpers extends Workforce {
  readonly isStoppable: boolean;
  /** Whether any work has been stopped since this was last asked. */
  wasStopped(): boolean;
}

export interface Surroundings extends PageSide {
  /** A later edit has made this run pointless. */
  isSuperseded(run: number): boolean;
  readonly helpers?: Helpers;
}

class Superseded extends Error {}

const progressGap = 100;

/** Lets messages in, without the least delay that timers have. */
function pause(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

/** Runs one version of a study after another, working out only what has changed. */
export class LiveStudy {
  /** Of the last run, if that was complete. */
  outcome: Outcome | undefined;
  readonly #around: Surroundings;
  readonly #memory = new Map<string, Remembered>();
  readonly #durations = new Map<string, number>();
  #latest: { readonly id: number; readonly run: LiveRun } | undefined;
  /** It answers for the study until the next version has been read. */
  #begun: LiveRun | undefined;
  #shown: string | undefined;
  #runId = 0;
  #working: string | undefined;
  #toldAt = 0;

  constructor(around: Surroundings) {
    this.#around = around;
  }

  /** This analysis is on the screen: it runs first, and its details are sent. */
  show(name: string | undefined): void {
    this.#shown = name;
    const remembered = name === undefined ? undefined : this.#latest?.run.found.get(name);
    if (name === undefined || !remembered || remembered.details || !this.#latest) return;
    try {
      remembered.details = remembered.presented.details();
    } catch (error) {
      if (error instanceof Superseded) return;
      const notes = problemsOf(error).map(({ message }) => message);
      remembered.details = [{ kind: "notes", title: "The details cannot be shown", notes }];
    }
    this.#around.update(this.#latest.id, { details: [name, remembered.details] });
  }

  conditions(name: string, failed: readonly string[]): Conditions {
    return this.#begun?.conditions(name, failed);
  }

  forget(name: string): void {
    this.#memory.delete(name);
  }

  async run(request: RunRequest): Promise<void> {
    const { id } = request;
    const tell = (update: Update): void => {
      this.#around.update(id, update);
      this.show(this.#shown);
    };
    [this.outcome, this.#latest, this.#runId] = [undefined, undefined, id];
    try {
      const run = await this.#prepare(request);
      this.#latest = { id, run };
      const begun = await run.begin();
      this.#begun = run;
      tell(begun);
      const rank = (name: string): number => (name === this.#shown ? -1 : (this.#durations.get(name) ?? 0));
      for (let result = run.next(rank); result; result = run.next(rank)) {
        tell(await this.#runOne(run, result, request));
        await pause();
        if (this.#around.isSuperseded(id)) return;
      }
      this.outcome = await run.conclude();
      tell({ problems: run.problems });
    } catch (error) {
      if (!(error instanceof Superseded)) tell({ problems: problemsOf(error).map((problem) => asMistake(problem)) });
    }
  }

  /** One for all runs, because a result that was kept may work out its details in a later one. */
  readonly #onProgress = (_: string, task: string, fraction?: number): void => {
    const [around, name] = [this.#around, this.#working];
    if (around.isSuperseded(this.#runId)) throw new Superseded();
    if (name === undefined || performance.now() - this.#toldAt < progressGap) return;
    this.#toldAt = performance.now();
    around.progress(this.#runId, { name, task, fraction, isStoppable: around.helpers?.isStoppable });
  };

  async #prepare({ id, name, content, stamps, wantsData }: RunRequest): Promise<LiveRun> {
    const around = this.#around;
    const opened = await openStudy([{ name, content }], around.readFile);
    if (around.isSuperseded(id)) throw new Superseded();
    if (wantsData) around.update(id, { data: opened.source.data });
    const study = withPaths({ ...opened, readRecords: around.readRecords });
    const prepared = await prepare(study, { onProgress: this.#onProgress, workforce: around.helpers });
    return new LiveRun(study, prepared, stamps, this.#memory);
  }

  async #runOne(run: LiveRun, result: Definition, { id, cancelled }: RunRequest): Promise<Update> {
    const [{ name }, key, started] = [result, run.keyOf(result), performance.now()];
    if (cancelled.get(name) === key) return { ...run.giveUp(result), cancelled: name };
    const { helpers } = this.#around;
    this.#around.progress(id, { name, key });
    this.#working = name;
    helpers?.wasStopped();
    try {
      return await run.run(result, () => helpers?.wasStopped() ?? false);
    } catch (error) {
      if (error instanceof Superseded) throw error;
      return run.giveUp(result, problemsOf(error));
    } finally {
      this.#working = undefined;
      this.#durations.set(name, performance.now() - started);
    }
  }
}
