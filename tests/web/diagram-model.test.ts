import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { eventTreeBehaviour } from "../../src/web/diagrams/event-tree/branch-commands.js";
import { branchesOf, eventTreeScene } from "../../src/web/diagrams/event-tree/branches.js";
import { blockScene } from "../../src/web/diagrams/logic/block-layout.js";
import { logicBehaviour } from "../../src/web/diagrams/logic/logic-behaviour.js";
import { changeOperator } from "../../src/web/diagrams/logic/change-operator.js";
import { conditionFinder } from "../../src/web/diagrams/logic/conditions.js";
import { Names } from "../../src/web/diagrams/logic/names.js";
import { operatorNamed } from "../../src/web/diagrams/logic/operators.js";
import { isWithin, partsOf } from "../../src/web/diagrams/logic/parts.js";
import { treeScene } from "../../src/web/diagrams/logic/tree-layout.js";
import { chainOf, chainScene } from "../../src/web/diagrams/markov/chain.js";
import { chainBehaviour } from "../../src/web/diagrams/markov/chain-commands.js";
import { Draft } from "../../src/web/diagrams/draft.js";
import { idOf } from "../../src/web/diagrams/scene.js";
import { applyEdits, EditError } from "../../src/web/edits/edit.js";
import { LiveStudy } from "../../src/web/engine/live-study.js";
import { run } from "../support/studies.js";

const byText = (a, b) => a.localeCompare(b);
const singles = ["a", "b", "c", "d", "e"];
const unit = fc.constantFrom(...singles);
const components = Object.fromEntries([
  ...singles.map((name) => [name, { probability: 0.1 }]),
  ["pump", { probability: 0.1, count: 3 }],
]);
const listOf = (part) => fc.array(fc.oneof(part, part, fc.constant("pump")), { minLength: 2, maxLength: 3 });
const keyed = (key, value) => fc.record({ [key]: value }, { noNullPrototype: true });
const k = fc.integer({ min: 1, max: 2 });
const ends = ["in a", "in b", "a b", "a out", "b out"].map((pair) => pair.split(" "));

const timedGroups = (part) => [
  fc.record({ rideThrough: fc.constant("5 min"), of: part }),
  fc.record({ standby: listOf(part), switch: unit, switchingTime: fc.constant("1 s") }),
];

const structures = (more) =>
  fc.letrec((tie) => ({
    structure: fc.oneof(
      { maxDepth: 3 },
      unit,
      keyed("series", listOf(tie("structure"))),
      keyed("parallel", listOf(tie("structure"))),
      fc.record({ atLeast: k, of: listOf(tie("structure")) }),
      fc.record({ consecutiveFailures: k, of: listOf(tie("structure")), ring: fc.boolean() }),
      fc.record({ demand: k, of: listOf(tie("structure")).map((parts) => parts.map((via) => ({ capacity: 1, via }))) }),
      fc.tuple(fc.array(unit, { minLength: 6, maxLength: 6 }), fc.boolean()).map(([vias, oneWay]) => ({
        network: {
          source: "in",
          target: "out",
          links: ends.map(([from, to], at) => ({ from, to, via: vias[at], oneWay })),
          nodes: { a: vias[5] },
        },
      })),
      ...more(tie("structure")),
    ),
  })).structure;
const formulas = (more) =>
  fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 3 },
      unit,
      ...["or", "and", "nand", "nor"].map((key) => keyed(key, listOf(tie("formula")))),
      ...["xor", "iff", "imply", "inhibit"].map((key) => keyed(key, fc.tuple(tie("formula"), tie("formula")))),
      keyed("not", tie("formula")),
      keyed("house", fc.boolean()),
      fc.record({ atLeast: k, of: listOf(tie("formula")) }),
      fc.record({ atMost: k, of: listOf(tie("formula")) }),
      ...more(tie("formula")),
    ),
  })).formula;
const analyses = (more) =>
  fc.oneof(
    fc.tuple(structures(more), structures(more)).map(([one, named]) => ({
      type: "block-diagram",
      structure: { series: [one, "named"] },
      blocks: { named },
    })),
    fc
      .tuple(formulas(more), formulas(more))
      .map(([one, named]) => ({ type: "fault-tree", top: { and: [one, "named"] }, gates: { named } })),
  );
const [staticAnalysis, analysis] = [analyses(() => []), analyses(timedGroups)];
const studyOf = (own, keys = components) =>
  stringify(JSON.parse(JSON.stringify({ bathtub: 1, components: keys, analyses: { own } })));

