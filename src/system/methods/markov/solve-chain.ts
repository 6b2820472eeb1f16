import type { Control } from "../../../common/control.js";
import { LimitError } from "../../../common/errors.js";
import { limits } from "../../../common/limits.js";
import { ChainProcess, type Process } from "../../../solvers/markov/process.js";
import { clockedProcess } from "../../../solvers/markov/regenerative.js";
import { type Schedule, ScheduledProcess } from "../../../solvers/markov/scheduled.js";
import { type DependentModel, mayBeRepaired } from "../../model/dependence.js";
import { AgeingProcess } from "./ageing.js";
import { type Draw, either, surely } from "./draws.js";
import { type GeneratedChain, NotRegenerative } from "./explore.js";
import { Unsupported } from "./layout.js";
import { StateGenerator, type GeneratorOptions } from "./state-generator.js";
import { exploreOrReuse } from "./reuse.js";
import { logStates, truncated } from "./truncation.js";

export interface ChainRequest extends GeneratorOptions {
  /** By default a chain that is not sure to fit is given up sooner than at the limit. */
  readonly maxStates?: number;
  /** A chain that does not fit is cut down, and not refused. */
  readonly mayTruncate: boolean;
  readonly horizon: number;
}

/** How a system, or a part of one, behaves over time, and how that was found. */
export interface Solved {
  readonly process: Process;
  readonly solver: "markov" | "semi-regenerative" | "convolution" | "closed-form";
  readonly states: number;
  /** For a truncated chain: what is sure to be no worse, and no better. */
  readonly bounds?: { readonly best: Process; readonly worst: Process };
  /** For a chain that is whole and has only constant rates. */
  readonly whole?: { readonly generated: GeneratedChain; readonly generator: StateGenerator };
}

const unsureStates = 300_000;

export const isRepairable = ({ units, dependence }: DependentModel): boolean =>
  units.some(mayBeRepaired) || dependence.restoration !== undefined;

export const refusal = (reason: string): Unsupported =>
  new Unsupported(
    `No exact solver honours this system: ${reason}.`,
    "Use exponential times, or gamma times with a whole shape; or, for a spare that ages, switchBack: false.",
  );

/** The tests that fall at the same times, as one jump. */
function testsOf({ layout, instant }: StateGenerator): (Omit<Schedule, "jump"> & { draws: Draw[] })[] {
  const rounds = new Map<string, Omit<Schedule, "jump"> & { draws: Draw[] }>();
  for (const { index, unit } of layout.units) {
    if (unit.behaviour.kind !== "tested") continue;
    const { first, interval, causesFailure, detection } = unit.behaviour.test;
    const own = instant.draws[index];
    const round = rounds.get(`${first} ${interval}`) ?? { first, interval, draws: [] };
    round.draws.push(
      either(causesFailure, () => [own.struck]),
      surely((state) => (own.isHidden(state) ? [either(detection, own.reveal)] : undefined)),
    );
    rounds.set(`${first} ${interval}`, round);
  }
  return [...rounds.values()];
}

export function mostStatesFor(generator: StateGenerator, maxStates: number | undefined): number {
  return maxStates ?? (logStates(generator) <= Math.log(limits.chainStates) ? limits.chainStates : unsureStates);
}

function solveMachine(generator: StateGenerator, request: ChainRequest, control: Control): Solved {
  const tests = testsOf(generator);
  const mostStates = mostStatesFor(generator, request.maxStates);
  const jumps = tests.map(
    ({ draws }) =>
      () =>
        surely(() => draws),
  );
  const isHopeless =
    request.mayTruncate &&
    !request.stopsAtFailure &&
    !generator.layout.model.dependence.failingWhileDown &&
    !generator.instant.isReactive &&
    logStates(generator) > Math.log(1e4 * mostStates);
  const generated = isHopeless
    ? undefined
    : exploreOrReuse(generator, { mostStates, jumps }, { ...request, horizon: 0 }, control);
  if (!generated) {
    const cut =
      request.mayTruncate && tests.length === 0
        ? truncated(generator, mostStates, request.horizon, control)
        : undefined;
    if (cut) return cut;
    throw new LimitError(
      `This system's chain has more than ${mostStates} states.`,
      "Raise maxStates, or let fewer units depend on each other.",
    );
  }
  const { chain, initial, clocked } = generated;
  const states = chain.size;
  if (clocked && tests.length > 0)
    throw new NotRegenerative("it has periodic tests and times that are not exponential");
  if (clocked) return { process: clockedProcess(clocked, initial, control), solver: "semi-regenerative", states };
  if (tests.length === 0)
    return { process: new ChainProcess(generated, control), solver: "markov", states, whole: { generated, generator } };
  const schedules = tests.map((test, index) => ({ ...test, jump: generated.jumps[index] }));
  return { process: new ScheduledProcess(generated, schedules, control), solver: "markov", states };
}

/** Solves a whole model as one chain, or by what comes nearest to that where times are not exponential. */
export function solveChain(model: DependentModel, request: ChainRequest, control: Control): Solved {
  const generator = new StateGenerator(model, request);
  try {
    return solveMachine(generator, request, control);
  } catch (error) {
    if (!(error instanceof NotRegenerative)) throw error;
    if (isRepairable(model) || !request.stopsAtFailure) throw refusal(error.problems[0].message);
  }
  try {
    return { process: new AgeingProcess(generator, control), solver: "convolution", states: 0 };
  } catch (error) {
    throw error instanceof Unsupported ? refusal(error.problems[0].message) : error;
  }
}
