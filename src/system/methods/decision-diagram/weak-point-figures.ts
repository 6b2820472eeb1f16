import type { Budget } from "../../../solvers/bdd/node-table.js";
import { negatedVariables } from "../../../solvers/logic/traverse.js";
import type { FigureLedger } from "../../figures/figure-ledger.js";
import type { FigureName, SystemFigures } from "../../figures/result.js";
import { hasModes } from "../../model/modes.js";
import type { WeakPoints } from "./weak-points.js";

type Figures = Partial<SystemFigures>;

export const needsTimes = "The system is sure to fail in the end, or never settles. Give times.";

/** Those of the sets and importance measures that are wanted and affordable. */
export function weakPointFigures(points: WeakPoints, listed: number, ledger: FigureLedger): Figures {
  const { system, time } = points;
  const ifWanted = <Value>(
    figure: FigureName,
    task: string,
    work: (budget: Budget) => Value,
    steps?: number,
  ): Value | undefined => (ledger.isWanted(figure) ? ledger.attempt(figure, task, work, steps) : undefined);
  const importance = (): Figures["importance"] => {
    if (time === undefined) return ledger.doesNotApply("importance", needsTimes);
    const unions = ledger.attempt(
      "fussellVesely",
      "The exact Fussell-Vesely measure",
      (budget) => points.unions(time, budget),
      3e6,
    );
    return ledger.attempt("importance", "Importance", () => points.importance(time, unions));
  };
  const primes = (): Figures["primeImplicants"] =>
    hasModes(system.model)
      ? ledger.omit("primeImplicants", "They are not given for units with failure modes.")
      : ledger.attempt("primeImplicants", "Finding the prime implicants", (budget) =>
          points.primeImplicants(listed, budget),
        );
  const hasPaths = !hasModes(system.model) && negatedVariables(system.model.logic).size === 0;
  return {
    cutSets: ifWanted("cutSets", "Finding the minimal cut sets", (budget) => points.cutSets(listed, budget), 1e8),
    primeImplicants: ledger.isRequested("primeImplicants") ? primes() : undefined,
    pathSets: hasPaths
      ? ifWanted("pathSets", "Finding the minimal path sets", (budget) => points.pathSets(listed, budget), 3e5)
      : ledger.doesNotApply("pathSets", "Path sets have no meaning with negated events or failure modes."),
    singlePoints: ifWanted("singlePoints", "Finding the single points of failure", (budget) =>
      points.singlePoints(budget),
    ),
    importance: ledger.isWanted("importance") || ledger.isRequested("fussellVesely") ? importance() : undefined,
  };
}
