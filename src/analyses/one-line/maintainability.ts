// Concurrent maintainability: which loads each element's being out interrupts, and the risk to the others meanwhile.
import type { Control } from "../../common/control.js";
import { groupBy } from "../../common/group-by.js";
import { byName, present } from "../../common/records.js";
import { Circuit } from "../../solvers/simulation/circuit.js";
import type { Literal } from "../../solvers/logic/graph.js";
import { cutSetSolverFor, hasCutSetSum } from "../../system/plan/output-planner.js";
import type { PowerSystem } from "./compile/power-system.js";
import type { Connected } from "./network/network.js";
import type { Maintainability } from "./result.js";
import type { OneLineInput } from "./schema.js";
import type { WhatIfModel } from "./what-if-model.js";

/** The work that the risks may take without being asked for: a few seconds. */
const affordableSteps = 2e6;
/** The risks are for ranking, so they are worked out less finely than the loads' own figures. */
const relativeError = 0.03;
/** A smaller rise than this is within that error. */
const leastRise = 1.2;

export interface MaintainabilityTable {
  readonly table: Record<string, Maintainability>;
  /** Why it has no risks. */
  readonly reason?: string;
}

export function maintainabilityOf(
  system: PowerSystem,
  whatIf: WhatIfModel,
  input: OneLineInput,
  year: number,
  control: Control,
): MaintainabilityTable {
  const { loads } = system.network;
  const { model, settled, outages } = whatIf;
  const tops = [...model.outputs.values()];
  const circuit = new Circuit(model.logic.graph.gates);
  const groups = outages.map((group) => {
    const node = model.logic.graph.variable(group.event) >> 1;
    circuit.set(node, 1);
    const isLost = settled.map((top) => circuit.holds(top));
    circuit.set(node, 0);
    const atRisk = groupBy(loads.keys(), (at) =>
      !isLost[at] && whatIf.logic[at]().events.has(group.event) ? tops[at] : undefined,
    );
    return { ...group, interrupts: loads.filter((_, at) => isLost[at]).map(({ name }) => name), atRisk };
  });
  const possible = hasCutSetSum(model)
    ? cutSetSolverFor(model, { ...system, listed: 0 }, { ...input, relativeError }, control)
    : undefined;
  const normal = new Map<Literal, number>();
  // Each outage costs a load about what its normal risk does.
  let steps = 0;
  const isAsked = input.compute?.includes("maintainability");
  for (const [top, uses] of groupBy(
    groups.flatMap(({ atRisk }) => [...atRisk.keys()]),
    (own) => own,
  )) {
    if (!possible || (steps > affordableSteps && !isAsked)) break;
    const before = possible.steps;
    normal.set(top, possible.solve(top)?.forced.sustained ?? 0);
    steps += (possible.steps - before) * uses.length;
  }
  const solver = steps <= affordableSteps || isAsked ? possible : undefined;
  const reason = !possible
    ? "It needs units that are all repaired, with no hidden failure, inspection, duty cycle or ageing under maintenance."
    : solver
      ? undefined
      : "It is costly for a network of this size. Name maintainability under compute to get it.";
  const normalOf = (top: Literal): number => normal.get(top) ?? 0;
  const entries = groups.flatMap(({ elements, event, interrupts, atRisk }, done) => {
    control.progress("Taking each element out", done / groups.length);
    const rates = [...(solver ? atRisk : [])].flatMap(([top, places]) => {
      const rate = solver?.solve(top, event)?.forced.sustained ?? 0;
      return rate > leastRise * normalOf(top)
        ? places.map((at) => ({ load: loads[at], rate, usual: normalOf(top) }))
        : [];
    });
    const entryOf = (own: Connected): [string, Maintainability] => {
      const length = own.component?.maintenanceOf(0, 1)?.preventive?.duration?.mean;
      const risk = rates.map(({ load, rate, usual }) => {
        const figures = {
          failuresPerYear: rate * year,
          timesNormal: usual > 0 ? rate / usual : undefined,
          chance: length && -Math.expm1(-rate * length),
        };
        return [load.name, present(figures)] as const;
      });
      const takenOutWith = elements.filter((other) => other !== own).map(({ name }) => name);
      return [own.name, present({ takenOutWith, interrupts, risk: solver && byName(risk) })];
    };
    return elements.map(entryOf);
  });
  return { table: byName(entries), reason };
}
