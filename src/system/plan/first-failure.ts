import type { Control } from "../../common/control.js";
import { LimitError } from "../../common/errors.js";
import { constantRate } from "../../math/distributions/create.js";
import { approximateLife, constantRateAssumption, constantRateLife } from "../methods/closed-form/approximate-life.js";
import { asIndependent } from "../methods/decision-diagram/support.js";
import { signatureOf } from "../methods/markov/erlang-stages.js";
import { Unsupported } from "../methods/markov/layout.js";
import type { Solved } from "../methods/method.js";
import { firstOf, lifeFromCurve } from "../methods/processes.js";
import { partOfModel } from "../model/copy.js";
import type { SystemModel } from "../model/model.js";
import { isMonotone } from "../model/properties.js";
import { isRepaired, mayBeRepaired, type Unit } from "../model/unit.js";
import { type Answer, type Availability, availabilityOf, joinedRanges, type SolvingOptions } from "./availability.js";
import { tiesEverything } from "./dependency-groups.js";
import { type LifeGroups, lifeGroupsOf } from "./life-groups.js";
import { solveModule } from "./module-planner.js";

/** What is tried for independent units when the figures were not asked for by name. */
const affordable = { units: 400, states: 70_000, unlikeUnits: 32, statesOfUnlike: 600, afterBounds: 20_000 };

export interface LifeOptions extends SolvingOptions {
  readonly isInsisted: boolean;
}

/** The most states to try for independent units: none if they are many and unlike. */
function statesWorthTrying(units: readonly Unit[]): number {
  const counts = new Map<string, number>();
  for (const key of units.map(({ behaviour }) => signatureOf(behaviour))) counts.set(key, (counts.get(key) ?? 0) + 1);
  if ([...counts.values()].reduce((product, count) => product * (count + 1), 1) <= affordable.states)
    return affordable.states;
  return units.length <= affordable.unlikeUnits ? affordable.statesOfUnlike : 0;
}

/** Every transition of a chain evaluates the logic, which in a meshed network dwarfs the list of its units. */
const isMeshed = ({ units, logic }: SystemModel): boolean => logic.graph.gates.length > 10 * units.length + 500;

const hasConstantRates = ({ behaviour }: Unit): boolean =>
  behaviour.kind === "timed" && behaviour.repair !== undefined && constantRate(behaviour.life) !== undefined;

const insist = "name mttf under compute to insist on a chain";

function joinedGroups({ model }: LifeGroups, groups: LifeGroups["groups"]): SystemModel {
  const items = groups.flatMap((group) => group.items).sort((a, b) => a - b);
  return partOfModel(
    model,
    items,
    groups.flatMap(({ failures }) => failures),
  );
}

/**
 * The time to the first failure of a system that can come back up. It is the first among independent groups: those
 * without repair by a decision diagram, the others each by a chain, or by an approximation where that does not fit.
 */
