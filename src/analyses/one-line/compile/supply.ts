// When each bus is without power.
import { dependencyOrder } from "../../../common/dependency-order.js";
import { groupBy } from "../../../common/group-by.js";
import { type BooleanGraph, FALSE, type Literal, not, TRUE } from "../../../solvers/logic/graph.js";
import {
  type Arc,
  type Connected,
  isConductor,
  isSupply,
  isTie,
  isTransferOrUps,
  type Network,
  reach,
  whileClosed,
} from "../network/network.js";
import { SupplyPaths } from "../network/paths.js";
import { connected, type Link } from "./connectivity.js";
import { transferDown, upsDown } from "./devices.js";
import { fixedTime } from "./equipment.js";
import type { Supply, SupplyParts } from "./supply-parts.js";

/** How many UPSs and transfer switches come before each in normal service. */
function depthsOf(network: Network): Map<Connected, number> {
  const devices = network.elements.filter(isTransferOrUps);
  const feeders = new Map(
    devices.map((own) => {
      const passes: typeof whileClosed = (arc, other) =>
        whileClosed(arc, other) && !isTransferOrUps(other) && arc.from !== own.output;
      const upstream = reach(network, own.inputs, passes, "upstream");
      return [own, devices.filter(({ output = 0 }) => upstream.has(output))];
    }),
  );
  const depths = new Map<Connected, number>();
  for (const own of dependencyOrder(devices, (device) => feeders.get(device) ?? []))
    depths.set(own, Math.max(0, ...(feeders.get(own) ?? []).map((other) => (depths.get(other) ?? -1) + 1)));
  return depths;
}

export class SupplyLogic {
  readonly #parts: SupplyParts;
  readonly #graph: BooleanGraph;
  readonly #depths: ReadonlyMap<Connected, number>;
  readonly #feedersAt: ReadonlyMap<number, readonly Connected[]>;
  readonly #paths: SupplyPaths;
  readonly #normalPaths = new Map<number, readonly Arc[]>();
  readonly #known = new Map<string, Literal>();
  readonly #surveys = new Map<number, ReturnType<SupplyPaths["survey"]> & ReturnType<SupplyPaths["subnetwork"]>>();

