import type { Control } from "../../common/control.js";
import { LimitError } from "../../common/errors.js";
import type { Literal } from "../../solvers/logic/graph.js";
import { negatedVariables } from "../../solvers/logic/traverse.js";
import type { Process } from "../../solvers/markov/process.js";
import { Unsupported } from "../methods/markov/layout.js";
import { type ChainRequest, type Solved, solveChain } from "../methods/markov/solve-chain.js";
import type { DependentModel } from "../model/dependence.js";
import { IndependentSystem } from "../methods/decision-diagram/independent-system.js";
import { curvesOf } from "../methods/decision-diagram/unit-curve.js";
import { closedForm } from "../methods/closed-form/closed-forms.js";
import { reduce } from "./modules.js";
import { curveOfProcess, processOfSystem } from "./processes.js";
import { staysDown } from "./dependency-groups.js";

/** A process, with how it was found. */
export interface Answer {
  readonly process: Process;
  /** The modules that were solved for it. */
  readonly parts: readonly Solved[];
  readonly bounds?: Solved["bounds"];
  /** Given if it rests on an approximation: what that assumes. */
  readonly approximation?: readonly string[];
}

export interface Availability extends Answer {
  /** Over the independent units and modules. */
  readonly system: IndependentSystem;
  readonly literalOf: (literal: Literal) => Literal | undefined;
}

export interface SolvingOptions extends Pick<ChainRequest, "horizon" | "maxStates" | "isDetailed"> {
  /** The whole system is one chain. */
  readonly isWhole: boolean;
}

export function solveModule(model: DependentModel, request: ChainRequest, control: Control): Solved {
  try {
    return solveChain(model, request, control);
  } catch (error) {
    const process = error instanceof Unsupported ? closedForm(model, request.stopsAtFailure) : undefined;
    if (!process) throw error;
    return { process, solver: "closed-form", states: 0 };
  }
}

/** Solves each module of dependent units apart, and joins them and the other units by a decision diagram. */
export function availabilityOf(model: DependentModel, options: SolvingOptions, control: Control): Availability {
  const { model: reduced, modules, literalOf } = reduce(model, options.isWhole);
  const solved = new Map(
    [...modules].map(([unit, module]) => [
      unit,
      solveModule(
        module,
        { ...options, stopsAtFailure: staysDown(module) && !options.isDetailed, mayTruncate: true },
        control,
      ),
    ]),
  );
  const parts = [...solved.values()];
  const plain = curvesOf(
    reduced.units.map(({ behaviour }) => behaviour),
    options.horizon,
  );
  const isOneModule = parts.length === 1 && reduced.units.length === 1 && reduced.logic.top === 2;
  const joined = (pick: (part: Solved, unit: number) => Process): { system: IndependentSystem; process: Process } => {
    const curves = plain.map((curve, unit) => {
      const part = solved.get(unit);
      return part ? curveOfProcess(pick(part, unit), options.horizon) : curve;
    });
    const system = new IndependentSystem(reduced, options.horizon, control, curves);
    const tolerance = curves.some((curve) => curve.isNumerical) ? 1e-7 : undefined;
    return { system, process: isOneModule ? pick(parts[0], 0) : processOfSystem(system, tolerance) };
  };
  const answer = { ...joined((part) => part.process), parts, literalOf };
  if (!parts.some((part) => part.bounds)) return answer;
  if ([...negatedVariables(reduced.logic)].some((event) => solved.get(reduced.events[event].unit)?.bounds))
    throw new LimitError(
      "A chain under a negation is too large to solve whole, and a part of it gives no bound.",
      "Raise maxStates.",
    );
  const [best, worst] = (["best", "worst"] as const).map(
    (side) => joined((part) => part.bounds?.[side] ?? part.process).process,
  );
  return { ...answer, bounds: { best, worst } };
}
