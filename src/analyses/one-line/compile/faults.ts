// When each bus is out of use: for a fault or planned work in its section, or because its zone has tripped.
import { groupBy } from "../../../common/group-by.js";
import { lazy } from "../../../common/lazy.js";
import { FALSE, type Literal } from "../../../solvers/logic/graph.js";
import { type Connected, isConductor, type Network } from "../network/network.js";
import type { Protection } from "../network/protection.js";
import { type Equipment, fixedTime } from "./equipment.js";
import type { Timers } from "./timers.js";

/** Short circuits that take out the same sections, and take the same time to isolate. */
interface Fault {
  readonly short: Literal;
  readonly sections: readonly number[];
  /** True until they have been isolated. */
  readonly isolating: () => Literal;
}

function append<Item>(lists: Map<number, Item[]>, key: number, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

export class Faults {
  readonly #network: Network;
  readonly #equipment: Equipment;
  readonly #inSection = new Map<number, Literal[]>();
  readonly #openAt = new Map<number, Literal[]>();
  readonly #isolated: Literal[] = [];
  readonly #faultsIn = new Map<number, Fault[]>();
  /** By zone: the events that a device on its edge has failed to clear a fault beyond it. */
  readonly #stuckAt = new Map<number, Literal[]>();

  constructor(
    network: Network,
    equipment: Equipment,
    protection: Protection,
    timers: Timers,
    plannedOf: (element: Connected) => Literal,
  ) {
    [this.#network, this.#equipment] = [network, equipment];
    const { graph } = equipment.builder;
    const { elements, sectionOf, zoneOf } = network;
    for (const own of elements.filter(isConductor)) {
      append(this.#inSection, sectionOf[own.output ?? 0], plannedOf(own));
      if (own.kind === "bus") append(this.#openAt, own.output ?? 0, equipment.eventsOf(own).open);
    }
    const shorts = elements
      .filter((own) => equipment.eventsOf(own).short !== FALSE)
      .map((own) => ({
        short: equipment.eventsOf(own).short,
        sections: protection.sectionsOf(own),
        time: protection.isolationTime(own),
      }));
    for (const alike of groupBy(shorts, ({ sections, time }) => `${sections.join()} ${time}`).values()) {
      const [short, { sections, time }] = [graph.or(alike.map((own) => own.short)), alike[0]];
      const fault = { short, sections, isolating: lazy(() => timers.switching(short, time)) };
      for (const section of fault.sections) append(this.#inSection, section, fault.short);
      for (const zone of new Set(fault.sections.flatMap((bus) => protection.zonesFaultedWith(zoneOf[bus]))))
        append(this.#faultsIn, zone, fault);
    }
    if (elements.some(({ failsToOpen }) => failsToOpen)) this.#addFailuresToOpen(protection);
  }

  /** True while a bus is isolated, or is open itself. */
  isolated(bus: number): Literal {
    this.#isolated[bus] ??= this.#equipment.builder.graph.or([
      this.section(this.#network.sectionOf[bus]),
      ...(this.#openAt.get(bus) ?? []),
    ]);
    return this.#isolated[bus];
  }

  section(section: number): Literal {
    return this.#equipment.builder.graph.or(this.#inSection.get(section) ?? []);
  }

  /**
   * True from a fault that trips a zone until it has been isolated. A load that cannot do without a section is back when
   * the repair ends, so the switching after a fault in one of these `vital` sections means nothing to it.
   */
  tripped(zone: number, vital: ReadonlySet<number> = new Set()): Literal {
    const faults = (this.#faultsIn.get(zone) ?? []).filter(({ sections }) => !sections.some((own) => vital.has(own)));
    const isolating = faults.map((fault) => fault.isolating());
    return this.#equipment.builder.graph.or([...isolating, ...(this.#stuckAt.get(zone) ?? [])]);
  }

  /** A failure to open is a unit that each fault may trigger. It lasts until the device has been opened by hand. */
  #addFailuresToOpen(protection: Protection): void {
    const { builder } = this.#equipment;
    const stuck = new Map<string, number>();
    const demands = [...this.#faultsIn].flatMap(([zone, faults]) => faults.map(({ short }) => ({ zone, when: short })));
    for (const { zone, when } of demands)
      for (const { device, upstream } of protection.feedsOf(zone)) {
        const { failsToOpen: probability, switchingTime: time = this.#network.switchingTime, name, inputs } = device;
        if (!probability || time === 0) continue;
        const isBackwards = upstream !== this.#network.zoneOf[inputs[0]];
        const own = `${name} (fails to open${isBackwards ? ", fed backwards" : ""})`;
        if (!stuck.has(own)) {
          const { index, failed } = this.#equipment.addEvent(
            own,
            0,
            fixedTime(Math.max(time, this.#network.switchingTime)),
            { element: device, role: "stuck" },
          );
          stuck.set(own, index);
          for (const next of protection.zonesFaultedWith(upstream)) {
            append(this.#stuckAt, next, failed);
            demands.push({ zone: next, when: failed });
          }
        }
        builder.addPolicy({ kind: "trigger", when, units: [stuck.get(own) ?? 0], probability });
      }
  }
}
