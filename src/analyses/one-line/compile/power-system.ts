// A one-line as the one system model, with an output for each load.
import { quote } from "../../../common/suggest.js";
import { FALSE, type Literal } from "../../../solvers/logic/graph.js";
import { mayBeHidden } from "../../../system/features/hidden-failure.js";
import type { UnitLiterals } from "../../../system/model/builder.js";
import type { SystemModel } from "../../../system/model/model.js";
import { under } from "../../../system/model/traverse.js";
import type { Behaviour } from "../../../system/model/unit.js";
import type { AnalysisContext } from "../../analysis-type.js";
import type { NamedLogic } from "../../systems/compile/name-resolver.js";
import { addPolicies } from "../../systems/schema/policy.js";
import { addOperations } from "../../systems/schema/simulation.js";
import { type NetworkOverloads, overloadsOf } from "../network/contingencies.js";
import { type Generators, generatorsOf } from "../network/generators.js";
import { LoadFlow } from "../network/load-flow.js";
import { busesOf, type Connected, type Network } from "../network/network.js";
import { hasTightRating, outagesOf } from "../network/overloads.js";
import { Protection } from "../network/protection.js";
import type { OneLineInput } from "../schema.js";
import { CapacityLogic } from "./capacity.js";
import { Equipment, type Origin, withoutPlannedDowntime } from "./equipment.js";
import { Faults } from "./faults.js";
import type { SupplyParts } from "./supply-parts.js";
import { SupplyLogic } from "./supply.js";
import { Timers } from "./timers.js";

/** What is known of a network before any failure data are used. */
export interface PowerSystem {
  readonly network: Network;
  readonly generators: Generators;
  readonly protection: Protection;
  readonly momentaryLimit: number;
  /** Absent if no rating can be exceeded. */
  readonly overloads?: NetworkOverloads;
}

export interface CompiledOneLine {
  /** Its top is true while any load is without power. */
  readonly model: SystemModel;
  /** For each load: true while it has no supply even after switching, and with the batteries empty. */
  readonly settled: readonly Literal[];
  readonly origins: ReadonlyMap<number, Origin>;
}

export function momentaryLimitOf({ momentaryLimit }: OneLineInput, context: AnalysisContext): number {
  const { hours, name } = context.scope.unit;
  if (hours === undefined)
    context.reject([], `A one-line needs a study that counts in time, and this one counts in ${name}.`);
  return momentaryLimit ?? 5 / 60 / hours;
}

/** A failure that waits to be found is found when its generator is needed. */
function addDiscoveries({ builder }: Equipment): void {
  const model = builder.draft();
  for (const gate of model.gates) {
    if (gate.kind !== "standby" || gate.when === undefined) continue;
    const units = under(model, gate.inputs).units.filter(
      (unit) => model.units[unit].behaviour.kind === "tested" || mayBeHidden(model.units[unit]),
    );
    if (units.length > 0) builder.addPolicy({ kind: "reveal", when: gate.when, units });
  }
}

export function powerSystemOf(network: Network, momentaryLimit: number): PowerSystem {
  let generators = generatorsOf(network);
  if (!hasTightRating(network))
    return { network, generators, protection: new Protection(network, generators), momentaryLimit };
  const isAutomatic = (tie: Connected): boolean =>
    (tie.switchingTime ?? Infinity) <= momentaryLimit || busesOf(tie).some((bus) => !generators.normal.has(bus));
  const flow = new LoadFlow(network, isAutomatic);
  const shedWithout = (elements: Iterable<Connected>): readonly Connected[] =>
    flow.solve(outagesOf([{ chance: 1, elements: [...elements] }], false)).shedAtOnce;
  generators = generatorsOf(network, shedWithout(generators.sensed.keys()));
  const [overloaded] = shedWithout(generators.sensed.keys());
  overloaded?.report(
    ["power"],
    `With everything working, the ratings do not let the network carry ${quote(overloaded.name)}.`,
    "Check that powers and ratings are in the same unit.",
  );
  const overloads = overloaded ? undefined : overloadsOf(network, generators, flow);
  return { network, generators, protection: new Protection(network, generators), momentaryLimit, overloads };
}

/** What a model has in place of the study's own perfect elements and planned outages. */
export interface Substitutes {
  readonly perfectBehaviour: Behaviour;
  plannedOutages(equipment: Equipment): ReadonlyMap<Connected, UnitLiterals>;
}

const preventiveOutages = ({ elements }: Network, equipment: Equipment): ReadonlyMap<Connected, UnitLiterals> =>
  new Map(
    elements.flatMap((own) => [equipment.plannedOutageOf(own) ?? []].flat().map((event) => [own, event] as const)),
  );

export function compileOneLine(
  { network, generators, protection, overloads }: PowerSystem,
  input: Partial<OneLineInput>,
  context: AnalysisContext,
  substitutes?: Substitutes,
): CompiledOneLine {
  const equipment = new Equipment(network, context, substitutes?.perfectBehaviour);
  const { builder } = equipment;
  const { graph } = builder;
  const root: NamedLogic = {
    name: context.name,
    path: context.path,
    locals: new Map(),
    notation: "structure",
    body: "",
  };
  addPolicies(input, equipment, root, context);
  addOperations({ spares: input.spares }, equipment, root, context);
  const planned = substitutes?.plannedOutages(equipment) ?? preventiveOutages(network, equipment);
  const events = [...new Set(planned.values())];
  const plannedOf = (element: Connected): Literal => planned.get(element)?.failed ?? FALSE;
  const timers = new Timers(
    builder,
    events.map(({ failed }) => failed),
  );
  const faults = new Faults(network, equipment, protection, timers, plannedOf);
  const shortOfMains = (generator: Connected): Literal => capacity.shortOfMains(generator);
  const parts: SupplyParts = { network, generators, equipment, faults, timers, plannedOf, shortOfMains };
  const logic = new SupplyLogic(parts);
  const capacity = new CapacityLogic(overloads, parts, logic);
  const [actual, settled] = (["actual", "settled"] as const).map((supply) =>
    network.loads.map((load) =>
      graph.or([
        logic.out(load),
        graph.and(load.inputs.map((bus) => logic.lost(bus, supply))),
        capacity.shed(load, supply),
      ]),
    ),
  );
  if (events.length > 0)
    builder.addPolicy({ kind: "planned-outage", units: events.map(({ index }) => index), inputs: settled });
  addDiscoveries(equipment);
  const outputs = new Map(network.loads.map(({ name }, at) => [name, actual[at]]));
  return {
    model: withoutPlannedDowntime(equipment.model(graph.or(actual), outputs)),
    settled,
    origins: equipment.origins,
  };
}
