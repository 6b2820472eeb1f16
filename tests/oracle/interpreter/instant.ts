// One instant, wave by wave. A run is { model, state, choose, happens, count, random }: all chance goes through it.
import { blankMemory, isInPhase, isUnitDown, lacksEntries, moveGates, waits } from "./gates.js";
import { isAllowed, isIdle, modeShares, rejuvenate } from "./lives.js";
import { unitsUnder } from "./read-logic.js";
import { crewsAt } from "./shifts.js";
import { find, showsWhenDown, strike } from "./repairs.js";

const runs = (state, unit) => !isUnitDown(state, unit) && !isIdle(state.units[unit.index]);

function startFailures(run, starting, wasRunning, drawn) {
  const acts = starting
    .filter((unit) => run.happens(unit.share * unit.startFailure))
    .map((unit) => () => strike(run, unit));
  for (const cause of new Set(starting.flatMap((unit) => unit.causes))) {
    if (drawn.has(cause) || !run.state.units[cause.index].isLiable) continue;
    drawn.add(cause);
    const chances = cause.members.map((member) => (starting.includes(member) ? member.startFailure : 0));
    if (!run.happens(cause.share * Math.max(...chances))) continue;
    const idle = cause.members.filter((member) => !wasRunning[member.index]);
    for (const unit of idle.length === cause.members.length ? [cause] : idle) acts.push(() => strike(run, unit));
  }
  return acts;
}

export function decide(run, node, entry) {
  if (!run.happens(node.keys.uncovered)) return;
  if (run.happens(node.keys.damage)) for (const unit of unitsUnder(node)) strike(run, unit);
  else run.state.gates[node.index].uncovered.push(entry);
}

function coverageDraws(run, node, before, selectedBefore) {
  const { state } = run;
  const [block] = node.inputs;
  if (!isInPhase(state, node) || lacksEntries(state, block, state.values)) return [];
  return block.inputs.flatMap((input, entry) => {
    if (!state.values[input.index] || before[input.index]) return [];
    if (block.kind === "standby" && !selectedBefore[block.index].includes(entry)) return [];
    return () => (node.keys.decision ? state.undecided.push([node.index, entry]) : decide(run, node, entry));
  });
}

const isRestricted = ({ restrictions }, unit) =>
  restrictions.some(({ sequence, exclusive }) => (sequence ?? exclusive).flatMap(unitsUnder).includes(unit));

/** The gates follow the units that have just changed. Returns what that sets off. */
function wave(run, isStart, drawn) {
  const { model, state } = run;
  const [before, acts, starting] = [state.values, [], []];
  const selectedBefore = state.gates.map((memory) => memory.selected);
  moveGates(run);
  // There is nothing left to decide about an entry that works again.
  state.undecided = state.undecided.filter(
    ([index, entry]) => state.values[model.nodes[index].inputs[0].inputs[entry].index],
  );

  model.triggers.forEach(({ when, probability, units }, index) => {
    if (!state.values[when.index] || before[when.index] || !run.happens(probability)) return;
    if (units.some((unit) => isRestricted(model, unit))) state.heldBack[index] = true;
    else acts.push(...units.map((unit) => () => strike(run, unit)));
  });
  const wasRunning = model.units.map((unit) => state.units[unit.index].isRunning);
  for (const unit of model.units) {
    const own = state.units[unit.index];
    const wasIdle = own.isWaiting || run.backOnDuty.includes(unit);
    own.isWaiting = waits(state, unit);
    own.isRunning = runs(state, unit);
    if (wasIdle && own.isRunning && !isStart && !run.justBack.includes(unit)) starting.push(unit);
  }
  if (starting.length > 0) acts.push(...startFailures(run, starting, wasRunning, drawn));
  for (const node of isStart ? [] : model.nodes)
    if (node.kind === "coverage") acts.push(...coverageDraws(run, node, before, selectedBefore));
  [run.justBack, run.backOnDuty] = [[], []];
  return acts;
}

