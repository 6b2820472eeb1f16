import { constantRate, createDistribution } from "../../math/distributions/create.js";
import type { Distribution } from "../../math/distributions/distribution.js";
import { exponential } from "../../math/distributions/weibull.js";
import type { Behaviour } from "../model/unit.js";

// Each model gives, by order from 1, the share of one member's total that goes to each subset of that order.

/** The number of ways to choose k of n. */
export function choose(n: number, k: number): number {
  let ways = 1;
  for (let i = 1; i <= Math.min(k, n - k); i++) ways = (ways * (n + 1 - i)) / i;
  return ways;
}

const byOrder = (size: number, share: (order: number) => number): number[] =>
  Array.from({ length: size }, (_, index) => share(index + 1));

export const betaFactorShares = (size: number, beta: number): number[] =>
  byOrder(size, (k) => (k === 1 ? 1 - beta : k === size ? beta : 0));

/** `letters` are beta, gamma, delta, ...; those not given are 0. */
export function greekLetterShares(size: number, letters: readonly number[]): number[] {
  const reaching = (k: number): number =>
    k > letters.length + 1 ? 0 : letters.slice(0, k - 1).reduce((product, letter) => product * letter, 1);
  return byOrder(size, (k) => (reaching(k) * (1 - (letters[k - 1] ?? 0))) / choose(size - 1, k - 1));
}

export function alphaFactorShares(size: number, alphas: readonly number[], isStaggered: boolean): number[] {
  const meanOrder = alphas.reduce((sum, alpha, index) => sum + (index + 1) * alpha, 0);
  return byOrder(size, (k) => ((isStaggered ? 1 : k / meanOrder) * (alphas[k - 1] ?? 0)) / choose(size - 1, k - 1));
}

export const phiFactorShares = (size: number, phis: readonly number[]): number[] =>
  byOrder(size, (k) => phis[k - 1] ?? 0);

/** The binomial failure rate model gives amounts, not shares: probabilities or rates, as its inputs are. */
export function shockAmounts(size: number, independent: number, shock: number, p: number, lethal: number): number[] {
  return byOrder(
    size,
    (k) => (k === 1 ? independent : 0) + shock * p ** k * (1 - p) ** (size - k) + (k === size ? lethal : 0),
  );
}

/** A fixed chance or a constant failure rate; undefined for any other way of failing. */
export function amountOf(behaviour: Behaviour): number | undefined {
  if (behaviour.kind === "fixed") return behaviour.chance.down;
  return behaviour.kind === "timed"
    ? constantRate(behaviour.life)
    : behaviour.kind === "tested"
      ? behaviour.rate
      : undefined;
}

/** The same behaviour with another chance or rate. What a test adds to a unit's failures is scaled by `share`. */
export function withAmount(behaviour: Behaviour, amount: number, share: number): Behaviour {
  if (behaviour.kind === "timed") return { ...behaviour, life: exponential(amount) };
  if (behaviour.kind !== "tested") return { kind: "fixed", chance: { down: amount, up: 1 - amount } };
  const { test } = behaviour;
  return {
    ...behaviour,
    rate: amount,
    test: {
      ...test,
      rate: Math.max(0, amount - share * behaviour.rate) + share * test.rate,
      causesFailure: share * test.causesFailure,
    },
  };
}

/** A life with `share` of the hazard, so that the parts together give back the whole. Only a Weibull or exponential has one. */
export function shareOfLife(life: Distribution, share: number): Distribution | undefined {
  const [rate, { spec }] = [constantRate(life), life];
  if (rate !== undefined) return exponential(share * rate);
  if (spec.distribution !== "weibull") return undefined;
  const scale = spec.scale / share ** (1 / spec.shape);
  return Number.isFinite(scale) ? createDistribution({ ...spec, scale }) : exponential(0);
}

/** A repair would renew the parts at different times, so only a unit with none can have a share of its hazard. */
export function withShareOfHazard(behaviour: Behaviour, share: number): Behaviour | undefined {
  const life = behaviour.kind === "timed" && !behaviour.repair ? shareOfLife(behaviour.life, share) : undefined;
  return life && { kind: "timed", life };
}

/** The test of any member finds a common failure. Where they take turns, one member's test takes no other out of service. */
export function withTestsOf(behaviour: Behaviour, members: readonly Behaviour[]): Behaviour {
  if (behaviour.kind === "partial") return { ...behaviour, of: withTestsOf(behaviour.of, members) };
  if (behaviour.kind !== "tested") return behaviour;
  const all = members.flatMap((member) => (member.kind === "tested" ? member.test.schedules : []));
  const schedules = [...new Map(all.map((own) => [`${own.first} ${own.every}`, own])).values()];
  const { test } = behaviour;
  return { ...behaviour, test: { ...test, schedules, isAvailable: test.isAvailable || schedules.length > 1 } };
}

/** Every subset of an order, each in the order of `members`. */
export function subsetsOf<Member>(members: readonly Member[], order: number): Member[][] {
  if (order === members.length) return [[...members]];
  if (order === 1) return members.map((member) => [member]);
  return members.flatMap((first, index) =>
    index + order > members.length
      ? []
      : subsetsOf(members.slice(index + 1), order - 1).map((rest) => [first, ...rest]),
  );
}
