import { type RefObject, useRef, useState } from "react";
import type { Path } from "../../common/errors.js";
import type { StudyProblem } from "../engine/messages.js";
import { notifyOf } from "../state/notices.js";
import { actions } from "../state/workspace.js";
import type { Effect, Prompt } from "./commands.js";
import type { Change } from "./draft.js";
import { idOf, type Item } from "./scene.js";

/** What is selected and what is being asked. The study itself stays in its text. */
export interface Diagram {
  readonly selectedId: string | undefined;
  readonly prompt: Prompt | undefined;
  readonly canvas: RefObject<HTMLDivElement | null>;
  /** With a `path`, the text follows. */
  readonly select: (id: string | undefined, path?: Path) => void;
  /** Runs a command, and tells the user if it is refused. */
  readonly perform: (run: () => Effect | Promise<Effect>) => void;
  readonly commit: (change: Change) => boolean;
  readonly closePrompt: () => void;
}

export function useDiagram(name: string): Diagram {
  const [selectedId, setSelectedId] = useState<string>();
  const [prompt, setPrompt] = useState<Prompt>();
  const canvas = useRef<HTMLDivElement>(null);
  const select = (id: string | undefined, path?: Path): void => {
    setSelectedId(id);
    if (path) actions.select({ kind: "analysis", name, path });
  };
  const commit = ({ edits, tables, select: path }: Change): boolean => {
    const isDone = actions.edit(edits, tables);
    if (isDone && path) select(idOf(path), path);
    return isDone;
  };
  const take = (effect: Effect): void => {
    if (effect && "questions" in effect) setPrompt(effect);
    else if (effect) commit(effect);
  };
  const perform = (run: () => Effect | Promise<Effect>): void => {
    try {
      const effect = run();
      if (effect instanceof Promise) effect.then(take, notifyOf);
      else take(effect);
    } catch (error) {
      notifyOf(error);
    }
  };
  return { selectedId, prompt, canvas, select, perform, commit, closePrompt: () => setPrompt(undefined) };
}

/** Each mistake, by the deepest of the places that holds it. */
export function mistakesAt(
  problems: readonly StudyProblem[],
  places: ReadonlySet<string>,
  wanted: StudyProblem["severity"] = "error",
): Map<string, string> {
  const found = new Map<string, string>();
  for (const { path = [], message, hint, severity } of problems) {
    const starts = path.map((_, end) => idOf(path.slice(0, end + 1)));
    const place = severity === wanted ? starts.findLast((start) => places.has(start)) : undefined;
    if (place !== undefined && !found.has(place)) found.set(place, hint ? `${message} ${hint}` : message);
  }
  return found;
}

export function withMistakes(items: readonly Item[], problems: readonly StudyProblem[]): Item[] {
  const mistakes = mistakesAt(problems, new Set(items.map(({ path }) => idOf(path))));
  return items.map((item) => ({ ...item, problem: mistakes.get(idOf(item.path)) }));
}
