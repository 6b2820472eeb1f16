// Plain Monte Carlo: everything that can happen is listed again after each event.
import { activities } from "./activities.js";
import { momentsOf, readingsOf, schedulesOf } from "./calendar.js";
import { figuresOf, flows } from "./figures.js";
import { blankState, newRun, settle, startAfresh } from "./instant.js";
import { sample, seeded } from "./laws.js";
import { isDown } from "./lives.js";

function drawFrom(weights, point) {
  let at = 0;
  for (let left = point - weights[0]; left >= 0 && at < weights.length - 1; left -= weights[at]) at++;
  return at;
}

/** Lets time pass, for at most `most`, until something happens. */
function step(run, most) {
  const { state, random } = run;
  const all = activities(run);
  const left = new Map();
  let [total, time] = [0, most];
  for (const one of all) {
    total += one.rate;
    if (one.clock) {
      left.set(one.clock, state.clocks.get(one.clock) ?? sample(one.law, random));
      if (one.speed > 0) one.dueIn = left.get(one.clock) / one.speed;
    }
    time = Math.min(time, one.dueIn);
  }
  const untilRandom = -Math.log(1 - random()) / total;
  time = Math.min(time, untilRandom);
  const rates = all.map(({ rate }) => rate);
  const due =
    time === most
      ? []
      : time === untilRandom
        ? [all[drawFrom(rates, random() * total)]]
        : all.filter(({ dueIn }) => dueIn < time + 1e-12);
  flows(run, (name, amount) => run.count(name, amount * time));
  for (const { clock, speed, pass } of all) {
    if (clock) left.set(clock, Math.max(0, left.get(clock) - speed * time));
    pass?.(time);
  }
  for (const { clock } of due) left.delete(clock);
  state.clocks = left;
  return { time, due };
}

function history(model, stops, random) {
  const [totals, readings] = [{ outages: 0 }, []];
  const count = (name, amount) => {
    totals[name] = (totals[name] ?? 0) + amount;
  };
  const run = newRun(model, { choose: (shares) => drawFrom(shares, random()), count, random }, blankState(model));
  startAfresh(run);
  if (isDown(run)) totals.outages++;
  const happen = (due) => {
    const wasDown = isDown(run);
    for (const { act } of due) act(run);
    settle(run);
    if (isDown(run) && !wasDown) totals.outages++;
  };
  let now = 0;
  for (const stop of stops) {
    while (now < stop.time) {
      const { time, due } = step(run, stop.time - now);
      now = due.length > 0 ? now + time : stop.time;
      if (due.length > 0) happen(due);
    }
    if (stop.due) happen(stop.due);
    else readings.push({ time: now, isDown: +isDown(run), hasFailed: +(totals.outages > 0), totals: { ...totals } });
  }
  return figuresOf(model, readings);
}

/** Each figure's `value` and its standard `error`. */
export function simulate(model, runs, seed) {
  const times = readingsOf(model);
  const stops = [...times.map((time) => ({ time })), ...momentsOf(schedulesOf(model), 0, times.at(-1))];
  stops.sort((a, b) => a.time - b.time);
  const random = seeded(seed);
  const histories = Array.from({ length: runs }, () => history(model, stops, random));
  return Object.fromEntries(
    Object.keys(histories[0]).map((path) => {
      const value = histories.reduce((total, one) => total + one[path], 0) / runs;
      const variance = histories.reduce((total, one) => total + (one[path] - value) ** 2, 0) / (runs - 1);
      return [path, { value, error: Math.sqrt(variance / runs), runs }];
    }),
  );
}
