// Which figures moved between two versions of a study, and which changes moved them.
import { isApproximate } from "../../analyses/systems/views/method-views.js";
import type { Format } from "../../analyses/views.js";
import { formatFor } from "../../analyses/what-if/asking.js";
import { BathtubError, type Location, type Path } from "../../common/errors.js";
import { isRecord, present } from "../../common/records.js";
import { describeReference } from "../../schema/references.js";
import { measured } from "../../schema/units.js";
import type { Method } from "../../system/figures/result.js";
import type { Definition } from "../definitions.js";
import { type Outcome, presentationOf, type RequirementResult } from "../outcome.js";
import { type Prepared, prepare, type RunOptions, runPrepared } from "../run-study.js";
import { withNeeds } from "../running-order.js";
import { filesReadBy, SourceFiles, sha256Of } from "../source-files.js";
import type { Study } from "../study.js";
import { derive, variantSource } from "../variants/derive.js";
import { type Edit, editsBetween, isMereName, withEdit } from "./edits.js";

export interface ChangedInput {
  /** As `--set` takes it, or the name of a data file, whose values here are its hashes. */
  readonly input: string;
  readonly old?: unknown;
  readonly new?: unknown;
  readonly location?: Pick<Location, "file" | "line" | "column">;
}

export interface MovedFigure {
  readonly analysis: string;
  readonly figure: string;
  /** Absent in the version that lacks the figure. */
  readonly old?: number;
  readonly new?: number;
  readonly format: Format;
  readonly exact: boolean;
  /** `alone` is the figure in the old study with just that change made, where that has one. The largest comes first. */
  readonly causes: readonly { readonly inputs: readonly string[]; readonly alone?: number }[];
}

export interface Difference {
  readonly bathtub: 1;
  readonly unit: string;
  readonly inputs: readonly ChangedInput[];
  readonly figures: readonly MovedFigure[];
  readonly analyses: { readonly added: readonly string[]; readonly removed: readonly string[] };
  readonly requirements: readonly {
    readonly requirement: string;
    readonly old?: Omit<RequirementResult, "requirement">;
    readonly new?: Omit<RequirementResult, "requirement">;
  }[];
  readonly warnings: readonly string[];
}

interface Version extends Prepared {
  readonly study: Study;
  readonly outcome: Outcome;
}

/** Some edits, or one data file. */
interface Change {
  readonly inputs: readonly ChangedInput[];
  readonly edits: readonly Edit[];
  readonly file?: string;
}

/** Beyond this many changes, each is not tried alone. */
const mostTried = 200;
/** What tells how figures were found, or ranks a system's parts, and moves whenever they do. */
const besideFigures = new Set(
  "methods omitted standardErrors intervals simulation crossCheck chains covariance importance intermediates top histogram".split(
    " ",
  ),
);

/** The numbers of a result, the least deep first. */
function figuresIn(result: unknown, name: string): Map<string, { readonly keys: Path; readonly value: number }> {
  const figures = new Map<string, { keys: Path; value: number }>();
  const parts: [Path, unknown][] = [[[], result]];
  for (const [keys, part] of parts) {
    if (typeof part === "number") figures.set(describeReference(name, keys), { keys, value: part });
    else if (Array.isArray(part)) part.forEach((inner, index) => parts.push([[...keys, index], inner]));
    else if (isRecord(part))
      for (const [key, inner] of Object.entries(part))
        if (!besideFigures.has(key) || (keys.length > 0 && key !== "top")) parts.push([[...keys, key], inner]);
  }
  return figures;
}

const rowsOf = (result: unknown): unknown[] => (isRecord(result) && Array.isArray(result.at) ? result.at : []);

/** The result with each row of `at` where `like` has that time, so that a time that was added moves no figure. */
function aligned(result: unknown, like: unknown): unknown {
  const timeOf = (row: unknown): unknown => (isRecord(row) ? row.time : undefined);
  const places = new Map(rowsOf(like).map((row, index) => [timeOf(row), index]));
  if (!isRecord(result) || places.size === 0 || places.has(undefined)) return result;
  const at: unknown[] = Array.from({ length: rowsOf(like).length });
  for (const row of rowsOf(result)) if (places.has(timeOf(row))) at[places.get(timeOf(row)) ?? 0] = row;
  rowsOf(result).forEach((row, index) => {
    if (!places.has(timeOf(row))) at[at[index] === undefined ? index : at.length] = row;
  });
  return { ...result, at };
}

