import { under } from "../../model/dependence.js";
import type { Phase } from "../../plan/phased-mission.js";
import type { Gates } from "./gates.js";
import type { Lives } from "./lives.js";
import type { Log } from "./log.js";
import { samplerOf } from "./unit-state.js";
import type { Workshop } from "./workshop.js";
import type { SimulationState } from "./simulation-state.js";

/** Takes one run through the phases of a mission. */
export class Phases {
  isOver = false;
  /** For each phase: whether the mission had failed just after its start and by its end, and was down at its end. */
  readonly failedAtStart: Uint8Array;
  readonly failedByEnd: Uint8Array;
  readonly downAtEnd: Uint8Array;
  readonly start: () => void;

  /** `settle` works through what a change of phase sets off. */
  constructor(
    phases: readonly Phase[],
    simulation: SimulationState,
    lives: Lives,
    workshop: Workshop,
    gates: Gates,
    log: Log,
    settle: () => void,
  ) {
    this.failedAtStart = new Uint8Array(phases.length);
    this.failedByEnd = new Uint8Array(phases.length);
    this.downAtEnd = new Uint8Array(phases.length);
    const own = gates.layout.gates.find(({ gate }) => gate.kind === "phases");
    const used = own?.gate.inputs.map((input) => new Set(under(simulation.model, [input]).units)) ?? [];
    for (const team of workshop.teams)
      team.isPutOff = ({ index }) => !used[lives.phase].has(index) && used.some((units) => units.has(index));
    const begin = (): void => {
      const { duration } = phases[lives.phase];
      settle();
      this.failedAtStart[lives.phase] = Number(log.outages > 0);
      simulation.start(timer, typeof duration === "number" ? duration : samplerOf(duration).draw(simulation.random), 0);
    };
    const timer = simulation.addTimer(() => {
      this.failedByEnd[lives.phase] = Number(log.outages > 0);
      this.downAtEnd[lives.phase] = Number(simulation.isDown);
      this.isOver = lives.phase + 1 === phases.length;
      if (this.isOver || !own) return;
      gates.now.state[own.slots[lives.phase]] = 0;
      gates.now.state[own.slots[++lives.phase]] = 1;
      gates.layout.gates.forEach((_, gate) => gates.markChanged(gate));
      for (const unit of phases[lives.phase].renewed) workshop.renew(simulation.units[unit]);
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
