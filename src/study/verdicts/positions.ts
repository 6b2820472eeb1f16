// A position in a figure's range is -1 at its lower end, 0 at its estimate and 1 at its upper end.
import type { Range } from "../../system/figures/result.js";

/** By the names of the figures, such as `plant.mttf`. */
export type Positions = ReadonlyMap<string, number>;

/** An input cannot be infinite, and often not 0, so a value this many times the estimate, or less, stands for that end. */
const far = 1e9;

export const withEstimate = ({ lower, upper }: Range, estimate: number): Range => ({
  lower: Math.min(lower, estimate),
  upper: Math.max(upper, estimate),
});

/** The positions, of -1 and 1, whose ends are only approached. */
export const openEndsOf = ({ lower, upper }: Range, estimate: number): number[] => [
  ...(lower === -Infinity || (lower === 0 && estimate > 0) ? [-1] : []),
  ...(upper === Infinity ? [1] : []),
];

export function valueAt(position: number, estimate: number, range: Range): number {
  const { lower, upper } = withEstimate(range, estimate);
  const [share, end] = position < 0 ? [-position, lower === 0 ? estimate / far : lower] : [position, upper];
  if (share === 0 || end === estimate) return estimate;
  if (estimate === Infinity) return end / share;
  if (Number.isFinite(end)) return (1 - share) * estimate + share * end;
  return estimate + Math.sign(end) * (Math.abs(estimate) || 1) * (far ** share - 1);
}

/** An extreme that was found near an open end is taken to its limit, if it has moved by orders of magnitude. */
export function limitOf(extreme: number, estimate: number): number {
  const ratio = Math.abs(extreme / estimate);
  return ratio > far ** (1 / 3) && estimate !== 0 ? extreme * Infinity : ratio < far ** (-1 / 3) ? 0 : extreme;
}
