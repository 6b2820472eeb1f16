import type { Control } from "../../../common/control.js";
import { byName, present } from "../../../common/records.js";
import type { Chain } from "../../../solvers/markov/chain.js";
import { ChainProcess } from "../../../solvers/markov/process.js";
import { Transient } from "../../../solvers/markov/transient.js";
import type { FigureLedger } from "../../figures/figure-ledger.js";
import type { SystemFigures } from "../../figures/result.js";
import type { Answer } from "../../plan/availability.js";
import { figuresOfStates, intervalReliability } from "./state-figures.js";
import { stateNames } from "./state-names.js";

const mostListed = 20_000;

/** A chain for drawing. */
export interface NamedChain {
  readonly chain: Chain;
  readonly isDown: Uint8Array;
  readonly names: readonly string[];
}

/** The chains that were solved, where they are small enough to draw. */
export function namedChains({ parts }: Answer): NamedChain[] {
  return parts.slice(0, 12).flatMap(({ whole }) => {
    if (!whole || whole.generated.chain.size > 40) return [];
    const { chain, isDown, stateAt } = whole.generated;
    return {
      chain,
      isDown,
      names: stateNames(
        whole.generator,
        Array.from(isDown, (_, state) => stateAt(state)),
      ),
    };
  });
}

/** Adds what needs the whole system as one chain: its states, and interval reliability. */
export function withChainFigures(
  figures: SystemFigures,
  { process, parts }: Answer,
  interval: number | undefined,
  ledger: FigureLedger,
  control: Control,
): SystemFigures {
  const whole = process instanceof ChainProcess ? parts[0].whole : undefined;
  if (!whole || !(process instanceof ChainProcess)) {
    const reason = "It needs one whole chain with constant rates, and no periodic test or renewal.";
    if (interval !== undefined) ledger.omit("intervalReliability", reason);
    ledger.doesNotApply("states", reason);
    return figures;
  }
  if (interval !== undefined && !figures.at && !figures.steadyState)
    ledger.omit("intervalReliability", "It needs times at which the stretch begins, or a steady state.");
  const { generated, generator } = whole;
  const lasting = interval === undefined ? undefined : intervalReliability(generated, interval, control);
  const transient = new Transient(generated.chain, control);
  const states = (): SystemFigures["states"] => {
    if (generated.chain.size > mostListed) return ledger.omit("states", `Only ${mostListed} states can be listed.`);
    const rows = figuresOfStates(generated, process.fate().chances, control);
    const names = stateNames(
      generator,
      rows.map((_, state) => generated.stateAt(state)),
    );
    return byName(rows.map((row, state) => [names[state], row]));
  };
  return present({
    ...figures,
    at: figures.at?.map((row) =>
      present({ ...row, intervalReliability: lasting?.(transient.advance(generated.initial, row.time)).up }),
    ),
    steadyState:
      figures.steadyState &&
      present({ ...figures.steadyState, intervalReliability: lasting?.(process.fate().chances).up }),
    states: ledger.isRequested("states") ? states() : undefined,
  });
}
