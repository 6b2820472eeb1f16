// What is left of some logic when only a few events can occur: a short list of operations on stretches of time.
import { beyondReserve, difference, following, intersection, never, type Stretches, union } from "./stretches.js";

/** Each reads earlier slots. The first slots hold the events, and -1 stands for never. */
type Operation =
  | { readonly kind: "any"; readonly inputs: readonly number[] }
  | { readonly kind: "all"; readonly inputs: readonly number[]; readonly except: number }
  | { readonly kind: "following"; readonly inputs: readonly number[]; readonly edge: number; readonly time: number }
  | { readonly kind: "reserve"; readonly inputs: readonly number[]; readonly time: number; readonly recharge?: number };

/** Ascending, without -1. The lists are short and mostly alike, which suits an insertion sort. */
function distinct(slots: readonly number[]): number[] {
  const sorted: number[] = [];
  for (const slot of slots) {
    if (slot < 0 || sorted.includes(slot)) continue;
    let at = sorted.length;
    for (; at > 0 && sorted[at - 1] > slot; at--) sorted[at] = sorted[at - 1];
    sorted[at] = slot;
  }
  return sorted;
}

/** One at a time, so that of two which make each other redundant one stays. */
const withoutRedundant = (
  slots: readonly number[],
  isRedundant: (slot: number, beside: number) => boolean,
): readonly number[] =>
  slots.reduce(
    (kept, slot) =>
      kept.some((other) => other !== slot && isRedundant(slot, other)) ? kept.filter((own) => own !== slot) : kept,
    slots,
  );

const keyOf = (own: Operation): string =>
  own.kind === "any"
    ? `|${own.inputs.join()}`
    : own.kind === "all"
      ? `&${own.inputs.join()} ${own.except}`
      : `${own.kind === "reserve" ? `r${own.recharge}` : own.edge}:${own.inputs[0]} ${own.time}`;

export class ProgramBuilder {
  readonly #events: number;
  readonly #operations: Operation[] = [];
  readonly #known = new Map<string, number>();

  constructor(events: number) {
    this.#events = events;
  }

