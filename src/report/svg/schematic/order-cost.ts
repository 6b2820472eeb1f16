// What is wrong with an order of columns: crossings above all, and then columns that are not in their written order.
import { type Column, type Columns, columnsAt, endsOf, trunkOf } from "./columns.js";

const [barCrossing, wireCrossing, outOfTurn, detour] = [150, 50, 10, 1];

/** It is a tie or a load with several cords, or leads only to one. */
const leadsToMeeting = (column: Column): boolean =>
  [column, ...(column.output?.isBar ? [] : (column.output?.users ?? []))].some(
    ({ inputs, output }) => inputs.length > 1 && !output,
  );

/** Sweeps an order from the left, and charges each column for the nets that are then on their way past it. */
export function costing({ columns, junctions }: Columns): {
  costOf: (order: readonly number[]) => number;
  steps: number;
} {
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
