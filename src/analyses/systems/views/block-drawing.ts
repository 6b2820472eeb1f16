import { formatValue } from "../../numbers.js";
import type { Block, GraphView, View } from "../../views.js";
import { namesIn } from "../compile/link-names.js";
import { copiesOf, drawnCopies, type NamedLogic, type UnitTarget } from "../compile/name-resolver.js";
import { nodeNamesOf, terminalsOf } from "../compile/network.js";
import type { NetworkStructure, Structure, Supply } from "../schema/logic-types.js";
import type { SolvedNotation } from "../system-analysis.js";
import { treeDrawing } from "./tree-drawing.js";

const mostDrawings = 60;

/** A structure in a few words, for the label of a link. */
function inBrief(structure: Structure): string {
  if (typeof structure === "string") return structure;
  const names = namesIn(structure, []).map(({ name }) => name);
  return (
    structure.description ??
    `${Object.keys(structure)[0]}: ${names.slice(0, 3).join(", ")}${names.length > 3 ? ", ..." : ""}`
  );
}

function networkView(title: string, network: NetworkStructure): GraphView {
  const names = nodeNamesOf(network);
  const numbers = new Map(names.map((name, node) => [name, node]));
  const terminals = new Set(terminalsOf(network).map(({ name }) => name));
  const briefly = (part: Structure | undefined): string | undefined => (part === undefined ? undefined : inBrief(part));
  return {
    kind: "graph",
    title,
    nodes: names.map((label) => ({
      label,
      detail: briefly(network.nodes?.get(label)),
      role: terminals.has(label) ? "terminal" : undefined,
    })),
    links: network.links.map(({ from, to, via, oneWay = false }) => ({
      from: numbers.get(from) ?? 0,
      to: numbers.get(to) ?? 0,
      label: briefly(via),
      isOneWay: oneWay,
    })),
  };
}

/** The diagram, and then a drawing of each named block and network in it. */
export function blockDrawings(solved: SolvedNotation): View[] {
  const { root, names, result } = solved;
  const time = (value: number): string => formatValue({ value, format: "time" }, solved.unit);
  const parts = new Set<NamedLogic>([root]);
  const networks: GraphView[] = [];

  const units = (target: UnitTarget): Block[] => {
    const detail = target.definition.keys.description;
    return drawnCopies(target).map(({ unit, label }) => ({
      kind: "unit",
      label,
      detail,
      weight: result.importance?.[unit]?.criticality,
    }));
  };
  const named = (name: string, owner: NamedLogic, isTransfer = false): Block[] => {
    const target = names.resolve(name, owner, isTransfer);
    if (target.kind === "units") return units(target);
    if (target.kind === "logic") parts.add(target.logic);
    return [{ kind: "reference", label: name }];
  };
  const draw = (structure: Structure, owner: NamedLogic): Block[] => {
    if (typeof structure === "string") return named(structure, owner);
    const all = (list: readonly Structure[]): Block[] => list.flatMap((part) => draw(part, owner));
    const sizeOf = (list: readonly Structure[]): number =>
      list.reduce((size: number, part) => {
        const target = typeof part === "string" ? names.resolve(part, owner) : undefined;
        return size + (target?.kind === "units" ? copiesOf(target).length : 1);
      }, 0);
    const supplier = (supply: Supply): Block[] => {
      const target = typeof supply === "string" ? names.resolve(supply, owner) : undefined;
      const capacity =
        typeof supply !== "string"
          ? supply.capacity
          : target?.kind === "units"
            ? target.definition.keys.capacity
            : undefined;
      return draw(typeof supply === "string" ? supply : supply.via, owner).map((inner) => ({
        kind: "group",
        label: `capacity ${capacity}`,
        inner,
      }));
    };
    if ("series" in structure) return [{ kind: "series", items: all(structure.series) }];
    if ("parallel" in structure) return [{ kind: "parallel", items: all(structure.parallel) }];
    if ("atLeast" in structure)
      return [{ kind: "parallel", items: all(structure.of), rule: `${structure.atLeast}/${sizeOf(structure.of)}` }];
    if ("demand" in structure)
      return [{ kind: "parallel", items: structure.of.flatMap(supplier), rule: `≥ ${structure.demand}` }];
    if ("standby" in structure)
      return [
        {
          kind: "parallel",
          items: all(structure.standby),
          rule: `standby ${structure.need ?? 1}/${sizeOf(structure.standby)}${typeof structure.switch === "string" ? `, switch ${structure.switch}` : ""}${structure.switchingTime ? `, ${time(structure.switchingTime)}` : ""}`,
        },
      ];
    if ("loadSharing" in structure) {
      const rule = `shared load ${structure.need ?? 1}/${sizeOf(structure.loadSharing)}`;
      return [{ kind: "parallel", items: all(structure.loadSharing), rule }];
    }
    if ("consecutiveFailures" in structure) {
      const label = `fails when ${structure.consecutiveFailures} in a row fail${structure.ring ? ", in a ring" : ""}`;
      return [{ kind: "group", label, inner: { kind: "parallel", items: all(structure.of) } }];
    }
    if ("rideThrough" in structure)
      return draw(structure.of, owner).map((inner) => ({
        kind: "group",
        label: `rides through ${time(structure.rideThrough)}`,
        inner,
      }));
    if ("circuit" in structure)
      return [{ kind: "group", label: "wiring: fails open or shorted", inner: draw(structure.circuit, owner)[0] }];
    if ("transfer" in structure) return named(structure.transfer, owner, true);
    const label =
      structure.description ??
      (structure === owner.body && owner !== root ? owner.name : `Network ${networks.length + 1}`);
    networks.push(networkView(label, structure.network));
    for (const use of namesIn(structure, [])) named(use.name, owner, use.isTransfer);
    return [{ kind: "reference", label }];
  };

  const views: View[] = [];
  for (const part of parts) {
    if (views.length === mostDrawings) {
      views.push({
        kind: "notes",
        title: "Further blocks",
        notes: [`Only the first ${mostDrawings} named blocks are drawn.`],
      });
      break;
    }
    if (part.notation === "formula") {
      views.push({ ...treeDrawing({ ...solved, root: part }), title: `Gate ${part.name}` });
      continue;
    }
    const [block] = draw(part.body, part);
    // A part that is only a network or another name is shown by that one's drawing.
    if (block.kind !== "reference" || (part !== root && typeof part.body === "string")) {
      views.push({ kind: "block-diagram", title: part === root ? "Block diagram" : `Block ${part.name}`, root: block });
    }
  }
  return [...views, ...networks];
}