const differ = (a: number | undefined, b: number | undefined): boolean =>
  a !== b && !(a !== undefined && b !== undefined && Math.abs(a - b) <= 1e-12 * Math.min(Math.abs(a), Math.abs(b)));

async function versionOf(study: Study, options: RunOptions): Promise<Version> {
  const prepared = await prepare(study, options);
  return { ...prepared, study, outcome: await runPrepared(prepared, study, options) };
}

async function changesBetween(old: Version, now: Version): Promise<Change[]> {
  const inputOf = ({ path, ...values }: Edit): ChangedInput => {
    const { file, line, column } = (values.new === undefined ? old : now).source.locate(path, true);
    return present({ input: path.slice(1).join("."), ...values, location: present({ file, line, column }) });
  };
  const changes: Change[] = editsBetween(old.source.data, now.source.data).map((edits) => ({
    edits,
    inputs: edits.map(inputOf),
  }));
  const [before, after] = [old, now].map(({ outcome }) => filesReadBy(presentationOf(outcome).analyses));
  for (const file of after) {
    const earlier = before.find(({ name }) => name === file.name);
    const [was, is] = earlier ? [await sha256Of(earlier), await sha256Of(file)] : [];
    if (was !== is) changes.push({ edits: [], file: file.name, inputs: [{ input: file.name, old: was, new: is }] });
  }
  return changes;
}

/** Tells whether a change bears on an analysis, in either version. */
function reachOf(analysis: string, versions: readonly Version[]): (change: Change) => boolean {
  const [names, files] = [new Set<string>(), new Set<string>()];
  for (const { definitions, evaluator } of versions) {
    for (const { section, name } of withNeeds([definitions.sections.results.get(analysis) ?? []].flat())) {
      names.add(`${section} ${name}`);
      if (section === "results") for (const file of evaluator.presented.get(name)?.sources ?? []) files.add(file.name);
    }
  }
  return ({ edits, file }) =>
    file === undefined ? edits.some(({ path }) => names.has(`${path[0]} ${path[1]}`)) : files.has(file);
}

/** The results of the old study with one change made. An analysis that this leaves with no answer is missing. */
async function resultsWith(
  change: Change,
  added: readonly Edit[],
  wanted: readonly string[],
  old: Version,
  now: Version,
): Promise<Map<string, unknown>> {
  const known = new Set(presentationOf(old.outcome).sources.map(({ name }) => name));
  const studyFor = (name: string): Study => (name === change.file || !known.has(name) ? now : old).study;
  const { readRecords } = now.study;
  const files = new SourceFiles({
    readFile: (name) => studyFor(name).readFile(name),
    readRecords: readRecords && ((address) => (studyFor(address).readRecords ?? readRecords)(address)),
  });
  const isStale = ({ section, name }: Definition): boolean =>
    section === "results" &&
    (old.evaluator.presented.get(name)?.sources?.some((file) => file.name === change.file) ?? false);
  const source = variantSource([...added, ...change.edits].reduce(withEdit, old.source.data));
  try {
    const evaluator = await derive(old.evaluator, { source, files, isStale, options: old.evaluator.options });
    const { definitions, scope } = evaluator.linked;
    const results = wanted.flatMap((name) => definitions.sections.results.get(name) ?? []);
    await evaluator.complete([...withNeeds(results)]);
    return new Map(results.map((result) => [result.name, scope.values.get(result)]));
  } catch (error) {
    if (error instanceof BathtubError) return new Map();
    throw error;
  }
}

