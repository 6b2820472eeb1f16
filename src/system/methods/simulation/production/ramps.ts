import type { PartNode } from "../../../flow/capacities.js";
import { CAN_DRAW, CAN_FILL } from "../../../flow/dispatch.js";
import { DELIVERY, type FlowNetwork, rampSteps, SUPPLY } from "../../../flow/network.js";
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
  readonly #network: FlowNetwork;
  readonly #plant: Plant;
  readonly #everywhere: Uint8Array;
  readonly #fed: Uint8Array;
  readonly #drained: Uint8Array;
  readonly #ramps: readonly RampState[];

  constructor(network: FlowNetwork, plant: Plant) {
    const { nodes, peak } = plant.capacities;
    this.#network = network;
    this.#plant = plant;
    this.#everywhere = new Uint8Array(network.nodes).fill(1);
    this.#fed = new Uint8Array(network.nodes);
    this.#drained = new Uint8Array(network.nodes);
    this.#ramps = nodes.flatMap((node) => {
      if (node.part.kind !== "ramp") return [];
      const full = node.nominal < Infinity ? node.nominal : peak;
      return { node, time: node.part.time, full, isStopped: false, began: 0, step: 0, due: Infinity };
    });
  }

  reset(): void {
    this.due = Infinity;
    for (const ramp of this.#ramps) [ramp.isStopped, ramp.due] = [false, Infinity];
  }

  /** Must follow a capacity's reaching or leaving 0, and any change in what the buffers allow. */
  followStops(now: number, allowed: readonly number[]): void {
    if (this.#ramps.length === 0) return;
    const fed = this.#reach(this.#fed, SUPPLY, CAN_DRAW, allowed);
    const drained = this.#reach(this.#drained, DELIVERY, CAN_FILL, allowed);
    for (const ramp of this.#ramps) {
      const { from, to } = this.#network.links[ramp.node.link];
      const isStopped = !fed[from] || !drained[to] || isShut(ramp.node);
      if (isStopped === ramp.isStopped) continue;
      ramp.isStopped = isStopped;
      ramp.began = now;
      ramp.node.culprit = this.#plant.latest;
      this.#setStep(ramp, isStopped ? rampSteps : 0);
      this.due = now;
    }
  }

  /** Takes the steps that are due. */
  step(now: number): void {
    if (this.due > now) return;
    this.due = Infinity;
    for (const ramp of this.#ramps) {
      if (ramp.due <= now) this.#setStep(ramp, ramp.step + 1);
      if (ramp.due < this.due) this.due = ramp.due;
    }
  }

  /** Marks the nodes that product can come to from the supply, or go from to the delivery, or from or to a buffer. */
  #reach(reached: Uint8Array, end: number, ability: number, allowed: readonly number[]): Uint8Array {
    const { links, buffers } = this.#network;
    const isForward = end === SUPPLY;
    if (!this.#plant.limits.includes(0)) return this.#everywhere;
    for (let node = 0; node < reached.length; node++) reached[node] = node === end ? 1 : 0;
    for (let at = 0; at < buffers.length; at++)
      if (allowed[at] & ability && (isForward ? buffers[at].drawLimit : buffers[at].fillLimit) > 0)
        reached[buffers[at].node] = 1;
    for (let hasGrown = true; hasGrown; ) {
      hasGrown = false;
      for (let at = 0; at < links.length; at++) {
        const link = isForward ? at : links.length - 1 - at;
        const { from, to } = links[link];
        if (!reached[isForward ? from : to] || reached[isForward ? to : from] || this.#plant.limits[link] === 0)
          continue;
        reached[isForward ? to : from] = 1;
        hasGrown = true;
      }
    }
    return reached;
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
