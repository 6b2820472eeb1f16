// Supply, output and costs.
import type { Distribution } from "../../math/distributions/distribution.js";
import type { Literal } from "../../solvers/logic/graph.js";
import { type FlowNetwork, partsOf, rampSteps } from "../flow/network.js";
import type { SystemModel } from "../model/model.js";
import { isTurnaround, withoutCopyNumber } from "../model/unit.js";
import type { PolicyDefinition } from "./definition.js";
import { mayBeHidden } from "./hidden-failure.js";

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

/** The plant delivers the maximum flow through its network, up to the demand. */
export interface Throughput {
  readonly kind: "throughput";
  readonly network: FlowNetwork;
  /** Given for the stages of a block diagram or fault tree, which are one link: while this is true they pass nothing. */
  readonly when?: Literal;
  /** A year in the study's unit, if that is a unit of time. */
  readonly year?: number;
}

export const buffersCost = (throughput: Throughput | undefined, time: number): number =>
  (throughput?.network.buffers ?? []).reduce((sum, { cost }) => sum + cost * time, 0);

export interface Costs {
  readonly kind: "costs";
  /** Per unit of time: of repair or planned work, of each crew on shift whether it works or not, and of the system being down. */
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

function assumptionsOfFlow({ network, when }: Throughput, { units }: SystemModel): (string | false)[] {
  if (when !== undefined)
    return ["there is no output while the system is down, unless the units of the stages alone have brought it down"];
  const parts = partsOf(network);
  const unrated = parts.flatMap((part) =>
    part.kind === "unit" && part.capacity === Infinity ? withoutCopyNumber(units[part.unit].name) : [],
  );
  const names = [...new Set(unrated)];
  const rated = parts.flatMap((part) => (part.kind === "unit" && part.capacity < Infinity ? part.unit : []));
  return [
    "the plant delivers the maximum flow, up to the demand",
    parts.some((part) => part.kind !== "series" && "need" in part && part.need > 1) &&
      "a group with fewer units than it needs still carries the capacities of those that run",
    names.length > 0 &&
      `a unit with no capacity sets no limit while it works (${names.slice(0, 6).join(", ")}${names.length > 6 ? ` and ${names.length - 6} more` : ""})`,
    new Set(rated).size < rated.length && "a unit that is in several places gives each its whole capacity",
    network.buffers.length > 0 && "buffers start full, and spare capacity fills those furthest downstream first",
    parts.some(({ kind }) => kind === "ramp") &&
      `a link that ramps up does so in ${rampSteps} equal steps after any stop of its flow`,
    units.some(isTurnaround) && "nothing that a turnaround stops ages or fails during it",
    units.some(mayBeHidden) && "the system counts as down when the structure of any link has failed",
    "units age at the same pace whatever they carry",
  ];
}

/** These only measure the system. */
export const operation: PolicyDefinition<Throughput | Costs> = {
  keepsCutSets: () => true,
  tiesEverything: () => true,
  assumptions: (policy, model) => (policy.kind === "throughput" ? assumptionsOfFlow(policy, model) : []),
};
