import fc from "fast-check";
import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { blockReader, flowNodes } from "../../src/analyses/flow/drawing-blocks.js";
import { viewHtml } from "../../src/report/html/view-html.js";
import { placeFlow } from "../../src/report/svg/flow/placement.js";
import { orient } from "../../src/report/svg/one-line/orient.js";
import { placeOneLine } from "../../src/report/svg/one-line/placement.js";
import { sheetsOf } from "../../src/report/svg/one-line/sheets.js";
import { layOut } from "../../src/report/svg/schematic/layout.js";
import { bestPositions } from "../../src/report/svg/schematic/separations.js";
import { connectionTables } from "../../src/report/xlsx/connection-tables.js";
import { lifeUnit } from "../../src/schema/units.js";

const unit = lifeUnit();
const seeded = { seed: 16, numRuns: 150 };
const byText = (a, b) => a.localeCompare(b);
const pairs = (list) => list.flatMap((one, at) => list.slice(at + 1).map((other) => [one, other]));
const meet = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
const overlapping = (boxes) => pairs(boxes).filter(([a, b]) => meet(a, b));
const drawn = (view) => parseHTML(`<main>${viewHtml(view, unit, "own").source}</main>`).document;
const titlesIn = (page) => [...page.querySelectorAll("title")].map((title) => title.textContent);

const element = (name, kind, inputs, output, more = {}) => ({ name, kind, inputs, output, amounts: {}, ...more });
const supply = (name, bus, kind = "source") => element(name, kind, [], bus);
const load = (name, ...buses) => element(name, "load", buses, undefined, { amounts: { power: 0.535, customers: 210 } });
const between = (name, kind, from, to, more) => element(name, kind, [from], to, more);
const tie = (name, from, to) => between(name, "switch", from, to, { isOpen: true });

/** Radial feeders, each tied at its end to its neighbour. */
function feeders(count, length) {
  const elements = [supply("grid", "station")];
  for (let feeder = 0; feeder < count; feeder++) {
    for (let at = 0; at < length; at++) {
      const [own, before] = [`${feeder}.${at}`, at === 0 ? "station" : `b${feeder}.${at - 1}`];
      elements.push(between(`D${own}`, "switch", before, `h${own}`), between(`S${own}`, "line", `h${own}`, `b${own}`));
      elements.push(between(`F${own}`, "fuse", `b${own}`, `t${own}`), load(`LP${own}`, `t${own}`));
    }
    if (feeder >= count / 2)
      elements.push(tie(`tie${feeder}`, `b${feeder}.${length - 1}`, `b${feeder - count / 2}.${length - 1}`));
  }
  return elements;
}

const placed = (elements) => {
  const placement = placeOneLine(orient(elements), [], unit);
  return { ...placement, boxOf: (name) => placement.elements.find(({ of }) => of.name === name).box };
};
/** A wire is broken only where it crosses, so a gap of 10 in an upright line is a crossing. */
const crossingsIn = ({ buses }) =>
  buses.flatMap(({ wires }) =>
    [...wires.matchAll(/M(\S+) [\d.]+V([\d.]+)(?=M\1 ([\d.]+)V)/g)].filter(([, , to, from]) => from - to === 10),
  ).length;

