import type { Control } from "../../../common/control.js";
import { present } from "../../../common/records.js";
import { exitRates } from "../../../solvers/markov/chain.js";
import { earningsUntil, fateOf } from "../../../solvers/markov/long-run.js";
import { balanced, type MarkedChain, untilFailure, type UpDown } from "../../../solvers/markov/process.js";
import { Transient } from "../../../solvers/markov/transient.js";
import { dot } from "../../../solvers/markov/vectors.js";
import type { StateFigures } from "../../figures/result.js";

/** The chance of being up throughout `interval`, from any distribution of states. */
export function intervalReliability(
  marked: MarkedChain,
  interval: number,
  control: Control,
): (chances: Float64Array) => UpDown {
  const transient = new Transient(untilFailure(marked).chain, control);
  const isUp = marked.isDown.map((down) => 1 - down);
  return (chances) => {
    const after = transient.advance(chances, interval);
    return balanced(dot(after, isUp), dot(after, marked.isDown));
  };
}

/** `longRun` is the long-run probability of each state. */
export function figuresOfStates(marked: MarkedChain, longRun: Float64Array, control: Control): StateFigures[] {
  const { chain, initial, isDown } = marked;
  const stopped = untilFailure(marked).chain;
  const exits = exitRates(chain);
  const lives = earningsUntil(stopped, isDown, new Float64Array(chain.size).fill(1), control);
  const first = fateOf(stopped, initial, control);
  const jumps = dot(longRun, exits);
  return Array.from(longRun, (probability, state) => {
    const frequency = probability * exits[state];
    return present({
      isDown: isDown[state] === 1,
      probability,
      frequency,
      meanStay: 1 / exits[state],
      recurrenceTime: frequency > 0 ? 1 / frequency : undefined,
      shareOfVisits: jumps > 0 ? frequency / jumps : undefined,
      ...(isDown[state]
        ? { firstFailure: first.chances[state] }
        : { mttf: lives[state], timeBeforeFailure: first.times[state] }),
    });
  });
}
