import { version } from "../common/version.js";
import { type Outcome, presentationOf } from "../study/outcome.js";
import { fingerprintsOf } from "../study/source-files.js";
import { type Markup, markup } from "./markup.js";
import { valueText } from "./overview.js";
import { printable } from "./plain-text.js";

/** XML has no way at all to write some characters. */
const plain = (text: string): string => printable(text).replace(/[\uFFFE\uFFFF]|\p{Cs}/gu, "\uFFFD");

export interface JunitReportOptions {
  /** A requirement that is in doubt fails. By default it is skipped, unless its estimate misses the limit. */
  readonly strict?: boolean;
}

/** The requirements as JUnit XML, a test for each, which most CI servers show as they do other tests. */
export async function junitReport(outcome: Outcome, { strict = false }: JunitReportOptions = {}): Promise<string> {
  const { title, files, verdicts, unchecked, warnings, sources, overrides, unit } = presentationOf(outcome);
  const suite = plain(title ?? files[0] ?? "Reliability analysis");
  const properties = [
    ["bathtub", version],
    ...(await fingerprintsOf(sources)).map(({ name, sha256 = "" }) => [`sha256 ${name}`, sha256]),
    ...overrides.map((change) => ["changed", change]),
  ].map(([name, value]) => markup`      <property name="${plain(name)}" value="${plain(value)}"/>\n`);
  const testCase = (requirement: string, body: Markup): Markup =>
    markup`    <testcase classname="${suite}" name="${plain(requirement)}">${body}</testcase>\n`;
  const judged = verdicts.map((verdict) => {
    const { requirement, holds, doubt } = verdict;
    const value = `The value is ${valueText(verdict, unit)}.`;
    const found = plain(
      doubt ? `In doubt${holds ? "" : ", and the estimate misses the limit"}. ${value} ${doubt}` : value,
    );
    const kind = !holds || (doubt && strict) ? "failure" : doubt ? "skipped" : "passed";
    const bodies = {
      passed: markup`<system-out>${found}</system-out>`,
      skipped: markup`<skipped message="${found}"/>`,
      failure: markup`<failure type="${holds ? "in-doubt" : "missed"}" message="${found}">${found}</failure>`,
    };
    return { kind, xml: testCase(requirement, bodies[kind]) };
  });
  const countOf = (kind: string): number => judged.filter((one) => one.kind === kind).length;
  const skipped = markup`<skipped message="This run left its figures out."/>`;
  const cases = [...judged.map(({ xml }) => xml), ...unchecked.map((requirement) => testCase(requirement, skipped))];
  const counts = markup`tests="${cases.length}" failures="${countOf("failure")}" errors="0" skipped="${unchecked.length + countOf("skipped")}"`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${counts}>
  <testsuite name="${suite}" ${counts}>
    <properties>
${properties}    </properties>
${cases}${warnings.length > 0 && markup`    <system-err>${warnings.map(plain).join("\n")}</system-err>\n`}  </testsuite>
</testsuites>
`.source;
}
