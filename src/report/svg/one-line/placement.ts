// Where each symbol, label and conductor of a one-line goes, for reports and for the workbench.
import type { OneLineElement } from "../../../analyses/views.js";
import { groupBy } from "../../../common/group-by.js";
import type { LifeUnit } from "../../../schema/units.js";
import { type Markup, markup } from "../../markup.js";
import { type Box, circle, labelOf, labelSvg, path } from "../schematic/labels.js";
import { layOut, type Part, piecesOf, type Spacing } from "../schematic/layout.js";
import { type Connector, connectorFigure, figureOf, isTie } from "./figures.js";
import type { Oriented } from "./orient.js";
import type { Setting } from "./symbols.js";

export interface PlacedSymbol<Of> {
  readonly of: Of;
  /** With its label. */
  readonly box: Box;
  readonly draw: (setting?: Partial<Setting>) => Markup;
}

export interface PlacedBus {
  readonly name: string;
  /** Its conductors, as an SVG path. */
  readonly wires: string;
  /** The bar with its label; or, for a bus that only joins two elements, a place on the wire. */
  readonly box: Box;
  readonly bar?: Markup;
}

export interface Placement {
  readonly width: number;
  readonly height: number;
  readonly elements: readonly PlacedSymbol<OneLineElement>[];
  readonly connectors: readonly PlacedSymbol<Connector>[];
  readonly buses: readonly PlacedBus[];
}

export function placeOneLine(
  oriented: readonly Oriented[],
  connectors: readonly Connector[],
  unit: LifeUnit,
  channel: Spacing["channel"] = 4,
): Placement {
  const drawn = oriented.filter(({ element }) => element.kind !== "bus");
  const bars = new Map(oriented.flatMap(({ element, below }) => (element.kind === "bus" ? [[below, element]] : [])));
  const names = [
    ...new Set([...oriented, ...connectors].flatMap(({ above, below }) => [...above, below ?? []].flat())),
  ];
  const numbers = new Map(names.map((name, net) => [name, net]));
  const [feeding, using] = [
    groupBy(drawn, ({ below }) => below),
    groupBy(
      drawn.flatMap(({ above }) => above),
      String,
    ),
  ];
  const roomAbove = (bus: string): number => {
    const [feeder, other] = feeding.get(bus) ?? [];
    if (!feeder || other || bars.has(bus) || using.get(bus)?.length !== 1) return 0;
    return Math.max(figureOf(feeder, unit).right + 28, ...feeder.above.map(roomAbove));
  };
  const figures = [
    ...drawn.map((own) => figureOf(own, unit, isTie(own) ? Math.max(...own.above.map(roomAbove)) : 0)),
    ...connectors.map(connectorFigure),
  ];
  const [feeders, users] = [0, 1].map(() => names.map(() => 0));
  const parts = [...drawn, ...connectors].map(({ above, below }, part): Part => {
    const [inputs, output] = [
      above.map((bus) => numbers.get(bus) ?? 0),
      below === undefined ? undefined : numbers.get(below),
    ];
    for (const net of inputs) users[net]++;
    if (output !== undefined) feeders[output]++;
    return { ...figures[part], inputs, output };
  });
  const labels = names.map((name, net) => {
    const own = bars.get(name)?.name ?? name;
    const isBar = bars.has(name) || feeders[net] !== 1 || users[net] !== 1;
    return isBar ? labelOf(own === name ? name : `${name} (${own})`, [], 40) : undefined;
  });
  // A bus that nothing is connected to still needs a place.
  const lone = [...names.keys()].filter((net) => feeders[net] + users[net] === 0);
  const { width, height, drops, runs, ...schematic } = layOut(
    [...parts, ...lone.map((net) => ({ inputs: [net], height: 0, left: 0, right: 0 }))],
    labels.map((label) => ({ isBar: label !== undefined, labelWidth: label ? Math.ceil(1.1 * label.width) + 8 : 0 })),
    { channel, wire: 10, bar: 22 },
  );

  const isLevel = (part = -1): boolean => figures[part]?.isTie === true && schematic.parts[part].level !== undefined;
  const placed = <Of>(of: Of, part: number): PlacedSymbol<Of> => {
    const [figure, own] = [figures[part], schematic.parts[part]];
    const y = isLevel(part) ? (own.level ?? 0) - (figure.drop ?? 0) : own.y;
    return {
      of,
      box: { x: own.x - figure.left, y, width: figure.left + figure.right, height: figure.height },
      draw: (setting) => markup`<g transform="translate(${own.x} ${y})">${figure.draw(own, setting)}</g>`,
    };
  };
  const wires = names.map(() => "");
  const boxes: Box[] = [];
  const barsDrawn: Markup[] = [];
  for (const drop of drops.filter(({ part }) => !isLevel(part))) {
    wires[drop.net] += piecesOf(drop).reduce((line, [from, to]) => `${line}M${drop.x} ${from}V${to}`, "");
    const size = Math.min(12, drop.to - drop.from);
    if (size > 0)
      boxes[drop.net] ??= {
        x: drop.x - 6,
        y: drop.from + Math.min(6, (drop.to - drop.from - size) / 2),
        width: 12,
        height: size,
      };
  }
  for (const { net, from, to, y, isBar, labelX, joints } of runs) {
    const label = labels[net];
    if (!isBar || !label) {
      wires[net] += `M${from} ${y}H${to}`;
      continue;
    }
    const first = { ...label, names: label.names.length > 1 ? [`${label.names[0].slice(0, -1)}…`] : label.names };
    const dots = [...new Set(joints)].map((x) => circle(x, y, 2.8)).join("");
    barsDrawn[net] =
      markup`${path("busbar", `M${from} ${y}H${to}`)}${path("solid", dots)}${labelSvg(first, labelX + 6, y - 17, "end bold")}`;
    boxes[net] = { x: from, y: y - 17, width: Math.max(to, labelX + 8 + 1.1 * label.width) - from, height: 22 };
  }
  return {
    width,
    height,
    elements: drawn.map(({ element }, part) => placed(element, part)),
    connectors: connectors.map((connector, at) => placed(connector, drawn.length + at)),
    buses: names.map((name, net) => ({ name, wires: wires[net], box: boxes[net], bar: barsDrawn[net] })),
  };
}
