import { Heap } from "../../../common/heap.js";
import { present } from "../../../common/records.js";
import { countByOrder, sumOfProducts } from "../../../solvers/bdd/count-sets.js";
import type { SetFamily } from "../../../solvers/bdd/minimal-sets.js";
import type { Budget } from "../../../solvers/bdd/node-table.js";
import { type SetFilter, walkSets } from "../../../solvers/bdd/walk-sets.js";
import type { CutSets, ListedSet } from "../../figures/result.js";
import type { Weights } from "./set-figures.js";

/** Cut sets with more events than `order`, or less likely than `probability`, are left out. */
export interface CutOff {
  readonly order?: number;
  readonly probability?: number;
}

/** Without probabilities, equal weights below 1 rank the smallest sets first. */
export function filterFor({ order = Infinity, probability = 0 }: CutOff, weightOf: Weights | undefined): SetFilter {
  return { weightOf: weightOf ?? (() => 0.5), mostMembers: order, leastWeight: probability, passedOver: 0 };
}

interface Tally {
  readonly byOrder: Record<string, number>;
  readonly kept: number;
  readonly dropped: number;
}

/** A cut-off by order alone needs no set to be visited. */
function tallyByOrder(family: SetFamily, { weightOf, mostMembers }: SetFilter, budget: Budget): Tally {
  const [numbers, sums] = [undefined, weightOf].map((weights) => countByOrder(family, budget, weights));
  const entriesOf = ({ lowest, counts }: typeof sums): [number, number][] =>
    [...counts].map((value, i) => [lowest + i, value]);
  const sumWhere = (isKept: boolean): number =>
    entriesOf(sums).reduce((sum, [order, value]) => sum + (order <= mostMembers === isKept ? value : 0), 0);
  return {
    byOrder: Object.fromEntries(entriesOf(numbers).filter(([order, sets]) => order <= mostMembers && sets > 0)),
    kept: sumWhere(true),
    dropped: sumWhere(false),
  };
}

function tallyOneByOne(family: SetFamily, filter: SetFilter, budget: Budget): Tally {
  const byOrder: Record<string, number> = {};
  let kept = 0;
  for (const { members, weight } of walkSets(family, filter)) {
    budget.spend(4 * members.length);
    byOrder[members.length] = (byOrder[members.length] ?? 0) + 1;
    kept += weight;
  }
  return { byOrder, kept, dropped: filter.passedOver };
}

function heaviestSets(
  family: SetFamily,
  filter: SetFilter,
  listed: number,
  budget: Budget,
): { members: number[]; weight: number }[] {
  const lightestFirst = new Heap<{ members: number[]; weight: number }>();
  for (const set of listed > 0 ? walkSets(family, filter) : []) {
    budget.spend(4 * set.members.length);
    lightestFirst.push(set, -set.weight);
    // Only a clearly heavier set is worth finding now, since ties can run to billions.
    if (lightestFirst.size > listed)
      filter.leastWeight = Math.max(Number.MIN_VALUE, (lightestFirst.pop()?.weight ?? 0) * (1 + 1e-11));
  }
  return Array.from({ length: lightestFirst.size }, () => lightestFirst.pop())
    .flatMap((set) => set ?? [])
    .reverse();
}

/** The cut sets that a cut-off keeps, and how much it drops. */
export function cutSetsWithin(
  family: SetFamily,
  cutOff: CutOff,
  names: readonly string[],
  weightOf: Weights | undefined,
  listed: number,
  budget: Budget,
): CutSets {
  const { byOrder, kept, dropped } = (cutOff.probability ? tallyOneByOne : tallyByOrder)(
    family,
    filterFor(cutOff, weightOf),
    budget,
  );
  const count = Object.values(byOrder).reduce((sum, sets) => sum + sets, 0);
  const top = heaviestSets(family, filterFor(cutOff, weightOf), listed, budget).map(
    ({ members, weight }): ListedSet =>
      present({ events: members.map((event) => names[event]), probability: weightOf && weight }),
  );
  return present({
    count,
    byOrder,
    top,
    rareEvent: weightOf && kept,
    dropped: present({ count: sumOfProducts(family, () => 1) - count, rareEvent: weightOf && dropped }),
  });
}
