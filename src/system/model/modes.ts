// A unit's modes exclude each other, but a decision diagram wants independent variables. These are two ways to get them.
import { type Logic, not } from "../../solvers/logic/graph.js";
import { substitute } from "../../solvers/logic/traverse.js";
import type { IndependentModel } from "./model.js";
import type { Chance } from "./unit.js";

export const hasModes = (model: IndependentModel): boolean => model.units.some((unit) => unit.modes.length > 0);

/** Logic whose first variables are "unit i has failed"; the rest pick each unit's mode, with fixed chances. */
export interface UnitLogic {
  readonly logic: Logic;
  readonly selectors: readonly Chance[];
}

export function overUnits(model: IndependentModel): UnitLogic {
  if (!hasModes(model)) return { logic: model.logic, selectors: [] };
  const selectors: Chance[] = [];
  const firstSelector = model.units.map(({ modes }) => {
    const first = model.units.length + selectors.length;
    modes.slice(0, -1).forEach(({ share }, mode) => {
      const later = modes.slice(mode + 1).reduce((sum, other) => sum + other.share, 0);
      const open = share + later;
      selectors.push(open > 0 ? { down: share / open, up: later / open } : { down: 0, up: 1 });
    });
    return first;
  });
  const logic = substitute(model.logic, (graph, event) => {
    const { unit, mode } = model.events[event];
    if (mode === undefined) return graph.variable(unit);
    const selector = (index: number): number => graph.variable(firstSelector[unit] + index);
    const passedOver = Array.from({ length: mode }, (_, earlier) => not(selector(earlier)));
    const picked = mode < model.units[unit].modes.length - 1 ? [selector(mode)] : [];
    return graph.and([graph.variable(unit), ...passedOver, ...picked]);
  });
  return { logic, selectors };
}

/** Logic over the events in which a unit's earlier mode hides its later ones, so no minimal cut set holds two of them. */
export function withExclusiveModes(model: IndependentModel): Logic {
  return substitute(model.logic, (graph, event) => {
    const earlier = Array.from({ length: model.events[event].mode ?? 0 }, (_, back) =>
      not(graph.variable(event - back - 1)),
    );
    return graph.and([graph.variable(event), ...earlier]);
  });
}
