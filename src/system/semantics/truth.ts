import type { Literal } from "../../solvers/logic/graph.js";

/** Undefined where it could be either. */
export type Truth = boolean | undefined;
export type TruthOf = (literal: Literal) => Truth;

export function atLeast(k: number, truths: readonly Truth[]): Truth {
  if (truths.filter((truth) => truth === true).length >= k) return true;
  return truths.filter((truth) => truth !== false).length >= k ? undefined : false;
}

export const any = (truths: readonly Truth[]): Truth => atLeast(1, truths);
export const all = (truths: readonly Truth[]): Truth => atLeast(truths.length, truths);

/** For what needs `truth` to hold, but does not follow from it. */
export const possibly = (truth: Truth): Truth => (truth === false ? false : undefined);
