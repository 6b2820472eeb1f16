import { beginNextPhase, type PhaseGate } from "../../features/phases.js";
import { PHASE } from "../../semantics/snapshot.js";
import type { Lives } from "./lives.js";
import type { Simulator } from "./simulator.js";
import { samplerOf } from "./unit-state.js";

/** Takes one run through the phases of a mission. */
export class Phases {
  isOver = false;
  /** For each phase: whether the mission had failed just after its start and by its end, and was down at its end. */
  readonly failedAtStart: Uint8Array;
  readonly failedByEnd: Uint8Array;
  readonly downAtEnd: Uint8Array;
  readonly start: () => void;

  /** `settle` works through what a change of phase sets off. */
  constructor(gate: PhaseGate, simulator: Simulator, lives: Lives, settle: () => void) {
    const { simulation, workshop, reactions, log } = simulator;
    const { phases } = gate;
    const { state } = simulation;
    [this.failedAtStart, this.failedByEnd, this.downAtEnd] = [0, 1, 2].map(() => new Uint8Array(phases.length));
    const begin = (): void => {
      const { duration } = phases[state[PHASE]];
      settle();
      this.failedAtStart[state[PHASE]] = Number(log.outages > 0);
      simulation.start(timer, typeof duration === "number" ? duration : samplerOf(duration).draw(simulation.random), 0);
    };
    const timer = simulation.addTimer(() => {
      this.failedByEnd[state[PHASE]] = Number(log.outages > 0);
      this.downAtEnd[state[PHASE]] = Number(simulation.isDown);
      this.isOver = state[PHASE] + 1 === phases.length;
      if (this.isOver) return;
      beginNextPhase(gate, reactions);
      for (const team of workshop.teams) team.reorder();
      lives.retimeAll();
      begin();
    });
    this.start = () => {
      this.isOver = false;
      begin();
    };
  }
}
