import { groupBy } from "../../common/group-by.js";
import * as v from "valibot";
import { present } from "../../common/records.js";
import { inWords, quote } from "../../common/suggest.js";
import { counted } from "../../common/words.js";
import { quantity } from "../../schema/quantities.js";
import type { Method } from "../../system/figures/result.js";
import { type AnalysisContext, analysisSchema, defineAnalysis } from "../analysis-type.js";
import { type FailureMode, itemKey } from "../fmeca/columns.js";
import { tableOf } from "../fmeca/fmeca-views.js";
import { modesOf, modeSourceEntries } from "../fmeca/mode-source.js";
import { wordsFor } from "../planning/words.js";
import { methodNotes } from "../systems/views/method-views.js";
import {
  type Consequence,
  assumedConsequence,
  consequences,
  decide,
  type Decision,
  isHidden,
  type Task,
} from "./rcm-logic.js";

const schema = analysisSchema("rcm", {
  ...modeSourceEntries,
  inspections: v.optional(quantity("number", "How many inspections fall within a mode's warning time.", { min: 1 }), 2),
  risk: v.optional(
    quantity("number", "The chance of failing before an overhaul, where cost does not set its age.", {
      above: 0,
      below: 1,
    }),
    0.01,
  ),
  unavailability: v.optional(
    quantity("number", "The share of time for which a hidden failure may be present.", { above: 0, below: 1 }),
    0.01,
  ),
});

export interface RcmMode extends Decision {
  readonly id: string;
  readonly item: string;
  readonly mode: string;
  readonly consequence: Consequence;
  /** The consequence was taken from the severity. */
  readonly isAssumed: boolean;
  readonly isHidden: boolean;
}

export interface RcmResult {
  readonly tasks: Partial<Record<Task, number>>;
  readonly modes: readonly RcmMode[];
  readonly methods: readonly Method[];
}

function consequenceOf(mode: FailureMode, context: AnalysisContext): Consequence {
  const word = mode.consequence?.toLowerCase();
  const found =
    word === undefined
      ? assumedConsequence(mode)
      : /^non-?\s?operational$/.test(word)
        ? "economic"
        : word === "environmental"
          ? "safety"
          : consequences.find((name) => name === word);
  const lack =
    word === undefined
      ? "has neither a consequence nor a severity"
      : `has the consequence ${quote(mode.consequence ?? "")}`;
  if ((mode.shape === undefined) !== (mode.scale === undefined))
    context.reject([], `Row ${mode.row} of the worksheet needs both a shape and a scale, or neither.`);
  return (
    found ??
    context.reject(
      [],
      `Row ${mode.row} of the worksheet ${lack}.`,
      `Write ${inWords(consequences)} in a column headed Consequence.`,
    )
  );
}

async function run(input: v.InferOutput<typeof schema>, context: AnalysisContext): Promise<{ result: RcmResult }> {
  const say = wordsFor(context.scope.unit);
  const modes = (await modesOf(input, context)).modes
    .filter(({ isContinued }) => !isContinued)
    .map((mode): RcmMode => {
      const consequence = consequenceOf(mode, context);
      const known = {
        id: mode.id,
        item: itemKey(mode),
        mode: mode.mode,
        consequence,
        isAssumed: mode.consequence === undefined,
        isHidden: isHidden(mode),
      };
      return present({ ...known, ...decide(mode, consequence, input, say) });
    });
  const assumptions = [
    "an inspection finds every failure that has begun",
    "an overhaul makes the item as good as new",
    "a hidden failure comes at a constant rate, and a test always finds it",
  ];
  return {
    result: {
      tasks: Object.fromEntries([...groupBy(modes, ({ task }) => task)].map(([task, some]) => [task, some.length])),
      modes,
      methods: [{ figures: ["modes"], solver: "the decision logic of TM 5-698-1", exact: true, assumptions }],
    },
  };
}

const inPlainWords = (task: string): string => task.replaceAll("-", " ");

export const rcm = defineAnalysis({
  description: "A maintenance task, its interval and the reason, for each mode of a FMECA.",
  example: [
    "--worksheet",
    "{ rows: [{ item: Fan, mode: Bearing wears, consequence: operational, warningTime: 6 week }] }",
  ],
  schema,
  measures: { interval: "time", costRate: "rate", failureCostRate: "rate" },
  run,
  summary: ({ result: { modes, tasks } }) => ({
    sentence: `Of ${counted(modes.length, "mode")}: ${Object.entries(tasks)
      .map(([task, count]) => `${count} ${inPlainWords(task)}`)
      .join(", ")}.`,
    figures: [],
    views: tableOf(
      "Tasks",
      ["Item", "Mode", "Consequence", "Task", "Interval: time"],
      modes
        .filter(({ task }) => task !== "run-to-failure")
        .map((one) => [one.item, one.mode, one.consequence, inPlainWords(one.task), one.interval]),
      20,
    ),
  }),
  details: ({ result }) => [
    ...tableOf(
      "Decisions",
      ["Id", "Item", "Mode", "Consequence", "Task", "Interval: time", "Reason"],
      result.modes.map((one) => [
        one.id,
        one.item,
        one.mode,
        `${one.isHidden ? "hidden, " : ""}${one.consequence}${one.isAssumed ? " (by severity)" : ""}`,
        inPlainWords(one.task),
        one.interval,
        one.reason,
      ]),
    ),
    methodNotes(result),
  ],
});
