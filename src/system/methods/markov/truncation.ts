// Keeps the likeliest states of a chain that does not fit, and bounds what the others could do.
import type { Control } from "../../../common/control.js";
import { LimitError } from "../../../common/errors.js";
import { lazy } from "../../../common/lazy.js";
import { sum } from "../../../math/sum.js";
import { ChainBuilder } from "../../../solvers/markov/chain.js";
import { ChainProcess, type MarkedChain, type Process } from "../../../solvers/markov/process.js";
import type { Course } from "../../../solvers/markov/transient.js";
import { certain, dot } from "../../../solvers/markov/vectors.js";
import { refuses, type Support } from "../../features/support.js";
import type { SystemModel } from "../../model/model.js";
import { mayBeRepaired } from "../../model/unit.js";
import type { ModuleRequest, Solved } from "../method.js";
import { fromDown, lifeFromCurve } from "../processes.js";
import { explore, type GeneratedChain } from "./explore.js";
import { type ReturnBound, returnBoundOf } from "./return-bound.js";
import { mostStatesFor } from "./state-count.js";
import { StateGenerator } from "./state-generator.js";
import { chainSupport } from "./support.js";

/** The kept states are enough once those left out are this much less likely than being down. */
const smallShare = 1e-6;
/** Following a repaired system over time costs far more than exploring it. */
const affordableWithRepair = 12_000;

/** The chain in which the state that stands for those left out is up, and leads back to the start at `rate`. */
function withReturn({ chain, initial, isDown }: GeneratedChain, lost: number, rate: number): MarkedChain {
  const builder = new ChainBuilder();
  for (let from = 0; from < chain.size; from++) {
    for (let at = chain.starts[from]; at < chain.starts[from + 1]; at++)
      builder.add(chain.targets[at], chain.rates[at]);
    if (from === lost) initial.forEach((chance, to) => to !== lost && builder.add(to, rate * chance));
    builder.endState();
  }
  return { chain: builder.build(), initial, isDown };
}

/** The figures of a chain with a state for all that is lost, by how much of that is counted as down. */
class Truncated {
  readonly #generated: GeneratedChain;
  readonly #lost: number;
  readonly #bound: ReturnBound | undefined;
  readonly #control: Control;
  /** Nothing comes back from the lost state, so what it shows of the others is sure. */
  readonly #sure: ChainProcess;

  constructor(generated: GeneratedChain, lost: number, bound: ReturnBound | undefined, control: Control) {
    [this.#generated, this.#lost, this.#bound, this.#control] = [generated, lost, bound, control];
    this.#sure = new ChainProcess(generated, control, [certain(generated.chain.size, lost)]);
  }

  /** What is lost stays away for as long as it could on average, and is then as new. */
  readonly #returning = lazy(() => {
    const { chain, initial } = this.#generated;
    const rate = 1 / (this.#bound?.time ?? Infinity);
    return new ChainProcess(withReturn(this.#generated, this.#lost, rate), this.#control, [
      certain(chain.size, this.#lost),
      initial,
    ]);
  });

  /** From the cycles between two visits to the new state, of which those that are lost are at worst down throughout. */
  readonly #cycles = lazy(() => {
    if (!this.#bound) return undefined;
    const returning = this.#returning();
    const [, down, frequency, lost, asNew] = returning.observe(returning.fate().chances);
    const outages = (lost / this.#bound.time) * this.#bound.outages;
    return { down, frequency, lost, asNew, mostFrequency: (frequency + outages) / (1 - lost) };
  });

  /** From new, no state is likelier than in the long run over the long-run chance of being as new. */
  #mostDownOf(lost: number): number {
    const cycles = this.#cycles();
    return cycles ? Math.min(lost, (cycles.lost + lost * (cycles.down + cycles.lost)) / cycles.asNew) : lost;
  }

