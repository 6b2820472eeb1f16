// What a short circuit trips, and what is opened to isolate it. Zones are those of the normal switch positions.
import { groupBy } from "../../../common/group-by.js";
import type { Generators } from "./generators.js";
import {
  busesOf,
  type Connected,
  isProtective,
  isSwitchgear,
  isTie,
  isTransferOrUps,
  type Network,
  reach,
  whileClosed,
} from "./network.js";

/** A breaker or fuse through which a zone is fed, and the zone on its supply side. */
export interface Feed {
  readonly device: Connected;
  readonly upstream: number;
}

export class Protection {
  readonly #network: Network;
  readonly #generators: Generators;
  readonly #busesIn: Readonly<Record<"zone" | "section", ReadonlyMap<number, readonly number[]>>>;
  readonly #feeds = new Map<number, readonly Feed[]>();

  constructor(network: Network, generators: Generators) {
    const { buses, zoneOf, sectionOf } = network;
    this.#network = network;
    this.#generators = generators;
    this.#busesIn = {
      zone: groupBy(buses.keys(), (bus) => zoneOf[bus]),
      section: groupBy(buses.keys(), (bus) => sectionOf[bus]),
    };
  }

  /** The zones that a fault in one draws on. A transfer switch passes it on to its preferred input; a UPS does not. */
  zonesFaultedWith(zone: number): number[] {
    const { arcsIn, elements, zoneOf } = this.#network;
    const zones = new Set([zone]);
    for (const own of zones)
      for (const { element } of this.#busesIn.zone.get(own)?.flatMap((bus) => arcsIn[bus]) ?? [])
        if (elements[element].kind === "transfer-switch") zones.add(zoneOf[elements[element].inputs[0]]);
    return [...zones];
  }

  /** The devices that must open to clear a fault in a zone. */
  feedsOf(zone: number): readonly Feed[] {
    const known = this.#feeds.get(zone);
    if (known) return known;
    const network = this.#network;
    const { arcsIn, elements, zoneOf } = network;
    const arcs = (this.#busesIn.zone.get(zone) ?? [])
      .flatMap((bus) => arcsIn[bus])
      .filter(
        ({ element, from }) => isProtective(elements[element]) && !isTie(elements[element]) && zoneOf[from] !== zone,
      );
    const outside = this.#generators.supplies.filter((bus) => zoneOf[bus] !== zone);
    const isInside = this.#generators.supplies.length > outside.length;
    // A zone with one way in is fed through it, if it is fed at all.
    const live =
      arcs.length === 1 && !isInside && !this.#hasOtherInput(zone)
        ? undefined
        : reach(network, outside, (arc, own) => whileClosed(arc, own) && zoneOf[arc.to] !== zone);
    const feeds = arcs
      .filter(({ from }) => (live ?? this.#generators.normal).has(from))
      .map(({ element, from }) => ({ device: elements[element], upstream: zoneOf[from] }));
    this.#feeds.set(zone, feeds);
    return feeds;
  }

  /** The closed switchgear on the edge of some sections. */
  isolatorsOf(sections: readonly number[]): Connected[] {
    const { arcsIn, arcsOut, elements, sectionOf } = this.#network;
    const buses = sections.flatMap((section) => this.#busesIn.section.get(section) ?? []);
    const touching = new Set(
      buses.flatMap((bus) => [...arcsIn[bus], ...arcsOut[bus]]).map(({ element }) => elements[element]),
    );
    const isOnEdge = (own: Connected): boolean => busesOf(own).some((bus) => !sections.includes(sectionOf[bus]));
    return [...touching].filter((own) => isSwitchgear(own) && !isTie(own) && isOnEdge(own));
  }

  /** From a fault on an element until the rest is restored: its own time, or that of the slowest switch that isolates it. */
  isolationTime(element: Connected): number {
    const { switchingTime } = this.#network;
    if (!isSwitchgear(element) && element.kind !== "transfer-switch" && element.switchingTime !== undefined)
      return element.switchingTime;
    const switches = this.isolatorsOf(this.sectionsOf(element)).filter((own) => !isProtective(own));
    return switches.length === 0
      ? switchingTime
      : Math.max(...switches.map((own) => own.switchingTime ?? switchingTime));
  }

  /** Those that a short circuit on an element takes out. Switchgear cannot isolate itself, so it takes both its sides. */
  sectionsOf(element: Connected): number[] {
    return [...new Set(busesOf(element).map((bus) => this.#network.sectionOf[bus]))];
  }

  #hasOtherInput(zone: number): boolean {
    const { arcsIn, elements } = this.#network;
    return (this.#busesIn.zone.get(zone) ?? []).some((bus) =>
      arcsIn[bus].some(({ element }) => isTransferOrUps(elements[element])),
    );
  }
}
