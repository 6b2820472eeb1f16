// The long-run interruptions of an output, as a sum over the combinations of outages that can cause them.
import type { Control } from "../../../common/control.js";
import { sum } from "../../../math/sum.js";
import type { Literal } from "../../../solvers/logic/graph.js";
import type { OutputFigures } from "../../figures/interruptions.js";
import type { SystemModel } from "../../model/model.js";
import { type Bound, CutSetFinder } from "./candidates.js";
import { Expansion } from "./expansion.js";
import { LongRunOutages } from "./long-run-outages.js";
import type { Outage } from "./outages.js";
import { OutputLogic } from "./output-logic.js";
import { type Other, workloadOf } from "./workload.js";
import { mostMembers, Terms } from "./terms.js";

export interface CutSetSettings {
  readonly momentaryLimit: number;
  readonly seed: number;
  /** The standard errors that make half an interval. */
  readonly spread: number;
  /** What is aimed at: for the standard error, and for all the combinations that are left out. */
  readonly relativeError: number;
  /** At least this many combinations of two or more are sought, for their own interest. */
  readonly listed: number;
}

const mostSets = 30_000;
/** Overlaps of cut sets are sought among this many of the largest, and this many are worked out. */
const [mostOverlapping, mostOverlaps] = [40, 100];

/** All but the smallest, whose sizes add up to `allowed` at most, and that sum. */
function largestOf<Item extends { readonly size: number }>(items: readonly Item[], allowed: number): [Item[], number] {
  const ascending = items.toSorted((a, b) => a.size - b.size);
  let [count, total] = [0, 0];
  while (count < ascending.length && total + ascending[count].size <= allowed) total += ascending[count++].size;
  return [ascending.slice(count).reverse(), total];
}

export class CutSetSolver {
  readonly #model: SystemModel;
  readonly #settings: CutSetSettings;
  readonly #control: Control;
  readonly #outages: LongRunOutages;
  readonly #finder: CutSetFinder;
  readonly #terms: Terms;
  readonly #needs: readonly Literal[];

