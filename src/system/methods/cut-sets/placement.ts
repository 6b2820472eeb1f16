// Lays the outages of a combination out in time so that they overlap, and gives the weight that makes up for forcing that.
import type { Distribution } from "../../../math/distributions/distribution.js";
import type { SparePool } from "../../features/operations.js";
import { leadAt, longestLead, otherOrders } from "./other-orders.js";
import type { Outage } from "./outages.js";
import type { Program } from "./program.js";
import { endsOf, longestFor, type Order, type Repair } from "./repairs.js";
import { never, type Stretches } from "./stretches.js";
import { type Demand, failureOfWaiting, whenFound } from "./waiting-units.js";

/** The program's events come first. One more may follow, which only keeps a crew busy. */
export interface Member {
  readonly outage: Outage;
  readonly demand?: Demand;
  /** The member that sets it off. Without one it comes by itself. */
  readonly trigger?: number;
}

/** The coordinates of each member in a point. The first coordinate of all is the place in the calendar. */
const [START, WORK, DELAY, TRAVEL, LEAD] = [1, 2, 3, 4, 5];

const [rareTail, tailShare] = [0.02, 0.25];

type Drawn = { -readonly [Key in keyof Repair]: Repair[Key] } & { delay: number; start: number };

export class Placement {
  readonly dimensions: number;
  /** Outages that are there for all time, and no others, have their downtime as a share of that. */
  readonly perTime: number;
  /** Some repair may wait for another. */
  readonly hasQueues: boolean;
  readonly #program: Program;
  readonly #members: readonly Member[];
  readonly #order: readonly number[];
  readonly #coordinates: number;
  readonly #aftermath: number;
  readonly #forever: number;
  readonly #period: number;
  readonly #uniform: () => number;
  readonly #drawn: readonly Drawn[];
  readonly #tails = new Map<Distribution, number>();
  readonly #orders = new Map<SparePool, readonly Order[]>();
  #point: Float64Array = new Float64Array(0);
  #weight = 1;
  /** The latest start so far; and the earliest end of an outage's effects, if it does not wait and if it waits longest. */
  #from = 0;
  #to = 0;
  #latest = 0;

