// A unit's way from failure back to service: hidden, delayed, lacking a part, ready. Also planned work and renewal.
import { isInPhase } from "./gates.js";
import { isAllowed, isIdle, load, modeShares, rejuvenate } from "./lives.js";

const ownOf = (run, unit) => run.state.units[unit.index];
const without = (list, unit) => list.filter((index) => index !== unit.index);

export function repairLaw(unit, own) {
  if (own.failedWaiting) return (unit.members?.[0] ?? unit).standbyRepair;
  return unit.modes[own.mode]?.repair ?? unit.repair;
}

/** The failure itself, in a mode that is already drawn. */
export function fail(run, unit, mode, isWaiting) {
  const own = ownOf(run, unit);
  if (own.condition !== "working") return;
  own.mode = mode;
  own.failedWaiting = isWaiting && (unit.members?.[0] ?? unit).standbyRepair !== undefined;
  if (unit.tests.length > 0) own.condition = "hidden";
  else if (!repairLaw(unit, own)) own.condition = "dead";
  else if (showsWhenDown(unit, own)) own.condition = "hidden";
  else find(run, unit);
}

export const showsWhenDown = (unit, own) => unit.modes[own.mode]?.hidden ?? unit.isHidden;

/** A failure from outside, such as a trigger or a failure to start. */
export function strike(run, unit) {
  const own = ownOf(run, unit);
  if (own.condition !== "working") return;
  const mode = run.choose(modeShares(run, unit));
  if (isAllowed(run, unit, mode)) fail(run, unit, mode, isIdle(ownOf(run, unit.life ? load(run, unit).member : unit)));
}

export function find(run, unit) {
  const own = ownOf(run, unit);
  own.isOutForTest = own.isInTest = false;
  if (unit.delay) own.condition = "delayed";
  else askForPart(run, unit);
}

function reorder(run, pool) {
  const shelf = run.state.pools[pool.index];
  while (pool.leadTime && shelf.stock + shelf.orders.length * pool.order - shelf.line.length <= pool.reorderAt) {
    let number = 0;
    while (shelf.orders.includes(number)) number++;
    shelf.orders = [...shelf.orders, number].sort((a, b) => a - b);
    run.count(`spares/${pool.name}/orders`, 1);
    run.count("costs/spares", pool.orderCost);
  }
}

/** True if there was one on the shelf. Otherwise the unit waits in line, once. */
function takePart(run, unit) {
  const { pool } = unit;
  if (!pool) return true;
  const shelf = run.state.pools[pool.index];
  if (shelf.line.includes(unit.index)) return false;
  const isThere = shelf.stock > 0;
  if (isThere) shelf.stock--;
  else shelf.line.push(unit.index);
  run.count(`spares/${pool.name}/demands`, 1);
  reorder(run, pool);
  return isThere;
}

export function askForPart(run, unit) {
  if (takePart(run, unit)) makeReady(run, unit);
  else ownOf(run, unit).condition = "lacking";
}

export function deliver(run, pool, number) {
  const shelf = run.state.pools[pool.index];
  shelf.orders = shelf.orders.filter((other) => other !== number);
  shelf.stock += pool.order;
  while (shelf.stock > 0 && shelf.line.length > 0) {
    const unit = run.model.units[shelf.line.shift()];
    const own = ownOf(run, unit);
    if (own.condition === "delayed") continue;
    shelf.stock--;
    if (own.condition === "lacking") makeReady(run, unit);
    else beginWork(run, unit, own.work);
  }
}

function makeReady(run, unit) {
  const own = ownOf(run, unit);
  own.condition = "ready";
  run.count("costs/parts", unit.repairCost);
  if (!repairLaw(unit, own)) endRepair(run, unit);
  else if (unit.team) run.joiners.push(unit.index);
}

