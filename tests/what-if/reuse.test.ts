// A variant takes short cuts, and must give what running the changed study from nothing does.
import { describe, expect, test, vi } from "vitest";
import { lookUp } from "../../src/analyses/systems/views/method-views.js";
import { explore } from "../../src/system/methods/markov/explore.js";
import { buildModule } from "../../src/solvers/bdd/build.js";
import { bathtub, scratch } from "../support/command.js";
import { expectClose } from "../support/expect.js";
import { run } from "../support/studies.js";
import { lognormal } from "./support.js";

vi.mock("../../src/system/methods/markov/explore.js", { spy: true });
vi.mock("../../src/solvers/bdd/build.js", { spy: true });

const structure = { series: [{ atLeast: 2, of: ["a"] }, { parallel: ["b", "c"] }] };
const repaired = {
  a: { rate: "x", mttr: 10, count: 3 },
  b: { like: "a", count: 1, mttr: "1 / (20 * x)" },
  c: { mtbf: 500, mttr: 4 },
};
const systems = {
  repaired: [
    repaired,
    { times: [30] },
    [
      "steadyState.unavailability",
      "steadyState.meanDownTime",
      "at.0.unavailability",
      "at.0.meanAvailability",
      "mttf",
      "importance.c.raw",
    ],
  ],
  unrepaired: [
    {
      a: { rate: "x", count: 3 },
      b: { reliability: "1 - x" },
      c: { life: { distribution: "weibull", shape: 2, scale: "1 / x" } },
    },
    { times: [30] },
    ["at.0.unreliability", "probability", "mttf"],
  ],
  "common causes": [
    repaired,
    {},
    ["steadyState.failureFrequency"],
    { commonCauses: { g: { model: "beta-factor", members: ["a"], beta: "10 * x" } } },
  ],
  tested: [
    { ...repaired, c: { rate: "x", test: { interval: "0.1 / x" } } },
    { times: [95], compute: ["probability", "integrity"] },
    ["probability", "integrity.pfd"],
  ],
  "one crew": [repaired, { crews: 1, times: [30] }, ["steadyState.unavailability", "at.0.unreliability", "mttf"]],
  "equal rates at one point": [
    { ...repaired, b: { rate: "x", mttr: 4 } },
    { crews: 2, failWhileDown: false },
    ["steadyState.unavailability"],
  ],
  "a warm spare": [
    { a: { rate: "x", dormancy: 0.3, mttr: 10, count: 3, startFailure: 0.1 } },
    { structure: { standby: ["a"] }, crews: 1 },
    ["steadyState.unavailability", "mttf"],
  ],
  "a read component": [{ ...repaired, c: { rate: "2 * a.rate", mttr: 4 } }, {}, ["probability"]],
};
const studyOf = ([components, keys, , more], analyses = {}) => ({
  parameters: { x: lognormal(1e-3) },
  components,
  analyses: { system: { type: "block-diagram", structure, ...keys }, ...analyses },
  ...more,
});
const expression = (path) => `system.${path.replace(/\.(\d+)/, "[$1]")}`;

test.each(Object.keys(systems))("a sweep gives the figures of whole runs: %s", async (name) => {
  const [over, paths] = [[4e-3, 2e-3, 1e-5, 2e-3], systems[name][2]];
  const sweeps = Object.fromEntries(
    paths.map((path, index) => [`sweep${index}`, { type: "sweep", vary: "x", over, of: expression(path) }]),
  );
  const { results } = await run(studyOf(systems[name], sweeps));
  for (const [point, x] of over.entries()) {
    const whole = (await run(studyOf(systems[name]), { set: { x } })).results.system;
    paths.forEach((path, index) =>
      expectClose(results[`sweep${index}`].points[point].output, lookUp(whole, path), 1e-12, path),
    );
  }
});

test("diagrams and state spaces are built no more often for 200 samples than for 20", async () => {
  const builds = async (samples) => {
    vi.clearAllMocks();
    await run(studyOf(systems["one crew"], { spread: { type: "uncertainty", of: "system.mttf", samples } }));
    return [explore, buildModule].map((spied) => vi.mocked(spied).mock.calls.length);
  };
  const few = await builds(20);
  expect(few[0]).toBeGreaterThan(0);
  expect(await builds(200)).toEqual(few);
});

test("what a change does not reach is not run again", async () => {
  const study = studyOf([repaired, { crews: 1, compute: ["mttf"] }], {
    other: { type: "block-diagram", structure: "d" },
    trend: { type: "sweep", vary: "d.rate", over: [1, 2, 3], of: "system.mttf + other.mttf" },
    plans: { type: "scenarios", scenarios: { worse: { "d.rate": 5 } }, of: "system.mttf + other.mttf" },
  });
  const components = {
    ...study.components,
    a: { ...repaired.a, repair: { distribution: "fixed", value: 3 }, mttr: undefined },
    d: { rate: 1 },
  };
  const explorations = async (only) => {
    vi.clearAllMocks();
    await run({ ...study, components }, { only });
    return vi.mocked(explore).mock.calls.length;
  };
  // A chain with a fixed repair time is never remembered, so each solution explores.
  const once = await explorations(["system"]);
  expect(once).toBeGreaterThan(0);
  expect(await explorations(["trend", "plans"])).toBe(once);
});

describe("common random numbers", () => {
  const simulated = studyOf([repaired, { solver: "simulation", times: [2000], runs: 400 }], {
    trend: { type: "sweep", vary: "c.mttr", over: [4, 4.04], of: "system.operation.downtime" },
  });

  test("make a small change show, far below the simulation's own error", async () => {
    const { system, trend } = (await run(simulated)).results;
    const [before, after] = trend.points.map(({ output }) => output);
    expect(Math.abs(after - before)).toBeLessThan(0.25 * system.standardErrors.operation.downtime);
    expect(trend.methods[0].exact).toBe(false);
  });

  test("leave the estimate unbiased", async () => {
    const of = "system.at[0].meanUnavailability";
    const exact = (await run(studyOf([repaired, { crews: 1, times: [2000] }]))).results.system.at[0].meanUnavailability;
    const keys = { crews: 1, times: [2000], solver: "simulation", runs: 40_000 };
    const { system, trend } = (
      await run(studyOf([repaired, keys], { trend: { type: "sweep", vary: "x", over: [1e-3], of } }))
    ).results;
    expect(Math.abs(trend.points[0].output - exact)).toBeLessThan(4 * system.standardErrors.at[0].meanUnavailability);
  });
});

test("long work gives the same digits on one thread and on three, with its data file", () => {
  const study = studyOf(
    [
      { ...repaired, c: { life: "fit", mttr: 4 } },
      { solver: "simulation", times: [2e4], runs: 600 },
    ],
    {
      fit: { type: "life-fit", data: "lives.csv", distribution: "weibull" },
      spread: { type: "uncertainty", of: "system.operation.downtime", samples: 150 },
    },
  );
  const folder = scratch({
    "study.json": JSON.stringify({ bathtub: 1, ...study }),
    "lives.csv": "time\n210\n340\n390\n520\n610\n680\n790\n940\n",
  });
  const [one, three] = ["1", "3"].map((threads) =>
    bathtub(["run", "study.json", "--json", "--threads", threads], folder),
  );
  expect(one.status, one.stderr).toBe(0);
  expect(JSON.parse(three.stdout).results.spread).toEqual(JSON.parse(one.stdout).results.spread);
});
