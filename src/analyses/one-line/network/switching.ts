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
  readonly isolationTime: number;
  /** Once the protection has acted, and after all the switching or that which takes no more than `time`. */
  liveAtOnce(): Live;
  live(time?: number): Live;
}

/** The live buses, each with the arc that feeds it. */
type Live = ReadonlyMap<number, Arc | undefined>;

/** More than any path from the mains takes. */
const mostSteps = 100;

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

  const isolationTime = Math.max(
    0,
    ...failures.map(({ element, isShort }) => (isShort ? protection.isolationTime(element) : 0)),
  );
  /** The normal paths come first, then transfers, then the fewest ties, and the generators last. */
  const liveAfter = (time: number): Live => {
    const isDead = (bus: number): boolean =>
      (time < isolationTime ? zones.has(zoneOf[bus]) : sections.includes(sectionOf[bus])) || open.has(bus);
    const stepsOf = ({ from }: Arc, own: Connected): number => {
      if (!isTie(own) && (own.inputs.length < 2 || from === own.inputs[0])) return 0;
      return own.kind !== "ups" && (own.switchingTime ?? network.switchingTime) > time ? Infinity : isTie(own) ? 2 : 1;
    };
    const queues: [bus: number, by?: Arc][][] = [working(isMains).map((bus) => [bus])];
    queues[mostSteps] = working(isSupply).map((bus) => [bus]);
    const live = new Map<number, Arc | undefined>();
    for (let steps = 0; steps < queues.length; steps++)
      for (const [bus, by] of queues[steps] ?? []) {
        if (live.has(bus) || isDead(bus)) continue;
        live.set(bus, by);
        for (const arc of network.arcsOut[bus]) {
          const more =
            live.has(arc.to) || out.has(elements[arc.element]) ? Infinity : stepsOf(arc, elements[arc.element]);
          if (more < Infinity) (queues[steps + more] ??= []).push([arc.to, arc]);
        }
      }
    return live;
  };
  const known = new Map<number, Live>();
  const live = (time = Infinity): Live =>
    known.get(time) ?? known.set(time, liveAfter(time * (1 + 1e-9))).get(time) ?? new Map();
  return { tripped, isolated, isolationTime, liveAtOnce: lazy(liveAtOnce), live };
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
  const [running] = [...(isStandby ? generators.sensed.keys() : [])].filter(({ output }) => output === first);
  const plant = running && generators.sensed.get(running)?.join();
  return [
    ...found,
    ...[...generators.sensed]
      .filter(([own, sensed]) => sensed.join() === plant && live.has(own.output ?? 0))
      .map(([own]) => own),
  ];
}
