// What block diagrams and fault trees can both do with a part.
import type { Path } from "../../../common/errors.js";
import { EditError } from "../../edits/data.js";
import { renameEdits, rivalsOf } from "../../edits/rename.js";
import { withTables } from "../with-tables.js";
import { type Command, renaming } from "../commands.js";
import { type Change, Draft } from "../draft.js";
import { freshName, listOf } from "../scene.js";
import { alone, dropOrphans, entryOf, type Held, hold, replace, takeOut, tidierOf, wholeOf } from "./logic-edits.js";
import type { Logic, Names } from "./names.js";
import { hasInside, type Part } from "./parts.js";
import { assertFree, unitPrompt } from "./unit-prompt.js";

/** What commands may read, and how they change the view. */
export interface Context {
  readonly names: Names;
  readonly analysis: string;
  /** The logic on this page. */
  readonly root: Logic;
  readonly select: (id: string) => void;
  readonly fold: (part: Pick<Part, "home" | "path">, isOpen: boolean) => void;
  readonly foldAll: (isOpen: boolean) => void;
  readonly visit: (logic: Logic, select?: Path) => void;
  readonly readFile: (path: string) => Promise<Uint8Array>;
  readonly toggleFailed: (part: Part) => void;
}

/** Refuses what would make a block or gate part of itself. */
export function assertNoCycle({ names }: Context, value: unknown, into: Part): void {
  const target = names.resolve(value, into.home);
  const inside = new Set(target?.kind === "logic" ? names.under([target.logic]) : []);
  for (let outer: Part | undefined = into; outer; outer = outer.parent)
    if (outer.logic && inside.has(outer.logic))
      throw new EditError(`That would make ${outer.logic.name} a part of itself.`);
}

/** Moves a part to wherever `put` puts it. */
export function moved(
  context: Context,
  part: Part,
  target: Part,
  put: (draft: Draft, target: Held, value: unknown) => Path,
): Change {
  const draft = new Draft(context.names.data);
  const tidy = tidierOf(draft, part);
  const [from, to] = hold(draft, part, target);
  const value = wholeOf(draft, from);
  takeOut(draft, from);
  const place = draft.mark(put(draft, to, value));
  tidy();
  return draft.done(place.path);
}

function deleted({ names, analysis }: Context, part: Part): Change {
  const draft = new Draft(names.data);
  const tidy = tidierOf(draft, part);
  const [held] = hold(draft, part);
  const entry = entryOf(held);
  takeOut(draft, held);
  const left = entry ? listOf(draft.at(entry.list)).length : 0;
  const next = draft.mark(
    entry && left > 0 ? [...entry.list, Math.min(entry.index, left - 1)] : (part.parent?.path ?? part.path),
  );
  tidy();
  dropOrphans(draft, names, analysis);
  return draft.done(next.path);
}

function reordering({ names }: Context, part: Part): Command[] {
  const siblings = part.parent?.inputs.filter(({ slot }) => typeof slot?.keys[1] === "number") ?? [];
  const isRow =
    part.notation === "formula" || ["series", "consecutiveFailures"].includes(part.parent?.operator?.key ?? "");
  const steps = [
    { by: -1, label: "Move earlier", key: isRow ? "Alt+←" : "Alt+↑" },
    { by: 1, label: "Move later", key: isRow ? "Alt+→" : "Alt+↓" },
  ];
  const at = siblings.indexOf(part);
  return steps
    .filter(({ by }) => at >= 0 && siblings[at + by])
    .map(({ by, label, key }) => ({
      label,
      key,
      run() {
        const draft = new Draft(names.data);
        const { list = [], index = 0 } = entryOf(hold(draft, part)[0]) ?? {};
        draft.apply({ kind: "move", path: list, from: index, to: index + by });
        return draft.done([...list, index + by, ...(part.slot?.keys.slice(2) ?? [])]);
      },
    }));
}

