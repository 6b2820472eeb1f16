import type { Control } from "../../common/control.js";
import { CalculationError } from "../../common/errors.js";
import { lazy } from "../../common/lazy.js";
import { exitRates, type OpenChain, partOf, transposed } from "./chain.js";
import { type Classes, classesOf, membersOf } from "./classes.js";
import { eliminate, type Solve } from "./elimination.js";
import { eliminationOrder } from "./elimination-order.js";
import { Iteration } from "./iteration.js";
import { gather, scatter } from "./vectors.js";

const quickWork = 4e7;
const patientWork = 4e9;

/** One class of states: by elimination if that is quick, else by iteration, and by either at length if need be. */
function classSolver(part: OpenChain, control: Control): (shift: number) => Solve {
  // Only a small chain, or one like a line or a sheet, fills in little enough to be worth the search for an order.
  const isPromising = part.size <= 300 || part.targets.length <= 4.2 * part.size;
  let order = isPromising ? eliminationOrder(part, quickWork) : undefined;
  const quickOrder = lazy(() => (isPromising ? undefined : eliminationOrder(part, quickWork)));
  const patientOrder = lazy(() => eliminationOrder(part, patientWork));
  const incoming = lazy(() => transposed(part));
  return (shift) => {
    if (order) return eliminate(part, order, shift, control);
    const iteration = new Iteration(
      incoming(),
      part.leaks.map((leak) => leak + shift),
      control,
    );
    let direct: Solve | undefined;
    return (entering, guess, tolerance) => {
      const quick = direct ? undefined : iteration.solve(entering, guess, tolerance, 400);
      // Following a chain over time solves it again and again, which repays the search where iteration is slow.
      if (quick && iteration.isSlow && shift > 0) {
        order = quickOrder();
        direct = order && eliminate(part, order, shift, control);
      }
      if (quick) return quick;
      order ??= patientOrder();
      direct ??= order && eliminate(part, order, shift, control);
      const times =
        direct?.(entering) ?? iteration.solve(entering, guess, tolerance, (2 * patientWork) / part.targets.length);
      if (times) return times;
      throw new CalculationError(
        `The equations of a chain of ${part.size} states did not converge, and it is too large to eliminate.`,
        "Make the model smaller, or bring its slowest and fastest rates closer together.",
      );
    };
  };
}

/** The mean times that an open chain spends in its states before it leaks away, solved one class after another. */
export class Sojourn {
  readonly classes: Classes;
  readonly #chain: OpenChain;
  readonly #exits: Float64Array;
  readonly #solvers = new Map<number, (shift: number) => Solve>();

  constructor(chain: OpenChain, control: Control) {
    this.#chain = chain;
    this.#exits = exitRates(chain);
    this.classes = classesOf(chain);
    const { count, bounds } = this.classes;
    const scratch = new Int32Array(chain.size);
    for (let index = 0; index < count; index++) {
      if (bounds[index + 1] - bounds[index] === 1) continue;
      const part = count === 1 ? chain : partOf(chain, membersOf(this.classes, index), scratch);
      this.#solvers.set(index, classSolver(part, control));
    }
  }

  /** `shift` is a further leak from every state. With none, every state must lead to a leak. */
  solver(shift = 0): Solve {
    const { size, starts, targets, rates, leaks } = this.#chain;
    const { count, members, bounds } = this.classes;
    const solvers = new Map([...this.#solvers].map(([index, solver]) => [index, solver(shift)]));
    return (entering, guess, tolerance) => {
      const [flows, times] = [entering.slice(), new Float64Array(size)];
      for (let index = 0; index < count; index++) {
        const solve = bounds[index + 1] - bounds[index] > 1 ? solvers.get(index) : undefined;
        if (solve) {
          const states = membersOf(this.classes, index);
          scatter(solve(gather(flows, states), guess && gather(guess, states), tolerance), states, times);
        } else {
          const state = members[bounds[index]];
          times[state] = flows[state] / (this.#exits[state] + leaks[state] + shift);
        }
        if (index === count - 1) break;
        for (let member = bounds[index]; member < bounds[index + 1]; member++) {
          const state = members[member];
          for (let at = starts[state]; at < starts[state + 1]; at++) flows[targets[at]] += times[state] * rates[at];
        }
      }
      return times;
    };
  }
}

export const sojournTimes = (chain: OpenChain, entering: Float64Array, control: Control): Float64Array =>
  new Sojourn(chain, control).solver()(entering);

/**
 * For each starting state, the mean of what is earned before the chain leaks away, at `earning` in each state. These
 * are the sojourn times of the chain run backwards, so the same subtraction-free solvers serve.
 */
export function earningsFromEach(chain: OpenChain, earning: Float64Array, control: Control): Float64Array {
  const weights = sojournTimes(chain, new Float64Array(chain.size).fill(1), control);
  if (!weights.every(Number.isFinite)) return weights.fill(Infinity);
  const backwards = transposed(chain);
  const { size, starts, targets, rates } = backwards;
  for (let state = 0; state < size; state++)
    for (let at = starts[state]; at < starts[state + 1]; at++) rates[at] *= weights[targets[at]] / weights[state];
  const scale = weights.reduce((a, b) => Math.max(a, b), 0);
  const entering = earning.map((rate, state) => rate * (weights[state] / scale));
  const times = sojournTimes({ ...backwards, leaks: weights.map((weight) => 1 / weight) }, entering, control);
  return times.map((time, state) => time * (scale / weights[state]));
}
