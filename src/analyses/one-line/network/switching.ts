// What protection and switching do after some failures. It names the devices; the times come from the system model.
import { lazy } from "../../../common/lazy.js";
import type { Generators } from "./generators.js";
import { type Arc, type Connected, isSupply, isTie, type Network, outputsOf, reach } from "./network.js";
import type { Protection } from "./protection.js";

export interface Failure {
  readonly element: Connected;
  readonly isShort: boolean;
}

export interface Switching {
  readonly tripped: readonly Connected[];
  readonly isolated: readonly Connected[];
  /** The buses that are live once the protection has acted, and after the switching, each with the arc that feeds it. */
  readonly liveAtOnce: () => ReadonlyMap<number, Arc | undefined>;
  readonly live: () => ReadonlyMap<number, Arc | undefined>;
}

interface Parts {
  readonly network: Network;
  readonly generators: Generators;
  readonly protection: Protection;
}

export function switchingAfter({ network, generators, protection }: Parts, failures: readonly Failure[]): Switching {
  const { elements, sectionOf, zoneOf } = network;
  const out = new Set(
    failures.filter(({ element, isShort }) => isShort || !element.bypass).map(({ element }) => element),
  );
  const open = new Set(failures.filter(({ element }) => element.kind === "bus").map(({ element }) => element.output));
  const sections = [
    ...new Set(failures.flatMap(({ element, isShort }) => (isShort ? protection.sectionsOf(element) : []))),
  ];
  const zones = new Set(sections.flatMap((bus) => protection.zonesFaultedWith(zoneOf[bus])));
  const tripped = [
    ...new Set(
      [...zones].flatMap((zone) =>
        protection
          .feedsOf(zone)
          .filter(({ upstream }) => !zones.has(upstream))
          .map(({ device }) => device),
      ),
    ),
  ];
  const isolated = protection.isolatorsOf(sections).filter((own) => !tripped.includes(own) && !out.has(own));
  const working = (wanted: (own: Connected) => boolean): number[] =>
    outputsOf(elements.filter((own) => wanted(own) && !out.has(own)));
  const isMains = (own: Connected): boolean => isSupply(own) && !generators.sensed.has(own);

  const liveAtOnce = (): Map<number, Arc | undefined> => {
    const isDead = (bus: number): boolean => zones.has(zoneOf[bus]) || open.has(bus);
    const hasBattery = (own: Connected): boolean =>
      Boolean(own.rideThrough) && failures.every(({ element }) => element !== own);
    const conducts = ({ from, to }: Arc, own: Connected): boolean =>
      !isDead(to) &&
      !out.has(own) &&
      !isTie(own) &&
      (own.kind !== "transfer-switch" || from === own.inputs[0] || (own.switchingTime ?? network.switchingTime) === 0);
    return reach(
      network,
      working((own) => isMains(own) || hasBattery(own)).filter((bus) => !isDead(bus)),
      conducts,
    );
  };

  /** The normal paths come first, then transfers, then ties, and the generators last. */
  const live = (): Map<number, Arc | undefined> => {
    const isDead = (bus: number): boolean => sections.includes(sectionOf[bus]) || open.has(bus);
    const isNormal = ({ from }: Arc, own: Connected): boolean =>
      !isTie(own) && (own.inputs.length < 2 || from === own.inputs[0]);
    const stageOf = (arc: Arc, own: Connected): number => (isTie(own) ? 2 : Number(!isNormal(arc, own)));
    const ways: [bus: number, by?: Arc][][] = [
      working(isMains).map((bus) => [bus]),
      [],
      [],
      working(isSupply).map((bus) => [bus]),
    ];
    const all = new Map<number, Arc | undefined>();
    ways.forEach((queue, stage) => {
      for (const [bus, by] of queue) {
        if (all.has(bus) || isDead(bus)) continue;
        all.set(bus, by);
        for (const arc of network.arcsOut[bus])
          if (!all.has(arc.to) && !out.has(elements[arc.element]))
            ways[Math.max(stage, stageOf(arc, elements[arc.element]))].push([arc.to, arc]);
      }
    });
    return all;
  };
  return { tripped, isolated, liveAtOnce: lazy(liveAtOnce), live: lazy(live) };
}

/** What a bus is then supplied by that it normally is not: ties, transfer switches and generators. */
export function standInsFor(
  { network, generators }: Parts,
  live: ReadonlyMap<number, Arc | undefined>,
  bus: number,
): Connected[] {
  const found: Connected[] = [];
  let first = bus;
  for (let arc = live.get(bus); arc; arc = live.get(first)) {
    const own = network.elements[arc.element];
    if (isTie(own) || (own.kind === "transfer-switch" && arc.from !== own.inputs[0])) found.push(own);
    first = arc.from;
  }
  const isStandby = live.has(bus) && !generators.supplies.includes(first);
  return [
    ...found,
    ...[...(isStandby ? generators.sensed.keys() : [])].filter(({ output }) => output === first).slice(0, 1),
  ];
}
