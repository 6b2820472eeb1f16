import { LimitError } from "../../common/errors.js";
import { type BooleanGraph, FALSE, type Literal, not, TRUE } from "../../solvers/logic/graph.js";
import type { UnitLiterals } from "../../system/model/builder.js";

/**
 * A random whole number, as the values that it may take and for each the logic of "this value or later". In that
 * form minima and maxima are plain gates, and a two-valued model is an ordinary fault tree.
 */
export interface Signal {
  readonly values: readonly number[];
  readonly atOrAfter: readonly Literal[];
}

const mostCases = 1_000_000;

export const constant = (value: number): Signal => ({ values: [value], atOrAfter: [TRUE] });

export const atOrAfter = (signal: Signal, value: number): Literal =>
  signal.atOrAfter[signal.values.findIndex((own) => own >= value)] ?? FALSE;

/** Each value with the logic of "exactly this value". */
export function casesOf(graph: BooleanGraph, signal: Signal): [number, Literal][] {
  return signal.values.map((value, i) => [
    value,
    graph.and([signal.atOrAfter[i], not(signal.atOrAfter[i + 1] ?? FALSE)]),
  ]);
}

function fromThresholds(inputs: readonly Signal[], thresholdAt: (value: number) => Literal): Signal {
  const values = [...new Set(inputs.flatMap((input) => input.values))].sort((a, b) => a - b);
  const thresholds = values.map((value, i) => (i === 0 ? TRUE : thresholdAt(value)));
  const isTaken = (_: unknown, i: number): boolean => thresholds[i] !== (thresholds[i + 1] ?? FALSE);
  return { values: values.filter(isTaken), atOrAfter: thresholds.filter(isTaken) };
}

/** The m-th smallest input. */
export function mthSmallest(graph: BooleanGraph, m: number, inputs: readonly Signal[]): Signal {
  return fromThresholds(inputs, (value) =>
    graph.atLeast(
      inputs.length - m + 1,
      inputs.map((input) => atOrAfter(input, value)),
    ),
  );
}

/** A function of some signals, folded over them one at a time from `start` and then passed through `finish`. */
export function fold(
  graph: BooleanGraph,
  inputs: readonly Signal[],
  start: number,
  step: (sofar: number, value: number, index: number) => number,
  finish: (result: number) => number = (result) => result,
): Signal {
  const gather = (cases: readonly (readonly [number, Literal])[]): [number, Literal][] => {
    const ways = new Map<number, Literal[]>();
    for (const [value, literal] of cases)
      ways
        .set(value, ways.get(value) ?? [])
        .get(value)
        ?.push(literal);
    return [...ways].map(([value, literals]) => [value, graph.or(literals)]);
  };
  let cases: [number, Literal][] = [[start, TRUE]];
  inputs.forEach((input, index) => {
    if (cases.length * input.values.length > mostCases)
      throw new LimitError("An operator's inputs combine in too many ways to follow exactly.");
    const own = casesOf(graph, input);
    cases = gather(
      cases.flatMap(([sofar, before]) =>
        own.map(([value, now]) => [step(sofar, value, index), graph.and([before, now])] as const),
      ),
    );
  });
  const final = gather(cases.map(([result, literal]) => [finish(result), literal])).sort(([a], [b]) => a - b);
  const thresholds = final.map(() => TRUE);
  for (let i = final.length - 1; i > 0; i--) thresholds[i] = graph.or([final[i][1], thresholds[i + 1] ?? FALSE]);
  return { values: final.map(([value]) => value), atOrAfter: thresholds };
}

/** `good` while the unit works, and otherwise the outcome of the mode that it is in. */
export function byState(graph: BooleanGraph, unit: UnitLiterals, good: Signal, failed: readonly Signal[]): Signal {
  const modes = unit.modes.length > 0 ? unit.modes : [unit.failed];
  return fromThresholds([good, ...failed], (value) => {
    const outcomes = failed.map((signal) => atOrAfter(signal, value));
    // A mode that is late anyway need not be ruled out, which keeps ordinary components free of negations.
    const notEarlier = modes.filter((_, i) => outcomes[i] !== TRUE).map(not);
    return graph.or([
      graph.and([atOrAfter(good, value), ...notEarlier]),
      ...modes.map((mode, i) => graph.and([mode, outcomes[i]])),
    ]);
  });
}