/** The editor as it is with everything open, without its page. */
function editorOf(text) {
  const names = new Names(parse(text));
  const root = names.rootOf("own");
  const parts = names.at(root.path) === undefined ? [] : partsOf(names, root, { folds: new Map(), budget: Infinity });
  const nothing = () => {};
  const view = { select: nothing, fold: nothing, foldAll: nothing, visit: nothing, toggleFailed: nothing };
  const partOf = new Map(parts.map((part) => [part.id, part]));
  const { items } =
    parts.length === 0 ? { items: [] } : (root.notation === "formula" ? treeScene : blockScene)(names, parts[0]);
  const behaviour = logicBehaviour({ names, analysis: "own", root, ...view }, parts, partOf);
  const units = parts.filter((part) => part.units);
  return { names, parts, items, partOf, behaviour, units, unitNames: units.map(({ name }) => name).sort(byText) };
}

/** Takes the suggested answer to every question. Undefined if the command is refused, or changes only the view. */
async function changeOf(act, answers = {}) {
  try {
    const effect = act();
    if (!effect?.questions) return effect;
    const suggested = effect.questions(answers).map(({ key, initial = "" }) => [key, initial]);
    return await effect.answer({ ...Object.fromEntries(suggested), ...answers });
  } catch (error) {
    if (!(error instanceof EditError)) throw error;
    return undefined;
  }
}

/** Gives the way to ask the engine, as the page does, how some failures leave each part. */
async function askerOf(text) {
  const live = new LiveStudy({ update() {}, progress() {}, isSuperseded: () => false });
  await live.run({ id: 1, name: "study.yaml", content: text, stamps: new Map(), cancelled: new Map() });
  return (...failed) => {
    const parts = live.conditions("own", failed);
    return parts && conditionFinder(parts);
  };
}

/** The condition of each named part and, under "", of the whole. */
async function litBy(text, ...failed) {
  const [{ parts }, conditionOf] = [editorOf(text), (await askerOf(text))(...failed)];
  const named = parts.filter(({ name }) => name).map((part) => [part.name, conditionOf(part)]);
  return Object.fromEntries([["", conditionOf(parts[0])], ...named]);
}

const runs = { seed: 11, numRuns: 100 };

test("what lights up agrees with the engine", async () => {
  const failures = fc.subarray([...singles, "pump#1", "pump#2", "pump#3"]);
  await fc.assert(
    fc.asyncProperty(staticAnalysis, failures, async (own, failed) => {
      const { parts } = editorOf(studyOf(own));
      const used = new Set(parts.flatMap(({ units }) => units?.copies ?? []));
      const assume = Object.fromEntries([...used].map((name) => [name, failed.includes(name)]));
      const { results } = await run(studyOf({ ...own, assume, compute: ["probability", "intermediates"] }));
      const conditionOf = (await askerOf(studyOf(own)))(...failed);
      const chanceOf = (part) => ({ down: 1, unsure: Number.NaN })[conditionOf(part)] ?? 0;
      expect(chanceOf(parts[0])).toBe(results.own.probability);
      expect(chanceOf(parts.find(({ name }) => name === "named"))).toBe(results.own.intermediates.named.probability);
      for (const part of parts) {
        const isHit = parts.some((inner) => isWithin(inner, part) && failed.includes(inner.units?.copies[0]));
        if (part.units) expect(conditionOf(part)).toBe(isHit ? "failed" : undefined);
        else expect(["down", isHit ? "degraded" : undefined]).toContain(conditionOf(part));
      }
    }),
    runs,
  );
});

test("every part is drawn once, and no two overlap", () => {
  fc.assert(
    fc.property(analysis, (own) => {
      const { parts, items } = editorOf(studyOf(own));
      expect(
        items
          .filter(({ shape }) => shape !== "junction")
          .map(({ id }) => id)
          .sort(byText),
      ).toEqual(parts.map(({ id }) => id).sort(byText));
      const solid = items.filter(({ shape }) => shape !== "frame");
      const overlap = (a, b) =>
        a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
      expect(solid.filter((one) => solid.some((other) => one !== other && overlap(one, other)))).toEqual([]);
    }),
    runs,
  );
});

