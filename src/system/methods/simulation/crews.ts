import type { Sampler } from "../../../solvers/simulation/sampler.js";
import { shiftAt } from "../../features/shifts.js";
import type { Team } from "../../features/team.js";
import { isInForce } from "../../semantics/snapshot.js";
import type { SimulationState } from "./simulation-state.js";
import { optionalSampler, type UnitState } from "./unit-state.js";

/** One team in one run: its queue, and who has its crews. */
export class Crews {
  readonly team: Team;
  /** Over the run: crew time at work, and the time that units waited for a crew. */
  busy = 0;
  waiting = 0;
  readonly #simulation: SimulationState;
  readonly #onChange: (unit: UnitState) => void;
  readonly #travel: Sampler | undefined;
  readonly #timer: number;
  /** In the order of service. */
  readonly #queue: UnitState[] = [];
  readonly #shiftTimer: number;
  /** The crews on shift. It is kept up only as far as there is work for them. */
  #onShift: number;
  #isPresent = true;
  #travelLeft = Infinity;
  #since = 0;

  /** `onChange` hears that a unit has gained or lost a crew. */
  constructor(team: Team, simulation: SimulationState, onChange: (unit: UnitState) => void) {
    this.team = team;
    this.#simulation = simulation;
    this.#onChange = onChange;
    this.#travel = optionalSampler(team.travel);
    this.#timer = simulation.addTimer(() => {
      this.account();
      this.#isPresent = true;
      this.#assign(0, team.crews);
    });
    this.#onShift = team.crews;
    this.#shiftTimer = team.shifts
      ? simulation.addTimer(() => {
          this.account();
          this.#followShifts();
        })
      : -1;
    team.units.forEach((index, position) => {
      simulation.units[index].crews = this;
      simulation.units[index].rank = team.ranks[position];
    });
  }

  reset(): void {
    this.#queue.length = 0;
    this.#isPresent = !this.#travel;
    this.#travelLeft = Infinity;
    this.#since = 0;
    this.busy = 0;
    this.waiting = 0;
  }

  /** Brings the totals up to now. */
  account(): void {
    const elapsed = this.#simulation.now - this.#since;
    const served = this.#isPresent && !this.#simulation.isFrozen ? Math.min(this.#onShift, this.#queue.length) : 0;
    this.busy += elapsed * served;
    this.waiting += elapsed * (this.#queue.length - served);
    this.#since = this.#simulation.now;
  }

  join(unit: UnitState): void {
    const queue = this.#queue;
    this.account();
    unit.readyAt = this.#simulation.instant;
    let place = queue.length;
    for (; place > 0 && this.#order(unit, queue[place - 1]) < 0; place--) queue[place] = queue[place - 1];
    queue[place] = unit;
    if (this.#travel && !this.#isPresent && queue.length === 1) this.#simulation.startDrawn(this.#timer, this.#travel);
    if (this.team.shifts) return this.#followShifts();
    this.#assign(this.#onShift, this.#onShift + 1);
    this.#assign(place, place + 1);
  }

  leave(unit: UnitState): void {
    this.account();
    this.#queue.splice(this.#queue.indexOf(unit), 1);
    unit.hasCrew = false;
    if (this.#onShift > 0) this.#assign(this.#onShift - 1, this.#onShift);
    if (this.team.shifts && this.#queue.length === 0) this.#simulation.cancel(this.#shiftTimer);
  }

  /** A team with nothing to do at the end of an instant goes away. */
  rest(): void {
    if (!this.#travel || this.#queue.length > 0) return;
    this.#isPresent = false;
    this.#travelLeft = Infinity;
    this.#simulation.cancel(this.#timer);
  }

  reorder(): void {
    this.#queue.sort((a, b) => this.#order(a, b));
    this.#assign(0, this.#queue.length);
  }

  /** Stops or resumes a journey, as the simulation has just been frozen or freed. */
  followFreeze(): void {
    const simulation = this.#simulation;
    const left = Math.min(simulation.timeLeft(this.#timer), this.#travelLeft);
    this.#travelLeft = simulation.isFrozen ? left : Infinity;
    simulation.start(this.#timer, simulation.isFrozen ? Infinity : left, this.#travel?.rate ?? 0);
  }

  #followShifts(): void {
    if (!this.team.shifts) return;
    const { crews, ends, falls } = shiftAt(this.team.shifts, this.#simulation.now, this.#queue.length);
    this.#onShift = crews;
    // Rounding must not leave the last moment of a repair over for the next shift.
    this.#simulation.calendar.set(this.#shiftTimer, falls ? ends * (1 + 1e-13) : ends);
    this.#assign(0, this.team.crews + 1);
  }

  #order(a: UnitState, b: UnitState): number {
    return (
      Number(isInForce(b.layout, this.#simulation)) - Number(isInForce(a.layout, this.#simulation)) ||
      a.rank - b.rank ||
      a.readyAt - b.readyAt ||
      a.index - b.index
    );
  }

  #assign(from: number, to: number): void {
    for (let place = from; place < Math.min(to, this.#queue.length); place++) {
      const unit = this.#queue[place];
      const hasCrew = this.#isPresent && place < this.#onShift;
      if (hasCrew === unit.hasCrew) continue;
      unit.hasCrew = hasCrew;
      this.#onChange(unit);
    }
  }
}
