import type { Workforce } from "../common/control.js";
import type { AnalysisContext } from "../analyses/analysis-type.js";
import type { AnalysisResult } from "../analyses/registry.js";
import { byName, isRecord } from "../common/records.js";
import { inWords, quote, suggest } from "../common/suggest.js";
import type { Scope } from "../schema/deferred.js";
import type { Definition, Definitions } from "./definitions.js";
import { Evaluator } from "./evaluator.js";
import { inputViews } from "./input-views.js";
import { createOutcome, type Outcome } from "./outcome.js";
import { applyOverrides, describeOverrides, type Overrides } from "./overrides.js";
import type { ProblemLog } from "./problem-log.js";
import { type LinkedStudy, linkStudy, withNeeds } from "./running-order.js";
import { filesReadBy, ownFiles, SourceFiles } from "./source-files.js";
import type { Study } from "./study.js";
import { judge } from "./verdicts/judge.js";

export interface RunOptions extends Overrides {
  /** Runs just these analyses and what they need. */
  readonly only?: readonly string[];
  /** Called often during long work, with the share done where it is known. Throw from it to cancel the run. */
  readonly onProgress?: (analysis: string, task: string, fraction?: number) => void;
  /** @internal */
  readonly workforce?: Workforce;
  /** @internal */
  readonly isPaired?: boolean;
}

function chosenResults(
  { sections: { results } }: Definitions,
  only: readonly string[] | undefined,
  log: ProblemLog,
): Definition[] {
  // A name may itself hold a comma.
  const names = only?.flatMap((text) => (results.has(text) ? text : text.split(",").map((name) => name.trim())));
  return (names ?? [...results.keys()]).flatMap((name) => {
    const result = results.get(name);
    if (!result)
      log.addProblem({
        location: { file: "--only" },
        message: `There is no analysis named ${quote(name)}.`,
        hint: suggest(name, results.keys()),
      });
    return result ?? [];
  });
}

/** A component that nothing uses was probably meant to be wired in. */
function warnOfUnused({ sections }: Definitions, used: ReadonlySet<Definition>, log: ProblemLog): void {
  const unused = [...sections.components.values()].filter((component) => !used.has(component));
  if (unused.length === 0) return;
  const names = unused.slice(0, 5).map(({ name }) => quote(name));
  log.warn(
    unused[0].path,
    `No analysis uses ${inWords(unused.length > 5 ? [...names, `${unused.length - 5} more`] : names)}.`,
  );
}

/** A model may hold trees that nothing uncertain reaches. Where others can be sampled, those are passed over. */
async function linkWithOverrides({ source }: Study, options: RunOptions): Promise<LinkedStudy> {
  const linked = await linkStudy(await applyOverrides(source, options));
  if (options.uncertainty === undefined) return linked;
  const { analyses, results } = linked.definitions.sections;
  const mayVary = ({ section, written }: Definition): boolean =>
    isRecord(written) &&
    (section === "parameters" ? "uncertainty" in written : section === "analyses" && written.type !== "fault-tree");
  const trees = [...analyses.values()].filter(({ name }) => results.has(`${name} uncertainty`));
  const certain = trees.filter((tree) => ![...withNeeds([tree])].some(mayVary)).map(({ name }) => name);
  if (certain.length === 0 || certain.length === trees.length) return linked;
  return linkStudy(await applyOverrides(source, options, certain));
}

export interface Prepared extends LinkedStudy {
  readonly chosen: readonly Definition[];
  readonly evaluator: Evaluator;
}

/** Reads and checks a study, but runs nothing. Its mistakes are left in the log. */
export async function prepare(study: Study, options: RunOptions): Promise<Prepared> {
  const linked = await linkWithOverrides(study, options);
  const { log, definitions, order } = linked;
  const chosen = chosenResults(definitions, options.only, log);

  // Everything that can be found without running anything is reported before the first analysis starts.
  const evaluator = new Evaluator(linked, new SourceFiles(study), options);
  for (const definition of order) if (definition.section !== "results") evaluator.resolve(definition);
  for (const analysis of definitions.sections.analyses.values()) evaluator.check(analysis);

  return { ...linked, chosen, evaluator };
}

/** A study with every value worked out, but with only those analyses run whose results others read. */
export interface ResolvedStudy {
  /** As it stands in its file. */
  readonly data: unknown;
  readonly title?: string;
  readonly scope: Scope;
  readonly contexts: readonly AnalysisContext[];
}

/** Checks a study and hands it to `use`, which may report mistakes and warnings in it. */
export async function resolveStudy<Value>(
  study: Study,
  use: (resolved: ResolvedStudy) => Value,
): Promise<{ value: Value; warnings: string[] }> {
  const { log, definitions, scope, order, evaluator } = await prepare(study, {});
  log.throwIfAny();
  const needed = withNeeds(order.filter(({ section }) => section !== "results"));
  await evaluator.complete(order.filter((definition) => needed.has(definition)));
  log.throwIfAny();
  const contexts = [...definitions.sections.analyses.values()].map((analysis) => evaluator.contextFor(analysis));
  try {
    const value = use({ data: study.source.data, title: definitions.title, scope, contexts });
    return { value, warnings: log.warnings };
  } finally {
    log.throwIfAny();
  }
}

/** Checks and runs a study. Throws a BathtubError that lists every mistake in it. */
export async function runStudy(study: Study, options: RunOptions = {}): Promise<Outcome> {
  return runPrepared(await prepare(study, options), study, options);
}

/** Runs those analyses that have no result yet, and judges the requirements. */
export async function runPrepared(prepared: Prepared, study: Study, options: RunOptions): Promise<Outcome> {
  const { log, definitions, scope, order, requirements, chosen, evaluator } = prepared;
  log.throwIfAny();
  const run = withNeeds(chosen);
  const chosenRequirements = requirements.filter(({ needs }) =>
    [...withNeeds(needs)].every((need) => need.section !== "results" || run.has(need)),
  );
  const used = withNeeds([...chosen, ...chosenRequirements.flatMap(({ needs }) => [...needs])]);
  if (!options.only) warnOfUnused(definitions, used, log);
  await evaluator.complete(options.only ? order.filter((candidate) => used.has(candidate)) : order);
  const verdicts = await judge(chosenRequirements, evaluator, options.compute !== undefined);
  log.throwIfAny();

  const judged = new Set(verdicts.map(({ requirement }) => requirement));
  const { title, description, unit, sections } = definitions;
  const analyses = [...sections.analyses.keys()].flatMap((name) => evaluator.presented.get(name) ?? []);
  const inputs = [
    ...sections.parameters.values(),
    ...sections.components.values(),
    ...sections.commonCauses.values(),
  ].filter((definition) => used.has(definition));
  return createOutcome(byName(analyses.map(({ name }) => [name, scope.resolved("results", name) as AnalysisResult])), {
    title,
    description,
    files: study.files,
    sources: [...ownFiles(study), ...filesReadBy(analyses)],
    overrides: describeOverrides(options),
    unit,
    analyses,
    verdicts,
    unchecked: requirements.map(({ text }) => text).filter((text) => !judged.has(text)),
    warnings: log.warnings,
    inputs: () => inputViews(inputs, scope),
  });
}
