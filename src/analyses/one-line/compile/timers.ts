import { FALSE, type Literal, nodeOf, not, TRUE } from "../../../solvers/logic/graph.js";
import type { DynamicGate } from "../../../system/features/feature.js";
import type { SystemBuilder } from "../../../system/model/builder.js";

/** Makes the dynamic gates of a one-line, each only once. */
export class Timers {
  readonly #builder: SystemBuilder;
  readonly #gates = new Map<string, Literal>();
  readonly #followed = new Map<number, Literal>();
  readonly #planned: readonly Literal[];
  readonly #places: ReadonlyMap<number, bigint>;
  /** For each node, a bit for each planned outage: whether the node is true while that alone is under way. */
  readonly #underPlanned: bigint[] = [0n];

  constructor(builder: SystemBuilder, planned: readonly Literal[]) {
    this.#builder = builder;
    this.#planned = planned;
    this.#places = new Map(planned.map((own, at) => [nodeOf(own), BigInt(at)]));
  }

  #gate(gate: DynamicGate): Literal {
    const key = JSON.stringify(gate);
    const literal = this.#gates.get(key) ?? this.#builder.addGate(gate);
    this.#gates.set(key, literal);
    return literal;
  }

  /** Makes the units under `failed` wait until they are needed. True while they are needed and have failed. */
  onDemand(failed: Literal, need: Literal): Literal {
    return this.#gate({
      kind: "standby",
      inputs: [failed],
      need: 1,
      switchesBack: true,
      isExclusive: false,
      when: need,
    });
  }

  /** True for `time` from each moment at which `input` becomes true. */
  switching(input: Literal, time: number): Literal {
    return input <= TRUE || time === 0 ? FALSE : this.#gate({ kind: "switching", inputs: [input], time });
  }

  /** The same, except where a planned outage is the cause: its switching is done beforehand. */
  unplannedSwitching(input: Literal, time: number): Literal {
    return time === 0 ? FALSE : this.switching(this.unplanned(input), time);
  }

  /** True while `input` is, unless a planned outage is under way that would make it so by itself. */
  unplanned(input: Literal): Literal {
    const causes = this.#planned.length === 0 ? 0n : this.#bitsOf(input);
    const planned = causes === 0n ? [] : this.#planned.filter((_, at) => (causes >> BigInt(at)) & 1n);
    return this.#builder.graph.and([input, ...planned.map(not)]);
  }

  /** True once `input` has been for `time`. */
  after(input: Literal, time: number, recharge?: number): Literal {
    if (input === FALSE || time === 0) return input;
    const literal = this.#gate({ kind: "ride-through", inputs: [input], time, recharge: recharge || undefined });
    this.#followed.set(nodeOf(literal), input);
    return literal;
  }

  #bitsOf(literal: Literal): bigint {
    const { gates } = this.#builder.graph;
    const bits = this.#underPlanned;
    const of = (own: Literal): bigint => (own & 1 ? ~bits[nodeOf(own)] : bits[nodeOf(own)]);
    for (let node = bits.length; node <= nodeOf(literal); node++) {
      const [place, followed] = [this.#places.get(node), this.#followed.get(node)];
      if (gates[node].kind === "and") bits.push(gates[node].inputs.reduce((all, input) => all & of(input), -1n));
      else bits.push(place === undefined ? of(followed ?? FALSE) : 1n << place);
    }
    return of(literal);
  }
}
