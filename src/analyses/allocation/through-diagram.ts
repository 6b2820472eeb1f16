// Allocation through any block diagram: one factor scales every unit until the diagram's exact solution meets the goal.
import { byName } from "../../common/records.js";
import { quote } from "../../common/suggest.js";
import { meanDuration } from "../../math/distributions/create.js";
import { evaluate } from "../../solvers/bdd/probability.js";
import { negatedVariables } from "../../solvers/logic/traverse.js";
import { IndependentSystem } from "../../system/methods/decision-diagram/independent-system.js";
import type { Unit } from "../../system/model/unit.js";
import type { Tools } from "../planning/define.js";
import { SystemCompiler } from "../systems/compile/system.js";
import type { Structure } from "../systems/schema/logic-types.js";
import { failing, hazardOfChance, reaching } from "./hazards.js";
import { type Goal, type Level, ratioOf, targetOf } from "./hierarchy.js";
import type { Input } from "./schema.js";

interface Predicted {
  readonly hazard: number;
  readonly isFixed: boolean;
  readonly mttr?: number;
}

function predictedOf({ name, behaviour, strikes }: Unit, goal: Goal, { keys }: Tools<Input>): Predicted {
  if (behaviour.kind === "fixed" && !strikes) return { hazard: hazardOfChance(behaviour.chance), isFixed: true };
  if (behaviour.kind !== "timed" || strikes)
    return keys.reject(
      "structure",
      `${quote(name)} is tested, or shares a common cause, which allocation cannot follow.`,
      "Scale a parameter with a goal-seek on the block diagram instead.",
    );
  const { life, repair } = behaviour;
  if (goal.kind !== "availability") return { hazard: -life.logSurvival(goal.time ?? 0), isFixed: false };
  if (!repair)
    return keys.reject("availability", `${quote(name)} is never repaired, so it has no long-run availability.`);
  return { hazard: Math.log1p(meanDuration(repair) / meanDuration(life)), isFixed: false, mttr: meanDuration(repair) };
}

export function allocateThrough(structure: Structure, { method }: Input, goal: Goal, tools: Tools<Input>): Level {
  const { keys, say, context } = tools;
  if (method !== "equal" && method !== "arinc")
    keys.reject("method", "A structure is allocated by the equal or the arinc method.", "For the others, list items.");
  if (goal.kind !== "availability") keys.need("time", "to allocate through a structure");
  const compiler = new SystemCompiler(context, false);
  const path = [...context.path, "structure"];
  const model = compiler.independentModel(
    compiler.literalOf({ name: context.name, path, locals: new Map(), notation: "structure", body: structure }),
  );
  const predicted = model.units.map((unit) => predictedOf(unit, goal, tools));
  const unknown = { kind: "fixed", chance: { down: 0.5, up: 0.5 } } as const;
  const system = new IndependentSystem(
    { ...model, units: model.units.map((unit) => ({ ...unit, behaviour: unknown })) },
    0,
    context.control,
  );
  const chances = system.chancesAt(0);
  const hazardWith = (hazards: readonly number[]): number => {
    hazards.forEach((hazard, unit) => {
      [chances.isTrue[unit], chances.isFalse[unit]] = [failing(hazard), Math.exp(-hazard)];
    });
    evaluate(system.compiled, chances);
    return hazardOfChance({
      down: chances.isTrue[chances.isTrue.length - 1],
      up: chances.isFalse[chances.isFalse.length - 1],
    });
  };
  if (negatedVariables(model.logic).size > 0)
    keys.reject("structure", "Here a failure can bring the system back up, so better units need not make it better.");
  const scaled = (factor: number): number[] =>
    predicted.map(({ hazard, isFixed }) =>
      isFixed ? hazard : method === "equal" ? factor : hazard && factor * hazard,
    );
  if (predicted.some(({ hazard, isFixed }) => hazard === Infinity && !isFixed) && method === "arinc")
    keys.reject("structure", "A unit is sure to fail within the mission, so scaling its prediction cannot help.");
  const [best, worst] = [hazardWith(scaled(0)), hazardWith(scaled(Infinity))];
  if (best >= goal.hazard)
    keys.reject(
      "structure",
      `The goal cannot be met: the units with fixed chances alone limit the system to ${say.nines(Math.exp(-best))}.`,
      "Improve them, add redundancy, or ease the goal.",
    );
  if (worst <= goal.hazard)
    keys.reject(
      "structure",
      "The goal is met whatever the units with rates or lives do, so there is nothing to allocate.",
    );
  const hazards = scaled(
    reaching((factor) => hazardWith(scaled(factor)), goal.hazard, method === "equal" ? goal.hazard : 1),
  );
  const items = model.units.map(({ name }, unit) => {
    const { hazard, isFixed, mttr } = predicted[unit];
    const target = targetOf(hazards[unit], isFixed ? { ...goal, time: undefined } : goal, goal.time ?? 1, mttr);
    return [
      name,
      {
        ...target,
        isFixed: isFixed || undefined,
        predictedRatio: isFixed ? undefined : ratioOf(hazard, hazards[unit], goal),
      },
    ] as const;
  });
  return {
    items: byName(items),
    recombined: hazardWith(hazards),
    predicted: hazardWith(predicted.map(({ hazard }) => hazard)),
  };
}
