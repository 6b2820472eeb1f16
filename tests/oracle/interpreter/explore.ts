// Every state that a system can reach, and every way between them, found by trying each outcome of each choice.
import { activities } from "./activities.js";
import { flows } from "./figures.js";
import { blankState, newRun, settle, startAfresh } from "./instant.js";
import { isDown } from "./lives.js";

const mostStates = 1500;

const copy = (value) => {
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(copy);
  const result = { ...value };
  for (const key in result) if (typeof result[key] === "object") result[key] = copy(result[key]);
  return result;
};

/** Plays `act` on a copy of the state once for each sequence of choices. */
function outcomes(model, state, clock, act) {
  const [all, scripts] = [[], [[]]];
  for (const script of scripts) {
    const [made, totals] = [[], {}];
    let chance = 1;
    const choose = (shares) => {
      const open = shares.flatMap((share, at) => (share > 0 ? at : []));
      if (made.length >= script.length) scripts.push(...open.slice(1).map((other) => [...made, other]));
      made.push(script[made.length] ?? open[0]);
      chance *= shares[made.at(-1)];
      return made.at(-1);
    };
    const count = (name, amount) => {
      totals[name] = (totals[name] ?? 0) + amount;
    };
    const run = newRun(model, { choose, count }, { ...copy(state), clocks: new Map(clock ? [[clock, 1]] : []) });
    act(run);
    all.push({ run, chance, totals });
  }
  return all;
}

/**
 * `jumps` are the sets of schedules that fall due together. A state may have one fixed time running, its `timer`.
 * Undefined if the system needs more memory than that, or has too many states.
 */
export function explore(model, jumps) {
  if (model.units.some(({ ages }) => ages)) return undefined;
  const [states, numbers] = [[], new Map()];
  const numberOf = (run) => {
    const key = JSON.stringify(run.state);
    if (!numbers.has(key)) numbers.set(key, states.push({ run, isDown: isDown(run), all: activities(run) }) - 1);
    return numbers.get(key);
  };
  const start = outcomes(model, blankState(model), undefined, (run) => startAfresh(run)).map(({ run, chance }) => ({
    to: numberOf(run),
    weight: chance,
  }));
  for (const from of states) {
    const timers = from.all.filter(({ clock, pass }) => clock ?? pass);
    if (states.length > mostStates || timers.length > 1 || timers.some(({ law }) => law?.distribution !== "fixed"))
      return undefined;
    const [timer] = timers;
    const movesBy = (due, rate) =>
      outcomes(model, from.run.state, due[0] === timer ? undefined : timer?.clock, (run) => {
        for (const { act } of due) act(run);
        settle(run);
      }).map(({ run, chance, totals }) => {
        const to = numberOf(run);
        if (states[to].isDown && !from.isDown) totals.outages = 1;
        const keepsTimer = states[to].all.some(({ clock }) => run.state.clocks.has(clock));
        return { to, weight: rate * chance, totals, keepsTimer };
      });
    from.moves = from.all.filter(({ rate }) => rate > 0).flatMap((one) => movesBy([one], one.rate));
    from.timer = timer && { pace: timer.speed / timer.law.value, moves: timer.speed > 0 ? movesBy([timer], 1) : [] };
    from.jumps = jumps.map((due) => movesBy(due, 1));
    from.flows = {};
    flows(from.run, (name, amount) => (from.flows[name] = (from.flows[name] ?? 0) + amount));
  }
  return { states, start };
}