  #overTime(downOf: (down: number, lost: number) => number): Pick<Process, "at" | "totals" | "intensity"> {
    const course = (): Course => this.#sure.course();
    return {
      at: (time) => fromDown(downOf(course().at(time)[1], course().at(time)[3])),
      totals: (time) => fromDown(time && time * downOf(course().integral(time)[1] / time, course().at(time)[3]), time),
      intensity: (time) => this.#sure.intensity(time),
    };
  }

  availability(): Pick<Solved, "process" | "ranges"> {
    const sure = this.#sure;
    const cycles = this.#cycles;
    const side = (
      overTime: Pick<Process, "at" | "totals" | "intensity">,
      failures: Process["failures"],
      longRun: (known: NonNullable<ReturnType<typeof cycles>>) => [down: number, frequency: number],
      unknown: [down: number, frequency: number] | undefined,
    ): Process => ({
      ...overTime,
      failures,
      upTime: () => Infinity,
      longRun() {
        const known = cycles();
        const [down, frequency] = known ? longRun(known) : (unknown ?? []);
        if (down === undefined || frequency === undefined)
          throw new LimitError(
            "The chain is too large to solve whole, and nothing bounds the time spent in the states left out.",
          );
        return { ...fromDown(down), frequency };
      },
    });
    const mostFailures = (time: number): number => {
      const known = cycles();
      const each = known ? (this.#bound?.outages ?? 0) + (time * known.mostFrequency) / known.asNew : Infinity;
      return sure.failures(time) + sure.course().at(time)[3] * each;
    };
    const failures = (time: number): number => sure.failures(time);
    return {
      process: side(
        this.#overTime(unlessLost),
        failures,
        ({ down, frequency, lost }) => [down / (1 - lost), frequency / (1 - lost)],
        undefined,
      ),
      ranges: {
        sure: {
          best: side(
            this.#overTime((down) => down),
            failures,
            ({ down, frequency }) => [down, frequency],
            [0, 0],
          ),
          worst: side(
            this.#overTime((down, lost) => down + this.#mostDownOf(lost)),
            mostFailures,
            ({ down, lost, mostFrequency }) => [down + lost, mostFrequency],
            [1, Infinity],
          ),
        },
      },
    };
  }

  /** Past the `horizon` a curve serves only the MTTF, for which what is lost must come back. */
  life(horizon: number): Pick<Solved, "process" | "ranges"> {
    const { isDown } = this.#generated;
    const side = (downOf: (down: number, lost: number) => number, returns: boolean): Process => {
      const near = this.#overTime(downOf);
      const comesBack = returns && this.#bound !== undefined;
      const end = (): Float64Array => this.#sure.observe(this.#sure.fate().chances);
      return lifeFromCurve(
        (time) => (comesBack && time > horizon ? this.#returning() : near).at(time),
        near.intensity,
        () => (comesBack ? this.#returning().longRun() : fromDown(downOf(end()[1], end()[3]))),
        () =>
          returns
            ? this.#returning().upTime()
            : dot(
                this.#sure.fate().times.with(this.#lost, 0),
                isDown.map((down) => 1 - down),
              ),
      );
    };
    const worst = side((down, lost) => down + lost, false);
    // With no limit to what the lost states could add, the MTTF is given as its least.
    return {
      process: side(unlessLost, this.#bound !== undefined),
      ranges: { sure: { best: side((down) => down, true), worst } },
    };
  }
}

const unlessLost = (down: number, lost: number): number => (lost < 1 ? down / (1 - lost) : 1);

export function solveTruncated(model: SystemModel, request: ModuleRequest, control: Control): Solved {
  const { stopsAtFailure, isDetailed, maxStates, horizon } = request;
  const generator = new StateGenerator(model, { stopsAtFailure, isDetailed });
  const hasRepair = model.units.some(mayBeRepaired);
  const discount = hasRepair || horizon === 0 ? 0 : 1 / horizon;
  // Each state has a transition for each unit, and each of those reads the whole state.
  const steps = hasRepair && request.sampling ? 2e7 : 4e8;
  const mostStates = Math.min(
    maxStates ?? (hasRepair && request.sampling ? affordableWithRepair : mostStatesFor(generator, undefined)),
    Math.max(steps / 2e5, steps / model.units.length ** 2),
  );
  const counted = sum(generator.families.map(({ twins = [] }) => twins.length));
  const isWorthTrying = !request.sampling || mostStates > model.units.length - counted;
  let generated: GeneratedChain | undefined;
  for (
    let cutOff = 1e-2;
    isWorthTrying && cutOff > 1e-60 && !((generated?.lost?.share ?? 1) < smallShare);
    cutOff /= 30
  ) {
    const finer = explore(generator, { mostStates, cutOff, discount, mostClocked: 0 }, control);
    if (!finer) break;
    generated = finer;
    if (!finer.lost) return { process: new ChainProcess(finer, control), solver: "markov", states: finer.chain.size };
  }
  if (!generated?.lost)
    throw new LimitError("Even the likeliest states of this system's chain are too many.", "Raise maxStates.");
  const truncated = new Truncated(generated, generated.lost.state, returnBoundOf(generator.layout), control);
  const figures = stopsAtFailure ? truncated.life(horizon) : truncated.availability();
  return { ...figures, solver: "markov", states: generated.chain.size - 1 };
}

/** Whatever a chain holds, but for what goes by the clock. */
export const truncationSupport: Support = {
  ...chainSupport,
  ...refuses("switching-time", "ride-through", "phases", "proof-test"),
  ...refuses("switching", "on-demand"),
};
