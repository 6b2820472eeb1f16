// The terms of one output, and their sum with its error.
import type { Control } from "../../../common/control.js";
import { groupBy } from "../../../common/group-by.js";
import { sum } from "../../../math/sum.js";
import {
  downOf,
  frequencyOf,
  type Interruptions,
  type OutputFigures,
  scaled,
  together,
} from "../../figures/interruptions.js";
import type { Other } from "./workload.js";
import type { Bound } from "./candidates.js";
import {
  type Combination,
  FIRST_DROPS,
  MOMENTARY,
  MOMENTARY_DOWN,
  replicates,
  SUSTAINED,
  SUSTAINED_DOWN,
} from "./combination.js";

export interface Term {
  readonly events: readonly number[];
  /** The product of its members' rates. Like combinations share one integral. */
  readonly weight: number;
  readonly combination: Combination;
  readonly isPlanned: boolean;
}

export interface CutSetTerm extends Term {
  /** What it adds where another repair has a crew that its members need. */
  behind(other: Other): Term;
}

/** The figures whose errors are watched, each the sum of some of a combination's. */
const watched = { sustained: [SUSTAINED], momentary: [MOMENTARY], down: [SUSTAINED_DOWN, MOMENTARY_DOWN] };
const mostSteps = 1e7;
const [errorOfCause, mostStepsOfCause] = [0.02, 1e5];

const interruptionsOf = ({ weight, combination }: Term): Interruptions => ({
  sustained: weight * combination.mean(SUSTAINED),
  momentary: weight * combination.mean(MOMENTARY),
  sustainedDown: weight * combination.mean(SUSTAINED_DOWN),
  momentaryDown: weight * combination.mean(MOMENTARY_DOWN),
});

/** Of the mean of a combination's estimates. */
function varianceOf(combination: Combination, figures: readonly number[]): number {
  const estimates = Array.from({ length: replicates }, (_, replicate) =>
    sum(figures.map((figure) => combination.estimate(replicate, figure))),
  );
  const mean = sum(estimates) / replicates;
  const scatter = sum(estimates.map((estimate) => (estimate - mean) ** 2)) / (replicates * (replicates - 1));
  return scatter + combination.unseen(figures[0]) ** 2;
}

export class Expansion {
  /** Those of cut sets, those of their waits behind other repairs, and those that take off their overlaps. */
  readonly terms: CutSetTerm[] = [];
  readonly #waits: Term[] = [];
  readonly #overlaps: Term[] = [];
  /** Of the forced interruptions that have been found, before their integrals are refined. */
  readonly roughTotals = { down: 0, frequency: 0, sustained: 0 };
  plannedDown = 0;
  readonly #seen = new Set<string>();

