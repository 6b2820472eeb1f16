// The keys of a system's analysis that steer the simulator, or that only it honours.
import * as v from "valibot";
import type { Path } from "../../../common/errors.js";
import { quote } from "../../../common/suggest.js";
import { count, money, quantity, rate } from "../../../schema/quantities.js";
import { choice, described, keyed, listOf, namedMap } from "../../../schema/shapes.js";
import { yearIn } from "../../../schema/units.js";
import type { Literal } from "../../../solvers/logic/graph.js";
import type { SparePool } from "../../../system/features/operations.js";
import type { FlowNetwork, UnitPart } from "../../../system/flow/network.js";
import { policyOf } from "../../../system/model/model.js";
import { mayBeRepaired, type Unit } from "../../../system/model/unit.js";
import type { AnalysisContext } from "../../analysis-type.js";
import { namesOf } from "../compile/cautions.js";
import { unitParts } from "../compile/flow-parts.js";
import type { NamedLogic } from "../compile/name-resolver.js";
import { throughputOfStages } from "../compile/stages.js";
import type { SystemCompiler } from "../compile/system.js";
import { unitList } from "./dependencies.js";
import { lawOfLength, lengthOfTime } from "./maintenance.js";

const pool = keyed({
  for: unitList("The units whose repairs and replacements take its parts."),
  stock: count("The parts on the shelf at first.", 0, 1e6),
  leadTime: v.optional(lengthOfTime("How long an order takes. With none, the stock is never made up.")),
  reorderAt: v.optional(
    count(
      "An order goes out when the parts on the shelf and on order, less those owed, are this few. One below stock by default.",
      -1,
      1e6,
    ),
  ),
  order: v.optional(count("The parts in one order.", 1, 1e6), 1),
  holdingCost: v.optional(rate("The cost of keeping one part, per unit of time."), 0),
  orderCost: v.optional(money("The cost of placing one order."), 0),
});

export const simulationEntries = {
  solver: v.optional(
    described(
      choice(["auto", "bdd", "markov", "simulation"]),
      "The solver. auto gives each figure the cheapest method that gives it well.",
    ),
    "auto",
  ),
  runs: v.optional(count("How many histories to simulate.", 2, 1e12)),
  relativeError: v.optional(
    quantity("number", "Simulates until the standard error is this share of the figures.", { above: 0, below: 1 }),
  ),
  seed: v.optional(count("The seed of the random numbers.", 0, 2 ** 53 - 1), 1),
  confidence: v.optional(
    quantity("number", "The confidence of simulated intervals and bounds.", { min: 0.5, below: 1 }),
    0.9,
  ),
  spares: v.optional(described(namedMap(pool), "Pools of spare parts, by name.")),
  throughput: v.optional(
    described(
      keyed({
        demand: quantity("number", "The output that is wanted.", { above: 0 }),
        stages: described(
          listOf(unitList("Components whose capacities add up.")),
          "The stages that the output passes through.",
        ),
      }),
      "Adds the output: that of the narrowest stage, with its percentiles and losses.",
    ),
  ),
  costs: v.optional(
    described(
      keyed({
        labour: v.optional(rate("The cost of repair or planned work, per unit of time."), 0),
        crew: v.optional(rate("The cost of having one crew on shift, per unit of time, whether it works or not."), 0),
        downtime: v.optional(rate("The cost of the system being down, per unit of time."), 0),
        outage: v.optional(money("The cost of each outage."), 0),
        lostOutput: v.optional(money("The cost of each unit of output that falls short."), 0),
      }),
      "Adds the costs: these, and those given on components and pools.",
    ),
  ),
};

export type SimulationInput = v.InferOutput<v.ObjectSchema<typeof simulationEntries, undefined>>;

const takesParts = (unit: Unit): boolean =>
  mayBeRepaired(unit) ||
  unit.maintenance?.preventive?.restores === 1 ||
  unit.maintenance?.inspection?.remedy.restores === 1;

/** Adds the pools of spare parts, the costs, and the throughput: of stages in a system with this `top`, or of a `network`. */
export function addOperations(
  input: Pick<SimulationInput, "spares" | "throughput" | "costs">,
  compiler: SystemCompiler,
  root: NamedLogic,
  context: AnalysisContext,
  { top, network }: { readonly top?: Literal; readonly network?: FlowNetwork } = {},
): void {
  const { costs } = input;
  const { builder } = compiler;
  const model = builder.draft(top);
  const unitsIn = (names: readonly string[], ...keys: Path): number[] => {
    const units = compiler.unitsNamed(names, [...context.path, ...keys], root, false);
    return units.length > 0 ? units : context.reject(keys, "None of these is in the system.");
  };
  const supplied = new Set<number>();
  const pools = [...(input.spares ?? [])].map(([name, { for: names, leadTime, reorderAt, ...rest }]): SparePool => {
    const units = unitsIn(names, "spares", name, "for");
    const twice = units.find((unit) => supplied.has(unit) || !supplied.add(unit));
    if (twice !== undefined)
      context.reject(
        ["spares", name, "for"],
        `${quote(model.units[twice].name)} takes its parts from another pool too.`,
      );
    if (leadTime === undefined && reorderAt !== undefined)
      context.reject(["spares", name, "reorderAt"], "reorderAt needs a leadTime.");
    const idle = units.map((unit) => model.units[unit]).filter((unit) => !takesParts(unit));
    if (idle.length > 0)
      context.scope.warn(
        [...context.path, "spares", name, "for"],
        `No part is ever taken for ${namesOf(idle)}, since only a repair or a planned replacement takes one. Give an mttr; 0 will do.`,
      );
    return {
      kind: "spare-pool",
      name,
      units,
      ...rest,
      reorderAt: reorderAt ?? rest.stock - 1,
      leadTime: leadTime === undefined ? undefined : lawOfLength(leadTime),
    };
  });
  const partOf = input.throughput && unitParts(model.units, context.scope);
  const stageOf = (names: readonly string[], stage: number): UnitPart[] =>
    unitsIn(names, "throughput", "stages", stage).map((unit) => {
      const { name } = model.units[unit];
      const part = partOf?.(name);
      return part && part.capacity < Infinity
        ? part
        : context.reject(["throughput", "stages", stage], `${quote(name)} has no capacity.`);
    });
  const isPriced = ({ maintenance }: Unit): boolean =>
    Boolean(maintenance?.preventive?.cost || maintenance?.inspection?.cost || maintenance?.inspection?.remedy.cost);
  if (
    !costs &&
    (model.units.some(isPriced) ||
      pools.some((own) => own.holdingCost + own.orderCost > 0) ||
      network?.buffers.some(({ cost }) => cost > 0))
  )
    context.scope.warn(
      context.path,
      "Costs are added up only in an analysis that has the key costs. Write costs: {} at least.",
    );
  if (costs?.crew && !policyOf(model, "team"))
    context.reject(["costs", "crew"], "A cost for each crew needs crews or teams.");
  if (costs?.lostOutput && !input.throughput && !network)
    context.reject(["costs", "lostOutput"], "A cost of lost output needs a throughput.");
  for (const own of pools) builder.addPolicy(own);
  const flow = input.throughput
    ? throughputOfStages(model, input.throughput.stages.map(stageOf), input.throughput.demand)
    : network && { network };
  if (flow) builder.addPolicy({ kind: "throughput", ...flow, year: yearIn(context.scope.unit) });
  if (costs) builder.addPolicy({ kind: "costs", ...costs });
}
