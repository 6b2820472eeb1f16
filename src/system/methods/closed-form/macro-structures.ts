// The books' first-order rules, which replace each block by one element (Birolini, tables 6.9 and 6.10).
import { constantRate, meanDuration } from "../../../math/distributions/create.js";
import { sum } from "../../../math/sum.js";
import { type Literal, nodeOf, not } from "../../../solvers/logic/graph.js";
import type { StandbyGate } from "../../features/standby.js";
import { honours, refusalBy, refuses, type Support } from "../../features/support.js";
import type { Reduction } from "../../figures/result.js";
import type { SystemModel } from "../../model/model.js";
import { Unsupported } from "../markov/layout.js";

interface Element {
  readonly rate: number;
  readonly outage: number;
  readonly standbyRate?: number;
}

const inSeries = (parts: readonly Element[]): Element => {
  const rate = sum(parts.map((part) => part.rate));
  return { rate, outage: rate && sum(parts.map((part) => part.rate * part.outage)) / rate };
};

/** The sum over all ways to choose `count` of the values of their product. */
function products(values: readonly number[], count: number): number {
  const sums = Array.from({ length: count + 1 }, (_, size): number => (size === 0 ? 1 : 0));
  for (const value of values) for (let size = count; size > 0; size--) sums[size] += value * sums[size - 1];
  return sums[count];
}

const factorial = (n: number): number => (n <= 1 ? 1 : n * factorial(n - 1));

/** A block that fails with `count` of its parts. With one crew the others all fail within the first one's repair. */
function redundant(parts: readonly Element[], count: number, hasOneCrew: boolean): Element {
  const rates = parts.map(({ rate, outage }, first) => {
    const others = parts
      .filter((_, at) => at !== first)
      .map((other) => other.rate * (hasOneCrew ? outage : other.outage));
    return rate * products(others, count - 1) * (hasOneCrew ? factorial(count - 1) : 1);
  });
  return inSeries(rates.map((rate, at) => ({ rate, outage: parts[at].outage / (hasOneCrew ? 1 : count) })));
}

function standby({ need }: StandbyGate, parts: readonly Element[], hasOneCrew: boolean): Element {
  const [{ rate, outage, standbyRate }] = parts;
  if (
    standbyRate === undefined ||
    parts.some((part) => part.rate !== rate || part.outage !== outage || part.standbyRate !== standbyRate)
  )
    throw new Unsupported("The reduction rules take standby blocks only of single units that are alike.");
  const spares = parts.length - need;
  let total = need * rate;
  for (let failed = 0; failed < spares; failed++)
    total *= ((need * rate + (spares - failed) * standbyRate) * outage) / (hasOneCrew ? 1 : failed + 1);
  return { rate: total, outage: outage / (hasOneCrew ? 1 : spares + 1) };
}

/** The rules have crews of their own, and to first order it makes no difference what fails while the system is down. */
const support: Support = {
  ...honours("stop-while-down", "non-exponential", "repair-delay"),
  standby: ({ switchFailed }) => switchFailed === undefined,
  team: ({ travel }) => !travel,
  waiting: ({ unit }) => !unit.standby?.repair && !unit.standby?.life,
  ...refuses(
    "switching-time",
    "priority-and",
    "priority-or",
    "coverage",
    "phases",
    "ride-through",
    "stress",
    "trigger",
  ),
  ...refuses("sequence", "exclusion", "reveal", "renewal", "common-cause", "restoration", "periodic-renewal"),
  ...refuses("spare-pool", "throughput", "costs", "fixed-probability", "probability-share", "proof-test"),
  ...refuses(
    "failure-modes",
    "start-failure",
    "hidden-failure",
    "preventive",
    "inspection",
    "imperfect-repair",
    "duty",
  ),
  ...refuses("switching", "on-demand", "planned-outage", "shifts"),
};

export function reductionOf(model: SystemModel, hasOneCrew: boolean): Reduction {
  const { units, events, logic, gates } = model;
  const refused = refusalBy(support, model);
  if (refused)
    throw new Unsupported(
      `The reduction rules have no place for ${refused === "crews" ? "the travel of crews" : refused}.`,
    );
  const unfit = new Unsupported(
    "The reduction rules need series, parallel, k-of-n and plain standby blocks of repaired units with constant rates, each used once.",
  );
  const seen = new Set<number>();
  const elementOf = (failed: Literal, depth: number): Element => {
    const { kind, inputs, parameter } = logic.graph.gates[nodeOf(failed)];
    if (seen.size === seen.add(nodeOf(failed)).size || depth > 500 || inputs.length > 2000) throw unfit;
    const parts = (literals: readonly Literal[]): Element[] => literals.map((literal) => elementOf(literal, depth + 1));
    if (kind === "and" && failed & 1) return inSeries(parts(inputs.map(not)));
    if (failed & 1) throw unfit;
    if (kind === "and" || kind === "atLeast")
      return redundant(parts(inputs), kind === "and" ? inputs.length : parameter, hasOneCrew);
    const gate = kind === "variable" ? gates[~parameter] : undefined;
    if (gate?.kind === "standby") return standby(gate, parts(gate.inputs), hasOneCrew);
    const unit = kind === "variable" ? units[events[parameter]?.unit] : undefined;
    const behaviour = unit?.behaviour;
    const rate = behaviour?.kind === "timed" ? constantRate(behaviour.life) : undefined;
    if (behaviour?.kind !== "timed" || !behaviour.repair || rate === undefined) throw unfit;
    return {
      rate,
      outage: meanDuration(behaviour.repair) + (unit?.delay?.mean ?? 0),
      standbyRate: unit?.standby?.rate ?? 0,
    };
  };
  const { rate, outage } = elementOf(logic.top, 0);
  return { failureRate: rate, mttf: 1 / rate, meanDownTime: outage, unavailability: rate * outage };
}
