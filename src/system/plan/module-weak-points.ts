// Chooses how the weak points of one module are found. Shares are of its chance of being down at a time, or at Infinity
// of its long-run downtime.
import type { Control } from "../../common/control.js";
import { attempt, CalculationError } from "../../common/errors.js";
import { FALSE } from "../../solvers/logic/graph.js";
import { supports } from "../features/support.js";
import type { ModuleWeakPoints } from "../figures/causes.js";
import {
  averagedOverFamilies,
  likeUnits,
  weakPointsByName,
  weakPointsOfChain,
} from "../methods/markov/chain-causes.js";
import type { Solved } from "../methods/method.js";
import { downAt } from "../methods/processes.js";
import { regenerativeSupport, simulateCycles } from "../methods/simulation/regenerative.js";
import { weakPointsOfRuns } from "../methods/simulation/weak-points.js";
import { withPerfectUnit } from "../model/copy.js";
import { policyOf } from "../model/model.js";
import { isRepairable } from "../model/properties.js";
import type { SolvedModule } from "./availability.js";
import { solveModule } from "./module-planner.js";
import { simplified } from "./simplify.js";

/** In states, of all the chains with one unit perfect, and of one chain with every unit by name; and in events. */
const affordable = { solvedAgain: 30_000, solvedOverTime: 5000, named: 1500, events: 60_000 };
/** What naming the figure under compute multiplies those by. */
const insistence = 100;

/** What one state costs beside one of a plain chain. */
const costs: Readonly<Record<Solved["solver"], number>> = {
  markov: 1,
  "extrapolated-markov": 1,
  "semi-regenerative": 30,
  convolution: Infinity,
  "closed-form": Infinity,
  "regenerative-simulation": Infinity,
};

/** Solves the module again with each unit perfect, or one of each set of like units. Undefined if that costs too much. */
export function sharesBySolving(
  { model, request, solved }: SolvedModule,
  time: number,
  isInsisted: boolean,
  control: Control,
): number[] | undefined {
  const sets = solved.whole ? likeUnits(solved.whole.generator) : model.units.map((_, unit) => [unit]);
  const jumps = solved.process.jumpTimes?.(time).length ?? 1;
  const isCourse = time < Infinity && solved.solver !== "markov";
  const cost = sets.length * (solved.states + 20) * costs[solved.solver] * Math.sqrt(jumps) * (isCourse ? 5 : 1);
  const budget = time < Infinity && isRepairable(model) ? affordable.solvedOverTime : affordable.solvedAgain;
  if (solved.ranges || !(cost <= budget * (isInsisted ? insistence : 1))) return undefined;
  const asked = time === Infinity ? { times: [], horizon: 0, wantsMeans: true } : { times: [time], wantsMeans: false };
  const whole = downAt(solved.process, time);
  const shares = model.units.map(() => 0);
  for (const like of sets) {
    const changed = simplified(withPerfectUnit(model, like[0]));
    const down = attempt(() =>
      changed.logic.top === FALSE
        ? 0
        : downAt(
            solveModule(changed, { ...request, ...asked, isDetailed: false, isExactOnly: true }, control).process,
            time,
          ),
    );
    if (down instanceof CalculationError) return undefined;
    for (const unit of like) shares[unit] = whole && 1 - down / whole;
  }
  return shares;
}

function bySimulation(
  { model, request, solved }: SolvedModule,
  time: number,
  events: number,
  control: Control,
): ModuleWeakPoints | undefined {
  const sampling = { seed: request.sampling?.seed ?? 1, confidence: 0.9, isPreferred: true };
  const cycles =
    solved.weakPoints || !supports(regenerativeSupport, model)
      ? solved
      : attempt(() => simulateCycles(model, { sampling, stopsAtFailure: false }, control, events));
  const found = cycles instanceof CalculationError ? undefined : cycles.weakPoints?.();
  return found ?? weakPointsOfRuns(model, time, sampling.seed, events);
}

/** Undefined if no method finds an outage to explain. */
export function moduleWeakPoints(
  module: SolvedModule,
  time: number,
  isInsisted: boolean,
  control: Control,
): ModuleWeakPoints | undefined {
  const { model, solved } = module;
  const effort = isInsisted ? insistence : 1;
  const { whole, process } = solved;
  const isReadable = whole && isRepairable(model) && !policyOf(model, "restoration") && time === Infinity;
  const byName =
    solved.ranges ||
    solved.states > 8 * affordable.named * effort ||
    (isReadable && whole.generator.families.length === 0)
      ? undefined
      : attempt(() => weakPointsByName(model, time, affordable.named * effort, control));
  const ofChain =
    (byName instanceof CalculationError ? undefined : byName) ??
    (isReadable ? weakPointsOfChain(whole, time, control, process) : undefined);
  const shares = sharesBySolving(module, time, isInsisted, control);
  // Only a simulation then sees what a unit does to the others, as by keeping a crew from them.
  const simulated = shares && ofChain ? undefined : bySimulation(module, time, affordable.events * effort, control);
  const found = ofChain ?? simulated;
  if (!found) return undefined;
  const estimated = simulated?.isByCause && ofChain ? undefined : simulated?.units.map(({ share }) => share);
  const best = shares ?? (estimated && whole ? averagedOverFamilies(estimated, whole.generator) : estimated);
  if (!best) return { ...found, isExact: false };
  return {
    ...found,
    units: found.units.map(({ unavailability }, unit) => ({ share: best[unit], unavailability })),
    solver: (shares && ofChain ? solved : (simulated ?? found)).solver,
    isExact: shares !== undefined && ofChain?.isExact,
    isByCause: !shares && simulated?.isByCause,
  };
}
