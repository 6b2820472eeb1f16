// The error of a figure reaches a requirement by every route. Expected ranges are closed forms at the ends of the
// interval that the simulation itself reports.
import { beforeAll, describe, expect, test } from "vitest";
import { htmlReport, junitReport, markdownReport, textReport } from "../../src/index.js";
import { run } from "../support/studies.js";

const simulated = { type: "block-diagram", solver: "simulation", runs: 400, seed: 1, rareEvents: false };
const base = {
  parameters: { lambda: 1e-3 },
  components: { u: { rate: "lambda" } },
  analyses: { sim: { ...simulated, structure: "u", times: [500] } },
};
const withMore = ({ parameters, components, analyses }, requirements) => ({
  parameters: { ...base.parameters, ...parameters },
  components: { ...base.components, ...components },
  analyses: { ...base.analyses, ...analyses },
  requirements,
});
const judged = async (more, ...requirements) => (await run(withMore(more, requirements))).requirements;
const verdictsOf = (requirements) => requirements.map(({ verdict }) => verdict);
const near = (value, tolerance = 1e-9) =>
  expect.toSatisfy((found) => Math.abs(found - value) <= tolerance * Math.abs(value), `near ${value}`);
const diagram = (structure, keys = {}) => ({ type: "block-diagram", structure, ...keys });

let mttf;
let chance;
beforeAll(async () => {
  const { sim } = (await run(base)).results;
  mttf = { ...sim.intervals.mttf, value: sim.mttf };
  chance = { ...sim.intervals.probability, value: sim.probability };
});

describe("the error of a simulated MTTF is carried", () => {
  const box = { box: { mtbf: "sim.mttf", mttr: 8 } };
  test.each([
    ["through parameters", { parameters: { a: "2 * sim.mttf", b: "a + 5 h" } }, "b", (m) => 2 * m + 5],
    ["when it is read twice", { parameters: { m: "sim.mttf" } }, "m / (m + 8 h)", (m) => m / (m + 8)],
    ["to a component's number", { components: box }, "box.mtbf", (m) => m],
    [
      "through a component's rate",
      { components: box, analyses: { plant: diagram("box") } },
      "plant.steadyState.unavailability",
      (m) => 8 / (m + 8),
    ],
    [
      "through a repair time",
      { components: { box: { mtbf: 1e5, mttr: "sim.mttf" } }, analyses: { plant: diagram("box") } },
      "plant.steadyState.availability",
      (m) => 1e5 / (1e5 + m),
    ],
    [
      "through two diagrams",
      {
        components: { a: { mtbf: "sim.mttf", count: 2 }, b: { mtbf: "pair.mttf", count: 3 } },
        analyses: { pair: diagram({ parallel: ["a"] }), row: diagram({ series: ["b"] }) },
      },
      "row.mttf",
      (m) => (1.5 * m) / 3,
    ],
    [
      "through an event tree",
      {
        analyses: {
          fire: {
            type: "event-tree",
            frequency: "1 / sim.mttf",
            tree: { barrier: "sprinkler", probability: 0.02, works: "damage", fails: "loss" },
          },
        },
      },
      "fire.outcomes.loss.frequency",
      (m) => 0.02 / m,
    ],
  ])("%s", async (_, more, figure, of) => {
    const [lower, upper] = [of(mttf.lower), of(mttf.upper)].sort((a, b) => a - b);
    const margin = (upper - lower) / 100;
    const limits = [lower - margin, lower + margin, upper - margin, upper + margin];
    const found = await judged(more, ...limits.map((limit) => `${figure} >= ${limit}`));
    expect(verdictsOf(found)).toEqual(["met", "in-doubt", "in-doubt", "missed"]);
    expect(found.map(({ met }) => met)).toEqual([true, false, false, false]);
    expect(found.map(({ doubt }) => doubt?.estimateHolds)).toEqual([undefined, true, false, undefined]);
    expect(found[1].range).toEqual({ lower: near(lower, 1e-7), upper: near(upper, 1e-7) });
    expect(found[1].doubt.reason).toContain("sim.mttf");
  });

  test("into a second simulation, which adds its own", async () => {
    const more = {
      components: { box: { mtbf: "sim.mttf" } },
      analyses: { second: { ...simulated, structure: "box", times: [500], seed: 2 } },
    };
    const { results, requirements } = await run(withMore(more, ["second.mttf >= 100 h"]));
    // With the same random numbers, every life is in proportion to the mean.
    const { lower, upper } = results.second.intervals.mttf;
    expect(requirements[0].range).toEqual({
      lower: near((lower * mttf.lower) / mttf.value, 1e-6),
      upper: near((upper * mttf.upper) / mttf.value, 1e-6),
    });
  });

  test("to the right side of a comparison", async () => {
    const found = await judged({}, `${mttf.lower + 1} h <= sim.mttf`, `${mttf.lower - 1} h <= sim.mttf`);
    expect(verdictsOf(found)).toEqual(["in-doubt", "met"]);
  });

  test("to neither of two figures that it moves alike", async () => {
    const more = {
      components: { a: { mtbf: "sim.mttf", count: 2 } },
      analyses: { pair: diagram({ parallel: ["a"] }) },
    };
    const found = await judged(more, "pair.mttf / sim.mttf >= 1.49", "pair.mttf >= 1.51 * sim.mttf");
    expect(verdictsOf(found)).toEqual(["met", "missed"]);
  });

  test("to no figure that does not depend on it", async () => {
    const more = { components: { box: { mtbf: 100, mttr: "sim.mttf" } }, analyses: { plant: diagram("box") } };
    expect(verdictsOf(await judged(more, "plant.mttf >= 99.99 h", "box.mtbf == 100 h"))).toEqual(["met", "met"]);
  });
});

