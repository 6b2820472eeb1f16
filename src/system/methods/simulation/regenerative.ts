// A system whose units are all repaired starts afresh whenever all of them work again. So only the busy periods need
// simulating, each from one failure until then, and with importance sampling where outages are rare (Crane and Iglehart;
// Goyal and others). The cost does not depend on the horizon, and hardly on the number of units.
import type { Control } from "../../../common/control.js";
import { LimitError } from "../../../common/errors.js";
import { RandomStream } from "../../../math/random.js";
import { normalQuantile } from "../../../math/special-functions.js";
import { sum } from "../../../math/sum.js";
import { balanced, type Process, type UpDown } from "../../../solvers/markov/process.js";
import { emptyTally } from "../../../solvers/simulation/tally.js";
import { returnsToFirstInputs } from "../../features/standby.js";
import { refuses, type Support } from "../../features/support.js";
import type { ModuleWeakPoints } from "../../figures/causes.js";
import { policyOf, type SystemModel } from "../../model/model.js";
import { lifeOf, repairsOf, type Unit } from "../../model/unit.js";
import { CauseFinder } from "../../semantics/causes.js";
import { Unsupported } from "../markov/layout.js";
import type { ModuleRequest, Solved } from "../method.js";
import { fromDown, lifeFromCurve } from "../processes.js";
import { type Starts, startsOf, TimeBins } from "./cycle-course.js";
import { biasingSupport, FailureBiasing } from "./failure-biasing.js";
import { groups, relativeErrorOf } from "./groups.js";
import { causesIn, countCause } from "./outage-causes.js";
import { Removal } from "./removal.js";
import { Simulator } from "./simulator.js";
import { outageOf } from "./time-scales.js";

/** One plain period, for the length of a cycle, is played for this many biased ones. */
const biasedPerPlain = 6;
const [usualError, usualEvents] = [0.004, 5e6];
const mostError = 0.1;
/** A system that does not get back to new within this many events is too heavily loaded for this method. */
const mostEventsInPeriod = 20_000;
const causeSteps = 3e7;

export const regenerativeSupport: Support = {
  ...biasingSupport,
  standby: returnsToFirstInputs,
  "ride-through": ({ recharge }) => recharge === undefined,
  ...refuses("spare-pool", "throughput", "costs", "fixed-probability", "hidden-failure"),
};

/** The sums of one group of periods, by the time since each began. */
type Sums = Record<"down" | "outages" | "firstFailures" | "busy" | "busyUntilFailure", Float64Array>;

class Periods {
  readonly grid: TimeBins;
  readonly sums: readonly Sums[];
  /** Of leaving the new state. */
  readonly rate: number;
  rounds = 0;
  readonly simulator: Simulator;
  readonly #biasing: FailureBiasing;
  readonly #finder: CauseFinder;
  readonly #causes = emptyTally(0);
  readonly #downtime: Removal;
  readonly #length: Removal;
  readonly #ownDowntime: Float64Array;

