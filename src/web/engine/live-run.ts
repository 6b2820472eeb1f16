import type { Conditions } from "../../analyses/analysis-type.js";
import type { AnalysisResult } from "../../analyses/registry.js";
import { verdictOf } from "../../analyses/what-if/requirement-result.js";
import { BathtubError, type Path, type Problem } from "../../common/errors.js";
import { valueText } from "../../report/overview.js";
import { conditionsIn } from "../../study/conditions.js";
import type { Definition } from "../../study/definitions.js";
import type { Outcome } from "../../study/outcome.js";
import type { Requirement } from "../../study/requirements.js";
import { type Prepared, runPrepared } from "../../study/run-study.js";
import { withNeeds } from "../../study/running-order.js";
import type { Study } from "../../study/study.js";
import { judge } from "../../study/verdicts/judge.js";
import { asMistake, asWarning, pathOf } from "./located.js";
import { keyOf, type Remembered, stampsOf, stillHolds } from "./memory.js";
import type { Answer, RunRequest, Update } from "./messages.js";

/** One version of a study, run an analysis at a time, so that a mistake or a long wait in one holds up no other. */
export class LiveRun {
  readonly #study: Study;
  readonly #prepared: Prepared;
  readonly #stamps: RunRequest["stamps"];
  readonly #memory: Map<string, Remembered>;
  /** The results of this run, kept or new. */
  readonly found = new Map<string, Remembered>();
  /** Analyses that will have no result. */
  readonly #lost = new Set<string>();
  readonly #owners = new Map<string, Path>();
  #unjudged: readonly Requirement[];
  #waiting: readonly Definition[] = [];

  constructor(study: Study, prepared: Prepared, stamps: RunRequest["stamps"], memory: Map<string, Remembered>) {
    [this.#study, this.#prepared, this.#stamps, this.#memory] = [study, prepared, stamps, memory];
    this.#unjudged = prepared.requirements;
  }

  /** Takes over the results that still hold. */
  async begin(): Promise<Update> {
    const { log, order, scope, evaluator } = this.#prepared;
    for (const problem of log.found.mistakes) {
      const [section, name] = pathOf(problem) ?? [];
      if (section === "analyses" && name !== undefined) this.#lost.add(String(name));
      // A mistake in anything shared may have hidden who depends on it.
      else if (section !== "requirements") return { problems: this.problems };
    }
    this.#waiting = order.filter(({ section }) => section === "results");
    // Its variants are whole studies, and each would have the same mistake.
    for (const { name, type } of this.#waiting) if (type?.varies && log.reports > 0) this.#lost.add(name);
    for (const name of this.#memory.keys()) if (!scope.has("results", name)) this.#memory.delete(name);
    const kept = new Set<Remembered>();
    for (const result of this.#waiting) {
      const earlier = this.#memory.get(result.name);
      if (!earlier || this.#isLost(result)) continue;
      if (!stillHolds(earlier, { key: this.keyOf(result), stamps: this.#stamps, kept })) continue;
      kept.add(earlier);
      this.found.set(result.name, earlier);
      scope.values.set(result, earlier.value);
      evaluator.presented.set(result.name, earlier.presented);
      for (const { path, message } of earlier.warned) log.warn(path, message);
      await evaluator.complete([...withNeeds([result])]);
    }
    return { kept: [...kept].map(({ presented }) => presented.name), ...(await this.#findings()) };
  }

  keyOf(result: Definition): string {
    return keyOf(this.#prepared, [...withNeeds([result])], this.#stamps);
  }

  conditions(name: string, failed: readonly string[]): Conditions {
    return conditionsIn(this.#prepared, name, failed);
  }

  #resultsBehind(definitions: Iterable<Definition>): Definition[] {
    return [...withNeeds(definitions)].filter(({ section }) => section === "results");
  }

  #isLost(result: Definition): boolean {
    return this.#lost.size > 0 && this.#resultsBehind([result]).some(({ name }) => this.#lost.has(name));
  }

  /** The next analysis to run: the one with the least `rank`, or something that it needs. */
  next(rank: (name: string) => number): Definition | undefined {
    this.#waiting = this.#waiting.filter((result) => !this.found.has(result.name) && !this.#isLost(result));
    if (this.#waiting.length === 0) return undefined;
    const wanted = this.#waiting.reduce((best, other) => (rank(other.name) < rank(best.name) ? other : best));
    return this.#resultsBehind([wanted]).find(({ name }) => !this.found.has(name));
  }

  giveUp({ name, path }: Definition, problems: readonly Problem[] = []): Update {
    this.#lost.add(name);
    for (const { message, hint } of problems) this.#prepared.log.add({ path, isKey: true, message, hint });
    return { problems: this.problems };
  }

  async run(result: Definition, wasStopped: () => boolean): Promise<Update> {
    const { log, scope, evaluator } = this.#prepared;
    const [warnings, mistakes] = [log.warned.length, log.found.mistakes.length];
    await evaluator.complete([...withNeeds([result])]);
    for (const { message } of log.found.mistakes.slice(mistakes)) this.#owners.set(message, result.path);
    const presented = evaluator.presented.get(result.name);
    if (!presented) return this.giveUp(result);
    const [value, stamps, isStopped] = [scope.values.get(result), stampsOf(presented, this.#stamps), wasStopped()];
    const answer: Answer = {
      result: value as AnalysisResult,
      summary: presented.summary(),
      unit: scope.unit,
      isStopped,
    };
    const behind = this.#resultsBehind(result.needs).flatMap(({ name }) => this.found.get(name) ?? []);
    const warned = log.warned.slice(warnings);
    const remembered = { key: this.keyOf(result), stamps, behind, value, presented, warned, isStopped };
    for (const results of [this.#memory, this.found]) results.set(result.name, remembered);
    return { answer: [result.name, answer], ...(await this.#findings()) };
  }

  async #findings(): Promise<Update> {
    const { scope, evaluator } = this.#prepared;
    const ready = this.#unjudged.filter(({ needs }) =>
      this.#resultsBehind(needs).every(({ name }) => this.found.has(name)),
    );
    this.#unjudged = this.#unjudged.filter((requirement) => !ready.includes(requirement));
    await evaluator.complete([...withNeeds(ready.flatMap(({ needs }) => [...needs]))]);
    const judgements = (await judge(ready, evaluator, false)).map((verdict) => {
      const [name, value] = [verdictOf(verdict), valueText(verdict, scope.unit)];
      return [verdict.requirement, { met: name === "met", isInDoubt: name === "in-doubt", value }] as const;
    });
    return { judgements, problems: this.problems };
  }

  get problems(): Update["problems"] {
    const { mistakes, warnings } = this.#prepared.log.found;
    return [
      ...mistakes.map((problem) => asMistake(problem, pathOf(problem) ?? this.#owners.get(problem.message))),
      ...warnings.map(asWarning),
    ];
  }

  /** What the command would have given, if every analysis has its result. */
  async conclude(): Promise<Outcome | undefined> {
    if (this.#lost.size > 0) return undefined;
    try {
      return await runPrepared(this.#prepared, this.#study, {});
    } catch (error) {
      if (error instanceof BathtubError) return undefined;
      throw error;
    }
  }
}
