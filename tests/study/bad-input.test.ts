import fc from "fast-check";
import { expect, test } from "vitest";
import { BathtubError } from "../../src/index.js";
import { templates } from "../../src/study/templates.js";
import { expectClose } from "../support/expect.js";
import { problemsOf, run } from "../support/studies.js";

const study = (components, structure) =>
  `bathtub: 1\ncomponents:\n${components}\nanalyses:\n  s:\n    type: block-diagram\n    structure: ${structure}\n`;
const french = study("  Pompe n°2: { probability: 0.25 }", "Pompe n°2");
const utf16 = (text) => Buffer.from(text, "utf16le");

test("every mistake comes at once, each with its place and likely fix", async () => {
  const problems = await problemsOf(
    run(
      study(
        "  pump: { mtfb: 100 h }\n  valve: { probability: 5 }\n  fan: { rate: 1, mttr: 2 /y }",
        "{ series: [pump, valv, fan] }",
      ),
    ),
  );
  expect(
    problems.map(({ location, hint }) => [
      location.line,
      location.column,
      location.excerpt.slice(...location.span),
      hint,
    ]),
  ).toEqual([
    [3, 11, "mtfb", 'Did you mean "mtbf"?'],
    [4, 25, "5", "For a percentage write 5 %."],
    [5, 25, "2 /y", "Write a time, such as 8 h, 30 min or 1 y."],
    [9, 33, "valv", 'Did you mean "valve"?'],
  ]);
});

test("a cycle is printed", async () => {
  const [problem] = await problemsOf(run(`${study("  a: { mtbf: x }", "a")}parameters: { x: s.mttf }`));
  expect(problem.message).toMatch(/cycle: x -> s -> a -> x/);
});

test.each([
  ["a byte-order mark", Buffer.from(`\ufeff${french}`)],
  ["CRLF", Buffer.from(french.replaceAll("\n", "\r\n"))],
  ["UTF-16 with a mark", utf16(`\ufeff${french}`)],
  ["big-endian UTF-16", utf16(`\ufeff${french}`).swap16()],
  ["UTF-16 with no mark", utf16(french)],
  ["windows-1252", Buffer.from(french, "latin1")],
])("%s is read", async (_, bytes) => expect((await run(bytes)).results.s.singlePoints).toEqual(["Pompe n°2"]));

test.each(["__proto__", "constructor", "toString", "0012", "1e3", "null-1", "P-101A"])(
  "%s is a name like any other",
  async (name) => {
    const outcome = await run(
      study(`  ${name}: { probability: 0.25 }\n  b: { like: ${name} }`, `{ parallel: [${name}, b] }`).replace(
        "  s:",
        `  ${name}:`,
      ),
    );
    const { results } = JSON.parse(JSON.stringify(outcome));
    expect(Object.keys(results)).toEqual([name]);
    expect(Object.getOwnPropertyDescriptor(outcome.results[name].importance, name).value.birnbaum).toBe(0.25);
  },
);

const nested = (depth) => `${"{ series: [".repeat(depth)}a${"] }".repeat(depth)}`;

test("nesting up to the limit is solved", async () =>
  expectClose((await run(study("  a: { probability: 0.25 }", nested(148)))).results.s.probability, 0.25));

test.each([
  ["deep nesting", study("  a: { probability: 0.25 }", nested(50_000)), /nested more than 300/],
  [
    "an alias bomb",
    `a0: &a0 [x, x]\n${Array.from({ length: 40 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).join("\n")}`,
    /aliases expanded/,
  ],
  ["a huge file", "#".repeat(33 * 2 ** 20), /larger than the limit/],
  ["too many copies", study("  a: { probability: 0.1, count: 1e9 }", "{ series: [a] }"), /out of range/],
  ["a repeated key", study("  a: { rate: 1 }\n  a: { rate: 2 }", "a"), /given twice/],
  ["a Markdown fence", `\`\`\`yaml\n${french}`, /Markdown fence/],
  ["a comment in JSON", '{\n  // note\n  "bathtub": 1\n}', /no comments/],
  ["an empty file", "", /empty/],
  ["a later format", "bathtub: 2", /format 2/],
  ["a map in place of a choice", `${french}    solver: {}\n`, /not a choice/],
  ["a tab", "bathtub: 1\ncomponents:\n\ta: 1", /Tabs/],
  ["more needed than there are", study("  a: { rate: 1, count: 2 }", "{ atLeast: 3, of: [a] }"), /only 2/],
])("%s is refused", async (_, text, message) => expect((await problemsOf(run(text)))[0].message).toMatch(message));

test("a damaged study gives a result or a located error, never a fault", () => {
  const pieces = fc.constantFrom(
    "",
    "0",
    "-1",
    "1e308",
    "1e-320",
    "[",
    "]",
    "{",
    "}",
    ":",
    "\n",
    "null",
    "[]",
    "{}",
    "true",
    "*x",
    "#2",
    "pump",
    "top",
    ".",
    "'",
  );
  const edits = fc.array(fc.tuple(fc.nat(), pieces), { minLength: 1, maxLength: 2 });
  return fc.assert(
    fc.asyncProperty(fc.constantFrom(...templates.values()), edits, async (text, changes) => {
      const words = text.replace(/#.*/g, "").split(/([\w.]+)/);
      for (const [at, piece] of changes) words[1 + 2 * (at % (words.length >> 1))] = piece;
      await run(words.join("")).catch((error) => {
        if (!(error instanceof BathtubError)) throw error;
        expect(error.problems.length).toBeGreaterThan(0);
        for (const { location } of error.problems) expect(location.line).toBeGreaterThan(0);
      });
    }),
    { seed: 12, numRuns: 1000 },
  );
});
