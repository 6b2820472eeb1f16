// The chance that each output of a model is down, where units depend on each other.
import type { Control } from "../../common/control.js";
import type { Literal } from "../../solvers/logic/graph.js";
import { mayBeHidden } from "../features/hidden-failure.js";
import type { FigureLedger } from "../figures/figure-ledger.js";
import type { SystemFigures } from "../figures/result.js";
import { intermediatesOf } from "../methods/decision-diagram/solve-independent.js";
import { downAt } from "../methods/processes.js";
import type { SystemModel } from "../model/model.js";
import { type Availability, availabilityOf, type SolvingOptions } from "./availability.js";
import { tiesEverything } from "./dependency-groups.js";

/** An output inside a module needs that module solved again with it as the top, so it must be asked for. */
export function outputFigures(
  model: SystemModel,
  { system, literalOf }: Availability,
  time: number | undefined,
  options: SolvingOptions,
  ledger: FigureLedger,
  control: Control,
): SystemFigures["intermediates"] {
  if (time === undefined || model.outputs.size === 0)
    return ledger.doesNotApply("intermediates", "It needs a named block or gate, and a probability of the system.");
  const apart = new Map(
    [...model.outputs].flatMap(([name, literal]) => {
      const copy = literalOf(literal);
      return copy === undefined ? [] : [[name, copy] as const];
    }),
  );
  const found =
    apart.size > 0
      ? ledger.attempt(
          "intermediates",
          "Solving each named block or gate",
          (budget) => intermediatesOf(system, apart, time, budget, control),
          3e6,
        )
      : undefined;
  const inside = [...model.outputs].filter(([name]) => !apart.has(name));
  if (inside.length === 0 || !ledger.isRequested("intermediates")) return found;
  if (tiesEverything(model) || model.units.some(mayBeHidden)) {
    ledger.omit("intermediates", "What the units do depends on the whole system, so its parts are not solved apart.");
    return found;
  }

  const exactly = { ...options, isDetailed: false, isExactOnly: true, times: time === Infinity ? [] : [time] };
  const downOf = (top: Literal): number =>
    downAt(availabilityOf({ ...model, logic: { ...model.logic, top } }, exactly, control).process, time);
  const solved = inside.flatMap(([name, literal]) => {
    const probability = ledger.unlessRefused(`intermediates.${name}`, () => downOf(literal));
    return probability === undefined ? [] : [[name, { probability }] as const];
  });
  return { ...found, ...Object.fromEntries(solved) };
}
