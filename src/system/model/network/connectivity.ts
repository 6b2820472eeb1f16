import type { Control } from "../../../common/control.js";
import { LimitError } from "../../../common/errors.js";
import { type BooleanGraph, FALSE, type Literal, TRUE } from "../../../solvers/logic/graph.js";
import { admit, connect, type Frontier, keyOf, release } from "./frontier.js";
import { orderLinks } from "./link-order.js";
import type { Link, Network } from "./network.js";
import { reduceNetwork } from "./reduce.js";

const mostPlaces = 30;
const mostStates = 1_500_000;
const tooMeshed = (): LimitError =>
  new LimitError(
    "The network is too densely meshed to solve exactly.",
    "Split it at its narrowest points into smaller networks.",
  );

/** What happens to the frontier at one link. */
interface Step {
  readonly link: Link;
  readonly from: number;
  readonly to: number;
  readonly entering: readonly { readonly node: number; readonly place: number }[];
  readonly leaving: number;
}

function planSteps(links: readonly Link[]): { steps: Step[]; places: number } {
  const last = new Map(links.flatMap(({ from, to }, index) => [[from, index] as const, [to, index] as const]));
  const holders: (number | undefined)[] = [];
  const steps = links.map((link, index): Step => {
    const entering = [link.from, link.to]
      .filter((node) => !holders.includes(node))
      .map((node) => {
        const place = holders.includes(undefined) ? holders.indexOf(undefined) : holders.length;
        holders[place] = node;
        return { node, place };
      });
    if (holders.length > mostPlaces) throw tooMeshed();
    const [from, to] = [holders.indexOf(link.from), holders.indexOf(link.to)];
    const finished = [from, to].filter((place) => last.get(holders[place] ?? -1) === index);
    for (const place of finished) holders[place] = undefined;
    return { link, from, to, entering, leaving: finished.reduce((set, place) => set | (1 << place), 0) };
  });
  return { steps, places: holders.length };
}

/**
 * "The network works", as gates. Links are decided one at a time, and all histories that leave the same frontier
 * share what follows (Hardy, Lucet and Limnios, 2007, extended here to one-way links).
 */
export function networkWorks(graph: BooleanGraph, whole: Network, control: Control): Literal {
  const network = reduceNetwork(graph, whole);
  const { source, nodesWork } = network;
  const targets = new Set(network.targets.filter((target) => target !== source));
  const { steps, places } = planSteps(orderLinks(network));

  // For each step, where each state goes if the link works and if not: FALSE, TRUE, or 2 + a state of the next step.
  const moves: number[][] = [];
  let states: Frontier[] = [{ reached: 0, onward: Array.from({ length: places }, () => 0), needs: [] }];
  let [targetsToCome, hasSource, total] = [targets.size, false, 0];
  for (const [index, { link, from, to, entering, leaving }] of steps.entries()) {
    control.progress("Searching the network", index / steps.length);
    targetsToCome -= entering.filter(({ node }) => targets.has(node)).length;
    hasSource ||= entering.some(({ node }) => node === source);
    const next: Frontier[] = [];
    const known = new Map<string, number>();
    const moveTo = (decided: Frontier): number => {
      if (targetsToCome === 0 && decided.needs.length === 0) return TRUE;
      const state = release(decided, leaving);
      if (state.needs.includes(0) || (hasSource && state.reached === 0)) return FALSE;
      const key = keyOf(state);
      const move = known.get(key) ?? 1 + next.push(state);
      known.set(key, move);
      return move;
    };
    moves.push(
      states.flatMap((before) => {
        const state = entering.reduce(
          (grown, { node, place }) => admit(grown, place, node === source, targets.has(node)),
          before,
        );
        const forth = connect(state, from, to);
        return [moveTo(link.isOneWay ? forth : connect(forth, to, from)), moveTo(state)];
      }),
    );
    total += next.length;
    if (total > mostStates) throw tooMeshed();
    states = next;
  }

  const isTerminal = (node: number): boolean => node === source || targets.has(node);
  let literals: Literal[] = [FALSE, TRUE, targets.size === 0 ? TRUE : FALSE];
  for (let index = steps.length - 1; index >= 0; index--) {
    const { from, to, works } = steps[index].link;
    const usable = graph.and([works, ...[from, to].filter((node) => !isTerminal(node)).map((node) => nodesWork[node])]);
    const later = literals;
    literals = [FALSE, TRUE];
    for (let i = 0; i < moves[index].length; i += 2)
      literals.push(graph.choice(usable, later[moves[index][i]], later[moves[index][i + 1]]));
  }
  return graph.and([literals[2], ...[source, ...targets].map((node) => nodesWork[node])]);
}
