// Processes that are made from others.
import { lazy } from "../../common/lazy.js";
import { integrate, integrateSurvival, pointsBetween } from "../../math/quadrature.js";
import { meanLifeByPeriods } from "../../solvers/markov/periodic-life.js";
import { balanced, type Process, type UpDown } from "../../solvers/markov/process.js";
import { commonPeriod } from "../../solvers/markov/scheduled.js";
import type { IndependentSystem } from "./decision-diagram/independent-system.js";
import type { UnitCurve } from "./decision-diagram/unit-curve.js";

/** Of a chance, or of a `whole` time. */
export const fromDown = (down: number, whole = 1): UpDown => ({
  up: whole - Math.min(whole, down),
  down: Math.min(whole, down),
});

export function processOfSystem(system: IndependentSystem, tolerance?: number): Process {
  return {
    tolerance,
    at: (time) => system.at(time),
    totals(time) {
      const [{ up, down }] = system.meansUpTo([time]);
      return { up: up * time, down: down * time };
    },
    intensity: (time) => (system.staysDown && system.dependsOnTime ? system.density(time) : undefined),
    failures(time) {
      const frequency = system.meanFrequencyUpTo(time);
      return frequency === undefined ? undefined : frequency * time;
    },
    longRun: () => system.longRun(),
    upTime: () => system.meanLife(),
  };
}

export function curveOfProcess(process: Process, horizon: number): UnitCurve {
  let last = { time: Number.NaN, up: 0, down: 0 };
  const at = (time: number): UpDown => {
    if (time !== last.time) last = { time, ...process.at(time) };
    return last;
  };
  const hasIntensity = lazy(() => process.intensity(0) !== undefined);
  const intensity = (time: number): number => process.intensity(time) ?? Number.NaN;
  return {
    down: (time) => at(time).down,
    up: (time) => at(time).up,
    density: intensity,
    get intensity() {
      return hasIntensity() ? intensity : undefined;
    },
    longRun: lazy(() => process.longRun()),
    breakpoints: () => process.jumpTimes?.(horizon) ?? [],
    isNumerical: process.tolerance !== undefined,
    isPeriodic: process.jumpTimes !== undefined,
  };
}

/** The chance of being down at a time, or at Infinity in the long run. */
export const downAt = (process: Process, time: number): number =>
  (time === Infinity ? process.longRun() : process.at(time)).down;

/** A life from its curve. */
export function lifeFromCurve(
  at: Process["at"],
  intensity: Process["intensity"],
  lasting: () => UpDown,
  upTime: () => number,
): Process {
  const total = (side: keyof UpDown, time: number): number =>
    integrate((t) => at(t)[side], pointsBetween(0, time, [time / 16, time / 256, time / 4096]), { tolerance: 1e-9 });
  return {
    at,
    intensity,
    totals: (time) => ({ up: total("up", time), down: total("down", time) }),
    failures: (time) => at(time).down,
    longRun: () => ({ ...lasting(), frequency: 0 }),
    upTime: lazy(upTime),
  };
}

const product = (parts: readonly UpDown[]): UpDown =>
  parts.reduce((all, { up, down }) => balanced(all.up * up, all.down + all.up * down), { up: 1, down: 0 });

/** The first of several independent lives to end. */
export function firstOf(lives: readonly Process[]): Process {
  if (lives.length === 1) return lives[0];
  const at = (time: number): UpDown => product(lives.map((life) => life.at(time)));
  const intensity = (time: number): number | undefined => {
    let [up, density] = [1, 0];
    for (const life of lives) {
      const [own, chance] = [life.intensity(time), life.at(time).up];
      if (own === undefined) return undefined;
      [up, density] = [up * chance, density * chance + up * own];
    }
    return density;
  };
  const lasting = (): UpDown => product(lives.map((life) => life.longRun()));
  const periodic = lives.filter((life) => life.jumpTimes);
  const upTime = (): number => {
    if (periodic.length === 0) return lasting().up > 0 ? Infinity : integrateSurvival((t) => at(t).up, 1000);
    const periods = periodic.flatMap(({ period }) => period ?? []);
    const period = periods.length === periodic.length ? commonPeriod(periods) : undefined;
    return meanLifeByPeriods({
      at,
      period,
      jumpTimes: (end) => [...new Set(periodic.flatMap((life) => life.jumpTimes?.(end) ?? []))],
    });
  };
  const tolerance = Math.max(...lives.map((life) => life.tolerance ?? 0)) || undefined;
  return { ...lifeFromCurve(at, intensity, lasting, upTime), tolerance };
}

/** At the very time of a renewal, the state is that just before. */
export function roundsIn(time: number, period: number): [rounds: number, rest: number] {
  const rounds = Math.max(0, Math.ceil((time / period) * (1 - 1e-12)) - 1);
  return [rounds, Math.min(period, time - rounds * period)];
}

/** The availability of something that is made new at every multiple of `period`. */
export function renewedAvailability(process: Process, period: number): Process {
  const whole = lazy(() => process.totals(period));
  // A renewal draws the fixed probabilities again, so it can itself bring the system down.
  const failuresEach = (): number | undefined => {
    const within = process.failures(period);
    return within === undefined ? undefined : within + process.at(period).up * process.at(0).down;
  };
  const totals = (time: number): UpDown => {
    const [rounds, rest] = roundsIn(time, period);
    const part = process.totals(rest);
    return rounds === 0 ? part : { up: part.up + rounds * whole().up, down: part.down + rounds * whole().down };
  };
  return {
    tolerance: process.tolerance,
    at: (time) => process.at(roundsIn(time, period)[1]),
    totals,
    intensity: (time) => process.intensity(roundsIn(time, period)[1]),
    failures(time) {
      const [rounds, rest] = roundsIn(time, period);
      const [part, each] = [process.failures(rest), failuresEach()];
      return part === undefined || each === undefined ? undefined : part + rounds * each;
    },
    longRun: () => ({
      ...balanced(whole().up / period, whole().down / period),
      frequency: (failuresEach() ?? Number.NaN) / period,
    }),
    upTime: () => Infinity,
  };
}

/** The same for its first failure. */
export function renewedLife(life: Process, period: number): Process {
  const round = lazy(() => life.at(period));
  const survived = (rounds: number): UpDown => {
    const log = rounds && rounds * (round().down < 0.5 ? Math.log1p(-round().down) : Math.log(round().up));
    return { up: Math.exp(log), down: -Math.expm1(log) + 0 };
  };
  const at = (time: number): UpDown => {
    const [rounds, rest] = roundsIn(time, period);
    return product([survived(rounds), life.at(rest)]);
  };
  const intensity = (time: number): number | undefined => {
    const [rounds, rest] = roundsIn(time, period);
    const density = life.intensity(rest);
    return density === undefined ? undefined : density * survived(rounds).up;
  };
  const lasting = (): UpDown => (round().down > 0 ? { up: 0, down: 1 } : { up: 1, down: 0 });
  return {
    ...lifeFromCurve(at, intensity, lasting, () => life.totals(period).up / round().down),
    tolerance: life.tolerance,
  };
}
