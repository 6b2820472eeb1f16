// Production with no simulation: for a plant with no buffer or ramp, whose units are independent or in small chains.
import type { Control } from "../../../common/control.js";
import { attempt, CalculationError } from "../../../common/errors.js";
import { gaussLegendre } from "../../../math/gauss-legendre.js";
import { Budget } from "../../../solvers/bdd/node-table.js";
import { honours, refuses, type Support, supports } from "../../features/support.js";
import { LossAccounts } from "../../flow/loss-accounts.js";
import { demandCycle, type FlowNetwork, partsOf, reduced, timeInPeriods } from "../../flow/network.js";
import type { SystemModel } from "../../model/model.js";
import { simplified, without } from "../../plan/simplify.js";
import { chainSupport } from "../markov/support.js";
import { ExactLoss } from "./exact-loss.js";
import { type UnitGroup, unitGroupsOf } from "./unit-groups.js";

/** What depends on the state of the whole plant, or on the clock, is left to the simulator. */
const support: Support = {
  ...chainSupport,
  ...honours("probability-share"),
  ...refuses("switching-time", "ride-through", "coverage", "phases", "stop-while-down", "restoration"),
  ...refuses("hidden-failure", "proof-test"),
};

/** About two seconds' work, for the long run and again for all the times. */
const affordableSteps = 20_000_000;
const mostPanels = 200;

export interface ExactLosses {
  readonly accounts: LossAccounts;
  /** False if only the total is exact. */
  readonly isComplete: boolean;
}

const unlessRefused = <Value>(work: () => Value): Value | undefined => {
  const value = attempt(work);
  return value instanceof CalculationError ? undefined : value;
};

export class ExactProduction {
  readonly hasChains: boolean;
  readonly #network: FlowNetwork;
  readonly #groups: readonly UnitGroup[];
  readonly #units: number;
  readonly #control: Control;

  private constructor(network: FlowNetwork, groups: readonly UnitGroup[], units: number, control: Control) {
    [this.#network, this.#groups, this.#units, this.#control] = [network, groups, units, control];
    this.hasChains = groups.some(({ isChain }) => isChain);
  }

  /** Undefined for a plant that must be simulated. */
  static of(whole: SystemModel, network: FlowNetwork, control: Control): ExactProduction | undefined {
    const model = simplified(without(whole, "throughput", "costs"), true);
    const isStored = network.buffers.some(({ volume }) => volume > 0);
    if (isStored || partsOf(network).some(({ kind }) => kind === "ramp") || !supports(support, model)) return undefined;
    const groups = unlessRefused(() => unitGroupsOf(model, control));
    return groups && new ExactProduction(reduced({ ...network, buffers: [] }), groups, model.units.length, control);
  }

  /** The loss for each unit of time. Undefined if it is too much work. */
  longRun(): ExactLosses | undefined {
    return unlessRefused(() => {
      const solver = this.#solver();
      const cycle = demandCycle(this.#network);
      const shares = this.#network.demand.map(({ duration }) => (cycle === Infinity ? 1 : duration / cycle));
      return { accounts: this.#settled(solver, this.#chancesAt(Infinity))(shares), isComplete: solver.isComplete };
    });
  }

  /**
   * The loss up to each of some ascending times. The chances are sums of exponentials, so Gauss's rule on stretches
   * that double in length integrates them to ten digits, until they have reached their long run.
   */
  upTo(times: readonly number[]): ExactLosses[] | undefined {
    const pace = this.#groups.reduce((sum, group) => sum + (group.pace ?? Infinity), 0);
    if (pace === Infinity) return undefined;
    return unlessRefused(() => {
      const [solver, last, network] = [this.#solver(), this.#chancesAt(Infinity), this.#network];
      const settled = this.#settled(solver, last);
      const isSettled = (time: number): boolean =>
        this.#chancesAt(time).every((own, group) =>
          Array.from(own).every(
            (chance, state) => Math.abs(chance - last[group][state]) <= 1e-10 * last[group][state] + 1e-18,
          ),
        );
      const { nodes, weights } = gaussLegendre(8);
      const total = new LossAccounts(this.#units);
      let [now, period, periodEnd, panels, hasSettled] = [0, 0, network.demand[0].duration, 0, false];
      return times.map((time) => {
        while (now < time && !(hasSettled ||= isSettled(now))) {
          if (++panels > mostPanels) throw new CalculationError("There are too many stretches of time.");
          const end = Math.min(time, periodEnd, Math.max(2 * now, 2 / pace));
          const [middle, half, { rate }] = [(now + end) / 2, (end - now) / 2, network.demand[period]];
          nodes.forEach((node, at) =>
            total.addAll(solver.solve(this.#chancesAt(middle + half * node), rate), half * weights[at]),
          );
          now = end;
          if (end < periodEnd) continue;
          period = (period + 1) % network.demand.length;
          periodEnd += network.demand[period].duration;
        }
        const before = timeInPeriods(network, now);
        const rest = timeInPeriods(network, time).map((length, at) => length - before[at]);
        return { accounts: settled(rest).addAll(total, 1), isComplete: solver.isComplete };
      });
    });
  }

  #solver(): ExactLoss {
    const budget = new Budget("Adding up capacities", this.#control, affordableSteps);
    return new ExactLoss(this.#network, this.#groups, this.#units, budget);
  }

  #chancesAt(time: number): ArrayLike<number>[] {
    return this.#groups.map((group) => group.chancesAt(time));
  }

  /** Gives the loss over some time in each period of the demand, at chances that no longer change. */
  #settled(solver: ExactLoss, chances: readonly ArrayLike<number>[]): (lengths: readonly number[]) => LossAccounts {
    const known = new Map<number, LossAccounts>();
    return (lengths) =>
      this.#network.demand.reduce((total, { rate }, period) => {
        if (rate === 0 || lengths[period] <= 0) return total;
        const own = known.get(rate) ?? solver.solve(chances, rate);
        known.set(rate, own);
        return total.addAll(own, lengths[period]);
      }, new LossAccounts(this.#units));
  }
}