describe("what is not monotone", () => {
  /** Inside the interval, but so near its end that the ends and the estimate are still in order. */
  const turn = () => chance.lower + (chance.value - chance.lower) / 4;

  test.each([
    ["abs(sim.probability - T) >= 1e-6", "in-doubt"],
    ["(sim.probability - T)^2 >= 1e-12", "in-doubt"],
    ["(sim.probability - T) * (sim.probability - T) >= 1e-12", "in-doubt"],
    ["1 / (sim.probability - T) <= 1e6", "in-doubt"],
    ["if(less(abs(sim.probability - T), 1e-9), 0, 1) >= 1", "in-doubt"],
    ["cos(sim.probability - T) < 1", "in-doubt"],
    ["sqrt(sim.probability - T) >= 0", "in-doubt"],
    ["sim.probability == T", "in-doubt"],
    ["sim.probability == 0.9", "missed"],
    ["abs(sim.probability - T) <= 0.2", "met"],
    ["sim.probability * (1 - sim.probability) <= 0.2501", "met"],
    ["sim.probability - sim.probability == 0", "met"],
    ["if(less(sim.probability, 0.9), 1, sim.nothing) >= 1", "met"],
  ])("%s is %s", async (text, verdict) => {
    expect(verdictsOf(await judged({}, text.replaceAll("T", String(turn()))))).toEqual([verdict]);
  });

  test("a turning point on the way to an analysis is found", async () => {
    const more = {
      components: { e: { probability: `0.5 - (sim.probability - ${turn()})^2` } },
      analyses: { tree: { type: "fault-tree", top: "e" } },
    };
    const [{ range }] = await judged(more, "tree.probability <= 1");
    expect(range).toEqual({ lower: near(0.5 - (chance.upper - turn()) ** 2), upper: near(0.5) });
  });
});

describe("a failure that no run saw", () => {
  const more = {
    components: { rare: { rate: 1e-12 }, e: { probability: "never.probability", count: 2 } },
    analyses: {
      never: { ...simulated, structure: "rare", times: [1] },
      both: { type: "fault-tree", top: { and: ["e"] } },
    },
  };

  test("may be anything from 0 to its bound", async () => {
    const limits = ["<= 0.01", "<= 1e-8", ">= 1e-30"].map((limit) => `both.probability ${limit}`);
    const { results, requirements } = await run(withMore(more, limits));
    expect(verdictsOf(requirements)).toEqual(["met", "in-doubt", "in-doubt"]);
    expect(requirements[0].range).toEqual({ lower: 0, upper: near(results.never.probability ** 2) });
  });

  test("gives a life with no upper end", async () => {
    const life = {
      components: { ...more.components, box: { mtbf: "1 h / never.probability" } },
      analyses: { ...more.analyses, plant: diagram("box") },
    };
    const outcome = await run(withMore(life, ["plant.mttf >= 100 h", "plant.mttf <= 1e20 h"]));
    expect(verdictsOf(outcome.requirements)).toEqual(["met", "in-doubt"]);
    expect(JSON.parse(JSON.stringify(outcome)).requirements[0].range.upper).toBe("Infinity");
  });
});

