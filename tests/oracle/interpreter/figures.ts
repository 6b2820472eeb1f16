// What is added up over a history, and the paths in a result at which it is reported.
import { isBeingRepaired } from "./activities.js";
import { isDown, isFrozen } from "./lives.js";
import { sum } from "./read-units.js";

function output(run) {
  const { model, state } = run;
  const passes = (stage) => sum(stage.map((unit) => (state.units[unit.index].isRunning ? unit.keys.capacity : 0)));
  return isDown(run) ? 0 : Math.min(model.analysis.throughput.demand, ...model.stages.map(passes));
}

/** Calls `add` with what accrues in this state for each unit of time. */
export function flows(run, add) {
  const { model, state } = run;
  const { costs, throughput } = model.analysis;
  if (isDown(run)) add("downtime", 1);
  if (throughput) add("throughput/lost", throughput.demand - output(run));
  if (!costs) return;
  for (const pool of model.pools) add("costs/spares", pool.holdingCost * state.pools[pool.index].stock);
  for (const unit of isFrozen(run) ? [] : model.units) {
    const { condition } = state.units[unit.index];
    if (condition === "serviced" || (condition === "ready" && isBeingRepaired(run, unit)))
      add("costs/labour", costs.labour ?? 0);
  }
}

function operationOf({ analysis: { costs, throughput }, pools, teams }, horizon, totals) {
  const total = (name) => totals[name] ?? 0;
  const names = [
    "outages",
    "downtime",
    ...pools.flatMap(({ name }) => [`spares/${name}/demands`, `spares/${name}/orders`]),
    ...(throughput ? ["throughput/lost"] : []),
  ];
  const figures = Object.fromEntries(names.map((name) => [name, total(name)]));
  if (!costs) return figures;
  const { crew = 0, downtime = 0, outage = 0, lostOutput = 0 } = costs;
  const parts = {
    ...Object.fromEntries(
      ["parts", "planned", "labour", "spares"].map((key) => [`costs/${key}`, total(`costs/${key}`)]),
    ),
    "costs/crews": crew * horizon * sum(teams.map(({ crews }) => crews)),
    "costs/downtime": downtime * total("downtime") + outage * total("outages") + lostOutput * total("throughput/lost"),
  };
  return { ...figures, ...parts, "costs/total": sum(Object.values(parts)) };
}

/** Each reading has the `time`, whether the system `isDown` and `hasFailed`, or the chance of that, and the `totals`. */
export function figuresOf(model, readings) {
  const figures = {};
  readings.forEach(({ time, isDown: down, hasFailed, totals }, at) => {
    if (model.phases) {
      figures[`phases/${at}/reliability`] = 1 - hasFailed;
      figures[`phases/${at}/availability`] = 1 - down;
    } else {
      figures[`at/${at}/unreliability`] = hasFailed;
      figures[`at/${at}/unavailability`] = down;
      figures[`at/${at}/meanUnavailability`] = (totals.downtime ?? 0) / time;
    }
  });
  const { time, totals } = readings.at(-1);
  for (const [name, value] of Object.entries(operationOf(model, time, totals))) figures[`operation/${name}`] = value;
  return figures;
}
