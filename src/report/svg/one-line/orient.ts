// Which way up each element is drawn: as it is written, unless that would put a supply below what it feeds.
import type { OneLineElement } from "../../../analyses/views.js";
import { dependencyOrder } from "../../../common/dependency-order.js";
import { groupBy } from "../../../common/group-by.js";

/** An element with the buses above it and the one below. A tie has both of its buses above it. */
export interface Oriented {
  readonly element: OneLineElement;
  readonly above: readonly string[];
  readonly below?: string;
}

/** Elements in series, with no branch between them. `buses` has one more entry than `elements`. */
interface Chain {
  readonly elements: OneLineElement[];
  readonly buses: string[];
  /** Power passes it one way only, or it leads from a supply or to a load, so it cannot be turned. */
  isFixed: boolean;
  isSideways?: boolean;
}

const endsOf = ({ inputs, output }: OneLineElement): string[] => [...inputs, ...(output === undefined ? [] : [output])];
const isTwoWay = ({ kind, inputs, output, isOneWay }: OneLineElement): boolean =>
  inputs.length === 1 && output !== undefined && kind !== "ups" && kind !== "transfer-switch" && !isOneWay;
const startOf = ({ buses }: Chain): string => buses[0];
const endOf = ({ buses }: Chain): string => buses[buses.length - 1];
const isClosed = ({ elements }: Chain): boolean => !elements.some(({ isOpen }) => isOpen);
const turn = ({ elements, buses }: Chain): void => [elements, buses].forEach((list) => list.reverse());

function chainsOf(elements: readonly OneLineElement[]): Chain[] {
  const ends = elements.flatMap((element) => endsOf(element).map((bus) => ({ element, bus })));
  const users = groupBy(ends, ({ bus }) => bus);
  const taken = new Set<OneLineElement>();
  /** Lengthens a chain at its end. It gives 1 if that is the input of a one-way element, and -1 for an output. */
  const extend = (chain: Chain): number => {
    for (;;) {
      const [bus, own = []] = [endOf(chain), users.get(endOf(chain))];
      const next = own.find(({ element }) => element !== chain.elements.at(-1))?.element;
      if (own.length !== 2 || !next || next.kind === "bus" || taken.has(next)) return 0;
      if (!isTwoWay(next)) return next.output === bus ? -1 : 1;
      taken.add(next);
      chain.elements.push(next);
      chain.buses.push(endsOf(next).find((end) => end !== bus) ?? bus);
    }
  };
  return elements.flatMap((element): Chain[] => {
    const { inputs, output } = element;
    if (output === undefined || taken.has(element)) return [];
    if (!isTwoWay(element)) return inputs.map((bus) => ({ elements: [element], buses: [bus, output], isFixed: true }));
    taken.add(element);
    const chain: Chain = { elements: [element], buses: [output, inputs[0]], isFixed: false };
    const atStart = extend(chain);
    turn(chain);
    const atEnd = extend(chain);
    if (atEnd < atStart) turn(chain);
    chain.isFixed = atEnd !== atStart;
    return [chain];
  });
}

/** The number of steps to each bus that can be reached. */
function stepsFrom(starts: readonly string[], nextOf: (bus: string) => readonly string[]): Map<string, number> {
  const steps = new Map(starts.map((bus) => [bus, 0]));
  for (const [bus, count] of steps) for (const next of nextOf(bus)) if (!steps.has(next)) steps.set(next, count + 1);
  return steps;
}

function downwards(chains: readonly Chain[]): (bus: string) => string[] {
  const leaving = groupBy(chains, startOf);
  return (bus) => (leaving.get(bus) ?? []).map(endOf);
}

const suppliesOf = (elements: readonly OneLineElement[], ...kinds: readonly string[]): string[] =>
  elements.flatMap(({ kind, output }) => (kinds.includes(kind) ? (output ?? []) : []));

