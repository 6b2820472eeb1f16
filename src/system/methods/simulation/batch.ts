import { RandomStream } from "../../../math/random.js";
import { countIn, emptyTally, observe, type Tally } from "../../../solvers/simulation/tally.js";
import { buffersCost, type Costs, type Throughput } from "../../features/operations.js";
import { crewTime } from "../../features/shifts.js";
import { policyOf } from "../../model/model.js";
import { CauseFinder } from "../../semantics/causes.js";
import { BiasedRuns } from "./biased-runs.js";
import { type Batch, type Job, readJob } from "./job.js";
import { countCause } from "./outage-causes.js";
import { productionObserver } from "./production/observe.js";
import { binOf, type Quantities, quantitiesOf } from "./quantities.js";
import { Simulator } from "./simulator.js";
import { samplerOf } from "./unit-state.js";

/** The work that a batch may spend on the causes of outages. Its later runs go without, since only shares are wanted. */
const causeSteps = 60_000;

/** Plays the batches of one job. */
class Player {
  readonly #job: Job;
  readonly #simulator: Simulator;
  readonly #biased: BiasedRuns | undefined;
  readonly #quantities: Quantities;
  readonly #horizon: number;
  readonly #costs: Costs | undefined;
  readonly #causes: CauseFinder;
  readonly #throughput: Throughput | undefined;
  readonly #observeProduction: ((tally: Tally) => void) | undefined;
  /** The events that this batch may still spend on going on to first failures. */
  #spareEvents = 0;

