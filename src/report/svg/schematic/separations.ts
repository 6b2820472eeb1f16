import { Heap } from "../../../common/heap.js";

/** Asks that `right` be at least `gap` beyond `left`. Each unit that is missing costs `weight`, which may be infinite. */
export interface Separation {
  readonly left: number;
  readonly right: number;
  readonly gap: number;
  readonly weight: number;
}

/**
 * The positions that cost least, from a `start` that keeps every separation of infinite weight. This linear programme is
 * the dual of a minimum-cost flow, which is found by successive shortest paths; the positions are its potentials.
 * `flows` takes that flow, and may bring the one of an earlier call whose separations began alike.
 */
export function bestPositions(
  start: readonly number[],
  separations: readonly Separation[],
  flows: number[] = [],
): number[] {
  const positions = [...start];
  const slackOf = ({ left, right, gap }: Separation): number => positions[right] - positions[left] - gap;
  const excess = start.map(() => 0);
  const touching = start.map((): number[] => []);
  separations.forEach((own, arc) => {
    flows[arc] ??= slackOf(own) < 0 ? own.weight : 0;
    excess[own.left] -= flows[arc];
    excess[own.right] += flows[arc];
    for (const end of [own.left, own.right]) touching[end].push(arc);
  });
  const across = (arc: number, from: number): number => separations[arc].left + separations[arc].right - from;
  const roomOn = (arc: number, from: number): number =>
    separations[arc].left === from ? separations[arc].weight - flows[arc] : flows[arc];
  const distances = new Float64Array(start.length).fill(Infinity);
  const [arcsIn, isSettled] = [new Int32Array(start.length), new Uint8Array(start.length)];

  /** Dijkstra's search for the nearest node that lacks flow. Those at no further distance skip the heap, and go breadth first. */
  const nearestLack = (source: number, reached: number[]): number => {
    const [level, further] = [[source], new Heap<number>()];
    distances[source] = 0;
    for (let next = 0; ; ) {
      const node = next < level.length ? level[next++] : (further.pop() as number);
      if (excess[node] < 0) return node;
      if (isSettled[node]) continue;
      isSettled[node] = 1;
      for (const arc of touching[node]) {
        const other = across(arc, node);
        if (isSettled[other] || roomOn(arc, node) <= 0) continue;
        const distance = distances[node] + Math.abs(slackOf(separations[arc]));
        if (distance >= distances[other]) continue;
        if (distances[other] === Infinity) reached.push(other);
        distances[other] = distance;
        arcsIn[other] = arc;
        if (distance > distances[node]) further.push(other, -distance);
        else if (excess[other] < 0) return other;
        else level.push(other);
      }
    }
  };
  const augmentFrom = (source: number): void => {
    const reached = [source];
    const sink = nearestLack(source, reached);
    const length = distances[sink];
    for (const node of reached) {
      if (isSettled[node]) positions[node] += length - distances[node];
      distances[node] = Infinity;
      isSettled[node] = 0;
    }
    const path: number[] = [];
    for (let node = sink; node !== source; node = across(arcsIn[node], node)) path.push(node);
    const amount = path.reduce(
      (least, node) => Math.min(least, roomOn(arcsIn[node], across(arcsIn[node], node))),
      Math.min(excess[source], -excess[sink]),
    );
    for (const node of path) flows[arcsIn[node]] += separations[arcsIn[node]].right === node ? amount : -amount;
    excess[source] -= amount;
    excess[sink] += amount;
  };
  for (const node of start.keys()) while (excess[node] > 0) augmentFrom(node);
  return positions;
}
