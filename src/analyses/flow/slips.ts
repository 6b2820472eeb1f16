// Keys of a flow network whose value, or absence, is likely to be a slip.
import { quote } from "../../common/suggest.js";
import { type FlowNetwork, peakDemand } from "../../system/flow/network.js";
import type { SystemModel } from "../../system/model/model.js";
import { lifeOf, mayBeRepaired, type Unit } from "../../system/model/unit.js";
import type { AnalysisContext } from "../analysis-type.js";
import { formatValue } from "../numbers.js";
import { namesOf } from "../systems/compile/cautions.js";
import { warnOfShare } from "../systems/compile/flow-parts.js";
import type { FlowInput } from "./schema.js";

function warnOfShares({ nodes, links, demand }: FlowInput, peak: number, { scope, path }: AnalysisContext): void {
  const check = (amount: number | undefined, ...keys: (string | number)[]): void =>
    warnOfShare(amount, peak, [...path, ...keys], scope);
  links.forEach(({ capacity }, at) => check(capacity, "links", at, "capacity"));
  if (typeof demand !== "number") demand.forEach(({ rate }, at) => check(rate, "demand", at, "rate"));
  for (const [name, node] of nodes) {
    if (node.kind === "buffer")
      for (const key of ["fillLimit", "drawLimit"] as const) check(node[key], "nodes", name, key);
    else if (node.kind !== "junction") check(node.capacity, "nodes", name, "capacity");
  }
}

function warnOfLateTurnarounds({ turnarounds }: FlowInput, horizon: number, { scope, path }: AnalysisContext): void {
  const timeOf = (value: number): string => formatValue({ value, format: "time" }, scope.unit);
  for (const [name, { every, first = every }] of turnarounds ?? []) {
    const periods = (horizon - first) / every;
    const keys = [...path, "turnarounds", name];
    if (periods < 1e-9)
      scope.warn(
        keys,
        `The first ${quote(name)} begins at ${timeOf(first)}, so it loses no production in the ${timeOf(horizon)} that are studied. Give an earlier first, or a later time.`,
      );
    else if (Math.abs(periods - Math.round(periods)) < 1e-9)
      scope.warn(
        keys,
        `One ${quote(name)} begins just as the ${timeOf(horizon)} end, so only the ${Math.round(periods)} before it can lose production. To count it, give an earlier first, or a later time.`,
      );
  }
}

const staysFailed = (unit: Unit): boolean =>
  !unit.strikes && (lifeOf(unit)?.mean ?? Infinity) < Infinity && !mayBeRepaired(unit);

/** `horizon` is the last of the times, if the plant is followed from new. */
export function warnOfSlips(
  { units }: SystemModel,
  network: FlowNetwork,
  input: FlowInput,
  horizon: number | undefined,
  context: AnalysisContext,
): void {
  const { scope, path } = context;
  warnOfShares(input, peakDemand(network), context);
  if (horizon !== undefined) warnOfLateTurnarounds(input, horizon, context);
  if (units.some(staysFailed))
    scope.warn(
      path,
      `A failure of ${namesOf(units.filter(staysFailed))} is never repaired. If it should be, give an mttr.`,
    );
  for (const [name, { leadTime }] of input.spares ?? [])
    if (leadTime === undefined)
      scope.warn(
        [...path, "spares", name],
        `${quote(name)} has no leadTime, so its stock is never made up, and repairs end when it runs out.`,
      );
}
