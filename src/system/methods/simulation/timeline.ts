import { RandomStream } from "../../../math/random.js";
import type { Job } from "./job.js";
import { Simulator } from "./simulator.js";

export type Stretch = readonly [number, number];

export interface Timeline {
  /** The horizon, or the time at which there was too much to draw. */
  readonly end: number;
  readonly outages: readonly Stretch[];
  /** For each unit, when it was out of service. */
  readonly units: readonly (readonly Stretch[])[];
}

const mostStretches = 1500;
const mostEvents = 300_000;

/** One history, for a picture: the first with an outage in it, if one comes soon. */
export function timelineOf(job: Job): Timeline {
  let rows: [number, number][][] = [];
  let stretches = 0;
  const note = (row: number, isOut: boolean): void => {
    const last = rows[row].at(-1);
    if (isOut && last?.[1] !== Infinity) stretches += Math.sign(rows[row].push([simulation.now, Infinity]));
    if (!isOut && last?.[1] === Infinity) last[1] = simulation.now;
  };
  const simulator = new Simulator(job, (unit) => note(unit.index + 1, unit.shownMode >= 0));
  const { simulation, phases } = simulator;
  const horizon = phases ? Infinity : (job.marks.at(-1) ?? 0);
  simulation.random = new RandomStream(job.seed);
  for (let events = 0; ; events += simulator.events + 100 + simulation.units.length) {
    [rows, stretches] = [Array.from({ length: simulation.units.length + 1 }, () => []), 0];
    simulator.start();
    note(0, simulation.isDown);
    const isCut = simulator.advance(horizon, () => {
      note(0, simulation.isDown);
      return stretches >= mostStretches || simulator.events > mostEvents || phases?.isOver === true;
    });
    if (rows[0].length === 0 && events < mostEvents) continue;
    const end = isCut ? simulation.now : horizon;
    const [outages, ...units] = rows.map((row) => row.map(([from, to]): Stretch => [from, Math.min(to, end)]));
    return { end, outages, units };
  }
}