test("a command adds or takes away only what it says, and selects something that is drawn", async () => {
  await fc.assert(
    fc.asyncProperty(analysis, fc.nat(), async (own, where) => {
      const text = studyOf(own);
      const { parts, items, behaviour, units, unitNames } = editorOf(text);
      const part = parts[where % parts.length];
      for (const { label, run: act } of behaviour.commands(items.find(({ id }) => id === part.id))) {
        const change = label.startsWith("Rename") ? undefined : await changeOf(act, { unit: "fresh" });
        if (!change) continue;
        const after = editorOf(applyEdits(text, change.edits));
        const isGone = (one) => /^(Delete|Replace)/.test(label) && isWithin(one, part);
        const added = /^(Add (?!a gate)|Replace)/.test(label) ? ["fresh"] : [];
        const kept = units.filter((one) => !isGone(one)).map(({ name }) => name);
        expect(after.unitNames, label).toEqual([...kept, ...added].sort(byText));
        const selected = after.items.find(({ id }) => id === idOf(change.select));
        if (added.length > 0) expect(selected?.title, label).toBe("fresh");
        else if (after.unitNames.length === unitNames.length && !label.startsWith("Delete"))
          expect(selected, label).toBeDefined();
      }
    }),
    runs,
  );
});

test("a drag loses no unit, and the selection follows it", async () => {
  const side = fc.constantFrom("left", "right", "above", "below");
  await fc.assert(
    fc.asyncProperty(analysis, fc.nat(), fc.nat(), side, async (own, from, to, where) => {
      const text = studyOf(own);
      const { items, behaviour, unitNames, partOf } = editorOf(text);
      const [dragged, target] = [items[from % items.length], items[to % items.length]];
      const drop = dragged.canDrag && behaviour.drop(dragged, target, where);
      const change = drop && (await changeOf(drop.run));
      fc.pre(Boolean(change));
      const after = editorOf(applyEdits(text, change.edits));
      expect(after.unitNames).toEqual(unitNames);
      expect(after.parts.find(({ id }) => id === idOf(change.select)).name).toBe(partOf.get(dragged.id).name);
    }),
    { ...runs, numRuns: 300 },
  );
});

describe("particular edits", () => {
  const blocks = (own, keys = components) => studyOf({ type: "block-diagram", structure: own }, keys);
  const after = async (text, title, label, answers = { unit: "a" }) => {
    const { items, behaviour } = editorOf(text);
    const command = behaviour.commands(items.find((item) => item.title === title)).find((one) => one.label === label);
    const change = await changeOf(command.run, answers);
    return change && parse(applyEdits(text, change.edits)).analyses.own;
  };

  const changed = (own, key, text = blocks(own)) => {
    const { names, parts } = editorOf(text);
    const draft = new Draft(names.data);
    changeOperator(draft, parts[0], operatorNamed(key, parts[0].notation));
    const { structure, top } = parse(applyEdits(text, draft.done().edits)).analyses.own;
    return structure ?? top;
  };

  test("a ride-through holds one part through every edit", async () => {
    const ride = (of) => ({ rideThrough: "10 min", of });
    const left = async (own, ...command) => (await after(blocks(own), ...command)).structure;
    const wrap = "Wrap in a ride-through";
    expect(await left({ series: ["pump"] }, "pump#2", wrap)).toEqual({ series: ["pump#1", ride("pump#2"), "pump#3"] });
    expect(await left({ series: [ride("a"), "b"] }, "a", "Unwrap the ride-through")).toEqual({ series: ["a", "b"] });
    expect(await left(ride("b"), "b", "Add in parallel")).toEqual(ride({ parallel: ["b", "a"] }));
    expect(await left(ride({ parallel: ["b", "a"] }), "a", "Delete")).toEqual(ride("b"));
    expect(await left({ series: [ride("a"), "b"] }, "a", "Delete")).toBe("b");
    expect(changed({ ...ride("a"), recharge: "1 h" }, "series")).toEqual({ series: ["a"] });
    expect(changed(ride("a"), "atLeast")).toEqual({ atLeast: 1, of: ["a"] });
    expect(changed({ atLeast: 1, of: ["a"] }, "rideThrough")).toEqual(ride("a"));
    expect(() => changed({ series: ["a", "b"] }, "rideThrough")).toThrow(/takes 1/);
    expect(() => changed({ series: ["pump"] }, "rideThrough")).toThrow(/several copies/);
  });

  test("a gate keeps its switching time, and a vote's number does not become a need", () => {
    const gate = (top, key) => changed(top, key, studyOf({ type: "fault-tree", top }));
    const [inputs, switchingTime] = [["a", "b", "c"], "5 s"];
    expect(gate({ spare: inputs, switchingTime }, "standby")).toEqual({ standby: inputs, switchingTime });
    expect(gate({ standby: inputs, switchingTime }, "spare")).toEqual({ spare: inputs, switchingTime });
    expect(gate({ atLeast: 3, of: inputs }, "standby")).toEqual({ standby: inputs });
  });

  test("a block beside one copy is beside that copy alone", async () => {
    expect((await after(blocks({ series: ["pump"] }), "pump#2", "Add in parallel")).structure).toEqual({
      series: ["pump#1", { parallel: ["pump#2", "a"] }, "pump#3"],
    });
  });

  test("many copies stay in series when something goes in parallel with them, and are not taken out of a vote", async () => {
    const many = { ...components, cell: { probability: 0.1, count: 40 } };
    expect((await after(blocks({ series: ["cell", "b"] }, many), "40 × cell", "Add in parallel")).structure).toEqual({
      series: [{ parallel: [{ series: ["cell"] }, "a"] }, "b"],
    });
    expect(await after(blocks({ atLeast: 38, of: ["cell"] }, many), "40 × cell", "Add in series")).toBeUndefined();
  });

  test("deleting the unit on a link leaves no link that never fails", async () => {
    const links = ["a", "b"].map((via) => ({ from: "in", to: "out", via }));
    const { structure: left } = await after(blocks({ network: { source: "in", target: "out", links } }), "a", "Delete");
    expect(left.network.links).toEqual([links[1]]);
  });

  test("a gate goes with its last use, and cannot be put under itself", async () => {
    const gates = {
      top: { or: ["x", "y"] },
      x: { and: ["shared", "only"] },
      y: { and: ["shared", "b"] },
      shared: { or: ["c"] },
      only: { or: ["d"] },
    };
    const text = studyOf({ type: "fault-tree", top: "top", gates });
    expect(Object.keys((await after(text, "x", "Delete")).gates)).toEqual(["top", "y", "shared"]);
    expect(await after(text, "shared", "Add an event", { unit: "y" })).toBeUndefined();
  });

  test("a change of kind keeps what still applies, and is refused if an input would be lost", () => {
    const vote = { atLeast: 2, of: ["pump"], coverage: 0.9 };
    expect(changed(vote, "standby")).toEqual({ standby: ["pump"], need: 2, coverage: 0.9 });
    expect(changed(changed(vote, "standby"), "atLeast")).toEqual(vote);
    expect(() => changed({ standby: ["a", "b"], switch: "c" }, "parallel")).toThrow(/switch/);
  });
});

