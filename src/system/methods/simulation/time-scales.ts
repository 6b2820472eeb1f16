// Rough measures of a model, for sizing the work. Results do not depend on their accuracy, except through the warm-up.
import { constantRate } from "../../../math/distributions/create.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import { commonPeriod } from "../../../solvers/markov/scheduled.js";
import { gateDefinitionOf } from "../../features/definitions.js";
import { mayBeHidden } from "../../features/hidden-failure.js";
import type { Schedule } from "../../features/maintenance.js";
import { phaseGateOf } from "../../features/phases.js";
import { crewTime } from "../../features/shifts.js";
import type { Team } from "../../features/team.js";
import { demandCycle, partsOf, peakDemand } from "../../flow/network.js";
import { policiesOf, policyOf, type SystemModel } from "../../model/model.js";
import { isRepaired, lifeOf, mayBeRepaired, repairsOf, type Unit, wholeOf } from "../../model/unit.js";
import type { Job } from "./job.js";

const typical = (time: Distribution | undefined): number =>
  !time ? 0 : Math.max(0, time.mean < Infinity ? time.mean : time.quantile(0.5));

function typicalLife(unit: Unit): number {
  const life = lifeOf(unit);
  return life ? (life.mean === Infinity && constantRate(life) === 0 ? Infinity : typical(life)) : Infinity;
}

function repairTimesOf({ behaviour, modes, standby, delay }: Unit): Distribution[] {
  const whole = wholeOf(behaviour);
  return [
    whole.kind === "timed" ? whole.repair : undefined,
    standby?.repair,
    delay,
    ...modes.map(({ repair }) => repair),
  ].flatMap((time) => time ?? []);
}

/** About how long a failure lasts, if there is a crew and a part. Infinity for a unit that is never repaired. */
export const outageOf = (unit: Unit): number =>
  mayBeRepaired(unit) ? typical(unit.delay) + Math.max(...repairsOf(unit).map(typical)) : Infinity;

function periodsOf({ behaviour, maintenance }: Unit): number[] {
  const whole = wholeOf(behaviour);
  const { preventive, inspection, duty } = maintenance ?? {};
  const turns = typeof duty === "object" ? typical(duty.on) + typical(duty.off) : undefined;
  return [
    ...(whole.kind === "tested" ? whole.test.schedules.map(({ every }) => every) : []),
    preventive?.age,
    preventive?.schedule?.every,
    inspection?.schedule.every,
    turns,
  ].flatMap((period) => period ?? []);
}

export const spanOf = ({ marks, model }: Job): number =>
  phaseGateOf(model)?.phases.reduce(
    (sum, { duration }) => sum + (typeof duration === "number" ? duration : typical(duration)),
    0,
  ) ??
  marks.at(-1) ??
  0;

/** About how many events one run has. */
export function eventsIn(job: Job): number {
  const span = spanOf(job);
  const period = policyOf(job.model, "periodic-renewal")?.period ?? Infinity;
  const ofUnit = (unit: Unit): number => {
    const cycles = span / (typicalLife(unit) + typical(repairTimesOf(unit)[0])) || 0;
    return (
      (mayBeRepaired(unit) ? 2 * cycles : Math.min(1, cycles)) +
      periodsOf(unit).reduce((sum, own) => sum + span / own, 0)
    );
  };
  const network = policyOf(job.model, "throughput")?.network;
  const ofDemand = network ? (network.demand.length * span) / demandCycle(network) : 0;
  return job.model.units.reduce((sum, unit) => sum + ofUnit(unit) + span / period, ofDemand);
}

function schedulesOf({ behaviour, maintenance }: Unit): Schedule[] {
  const whole = wholeOf(behaviour);
  const { preventive, inspection, duty } = maintenance ?? {};
  const turns = typeof duty === "object" ? [duty.on, duty.off] : [];
  return [
    ...(whole.kind === "tested" ? whole.test.schedules : []),
    preventive?.schedule,
    inspection?.schedule,
    turns[0] && turns.every(({ spec }) => spec.distribution === "fixed")
      ? { first: 0, every: turns[0].mean + turns[1].mean }
      : undefined,
  ].flatMap((schedule) => schedule ?? []);
}

/** The periods of what goes by the clock whatever becomes of the units: shifts and the demand. */
function clockPeriodsOf(model: SystemModel): number[] {
  return [
    ...policiesOf(model, "team").flatMap(({ shifts }) => shifts?.period ?? []),
    ...policiesOf(model, "throughput").map(({ network }) => demandCycle(network)),
  ].filter(Number.isFinite);
}

/** The time after which the whole calendar repeats, or its longest period if that is far off. Undefined with no calendar. */
export function calendarPeriod(model: SystemModel): number | undefined {
  const renewEvery = policyOf(model, "periodic-renewal")?.period;
  const ofUnits = renewEvery ?? model.units.flatMap(schedulesOf).map(({ every }) => every);
  const periods = [...new Set([ofUnits, clockPeriodsOf(model)].flat())];
  if (periods.length <= 1) return periods[0];
  return commonPeriod(periods) ?? periods.reduce((a, b) => Math.max(a, b));
}

