import { byName, isRecord } from "../../../common/records.js";
import { Estimate } from "../../../solvers/simulation/estimate.js";
import type { Simulated } from "./result.js";

/** Some figures, with an estimate in place of each number that is simulated. */
export type Estimated<Shape> = Shape extends number
  ? Estimate | number
  : Shape extends string | boolean | undefined
    ? Shape
    : { readonly [Key in keyof Shape]: Estimated<Shape[Key]> };

function mapped(shape: unknown, change: (leaf: unknown, path: string) => unknown, path = ""): unknown {
  if (Array.isArray(shape)) return shape.map((item, index) => mapped(item, change, `${path}[${index}]`));
  if (!isRecord(shape)) return change(shape, path);
  const entries = Object.entries(shape).map(([key, inner]): [string, unknown] => [
    key,
    mapped(inner, change, path ? `${path}.${key}` : key),
  ]);
  return byName(entries.filter(([, inner]) => inner !== undefined));
}

/** Parts estimates into their values, their errors and their intervals, and lists those that are only bounds. */
export function project<Figures>(estimates: Estimated<Figures>): {
  values: Figures;
  errors: Pick<Simulated<Figures>, "standardErrors" | "intervals">;
  bounded: string[];
} {
  const bounded: string[] = [];
  const values = mapped(estimates, (leaf, path) => {
    if (leaf instanceof Estimate && leaf.isBound) bounded.push(path);
    return leaf instanceof Estimate ? leaf.value : leaf;
  });
  const only = (part: (estimate: Estimate) => unknown): never =>
    mapped(estimates, (leaf) => (leaf instanceof Estimate ? part(leaf) : undefined)) as never;
  return {
    values: values as Figures,
    errors: { standardErrors: only(({ error }) => error), intervals: only(({ lower, upper }) => ({ lower, upper })) },
    bounded,
  };
}