  constructor(job: Job) {
    this.#job = job;
    this.#simulator = new Simulator(job);
    if (job.isPaired) this.#simulator.simulation.pair(new RandomStream(job.seed).split(Number(job.isBiased ?? false)));
    this.#horizon = job.marks.at(-1) ?? 0;
    this.#biased = job.isBiased ? new BiasedRuns(this.#simulator, job.marks) : undefined;
    this.#quantities = quantitiesOf(job);
    this.#costs = policyOf(job.model, "costs");
    this.#causes = new CauseFinder(this.#simulator.simulation.layout);
    const [throughput, { production }] = [policyOf(job.model, "throughput"), this.#simulator];
    this.#throughput = throughput;
    this.#observeProduction =
      throughput && production && productionObserver(production, throughput, job, this.#quantities);
  }

  play({ index, first, runs }: Batch): Tally {
    const simulator = this.#simulator;
    const { simulation, phases, log, reactions } = simulator;
    const findCause = (): number[] => this.#causes.find(reactions.now);
    this.#causes.steps = 0;
    const tally = emptyTally(this.#quantities.count);
    if (!this.#job.isPaired)
      simulation.random = new RandomStream(this.#job.seed).split(2 * index + Number(this.#job.isBiased ?? false));
    simulation.run = first;
    this.#spareEvents = this.#job.seeksFailure === "always" ? Infinity : 20 * runs + 2e5;
    for (; tally.runs < runs; tally.runs++, simulation.run++) {
      log.findCause = this.#job.notesCauses && this.#causes.steps < causeSteps ? findCause : undefined;
      if (this.#biased) this.#observeMarks(tally, this.#biased.play(), this.#biased.failureWeight);
      else {
        simulator.start();
        simulator.advance(phases ? Infinity : this.#horizon, phases && (() => phases.isOver));
        simulator.close(phases ? simulation.now : this.#horizon);
        this.#observeMarks(tally, 1, 1);
        this.#observeRun(tally);
        this.#observeLife(tally);
      }
      tally.events += simulator.events;
    }
    return tally;
  }

  #observeMarks(tally: Tally, weight: number, failureWeight: number): void {
    const { outages, outagesBy, downAt, downtimeBy, causes } = this.#simulator.log;
    if (outages === 0 || weight + failureWeight === 0) return;
    for (const { events, length } of causes) countCause(tally, events, weight, weight * length);
    this.#quantities.marks.forEach(({ failed, down, downtime }, mark) => {
      if (outagesBy[mark] > 0) observe(tally, failed, failureWeight);
      observe(tally, down, weight * downAt[mark]);
      observe(tally, downtime, weight * downtimeBy[mark]);
    });
  }

  #observeRun(tally: Tally): void {
    const { log, simulation, workshop, phases } = this.#simulator;
    const own = this.#quantities;
    const { outages, downtime } = log;
    observe(tally, own.outages, outages);
    observe(tally, own.downtime, downtime);
    observe(tally, own.outagesTimesDowntime, outages * downtime);
    this.#observeProduction?.(tally);
    if (outages > 0) countIn(tally, "outages", outages);
    for (const length of log.lengths) countIn(tally, "lengths", binOf(length));
    for (const unit of simulation.units) {
      const at = own.units[unit.index];
      observe(tally, at.failures, unit.failures);
      observe(tally, at.downtime, unit.downtime);
      observe(tally, at.outages, unit.outages);
      observe(tally, at.blamed, unit.blamed);
      observe(tally, at.services, unit.services);
    }
    workshop.teams.forEach(({ busy, waiting }, team) => {
      observe(tally, own.teams[team].busy, busy);
      observe(tally, own.teams[team].waiting, waiting);
    });
    workshop.stores.forEach((store, pool) => {
      for (const key of ["demands", "stockOuts", "orders", "waiting", "shelved"] as const)
        observe(tally, own.pools[pool][key], store[key]);
      observe(tally, own.pools[pool].anyStockOut, Number(store.stockOuts > 0));
    });
    own.phases.forEach((at, phase) => {
      const [before, atStart = 0, byEnd = 0] = [
        phases?.failedByEnd[phase - 1] ?? 0,
        phases?.failedAtStart[phase],
        phases?.failedByEnd[phase],
      ];
      observe(tally, at.failed, byEnd);
      observe(tally, at.failsAtStart, atStart - before);
      observe(tally, at.failsIn, byEnd - before);
      observe(tally, at.down, phases?.downAtEnd[phase] ?? 0);
    });
    if (this.#job.settledAt !== undefined) this.#observeSettled(tally, this.#job.settledAt);
    if (this.#costs) this.#observeCosts(tally, this.#costs);
  }

  #observeSettled(tally: Tally, mark: number): void {
    const { outages, downtime, outagesBy, downtimeBy } = this.#simulator.log;
    const own = this.#quantities;
    // An outage by the calendar at either end falls after that mark, so that it is counted at one end only.
    const [count, down] =
      outages === 0 ? [0, 0] : [outagesBy[outagesBy.length - 1] - outagesBy[mark], downtime - downtimeBy[mark]];
    const up = this.#horizon - this.#job.marks[mark] - down;
    observe(tally, own.settledOutages, count);
    observe(tally, own.settledDown, down);
    observe(tally, own.settledUp, up);
    observe(tally, own.settledDownTimesOutages, count * down);
    observe(tally, own.settledUpTimesOutages, count * up);
  }

  #observeCosts(tally: Tally, { labour, crew, downtime, outage, lostOutput }: Costs): void {
    const { log, simulation, workshop, scheduled, production } = this.#simulator;
    const own = this.#quantities;
    // A flow network is down when it delivers nothing.
    const isNetwork = production && this.#throughput?.when === undefined;
    const [downFor, outages] = isNetwork ? [production.stoppedTime, production.stops] : [log.downtime, log.outages];
    const costs = [
      [
        own.partsCost,
        simulation.units.reduce((sum, { repairsBegun, unit }) => sum + repairsBegun * (unit.repairCost ?? 0), 0),
      ],
      [own.plannedCost, workshop.plannedCost + scheduled.inspectionCost],
      [own.labourCost, labour * simulation.units.reduce((sum, unit) => sum + unit.labour, 0)],
      [own.crewsCost, crew * workshop.teams.reduce((sum, { team }) => sum + crewTime(team, simulation.now), 0)],
      [
        own.sparesCost,
        workshop.stores.reduce(
          (sum, { pool, shelved, orders }) => sum + pool.holdingCost * shelved + pool.orderCost * orders,
          0,
        ),
      ],
      [own.downtimeCost, downtime * downFor + outage * outages + lostOutput * (production?.lost ?? 0)],
    ];
    for (const [quantity, cost] of costs) observe(tally, quantity, cost);
    observe(
      tally,
      own.totalCost,
      costs.reduce((sum, [, cost]) => sum + cost, buffersCost(this.#throughput, simulation.now)),
    );
  }

  /** Goes on past the horizon, as far as the first failure is still of interest. */
  #observeLife(tally: Tally): void {
    const simulator = this.#simulator;
    const { log, simulation } = simulator;
    const { mission, seeksFailure } = this.#job;
    const own = this.#quantities;
    if (mission) {
      const length = Math.min(samplerOf(mission.length).draw(simulation.random), mission.atMost ?? Infinity);
      if (log.outages === 0) simulator.advance(length, () => simulation.isDown);
      observe(tally, own.missionFailed, Number(log.firstFailure <= length));
    }
    if (!seeksFailure || tally.hits[own.abandonedSearch] > 0) return;
    this.#spareEvents += 2 * simulator.events;
    const isCut =
      log.outages === 0 &&
      simulator.advance(Infinity, () => simulation.isDown || --this.#spareEvents < 0) &&
      !simulation.isDown;
    if (isCut) observe(tally, own.abandonedSearch, 1);
    else observe(tally, log.outages > 0 ? own.life : own.endlessLife, log.outages > 0 ? log.firstFailure : 1);
  }
}

let last: { readonly job: string; readonly player: Player } | undefined;

/** Plays one batch of a job that `writeJob` wrote. Its tally depends on nothing else. */
export function playBatch(job: string, batch: Batch): Tally {
  if (last?.job !== job) last = { job, player: new Player(readJob(job)) };
  return last.player.play(batch);
}
