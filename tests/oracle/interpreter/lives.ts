// How fast units fail and age. A unit that ages fails when its cumulative hazard, `worn`, reaches its `limit`.
import { staticValue } from "./gates.js";
import { ageAt, hazardBy } from "./laws.js";

export const isDown = ({ model, state }) => state.isRestoring || state.values[model.top.index];
export const isFrozen = ({ state }) => state.isRestoring || state.undecided.length > 0;
export const isIdle = (own) => own.isWaiting || own.isOffDuty;

const holds = (state, { when, phase }) => (when ? state.values[when.index] : phase === state.phase);

/** How `member` would fail now if it worked, under the stresses on it and on `unit`: itself, or its common event. */
function loadOn({ state }, member, unit) {
  const own = state.units[member.index];
  let [factor, life, standbyRate] = [1, member.life, member.standbyRate];
  for (const stress of unit.stresses) {
    if (!holds(state, stress) || !(stress.units.includes(member) || stress.units.includes(unit))) continue;
    factor *= stress.factor;
    life = stress.life ?? life;
    standbyRate = stress.standbyRate ?? standbyRate;
  }
  if (isIdle(own)) {
    const speed = member.standbyLife ? factor : 0;
    return { member, life: member.standbyLife ?? life, speed, rate: factor * standbyRate, running: 0 };
  }
  const running = typeof member.keys.duty === "number" ? member.keys.duty : 1;
  return { member, life, speed: factor * running, rate: 0, running };
}

export const rateOf = ({ life, speed, rate }) => rate + speed / life.scale;

/** A common event follows the member that would fail fastest. */
export function load(run, unit) {
  if (!unit.members) return loadOn(run, unit, unit);
  return unit.members
    .map((member) => loadOn(run, member, unit))
    .reduce((most, next) => (rateOf(next) > rateOf(most) ? next : most));
}

export function modeShares({ state }, unit) {
  const stress = unit.stresses.findLast((one) => one.shares && holds(state, one));
  return stress?.shares ?? (unit.modes.length > 0 ? unit.modes.map(({ share }) => share) : [1]);
}

/** Whether failing in this mode would break no sequence and no exclusion. */
export function isAllowed({ model, state }, unit, mode) {
  if (model.restrictions.length === 0) return true;
  const valuesOf = ({ sequence, exclusive }) => (sequence ?? exclusive).map((input) => staticValue(state, input));
  const own = state.units[unit.index];
  const [before, { condition, mode: had }] = [model.restrictions.map(valuesOf), own];
  [own.condition, own.mode] = ["dead", mode];
  const after = model.restrictions.map(valuesOf);
  [own.condition, own.mode] = [condition, had];
  return model.restrictions.every(({ sequence }, rule) =>
    after[rule].every(
      (value, at, all) =>
        !value || before[rule][at] || (sequence ? at === 0 || all[at - 1] : all.filter(Boolean).length === 1),
    ),
  );
}

/** Takes away the share `restores` of its age beyond `kept`, and draws the rest of its life again. */
export function rejuvenate(run, unit, restores, kept = 0) {
  if (!unit.ages) return;
  const own = run.state.units[unit.index];
  const age = ageAt(unit.life, own.worn);
  own.ageAfterRepair = age - restores * Math.max(0, age - kept);
  own.worn = hazardBy(unit.life, own.ageAfterRepair);
  own.limit = own.worn - Math.log(1 - run.random()) / unit.share;
}

export const ageLeft = (life, own) => ageAt(life, own.limit) - ageAt(life, own.worn);
