// A report says "all met" only when every requirement was checked, and no known error could overturn one.
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { htmlReport, junitReport, markdownReport, textReport, xlsxReport } from "../../src/index.js";
import { run } from "../support/studies.js";

const workbookText = async (outcome) =>
  Object.values(unzipSync(await xlsxReport(outcome)))
    .map((part) => strFromU8(part))
    .join();
const doubted = async (study, requirement) =>
  (await run({ ...study, requirements: [requirement] })).requirements[0].verdict === "in-doubt";

describe("a truncated chain", () => {
  const components = Object.fromEntries(
    Array.from({ length: 6 }, (_, i) => [`u${i}`, { rate: 1e-3 * (1 + i / 3), mttr: 5 + i }]),
  );
  const structure = { atLeast: 5, of: Object.keys(components) };
  const study = (keys) => ({
    components,
    analyses: { plant: { type: "block-diagram", structure, crews: 1, times: [200], ...keys } },
  });
  const cut = study({ maxStates: 200 });

  test.each([
    ["steadyState.unavailability", ({ steadyState }) => steadyState.unavailability],
    ["steadyState.availability", ({ steadyState }) => steadyState.availability],
    ["steadyState.downtimePerYear", ({ steadyState }) => steadyState.downtimePerYear],
    ["at[0].availability", ({ at }) => at[0].availability],
    ["probability", ({ probability }) => probability],
  ])("is in doubt on a limit between its %s and the whole chain's, and not on a far one", async (path, figureOf) => {
    const [exact, rough] = [figureOf((await run(study({}))).results.plant), figureOf((await run(cut)).results.plant)];
    expect(rough).not.toBe(exact);
    expect(await doubted(cut, `plant.${path} <= ${(exact + rough) / 2}`)).toBe(true);
    expect(await doubted(cut, `plant.${path} >= ${exact / 10}`)).toBe(false);
  });
});

describe("a simulation", () => {
  const coin = (seed) => ({ type: "block-diagram", structure: "u", times: [1], solver: "simulation", runs: 400, seed });
  const study = { components: { u: { rate: Math.LN2 } }, analyses: { a: coin(1), b: coin(2) } };

  // Each figure is 0.5, with a standard error of 0.025.
  test.each([
    ["2 * a.probability <= 1", true],
    ["a.probability - b.probability <= 0", true],
    ["a.probability + b.probability >= 1", true],
    ["a.probability - b.probability <= 0.25", false],
    ["1 - a.probability >= 0.75", false],
  ])("%s is in doubt: %s", async (requirement, isInDoubt) => {
    expect(await doubted(study, requirement)).toBe(isInDoubt);
  });

  test("every report marks the doubt, and the bound that stands for a failure never seen", async () => {
    const outcome = await run({
      components: { u: { rate: 1e-12 } },
      analyses: { a: { ...coin(1), rareEvents: false } },
      requirements: ["a.at[0].unreliability >= 1e-6"],
    });
    for (const text of [textReport(outcome), await markdownReport(outcome), await htmlReport(outcome)])
      expect(text).toMatch(/Requirements: 1 of 1 in doubt.*IN DOUBT.*≤ /s);
    expect(await junitReport(outcome)).toMatch(/The value is ≤ [\d.e-]+\. The limit is within/);
    const workbook = await workbookText(outcome);
    expect(workbook).toContain("IN DOUBT");
    expect(workbook).toMatch(/≤ (&quot;|")General/);
  });
});

describe("a run of some of the analyses", () => {
  const tree = { type: "fault-tree", top: "u" };
  const study = {
    components: { u: { probability: 0.1 } },
    analyses: { a: tree, b: tree, c: tree, "a,c": tree },
    requirements: ["a.probability <= 0.2", "b.probability <= 0.01"],
  };

  test("names the requirements that it did not check", async () => {
    const outcome = await run(study, { only: ["a"] });
    expect(outcome.requirements).toEqual([
      { requirement: "a.probability <= 0.2", value: 0.1, met: true, verdict: "met" },
    ]);
    for (const text of [textReport(outcome), await markdownReport(outcome), await htmlReport(outcome)])
      expect(text).toMatch(/Requirements: 1 of 2 not checked.*not checked.*b\.probability/s);
    expect(await junitReport(outcome)).toMatch(/tests="2" failures="0" errors="0" skipped="1".*0\.01"><skipped/s);
    expect(await workbookText(outcome)).toContain("not checked");
  });

  test("takes a list with commas, unless that is a name", async () => {
    const names = async (only) => Object.keys((await run(study, { only: [only] })).results);
    expect([await names("a, b"), await names("a,c")]).toEqual([["a", "b"], ["a,c"]]);
  });
});
