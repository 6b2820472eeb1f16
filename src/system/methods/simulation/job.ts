import { createDistribution } from "../../../math/distributions/create.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import { BooleanGraph, type Gate } from "../../../solvers/logic/graph.js";
import type { SystemModel } from "../../model/model.js";

/** Everything that decides what the runs of one experiment give. */
export interface Job {
  readonly model: SystemModel;
  readonly seed: number;
  /** The times at which the system is looked at, ascending. A run ends at the last, or else with its last phase. */
  readonly marks: readonly number[];
  /** The place among the marks after which the system is taken to have settled. */
  readonly settledAt?: number;
  readonly mission?: { readonly length: Distribution; readonly atMost?: number };
  /** Whether a run that has not failed by its end goes on until it does. */
  readonly seeksFailure?: "if-cheap" | "always";
  /** The buffers are empty at first, which shows how soon a plant forgets its start. */
  readonly startsEmpty?: boolean;
  /** The causes of outages are noted. */
  readonly notesCauses?: boolean;
  /** Failures are made more likely, and each run is weighted to make up for it. */
  readonly isBiased?: boolean;
  /** Each unit has random streams of its own, which start afresh in each run. */
  readonly isPaired?: boolean;
}

/** Some of a job's runs. Each batch has a random stream of its own. */
export interface Batch {
  readonly index: number;
  /** How many runs come before it. */
  readonly first: number;
  readonly runs: number;
}

export function writeJob(job: Job): string {
  return JSON.stringify(job, (_, value) => {
    if (value === Infinity) return { infinite: true };
    if (value instanceof Map) return { entries: [...value] };
    if (value instanceof BooleanGraph) return { circuit: value.gates };
    return typeof value?.cdf === "function" ? { spec: value.spec } : value;
  });
}

function graphOf(gates: readonly Gate[]): BooleanGraph {
  const graph = new BooleanGraph();
  for (const gate of gates) graph.copy(gate, gate.inputs);
  return graph;
}

export function readJob(text: string): Job {
  return JSON.parse(text, (_, value) => {
    if (value?.infinite) return Infinity;
    if (value?.circuit) return graphOf(value.circuit);
    if (Array.isArray(value?.entries)) return new Map(value.entries);
    return value?.spec ? createDistribution(value.spec) : value;
  });
}
