// What the what-if analyses share in putting their questions and showing the answers.
import type { Path } from "../../common/errors.js";
import { isRecord } from "../../common/records.js";
import { quote, suggest } from "../../common/suggest.js";
import { areAlike, describeKind, type LifeUnit, type Quantity, writeQuantity } from "../../schema/units.js";
import type { Method } from "../../system/figures/result.js";
import type { AnalysisContext } from "../analysis-type.js";
import { formatValue } from "../numbers.js";
import type { Axis, Figure, Format } from "../views.js";
import {
  type Answer,
  changesUncertainty,
  type Inquiry,
  type Refusal,
  type Series,
  staleDistribution,
  type Variant,
} from "./inquiry.js";
import { type RequirementResult, requirementResult, type VerdictName, verdictOf } from "./requirement-result.js";

/** Refuses a name that is not in the study, or whose change could move nothing. */
export function checkReach(name: string, keys: Path, inquiry: Inquiry, context: AnalysisContext): void {
  const reaches = inquiry.inputs().has(name) || inquiry.reaches(name);
  if (reaches === undefined)
    context.reject(keys, `The study has nothing named ${quote(name)}.`, suggest(name, inquiry.inputs().keys()));
  if (!reaches) context.reject(keys, `Nothing that is asked for here depends on ${quote(name)}.`);
  if (inquiry.isDrawnOver(name)) context.scope.warn([...context.path, ...keys], staleDistribution(name));
}

/** Refuses a value of another kind than the one that it is to stand for. */
export function checkAlike(
  value: Quantity,
  like: Quantity | undefined,
  name: string,
  keys: Path,
  context: AnalysisContext,
): void {
  if (like && !areAlike(value, like))
    context.reject(keys, `This is ${describeKind(value)}, but ${name} is ${describeKind(like)}.`);
}

/** The study with new values for some numbers, which need not be written in it yet. */
export function variantWith(
  values: readonly (readonly [string, Quantity])[],
  inquiry: Inquiry,
  unit: LifeUnit,
): Variant {
  return values.every(([name]) => inquiry.inputs().has(name))
    ? { numbers: values.map(([name, { value }]) => [name, value]) }
    : { set: Object.fromEntries(values.map(([name, value]) => [name, writeQuantity(value, unit)])) };
}

export const isAnswer = (answer: Answer | Refusal): answer is Answer => "values" in answer;

/** `describe` names a variant, as in "With this choice". */
export async function allAnswers(
  inquiry: Inquiry,
  series: Series,
  describe: (index: number) => readonly [keys: Path, variant: string],
  context: AnalysisContext,
): Promise<Answer[]> {
  const answers = await inquiry.answers({ ...series, isStrict: true });
  const accepted = answers.map((answer, index) => {
    if (isAnswer(answer)) return answer;
    const [keys, variant] = describe(index);
    return context.reject(keys, `${variant} there is no answer. ${answer.refusal}`);
  });
  const warned = accepted.findIndex(({ warning }) => warning !== undefined);
  if (warned >= 0) {
    const [keys, variant] = describe(warned);
    const others = accepted.filter(({ warning }) => warning !== undefined).length - 1;
    const more = others > 0 ? ` (${others} more had warnings too)` : "";
    context.scope.warn([...context.path, ...keys], `${variant}${more}: ${accepted[warned].warning}`);
  }
  return accepted;
}

/** How figures were found that are each the whole study solved again. */
export function resolvingMethod(
  figures: readonly string[],
  solver: string,
  inquiry: Inquiry,
  answers: readonly Answer[],
  assumptions: readonly string[],
): Method {
  const exact = ![inquiry.base, ...answers].some(({ isApproximate }) => isApproximate);
  const doubt = inquiry.isSimulated
    ? "the figures are simulated, with common random numbers"
    : "some of the figures are approximate or simulated";
  return { figures, solver, exact, assumptions: exact ? assumptions : [...assumptions, doubt] };
}

/** How to show a value of some unit, which may be known by what it is called. */
export function formatFor(name: string, { time, value }: Quantity): Format {
  if (time !== 0) return time === 1 ? "time" : time === -1 ? "rate" : "number";
  const isChance = /^[^-+*/]*(?<!un)(availability|reliability)$/i.test(name) && value >= 0 && value <= 1;
  return isChance ? "nines" : "number";
}

/** Shows the values of one figure or input. */
export class Shown {
  readonly name: string;
  readonly format: Format;
  readonly #unit: LifeUnit;
  readonly #isApproximate: boolean;

  constructor(name: string, quantity: Quantity, unit: LifeUnit, isApproximate = false) {
    this.name = name;
    this.format = formatFor(name, quantity);
    this.#unit = unit;
    this.#isApproximate = isApproximate;
  }

  cell(value: number): Omit<Figure, "label"> {
    return { value, format: this.format, isApproximate: this.#isApproximate };
  }

  figure(label: string, value: number): Figure {
    return { label, ...this.cell(value) };
  }

  text(value: number): string {
    return formatValue(this.cell(value), this.#unit).replace(/ \(.*\)$/, "");
  }

  /** Logarithmic where the values are far apart. */
  axis(values: readonly number[]): Axis {
    const finite = values.filter(Number.isFinite);
    const [least, most] = [
      finite.reduce((a, b) => Math.min(a, b), Infinity),
      finite.reduce((a, b) => Math.max(a, b), 0),
    ];
    const isLog = this.format !== "nines" && least > 0 && most > 50 * least;
    return { label: this.name, format: this.format, scale: isLog ? "log" : "linear" };
  }
}

/** A pair of units for the examples in the help. */
export const examplePair = [
  "--parameters",
  "{ repairTime: { value: 8 h, uncertainty: { distribution: lognormal, median: 8 h, errorFactor: 2 } }, mtbf: 5000 h, downtime: (repairTime / (mtbf + repairTime))^2 * 1 y }",
  "--of",
  "downtime",
];

export const verdictsOf = ({ values, holds, margins }: Answer, { requirements }: Inquiry): RequirementResult[] =>
  requirements.map(({ text }, index) =>
    requirementResult(text, values[values.length - requirements.length + index], {
      holds: holds[index],
      ...margins?.[index],
    }),
  );

export const verdictNames = ({ holds, margins }: Answer): VerdictName[] =>
  holds.map((one, index) => verdictOf({ holds: one, ...margins?.[index] }));

/** Why it is open whether the requirements are all met, unless one of them is surely missed. */
export const doubtOf = (answer: Answer): string | undefined =>
  verdictNames(answer).includes("missed") ? undefined : answer.margins?.find(({ doubt }) => doubt)?.doubt;

/** Refuses a change to something that the study does not have. One change may give another its effect. */
export function checkNames(
  changes: ReadonlyMap<string, unknown>,
  keys: Path,
  inquiry: Inquiry,
  context: AnalysisContext,
): void {
  const names = [...changes.keys()];
  const unknown = names.find((name) => inquiry.reaches(name) === undefined);
  if (unknown !== undefined) checkReach(unknown, [...keys, unknown], inquiry, context);
  for (const name of names)
    if (inquiry.isDrawnOver(name) && !isRecord(changes.get(name)) && !changesUncertainty(names, name))
      context.scope.warn([...context.path, ...keys, name], staleDistribution(name));
  if (names.length > 0 && !names.some((name) => inquiry.reaches(name)))
    context.scope.warn([...context.path, ...keys], "By itself this changes nothing that is asked for here.");
}
