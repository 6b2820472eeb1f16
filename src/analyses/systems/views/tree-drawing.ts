import type { LifeUnit } from "../../../schema/units.js";
import { formatValue } from "../../numbers.js";
import type { FaultTreeView, TreeNode, TreeSymbol } from "../../views.js";
import { isList } from "../compile/formula.js";
import { copiesOf, drawnCopies, type NamedLogic, type UnitTarget } from "../compile/name-resolver.js";
import type { Formula } from "../schema/logic-types.js";
import type { SolvedNotation } from "../system-analysis.js";

interface Shape {
  readonly symbol: TreeSymbol;
  readonly inputs: readonly Formula[];
  readonly mark?: (size: number) => string;
}

function shapeOf(formula: Formula, unit: LifeUnit): Shape {
  if (typeof formula === "string") return { symbol: "pass", inputs: [formula] };
  if (typeof formula === "boolean") return { symbol: "house", inputs: [], mark: () => (formula ? "on" : "off") };
  if ("house" in formula) return shapeOf(formula.house, unit);
  if ("transfer" in formula) return { symbol: "pass", inputs: [formula] };
  if ("or" in formula) return { symbol: "or", inputs: formula.or };
  if ("and" in formula) return { symbol: "and", inputs: formula.and };
  if ("nor" in formula) return { symbol: "nor", inputs: formula.nor };
  if ("nand" in formula) return { symbol: "nand", inputs: formula.nand };
  if ("not" in formula) return { symbol: "not", inputs: [formula.not] };
  if ("xor" in formula) return { symbol: "xor", inputs: formula.xor };
  if ("iff" in formula) return { symbol: "not", inputs: [{ xor: formula.iff }] };
  if ("imply" in formula) return { symbol: "or", inputs: [{ not: formula.imply[0] }, formula.imply[1]] };
  if ("priorityAnd" in formula) return { symbol: "and", inputs: formula.priorityAnd, mark: () => "PAND" };
  if ("priorityOr" in formula) return { symbol: "or", inputs: formula.priorityOr, mark: () => "POR" };
  if ("spare" in formula) return { symbol: "and", inputs: formula.spare, mark: () => "spare" };
  if ("standby" in formula)
    return { symbol: "and", inputs: formula.standby, mark: (size) => `standby ${formula.need ?? 1}/${size}` };
  if ("rideThrough" in formula)
    return {
      symbol: "inhibit",
      inputs: [formula.of],
      mark: () => formatValue({ value: formula.rideThrough, format: "time" }, unit),
    };
  if ("sequence" in formula) return { symbol: "and", inputs: formula.sequence, mark: () => "SEQ" };
  if ("inhibit" in formula)
    return {
      symbol: "inhibit",
      inputs: isList(formula.inhibit) ? formula.inhibit : [formula.inhibit, formula.condition ?? true],
    };
  const { atLeast = 0, atMost } = formula;
  return {
    symbol: "vote",
    inputs: formula.of,
    mark: (size) => `${atLeast}${atMost === undefined ? "" : `–${atMost}`}/${size}`,
  };
}

/** The tree under the root as a graph, in which a named gate is one node however many gates read it. */
export function treeDrawing({ root, names, result, system, time, unit: lifeUnit }: SolvedNotation): FaultTreeView {
  const nodes: TreeNode[] = [];
  const add = (node: TreeNode): number => nodes.push(node) - 1;
  const chances = time === undefined ? undefined : system?.chancesAt(time).isTrue;
  const unitChance = new Map(system?.model.units.map(({ name }, unit) => [name, chances?.[unit]]));
  const positions = new Map<NamedLogic, number>();
  const positionOf = (logic: NamedLogic): number => {
    if (!positions.has(logic)) positions.set(logic, add({ symbol: "transfer", name: logic.name, inputs: [] }));
    return positions.get(logic) ?? 0;
  };

  const events = (target: UnitTarget, isCondition: boolean): number[] => {
    const { keys, modes } = target.definition;
    const share = modes.find(({ name }) => name === target.mode)?.share ?? 1;
    return drawnCopies(target).map(({ unit, label }) => {
      const chance = unitChance.get(unit);
      return add({
        symbol: isCondition ? "condition" : keys.undeveloped ? "undeveloped" : "basic",
        name: label,
        description: keys.description,
        probability: chance === undefined ? undefined : chance * share,
        weight: result.importance?.[unit]?.criticality,
        inputs: [],
      });
    });
  };
  const gate = (formula: Formula, owner: NamedLogic): TreeNode => {
    const { symbol, inputs: written, mark } = shapeOf(formula, lifeUnit);
    let size = 0;
    const inputs = written.flatMap((input, index) => {
      const name = typeof input === "object" && "transfer" in input ? input.transfer : input;
      const target = typeof name === "string" ? names.resolve(name, owner, name !== input) : undefined;
      size += target?.kind === "units" ? copiesOf(target).length : 1;
      if (target?.kind === "units") return events(target, symbol === "inhibit" && index === 1);
      if (target?.kind !== "logic") return add(gate(input, owner));
      return name === input
        ? positionOf(target.logic)
        : add({ symbol: "transfer", name: target.logic.name, inputs: [positionOf(target.logic)] });
    });
    return {
      symbol,
      inputs,
      mark: mark?.(size),
      description: typeof formula === "object" ? formula.description : undefined,
    };
  };

  const first = typeof root.body === "string" ? names.resolve(root.body, root) : undefined;
  const top = positionOf(first?.kind === "logic" ? first.logic : root);
  for (const [logic, position] of positions) {
    const isOwnTop = position === top && root.path[0] === "analyses";
    const probability = result.intermediates?.[logic.name]?.probability ?? (isOwnTop ? result.probability : undefined);
    // A block stays a transfer symbol, since it is not a tree.
    nodes[position] = {
      ...(logic.notation === "formula" ? gate(logic.body, logic) : nodes[position]),
      name: logic.name,
      probability,
    };
  }
  return { kind: "fault-tree", title: "Fault tree", nodes, top };
}
