// Figures of independent units from a diagram that has been compiled already, for sampling and sweeps.
import type { Path } from "../../common/errors.js";
import { decimalComplement } from "../../math/complement.js";
import type { Scope } from "../../schema/deferred.js";
import type { FigureRequest } from "../../system/figures/request.js";
import type { SystemFigures } from "../../system/figures/result.js";
import { steadyStateOf } from "../../system/figures/time-figures.js";
import { IndependentSystem } from "../../system/methods/decision-diagram/independent-system.js";
import {
  fixedCurve,
  type LongRun,
  ownCurve,
  RateCurve,
  type UnitCurve,
} from "../../system/methods/decision-diagram/unit-curve.js";
import type { Chance, Unit } from "../../system/model/unit.js";
import type { AnalysisContext, ChangedUnits, ComponentNumbers } from "../analysis-type.js";
import { parseUnitName } from "./compile/link-names.js";
import { type CommonCauseGroup, groupsByMember } from "./schema/common-causes.js";
import type { Component } from "./schema/components.js";

interface Solved {
  readonly system: IndependentSystem;
  readonly time: number | undefined;
  readonly figures: SystemFigures;
  readonly request: FigureRequest;
}

/** Some units that behave alike. `curve` is undefined once the short cut no longer holds for them. */
interface Supply {
  readonly units: number[];
  curve(): UnitCurve | undefined;
}

const chanceKeys = new Set<unknown>(["availability", "unavailability"]);
const lifeKeys = new Set<unknown>(["reliability", "unreliability"]);

/** The keys of a component that say no more than how its units behave, and how many there are. */
const plainKeys = new Set(
  "description rate mtbf life probability reliability over mttr repair test exposure count capacity undeveloped".split(
    " ",
  ),
);

function componentCurve(name: string, horizon: number, scope: Scope): Supply["curve"] | undefined {
  const { keys } = scope.resolved("components", name) as Component;
  if (!Object.keys(keys).every((key) => plainKeys.has(key))) return undefined;
  return () => {
    const now = scope.resolved("components", name) as Component;
    return now.keys.count === keys.count && now.keys.capacity === keys.capacity
      ? ownCurve(now.behaviour, horizon)
      : undefined;
  };
}

/** Straight from the numbers. One that is at an end of its range, or beyond, is left to the whole solution. */
function numberCurve(numbers: ComponentNumbers, { keys }: Component): Supply["curve"] {
  const { rate, mtbf, mttr, probability, reliability, count, capacity } = numbers;
  const isAsMany = (): boolean => count?.() === keys.count && capacity?.() === keys.capacity;
  const given = probability ?? reliability;
  if (given) {
    const chance = { down: 0, up: 1 };
    const curve = fixedCurve(chance);
    return () => {
      const value = given();
      const rest = value < 0.9 ? 1 - value : decimalComplement(value);
      chance.down = probability ? value : rest;
      chance.up = probability ? rest : value;
      return value >= 0 && value <= 1 && isAsMany() ? curve : undefined;
    };
  }
  const curve = new RateCurve();
  return () => {
    const [failureRate, repairRate] = [rate ? rate() : 1 / (mtbf?.() ?? 0), mttr ? 1 / mttr() : 0];
    const isInRange = failureRate > 0 && (!mttr || repairRate > 0) && failureRate + repairRate < Infinity;
    return isInRange && isAsMany() ? curve.withRates(failureRate, repairRate) : undefined;
  };
}

function groupCurve(
  { name, shocks, members }: CommonCauseGroup,
  unit: string,
  horizon: number,
  scope: Scope,
): Supply["curve"] {
  const shock = shocks.findIndex((own) => own.name === unit);
  return () => {
    const now = scope.resolved("commonCauses", name) as CommonCauseGroup;
    if (now.shocks.length !== shocks.length || now.members.length !== members.length) return undefined;
    const behaviour = shock < 0 ? now.alone.get(unit) : now.shocks[shock].name === unit && now.shocks[shock].behaviour;
    return behaviour ? ownCurve(behaviour, horizon) : undefined;
  };
}

