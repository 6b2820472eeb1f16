// The same system written in two ways gives the same figures.
import { describe, expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { figureAt, round, solve } from "./compare.js";
import { chooser } from "./draft.js";
import { seeded } from "./interpreter/laws.js";

const times = [2.5, 6];
const overTime = [0, 1].flatMap((at) =>
  ["unreliability", "unavailability", "meanUnavailability"].map((key) => `at/${at}/${key}`),
);
const paths = [...overTime, "mttf", "steadyState/unavailability", "steadyState/failureFrequency"];

const studyOf = (components, system, rest) => ({ components, analyses: { system }, ...rest });
const diagram = (components, structure, keys = {}, rest = {}) =>
  studyOf(components, { type: "block-diagram", structure, times, ...keys }, rest);
const tree = (components, top, keys = {}) => studyOf(components, { type: "fault-tree", top, times, ...keys });
const figuresOf = (study) => solve(study, { compute: ["at", "mttf", "steadyState"] });
const groupOf = (keys, members = ["a", "b"]) => ({ commonCauses: { group: { ...keys, members } } });
const betaOf = (beta, members) => groupOf({ model: "beta-factor", beta }, members);

const pair = { parallel: ["a", "b"] };
const cold = { standby: ["a", "b"] };
const withC = (core) => ({ series: [core, "c"] });
const mixed = { parallel: [withC(pair), "d"] };

/** Each takes four units and a repair policy, and returns two studies. No policy has ties for order to settle. */
const rewritings = {
  "a block diagram and its fault tree": (units, policy) => [
    diagram(units, { series: [{ atLeast: 2, of: ["a", "b", "c"] }, { parallel: ["a", "d"] }] }, policy),
    tree(units, { or: [{ atLeast: 2, of: ["a", "b", "c"] }, { and: ["a", "d"] }] }, policy),
  ],
  "a standby block and a spare gate": (units, policy) => [
    diagram(units, withC(cold), policy),
    tree(units, { or: [{ spare: ["a", "b"] }, "c"] }, policy),
  ],
  "a bridge network and its paths": (units, policy) => {
    const links = [
      ["in", "x", "a"],
      ["in", "y", "b"],
      ["x", "out", "c"],
      ["y", "out", "d"],
      ["x", "y", "e"],
    ];
    const network = { source: "in", target: "out", links: links.map(([from, to, via]) => ({ from, to, via })) };
    const ways = ["ac", "bd", "aed", "bec"].map((way) => ({ series: way.split("") }));
    const five = { ...units, e: units.a };
    return [diagram(five, { network }, policy), diagram(five, { parallel: ways }, policy)];
  },
  "count and like": ({ a, c }, policy) => {
    const spare = { ...a, standbyRate: 0.1, startFailure: 0.2 };
    const keys = { ...policy, repairOrder: undefined };
    return [
      diagram({ a: { ...spare, count: 3 }, c }, withC({ standby: ["a"], need: 2, switchBack: false }), keys),
      diagram(
        { a: spare, b: { like: "a" }, d: { like: "a" }, c },
        withC({ standby: ["a", "b", "d"], need: 2, switchBack: false }),
        keys,
      ),
    ];
  },
  "count and like in a common-cause group": ({ a, c }, policy) => {
    const [model, keys] = [
      { model: "multiple-greek-letter", factors: [0.3, 0.4] },
      { ...policy, repairOrder: undefined },
    ];
    return [
      diagram({ a: { ...a, count: 3 }, c }, withC({ atLeast: 2, of: ["a"] }), keys, groupOf(model, ["a"])),
      diagram(
        { a, b: { like: "a" }, d: { like: "a" }, c },
        withC({ atLeast: 2, of: ["a", "b", "d"] }),
        keys,
        groupOf(model, ["a", "b", "d"]),
      ),
    ];
  },
  "named and inline blocks": (units, policy) => [
    diagram(
      units,
      { parallel: ["train", "d"] },
      { ...policy, blocks: { train: withC("core") } },
      { blocks: { core: cold } },
    ),
    diagram(units, { parallel: [withC(cold), "d"] }, policy),
  ],
  "two orders of components and entries": (units, policy) => [
    diagram(units, mixed, policy),
    diagram(
      Object.fromEntries(Object.entries(units).reverse()),
      { parallel: ["d", { series: ["c", { parallel: ["b", "a"] }] }] },
      policy,
    ),
  ],
  "hot standby and parallel": ({ a, b, c }, policy) => [
    diagram({ a: { ...a, dormancy: 1 }, b: { ...b, standbyRate: b.rate }, c }, withC(cold), policy),
    diagram({ a, b, c }, withC(pair), policy),
  ],
  "hot standby and parallel with a common cause": ({ a, c }, policy) => [
    diagram({ a: { ...a, dormancy: 1 }, b: { like: "a" }, c }, withC(cold), policy, betaOf(0.3)),
    diagram({ a, b: a, c }, withC(pair), policy, betaOf(0.3)),
  ],
  "a crew for each unit and no crews": (units, { failWhileDown }) => [
    diagram(units, mixed, { failWhileDown, crews: 4 }),
    diagram(units, mixed, { failWhileDown }),
  ],
  "crews and a team of all units": (units, { failWhileDown }) => [
    diagram(units, mixed, { failWhileDown, crews: 2, travel: 0.5 }),
    diagram(units, mixed, { failWhileDown, teams: { all: { repairs: ["a", "b", "c", "d"], crews: 2, travel: 0.5 } } }),
  ],
  "beta 0 and no group": ({ a, c }, policy) => {
    const units = { a: { ...a, standbyRate: 0.1, startFailure: 0.2 }, b: { like: "a" }, c };
    return [diagram(units, withC(cold), policy, betaOf(0)), diagram(units, withC(cold), policy)];
  },
  "beta 1 and one unit": ({ a, c }, policy) => [
    diagram({ a, b: a, c }, withC(pair), policy, betaOf(1)),
    diagram({ a, c }, withC("a"), policy),
  ],
  "beta 1 and one unit under stress": ({ a, c }, policy) => {
    const stress = (affects) => ({ ...policy, dependencies: [{ when: "c", affects, factor: 3 }] });
    return [
      diagram({ a, b: a, c }, { parallel: [pair, "c"] }, stress(["a", "b"]), betaOf(1)),
      diagram({ a, c }, { parallel: ["a", "c"] }, stress(["a"])),
    ];
  },
  "a beta factor and one Greek letter": ({ a, c }, policy) =>
    [betaOf(0.3), groupOf({ model: "multiple-greek-letter", factors: [0.3] })].map((group) =>
      diagram({ a, b: a, c }, withC(cold), policy, group),
    ),
  "a ride-through of 0 and none": (units, policy) => [
    diagram(units, withC({ rideThrough: 0, of: pair }), policy),
    diagram(units, withC(pair), policy),
  ],
  "a switching time of 0 and none": (units, policy) => [
    diagram(units, withC({ ...cold, switchingTime: 0 }), policy),
    diagram(units, withC(cold), policy),
  ],
  "one chain and the automatic choice": (units, policy) =>
    ["markov", "auto"].map((solver) =>
      diagram(units, { series: [cold, { parallel: ["c", "d"] }] }, { ...policy, solver }),
    ),
  "a shared load and its stress rules": (units, policy) => {
    const dependencies = [
      ["a", "b"],
      ["b", "a"],
    ].map(([when, other]) => ({ when, affects: [other], factor: 2.5 }));
    return [
      diagram(units, withC({ loadSharing: ["a", "b"], factors: [2.5] }), policy),
      diagram(units, withC(pair), { ...policy, dependencies }),
    ];
  },
  "modes that are alike and no modes": ({ a, b, c }, policy) => [
    diagram(
      { a: { ...a, modes: { open: { share: 0.3, mttr: a.mttr }, short: { share: 0.7 } } }, b, c },
      withC(cold),
      policy,
    ),
    diagram({ a, b, c }, withC(cold), policy),
  ],
  "a failure that is revealed at once and one that is not hidden": ({ a, b, c }, policy) => [
    diagram({ a: { ...a, hidden: true }, b, c }, withC(pair), {
      ...policy,
      dependencies: [{ when: "a", reveals: ["a"] }],
    }),
    diagram({ a, b, c }, withC(pair), policy),
  ],
  "both orders of a priority AND and a plain AND": (units, policy) => [
    tree(units, { or: [{ priorityAnd: ["a", "b"] }, { priorityAnd: ["b", "a"] }, "c"] }, policy),
    tree(units, { or: [{ and: ["a", "b"] }, "c"] }, policy),
  ],
  "a delay and a gamma repair, with a crew each": ({ a, b, c }, { failWhileDown }) => [
    diagram({ a: { ...a, delay: a.mttr }, b, c }, withC(cold), { failWhileDown }),
    diagram({ a: { rate: a.rate, repair: { distribution: "gamma", shape: 2, scale: a.mttr } }, b, c }, withC(cold), {
      failWhileDown,
    }),
  ],
};

const policies = {
  "own crews": {},
  "one crew": { crews: 1 },
  "a priority, and no failures while down": { crews: 1, repairOrder: ["c", "a"], failWhileDown: false },
};

describe.each(Object.keys(policies))("with %s", (name) => {
  const policy = policies[name];
  const { between } = chooser(seeded(3 * round + Object.keys(policies).indexOf(name)));
  const units = Object.fromEntries(
    ["a", "b", "c", "d"].map((unit) => [unit, { rate: between(0.1, 0.5), mttr: between(0.5, 2) }]),
  );

  test.each(Object.keys(rewritings))("%s agree", async (rewriting) => {
    const [one, other] = await Promise.all(rewritings[rewriting](units, policy).map(figuresOf));
    for (const path of paths) {
      expect(figureAt(other, path), path).toBeGreaterThan(0);
      expectClose(figureAt(one, path), figureAt(other, path), 1e-7, path);
    }
  });

  test.each([1e-3, 1e4])("making every time %d times as long scales the figures", async (scale) => {
    const scaled = (by) => {
      const unitOf = ({ rate, mttr }) => ({
        rate: rate / by,
        mttr: mttr * by,
        standbyRate: 0.05 / by,
        delay: 0.3 * by,
      });
      const components = Object.fromEntries(Object.entries(units).map(([unit, keys]) => [unit, unitOf(keys)]));
      return figuresOf(diagram(components, withC(cold), { ...policy, times: times.map((time) => time * by) }));
    };
    const [one, other] = [await scaled(scale), await scaled(1)];
    const factors = { mttf: scale, "steadyState/failureFrequency": 1 / scale };
    for (const path of paths)
      expectClose(figureAt(one, path), figureAt(other, path) * (factors[path] ?? 1), 1e-7, path);
  });

  test.each([[[6]], [[2.5, 3.5]]])("phases of %j with one structure and no phases agree", async (durations) => {
    const phases = durations.map((duration) => ({ duration, structure: withC(cold) }));
    const mission = await solve(studyOf(units, { type: "phased-mission", phases, ...policy }), {});
    const { at } = await figuresOf(diagram(units, withC(cold), policy));
    expectClose(mission.reliability, at[1].reliability, 1e-7);
    expectClose(mission.phases.at(-1).availability, at[1].availability, 1e-7);
  });

  test("a renewal of everything starts the same history again", async () => {
    const figures = (keys) => solve(diagram(units, withC(cold), { ...policy, ...keys }), { compute: ["at"] });
    const [renewed, plain] = [await figures({ renewEvery: 3.5 }), await figures({ times: [2.5, 3.5] })];
    expectClose(renewed.at[1].unavailability, plain.at[0].unavailability, 1e-7);
    expectClose(renewed.at[1].reliability, plain.at[0].reliability * plain.at[1].reliability, 1e-7);
  });
});
