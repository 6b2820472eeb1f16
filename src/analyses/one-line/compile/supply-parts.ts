import type { Literal } from "../../../solvers/logic/graph.js";
import type { Generators } from "../network/generators.js";
import type { Connected, Network } from "../network/network.js";
import type { Equipment } from "./equipment.js";
import type { Faults } from "./faults.js";
import type { Timers } from "./timers.js";

/**
 * `actual` is what a bus sees. `mains` leaves out the batteries and the generators that wait: it is what starts those, and
 * the closing of ties. `settled` is what is left once all switching is done and the batteries are empty.
 */
export type Supply = "actual" | "mains" | "settled";

export interface SupplyParts {
  readonly network: Network;
  readonly generators: Generators;
  readonly equipment: Equipment;
  readonly faults: Faults;
  readonly timers: Timers;
  readonly plannedOf: (element: Connected) => Literal;
  /** True while some load that a generator can reach has too little capacity from the mains. */
  readonly shortOfMains: (generator: Connected) => Literal;
}
