import { type Blame, CAPACITY, IN_SERVICE, NO_UNIT, type PartNode, RAMP_UP } from "../../../flow/capacities.js";
import { CAN_DRAW, type Shortage } from "../../../flow/dispatch.js";
import { LossAccounts } from "../../../flow/loss-accounts.js";
import { Debts } from "./debts.js";
import type { KnownFlows, Situation } from "./known-flows.js";
import type { Plant } from "./plant.js";
import type { Missing, Tank } from "./tank.js";

/** The rate of a shortage, divided. */
interface Explained {
  /** What no buffer could make good, and what else would be short with every unit in service. */
  beyondReach: number;
  capacity: number;
  /** The rest. */
  readonly debts: Debts;
}

/** Follows each shortage from the units that cause it, through the buffers that put it off, to the production lost. */
export class Losses implements Blame {
  readonly accounts: LossAccounts;
  readonly #plant: Plant;
  readonly #flows: KnownFlows;
  readonly #tanks: readonly Tank[];
  readonly #nominals: readonly number[];
  readonly #allDrawn: readonly number[];
  /** The most that the plant delivers with every unit in service and no help from its buffers. */
  readonly #unaided: number;
  readonly #isOfStages: boolean;
  /** For each shortage of the present situation, and some to spare. */
  readonly #explained: readonly Explained[];
  readonly #missing: Missing;
  #blamed: Debts;
  /** Each unit that is charged for being out, and then why it is. */
  readonly #charged: number[] = [];
  #chargedCount = 0;

  constructor(plant: Plant, flows: KnownFlows, tanks: readonly Tank[], units: number) {
    const { roots, nodes, peak } = plant.capacities;
    [this.#plant, this.#flows, this.#tanks] = [plant, flows, tanks];
    this.accounts = new LossAccounts(units);
    this.#nominals = roots.map(({ nominal }) => nominal);
    this.#allDrawn = tanks.map(() => CAN_DRAW);
    this.#unaided = flows.solve(
      this.#nominals,
      peak,
      tanks.map(() => 0),
    ).delivery;
    this.#isOfStages = nodes.some(({ part }) => part.kind === "system");
    this.#explained = Array.from({ length: tanks.length + 1 }, () => ({
      beyondReach: 0,
      capacity: 0,
      debts: new Debts(units),
    }));
    this.#missing = { capacity: 0, debts: new Debts(units) };
    this.#blamed = this.#explained[0].debts;
  }

  /** Whether the shortages of an unchanged situation may have other causes now. */
  isOutdated({ shortages }: Situation): boolean {
    if (shortages.length === 0 || this.#isOfStages) return shortages.length > 0;
    const plant = this.#plant;
    for (let at = 0; at < this.#chargedCount; at += 2)
      if (plant.causeOf(this.#charged[at]) !== this.#charged[at + 1]) return true;
    for (const { cut } of shortages) for (const link of cut) if (plant.isTouched[link]) return true;
    return false;
  }

  /** Must follow any change in the situation, and come whenever it is outdated. */
  explain(situation: Situation): void {
    const { shortages } = situation;
    this.#chargedCount = 0;
    for (let at = 0; at < shortages.length; at++) this.#divide(shortages[at], situation, this.#explained[at]);
  }

  /** Enters what is drawn, refilled and lost while a situation lasts. */
  pass(time: number, { shortages, rates, transfers }: Situation): void {
    const tanks = this.#tanks;
    const missing = this.#missing;
    for (let at = 0; at < shortages.length; at++) {
      const { buffer, empties } = shortages[at];
      const { beyondReach, capacity, debts } = this.#explained[at];
      missing.capacity = capacity * time;
      missing.debts.clear();
      missing.debts.addAll(debts, time);
      for (const empty of empties) tanks[empty].exchange(missing);
      if (buffer >= 0) tanks[buffer].cover(missing);
      else {
        this.accounts.add(NO_UNIT, CAPACITY, missing.capacity + beyondReach * time);
        missing.debts.charge(this.accounts);
      }
    }
    for (let tank = 0; tank < tanks.length; tank++) {
      let rate = rates[tank];
      if (rate <= 0) continue;
      for (const transfer of transfers) {
        if (transfer.to !== tank) continue;
        tanks[tank].refill(transfer.rate * time, tanks[transfer.from]);
        rate -= transfer.rate;
      }
      if (rate > 0) tanks[tank].refill(rate * time);
    }
  }

  add(unit: number, cause: number, rate: number): void {
    const isOut = cause !== RAMP_UP && unit !== NO_UNIT;
    this.#blamed.add(isOut ? this.#plant.culpritOf(unit) : unit, cause, rate);
    if (!isOut) return;
    this.#charged[this.#chargedCount++] = unit;
    this.#charged[this.#chargedCount++] = cause;
  }

  /** A stage does not know which other units its own depend on, so all that are out share its shortage. */
  addElsewhere({ part }: PartNode, share: number): void {
    const plant = this.#plant;
    const isOut = (unit: number): boolean => unit !== NO_UNIT && plant.causeOf(unit) !== IN_SERVICE;
    if (part.kind === "standby" && part.gate !== undefined && plant.gates.isChangingOver(part.gate))
      return this.add(plant.latest, RAMP_UP, share);
    const isStop = part.kind === "system";
    const out =
      isStop && isOut(plant.stopper)
        ? [plant.stopper]
        : this.#isOfStages
          ? [...this.accounts.byUnit.keys()].filter(isOut)
          : [];
    for (const unit of out) this.add(unit, plant.causeOf(unit), share / out.length);
    if (out.length === 0) this.add(isStop ? plant.stopper : NO_UNIT, RAMP_UP, share);
  }

  #divide(shortage: Shortage, { demand, allowed }: Situation, into: Explained): void {
    const { capacities } = this.#plant;
    let beyondReach = 0;
    let usual = 0;
    if (demand > this.#unaided) {
      const nominal = this.#flows.solve(this.#nominals, demand, allowed);
      usual = Math.min(shortage.rate, nominal.shortages.find(({ buffer }) => buffer === shortage.buffer)?.rate ?? 0);
      if (shortage.buffer < 0)
        beyondReach = Math.min(usual, demand - this.#flows.solve(this.#nominals, demand, this.#allDrawn).delivery);
    }
    let deficit = 0;
    for (const link of shortage.cut) deficit += capacities.deficitOf(capacities.roots[link]);
    const rate = deficit > 0 && shortage.rate - usual > capacities.tolerance ? shortage.rate - usual : 0;
    into.beyondReach = beyondReach;
    into.capacity = shortage.rate - rate - beyondReach;
    into.debts.clear();
    this.#blamed = into.debts;
    for (const link of shortage.cut) {
      this.#plant.isTouched[link] = 0;
      const own = capacities.deficitOf(capacities.roots[link]);
      if (own * rate > 0) capacities.blame(capacities.roots[link], (rate * own) / deficit, this);
    }
  }
}