export function firstFailureOf(
  whole: SystemModel,
  availability: Availability,
  options: LifeOptions,
  control: Control,
): Answer {
  const isIndependent = asIndependent(whole) !== undefined;
  const byLongRun = (): Answer => ({
    process: constantRateLife(availability.process.longRun()),
    parts: [],
    approximation: [constantRateAssumption, ...(options.isInsisted || !isIndependent ? [] : [insist])],
  });
  // Where the whole chain was far too large, the part of it that is up is unlikely to fit.
  const isLarge = options.sampling && availability.parts.some(({ ranges }) => ranges);
  const request = {
    ...options,
    stopsAtFailure: true,
    isDetailed: false,
    affordableStates: isLarge ? affordable.afterBounds : undefined,
  };
  const [only] = availability.modules.values();
  // One simulation for both keeps the figures in step.
  if (only?.solved.life && availability.process === only.solved.process)
    return { ...only.solved.life, parts: [only.solved] };
  if (options.isWhole) {
    const part = solveModule(whole, request, control);
    return { process: part.process, parts: [part], ranges: part.ranges };
  }
  const isCheap = !options.isInsisted && options.maxStates === undefined;
  const isSteady = isIndependent && whole.units.every(hasConstantRates) && isMonotone(whole);
  if (isSteady && isCheap && (whole.units.length > 5 * affordable.units || isMeshed(whole))) return byLongRun();
  const split = lifeGroupsOf(whole);
  const unitsOf = ({ items }: LifeGroups["groups"][number]): Unit[] =>
    items.flatMap((item) => split.model.units[item] ?? []);
  const isNonRepairable = (group: LifeGroups["groups"][number]): boolean =>
    !unitsOf(group).some(mayBeRepaired) &&
    (isAllMonotone || isMonotone(joinedGroups(split, [group]))) &&
    !tiesEverything(split.model);
  const isAllMonotone = isMonotone(whole);
  const nonRepairable = new Set(split.groups.filter(isNonRepairable));
  const repaired = split.groups.filter((group) => !nonRepairable.has(group));
  const isCrowded = isCheap && repaired.reduce((count, { items }) => count + items.length, 0) > affordable.units;
  if (isSteady && isCheap && (isCrowded || repaired.some((group) => statesWorthTrying(unitsOf(group)) === 0)))
    return byLongRun();

  const [solved, unsolved]: [Solved[], LifeGroups["groups"][number][]] = [[], []];
  // A few constant rates in series add no states to a lone chain, and save integrating a product for the MTTF.
  const isConstant = ({ behaviour }: Unit): boolean =>
    behaviour.kind === "timed" && constantRate(behaviour.life) !== undefined;
  const isConstantRateSeriesUnit = (group: LifeGroups["groups"][number]): boolean =>
    group.items.length === 1 && unitsOf(group).every((unit) => isConstant(unit) && unit.modes.length === 0);
  const inSeries =
    repaired.length === 1 && nonRepairable.size <= 12 ? [...nonRepairable].filter(isConstantRateSeriesUnit) : [];
  let statesLeft = 2 * affordable.states;
  for (const group of repaired) {
    const model = isCrowded && isIndependent ? undefined : joinedGroups(split, [group, ...inSeries]);
    const isOptional = !model || asIndependent(model) !== undefined;
    const maxStates =
      isCheap && isOptional
        ? Math.min(statesLeft, isCrowded || !model || isMeshed(model) ? 0 : statesWorthTrying(unitsOf(group)))
        : options.maxStates;
    try {
      if (!model || maxStates === 0) throw new LimitError("The chain is too large.");
      solved.push(solveModule(model, { ...request, maxStates, isExactOnly: isCheap && isOptional }, control));
      for (const own of inSeries) nonRepairable.delete(own);
      statesLeft = Math.max(0, statesLeft - (solved.at(-1)?.states ?? 0));
    } catch (error) {
      if (!(error instanceof LimitError || error instanceof Unsupported)) throw error;
      if (isOptional) unsolved.push(group);
      else if (whole.units.every(isRepaired) && isAllMonotone) return byLongRun();
      else throw error;
    }
  }

  const others: Answer[] = [];
  if (nonRepairable.size > 0)
    others.push(availabilityOf(joinedGroups(split, [...nonRepairable]), { ...options, isDetailed: false }, control));
  const rest = unsolved.length > 0 ? asIndependent(joinedGroups(split, unsolved)) : undefined;
  if (rest) others.push({ ...approximateLife(rest, control), parts: [] });
  else if (unsolved.length > 0) throw new Error("Units that depend on each other were left to an approximation.");
  const all = [...solved, ...others];
  if (all.length === 0) {
    const always = availability.process.at(0);
    const process = lifeFromCurve(
      () => always,
      () => 0,
      () => always,
      () => (always.up > 0 ? Infinity : 0),
    );
    return { process, parts: [] };
  }
  const approximation = others.at(-1)?.approximation;
  return {
    process: firstOf(all.map(({ process }) => process)),
    parts: [...solved, ...others.flatMap(({ parts }) => parts)],
    ranges: approximation ? undefined : joinedRanges(all, (sideOf) => firstOf(all.map(sideOf))),
    approximation: approximation && [...approximation, ...(isCheap ? [insist] : [])],
  };
}