function dutyShareOf({ maintenance }: Unit): number {
  const duty = maintenance?.duty ?? 1;
  return typeof duty === "number" ? duty : typical(duty.on) / (typical(duty.on) + typical(duty.off));
}

const meanCrews = (team: Team): number => crewTime(team, team.shifts?.period ?? 1) / (team.shifts?.period ?? 1);

/** About how long the system takes to forget that it was new; undefined if it need not ever settle. */
export function settlingTime(model: SystemModel): number | undefined {
  const { units } = model;
  const [pools, restoration] = [policiesOf(model, "spare-pool"), policyOf(model, "restoration")?.time];
  const renewEvery = policyOf(model, "periodic-renewal")?.period;
  if (pools.some(({ leadTime }) => !leadTime)) return undefined;
  const refills = pools.map(
    ({ leadTime, stock, order, units: own }) =>
      typical(leadTime) +
      (order > 1
        ? (stock + order) / own.reduce((sum, unit) => sum + dutyShareOf(units[unit]) / typicalLife(units[unit]), 1e-300)
        : 0),
  );
  // A renewal leaves the shelves as they are.
  if (renewEvery !== undefined) return refills.reduce((a, b) => Math.max(a, b), renewEvery);
  const struck = new Set(
    model.policies.flatMap((rule) =>
      rule.kind === "trigger" || (rule.kind === "stress" && (rule.life || rule.standbyRate)) ? rule.units : [],
    ),
  );
  const failing = units.filter((unit, index) => {
    const { rate, life, startFailure } = unit.standby ?? {};
    return typicalLife(unit) < Infinity || rate || life || startFailure || struck.has(index);
  });
  const wearsOn = ({ maintenance }: Unit): boolean =>
    maintenance?.imperfectRepair !== undefined &&
    (maintenance.imperfectRepair.isSinceLast || maintenance.imperfectRepair.restores < 0.2) &&
    !(maintenance.preventive && maintenance.preventive.restores >= 0.2);
  const isAlwaysRepaired = (unit: Unit): boolean =>
    isRepaired(unit) || (unit.modes.length > 0 && unit.modes.every(({ repair, share }) => repair || share === 0));
  const staysFailed = (unit: Unit): boolean =>
    !isAlwaysRepaired(unit) && !unit.maintenance?.preventive?.schedule && !restoration;
  if (failing.some((unit) => wearsOn(unit) || staysFailed(unit))) return undefined;
  const ofUnit = (unit: Unit): number => {
    const whole = wholeOf(unit.behaviour);
    const life = typicalLife(unit) / dutyShareOf(unit);
    const remembers =
      mayBeHidden(unit) ||
      restoration ||
      unit.maintenance?.preventive?.age ||
      (whole.kind === "timed" && constantRate(whole.life) === undefined);
    const repair = repairTimesOf(unit).reduce(
      (sum, time) => sum + typical(time),
      whole.kind === "tested" ? 1 / whole.repairRate : 0,
    );
    // A failure can outlast many tests.
    const untilMended =
      whole.kind === "tested"
        ? Math.min(life, (whole.test.schedules[0].every + repair) / (whole.test.detection * (1 - whole.test.badRepair)))
        : 0;
    return Math.max(
      ...[remembers ? life + repair : 0, untilMended].filter(Number.isFinite),
      4 * repair,
      ...periodsOf(unit),
      ...schedulesOf(unit).map(({ first }) => first),
    );
  };
  const queues = policiesOf(model, "team").map(
    (team) =>
      typical(team.travel) +
      team.units.reduce((sum, unit) => sum + typical(repairTimesOf(units[unit])[0]), 0) / meanCrews(team),
  );
  const flows = policiesOf(model, "throughput").flatMap(({ network }) => [
    ...network.buffers.map(({ volume }) => volume / peakDemand(network)),
    ...partsOf(network).flatMap((part) => (part.kind === "ramp" ? part.time : [])),
  ]);
  const timers = model.gates.map((gate) => {
    const { length = 0, recovery = 0 } = gateDefinitionOf(gate).timer?.(gate) ?? {};
    return length + recovery;
  });
  return (
    [
      ...units.map(ofUnit),
      ...queues,
      ...flows,
      ...clockPeriodsOf(model),
      ...timers,
      ...refills,
      typical(restoration),
    ].reduce((a, b) => Math.max(a, b)) || undefined
  );
}

/** About how long it takes for one unit or another to fail. */
export const timeBetweenFailures = (model: SystemModel): number =>
  1 / model.units.reduce((sum, unit) => sum + 1 / typicalLife(unit), 0);
