// The range that a system's figure is known to lie in, where it is simulated, truncated or only bounded.
import { isRecord } from "../../common/records.js";
import type { Method, Range } from "../../system/figures/result.js";
import { covers, lookUp } from "../result-paths.js";

/** Whose error it is. */
export type Doubt = "simulation" | "truncation" | "pruning";

export const doubts: Readonly<Record<Doubt, { readonly error: string; readonly remedy: string }>> = {
  simulation: { error: "the simulation's error", remedy: "Give it more runs." },
  truncation: { error: "the bounds of the truncated chain", remedy: "Raise maxStates, or simulate it." },
  pruning: { error: "the bounds on the probability", remedy: "Raise effort." },
};

export interface FigureError {
  readonly doubt: Doubt;
  /** Absent for a figure of a truncated chain that has no bounds. */
  readonly range?: Range;
}

function rangeAt(result: unknown, path: string): Range | undefined {
  const range = lookUp(result, path);
  return isRecord(range) && typeof range.lower === "number" && typeof range.upper === "number"
    ? { lower: range.lower, upper: range.upper }
    : undefined;
}

function isOfTruncatedChain(result: object, path: string): boolean {
  const { methods = [] }: { readonly methods?: readonly Method[] } = result;
  const figure = path.replace(/\.-?\d+/g, "");
  return (
    "truncation" in result &&
    !figure.endsWith(".time") &&
    methods.some((method) => !method.exact && method.solver === "markov" && covers(method, figure))
  );
}

/** Whether some or all of a result is simulated. */
export const isSimulated = (result: unknown): boolean =>
  isRecord(result) && ("simulation" in result || "intervals" in result);

/** Whether any figure of a result may have an error. */
export const hasErrors = (result: unknown): result is object =>
  isRecord(result) && ("intervals" in result || "truncation" in result || "probabilityBounds" in result);

/** For the figure at a path such as `at.0.reliability`. */
export function errorOf(result: unknown, path: string): FigureError | undefined {
  if (!hasErrors(result)) return undefined;
  // Either bound stands for the probability, which the result then lacks.
  if (path.startsWith("probabilityBounds.")) return { doubt: "pruning", range: rangeAt(result, "probabilityBounds") };
  const interval = rangeAt(result, `intervals.${path}`);
  if (interval) return { doubt: "simulation", range: interval };
  const range = rangeAt(result, `truncation.${path}`);
  return range || isOfTruncatedChain(result, path) ? { doubt: "truncation", range } : undefined;
}
