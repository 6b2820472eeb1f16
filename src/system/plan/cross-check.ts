import type { Control } from "../../common/control.js";
import { CalculationError } from "../../common/errors.js";
import { present } from "../../common/records.js";
import type { FigureRequest, SolverSettings } from "../figures/request.js";
import { gapBetween } from "../methods/method.js";
import { simulateSystem } from "../methods/simulation/simulate.js";
import type { SystemModel } from "../model/model.js";
import { solveAnalytically } from "./analytic-figures.js";
import type { Figures } from "./merge.js";
import { refusalOfSolver } from "./planner.js";

export interface Comparison {
  readonly figure: string;
  readonly value: number;
  /** What the second solver gives. */
  readonly other: number;
  /** The difference over the larger of the two. */
  readonly gap: number;
  /** Of whichever was simulated. */
  readonly standardError?: number;
  readonly agrees: boolean;
}

export interface CrossCheck {
  /** Absent, with a `reason`, where no second solver applies. */
  readonly solver?: string;
  readonly agrees?: boolean;
  readonly figures: readonly Comparison[];
  readonly reason?: string;
}

const exactGap = 1e-6;
/** Chance alone passes this about once in 16,000 figures. */
const mostErrors = 4;
const mostChainUnits = 12;

const paths: readonly (readonly (string | number)[])[] = [
  ["probability"],
  ["at", -1, "unreliability"],
  ["at", -1, "meanUnavailability"],
  ["mttf"],
  ["steadyState", "unavailability"],
  ["steadyState", "failureFrequency"],
];

function numberAt(root: unknown, path: (typeof paths)[number]): number | undefined {
  const found = path.reduce(
    (part: unknown, key) => (Array.isArray(part) ? part.at(Number(key)) : part ? Reflect.get(part, key) : undefined),
    root,
  );
  return typeof found === "number" ? found : undefined;
}

function compare(first: Figures, second: Figures): Comparison[] {
  const simulated = [second, first].find(({ simulation }) => simulation);
  return paths.flatMap((path) => {
    const [value, other] = [numberAt(first, path), numberAt(second, path)];
    const errors = [first, second].flatMap(({ standardErrors }) => numberAt(standardErrors, path) ?? []);
    const standardError = numberAt(simulated?.standardErrors, path) === undefined ? undefined : Math.hypot(...errors);
    // A simulation that saw little or nothing of a figure cannot check it.
    const isSeen =
      !simulated || standardError === 0 || (standardError ?? Infinity) < 0.25 * (numberAt(simulated, path) ?? 0);
    if (value === undefined || other === undefined || !isSeen) return [];
    const gap = gapBetween(value, other);
    // With no scatter at all, a simulation has only failed to see the rarer side.
    const allowed = standardError === 0 ? 10 / (simulated?.simulation?.runs ?? 1) : exactGap;
    return present({
      figure: path.filter((key) => key !== -1).join("."),
      value,
      other,
      gap,
      standardError,
      agrees: gap <= allowed || Math.abs(value - other) <= mostErrors * (standardError ?? 0),
    });
  });
}

/** Solves a system again with a solver that shares no arithmetic with the first. */
export async function crossCheck(
  model: SystemModel,
  first: Figures,
  request: FigureRequest,
  settings: SolverSettings,
  control: Control,
): Promise<CrossCheck> {
  const solvers = new Set(
    first.methods.flatMap(({ solver, figures }) =>
      figures[0] === "importance" || figures[0] === "outageCauses" ? [] : solver,
    ),
  );
  const compute = (["probability", "at", "steadyState"] as const).filter((figure) => first[figure] !== undefined);
  const exactly = async (solver: "auto" | "markov"): Promise<Figures> =>
    solveAnalytically(
      model,
      { ...request, compute: [...compute, "mttf"] },
      { ...settings, solver, rareEvents: false },
      control,
    ).figures;
  const candidates: [string, () => Promise<Figures>][] = [];
  if (!solvers.has("simulation")) {
    // Asking for a chain would only repeat the method that a module has had already.
    const isRepeat =
      first.chains !== undefined || ["markov", "closed-form", "convolution"].some((name) => solvers.has(name));
    if (!isRepeat && model.units.length <= mostChainUnits) candidates.push(["markov", () => exactly("markov")]);
    const asked = { ...request, compute: first.steadyState && request.times.length > 0 ? compute : undefined };
    candidates.push(["simulation", async () => (await simulateSystem(model, asked, settings, control)).figures]);
  } else if (!refusalOfSolver(model, { ...settings, solver: "markov" }))
    candidates.push(["exact", () => exactly("auto")]);

  let reason = "Only the simulator honours this system.";
  for (const [name, solve] of candidates) {
    try {
      const second = await solve();
      const figures = compare(first, second);
      if (figures.length > 0)
        return {
          solver: name === "exact" ? second.methods[0].solver : name,
          agrees: figures.every(({ agrees }) => agrees),
          figures,
        };
      reason = "Its failures are too rare for a simulation to check.";
    } catch (error) {
      if (!(error instanceof CalculationError)) throw error;
      reason = error.problems[0].message;
    }
  }
  return { figures: [], reason };
}
