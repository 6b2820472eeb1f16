// A one-line as a graph: buses, the elements between them, and the parts that protection and switching can cut out.
import { DisjointSets } from "../../../common/disjoint-sets.js";
import { groupBy } from "../../../common/group-by.js";
import type { Kind } from "../schema.js";
import type { Element } from "./elements.js";

/** One way in which power can pass an element. */
export interface Arc {
  readonly element: number;
  readonly from: number;
  readonly to: number;
}

/** An element with its buses. A source or a generator has only an output, and a load only inputs. */
export interface Connected extends Element {
  readonly index: number;
  readonly inputs: readonly number[];
  readonly output: number | undefined;
}

export interface Network {
  readonly buses: readonly string[];
  readonly elements: readonly Connected[];
  readonly loads: readonly Connected[];
  /** By bus. A UPS has an arc from its input and one from its bypass, and a transfer switch one from each input. */
  readonly arcsOut: readonly (readonly Arc[])[];
  readonly arcsIn: readonly (readonly Arc[])[];
  /** For each bus: the least part that switching can isolate, and the least that protection can. Each is named by a bus. */
  readonly sectionOf: readonly number[];
  readonly zoneOf: readonly number[];
  /** The analysis's. */
  readonly switchingTime: number;
}

const among =
  (...kinds: readonly Kind[]) =>
  ({ kind }: Element): boolean =>
    kinds.includes(kind);

export const isSupply = among("source", "generator");
/** Its failure is a short circuit. */
export const isConductor = among("line", "bus", "transformer");
export const isProtective = among("breaker", "fuse");
export const isSwitchgear = among("breaker", "fuse", "switch");
/** Its output is not simply its input: it waits, transfers or rides through. */
export const isTransferOrUps = among("transfer-switch", "ups");
export const isTie = ({ normally }: Element): boolean => normally === "open";

export const busesOf = ({ inputs, output }: Connected): number[] => [
  ...inputs,
  ...(output === undefined ? [] : [output]),
];

function terminalsOf({ kind, writtenAs, at, from, to, bypass }: Element): { inputs: string[]; output?: string } {
  if (kind === "load") return { inputs: [at ?? []].flat() };
  if (from === undefined) return { inputs: [], output: String(at ?? writtenAs) };
  return { inputs: [from, typeof bypass === "string" ? bypass : []].flat(), output: to };
}

export function networkOf(written: readonly Element[], switchingTime: number): Network {
  const numbers = new Map<string, number>();
  const numberOf = (bus: string): number => numbers.get(bus) ?? numbers.set(bus, numbers.size).size - 1;
  const elements = written.map((element, index): Connected => {
    const { inputs, output } = terminalsOf(element);
    return {
      ...element,
      index,
      inputs: inputs.map(numberOf),
      output: output === undefined ? undefined : numberOf(output),
    };
  });
  const buses = [...numbers.keys()];
  const [arcsOut, arcsIn] = [0, 1].map(() => buses.map((): Arc[] => []));
  const [sections, zones] = [new DisjointSets(buses.length), new DisjointSets(buses.length)];
  for (const own of elements) {
    const { index: element, inputs, output } = own;
    if (output === undefined || inputs.length === 0) continue;
    const arcs = inputs.map((from) => ({ element, from, to: output }));
    if (!isTransferOrUps(own) && !own.oneWay) arcs.push({ element, from: output, to: inputs[0] });
    for (const arc of arcs) {
      arcsOut[arc.from].push(arc);
      arcsIn[arc.to].push(arc);
    }
    if (isConductor(own)) sections.join(busesOf(own));
    if (isConductor(own) || (own.kind === "switch" && !isTie(own))) zones.join(busesOf(own));
  }
  return {
    buses,
    elements,
    loads: elements.filter(({ kind }) => kind === "load"),
    arcsOut,
    arcsIn,
    sectionOf: buses.map((_, bus) => sections.rootOf(bus)),
    zoneOf: buses.map((_, bus) => zones.rootOf(bus)),
    switchingTime,
  };
}

/** The buses that can be reached from some, each with the arc that it was reached by. Upstream goes against the arcs. */
export function reach(
  network: Network,
  starts: Iterable<number>,
  passes: (arc: Arc, element: Connected) => boolean = () => true,
  direction: "downstream" | "upstream" = "downstream",
): Map<number, Arc | undefined> {
  const [arcs, end] = direction === "downstream" ? [network.arcsOut, "to" as const] : [network.arcsIn, "from" as const];
  const reached = new Map<number, Arc | undefined>();
  for (const bus of starts) reached.set(bus, undefined);
  for (const bus of reached.keys())
    for (const arc of arcs[bus])
      if (!reached.has(arc[end]) && passes(arc, network.elements[arc.element])) reached.set(arc[end], arc);
  return reached;
}

export const whileClosed = (_: Arc, element: Connected): boolean => !isTie(element);

export const outputsOf = (elements: readonly Connected[]): number[] => elements.flatMap(({ output }) => output ?? []);

/** With a perfect element for each bus that joins three things or more, and whose section has no element that could fail. */
export function withJunctions(network: Network): Network {
  const { buses, elements, sectionOf } = network;
  const listed = new Set(elements.filter(isConductor).map(({ output = 0 }) => sectionOf[output]));
  const names = new Set(elements.map(({ name }) => name));
  const users = groupBy(
    elements.flatMap((own) => [...new Set(busesOf(own))].map((bus) => ({ own, bus }))),
    ({ bus }) => bus,
  );
  const junctions = [...users].filter(([bus, own]) => own.length > 2 && !listed.has(sectionOf[bus]));
  const added = junctions.map(([output, [{ own }]], at): Connected => {
    const name = names.has(buses[output]) ? `${buses[output]} (bus)` : buses[output];
    return {
      kind: "bus",
      name,
      writtenAs: name,
      index: elements.length + at,
      inputs: [],
      output,
      report: own.report,
      warn: own.warn,
    };
  });
  return { ...network, elements: [...elements, ...added] };
}