  any(slots: readonly number[]): number {
    const whole = distinct(slots);
    if (whole.length < 2) return whole[0] ?? -1;
    const inputs = distinct(([] as number[]).concat(...whole.map((slot) => this.#partsOf(slot, "any"))));
    const kept = withoutRedundant(inputs, (slot, other) => this.#liesWithin(slot, other));
    return kept.length < 2 ? (kept[0] ?? -1) : this.#add({ kind: "any", inputs: kept });
  }

  all(slots: readonly number[], except: number): number {
    const inputs = distinct(slots);
    if (inputs.length === 1 && except < 0) return inputs[0];
    const kept = withoutRedundant(inputs, (slot, other) => this.#liesWithin(other, slot));
    if (except >= 0 && kept.some((slot) => slot === except || this.#liesWithin(slot, except))) return -1;
    return kept.length === 1 && except < 0 ? kept[0] : this.#add({ kind: "all", inputs: kept, except });
  }

  following(slot: number, edge: number, time: number): number {
    return this.#add({ kind: "following", inputs: [slot], edge, time });
  }

  beyondReserve(slot: number, time: number, recharge?: number): number {
    return this.#add({ kind: "reserve", inputs: [slot], time, recharge });
  }

  /** With only the operations that the results need. */
  build(results: readonly number[]): Program {
    const events = this.#events;
    const needed = new Set(results);
    for (const slot of needed) {
      const own = this.#operations[slot - events];
      for (const input of own ? [...own.inputs, own.kind === "all" ? own.except : -1] : []) needed.add(input);
    }
    const order = distinct([...needed].filter((slot) => slot >= events));
    const renumbered = (slot: number): number => (slot < events ? slot : events + order.indexOf(slot));
    const operations = order.map((slot): Operation => {
      const own = this.#operations[slot - events];
      const inputs = own.inputs.map(renumbered);
      return own.kind === "all" ? { ...own, inputs, except: renumbered(own.except) } : { ...own, inputs };
    });
    return new Program(events, operations, results.map(renumbered));
  }

  #partsOf(slot: number, kind: Operation["kind"]): readonly number[] {
    const own = this.#operations[slot - this.#events];
    return own?.kind === kind ? own.inputs : [slot];
  }

  /** As far as one step shows. */
  #liesWithin(inner: number, outer: number): boolean {
    const [own, other] = [this.#operations[inner - this.#events], this.#operations[outer - this.#events]];
    const isIn = (slot: number): boolean => slot === outer || (other?.kind === "any" && other.inputs.includes(slot));
    if (isIn(inner) || !own || own.kind === "following") return isIn(inner);
    return own.kind === "any" ? own.inputs.every((part) => this.#liesWithin(part, outer)) : own.inputs.some(isIn);
  }

  #add(operation: Operation): number {
    const key = keyOf(operation);
    const slot = this.#known.get(key) ?? this.#events + this.#operations.push(operation) - 1;
    this.#known.set(key, slot);
    return slot;
  }
}

export class Program {
  readonly events: number;
  readonly operations: readonly Operation[];
  readonly results: readonly number[];
  /** The events' stretches go here, and after `run` it holds all the others. */
  readonly slots: Stretches[];
  readonly #possible: boolean[] = [];

  constructor(events: number, operations: readonly Operation[], results: readonly number[]) {
    [this.events, this.operations, this.results] = [events, operations, results];
    this.slots = Array.from({ length: events + operations.length }, () => never);
  }

  /** Programs with the same key do the same. */
  get key(): string {
    return `${this.events} ${this.operations.map(keyOf).join(";")}=${this.results.join()}`;
  }

  /** By then every timer that an event sets off has run out. */
  get settlingTime(): number {
    return this.operations.reduce((all, own) => all + ("time" in own ? own.time : 0), 0);
  }

  get shortestReserve(): number {
    return this.operations.reduce(
      (least, own) => (own.kind === "reserve" ? Math.min(least, own.time) : least),
      Infinity,
    );
  }

  /** For how long after its end an event can still make a difference. */
  get aftermath(): number {
    return this.operations.reduce(
      (all, own) => all + (own.kind === "following" ? own.time : own.kind === "reserve" ? (own.recharge ?? 0) : 0),
      0,
    );
  }

  /** After `run`: whether a switching that takes no more than `limit` is under way at a time. */
  isSwitchingAt(time: number, limit: number): boolean {
    const holds = (own: Stretches): boolean =>
      own.some((start, at) => at % 2 === 0 && start < time && time <= own[at + 1]);
    return this.operations.some(
      (own, at) => own.kind === "following" && own.time <= limit && holds(this.slots[this.events + at]),
    );
  }

  result(index = 0): Stretches {
    return this.slots[this.results[index]] ?? never;
  }

  run(): void {
    const { slots, operations, events } = this;
    for (let at = 0; at < operations.length; at++) {
      const own = operations[at];
      let value = slots[own.inputs[0]];
      if (own.kind === "any")
        for (let next = 1; next < own.inputs.length; next++) value = union(value, slots[own.inputs[next]]);
      else if (value.length === 0) value = never;
      else if (own.kind === "following") value = following(value, own.edge, own.time);
      else if (own.kind === "reserve") value = beyondReserve(value, own.time, own.recharge);
      else {
        for (let next = 1; next < own.inputs.length; next++) value = intersection(value, slots[own.inputs[next]]);
        if (own.except >= 0) value = difference(value, slots[own.except]);
      }
      slots[events + at] = value;
    }
  }

  /** False if the first result cannot occur with only these events, a bit for each: as when a battery outlasts a transfer. */
  mayOccur(present: number): boolean {
    const part = present & (2 ** this.events - 1);
    this.#possible[part] ??= this.#longest(part) > 0;
    return this.#possible[part];
  }

  /** A bound on how long the first result lasts without a break. */
  #longest(part: number): number {
    const longest: number[] = [];
    let count = 0;
    for (let event = 0; event < this.events; event++) count += (part >> event) & 1;
    for (let event = 0; event < this.events; event++) longest.push((part >> event) & 1 ? Infinity : 0);
    for (const own of this.operations) {
      let length = longest[own.inputs[0]];
      for (let at = 1; at < own.inputs.length; at++)
        length = own.kind === "any" ? length + longest[own.inputs[at]] : Math.min(length, longest[own.inputs[at]]);
      if (own.kind === "following") length = length && own.time * count;
      if (own.kind === "reserve") length = (own.recharge ? 2 * count : 1) * length > own.time ? length : 0;
      longest.push(length);
    }
    return longest[this.results[0]] ?? 0;
  }
}
