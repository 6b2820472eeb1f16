// What the planning types share: each answers in a sentence, with figures, tables and a plot of its trade-off.
import type * as v from "valibot";
import { present } from "../../common/records.js";
import type { Measure } from "../../schema/units.js";
import type { Method } from "../../system/figures/result.js";
import { type AnalysisContext, type AnalysisType, defineAnalysis, type Solution } from "../analysis-type.js";
import { methodNotes } from "../systems/views/method-views.js";
import type { Figure, Format, Summary, TextView, View } from "../views.js";
import { Keys } from "./keys.js";
import { type Words, wordsFor } from "./words.js";

export interface Explained {
  readonly methods: readonly Method[];
}

/** A result with its presentation, which is worked out only if someone looks at it. */
export interface Answer<Result extends Explained> extends Pick<Solution, "sampling"> {
  readonly result: Result;
  sentence(): string;
  figures(): readonly (Figure | undefined | false)[];
  readonly remark?: Summary["remark"];
  /** Shown in the terminal and in reports. */
  tables?(): readonly (TextView | undefined | false)[];
  /** Shown in reports only. */
  plots(): readonly (View | undefined | false)[];
}

export interface Tools<Input> {
  readonly keys: Keys<Input>;
  readonly say: Words;
  readonly context: AnalysisContext;
}

interface Question<Schema extends v.GenericSchema, Result extends Explained> {
  readonly description: string;
  readonly example: readonly string[];
  readonly schema: Schema;
  /** The result keys that are times, and those that are rates. */
  readonly times?: readonly string[];
  readonly rates?: readonly string[];
  readonly link?: AnalysisType["link"];
  answer(input: v.InferOutput<Schema>, tools: Tools<v.InferOutput<Schema>>): Answer<Result>;
}

const shown = <Item>(items: readonly (Item | undefined | false)[] = []): Item[] =>
  items.filter((item): item is Item => item !== undefined && item !== false);

/** Drops absent figures at every depth. Maps of users' names have no prototype, and keep none. */
function withoutAbsent<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(withoutAbsent) as Value;
  if (typeof value !== "object" || value === null) return value;
  const copy: Record<string, unknown> = Object.create(Object.getPrototypeOf(value));
  for (const [key, inner] of Object.entries(present(value))) copy[key] = withoutAbsent(inner);
  return copy as Value;
}

export function defineQuestion<Schema extends v.GenericSchema, Result extends Explained>(
  question: Question<Schema, Result>,
): AnalysisType<Schema, Answer<Result>> {
  const { description, example, schema, link, times = [], rates = [] } = question;
  const measures = Object.fromEntries<Measure>([
    ...times.map((key) => [key, "time"] as const),
    ...rates.map((key) => [key, "rate"] as const),
  ]);
  return defineAnalysis<Schema, Answer<Result>>({
    description,
    example,
    schema,
    measures,
    link,
    run(input, context) {
      const tools = { keys: new Keys(input, context), say: wordsFor(context.scope.unit), context };
      const answer = question.answer(input, tools);
      return { ...answer, result: withoutAbsent(answer.result) };
    },
    summary: (answer) => ({
      sentence: answer.sentence(),
      figures: shown(answer.figures()),
      remark: answer.remark,
      views: shown(answer.tables?.()),
    }),
    details: (answer) => [...shown(answer.plots()), ...shown(answer.tables?.()), methodNotes(answer.result)],
  });
}

/** A headline figure, or nothing if it does not apply. */
export function figure(
  label: string,
  value: number | undefined,
  format: Format,
  more: Partial<Figure> = {},
): Figure | undefined {
  return value === undefined ? undefined : { label, value, format, ...more };
}

type Assumptions = readonly (string | undefined | false)[];

/** The keys of the figures that apply, for a method's list. */
export const namesOf = (figures: object): string[] => Object.keys(present(figures));

export function exactly(
  figures: readonly string[],
  solver: string,
  assumptions: Assumptions,
  tolerance?: number,
): Method {
  return { figures, solver, exact: true, tolerance, assumptions: shown(assumptions) };
}

export function approximately(figures: readonly string[], solver: string, assumptions: Assumptions): Method {
  return { figures, solver, exact: false, assumptions: shown(assumptions) };
}

/** For chances that were found numerically, with this absolute error. */
export function numerically(
  figures: readonly string[],
  solver: string,
  assumptions: Assumptions,
  error: number,
): Method {
  const bound = error > 0 && `chances are within 1e${Math.ceil(Math.log10(error))}`;
  return (error > 1e-6 ? approximately : exactly)(figures, solver, [...assumptions, bound]);
}
