// Which generators wait, and for what.
import { type Connected, type Network, outputsOf, reach, whileClosed } from "./network.js";

export interface Generators {
  /** Those that always run, because some load has no other supply. */
  readonly prime: ReadonlySet<Connected>;
  /** For each of the others: the nearest buses with a normal supply. It is needed while one of them has lost that. */
  readonly sensed: ReadonlyMap<Connected, readonly number[]>;
  /** The buses of the sources and of the prime generators, and all that these supply in normal service. */
  readonly supplies: readonly number[];
  readonly normal: ReadonlyMap<number, unknown>;
}

/** `short` are the loads for which the sources alone have too little capacity. */
export function generatorsOf(network: Network, short: readonly Connected[] = []): Generators {
  const { elements, loads } = network;
  const [sources, generators] = ["source", "generator"].map((kind) => elements.filter((own) => own.kind === kind));
  const fromSources = reach(network, outputsOf(sources), whileClosed);
  const wanting = [
    ...loads.flatMap(({ inputs }) => inputs.filter((bus) => !fromSources.has(bus))),
    ...short.flatMap(({ inputs }) => inputs),
  ];
  const upstream = reach(network, wanting, whileClosed, "upstream");
  const prime = new Set(generators.filter(({ output = 0 }) => upstream.has(output)));
  const supplies = outputsOf([...sources, ...prime]);
  const normal = reach(network, supplies, whileClosed);
  const sensedBy = (own: Connected): number[] =>
    [...reach(network, outputsOf([own]), ({ from }) => !normal.has(from)).keys()]
      .filter((bus) => normal.has(bus))
      .sort((a, b) => a - b);
  const sensed = new Map(generators.filter((own) => !prime.has(own)).map((own) => [own, sensedBy(own)]));
  return { prime, sensed, supplies, normal };
}