const blocksOf = (own) => ({ type: "block-diagram", structure: own });
const treeOf = (top) => ({ type: "fault-tree", top });
const timed = Object.fromEntries(singles.map((name) => [name, { mtbf: 100, mttr: 1 }]));

test.each([
  [blocksOf({ standby: ["a", "b"], switch: "c" }), { a: "degraded", c: "degraded", ac: "unsure", ab: "down" }],
  [blocksOf({ standby: ["a", "b"], switchingTime: "1 min" }), { a: "unsure", b: "degraded", ab: "down" }],
  [blocksOf({ standby: ["a", "b"], switchingTime: "1 min", switchBack: false }), { b: "unsure" }],
  [blocksOf({ parallel: ["a", "b"], coverage: 0.9 }), { a: "unsure", ab: "down" }],
  [blocksOf({ rideThrough: "1 h", of: { parallel: ["a", "b"] } }), { a: "degraded", ab: "unsure" }],
  [blocksOf({ series: [{ rideThrough: "1 h", of: "a" }, "b"] }), { a: "unsure", ab: "down" }],
  [treeOf({ priorityAnd: ["a", "b"] }), { a: "degraded", ab: "unsure" }],
  [treeOf({ priorityOr: ["a", "b"] }), { a: "down", b: "degraded", ab: "unsure" }],
  [treeOf({ spare: ["a", "b"] }), { a: "unsure", b: "degraded", ab: "down" }],
  [treeOf({ standby: ["a", "b", "c"], need: 2 }), { a: "degraded", ac: "down" }],
])("where order, time or chance decides, the diagram does not claim to know: %j", async (own, expected) => {
  const text = studyOf(own, timed);
  const [{ parts }, ask] = [editorOf(text), await askerOf(text)];
  const found = Object.keys(expected).map((failed) => [failed, ask(...failed.split(""))(parts[0])]);
  expect(Object.fromEntries(found)).toEqual(expected);
});

test("what the analysis assumes is lit too, unless a failure is tried in its place", async () => {
  const own = { ...treeOf({ and: ["a", "b", "off"] }), gates: { off: { or: ["c"] } } };
  const text = studyOf({ ...own, assume: { a: true, b: false, off: false } });
  expect(await litBy(text, "b", "c")).toEqual({ "": "degraded", a: "down", b: "failed", c: "failed", off: "degraded" });
});

