import fc from "fast-check";
import { expect, test } from "vitest";
import { placeFlow } from "../../src/report/svg/flow/placement.js";
import { lifeUnit } from "../../src/schema/units.js";
import { addBeside, deleteNode, removeUnit, renameNode } from "../../src/web/diagrams/flow/plant-edits.js";
import { plantOf, plantScene } from "../../src/web/diagrams/flow/plant.js";
import { Draft } from "../../src/web/diagrams/draft.js";
import { Names } from "../../src/web/diagrams/logic/names.js";
import { deletion } from "../../src/web/diagrams/one-line/connections.js";
import { oneLineOf } from "../../src/web/diagrams/one-line/elements.js";
import { layoutOf, oneLineScene } from "../../src/web/diagrams/one-line/one-line-scene.js";
import { applyToData } from "../../src/web/edits/data.js";
import { renameEdits } from "../../src/web/edits/rename.js";
import { oneLineRenameEdits } from "../../src/web/edits/rename-elements.js";
import { TableFiles } from "../../src/web/edits/table-files.js";

const after = (data, edits) => edits.reduce(applyToData, data);
const repaired = { rate: 1e-4, mttr: 10 };
const site = (elements, more = {}) => ({ type: "one-line", elements, ...more });
const plant = (links, nodes = {}) => ({
  type: "flow-network",
  demand: 10,
  nodes: { in: { kind: "source" }, out: { kind: "sink" }, ...nodes },
  links,
});

test("a component's new name reaches elements, likes, batteries, links and results, but no bus that is spelt the same", async () => {
  const study = (name) => ({
    bathtub: 1,
    components: { [name]: { ...repaired, count: 2 } },
    analyses: {
      site: site(
        {
          [`${name}#1`]: { kind: "source", at: "part" },
          other: { kind: "ups", from: "part", to: "part.2", rideThrough: 1, like: name, battery: `${name}#2` },
          "part.2": { kind: "load", at: "part.2" },
        },
        { repairOrder: [name] },
      ),
      plant: plant([
        { from: "in", to: "part", via: name },
        { from: "part", to: "out", via: { standby: [name] } },
      ]),
    },
    requirements: [`plant.losses.${name} < 0.1`],
  });
  expect(after(study("part"), await renameEdits(study("part"), ["components", "part"], "unit"))).toEqual(study("unit"));
});

test("a bus that is an element keeps its connections under a new name, in tables too", async () => {
  const study = (name) => ({
    bathtub: 1,
    components: { [name]: repaired },
    analyses: {
      written: site({
        grid: { kind: "source", at: name },
        [name]: { kind: "bus" },
        rack: { kind: "load", at: [name, "b"] },
      }),
      inline: site(
        { rack: { kind: "load", at: name } },
        {
          table: {
            rows: [
              ["tag", "kind", "bus"],
              [name, "bus", ""],
              ["grid", "source", name],
            ],
          },
        },
      ),
      filed: site({}, { table: "site.csv" }),
    },
  });
  const table = (name) =>
    `Tag;Type;Bus;Class;Description\r\n${name};busbar;;;main\r\nrack;load;b | ${name};${name};\r\n`;
  const files = new TableFiles(async () => new TextEncoder().encode(table("main")));
  expect(after(study("main"), await renameEdits(study("main"), ["components", "main"], "MSB", files))).toEqual(
    study("MSB"),
  );
  expect(new TextDecoder().decode(files.written.get("site.csv"))).toBe(table("MSB"));
  await expect(oneLineRenameEdits(study("main"), "written", { old: "b", name: "main", isBus: true })).rejects.toThrow(
    /taken/,
  );
});

test("deleting a device mends the connection, but never joins two buses that have other uses", () => {
  const data = {
    analyses: {
      site: site({
        grid: { kind: "source", at: "a" },
        CB: { kind: "breaker", from: "a", to: "b" },
        pump: { kind: "load", at: "b" },
        link: { kind: "switch", from: "a", to: "c" },
        fan: { kind: "load", at: "c" },
        lamp: { kind: "load", at: "c" },
        tie: { kind: "switch", from: "a", to: "d", normally: "open" },
        spare: { kind: "source", at: "d" },
      }),
    },
  };
  const line = oneLineOf(new Names(data), "site", []);
  const without = (name) =>
    after(
      data,
      deletion(
        line,
        line.elements.find((own) => own.name === name),
      ).edits,
    ).analyses.site.elements;
  const rest = (name) =>
    Object.fromEntries(Object.entries(data.analyses.site.elements).filter(([own]) => own !== name));
  expect(without("CB")).toEqual({ ...rest("CB"), pump: { kind: "load", at: "a" } });
  for (const name of ["link", "tie"]) expect(without(name)).toEqual(rest(name));
});

