import type { Sampler } from "../../../solvers/simulation/sampler.js";
import { staysHidden } from "../../features/hidden-failure.js";
import type { PlannedWork } from "../../features/maintenance.js";
import { policiesOf } from "../../model/model.js";
import { Crews } from "./crews.js";
import type { Lives } from "./lives.js";
import { type SimulationState, WORK } from "./simulation-state.js";
import { Store } from "./store.js";
import {
  ABANDONED,
  DELAYED,
  HIDDEN,
  optionalSampler,
  READY,
  SERVICED,
  SHORT_OF_PART,
  type UnitState,
  WORKING,
} from "./unit-state.js";

/** Takes units from their failure, or from the call for planned work, back into service. */
export class Workshop {
  readonly teams: readonly Crews[];
  readonly stores: readonly Store[];
  /** Over the run. */
  plannedCost = 0;
  readonly #simulation: SimulationState;
  readonly #lives: Lives;
  readonly #renewTogether: (units: readonly number[]) => void;

  constructor(simulation: SimulationState, lives: Lives, renewTogether: (units: readonly number[]) => void) {
    const { model } = simulation;
    this.#simulation = simulation;
    this.#lives = lives;
    this.#renewTogether = renewTogether;
    this.teams = policiesOf(model, "team").map((team) => new Crews(team, simulation, (unit) => this.followWork(unit)));
    this.stores = policiesOf(model, "spare-pool").map(
      (pool) => new Store(pool, simulation, (unit) => this.#withPart(unit)),
    );
  }

  /** Fails a unit, if it works. */
  strike(unit: UnitState): void {
    if (unit.condition === WORKING) this.fail(unit, this.#lives.drawMode(unit), this.#lives.waits(unit.index));
  }

  fail(unit: UnitState, mode: number, isInWait: boolean): void {
    const { repairs, layout } = unit;
    this.#lives.pause(unit);
    unit.failures++;
    unit.repair = repairs[isInWait && repairs.length > layout.modes ? layout.modes + mode : mode];
    unit.condition = HIDDEN;
    unit.leftAt = this.#simulation.wave;
    this.#simulation.show(unit, mode);
    if (!staysHidden(unit.unit, mode, unit.repair !== undefined)) this.reveal(unit);
  }

  /** Finds a unit's failure, if it has a hidden one. */
  reveal(unit: UnitState): void {
    if (unit.condition !== HIDDEN) return;
    const delay = optionalSampler(unit.unit.delay);
    if (!unit.repair && !unit.test) unit.condition = ABANDONED;
    else if (!delay) this.#fetchPart(unit);
    else {
      // The repair takes the place of any planned work, and asks for its part after the delay.
      unit.planned = undefined;
      unit.store?.forget(unit);
      this.#beginWork(unit, DELAYED, delay);
    }
  }

  /** Calls for planned work. It does nothing to a unit that is being seen to already. */
  service(unit: UnitState, work: PlannedWork): void {
    if (unit.planned || !(unit.condition === WORKING || unit.condition === HIDDEN || unit.condition === ABANDONED))
      return;
    unit.planned = work;
    // The members of a common cause take the parts for its planned work.
    if (work.restores < 1 || unit.unit.strikes || !unit.store || unit.store.take(unit)) this.#withPart(unit);
    else this.#lives.retime(unit);
  }

  /** The delay, repair or planned work of a unit has run out. */
  finishWork(unit: UnitState): void {
    const { condition, planned, age } = unit;
    this.#stopWork(unit);
    if (condition === DELAYED) return this.#fetchPart(unit);
    if (condition === SERVICED) {
      unit.sinceService = 0;
      this.#putBack(unit, age * (1 - (planned?.restores ?? 1)));
      // A common failure only mirrors the work on its members, whose own end counts.
      if (planned?.duration || (!unit.unit.strikes && planned?.restores === 1)) this.#renewOthers(unit);
      return;
    }
    if (condition === READY) unit.crews?.leave(unit);
    if (unit.test && this.#simulation.happens(unit.test.badRepair, unit)) {
      unit.condition = HIDDEN;
      return;
    }
    const { restores = 1, isSinceLast = false } = unit.unit.maintenance?.imperfectRepair ?? {};
    const left = age - restores * (isSinceLast ? age - unit.ageAfterRepair : age);
    if (restores === 1) unit.sinceService = 0;
    this.#putBack(unit, left);
    if (unit.store?.pool.sources?.includes(unit.index)) this.#supplyMembers(unit);
    this.#renewOthers(unit);
  }

  /** Makes a unit new at once, whatever was under way. One with no life stays as it is. */
  renew(unit: UnitState): void {
    if (!unit.life) return;
    this.#stopWork(unit);
    if (unit.condition === READY) unit.crews?.leave(unit);
    unit.store?.forget(unit);
    unit.sinceService = 0;
    this.#putBack(unit, 0);
  }

  /** Must follow any change in whether the work on a unit can go on. */
  followWork(unit: UnitState): void {
    const simulation = this.#simulation;
    const goesOn =
      unit.work !== undefined && !simulation.isFrozen && (unit.condition !== READY || !unit.crews || unit.hasCrew);
    if (goesOn === unit.isAtWork) return;
    this.accountWork(unit);
    unit.isAtWork = goesOn;
    simulation.start(unit.index, goesOn ? Math.max(0, unit.workLeft) : Infinity, unit.work?.rate ?? 0);
  }

  /** Brings the work on a unit up to now. */
  accountWork(unit: UnitState): void {
    const done = unit.isAtWork ? this.#simulation.now - unit.since : 0;
    unit.workLeft -= done;
    if (unit.condition !== DELAYED) unit.labour += done;
    if (unit.condition !== WORKING) unit.since = this.#simulation.now;
  }

  #renewOthers({ layout }: UnitState): void {
    if (layout.renews.length > 0) this.#renewTogether(layout.renews);
  }

  /** The repair of a common failure has had one part. Each further member needs its own. */
  #supplyMembers({ layout, index: failure }: UnitState): void {
    const members = (layout.follows?.sources ?? []).map((index) => this.#simulation.units[index]);
    for (const member of members.filter(({ store }) => store).slice(1)) {
      if (member.condition !== WORKING || member.store?.take(member)) continue;
      this.#lives.pause(member);
      [member.condition, member.repair, member.planned] = [SHORT_OF_PART, member.repairs[0], undefined];
      member.leftOutBy = failure;
      this.#simulation.show(member, 0);
    }
  }

  #fetchPart(unit: UnitState): void {
    unit.condition = SHORT_OF_PART;
    unit.planned = undefined;
    if (!unit.store || unit.store.take(unit)) this.#withPart(unit);
  }

