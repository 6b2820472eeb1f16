import { binomial } from "../../math/distributions/counts.js";
import type { Distribution } from "../../math/distributions/distribution.js";
import { expectation, type Ranked, valueAtScore } from "../../math/distributions/expectation.js";
import type { Chance } from "../../system/model/unit.js";

/** A stress or a strength. */
export interface Variable extends Ranked {
  /** P(X < x) and P(X >= x): a stress that only equals the strength does not break it. */
  strictly(x: number): Chance;
}

export function variableOf(distribution: Distribution): Variable {
  const { atoms, breakpoints } = distribution;
  return {
    breakpoints,
    cdf: (x) => distribution.cdf(x),
    survival: (x) => distribution.survival(x),
    quantile: (p) => distribution.quantile(p),
    inverseSurvival: (p) => distribution.inverseSurvival(p),
    strictly(x) {
      const tie = atoms.reduce((sum, atom) => sum + (atom.value === x ? atom.probability : 0), 0);
      return { down: Math.max(0, distribution.cdf(x) - tie), up: Math.min(1, distribution.survival(x) + tie) };
    },
  };
}

/** shift + factor × X, for a positive factor. */
export function moved(variable: Variable, shift: number, factor: number): Variable {
  if (shift === 0 && factor === 1) return variable;
  const [there, back] = [(x: number) => shift + factor * x, (y: number) => (y - shift) / factor];
  return {
    breakpoints: variable.breakpoints.map(there),
    cdf: (y) => variable.cdf(back(y)),
    survival: (y) => variable.survival(back(y)),
    quantile: (p) => there(variable.quantile(p)),
    inverseSurvival: (p) => there(variable.inverseSurvival(p)),
    strictly: (y) => variable.strictly(back(y)),
  };
}

/** X given that it is at least `least`. */
export function atLeast(variable: Variable, least: number): Variable {
  const { down: cut, up: kept } = variable.strictly(least);
  const split = (below: number, above: number): Chance => ({
    down: Math.max(0, cut < 0.5 ? below - cut : kept - above) / kept,
    up: Math.min(1, above / kept),
  });
  const inverse = (below: number, above: number): number =>
    Math.max(
      least,
      cut + below * kept < 0.5 ? variable.quantile(cut + below * kept) : variable.inverseSurvival(above * kept),
    );
  return {
    breakpoints: [least, ...variable.breakpoints],
    cdf: (x) => (x < least ? 0 : split(variable.cdf(x), variable.survival(x)).down),
    survival: (x) => Math.min(1, variable.survival(x) / kept),
    quantile: (p) => inverse(p, 1 - p),
    inverseSurvival: (p) => inverse(1 - p, p),
    strictly: (x) => (x <= least ? { down: 0, up: 1 } : split(variable.strictly(x).down, variable.strictly(x).up)),
  };
}

/** X given that it is at most `most`. */
export function atMost(variable: Ranked, most: number): Ranked {
  const [kept, cut] = [variable.cdf(most), variable.survival(most)];
  const inverse = (below: number, above: number): number =>
    Math.min(most, below * kept < 0.5 ? variable.quantile(below * kept) : variable.inverseSurvival(cut + above * kept));
  return {
    breakpoints: variable.breakpoints,
    cdf: (x) => Math.min(1, variable.cdf(x) / kept),
    survival: (x) => Math.max(0, cut < 0.5 ? variable.survival(x) - cut : kept - variable.cdf(x)) / kept,
    quantile: (p) => inverse(p, 1 - p),
    inverseSurvival: (p) => inverse(1 - p, p),
  };
}

/** The greatest of some independent draws. */
export function greatestOf(variable: Ranked, draws: number): Ranked {
  if (draws === 1) return variable;
  const logCdf = (x: number): number =>
    variable.cdf(x) < 0.5 ? Math.log(variable.cdf(x)) : Math.log1p(-variable.survival(x));
  const inverse = (log: number): number =>
    log < -1 ? variable.quantile(Math.exp(log)) : variable.inverseSurvival(Math.max(1e-305, -Math.expm1(log)));
  return {
    breakpoints: variable.breakpoints,
    cdf: (x) => Math.exp(draws * logCdf(x)),
    survival: (x) => -Math.expm1(draws * logCdf(x)),
    quantile: (p) => inverse(Math.log(p) / draws),
    inverseSurvival: (p) => inverse(Math.log1p(-p) / draws),
  };
}

/** `copies` of each strength, of which `need` in all must hold. */
export interface Group {
  readonly strengths: readonly Variable[];
  readonly copies: number;
  readonly need: number;
  readonly isShared: boolean;
}

function groupChance(elements: readonly Chance[], { copies, need }: Group): Chance {
  const spare = elements.length * copies - need;
  if (elements.length === 1) {
    const failed = binomial(copies, elements[0].down, elements[0].up);
    return copies === 1 ? elements[0] : { down: failed.survival(spare), up: failed.cdf(spare) };
  }
  const failed = [1, ...Array.from({ length: spare }, () => 0)];
  let down = 0;
  for (const element of elements) {
    down += failed[spare] * element.down;
    for (let k = spare; k >= 0; k--) failed[k] = failed[k] * element.up + (k > 0 ? failed[k - 1] * element.down : 0);
  }
  return { down, up: failed.reduce((a, b) => a + b) };
}

/** The mean of a chance that depends on the stress, integrating whichever side is the smaller. */
function overStress(stress: Ranked, strengths: readonly Variable[], chanceAt: (load: number) => Chance): Chance {
  const landmarks = strengths.flatMap((strength) => [
    ...[-7, -3, 0, 3, 7].map((z) => valueAtScore(strength, z)),
    ...strength.breakpoints,
  ]);
  const down = expectation(stress, (load) => chanceAt(load).down, landmarks, true);
  if (down < 0.5) return { down, up: 1 - down };
  const up = expectation(stress, (load) => chanceAt(load).up, landmarks, true);
  return { down: 1 - up, up };
}

/** The chance that the stress breaks the group, and that it does not. */
export function interference(stress: Ranked, group: Group): Chance {
  const { strengths, isShared } = group;
  if (isShared)
    return overStress(stress, strengths, (load) =>
      groupChance(
        strengths.map((strength) => strength.strictly(load)),
        group,
      ),
    );
  return groupChance(
    strengths.map((strength) => overStress(stress, [strength], (load) => strength.strictly(load))),
    group,
  );
}
