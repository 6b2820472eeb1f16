import { negatedVariables } from "../../solvers/logic/traverse.js";
import { literalsOf } from "../features/definition.js";
import { gateDefinitionOf } from "../features/definitions.js";
import { policyOf, type SystemModel } from "./model.js";
import { mayBeRepaired } from "./unit.js";

export const isRepairable = (model: SystemModel): boolean =>
  model.units.some(mayBeRepaired) || policyOf(model, "restoration") !== undefined;

/** Only a repair can bring it back up: no failure does, through a negation, and no end of a changeover. */
export const isMonotone = ({ logic, gates }: SystemModel): boolean =>
  gates.every((gate) => gate.kind !== "switching" && (gate.kind !== "standby" || gate.switchingTime === undefined)) &&
  [logic.top, ...gates.flatMap(literalsOf)].every((top) => negatedVariables({ ...logic, top }).size === 0);

export const staysDown = (model: SystemModel): boolean => !isRepairable(model) && isMonotone(model);

export const countTimers = ({ gates }: SystemModel): number =>
  gates.filter((gate) => gateDefinitionOf(gate).timer?.(gate)).length;

export const hasTimers = (model: SystemModel): boolean => countTimers(model) > 0;
