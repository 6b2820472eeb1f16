// What happens at set times: tests, inspections, calendar work, renewals and changes of phase.
import { startAfresh } from "./instant.js";
import { ageLeft, isFrozen, load, modeShares } from "./lives.js";
import { find, planWork, renew, showsWhenDown, strike } from "./repairs.js";
import { shiftChanges } from "./shifts.js";

function endTest(run, unit, { detection = 1 }) {
  const own = run.state.units[unit.index];
  if (!own.isInTest) return;
  own.isInTest = own.isOutForTest = false;
  if (own.condition === "working") own.mode = 0;
  if (own.condition === "hidden" && run.happens(detection)) find(run, unit);
}

function startTest(run, unit, test) {
  const own = run.state.units[unit.index];
  if (!own.isLiable || (own.condition !== "working" && own.condition !== "hidden")) return;
  own.isInTest = true;
  if (run.happens(unit.share * (test.causesFailure ?? 0))) strike(run, unit);
  if (!test.duration) return endTest(run, unit, test);
  own.isOutForTest = test.available === false && !unit.members;
  if (own.isOutForTest && own.condition === "working") own.mode = run.choose(modeShares(run, unit));
}

function inspect(run, unit) {
  const own = run.state.units[unit.index];
  const { warning = 0, detection = 1, cost = 0 } = unit.inspection;
  if (!["working", "hidden", "dead"].includes(own.condition)) return;
  run.count("costs/planned", cost);
  const isDue = () => warning > 0 && own.isLiable && ageLeft(load(run, unit).life, own) < warning;
  if (own.condition === "hidden") {
    if (run.happens(detection)) find(run, unit);
  } else if ((own.condition === "dead" ? showsWhenDown(unit, own) : isDue()) && run.happens(detection))
    planWork(run, unit, "remedy");
}

/** After a renewal of everything, each schedule starts again as from time 0. */
const startingAgain = (schedules, every) =>
  momentsOf(schedules, 0, every).flatMap(({ time, due }) => due.map(({ act }) => ({ first: time, every, act })));

/** Each has a `first` time, a period `every` and an `act`. */
export const schedulesOf = (model) => [...model.teams.flatMap(shiftChanges), ...schedulesOfUnits(model)];

function schedulesOfUnits({ units, phases = [], analysis: { renewEvery } }) {
  const unlessFrozen = (act) => (run) => isFrozen(run) || act(run);
  const repeated = ({ every, first = every }, act) => ({ first, every, act: unlessFrozen(act) });
  const schedules = units.flatMap((unit) => [
    ...unit.tests.flatMap((test) => {
      const start = repeated({ every: test.interval, first: test.first }, (run) => startTest(run, unit, test));
      const end = { ...start, first: start.first + test.duration, act: (run) => endTest(run, unit, test) };
      return test.duration ? [start, end] : [start];
    }),
    ...(unit.inspection ? [repeated(unit.inspection, (run) => inspect(run, unit))] : []),
    ...(unit.preventive?.every ? [repeated(unit.preventive, (run) => planWork(run, unit, "preventive"))] : []),
  ]);
  if (renewEvery)
    return [...startingAgain(schedules, renewEvery), { first: renewEvery, every: renewEvery, act: startAfresh }];
  let start = 0;
  phases.forEach(({ duration, renewed }, phase) => {
    const act = (run) => {
      run.state.phase = phase;
      renew(run, renewed);
    };
    if (phase > 0) schedules.push({ first: start, every: Infinity, act });
    start += duration;
  });
  return schedules;
}

/** The moments in [from, to) at which something is set to happen, in order, each with its schedules. */
export function momentsOf(schedules, from, to) {
  const moments = new Map();
  for (const schedule of schedules)
    for (let time = schedule.first; time < to - 1e-9; time += schedule.every) {
      const rounded = Math.round(time * 1e9) / 1e9;
      if (rounded >= from) moments.set(rounded, [...(moments.get(rounded) ?? []), schedule]);
    }
  return [...moments].sort(([a], [b]) => a - b).map(([time, due]) => ({ time, due }));
}

/** The times at which figures are read, which is just before whatever is set to happen then. */
export function readingsOf({ phases, analysis }) {
  let end = 0;
  return phases ? phases.map(({ duration }) => (end += duration)) : analysis.times;
}
