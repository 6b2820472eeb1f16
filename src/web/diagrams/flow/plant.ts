// A flow network as it is written, as far as it can be read, and its drawing.
import { amountOf, blockReader, flowNodes, type Named } from "../../../analyses/flow/drawing-blocks.js";
import type { BufferState, FlowState } from "../../../analyses/flow/flow-state.js";
import { formatNumber, formatValue } from "../../../analyses/numbers.js";
import type { FlowNode, FlowView } from "../../../analyses/views.js";
import type { Path } from "../../../common/errors.js";
import { isRecord } from "../../../common/records.js";
import { type Markup, markup } from "../../../report/markup.js";
import type { FlowSymbol, Subject } from "../../../report/svg/flow/figures.js";
import { captionSvg } from "../../../report/svg/flow/flow-diagram.js";
import { type FlowPlacement, pipeLine } from "../../../report/svg/flow/placement.js";
import type { LifeUnit } from "../../../schema/units.js";
import type { Names } from "../logic/names.js";
import { idOf, type Item, listOf, type Scene, textOf, type Wire } from "../scene.js";

export interface Plant extends Pick<FlowView, "nodes" | "links"> {
  readonly names: Names;
  readonly path: Path;
}

export const nodeWords: Readonly<Record<FlowNode["kind"], string>> = {
  source: "Source",
  sink: "Sink",
  buffer: "Tank",
  junction: "Junction",
};

/** A junction need not be listed, and then this path holds nothing. */
export const nodePath = ({ path }: Plant, node: string): Path => [...path, "nodes", node];
export const linkPath = ({ path }: Plant, link: number): Path => [...path, "links", link];

export function plantOf(names: Names, analysis: string): Plant {
  const path = ["analyses", analysis];
  const read = blockReader((name, from): Named => {
    const target = names.resolve(name, from);
    if (target?.kind === "logic") return { body: names.at(target.logic.path), path: target.logic.path };
    if (target?.kind !== "units") return { units: [name] };
    const { component, copies = [name] } = target.units;
    return {
      units: copies,
      capacity: amountOf(names.keyOf(component, "capacity")),
      description: textOf(names.keyOf(component, "description")),
    };
  });
  const links = listOf(names.at([...path, "links"])).map((link, index) => {
    const { from, to, via, capacity, rampUp, description } = isRecord(link) ? link : {};
    return {
      from: textOf(from) ?? "?",
      to: textOf(to) ?? "?",
      via: via === undefined ? undefined : read(via, [...path, "links", index, "via"]),
      description: textOf(description),
      amounts: { capacity: amountOf(capacity), rampUp: amountOf(rampUp) },
    };
  });
  const listed = names.keysAt([...path, "nodes"]).map((node) => [node, names.at([...path, "nodes", node])] as const);
  return { names, path, links, nodes: flowNodes(listed, links, names.at([...path, "demand"])) };
}

export function tankWords({ trend, rate, lasts }: BufferState, unit: LifeUnit): string {
  const empty = lasts === undefined ? "" : `empty in ${formatValue({ value: lasts, format: "time" }, unit)}`;
  if (trend === "drains") return [`drains at ${formatNumber(rate)}`, empty].filter(Boolean).join(", ");
  if (lasts !== undefined) return `full at first, ${empty}`;
  return trend === "fills" ? `full, and would refill at ${formatNumber(rate)}` : "holds its level";
}

/** Some failures, and the engine's flows with them. */
export interface Flows {
  readonly failed: readonly string[];
  readonly state?: FlowState;
}

function marksOf(of: Subject, { failed, state }: Flows, unit: LifeUnit): Partial<Item> {
  if ("node" in of) {
    const { lasts } = (of.node.kind === "buffer" && state?.buffers[of.node.name]) || {};
    if (lasts !== undefined)
      return { condition: "unsure", flag: `empty in ${formatValue({ value: lasts, format: "time" }, unit)}` };
    const isShort = of.node.amounts.demand !== undefined && state !== undefined && state.delivery < state.demand;
    return isShort ? { condition: "down", flag: `gets ${formatNumber(state.delivery)}` } : {};
  }
  const flow = state?.links[of.link]?.flow;
  if (!of.unit) return { figure: flow === undefined ? undefined : formatNumber(flow) };
  if (failed.includes(of.unit.name)) return { condition: "failed" };
  const copies = failed.filter((own) => of.unit?.count && own.startsWith(`${of.unit.name}#`));
  return copies.length > 0 ? { condition: "unsure", flag: `${copies.length} failed` } : {};
}

export function plantScene(
  plant: Plant,
  { stages, pipes }: FlowPlacement,
  flows: Flows,
  unit: LifeUnit,
): Scene & { subjects: ReadonlyMap<string, Subject> } {
  const subjects = new Map<string, Subject>();
  const linkWords = (link: number): Pick<Item, "path" | "kind" | "title"> => ({
    path: linkPath(plant, link),
    kind: "Link",
    title: `${plant.links[link].from} to ${plant.links[link].to}`,
  });
  const itemOf = (of: Subject, own: Omit<Item, "id" | "shape">): Item => {
    const id = subjects.has(idOf(own.path)) ? idOf(own.path, subjects.size) : idOf(own.path);
    subjects.set(id, of);
    return { ...own, id, shape: "drawn" };
  };
  const symbolItem = ({ of, box, svg }: FlowSymbol): Item => {
    const words =
      "node" in of
        ? { path: nodePath(plant, of.node.name), kind: nodeWords[of.node.kind], title: of.node.name, canConnect: true }
        : of.unit
          ? { path: of.unit.path, kind: "Unit", title: of.unit.name, note: of.isSpare ? "on standby" : undefined }
          : { ...linkWords(of.link), canDrag: true };
    const draw = (): Markup => markup`<g transform="translate(${box.x} ${box.y})">${svg}</g>`;
    return itemOf(of, { ...box, ...words, ...marksOf(of, flows, unit), draw });
  };
  const symbols = stages.flatMap((stage) => stage.symbols.map(symbolItem));
  const captions = stages.flatMap(({ captions: own, link = 0 }) =>
    own.map(({ svg, ...box }) =>
      itemOf(
        { link },
        { ...box, ...linkWords(link), kind: "Group in the link", draw: () => captionSvg({ ...box, svg }) },
      ),
    ),
  );
  const wireOf = (line: string, link: number | undefined): Wire => ({
    line,
    owner: link === undefined ? undefined : idOf(linkPath(plant, link)),
    isDark: link !== undefined && flows.failed.length > 0 && flows.state?.links[link]?.flow === 0,
  });
  const wires = [
    ...pipes.map((pipe) => wireOf(pipeLine(pipe), pipe.link)),
    ...stages.map((own) => wireOf(own.wires, own.link)),
  ];
  return { items: [...symbols, ...captions], wires, subjects };
}
