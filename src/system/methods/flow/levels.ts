// The chances of the levels of a capacity, and how parts in series and side by side combine.
import { gaussLegendre } from "../../../math/gauss-legendre.js";
import type { Budget } from "../../../solvers/bdd/node-table.js";
import { flowTolerance } from "../../flow/capacities.js";

/** For each level of a capacity: its chance, or the loss that goes with each unit of that chance. */
export type Levels = Map<number, number>;

export function addTo(levels: Levels, level: number, amount: number): void {
  if (amount > 0) levels.set(level, (levels.get(level) ?? 0) + amount);
}

/** For each of some things, all the others combined. */
function othersOf<Item>(items: readonly Item[], none: Item, combine: (a: Item, b: Item) => Item): Item[] {
  const after = [none];
  for (let at = items.length - 1; at > 0; at--) after.push(combine(after[after.length - 1], items[at]));
  let before = none;
  return items.map((item, at) => {
    const others = combine(before, after[items.length - 1 - at]);
    before = combine(before, item);
    return others;
  });
}

export class LevelAlgebra {
  readonly #peak: number;
  readonly #budget: Budget;
  readonly #known = new Map<number, number>();

  constructor(peak: number, budget: Budget) {
    this.#peak = peak;
    this.#budget = budget;
  }

  /** Levels that differ only by rounding are one, and so are all from `most` up. */
  level(capacity: number, most = this.#peak): number {
    const step = flowTolerance * this.#peak;
    if (capacity >= most - step) return most;
    const key = Math.round(capacity / step);
    return this.#known.get(key) ?? this.#known.set(key, capacity).get(key) ?? capacity;
  }

  series(parts: readonly Levels[]): Levels {
    return parts.reduce((a, b) => this.#combined(a, b, Math.min), new Map([[this.#peak, 1]]));
  }

  /** `votes` parts with no capacities must work, or else 1. */
  sum(parts: readonly Levels[], votes: number): Levels {
    const sums = parts.reduce(this.#adding(votes), new Map([[0, 1]]));
    return votes === 1 ? sums : this.#combined(sums, new Map([[0, 1]]), (sum) => this.#voted(sum, votes));
  }

  /** A part that is the narrowest with k others takes 1 / (k + 1) of the loss, which is the integral of x^k. */
  shareSeries(parts: readonly Levels[], losses: Levels): Levels[] {
    const shares = parts.map((): Levels => new Map());
    const { nodes, weights } = gaussLegendre(Math.min(64, Math.ceil(parts.length / 2) + 1));
    for (const [level, loss] of losses) {
      const above = parts.map((own) =>
        [...own].reduce((sum, [other, chance]) => sum + (other > level ? chance : 0), 0),
      );
      this.#budget.spend(parts.length * nodes.length);
      nodes.forEach((node, at) => {
        const factors = parts.map((own, part) => above[part] + ((node + 1) / 2) * (own.get(level) ?? 0));
        othersOf(factors, 1, (a, b) => a * b).forEach((others, part) => {
          if (parts[part].has(level)) addTo(shares[part], level, (loss * others * weights[at]) / 2);
        });
      });
    }
    return shares;
  }

  /** Each part takes the loss in proportion to what it lacks of its level in `nominals`. */
  shareSum(parts: readonly Levels[], nominals: readonly number[], votes: number, losses: Levels): Levels[] {
    const whole = nominals.reduce((a, b) => a + b, 0);
    return othersOf(parts, new Map([[0, 1]]), this.#adding(votes)).map((others, part) => {
      const share: Levels = new Map();
      for (const level of parts[part].keys()) {
        if (level >= nominals[part]) continue;
        for (const [rest, chance] of others) {
          const loss = losses.get(this.#voted(level + rest, votes)) ?? 0;
          if (loss > 0) addTo(share, level, (chance * loss * (nominals[part] - level)) / (whole - level - rest));
        }
      }
      return share;
    });
  }

  #adding(votes: number): (a: Levels, b: Levels) => Levels {
    return (a, b) => this.#combined(a, b, (x, y) => this.level(x + y, votes * this.#peak));
  }

  #voted(sum: number, votes: number): number {
    return votes === 1 ? this.level(sum) : sum > (votes - 0.5) * this.#peak ? this.#peak : 0;
  }

  #combined(a: Levels, b: Levels, combine: (x: number, y: number) => number): Levels {
    const both: Levels = new Map();
    this.#budget.spend(a.size * b.size);
    for (const [x, p] of a) for (const [y, q] of b) addTo(both, combine(x, y), p * q);
    return both;
  }
}
