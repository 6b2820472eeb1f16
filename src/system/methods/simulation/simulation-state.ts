import { keyOfName, RandomStream } from "../../../math/random.js";
import type { Calendar } from "../../../solvers/simulation/calendar.js";
import { Circuit } from "../../../solvers/simulation/circuit.js";
import { CommonStream } from "../../../solvers/simulation/common-stream.js";
import type { Sampler } from "../../../solvers/simulation/sampler.js";
import type { DependentModel } from "../../model/dependence.js";
import { UnitState } from "./unit-state.js";

interface Alarm {
  readonly ring: () => void;
  /** It goes by the calendar, so a figure for that very time is the one just before it. */
  readonly isScheduled: boolean;
}

/** What a unit draws random numbers for. */
export const [LIFE, WORK, BERNOULLI] = [0, 1, 2];

const rounding = 1e-14;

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
  readonly model: DependentModel;
  /** For the timers after the units' own. */
  readonly alarms: Alarm[] = [];
  /** Kept only for biased runs: each timer's constant rate. */
  rates: Float64Array | undefined;
  /** In a biased run, the least chance with which either side of a draw comes up, and the weight that makes up for it. */
  leastChance = 0;
  weight = 1;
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

  constructor(model: DependentModel, marks: readonly number[]) {
    const { gates } = model.logic.graph;
    const nodes = model.units.map((): number[] => []);
    gates.forEach(({ kind, parameter }, node) => {
      const event = kind === "variable" ? model.events[parameter] : undefined;
      if (event) nodes[event.unit][event.mode ?? 0] = node;
    });
    this.model = model;
    this.#marks = marks;
    this.circuit = new Circuit(gates);
    this.units = model.units.map((unit, index) => new UnitState(unit, index, nodes[index]));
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
    this.calendar.set(timer, this.now + after);
    if (this.rates) this.rates[timer] = rate;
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
    this.start(timer, length.draw(this.random), length.rate);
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
    if (mode >= 0) this.culprit ??= unit;
    this.onChange?.(unit);
  }
}
