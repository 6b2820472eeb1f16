// Answers one question for any number of variants of a study, in this thread.
import { isSimulated } from "../../analyses/systems/figure-error.js";
import type { Answer, Margin, Question, Refusal, Variant } from "../../analyses/what-if/inquiry.js";
import { BathtubError, describeProblem, type Path } from "../../common/errors.js";
import { quote } from "../../common/suggest.js";
import type { WrittenNumber } from "../../schema/deferred.js";
import { writeQuantity } from "../../schema/units.js";
import type { Evaluator, EvaluatorOptions } from "../evaluator.js";
import { pathFor, withChange, withOwnValuesWritten, withValue } from "../overrides.js";
import { marginOf } from "../verdicts/doubt.js";
import { sourcesRead } from "../verdicts/error-sources.js";
import { completeNeeded, derive, variantSource } from "./derive.js";
import { inputsIn, type OwnedInput } from "./inputs.js";
import { Plan } from "./plan.js";
import { Targets } from "./targets.js";

const nameOf = (path: Path): string => path.slice(1).join(".");

/** A list of one may be written bare, and then the path to its item is longer than the study is deep. */
function writtenPath(data: unknown, path: Path): Path {
  let [holder, depth] = [data, 0];
  for (; depth < path.length && typeof holder === "object" && holder !== null; depth++)
    holder = Reflect.get(holder, path[depth]);
  return path.slice(0, depth);
}

const areSame = (a: readonly string[], b: readonly string[]): boolean =>
  a === b || (a.length === b.length && a.every((name, index) => name === b[index]));

export class Answerer {
  /** The study as written. Its values are changed in place, and restored before anything else reads them. */
  readonly evaluator: Evaluator;
  readonly targets: Targets;
  readonly inputs: ReadonlyMap<string, OwnedInput>;
  readonly #question: Required<Question>;
  readonly #knownWarnings: ReadonlySet<string>;
  readonly #changed = new Map<WrittenNumber, number>();
  #last: { readonly inputs: readonly string[]; readonly drawn: readonly string[]; readonly plan: Plan } | undefined;
  #clamped: Path | undefined;

  private constructor(evaluator: Evaluator, targets: Targets, question: Required<Question>, known: Iterable<string>) {
    this.evaluator = evaluator;
    this.targets = targets;
    this.inputs = inputsIn(targets.needed, evaluator);
    this.#question = question;
    this.#knownWarnings = new Set(known);
    const { source, scope } = evaluator.linked;
    evaluator.variedData = () =>
      [...this.inputs.values()].reduce((data, { path, quantity, number }) => {
        const value = this.#changed.get(number);
        if (value === undefined) return data;
        return withValue(data, writtenPath(data, path), writeQuantity({ ...quantity, value }, scope.unit));
      }, source.data);
  }

  /** `knownWarnings` are the messages that the study as written gives. */
  static async of(
    study: Evaluator,
    question: Required<Question>,
    options: EvaluatorOptions,
    knownWarnings: Iterable<string>,
  ): Promise<Answerer> {
    const { source, scope } = study.linked;
    const evaluator = await derive(study, {
      source: variantSource(study.variedData?.() ?? source.data),
      options,
      // The study as written must draw the same random numbers as its variants do.
      isStale: study.options.isPaired
        ? undefined
        : (one) => one.section === "results" && isSimulated(scope.values.get(one)),
      figuresRead: (linked) => new Targets(linked, question).figuresRead(),
    });
    const targets = new Targets(evaluator.linked, question);
    await completeNeeded(evaluator, targets.needed);
    return new Answerer(evaluator, targets, question, knownWarnings);
  }

  /** Gives the study its own values again. */
  restore(): void {
    this.#last?.plan.undo();
    this.#last = undefined;
    this.#changed.clear();
    this.evaluator.linked.scope.changes = undefined;
  }

  async answer(variant: Variant): Promise<Answer | Refusal> {
    try {
      return await (variant.set ? this.#rewritten(variant.set) : this.#inPlace(variant));
    } catch (error) {
      if (!(error instanceof BathtubError) || error instanceof Stopped) throw error;
      return { refusal: describeProblem(error.problems[0]) };
    }
  }

  async #rewritten(set: NonNullable<Variant["set"]>): Promise<Answer> {
    this.restore();
    const { options, linked } = this.evaluator;
    const data = Object.entries(set).reduce((changed, [name, value]) => {
      const path = pathFor(name, value, linked.source.data);
      if (!path) throw new BathtubError([{ message: `The study has nothing named ${quote(name)}.` }]);
      return withChange(changed, path, withOwnValuesWritten(value, path, linked.source.data));
    }, linked.source.data);
    const evaluator = await derive(this.evaluator, {
      source: variantSource(data),
      options,
      figuresRead: (other) => new Targets(other, this.#question).figuresRead(),
    });
    const targets = new Targets(evaluator.linked, this.#question);
    await completeNeeded(evaluator, targets.needed);
    return this.withErrors(this.#withWarning(targets.read().answer, evaluator), evaluator, targets);
  }

  async #inPlace({ numbers = [], draws }: Variant): Promise<Answer> {
    const { evaluator, targets, inputs } = this;
    const { log, scope } = evaluator.linked;
    const [names, drawn] = [numbers.map(([name]) => name), draws?.of ?? []];
    if (!this.#last || !areSame(this.#last.inputs, names) || !areSame(this.#last.drawn, drawn)) {
      this.restore();
      const setting = { evaluator, targets, inputs, changed: this.#changed };
      const changed = names.flatMap((name) => inputs.get(name) ?? []);
      this.#last = { inputs: names, drawn, plan: new Plan(setting, changed, drawn) };
      scope.changes = { values: this.#changed, onClamp: draws && ((path) => (this.#clamped ??= path)) };
    }
    for (const [name, value] of numbers) {
      const input = inputs.get(name);
      if (input) this.#changed.set(input.number, value);
    }
    log.clear();
    this.#clamped = undefined;
    if (!(await this.#last.plan.perform(draws?.shares ?? []))) log.throwIfAny();
    const answer = this.#withWarning(targets.read().answer, evaluator);
    const noted = this.#clamped ? { ...answer, clamped: nameOf(this.#clamped) } : answer;
    return noted.isApproximate ? this.withErrors(noted) : noted;
  }

  /** Adds what is known of the errors behind an answer, which must be that of the values that the study has now. */
  async withErrors(answer: Answer, evaluator = this.evaluator, targets = this.targets): Promise<Answer> {
    const errorSources = sourcesRead(targets.resultReadings, evaluator);
    if (errorSources.length === 0) return answer;
    // With figures at set positions in their ranges, no doubt about them is left.
    if (!this.#question.wantsMargins || evaluator.options.positions) return { ...answer, errorSources };
    const margins: Margin[] = [];
    for (const comparison of targets.comparisons) margins.push(await marginOf(comparison, evaluator));
    return { ...answer, errorSources, margins };
  }

  #withWarning(answer: Answer, { linked }: Evaluator): Answer {
    const warning = linked.log.found.warnings.find(({ message }) => !this.#knownWarnings.has(message));
    return warning ? { ...answer, warning: describeProblem(warning) } : answer;
  }
}

/** The user stopped a simulation in a variant, which is then not to be compared with the others. */
export class Stopped extends BathtubError {
  constructor() {
    super([{ message: "It was stopped before it had an answer." }]);
  }
}