  #withPart(unit: UnitState): void {
    const { planned } = unit;
    if (planned) return this.#beginService(unit, planned);
    unit.repairsBegun++;
    // A tested unit with no repair time is mended at once.
    if (!unit.repair) return this.finishWork(unit);
    this.#beginWork(unit, READY, unit.repair);
    unit.crews?.join(unit);
  }

  #beginService(unit: UnitState, work: PlannedWork): void {
    const duration = optionalSampler(work.duration);
    this.#stopWork(unit);
    this.#lives.pause(unit);
    unit.services++;
    this.plannedCost += work.cost;
    if (unit.condition === WORKING) unit.leftAt = this.#simulation.wave;
    unit.condition = SERVICED;
    if (!duration) return this.finishWork(unit);
    if (unit.shownMode < 0) this.#simulation.show(unit, this.#lives.drawMode(unit));
    else this.#simulation.onChange?.(unit);
    this.#beginWork(unit, SERVICED, duration);
  }

  #beginWork(unit: UnitState, condition: number, length: Sampler): void {
    unit.condition = condition;
    unit.work = length;
    unit.workLeft = this.#simulation.draw(length, this.#simulation.streamOf(unit.index, WORK));
    this.followWork(unit);
  }

  #stopWork(unit: UnitState): void {
    unit.work = undefined;
    this.followWork(unit);
  }

  #putBack(unit: UnitState, age: number): void {
    if (unit.condition !== WORKING) unit.backAt = this.#simulation.wave;
    unit.condition = WORKING;
    unit.planned = undefined;
    unit.isInTest = false;
    this.#simulation.show(unit, -1);
    unit.leftOutBy = undefined;
    this.#lives.begin(unit, age);
  }
}
