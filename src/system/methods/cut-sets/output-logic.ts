// The logic under one output of a model, which has only AND gates, and what a few events leave of it.
import { FALSE, type Literal, nodeOf, TRUE } from "../../../solvers/logic/graph.js";
import { literalsOf } from "../../features/definition.js";
import type { DynamicGate } from "../../features/feature.js";
import type { SystemModel } from "../../model/model.js";
import { nodesUnder } from "../../model/traverse.js";
import { ProgramBuilder, type Program } from "./program.js";

interface Node {
  /** As literals of the output's own nodes. */
  readonly inputs: readonly Literal[];
  readonly event?: number;
  readonly gate?: DynamicGate;
}

const [TOUCHED, NEEDED] = [1, 2];

export class OutputLogic {
  /** The node of each event under it. */
  readonly events = new Map<number, number>();
  readonly nodes: readonly Node[];
  readonly #places: ReadonlyMap<number, number>;
  readonly top: Literal;
  /** Of each node, while nothing is out but the event that is `given`, and all timers have run out. */
  readonly #usual: Uint8Array;
  /** For each node: those that it can turn, and how many of its inputs must turn for it to. */
  readonly #readers: number[][];
  readonly #falseInputs: Int32Array;
  /** Scratch space for `programFor`. */
  readonly #slots: Int32Array;
  readonly #marks: Uint8Array;
  readonly #turned: Int32Array;

  /** `beside` are further literals that programs may be asked to follow. */
  constructor(model: SystemModel, top: Literal, beside: readonly Literal[] = [], given?: number) {
    const order = Int32Array.from(nodesUnder(model, [FALSE, top, ...beside])).sort();
    this.#places = new Map(Array.from(order, (node, place) => [node, place]));
    this.top = this.#own(top);
    this.#usual = new Uint8Array(order.length);
    this.#readers = Array.from(order, () => []);
    [this.#falseInputs, this.#turned] = [new Int32Array(order.length), new Int32Array(order.length)];
    [this.#slots, this.#marks] = [new Int32Array(order.length).fill(-1), new Uint8Array(order.length)];
    this.nodes = Array.from(order, (index, place) => {
      const { kind, inputs, parameter } = model.logic.graph.gates[index];
      if (kind !== "and" && kind !== "variable" && kind !== "constant")
        throw new Error(`An output has a gate ${kind}.`);
      const gate = kind === "variable" ? model.gates[~parameter] : undefined;
      const event = kind === "variable" && !gate ? parameter : undefined;
      const own = (gate ? literalsOf(gate) : inputs).map((input) => this.#own(input));
      if (event !== undefined && event !== given) this.events.set(event, place);
      const followsInputs = own.length > 0 && gate?.kind !== "switching";
      this.#usual[place] = Number(
        followsInputs ? own.every((input) => this.holds(input)) : event !== undefined && event === given,
      );
      const turning = this.#usual[place] || !followsInputs ? own : own.filter((input) => !this.holds(input));
      for (const input of turning) this.#readers[input >> 1].push(place);
      this.#falseInputs[place] = this.#usual[place] ? 1 : turning.length;
      return { inputs: own, event, gate };
    });
  }

  isUsuallyTrue(literal?: Literal): boolean {
    return this.holds(literal === undefined ? this.top : this.#own(literal));
  }

  /** When the output, and then each of `watched`, differs from its usual value, given when some events are true. */
  programFor(events: readonly number[], watched: readonly (readonly Literal[])[] = []): Program {
    const builder = new ProgramBuilder(events.length);
    const [nodes, slots, marks] = [this.nodes, this.#slots, this.#marks];
    const touched = this.#touchedBy(events);
    events.forEach((event, slot) => void (slots[this.events.get(event) ?? 0] = this.events.has(event) ? slot : -1));
    const needed: number[] = [];
    const need = (place: number): void => {
      if (marks[place] !== TOUCHED) return;
      marks[place] = NEEDED;
      needed.push(place);
    };
    for (const literal of [this.top, ...watched.flat().map((own) => this.#own(own))]) need(nodeOf(literal));
    for (const place of needed) for (const input of nodes[place].inputs) need(input >> 1);
    for (const place of Int32Array.from(needed).sort())
      if (nodes[place].inputs.length > 0) slots[place] = this.#step(place, builder);
    const slotOf = (literal: Literal): number => slots[nodeOf(literal)];
    const program = builder.build([
      slotOf(this.top),
      ...watched.map((any) => builder.any(any.map((own) => slotOf(this.#own(own))))),
    ]);
    for (const place of touched) {
      slots[place] = -1;
      marks[place] = this.#turned[place] = 0;
    }
    return program;
  }

  /** The nodes that may differ from their usual values: a false AND only once all its false inputs may. */
  #touchedBy(events: readonly number[]): number[] {
    const [marks, turned, falseInputs] = [this.#marks, this.#turned, this.#falseInputs];
    const touched = events.flatMap((event) => this.events.get(event) ?? []);
    const partly: number[] = [];
    for (const place of touched) {
      marks[place] = TOUCHED;
      for (const reader of this.#readers[place]) {
        if (marks[reader] === TOUCHED) continue;
        if (++turned[reader] < falseInputs[reader]) partly.push(reader);
        else marks[touched[touched.push(reader) - 1]] = TOUCHED;
      }
    }
    return touched.concat(partly);
  }

  #step(place: number, builder: ProgramBuilder): number {
    const { inputs, gate } = this.nodes[place];
    const slots = this.#slots;
    const [first, isUsuallyTrue] = [slots[inputs[0] >> 1], this.#usual[place] === 1];
    if (gate && first < 0) return -1;
    if (gate?.kind === "switching") return builder.following(first, Number(this.holds(inputs[0])), gate.time);
    if (gate?.kind === "ride-through")
      return isUsuallyTrue
        ? builder.any([first, builder.following(first, 1, gate.time)])
        : builder.beyondReserve(first, gate.time, gate.recharge);
    const [mustTurn, mustStay]: number[][] = [[], []];
    for (const input of inputs) {
      const slot = slots[input >> 1];
      if (this.holds(input)) {
        if (slot >= 0) mustStay.push(slot);
      } else if (slot < 0) return -1;
      else mustTurn.push(slot);
    }
    return isUsuallyTrue ? builder.any(mustStay) : builder.all(mustTurn, builder.any(mustStay));
  }

  #own(literal: Literal): Literal {
    return 2 * (this.#places.get(nodeOf(literal)) ?? 0) + (literal & TRUE);
  }

  /** Whether one of its own literals is usually true. */
  holds(literal: Literal): boolean {
    return this.#usual[literal >> 1] !== (literal & 1);
  }
}
