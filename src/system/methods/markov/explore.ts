import type { Control } from "../../../common/control.js";
import { limits } from "../../../common/limits.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import { type Chain, ChainBuilder } from "../../../solvers/markov/chain.js";
import type { ClockedChain } from "../../../solvers/markov/periods.js";
import type { MarkedChain } from "../../../solvers/markov/process.js";
import { StateStore } from "../../../solvers/markov/state-store.js";
import { copyState, SPECIAL, type State } from "../../semantics/snapshot.js";
import { describeActivity, type Visit } from "./activities.js";
import { accelerated, type ErlangStages } from "./erlang-stages.js";
import type { Act } from "./immediate-transitions.js";
import { LOST, NotRegenerative, ORDINARY } from "./layout.js";
import type { Reach, StateGenerator } from "./state-generator.js";
import { sortParts } from "./symmetry.js";

/** A stage from here up marks a time that is not exponential as under way, and says which. */
const underWay = 0x4000;

export interface Exploration {
  readonly mostStates: number;
  /** The same, once some time turns out not to be exponential. */
  readonly mostClocked?: number;
  /** A state is left out if the likeliest way to it that has been seen is less likely than this. */
  readonly cutOff?: number;
  /** For that likelihood, a further rate out of every state: one over the horizon. */
  readonly discount?: number;
  /** What happens at set times, such as a test or a change of phase, to the state that the generator has entered. */
  readonly jumps?: readonly (() => Act | undefined)[];
  /** Hears of each transition in turn: the rate of its law, and what that is multiplied by. */
  readonly onTransition?: (rate: number, factor: number) => void;
}

export interface GeneratedChain extends MarkedChain {
  readonly stateAt: (index: number) => State;
  /** For each of the jumps, where it takes each state, with chances in place of rates. None leaves it as it is. */
  readonly jumps: readonly Chain[];
  /** Given if some time is not exponential. */
  readonly clocked?: ClockedChain;
  /** The state that stands for all that were left out, and the likelihood of that over the likelihood of being down. */
  readonly lost?: { readonly state: number; readonly share: number };
}

/** Walks a generator's states breadth first. */
class Explorer {
  readonly store: StateStore;
  readonly rates = new ChainBuilder();
  readonly expiries = new ChainBuilder();
  readonly clocks: (Distribution | undefined)[] = [];
  readonly likelihoods: number[] = [];
  lost = { state: -1, likelihood: 0 };
  readonly #generator: StateGenerator;
  readonly #exploration: Exploration;
  readonly #weights: Int32Array;
  readonly #source: State;
  readonly #laws = new Map<Distribution, Map<number, { id: number; distribution: Distribution }>>();
  #lawCount = 0;
  #from = -1;
  #into = this.rates;
  #rate = 1;
  #pace = 1;
  /** The likelihood of the source, over its total rate. */
  #scale = 1;

  constructor(generator: StateGenerator, exploration: Exploration) {
    this.#generator = generator;
    this.#exploration = exploration;
    this.store = new StateStore(generator.layout.width);
    this.#weights = new Int32Array(generator.layout.units.length).fill(1);
    this.#source = new Uint16Array(generator.layout.width);
  }

