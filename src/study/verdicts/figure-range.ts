// The range of one figure: its own error, and the errors of its inputs carried through by solving it again.
import { errorOf, isSimulated } from "../../analyses/systems/figure-error.js";
import type { ErrorSource } from "../../analyses/what-if/inquiry.js";
import { BathtubError } from "../../common/errors.js";
import { isRecord } from "../../common/records.js";
import { inWords } from "../../common/suggest.js";
import type { Reference } from "../../schema/expression-parser.js";
import { describeReference, follow, MissingKey } from "../../schema/references.js";
import type { Range } from "../../system/figures/result.js";
import type { Definition } from "../definitions.js";
import type { Evaluator } from "../evaluator.js";
import { withNeeds } from "../running-order.js";
import { completeNeeded, derive, variantSource } from "../variants/derive.js";
import { Targets } from "../variants/targets.js";
import { distinctSources, ownSource, sourcesRead, sourcesWithin } from "./error-sources.js";
import { extremesOf } from "./extremes.js";
import { type Positions, valueAt, withEstimate } from "./positions.js";

export interface FigureRange {
  readonly range: Range;
  readonly sources: readonly ErrorSource[];
  /** Why the range is open at an end, in a sentence. */
  readonly obstacle?: string;
  /** Its range while some of its sources are held at set positions. Absent if that would take long to find. */
  readonly holding?: (held: Positions) => Promise<Range>;
}

const unknown: Range = { lower: -Infinity, upper: Infinity };

/** The positions just inside the ends show whether the figure turns before it gets there. */
export const thorough = { grid: [-1, -0.98, 0, 0.98, 1], halvings: 14, mostSources: 50 };
/** For a figure that takes a simulation or a what-if analysis each time. */
const sparing = { grid: [-1, 0, 1], halvings: 4, mostSources: 8 };

/** By the value that a definition has in the study. Requirements share these, and so do the workbench's runs. */
const solvedAgain = new WeakMap<object, Map<string, unknown>>();

const targetsFor = (reference: Reference, linked: Evaluator["linked"]): Targets =>
  new Targets(linked, { figures: [reference], requirements: [] });

/** The value of the figure's owner when the figures behind it are read at these positions in their ranges. */
async function solveAt(
  positions: Positions,
  reference: Reference,
  owner: Definition,
  study: Evaluator,
): Promise<unknown> {
  const own = study.linked.scope.values.get(owner) as object;
  if ([...positions.values()].every((position) => position === 0)) return own;
  const known = solvedAgain.get(own) ?? new Map<string, unknown>();
  solvedAgain.set(own, known);
  // A system is solved only for the kind of figure that is read.
  const key = JSON.stringify([owner.type?.varies ?? reference.keys[0], ...positions]);
  if (known.has(key)) return known.get(key);
  const evaluator = await derive(study, {
    source: variantSource(study.variedData?.() ?? study.linked.source.data),
    options: { ...study.options, isVariant: true, positions },
    isStale: (definition) =>
      sourcesWithin({ of: definition }, study).length > 0 ||
      definition.readings.some((reading) => ownSource(reading, study)),
    figuresRead: (linked) => targetsFor(reference, linked).figuresRead(),
  });
  await completeNeeded(evaluator, targetsFor(reference, evaluator.linked).needed);
  known.set(key, evaluator.linked.scope.resolved(owner.section, owner.name));
  return known.get(key);
}

/** `position` holds the figure at one place in the range of its own error. */
function rangeIn(value: unknown, reference: Reference, { section }: Definition, position?: number): Range {
  const estimate = Number(follow(section === "components" && isRecord(value) ? value.keys : value, reference));
  const error = errorOf(value, reference.keys.join("."));
  if (error && !error.range) return unknown;
  if (error?.range && position === undefined) return withEstimate(error.range, estimate);
  const held = error?.range && position ? valueAt(position, estimate, error.range) : estimate;
  return { lower: held, upper: held };
}

/** Whether solving these again would take a what-if analysis, or a simulation that reads a figure with an error. */
function isSlow(needed: readonly Definition[], study: Evaluator): boolean {
  const readsError = ({ readings }: Definition): boolean => sourcesRead(readings, study).length > 0;
  return needed.some(
    (one) =>
      one.type?.varies || (isSimulated(study.linked.scope.values.get(one)) && [...withNeeds([one])].some(readsError)),
  );
}

/** For a figure of a result or a number of a component. Undefined if no error reaches it. */
export async function figureRange(
  reference: Reference,
  owner: Definition,
  study: Evaluator,
): Promise<FigureRange | undefined> {
  const name = describeReference(reference.root, reference.keys);
  const { needed, readings } = targetsFor(reference, study.linked);
  const inputs = readings.filter(({ by }) => by);
  const behind = distinctSources([...sourcesRead(inputs, study), ...sourcesWithin({ of: owner }, study)]);
  const own = ownSource({ of: owner, keys: reference.keys }, study);
  const sources = own ? [own, ...behind] : behind;
  if (sources.length === 0) return undefined;
  const unbounded = sources.find(({ isBounded }) => !isBounded);
  if (unbounded) return { range: unknown, sources, obstacle: `The truncated chain does not bound ${unbounded.name}.` };
  const search = isSlow(needed, study) ? sparing : thorough;
  if (behind.length > search.mostSources) {
    const obstacle = `${name} rests on ${behind.length} figures with errors, and no more than ${search.mostSources} can be carried through to it.`;
    return { range: unknown, sources, obstacle };
  }

  let refusal: string | undefined;
  const holding = (held: Positions): Promise<Range> => {
    const free = behind.filter((source) => !held.has(source.name));
    const rangeAt = async (point: readonly number[]): Promise<Range | undefined> => {
      const positions = new Map(behind.map((one) => [one.name, held.get(one.name) ?? point[free.indexOf(one)]]));
      try {
        return rangeIn(await solveAt(positions, reference, owner, study), reference, owner, held.get(name));
      } catch (error) {
        if (!(error instanceof BathtubError || error instanceof MissingKey)) throw error;
        refusal ??= error instanceof BathtubError ? error.problems[0].message : error.message;
        return undefined;
      }
    };
    return extremesOf(
      free.map(({ openEnds }) => openEnds),
      rangeAt,
      search,
    );
  };
  const range = await holding(new Map());
  if (refusal === undefined || Number.isFinite(range.upper - range.lower))
    return { range, sources, holding: search === thorough ? holding : undefined };
  const names = behind.map((source) => source.name);
  return {
    range,
    sources,
    obstacle: `${name} has no value for part of the range of ${inWords(names, "and")}. ${refusal}`,
  };
}