describe("the layout", () => {
  test("finds the cheapest positions that a search of them all finds", () => {
    const node = fc.integer({ min: 0, max: 3 });
    const wish = fc.record({
      left: node,
      right: node,
      gap: fc.integer({ min: -3, max: 3 }),
      weight: fc.integer({ min: 1, max: 5 }),
    });
    const check = (wishes) => {
      const all = [{ left: 0, right: 1, gap: 2, weight: Infinity }, ...wishes];
      const costOf = (x) =>
        all.reduce(
          (sum, { left, right, gap, weight }) =>
            sum + (x[left] + gap > x[right] ? weight * (x[left] + gap - x[right]) : 0),
          0,
        );
      let least = Infinity;
      for (let a = 2; a <= 9; a++)
        for (let b = -9; b <= 9; b++) for (let c = -9; c <= 9; c++) least = Math.min(least, costOf([0, a, b, c]));
      expect(costOf(bestPositions([0, 2, 0, 0], all))).toBe(least);
    };
    fc.assert(fc.property(fc.array(wish, { maxLength: 8 }), check), seeded);
  });

  test("joins every pin to its own net, and runs no wire through a part or along another", () => {
    const size = fc.integer({ min: 8, max: 60 });
    const part = fc.record({
      nets: fc.uniqueArray(fc.nat(9), { minLength: 1, maxLength: 3 }),
      hasOutput: fc.boolean(),
      height: size,
      right: size,
    });
    const check = (written, bars) => {
      const parts = written.map(({ nets, hasOutput, ...own }) => {
        const inputs = nets.toSorted((a, b) => a - b);
        return {
          ...own,
          output: hasOutput ? inputs.pop() : undefined,
          inputs,
          left: 24,
          right: own.right + 24,
          pinGap: 20,
        };
      });
      const nets = bars.map((isBar) => ({ isBar, labelWidth: isBar ? 40 : 0 }));
      const { parts: places, drops, runs } = layOut(parts, nets, { channel: 4, wire: 10, bar: 22 });
      const boxes = parts.map(({ left, right, height }, at) => ({
        x: places[at].x - left,
        y: places[at].y,
        width: left + right,
        height,
      }));
      const labels = runs
        .filter(({ isBar }) => isBar)
        .map(({ labelX, y }) => ({ x: labelX + 2, y: y - 17, width: 38, height: 14 }));
      const upright = drops.map(({ net, x, from, to }) => ({ net, x, y: from, width: 0, height: to - from }));
      const level = runs.map(({ net, y, from, to }) => ({ net, x: from, y, width: to - from, height: 0 }));
      const touch = (a, b) => meet({ x: a.x - 0.1, y: a.y - 0.1, width: a.width + 0.2, height: a.height + 0.2 }, b);
      expect(overlapping([...boxes, ...labels])).toEqual([]);
      expect([...upright, ...level].filter((wire) => [...boxes, ...labels].some((box) => meet(wire, box)))).toEqual([]);
      for (const wires of [upright, level])
        expect(pairs(wires).filter(([a, b]) => a.net !== b.net && touch(a, b))).toEqual([]);
      drops.forEach(({ net, crossings }, at) => {
        const crossed = level.filter((run) => run.net !== net && touch(run, upright[at]));
        expect(new Set(crossings)).toEqual(new Set(crossed.map(({ y }) => y)));
      });
      for (const net of nets.keys()) {
        const pins = parts.flatMap(({ inputs, output, height }, at) => {
          const { x, y, pins: offsets } = places[at];
          return [
            ...(inputs.includes(net) ? [{ x: x + offsets[inputs.indexOf(net)], y }] : []),
            ...(output === net ? [{ x, y: y + height }] : []),
          ];
        });
        const all = [
          ...pins.map((pin) => ({ ...pin, width: 0, height: 0 })),
          ...[...upright, ...level].filter((wire) => wire.net === net),
        ];
        const reached = new Set(all.slice(0, 1));
        for (const one of reached) for (const other of all) if (touch(one, other)) reached.add(other);
        expect(reached.size).toBe(all.length);
      }
    };
    fc.assert(
      fc.property(
        fc.array(part, { minLength: 1, maxLength: 22, size: "max" }),
        fc.array(fc.boolean(), { minLength: 10, maxLength: 10 }),
        check,
      ),
      seeded,
    );
  });
});

