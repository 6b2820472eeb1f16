// A line of stages and buffers, played in small steps of time. It shares no code with the product.
// Lives and repairs are fixed, so its history is the product's too, and only the size of the step parts the two.
import { sum } from "./support.js";

const days = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

function crewsAt({ crews = Infinity, shifts }, time) {
  const isOn = ({ from, to, days: own = days }, day) =>
    own.includes(days[(day + 7) % 7]) && time >= 24 * day + from && time < 24 * day + to + (to <= from ? 24 : 0);
  const today = Math.floor(time / 24);
  if (!shifts) return crews;
  return Math.max(
    0,
    ...shifts.filter((shift) => isOn(shift, today) || isOn(shift, today - 1)).map((shift) => shift.crews ?? crews),
  );
}

function demandAt(periods, time) {
  let left = time % sum(periods.map(({ duration }) => duration));
  return periods.find(({ duration }) => (left -= duration) < 0).rate;
}

/**
 * Every time in the study must be a whole number of steps, and the step a power of two. Undefined if a life and a repair
 * end together, since rounding then decides which comes first.
 */
export function play(components, analysis, step) {
  const { links, nodes, demand, turnarounds = {}, times } = analysis;
  const units = Object.entries(components).map(([name, keys]) => ({ name, keys, life: keys.life.value, work: 0 }));
  const stages = links.map(({ via, to, rampUp }) => {
    const own = units.filter(({ name }) => (via.parallel ?? via.standby).includes(name));
    const need = via.need ?? own.length;
    const tank = { volume: 0, fillLimit: Infinity, drawLimit: Infinity, ...nodes[to] };
    const full = sum(own.slice(0, need).map(({ keys }) => keys.capacity));
    return { own, need, full, rampUp, since: Infinity, tank: { ...tank, level: tank.volume } };
  });
  const stock = stages.map(() => 0);
  let [queue, delivered, wanted] = [[], 0, 0];
  for (let time = 0; time < times[0]; time += step) {
    const halted = Object.values(turnarounds).filter(
      ({ first, every, duration }) => time >= first && (time - first) % every < duration,
    );
    const isHalted = (unit) => halted.some(({ stops }) => stops.includes(unit.name));
    const running = stages.map(({ own, need }) =>
      own.filter((unit) => unit.work === 0 && !isHalted(unit)).slice(0, need),
    );
    const limits = running.map((own) => sum(own.map(({ keys }) => keys.capacity)));

    const isFed = (at) => limits[at] > 0 && (at === 0 || stages[at - 1].tank.level > 1e-9 || isFed(at - 1));
    const hasRoom = (at) =>
      limits[at] > 0 &&
      (at === stages.length - 1 || stages[at].tank.level < stages[at].tank.volume - 1e-9 || hasRoom(at + 1));
    const offers = [];
    stages.forEach((stage, at) => {
      const before = stages[at - 1]?.tank;
      const tenths = Math.floor((10 * stage.since) / stage.rampUp);
      const ramp = tenths < 10 ? (stage.full * (tenths + 0.5)) / 10 : Infinity;
      stage.since = isFed(at) && hasRoom(at) ? stage.since + step : 0;
      const supply = before ? offers[at - 1] + Math.min(before.level, before.drawLimit * step) : Infinity;
      offers.push(Math.min(supply, step * Math.min(limits[at], ramp)));
    });
    const asked = step * demandAt(demand, time);
    let onward = Math.min(asked, offers.at(-1));
    delivered += onward;
    wanted += asked;
    for (let at = stages.length - 2; at >= 0; at--) {
      const { tank } = stages[at];
      const inflow = Math.min(offers[at], onward + Math.min(tank.volume - tank.level, tank.fillLimit * step));
      stock[at] += (step * (tank.level + (inflow - onward) / 2)) / times[0];
      tank.level += inflow - onward;
      onward = inflow;
    }

    for (const unit of queue.slice(0, crewsAt(analysis, time))) unit.work -= step;
    for (const unit of running.flat()) unit.life -= step;
    if (queue.some(({ work }) => work === 0) && units.some(({ life }) => life === 0)) return undefined;
    queue = queue.filter(({ work }) => work > 0);
    for (const unit of units.filter(({ life }) => life === 0)) {
      [unit.life, unit.work] = [unit.keys.life.value, unit.keys.repair.value];
      queue.push(unit);
    }
    for (const { first, every, duration, stops, overhaul } of halted) {
      if (!overhaul || (time + step - first) % every !== duration) continue;
      for (const unit of units.filter(({ name }) => stops.includes(name)))
        [unit.life, unit.work] = [unit.keys.life.value, 0];
      queue = queue.filter(({ work }) => work > 0);
    }
  }
  return { lost: 1 - delivered / wanted, meanLevels: stock };
}
