import type { Conditions } from "../../analyses/analysis-type.js";
import { Store } from "../state/store.js";
import { type Findings, noFindings, outdated, updated, within } from "./findings.js";
import { asMistake, problemsOf } from "./located.js";
import type { Progress, RunRequest, Sources, Update } from "./messages.js";
import { type EngineWorker, startWorker } from "./start-worker.js";

type Version = Omit<RunRequest, "id" | "cancelled">;

/** How long, in ms, a superseded analysis has to give way before its worker is ended, and what that remembers lost. */
const grace = globalThis.crossOriginIsolated ? 2000 : 700;

const gatheringTime = 100;

const ignore = (): void => {};

/** The page's end of the engine. One run is under way at a time, and the latest edit supersedes it. */
export class Engine {
  readonly findings = new Store<Findings>(noFindings);
  readonly progress = new Store<Progress | undefined>(undefined);
  readonly #sources: Sources;
  readonly #onData: (data: unknown) => void;
  readonly #wanted = new Int32Array(globalThis.crossOriginIsolated ? new SharedArrayBuffer(4) : new ArrayBuffer(4));
  readonly #cancelled = new Map<string, string>();
  readonly #gathered: (readonly [run: number, Update])[] = [];
  #gathering: ReturnType<typeof setTimeout> | undefined;
  #worker: EngineWorker;
  #version: Version | undefined;
  #shown: string | undefined;
  #running: Promise<void> | undefined;
  #deadline: ReturnType<typeof setTimeout> | undefined;

  /** `onData` hears what the present text says, where a run `wantsData`. */
  constructor(sources: Sources, onData: (data: unknown) => void) {
    this.#onData = onData;
    this.#sources = sources;
    this.#worker = this.#start();
  }

  #start(): EngineWorker {
    const worker = startWorker({
      ...this.#sources,
      update: (run, update) => {
        if (worker !== this.#worker) return;
        if (update.data === undefined) this.#take(run, update);
        else if (run === this.#wanted[0]) this.#onData(update.data);
      },
      progress: (run, progress) => {
        if (worker !== this.#worker) return;
        this.progress.set(progress.key === undefined ? { ...this.progress.value, ...progress } : progress);
        if (run !== this.#wanted[0]) this.#setDeadline();
      },
    });
    worker.call("share", this.#wanted).catch(ignore);
    worker.call("show", this.#shown).catch(ignore);
    return worker;
  }

  /** The analysis on the screen is drawn at once. The others are gathered, since each drawing slows the worker too. */
  #take(run: number, update: Update): void {
    this.#gathered.push([run, update]);
    const name = (update.answer ?? update.details)?.[0];
    if (name !== undefined && name === this.#shown) this.#publish();
    else this.#gathering ??= setTimeout(() => this.#publish(), gatheringTime);
  }

  #publish(change = (findings: Findings): Findings => findings): void {
    clearTimeout(this.#gathering);
    this.#gathering = undefined;
    const taken = this.#gathered
      .splice(0)
      .reduce((findings, [run, update]) => updated(findings, update, run === this.#wanted[0]), this.findings.value);
    this.findings.set(change(taken));
  }

  #restart(): void {
    this.#worker.end();
    this.#worker = this.#start();
  }

  #setDeadline(): void {
    this.#deadline ??= setTimeout(() => this.#restart(), grace);
  }

  /** Forgets the study. */
  reset(): void {
    if (this.#version === undefined) return;
    this.#version = undefined;
    this.#wanted[0]++;
    this.#cancelled.clear();
    // What a run still has to say would be taken for the next study's.
    if (this.#running) this.#restart();
    else this.prune(() => false);
    this.#publish(() => noFindings);
  }

  run(version: Version | undefined = this.#version): void {
    if (version === undefined) return;
    this.#version = version;
    this.#worker.call("supersede", Atomics.add(this.#wanted, 0, 1) + 1).catch(ignore);
    this.#publish(outdated);
    if (this.progress.value) this.#setDeadline();
    this.#running ??= this.#runUntilCurrent();
  }

  async #runUntilCurrent(): Promise<void> {
    for (let id = 0; id !== this.#wanted[0] && this.#version; ) {
      id = this.#wanted[0];
      await this.#worker.call("run", { ...this.#version, id, cancelled: this.#cancelled }).catch((error: unknown) => {
        const problems = problemsOf(error).map((problem) => asMistake(problem));
        this.#take(id, { problems });
      });
      clearTimeout(this.#deadline);
      this.#deadline = undefined;
      this.progress.set(undefined);
    }
    this.#running = undefined;
    this.#publish((findings) => ({ ...findings, isRunning: false }));
  }

  /** Forgets the analyses that are gone, or have changed their type. */
  prune(isThere: (name: string, type: string) => boolean): void {
    this.#publish();
    const { value } = this.findings;
    for (const [name, { result }] of value.answers)
      if (!isThere(name, result.type)) this.#worker.call("forget", name).catch(ignore);
    this.findings.set(within(value, isThere));
  }

  show(name: string | undefined): void {
    this.#shown = name;
    this.#worker.call("show", name).catch(ignore);
  }

  conditions(name: string, failed: readonly string[]): Promise<Awaited<Conditions>> {
    return this.#worker.call("conditions", name, failed);
  }

  /** Ends the simulation under way, which gives its figures so far. */
  stop(): void {
    this.#worker.call("stop").catch(ignore);
  }

  /** Drops the analysis under way until it is changed or run again. The others go on. */
  cancel(): void {
    const { name, key } = this.progress.value ?? {};
    if (name === undefined || key === undefined) return;
    this.#cancelled.set(name, key);
    this.run();
  }

  runAgain(name: string): void {
    this.#cancelled.delete(name);
    this.#worker.call("forget", name).catch(ignore);
    this.run();
  }

  /** Waits for the results. */
  async report(format: "html" | "xlsx"): Promise<string | Uint8Array> {
    await this.#running;
    return this.#worker.call("report", format);
  }
}
