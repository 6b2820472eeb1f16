// When a load has a path but is shed for lack of capacity.
import { groupBy } from "../../../common/group-by.js";
import { type BooleanGraph, FALSE, type Literal, TRUE } from "../../../solvers/logic/graph.js";
import type { Cause, NetworkOverloads } from "../network/contingencies.js";
import { type Connected, isTie, type Network, outputsOf, reach, whileClosed } from "../network/network.js";
import type { OverloadSets } from "../network/overloads.js";
import type { Supply, SupplyParts } from "./supply-parts.js";
import type { SupplyLogic } from "./supply.js";

/** True when all the literals of any set are. Sets that differ in one literal share the rest, which keeps it small. */
function anyOfSets(graph: BooleanGraph, sets: readonly (readonly Literal[])[]): Literal {
  if (sets.some((set) => set.length === 0)) return TRUE;
  const rests = [...groupBy(sets, ([first]) => first)].map(([first, own]) => ({
    first,
    rest: anyOfSets(
      graph,
      own.map((set) => set.slice(1)),
    ),
  }));
  return graph.or(
    [...groupBy(rests, ({ rest }) => rest)].map(([rest, own]) =>
      graph.and([graph.or(own.map(({ first }) => first)), rest]),
    ),
  );
}

/** How long the batteries carry a load: on its best cord, those of the weakest UPS that supplies it. */
function autonomyOf(network: Network, { inputs }: Connected): number {
  const ofCord = (bus: number): number => {
    const upstream = reach(network, [bus], (arc, own) => whileClosed(arc, own) && own.kind !== "ups", "upstream");
    const times = network.elements.flatMap(({ kind, output = 0, rideThrough = 0 }) =>
      kind === "ups" && upstream.has(output) ? rideThrough : [],
    );
    return times.length > 0 ? Math.min(...times) : 0;
  };
  return Math.max(...inputs.map(ofCord));
}

export class CapacityLogic {
  readonly #overloads: NetworkOverloads | undefined;
  readonly #parts: SupplyParts;
  readonly #logic: SupplyLogic;
  readonly #graph: BooleanGraph;
  readonly #known: Readonly<Record<Supply, Map<object, Literal>>> = {
    actual: new Map(),
    mains: new Map(),
    settled: new Map(),
  };

  constructor(overloads: NetworkOverloads | undefined, parts: SupplyParts, logic: SupplyLogic) {
    [this.#overloads, this.#parts, this.#logic, this.#graph] = [overloads, parts, logic, parts.equipment.builder.graph];
  }

  /** True while a load is shed. */
  shed(load: Connected, supply: Supply): Literal {
    const { empty, full } = this.#overloads ?? {};
    if (!empty?.atOnce.has(load) && !empty?.lasting.has(load) && !full?.atOnce.has(load) && !full?.lasting.has(load))
      return FALSE;
    const { network, timers } = this.#parts;
    const graph = this.#graph;
    const autonomy = supply === "actual" && full ? autonomyOf(network, load) : 0;
    const shed = (when: "atOnce" | "lasting"): Literal => {
      const unbridged = this.#anyOf(empty?.[when], load, supply);
      return autonomy === 0
        ? unbridged
        : graph.or([this.#anyOf(full?.[when], load, supply), timers.after(unbridged, autonomy)]);
    };
    const times = network.elements.filter(isTie).map(({ switchingTime = network.switchingTime }) => switchingTime);
    const lasting = shed("lasting");
    const atOnce = supply === "settled" || times.length === 0 ? lasting : shed("atOnce");
    if (atOnce === lasting) return lasting;
    const switching = timers.unplannedSwitching(
      graph.or([atOnce, this.#anyOf(empty?.atOnce, load, supply)]),
      Math.max(...times),
    );
    return graph.or([lasting, graph.and([atOnce, switching])]);
  }

  /** True while some load that a generator can reach has too little capacity from the mains. */
  shortOfMains(generator: Connected): Literal {
    const { network } = this.#parts;
    if (!this.#overloads) return FALSE;
    return this.#remember(generator, "mains", () => {
      const reached = reach(network, outputsOf([generator]));
      return this.#graph.or(
        network.loads
          .filter(({ inputs }) => inputs.some((bus) => reached.has(bus)))
          .map((load) => this.shed(load, "mains")),
      );
    });
  }

  #remember(key: object, supply: Supply, make: () => Literal): Literal {
    const literal = this.#known[supply].get(key) ?? make();
    this.#known[supply].set(key, literal);
    return literal;
  }

  #anyOf(all: OverloadSets<Cause> | undefined, load: Connected, supply: Supply): Literal {
    const sets = all?.get(load) ?? [];
    return this.#remember(sets, supply, () => {
      const literals = sets.map((set) =>
        set.map((cause) => this.#remember(cause, supply, () => this.#literalOf(cause, supply))),
      );
      return anyOfSets(
        this.#graph,
        literals.filter((set) => !set.includes(FALSE)).map((set) => set.filter((own) => own !== TRUE)),
      );
    });
  }

  #literalOf({ elements = [], sections = [], zones = [], isPlant, inverter, battery }: Cause, supply: Supply): Literal {
    const { equipment, faults, plannedOf } = this.#parts;
    if (isPlant) return this.#logic.notReady(elements[0], supply);
    if (inverter) return equipment.eventsOf(inverter).open;
    if (battery) return equipment.eventsOf(battery).battery;
    const outOf = (own: Connected): Literal[] =>
      own.bypass ? [plannedOf(own), equipment.eventsOf(own).short] : [this.#logic.out(own)];
    const tripped = supply === "settled" ? [] : zones.map((zone) => faults.tripped(zone));
    return this.#graph.or([
      ...elements.flatMap(outOf),
      ...sections.map((section) => faults.section(section)),
      ...tripped,
    ]);
  }
}
