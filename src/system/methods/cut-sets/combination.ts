// What one combination of outages adds to the interruptions of an output, beyond what its smaller parts add.
// That is its term in the inclusion-exclusion expansion. It is integrated over the outages' lengths and how they overlap.
import type { RandomStream } from "../../../math/random.js";
import { type Member, Placement } from "./placement.js";
import type { Program } from "./program.js";
import { singleLengths } from "./single-lengths.js";
import type { Stretches } from "./stretches.js";

/** The figures of a term, and the independent estimates of each, whose scatter gives the error. */
export const [SUSTAINED, MOMENTARY, SUSTAINED_DOWN, MOMENTARY_DOWN, FIRST_DROPS, FIGURES] = [0, 1, 2, 3, 4, 5];
export const replicates = 8;

const firstPoints = 4;

/** The square roots of primes, whose multiples fill a cube evenly (Richtmyer's sequence). */
const strides: number[] = [];
function strideOf(dimension: number): number {
  for (let next = Math.round((strides.at(-1) ?? 1) ** 2) + 1; strides.length <= dimension; next++)
    if (strides.every((root) => next % Math.round(root ** 2) > 0)) strides.push(Math.sqrt(next));
  return strides[dimension] % 1;
}

/** Its figures are for a rate of 1 of each member that fails by itself. */
export class Combination {
  /** The operations that have been run, as a measure of the work done. */
  steps = 0;
  readonly isExact: boolean;
  readonly #program: Program;
  readonly #placement: Placement;
  readonly #limit: number;
  readonly #members: number;
  /** The sets of members, a bit for each, that can interrupt the output. */
  readonly #parts: readonly number[];
  readonly #shifts: readonly Float64Array[];
  readonly #sums = new Float64Array(replicates * FIGURES);
  /** The same sums, were the output down whenever all the members are. */
  readonly #overlaps = new Float64Array(FIGURES);
  #points = 0;

  constructor(program: Program, members: readonly Member[], momentaryLimit: number, random: RandomStream) {
    this.#program = program;
    this.#limit = momentaryLimit;
    this.#members = members.length;
    this.#placement = new Placement(program, members, () => random.uniform());
    const all = 2 ** members.length - 1;
    // Without its cause a triggered member does not occur, so the parts with it and without it cancel.
    const causes = members.reduce((bits, { trigger }) => (trigger === undefined ? bits : bits | (1 << trigger)), 0);
    const parts = Array.from({ length: all }, (_, at) => all - at);
    this.#parts = parts.filter((part) => (part & causes) === causes && program.mayOccur(part));
    const [{ outage }] = members;
    const law = outage.delay || outage.tests ? undefined : outage.repair;
    this.isExact = members.length === 1 && !this.#placement.hasQueues && !members[0].demand && law !== undefined;
    this.#shifts = Array.from({ length: this.isExact ? 0 : replicates }, () =>
      Float64Array.from({ length: this.#placement.dimensions }, () => random.uniform()),
    );
    if (!this.isExact || !law) this.#sample(firstPoints);
    else {
      for (const { length, chance } of singleLengths(program, law, momentaryLimit)) {
        this.#placement.placeAlone(length);
        for (let replicate = 0; replicate < replicates; replicate++) this.#add(replicate, chance);
      }
      this.#points = 1;
    }
  }

  estimate(replicate: number, figure: number): number {
    return this.#sums[replicate * FIGURES + figure] / this.#points;
  }

  mean(figure: number): number {
    let total = 0;
    for (let replicate = 0; replicate < replicates; replicate++) total += this.estimate(replicate, figure);
    return total / replicates;
  }

  /** What one point in all so far could add to a figure, so that an interruption which none has met yet is not taken for 0. */
  unseen(figure: number): number {
    return (this.#overlaps[figure] ?? 0) / (replicates * this.#points) ** 2;
  }

  /** Doubles its points. */
  refine(): void {
    this.#sample(this.#points);
  }

  #sample(count: number): void {
    const point = new Float64Array(this.#placement.dimensions);
    const steps = point.map((_, dimension) => strideOf(dimension));
    for (const last = this.#points + count; this.#points < last; this.#points++)
      this.#shifts.forEach((shift, replicate) => {
        // Folding makes the integrand periodic, which such points need to converge quickly.
        for (let at = 0; at < point.length; at++)
          point[at] = Math.abs(2 * ((shift[at] + this.#points * steps[at]) % 1) - 1) % 1 || 0.5;
        const weight = this.#placement.place(point);
        this.steps += 10 * this.#program.events;
        if (weight > 0) this.#add(replicate, weight);
      });
  }

  #add(replicate: number, weight: number): void {
    const program = this.#program;
    for (const part of this.#parts) {
      let sign = weight;
      for (let member = 0; member < this.#members; member++) if (!((part >> member) & 1)) sign = -sign;
      this.#placement.run(part);
      this.steps += program.operations.length + (this.#placement.hasQueues ? 10 * this.#members : 1);
      if (part === this.#parts[0]) this.#countOverlap(weight);
      this.#count(program.result(), replicate * FIGURES, sign);
    }
  }

  #countOverlap(weight: number): void {
    const { slots, events } = this.#program;
    let [start, end] = [-Infinity, Infinity];
    for (let event = 0; event < events; event++)
      [start, end] = [Math.max(start, slots[event][0]), Math.min(end, slots[event][1])];
    if (!(end > start) || !this.#placement.isWithin(start)) return;
    this.#overlaps[SUSTAINED] += weight;
    this.#overlaps[SUSTAINED_DOWN] += weight * (end - start);
  }

  #count(down: Stretches, first: number, weight: number): void {
    const sums = this.#sums;
    const placement = this.#placement;
    let hasDropped = false;
    for (let at = 0; at < down.length; at += 2) {
      const [start, end] = [down[at], down[at + 1]];
      const length = placement.lengthWithin(start, end);
      const isSustained =
        length > this.#limit * (1 + 1e-9) ||
        (placement.endsLongRepair(end, this.#limit) && !this.#program.isSwitchingAt(end, this.#limit));
      sums[first + (isSustained ? SUSTAINED_DOWN : MOMENTARY_DOWN)] += weight * length * placement.perTime;
      if (!placement.isWithin(start)) continue;
      sums[first + (isSustained ? SUSTAINED : MOMENTARY)] += weight;
      hasDropped = true;
    }
    if (hasDropped) sums[first + FIRST_DROPS] += weight;
  }
}
