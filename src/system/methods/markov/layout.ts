// What a chain adds to the layout of a state: how far each time has run, and the places in the queues.
import { CalculationError } from "../../../common/errors.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import type { Team } from "../../features/team.js";
import { policiesOf, policyOf, type SystemModel } from "../../model/model.js";
import { mayBeRepaired, repairsOf } from "../../model/unit.js";
import { type Layout, layOut, type UnitLayout } from "../../semantics/layout.js";
import { type ErlangStages, erlangStagesOf } from "./erlang-stages.js";

/** What the special slot marks a state as. */
export const [ORDINARY, FAILED, LOST, RESTORING] = [0, 1, 2, 3];

/** A model, or a part of one, that no exact solver honours. */
export class Unsupported extends CalculationError {}

/** Two times that are not exponential overlap, or one is interrupted. */
export class NotRegenerative extends Unsupported {}

export interface ChainUnit extends UnitLayout {
  /** How far its life, delay or repair has got. */
  readonly stage: number;
  /** Its place in its team's queue, among those of its rank. */
  readonly place: number;
  /** All the lives that it can have. */
  readonly lives: ReadonlyMap<Distribution, ErlangStages>;
  readonly delay: ErlangStages | undefined;
  /** For each way of failing. */
  readonly repairs: readonly (ErlangStages | "instant" | undefined)[];
}

export interface TeamLayout {
  readonly team: Team;
  /** Its units by rank, highest first. */
  readonly ranks: readonly (readonly ChainUnit[])[];
  readonly travel: ErlangStages | undefined;
  readonly isPresent: number;
  readonly stage: number;
}

export interface ChainLayout extends Layout {
  readonly units: readonly ChainUnit[];
  readonly teams: readonly TeamLayout[];
  readonly restoration: { readonly time: ErlangStages; readonly stage: number } | undefined;
  /** The slots that say how far a time has run. */
  readonly stages: readonly number[];
}

const optional = (time: Distribution | undefined): ErlangStages | undefined => time && erlangStagesOf(time);

function livesOf({ life, unit, stresses, follows }: UnitLayout): ChainUnit["lives"] {
  const all = [{ life }, unit.standby, ...stresses, ...(follows?.standbys ?? [])].flatMap((own) => own?.life ?? []);
  // Stages carry a unit's age from one life to another only if the lives have the same number of them.
  const isAlike = all.every((other) => erlangStagesOf(other).stages === erlangStagesOf(all[0]).stages);
  return new Map(all.map((own) => [own, isAlike ? erlangStagesOf(own) : { distribution: own, stages: 0, rate: 0 }]));
}

export function layOutChain(model: SystemModel): ChainLayout {
  const layout = layOut(model);
  const crews = policiesOf(model, "team");
  let { width } = layout;
  const slotIf = (isNeeded: unknown): number => (isNeeded ? width++ : 0);
  const stages = layout.gates.flatMap(({ progress }) => progress || []);
  const stageFor = (times: readonly (ErlangStages | "instant" | undefined)[]): number =>
    times.some((time) => typeof time === "object" && time.stages !== 1) ? stages[stages.push(width++) - 1] : 0;

  const queued = new Set(
    crews.flatMap(({ units, ranks, crews: size }) =>
      size >= units.length ? [] : units.filter((_, at) => ranks.indexOf(ranks[at]) !== ranks.lastIndexOf(ranks[at])),
    ),
  );
  const units = layout.units.map((own): ChainUnit => {
    const { unit, index } = own;
    const lives = livesOf(own);
    const repairs = repairsOf(unit).map(
      (repair) => optional(repair) ?? (unit.behaviour.kind === "tested" ? "instant" : undefined),
    );
    const delay = mayBeRepaired(unit) ? optional(unit.delay) : undefined;
    const stage = stageFor([...lives.values(), ...repairs, delay]);
    return { ...own, stage, place: slotIf(queued.has(index)), lives, delay, repairs };
  });
  const teams = crews.map(
    (team): TeamLayout => ({
      team,
      ranks: [...new Set(team.ranks)]
        .sort((a, b) => a - b)
        .map((rank) => team.units.filter((_, at) => team.ranks[at] === rank).map((unit) => units[unit])),
      travel: optional(team.travel),
      isPresent: slotIf(team.travel),
      stage: stageFor([optional(team.travel)]),
    }),
  );
  const time = optional(policyOf(model, "restoration")?.time);
  const restoration = time && { time, stage: stageFor([time]) };
  return { ...layout, width: width + (width & 1), units, teams, restoration, stages };
}