  constructor(model: SystemModel, seed: number) {
    this.simulator = new Simulator({ model, seed, marks: [], isBiased: true });
    const { simulation } = this.simulator;
    simulation.random = new RandomStream(seed);
    this.simulator.start();
    this.#biasing = new FailureBiasing(this.simulator, Infinity);
    const { failing } = this.#biasing.hazards;
    this.rate = failing.total;
    if (!this.#biasing.isQuiet || this.rate === 0) throw new Unsupported("it is down when new, or never fails");
    const outages = model.units.map(outageOf).map((outage) => (outage < Infinity ? outage : 0));
    const restoration = policyOf(model, "restoration")?.time.mean ?? 0;
    this.grid = new TimeBins(outages.reduce((a, b) => Math.max(a, b), restoration) || 1);
    const empty = (): Float64Array => this.grid.empty();
    this.sums = Array.from({ length: groups }, () => ({
      down: empty(),
      outages: empty(),
      firstFailures: empty(),
      busy: empty(),
      busyUntilFailure: empty(),
    }));
    this.#finder = new CauseFinder(simulation.layout);
    const rates = outages.map((_, unit) => failing.get(unit));
    [this.#downtime, this.#length] = [0, 1].map(() => new Removal(rates, outages));
    this.#ownDowntime = new Float64Array(rates.length);
  }

  playRound(): void {
    for (const sums of this.sums) for (let period = 0; period <= biasedPerPlain; period++) this.#play(sums, period > 0);
    this.rounds++;
  }

  #play(sums: Sums, isBiased: boolean): void {
    const [grid, biasing] = [this.grid, this.#biasing];
    const { simulation, log, reactions } = this.simulator;
    const { failed, touched } = biasing.hazards;
    const lastEvent = this.simulator.events + mostEventsInPeriod;
    simulation.now = touched.length = 0;
    simulation.weight = 1;
    log.reset();
    reactions.forgetDraws();
    biasing.begin(isBiased);
    biasing.forceFailure();
    let [wasDown, downtime] = [false, 0];
    let cause: readonly number[] | undefined;
    while (!biasing.isQuiet) {
      const { now, isDown, weight } = simulation;
      const begins = isBiased && isDown && !wasDown;
      if (begins) {
        sums.outages[grid.binOf(now)] += weight;
        if (log.outages === 1) sums.firstFailures[grid.binOf(now)] += weight;
        cause = this.#finder.steps < causeSteps ? this.#finder.find(reactions.now) : undefined;
      }
      wasDown = isDown;
      if (!isBiased) for (const unit of failed) this.#ownDowntime[unit] -= now;
      const before = isBiased ? failed : failed.slice();
      if (!biasing.step(Infinity) || this.simulator.events > lastEvent)
        throw new Unsupported("it does not get back to new soon enough");
      if (!isBiased) for (const unit of before) this.#ownDowntime[unit] += simulation.now;
      if (!isBiased || !isDown) continue;
      const length = simulation.weight * (simulation.now - now);
      grid.spread(sums.down, now, simulation.now, simulation.weight);
      downtime += length;
      if (cause) countCause(this.#causes, cause, begins ? weight : 0, length);
    }
    if (failed.length > 0) throw new Unsupported("some unit is never repaired");
    if (isBiased) return this.#downtime.add(downtime, touched, simulation.now);
    grid.spread(sums.busy, 0, simulation.now, 1);
    grid.spread(sums.busyUntilFailure, 0, Math.min(simulation.now, log.firstFailure), 1);
    this.#length.add(simulation.now, touched, simulation.now);
  }

  /** The mean of some sums for one period: of each group, or of them all. */
  means(key: keyof Sums): Float64Array[] {
    const periods = this.rounds * (key === "busy" || key === "busyUntilFailure" ? 1 : biasedPerPlain);
    return this.sums.map((sums) => sums[key].map((amount) => amount / periods));
  }

  weakPoints(): ModuleWeakPoints {
    const periods = this.rounds * groups;
    const cycle = (busy: number): number => 1 / this.rate + busy / periods;
    const whole = cycle(this.#length.total);
    const units = Array.from(this.#ownDowntime, (downtime, unit) => ({
      share: 1 - ((this.#downtime.without(unit) / this.#downtime.total) * whole) / cycle(this.#length.without(unit)),
      unavailability: downtime / periods / whole,
    }));
    return { units, causes: causesIn(this.#causes), solver: "regenerative-simulation" };
  }
}

const meanOf = (all: readonly Float64Array[]): Float64Array =>
  all[0].map((_, bin) => sum(all.map((own) => own[bin])) / groups);

/** A figure that is linear in each group's sums, moved by `shift` standard errors. */
type Estimator = (key: keyof Sums, figure: (amounts: Float64Array, starts: Starts) => number) => number;

function estimatorsOf(periods: Periods, busyKey: "busy" | "busyUntilFailure"): (shift: number) => Estimator {
  const busy = periods.means(busyKey);
  const starts = startsOf(periods.grid, meanOf(busy), periods.rate);
  const ofCycle = relativeErrorOf(busy.map((own) => 1 / periods.rate + sum(own)));
  const means = new Map<keyof Sums, Float64Array[]>();
  return (shift) => (key, figure) => {
    const all = means.get(key) ?? periods.means(key);
    means.set(key, all);
    const values = all.map((amounts) => figure(amounts, starts));
    return (sum(values) / groups) * Math.exp(shift * Math.hypot(relativeErrorOf(values), ofCycle));
  };
}

const inLongRun = (amounts: Float64Array, { longRun }: Starts): number => longRun * sum(amounts);

function availabilityBy(estimate: Estimator, grid: TimeBins): Process {
  const over = (key: keyof Sums, kernel: "at" | "upTo", time: number): number =>
    estimate(key, (amounts, starts) => grid.convolve(amounts, time, starts[kernel]));
  return {
    at: (time) => fromDown(over("down", "at", time)),
    totals: (time) => fromDown(over("down", "upTo", time), time),
    intensity: (time) => over("outages", "at", time),
    failures: (time) => over("outages", "upTo", time),
    longRun: () => ({ ...fromDown(estimate("down", inLongRun)), frequency: estimate("outages", inLongRun) }),
    upTime: () => Infinity,
  };
}

function lifeBy(estimate: Estimator, grid: TimeBins): Process {
  const hazard = (kernel: "at" | "upTo", time: number): number =>
    estimate("firstFailures", (amounts, starts) => grid.convolve(amounts, time, starts[kernel]));
  const at = (time: number): UpDown => balanced(Math.exp(-hazard("upTo", time)), -Math.expm1(-hazard("upTo", time)));
  return lifeFromCurve(
    at,
    (time) => hazard("at", time) * at(time).up,
    () => ({ up: 0, down: 1 }),
    () => 1 / estimate("firstFailures", inLongRun),
  );
}

/** `events` is the work after which the result is given as it is. */
export function simulateCycles(
  model: SystemModel,
  { sampling, stopsAtFailure }: Pick<ModuleRequest, "sampling" | "stopsAtFailure">,
  control: Control,
  events = model.gates.length > 0 ? usualEvents / 2 : usualEvents,
): Solved {
  const isMended = (unit: Unit): boolean => repairsOf(unit).every(Boolean) || lifeOf(unit)?.mean === Infinity;
  if (!sampling || !model.units.every(isMended)) throw new Unsupported("some unit is never repaired");
  const periods = new Periods(model, sampling.seed);
  const wanted = sampling.relativeError ?? usualError;
  const errorOf = (key: keyof Sums): number => relativeErrorOf(periods.sums.map((sums) => sum(sums[key]))) || Infinity;
  const mostEvents = (sampling.relativeError ? 20 : 1) * events;
  const leastRounds = (sampling.runs ?? 0) / (groups * (biasedPerPlain + 1));
  let error = Infinity;
  for (let rounds = 32; periods.rounds < leastRounds || (error > wanted && periods.simulator.events < mostEvents); ) {
    periods.playRound();
    if (periods.rounds % 16 === 0) {
      const done = Math.max(periods.simulator.events / mostEvents, (wanted / error) ** 2);
      control.progress("Simulating the busy periods", Math.min(1, done, periods.rounds / leastRounds));
    }
    if (periods.rounds < rounds) continue;
    rounds *= 1.2;
    error = Math.max(errorOf("outages"), stopsAtFailure ? 0 : errorOf("down"));
  }
  if (!(errorOf("outages") < mostError)) throw new LimitError("Its outages are too rare for a simulation to find.");

  const simulated = { periods: periods.rounds * groups * (biasedPerPlain + 1), events: periods.simulator.events };
  const z = -normalQuantile((1 - sampling.confidence) / 2);
  const solved = (busy: "busy" | "busyUntilFailure", processBy: typeof lifeBy): Solved => {
    const estimators = estimatorsOf(periods, busy);
    const [best, process, worst] = [-z, 0, z].map((shift) => processBy(estimators(shift), periods.grid));
    return { process, ranges: { likely: { best, worst } }, solver: "regenerative-simulation", states: 0, simulated };
  };
  // The life is taken to end by chance alone, which needs few periods to fail, or few to be under way.
  const totalOf = (key: keyof Sums): number => sum(meanOf(periods.means(key)));
  const isMemoryless = totalOf("firstFailures") * periods.rate * totalOf("busyUntilFailure") < 0.01;
  const life = isMemoryless ? solved("busyUntilFailure", lifeBy) : undefined;
  if (!stopsAtFailure) return { ...solved("busy", availabilityBy), life, weakPoints: () => periods.weakPoints() };
  if (!life) throw new Unsupported("it fails too often within its busy periods");
  return life;
}
