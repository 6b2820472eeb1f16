import { unitsOf } from "../../features/definition.js";
import type { SparePool } from "../../features/operations.js";
import type { SimulationState } from "./simulation-state.js";
import { optionalSampler, type UnitState } from "./unit-state.js";

/** One pool of spare parts in one run. */
export class Store {
  readonly pool: SparePool;
  /** Over the run: parts asked for, how often none was there, orders, and the time that units waited and parts lay. */
  demands = 0;
  stockOuts = 0;
  orders = 0;
  waiting = 0;
  shelved = 0;
  readonly #simulation: SimulationState;
  readonly #timer: number;
  readonly #owed: UnitState[] = [];
  /** When the orders will come, latest first. */
  readonly #deliveries: number[] = [];
  #onShelf = 0;
  #since = 0;

  /** `onPart` hears that a unit which had to wait has its part. */
  constructor(pool: SparePool, simulation: SimulationState, onPart: (unit: UnitState) => void) {
    this.pool = pool;
    this.#simulation = simulation;
    for (const index of unitsOf(pool)) simulation.units[index].store = this;
    this.#timer = simulation.addTimer(() => {
      this.account();
      this.#deliveries.pop();
      const served = this.#owed.splice(0, pool.order);
      this.#onShelf += pool.order - served.length;
      this.#reorder();
      served.forEach(onPart);
    });
  }

  reset(): void {
    this.#owed.length = 0;
    this.#deliveries.length = 0;
    this.#onShelf = this.pool.stock;
    this.#since = this.demands = this.stockOuts = this.orders = this.waiting = this.shelved = 0;
    this.#reorder();
  }

  /** Brings the totals up to now. */
  account(): void {
    const elapsed = this.#simulation.now - this.#since;
    this.waiting += elapsed * this.#owed.length;
    this.shelved += elapsed * this.#onShelf;
    this.#since = this.#simulation.now;
  }

  /** Whether the unit has its part at once. One that is waiting already keeps its place. */
  take(unit: UnitState): boolean {
    if (this.#owed.includes(unit)) return false;
    const isThere = this.#onShelf > 0;
    this.account();
    this.demands++;
    if (isThere) this.#onShelf--;
    else this.#owed.push(unit);
    this.stockOuts += isThere ? 0 : 1;
    this.#reorder();
    return isThere;
  }

  /** For a unit that no longer needs the part that it may be waiting for. */
  forget(unit: UnitState): void {
    const place = this.#owed.indexOf(unit);
    if (place < 0) return;
    this.account();
    this.#owed.splice(place, 1);
  }

  #reorder(): void {
    const { order, reorderAt } = this.pool;
    const { now, calendar } = this.#simulation;
    const leadTime = optionalSampler(this.pool.leadTime);
    const deliveries = this.#deliveries;
    while (leadTime && this.#onShelf + order * deliveries.length - this.#owed.length <= reorderAt) {
      const due = now + this.#simulation.draw(leadTime);
      deliveries.splice(deliveries.findLastIndex((other) => other > due) + 1, 0, due);
      this.orders++;
    }
    calendar.set(this.#timer, deliveries.at(-1) ?? Infinity);
  }
}