describe("what-if analyses", () => {
  // 400 lives give the mean a standard error of 5 %, so a 90 % interval is 8 % to each side.
  const isAsWide = ({ lower, upper }) => upper / lower > 1.13 && upper / lower < 1.24;
  const uncertain = { lambda: { value: 1e-3, uncertainty: { distribution: "uniform", min: 9e-4, max: 11e-4 } } };

  test.each([
    ["points[1].output", { type: "sweep", vary: "lambda", over: [1e-3, 2e-3], of: "sim.mttf" }],
    ["value", { type: "goal-seek", vary: "lambda", between: [1e-4, 1e-2], of: "sim.mttf", equals: 500 }],
    ["p5", { type: "uncertainty", of: "sim.mttf", samples: 20 }],
    ["scenarios.worse.outputs[0]", { type: "scenarios", scenarios: { worse: { lambda: 2e-3 } }, of: "sim.mttf" }],
    [
      "output",
      { type: "optimize", options: { better: { cost: 1, set: { lambda: 5e-4 } } }, requirements: ["sim.mttf >= 1500"] },
    ],
  ])("carry the error to %s", async (path, what) => {
    const more = { parameters: uncertain, analyses: { what } };
    const [{ value, range, verdict }] = await judged(more, `what.${path} >= 0`);
    expect([verdict, isAsWide(range)]).toEqual(["met", true]);
    const found = await judged(more, ...[0.85, 0.97, 1.15].map((share) => `what.${path} >= ${share * value}`));
    expect(verdictsOf(found)).toEqual(["met", "in-doubt", "missed"]);
  });

  test("carry an error that only a variant has", async () => {
    const scenarios = { rough: { "exact.solver": "simulation", "exact.runs": 400, "exact.rareEvents": false } };
    const analyses = {
      exact: diagram("u", { times: [500] }),
      what: { type: "scenarios", scenarios, of: "exact.mttf" },
    };
    const [rough, exact] = await judged(
      { analyses },
      "what.scenarios.rough.outputs[0] >= 0",
      "what.base.outputs[0] >= 999",
    );
    expect([isAsWide(rough.range), exact.verdict, exact.range]).toEqual([true, "met", undefined]);
  });

  test("say why a range cannot be carried through, and still settle the side that can", async () => {
    const seek = (between) => ({ type: "goal-seek", vary: "lambda", between, of: "sim.mttf", equals: 500 });
    const [{ value }] = await judged({ analyses: { what: seek([1e-4, 1e-2]) } }, "what.value >= 0");
    const analyses = { what: seek([1e-4, 1.02 * value]) };
    const [above, below] = await judged({ analyses }, `what.value <= ${2 * value}`, `what.value >= ${value / 2}`);
    expect([above.verdict, below.verdict]).toEqual(["in-doubt", "met"]);
    expect(above.doubt.reason).toMatch(/what\.value has no value for part of the range of sim\.mttf/);
  });

  test("do not call a scenario or a design met that is in doubt", async () => {
    const requirements = ["plant.mttf >= 960 h"];
    const more = {
      components: { box: { mtbf: "sim.mttf" } },
      analyses: {
        plant: diagram("box"),
        cases: { type: "scenarios", scenarios: { worse: { lambda: 2e-3 }, better: { lambda: 5e-4 } }, requirements },
        best: { type: "optimize", options: { better: { cost: 1, set: { lambda: 5e-4 } } }, requirements },
      },
    };
    const { cases, best } = (await run(withMore(more, []))).results;
    const all = [cases.base, cases.scenarios.worse, cases.scenarios.better].map((one) => one.requirements[0]);
    expect(verdictsOf(all)).toEqual(["in-doubt", "missed", "met"]);
    expect(all.map(({ met }) => met)).toEqual([false, false, true]);
    expect(best.front.map(({ met }) => met)).toEqual([false, true]);
  });
});

