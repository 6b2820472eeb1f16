// Mistakes in a one-line, and what is seldom meant.
import { DisjointSets } from "../../../common/disjoint-sets.js";
import { groupBy } from "../../../common/group-by.js";
import { nearest, quote, someOf } from "../../../common/suggest.js";
import type { Path } from "../../../common/errors.js";
import {
  busesOf,
  type Connected,
  isConductor,
  isSupply,
  isSwitchgear,
  isTie,
  isTransferOrUps,
  type Network,
  outputsOf,
  reach,
  whileClosed,
} from "./network.js";

const listed = (names: readonly string[]): string => someOf(names.map(quote));

const keyOfBus = ({ from, inputs }: Connected, bus: number): Path =>
  from === undefined ? ["at"] : [inputs.includes(bus) ? "from" : "to"];

function checkNames({ elements }: Network): void {
  for (const [name, [, second]] of groupBy(elements, (own) => own.name))
    second?.report([], `There are two elements named ${quote(name)}.`);
  for (const own of elements) {
    const buses = busesOf(own).slice(own.kind === "ups" && own.inputs[0] === own.inputs[1] ? 1 : 0);
    if (new Set(buses).size < buses.length)
      own.report([], `${quote(own.writtenAs)} has the same bus at two of its ends.`);
    if (own.kind === "load" && buses.length === 0) own.report(["at"], "A load needs a bus.");
    if (own.kind === "transfer-switch" && own.inputs.length < 2)
      own.report(["from"], "A transfer switch needs two inputs or more.");
  }
}

/** One message for each island, at the element that leads into it. */
function checkSupply(network: Network): void {
  const { buses, elements, loads } = network;
  const supplies = outputsOf(elements.filter(isSupply));
  const reached = reach(network, supplies);
  const islands = new DisjointSets(buses.length);
  for (const own of elements) islands.join(busesOf(own).filter((bus) => !reached.has(bus)));
  const users = groupBy(
    elements.flatMap((own) => busesOf(own).map((bus) => ({ own, bus }))),
    ({ bus }) => bus,
  );
  for (const island of islands.sets().values()) {
    if (reached.has(island[0])) continue;
    const live = [...reached.keys()].map((bus) => buses[bus]);
    const bus = island.find((own) => nearest(buses[own], live) !== undefined) ?? island[0];
    const [{ own }] = users.get(bus) ?? [];
    const slip = nearest(buses[bus], live);
    const names = island.map((one) => buses[one]);
    own.report(
      keyOfBus(own, bus),
      `The ${names.length === 1 ? "bus" : "buses"} ${listed(names)} ${names.length === 1 ? "has" : "have"} no path to a source or a generator.`,
      slip === undefined
        ? "Check the names, and which way each UPS and transfer switch points."
        : `Did you mean ${quote(slip)}?`,
    );
  }
  const normal = reach(network, supplies, whileClosed);
  for (const load of loads)
    if (load.inputs.some((bus) => reached.has(bus)) && !load.inputs.some((bus) => normal.has(bus))) {
      const open = [...reach(network, load.inputs, whileClosed, "upstream").keys()].flatMap((bus) =>
        network.arcsIn[bus].map(({ element }) => elements[element]).filter(isTie),
      );
      load.report(
        ["at"],
        `${quote(load.writtenAs)} has no supply while ${listed(open.map(({ name }) => name))} ${open.length === 1 ? "is" : "are"} open, as in normal service.`,
      );
    }
  for (const [bus, [{ own }, other]] of users) {
    if (other || !reached.has(bus)) continue;
    const slip = nearest(buses[bus], buses.toSpliced(bus, 1));
    own.warn(
      keyOfBus(own, bus),
      `Nothing else is connected to the bus ${quote(buses[bus])}.`,
      slip && `Did you mean ${quote(slip)}?`,
    );
  }
}

function checkLoops(network: Network): void {
  const { buses, elements } = network;
  const joined = new DisjointSets(buses.length);
  const taken = new Set<number>();
  const branches = elements.filter((own) => isConductor(own) && own.inputs.length > 0);
  for (const own of [...branches, ...elements.filter((one) => one.kind === "switch" && !isTie(one))]) {
    const [from, to] = busesOf(own);
    if (from !== to && joined.rootOf(from) === joined.rootOf(to)) {
      const paths = reach(network, [from], ({ element }) => taken.has(element));
      const names = [own.name];
      for (let arc = paths.get(to); arc; arc = paths.get(arc.from)) names.push(elements[arc.element].name);
      if (isSwitchgear(own))
        own.warn(
          [],
          `${listed(names)} form a closed loop with no breaker or fuse in it, so a fault on any of them trips them all.`,
        );
      else
        own.report(
          [],
          `${listed(names)} form a loop that no device can clear: a fault on any of them takes out them all.`,
          "Put breakers, fuses or switches in the loop. Write conductors that are bolted together as one line.",
        );
    }
    joined.join([from, to]);
    taken.add(own.index);
  }
}

/** Its output would keep its own input live. */
function checkBypasses(network: Network): void {
  for (const own of network.elements.filter(isTransferOrUps)) {
    const paths = reach(network, outputsOf([own]), whileClosed);
    const names: string[] = [];
    for (let arc = paths.get(own.inputs.find((bus) => paths.has(bus)) ?? -1); arc; arc = paths.get(arc.from))
      names.push(network.elements[arc.element].name);
    if (names.length > 0)
      own.report(
        [],
        `The output of ${quote(own.writtenAs)} feeds its own input, through ${listed(names)}.`,
        "Give a bypass normally: open, or oneWay: true.",
      );
  }
}

export function checkNetwork(network: Network): void {
  checkNames(network);
  checkSupply(network);
  checkLoops(network);
  checkBypasses(network);
}
