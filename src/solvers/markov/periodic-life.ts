import { LimitError } from "../../common/errors.js";
import { integrate, pointsBetween } from "../../math/quadrature.js";
import type { Process } from "./process.js";

const mostJumps = 3000;
const tolerance = 1e-7;

/**
 * The mean of a life with periodic jumps. Once it has settled, each period is survived with the same chance, so the rest
 * is a geometric series, however many periods the life lasts.
 */
export function meanLifeByPeriods(life: Pick<Process, "at" | "period" | "jumpTimes">): number {
  const { period } = life;
  let [total, last] = [0, Number.NaN];
  for (let round = 0, settled = 0; period !== undefined; round++) {
    const [from, to] = [round * period, (round + 1) * period];
    const jumps = life.jumpTimes?.(to) ?? [];
    if (jumps.length > mostJumps) break;
    const part = integrate((time) => life.at(time).up, pointsBetween(from, to, jumps), { tolerance });
    const [before, after] = [life.at(from), life.at(to)];
    const ending = (after.down < 0.5 ? after.down - before.down : before.up - after.up) / before.up;
    total += part;
    if (after.up < 1e-12) return total;
    const mean = ending > 0 ? total + (part * (1 - ending)) / ending : Infinity;
    settled = mean === last || Math.abs(1 - last / mean) <= tolerance ? settled + 1 : 0;
    if (settled === 2) return mean;
    last = mean;
  }
  throw new LimitError(
    "The tests do not repeat soon enough, or their effect does not settle, for the mean life to be found.",
  );
}
