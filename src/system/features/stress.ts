// What changes how fast a unit fails: waiting, stresses, and the system's being down.
import { inWords } from "../../common/suggest.js";
import type { Distribution } from "../../math/distributions/distribution.js";
import type { Literal } from "../../solvers/logic/graph.js";
import type { Standby } from "../model/unit.js";
import type { UnitLayout } from "../semantics/layout.js";
import type { PolicyDefinition } from "./definition.js";

/**
 * Changes how `units` fail while `when` is true. Factors multiply; of the other keys the last rule's holds. A unit
 * that moves to another life goes on from the age at which that gives the same reliability.
 */
export interface Stress {
  readonly kind: "stress";
  readonly when: Literal;
  readonly phase?: number;
  readonly units: readonly number[];
  /** On a common failure: the members that are under it, where those are not all. */
  readonly sources?: readonly number[];
  /** It ages this many times as fast, running or waiting. */
  readonly factor?: number;
  readonly life?: Distribution;
  readonly standbyRate?: number;
  /** The shares of its modes. */
  readonly shares?: readonly number[];
}

/** Only these units age and fail while the system is down. */
export interface StopWhileDown {
  readonly kind: "stop-while-down";
  readonly units: readonly number[];
}

/** How a working unit fails at some moment: by a `life` that it ages in, or else at a `rate` that does not age it. */
export interface Hazard {
  readonly life: Distribution | undefined;
  readonly rate: number;
  /** Multiplies the pace of either. */
  readonly speed: number;
  readonly isWaiting: boolean;
  /** Of its modes, where a stress changes them. */
  readonly shares: readonly number[] | undefined;
}

export interface Conditions {
  waits(unit: number): boolean;
  applies(stress: Stress): boolean;
}

function hazardAs(own: UnitLayout, unit: number, standby: Standby | undefined, conditions: Conditions): Hazard {
  const isWaiting = conditions.waits(unit);
  let { life } = own;
  let speed = 1;
  let shares: Hazard["shares"];
  let rateInWait = standby?.life ? undefined : (standby?.rate ?? 0);
  for (const stress of own.stresses) {
    if (!conditions.applies(stress) || stress.sources?.includes(unit) === false) continue;
    speed *= stress.factor ?? 1;
    life = stress.life ?? life;
    shares = stress.shares ?? shares;
    rateInWait = stress.standbyRate ?? rateInWait;
  }
  if (!isWaiting) return { life, rate: 0, speed, isWaiting, shares };
  return {
    life: rateInWait === undefined ? standby?.life : undefined,
    rate: rateInWait ?? 0,
    speed,
    isWaiting,
    shares,
  };
}

const intensityOf = ({ life, rate, speed }: Hazard): number => speed * (life ? 1 / life.mean : rate);

/** A common failure comes at the pace of the member that would fail soonest, whether or not that has failed already. */
export function hazardOf(own: UnitLayout, conditions: Conditions): Hazard {
  const { sources, standbys } = own.follows ?? {};
  if (!sources) return hazardAs(own, own.index, own.unit.standby, conditions);
  const running = { waits: () => false, applies: (stress: Stress) => conditions.applies(stress) };
  return sources
    .map((member, at) => hazardAs(own, member, standbys?.[at], standbys ? conditions : running))
    .reduce((worst, hazard) => {
      const gain = intensityOf(hazard) - intensityOf(worst);
      return gain > 1e-12 * intensityOf(worst) || (gain >= -1e-12 * intensityOf(worst) && !hazard.isWaiting)
        ? hazard
        : worst;
    });
}

export const stress: PolicyDefinition<Stress> = {
  keepsCutSets: () => true,
  assumptions: () => ["a unit whose load changes keeps its equivalent age"],
};

export const stopWhileDown: PolicyDefinition<StopWhileDown> = {
  keepsCutSets: () => true,
  tiesEverything: () => true,
  assumptions({ units }, model) {
    const names = units.slice(0, 6).map((unit) => model.units[unit].name);
    return [
      `nothing fails or ages while the system is down${names.length > 0 ? `, except ${inWords(names, "and")}` : ""}`,
    ];
  },
};