/** Once nothing else moves: a failure that was held back, or else all the discoveries. */
function atRest(run) {
  const { model, state } = run;
  for (let index = 0; index < model.triggers.length; index++) {
    if (!state.heldBack[index]) continue;
    const { when, units } = model.triggers[index];
    const left = units.filter((unit) => state.units[unit.index].condition === "working");
    state.heldBack[index] = state.values[when.index] && left.length > 0;
    const free = left.find((unit) => modeShares(run, unit).every((_, mode) => isAllowed(run, unit, mode)));
    if (state.heldBack[index] && free) return [() => strike(run, free)];
  }
  const isSeen = (unit, own) =>
    (state.values[model.top.index] && !model.restoration && showsWhenDown(unit, own)) ||
    model.reveals.some(({ when, units }) => state.values[when.index] && units.includes(unit));
  return model.units
    .filter((unit) => state.units[unit.index].condition === "hidden" && isSeen(unit, state.units[unit.index]))
    .map((unit) => () => find(run, unit));
}

export function settle(run, isStart = false) {
  const { model, state } = run;
  const drawn = new Set();
  for (let waves = 0; ; waves++) {
    if (waves > 1000) throw new Error("The oracle's instant has no end.");
    let acts = wave(run, isStart && waves === 0, drawn);
    if (acts.length === 0) acts = atRest(run);
    if (acts.length === 0) break;
    for (const act of acts) act();
  }
  for (const index of run.joiners.splice(0).sort((a, b) => a - b))
    state.queues[model.units[index].team.index].push(index);
  for (const team of model.teams)
    if (team.travel && state.queues[team.index].length === 0) state.isAway[team.index] = true;
  if (model.restoration && state.values[model.top.index]) state.isRestoring = true;
}

/** Makes everything new but the stores. Fixed probabilities are drawn again unless they are `kept`. */
export function startAfresh(run, kept) {
  const { model, state } = run;
  for (const clock of state.clocks.keys()) if (!clock.startsWith("order")) state.clocks.delete(clock);
  for (const shelf of state.pools) shelf.line = [];
  run.joiners = [];
  Object.assign(state, {
    units: model.units.map((unit) => ({
      condition: "working",
      mode: 0,
      failedWaiting: false,
      work: "",
      isLiable: kept ? kept[unit.index].isLiable : run.happens(unit.liability),
      isWaiting: false,
      isRunning: false,
      isOffDuty: false,
      isInTest: false,
      isOutForTest: false,
      worn: 0,
      limit: 0,
      ageAfterRepair: 0,
    })),
    values: model.nodes.map(() => false),
    gates: model.nodes.map(blankMemory),
    queues: model.teams.map(() => []),
    isAway: model.teams.map((team) => team.travel !== undefined),
    heldBack: model.triggers.map(() => false),
    undecided: [],
    isRestoring: false,
  });
  for (const unit of model.units) {
    if (unit.life) rejuvenate(run, unit, 1);
    else if (kept) Object.assign(state.units[unit.index], { ...kept[unit.index], isWaiting: false });
  }
  run.isAtStart = true;
  settle(run, true);
  // Everything works at first, so a fixed probability is a failure like any other: it calls on spares, and needs covering.
  for (const unit of kept ? [] : model.units)
    if (!unit.life && run.happens(unit.share * unit.probability)) strike(run, unit);
  if (!kept && model.units.some((unit) => !unit.life)) settle(run);
  run.isAtStart = false;
}

export function newRun(model, { choose, count, random }, state) {
  const happens = (chance) => chance >= 1 || (chance > 0 && choose([chance, 1 - chance]) === 0);
  const pick = (shares) => (shares.length === 1 ? 0 : choose(shares));
  return {
    model,
    state,
    choose: pick,
    happens,
    count,
    random,
    isAtStart: false,
    joiners: [],
    justBack: [],
    backOnDuty: [],
  };
}

/** What there is before `startAfresh`. `clocks` holds what is left of each time that is not exponential. */
export const blankState = (model) => ({
  phase: 0,
  onShift: model.teams.map((team) => crewsAt(team, 0)),
  clocks: new Map(),
  pools: model.pools.map(({ stock }) => ({ stock, orders: [], line: [] })),
});