describe("a truncated chain", () => {
  const rates = [1, 2, 3, 4].map((n) => n * 1e-5);
  const components = Object.fromEntries(
    ["a", "b", "c", "d"].map((name, n) => [name, { rate: rates[n], mttr: [2, 4, 8, 24][n] }]),
  );
  const whole = diagram(
    { series: [{ parallel: ["a", "b"] }, { parallel: ["c", "d"] }] },
    { crews: 1, solver: "markov" },
  );
  const analyses = { whole, cut: { ...whole, maxStates: 12 } };

  test("never meets what the whole chain misses", async () => {
    const texts = ["whole", "cut"].map((name) => `${name}.steadyState.failuresPerYear <= 1e-6`);
    const [exact, cut] = (await run({ components, analyses, requirements: texts })).requirements;
    expect([exact.verdict, cut.met]).toEqual(["missed", false]);
  });

  test("has its bounds carried through another diagram", async () => {
    const { results, requirements } = await run({
      components: { ...components, box: { mtbf: "cut.mttf", count: 2 } },
      analyses: { ...analyses, row: diagram({ series: ["box"] }) },
      requirements: ["row.mttf >= 1 h"],
    });
    const { lower, upper } = results.cut.truncation.mttf;
    expect(requirements[0].range).toEqual({ lower: near(lower / 2, 1e-7), upper: near(upper / 2, 1e-7) });
  });
});

test("either bound on a probability stands for the whole range", async () => {
  // Pairs of events that overlap at random make a diagram too large for so little effort.
  const name = (n) => `e${n % 61}`;
  const components = Object.fromEntries(Array.from({ length: 61 }, (_, n) => [name(n), { probability: 0.05 }]));
  const or = Array.from({ length: 120 }, (_, n) => ({ and: [name(n), name(n * n + 7 * n + 1 + (n >> 3))] }));
  const tree = { type: "fault-tree", top: { or }, compute: ["probability"], effort: 0.001 };
  const study = { components, analyses: { tree } };
  const bounds = (await run(study)).results.tree.probabilityBounds;
  const middle = (bounds.lower + bounds.upper) / 2;
  const texts = [`lower <= ${middle}`, `upper >= ${middle}`, `upper <= ${bounds.upper}`, `lower > ${bounds.upper}`];
  const { requirements } = await run({ ...study, requirements: texts.map((text) => `tree.probabilityBounds.${text}`) });
  expect(verdictsOf(requirements)).toEqual(["in-doubt", "in-doubt", "met", "missed"]);
  expect(requirements[0].range).toEqual(bounds);
});

describe("reports", () => {
  const outcomeOf = (...limits) =>
    run(
      withMore(
        { parameters: { life: "sim.mttf" } },
        limits.map((limit) => `life >= ${limit} h`),
      ),
    );

  test("give the range of a doubtful verdict, and never call it met", async () => {
    const outcome = await outcomeOf(mttf.lower + 1);
    const html = (await htmlReport(outcome)).replace(/<style>.*?<\/style>/s, "");
    for (const text of [textReport(outcome), await markdownReport(outcome), html]) {
      const ends = /IN DOUBT.*?([\d,]+) h to ([\d,]+) h/s.exec(text).slice(1);
      const [from, to] = ends.map((end) => Number(end.replace(",", "")));
      expect([from <= mttf.lower, from > mttf.lower - 10, to >= mttf.upper, to < mttf.upper + 10]).not.toContain(false);
      expect(text).not.toMatch(/\bmet\b/);
    }
  });

  test("in JUnit skip a doubtful case, or fail it if they are strict or its estimate misses", async () => {
    const outcome = await outcomeOf(1, mttf.lower + 1, mttf.upper - 1);
    const kinds = (xml) => [...xml.matchAll(/<testcase [^>]*><([\w-]+(?: type="[\w-]+")?)/g)].map(([, kind]) => kind);
    const [usual, strict] = [await junitReport(outcome), await junitReport(outcome, { strict: true })];
    expect(kinds(usual)).toEqual(["system-out", "skipped", 'failure type="missed"']);
    expect(kinds(strict)).toEqual(["system-out", 'failure type="in-doubt"', 'failure type="missed"']);
    expect(usual).toContain('tests="3" failures="1" errors="0" skipped="1"');
    expect(strict).toContain('tests="3" failures="2" errors="0" skipped="0"');
  });
});
