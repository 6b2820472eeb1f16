// What the outline and the overview do to a study's analyses and requirements.
import { valueAt } from "../edits/data.js";
import type { Findings } from "../engine/findings.js";
import type { Judgement } from "../engine/messages.js";
import { freeName } from "../forms/words.js";
import { notify } from "../state/notices.js";
import { type Parsed, sectionOf } from "../state/parsed.js";
import { selection } from "../state/selection.js";
import { parseNow, select } from "../state/session.js";
import { actions } from "../state/workspace.js";

/** Analyses and parameters share their names. */
export const isTaken = (data: Parsed["data"], name: string): boolean =>
  ["analyses", "parameters"].some((section) => Object.hasOwn(sectionOf(data, section), name));

export function titleOf(data: Parsed["data"], name: string): string {
  const title = valueAt(data, ["analyses", name, "title"]);
  return typeof title === "string" && title !== "" ? title : name;
}

export function duplicateAnalysis(name: string): void {
  const { data } = parseNow();
  const copy = freeName(name, (candidate) => isTaken(data, candidate));
  // Two analyses of one title could not be told apart in the outline.
  const { title, ...keys } = sectionOf(data, "analyses")[name] as Record<string, unknown>;
  const value = typeof title === "string" ? { type: keys.type, title: `${title} (copy)`, ...keys } : keys;
  if (actions.edit([{ kind: "set", path: ["analyses", copy], value }])) select({ kind: "analysis", name: copy });
}

export function removeAnalysis(name: string): void {
  if (!actions.edit([{ kind: "remove", path: ["analyses", name] }])) return;
  if (selection.value.kind === "analysis" && selection.value.name === name) select({ kind: "overview" });
  notify(`${name} is removed. Undo brings it back.`);
}

export const requirementsOf = ({ requirements }: Parsed["data"]): string[] =>
  Array.isArray(requirements)
    ? requirements.map((entry) => (typeof entry === "string" ? entry : JSON.stringify(entry)))
    : [];

export function removeRequirement(index: number): void {
  const isLast = requirementsOf(parseNow().data).length === 1;
  actions.edit([{ kind: "remove", path: isLast ? ["requirements"] : ["requirements", index] }]);
}

export interface Ruling extends Partial<Judgement> {
  readonly word: "Met" | "Missed" | "In doubt" | "Not checked";
  readonly isStale: boolean;
}

/** An old verdict stands, as stale, only while a new one is on its way. */
export function rulingOn({ judgements, judged, isRunning }: Findings, requirement: string): Ruling {
  const judgement = judged.has(requirement) || isRunning ? judgements.get(requirement) : undefined;
  if (!judgement) return { word: "Not checked", isStale: false };
  const word = judgement.isInDoubt ? "In doubt" : judgement.met ? "Met" : "Missed";
  return { ...judgement, word, isStale: !judged.has(requirement) };
}
