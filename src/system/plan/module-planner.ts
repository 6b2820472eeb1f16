// Chooses the method for one module: exact; else bounds that are tight; else simulation with its variance reduced.
import type { Control } from "../../common/control.js";
import { attempt, CalculationError, LimitError } from "../../common/errors.js";
import { RegenerativeProcess } from "../../solvers/markov/regenerative.js";
import { refusalBy } from "../features/support.js";
import { closedFormSupport, solveInClosedForm } from "../methods/closed-form/closed-forms.js";
import { solveByConvolution } from "../methods/markov/ageing.js";
import { solveByExtrapolation } from "../methods/markov/extrapolation.js";
import { NotRegenerative, Unsupported } from "../methods/markov/layout.js";
import { solveChain } from "../methods/markov/solve-chain.js";
import { chainSupport, refusal } from "../methods/markov/support.js";
import { solveTruncated, truncationSupport } from "../methods/markov/truncation.js";
import { figuresWanted, gapBetween, type ModuleMethod, type ModuleRequest, type Solved } from "../methods/method.js";
import { regenerativeSupport, simulateCycles } from "../methods/simulation/regenerative.js";
import type { SystemModel } from "../model/model.js";
import { hasTimers, isRepairable } from "../model/properties.js";

/** Bounds this far apart, as a share of the larger, give a figure well. */
export const tightGap = 0.02;
/** Limits on the states of a chain that the user has not set: one that is followed over time, and one with a clock. */
const [affordableOverTime, affordableClocked, affordableWithTimers] = [300_000, 2500, 300];

/** Why the whole chain did not serve. */
type Obstacle = "none" | "too large" | "overlapping times" | "feature";

interface Step extends ModuleMethod {
  readonly isExact: boolean;
  /** Whether it is worth its cost, given what stood in the way of the whole chain. */
  applies(obstacle: Obstacle, model: SystemModel, request: ModuleRequest): boolean;
}

/** The cheapest first. */
const steps: readonly Step[] = [
  { support: chainSupport, solve: solveWholeChain, isExact: true, applies: () => true },
  {
    support: chainSupport,
    solve: solveByExtrapolation,
    isExact: true,
    applies: (_, model) => hasTimers(model),
  },
  {
    support: chainSupport,
    solve: solveByConvolution,
    isExact: true,
    applies: (obstacle, model, { stopsAtFailure }) =>
      obstacle === "overlapping times" && stopsAtFailure && !isRepairable(model) && !hasTimers(model),
  },
  {
    support: closedFormSupport,
    solve: solveInClosedForm,
    isExact: true,
    applies: (obstacle) => obstacle === "overlapping times",
  },
  {
    support: truncationSupport,
    solve: solveTruncated,
    isExact: false,
    applies: (obstacle) => obstacle === "too large",
  },
  {
    support: regenerativeSupport,
    solve: simulateCycles,
    isExact: false,
    applies: (obstacle, model, { sampling }) =>
      sampling !== undefined && (obstacle === "too large" || sampling.isPreferred || hasTimers(model)),
  },
];

function solveWholeChain(model: SystemModel, request: ModuleRequest, control: Control): Solved {
  const isFree = request.maxStates === undefined && request.sampling !== undefined;
  const limits = {
    affordableStates:
      request.affordableStates ??
      (isFree && request.horizon > 0 && isRepairable(model) ? affordableOverTime : undefined),
    affordableClocked: hasTimers(model) ? affordableWithTimers : isFree ? affordableClocked : undefined,
  };
  return solveChain(model, { ...request, ...limits }, control);
}

/** Whether a later step could do better. The long run is looked at first, since it costs far less than a curve. */
function isGood({ process, ranges }: Solved, model: SystemModel, request: ModuleRequest): boolean {
  if (process instanceof RegenerativeProcess && hasTimers(model))
    return request.horizon === 0 || (process.canBeFollowed && !request.countsFailures);
  const { best, worst } = ranges?.sure ?? {};
  if (!best || !worst) return true;
  return [
    { ...request, times: [] },
    { ...request, wantsMeans: false },
  ].every((part) => {
    const others = figuresWanted(worst, part);
    return figuresWanted(best, part).every((value, at) => gapBetween(value, others[at]) <= tightGap);
  });
}

/** Throws the most telling refusal if no method gives anything. */
export function solveModule(model: SystemModel, request: ModuleRequest, control: Control): Solved {
  let obstacle: Obstacle = "none";
  let failure: CalculationError | undefined;
  let fallback: Solved | undefined;
  for (const step of steps) {
    if ((request.isExactOnly && !step.isExact) || !step.applies(obstacle, model, request)) continue;
    const refused = refusalBy(step.support, model);
    const solved = refused
      ? refusal(`a chain cannot hold ${refused}`)
      : attempt(() => step.solve(model, request, control));
    if (!(solved instanceof CalculationError)) {
      // Bounds that the user's own limit brought about are kept beside the estimate.
      const sure = request.maxStates === undefined ? undefined : fallback?.ranges?.sure;
      if (isGood(solved, model, request))
        return sure ? { ...solved, states: fallback?.states ?? 0, ranges: { ...solved.ranges, sure } } : solved;
      fallback ??= solved;
    } else if (obstacle === "none") {
      obstacle =
        solved instanceof LimitError
          ? "too large"
          : solved instanceof NotRegenerative
            ? "overlapping times"
            : "feature";
      failure = solved instanceof NotRegenerative ? refusal(solved.problems[0].message) : solved;
    } else if (step.solve === solveByExtrapolation && solved instanceof LimitError) failure = solved;
    else if (step.solve === solveByConvolution)
      failure = solved instanceof Unsupported ? refusal(solved.problems[0].message) : solved;
  }
  if (fallback) return fallback;
  throw failure;
}
