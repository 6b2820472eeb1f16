// A state space that has been explored serves again for any model that differs only in its rates.
import { type Control, remembered } from "../../../common/control.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import { BooleanGraph } from "../../../solvers/logic/graph.js";
import { refuses, type Support, supports } from "../../features/support.js";
import { erlangStagesOf } from "./erlang-stages.js";
import { type Exploration, explore, type GeneratedChain } from "./explore.js";
import type { StateGenerator } from "./state-generator.js";
import { chainSupport } from "./support.js";

/** Larger chains take longer to solve than to explore, and too much memory to keep. */
const mostTransitions = 300_000;

/** Every rate of the chain is one of the model's own, and which one it is does not depend on their values. */
const support: Support = {
  ...chainSupport,
  ...refuses("switching-time", "ride-through", "phases", "common-cause", "proof-test"),
  ...refuses("switching", "on-demand"),
};

interface Kept {
  readonly generated: GeneratedChain;
  /** For each transition: the place of its law's rate among the model's, and what that is multiplied by. */
  readonly sources: Int32Array;
  readonly factors: Float64Array;
}

/** The model with each rate replaced by its place among the distinct ones, so that equal rates stay equal. */
function shapeOf({ layout }: StateGenerator): { shape: string; rates: Map<number, number> } {
  const rates = new Map<number, number>();
  const placeOf = (rate: number): unknown => {
    if (!(rate > 0 && rate < Infinity)) return String(rate);
    if (!rates.has(rate)) rates.set(rate, rates.size);
    return rates.get(rate);
  };
  const shape = JSON.stringify(layout.model, (key, value) => {
    if (value instanceof BooleanGraph) return value.gates;
    if (typeof value === "number" && (key === "rate" || key === "standbyRate")) return placeOf(value);
    if (typeof value?.cdf !== "function") return value;
    const { distribution, stages, rate } = erlangStagesOf(value as Distribution);
    return stages > 0 ? [distribution.spec.distribution, stages, placeOf(rate)] : JSON.stringify(distribution.spec);
  });
  return { shape, rates };
}

/** As `explore`, and to the same digits. */
export function exploreOrReuse(
  generator: StateGenerator,
  exploration: Exploration,
  control: Control,
): GeneratedChain | undefined {
  if (!control.memory || !supports(support, generator.layout.model)) return explore(generator, exploration, control);
  const { shape, rates } = shapeOf(generator);
  let fresh: { readonly generated: GeneratedChain | undefined } | undefined;
  const kept = remembered(
    control,
    () => JSON.stringify([generator.options, exploration.mostStates, exploration.mostClocked]) + shape,
    (): Kept | undefined => {
      const [sources, factors] = [[] as number[], [] as number[]];
      const onTransition = (rate: number, factor: number): void => {
        if (sources.length > mostTransitions) return;
        sources.push(rates.get(rate) ?? -1);
        factors.push(factor);
      };
      const generated = explore(generator, { ...exploration, onTransition }, control);
      fresh = { generated };
      if (!generated || generated.clocked || sources.length !== generated.chain.rates.length || sources.includes(-1))
        return undefined;
      return { generated, sources: Int32Array.from(sources), factors: Float64Array.from(factors) };
    },
  );
  if (fresh) return fresh.generated;
  if (!kept) return explore(generator, exploration, control);
  const { generated, sources, factors } = kept;
  const values = [...rates.keys()];
  return {
    ...generated,
    chain: { ...generated.chain, rates: factors.map((factor, at) => values[sources[at]] * factor) },
  };
}