  numberOf(state: State, likelihood: number): number {
    const { store } = this;
    const { cutOff } = this.#exploration;
    copyState(state, store.draft);
    sortParts(store.draft, this.#generator.families);
    if (cutOff === undefined) return store.intern();
    let index = store.intern(likelihood >= cutOff || state[SPECIAL] !== ORDINARY);
    if (index < 0) {
      store.draft.fill(0)[SPECIAL] = LOST;
      index = store.intern();
      this.lost = { state: index, likelihood: this.lost.likelihood + likelihood };
    }
    this.likelihoods[index] = Math.max(this.likelihoods[index] ?? 0, likelihood);
    return index;
  }

  expand(index: number): void {
    const generator = this.#generator;
    const { cutOff, discount = 0 } = this.#exploration;
    this.#from = index;
    this.#source.set(this.store.state(index));
    generator.enter(this.#source);
    generator.countTwins(this.#weights);
    if (generator.layout.stages.length > 0) this.#runClock(index);
    if (cutOff !== undefined) {
      let total = discount;
      generator.forEachActivity((law, speed, _, __, owner) => {
        total += law.rate * speed * (typeof owner === "string" ? 1 : this.#weights[owner.index]);
      });
      this.#scale = this.likelihoods[index] / total;
    }
    this.#into = this.rates;
    generator.forEachActivity(this.#runStage);
    this.rates.endState();
  }

  jump(act: Act | undefined, into: ChainBuilder): void {
    if (act && this.#source[SPECIAL] === ORDINARY)
      this.#generator.follow(this.#source, act, (state, chance) => into.add(this.numberOf(state, 1), chance));
    into.endState();
  }

  readonly #reach: Reach = (state, chance) => {
    const factor = this.#pace * chance;
    const rate = this.#rate * factor;
    const target = this.numberOf(state, this.#scale * rate);
    if (target === this.#from && this.#into === this.rates) return;
    this.#into.add(target, rate);
    if (factor !== 0) this.#exploration.onTransition?.(this.#rate, factor);
  };

  readonly #runStage: Visit = (law, speed, slot, end, owner) => {
    this.#rate = law.rate;
    this.#pace = speed * (typeof owner === "string" ? 1 : this.#weights[owner.index]);
    if (this.#rate * this.#pace === 0) return;
    const source = this.#source;
    const stage = source[slot];
    source[slot] = stage + 1 < law.stages ? stage + 1 : 0;
    if (source[slot] > 0) this.#reach(source, 1);
    else this.#generator.follow(source, end, this.#reach);
    source[slot] = stage;
  };

  #clockOf({ distribution }: ErlangStages, speed: number): { id: number; distribution: Distribution } {
    const bySpeed = this.#laws.get(distribution) ?? new Map();
    const clock = bySpeed.get(speed) ?? {
      id: underWay + this.#lawCount++,
      distribution: accelerated(distribution, speed),
    };
    this.#laws.set(distribution, bySpeed.set(speed, clock));
    return clock;
  }

  /** Follows the end of the one time that is not exponential, and then marks it as under way for all else. */
  #runClock(index: number): void {
    const [generator, source] = [this.#generator, this.#source];
    const running: Parameters<Visit>[] = [];
    generator.forEachActivity((...activity) => activity[0].stages === 0 && running.push(activity));
    const names = running.map((activity) => describeActivity(source, activity[4]));
    if (running.length > 1)
      throw new NotRegenerative(`${names[0]} and ${names[1]} can run at once, and neither is exponential`);
    const [law, speed, slot, end] = running[0] ?? [];
    const clock = law && this.#clockOf(law, speed);
    const stopped = generator.layout.stages.find(
      (stage) => source[stage] >= underWay && (stage !== slot || source[stage] !== clock?.id),
    );
    if (stopped !== undefined) {
      const owner = generator.layout.units.find(({ stage }) => stage === stopped) ?? "a time";
      throw new NotRegenerative(
        `${describeActivity(source, owner)} is not exponential, and can be interrupted or change its pace`,
      );
    }
    if (clock) {
      [this.#into, this.clocks[index], source[slot]] = [this.expiries, clock.distribution, 0];
      this.#rate = this.#pace = 1;
      generator.follow(source, end, this.#reach);
      source[slot] = clock.id;
    }
    this.expiries.endState();
  }
}

/** The chain of a generator. Undefined if it has more than the most states, or would not fit in memory. */
export function explore(
  generator: StateGenerator,
  exploration: Exploration,
  control: Control,
): GeneratedChain | undefined {
  const explorer = new Explorer(generator, exploration);
  const { store, rates, clocks } = explorer;
  const { width, stages } = generator.layout;
  const mostStates = Math.min(exploration.mostStates, limits.chainStates * (64 / width));
  const jumps = (exploration.jumps ?? []).map((actIn) => ({ actIn, builder: new ChainBuilder() }));
  const starts: [number, number][] = [];
  generator.start((state, chance) => starts.push([explorer.numberOf(state, chance), chance]));
  const isDown: number[] = [];
  let downLikelihood = 0;
  for (let index = 0; index < store.size; index++) {
    if (store.size > mostStates || rates.transitions > limits.chainTransitions) return undefined;
    if (index % 1024 === 1023) control.progress("Building the chain", index / store.size);
    explorer.expand(index);
    if (clocks.length > 0 && store.size > (exploration.mostClocked ?? Infinity)) return undefined;
    for (const { actIn, builder } of jumps) explorer.jump(actIn(), builder);
    if (isDown[isDown.push(generator.isDown ? 1 : 0) - 1]) downLikelihood += explorer.likelihoods[index] ?? 0;
  }
  const initial = new Float64Array(store.size);
  for (const [state, chance] of starts) initial[state] += chance;
  const marked = { chain: rates.build(), initial, isDown: Uint8Array.from(isDown) };
  const isUnderWay = (_: number, index: number): number =>
    stages.some((slot) => store.state(index)[slot] >= underWay) ? 1 : 0;
  const { state, likelihood } = explorer.lost;
  return {
    ...marked,
    stateAt: (index) => store.state(index),
    jumps: jumps.map(({ builder }) => builder.build()),
    clocked:
      clocks.length > 0
        ? { ...marked, clocks, expiries: explorer.expiries.build(), isUnderWay: marked.isDown.map(isUnderWay) }
        : undefined,
    lost: state < 0 ? undefined : { state, share: likelihood / downLikelihood },
  };
}
