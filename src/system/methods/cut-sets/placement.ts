// Lays the outages of a combination out in time so that they overlap, and gives the weight that makes up for forcing that.
import type { Outage } from "./outages.js";
import type { Program } from "./program.js";
import { never, type Stretches } from "./stretches.js";

/** How often a unit that waits is needed, and the rate at which earlier demands leave it failed. */
export interface Demand {
  readonly frequency: number;
  readonly leftOver: number;
  /** The place of its need among the program's results. */
  readonly result: number;
}

export interface Member {
  readonly outage: Outage;
  readonly demand?: Demand;
  /** The member that sets it off. Without one it comes by itself. */
  readonly trigger?: number;
}

/** The coordinates of each member in a point. The first coordinate of all is the place in the calendar of tests. */
const [START, LENGTHS, COORDINATES] = [1, 2, 3];

export class Placement {
  readonly dimensions: number;
  /** Of each member, after `place`. */
  readonly stretches: Stretches[];
  /** Outages that are there for all time, and no others, have their downtime as a share of that. */
  readonly perTime: number;
  readonly #program: Program;
  readonly #members: readonly Member[];
  readonly #order: readonly number[];
  readonly #aftermath: number;
  readonly #forever: number;
  #point: Float64Array = new Float64Array(0);
  #weight = 1;
  /** The latest start so far, and the earliest time at which one of the outages has no more effect. */
  #from = 0;
  #to = 0;

  constructor(program: Program, members: readonly Member[]) {
    this.#program = program;
    this.#members = members;
    this.dimensions = 1 + COORDINATES * members.length;
    this.stretches = members.map(() => never);
    this.#aftermath = program.aftermath;
    this.#forever =
      1e4 * (program.settlingTime + this.#aftermath + Math.max(...members.map(({ outage }) => outage.meanLength))) || 1;
    this.perTime = members.every(({ outage }) => outage.chance !== undefined) ? 1 / this.#forever : 1;
    const depthOf = ({ trigger }: Member): number => (trigger === undefined ? 0 : 1 + depthOf(members[trigger]));
    const turnOf = (own: Member): number => (own.demand ? members.length : depthOf(own));
    // Beginning with the shortest keeps the weights even.
    this.#order = [...members.keys()].sort(
      (a, b) => turnOf(members[a]) - turnOf(members[b]) || members[a].outage.meanLength - members[b].outage.meanLength,
    );
  }

  isWithin(time: number): boolean {
    return time > -this.#forever / 2;
  }