function suppliesOf(
  units: readonly Unit[],
  changed: ChangedUnits,
  horizon: number,
  scope: Scope,
): Supply[] | undefined {
  const placeOf = new Map(units.map(({ name }, unit) => [name, unit]));
  const inGroups = groupsByMember(scope);
  const supplies = changed.commonCauses.flatMap((name): Supply[] => {
    const group = scope.resolved("commonCauses", name) as CommonCauseGroup;
    return [...group.members, ...group.shocks.map((shock) => shock.name)].map((unit) => ({
      units: [placeOf.get(unit) ?? []].flat(),
      curve: groupCurve(group, unit, horizon, scope),
    }));
  });
  // A component with no unit here may have had one but for its numbers, so it is watched too.
  const unitsOf = new Map(changed.components.map((name): [string, number[]] => [name, []]));
  units.forEach(({ name, strikes }, unit) => {
    if (!strikes && !inGroups.has(name)) unitsOf.get(parseUnitName(name, scope)?.component ?? "")?.push(unit);
  });
  for (const [name, own] of unitsOf) {
    const numbers = changed.numbers.get(name);
    const curve = numbers
      ? numberCurve(numbers, scope.resolved("components", name) as Component)
      : componentCurve(name, horizon, scope);
    if (!curve) return undefined;
    supplies.push({ units: own, curve });
  }
  return supplies;
}

const withoutFrequency = ({ down, up }: Chance): LongRun => ({ down, up, frequency: 0 });

export function systemShortCut(
  { system: solved, time, figures, request }: Solved,
  paths: readonly Path[],
  changed: ChangedUnits,
  { scope, control }: AnalysisContext,
): (() => object | undefined) | undefined {
  const isOffered = ([figure, key, inner]: Path): boolean =>
    (figure === "probability" && figures.probability !== undefined) ||
    (figure === "steadyState" && figures.steadyState !== undefined && key !== undefined) ||
    (figure === "at" &&
      figures.at !== undefined &&
      (chanceKeys.has(inner) || (lifeKeys.has(inner) && solved.staysDown)));
  const horizon = Math.max(0, ...request.times);
  const supplies = paths.every(isOffered) ? suppliesOf(solved.model.units, changed, horizon, scope) : undefined;
  if (!supplies) return undefined;

  const curves = [...solved.curves];
  const system = new IndependentSystem(solved.model, horizon, { ...control, progress() {} }, curves);
  const reads = (figure: string): boolean => paths.some(([first]) => first === figure);
  const [isProbabilityRead, isAtRead, isSteadyRead] = ["probability", "at", "steadyState"].map(reads);
  const isFrequencyRead = paths.some(
    ([figure, key]) => figure === "steadyState" && !chanceKeys.has(key) && key !== "downtimePerYear",
  );
  const atTime = (moment: number): object => {
    const { up, down } = system.at(moment);
    return { availability: up, unavailability: down, reliability: up, unreliability: down };
  };
  return () => {
    for (const supply of supplies) {
      const curve = supply.curve();
      if (!curve) return undefined;
      for (const unit of supply.units) curves[unit] = curve;
    }
    const isLongRunRead = isSteadyRead || (isProbabilityRead && time === Infinity);
    const longRun = !isLongRunRead
      ? undefined
      : isFrequencyRead
        ? system.longRun()
        : withoutFrequency(system.at(Infinity));
    // A system that is sure to fail in the end has no long run, and only a whole solution says so.
    if (longRun?.up === 0 && system.dependsOnTime) return undefined;
    return {
      probability: !isProbabilityRead ? undefined : time === Infinity ? longRun?.down : system.at(time ?? 0).down,
      at: isAtRead ? request.times.map(atTime) : undefined,
      steadyState: longRun && isSteadyRead ? steadyStateOf(longRun, request.year) : undefined,
    };
  };
}
