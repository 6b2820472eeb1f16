// Numbers in words, for the sentences of analyses and for reports alike.
import { hoursPerYear, type LifeUnit, type Quantity } from "../schema/units.js";
import type { Range } from "../system/figures/result.js";
import type { Figure, Format, KnownRange } from "./views.js";

export const formatOf = ({ time }: Quantity): Format => (time === 1 ? "time" : time === -1 ? "rate" : "number");

export const withThousands = (text: string): string =>
  text.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));

/** A number to so many significant digits, in plain decimals where those are short. */
export function formatNumber(value: number, digits = 4): string {
  if (value < 0) return `-${formatNumber(-value, digits)}`;
  if (value === Infinity) return "infinite";
  if (value === 0) return "0";
  if (value < 1e-3 || value >= 1e9) return value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
  return withThousands(String(value >= 10 ** (digits - 1) ? Math.round(value) : Number(value.toPrecision(digits))));
}

/** Shows what is missing from 100 %, so that a system that can fail never reads as perfect. */
function formatNines(value: number, complement = 1 - value): string {
  if (value < 0.01) return formatNumber(value);
  if (complement <= 0) return `${formatNumber(100 * value)} %`;
  if (complement < 1e-11) return `1 - ${formatNumber(complement, 3)}`;
  const decimals = Math.max(2, 2 - Math.floor(Math.log10(100 * complement)));
  return `${Number((100 * value).toFixed(decimals))} %`;
}

/** Writes the value times `scale`, as in another unit, usually to so many digits. */
type Digits = (scale: number, digits?: number) => string;

function formatTime(value: number, unit: LifeUnit, write: Digits): string {
  if (value === Infinity) return "infinite";
  const own = `${write(1)} ${unit.name}`;
  if (unit.hours === undefined || value <= 0) return own;
  const hours = value * unit.hours;
  if (value < 1 && hours < 1 / 60) return `${write(3600 * unit.hours, 3)} s`;
  if (value < 1 && hours < 1) return `${write(60 * unit.hours, 3)} min`;
  if (value < 0.1 && hours < 100) return `${write(unit.hours)} h`;
  if (hours < hoursPerYear || unit.hours === hoursPerYear) return own;
  const years = hours / hoursPerYear;
  return Number.isInteger(years) && years <= 100 ? `${years} y` : `${own} (${write(unit.hours / hoursPerYear, 3)} y)`;
}

function formatRate(value: number, unit: LifeUnit, write: Digits): string {
  if (value === Infinity) return "infinite";
  const own = `${write(1)} /${unit.name}`;
  if (unit.hours !== 1 || value <= 0 || value > 1e-3) return own;
  return `${own} (${value < 1e-7 ? `${write(1e9, 3)} FIT` : `${write(hoursPerYear, 3)} /y`})`;
}

const writers: Readonly<Record<Format, (value: number, unit: LifeUnit, write: Digits) => string>> = {
  nines: (value, _, write) => (value < 0.01 ? write(1) : `${write(100)} %`),
  probability: (_, __, write) => write(1),
  share: (_, __, write) => `${write(100, 3)} %`,
  time: formatTime,
  rate: formatRate,
  count: (_, __, write) => write(1),
  number: (_, __, write) => write(1),
};

type Value = Omit<Figure, "label">;

function formatPlain({ value, format, complement }: Value, unit: LifeUnit): string {
  if (format === "nines") return formatNines(value, complement);
  if (format === "probability" && value > 0.999 && value < 1)
    return formatNumber(value, Math.min(16, 2 - Math.floor(Math.log10(1 - value))));
  if (format === "count" && Math.abs(value) < 1e15 && Number.isInteger(value))
    return `${value < 0 ? "-" : ""}${withThousands(String(Math.abs(value)))}`;
  return writers[format](value, unit, (scale, digits) => formatNumber(scale * value, digits));
}

/** A chance over one half is judged by what it lacks. */
const isNearOne = ({ value, format }: Value): boolean =>
  (format === "nines" || format === "probability") && value > 0.5 && value <= 1;

/** Taking a chance from 1 leaves no more than 15 decimals. */
const complementOf = ({ lower, upper }: Range): Range => ({
  lower: Number((1 - upper).toFixed(15)),
  upper: Number((1 - lower).toFixed(15)),
});

const decadeOf = (value: number): number => Math.floor(Math.log10(Math.abs(value)));

/** Rounds a value, other than 0, that is wanted no finer than `step`. */
type Rounding = (value: number, step: number) => number;

