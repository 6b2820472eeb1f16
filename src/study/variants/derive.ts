// A changed study that keeps every value which the change cannot have moved.
import type { Source } from "../../formats/source.js";
import type { Definition } from "../definitions.js";
import { Evaluator, type EvaluatorOptions } from "../evaluator.js";
import { type LinkedStudy, linkStudy } from "../running-order.js";

/** A variant is in no file, so a mistake in it is placed by its keys. That also reads the same on every machine. */
export const variantSource = (data: unknown): Source => ({
  data,
  locate: (path) => ({ file: path.slice(1).join(".") }),
});

export interface Derivation {
  readonly source: Source;
  readonly options: EvaluatorOptions;
  readonly files?: Evaluator["files"];
  /** What is to be worked out again although nothing that is written has changed for it. */
  readonly isStale?: (definition: Definition) => boolean;
  /** For some results of the changed study: the only figures that will be read. */
  readonly figuresRead?: (linked: LinkedStudy) => ReadonlyMap<Definition, ReadonlySet<string>>;
}

const namesOf = ({ needs }: Definition): string =>
  JSON.stringify([...needs].map(({ section, name }) => [section, name]));

/** No set stands for all figures. */
const covers = (had: ReadonlySet<string> | undefined, wanted: ReadonlySet<string> | undefined): boolean =>
  !had || (wanted !== undefined && [...wanted].every((figure) => had.has(figure)));

/** Nothing is resolved or run anew until it is completed. Throws if the changed study has a mistake. */
export async function derive(
  from: Evaluator,
  { source, options, files, isStale, figuresRead }: Derivation,
): Promise<Evaluator> {
  const { definitions: known, scope: before } = from.linked;
  const linked = await linkStudy(source, known);
  linked.log.throwIfAny();
  const evaluator = new Evaluator(linked, files ?? from.files, options);
  for (const [result, figures] of figuresRead?.(linked) ?? []) evaluator.figuresRead.set(result, figures);
  const { values, approximations } = linked.scope;
  for (const definition of linked.order) {
    const old = known.sections[definition.section].get(definition.name);
    const isKept =
      old !== undefined &&
      old.written === definition.written &&
      before.values.has(old) &&
      [...definition.needs].every((need) => values.has(need)) &&
      // A common-cause group is needed by logic that does not name it.
      (old.needs.size === 0 || namesOf(old) === namesOf(definition)) &&
      covers(from.figuresRead.get(old), evaluator.figuresRead.get(definition)) &&
      !isStale?.(old);
    if (!isKept) continue;
    values.set(definition, before.values.get(old));
    const [approximate, presented] = [before.approximations.get(old), from.presented.get(old.name)];
    if (approximate) approximations.set(definition, approximate);
    if (presented && old.section === "results") evaluator.presented.set(old.name, presented);
  }
  return evaluator;
}

/** Works out these definitions, which are in running order. Throws at the first mistake. */
export async function completeNeeded(evaluator: Evaluator, needed: readonly Definition[]): Promise<void> {
  const { log, scope } = evaluator.linked;
  for (const definition of needed) {
    if (scope.values.has(definition)) continue;
    await evaluator.complete([definition]);
    // Solving a system finds whatever checking it would.
    if (definition.section === "analyses" && !definition.type?.link) evaluator.check(definition);
    log.throwIfAny();
  }
}