  lengthWithin(start: number, end: number): number {
    return this.isWithin(start) && end < this.#forever
      ? end - start
      : Math.max(0, Math.min(end, this.#forever / 2) - Math.max(start, -this.#forever / 2));
  }

  /** Whether a time is the end of an outage that usually takes longer than `limit`. */
  endsLongRepair(time: number, limit: number): boolean {
    return this.stretches.some((own, member) => own[1] === time && this.#members[member].outage.meanLength > limit);
  }

  /** For a point of the unit cube. The weight is 0 if the outages cannot come together like that. */
  place(point: Float64Array): number {
    const { stretches } = this;
    const members = this.#members;
    [this.#point, this.#weight, this.#from, this.#to] = [point, 1, -Infinity, Infinity];
    stretches.fill(never);
    let hasNeeds = false;
    for (const member of this.#order) {
      const { outage, demand, trigger } = members[member];
      if (outage.chance !== undefined) {
        stretches[member] = [-this.#forever, this.#forever];
        continue;
      }
      if (demand && !hasNeeds) {
        hasNeeds = true;
        stretches.forEach((own, slot) => void (this.#program.slots[slot] = own));
        this.#program.run();
      }
      const length = this.#lengthOf(member);
      const reach = length + this.#aftermath + (outage.tests?.[0].every ?? 0);
      const need = demand ? this.#program.result(demand.result) : never;
      const start =
        trigger !== undefined
          ? stretches[trigger][0]
          : demand
            ? this.#startOfWaiting(member, reach, need)
            : this.#startOf(member, reach);
      if (!(this.#weight > 0)) return 0;
      const end = (outage.tests ? this.#found(member, start, need) : start) + length;
      stretches[member] = [start, end];
      [this.#from, this.#to] = [Math.max(this.#from, start), Math.min(this.#to, end + this.#aftermath)];
      if (this.#from > this.#to) return 0;
    }
    const isPassedOver = (own: Stretches, member: number): boolean =>
      members[member].outage.isPlanned && own[0] === this.#from;
    return members.length > 1 && stretches.some(isPassedOver) ? 0 : this.#weight;
  }

  #coordinate(member: number, which: number): number {
    return this.#point[COORDINATES * member + which];
  }

  /** Long outages overlap more and last longer, so they are drawn more often. */
  #lengthOf(member: number): number {
    return this.#members[member].outage.lengths.reduce((total, law, at) => {
      if (law.sd === 0) return total + law.mean;
      const root = this.#coordinate(member, LENGTHS + at);
      this.#weight *= 2 * root;
      return total + Math.max(0, law.inverseSurvival(root * root));
    }, 0);
  }

  /** Half the time it begins near the others, since what it sets off may be over long before it is. */
  #startOf(member: number, reach: number): number {
    if (this.#to === Infinity) return 0;
    const [whole, near] = [reach, this.#aftermath].map((lead) => lead + this.#to - this.#from);
    const share = this.#aftermath > 0 && near < whole / 2 ? 0.5 : near / whole;
    const draw = this.#coordinate(member, START);
    const isNear = draw < share;
    this.#weight *= isNear ? near / share : (whole - near) / (1 - share);
    return this.#to - (isNear ? (near * draw) / share : near + ((whole - near) * (draw - share)) / (1 - share));
  }

  /** It fails to start, or while it runs, or it has failed before it is needed. */
  #startOfWaiting(member: number, reach: number, need: Stretches): number {
    const { outage, demand } = this.#members[member];
    const { runningRate = 0, standbyRate = 0, startFailure = 0 } = outage.waiting ?? {};
    const idleRate = standbyRate + (demand?.leftOver ?? 0);
    const [from, to] = this.#to === Infinity ? [0, 0] : [this.#from - reach, this.#to];
    if (this.#to === Infinity) {
      this.#weight *= need.length > 0 ? outage.rate : idleRate;
      return 0;
    }
    const pieces: [start: number, end: number, mass: number, neededSince?: number][] = [];
    for (let at = 0; at <= need.length; at++) {
      const [start, end] = [Math.max(from, need[at - 1] ?? from), Math.min(to, need[at] ?? to)];
      const since = at & 1 ? need[at - 1] : undefined;
      if (since === start && start <= to) pieces.push([start, start, startFailure]);
      if (end > start) pieces.push([start, end, (end - start) * (since === undefined ? idleRate : runningRate), since]);
    }
    const total = pieces.reduce((all, piece) => all + piece[2], 0);
    let left = total * this.#coordinate(member, START);
    const [start, end, mass, since] = pieces.find((piece) => (left -= piece[2]) < 0) ?? [0, 0, 0];
    const time = end + ((end - start) * left) / mass;
    // It can fail only if it has not already.
    const idle = idleRate * outage.meanLength;
    let failed = idle / (1 + idle);
    if (since !== undefined) {
      const [pace, inTheEnd] = [runningRate + 1 / outage.meanLength, outage.rate * outage.meanLength];
      failed = inTheEnd + (failed + startFailure - inTheEnd) * Math.exp(-pace * (time - since));
    }
    this.#weight *= mass > 0 ? total * (1 - failed) : 0;
    return time;
  }

  /** A hidden failure is found at the next test, or when its unit is needed. */
  #found(member: number, start: number, need: Stretches): number {
    const { outage, demand } = this.#members[member];
    const longest = Math.max(...this.#members.flatMap((own) => own.outage.tests?.map(({ every }) => every) ?? []));
    const now = start + this.#point[0] * longest;
    const tests = (outage.tests ?? []).map(
      ({ first, every }) => start + first + every * Math.ceil((now - first) / every) - now,
    );
    const next = need.findIndex((time) => time > start);
    const found = Math.min(...tests, next < 0 ? Infinity : next & 1 ? start : need[next]);
    // An earlier demand would have found it too.
    this.#weight *= Math.exp(-(demand?.frequency ?? 0) * (found - start));
    return found;
  }
}
