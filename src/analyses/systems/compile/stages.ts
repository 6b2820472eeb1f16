// The throughput of a block diagram or fault tree, as a flow through its stages.
import { FALSE, type Literal, not } from "../../../solvers/logic/graph.js";
import { gateDefinitionOf } from "../../../system/features/definitions.js";
import type { Throughput } from "../../../system/features/operations.js";
import { DELIVERY, joined, SUPPLY, type UnitPart } from "../../../system/flow/network.js";
import type { SystemModel } from "../../../system/model/model.js";
import { copyLogic } from "../../../system/model/traverse.js";
import { readLogic, selectFirstInputs } from "../../../system/semantics/gate-logic.js";
import { layOut } from "../../../system/semantics/layout.js";
import { blankSnapshot, waits } from "../../../system/semantics/snapshot.js";

/** Whether the system would be down by its logic alone if only some of its units could fail. */
function downBy(model: SystemModel, counts: (unit: number) => boolean): Literal {
  const { graph, top } = model.logic;
  return copyLogic(model, [top], graph, (variable, copyOf) => {
    const gate = model.gates[~variable];
    if (gate) return gateDefinitionOf(gate).staticEquivalent(gate, graph, copyOf);
    return counts(model.events[variable].unit) ? graph.variable(variable) : FALSE;
  })(top);
}

/** Where the units of the stages alone have brought the system down, those that still run carry their share. */
export function throughputOfStages(
  model: SystemModel,
  stages: readonly (readonly UnitPart[])[],
  demand: number,
): Pick<Throughput, "network" | "when"> {
  const { graph, top } = model.logic;
  const layout = layOut(model);
  const atFirst = blankSnapshot(layout);
  selectFirstInputs(layout, atFirst.state);
  // A unit that only some phases use is no spare.
  for (const { gate, slots } of layout.gates)
    if (gate.kind === "phases") for (const slot of slots) atFirst.state[slot] = 1;
  readLogic(layout, atFirst);
  const withRole = (part: UnitPart): UnitPart => ({
    ...part,
    role: waits(atFirst, layout.units[part.unit].parentInputs) ? "spare" : "duty",
  });
  const part = joined("series", [
    ...stages.map((stage) => joined("parallel", stage.map(withRole))),
    { kind: "system" },
  ]);

  const staged = new Set(stages.flat().flatMap(({ unit, stoppedBy }) => [unit, ...stoppedBy]));
  const isOnlyShort = graph.and([
    downBy(model, (unit) => staged.has(unit)),
    not(downBy(model, (unit) => !staged.has(unit))),
  ]);
  return {
    when: graph.and([top, not(isOnlyShort)]),
    network: {
      nodes: 2,
      links: [{ from: SUPPLY, to: DELIVERY, part }],
      buffers: [],
      demand: [{ duration: Infinity, rate: demand }],
    },
  };
}
