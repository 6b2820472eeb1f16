// Which loads the ratings let a network carry while some of it is out. Power takes any path that has room for it.
import { groupBy } from "../../../common/group-by.js";
import { capacityTolerance } from "../../../system/model/thresholds.js";
import { type Arc, type Connected, isSupply, isTie, isTransferOrUps, type Network, reach } from "./network.js";

export interface Outages {
  readonly isOut: (element: Connected) => boolean;
  readonly isDead: (bus: number) => boolean;
  /** A UPS whose inverter has failed, so that only its bypass conducts. */
  readonly isOnBypass: (ups: Connected) => boolean;
  /** A UPS that is to count as a supply. */
  readonly hasBattery: (ups: Connected) => boolean;
}

export interface Flow {
  /** Loads that have a path but no room: after the automatic transfers, and after the switching by hand too. */
  readonly shedAtOnce: readonly Connected[];
  readonly shed: readonly Connected[];
  /** By element: the power through it, positive from its input to its output. */
  readonly power: Float64Array;
}

/** How a bus was reached in the search for room: over an arc, with or against it, or by moving a load to its other cord. */
type Step = { readonly next: number } & ({ readonly arc: Arc; readonly sign: number } | { readonly load: Connected });

/** The live buses, each with the arc that it was reached by. */
type Live = ReadonlyMap<number, Arc | undefined>;
const fewLoads = 12;

/** Ties that close at once, then those that are closed by hand. */
const [NORMAL, AUTOMATIC, MANUAL] = [0, 1, 2];

export class LoadFlow {
  /** The buses that have been searched, as a measure of the work done. */
  steps = 0;
  readonly #network: Network;
  readonly #isAutomatic: (tie: Connected) => boolean;
  readonly #classes: readonly (readonly Connected[])[];
  readonly #suppliesAt: ReadonlyMap<number, readonly Connected[]>;
  readonly #loadsAt: ReadonlyMap<number, readonly { readonly load: Connected }[]>;
  readonly #cordAt = new Map<Connected, number>();
  readonly #size: number;
  readonly #stages: ReadonlySet<number>;
  #power = new Float64Array(0);
  #outages!: Outages;
  #inputs = new Map<Connected, number>();
  #stage = NORMAL;

