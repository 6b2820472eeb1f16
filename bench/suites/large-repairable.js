import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pairsUnderOneCrew } from "../../tests/support/pairs-under-one-crew.js";
import { bathtub, report, scratch, testData, timed, weighed } from "../measure.js";

// The crew is busy for about 0.3 % of the time with ten pairs, and 2.5 % with the others.
for (const [count, shortestMtbf] of [
  [10, 20_000],
  [100, 20_000],
  [1000, 200_000],
]) {
  const { components, structure, ...expected } = pairsUnderOneCrew(count, shortestMtbf);
  const file = join(scratch, `pairs-${count}.json`);
  const plant = { type: "block-diagram", structure, crews: 1, times: ["1 y"] };
  writeFileSync(file, JSON.stringify({ bathtub: 1, components, analyses: { plant } }));
  const { seconds, megabytes, output } = weighed(bathtub("run", file, "--json"));
  const { steadyState, mttf } = JSON.parse(output).results.plant;
  report(`${count.toLocaleString("en")} unlike pairs, one crew, all figures`, seconds, "s", { atMost: 10 });
  report("  peak memory", megabytes, "MB", { atMost: 1024 });
  for (const [name, ratio] of Object.entries({
    unavailability: steadyState.unavailability / expected.unavailability,
    "outage frequency": steadyState.failureFrequency / expected.failureFrequency,
    MTTF: mttf / expected.mttf,
  }))
    report(`  gap of its ${name} from queueing theory`, 100 * Math.abs(ratio - 1), "%", { atMost: 2 });
}

if (testData) {
  for (const [label, file] of [
    ["A grid of 8 by 8 nodes with repaired links", "repairable-grid.json"],
    ["A safety function with seven common-cause groups and partial tests", "safety-function-by-hand.yaml"],
  ]) {
    const { seconds } = timed(bathtub("run", join(testData, "faults/slow", file), "--json"), 1);
    report(label, seconds, "s", { atMost: 10 });
  }
} else console.log("  The grid and the safety function are skipped: they need BATHTUB_TEST_DATA.");
