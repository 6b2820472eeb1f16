import { present } from "../../common/records.js";
import type { UpDown } from "../../solvers/markov/process.js";
import type { Importance, Method } from "./result.js";

/** The chances of having failed at some time: just after the phase's start, and at its end. */
export interface PhaseOutcome {
  readonly atStart: UpDown;
  readonly atEnd: UpDown;
  /** At its end, if the mission goes on after a failure. */
  readonly availability?: UpDown;
}

export interface SolvedPhases extends Pick<Method, "solver" | "exact" | "tolerance"> {
  readonly outcomes: readonly PhaseOutcome[];
  /** A measure of the work: the states of its chain, or the trials in its diagram. */
  readonly size: number;
}

interface Chances {
  readonly reliability: number;
  readonly unreliability: number;
}

export interface MissionFigures extends Chances {
  readonly phases: readonly (Chances & {
    readonly failsAtStart: number;
    readonly failsIn: number;
    readonly availability?: number;
  })[];
  /** Of the chance that the mission fails. */
  readonly importance?: Readonly<Record<string, Pick<Importance, "criticality" | "rrw">>>;
  readonly methods: readonly Method[];
}

export function missionFiguresOf(
  { outcomes, solver, exact, tolerance }: SolvedPhases,
  assumptions: readonly string[],
): MissionFigures {
  const phases = outcomes.map(({ atStart, atEnd, availability }, index) => {
    const before = outcomes[index - 1]?.atEnd ?? { up: 1, down: 0 };
    const since = (now: UpDown): number => Math.max(0, now.down < 0.5 ? now.down - before.down : before.up - now.up);
    return present({
      reliability: atEnd.up,
      unreliability: atEnd.down,
      failsAtStart: since(atStart),
      failsIn: since(atEnd),
      availability: availability?.up,
    });
  });
  const { reliability, unreliability } = phases[phases.length - 1];
  const methods = [
    present({ figures: ["reliability", "unreliability", "phases"], solver, exact, tolerance, assumptions }),
  ];
  return { reliability, unreliability, phases, methods };
}
