import type { Method } from "../system/figures/result.js";
import type { AnalysisContext, Solution } from "../analyses/analysis-type.js";
import type { View } from "../analyses/views.js";
import type { ErrorSource } from "../analyses/what-if/inquiry.js";
import type { Control } from "../common/control.js";
import { BathtubError, CalculationError } from "../common/errors.js";
import { lazy } from "../common/lazy.js";
import { resolveAll, unresolved } from "../schema/deferred.js";
import type { Definition } from "./definitions.js";
import { findNonValue, type PresentedAnalysis } from "./outcome.js";
import type { ProblemLog } from "./problem-log.js";
import type { RunOptions } from "./run-study.js";
import type { LinkedStudy } from "./running-order.js";
import type { SourceFiles } from "./source-files.js";
import type { StudyScope } from "./study-scope.js";
import type { Positions } from "./verdicts/positions.js";

interface AnalysisHeading {
  readonly type: string;
  readonly title?: string;
  readonly description?: string;
}

export interface EvaluatorOptions
  extends Pick<RunOptions, "onProgress">,
    Pick<Control, "workforce" | "isPaired" | "memory"> {
  /** It works for a what-if analysis, so its own variants stay in this thread. */
  readonly isVariant?: boolean;
  /** Where in their ranges some figures are read, in place of their estimates. */
  readonly positions?: Positions;
}

/** However exactly an analysis is solved, it is no better than the figures that went into it. */
function withInputsNoted(solution: Solution, approximations: ReadonlySet<string>): Solution {
  if (approximations.size === 0) return solution;
  const { methods = [], ...figures }: { readonly methods?: readonly Method[] } = solution.result;
  const assumptions = [...approximations].map((figure) => `it takes ${figure}, which is approximate or simulated`);
  return {
    ...solution,
    result: {
      ...solution.result,
      methods: [...methods, { figures: Object.keys(figures), solver: "its inputs", exact: false, assumptions }],
    },
  };
}

/** A plot asks for more than the result did, and must not take the result with it when that cannot be had. */
function unlessUnsolved(details: () => View[]): View[] {
  try {
    return details();
  } catch (error) {
    if (!(error instanceof CalculationError)) throw error;
    return [{ kind: "notes", title: "No plots or tables", notes: [error.problems[0].message] }];
  }
}

/** Works out a study's definitions one by one, gathering mistakes instead of stopping at the first. */
export class Evaluator {
  readonly presented = new Map<string, PresentedAnalysis>();
  /** For some results: the only figures that will be read. */
  readonly figuresRead = new Map<Definition, ReadonlySet<string>>();
  readonly linked: LinkedStudy;
  readonly files: SourceFiles;
  readonly options: EvaluatorOptions;
  /** In a variant whose numbers have been changed in place: the study with them written in. */
  variedData: (() => unknown) | undefined;
  readonly #scope: StudyScope;
  readonly #log: ProblemLog;

  constructor(linked: LinkedStudy, files: SourceFiles, options: EvaluatorOptions) {
    const isVaried = [...linked.definitions.sections.analyses.values()].some(({ type }) => type?.varies);
    this.linked = linked;
    this.files = files;
    this.options = { ...options, memory: options.memory ?? (isVaried ? new Map() : undefined) };
    this.#scope = linked.scope;
    this.#scope.positions = options.positions;
    this.#log = linked.log;
  }

  /** Resolves a definition as far as it can be now. What waits for a result stays unresolved, with no mistake. */
  resolve(definition: Definition): void {
    const scope = this.#scope;
    const approximations = new Set<string>();
    const value = scope.gatherApproximations(approximations, () =>
      resolveAll(definition.parsed, definition.path, scope),
    );
    if (approximations.size > 0) scope.approximations.set(definition, approximations);
    else scope.approximations.delete(definition);
    if (value !== unresolved && definition.isSound) this.#scope.values.set(definition, value);
  }

  /** Works out these definitions, which are in running order. One that needs a failed one is passed over. */
  async complete(definitions: readonly Definition[]): Promise<void> {
    const failed = new Set<Definition>();
    for (const definition of definitions) {
      if (failed.size === 0 || ![...definition.needs].some((need) => failed.has(need))) {
        if (this.#scope.values.has(definition)) continue;
        if (definition.section === "results") await this.run(definition);
        else this.resolve(definition);
        if (this.#scope.values.has(definition)) continue;
      }
      failed.add(definition);
    }
  }

  check(analysis: Definition): void {
    const input = this.#scope.values.get(analysis);
    try {
      if (input !== undefined) analysis.type?.check?.(input, this.contextFor(analysis));
    } catch (error) {
      this.#record(analysis, error);
    }
  }

  async run(definition: Definition): Promise<void> {
    const { name, type } = definition;
    if (!type || this.#scope.values.has(definition)) return;
    const input = this.#scope.resolved("analyses", name) as AnalysisHeading;
    const errorSources = new Map<string, ErrorSource>();
    const context = this.contextFor(definition, errorSources);
    const reportsBefore = this.#log.reports;
    try {
      const solution = withInputsNoted(await type.run(input, context), this.#scope.approximationsBehind([definition]));
      if (this.#log.reports > reportsBefore) return;
      const keys = findNonValue(solution.result);
      if (keys)
        throw new CalculationError(
          `Working out ${[name, ...keys].join(".")} left the range of numbers.`,
          "Look for an input that is extremely large or small. If there is none, please report this.",
        );
      this.#scope.values.set(definition, { type: input.type, ...solution.result });
      this.presented.set(name, {
        name,
        type: input.type,
        title: input.title,
        description: input.description,
        solution,
        sources: this.files.readBy(name),
        errorSources,
        summary: lazy(() => type.summary(solution, context)),
        details: lazy(() => unlessUnsolved(() => type.details(solution, context))),
        cutSets: solution.points?.eachCutSet.bind(solution.points),
      });
    } catch (error) {
      this.#record(definition, error);
    }
  }

  solutionOf({ section, name }: Definition): Solution | undefined {
    return section === "results" ? this.presented.get(name)?.solution : undefined;
  }

  #record({ path }: Definition, error: unknown): void {
    if (!(error instanceof BathtubError)) throw error;
    for (const problem of error.problems) {
      if (problem.location) this.#log.addProblem(problem);
      else this.#log.add({ path, isKey: true, message: problem.message, hint: problem.hint });
    }
  }

  /** `errorSources` gathers those that a what-if analysis reads. */
  contextFor(definition: Definition, errorSources = new Map<string, ErrorSource>()): AnalysisContext {
    const { name, path } = definition;
    const { onProgress, workforce, isPaired, memory } = this.options;
    const control: Control = {
      progress: (task, fraction) => onProgress?.(name, task, fraction),
      figures: this.figuresRead.get(definition),
      workforce,
      isPaired,
      memory,
    };
    return {
      name,
      path,
      scope: this.#scope,
      control,
      ...this.files.readersFor(name),
      inquire: async (question) =>
        (await import("./variants/inquiry.js")).inquire(this, question, control, errorSources),
      reject: (keys, message, hint) => {
        this.#scope.report([...path, ...keys], message, hint);
        throw new BathtubError([]);
      },
    };
  }
}
