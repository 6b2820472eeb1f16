// What each feature's own file must say of it. Every method takes a feature's meaning from there.
import type { BooleanGraph, Literal } from "../../solvers/logic/graph.js";
import type { SystemModel } from "../model/model.js";
import type { CopyOf } from "../model/traverse.js";
import type { Instant, Wave } from "../semantics/instant.js";
import type { GateLayout } from "../semantics/layout.js";
import type { Snapshot } from "../semantics/snapshot.js";
import type { Truth, TruthOf } from "../semantics/truth.js";
import type { DynamicGate, Policy } from "./feature.js";

export interface Definition<Own> {
  /** What a reader of the figures must be told. */
  assumptions(feature: Own, model: SystemModel): readonly (string | false | undefined)[];
  /** With it, the minimal cut sets of the static equivalent are still those of the system. */
  keepsCutSets(feature: Own): boolean;
  /** It makes what any unit does depend on the whole system, which then cannot be split into modules. */
  tiesEverything?(feature: Own): boolean;
}

export interface PolicyDefinition<Own> extends Definition<Own> {
  /** What it sets off when an event that it reads may have changed. `slot` is its own in the state, or 0. */
  react?(policy: Own, wave: Wave, slot: number): void;
  /** What it does once no wave is under way. True if that changed anything. */
  actAtRest?(policy: Own, instant: Instant, slot: number): boolean;
}

/** A fixed time that a gate counts off. The gate's `progress` slot is set to 0 to start it afresh. */
export interface Timer {
  readonly length: number;
  /** While it is not running, it winds back from its end to its start in this time, and is not reset. */
  readonly recovery?: number;
  isRunning(own: GateLayout, now: Snapshot): boolean;
  expire(own: GateLayout, now: Snapshot): void;
}

export interface GateDefinition<Own extends DynamicGate> extends Definition<Own> {
  output(own: GateLayout<Own>, now: Snapshot): boolean;
  /** Follows its inputs. True if it has let go of a working spare that another gate could take. */
  move(own: GateLayout<Own>, before: Snapshot | undefined, now: Snapshot): boolean;
  react?(own: GateLayout<Own>, wave: Wave): void;
  timer?(gate: Own): Timer | undefined;
  /** The true events that make it true. */
  causes(own: GateLayout<Own>, now: Snapshot): readonly Literal[];
  /** Its value from the events alone. Undefined where their order, a time or a chance decides. */
  givenFailures(gate: Own, truthOf: TruthOf): Truth;
  staticEquivalent(gate: Own, graph: BooleanGraph, copyOf: CopyOf): Literal;
}

/** A feature keeps its events, and its units, under these keys alone, so that any walk or copy finds them. */
interface References {
  readonly inputs?: readonly Literal[];
  readonly when?: Literal;
  readonly switchFailed?: Literal;
  readonly blockFailed?: Literal;
  /** Those that it acts on. */
  readonly units?: readonly number[];
  /** Those that it acts through. */
  readonly sources?: readonly number[];
}
type Referring = (DynamicGate | Policy) & References;

const singleLiterals = ["when", "switchFailed", "blockFailed"] as const;

/** Every event that a gate or a policy reads, its inputs first. */
export function literalsOf(feature: Referring): readonly Literal[] {
  const others = singleLiterals.flatMap((key) => feature[key] ?? []);
  return others.length === 0 ? (feature.inputs ?? others) : [...(feature.inputs ?? []), ...others];
}

export const unitsOf = ({ units = [], sources = [] }: Referring): readonly number[] => [...units, ...sources];

/** The same feature in a copy of its model. */
export function renumbered<Own extends Referring>(
  feature: Own,
  copyOf: CopyOf,
  unitOf: (unit: number) => number | undefined,
): Own {
  const changes: { -readonly [Key in keyof References]: References[Key] } = {};
  if (feature.inputs) changes.inputs = feature.inputs.map(copyOf);
  for (const key of singleLiterals) if (feature[key] !== undefined) changes[key] = copyOf(feature[key]);
  for (const key of ["units", "sources"] as const)
    if (feature[key]) changes[key] = feature[key].flatMap((unit) => unitOf(unit) ?? []);
  return { ...feature, ...changes };
}
