import { keyOfName, RandomStream } from "../../../math/random.js";
import type { Calendar } from "../../../solvers/simulation/calendar.js";
import { Circuit } from "../../../solvers/simulation/circuit.js";
import { CommonStream } from "../../../solvers/simulation/common-stream.js";
import type { Sampler } from "../../../solvers/simulation/sampler.js";
import type { SystemModel } from "../../model/model.js";
import { type Layout, layOut } from "../../semantics/layout.js";
import type { State } from "../../semantics/snapshot.js";
import type { Hazards } from "./hazards.js";
import { UnitState, WORKING } from "./unit-state.js";

interface Alarm {
  readonly ring: () => void;
  /** It goes by the calendar, so a figure for that very time is the one just before it. */
  readonly isScheduled: boolean;
}

/** What a unit draws random numbers for. */
export const [LIFE, WORK, BERNOULLI] = [0, 1, 2];

const rounding = 1e-14;
/** A stretched draw goes this many times as far into the tail, by the logarithm of its chance. */
const [stretchedShare, stretch] = [0.35, 4];

/** What the parts of the simulator share: the clock, the timers, the logic and the units. */
export class SimulationState {
  now = 0;
  random = new RandomStream(0);
  /** The number of the run. */
  run = 0;
  /** Set once every part has asked for its timers. */
  calendar!: Calendar;
  readonly circuit: Circuit;
  readonly units: readonly UnitState[];
  readonly model: SystemModel;
  readonly layout: Layout;
  /** The slots of the phase, the gates and the policies. Those of the units are not kept up. */
  readonly state: State;
  /** For the timers after the units' own. */
  readonly alarms: Alarm[] = [];
  /** Only in biased runs. */
  hazards: Hazards | undefined;
  /** In a biased run, the least chance with which either side of a draw comes up, and the weight that makes up for it. */
  leastChance = 0;
  weight = 1;
  /** How many more of its times that are not exponential are drawn long more often. */
  stretchedDraws = 0;
  /** Nothing moves on, during a restoration or a decision. */
  isFrozen = false;
  isDown = false;
  /** Counts of the instants and of the waves within them, to tell what happened together. */
  instant = 0;
  wave = 0;
  /** The first unit to go out of service in this instant. */
  culprit: UnitState | undefined;
  /** Hears that a unit has gone into or out of service, or has begun or ceased to wait. */
  onChange: ((unit: UnitState) => void) | undefined;
  /** When everything is next made new. */
  nextRenewal = Infinity;
  #streams: readonly RandomStream[] | undefined;
  readonly #marks: readonly number[];

  constructor(model: SystemModel, marks: readonly number[]) {
    const { gates } = model.logic.graph;
    const nodes = model.units.map((): number[] => []);
    gates.forEach(({ kind, parameter }, node) => {
      const event = kind === "variable" ? model.events[parameter] : undefined;
      if (event) nodes[event.unit][event.mode ?? 0] = node;
    });
    this.model = model;
    this.layout = layOut(model);
    this.state = new Uint16Array(this.layout.width);
    this.#marks = marks;
    this.circuit = new Circuit(gates);
    this.units = this.layout.units.map((own) => new UnitState(own, nodes[own.index]));
  }

  /** From now on, gives each unit streams of its own, which go by its name and the run alone. */
  pair(root: RandomStream): void {
    this.random = new CommonStream(root, -1, this);
    this.#streams = this.model.units.flatMap(({ name }) =>
      [LIFE, WORK, BERNOULLI].map((purpose) => new CommonStream(root, 3 * keyOfName(name) + purpose, this)),
    );
  }

  streamOf(unit: number, purpose: number): RandomStream {
    return this.#streams === undefined ? this.random : this.#streams[3 * unit + purpose];
  }

  addTimer(ring: () => void, isScheduled = false): number {
    return this.units.length + this.alarms.push({ ring, isScheduled }) - 1;
  }

  /** `rate` is that at which the timer runs out, where that is constant. */
  start(timer: number, after: number, rate: number): void {
    const isHazard = this.hazards !== undefined && rate > 0 && after < Infinity;
    this.hazards?.set(timer, isHazard ? rate : 0, this.units[timer]?.condition === WORKING);
    this.calendar.set(timer, isHazard ? Infinity : this.now + after);
  }

  cancel(timer: number): void {
    this.calendar.cancel(timer);
    this.hazards?.set(timer, 0, false);
  }

  /** Infinity if it is not set. Any other value will do for one that has no memory. */
  timeLeft(timer: number): number {
    if (this.calendar.isSet(timer)) return this.calendar.times[timer] - this.now;
    return this.hazards?.mending.get(timer) ? 0 : Infinity;
  }

  /** Draws the length of a repair or a wait. A biased run favours long ones, since they make most of the downtime. */
  draw(length: Sampler, random = this.random): number {
    if (this.stretchedDraws === 0 || length.rate > 0 || length.distribution.sd === 0) return length.draw(random);
    this.stretchedDraws--;
    const level = Math.min(700, random.exponential() * (random.uniform() < stretchedShare ? stretch : 1));
    this.weight /= 1 - stretchedShare + (stretchedShare / stretch) * Math.exp(level - level / stretch);
    return Math.max(0, length.distribution.inverseSurvival(Math.exp(-level)));
  }

  /** A time of the calendar, moved on to the mark or renewal that only rounding parts it from. */
  aligned(time: number): number {
    const marks = this.#marks;
    const [early, late] = [time * (1 - rounding), time * (1 + rounding)];
    let [low, high] = [0, marks.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (marks[middle] < early) low = middle + 1;
      else high = middle;
    }
    if (low < marks.length && marks[low] <= late) return marks[low];
    return this.nextRenewal >= early && this.nextRenewal <= late ? this.nextRenewal : time;
  }

  startDrawn(timer: number, length: Sampler): void {
    this.start(timer, this.draw(length), length.rate);
  }

  /** `unit` is the one that it would happen to. `rest` is one minus the chance, with its own digits. */
  happens(chance: number, unit?: UnitState, rest = 1 - chance): boolean {
    if (chance === 0 || rest === 0) return chance > 0;
    const used = this.leastChance > 0 ? Math.max(this.leastChance, Math.min(1 - this.leastChance, chance)) : chance;
    const result = (unit ? this.streamOf(unit.index, BERNOULLI) : this.random).uniform() < used;
    if (used !== chance) this.weight *= result ? chance / used : rest / (1 - used);
    return result;
  }

  /** Shows a unit to the logic as failed in a mode, or with -1 as in service. */
  show(unit: UnitState, mode: number): void {
    const shown = unit.shownMode;
    if (mode === shown) return;
    unit.shownMode = mode;
    if (mode >= 0 && unit.nodes[mode]) this.circuit.set(unit.nodes[mode], 1);
    if (shown >= 0 && unit.nodes[shown]) this.circuit.set(unit.nodes[shown], 0);
    if (mode < 0) unit.downtime += this.now - unit.downSince;
    else if (shown < 0) unit.downSince = this.now;
    if (mode < 0 || shown < 0) this.hazards?.show(unit.index, mode >= 0);
    if (mode >= 0) this.culprit ??= unit;
    this.onChange?.(unit);
  }
}
