// A flow network from left to right, for reports and for the workbench. It is a schematic that is laid on its side.
import type { FlowBlock, FlowView } from "../../../analyses/views.js";
import { dependencyOrder } from "../../../common/dependency-order.js";
import { groupBy } from "../../../common/group-by.js";
import type { LifeUnit } from "../../../schema/units.js";
import { layOut, type Part, piecesOf } from "../schematic/layout.js";
import { arrowFigure, blockFigure, type Drawn, type Figure, nodeFigure } from "./figures.js";

/** A straight piece of pipe. It has a `link` unless several share it. */
export interface Pipe {
  readonly x: readonly [number, number];
  readonly y: readonly [number, number];
  readonly link?: number;
}

/** A node, or a stage of a link, with all that is drawn in it. */
export interface Stage extends Readonly<Drawn> {
  readonly x: number;
  readonly top: number;
  readonly bottom: number;
  readonly link?: number;
}

export interface FlowPlacement {
  readonly width: number;
  readonly height: number;
  readonly stages: readonly Stage[];
  readonly pipes: readonly Pipe[];
  /** Where the drawing can be cut from top to bottom through pipes alone. */
  readonly cuts: readonly number[];
}

const stagesOf = (block: FlowBlock | undefined): FlowBlock[] =>
  !block ? [] : block.kind === "series" ? block.items.flatMap(stagesOf) : [block];

export const pipeLine = ({ x, y }: Pipe): string => `M${x[0]} ${y[0]}L${x[1]} ${y[1]}`;

/** `arrowWidth` is the least room along each link for its arrow. */
export function placeFlow(
  { nodes, links }: Pick<FlowView, "nodes" | "links">,
  unit: LifeUnit,
  arrowWidth = 14,
): FlowPlacement {
  const numbers = new Map(nodes.map(({ name }, node) => [name, node]));
  const ends = links.map(({ from, to }) => [from, to].map((name) => numbers.get(name) ?? 0));
  const leaving = groupBy(ends, ([from]) => from);
  const starts = [...nodes.keys()].sort(
    (a, b) => Number(nodes[b].kind === "source") - Number(nodes[a].kind === "source"),
  );
  const upstream = dependencyOrder(starts, (node) => leaving.get(node)?.map(([, to]) => to) ?? []);
  const heights = new Map(upstream.map((node, height) => [node, height]));
  const [inletOf, outletOf] = [(node: number): number => 2 * node, (node: number): number => 2 * node + 1];
  const owners: (number | undefined)[] = nodes.flatMap(() => [undefined, undefined]);
  const used = new Map<number, number[]>();
  const parts: (Part & { readonly figure: Figure; readonly link?: number })[] = [];
  const add = (figure: Figure, input: number | undefined, output: number | undefined, link?: number): void => {
    const { width: height, above: left, below: right } = figure;
    parts.push({
      figure,
      link,
      inputs: input === undefined ? [] : [input],
      output,
      height,
      left,
      right,
      staysNear: true,
    });
  };
  links.forEach((own, link) => {
    const [from, to] = ends[link];
    // A recycle runs back from after one node to before the other.
    const isBackward = (heights.get(from) ?? 0) <= (heights.get(to) ?? 0);
    const [first, last] = isBackward ? [inletOf(to), outletOf(from)] : [outletOf(from), inletOf(to)];
    const figures = [
      ...stagesOf(own.via).map((block) => blockFigure(link, block, isBackward)),
      arrowFigure(link, own, isBackward, unit, arrowWidth),
    ];
    let input = first;
    (isBackward ? figures.toReversed() : figures).forEach((figure, at) => {
      const output = at === figures.length - 1 ? last : owners.push(link) - 1;
      add(figure, input, output, link);
      input = output;
    });
    for (const net of [first, last]) used.set(net, [...(used.get(net) ?? []), link]);
  });
  const linkParts = parts.splice(0);
  nodes.forEach((own, node) => {
    const [input, output] = [inletOf(node), outletOf(node)].map((net) => (used.has(net) ? net : undefined));
    add(nodeFigure(own), input, output);
  });
  parts.push(...linkParts);
  for (const [net, [link, other]] of used) if (other === undefined) owners[net] = link;

  const nets = owners.map(() => ({ isBar: false, labelWidth: 0 }));
  const schematic = layOut(parts, nets, { channel: 10, wire: 12, bar: 12 });
  const stages = parts.map(({ figure, link }, part): Stage => {
    const { x: y, y: x } = schematic.parts[part];
    const drawn: Drawn = { symbols: [], captions: [], wires: "" };
    figure.place(x, y, drawn);
    return { ...drawn, x, top: y - figure.above, bottom: y + figure.below, link };
  });
  const pipes = [
    ...schematic.drops.flatMap((drop) =>
      piecesOf(drop).map(
        (x): Pipe => ({
          x,
          y: [drop.x, drop.x],
          link: owners[drop.net] ?? parts[drop.part ?? -1]?.link ?? parts[drop.after ?? -1]?.link,
        }),
      ),
    ),
    ...schematic.runs.map(({ net, y, from, to }): Pipe => ({ x: [y, y], y: [from, to], link: owners[net] })),
  ];
  return { width: schematic.height, height: schematic.width, stages, pipes, cuts: schematic.rows.map((x) => x - 4) };
}
