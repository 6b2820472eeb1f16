import type { Control } from "../../../common/control.js";
import { present } from "../../../common/records.js";
import { FigureLedger } from "../../figures/figure-ledger.js";
import type { FigureRequest } from "../../figures/request.js";
import type { IndependentModel } from "../../model/model.js";
import { IndependentSystem } from "./independent-system.js";
import type { SystemSolution } from "./solve-independent.js";
import { weakPointFigures } from "./weak-point-figures.js";
import { WeakPoints } from "./weak-points.js";

/** What the logic alone says, for a system with a unit of which no figure is known. */
export function solveQualitatively(
  model: IndependentModel,
  { compute, cutOff, listed }: FigureRequest,
  reason: string,
  control: Control,
): Omit<SystemSolution, "system"> {
  const ledger = new FigureLedger(compute, control);
  const points = new WeakPoints(new IndependentSystem(model, 0, control), undefined, control, cutOff);
  const sets = weakPointFigures(
    points,
    listed,
    ledger.within(["cutSets", "pathSets", "singlePoints", "primeImplicants"]),
  );
  ledger.record(sets, { solver: "bdd", exact: true, assumptions: ["the logic alone, with no probabilities"] });
  ledger.omit("probability", reason);
  return { time: undefined, points, figures: present({ ...sets, methods: ledger.methods, omitted: ledger.omitted }) };
}
