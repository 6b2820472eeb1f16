// Exact figures, by carrying the chance of every state forward in time (uniformisation), with jumps at set times.
// A fixed time is the limit of ever more Erlang stages, and is reached by extrapolation.
import { momentsOf, readingsOf, schedulesOf } from "./calendar.js";
import { explore } from "./explore.js";
import { figuresOf } from "./figures.js";

const stageCounts = [6, 8, 12, 16, 24, 32];

/**
 * Gives the chain each timer in `stages` stages, and returns a function that carries it on to a time and reads it.
 * If it `stops`, a state in which the system is down is never left.
 */
function unfold({ states, start }, stages, stops, momentsIn) {
  const [first, rows] = [[], []];
  for (const state of states) {
    first.push(rows.length);
    for (let stage = 0; stage < (state.timer ? stages : 1); stage++) rows.push({ state, stage });
  }
  const [sources, targets, rates] = [[], [], []];
  const leaving = new Float64Array(rows.length);
  rows.forEach((row, from) => {
    const { state, stage } = row;
    row.flows = { ...state.flows };
    if (stops && state.isDown) return;
    const add = (to, rate, totals = {}) => {
      sources.push(from);
      targets.push(to);
      rates.push(rate);
      leaving[from] += rate;
      for (const name in totals) row.flows[name] = (row.flows[name] ?? 0) + rate * totals[name];
    };
    for (const { to, weight, totals, keepsTimer } of state.moves)
      add(first[to] + (keepsTimer ? stage : 0), weight, totals);
    if (!state.timer) return;
    const rate = stages * state.timer.pace;
    if (stage < stages - 1) add(from + 1, rate);
    else for (const { to, weight, totals } of state.timer.moves) add(first[to], rate * weight, totals);
  });
  const fastest = Math.max(1, ...leaving);
  let chances = new Float64Array(rows.length);
  for (const { to, weight } of start) chances[first[to]] += weight;
  const down = () => rows.reduce((total, { state }, row) => total + (state.isDown ? chances[row] : 0), 0);
  const up = () => rows.reduce((total, { state }, row) => total + (state.isDown ? 0 : chances[row]), 0);
  const totals = { outages: down(), uptime: 0 };
  const count = (amounts, times) => {
    for (const name in amounts) totals[name] = (totals[name] ?? 0) + times * amounts[name];
  };

  function advance(time) {
    const mean = fastest * time;
    if (mean > 500) return [0, 1].forEach(() => advance(time / 2));
    const size = rows.length;
    const [after, spent] = [new Float64Array(size), new Float64Array(size)];
    let [term, next] = [chances, new Float64Array(size)];
    for (let k = 0, poisson = Math.exp(-mean), tail = 1 - poisson; k < mean || poisson > 1e-16; tail -= poisson) {
      for (let row = 0; row < size; row++) {
        after[row] += poisson * term[row];
        spent[row] += (tail * term[row]) / fastest;
        next[row] = term[row] * (1 - leaving[row] / fastest);
      }
      for (let move = 0; move < rates.length; move++)
        next[targets[move]] += (term[sources[move]] * rates[move]) / fastest;
      [term, next] = [next, term];
      poisson *= mean / ++k;
    }
    chances = after;
    rows.forEach((row, at) => {
      count(row.flows, spent[at]);
      if (!row.state.isDown) totals.uptime += spent[at];
    });
  }

  function jump(kind) {
    const after = new Float64Array(rows.length);
    rows.forEach(({ state }, from) => {
      for (const move of stops && state.isDown ? [{ to: from, weight: 1 }] : state.jumps[kind]) {
        after[move.to] += chances[from] * move.weight;
        count(move.totals ?? {}, chances[from] * move.weight);
      }
    });
    chances = after;
  }

  let now = 0;
  return (end) => {
    for (const { time, kind } of [...momentsIn(now, end), { time: end }]) {
      advance(time - now);
      now = time;
      if (kind !== undefined) jump(kind);
    }
    return { time: end, down: down(), up: up(), totals: { ...totals } };
  };
}