function movedFigures(analysis: string, old: Version, now: Version): Omit<MovedFigure, "causes">[] {
  const results = [old, now].map(
    ({ outcome }) => outcome.results[analysis] as { readonly methods?: readonly Method[] },
  );
  const [before, after] = results.map((result) => figuresIn(aligned(result, results[1]), analysis));
  return [...new Map([...after, ...before])].flatMap(([figure, { keys, value }]) => {
    const [was, is] = [before.get(figure)?.value, after.get(figure)?.value];
    if (!differ(was, is)) return [];
    const named = keys.filter((key) => typeof key === "string");
    const format = formatFor(figure, measured(value, now.scope.measureOf(analysis, keys)));
    const exact = !results.some(({ methods = [] }) => isApproximate({ methods }, named.join(".")));
    return present({ analysis, figure, old: was, new: is, format, exact });
  });
}

/** Runs both. Simulations use common random numbers, so one that nothing bears on does not move. */
export async function diff(oldStudy: Study, newStudy: Study, given: RunOptions = {}): Promise<Difference> {
  const options = { ...given, isPaired: true };
  const [old, now] = [await versionOf(oldStudy, options), await versionOf(newStudy, options)];
  if (old.scope.unit.name !== now.scope.unit.name)
    throw new BathtubError([
      {
        location: now.source.locate(["unit"]),
        message: `One study counts life in ${old.scope.unit.name} and the other in ${now.scope.unit.name}, so their figures cannot be compared.`,
      },
    ]);
  const [oldNames, newNames] = [old, now].map(({ outcome }) => Object.keys(outcome.results));
  const changes = await changesBetween(old, now);
  const isActive = ({ edits }: Change): boolean => edits.length === 0 || !isMereName(edits);
  const added = changes
    .filter((change) => !isActive(change))
    .flatMap(({ edits }) => edits.filter((edit) => edit.new !== undefined));
  const moved = newNames
    .filter((name) => oldNames.includes(name))
    .map((name) => ({
      name,
      figures: movedFigures(name, old, now),
      suspects: changes.filter(isActive).filter(reachOf(name, [old, now])),
    }))
    .filter(({ figures }) => figures.length > 0);

  const alone = new Map<Change, Map<string, ReturnType<typeof figuresIn>>>();
  const tried = new Set(moved.flatMap(({ suspects }) => (suspects.length > 1 ? suspects : [])));
  for (const change of tried.size <= mostTried ? tried : []) {
    const wanted = moved
      .filter(({ suspects }) => suspects.length > 1 && suspects.includes(change))
      .map(({ name }) => name);
    const results = await resultsWith(change, added, wanted, old, now);
    alone.set(
      change,
      new Map(wanted.map((name) => [name, figuresIn(aligned(results.get(name), now.outcome.results[name]), name)])),
    );
  }
  const figures = moved.flatMap(({ name, figures: own, suspects }) =>
    own.map((figure): MovedFigure => {
      const all = suspects.map((change) =>
        present({
          inputs: change.inputs.map(({ input }) => input),
          alone: suspects.length === 1 ? figure.new : alone.get(change)?.get(name)?.get(figure.figure)?.value,
        }),
      );
      const sizeOf = ({ alone: value }: (typeof all)[number]): number =>
        Math.abs((value ?? 0) - (figure.old ?? value ?? 0)) || 0;
      const acting = all.filter((cause) => cause.alone === undefined || differ(cause.alone, figure.old));
      // Where one change alone makes all the difference, or some do between them, those that do nothing alone are innocent.
      const isAccounted = acting.length > 1 || (acting.length === 1 && !differ(acting[0].alone, figure.new));
      return {
        ...figure,
        causes: (isAccounted ? acting : all).sort(
          (a, b) => Number(b.alone !== undefined) * sizeOf(b) - Number(a.alone !== undefined) * sizeOf(a) || 0,
        ),
      };
    }),
  );
  const [before, after] = [old, now].map(
    ({ outcome }) => new Map(outcome.requirements.map(({ requirement, ...verdict }) => [requirement, verdict])),
  );
  return {
    bathtub: 1,
    unit: now.scope.unit.name,
    inputs: changes.flatMap(({ inputs }) => inputs),
    figures,
    analyses: {
      added: newNames.filter((name) => !oldNames.includes(name)),
      removed: oldNames.filter((name) => !newNames.includes(name)),
    },
    requirements: [...new Set([...after.keys(), ...before.keys()])].map((requirement) =>
      present({ requirement, old: before.get(requirement), new: after.get(requirement) }),
    ),
    warnings: now.outcome.warnings,
  };
}
