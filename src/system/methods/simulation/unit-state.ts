import type { Distribution } from "../../../math/distributions/distribution.js";
import { Sampler } from "../../../solvers/simulation/sampler.js";
import type { PlannedWork } from "../../features/maintenance.js";
import { type ProofTest, repairsOf, type Unit, wholeOf } from "../../model/unit.js";
import type { UnitLayout } from "../../semantics/layout.js";
import type { Crews } from "./crews.js";
import type { Store } from "./store.js";

/** A unit's condition. `READY` waits for a crew or has one, and `SERVICED` is having planned work. */
export const [WORKING, HIDDEN, DELAYED, SHORT_OF_PART, READY, ABANDONED, SERVICED] = [0, 1, 2, 3, 4, 5, 6];

const samplers = new WeakMap<Distribution, Sampler>();

export function samplerOf(distribution: Distribution): Sampler {
  const sampler = samplers.get(distribution) ?? new Sampler(distribution);
  samplers.set(distribution, sampler);
  return sampler;
}

export const optionalSampler = (distribution: Distribution | undefined): Sampler | undefined =>
  distribution && samplerOf(distribution);

/** One unit in one run. Its timer has its own number, and is for its life while it works and for the work on it otherwise. */
export class UnitState {
  /** It is no more than a life and a repair in turn, so the simulator can take a short cut. */
  isPlain = false;
  condition = WORKING;
  /** The node in the logic of each mode's event. */
  readonly nodes: readonly number[];
  readonly life: Sampler | undefined;
  repair: Sampler | undefined;
  downSince = 0;
  downtime = 0;
  failures = 0;
  /** The outages that began with it, and their length. */
  outages = 0;
  blamed = 0;
  /** Repairs, planned work, and the time spent on both. */
  repairsBegun = 0;
  services = 0;
  labour = 0;

  readonly index: number;
  readonly unit: Unit;
  readonly layout: UnitLayout;
  /** For each way of failing. */
  readonly repairs: readonly (Sampler | undefined)[];
  readonly test: ProofTest | undefined;
  /** The mode whose event is true, or -1. */
  shownMode = -1;
  /** It is among the share that never fails. */
  isImmune = false;
  isWaiting = false;
  isOffDuty = false;
  isInTest = false;
  /** A restriction keeps it from failing. */
  isHeld = false;

  /** The life that its age is counted in, the age at which it will fail, and its age and pace as of `since`. */
  law: Sampler | undefined;
  endOfLife = 0;
  age = 0;
  pace = 0;
  since = 0;
  ageAfterRepair = 0;
  /** Its running time since its last service, and the pace of that, which no stress changes. */
  sinceService = 0;
  runningPace = 0;
  /** What its timer is set for while it works. */
  next: "failure" | "failure in wait" | "service" = "failure";

  crews: Crews | undefined;
  store: Store | undefined;
  rank = 0;
  /** The instant in which it last joined a queue, and the waves in which it last stopped working and came back. */
  readyAt = 0;
  leftAt = -1;
  backAt = -1;
  hasCrew = false;
  /** Of its delay, repair or planned work: its length's law, what is left as of `since`, and whether that is running out. */
  work: Sampler | undefined;
  workLeft = 0;
  isAtWork = false;
  planned: PlannedWork | undefined;
  /** The common failure that has left it out of service, for want of a part. */
  leftOutBy: number | undefined;

  constructor(layout: UnitLayout, nodes: readonly number[]) {
    const { unit, index, life } = layout;
    const whole = wholeOf(unit.behaviour);
    this.nodes = nodes;
    this.index = index;
    this.unit = unit;
    this.layout = layout;
    this.test = whole.kind === "tested" ? whole.test : undefined;
    this.life = optionalSampler(life);
    this.repairs = repairsOf(unit).map(optionalSampler);
    this.repair = this.repairs[0];
  }
}
