import type { Path } from "../../../common/errors.js";
import type { Command, Drop } from "../commands.js";
import { Draft } from "../draft.js";
import type { Side } from "../scene.js";
import { addBeside, addInput, alone, hasRoom, hold, replace, wholeOf } from "./logic-edits.js";
import { isWithin, type Part } from "./parts.js";
import { rideThroughCommands } from "./ride-through-commands.js";
import { assertNoCycle, canMoveInto, type Context, moved, sharedCommands } from "./shared-commands.js";
import { unitPrompt } from "./unit-prompt.js";

const sides = {
  right: { key: "series", isAfter: true, words: "in series, after" },
  left: { key: "series", isAfter: false, words: "in series, before" },
  below: { key: "parallel", isAfter: true, words: "in parallel with" },
  above: { key: "parallel", isAfter: false, words: "in parallel with" },
} as const;

const firstNetwork = (via: unknown): object => ({
  network: { source: "in", target: "out", links: [{ from: "in", to: "out", via }] },
});
const firstVia = ["network", "links", 0, "via"];

export function startingBlocks(context: Context): Command[] {
  const { names, root } = context;
  const start =
    (title: string, wrap: (value: unknown) => unknown, keys: Path): Command["run"] =>
    () =>
      unitPrompt(names, title, root.path, (draft, value) => {
        draft.set(root.path, wrap(alone(names, value, root)));
        return [...root.path, ...keys];
      });
  return [
    { label: "Add the first block", key: "S", run: start("Add the first block", (value) => value, []) },
    { label: "Start a network", key: "N", run: start("The unit on the first link", firstNetwork, firstVia) },
  ];
}

export function blockCommands(context: Context, part: Part): Command[] {
  const { names } = context;
  const like = part.units?.component;
  const adding =
    (title: string, put: (draft: Draft, value: unknown) => Path): Command["run"] =>
    () =>
      unitPrompt(
        names,
        title,
        part.path,
        (draft, value) => {
          assertNoCycle(context, value, part.parent ?? part);
          return put(draft, value);
        },
        like,
      );
  const beside = (side: Side, label: string, key: string, button?: string): Command => ({
    label,
    key,
    button,
    side,
    run: adding(label, (draft, value) =>
      addBeside(draft, hold(draft, part)[0], value, sides[side].key, sides[side].isAfter),
    ),
  });
  const spare = (draft: Draft, value: unknown): Path => addBeside(draft, hold(draft, part)[0], value, "standby", true);
  const inside = (draft: Draft, value: unknown): Path => {
    assertNoCycle(context, value, part);
    context.fold(part, true);
    return addInput(draft, hold(draft, part)[0], value);
  };
  const toNetwork = (): ReturnType<Command["run"]> => {
    const draft = new Draft(names.data);
    const [held] = hold(draft, part);
    return draft.done([...replace(draft, held, firstNetwork(wholeOf(draft, held))), "network", "junctions", "in"]);
  };
  return [
    beside("right", "Add in series", "S", "Series"),
    beside("below", "Add in parallel", "P", "Parallel"),
    { label: "Add a standby spare", key: "B", button: "Standby", run: adding("Add a standby spare", spare) },
    beside("left", "Add in series, before", "Shift+S"),
    ...(hasRoom(part) ? [{ label: "Add inside", key: "I", run: adding("Add inside", inside) }] : []),
    ...(part.operator?.key === "network" ? [] : [{ label: "Make it the first link of a network", run: toNetwork }]),
    ...rideThroughCommands(context, part),
    ...sharedCommands(context, part),
  ];
}

export function blockDrop(context: Context, part: Part, target: Part, side: Side): Drop | undefined {
  if (isWithin(target, part) || !canMoveInto(context, part, target.path)) return undefined;
  // It can be put beside a group around it, as long as something stays in that.
  if (isWithin(part, target) && (target.inputs.length < 2 || target.operator?.key === "network")) return undefined;
  const { isAfter } = sides[side];
  const isSpare = sides[side].key === "parallel" && target.parent?.operator?.key === "standby" && !target.slot?.role;
  const { key, words } = isSpare ? ({ key: "standby", words: "on standby with" } as const) : sides[side];
  return {
    words: `${words} ${target.name ?? "this group"}`,
    side,
    run: () => moved(context, part, target, (draft, held, value) => addBeside(draft, held, value, key, isAfter)),
  };
}