  constructor(network: Network, isAutomatic: (tie: Connected) => boolean) {
    const { elements, loads } = network;
    this.#network = network;
    this.#isAutomatic = isAutomatic;
    this.#stages = new Set([NORMAL, ...elements.filter(isTie).map((tie) => (isAutomatic(tie) ? AUTOMATIC : MANUAL))]);
    const byPriority = groupBy(loads, ({ priority = Infinity }) => priority);
    this.#classes = [...byPriority].sort(([a], [b]) => a - b).map(([, own]) => own);
    this.#suppliesAt = groupBy(elements, (own) => (isSupply(own) || own.kind === "ups" ? own.output : undefined));
    const cords = loads
      .filter(({ inputs }) => inputs.length > 1)
      .flatMap((load) => load.inputs.map((bus) => ({ load, bus })));
    this.#loadsAt = groupBy(cords, ({ bus }) => bus);
    // What each cord draws is kept after the elements' own flows.
    this.#size = loads.reduce(
      (size, load) => this.#cordAt.set(load, size) && size + load.inputs.length,
      elements.length,
    );
  }

  /**
   * Loads that keep their normal path come first, then those that automatic ties pick up, then the rest. Loads of one
   * priority that overload an element are lost together, but an operator picks loads up one at a time.
   */
  solve(outages: Outages): Flow {
    this.#outages = outages;
    this.#power = new Float64Array(this.#size);
    this.#chooseInputs();
    const [served, overloaded] = [new Set<Connected>(), new Set<Connected>()];
    let shedAtOnce: Connected[] = [];
    for (const stage of [NORMAL, AUTOMATIC, MANUAL]) {
      if (served.size === this.#network.loads.length) break;
      if (!this.#stages.has(stage)) continue;
      this.#stage = stage;
      const live = this.#live((arc, own) => this.#conducts(arc, own));
      for (const own of this.#classes) {
        const waiting = own.filter((load) => !served.has(load) && load.inputs.some((bus) => live.has(bus)));
        const together = waiting.filter((load) => stage !== MANUAL || overloaded.has(load));
        for (const loads of [
          together,
          ...waiting.filter((load) => stage === MANUAL && !overloaded.has(load)).map((load) => [load]),
        ])
          for (const load of this.#serve(loads, live)) served.add(load);
        for (const load of waiting)
          if (served.has(load)) overloaded.delete(load);
          else overloaded.add(load);
      }
      if (stage !== MANUAL) shedAtOnce = [...overloaded];
    }
    return { shedAtOnce, shed: [...overloaded], power: this.#power };
  }

  #supplies(own: Connected): boolean {
    const { isOut, isOnBypass, hasBattery } = this.#outages;
    return !isOut(own) && (own.kind !== "ups" || (hasBattery(own) && !isOnBypass(own)));
  }

  #live(passes: (arc: Arc, element: Connected) => boolean): Live {
    const { isDead } = this.#outages;
    const starts = [...this.#suppliesAt].filter(([bus, own]) => !isDead(bus) && own.some((one) => this.#supplies(one)));
    const live = reach(
      this.#network,
      starts.map(([bus]) => bus),
      (arc, own) => !isDead(arc.to) && passes(arc, own),
    );
    this.steps += live.size;
    return live;
  }

  /** A transfer switch or a UPS draws on its first live input, and on that alone. */
  #chooseInputs(): void {
    const { isOut, isOnBypass } = this.#outages;
    const devices = this.#network.elements.filter(isTransferOrUps);
    if (devices.length === 0) return;
    const usable = (own: Connected): readonly number[] =>
      own.kind === "ups" && isOnBypass(own) ? own.inputs.slice(own.bypass === true ? 0 : 1) : own.inputs;
    const live = this.#live(({ from }, own) => !isOut(own) && (!isTransferOrUps(own) || usable(own).includes(from)));
    const inputOf = (own: Connected): number | undefined =>
      own.kind === "ups" && this.#supplies(own) ? undefined : usable(own).find((bus) => live.has(bus));
    this.#inputs = new Map(devices.map((own) => [own, inputOf(own) ?? -1]));
  }

  #conducts({ from }: Arc, own: Connected): boolean {
    if (this.#outages.isOut(own)) return false;
    if (isTie(own)) return this.#stage >= (this.#isAutomatic(own) ? AUTOMATIC : MANUAL);
    return !isTransferOrUps(own) || this.#inputs.get(own) === from;
  }

  /** Gives those that are carried. A load is lost with another if all its live cords are behind the same overload. */
  #serve(loads: readonly Connected[], live: Live): readonly Connected[] {
    if (loads.length > fewLoads && this.#serveByShortestPaths(loads, live)) return loads;
    for (let left = loads; left.length > 0; ) {
      const before = this.#power.slice();
      const behind = new Set(left.flatMap((load) => [...(this.#feed(load)?.keys() ?? [])]));
      if (behind.size === 0) return left;
      this.#power = before;
      left = left.filter(({ power, inputs }) => !power || inputs.some((bus) => live.has(bus) && !behind.has(bus)));
    }
    return [];
  }

  /** Where that overloads nothing, it takes one pass for all the loads. */
  #serveByShortestPaths(loads: readonly Connected[], live: Live): boolean {
    const power = this.#power.slice();
    const drawn = new Float64Array(this.#network.buses.length);
    for (const load of loads) {
      const bus = load.inputs.find((own) => live.has(own)) ?? 0;
      drawn[bus] += load.power ?? 0;
      power[this.#cord(load, bus)] += load.power ?? 0;
    }
    this.steps += live.size / 4;
    for (const bus of [...live.keys()].reverse()) {
      if (drawn[bus] === 0) continue;
      const arc = live.get(bus);
      const own = arc
        ? this.#network.elements[arc.element]
        : this.#suppliesAt.get(bus)?.find((one) => this.#supplies(one));
      if (arc) drawn[arc.from] += drawn[bus];
      if (
        !own ||
        Math.abs((power[own.index] += drawn[bus] * (arc ? this.#direction(arc) : 1))) > (own.rating ?? Infinity)
      )
        return false;
    }
    this.#power = power;
    return true;
  }

  /** Undefined if the load gets all its power. Otherwise the buses behind the overloaded elements. */
  #feed(load: Connected): ReadonlyMap<number, unknown> | undefined {
    const power = this.#power;
    const { power: demand = 0 } = load;
    for (let need = demand; need > demand * capacityTolerance; ) {
      const steps = new Map<number, Step>();
      for (const bus of load.inputs) if (!this.#outages.isDead(bus)) steps.set(bus, { next: -1, load });
      const supply = this.#search(steps, demand * capacityTolerance);
      if (!supply) return steps;
      const changes: [place: number, sign: number][] = [[supply.index, 1]];
      let amount = Math.min(need, (supply.rating ?? Infinity) - power[supply.index]);
      for (let bus = supply.output ?? 0, step = steps.get(bus); step; bus = step.next, step = steps.get(bus)) {
        if ("arc" in step) {
          amount = Math.min(amount, this.#room(step.arc, step.sign));
          changes.push([step.arc.element, step.sign * this.#direction(step.arc)]);
          continue;
        }
        changes.push([this.#cord(step.load, bus), 1]);
        if (step.next < 0) continue;
        amount = Math.min(amount, power[this.#cord(step.load, step.next)]);
        changes.push([this.#cord(step.load, step.next), -1]);
      }
      for (const [place, sign] of changes) power[place] += sign * amount;
      need -= amount;
    }
    return undefined;
  }

  #cord(load: Connected, bus: number): number {
    return (this.#cordAt.get(load) ?? 0) + load.inputs.indexOf(bus);
  }

  #direction({ element, to }: Arc): number {
    return this.#network.elements[element].output === to ? 1 : -1;
  }

  /** With the sign 1, how much more an arc can carry; with -1, how much it carries. */
  #room(arc: Arc, sign: number): number {
    const carried = this.#direction(arc) * this.#power[arc.element];
    return sign > 0 ? (this.#network.elements[arc.element].rating ?? Infinity) - carried : carried;
  }

  /** Goes upstream, breadth first, to a supply with room. */
  #search(steps: Map<number, Step>, least: number): Connected | undefined {
    const { arcsIn, arcsOut, elements } = this.#network;
    const isNew = (bus: number): boolean => !steps.has(bus) && !this.#outages.isDead(bus);
    for (const next of steps.keys()) {
      this.steps++;
      const supply = this.#suppliesAt
        .get(next)
        ?.find((own) => this.#supplies(own) && (own.rating ?? Infinity) - this.#power[own.index] > least);
      if (supply) return supply;
      for (const arc of arcsIn[next])
        if (isNew(arc.from) && this.#conducts(arc, elements[arc.element]) && this.#room(arc, 1) > least)
          steps.set(arc.from, { next, arc, sign: 1 });
      for (const arc of arcsOut[next])
        if (isNew(arc.to) && this.#room(arc, -1) > least && this.#conducts(arc, elements[arc.element]))
          steps.set(arc.to, { next, arc, sign: -1 });
      for (const { load } of this.#loadsAt.get(next) ?? [])
        if (this.#power[this.#cord(load, next)] > least)
          for (const bus of load.inputs) if (isNew(bus)) steps.set(bus, { next, load });
    }
    return undefined;
  }
}