/** Goes on period by period until `estimate` of two readings settles. Undefined if it is slow to. */
function limitOf(readAt, from, period, estimate) {
  let [reading, last] = [readAt(from), []];
  for (let time = from + period; time < 3000; time += period) {
    const next = readAt(time);
    const values = estimate(reading, next);
    if (values.every((value, at) => Math.abs(value - last[at]) <= 1e-10 * value + 1e-14)) return values;
    [reading, last] = [next, values];
  }
  return undefined;
}

function longRun(whole, stopped, from, period) {
  const gain = (before, after, name) => (after.totals[name] ?? 0) - (before.totals[name] ?? 0);
  // In the end the chance of no failure falls by the same ratio in each period, so the rest is a geometric series.
  const life = limitOf(stopped, from, period, (before, after) => [
    before.totals.uptime + (before.up > 0 ? gain(before, after, "uptime") / (1 - after.up / before.up) : 0),
  ]);
  const steady = limitOf(whole, from, period, (before, after) =>
    ["downtime", "outages"].map((name) => gain(before, after, name) / period),
  );
  return {
    ...(life?.[0] < 1e6 && { mttf: life[0] }),
    ...(steady?.[1] > 1e-9 && { "steadyState/unavailability": steady[0], "steadyState/failureFrequency": steady[1] }),
  };
}

/** The value at 0 of the polynomial in 1 / stages through these values (Lagrange). */
const extrapolate = (values) =>
  values.reduce(
    (total, value, at) =>
      total +
      stageCounts.reduce(
        (term, other, i) => (i === at ? term : (term * stageCounts[at]) / (stageCounts[at] - other)),
        value,
      ),
    0,
  );

/** Undefined where only simulation will do. `rough` gives a fixed time few stages, and leaves out the long run. */
export function chainOf(model) {
  const [schedules, times] = [schedulesOf(model), readingsOf(model)];
  const period = [4, 6, 12].find((length) => schedules.every(({ every }) => length % every === 0 && every <= length));
  const keyOf = (due) => due.map((schedule) => schedules.indexOf(schedule)).join();
  const span = times.at(-1) + (period ?? 0);
  const jumps = new Map(momentsOf(schedules, 0, span).map(({ due }) => [keyOf(due), due]));
  const chain = explore(model, [...jumps.values()]);
  const hasTimer = chain?.states.some(({ timer }) => timer);
  // A timer that starts at a set time makes a step in the figures, across which extrapolation fails.
  if (!chain || (hasTimer && schedules.length > 0)) return undefined;
  const kinds = [...jumps.keys()];
  const momentsIn = (from, to) =>
    momentsOf(schedules, from, to).map(({ time, due }) => ({ time, kind: kinds.indexOf(keyOf(due)) }));

  const solve = (stages, hasLongRun) => {
    const [whole, stopped] = [false, true].map((stops) => unfold(chain, stages, stops, momentsIn));
    const readings = times.map((time) => {
      const { down, totals } = whole(time);
      return { time, isDown: down, hasFailed: stopped(time).down, totals };
    });
    return {
      ...figuresOf(model, readings),
      ...(hasLongRun && period && longRun(whole, stopped, times.at(-1), period)),
    };
  };
  const exact = (hasLongRun) => {
    const solutions = (hasTimer ? stageCounts : [1]).map((stages) => solve(stages, hasLongRun));
    const paths = Object.keys(solutions[0]).filter((path) => solutions.every((one) => path in one));
    const valueAt = (path) => (hasTimer ? extrapolate(solutions.map((one) => one[path])) : solutions[0][path]);
    return Object.fromEntries(paths.map((path) => [path, { value: valueAt(path), error: 0 }]));
  };
  return { size: chain.states.length, hasTimer, exact, rough: () => solve(2, false) };
}
