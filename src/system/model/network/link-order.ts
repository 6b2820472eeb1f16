import { Heap } from "../../../common/heap.js";
import { type Link, type Network, reachableNodes } from "./network.js";

/** Links sorted so that each comes when the later of its nodes does. */
function linksByNodeOrder(links: readonly Link[], nodes: readonly number[]): Link[] {
  const rank = new Map(nodes.map((node, index) => [node, index]));
  const ranks = ({ from, to }: Link): number[] => [rank.get(from) ?? 0, rank.get(to) ?? 0];
  return links.toSorted(
    (a, b) => Math.max(...ranks(a)) - Math.max(...ranks(b)) || Math.min(...ranks(a)) - Math.min(...ranks(b)),
  );
}

/** An estimate of the search's size, which grows exponentially with the number of half-finished nodes. */
function costOf(links: readonly Link[]): number {
  const last = new Map(links.flatMap(({ from, to }, index) => [[from, index] as const, [to, index] as const]));
  const open = new Set<number>();
  let cost = 0;
  links.forEach(({ from, to }, index) => {
    for (const node of [from, to]) {
      if (last.get(node) === index) open.delete(node);
      else open.add(node);
    }
    cost += 3 ** Math.min(open.size, 200);
  });
  return cost;
}

/** Grows outwards from the source, always by the node with the fewest links still to come; ties go to the newest or oldest. */
function grow({ links, nodesWork, source }: Network, prefersNewest: boolean): number[] {
  const neighbours = nodesWork.map((): number[] => []);
  for (const { from, to } of links) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  const linksToCome = neighbours.map((list) => list.length);
  const taken = new Set<number>();
  const candidates = new Heap<number>();
  candidates.push(source, 0);
  for (let node = candidates.pop(); node !== undefined; node = candidates.pop()) {
    if (taken.has(node)) continue;
    taken.add(node);
    const recency = ((prefersNewest ? 1 : -1) * taken.size) / (nodesWork.length + 1);
    for (const next of neighbours[node]) {
      linksToCome[next]--;
      if (!taken.has(next)) candidates.push(next, neighbours[next].length - 2 * linksToCome[next] + recency);
    }
  }
  return [...taken];
}

/** The links that the source can reach, in an order that keeps few nodes half-finished at a time. */
export function orderLinks(network: Network): Link[] {
  const breadthFirst = reachableNodes(network);
  const reachable = new Set(breadthFirst);
  const links = network.links.filter(({ from, to }) => reachable.has(from) && reachable.has(to));
  const orders = [breadthFirst, grow({ ...network, links }, true), grow({ ...network, links }, false)];
  const costed = orders.map((nodes) => linksByNodeOrder(links, nodes)).map((order) => ({ order, cost: costOf(order) }));
  return costed.reduce((best, other) => (other.cost < best.cost ? other : best)).order;
}