/** The units that a team works on, or would if it were there. */
export function inHand({ model, state }, team) {
  return state.queues[team.index]
    .map((index) => model.units[index])
    .sort((a, b) => isInPhase(state, b) - isInPhase(state, a) || a.rank - b.rank)
    .slice(0, state.onShift[team.index]);
}

function putBack(run, unit) {
  const { state } = run;
  const own = ownOf(run, unit);
  if (own.condition !== "working") run.justBack.push(unit, ...(unit.members ?? []));
  Object.assign(own, { condition: "working", mode: 0, failedWaiting: false, work: "" });
  if (unit.team) state.queues[unit.team.index] = without(state.queues[unit.team.index], unit);
  run.joiners = without(run.joiners, unit);
  if (unit.pool) state.pools[unit.pool.index].line = without(state.pools[unit.pool.index].line, unit);
  for (const clock of ["repair", "delay", "work"]) state.clocks.delete(`${clock} ${unit.index}`);
}

export function makeNew(run, unit) {
  if (!unit.life) return;
  putBack(run, unit);
  rejuvenate(run, unit, 1);
  run.state.clocks.delete(`due ${unit.index}`);
}

export function renew(run, units) {
  const causes = new Set(units.flatMap((unit) => unit.causes));
  for (const unit of units) makeNew(run, unit);
  for (const cause of causes) {
    const others = cause.members.filter((member) => !units.includes(member));
    const hasFailed = ownOf(run, cause).condition !== "working";
    if (hasFailed || others.length === 0) makeNew(run, cause);
    if (hasFailed) for (const member of others) strike(run, member);
  }
}

function renewOthers(run, unit) {
  for (const rule of run.model.renewals) if (rule.repaired.includes(unit)) renew(run, rule.units);
}

export function endRepair(run, unit) {
  const own = ownOf(run, unit);
  const { restores = 1, of } = unit.imperfectRepair ?? {};
  const { mode, failedWaiting } = own;
  putBack(run, unit);
  rejuvenate(run, unit, restores, of === "age-since-repair" ? own.ageAfterRepair : 0);
  if (restores === 1 && !(own.worn > 0)) run.state.clocks.delete(`due ${unit.index}`);
  if (run.happens(unit.tests[0]?.badRepair ?? 0)) {
    Object.assign(own, { condition: "hidden", mode, failedWaiting });
    return;
  }
  for (const member of unit.members?.filter(({ pool }) => pool).slice(1) ?? []) {
    const isWorking = ownOf(run, member).condition === "working";
    const hasPart = run.state.pools[member.pool.index].stock > 0;
    if ((hasPart || isWorking) && !takePart(run, member)) ownOf(run, member).condition = "lacking";
  }
  renewOthers(run, unit);
}

export const workOf = (unit, kind) => (kind === "remedy" ? (unit.inspection.remedy ?? {}) : unit.preventive);

/** `kind` is "preventive" or "remedy". */
export function planWork(run, unit, kind) {
  const own = ownOf(run, unit);
  if (!["working", "hidden", "dead"].includes(own.condition) || own.work) return;
  own.work = kind;
  if ((workOf(unit, kind).restores ?? 1) < 1 || unit.members || takePart(run, unit)) beginWork(run, unit, kind);
}

function beginWork(run, unit, kind) {
  const own = ownOf(run, unit);
  const { duration, cost = 0 } = workOf(unit, kind);
  run.count("costs/planned", cost);
  if (!duration) return endWork(run, unit);
  if (own.condition === "working") own.mode = run.choose(modeShares(run, unit));
  Object.assign(own, { condition: "serviced", isInTest: false, isOutForTest: false });
}

export function endWork(run, unit) {
  const kind = ownOf(run, unit).work;
  const { duration, restores = 1 } = workOf(unit, kind);
  putBack(run, unit);
  rejuvenate(run, unit, restores);
  if (kind === "preventive" || restores === 1) run.state.clocks.delete(`due ${unit.index}`);
  if ((duration || restores === 1) && !unit.members) renewOthers(run, unit);
}
