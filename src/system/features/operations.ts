// Supply, output and costs.
import type { Distribution } from "../../math/distributions/distribution.js";
import type { PolicyDefinition } from "./definition.js";

/** A repair takes a part after any delay and before it queues for a crew. Those that find none wait in turn. */
export interface SparePool {
  readonly kind: "spare-pool";
  readonly name: string;
  readonly units: readonly number[];
  /**
   * Common failures of its units. The repair of one takes a part for the first member. When it ends, each other member
   * takes one too, or stays failed until one comes and is then repaired.
   */
  readonly sources?: readonly number[];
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
  readonly kind: "throughput";
  readonly demand: number;
  /** A stage passes the capacities of those of its units that work and are not waiting. */
  readonly stages: readonly (readonly { readonly unit: number; readonly capacity: number }[])[];
}

export interface Costs {
  readonly kind: "costs";
  /** Per unit of time: of repair or planned work, of each crew of a team whether it works or not, and of the system being down. */
  readonly labour: number;
  readonly crew: number;
  readonly downtime: number;
  readonly outage: number;
  /** For each unit of output short of the demand. */
  readonly lostOutput: number;
}

export const sparePool: PolicyDefinition<SparePool> = {
  keepsCutSets: () => true,
  assumptions: ({ sources = [] }) => [
    sources.length > 0 && "a common failure takes a part for each unit that it strikes",
  ],
};

/** These only measure the system. */
export const operation: PolicyDefinition<Throughput | Costs> = {
  keepsCutSets: () => true,
  tiesEverything: () => true,
  assumptions: () => [],
};