  constructor(parts: SupplyParts) {
    const { network } = parts;
    this.#parts = parts;
    this.#graph = parts.equipment.builder.graph;
    this.#depths = depthsOf(network);
    this.#feedersAt = groupBy(network.elements, (own) =>
      isSupply(own) || isTransferOrUps(own) ? own.output : undefined,
    );
    this.#paths = new SupplyPaths(network, (bus) => this.#feedersAt.has(bus));
  }

  /** True while an element has failed or is out for planned work. A conductor is out with its section, unless it is open. */
  out(element: Connected): Literal {
    const { open, short } = this.#parts.equipment.eventsOf(element);
    return isConductor(element) ? open : this.#graph.or([open, short, this.#parts.plannedOf(element)]);
  }

  /** True while a bus has no power. Only UPSs and transfer switches less deep than `depth` supply it. */
  lost(bus: number, supply: Supply, depth = Infinity): Literal {
    return this.#remember(`${bus} ${supply} ${depth}`, () => this.#lost(bus, supply, depth));
  }

  /** True while a generator that waits gives nothing, although it is sound: it is starting, or its fuel is used up. */
  notReady(generator: Connected, supply: Supply): Literal {
    const { generators, timers } = this.#parts;
    if (generators.prime.has(generator) || supply === "settled") return FALSE;
    if (supply === "mains") return TRUE;
    const { startTime = 0, fuel } = generator;
    const need = this.#need(generator);
    return this.#graph.or([
      timers.unplannedSwitching(need, startTime),
      fuel === undefined ? FALSE : timers.after(timers.unplanned(need), fuel),
    ]);
  }

  #remember(key: string, make: () => Literal): Literal {
    const literal = this.#known.get(key) ?? make();
    this.#known.set(key, literal);
    return literal;
  }

  /** A tie closes when the bus has been without power for its switching time. The quickest ties come first. */
  #lost(bus: number, supply: Supply, depth: number): Literal {
    if (supply === "settled") return this.#cutOff(bus, supply, depth, Infinity);
    const ties = this.#survey(bus)
      .arcs.map(({ element }) => this.#parts.network.elements[element])
      .filter(isTie);
    const times = [...new Set(ties.map((tie) => this.#timeOf(tie)))].filter(Boolean).sort((a, b) => a - b);
    let lost = this.#cutOff(bus, supply, depth, 0);
    const isMains = (own: Connected): boolean => this.#givesNothing(own, supply) === this.#givesNothing(own, "mains");
    const isAllMains = times.length === 0 || this.#feedersOf(bus, depth).every(isMains);
    let mains = isAllMains ? FALSE : this.#cutOff(bus, "mains", depth, 0);
    for (const time of times) {
      const mainsBefore = mains;
      if (!isAllMains) mains = this.#afterClosing(mains, this.#cutOff(bus, "mains", depth, time), time);
      const cutOff = this.#cutOff(bus, supply, depth, time);
      const isOnTie = this.#graph.and([mainsBefore, not(mains)]);
      lost = this.#afterClosing(lost, cutOff, time, isOnTie);
    }
    return lost;
  }

  /** `isOnTie` is true while the tie brings in the mains, which it does even where a generator or a battery has the load. */
  #afterClosing(lost: Literal, cutOff: Literal, time: number, isOnTie: Literal = FALSE): Literal {
    const { timers } = this.#parts;
    const graph = this.#graph;
    if (cutOff === lost) return lost;
    const isOpen = graph.and([not(isOnTie), not(timers.switching(not(isOnTie), time))]);
    const closing = timers.unplannedSwitching(graph.and([lost, isOpen]), time);
    return graph.and([lost, graph.or([cutOff, graph.and([closing, isOpen])])]);
  }

  #feedersOf(target: number, depth: number): Connected[] {
    const feeders = this.#survey(target).buses.flatMap((bus) => this.#feedersAt.get(bus) ?? []);
    return feeders.filter((own) => (this.#depths.get(own) ?? -1) < depth);
  }

  #timeOf({ switchingTime }: Connected): number {
    return switchingTime ?? this.#parts.network.switchingTime;
  }

  #survey(bus: number): ReturnType<SupplyPaths["survey"]> & ReturnType<SupplyPaths["subnetwork"]> {
    let known = this.#surveys.get(bus);
    if (!known) {
      const survey = this.#paths.survey(bus);
      this.#surveys.set(bus, (known = { ...survey, ...this.#paths.subnetwork(bus, survey.ties) }));
    }
    return known;
  }

  /** True while no path leads to a bus, through closed elements and the ties that take no more than `time`. */
  #cutOff(target: number, supply: Supply, depth: number, time: number): Literal {
    const { network, faults } = this.#parts;
    const graph = this.#graph;
    const { buses, arcs, vital } = this.#survey(target);
    const zones = new Set(buses.map((bus) => network.zoneOf[bus]));
    const tripped = new Map(
      [...zones].map((zone) => [zone, supply === "settled" ? FALSE : faults.tripped(zone, vital)]),
    );
    const link = (from: number, to: number, out: Literal): Link => ({
      from,
      to,
      works: [out, faults.isolated(to), tripped.get(network.zoneOf[to]) ?? FALSE].filter(Boolean).map(not),
    });
    const feeds = this.#feedersOf(target, depth).map((own) =>
      link(-1, own.output ?? 0, this.#givesNothing(own, supply)),
    );
    const links = arcs.flatMap(({ element, from, to }) => {
      const own = network.elements[element];
      if (!isTie(own)) return link(from, to, this.out(own));
      if (this.#timeOf(own) > time) return [];
      const notIsolated =
        supply === "settled" ? [] : this.#zonesBehindFuses(to).map((zone) => faults.tripped(zone, vital));
      return link(from, to, graph.or([this.out(own), ...notIsolated]));
    });
    return not(connected(graph, buses, [...feeds, ...links]));
  }

  /** A tie would close on to a fault in these until that is isolated. Its controls can open a breaker, but not a fuse. */
  #zonesBehindFuses(bus: number): number[] {
    const { elements, zoneOf } = this.#parts.network;
    const path = this.#normalPaths.get(bus) ?? this.#paths.shortest(bus, whileClosed) ?? [];
    this.#normalPaths.set(bus, path);
    const end = path.findIndex(({ element }) => elements[element].kind === "breaker");
    return path
      .slice(0, end < 0 ? undefined : end)
      .flatMap(({ element, from }) => (elements[element].kind === "fuse" ? zoneOf[from] : []));
  }

  #givesNothing(own: Connected, supply: Supply): Literal {
    return this.#remember(`element ${own.index} ${supply}`, () => {
      if (own.kind === "source") return this.out(own);
      if (own.kind === "generator") return this.#generatorDown(own, supply);
      const inputs = own.inputs.map((bus) => this.lost(bus, supply, this.#depths.get(own)));
      return own.kind === "ups"
        ? upsDown(this.#parts, own, inputs, supply)
        : transferDown(this.#parts, own, this.out(own), this.#ofTransfer(own, inputs, supply), supply);
    });
  }

  /** A transfer switch that has failed to transfer has only its first input, until it is moved by hand. */
  #ofTransfer(own: Connected, lost: readonly Literal[], supply: Supply): readonly Literal[] {
    const { equipment, timers, network } = this.#parts;
    if (supply !== "actual" || !own.failsToTransfer || network.switchingTime === 0) return lost;
    const origin = { element: own, role: "transfer" } as const;
    const { failed } = equipment.addEvent(
      `${own.name} (fails to transfer)`,
      0,
      fixedTime(network.switchingTime),
      origin,
      { startFailure: own.failsToTransfer },
    );
    const stuck = timers.onDemand(failed, this.lost(own.inputs[0], "mains", this.#depths.get(own)));
    return lost.map((dead, at) => (at === 0 ? dead : this.#graph.or([dead, failed, stuck])));
  }

  #need(generator: Connected): Literal {
    const { generators, shortOfMains } = this.#parts;
    const sensed = generators.sensed.get(generator) ?? [];
    return this.#graph.or([...sensed.map((bus) => this.lost(bus, "mains")), shortOfMains(generator)]);
  }

  #generatorDown(own: Connected, supply: Supply): Literal {
    const { generators, equipment, timers } = this.#parts;
    const { open, short } = equipment.eventsOf(own);
    const failed = this.#graph.or([open, short]);
    const waits = supply === "actual" && !generators.prime.has(own) && failed !== FALSE;
    const failedWhenNeeded = waits ? timers.onDemand(failed, this.#need(own)) : FALSE;
    return this.#graph.or([this.out(own), failedWhenNeeded, this.notReady(own, supply)]);
  }
}
