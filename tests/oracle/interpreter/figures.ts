// What is added up over a history, and the paths in a result at which it is reported.
import { isBeingRepaired } from "./activities.js";
import { isDown, isFrozen } from "./lives.js";
import { sum } from "./read-units.js";

/** By the logic alone, if only some units could fail. */
function isDownBy(state, node, counts) {
  if (node.unit) return counts(node.unit) && state.values[node.index];
  const down = node.inputs.map((input) => isDownBy(state, input, counts));
  const failed = down.filter(Boolean).length;
  if (node.kind === "atLeast") return failed >= node.least;
  if (node.kind === "standby") return down.length - failed < node.keys.need;
  if (node.kind === "priorityAnd") return failed === down.length;
  return node.kind === "phases" ? failed > 0 : down[0];
}

function output(run) {
  const { model, state } = run;
  const passes = (stage) => sum(stage.map((unit) => (state.units[unit.index].isRunning ? unit.keys.capacity : 0)));
  const isStaged = (unit) => model.stages.some((stage) => stage.includes(unit));
  const isOnlyShort = () =>
    !state.isRestoring &&
    isDownBy(state, model.top, isStaged) &&
    !isDownBy(state, model.top, (unit) => !isStaged(unit));
  return isDown(run) && !isOnlyShort() ? 0 : Math.min(model.analysis.throughput.demand, ...model.stages.map(passes));
}

/** Calls `add` with what accrues in this state for each unit of time. */
export function flows(run, add) {
  const { model, state } = run;
  const { costs, throughput } = model.analysis;
  if (isDown(run)) add("downtime", 1);
  if (throughput) add("throughput/lost", throughput.demand - output(run));
  if (!costs) return;
  add("costs/crews", (costs.crew ?? 0) * sum(state.onShift));
  for (const pool of model.pools) add("costs/spares", pool.holdingCost * state.pools[pool.index].stock);
  for (const unit of isFrozen(run) ? [] : model.units) {
    const { condition } = state.units[unit.index];
    if (condition === "serviced" || (condition === "ready" && isBeingRepaired(run, unit)))
      add("costs/labour", costs.labour ?? 0);
  }
}

function operationOf({ analysis: { costs, throughput }, pools }, totals) {
  const total = (name) => totals[name] ?? 0;
  const names = [
    "outages",
    "downtime",
    ...pools.flatMap(({ name }) => [`spares/${name}/demands`, `spares/${name}/orders`]),
    ...(throughput ? ["throughput/lost"] : []),
  ];
  const figures = Object.fromEntries(names.map((name) => [name, total(name)]));
  if (!costs) return figures;
  const { downtime = 0, outage = 0, lostOutput = 0 } = costs;
  const parts = {
    ...Object.fromEntries(
      ["parts", "planned", "labour", "crews", "spares"].map((key) => [`costs/${key}`, total(`costs/${key}`)]),
    ),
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
  const { totals } = readings.at(-1);
  for (const [name, value] of Object.entries(operationOf(model, totals))) figures[`operation/${name}`] = value;
  return figures;
}
