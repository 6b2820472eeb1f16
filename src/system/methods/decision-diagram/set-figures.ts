import { LimitError } from "../../../common/errors.js";
import { present } from "../../../common/records.js";
import { countByOrder, sumOfProducts } from "../../../solvers/bdd/count-sets.js";
import { setsByScore } from "../../../solvers/bdd/list-sets.js";
import type { SetFamily } from "../../../solvers/bdd/minimal-sets.js";
import type { Budget } from "../../../solvers/bdd/node-table.js";
import type { ListedSet, MinimalSets } from "../../figures/result.js";

/** The probability of each variable of a family of sets. */
export type Weights = (variable: number) => number;

/** An event that cannot happen still belongs to its sets, which are then listed last. */
const logOfZero = -1e4;
const byProbability =
  (weightOf: Weights): Weights =>
  (variable) =>
    Math.max(logOfZero, Math.log(weightOf(variable)));
const productOf = (set: readonly number[], weightOf: Weights): number =>
  set.reduce((product, variable) => product * weightOf(variable), 1);

/** Counts the sets and lists the first `listed`. Without weights the smallest come first. */
export function summariseSets(
  family: SetFamily,
  names: readonly string[],
  weightOf: Weights | undefined,
  listed: number,
  budget: Budget,
): MinimalSets {
  const count = sumOfProducts(family, () => 1);
  if (count === Infinity) throw new LimitError("There are more than 1e308 sets, too many to count.");
  const { lowest, counts } = countByOrder(family, budget);
  const byOrder = Object.fromEntries([...counts].map((sets, i) => [lowest + i, sets]).filter(([, sets]) => sets > 0));

  const top: ListedSet[] = [];
  for (const set of listed > 0 ? setsByScore(family, weightOf ? byProbability(weightOf) : () => -1) : []) {
    budget.spend(8 * set.length);
    top.push(
      present({ events: set.map((variable) => names[variable]), probability: weightOf && productOf(set, weightOf) }),
    );
    if (top.length === listed) break;
  }
  // Sums of logarithms can rank near ties the wrong way round.
  return { count, byOrder, top: top.sort((a, b) => (b.probability ?? 0) - (a.probability ?? 0)) };
}

/**
 * ln of the product of (1 - P(set)) over all sets, without listing them: the series -sum(P^k)/k needs only sums of
 * products. The few sets likely enough to slow it down are taken one by one.
 */
export function logOfNoneIfIndependent(family: SetFamily, weightOf: Weights): number {
  const likely: number[] = [];
  let logarithm = 0;
  let largestOther = 0;
  for (const set of setsByScore(family, byProbability(weightOf))) {
    const probability = productOf(set, weightOf);
    if (probability <= 0.25) {
      largestOther = probability;
      break;
    }
    likely.push(probability);
    logarithm += Math.log1p(-probability);
    if (logarithm < -750) return -Infinity;
  }
  for (let k = 1; largestOther ** (k - 1) > 1e-17; k++) {
    const all = sumOfProducts(family, (variable) => weightOf(variable) ** k);
    logarithm -=
      Math.max(
        0,
        likely.reduce((rest, probability) => rest - probability ** k, all),
      ) / k;
  }
  return logarithm;
}