test("modes are followed, in a circuit too", async () => {
  const diode = { probability: 0.1, count: 2, modes: { open: 0.3, short: 0.7 } };
  const circuit = studyOf(blocksOf({ circuit: { series: ["diode"] } }), { diode });
  expect(await litBy(circuit, "diode#1.short")).toEqual({ "": "degraded", "diode#1": "failed" });
  expect((await litBy(circuit, "diode.short"))[""]).toBe("down");
  expect((await litBy(circuit, "diode#2.open"))[""]).toBe("down");
  expect(await litBy(circuit, "diode#2")).toEqual({ "": "unsure", "diode#2": "failed" });
  const tree = studyOf(treeOf({ or: ["diode#1", "diode#1.open"] }), { diode });
  expect(await litBy(tree, "diode#1")).toEqual({ "": "down", "diode#1": "failed", "diode#1.open": "unsure" });
});

test("logic with no figures is lit, and logic with a mistake is not", async () => {
  const bare = studyOf(blocksOf({ series: ["a", "b"] }), { a: { unquantified: true }, b: { probability: 0.1 } });
  expect(await litBy(bare, "a")).toEqual({ "": "down", a: "failed" });
  expect((await askerOf(studyOf(blocksOf({ atLeast: 3, of: ["a", "b"] }))))("a")).toBeUndefined();
});

test("a mode that is tried as failed is refused by the engine, never passed over", async () => {
  const valve = { probability: 0.1, modes: { open: 0.3, shut: 0.7 } };
  const own = { type: "fault-tree", top: "valve.open", assume: { "valve.open": true } };
  await expect(run(studyOf(own, { valve }))).rejects.toThrow(/cannot be assumed/);
});

test("a common cause in a cut set stands for the units that it strikes", async () => {
  const flooded = (group) =>
    `${studyOf(blocksOf({ parallel: ["pump", "a"] }))}commonCauses: { flood: { members: [pump], ${group} } }`;
  expect(
    await litBy(flooded("model: multiple-greek-letter, factors: [0.1, 0.3]"), "flood [pump#1, pump#3]", "a"),
  ).toEqual({
    "": "degraded",
    "pump#1": "failed",
    "pump#3": "failed",
    a: "failed",
  });
  const text = flooded("model: beta-factor, beta: 0.1");
  const { events } = (await run(text)).results.own.cutSets.top[0];
  expect(events).toHaveLength(2);
  expect(Object.values(await litBy(text, ...events))).toEqual(["down", "failed", "failed", "failed", "failed"]);
});

test("an event tree's outcomes are in the engine's order, and a deletion leaves it sound", async () => {
  const relief = { barrier: "relief", probability: 0.1, works: "vent", fails: "burst" };
  const paths = { calm: { probability: 0.7, next: "relieve" }, gale: { probability: 0.3, next: "cloud" } };
  const tree = { barrier: "trip", event: "a", works: { fork: "wind", paths }, fails: "relieve" };
  const own = { type: "event-tree", tree, branches: { relieve: relief }, consequences: { harm: ["burst", "cloud"] } };
  const text = studyOf(own);
  const branches = branchesOf("own", own);
  const outcomes = branches.filter(({ kind }) => kind === "outcome").map(({ name }) => name);
  expect(outcomes).toEqual((await run(text)).results.own.sequences.map(({ outcome }) => outcome));
  const behaviour = eventTreeBehaviour(parse(text), "own", branches);
  for (const item of eventTreeScene(branches, own).items) {
    const { edits } = await changeOf(behaviour.commands(item).find(({ key }) => key === "Delete").run);
    expect((await run(applyEdits(text, edits))).results.own.sequences.length).toBeLessThan(outcomes.length);
  }
});

test("a deleted state leaves the keys that name it", async () => {
  const transitions = ["up slow", "slow up", "slow off", "off up"].map((pair) => ({
    from: pair.split(" ")[0],
    to: pair.split(" ")[1],
    rate: 1,
  }));
  const own = {
    type: "markov",
    initial: "up",
    down: ["slow", "off"],
    rewards: { up: 2, off: 1 },
    groups: { poor: ["slow", "off"] },
    transitions,
  };
  const [text, chain] = [studyOf(own), chainOf("own", own)];
  const off = chainScene(chain).items.find(({ title }) => title === "off");
  const { edits } = await changeOf(
    chainBehaviour(parse(text), chain)
      .commands(off)
      .find(({ key }) => key === "Delete").run,
  );
  expect((await run(applyEdits(text, edits))).results.own.steadyState.availability).toBe(0.5);
});
