// Which sheet each element of a large one-line goes on. Whole feeders are kept together where they fit.
import { dependencyOrder } from "../../../common/dependency-order.js";
import { groupBy } from "../../../common/group-by.js";
import type { Oriented } from "./orient.js";

/** In columns of symbols, and in elements in series. */
interface Limit {
  readonly width: number;
  readonly depth: number;
}

const page: Limit = { width: 14, depth: 18 };
/** A drawing is left whole up to this size, since it is easier to scroll a little than to follow connectors. */
const whole: Limit = { width: 24, depth: 36 };

/** Each element hangs from the first that feeds its first bus. What leads only to a second cord is left out. */
interface Tree {
  readonly parentOf: (own: Oriented) => Oriented | undefined;
  readonly childrenOf: (own: Oriented) => readonly Oriented[];
  /** The columns that it needs: one, and another for each further cord that has a feeder to itself. */
  readonly ownCordsOf: (own: Oriented) => number;
  /** It is a load or a tie, or feeds the bus of a second cord. */
  readonly isEnd: (own: Oriented) => boolean;
  /** Each element before all that hangs from it. */
  readonly downwards: readonly Oriented[];
}

function treeOf(oriented: readonly Oriented[]): Tree {
  const feeders = groupBy(oriented, ({ below }) => below);
  const users = groupBy(
    oriented.flatMap(({ above }) => above),
    String,
  );
  const leadTo = (bus: string): Oriented[] => {
    const [feeder, other] = feeders.get(bus) ?? [];
    return feeder?.above.length === 1 && !other && users.get(bus)?.length === 1
      ? [...leadTo(feeder.above[0]), feeder]
      : [];
  };
  const leadsOf = ({ element, above }: Oriented): Oriented[][] =>
    element.kind === "load"
      ? above
          .slice(1)
          .map(leadTo)
          .filter((lead) => lead.length > 0)
      : [];
  const leads = oriented.flatMap(leadsOf);
  const [followers, tapped] = [new Set(leads.flat()), new Set(leads.map(([first]) => first.above[0]))];
  const kept = oriented.filter((own) => !followers.has(own));
  const parentOf = ({ above }: Oriented): Oriented | undefined => feeders.get(above[0])?.[0];
  const children = groupBy(kept, parentOf);
  const childrenOf = (own: Oriented): Oriented[] => children.get(own) ?? [];
  const roots = kept.filter((own) => !parentOf(own)).reverse();
  return {
    parentOf,
    childrenOf,
    ownCordsOf: (own) => 1 + leadsOf(own).length,
    isEnd: ({ below }) => below === undefined || tapped.has(below),
    downwards: dependencyOrder(roots, (own) => childrenOf(own).toReversed()).reverse(),
  };
}

/** The elements at which a branch starts afresh, on whichever sheet has room, with the width of each branch. */
function branchesOf({ parentOf, childrenOf, ownCordsOf, isEnd, downwards }: Tree, limit: Limit): Map<Oriented, number> {
  const [hasBar, hasEnd, cut] = [0, 1, 2].map(() => new Set<Oriented>());
  for (const own of downwards.toReversed()) {
    const children = childrenOf(own);
    if (children.length > 1 || hasBar.has(children[0])) hasBar.add(own);
    if (isEnd(own) || children.some((child) => hasEnd.has(child))) hasEnd.add(own);
  }
  const depths = new Map<Oriented, number>();
  for (const own of downwards) {
    const parent = parentOf(own);
    const depth = parent ? (depths.get(parent) ?? 0) + 1 : 0;
    // A supply with nothing of its own below it is no branch: it goes with what it feeds.
    if (parent ? depth > limit.depth && hasBar.has(own) && childrenOf(parent).length > 1 : hasEnd.has(own))
      cut.add(own);
    depths.set(own, cut.has(own) ? 0 : depth);
  }
  const widths = new Map<Oriented, number>();
  for (const own of downwards.toReversed()) {
    // Laterals end above the next bar, so they share their columns with what is below it.
    const widthOf = (): number => {
      const kept = childrenOf(own).filter((child) => !cut.has(child));
      const onward = kept.reduce((sum, child) => sum + (hasBar.has(child) ? (widths.get(child) ?? 1) : 0), 0);
      const abreast = kept.reduce((sum, child) => sum + (hasBar.has(child) ? 1 : (widths.get(child) ?? 1)), 0);
      return Math.max(ownCordsOf(own), abreast + Number(kept.length < childrenOf(own).length), onward);
    };
    for (const isOnward of [true, false])
      if (widthOf() > limit.width)
        for (const child of childrenOf(own)) if (hasBar.has(child) === isOnward) cut.add(child);
    widths.set(own, widthOf());
  }
  return new Map(downwards.filter((own) => cut.has(own)).map((own) => [own, widths.get(own) ?? 1]));
}

/** The sheet of each element, from 0. Sheets near the supply come first. */
export function sheetNumbers(oriented: readonly Oriented[]): (own: Oriented) => number {
  const parts = oriented.filter(({ element }) => element.kind !== "bus");
  const tree = treeOf(parts);
  const uncut = branchesOf(tree, whole);
  if (![...uncut.keys()].some(tree.parentOf) && [...uncut.values()].reduce((a, b) => a + b, 0) <= whole.width)
    return () => 0;
  const branches = branchesOf(tree, page);
  const tiers = new Map<Oriented | undefined, number>();
  const tierOf = (own?: Oriented): number => tiers.get(own) ?? 0;
  for (const own of tree.downwards) tiers.set(own, tierOf(tree.parentOf(own)) + Number(branches.has(own)));
  const sheets = new Map<Oriented | undefined, number | undefined>();
  // Supplies that lead straight to other sheets need no sheet to themselves.
  const isBare = [...branches].every(([root, width]) => tree.parentOf(root) ?? width === 1);
  const rankOf = (root: Oriented): number => Math.max(tierOf(root), isBare ? 2 : 1);
  let [sheet, used, rank] = [-1, Infinity, 0];
  for (const [root, width] of [...branches].sort(([a], [b]) => tierOf(a) - tierOf(b))) {
    if (used + width > page.width || rankOf(root) !== rank) [sheet, used, rank] = [sheet + 1, 0, rankOf(root)];
    used += width;
    sheets.set(root, sheet);
  }
  for (const own of tree.downwards) sheets.set(own, sheets.get(own) ?? sheets.get(tree.parentOf(own)));
  const feeders = groupBy(parts, ({ below }) => below);
  const users = groupBy(
    parts.flatMap((own) => own.above.map((bus) => ({ bus, own }))),
    ({ bus }) => bus,
  );
  const usersOf = ({ below = "" }: Oriented): Oriented[] => users.get(below)?.map(({ own }) => own) ?? [];
  for (const own of dependencyOrder(oriented, usersOf)) {
    const others = [own, ...(feeders.get(own.below ?? "") ?? []), ...usersOf(own)];
    sheets.set(
      own,
      others.map((other) => sheets.get(other)).find((number) => number !== undefined),
    );
  }
  return (own) => sheets.get(own) ?? 0;
}
