// All that can happen next in a state at rest. An activity has a constant `rate`, or a `clock` that runs down a drawn
// `law` at some `speed`, or is `dueIn` a known time and is told as time passes. `act` takes the run that it changes.
import { decide, startAfresh } from "./instant.js";
import { ageAt, fixed, hazardBy, lengthOrLaw } from "./laws.js";
import { ageLeft, isAllowed, isDown, isFrozen, isIdle, load, modeShares, rateOf } from "./lives.js";
import { askForPart, deliver, endRepair, endWork, fail, inHand, planWork, repairLaw, workOf } from "./repairs.js";

/** Lets a changeover that ends just as a ride-through runs out come first. */
const hair = 1e-9;

const activity = (act, rate, clock, law, speed, dueIn, pass) => ({ act, rate, clock, law, speed, dueIn, pass });
const atRate = (rate, act) => activity(act, rate, undefined, undefined, 0, Infinity, undefined);
const due = (dueIn, pass, act) => activity(act, 0, undefined, undefined, 0, dueIn, pass);
const timed = (clock, law, speed, act) =>
  law.distribution === "exponential"
    ? atRate(speed / law.mean, act)
    : activity(act, 0, clock, law, speed, Infinity, undefined);

function addFailures(all, run, unit) {
  const { model, state } = run;
  const own = state.units[unit.index];
  const shares = modeShares(run, unit).map((share, mode) => (isAllowed(run, unit, mode) ? share : 0));
  const isStopped = isFrozen(run) || (isDown(run) && !model.failingWhileDown.includes(unit)) || !shares.some(Boolean);
  const now = load(run, unit);
  const isWaiting = isIdle(state.units[now.member.index]);
  if (unit.preventive?.age && !own.work)
    all.push(
      timed(`due ${unit.index}`, fixed(unit.preventive.age), isStopped ? 0 : now.running, (next) =>
        planWork(next, unit, "preventive"),
      ),
    );
  if (isStopped || !own.isLiable) return;
  const rate = unit.share * (unit.ages ? now.rate : rateOf(now));
  shares.forEach((share, mode) => all.push(atRate(rate * share, (next) => fail(next, unit, mode, isWaiting))));
  if (!unit.ages || now.speed === 0) return;
  const wear = (time) => {
    own.worn = hazardBy(now.life, ageAt(now.life, own.worn) + now.speed * time);
  };
  all.push(
    due(ageLeft(now.life, own) / now.speed, wear, () => {
      const mode = run.choose(modeShares(run, unit));
      if (shares[mode] > 0) fail(run, unit, mode, isWaiting);
      else own.limit -= Math.log(1 - run.random()) / unit.share;
    }),
  );
}

export const isBeingRepaired = (run, unit) =>
  !unit.team || (!run.state.isAway[unit.team.index] && inHand(run, unit.team).includes(unit));

function addUnit(all, run, unit, speed) {
  const { index, keys } = unit;
  const own = run.state.units[index];
  if (own.condition === "working" && unit.life) addFailures(all, run, unit);
  else if (unit.preventive?.age) all.push(timed(`due ${index}`, fixed(unit.preventive.age), 0, undefined));
  if (own.condition === "delayed")
    all.push(timed(`delay ${index}`, unit.delay, speed, (next) => askForPart(next, unit)));
  if (own.condition === "ready")
    all.push(
      timed(`repair ${index}`, repairLaw(unit, own), isBeingRepaired(run, unit) ? speed : 0, (next) =>
        endRepair(next, unit),
      ),
    );
  if (own.condition === "serviced")
    all.push(
      timed(`work ${index}`, lengthOrLaw(workOf(unit, own.work).duration), speed, (next) => endWork(next, unit)),
    );
  if (keys.duty?.on)
    all.push(
      timed(`turn ${index}`, lengthOrLaw(own.isOffDuty ? keys.duty.off : keys.duty.on), speed, (next) => {
        if (own.isOffDuty) next.backOnDuty.push(unit);
        next.state.units[index].isOffDuty = !own.isOffDuty;
      }),
    );
}

function addGate(all, { state }, { kind, index, inputs, keys }, speed) {
  const memory = state.gates[index];
  const set = (changes) => (next) => Object.assign(next.state.gates[index], changes);
  if (memory.isSwitching)
    all.push(timed(`changeover ${index}`, fixed(keys.switchingTime), speed, set({ isSwitching: false })));
  if (kind !== "rideThrough" || memory.isSpent) return;
  const [drains, length] = [state.values[inputs[0].index], keys.rideThrough + hair];
  if (keys.recharge === undefined) {
    if (drains) all.push(timed(`ride ${index}`, fixed(length), speed, set({ isSpent: true })));
  } else if (speed > 0) {
    const pass = (time) => {
      memory.reserve = Math.min(1, Math.max(0, memory.reserve + (drains ? -time / length : time / keys.recharge)));
    };
    all.push(due(drains ? memory.reserve * length : Infinity, pass, set({ isSpent: true })));
  }
}

export function activities(run) {
  const { model, state } = run;
  const [all, speed] = [[], isFrozen(run) ? 0 : 1];
  for (const unit of model.units) addUnit(all, run, unit, speed);
  for (const node of model.nodes) if (state.gates[node.index]) addGate(all, run, node, speed);
  for (const { index, travel } of model.teams)
    if (state.isAway[index] && state.queues[index].length > 0)
      all.push(timed(`travel ${index}`, travel, speed, (next) => (next.state.isAway[index] = false)));
  for (const pool of model.pools)
    for (const number of state.pools[pool.index].orders)
      all.push(timed(`order ${pool.index} ${number}`, pool.leadTime, 1, (next) => deliver(next, pool, number)));
  if (state.isRestoring)
    all.push(timed("restoration", model.restoration, 1, (next) => startAfresh(next, next.state.units)));
  else if (state.undecided.length > 0) {
    const [index, entry] = state.undecided[0];
    const node = model.nodes[index];
    all.push(
      timed("decision", node.keys.decision, 1, (next) => {
        next.state.undecided.shift();
        decide(next, node, entry);
      }),
    );
  }
  return all;
}
