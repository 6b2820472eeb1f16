// Maintenance, supply and costs, as plain data. Only the simulator honours them. These comments are their definition.
import type { Distribution } from "../../math/distributions/distribution.js";

export interface Schedule {
  readonly first: number;
  readonly every: number;
}

/** Planned work. It takes no repair crew, and the unit counts as failed while it lasts. */
export interface PlannedWork {
  readonly duration?: Distribution;
  /** The share of the unit's age that it takes away. At 1 it is a replacement, and waits in service for a spare part. */
  readonly restores: number;
  readonly cost: number;
}

/** By the calendar it also mends a failure that is hidden or has no repair, and passes over a unit that is in repair. */
export interface Preventive extends PlannedWork {
  /** The running time since it was last made new or had this work. */
  readonly age?: number;
  readonly schedule?: Schedule;
}

/** It takes no time. It finds a hidden failure, and one that is due within `warning` of running time. */
export interface Inspection {
  readonly schedule: Schedule;
  readonly warning: number;
  readonly detection: number;
  readonly cost: number;
  /** What is done about a failure that is found in time. */
  readonly remedy: PlannedWork;
}

export interface Maintenance {
  readonly preventive?: Preventive;
  readonly inspection?: Inspection;
  /** Kijima's virtual age: a repair takes away this share of the age, or of that gained since the last repair. */
  readonly imperfectRepair?: { readonly restores: number; readonly isSinceLast: boolean };
  /** In service it runs, and so ages, for this share of the time; or it runs and waits by turns, starting with a run. */
  readonly duty?: number | { readonly on: Distribution; readonly off: Distribution };
}

/** A repair takes a part after any delay and before it queues for a crew. Those that find none wait in turn. */
export interface SparePool {
  readonly name: string;
  readonly units: readonly number[];
  readonly stock: number;
  /** `order` parts are ordered whenever those on the shelf and on order, less those owed, are this few. */
  readonly reorderAt: number;
  readonly order: number;
  /** With none, nothing is ever ordered. */
  readonly leadTime?: Distribution;
  /** For each part on the shelf, per unit of time. */
  readonly holdingCost: number;
  readonly orderCost: number;
}

/** While the system is up its output is that of its narrowest stage, or `demand` if that is less. */
export interface Throughput {
  readonly demand: number;
  /** A stage passes the capacities of those of its units that work and are not waiting. */
  readonly stages: readonly (readonly { readonly unit: number; readonly capacity: number }[])[];
}

export interface Prices {
  /** Per unit of time: of repair or planned work, of each crew of a team whether it works or not, and of the system being down. */
  readonly labour: number;
  readonly crew: number;
  readonly downtime: number;
  readonly outage: number;
  /** For each unit of output short of the demand. */
  readonly lostOutput: number;
}

export interface Operations {
  readonly pools: readonly SparePool[];
  readonly throughput?: Throughput;
  readonly prices?: Prices;
}
