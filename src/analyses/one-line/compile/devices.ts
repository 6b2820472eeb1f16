// When a UPS or a transfer switch gives no power, from when its inputs have none.
import { FALSE, type Literal, not, TRUE } from "../../../solvers/logic/graph.js";
import type { Connected } from "../network/network.js";
import type { Supply, SupplyParts } from "./supply-parts.js";

/** The static bypass is part of the UPS, so it is lost with a short circuit and during planned work. */
export function upsDown(
  parts: SupplyParts,
  own: Connected,
  [input, second = input]: readonly Literal[],
  supply: Supply,
): Literal {
  const { equipment, timers, plannedOf } = parts;
  const graph = parts.equipment.builder.graph;
  const { open, short, battery } = equipment.eventsOf(own);
  const unsupported =
    supply === "actual"
      ? graph.or([graph.and([input, battery]), timers.after(input, own.rideThrough ?? 0, own.recharge)])
      : input;
  const hasBypass = own.bypass !== undefined && own.bypass !== false;
  return graph.or([short, plannedOf(own), graph.and([graph.or([open, unsupported]), hasBypass ? second : TRUE])]);
}

/** A transfer begins when the next input is live, and is given up if a preferred one comes back meanwhile. */
export function transferDown(
  parts: SupplyParts,
  own: Connected,
  out: Literal,
  lost: readonly Literal[],
  supply: Supply,
): Literal {
  const { timers } = parts;
  const graph = parts.equipment.builder.graph;
  const down = graph.or([out, graph.and(lost)]);
  const time = own.switchingTime ?? parts.network.switchingTime;
  if (supply !== "actual" || time === 0) return down;
  const others = lost.slice(1).map((dead, at) => {
    const wanted = graph.and([...lost.slice(0, at + 1), not(dead)]);
    const moving =
      own.transition === "closed" ? timers.unplannedSwitching(wanted, time) : timers.switching(wanted, time);
    return { breaks: graph.and([...lost.slice(0, at + 1), moving]), carries: graph.and([wanted, not(moving)]) };
  });
  const returning =
    own.transition === "closed" ? FALSE : timers.switching(not(graph.or(others.map(({ carries }) => carries))), time);
  return graph.or([down, ...others.map(({ breaks }) => breaks), graph.and([returning, not(lost[0])])]);
}
