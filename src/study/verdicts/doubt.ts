// Whether the known errors of simulated or bounded figures could overturn a comparison.
import { doubts } from "../../analyses/systems/figure-error.js";
import type { Margin } from "../../analyses/what-if/inquiry.js";
import { inWords } from "../../common/suggest.js";
import { linkAll } from "../../schema/deferred.js";
import { type Comparison, type Expression, type Reference, referencesIn } from "../../schema/expression-parser.js";
import { expressionRange, type Interval } from "../../schema/expression-range.js";
import { describeReference, lookUpQuantity, MissingKey, sectionOf } from "../../schema/references.js";
import type { Range } from "../../system/figures/result.js";
import type { Definition } from "../definitions.js";
import type { Evaluator } from "../evaluator.js";
import { holds } from "../requirements.js";
import type { StudyScope } from "../study-scope.js";
import { Targets } from "../variants/targets.js";
import { distinctSources, sourcesRead } from "./error-sources.js";
import { extremesOf, type Search } from "./extremes.js";
import { type FigureRange, figureRange, thorough } from "./figure-range.js";
import { openEndsOf, valueAt } from "./positions.js";

interface RangedFigure extends FigureRange {
  readonly estimate: number;
}

/** A comparison as arithmetic on figures. */
interface Arithmetic {
  readonly scope: StudyScope;
  /** The expressions of the parameters that it reads, each after those that it reads itself. */
  readonly parameters: ReadonlyMap<string, Expression>;
  /** By name, those that have a range. */
  readonly figures: ReadonlyMap<string, RangedFigure>;
}

const fine: Search = { grid: Array.from({ length: 65 }, (_, step) => step / 32 - 1), halvings: 40 };
const mostShared = 8;
const mostNamed = 3;

const nameOf = ({ root, keys }: Reference): string => describeReference(root, keys);

function expressionOf({ parsed, path }: Definition, scope: StudyScope): Expression | undefined {
  let expression: Expression | undefined;
  scope.noteNumber = (keys, number) => {
    if (keys[2] !== "uncertainty") expression = number.expression;
  };
  linkAll(parsed, path, scope);
  scope.noteNumber = undefined;
  return expression;
}

/** Undefined for a figure that is absent, as one may be on the side of an `if` that is not taken. */
function estimateOf(reference: Reference, scope: StudyScope): number | undefined {
  try {
    return lookUpQuantity(reference, scope).value;
  } catch (error) {
    if (error instanceof MissingKey) return undefined;
    throw error;
  }
}

async function arithmeticOf(sides: readonly Expression[], { needed }: Targets, study: Evaluator): Promise<Arithmetic> {
  const { scope, definitions } = study.linked;
  const references = new Map(sides.flatMap(referencesIn).map((reference) => [nameOf(reference), reference]));
  const parameters: [string, Expression][] = [];
  for (const definition of needed.toReversed()) {
    const isRead = definition.section === "parameters" && references.has(definition.name);
    const expression = isRead && expressionOf(definition, scope);
    if (!expression) continue;
    parameters.push([definition.name, expression]);
    for (const reference of referencesIn(expression)) references.set(nameOf(reference), reference);
  }
  const figures = new Map<string, RangedFigure>();
  for (const [name, reference] of references) {
    const section = sectionOf(reference, scope);
    const owner = section && section !== "parameters" && definitions.sections[section].get(reference.root);
    const estimate = owner ? estimateOf(reference, scope) : undefined;
    if (!owner || estimate === undefined) continue;
    const found = await figureRange(reference, owner, study);
    if (found && found.range.lower < found.range.upper) figures.set(name, { ...found, estimate });
  }
  return { scope, parameters: new Map(parameters.toReversed()), figures };
}

/** The figures that an expression reads more than once, also by way of parameters. */
function repeatedIn(expression: Expression, { parameters, figures }: Arithmetic): [string, RangedFigure][] {
  const counts = new Map<string, number>();
  const count = (part: Expression, times: number): void => {
    for (const name of referencesIn(part).map(nameOf)) counts.set(name, (counts.get(name) ?? 0) + times);
  };
  count(expression, 1);
  for (const [name, own] of [...parameters].toReversed()) count(own, counts.get(name) ?? 0);
  return [...figures].filter(([name]) => (counts.get(name) ?? 0) > 1);
}

