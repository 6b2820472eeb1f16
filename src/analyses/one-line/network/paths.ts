// The part of a network that can matter to the supply of one bus.
import { Heap } from "../../../common/heap.js";
import { type Arc, type Connected, isTie, isTransferOrUps, type Network } from "./network.js";

/** With more ties than this, a bus is given only those that can stand in for a part of its normal path. */
const mostTies = 12;

type Passes = (arc: Arc, element: Connected) => boolean;

/** Searches upstream from a bus. The outputs of UPSs and transfer switches count as supplies, and are not passed. */
export class SupplyPaths {
  readonly #network: Network;
  readonly #isSupplied: (bus: number) => boolean;
  readonly #ties: readonly Connected[];
  /** For each bus of a spur, the next one towards the rest. */
  readonly #parents: ReadonlyMap<number, number>;

  constructor(network: Network, isSupplied: (bus: number) => boolean) {
    this.#network = network;
    this.#isSupplied = isSupplied;
    this.#ties = network.elements.filter(isTie);
    this.#parents = spursOf(network, isSupplied);
  }

  /** The path to a supply with the fewest ties, from the bus upstream. Undefined if there is none. */
  shortest(target: number, passes: Passes = () => true): Arc[] | undefined {
    const { arcsIn, elements } = this.#network;
    const reachedBy = new Map<number, Arc | undefined>();
    const open = new Heap<{ bus: number; by?: Arc; cost: number }>();
    open.push({ bus: target, cost: 0 }, 0);
    for (let next = open.pop(); next; next = open.pop()) {
      const { bus, by, cost } = next;
      if (reachedBy.has(bus)) continue;
      reachedBy.set(bus, by);
      if (this.#isSupplied(bus)) {
        const path: Arc[] = [];
        for (let arc = by; arc; arc = reachedBy.get(arc.to)) path.push(arc);
        return path.reverse();
      }
      for (const arc of arcsIn[bus]) {
        const own = elements[arc.element];
        if (reachedBy.has(arc.from) || isTransferOrUps(own) || this.#isSpur(arc) || !passes(arc, own)) continue;
        const further = cost + (isTie(own) ? elements.length : 1);
        open.push({ bus: arc.from, by: arc, cost: further }, -further);
      }
    }
    return undefined;
  }

  /** The sections without which the bus has no path at all, and the ties that it may be supplied through. */
  survey(target: number): { readonly vital: ReadonlySet<number>; readonly ties: ReadonlySet<Connected> } {
    const { elements, sectionOf } = this.#network;
    const isLimited = this.#ties.length > mostTies;
    const [vital, ties] = [new Set([sectionOf[target]]), new Set(isLimited ? [] : this.#ties)];
    const tiesOn = (path: readonly Arc[] = []): Connected[] =>
      path.map(({ element }) => elements[element]).filter(isTie);
    const hasDetour = (passes: Passes): boolean => {
      const path = this.shortest(target, passes);
      const first = isLimited ? tiesOn(path) : [];
      const second = first.length > 0 ? this.shortest(target, (arc, own) => own !== first[0] && passes(arc, own)) : [];
      for (const tie of [...first, ...tiesOn(second)]) ties.add(tie);
      return path !== undefined;
    };
    const normal = this.shortest(target) ?? [];
    for (const tie of tiesOn(normal)) ties.add(tie);
    for (const section of new Set(normal.map(({ from }) => sectionOf[from])))
      if (!vital.has(section) && !hasDetour(({ from }) => sectionOf[from] !== section)) vital.add(section);
    // The supply itself can fail, and so can the device that leads out of its section.
    const last = normal.findLast(({ from, to }) => sectionOf[from] !== sectionOf[to]);
    if (isLimited && last) hasDetour(({ element }) => element !== last.element);
    return { vital, ties };
  }

  /** The arcs that may lie on a path to the bus, leaving out dead ends, and their buses from the farthest to the nearest. */
  subnetwork(target: number, ties: ReadonlySet<Connected>): { readonly buses: number[]; readonly arcs: Arc[] } {
    const { arcsIn, elements } = this.#network;
    const neighbours = new Map([[target, new Set<number>()]]);
    const arcs: Arc[] = [];
    for (const [bus, own] of neighbours)
      for (const arc of arcsIn[bus]) {
        const element = elements[arc.element];
        if (isTransferOrUps(element) || (isTie(element) && !ties.has(element)) || this.#isSpur(arc)) continue;
        arcs.push(arc);
        own.add(arc.from);
        neighbours.set(arc.from, (neighbours.get(arc.from) ?? new Set<number>()).add(bus));
      }
    const ends = [...neighbours.keys()];
    for (const bus of ends) {
      const own = neighbours.get(bus);
      if (!own || own.size > 1 || bus === target || this.#isSupplied(bus)) continue;
      neighbours.delete(bus);
      for (const other of own) if (neighbours.get(other)?.delete(bus)) ends.push(other);
    }
    return {
      buses: [...neighbours.keys()].reverse(),
      arcs: arcs.filter(({ from, to }) => neighbours.has(from) && neighbours.has(to)),
    };
  }

  /** Whether an arc comes out of a branch with no supply and no other way in. Skipping those keeps a search small. */
  #isSpur({ from, to }: Arc): boolean {
    return this.#parents.get(from) === to;
  }
}

/** The buses of the branches that have one way in and nothing that is `kept`, each with the next bus towards the rest. */
export function spursOf({ arcsIn, arcsOut }: Network, isKept: (bus: number) => boolean): Map<number, number> {
  const ways = arcsIn.map(
    (arcs, bus) => new Map([...arcs, ...arcsOut[bus]].map(({ element, from, to }) => [element, from + to - bus])),
  );
  const parents = new Map<number, number>();
  const ends = [...ways.keys()];
  for (const bus of ends) {
    if (ways[bus].size !== 1 || isKept(bus)) continue;
    const [[element, parent]] = ways[bus];
    parents.set(bus, parent);
    ways[bus].clear();
    ways[parent].delete(element);
    ends.push(parent);
  }
  return parents;
}
