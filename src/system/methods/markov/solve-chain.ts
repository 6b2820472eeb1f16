import type { Control } from "../../../common/control.js";
import { LimitError } from "../../../common/errors.js";
import { ChainProcess } from "../../../solvers/markov/process.js";
import { clockedProcess } from "../../../solvers/markov/regenerative.js";
import { type Schedule, ScheduledProcess } from "../../../solvers/markov/scheduled.js";
import { decisionIn } from "../../features/coverage.js";
import { failIfAllowed } from "../../features/restriction.js";
import { policyOf, type SystemModel } from "../../model/model.js";
import type { ProofTest } from "../../model/unit.js";
import type { ModuleRequest, Solved } from "../method.js";
import type { Act } from "./immediate-transitions.js";
import { NotRegenerative } from "./layout.js";
import { exploreOrReuse } from "./reuse.js";
import { logStates, mostStatesFor } from "./state-count.js";
import { StateGenerator } from "./state-generator.js";

/** The tests that fall at the same times, as one jump. */
function testsOf({ layout, instant }: StateGenerator): (Omit<Schedule, "jump"> & { act: Act })[] {
  const rounds = new Map<string, Omit<Schedule, "jump"> & { tests: [number, ProofTest][] }>();
  for (const { index, unit } of layout.units) {
    const test = unit.behaviour.kind === "tested" ? unit.behaviour.test : undefined;
    for (const { first, every } of test?.schedules ?? []) {
      const round = rounds.get(`${first} ${every}`) ?? { first, interval: every, tests: [] };
      if (test) round.tests.push([index, test]);
      rounds.set(`${first} ${every}`, round);
    }
  }
  return [...rounds.values()].map(({ tests, ...times }) => ({
    ...times,
    act() {
      if (decisionIn(layout, instant.now.state)) return;
      for (const [unit, { causesFailure, detection }] of tests) {
        if (instant.isWorking(unit) && instant.happens(causesFailure)) failIfAllowed(unit, instant);
        if (instant.isHidden(unit) && instant.happens(detection)) instant.reveal(unit);
      }
    },
  }));
}

/** Solves a model as one whole chain, in whose states at most one time that is not exponential is running. */
export function solveChain(model: SystemModel, request: ModuleRequest, control: Control): Solved {
  const { stopsAtFailure, isDetailed, refinement } = request;
  const generator = new StateGenerator(model, { stopsAtFailure, isDetailed, refinement });
  const tests = testsOf(generator);
  const mostStates = Math.min(mostStatesFor(generator, request.maxStates), request.affordableStates ?? Infinity);
  // Where nothing stops or forgets failures, the count of states is close.
  const isHopeless =
    !stopsAtFailure &&
    !policyOf(model, "stop-while-down") &&
    !generator.instant.isReactive &&
    logStates(generator) > Math.log(30 * mostStates);
  const jumps = tests.map(
    ({ act }) =>
      () =>
        act,
  );
  const generated = isHopeless
    ? undefined
    : exploreOrReuse(generator, { mostStates, jumps, mostClocked: request.affordableClocked }, control);
  if (!generated)
    throw new LimitError(
      `This system's chain has more than ${mostStates} states.`,
      "Raise maxStates, or let fewer units depend on each other.",
    );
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