  /** True if the combination is new, and adds something. */
  add(
    members: readonly { readonly event: number; readonly cause?: number }[],
    make: () => CutSetTerm | undefined,
    isOverlap = false,
  ): boolean {
    const key = members
      .map(({ event, cause }) => `${event}<${cause ?? ""}`)
      .sort()
      .join();
    const term = this.#seen.size < this.#seen.add(key).size ? make() : undefined;
    if (!term) return false;
    (isOverlap ? this.#overlaps : this.terms).push(term);
    const own = interruptionsOf(term);
    if (term.isPlanned) this.plannedDown += downOf(own);
    else {
      this.roughTotals.down += downOf(own);
      this.roughTotals.frequency += frequencyOf(own);
      this.roughTotals.sustained += own.sustained;
    }
    return frequencyOf(own) > 0;
  }

  /** Gives the share that they add to the downtime. */
  addWaits(terms: readonly Term[]): number {
    for (const term of terms) this.#waits.push(term);
    const added = downOf(together(terms.map(interruptionsOf)));
    return added && Math.abs(added / (this.roughTotals.down + added));
  }

  /** The events that by themselves keep the output down for most of their own length, given the share of time of each. */
  lastingEvents(chanceOf: (event: number) => number | undefined): Set<number> {
    const isLasting = (term: Term): boolean =>
      term.events.length === 1 && downOf(interruptionsOf(term)) > (chanceOf(term.events[0]) ?? Infinity) / 2;
    return new Set(this.terms.filter(isLasting).map(({ events }) => events[0]));
  }

  /** The cut sets with the largest shares, of the downtime or of the interruptions. */
  largest(count: number): { readonly events: readonly number[]; readonly share: number }[] {
    const { down, frequency } = this.roughTotals;
    const shareOf = (own: Interruptions): number =>
      Math.max(downOf(own) / down || 0, frequencyOf(own) / frequency || 0);
    const forced = this.terms.filter(({ isPlanned }) => !isPlanned);
    return forced
      .map((term) => ({ events: term.events, share: shareOf(interruptionsOf(term)) }))
      .sort((a, b) => b.share - a.share)
      .slice(0, count);
  }

  /** Gives more points to the integrals that add most to an error for their cost, until each error is small enough. */
  refine(relativeError: number, control: Control): void {
    for (let steps = 0; steps < mostSteps; control.progress("Integrating over the overlaps of outages")) {
      // Momentary interruptions that are few beside the others need not be known as well.
      const { frequency, sustained } = this.roughTotals;
      const errors = [watched.sustained, watched.down, ...(frequency > 1.2 * sustained ? [watched.momentary] : [])].map(
        (own) => this.#errorOf(own),
      );
      const { parts, error } = errors.reduce((worst, own) => (own.error > worst.error ? own : worst));
      if (error <= relativeError) return;
      const gains = parts.map(({ combination, variance }) => variance / (combination.steps + 1));
      const best = Math.max(...gains);
      for (const { combination } of parts.filter((_, at) => gains[at] > best / 8)) {
        steps += combination.steps;
        combination.refine();
      }
    }
  }

  /** Gives the largest terms of several events, which a reader will see, enough points for two digits. */
  refineLargest(count: number): void {
    const several = this.terms.filter(({ combination }) => !combination.isExact);
    for (const figures of [watched.sustained, watched.down]) {
      const sizeOf = ({ weight, combination }: Term): number =>
        weight * sum(figures.map((figure) => combination.mean(figure)));
      for (const term of several.toSorted((a, b) => sizeOf(b) - sizeOf(a)).slice(0, count))
        while (
          term.weight ** 2 * varianceOf(term.combination, figures) > (errorOfCause * sizeOf(term)) ** 2 &&
          term.combination.steps < mostStepsOfCause
        )
          term.combination.refine();
    }
  }

  /** `leftOut` bounds the combinations that were not tried, and `bias` is a share of every figure. */
  figures(spread: number, leftOut: Bound, bias: number): OutputFigures {
    const all = [...this.terms, ...this.#waits, ...this.#overlaps];
    const [forced, planned] = [false, true].map((wanted) =>
      positive(together(all.filter(({ isPlanned }) => isPlanned === wanted).map(interruptionsOf))),
    );
    const byEvents = groupBy([...this.terms, ...this.#waits], ({ events }) => events.toSorted((a, b) => a - b).join());
    const causes = [...byEvents.values()].map((own) => ({
      events: own[0].events.toSorted((a, b) => a - b),
      ...positive(together(own.map(interruptionsOf))),
    }));
    const [whole, ofCauses] = [together([forced, planned]), together(causes)];
    const marginOf = (figures: readonly number[], more: number, total: number): number =>
      spread * this.#errorOf(figures).error + bias + (total > 0 ? more / total : 0);
    return {
      forced,
      planned,
      firstDrops: Math.max(
        0,
        sum(all.map(({ weight, combination, isPlanned }) => (isPlanned ? 0 : weight * combination.mean(FIRST_DROPS)))),
      ),
      causes: causes
        .filter((own) => frequencyOf(own) + downOf(own) > 0)
        .map((own) => ({ ...own, ...scaled(own, (key) => whole[key] / ofCauses[key] || 0) })),
      margins: {
        sustained: marginOf(watched.sustained, leftOut.frequency, forced.sustained),
        momentary: marginOf(watched.momentary, leftOut.frequency, forced.momentary),
        down: marginOf(watched.down, leftOut.down, downOf(forced)),
      },
    };
  }

  #errorOf(figures: readonly number[]): { error: number; parts: { combination: Combination; variance: number }[] } {
    const forced = [...this.terms, ...this.#waits, ...this.#overlaps].filter(({ isPlanned }) => !isPlanned);
    const totalOf = (own: readonly number[]): number =>
      sum(forced.map(({ weight, combination }) => weight * sum(own.map((figure) => combination.mean(figure)))));
    const total = totalOf(figures);
    const parts = [...groupBy(forced, ({ combination }) => (combination.isExact ? undefined : combination))].map(
      ([combination, terms]) => ({
        combination,
        variance: sum(terms.map(({ weight }) => weight)) ** 2 * varianceOf(combination, figures),
      }),
    );
    return { error: total > 0 ? Math.sqrt(sum(parts.map(({ variance }) => variance))) / total : 0, parts };
  }
}

/** A term that makes a momentary interruption into a sustained one takes one from the first kind. */
const positive = (own: Interruptions): Interruptions => scaled(own, (key) => Number(own[key] > 0));