describe("a one-line", () => {
  const bus = fc.nat(7).map((number) => `bus ${number}`);
  const anyElement = fc.oneof(
    fc.tuple(fc.constantFrom("source", "generator", "bus"), bus).map(([kind, at]) => supply("", at, kind)),
    fc.uniqueArray(bus, { minLength: 1, maxLength: 3 }).map((at) => load("", ...at)),
    fc
      .tuple(fc.constantFrom("ups", "transfer-switch"), fc.uniqueArray(bus, { minLength: 1, maxLength: 2 }), bus)
      .map(([kind, from, to]) => element("", kind, from, to, { hasBypass: kind === "ups" })),
    {
      weight: 4,
      arbitrary: fc
        .tuple(fc.constantFrom("line", "transformer", "breaker", "fuse", "switch"), bus, bus, fc.nat(4))
        .map(([kind, from, to, way]) => between("", kind, from, to, { isOpen: way === 0, isOneWay: way === 1 })),
    },
  );

  test("has each element once, between its own buses and clear of the rest, whatever its mistakes", () => {
    const check = (written) => {
      const elements = written.map((own, at) => ({ ...own, name: `${own.kind} ${at}` }));
      for (const { element: own, above, below } of orient(elements))
        expect(new Set([...above, below ?? []].flat())).toEqual(new Set([...own.inputs, own.output ?? []].flat()));
      const { elements: symbols, buses, width, height } = placed(elements);
      const boxes = symbols.map(({ box }) => box);
      expect(overlapping(boxes)).toEqual([]);
      for (const box of [...boxes, ...buses.map((own) => own.box)])
        expect([box.x >= 0, box.y >= 0, box.x + box.width <= width, box.y + box.height <= height]).not.toContain(false);
      const names = elements.filter(({ kind }) => kind !== "bus").map(({ name }) => name);
      expect(titlesIn(drawn({ kind: "one-line", title: "", elements }))).toEqual(names);
    };
    fc.assert(fc.property(fc.array(anyElement, { minLength: 1, maxLength: 24, size: "max" }), check), seeded);
  });

  test("has its supplies above its loads, whichever way round the elements are written", () => {
    const { boxOf } = placed([
      load("pump", "low"),
      load("fan", "low"),
      between("T", "transformer", "low", "high"),
      between("CB", "breaker", "high", "utility"),
      between("GCB", "breaker", "low", "set"),
      supply("grid", "utility"),
      supply("diesel", "set", "generator"),
    ]);
    for (const downwards of [
      ["grid", "CB", "T", "pump"],
      ["diesel", "GCB", "fan"],
    ])
      expect(downwards.toSorted((a, b) => boxOf(a).y - boxOf(b).y)).toEqual(downwards);
  });

  test("draws a bar only where a bus branches or is an element, and a tie in line with its two bars", () => {
    const side = (own) => [
      supply(`grid${own}`, `in${own}`),
      between(`main${own}`, "breaker", `in${own}`, own),
      load(`load${own}`, own),
    ];
    const { buses, boxOf } = placed([...side("A"), ...side("B"), tie("tie", "A", "B"), supply("inB", "inB", "bus")]);
    const bars = buses.filter(({ bar }) => bar);
    expect(bars.map(({ name }) => name)).toEqual(["A", "inB", "B"]);
    const [{ box: a }, , { box: b }] = bars;
    expect(a.y).toBe(b.y);
    expect([meet(boxOf("tie"), a), meet(boxOf("tie"), b)]).toEqual([true, true]);
  });

  test("puts tied feeders side by side, so that nothing crosses", () => {
    expect(crossingsIn(placed(feeders(4, 3)))).toBe(0);
    // Three loads with a cord to each of three buses cannot be drawn without a crossing.
    const buses = ["a", "b", "c"];
    expect(
      crossingsIn(placed(buses.flatMap((own) => [supply(`grid ${own}`, own), load(`rack ${own}`, ...buses)]))),
    ).toBeGreaterThan(0);
  });

  test("keeps both cords of a rack together, with their breakers, whole or in sheets", () => {
    const racks = Array.from({ length: 40 }, (_, at) => at);
    const side = (own) => [
      supply(`grid${own}`, own),
      ...racks.map((at) => between(`${own}${at}`, "breaker", own, `${own}-${at}`)),
    ];
    const elements = [...side("A"), ...side("B"), ...racks.map((at) => load(`rack${at}`, `A-${at}`, `B-${at}`))];
    const { boxOf } = placed(elements);
    const sheets = sheetsOf(elements).map((sheet) => sheet.elements.map((own) => own.element.name));
    expect(sheets.length).toBeGreaterThan(1);
    for (const at of racks) {
      expect(Math.abs(boxOf(`A${at}`).x - boxOf(`B${at}`).x)).toBeLessThan(150);
      expect(sheets.find((names) => names.includes(`rack${at}`))).toEqual(expect.arrayContaining([`A${at}`, `B${at}`]));
    }
  });

  test("of 2,000 elements is cut into sheets that fit a page and lead to one another", () => {
    const elements = feeders(20, 25);
    const sheets = sheetsOf(elements);
    const busesOn = sheets.map((sheet) => new Set(sheet.elements.flatMap(({ above, below }) => [...above, below])));
    sheets.forEach((sheet, at) => {
      expect(placeOneLine(sheet.elements, sheet.connectors, unit).width).toBeLessThan(1750);
      const shared = [...busesOn[at]].filter(
        (own) => own && busesOn.some((other, place) => place !== at && other.has(own)),
      );
      expect(new Set(sheet.connectors.map(({ above, below }) => below ?? above[0]))).toEqual(new Set(shared));
      for (const { above, below, sheets: others } of sheet.connectors)
        for (const other of others) expect(busesOn[other].has(below ?? above[0])).toBe(true);
    });
    const page = drawn({ kind: "one-line", title: "", elements });
    expect(titlesIn(page).sort(byText)).toEqual(elements.map(({ name }) => name).sort(byText));
    for (const link of page.querySelectorAll("a")) expect(page.querySelector(link.getAttribute("href"))).not.toBeNull();
    expect(sheetsOf(feeders(4, 4))).toHaveLength(1);
  });
});

