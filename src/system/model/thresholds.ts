import { LimitError } from "../../common/errors.js";
import { type BooleanGraph, FALSE, type Literal, TRUE } from "../../solvers/logic/graph.js";

/** True when `k` or more neighbours in a row are. In a ring the last is next to the first. */
export function anyRun(graph: BooleanGraph, k: number, inputs: readonly Literal[], isRing: boolean): Literal {
  if (k * inputs.length > 2e7)
    throw new LimitError(`Runs of ${k} among ${inputs.length} blocks are too many to check.`);
  const line = isRing ? [...inputs, ...inputs.slice(0, k - 1)] : inputs;
  return graph.or(Array.from({ length: line.length - k + 1 }, (_, start) => graph.and(line.slice(start, start + k))));
}

export interface Supplier {
  readonly works: Literal;
  readonly capacity: number;
}

/** So that 0.1 + 0.2 meets a demand of 0.3. */
export const capacityTolerance = 1e-12;

/** True when the suppliers that work have `demand` or more between them. */
export function meetsDemand(graph: BooleanGraph, demand: number, suppliers: readonly Supplier[]): Literal {
  // Large ones first settle the question soonest.
  const sorted = suppliers.toSorted((a, b) => b.capacity - a.capacity);
  const remaining = new Float64Array(sorted.length + 1);
  for (let i = sorted.length - 1; i >= 0; i--) remaining[i] = remaining[i + 1] + sorted[i].capacity;
  const slack = capacityTolerance * demand;
  const settled = (index: number, need: number): Literal | undefined =>
    need <= slack ? TRUE : need > remaining[index] + slack ? FALSE : undefined;
  // Needs that differ only by rounding are one state.
  const keyOf = (need: number): number => Math.round((100 * need) / slack);

  const needs = [new Map(settled(0, demand) === undefined ? [[keyOf(demand), demand]] : [])];
  let states = 0;
  sorted.forEach(({ capacity }, index) => {
    const next = new Map<number, number>();
    for (const need of needs[index].values()) {
      for (const left of [need, need - capacity])
        if (settled(index + 1, left) === undefined) next.set(keyOf(left), left);
    }
    states += next.size;
    if (states > 2e6)
      throw new LimitError("These capacities add up in too many different ways.", "Round them to fewer digits.");
    needs.push(next);
  });

  let literals = new Map<number, Literal>();
  const literalFor = (index: number, need: number): Literal =>
    settled(index, need) ?? literals.get(keyOf(need)) ?? FALSE;
  for (let index = sorted.length - 1; index >= 0; index--) {
    const { works, capacity } = sorted[index];
    literals = new Map(
      [...needs[index]].map(([key, need]) => [
        key,
        graph.choice(works, literalFor(index + 1, need - capacity), literalFor(index + 1, need)),
      ]),
    );
  }
  return literalFor(0, demand);
}
