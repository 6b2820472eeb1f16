// The long-run interruptions of an output, as a sum over the combinations of outages that can cause them.
import type { Control } from "../../../common/control.js";
import { sum } from "../../../math/sum.js";
import type { Literal } from "../../../solvers/logic/graph.js";
import type { OutputFigures } from "../../figures/interruptions.js";
import type { SystemModel } from "../../model/model.js";
import { type Bound, likeliestSets } from "./candidates.js";
import { Expansion } from "./expansion.js";
import { LongRunOutages } from "./long-run-outages.js";
import { OutputLogic } from "./output-logic.js";
import { workloadOf } from "./workload.js";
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

const mostSets = 20_000;
/** Overlaps of cut sets are sought among this many of the largest, and this many are worked out. */
const [mostOverlapping, mostOverlaps] = [40, 100];

export class CutSetSolver {
  readonly #model: SystemModel;
  readonly #settings: CutSetSettings;
  readonly #control: Control;
  readonly #outages: LongRunOutages;
  readonly #terms: Terms;
  readonly #needs: readonly Literal[];

  constructor(model: SystemModel, settings: CutSetSettings, control: Control) {
    [this.#model, this.#settings, this.#control] = [model, settings, control];
    this.#outages = new LongRunOutages(model);
    this.#terms = new Terms(model, this.#outages, settings.momentaryLimit, settings.seed);
    this.#needs = [...new Set(this.#outages.all.flatMap(({ waiting }) => waiting?.needs ?? []))];
  }

  /** With the event `given` true throughout. Undefined if the output is then true with nothing else out. */
  solve(output: Literal, given?: number): OutputFigures | undefined {
    const logic = new OutputLogic(this.#model, output, this.#needs, given);
    if (logic.isUsuallyTrue()) return undefined;
    const expansion = new Expansion();
    const leftOut = this.#addCutSets(expansion, logic);
    const waits = this.#addWaits(expansion);
    const overlap = this.#addOverlaps(expansion, logic);
    expansion.refine(this.#settings.relativeError, this.#control);
    const events = new Set(expansion.terms.flatMap((term) => term.events));
    const waiting = [...events].reduce((most, event) => Math.max(most, this.#terms.errorOfWaiting(event, logic)), 0);
    return expansion.figures(this.#settings.spread, leftOut, overlap + waiting + waits);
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
    for (const { events, own, remaining } of likeliestSets(logic, this.#outages, this.#control)) {
      const { down, frequency, sustained } = expansion.roughTotals;
      const isEnough =
        remaining.down <= relativeError * down && remaining.frequency <= relativeError * (sustained || frequency);
      if ((isEnough && (several >= listed || tried > 20 * listed + logic.events.size)) || tried++ >= mostSets)
        return { down: tooLarge.down + remaining.down, frequency: tooLarge.frequency + remaining.frequency };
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
    const missed = events.reduce(
      (most, event) => Math.max(most, all[event].rate * (all[event].pool?.leadTime?.mean ?? 0)),
      0,
    );
    const teams = new Set(events.flatMap((event) => all[event].team ?? []));
    if (teams.size === 0) return missed;
    const lasting = expansion.lastingEvents((event) => this.#outages.chanceOf(event));
    const workloads = [...teams].map((team) => workloadOf(team, all, (event) => this.#terms.rateOf(event), lasting));
    const waits = expansion.terms.flatMap((term) =>
      workloads
        .filter(({ team }) => term.events.some((event) => all[event].team === team))
        .flatMap(({ others }) => others(term.events).map(({ like, rate }) => term.behind(like, rate))),
    );
    const busy = Math.max(...workloads.map((own) => own.busy));
    return missed + busy * (1 + 3 * expansion.addWaits(waits));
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
    const ranked = [...unions.values()].sort((a, b) => b.size - a.size);
    const taken = ranked
      .filter(({ size, events }) => size > this.#settings.relativeError / 20 && events.length <= mostMembers)
      .slice(0, mostOverlaps);
    for (const { events } of taken) this.#add(expansion, logic, events, true);
    const [all, worked] = [ranked, taken].map((own) => sum(own.map(({ size }) => size)));
    // Cut sets with nothing in common overlap as independent events do.
    return expansion.roughTotals.down + expansion.plannedDown + all - worked + worked ** 2;
  }
}
