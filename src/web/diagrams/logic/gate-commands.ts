import type { Path } from "../../../common/errors.js";
import type { Command, Drop, Prompt } from "../commands.js";
import { Draft } from "../draft.js";
import { type Side, typed } from "../scene.js";
import { groupOf } from "./change-operator.js";
import { addInput, entryOf, hasRoom, type Held, hold, wholeOf } from "./logic-edits.js";
import { operatorNamed, operators } from "./operators.js";
import { isWithin, type Part } from "./parts.js";
import { rideThroughCommands } from "./ride-through-commands.js";
import { assertNoCycle, canMoveInto, type Context, freeLogicName, moved, sharedCommands } from "./shared-commands.js";
import { assertFree, unitPrompt } from "./unit-prompt.js";

/** `place` is given the new gate's name to put in the tree, and says where. `inputs` are those that it starts with. */
function gatePrompt(
  { names, fold }: Context,
  title: string,
  from: Path,
  place: (draft: Draft, name: string) => { readonly path: Path; readonly inputs?: readonly unknown[] },
  isAbove = false,
): Prompt {
  const section = names.homeFor(from, "formula");
  const choices = operators.formula
    .filter(({ list }) => list || !isAbove)
    .map(({ key, words }) => [key, words] as const);
  return {
    title,
    action: "Add",
    questions({ operator = "or" }) {
      const { amount, usualAmount = "2", meaning } = operatorNamed(operator, "formula") ?? {};
      return [
        { key: "name", label: "Name", initial: freeLogicName(names, section, "gate") },
        { key: "operator", label: "Kind", initial: "or", choices, help: meaning },
        ...(amount ? [{ key: "amount", label: amount, initial: usualAmount }] : []),
        { key: "description", label: "Description", placeholder: "What has happened", isOptional: true },
      ];
    },
    answer({ name, operator: key, amount = "", description }) {
      assertFree(names, section, name);
      const draft = new Draft(names.data);
      const { path, inputs = [] } = place(draft, name);
      const operator = operatorNamed(key, "formula");
      const keys = operator?.list ? groupOf(operator, inputs, typed(amount)) : { house: false };
      draft.set([...section, name], { ...keys, description: description || undefined });
      fold({ home: [...section, name], path }, true);
      return draft.done(path);
    },
  };
}

export function startingGates(context: Context): Command[] {
  const { path } = context.root;
  const place = (draft: Draft, name: string): { path: Path } => {
    draft.set(path, name);
    return { path };
  };
  return [{ label: "Add the top event", key: "G", run: () => gatePrompt(context, "Add the top event", path, place) }];
}

export function gateCommands(context: Context, part: Part): Command[] {
  const { names } = context;
  // An event has no inputs, so what is added goes beside it.
  const gate = [part, part.parent].find((one) => one && hasRoom(one));
  const put =
    (into: Part) =>
    (draft: Draft, value: unknown): Path => {
      assertNoCycle(context, value, into);
      if (!into.isOpen) context.fold(into, true);
      const last = into === part ? undefined : Number(part.slot?.keys[1]) + 1;
      return addInput(draft, hold(draft, into)[0], value, Number.isNaN(last) ? undefined : last);
    };
  const above = (draft: Draft, name: string): { path: Path; inputs: unknown[] } => {
    const [held] = hold(draft, part);
    const inputs = [wholeOf(draft, held)];
    draft.set(held.place.path, name);
    return { path: held.place.path, inputs };
  };
  const under = gate?.name === undefined ? "" : ` under ${gate.name}`;
  const adding: Command[] = gate
    ? [
        {
          label: "Add an event",
          key: "E",
          button: "Event",
          side: gate === part ? "below" : "right",
          run: () => unitPrompt(names, `Add an event${under}`, gate.home, put(gate), part.units?.component),
        },
        {
          label: "Add a gate",
          key: "G",
          button: "Gate",
          run: () =>
            gatePrompt(context, `Add a gate${under}`, gate.home, (draft, name) => ({ path: put(gate)(draft, name) })),
        },
      ]
    : [];
  return [
    ...adding,
    {
      label: "Put a gate above it",
      key: "Shift+G",
      button: "Gate above",
      run: () => gatePrompt(context, "Put a gate above it", part.path, above, true),
    },
    ...rideThroughCommands(context, part),
    ...sharedCommands(context, part),
  ];
}

export function gateDrop(context: Context, part: Part, target: Part, side: Side): Drop | undefined {
  const isInto = hasRoom(target) && (side === "above" || side === "below" || !target.parent);
  const gate = isInto ? target : target.parent;
  if (!gate || isWithin(target, part) || !canMoveInto(context, part, gate.home)) return undefined;
  if (!isInto && target.slot?.role === "switch") return undefined;
  const isFull = !hasRoom(gate) && gate !== part.parent;
  if (isFull || !Array.isArray(context.names.at([...gate.home, gate.operator?.list ?? ""]) ?? [])) return undefined;
  const isAfter = side !== "left";
  const put = (draft: Draft, held: Held, value: unknown): Path => {
    assertNoCycle(context, value, gate);
    if (isInto && !gate.isOpen) context.fold(gate, true);
    const entry = entryOf(held);
    return isInto || !entry
      ? addInput(draft, held, value)
      : draft.insert(entry.list, entry.index + Number(isAfter), value);
  };
  return {
    words: isInto
      ? `under ${gate.name ?? "this gate"}`
      : `${isAfter ? "after" : "before"} ${target.name ?? "this gate"}`,
    side: isInto ? "below" : isAfter ? "right" : "left",
    run: () => moved(context, part, target, put),
  };
}
