// All that can be out in a network, as the search for overloads sees it.
import { groupBy } from "../../../common/group-by.js";
import { sum } from "../../../math/sum.js";
import { outageOf } from "../../../system/methods/simulation/time-scales.js";
import { lifeOf } from "../../../system/model/unit.js";
import type { Generators } from "./generators.js";
import type { LoadFlow } from "./load-flow.js";
import { busesOf, type Connected, isSupply, isTransferOrUps, type Network } from "./network.js";
import { type Contingency, findOverloads, type Overloads } from "./overloads.js";
import { spursOf } from "./paths.js";
import { seriesGroups } from "./series.js";

export interface Cause extends Contingency {
  /** Those that are isolated, and those that have tripped. */
  readonly sections?: readonly number[];
  readonly zones?: readonly number[];
  /** Its elements are generators that are all starting, or all out of fuel. */
  readonly isPlant?: boolean;
}

/** With the batteries empty, and with them full where there are any. */
export interface NetworkOverloads {
  readonly empty: Overloads<Cause>;
  readonly full?: Overloads<Cause>;
}

/** Even a perfect element can be taken out for work, and a generator plant is often not ready. */
const [leastChance, batteryChance, notReadyChance, mostChance] = [1e-5, 1e-3, 0.3, 0.2];

function roughChance({ component }: Connected): number {
  if (!component) return 0;
  const { behaviour, modes, care, keys } = component;
  const unit = { name: "", behaviour, modes, ...care };
  const { schedule, duration } = component.maintenanceOf(0, 1)?.preventive ?? {};
  const length = outageOf(unit) + (keys.test?.interval ?? 0) / 2;
  const odds = behaviour.kind === "fixed" ? behaviour.chance.down : length / (lifeOf(unit)?.mean ?? Infinity);
  return (odds || 0) + (care.standby?.startFailure ?? 0) + (duration?.mean ?? 0) / (schedule?.every ?? Infinity);
}

function causesIn(network: Network, { sensed }: Generators): Cause[] {
  const { buses, elements, sectionOf, zoneOf } = network;
  const [inSection, inZone] = [sectionOf, zoneOf].map((partOf) => groupBy(buses.keys(), (bus) => partOf[bus]));
  const chanceOf = (own: readonly Connected[]): number => Math.min(mostChance, leastChance + sum(own.map(roughChance)));
  const isWholeZone = (section: number): boolean =>
    inSection.get(section)?.length === inZone.get(zoneOf[section])?.length;
  // An outage on a spur only cuts off what lies beyond it.
  const kept = new Set(
    elements.flatMap((own) =>
      isSupply(own) || isTransferOrUps(own) || (own.kind === "load" && own.inputs.length > 1) ? busesOf(own) : [],
    ),
  );
  const spurs = spursOf(network, (bus) => kept.has(bus));
  const isOnSpur = (own: Connected): boolean => busesOf(own).some((bus) => spurs.has(bus));
  const series = seriesGroups(network)
    .filter(
      ({ elements: own, sections }) =>
        own[0]?.kind !== "load" &&
        !(own.every(isOnSpur) && sections.every((section) => inSection.get(section)?.every((bus) => spurs.has(bus)))),
    )
    .map((group) => ({
      ...group,
      chance: chanceOf(group.elements),
      buses: group.sections.flatMap((section) => inSection.get(section) ?? []),
      zones: group.sections.filter(isWholeZone).map((section) => zoneOf[section]),
    }));
  const zones = [...inZone]
    .filter(([zone]) => !isWholeZone(sectionOf[zone]))
    .map(([zone, own]) => ({ chance: leastChance, buses: own, zones: [zone] }));
  const plants = groupBy(sensed.keys(), (own) => `${sensed.get(own)?.join()} ${own.startTime} ${own.fuel}`);
  return [
    ...series,
    ...zones,
    ...[...plants.values()].map((own) => ({ chance: notReadyChance, elements: own, isPlant: true })),
    ...elements.filter(({ bypass }) => bypass).map((own) => ({ chance: chanceOf([own]), inverter: own })),
    ...elements.filter(({ battery }) => battery !== undefined).map((own) => ({ chance: batteryChance, battery: own })),
  ].sort((a, b) => placeOf(a) - placeOf(b));
}

/** Keeping to the order of the elements keeps what belongs together side by side. */
const placeOf = ({ elements, inverter, battery }: Cause): number => (elements?.[0] ?? inverter ?? battery)?.index ?? 0;

export function overloadsOf(network: Network, generators: Generators, flow: LoadFlow): NetworkOverloads {
  const causes = causesIn(network, generators);
  return {
    empty: findOverloads(
      network,
      flow,
      causes.filter(({ battery }) => !battery),
      false,
    ),
    full: network.elements.some(({ rideThrough }) => rideThrough)
      ? findOverloads(network, flow, causes, true)
      : undefined,
  };
}
