import { present } from "../../common/records.js";
import type { Distribution } from "../../math/distributions/distribution.js";
import { integrate } from "../../math/quadrature.js";
import { sum } from "../../math/sum.js";
import { atomsOf, endOf, landmarks } from "../../solvers/markov/periods.js";
import { balanced, type Process, type UpDown } from "../../solvers/markov/process.js";
import type { FiguresAtTime } from "./result.js";

const smallestDivisor = 1e-290;

export function availabilityAt(process: Process, time: number): FiguresAtTime {
  const { up, down } = process.at(time);
  const totals = time > 0 ? process.totals(time) : undefined;
  const mean = totals ? balanced(totals.up / time, totals.down / time) : { up, down };
  return { time, availability: up, unavailability: down, meanAvailability: mean.up, meanUnavailability: mean.down };
}

/** A row of availability figures, with those of the first failure put in. */
export function withReliability(
  { time, ...row }: FiguresAtTime,
  life: Process,
  age: number | undefined,
): FiguresAtTime {
  const { up, down } = life.at(time);
  const density = life.intensity(time);
  const atAge = age === undefined ? 0 : life.at(age).up;
  return present({
    time,
    reliability: up,
    unreliability: down,
    ...row,
    density,
    hazard: density !== undefined && up > smallestDivisor ? density / up : undefined,
    conditionalReliability:
      age !== undefined && atAge > smallestDivisor ? Math.min(1, life.at(age + time).up / atAge) : undefined,
  });
}

/** The chances of lasting a mission whose length has a distribution, and is cut off at `cap`. */
export function overMission(life: Process, length: Distribution, cap = Infinity): UpDown {
  const end = Math.min(cap, endOf(length));
  const ends = [
    ...atomsOf(length).filter(({ value }) => value <= end),
    { value: end, probability: length.survival(end) },
  ];
  const mean = (side: keyof UpDown): number =>
    integrate((t) => length.density(t) * life.at(t)[side], landmarks([length], end), { tolerance: 1e-9 }) +
    sum(ends.map(({ value, probability }) => probability * life.at(value)[side]));
  const down = mean("down");
  return down < 0.9 ? { up: 1 - down, down } : balanced(mean("up"), down);
}
