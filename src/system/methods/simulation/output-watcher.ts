import { RandomStream } from "../../../math/random.js";
import type { Literal } from "../../../solvers/logic/graph.js";
import { policyOf, type SystemModel } from "../../model/model.js";
import { CauseFinder } from "../../semantics/causes.js";
import { Simulator } from "./simulator.js";
import { outageOf } from "./time-scales.js";

export interface Interruption {
  readonly output: number;
  readonly start: number;
  readonly events: readonly number[];
  readonly isPlanned: boolean;
  /** It has no cause of its own, like a transfer back, and so counts with the one before it. */
  readonly isSequel: boolean;
}

/** Plays runs, and tells of each interruption as it ends. */
export class OutputWatcher {
  /** Events and searches for causes, as a measure of the work done. */
  steps = 0;
  events = 0;
  readonly #simulator: Simulator;
  readonly #outputs: Int32Array;
  readonly #isDown: Uint8Array;
  readonly #latest: (Interruption | undefined)[] = [];
  readonly #finder: CauseFinder;
  readonly #planned: ReadonlySet<number>;
  readonly #random: RandomStream;
  /** The flags of the switchings that end an interruption while it is still momentary. */
  readonly #quick: readonly number[];
  /** The usual length of the outage of a unit that has come back in this instant. */
  #ended = 0;

  constructor(model: SystemModel, outputs: readonly Literal[], seed: number, end: number, momentaryLimit = 0) {
    const lengths = model.units.map(outageOf);
    const isOut = new Uint8Array(model.units.length);
    this.#simulator = new Simulator({ model, seed, marks: [end] }, ({ index, shownMode }) => {
      if (shownMode < 0 && isOut[index]) this.#ended = Math.max(this.#ended, lengths[index]);
      isOut[index] = Number(shownMode >= 0);
    });
    this.#outputs = Int32Array.from(outputs);
    this.#isDown = new Uint8Array(outputs.length);
    this.#finder = new CauseFinder(this.#simulator.simulation.layout);
    this.#planned = new Set(policyOf(model, "planned-outage")?.units);
    this.#quick = this.#simulator.simulation.layout.gates.flatMap(({ gate, flag }) =>
      gate.kind === "switching" && gate.time <= momentaryLimit ? flag : [],
    );
    this.#random = new RandomStream(seed);
  }

  /** `repair` is the usual length of the outage whose end ended it, or Infinity if it outlasts the run. */
  play(run: number, end: number, hear: (interruption: Interruption, end: number, repair: number) => void): void {
    const simulator = this.#simulator;
    const { simulation, reactions } = simulator;
    const [outputs, isDown, latest] = [this.#outputs, this.#isDown.fill(0), this.#latest.fill(undefined)];
    const { circuit, model } = simulation;
    let wasSwitching = false;
    const look = (): boolean => {
      for (let output = 0; output < outputs.length; output++) {
        if (Number(circuit.holds(outputs[output])) === isDown[output]) continue;
        const last = latest[output];
        if (!(isDown[output] ^= 1)) {
          if (last) hear(last, simulation.now, wasSwitching ? 0 : this.#ended);
          continue;
        }
        const found = this.#finder.find(reactions.now, outputs[output]);
        const events = found.length > 0 ? found : (last?.events ?? found);
        const isPlanned = events.length > 0 && events.every((event) => this.#planned.has(model.events[event].unit));
        latest[output] = { output, start: simulation.now, events, isPlanned, isSequel: found.length === 0 };
      }
      this.#ended = 0;
      wasSwitching = this.#quick.some((flag) => simulation.state[flag] === 1);
      return false;
    };
    simulation.random = this.#random.split(run);
    simulator.start();
    look();
    simulator.advance(end, look);
    latest.forEach((own, output) => own && isDown[output] && hear(own, end, Infinity));
    this.events += simulator.events;
    this.steps = this.events * (1 + outputs.length / 200) + this.#finder.steps / 100;
  }
}