/** To a multiple of the next power of ten from `step` up, but to no less than one digit. */
const roundingBy =
  (round: (value: number) => number): Rounding =>
  (value, step) => {
    const decade = decadeOf(value);
    const place = Math.max(decade - 14, Math.min(decade, Math.ceil(Math.log10(step) - 1e-9)));
    // A value that is such a multiple but for the error of the division must not be moved on to the next.
    return Number(`${round(Number((value / 10 ** place).toPrecision(15)))}e${place}`);
  };

const [down, up, nearest] = [Math.floor, Math.ceil, Math.round].map(roundingBy);

/** With one more digit where rounding would be the larger error: 45.5 ± 1.2 is 46, and not 50. */
function withinError(value: number, error: number): number {
  const coarse = nearest(value, error);
  return Math.abs(coarse - value) <= error ? coarse : nearest(value, error / 10);
}

function formatRounded(figure: Value, unit: LifeUnit, step: number, round: Rounding): string {
  const { value, format, complement = 1 - value } = figure;
  const rounded = (own: number, scale = 1): number =>
    own === 0 || !Number.isFinite(own) ? own : round(scale * own, scale * step);
  if (!isNearOne(figure)) return writers[format](value, unit, (scale) => formatNumber(rounded(value, scale), 15));
  // Rounding a chance down rounds up what it lacks.
  const lack = -rounded(-complement);
  if (lack > 0 && lack < 1e-11) return `1 - ${formatNumber(lack, 15)}`;
  return writers[format](value, unit, (scale) => formatNumber(scale * (1 - lack), 15));
}

/**
 * A range as "≈ a to b", or with ≥ or ≤ if only one end says anything. The ends are rounded outwards to two digits, or
 * to as many more as keep them apart, and on their own side of `limit`.
 */
export function formatRange(
  range: Omit<KnownRange, "estimate">,
  like: Value,
  unit: LifeUnit,
  limit = Infinity,
): string {
  const { lower, upper, complement: lacks = complementOf(range) } = range;
  const width = isNearOne(like) ? lacks.upper - lacks.lower : upper - lower;
  const end = (value: number, complement: number, round: Rounding): string => {
    // Both ends are percentages if either is.
    const figure = {
      value,
      complement,
      format: like.format === "nines" && upper >= 0.01 && value < 0.01 ? "share" : like.format,
    } as const;
    const size = Math.abs(isNearOne(figure) ? complement : value);
    const step = Math.min(size / 100, width / 30, Math.abs(value - limit) / 10 || Infinity);
    return formatRounded(figure, unit, step * (1 + 1e-6), round).replace(/ \(.*\)$/, "");
  };
  const [from, to] = [end(lower, lacks.upper, down), end(upper, lacks.lower, up)];
  if (like.bound === "lower" || upper === Infinity) return lower === -Infinity ? "unknown" : `≥ ${from}`;
  return like.bound === "upper" || lower === -Infinity ? `≤ ${to}` : `≈ ${from} to ${to}`;
}

/** What stands before a value that is not exact. */
export function signOf({ isApproximate, bound }: Pick<Figure, "isApproximate" | "bound">): string {
  return bound ? (bound === "upper" ? "≤ " : "≥ ") : isApproximate ? "≈ " : "";
}

/** To the last digit that the error cannot move by more than 1. With no such digit, it gives the range. */
function formatKnown(figure: Value, known: KnownRange, unit: LifeUnit): string {
  const { value, complement = 1 - value } = figure;
  const scale = value === known.estimate || known.estimate === 0 ? 1 : value / known.estimate;
  const range = scale === 1 ? known : { lower: scale * known.lower, upper: scale * known.upper, complement: undefined };
  const [size, { lower, upper }] = isNearOne(figure)
    ? [complement, range.complement ?? complementOf(range)]
    : [value, range];
  const error = lower === upper ? 0 : Math.max(size - lower, upper - size);
  // No more digits are shown than of an exact figure.
  if (error === 0 || error < Math.min(Math.abs(size) / 1e4, 1)) return signOf(figure) + formatPlain(figure, unit);
  const hasDigit = error <= Math.min(10 ** decadeOf(size), Math.abs(size) / 2) && Number.isFinite(error);
  return hasDigit ? `≈ ${formatRounded(figure, unit, error, withinError)}` : formatRange(range, figure, unit);
}

/** A figure's value in the words that a person reads. */
export const formatValue = (figure: Value, unit: LifeUnit): string =>
  figure.range && !figure.bound ? formatKnown(figure, figure.range, unit) : signOf(figure) + formatPlain(figure, unit);