export const freeLogicName = (names: Names, section: Path, stem: string): string =>
  freshName(stem, rivalsOf(names.data, [...section, ""]));

function naming({ names, fold, readFile }: Context, part: Part): Command[] {
  const { logic, units, path, notation } = part;
  const noun = (logic?.notation ?? notation) === "formula" ? "gate" : "block";
  const rename = (what: string, at: Path): Command =>
    renaming(what, String(at.at(-1)), (name) =>
      withTables(readFile, (files) => renameEdits(names.data, at, name, files)),
    );
  if (units) return [rename("component", ["components", units.component])];
  if (logic) return logic.path.length === 3 ? [] : [rename(noun, logic.path)];
  if (!part.operator) return [];
  const section = names.homeFor(path, notation);
  const give = (name: string): Change => {
    assertFree(names, section, name);
    const draft = new Draft(names.data);
    draft.set([...section, name], part.body);
    draft.set(path, name);
    fold({ home: [...section, name], path }, true);
    return draft.done(path);
  };
  const prompt = renaming(noun, freeLogicName(names, section, noun), give);
  return [{ ...prompt, label: `Name this ${noun}` }];
}

function viewing(context: Context, part: Part): Command[] {
  const { logic, parent, isOpen } = part;
  const canFold = parent && hasInside(part) && (logic || part.notation === "formula");
  const view = (label: string, key: string | undefined, act: () => void): Command => ({
    label,
    key,
    run: act,
  });
  return [
    ...(part.units ? [view("Fail or mend it", "X", () => context.toggleFailed(part))] : []),
    ...(canFold ? [view(isOpen ? "Collapse" : "Expand", "Space", () => context.fold(part, !isOpen))] : []),
    ...(logic && (parent || part.isElsewhere) ? [view("Open on its own page", "O", () => context.visit(logic))] : []),
    ...(parent
      ? [view(`Select its ${part.notation === "formula" ? "gate" : "group"}`, "U", () => context.select(parent.id))]
      : []),
    view("Expand all", "*", () => context.foldAll(true)),
    view("Collapse all", "/", () => context.foldAll(false)),
  ];
}

function addingSwitch(context: Context, part: Part): Command[] {
  const { names } = context;
  const [label, path] = ["Add a switch", [...part.home, "switch"]];
  if (!part.isOpen || part.operator?.key !== "standby" || names.at(path) !== undefined) return [];
  const put = (draft: Draft, value: unknown): Path => {
    assertNoCycle(context, value, part);
    draft.set(path, alone(names, value, { path, notation: part.notation }));
    return path;
  };
  return [{ label, run: () => unitPrompt(names, label, path, put) }];
}

export function sharedCommands(context: Context, part: Part): Command[] {
  const { names, analysis } = context;
  const swap = (draft: Draft, value: unknown): Path => {
    if (part.parent) assertNoCycle(context, value, part.parent);
    const path = replace(draft, hold(draft, part)[0], value);
    dropOrphans(draft, names, analysis);
    return path;
  };
  return [
    ...addingSwitch(context, part),
    ...naming(context, part),
    ...(part.inputs.length > 0
      ? []
      : [{ label: "Replace with another", key: "R", run: () => unitPrompt(names, "Replace with", part.path, swap) }]),
    ...reordering(context, part),
    {
      label: part.parent ? "Delete" : "Delete everything here",
      key: "Delete",
      button: "Delete",
      run: () => deleted(context, part),
    },
    ...viewing(context, part),
  ];
}

/** A part that names the analysis's own blocks or gates cannot go where those are out of sight. */
export function canMoveInto({ names }: Context, part: Part, place: Path): boolean {
  const inside = names.targetsIn({ name: "", path: part.path, notation: part.notation });
  const isSameAnalysis = place[0] === "analyses" && place[1] === part.path[1];
  return isSameAnalysis || !inside.some((target) => target.kind === "logic" && target.logic.path.length === 4);
}
