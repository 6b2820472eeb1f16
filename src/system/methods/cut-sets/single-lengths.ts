import { constantRate } from "../../../math/distributions/create.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import { integrate } from "../../../math/quadrature.js";
import type { Program } from "./program.js";

/** The mean of a length that lies between two others. */
function meanBetween(law: Distribution, from: number, to: number): number {
  const rate = constantRate(law);
  if (rate !== undefined) return from + 1 / rate - (to < Infinity ? (to - from) / Math.expm1(rate * (to - from)) : 0);
  if (law.sd === 0 || (from === 0 && to === Infinity)) return law.mean;
  const [high, low] = [law.survival(from), law.survival(to)];
  // The cube takes the sting out of a long tail.
  const lengthAt = (root: number): number =>
    3 * root ** 2 * Math.max(0, law.inverseSurvival(low + (high - low) * root ** 3));
  return Math.min(to, Math.max(from, integrate(lengthAt, [0, 1], { tolerance: 1e-6 })));
}

/**
 * A few lengths that stand for all that one outage can have, with their chances. Between the times at which its timers
 * run out, what an outage does is linear in its length, so the mean length there serves for all.
 */
export function singleLengths(
  program: Program,
  law: Distribution,
  momentaryLimit: number,
): { length: number; chance: number }[] {
  const endless = 1e6 * (program.settlingTime + law.mean + momentaryLimit);
  program.slots[0] = [0, endless];
  program.run();
  const turns = [...new Set(program.slots.flat())].filter((time) => time < endless / 2);
  // A transfer back prolongs an outage, which moves those times forward.
  const leads = [
    0,
    ...program.operations.flatMap((own) => (own.kind === "following" && own.edge === 1 ? own.time : [])),
  ];
  const times = turns
    .flatMap((time) => [time, time + momentaryLimit])
    .flatMap((time) => leads.map((lead) => time - lead));
  const ends = [...new Set([0, ...times.filter((time) => time > 0), Infinity])].sort((a, b) => a - b);
  return ends.slice(1).flatMap((to, at) => {
    const chance = law.survival(ends[at]) - law.survival(to);
    return chance > 0 ? { length: meanBetween(law, ends[at], to), chance } : [];
  });
}
