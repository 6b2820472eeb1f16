// A flow network among the rest of a study.
import { expect, test } from "vitest";
import { htmlReport, textReport } from "../../src/index.js";
import { expectNear } from "../simulation/support.js";
import { expectClose } from "../support/expect.js";
import { problemsOf, run } from "../support/studies.js";
import { ends, line, plant, studyOf, sum } from "./support.js";

const pump = { rate: 0.01, mttr: 10, capacity: 60, count: 2 };
const direct = (via) => line({ via });

test.each([
  [direct({ rideThrough: 5, of: "valve" }), /rideThrough has no meaning/, "rideThrough"],
  [direct({ parallel: ["pump"], coverage: 0.9 }), /coverage has no meaning/, "coverage"],
  [direct({ demand: 100, of: ["pump"] }), /demand has no meaning/, "demand"],
  [direct({ parallel: ["pump", "valve"] }), /Some entries of this group have a capacity/, "via"],
  [direct("pmup"), /no component, block or gate named "pmup"/, "via"],
  [direct({ series: ["valve.stuck"] }), /A whole unit belongs here/, "valve.stuck"],
  [
    {
      links: [
        { from: "in", to: "header" },
        { from: "haeder", to: "out" },
      ],
    },
    /No source feeds "haeder"/,
    "haeder",
  ],
  [
    {
      links: [
        { from: "in", to: "out" },
        { from: "in", to: "flare" },
      ],
    },
    /No link leads from "flare" to a sink/,
    "flare",
  ],
  [{ links: [{ from: "out", to: "in" }] }, /"out" is a sink/, "from"],
  [{ ...direct("pump"), nodes: { ...ends, tank: { kind: "buffer", volume: 5 } } }, /No link joins "tank"/, "tank"],
  [{ ...direct("pump"), nodes: { in: ends.in } }, /needs a sink/, "nodes"],
  [{ ...direct("pump"), demand: [{ duration: 5, rate: 0 }] }, /0 in every period/, "demand"],
  [{ ...direct("pump"), costs: { labour: 5 } }, /over a horizon/, "labour"],
  [
    { ...direct("pump"), turnarounds: { stop: { stops: "pump", every: 5, duration: 6 } } },
    /less than its period/,
    "duration",
  ],
  [{ ...direct("pump"), shifts: { from: 7, to: 17 } }, /shifts need crews/, "shifts"],
  [{ ...direct("pump"), crews: 1, shifts: [{ from: 7, to: 17, crews: 2 }] }, /only one crew/, "crews"],
  [{ ...direct("pump"), crews: 1, shifts: [{ from: 7, to: 1700 }] }, /past the end of the day/, "1700"],
])("%j is refused where the mistake is", async (keys, message, place) => {
  const [problem] = await problemsOf(
    plant({ pump, valve: { rate: 0.01, mttr: 1, modes: { stuck: 0.5, leaks: 0.5 } } }, keys),
  );
  expect([problem.message, problem.location.excerpt]).toEqual([
    expect.stringMatching(message),
    expect.stringContaining(place),
  ]);
});

test("too little capacity is warned of, and is nobody's loss", async () => {
  const { results, warnings } = await run(studyOf({ pump }, { ...direct("pump"), demand: 150 }));
  expect(warnings[0]).toMatch(/delivers only 120/);
  expectClose(results.plant.losses["(capacity)"], 0.2);
  expectClose(results.plant.losses["pump#1"], 0.4 / 11);
});

test("copies with capacities in a series are warned of", async () => {
  const { warnings } = await run(studyOf({ pump }, { ...direct({ series: ["pump"] }), demand: 50 }));
  expect(warnings).toEqual([expect.stringMatching(/copies of "pump" are in series/)]);
});

test("a trigger, a common cause, a start failure, a delay and a team give the same exactly and by simulation", async () => {
  const components = {
    pump: { rate: 0.02, mttr: 4, capacity: 60, count: 3, startFailure: 0.1, standbyRate: 0.002 },
    seal: { rate: 0.01, mttr: 2, delay: 3 },
  };
  const keys = {
    ...direct({ series: ["seal", "pumps"] }),
    blocks: { pumps: { standby: ["pump"], need: 2, switchBack: false } },
    dependencies: [{ trigger: "seal", fails: ["pump#1"], probability: 0.5 }],
    teams: { fitters: { repairs: ["pumps"], travel: 1 } },
  };
  const more = { commonCauses: { flood: { model: "beta-factor", beta: 0.1, members: ["pump"] } } };
  const exact = await plant(components, keys, more);
  expect(exact.simulation).toBeUndefined();
  const shares = ["losses", "lossesByCause"].flatMap((key) =>
    Object.entries(exact[key]).map(([name, share]) => [`${key}/${name}`, share]),
  );
  expectNear(
    await plant(components, { ...keys, solver: "simulation", runs: 1500 }, more),
    Object.fromEntries(shares),
    0.05,
  );
});

