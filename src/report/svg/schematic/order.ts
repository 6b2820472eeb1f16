// The order of a schematic's columns from left to right: as they are written, unless another has fewer crossings.
import { type Column, type Columns, columnsAt, endsOf, trunkOf } from "./columns.js";
import { costing } from "./order-cost.js";

/** The search ends after about this many steps, so that a drawing is the same on every machine. */
const mostSteps = 6e6;
const furthestSwap = 24;

/** A first order, and each column with all that hangs from it there. */
interface Start {
  readonly order: readonly Column[];
  readonly branches: ReadonlyMap<Column, readonly Column[]>;
}

/**
 * A column hangs from what feeds it, but a supply with no load of its own hangs from what it feeds. With `isPaired`, so
 * does all that leads only to second cords: the two sides of a 2N system are then drawn in pairs, and not apart.
 */
function startOf({ columns }: Columns, isPaired: boolean): Start {
  const parents = new Map(columns.map((column) => [column, column.inputs.at(0)?.feeders.at(0)]));
  const beside = new Map<Column, Column[]>();
  const branches = new Map<Column, Column[]>();
  const childrenOf = (column: Column): Column[] =>
    column.output?.users.filter((user) => parents.get(user) === column && user.inputs[0] === column.output) ?? [];
  const hang = (column: Column, fed: Column): void => {
    parents.set(column, fed);
    beside.set(fed, [column, ...(beside.get(fed) ?? [])]);
  };
  const branchOf = (column: Column): Column[] => {
    const [children, trunk] = [childrenOf(column), column.output && trunkOf(column.output)];
    const others = children.filter((child) => child !== trunk);
    const half = (trunk ? Math.ceil : Math.floor)(others.length / 2);
    const middle = [...children.filter((child) => child === trunk), ...(beside.get(column) ?? [])];
    const branch = [
      ...others.slice(0, half).flatMap(branchOf),
      column,
      ...[...middle, ...others.slice(half)].flatMap(branchOf),
    ];
    branches.set(column, branch);
    return branch;
  };
  for (const column of isPaired ? columns.toSorted((a, b) => b.bottom - a.bottom) : []) {
    const fed = column.output?.users.at(-1);
    if (fed && column.output?.feeders[0] === column && childrenOf(column).length === 0) hang(column, fed);
  }
  for (const root of columns.filter((column) => !parents.get(column)).toReversed()) {
    const own = new Set(branchOf(root));
    if ([...own].some(({ output }) => !output)) continue;
    const fed = [...own].flatMap(({ output }) => (output ? columnsAt(output) : [])).find((other) => !own.has(other));
    if (fed) hang(root, fed);
  }
  return { order: columns.filter((column) => !parents.get(column)).flatMap(branchOf), branches };
}

const closesLoop = ({ inputs, output }: Column): boolean =>
  inputs.length > 1 || (output?.feeders.length ?? 0) > 1 || output?.users[0]?.inputs[1] !== undefined;

/** Moves, mirrors and swaps columns for as long as that gains anything. */
function improved(all: Columns, { order: first, branches }: Start): { order: Column[]; cost: number } {
  const { columns, junctions } = all;
  const numbers = new Map(columns.map((column, index) => [column, index]));
  const numbered = (some: readonly Column[] = []): number[] => some.map((column) => numbers.get(column) ?? 0);
  const nearLoops = new Set([
    ...columns.filter(closesLoop),
    ...junctions.flatMap(({ users }) => (users.some(closesLoop) ? users : [])),
  ]);
  // A tree needs no search, so only what has a loop in it or beside it is moved: the large branches first.
  const groups = [
    first,
    ...[...branches.values()].filter((branch) => branch.length > 1).sort((a, b) => b.length - a.length),
    ...columns.map((column) => [column]),
  ].filter((group) => group.some((column) => nearLoops.has(column)));
  const { costOf, steps } = costing(all);
  let order = numbered(first);
  let [cost, left] = [costOf(order), nearLoops.size > 0 ? mostSteps : 0];
  const attempt = (tried: number[]): void => {
    const own = costOf(tried);
    left -= steps;
    if (own < cost) [order, cost] = [tried, own];
  };
  for (let before = Infinity; cost > 0 && cost < before && left > 0; ) {
    before = cost;
    for (const group of groups) {
      if (left <= 0) break;
      const members = new Set(numbered(group));
      const [moved, rest] = [true, false].map((isIn) => order.filter((column) => members.has(column) === isIn));
      const places = new Map(rest.map((column, place) => [column, place]));
      const gaps = new Set([order.indexOf(moved[0]), 0, rest.length]);
      for (const neighbour of new Set([...new Set(group.flatMap(endsOf))].flatMap(columnsAt)))
        for (const some of [[neighbour], branches.get(neighbour)]) {
          const own = numbered(some).flatMap((column) => places.get(column) ?? []);
          if (own.length > 0) gaps.add(Math.min(...own)).add(Math.max(...own) + 1);
        }
      for (const way of moved.length > 1 ? [moved, moved.toReversed()] : [moved])
        for (const gap of gaps) if (left > 0) attempt(rest.toSpliced(gap, 0, ...way));
    }
    // Two supplies on the wrong sides of the loads that they share gain nothing by moving one at a time.
    for (let one = 0; one < order.length && left > 0; one++)
      for (let other = one + 2; other < Math.min(order.length, one + furthestSwap); other++)
        attempt(order.with(one, order[other]).with(other, order[one]));
  }
  return { order: order.map((column) => columns[column]), cost };
}

export function orderOf(all: Columns): Column[] {
  const [apart, paired] = [startOf(all, false), startOf(all, true)];
  const best = improved(all, apart);
  if (best.cost === 0 || paired.order.every((column, at) => column === apart.order[at])) return best.order;
  const other = improved(all, paired);
  return (other.cost < best.cost ? other : best).order;
}
