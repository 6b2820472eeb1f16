// The combinations of outages that leave a load with a path, but with too little capacity on it.
import { groupBy } from "../../../common/group-by.js";
import { Heap } from "../../../common/heap.js";
import { sum } from "../../../math/sum.js";
import type { LoadFlow, Outages } from "./load-flow.js";
import { busesOf, type Connected, isSupply, type Network, outputsOf, reach } from "./network.js";

/** Something that can be out, and about how likely that is. The chance only orders the search. */
export interface Contingency {
  readonly chance: number;
  readonly elements?: readonly Connected[];
  readonly buses?: readonly number[];
  /** Of a UPS: its inverter, or its battery. */
  readonly inverter?: Connected;
  readonly battery?: Connected;
}

/** For each load, minimal sets of contingencies. */
export type OverloadSets<Own> = ReadonlyMap<Connected, readonly (readonly Own[])[]>;

export interface Overloads<Own> {
  /** Until the switching by hand is done, and after it. */
  readonly atOnce: OverloadSets<Own>;
  readonly lasting: OverloadSets<Own>;
  /** The chance of the likeliest combination that was not tried, if the search was cut short. */
  readonly untried?: number;
}

const [leastChance, mostSteps] = [1e-14, 2e6];

/** Whether any rating is less than all the load that could come to lie behind it. */
export function hasTightRating(network: Network): boolean {
  const { elements, loads, arcsOut } = network;
  const total = sum(loads.map(({ power = 0 }) => power));
  const supplies = outputsOf(elements.filter(isSupply));
  const loadOn = (buses: ReadonlyMap<number, unknown>): number =>
    sum(loads.map(({ power = 0, inputs }) => (inputs.some((bus) => buses.has(bus)) ? power : 0)));
  return elements.some((own) => {
    const { rating = Infinity, index } = own;
    if (rating >= total || own.kind === "load" || own.kind === "bus") return false;
    if (isSupply(own)) return loadOn(reach(network, outputsOf([own]))) > rating;
    const fed = reach(network, supplies, ({ element }) => element !== index);
    return busesOf(own)
      .flatMap((bus) => (fed.has(bus) ? arcsOut[bus] : []))
      .some((arc) => arc.element === index && loadOn(reach(network, [arc.to], ({ to }) => to !== arc.from)) > rating);
  });
}

export function outagesOf(set: readonly Contingency[], isOnBattery: boolean): Outages {
  const [out, dead] = [
    new Set(set.flatMap(({ elements = [] }) => elements)),
    new Set(set.flatMap(({ buses = [] }) => buses)),
  ];
  return {
    isOut: (element) => out.has(element),
    isDead: (bus) => dead.has(bus),
    isOnBypass: (ups) => set.some(({ inverter }) => inverter === ups),
    hasBattery: (ups) => isOnBattery && Boolean(ups.rideThrough) && set.every(({ battery }) => battery !== ups),
  };
}

/**
 * Tries the likeliest combinations first, and every single outage. Only what carries power is added to a combination,
 * and one is not followed further if it moved no power on to anything else.
 */
export function findOverloads<Own extends Contingency>(
  network: Network,
  flow: LoadFlow,
  contingencies: readonly Own[],
  isOnBattery: boolean,
): Overloads<Own> {
  const { elements, loads } = network;
  const found = { atOnce: new Map<Connected, Own[][]>(), lasting: new Map<Connected, Own[][]>() };
  const attached = groupBy(
    elements.flatMap((own) => busesOf(own).map((bus) => ({ own, bus }))),
    ({ bus }) => bus,
  );
  const users = contingencies.map(({ elements: own = [], buses = [], inverter, battery }) => {
    const touching = buses.flatMap((bus) => attached.get(bus) ?? []).map((end) => end.own);
    return [...own, ...touching, ...[inverter, battery].flatMap((ups) => ups ?? [])].map(({ index }) => index);
  });
  const seen = new Set<string>();
  const open = new Heap<{ members: readonly number[]; chance: number; before?: Float64Array }>();
  open.push({ members: [], chance: 1 }, Infinity);
  const lastStep = flow.steps + mostSteps;
  for (let next = open.pop(); next; next = open.pop()) {
    const { members, chance, before } = next;
    if (members.length > 1 && flow.steps > lastStep) return { ...found, untried: chance };
    const set = members.map((member) => contingencies[member]);
    const { power, shed, shedAtOnce } = flow.solve(outagesOf(set, isOnBattery));
    for (const [sets, lost] of [
      [found.lasting, shed],
      [found.atOnce, shedAtOnce],
    ] as const)
      for (const load of lost) {
        const known = sets.get(load) ?? [];
        if (!known.some((other) => other.every((member) => set.includes(member)))) sets.set(load, [...known, set]);
      }
    const hasMoved =
      !before || elements.some(({ index }) => Math.abs(power[index]) > Math.abs(before[index]) * (1 + 1e-9));
    if (!hasMoved || shed.length === loads.length) continue;
    flow.steps += 2 * contingencies.length;
    contingencies.forEach((own, member) => {
      if (
        chance * own.chance < leastChance ||
        members.includes(member) ||
        users[member].every((user) => power[user] === 0)
      )
        return;
      const more = [...members, member].sort((a, b) => a - b);
      if (seen.size === seen.add(more.join()).size) return;
      open.push(
        { members: more, chance: chance * own.chance, before: power },
        more.length === 1 ? Infinity : chance * own.chance,
      );
    });
  }
  return found;
}
