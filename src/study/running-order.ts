import { describeCycle, linkSharedLogic } from "../analyses/systems/compile/link-names.js";
import { dependencyOrder } from "../common/dependency-order.js";
import { isRecord } from "../common/records.js";
import type { Source } from "../formats/source.js";
import { linkAll } from "../schema/deferred.js";
import { type Definition, type Definitions, readDefinitions } from "./definitions.js";
import { ProblemLog } from "./problem-log.js";
import { linkRequirements, type Requirement } from "./requirements.js";
import { StudyScope } from "./study-scope.js";

/** Logic that uses a component also needs the common-cause groups that name it. */
function addGroupNeeds({ commonCauses, blocks, gates, analyses }: Definitions["sections"]): void {
  const groupsOf = new Map<Definition, Definition[]>();
  for (const group of commonCauses.values()) {
    for (const need of group.needs)
      if (need.section === "components") groupsOf.set(need, [...(groupsOf.get(need) ?? []), group]);
  }
  if (groupsOf.size === 0) return;
  for (const { needs } of [...blocks.values(), ...gates.values(), ...analyses.values()]) {
    for (const need of needs) for (const group of groupsOf.get(need) ?? []) needs.add(group);
  }
}

/** These definitions and all that they need, in running order. */
export const withNeeds = (roots: Iterable<Definition>): Set<Definition> =>
  new Set(dependencyOrder(roots, (definition) => definition.needs));

const judgesRequirements = ({ type, written }: Definition): boolean =>
  type?.varies === "requirements" && isRecord(written) && written.requirements === undefined;

/** The requirements that a what-if analysis judges: those that rest on no such analysis themselves. */
export const ofTheModel = (requirements: readonly Requirement[]): Requirement[] =>
  requirements.filter(({ needs }) => ![...withNeeds(needs)].some(({ type }) => type?.varies));

/** Finds what each definition needs, reports unknown names and cycles, and gives an order to work them out in. */
export function linkDefinitions(
  { sections }: Definitions,
  requirements: readonly Requirement[],
  scope: StudyScope,
): Definition[] {
  const all = Object.values(sections).flatMap((section) => [...section.values()]);
  for (const { section, parsed, path, type, needs, readings } of all) {
    scope.gatherNeeds(needs, () => linkAll(parsed, path, scope), readings);
    scope.gatherNeeds(needs, () => {
      if (section === "blocks" || section === "gates") linkSharedLogic(parsed, path, scope);
      if (section === "analyses") type?.link?.(parsed, path, scope);
    });
  }
  addGroupNeeds(sections);
  for (const analysis of sections.analyses.values()) {
    if (!judgesRequirements(analysis)) continue;
    for (const { needs, readings } of ofTheModel(requirements)) {
      for (const need of needs) analysis.needs.add(need);
      analysis.readings.push(...readings);
    }
  }
  return dependencyOrder(
    all,
    (definition) => definition.needs,
    (cycle) => {
      // An analysis is in the graph twice, as its result and its input.
      const steps = cycle.filter(
        (step, index) => index === 0 || step.path !== cycle[index - 1].path || cycle.length === 2,
      );
      const names = steps.map((step) => step.name);
      scope.report(cycle[0].path, ...describeCycle(names.length === 1 ? [names[0], names[0]] : names));
    },
  );
}

/** A study whose shape has been checked and whose names have been looked up. Mistakes so far are in its log. */
export interface LinkedStudy {
  readonly source: Source;
  readonly log: ProblemLog;
  readonly definitions: Definitions;
  readonly scope: StudyScope;
  readonly order: readonly Definition[];
  readonly requirements: readonly Requirement[];
}

/** What is written just as in `known` is not read again. */
export async function linkStudy(source: Source, known?: Definitions): Promise<LinkedStudy> {
  const log = new ProblemLog(source);
  const definitions = await readDefinitions(source.data, log, known);
  const scope = new StudyScope(definitions, log);
  const requirements = linkRequirements(definitions.requirements, scope);
  return { source, log, definitions, scope, requirements, order: linkDefinitions(definitions, requirements, scope) };
}
