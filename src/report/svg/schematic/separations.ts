import { Heap } from "../../../common/heap.js";

/** Asks that `right` be at least `gap` beyond `left`. Each unit that is missing costs `weight`, which may be infinite. */
export interface Separation {
  readonly left: number;
  readonly right: number;
  readonly gap: number;
  readonly weight: number;
}

interface Step {
  readonly node: number;
  readonly distance: number;
  readonly arc: number;
  readonly before?: Step;
}

/**
 * The positions that cost least, from a `start` that keeps every separation of infinite weight. This linear programme is
 * the dual of a minimum-cost flow, which is found by successive shortest paths; the positions are its potentials.
 */
export function bestPositions(start: readonly number[], separations: readonly Separation[]): number[] {
  const positions = [...start];
  const slackOf = ({ left, right, gap }: Separation): number => positions[right] - positions[left] - gap;
  const flows = separations.map((own) => (slackOf(own) < 0 ? own.weight : 0));
  const excess = start.map(() => 0);
  const touching = start.map((): number[] => []);
  separations.forEach(({ left, right }, arc) => {
    excess[left] -= flows[arc];
    excess[right] += flows[arc];
    for (const end of [left, right]) touching[end].push(arc);
  });
  const across = (arc: number, from: number): number => separations[arc].left + separations[arc].right - from;
  const roomOn = (arc: number, from: number): number =>
    separations[arc].left === from ? separations[arc].weight - flows[arc] : flows[arc];

  const augmentFrom = (source: number): void => {
    const settled = new Map<number, Step>();
    const waiting = new Heap<Step>();
    let last: Step = { node: source, distance: 0, arc: -1 };
    for (; excess[last.node] >= 0; last = waiting.pop() as Step) {
      const { node, distance } = last;
      if (settled.has(node)) continue;
      settled.set(node, last);
      for (const arc of touching[node]) {
        if (roomOn(arc, node) <= 0 || settled.has(across(arc, node))) continue;
        const further = distance + Math.abs(slackOf(separations[arc]));
        waiting.push({ node: across(arc, node), distance: further, arc, before: last }, -further);
      }
    }
    for (const { node, distance } of settled.values()) positions[node] += last.distance - distance;
    let amount = Math.min(excess[source], -excess[last.node]);
    for (let step = last; step.before; step = step.before)
      amount = Math.min(amount, roomOn(step.arc, step.before.node));
    for (let step = last; step.before; step = step.before)
      flows[step.arc] += separations[step.arc].right === step.node ? amount : -amount;
    excess[source] -= amount;
    excess[last.node] += amount;
  };
  for (const node of start.keys()) while (excess[node] > 0) augmentFrom(node);
  return positions;
}