test("a unit that is added beside copies leaves them as they were joined", () => {
  const added = (via, keys, key) => {
    const draft = new Draft({ via });
    addBeside(draft, ["via", ...keys], key, "new", true);
    return draft.data.via;
  };
  expect(added("pump", [], "series")).toEqual({ series: [{ parallel: ["pump"] }, "new"] });
  expect(added("pump", [], "parallel")).toEqual({ parallel: ["pump", "new"] });
  expect(added({ series: ["pump"] }, ["series", 0], "standby")).toEqual({
    series: [{ standby: [{ series: ["pump"] }, "new"] }],
  });
  expect(added({ standby: ["pump"], need: 2 }, ["standby", 0], "series")).toEqual({
    series: [{ standby: ["pump"], need: 2 }, "new"],
  });
  const draft = new Draft({ link: { via: { series: [{ standby: ["pump"] }] } } });
  removeUnit(draft, ["link", "via", "series", 0, "standby", 0]);
  expect(draft.data).toEqual({ link: {} });
});

test("a tank is renamed everywhere, and gives way to its link when it is deleted", () => {
  const study = (name) => ({
    analyses: {
      plant: plant(
        [
          { from: "in", to: name, via: "pump" },
          { from: name, to: "out" },
        ],
        { [name]: { kind: "buffer", volume: 5 } },
      ),
    },
  });
  const own = plantOf(new Names(study("tank")), "plant");
  expect(after(study("tank"), renameNode(own, "tank", "TK1").edits)).toEqual(study("TK1"));
  expect(() => renameNode(own, "tank", "out")).toThrow(/already/);
  expect(after(study("tank"), deleteNode(own, "tank").edits).analyses.plant).toEqual(
    plant([{ from: "in", to: "out", via: "pump" }]),
  );
});

test("whatever is written, the editors can draw it", () => {
  const keys = fc.constantFrom(
    "kind",
    "at",
    "from",
    "to",
    "bypass",
    "like",
    "via",
    "series",
    "standby",
    "need",
    "normally",
  );
  const words = fc.constantFrom(
    "a",
    "b",
    "pump",
    "loop",
    "open",
    "load",
    "ups",
    "bus",
    "transfer-switch",
    "breaker",
    "sink",
    "buffer",
    2,
    true,
    null,
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      words,
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(keys, tie("value")),
    ),
  }));
  const entry = fc.oneof(value, fc.dictionary(keys, value, { minKeys: 4 }));
  const check = (entries) => {
    const named = Object.fromEntries(entries.map((own, at) => [`e${at}`, own]));
    const names = new Names({
      components: { pump: { count: 3 } },
      blocks: { loop: { parallel: ["loop", "loop"] } },
      analyses: { site: site(named), plant: { nodes: named, links: entries, demand: entries[0] } },
    });
    const [line, own, unit] = [oneLineOf(names, "site", []), plantOf(names, "plant"), lifeUnit()];
    const scenes = [
      oneLineScene(line, layoutOf(line, unit), { failed: [], moment: "At once" }),
      plantScene(own, placeFlow(own, unit), { failed: [] }, unit),
    ];
    for (const { items } of scenes) {
      expect(new Set(items.map(({ id }) => id)).size).toBe(items.length);
      for (const name of Object.keys(named))
        expect(
          items.some(({ path }) => path[3] === name) ||
            line.elements.some(({ kind, writtenAs }) => kind === "bus" && writtenAs === name),
        ).toBe(true);
      expect(
        items.filter(
          ({ x, y, width, height, draw }) =>
            !Number.isFinite(x + y + width + height) || /NaN|undefined/.test(draw().source),
        ),
      ).toEqual([]);
    }
  };
  fc.assert(fc.property(fc.array(entry, { maxLength: 6 }), check), { seed: 16, numRuns: 200 });
});
