// A plant as links that carry one product from sources, through buffers, to sinks.

/** What carries the product along a link. Each part has a capacity that follows from the state of the units. */
export type FlowPart = UnitPart | Group | Ramp | Limit | { readonly kind: "system" };

export interface UnitPart {
  readonly kind: "unit";
  readonly unit: number;
  /** Infinity for one that only has to work. */
  readonly capacity: number;
  /** What is left of that in each of its modes. */
  readonly degraded: readonly number[];
  /** The turnarounds, and then the common failures, that take it out too. */
  readonly stoppedBy: readonly number[];
  /** In a stage, which knows nothing of standby groups, a unit carries nothing while it waits. A spare waits at first. */
  readonly role?: "duty" | "spare";
}

/**
 * A series carries what its narrowest part does, and the others the sum of their parts: all of them, or the `need` that
 * a standby group runs. With fewer than `need` working a group counts as failed, and if it has no capacities it stops.
 */
export interface Group {
  readonly kind: "series" | "parallel" | "standby";
  readonly parts: readonly FlowPart[];
  readonly need: number;
  /** The gate that selects a standby group's entries. With none, the first that work run. */
  readonly gate?: number;
}

/** After a stop, its limit rises to its full capacity in `rampSteps` equal steps over `time`. */
export interface Ramp {
  readonly kind: "ramp";
  readonly parts: readonly [FlowPart];
  readonly time: number;
}
export const rampSteps = 10;

interface Limit {
  readonly kind: "limit";
  readonly capacity: number;
}

export interface Link {
  readonly from: number;
  readonly to: number;
  readonly part: FlowPart;
}

/** Its limits are on the rate at which its level changes. What passes straight through is limited by the links alone. */
export interface Buffer {
  readonly name: string;
  readonly node: number;
  readonly volume: number;
  readonly fillLimit: number;
  readonly drawLimit: number;
  /** Per unit of time. */
  readonly cost: number;
}

export interface DemandPeriod {
  readonly duration: number;
  readonly rate: number;
}

/** The nodes that all sources draw on, and that all sinks deliver to. */
export const [SUPPLY, DELIVERY] = [0, 1];

export interface FlowNetwork {
  readonly nodes: number;
  readonly links: readonly Link[];
  readonly buffers: readonly Buffer[];
  /** The periods repeat. A constant demand is one period without end. */
  readonly demand: readonly DemandPeriod[];
}

export const limitOf = (capacity = Infinity): FlowPart => ({ kind: "limit", capacity });
export const peakDemand = ({ demand }: FlowNetwork): number => Math.max(...demand.map(({ rate }) => rate));
export const demandCycle = ({ demand }: FlowNetwork): number => demand.reduce((sum, { duration }) => sum + duration, 0);

/** How long each period of the demand lasts in all from 0 to `time`. */
export function timeInPeriods(network: FlowNetwork, time: number): number[] {
  const cycle = demandCycle(network);
  if (cycle === Infinity) return [time];
  const rounds = Math.floor(time / cycle);
  let left = time - rounds * cycle;
  return network.demand.map(({ duration }) => {
    const part = Math.max(0, Math.min(duration, left));
    left -= duration;
    return rounds * duration + part;
  });
}

export const demandUpTo = (network: FlowNetwork, time: number): number =>
  timeInPeriods(network, time).reduce((sum, length, period) => sum + length * network.demand[period].rate, 0);

export function meanDemand(network: FlowNetwork): number {
  const cycle = demandCycle(network);
  return cycle === Infinity ? network.demand[0].rate : demandUpTo(network, cycle) / cycle;
}

export const partsUnder = (part: FlowPart): FlowPart[] => [
  part,
  ...("parts" in part ? part.parts.flatMap(partsUnder) : []),
];
export const partsOf = ({ links }: FlowNetwork): FlowPart[] => links.flatMap(({ part }) => partsUnder(part));

export function joined(kind: "series" | "parallel", parts: readonly FlowPart[]): FlowPart {
  const flat = parts
    .flatMap((part) => (part.kind === kind && (kind === "series" || part.need === 1) ? part.parts : [part]))
    .filter((part) => kind === "parallel" || part.kind !== "limit" || part.capacity < Infinity);
  if (flat.length <= 1) return flat[0] ?? limitOf();
  return { kind, parts: flat, need: kind === "series" ? flat.length : 1 };
}

/** The same network with links in series or side by side joined into one, which leaves few to solve for. */
export function reduced(network: FlowNetwork): FlowNetwork {
  const kept = new Set([SUPPLY, DELIVERY, ...network.buffers.map(({ node }) => node)]);
  const mapsOf = (): Map<number, FlowPart>[] => Array.from({ length: network.nodes }, () => new Map());
  const [outOf, into] = [mapsOf(), mapsOf()];
  const add = ({ from, to, part }: Link): void => {
    if (from === to) return;
    const beside = outOf[from].get(to);
    const whole = beside ? joined("parallel", [beside, part]) : part;
    outOf[from].set(to, whole);
    into[to].set(from, whole);
  };
  network.links.forEach(add);
  const pending = [...outOf.keys()];
  for (const node of pending) {
    if (kept.has(node) || into[node].size !== 1 || outOf[node].size !== 1) continue;
    const [[[from, first]], [[to, second]]] = [into[node], outOf[node]];
    outOf[from].delete(node);
    into[to].delete(node);
    into[node].clear();
    outOf[node].clear();
    add({ from, to, part: joined("series", [first, second]) });
    pending.push(from, to);
  }
  const places = new Map([...kept].map((node, place) => [node, place]));
  const placeOf = (node: number): number => places.get(node) ?? places.set(node, places.size).size - 1;
  const links = outOf.flatMap((own, from) =>
    [...own].map(([to, part]) => ({ from: placeOf(from), to: placeOf(to), part })),
  );
  const buffers = network.buffers.map((buffer) => ({ ...buffer, node: placeOf(buffer.node) }));
  return { nodes: places.size, links, buffers, demand: network.demand };
}

/** The nodes that links lead to from some others, or with `isBackward`, that lead to them. */
export function reachedFrom(links: readonly Link[], starts: readonly number[], isBackward = false): Set<number> {
  const next = new Map<number, number[]>();
  for (const { from, to } of links) {
    const [near, far] = isBackward ? [to, from] : [from, to];
    if (!next.get(near)?.push(far)) next.set(near, [far]);
  }
  const reached = new Set(starts);
  for (const node of reached) for (const far of next.get(node) ?? []) reached.add(far);
  return reached;
}
