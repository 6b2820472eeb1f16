// The fixed times of gates in a chain: as they are, or as ticks of an exponential clock that can be made ever finer.
import { createDistribution } from "../../../math/distributions/create.js";
import { exponential } from "../../../math/distributions/weibull.js";
import type { Instant } from "../../semantics/instant.js";
import type { GateLayout } from "../../semantics/layout.js";
import type { Snapshot } from "../../semantics/snapshot.js";
import type { Visit } from "./activities.js";
import { erlangStagesOf } from "./erlang-stages.js";
import { NotRegenerative } from "./layout.js";

/** A fixed time has at least this many ticks. */
const leastTicks = 4;

/** Timers of like lengths share a clock, so that those which start together keep their order, and tie if they should. */
interface Clock {
  tick: number;
  readonly gates: GateLayout[];
}

const lengthOf = ({ timer }: GateLayout): number => timer?.length ?? 0;

function clocksOf(gates: readonly GateLayout[]): Clock[] {
  const clocks: Clock[] = [];
  const isWhole = (ratio: number): boolean => Math.abs(ratio - Math.round(ratio)) < 1e-9 * ratio;
  for (const own of gates.toSorted((a, b) => lengthOf(a) - lengthOf(b))) {
    const last = clocks.at(-1);
    const parts = [1, 2, 3, 4, 5, 6].find((count) => last && isWhole((count * lengthOf(own)) / last.tick));
    if (last && parts && (parts * lengthOf(own)) / last.tick <= 16) {
      last.tick /= parts;
      last.gates.push(own);
    } else clocks.push({ tick: lengthOf(own), gates: [own] });
  }
  return clocks.map(({ tick, gates: own }) => ({
    tick: tick / Math.ceil((leastTicks * tick) / lengthOf(own[0]) - 1e-9),
    gates: own,
  }));
}

type VisitTimers = (now: Snapshot, visit: Visit) => void;

function asFixedTimes(gates: readonly GateLayout[], instant: Instant): VisitTimers {
  if (gates.some(({ timer }) => timer?.recovery !== undefined)) throw new NotRegenerative("a ride-through recharges");
  const times = gates.map((own) => erlangStagesOf(createDistribution({ distribution: "fixed", value: lengthOf(own) })));
  return (now, visit) =>
    gates.forEach((own, at) => {
      if (own.timer?.isRunning(own, now))
        visit(times[at], 1, own.progress, () => own.timer?.expire(own, instant.now), "a gate's fixed time");
    });
}

function asTicks(gates: readonly GateLayout[], instant: Instant, refinement: number): VisitTimers {
  const { state } = instant.now;
  const once = erlangStagesOf(exponential(1));
  const clocks = clocksOf(gates);
  return (now, visit) => {
    for (const clock of clocks) {
      const ticksOf = (own: GateLayout): number => Math.round((refinement * lengthOf(own)) / clock.tick);
      const running = clock.gates.filter((own) => own.timer?.isRunning(own, now));
      const tick = (): void => {
        for (const own of running) {
          if (++state[own.progress] < ticksOf(own)) continue;
          state[own.progress] = own.timer?.recovery === undefined ? 0 : ticksOf(own) - 1;
          own.timer?.expire(own, instant.now);
        }
      };
      if (running.length > 0) visit(once, refinement / clock.tick, 0, tick, "a gate's fixed time");
      for (const own of clock.gates) {
        const { timer, progress, flag } = own;
        if (timer?.recovery !== undefined && now.state[progress] > 0 && !now.state[flag] && !running.includes(own))
          visit(once, ticksOf(own) / timer.recovery, 0, () => (state[progress] -= 1), "a recharge");
      }
    }
  };
}

/** With a `refinement`, each tick is that many times shorter than the longest that will do. */
export function timersOf(instant: Instant, refinement: number | undefined): VisitTimers | undefined {
  const gates = instant.layout.gates.filter(({ timer }) => timer);
  if (gates.length === 0) return undefined;
  return refinement === undefined ? asFixedTimes(gates, instant) : asTicks(gates, instant, refinement);
}
