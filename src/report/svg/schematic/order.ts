// The order of a schematic's columns from left to right: as they are written, unless another has fewer crossings.
import type { Column, Columns, Junction } from "./columns.js";

/** The search ends after about this many steps, so that a drawing is the same on every machine. */
const mostSteps = 1.2e7;
const [barCrossing, wireCrossing, outOfTurn, detour] = [150, 50, 10, 1];

const endsOf = ({ inputs, output }: Column): Junction[] => (output ? [...inputs, output] : inputs);
const columnsAt = ({ feeders, users }: Junction): Column[] => [...feeders, ...users];

/** It is a tie or a load with several cords, or leads only to one. */
const leadsToMeeting = (column: Column): boolean =>
  [column, ...(column.output?.isBar ? [] : (column.output?.users ?? []))].some(
    ({ inputs, output }) => inputs.length > 1 && !output,
  );

/** The one column that carries a feeder on from a bar, if the others all end. */
export function trunkOf({ users }: Junction): Column | undefined {
  const onward = users.filter(({ output, inputs }) => output?.isBar && inputs.length === 1);
  return onward.length === 1 ? onward[0] : undefined;
}

/** Each column with all that hangs from it, in a first order. A supply with no load of its own hangs from what it feeds. */
function branchesOf({ columns }: Columns): { order: Column[]; branches: Map<Column, Column[]> } {
  const parents = new Map(columns.map((column) => [column, column.inputs.at(0)?.feeders.at(0)]));
  const beside = new Map<Column, Column[]>();
  const branches = new Map<Column, Column[]>();
  const branchOf = (column: Column): Column[] => {
    const trunk = column.output && trunkOf(column.output);
    const children =
      column.output?.users.filter((user) => parents.get(user) === column && user.inputs[0] === column.output) ?? [];
    const others = children.filter((child) => child !== trunk);
    const half = Math.ceil(others.length / 2);
    const middle = [...children.filter((child) => child === trunk), ...(beside.get(column) ?? [])];
    const branch = [
      ...others.slice(0, half).flatMap(branchOf),
      column,
      ...[...middle, ...others.slice(half)].flatMap(branchOf),
    ];
    branches.set(column, branch);
    return branch;
  };
  for (const root of columns.filter((column) => !parents.get(column)).toReversed()) {
    const own = new Set(branchOf(root));
    if ([...own].some(({ output }) => !output)) continue;
    const fed = [...own].flatMap(({ output }) => (output ? columnsAt(output) : [])).find((other) => !own.has(other));
    if (!fed) continue;
    parents.set(root, fed);
    beside.set(fed, [root, ...(beside.get(fed) ?? [])]);
  }
  return { order: columns.filter((column) => !parents.get(column)).flatMap(branchOf), branches };
}

/** Sweeps an order from the left, and charges each column for the nets that are then on their way past it. */
function costing({ columns, junctions }: Columns): { costOf: (order: readonly number[]) => number; steps: number } {
  const numbers = new Map(junctions.map((junction, index) => [junction, index]));
  const ends = columns.map((column) => endsOf(column).map((junction) => numbers.get(junction) ?? 0));
  const channels = junctions.map(({ channel }) => channel);
  const sizes = junctions.map((junction) => columnsAt(junction).length);
  const weights = junctions.map(({ isBar }) => (isBar ? barCrossing : wireCrossing));
  const detours = junctions.map(({ users, isBar }) =>
    !isBar && users.some(({ inputs }) => inputs.length > 1) ? detour : 0,
  );
  const passing = new Int32Array(columns.reduce((most, { bottom }) => Math.max(most, bottom), 0) + 1);
  const seen = new Int32Array(junctions.length);
  // Where each column was written among the feeders or the users of its junctions. A trunk or a tie may be anywhere.
  const turns = columns.map((column) =>
    endsOf(column)
      .map((junction) => {
        const isFree = junction !== column.output && (trunkOf(junction) === column || leadsToMeeting(column));
        const side = 2 * (numbers.get(junction) ?? 0) + Number(junction === column.output);
        return {
          side,
          turn: isFree ? -1 : (junction === column.output ? junction.feeders : junction.users).indexOf(column),
        };
      })
      .filter(({ turn }) => turn >= 0),
  );
  const lastTurns = new Int32Array(2 * junctions.length);
  const costOf = (order: readonly number[]): number => {
    let [cost, onTheirWay] = [0, 0];
    seen.fill(0);
    lastTurns.fill(0);
    for (const column of order) {
      const { top, bottom } = columns[column];
      for (let channel = top + 1; channel < bottom; channel++) cost += 2 * passing[channel];
      for (const end of ends[column])
        if (seen[end] > 0) {
          passing[channels[end]] -= weights[end];
          onTheirWay -= detours[end];
        }
      for (const end of ends[column]) cost += passing[channels[end]];
      for (const end of ends[column])
        if (++seen[end] < sizes[end]) {
          passing[channels[end]] += weights[end];
          onTheirWay += detours[end];
        }
      cost += onTheirWay;
      for (const { side, turn } of turns[column]) {
        if (turn < lastTurns[side]) cost += outOfTurn;
        lastTurns[side] = turn;
      }
    }
    return cost;
  };
  return { costOf, steps: columns.reduce((sum, { top, bottom }) => sum + 4 + bottom - top, 0) };
}

export function orderOf(all: Columns): Column[] {
  const { columns } = all;
  const { order: first, branches } = branchesOf(all);
  const numbers = new Map(columns.map((column, index) => [column, index]));
  const numbered = (some: readonly Column[] = []): number[] => some.map((column) => numbers.get(column) ?? 0);
  const closesLoop = (column: Column): boolean =>
    column.inputs.length > 1 ||
    (column.output?.feeders.length ?? 0) > 1 ||
    column.output?.users[0]?.inputs[1] !== undefined;
  // A tree needs no search, so only what has a loop in it or beside it is moved: the large branches first.
  const groups = [
    first,
    ...[...branches.values()].filter((branch) => branch.length > 1).sort((a, b) => b.length - a.length),
    ...columns.map((column) => [column]),
  ].filter((group) => group.some((column) => (column.inputs[0]?.users ?? [column]).some(closesLoop)));
  const { costOf, steps } = costing(all);
  let order = numbered(first);
  let [cost, left] = [costOf(order), mostSteps];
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
        for (const gap of gaps) {
          const tried = rest.toSpliced(gap, 0, ...way);
          const own = costOf(tried);
          left -= steps;
          if (own < cost) [order, cost] = [tried, own];
        }
    }
  }
  return order.map((column) => columns[column]);
}
