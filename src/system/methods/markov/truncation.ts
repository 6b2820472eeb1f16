import type { Control } from "../../../common/control.js";
import { CalculationError } from "../../../common/errors.js";
import { lnGamma } from "../../../math/special-functions.js";
import { sum } from "../../../math/sum.js";
import { ChainBuilder } from "../../../solvers/markov/chain.js";
import { ChainProcess, type MarkedChain, type Process } from "../../../solvers/markov/process.js";
import { mayBeHidden, mayBeRepaired } from "../../model/dependence.js";
import { explore, type GeneratedChain } from "./explore.js";
import type { Layout, UnitLayout } from "./layout.js";
import type { StateGenerator } from "./state-generator.js";
import type { Solved } from "./solve-chain.js";

const logChoose = (n: number, k: number): number => lnGamma(n + 1) - lnGamma(k + 1) - lnGamma(n - k + 1);

/** The logarithm of a rough count of the states, on the high side. */
export function logStates({ layout, families }: StateGenerator): number {
  const conditions = ({ life, repairs, delay, unit }: UnitLayout): number =>
    Math.max(1, life?.stages ?? 1) +
    sum(
      repairs.map((law) =>
        typeof law === "object" ? Math.max(1, law.stages) + (delay?.stages ?? 0) + Number(mayBeHidden(unit)) : 1,
      ),
    );
  const sizes = new Map(layout.units.map((own) => [own, 1]));
  for (const { twins = [] } of families)
    twins.forEach((unit, at) => sizes.set(layout.units[unit], at === 0 ? twins.length : 0));
  const sets = sum([...sizes].map(([own, size]) => logChoose(size + conditions(own) - 1, size)));
  const orders = layout.teams.flatMap(({ team, ranks }) =>
    ranks.map((rank) => {
      const counts = rank.map((own) => (own.place ? (sizes.get(own) ?? 1) : 0));
      const all = lnGamma(sum(counts) + 1) - sum(counts.map((count) => lnGamma(count + 1) + Math.log(count + 1)));
      return sum(counts) <= 1 ? 0 : Math.max(0, all + 1 - (ranks.length === 1 ? lnGamma(team.crews + 1) : 0));
    }),
  );
  return sets + sum(orders);
}

/**
 * A bound on the mean time from any state until all is as new: the busy period of one crew that starts with every
 * unit failed, and to which every unit brings work at its highest rate. Undefined where that argument does not hold.
 */
function longestReturn({ model, units, teams }: Layout): number | undefined {
  const { gates, rules, restoration } = model.dependence;
  const spreads =
    rules.some(({ kind }) => kind === "trigger") ||
    gates.some(
      (gate) =>
        (gate.kind === "coverage" && (gate.damage > 0 || gate.decision)) ||
        (gate.kind === "standby" && !gate.switchesBack),
    );
  const isPlain = ({ unit, lives, repairs }: UnitLayout): boolean =>
    !mayBeHidden(unit) &&
    !unit.standby?.startFailure &&
    repairs.every((law) => law) &&
    [...lives.values()].every(({ stages }) => stages === 1);
  if (spreads || restoration || !units.every(isPlain)) return undefined;
  const travel = Math.max(0, ...teams.map((team) => team.travel?.distribution.mean ?? 0));
  const works = units.map(
    ({ repairs, delay }) =>
      travel +
      (delay?.distribution.mean ?? 0) +
      Math.max(...repairs.map((law) => (typeof law === "object" ? law.distribution.mean : 0))),
  );
  const rates = units.map(({ unit, lives, stresses }) =>
    stresses.reduce(
      (rate, { factor = 1 }) => rate * Math.max(1, factor),
      Math.max(
        unit.standby?.rate ?? 0,
        ...[...lives.values()].map(({ rate }) => rate),
        ...stresses.map(({ standbyRate = 0 }) => standbyRate),
      ),
    ),
  );
  const load = sum(works.map((work, unit) => work * rates[unit]));
  return load < 1 ? sum(works) / (1 - load) : undefined;
}

/** The chain in which the state that stands for those left out is up or down, and leads back to the start at `rate`. */
function withLost(
  { chain, initial, isDown }: GeneratedChain,
  lost: number,
  isLostDown: boolean,
  rate: number,
): MarkedChain {
  const builder = new ChainBuilder();
  for (let from = 0; from < chain.size; from++) {
    for (let at = chain.starts[from]; at < chain.starts[from + 1]; at++)
      builder.add(chain.targets[at], chain.rates[at]);
    if (from === lost) initial.forEach((chance, to) => to !== lost && builder.add(to, rate * chance));
    builder.endState();
  }
  return { chain: builder.build(), initial, isDown: isDown.with(lost, isLostDown ? 1 : 0) };
}

function withLongRun(process: ChainProcess, longRun: Process["longRun"]): Process {
  return Object.assign(process, { longRun });
}

/** Keeps the likeliest states, and bounds what the others could do. Undefined if even the first few are too many. */
export function truncated(
  generator: StateGenerator,
  mostStates: number,
  horizon: number,
  control: Control,
): Solved | undefined {
  const { layout } = generator;
  const hasRepair = layout.model.units.some(mayBeRepaired);
  const discount = hasRepair || horizon === 0 ? 0 : 1 / horizon;
  const affordable = Math.min(mostStates, Math.max(2000, 4e8 / layout.units.length ** 2));
  let generated: GeneratedChain | undefined;
  for (let cutOff = 1e-2; cutOff > 1e-60 && !((generated?.lost?.share ?? 1) < 1e-9); cutOff /= 30) {
    const finer = explore(generator, { mostStates: affordable, cutOff, discount }, control);
    if (!finer || finer.clocked) break;
    generated = finer;
    if (!finer.lost) return { process: new ChainProcess(finer, control), solver: "markov", states: finer.chain.size };
  }
  if (!generated?.lost) return undefined;
  const [kept, lost] = [generated, generated.lost.state];
  const variant = (isLostDown: boolean, rate: number): ChainProcess =>
    new ChainProcess(withLost(kept, lost, isLostDown, rate), control);
  const fastest = kept.chain.rates.reduce((most, rate) => Math.max(most, rate), 0);
  const common = { solver: "markov", states: kept.chain.size - 1 } as const;
  if (generator.options.stopsAtFailure) {
    const worst = variant(true, 0);
    return { ...common, process: worst, bounds: { best: variant(false, hasRepair ? fastest : 0), worst } };
  }
  const longest = longestReturn(layout);
  const bound = (isLostDown: boolean): Process =>
    withLongRun(variant(isLostDown, 0), () => {
      if (longest !== undefined) return variant(isLostDown, 1 / longest).longRun();
      throw new CalculationError(
        "The chain is too large to solve whole, and nothing bounds the time spent in the states left out.",
      );
    });
  return { ...common, process: variant(false, fastest), bounds: { best: bound(false), worst: bound(true) } };
}
