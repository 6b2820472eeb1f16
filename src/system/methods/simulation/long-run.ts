// Chooses the stretch of each run that stands for the long run.
import type { Control } from "../../../common/control.js";
import { limits } from "../../../common/limits.js";
import { constantRate } from "../../../math/distributions/create.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import { policiesOf, policyOf, type SystemModel } from "../../model/model.js";
import type { Unit } from "../../model/unit.js";
import { playBatch } from "./batch.js";
import { type Job, writeJob } from "./job.js";
import { quantitiesOf } from "./quantities.js";
import { calendarPeriod, eventsIn, timeBetweenFailures } from "./time-scales.js";

/** In times that the system takes to settle: the start that is thrown away, and the least that is watched. */
const [warmUp, watchedFor] = [12, 36];
/** A unit that ages must be renewed this often in the warm-up, as judged by a few runs. */
const [leastLives, trialRuns] = [6, 8];
/** The warm-up is not lengthened past this many events in a run. */
export const mostEvents = 200_000;

export interface LongRun {
  readonly marks: readonly [start: number, end: number];
  /** Units that age so slowly that they are still young at the start. */
  readonly young: readonly Unit[];
}

/** For the assumptions. `year` is a year in the study's unit, if that is a unit of time. */
export function describeLongRun(marks: readonly number[], year: number | undefined): string {
  const ends = marks.map((mark) => `${Number((mark / (year ?? 1)).toPrecision(3))}${year ? " y" : ""}`);
  return `the long run is taken as the time from ${ends.join(" to ")}${year ? "" : ", in the study's unit"}`;
}

/** The units whose age matters, and is taken away only as they are used. */
function ageingUnits(model: SystemModel): number[] {
  if (policyOf(model, "periodic-renewal")) return [];
  const ages = (life: Distribution | undefined): boolean => life !== undefined && constantRate(life) === undefined;
  const stressed = new Set(
    model.policies.flatMap((rule) => (rule.kind === "stress" && ages(rule.life) ? rule.units : [])),
  );
  return model.units.flatMap(({ behaviour, standby, maintenance }, unit) =>
    behaviour.kind === "timed" &&
    (ages(behaviour.life) || ages(standby?.life) || maintenance?.preventive?.age || stressed.has(unit))
      ? unit
      : [],
  );
}

/** How often each unit is made new or mended in a run. */
function livesIn(job: Job): (unit: number) => number {
  const restoration = policyOf(job.model, "restoration");
  const { sums } = playBatch(writeJob(job), { index: 0, first: 0, runs: trialRuns });
  const own = quantitiesOf(job);
  const lives = own.units.map(
    ({ failures, services }) => sums[failures] + sums[services] + (restoration ? sums[own.outages] : 0),
  );
  for (const rule of policiesOf(job.model, "renewal")) {
    const repairs = rule.sources.reduce((sum, unit) => sum + sums[own.units[unit].failures], 0);
    for (const unit of rule.units) lives[unit] += repairs;
  }
  return (unit) => lives[unit] / trialRuns;
}

/** `settling` knows nothing of how seldom a spare runs, or of stresses, so trial runs show whether it is long enough. */
export function longRunOf(model: SystemModel, seed: number, settling: number, control: Control): LongRun {
  const period = calendarPeriod(model);
  // Part of a period would hold too much or too little of the planned work, in every run alike.
  const whole = (time: number): number => (period ? period * Math.ceil(time / period - 1e-9) : time);
  const between = timeBetweenFailures(model) < Infinity ? timeBetweenFailures(model) : 0;
  const marksFor = (scale: number): LongRun["marks"] => {
    const stretches = Math.min(1e4, Math.max(watchedFor, Math.ceil((20 * between) / scale)));
    return [whole(warmUp * scale), whole(warmUp * scale) + whole(stretches * scale)];
  };
  const ageing = ageingUnits(model);
  let chosen: LongRun = { marks: marksFor(settling), young: [] };
  for (let scale = settling; ageing.length > 0; scale *= 4) {
    const marks = marksFor(scale);
    const job = { model, seed, marks };
    const events = eventsIn(job);
    if (scale > settling ? events > mostEvents || scale > 1e6 * settling : events > limits.runEvents) break;
    control.progress("Finding the long run", 0);
    const livesOf = livesIn(job);
    const young = ageing.filter((unit) => (livesOf(unit) * marks[0]) / marks[1] < leastLives);
    // A longer run is worth its cost only if some unit settles in it.
    if (scale === settling || young.length < chosen.young.length)
      chosen = { marks, young: young.map((unit) => model.units[unit]) };
    if (young.length === 0) break;
  }
  return chosen;
}