  constructor(program: Program, members: readonly Member[], uniform: () => number) {
    [this.#program, this.#members, this.#uniform, this.#aftermath] = [program, members, uniform, program.aftermath];
    const outages = members.map(({ outage }) => outage);
    this.hasQueues = outages.some(({ team, pool }) => team ?? pool);
    this.#coordinates = this.hasQueues ? LEAD : outages.some(({ delay }) => delay) ? DELAY : WORK;
    this.dimensions = 1 + this.#coordinates * members.length;
    this.#forever =
      1e4 *
        (program.settlingTime +
          this.#aftermath +
          Math.max(...outages.map((own) => own.meanLength + own.longestWait))) || 1;
    this.perTime = outages.every(({ chance }) => chance !== undefined) ? 1 / this.#forever : 1;
    this.#period = Math.max(
      0,
      ...outages.flatMap(({ tests = [], team }) => [...tests.map(({ every }) => every), team?.shifts?.period ?? 0]),
    );
    this.#drawn = outages.map(({ team, rank, pool }) => ({
      team,
      rank,
      pool,
      start: 0,
      ready: 0,
      delay: 0,
      work: 0,
      travel: 0,
      leadTime: 0,
    }));
    const depthOf = ({ trigger }: Member): number => (trigger === undefined ? 0 : 1 + depthOf(members[trigger]));
    const turnOf = (own: Member): number => (own.demand ? members.length : depthOf(own));
    // Beginning with the shortest keeps the weights even.
    this.#order = [...members.keys()].sort(
      (a, b) => turnOf(members[a]) - turnOf(members[b]) || outages[a].meanLength - outages[b].meanLength,
    );
  }

  isWithin(time: number): boolean {
    return time > -this.#forever / 2;
  }

  lengthWithin(start: number, end: number): number {
    const half = this.#forever / 2;
    return this.isWithin(start) && end < this.#forever
      ? end - start
      : Math.max(0, Math.min(end, half) - Math.max(start, -half));
  }

  /** Places its one member with a given length. */
  placeAlone(length: number): void {
    this.#drawn[0].work = length;
  }

  /** Runs the program with only some of the members that have been placed, a bit for each. */
  run(part: number): void {
    const { slots, events } = this.#program;
    const drawn = this.#drawn;
    const present = this.hasQueues ? drawn.filter((_, member) => (part >> member) & 1) : undefined;
    const ends = present && endsOf(present, this.#orders, this.#calendar);
    for (let member = 0; member < events; member++) {
      const own = drawn[member];
      slots[member] =
        (part >> member) & 1 ? [own.start, ends?.[present?.indexOf(own) ?? 0] ?? own.ready + own.work] : never;
    }
    this.#program.run();
  }

  /** After `run`: whether a time is the end of an outage that usually takes longer than `limit`. */
  endsLongRepair(time: number, limit: number): boolean {
    const { slots, events } = this.#program;
    return this.#members.some(
      ({ outage }, member) => member < events && slots[member][1] === time && outage.meanLength > limit,
    );
  }

  /** For a point of the unit cube. The weight is 0 if the outages cannot come together like that. */
  place(point: Float64Array): number {
    const [members, drawn] = [this.#members, this.#drawn];
    [this.#point, this.#weight, this.#from, this.#to, this.#latest] = [point, 1, -Infinity, Infinity, Infinity];
    for (let member = 0; member < members.length; member++) this.#drawLengths(member);
    let [placed, hasNeeds] = [0, false];
    for (const member of this.#order) {
      if (members[member].demand && !hasNeeds) {
        hasNeeds = true;
        this.#drawOrders(placed);
        this.run(placed);
      }
      this.#placeMember(member);
      if (!(this.#weight > 0) || this.#from > this.#latest) return 0;
      placed |= 1 << member;
    }
    if (!hasNeeds) this.#drawOrders(placed);
    const starts = drawn.slice(0, this.#program.events).map(({ start }) => start);
    const isPassedOver = (start: number, member: number): boolean =>
      members[member].outage.isPlanned && start === Math.max(...starts);
    return starts.length > 1 && starts.some(isPassedOver) ? 0 : this.#weight;
  }

  /** Far enough on for no time to be negative. */
  get #calendar(): number {
    return this.#period && this.#period * (this.#point[0] + Math.ceil(this.#forever / 1e2 / this.#period));
  }

  #coordinate(member: number, which: number): number {
    return this.#point[this.#coordinates * member + which];
  }

  /** Long outages overlap more and last longer, so they are drawn more often; the more so if others queue behind them. */
  #stretched(law: Distribution | undefined, share: number, power: number): number {
    if (!law || law.sd === 0) return law?.mean ?? 0;
    const tail = power > 1 ? this.#tailOf(law) : 0;
    const forTail = tail > 0 ? tailShare : 0;
    const survival = share < forTail ? tail * (share / forTail) ** power : ((share - forTail) / (1 - forTail)) ** power;
    const densityAt = (level: number): number => (level < 1 ? level ** (1 / power - 1) / power : 0);
    this.#weight /= (1 - forTail) * densityAt(survival) + (forTail && (forTail / tail) * densityAt(survival / tail));
    return Math.max(0, law.inverseSurvival(Math.max(survival, Number.MIN_VALUE)));
  }

  /** The chance of outlasting the shortest ride-through, where that is so small that it needs points of its own. */
  #tailOf(law: Distribution): number {
    const tail = this.#tails.get(law) ?? law.survival(this.#program.shortestReserve);
    this.#tails.set(law, tail);
    return tail < rareTail && tail > 1e-100 ? tail : 0;
  }

  #drawLengths(member: number): void {
    const { repair, delay, team, pool } = this.#members[member].outage;
    const own = this.#drawn[member];
    own.work = this.#stretched(repair, this.#coordinate(member, WORK), member < this.#program.events ? 2 : 3);
    own.delay = this.#stretched(delay, this.#coordinate(member, DELAY), 2);
    if (team) own.travel = this.#stretched(team.travel, this.#coordinate(member, TRAVEL), 1);
    if (pool?.leadTime) own.leadTime = leadAt(pool.leadTime, this.#coordinate(member, LEAD));
  }

  #drawOrders(placed: number): void {
    if (!this.hasQueues) return;
    const starts = this.#drawn
      .filter(({ start }, member) => (placed >> member) & 1 && this.isWithin(start))
      .map(({ ready }) => ready);
    this.#orders.clear();
    for (const { pool, poolRate: rate } of this.#members.map(({ outage }) => outage)) {
      if (!pool?.leadTime || this.#orders.has(pool)) continue;
      const { orders, weight } = otherOrders(
        { rate, stock: pool.stock, leadTime: pool.leadTime },
        Math.min(0, ...starts),
        Math.max(0, ...starts),
        this.#uniform,
      );
      this.#orders.set(pool, orders);
      this.#weight *= weight;
    }
  }

  /** The most that waiting for a part and a crew can add to a member's outage. */
  #longestWait(member: number): number {
    const { team, pool, work } = this.#drawn[member];
    const queue = this.#drawn.filter((own) => team && own.team === team);
    const forCrew = team
      ? longestFor(
          team,
          queue.reduce((all, own) => all + own.work, 0),
        ) +
        Math.max(...queue.map(({ travel }) => travel)) -
        work
      : 0;
    return forCrew + (pool?.leadTime ? longestLead(pool.leadTime) : 0);
  }

  #placeMember(member: number): void {
    const { outage, demand, trigger } = this.#members[member];
    const own = this.#drawn[member];
    if (outage.chance !== undefined) {
      [own.start, own.ready, own.work] = [-this.#forever, 0, this.#forever];
      return;
    }
    const reach = own.delay + own.work + this.#aftermath + (outage.tests?.[0].every ?? 0);
    const wait = this.hasQueues ? this.#longestWait(member) : 0;
    const need = demand ? this.#program.result(demand.result) : never;
    const draw = this.#coordinate(member, START);
    const waiting = demand && failureOfWaiting(outage, demand, need, [this.#from - reach - wait, this.#latest], draw);
    own.start =
      waiting?.start ?? (trigger === undefined ? this.#startOf(reach, wait, draw) : this.#drawn[trigger].start);
    const found = outage.tests ? whenFound(outage, own.start, need, this.#calendar) : own.start;
    // An earlier demand would have found a hidden failure too.
    this.#weight *= (waiting?.weight ?? 1) * Math.exp(-(demand?.frequency ?? 0) * (found - own.start));
    own.ready = found + own.delay;
    const end = own.ready + own.work + this.#aftermath;
    [this.#from, this.#to, this.#latest] = [
      Math.max(this.#from, own.start),
      Math.min(this.#to, end),
      Math.min(this.#latest, end + wait),
    ];
  }

  /** What it sets off may be over long before it is, and it seldom waits; so the narrower windows get their share of starts. */
  #startOf(reach: number, wait: number, draw: number): number {
    if (this.#latest === Infinity) return 0;
    const windows: Stretches[] = [[this.#from - reach - wait, this.#latest]];
    const widthOf = ([start, end]: Stretches): number => end - start;
    for (const lead of [reach, this.#aftermath]) {
      const narrower = [this.#from - lead, this.#to];
      if (lead > 0 && widthOf(narrower) > 0 && widthOf(narrower) < widthOf(windows[windows.length - 1]) / 2)
        windows.push(narrower);
    }
    // Each window stands for what it has beyond the next.
    const band = Math.min(windows.length - 1, Math.floor(draw * windows.length));
    const [outer, inner = [outer[0], outer[0]]] = windows.slice(band);
    const width = widthOf(outer) - widthOf(inner);
    const start = outer[0] + width * (draw * windows.length - band);
    this.#weight *= width * windows.length;
    return start < inner[0] ? start : start + widthOf(inner);
  }
}
