import { useLayoutEffect, useMemo, useRef, useState } from "react";
import { idOf } from "../scene.js";
import type { ConditionOf } from "./conditions.js";
import type { Logic, Names } from "./names.js";
import { type Folds, hasInside, type Part, partsOf } from "./parts.js";

/** How many things are shown before named parts stay closed. */
const budgets = { structure: 16, formula: 18 };

/** Which part of the logic is on the page, and what is open in it. */
export interface LogicView {
  readonly root: Logic;
  /** The pages that lead to this one. */
  readonly trail: readonly Logic[];
  readonly parts: readonly Part[];
  readonly fold: (part: Pick<Part, "home" | "path">, isOpen: boolean) => void;
  readonly foldAll: (isOpen: boolean) => void;
  readonly visit: (logic: Logic) => void;
}

function foldsOf(parts: readonly Part[]): Folds {
  const kept = parts.filter((part) => part.isOpen || (part.logic && hasInside(part) && !part.isRepeat));
  return new Map(kept.map(({ home, path, isOpen }) => [idOf(home), isOpen && path]));
}

/** Opens just the shortest way down to each failed unit, so that a cut set deep in a large tree can be seen whole. */
function partsLeadingTo(names: Names, root: Logic, conditionOf: ConditionOf): Part[] {
  const opening = (isWanted: (part: Part) => boolean): Part[] =>
    partsOf(names, root, { folds: new Map(), budget: Infinity, isWanted });
  const [found, way] = [new Set<unknown>(), new Set<string>()];
  for (const part of opening((own) => conditionOf(own) === "down" || conditionOf(own) === "unsure")) {
    if (!part.units || !conditionOf(part) || found.has(part.name)) continue;
    found.add(part.name);
    for (let outer = part.parent; outer; outer = outer.parent) way.add(outer.id);
  }
  return opening(({ id }) => way.has(id));
}

export function useLogicView(names: Names, analysis: string, lit?: ConditionOf): LogicView {
  const [visited, setVisited] = useState<readonly Logic[]>([]);
  const [view, setView] = useState<{ readonly folds: Folds; readonly budget?: number }>({ folds: new Map() });
  const top = names.rootOf(analysis);
  const trail = [top, ...visited.filter(({ path }) => names.at(path) !== undefined).map((logic) => names.same(logic))];
  const root = trail[trail.length - 1];
  // What is on the page stays so, whatever an edit or a fold does to the budget.
  const shown = useRef<Folds>(new Map());
  const parts = useMemo(() => {
    if ((names.at(root.path) ?? undefined) === undefined) return [];
    if (lit) return partsLeadingTo(names, root, lit);
    const folds = new Map([...shown.current, ...view.folds]);
    return partsOf(names, root, { folds, budget: view.budget ?? budgets[root.notation] });
  }, [names, root, view, lit]);
  useLayoutEffect(() => {
    if (!lit) shown.current = foldsOf(parts);
  }, [parts, lit]);
  const restart = (budget?: number): void => {
    shown.current = new Map();
    setView({ folds: new Map(), budget });
  };
  return {
    root,
    trail,
    parts,
    fold({ home, path }, isOpen) {
      shown.current = foldsOf(parts);
      setView(({ folds, budget }) => ({ folds: new Map(folds).set(idOf(home), isOpen && path), budget }));
    },
    foldAll: (isOpen) => restart(isOpen ? Infinity : 0),
    visit(logic) {
      const at = trail.indexOf(names.same(logic));
      setVisited(at < 0 ? [...trail.slice(1), logic] : trail.slice(1, at + 1));
      restart();
    },
  };
}
