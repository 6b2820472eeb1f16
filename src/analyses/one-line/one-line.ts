import { byName, present } from "../../common/records.js";
import type { TableReading } from "../../formats/tables/table.js";
import { yearIn } from "../../schema/units.js";
import { type AnalysisContext, defineAnalysis } from "../analysis-type.js";
import { formatValue } from "../numbers.js";
import { networkAssumptions, warnOfKeys } from "./cautions.js";
import { compileOneLine, momentaryLimitOf, powerSystemOf } from "./compile/power-system.js";
import { solveElements, withWeakPoints } from "./element-figures.js";
import { linkElements } from "./network/elements.js";
import { type Network, withJunctions } from "./network/network.js";
import { checkedNetwork, withNetwork } from "./network/read-network.js";
import { oneLineMeasures, type OneLineResult } from "./result.js";
import { type OneLineInput, oneLineSchema } from "./schema.js";
import { solveLoads } from "./solve-loads.js";
import { oneLineConditions } from "./views/drawing-state.js";
import { oneLineDrawings } from "./views/drawing.js";
import { oneLineDetails, oneLineSummary } from "./views/one-line-views.js";

export interface SolvedOneLine {
  readonly result: OneLineResult;
  readonly network: Network;
  readonly reading?: TableReading;
  /** In whole sentences. */
  readonly assumptions: readonly string[];
  /** Puts a time in words. */
  readonly time: (value: number) => string;
}

async function runOneLine(input: OneLineInput, context: AnalysisContext): Promise<SolvedOneLine> {
  const { unit } = context.scope;
  const momentaryLimit = momentaryLimitOf(input, context);
  const { value, reading } = await withNetwork(input, context, (network, stopAtMistakes) => {
    const system = powerSystemOf(network, momentaryLimit);
    stopAtMistakes();
    warnOfKeys(system, input, context);
    return { system, compiled: compileOneLine(system, input, context) };
  });
  const { system, compiled } = value;
  const { network } = system;
  const units = { year: yearIn(unit) ?? 1, hour: 1 / (unit.hours ?? 1) };
  const ofLoads =
    (input.compute?.includes("loads") ?? true) ? solveLoads(system, compiled, input, units, context) : { methods: [] };
  const ofElements = solveElements(system, input, units.year, context);
  const omitted = [...(ofLoads.omitted ?? []), ...(ofElements.omitted ?? [])];
  const result: OneLineResult = present({
    ...ofLoads,
    ...ofElements,
    loads: ofLoads.loads && byName(withWeakPoints(ofLoads.loads, ofElements)),
    perfect: withJunctions(network)
      .elements.filter(({ kind, component }) => !component && kind !== "load")
      .map(({ name }) => name),
    methods: [...ofLoads.methods, ...ofElements.methods],
    omitted: omitted.length > 0 ? omitted : undefined,
  });
  const time = (length: number): string => formatValue({ value: length, format: "time" }, unit);
  return { result, network, reading, assumptions: networkAssumptions(system, time), time };
}

export const oneLine = defineAnalysis({
  description: "How often and how long each load of a power system is without supply, from its one-line diagram.",
  example: [
    "--components",
    "{ grid: { rate: 2 /y, mttr: 1.5 h }, T1: { rate: 0.011 /y, mttr: 5 h } }",
    "--elements",
    "{ grid: { kind: source, at: utility }, CB1: { kind: breaker, from: utility, to: high }, " +
      "T1: { kind: transformer, from: high, to: main }, pumps: { kind: load, at: main }, " +
      "UPS1: { kind: ups, from: main, to: critical, rideThrough: 10 min }, racks: { kind: load, at: critical } }",
  ],
  schema: oneLineSchema,
  measures: oneLineMeasures,
  link: linkElements,
  check(input, context) {
    if (!input.table) checkedNetwork(input, [], context);
  },
  run: runOneLine,
  conditions: oneLineConditions,
  summary: oneLineSummary,
  details: (solved) => [...oneLineDrawings(solved.network), ...oneLineDetails(solved)],
});
