// The range of each figure that came from a truncated chain, or from a simulation of one module.
import { byName, isRecord, present } from "../../common/records.js";
import { normalQuantile } from "../../math/special-functions.js";
import type { Bounds } from "../methods/method.js";
import { downAt } from "../methods/processes.js";
import { availabilityAt, overMission } from "./course-figures.js";
import type { FigureRequest } from "./request.js";
import type { FiguresAtTime, Mirror, Range, Ranged, Truncation } from "./result.js";
import { steadyStateOf } from "./time-figures.js";

const around = (values: readonly number[]): Range => ({ lower: Math.min(...values), upper: Math.max(...values) });

/** For the keys of `given` that every end has. */
function rangesOfKeys<Row extends object>(given: Row, ends: readonly Partial<Row>[]): Mirror<Row, Range> {
  const entries = Object.entries(given).flatMap(([key, value]) => {
    const values = [value, ...ends.map((end) => Reflect.get(end, key))];
    return key === "time" || values.includes(undefined)
      ? []
      : [[key, around(values.filter((own) => !Number.isNaN(own)))]];
  });
  return Object.fromEntries(entries);
}

function lifeRow({ best, worst }: Bounds, time: number, age: number | undefined): Partial<FiguresAtTime>[] {
  return [
    [best, worst],
    [worst, best],
  ].map(([own, other]) => ({
    reliability: own.at(time).up,
    unreliability: own.at(time).down,
    conditionalReliability: age === undefined ? undefined : Math.min(1, own.at(age + time).up / other.at(age).up),
  }));
}

export function rangesOf(
  figures: Ranged,
  availability: Bounds | undefined,
  life: Bounds | undefined,
  { age, year, mission }: FigureRequest,
): Mirror<Ranged, Range> {
  const [ofAvailability, ofLife] = [availability, life].map((own) => (own ? [own.best, own.worst] : []));
  const { probability, at, mttf, steadyState } = figures;
  const last = at?.at(-1)?.time;
  const rows = at?.map((row) => ({
    ...(life && rangesOfKeys(row, lifeRow(life, row.time, age))),
    ...(availability &&
      rangesOfKeys(
        row,
        ofAvailability.map((side) => availabilityAt(side, row.time)),
      )),
  }));
  const longRuns = availability && steadyState ? ofAvailability.map((side) => side.longRun()) : [];
  const corners = longRuns.flatMap((chances) =>
    longRuns.map(({ frequency }) => steadyStateOf({ ...chances, frequency }, year)),
  );
  const missions = (): object[] =>
    ofLife.flatMap((side) => {
      const { up, down } = mission ? overMission(side, mission.length, mission.atMost) : {};
      return { reliability: up, unreliability: down };
    });
  return present({
    probability:
      availability && probability !== undefined
        ? around([probability, ...ofAvailability.map((side) => downAt(side, last ?? Infinity))])
        : undefined,
    at: rows,
    mttf: life && mttf !== undefined ? around([mttf, ...ofLife.map((side) => side.upTime())]) : undefined,
    steadyState: availability && steadyState && rangesOfKeys(steadyState, corners),
    mission: life && figures.mission && rangesOfKeys(figures.mission, missions()),
  });
}

export function truncationOf(ranges: Mirror<Ranged, Range>, times: readonly number[]): Truncation {
  return present({
    ...ranges,
    at: ranges.at?.map((row, index) => ({ ...row, time: times[index] })),
    unavailability: ranges.steadyState?.unavailability,
  });
}

/** The standard errors that intervals at a confidence stand for. */
export function errorsOf(intervals: Mirror<Ranged, Range>, confidence: number): Mirror<Ranged, number> {
  const width = -2 * normalQuantile((1 - confidence) / 2);
  const errorOf = (part: unknown): unknown => {
    if (Array.isArray(part)) return part.map(errorOf);
    if (!isRecord(part)) return part;
    if (typeof part.lower === "number" && typeof part.upper === "number") return (part.upper - part.lower) / width;
    return Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, errorOf(inner)]));
  };
  return errorOf(intervals) as Mirror<Ranged, number>;
}

/** The same paths as in `estimate`, with a range for each number that moves. */
export function rangesBetween(estimate: unknown, ends: readonly unknown[]): unknown {
  if (typeof estimate === "number") {
    const values = [estimate, ...ends.filter((end): end is number => typeof end === "number" && !Number.isNaN(end))];
    const range: Range = { lower: Math.min(...values), upper: Math.max(...values) };
    return range.lower < range.upper ? range : undefined;
  }
  const inner = (key: string | number): unknown =>
    rangesBetween(
      Reflect.get(estimate as object, key),
      ends.map((end) => end && Reflect.get(end, key)),
    );
  if (Array.isArray(estimate)) return estimate.map((_, at) => inner(at) ?? {});
  const entries = isRecord(estimate)
    ? Object.keys(estimate)
        .map((key) => [key, inner(key)] as const)
        .filter(([, own]) => own !== undefined)
    : [];
  return entries.some(([, own]) => !Array.isArray(own) || own.some((row) => Object.keys(row).length > 0))
    ? byName(entries)
    : undefined;
}