const sharing = ["a", "b"].map((duty) => ({ standby: [duty, "c"], exclusive: true }));
test.each([
  { parallel: sharing },
  { standby: ["a", "b", "c"], need: 2, switch: "valve" },
  { standby: [{ standby: ["a", "b"], switchBack: false }, { series: ["c", "valve"] }] },
  { loadSharing: ["a", "b", "c"], factors: [2, 3] },
])("%j loses the same exactly and by simulation", async (via) => {
  const unit = { rate: 0.05, mttr: 5, capacity: 50 };
  const components = { a: unit, b: unit, c: unit, valve: { rate: 0.03, mttr: 8 } };
  const exact = await plant(components, direct(via));
  expect(exact.simulation).toBeUndefined();
  const shares = Object.entries(exact.losses).map(([name, share]) => [`losses/${name}`, share]);
  expectNear(
    await plant(components, { ...direct(via), solver: "simulation", runs: 2000 }),
    Object.fromEntries(shares),
    0.05,
  );
});

test("a hidden failure of a spare is found when its link fails", async () => {
  const components = {
    a: { rate: 0.05, mttr: 2, capacity: 100 },
    b: { rate: 0.05, dormancy: 0.5, mttr: 2, capacity: 100, hidden: true },
  };
  const via = { standby: ["a", "b"] };
  const study = studyOf(components, { ...direct(via), runs: 500 });
  const { results } = await run({
    ...study,
    analyses: { ...study.analyses, blocks: { type: "block-diagram", structure: via } },
  });
  expectNear(results.plant, { "lost/share": results.blocks.steadyState.unavailability });
});

test("sweeps, scenarios and uncertainty vary it, and a requirement within the interval is in doubt", async () => {
  const components = { well: { rate: "failures", mttr: 10, capacity: 120 } };
  const tanked = {
    type: "flow-network",
    demand: 100,
    ...line({ via: "well", buffer: { volume: "volume" } }, {}),
    runs: 300,
  };
  const figure = "plant.steadyState.productionAvailability";
  const study = {
    parameters: {
      volume: 500,
      failures: { value: 0.002, uncertainty: { distribution: "uniform", min: 0.001, max: 0.003 } },
    },
    components,
    analyses: { plant: tanked },
  };
  const base = (await run(study)).results.plant;
  const { results, requirements } = await run({
    ...study,
    analyses: {
      plant: tanked,
      sizes: { type: "sweep", vary: "volume", over: [0, 500, 2000], of: figure },
      cases: { type: "scenarios", scenarios: { none: { volume: 0 } }, of: figure },
      spread: { type: "uncertainty", samples: 20, of: figure },
    },
    requirements: [`${figure} >= 0.9`, `${figure} >= ${base.steadyState.productionAvailability - 1e-6}`],
  });
  const [none, small, large] = results.sizes.points.map(({ output }) => output);
  expectClose(none, 1 / 1.02);
  expect([none < small, small < large]).toEqual([true, true]);
  expectClose(results.cases.scenarios.none.outputs[0], 1 / 1.02);
  expect([results.spread.p5 < small, small < results.spread.p95]).toEqual([true, true]);
  expect(requirements.map(({ verdict }) => verdict)).toEqual(["met", "in-doubt"]);
});

test("users' names stay whole, and the report says which way the percentiles run", async () => {
  const nodes = { ...ends, "T.1": { kind: "buffer", volume: 300, cost: "100 /y" } };
  const links = [
    { from: "in", to: "T.1", via: "__proto__" },
    { from: "T.1", to: "out" },
  ];
  const study = studyOf(Object.fromEntries([["__proto__", pump]]), {
    nodes,
    links,
    times: ["1 y", "3 y"],
    runs: 50,
    costs: { lostOutput: 1 },
  });
  const outcome = await run(study);
  const { losses, at, operation, lossCosts } = outcome.results.plant;
  expectClose(sum(Object.values(losses)), 1 - at[1].productionAvailability);
  expectClose(operation.costs.perYear, 100 + lossCosts.total);
  const text = textReport(outcome, { details: true }) + (await htmlReport(outcome));
  expect(text).not.toMatch(/NaN|undefined|\[object/);
  expect(text).toMatch(/10th percentile \(the trade's P90\)/);
});
