import { limits } from "../../../common/limits.js";
import { lnGamma } from "../../../math/special-functions.js";
import { sum } from "../../../math/sum.js";
import { mayBeHidden } from "../../features/hidden-failure.js";
import type { ChainUnit } from "./layout.js";
import type { StateGenerator } from "./state-generator.js";

/** A chain that is not sure to fit is given up at this many states, or at this many slots in all of them. */
const [unsureStates, unsureSlots] = [300_000, 3e7];

const logChoose = (n: number, k: number): number => lnGamma(n + 1) - lnGamma(k + 1) - lnGamma(n - k + 1);

/** The logarithm of a rough count of the states, on the high side. */
export function logStates({ layout, families }: StateGenerator): number {
  const conditions = ({ life, lives, repairs, delay, unit }: ChainUnit): number =>
    Math.max(1, (life && lives.get(life)?.stages) ?? 1) +
    sum(
      repairs.map((time) =>
        typeof time === "object" ? Math.max(1, time.stages) + (delay?.stages ?? 0) + Number(mayBeHidden(unit)) : 1,
      ),
    );
  const sizes = new Map(layout.units.map((own) => [own, 1]));
  for (const { twins = [] } of families)
    twins.forEach((unit, at) => sizes.set(layout.units[unit], at === 0 ? twins.length : 0));
  const sets = sum([...sizes].map(([own, size]) => logChoose(size + conditions(own) - 1, size)));
  const orders = layout.teams.flatMap(({ team, ranks }) =>
    ranks.map((rank) => {
      const counts = rank.map((own) => (own.place ? (sizes.get(own) ?? 1) : 0));
      const all = lnGamma(sum(counts) + 1) - sum(counts.map((count) => lnGamma(count + 1) + Math.log(count + 1)));
      return sum(counts) <= 1 ? 0 : Math.max(0, all + 1 - (ranks.length === 1 ? lnGamma(team.crews + 1) : 0));
    }),
  );
  return sets + sum(orders);
}

export function mostStatesFor(generator: StateGenerator, maxStates: number | undefined): number {
  if (maxStates !== undefined) return maxStates;
  const isSure = logStates(generator) <= Math.log(limits.chainStates);
  return isSure ? limits.chainStates : Math.min(unsureStates, Math.ceil(unsureSlots / generator.layout.width));
}
