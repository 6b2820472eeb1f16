// Which written parts of a block diagram or fault tree go down when some events have failed.
import type { Path } from "../../common/errors.js";
import { TRUE } from "../../solvers/logic/graph.js";
import { consequencesOf } from "../../system/semantics/consequences.js";
import { all, any, type Truth } from "../../system/semantics/truth.js";
import type { AnalysisContext, PartCondition } from "../analysis-type.js";
import { parseUnitName } from "./compile/link-names.js";
import { copiesOf } from "./compile/name-resolver.js";
import type { WrittenPart } from "./compile/site.js";
import { SystemCompiler } from "./compile/system.js";
import { ownRoot, type SystemInput } from "./system-analysis.js";

function conditionOf(isDown: Truth, isTouched: boolean, isUnit: boolean): PartCondition["condition"] | undefined {
  if (isDown) return isUnit && isTouched ? "failed" : "down";
  return isTouched ? (isDown === false ? "degraded" : "unsure") : undefined;
}

export function systemConditions(
  input: SystemInput,
  failed: readonly string[],
  context: AnalysisContext,
): PartCondition[] | undefined {
  const root = ownRoot(input, context);
  const compiler = new SystemCompiler({ ...context, control: { ...context.control, effort: input.effort } }, false);
  const assumed = new Map(input.assume);
  const events = failed.flatMap((name) => {
    const target = parseUnitName(name, context.scope) && compiler.names.resolve(name, root);
    if (target?.kind !== "units") return name;
    const copies = copiesOf(target);
    // A failure that is tried overrides what the analysis assumes of that unit.
    for (const copy of copies) if (assumed.has(copy) || assumed.has(target.component)) assumed.set(copy, true);
    return copies.map((copy) => (target.mode === undefined ? copy : `${copy}.${target.mode}`));
  });
  compiler.assume(assumed);
  const parts = compiler.writtenParts(root);
  return parts && conditionsOf(parts, new Set(events), compiler);
}

function conditionsOf(
  parts: readonly WrittenPart[],
  failed: ReadonlySet<string>,
  { builder }: SystemCompiler,
): PartCondition[] {
  const truthOf = consequencesOf(builder.draft(), failed);
  // By the text and not the logic, which has dropped whatever a constant makes irrelevant.
  const touched = new Set<string>();
  const touch = (path: Path): void => {
    for (let end = path.length; end > 0; end--) touched.add(JSON.stringify(path.slice(0, end)));
  };
  const found = new Map<string, PartCondition>();
  const downBefore = new Map<string, Truth>();
  for (const { path, literals, units, definition } of parts) {
    const truths = literals.map(truthOf);
    const hit = (units ?? []).map((unit, at) => failed.has(unit) || (literals[at] > TRUE && truths[at] !== false));
    if (hit.includes(true) || (definition && touched.has(JSON.stringify(definition)))) touch(path);
    const key = JSON.stringify(path);
    // The wiring of a circuit comes twice, and is down if it is open or if it is shorted.
    const isDown = downBefore.has(key) ? any([downBefore.get(key), all(truths)]) : all(truths);
    downBefore.set(key, isDown);
    const condition = conditionOf(isDown, touched.has(key), units !== undefined);
    const copies = hit.length > 1 ? hit.map((isHit, at) => conditionOf(truths[at], isHit, true)) : undefined;
    if (condition || copies?.some(Boolean)) found.set(key, { path, condition, copies });
  }
  return [...found.values()];
}