/** Open ties run sideways, and so do closed ones between buses that are as far from a source as each other. */
function markTies(elements: readonly OneLineElement[], chains: readonly Chain[]): void {
  const closed = chains.filter(isClosed);
  const [sources, generators] = ["source", "generator"].map((kind) => suppliesOf(elements, kind));
  const [fromSources, fromGenerators] = [sources, generators].map((starts) => stepsFrom(starts, downwards(closed)));
  const isStandby = (bus: string): boolean => sources.length > 0 && fromGenerators.has(bus) && !fromSources.has(bus);
  const backwards = closed.filter(({ isFixed }) => !isFixed).map((own) => ({ ...own, buses: own.buses.toReversed() }));
  const depths = stepsFrom(sources.length > 0 ? sources : generators, downwards([...closed, ...backwards]));
  const below = downwards(closed);
  for (const chain of chains) {
    const [start, end] = [startOf(chain), endOf(chain)];
    if (chain.isFixed || chain.elements.some(({ kind }) => kind === "transformer")) continue;
    if (isStandby(start) && !isStandby(end)) continue;
    if (isClosed(chain)) chain.isSideways = depths.has(start) && depths.get(start) === depths.get(end);
    // A bypass runs down beside what it bypasses.
    else if (stepsFrom([end], below).has(start)) turn(chain);
    else chain.isSideways = !stepsFrom([start], below).has(end);
  }
}

/** Turns chains until every bus that can have a supply above it has one. */
function feedAll(elements: readonly OneLineElement[], chains: readonly Chain[]): void {
  const touching = groupBy(
    chains.flatMap((chain) => [startOf(chain), endOf(chain)].map((bus) => ({ bus, chain }))),
    ({ bus }) => bus,
  );
  const fed = new Set<string>();
  const [closed, open]: { bus: string; chain: Chain }[][] = [[], []];
  const feed = (first: string): void => {
    const reached = [first];
    for (const bus of reached) {
      if (fed.has(bus)) continue;
      fed.add(bus);
      for (const { chain } of touching.get(bus) ?? [])
        if (startOf(chain) === bus && !chain.isSideways) reached.push(endOf(chain));
        else if (!chain.isFixed) (isClosed(chain) ? closed : open).push({ bus, chain });
    }
  };
  suppliesOf(elements, "source", "generator").forEach(feed);
  for (let next; (next = closed.shift() ?? open.shift()); ) {
    const { bus, chain } = next;
    if (fed.has(startOf(chain)) && fed.has(endOf(chain))) continue;
    if (startOf(chain) !== bus) turn(chain);
    chain.isSideways = false;
    feed(endOf(chain));
  }
}

/** A ring has its last chain turned, or laid sideways. */
function breakCycles(chains: readonly Chain[]): void {
  const upright = chains.filter(({ isSideways }) => !isSideways);
  const fed = new Set(upright.map(endOf));
  const starts = upright.map(startOf).sort((a, b) => Number(fed.has(a)) - Number(fed.has(b)));
  const heights = new Map(dependencyOrder(starts, downwards(upright)).map((bus, height) => [bus, height]));
  for (const chain of upright) {
    if ((heights.get(startOf(chain)) ?? 0) > (heights.get(endOf(chain)) ?? 0)) continue;
    if (chain.isFixed || startOf(chain) === endOf(chain)) chain.isSideways = true;
    else turn(chain);
  }
}

export function orient(elements: readonly OneLineElement[]): Oriented[] {
  const chains = chainsOf(elements);
  markTies(elements, chains);
  feedAll(elements, chains);
  breakCycles(chains);
  const ends = new Map<OneLineElement, Omit<Oriented, "element">>();
  for (const { elements: own, buses, isSideways } of chains) {
    const open = own.findIndex(({ isOpen }) => isOpen);
    const middle = !isSideways ? Infinity : open >= 0 ? open : own.length >> 1;
    own.forEach((element, at) => {
      const [before, after] = [buses[at], buses[at + 1]];
      if (at === middle) ends.set(element, { above: isTwoWay(element) ? [before, after] : endsOf(element) });
      else if (isTwoWay(element))
        ends.set(element, at < middle ? { above: [before], below: after } : { above: [after], below: before });
    });
  }
  return elements.map((element) => ({
    element,
    ...(ends.get(element) ?? { above: element.inputs, below: element.output }),
  }));
}
