import type { Timer } from "../../features/definition.js";
import type { Instant } from "../../semantics/instant.js";
import type { GateLayout } from "../../semantics/layout.js";
import type { Snapshot } from "../../semantics/snapshot.js";
import type { SimulationState } from "./simulation-state.js";

/** A ride-through that ends together with what it is bridging has done its job, so it runs out a rounding error later. */
const later = 1 + 2 ** -49;

/** The fixed time of one gate in one run. */
export class GateTimer {
  readonly #own: GateLayout;
  readonly #timer: Timer;
  readonly #simulation: SimulationState;
  readonly #now: Snapshot;
  readonly #number: number;
  /** How much of the time had run at `since`, and how fast that changes. */
  #used = 0;
  #pace = 0;
  #since = 0;

  constructor(own: GateLayout, timer: Timer, simulation: SimulationState, instant: Instant) {
    [this.#own, this.#timer, this.#simulation, this.#now] = [own, timer, simulation, instant.now];
    this.#number = simulation.addTimer(() => {
      timer.expire(own, instant.now);
      instant.markChanged(own.index);
    });
  }

  /** Must follow any instant in which the gate has moved, and any freeze. */
  follow(): void {
    const { now, calendar, isFrozen } = this.#simulation;
    const { length, recovery } = this.#timer;
    const { state } = this.#now;
    const { progress, flag, gate } = this.#own;
    this.#used = state[progress] ? Math.min(length, Math.max(0, this.#used + this.#pace * (now - this.#since))) : 0;
    this.#since = now;
    state[progress] = 1;
    const isRunning = this.#timer.isRunning(this.#own, this.#now);
    this.#pace = isFrozen ? 0 : isRunning ? 1 : recovery === undefined || state[flag] ? 0 : -length / recovery;
    const end = (now + length - this.#used) * (gate.kind === "ride-through" ? later : 1);
    calendar.set(this.#number, this.#pace > 0 ? end : Infinity);
  }
}
