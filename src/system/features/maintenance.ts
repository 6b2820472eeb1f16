// Planned work, inspections, imperfect repair and duty. What falls due at the very end of a run lies outside it.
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
