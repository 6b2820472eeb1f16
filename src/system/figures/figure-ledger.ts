import type { Control } from "../../common/control.js";
import { attempt, CalculationError, LimitError } from "../../common/errors.js";
import { Budget } from "../../solvers/bdd/node-table.js";
import type { FigureName, Method, Omission } from "./result.js";

/** Steps, not seconds, so that the same study gives the same result keys on every machine. About a second's work. */
const affordableSteps = 12_000_000;

/** Decides which figures are worked out, and records how each was obtained or why it is absent. */
export class FigureLedger {
  methods: Method[] = [];
  omitted: Omission[] = [];
  /** The figures that have a meaning, but that the method could not give. */
  refused: string[] = [];
  readonly #requested: readonly FigureName[] | undefined;
  readonly #control: Control;
  readonly #wantsDefaults: boolean;
  #scope: readonly FigureName[] | undefined;

  /** With `wantsDefaults`, the figures that are requested come on top of the usual ones. */
  constructor(requested: readonly FigureName[] | undefined, control: Control, wantsDefaults = requested === undefined) {
    this.#wantsDefaults = wantsDefaults || requested === undefined;
    this.#requested = requested;
    this.#control = control;
  }

  /** The same ledger, for work that is to give only some of the figures. */
  within(figures: readonly FigureName[]): FigureLedger {
    const part = new FigureLedger(this.#requested, this.#control, this.#wantsDefaults);
    [part.methods, part.omitted, part.refused, part.#scope] = [this.methods, this.omitted, this.refused, figures];
    return part;
  }

  isRequested(figure: FigureName): boolean {
    return this.#isInScope(figure) && (this.#requested?.includes(figure) ?? false);
  }

  isWanted(figure: FigureName): boolean {
    return this.#wantsDefaults ? this.#isInScope(figure) : this.isRequested(figure);
  }

  #isInScope(figure: FigureName): boolean {
    const isRead = this.#control.figures?.has(figure === "fussellVesely" ? "importance" : figure) ?? true;
    return isRead && (this.#scope?.includes(figure) ?? true);
  }

  /** Notes why a wanted figure is absent. */
  omit(figure: string, reason: string): undefined {
    this.omitted.push({ figure, reason });
    return undefined;
  }

  /** Notes a figure that has no meaning for this system, which is worth saying only to someone who asked for it. */
  doesNotApply(figure: FigureName, reason: string): undefined {
    return this.isRequested(figure) ? this.omit(figure, reason) : undefined;
  }

  /** Works out a costly figure: at any cost if it was asked for by name, and otherwise if it is affordable. */
  attempt<Value>(
    figure: FigureName,
    task: string,
    work: (budget: Budget) => Value,
    steps = affordableSteps,
  ): Value | undefined {
    if (this.isRequested(figure)) return work(new Budget(task, this.#control));
    try {
      return work(new Budget(task, this.#control, steps));
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      return this.omit(figure, `${error.problems[0].message} Name ${figure} under compute to insist.`);
    }
  }

  /** A figure that the method cannot give is left out with its reason, so that the others are not lost. */
  unlessRefused<Value>(figure: string, work: () => Value): Value | undefined {
    const value = attempt(work);
    if (!(value instanceof CalculationError)) return value;
    const [{ message, hint }] = value.problems;
    return this.refuse(figure, hint ? `${message} ${hint}` : message);
  }

  refuse(figure: string, reason: string): undefined {
    this.refused.push(figure);
    return this.omit(figure, reason);
  }

  /** Records a method for those of its figures that have a value. */
  record(figures: Readonly<Record<string, unknown>>, method: Omit<Method, "figures">): void {
    const names = Object.keys(figures).filter((name) => figures[name] !== undefined);
    if (names.length > 0) this.methods.push({ figures: names, ...method });
  }
}
