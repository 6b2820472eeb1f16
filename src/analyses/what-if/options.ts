// The priced options of an optimisation, each made into a list of choices that begins with leaving it as it is.
import * as v from "valibot";
import type { Path } from "../../common/errors.js";
import { isRecord } from "../../common/records.js";
import { quote } from "../../common/suggest.js";
import { anyQuantity, quantity } from "../../schema/quantities.js";
import { described, dispatch, type Field, keyed, listOf, name, namedMap } from "../../schema/shapes.js";
import { writeQuantity } from "../../schema/units.js";
import type { AnalysisContext } from "../analysis-type.js";
import { rivalsOf } from "../systems/schema/components.js";
import { checkAlike, checkNames, checkReach, Shown } from "./asking.js";
import { type Changes, changesField } from "./fields.js";
import type { Inquiry } from "./inquiry.js";

const cost = (description: string): ReturnType<typeof quantity> => quantity("number", description);

const priced = keyed({
  cost: cost("What it costs beyond the study as written; below 0 for a saving."),
  set: changesField("New values: for a parameter by its name, and for a key by name.key."),
});
const alternatives = keyed({ oneOf: described(namedMap(priced), "Choices that exclude each other, by name.") });
const levels = keyed({
  vary: name("A parameter, or a key such as pump.count."),
  over: described(listOf(anyQuantity("A value."), 1, 1000), "Its values to choose from."),
  costEach: v.optional(cost("The cost of each one more than the study has.")),
  costs: v.optional(described(listOf(cost("A cost.")), "In place of costEach: the cost of each value.")),
});
type Kinds = typeof priced | typeof alternatives | typeof levels;

const option: Field<v.InferInput<Kinds>, v.InferOutput<Kinds>> = dispatch(
  v.union([priced, alternatives, levels]),
  (input) =>
    isRecord(input) && "oneOf" in input
      ? alternatives
      : isRecord(input) && ("vary" in input || "over" in input)
        ? levels
        : priced,
);

export const optionsField = described(
  namedMap(option),
  "What may be bought, by name: { cost, set }, { oneOf } of several such, or { vary, over, costEach }.",
);

export interface Choice {
  /** As the result names it: true for an option that is taken, the name of an alternative, or a value. */
  readonly value: boolean | string | number;
  /** In words. */
  readonly label: string;
  readonly cost: number;
  readonly changes: Changes;
}

export interface Option {
  readonly name: string;
  /** The first leaves the study as it is. */
  readonly choices: readonly Choice[];
}

function levelChoices(
  { vary, over, costEach, costs }: v.InferOutput<typeof levels>,
  keys: Path,
  inquiry: Inquiry,
  context: AnalysisContext,
): Choice[] {
  const { unit } = context.scope;
  checkReach(vary, [...keys, "vary"], inquiry, context);
  const now = inquiry.inputs().get(vary)?.quantity;
  if ((costEach === undefined) === (costs === undefined)) context.reject(keys, "One of costEach and costs is needed.");
  if (costs && costs.length !== over.length)
    context.reject([...keys, "costs"], `There are ${over.length} values but ${costs.length} costs.`);
  if (!costs && !now)
    context.reject(
      [...keys, "costEach"],
      `The study gives ${quote(vary)} no number to count from.`,
      "Write it in the study, or give costs.",
    );
  if (!costs && now && now.time !== 0)
    context.reject(
      [...keys, "costEach"],
      "A cost for each goes with a plain number.",
      "Give costs, one for each value.",
    );
  const shown = new Shown(vary, now ?? over[0], unit);
  return over.flatMap((level, index) => {
    checkAlike(level, now, vary, [...keys, "over", index], context);
    const price = costs?.[index] ?? (costEach ?? 0) * (level.value - (now?.value ?? 0));
    if (level.value === now?.value && price !== 0)
      context.reject(
        [...keys, "costs", index],
        "The study has this value already, so it costs nothing more.",
        "Give each cost as the amount beyond that of the study as written.",
      );
    if (level.value === now?.value) return [];
    return {
      value: level.value,
      label: shown.text(level.value),
      cost: price,
      changes: new Map([[vary, writeQuantity(level, unit)]]),
    };
  });
}

export function optionsOf(
  written: v.InferOutput<typeof optionsField>,
  inquiry: Inquiry,
  context: AnalysisContext,
): Option[] {
  const setBy = new Map<string, string>();
  return [...written].map(([own, entry]) => {
    const keys = ["options", own];
    const choiceOf = (
      value: true | string,
      { cost: price, set }: v.InferOutput<typeof priced>,
      within: Path,
    ): Choice => {
      checkNames(set, [...keys, ...within, "set"], inquiry, context);
      return { value, label: value === true ? "" : value, cost: price, changes: set };
    };
    const choices =
      "oneOf" in entry
        ? [...entry.oneOf].map(([label, one]) => choiceOf(label, one, ["oneOf", label]))
        : "vary" in entry
          ? levelChoices(entry, keys, inquiry, context)
          : [choiceOf(true, entry, [])];
    for (const key of choices.flatMap(({ changes }) => [...changes.keys()])) {
      const rivals = rivalsOf(key.replace(/^.*\./, "")).map((rival) => key.replace(/[^.]*$/, rival));
      const overlaps = (other: string): boolean =>
        (key.includes(".") && rivals.includes(other)) ||
        `${key}.`.startsWith(`${other}.`) ||
        other.startsWith(`${key}.`);
      const rival = [...setBy].find(([other, owner]) => owner !== own && overlaps(other));
      if (rival)
        context.reject(
          keys,
          `This and ${quote(rival[1])} both change ${quote(rival[0])}, so one would undo the other.`,
          "Make them choices of one option, under oneOf.",
        );
      setBy.set(key, own);
    }
    return { name: own, choices: [{ value: false, label: "", cost: 0, changes: new Map() }, ...choices] };
  });
}
