import type { Control } from "../../../common/control.js";
import { DisjointSets } from "../../../common/disjoint-sets.js";
import { sum } from "../../../math/sum.js";
import { statesWhere } from "../../../solvers/markov/chain.js";
import { fateOf } from "../../../solvers/markov/long-run.js";
import { ChainProcess, type MarkedChain, type Process } from "../../../solvers/markov/process.js";
import { everyState, Transient } from "../../../solvers/markov/transient.js";
import { dot } from "../../../solvers/markov/vectors.js";
import { supports } from "../../features/support.js";
import { asShares, type Cause, type ModuleWeakPoints, sharesByCause } from "../../figures/causes.js";
import type { SystemModel } from "../../model/model.js";
import { hasTimers, staysDown } from "../../model/properties.js";
import { CauseFinder } from "../../semantics/causes.js";
import type { Solved } from "../method.js";
import { explore } from "./explore.js";
import { StateGenerator } from "./state-generator.js";
import { chainSupport } from "./support.js";

/** The states that are down are looked at from the likeliest on, up to this many. */
const mostExplained = 3000;

/** Of each state: its chance at `time`, and its mean chance up to then. Infinity is the long run. */
function chancesOf(
  { chain, initial }: MarkedChain,
  time: number,
  process: Process | undefined,
  control: Control,
): [Float64Array, Float64Array] {
  if (time === Infinity) {
    const { chances } = process instanceof ChainProcess ? process.fate() : fateOf(chain, initial, control);
    return [chances, chances];
  }
  const course = new Transient(chain, control).course(initial, everyState);
  return [course.at(time), course.integral(time)];
}

/** The mean of some values over each set of units that can change places. */
export function averagedOverFamilies(values: ArrayLike<number>, { layout, families }: StateGenerator): number[] {
  const averaged = Array.from(values);
  for (const units of likeUnits({ layout, families })) {
    const mean = sum(units.map((unit) => values[unit])) / units.length;
    for (const unit of units) averaged[unit] = mean;
  }
  return averaged;
}

/** The sets of units that can change places, with every unit in just one. */
export function likeUnits({ layout, families }: Pick<StateGenerator, "layout" | "families">): number[][] {
  const unitAt = new Map(layout.units.map(({ condition, index }) => [condition, index]));
  const sets = new DisjointSets(layout.units.length);
  for (const { parts } of families)
    parts[0].forEach((_, at) => sets.join(parts.flatMap((part) => unitAt.get(part[at]) ?? [])));
  return [...sets.sets().values()];
}

/** From a chain that says which units have failed in the states that are down. `process` saves solving it again. */
export function weakPointsOfChain(
  { generated, generator }: NonNullable<Solved["whole"]>,
  time: number,
  control: Control,
  process?: Process,
): ModuleWeakPoints {
  const { chain, isDown, initial, stateAt } = generated;
  const { model, units } = generator.layout;
  const [chances, occupancy] = chancesOf(generated, time, process, control);
  const arrivals = time === Infinity ? new Float64Array(chain.size) : initial.slice();
  const unavailability = new Float64Array(units.length);
  for (let from = 0; from < chain.size; from++) {
    const state = stateAt(from);
    for (const { condition, index } of units) if (state[condition]) unavailability[index] += chances[from];
    for (let at = chain.starts[from]; !isDown[from] && at < chain.starts[from + 1]; at++)
      arrivals[chain.targets[at]] += occupancy[from] * chain.rates[at];
  }
  // What stays down is down through whatever brought it down first.
  const downtime = staysDown(model) ? arrivals : chances;
  const [allOutages, allDowntime] = [dot(arrivals, isDown), dot(downtime, isDown)];
  const weightOf = (state: number): number =>
    arrivals[state] / (allOutages || 1) + downtime[state] / (allDowntime || 1);
  const states = [...statesWhere(chain.size, (state) => isDown[state] && weightOf(state) > 1e-12)]
    .sort((a, b) => weightOf(b) - weightOf(a))
    .slice(0, mostExplained);

  const counted = new Set(likeUnits(generator).flatMap((like) => (like.length > 1 ? like : [])));
  const finder = new CauseFinder(generator.layout);
  const found = new Map<string, Cause>();
  for (const state of states) {
    generator.enter(stateAt(state));
    const events = finder.find(generator.now);
    const known = found.get(events.join());
    found.set(events.join(), {
      events,
      outages: (known?.outages ?? 0) + arrivals[state],
      downtime: (known?.downtime ?? 0) + downtime[state],
      standsForLike: events.some((event) => counted.has(model.events[event].unit)),
    });
  }
  const causes = asShares([...found.values()]);
  const [shares, own] = [sharesByCause(model, causes), unavailability].map((values) =>
    averagedOverFamilies(values, generator),
  );
  return {
    units: shares.map((share, unit) => ({ share, unavailability: own[unit] })),
    causes,
    solver: "markov",
    isExact: generator.options.refinement === undefined,
    isByCause: true,
  };
}

/** From a chain of its own, with every unit by name. Undefined if that is too large, or its times are not exponential. */
export function weakPointsByName(
  model: SystemModel,
  time: number,
  mostStates: number,
  control: Control,
): ModuleWeakPoints | undefined {
  if (!supports({ ...chainSupport, "proof-test": false }, model)) return undefined;
  const refinement = hasTimers(model) ? 4 : undefined;
  const generator = new StateGenerator(model, { stopsAtFailure: false, namesUnits: true, refinement });
  const generated = explore(generator, { mostStates, mostClocked: 0 }, control);
  return generated && weakPointsOfChain({ generated, generator }, time, control);
}