/** Interval arithmetic would let a figure be at both of its ends at once, so one that is repeated is searched over. */
function rangeOf(expression: Expression, arithmetic: Arithmetic): Promise<Range> {
  const { scope, parameters, figures } = arithmetic;
  const repeated = repeatedIn(expression, arithmetic);
  const rangeAt = (positions: readonly number[]): Promise<Range> => {
    const known = new Map(
      [...figures].map(([name, { range }]): [string, Interval] => [name, [range.lower, range.upper]]),
    );
    repeated.forEach(([name, { estimate, range }], index) => {
      const value = valueAt(positions[index], estimate, range);
      known.set(name, [value, value]);
    });
    const lookUp = (reference: Reference): Interval => {
      const interval = known.get(nameOf(reference));
      if (interval) return interval;
      const { value } = lookUpQuantity(reference, scope);
      return [value, value];
    };
    for (const [name, own] of parameters) known.set(name, expressionRange(own, scope.unit, lookUp));
    const [lower, upper] = expressionRange(expression, scope.unit, lookUp);
    return Promise.resolve({ lower, upper });
  };
  const openEnds = repeated.map(([, { range, estimate }]) => openEndsOf(range, estimate));
  return repeated.length === 0 ? rangeAt([]) : extremesOf(openEnds, rangeAt, fine);
}

/**
 * Figures that rest on the same source move together, so their difference or ratio may be far surer than either.
 * Undefined if none do.
 */
async function jointRangeOf(expression: Expression, arithmetic: Arithmetic): Promise<Range | undefined> {
  const all = [...arithmetic.figures.values()].flatMap(({ sources, holding }) => (holding ? sources : []));
  const shared = distinctSources(all.filter(({ name }, index) => all.findIndex((one) => one.name === name) < index));
  if (shared.length === 0 || shared.length > mostShared) return undefined;
  const rangeAt = async (positions: readonly number[]): Promise<Range> => {
    const held = new Map(shared.map(({ name }, index) => [name, positions[index]]));
    const figures = new Map<string, RangedFigure>();
    for (const [name, figure] of arithmetic.figures) {
      const range = (await figure.holding?.(held)) ?? figure.range;
      figures.set(name, { ...figure, range, estimate: Math.min(range.upper, Math.max(range.lower, figure.estimate)) });
    }
    return rangeOf(expression, { ...arithmetic, figures });
  };
  return extremesOf(
    shared.map(({ openEnds }) => openEnds),
    rangeAt,
    thorough,
  );
}

function reasonFor(figures: readonly FigureRange[]): string {
  const blocked = figures.find(({ obstacle }) => obstacle !== undefined);
  const sources = distinctSources((blocked ? [blocked] : figures).flatMap((figure) => figure.sources));
  const kinds = [...new Set(sources.map(({ doubt }) => doubt))].map((doubt) => doubts[doubt]);
  const names = sources.map(({ name }) => name);
  const named = names.length > mostNamed ? [...names.slice(0, mostNamed), `${names.length - mostNamed} more`] : names;
  const errors = kinds.map(({ error }) => error);
  const cause = blocked?.obstacle ?? `The limit is within ${inWords(errors, "and")} for ${inWords(named, "and")}.`;
  return [cause, ...kinds.map(({ remedy }) => remedy)].join(" ");
}

export async function marginOf({ left, relation, right }: Comparison, study: Evaluator): Promise<Margin> {
  const targets = new Targets(study.linked, { figures: [left, right], requirements: [] });
  if (sourcesRead(targets.resultReadings, study).length === 0) return {};
  const arithmetic = await arithmeticOf([left, right], targets, study);
  if (arithmetic.figures.size === 0) return {};
  const gap: Expression = { kind: "chain", first: left, rest: [["-", right]] };
  const settles = ({ lower, upper }: Range): boolean =>
    relation === "=="
      ? lower > 0 || upper < 0 || lower === upper
      : holds[relation](lower, 0) === holds[relation](upper, 0);
  const isPlain = settles(await rangeOf(gap, arithmetic));
  const joint = isPlain ? undefined : await jointRangeOf(gap, arithmetic);
  const isSettled = isPlain || (joint !== undefined && settles(joint));
  const range = (joint && (await jointRangeOf(left, arithmetic))) ?? (await rangeOf(left, arithmetic));
  const isKnown = range.lower < range.upper && (range.lower > -Infinity || range.upper < Infinity);
  return { ...(isKnown && { range }), ...(!isSettled && { doubt: reasonFor([...arithmetic.figures.values()]) }) };
}
