import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { distributionNetwork, twoSidedDataCentre } from "../../tests/support/power-systems.js";
import { bathtub, report, scratch, testData, timed, weighed } from "../measure.js";

/**
 * @param {string} name
 * @param {object} study
 */
function command(name, study) {
  const file = join(scratch, `${name}.json`);
  writeFileSync(file, JSON.stringify(study));
  return bathtub("run", file, "--json");
}

if (testData) {
  const { seconds } = timed(bathtub("run", join(testData, "acceptance/one-line/rbts-bus-2/study.yaml"), "--json"));
  report("Roy Billinton bus 2, all results", seconds, "s", { atMost: 1 });
} else console.log("  The Roy Billinton bus is skipped: it needs BATHTUB_TEST_DATA.");

for (const [label, study] of Object.entries({
  "2,050 elements and 500 loads on 50 tied feeders": distributionNetwork(50),
  "The same with failures to open, rated ties and a generator": distributionNetwork(50, true),
})) {
  const { seconds, megabytes } = weighed(command("network", study));
  report(label, seconds, "s", { atMost: 10 });
  report("  peak memory", megabytes, "MB", { atMost: 1024 });
}

for (const [label, keys, goal] of /** @type {const} */ ([
  ["A 2N data centre with batteries, ratings and planned work, all results", {}, { seconds: 5, margin: 2 }],
  ["The same with one crew", { crews: 1 }, undefined],
])) {
  const { seconds, output } = timed(command("site", twoSidedDataCentre(keys)), 1);
  const { loads, intervals } = JSON.parse(output).results.site;
  const margins = Object.keys(loads).flatMap((name) =>
    ["unavailability", "failureFrequency"].map(
      (key) => intervals.loads[name].steadyState[key].upper / loads[name].steadyState[key] - 1,
    ),
  );
  report(label, seconds, "s", { atMost: goal?.seconds });
  report("  widest half-interval of any load", 100 * Math.max(...margins), "%", { atMost: goal?.margin });
}