describe("a flow diagram", () => {
  const copies = {
    pump: ["pump#1", "pump#2", "pump#3"],
    well: Array.from({ length: 20 }, (_, at) => `well#${at + 1}`),
  };
  const flow = (written, listed = []) => {
    const read = blockReader((name) => ({ units: copies[name] ?? [name], capacity: 50 }));
    const links = written.map(({ via, ...ends }) => ({ ...ends, via: via && read(via, []), amounts: {} }));
    return { kind: "flow-diagram", title: "", nodes: flowNodes(listed, links, 100), links };
  };

  test("has each node and unit once and clear of the rest, with recycles and in strips too", () => {
    const node = fc.nat(14).map((number) => `node ${number}`);
    const link = fc.record({
      from: node,
      to: node,
      size: fc.nat(3),
      key: fc.constantFrom("series", "parallel", "standby"),
    });
    const check = (written) => {
      const units = written.map(({ size }, at) => Array.from({ length: size }, (_, own) => `unit ${at}.${own}`));
      const view = flow(
        written.map(({ from, to, key }, at) => ({ from, to, via: { [key]: units[at] } })),
        [["node 3", { kind: "buffer" }]],
      );
      const { stages, pipes } = placeFlow(view, unit);
      const boxes = stages.flatMap(({ symbols, captions }) => [...symbols.map(({ box }) => box), ...captions]);
      expect(overlapping(boxes)).toEqual([]);
      const lines = pipes.map(({ x, y }) => ({ x: x[0], y: y[0], width: x[1] - x[0], height: y[1] - y[0] }));
      expect(lines.filter((line) => boxes.some((box) => meet(line, box)))).toEqual([]);
      const names = [
        ...units.flat(),
        ...view.nodes.map(({ name }) => name),
        ...written.map(({ from, to }) => `${from} to ${to}`),
      ];
      expect(titlesIn(drawn(view)).sort(byText)).toEqual(names.sort(byText));
    };
    fc.assert(fc.property(fc.array(link, { minLength: 1, maxLength: 20, size: "max" }), check), {
      ...seeded,
      numRuns: 60,
    });
  });

  test("runs from left to right, and shows which units wait", () => {
    const view = flow([
      { from: "tank", to: "out", via: { standby: ["pump"], need: 2 } },
      { from: "in", to: "tank", via: "well" },
    ]);
    const symbols = placeFlow(view, unit)
      .stages.flatMap((stage) => stage.symbols)
      .filter(({ of }) => of.node ?? of.unit);
    const inOrder = symbols
      .sort((a, b) => a.box.x - b.box.x)
      .map(({ of }) => (of.node ?? of.unit).name + (of.isSpare ? " waits" : ""));
    expect(inOrder).toEqual(["in", "well", "tank", "pump#1", "pump#2", "pump#3 waits", "out"]);
    expect(drawn(view).querySelector("main").textContent).toMatch(
      /20 × well.*2 duty, 1 standby|2 duty, 1 standby.*20 × well/,
    );
    expect(connectionTables(view)[1].rows.map((row) => row[2])).toEqual([
      "2 duty, 1 standby: pump#1 + pump#2 + pump#3",
      "20 × well",
    ]);
  });

  test("and a one-line keep users' text as text", () => {
    const text = `"><b x='&`;
    const elements = [
      supply(text, text),
      element(`${text}2`, "load", [text], undefined, { description: text, amounts: { power: text } }),
      load("other", text),
    ];
    for (const view of [
      { kind: "one-line", title: text, elements },
      flow([{ from: text, to: "out", via: text, description: text }]),
    ]) {
      const page = drawn(view);
      expect(page.querySelector("b")).toBeNull();
      expect([...page.querySelectorAll("text")].filter((own) => own.textContent === text).length).toBeGreaterThan(1);
    }
  });
});