  constructor(model: SystemModel, settings: CutSetSettings, control: Control) {
    [this.#model, this.#settings, this.#control] = [model, settings, control];
    this.#outages = new LongRunOutages(model);
    this.#finder = new CutSetFinder(this.#outages, control);
    this.#terms = new Terms(model, this.#outages, settings.momentaryLimit, settings.seed);
    this.#needs = [...new Set(this.#outages.all.flatMap(({ waiting }) => waiting?.needs ?? []))];
  }

  /** A measure of the work done so far. */
  get steps(): number {
    return this.#finder.steps;
  }

  /** With the event `given` true throughout. Undefined if the output is then true with nothing else out. */
  solve(output: Literal, given?: number): OutputFigures | undefined {
    const logic = new OutputLogic(this.#model, output, this.#needs, given);
    if (logic.isUsuallyTrue()) return undefined;
    const expansion = new Expansion();
    const leftOut = this.#addCutSets(expansion, logic);
    const waits = this.#addWaits(expansion);
    const overlap = this.#addOverlaps(expansion, logic);
    const events = new Set(expansion.terms.flatMap((term) => term.events));
    const waiting = [...events].reduce((most, event) => Math.max(most, this.#terms.errorOfWaiting(event, logic)), 0);
    expansion.refineLargest(5 * this.#settings.listed);
    const bias = overlap + waiting + waits;
    // Sampling far more finely than the method's own error would gain nothing.
    expansion.refine(Math.max(this.#settings.relativeError, bias / 2), this.#control);
    return expansion.figures(this.#settings.spread, leftOut, bias);
  }

  /** True if any of the terms is new, and interrupts the output. */
  #add(expansion: Expansion, logic: OutputLogic, events: readonly number[], isOverlap: boolean): boolean {
    const ways = this.#outages.withTriggers(events, (cause) => logic.events.has(cause));
    return ways
      .map((choices) => expansion.add(choices, () => this.#terms.termOf(choices, logic), isOverlap))
      .includes(true);
  }

  /** From the likeliest down, until the rest are too few to matter. Gives bounds on those. */
  #addCutSets(expansion: Expansion, logic: OutputLogic): Bound {
    const { relativeError, listed } = this.#settings;
    const tooLarge = { down: 0, frequency: 0 };
    let [several, tried] = [0, 0];
    for (const { events, own, remaining } of this.#finder.likeliest(logic)) {
      const { down, frequency, sustained } = expansion.roughTotals;
      const isEnough =
        remaining.down <= relativeError * down && remaining.frequency <= relativeError * (sustained || frequency);
      if ((isEnough && (several >= listed || tried > 20 * listed + logic.events.size)) || tried++ >= mostSets)
        return { down: tooLarge.down + remaining.down, frequency: tooLarge.frequency + remaining.frequency };
      if (!events) continue;
      if (events.length > mostMembers) for (const key of ["down", "frequency"] as const) tooLarge[key] += own[key];
      else if (this.#add(expansion, logic, events, false) && events.length > 1) several++;
    }
    return tooLarge;
  }

  /**
   * Adds the waits behind one other repair. One that keeps the output down itself is left out, since waiting for it adds
   * nothing. Gives the share that longer queues, and the failures that units miss while they wait, may come to.
   */
  #addWaits(expansion: Expansion): number {
    const { all } = this.#outages;
    const events = [...new Set(expansion.terms.flatMap((term) => term.events))];
    const missed =
      3 * events.reduce((most, event) => Math.max(most, all[event].rate * (all[event].pool?.leadTime?.mean ?? 0)), 0);
    const teams = new Set(events.flatMap((event) => all[event].team ?? []));
    if (teams.size === 0) return missed;
    const lasting = expansion.lastingEvents((event) => this.#outages.chanceOf(event));
    const workloads = [...teams].map((team) => workloadOf(team, all, (event) => this.#terms.rateOf(event), lasting));
    const sizeOf = (own: readonly number[], { like, rate, copies }: Other): number => {
      const ahead = like.repair?.mean ?? 0;
      const mayGoFirst = like.waiting && own.some((event) => all[event].rank > like.rank);
      const busy = mayGoFirst ? copies * this.#outages.roughChance(like.event) : rate * ahead;
      const chanceOf = (event: number): number =>
        (this.#outages.chanceOf(event) ?? this.#outages.roughChance(event)) *
        (1 + (all[event].team === like.team ? ahead / all[event].meanLength : 0));
      return own.reduce((product, event) => product * chanceOf(event), busy / expansion.roughTotals.down);
    };
    const waits = expansion.terms.flatMap((term) =>
      workloads
        .filter(({ team }) => term.events.some((event) => all[event].team === team))
        .flatMap(({ others }) =>
          others(term.events).map((other) => ({ term, other, size: sizeOf(term.events, other) })),
        ),
    );
    const [taken, leftOut] = largestOf(waits, this.#settings.relativeError);
    const added = expansion.addWaits(taken.map(({ term, other }) => term.behind(other)));
    const busy = Math.max(...workloads.map((own) => own.busy));
    // A generator whose repair comes first prolongs the outage that calls on it, which is followed only one step.
    const goesFirst = ({ waiting, team, rank }: Outage): boolean =>
      Boolean(
        waiting &&
          team &&
          teams.has(team) &&
          events.some((event) => all[event].team === team && all[event].rank > rank),
      );
    const prolonged = sum(all.filter(goesFirst).map(({ event }) => this.#outages.roughChance(event))) / 2;
    return missed + prolonged + leftOut + busy * (1 + 3 * added);
  }

  /** Takes off what the largest cut sets count twice. Gives the share that the overlaps which are left out may come to. */
  #addOverlaps(expansion: Expansion, logic: OutputLogic): number {
    const largest = expansion.largest(mostOverlapping);
    const unions = new Map<string, { events: number[]; size: number }>();
    for (const { events: own, share } of largest)
      for (const { events: others } of largest) {
        const more = others.filter((event) => !own.includes(event));
        if (more.length === 0 || more.length === others.length) continue;
        const events = [...own, ...more].sort((a, b) => a - b);
        const size = more.reduce((all, event) => all * this.#outages.roughChance(event), share / 2);
        unions.set(events.join(), { events, size: size + (unions.get(events.join())?.size ?? 0) });
      }
    const ranked = [...unions.values()];
    const [larger] = largestOf(ranked, this.#settings.relativeError / 2);
    const taken = larger.filter(({ events }) => events.length <= mostMembers).slice(0, mostOverlaps);
    for (const { events } of taken) this.#add(expansion, logic, events, true);
    const [all, worked] = [ranked, taken].map((own) => sum(own.map(({ size }) => size)));
    // Cut sets with nothing in common overlap as independent events do.
    return expansion.roughTotals.down + expansion.plannedDown + all - worked + worked ** 2;
  }
}
