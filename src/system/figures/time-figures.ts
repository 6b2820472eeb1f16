import { present } from "../../common/records.js";
import type { IndependentSystem } from "../methods/decision-diagram/independent-system.js";
import type { LongRun } from "../methods/decision-diagram/unit-curve.js";
import type { FiguresAtTime, SteadyState } from "./result.js";

/** Below this a reliability has too few digits left to divide by. */
const smallestDivisor = 1e-290;

export function figuresAtTimes(
  system: IndependentSystem,
  times: readonly number[],
  age: number | undefined,
): FiguresAtTime[] {
  const means = system.meansUpTo(times);
  const atAge = age !== undefined && system.staysDown ? system.at(age).up : 0;
  return times.map((time, index) => {
    const { up, down } = system.at(time);
    const density = system.staysDown && system.dependsOnTime ? system.density(time) : undefined;
    return present({
      time,
      ...(system.staysDown && { reliability: up, unreliability: down }),
      availability: up,
      unavailability: down,
      meanAvailability: means[index].up,
      meanUnavailability: means[index].down,
      density,
      hazard: density !== undefined && up > smallestDivisor ? density / up : undefined,
      conditionalReliability:
        age !== undefined && atAge > smallestDivisor ? Math.min(1, system.at(age + time).up / atAge) : undefined,
    });
  });
}

/** `year` is a year in the study's unit, if that is a unit of time. */
export function steadyStateOf({ up, down, frequency }: LongRun, year: number | undefined): SteadyState {
  const figures: { -readonly [Key in keyof SteadyState]: SteadyState[Key] } = {
    availability: up,
    unavailability: down,
    failureFrequency: frequency,
    meanUpTime: up / frequency,
  };
  if (down > 0 || frequency > 0) figures.meanDownTime = down / frequency;
  if (year !== undefined) [figures.downtimePerYear, figures.failuresPerYear] = [down * year, frequency * year];
  return figures;
}
