import type { PartNode } from "../../../flow/capacities.js";
import { rampSteps } from "../../../flow/network.js";
import type { Plant } from "./plant.js";

interface RampState {
  readonly node: PartNode;
  readonly time: number;
  readonly full: number;
  isStopped: boolean;
  began: number;
  step: number;
  due: number;
}

function isShut(start: PartNode): boolean {
  for (let node: PartNode | undefined = start; node; node = node.parent) if (node.capacity === 0) return true;
  return false;
}

/** The links that take time to come back after a stop, in one run. */
export class Ramps {
  /** When the next step comes. */
  due = Infinity;
  readonly #plant: Plant;
  readonly #ramps: readonly RampState[];

  constructor(plant: Plant) {
    const { nodes, peak } = plant.capacities;
    this.#plant = plant;
    this.#ramps = nodes.flatMap((node) => {
      if (node.part.kind !== "ramp") return [];
      const full = node.nominal < Infinity ? node.nominal : peak;
      return { node, time: node.part.time, full, isStopped: false, began: 0, step: 0, due: Infinity };
    });
  }

  get isEmpty(): boolean {
    return this.#ramps.length === 0;
  }

  reset(): void {
    this.due = Infinity;
    for (const ramp of this.#ramps) [ramp.isStopped, ramp.due] = [false, Infinity];
  }

  /** Stops, starts and steps up whichever should. `isOpen` says for each link whether product can pass. */
  follow(now: number, isOpen: readonly boolean[]): void {
    this.due = Infinity;
    for (const ramp of this.#ramps) {
      const isStopped = !isOpen[ramp.node.link] || isShut(ramp.node);
      if (isStopped !== ramp.isStopped) {
        ramp.isStopped = isStopped;
        ramp.began = now;
        ramp.node.culprit = this.#plant.latest;
        this.#setStep(ramp, isStopped ? rampSteps : 0);
      } else if (ramp.due <= now) this.#setStep(ramp, ramp.step + 1);
      if (ramp.due < this.due) this.due = ramp.due;
    }
  }

  /** Each step has the mean of the straight line over its time. */
  #setStep(ramp: RampState, step: number): void {
    const isOver = step === rampSteps;
    ramp.step = step;
    ramp.due = isOver ? Infinity : ramp.began + (ramp.time * (step + 1)) / rampSteps;
    ramp.node.limit = isOver ? Infinity : (ramp.full * (step + 0.5)) / rampSteps;
    this.#plant.refresh(ramp.node);
  }
}
