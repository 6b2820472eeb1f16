import { spawn } from "node:child_process";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { templates } from "../../src/study/templates.js";
import { bathtub, bin, scratch } from "../support/command.js";
import { expectClose } from "../support/expect.js";

const study = `bathtub: 1
parameters: { life: 1000 h }
components: { a: { mtbf: life }, b: { mtbf: 1000 h, mttr: 1 min } }
analyses:
  one: { type: block-diagram, structure: a, times: [100 h] }
  two: { type: block-diagram, structure: b }
requirements: [one.mttf >= 900 h]
`;
const run = (...flags) => bathtub(["run", "study.yaml", ...flags], scratch({ "study.yaml": study }));
const json = (...flags) => JSON.parse(run("--json", ...flags).stdout);

test("the answer comes first, in units that a person reads", () => {
  const { status, stdout } = run("--only", "two");
  expect(status).toBe(0);
  expect(stdout.split("\n").slice(1, 3)).toEqual([
    expect.stringMatching(/Availability +99.99833 %/),
    expect.stringMatching(/Downtime a year +8.76 min/),
  ]);
});

test("--json prints the four fixed keys, and infinity as text", () => {
  const output = json();
  expect(Object.keys(output)).toEqual(["bathtub", "results", "requirements", "warnings"]);
  expect(output.requirements).toEqual([
    { requirement: "one.mttf >= 900 h", value: expect.closeTo(1000, 6), met: true, verdict: "met" },
  ]);
  expect(output.results.one.importance.a.rrw).toBe("Infinity");
});

test("--set, --time, --compute and --only change the run", () => {
  expectClose(json("--set", "life=2 y").results.one.mttf, 17520);
  expectClose(json("--set", "b.mttr=10 h").results.two.steadyState.meanDownTime, 10);
  expectClose(json("--time", "1 d").results.one.at[0].reliability, Math.exp(-0.024));
  expect(Object.keys(json("--compute", "probability,cutSets").results.one)).toEqual([
    "type",
    "probability",
    "cutSets",
    "methods",
  ]);
  expect(Object.keys(json("--only", "two").results)).toEqual(["two"]);
});

test("a missed requirement gives status 1", () => {
  const { status, stdout } = run("--set", "life=100");
  expect([status, stdout]).toEqual([1, expect.stringContaining("MISSED")]);
});

test("a requirement in doubt gives status 1 only with --strict, or if its estimate misses the limit", () => {
  // No run sees a failure, so the probability is only known to lie from 0 to about 2.3 / 400.
  const doubtful = (relation) => `bathtub: 1
components: { u: { rate: 1e-12 } }
analyses: { a: { type: block-diagram, structure: u, times: [1], solver: simulation, runs: 400, rareEvents: false } }
requirements: [a.probability ${relation} 1e-4]
`;
  const folder = scratch({ "holds.yaml": doubtful(">="), "misses.yaml": doubtful("<=") });
  const statusOf = (...words) => bathtub(words, folder).status;
  expect(statusOf("run", "holds.yaml")).toBe(0);
  expect(statusOf("run", "misses.yaml")).toBe(1);
  expect(statusOf("run", "holds.yaml", "--strict", "--report", "junit.xml")).toBe(1);
  expect(readFileSync(join(folder, "junit.xml"), "utf8")).toContain('<failure type="in-doubt"');
  expect(statusOf("diff", "misses.yaml", "holds.yaml")).toBe(0);
  expect(statusOf("diff", "misses.yaml", "holds.yaml", "--strict")).toBe(1);
  expect(run("--strict").status).toBe(0);
});

test.each([
  [["run", "missing.yaml"], /Cannot read missing.yaml/],
  [["run", "."], /folder/],
  [["run", "study.yaml", "--set", "lif=3"], /Did you mean "life"/],
  [["run", "study.yaml", "--set", "life=2 /y"], /a rate, but a time/],
  [["run", "study.yaml", "--only", "on"], /Did you mean "one"/],
  [["run", "study.yaml", "--compute", "cutsets"], /Did you mean "cutSets"/],
  [["run", "study.yaml", "--report", "study.yaml"], /must end in/],
  [["run", "study.yaml", "--report", "nowhere/out.html"], /Cannot write/],
  [["run", "study.yaml", "--jsno"], /--json/],
  [["calc", "fault-tre"], /Did you mean "fault-tree"/],
  [["calc", "fault-tree", "--tpo", "a"], /Did you mean "--top"/],
  [["init"], /exists already/],
  [[], /Usage/],
])("%j gives status 2 and a message", (words, message) => {
  const folder = scratch({ "study.yaml": study });
  const { status, stderr } = bathtub(words, folder);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(readFileSync(join(folder, "study.yaml"), "utf8")).toBe(study);
});

test("a mistake is shown in its line, with nothing that a terminal would obey", () => {
  const { stderr } = bathtub(
    ["run", "s.yaml"],
    scratch({ "s.yaml": study.replace("structure: a,", 'structure: "\\e[2J",') }),
  );
  expect(stderr).toMatch(/s.yaml:5:42: .*\n {2}5 \| .*\n {4}\| {42}\^{7}\n/);
  expect(stderr).not.toContain("\x1b");
});

test("calc lists the types, and runs one from flags", () => {
  expect(bathtub(["calc"]).stdout).toMatch(/fault-tree +The probability/);
  const { stdout } = bathtub([
    "calc",
    "fault-tree",
    "--components",
    "{ a: { rate: 1 /y } }",
    "--top=a",
    "--times",
    "1 y",
    "--times",
    "2 y",
    "--json",
  ]);
  expectClose(JSON.parse(stdout).results["fault-tree"].probability, 1 - Math.exp(-2));
});

test.each([...templates.keys()])("init %s writes a study that runs cleanly and names its schema", (template) => {
  const folder = scratch();
  expect(bathtub(["init", template], folder).status).toBe(0);
  const { status, stderr } = bathtub(["run", "study.yaml"], folder);
  expect([status, stderr]).toEqual([0, ""]);
  expect(existsSync(join(folder, /\$schema=(.*)/.exec(readFileSync(join(folder, "study.yaml"), "utf8"))[1]))).toBe(
    true,
  );
});

test("--watch outlives a mistake, and follows a file that is replaced", async () => {
  const file = join(scratch({ "study.yaml": study }), "study.yaml");
  const child = spawn(process.execPath, [bin, "run", file, "--watch"]);
  onTestFinished(() => child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  const shown = (pattern) => expect.poll(() => output, { timeout: 60_000 }).toMatch(pattern);
  await shown(/Watching/);
  writeFileSync(file, study.replace("mttr", "mtrr"));
  await shown(/Unknown key "mtrr"[^]*Watching/);
  writeFileSync(join(dirname(file), "draft"), study.replace("life: 1000", "life: 4321"));
  renameSync(join(dirname(file), "draft"), file);
  await shown(/4,321 h/);
});
