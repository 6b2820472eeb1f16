import { EditError } from "../../edits/data.js";
import type { Command, Prompt } from "../commands.js";
import { type Change, Draft } from "../draft.js";
import { typed } from "../scene.js";
import { groupOf } from "./change-operator.js";
import { hold, replace, wholeOf } from "./logic-edits.js";
import { rideThrough } from "./operators.js";
import type { Part } from "./parts.js";
import type { Context } from "./shared-commands.js";

const title = "Wrap in a ride-through";

function wrapping({ names, fold }: Context, part: Part): Prompt {
  const { amount: label = "", usualAmount: initial, meaning: help } = rideThrough;
  return {
    title,
    action: "Wrap",
    questions: () => [{ key: "time", label, initial, help }],
    answer({ time }) {
      const draft = new Draft(names.data);
      const [held] = hold(draft, part);
      const path = replace(draft, held, groupOf(rideThrough, [wholeOf(draft, held)], typed(time)));
      // A name that stood for just this part is now the ride-through, and is drawn where it is used.
      const drawn = part.slot?.keys.length === 0 && part.parent ? part.parent.path : path;
      fold({ home: path, path: drawn }, true);
      return draft.done(drawn);
    },
  };
}

function unwrapped({ names }: Context, { home, path }: Part): Change {
  const draft = new Draft(names.data);
  const covered = draft.at([...home, "of"]);
  if (covered === undefined || covered === null) throw new EditError("There is nothing in it.", "Delete it instead.");
  draft.set(home, covered);
  return draft.done(path);
}

export function rideThroughCommands(context: Context, part: Part): Command[] {
  const wrapper = [part, part.parent].find((own) => own?.operator === rideThrough && !own.isElsewhere);
  return [
    { label: title, key: "T", run: () => wrapping(context, part) },
    ...(wrapper ? [{ label: "Unwrap the ride-through", key: "Shift+T", run: () => unwrapped(context, wrapper) }] : []),
  ];
}
