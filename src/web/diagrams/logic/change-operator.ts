import { isRecord } from "../../../common/records.js";
import { EditError } from "../../edits/data.js";
import type { Draft } from "../draft.js";
import { textOf } from "../scene.js";
import { standsForSeveral } from "./logic-edits.js";
import { Names } from "./names.js";
import { type Operator, slotsOf } from "./operators.js";
import type { Part } from "./parts.js";

/** The keys of a group of this kind with these inputs. `amount` is its number, if it has one. */
export function groupOf(
  { key, list = key, size, amount: label }: Operator,
  inputs: readonly unknown[],
  amount: unknown,
): object {
  return { ...(label && { [key]: amount }), [list]: size === 1 ? (inputs[0] ?? null) : inputs };
}

/** Changes the kind of a group. Its inputs all stay, or the change is refused. */
export function changeOperator(
  draft: Draft,
  { home, body, notation, operator: old }: Part,
  operator: Operator,
  amount?: unknown,
): void {
  if (!old || !isRecord(body) || old === operator) return;
  const slots = slotsOf(body, old);
  if (slots.some(({ role }) => role === "switch"))
    throw new EditError("Only a standby has a switch.", "Delete the switch first.");
  if (slots.some(({ keys }) => keys.at(-1) === "via"))
    throw new EditError("Only a demand has capacities.", "Change it in the text.");
  const inputs = slots.map(({ keys }) => draft.at([...home, ...keys]));
  if (inputs.length > (operator.size ?? Infinity))
    throw new EditError(
      `${operator.words} takes ${operator.size}, and this has ${inputs.length} inputs.`,
      "Move or delete some first.",
    );
  const several = operator.size && inputs.find((input) => standsForSeveral(new Names(draft.data), input, home));
  if (several)
    throw new EditError(`${operator.words} takes single inputs, and ${textOf(several)} stands for several copies.`);
  const kept = Object.entries(body).filter(
    ([key]) => key !== old.key && (key === "description" || operator.extras?.includes(key)),
  );
  // A tree's vote counts failures, and a standby's need counts what works.
  const isKept = notation === "structure" || old.key !== "atLeast" || !operator.extras?.includes("need");
  const needed = isKept ? (old.key === "atLeast" ? body.atLeast : body.need) : undefined;
  const need = operator.extras?.includes("need") && textOf(needed ?? 1) !== "1" ? { need: needed } : {};
  draft.set(home, {
    ...Object.fromEntries(kept),
    ...need,
    ...groupOf(operator, inputs, operator.usualAmount ?? amount ?? needed ?? 1),
  });
  // The number reads best before the list.
  const keys = Object.keys(draft.at(home) ?? {});
  if (operator.amount && !old.amount && !(operator.key in body))
    draft.apply({ kind: "move", path: home, from: keys.length - 1, to: 0 });
}
