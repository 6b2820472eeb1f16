import type { PartCondition } from "../../../analyses/analysis-type.js";
import { type Condition, idOf } from "../scene.js";
import type { Part } from "./parts.js";

export type ConditionOf = (part: Pick<Part, "path" | "copy">) => Condition | undefined;

/** Finds the parts that are drawn in the engine's answer. */
export function conditionFinder(parts: readonly PartCondition[]): ConditionOf {
  const found = new Map(parts.map((part) => [idOf(part.path), part]));
  return ({ path, copy }) => {
    const part = found.get(idOf(path));
    return copy === undefined ? part?.condition : part?.copies?.[copy];
  };
}
