import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { bathtub, report, scratch, timed, weighed } from "../measure.js";

/**
 * @param {string} name
 * @param {object} components
 * @param {object} analysis
 */
function study(name, components, analysis) {
  const file = join(scratch, `${name}.json`);
  writeFileSync(
    file,
    JSON.stringify({ bathtub: 1, components, analyses: { plant: { type: "flow-network", ...analysis } } }),
  );
  return bathtub("run", file, "--json");
}

/** Six sections with five buffers between them. A section has 33 units, and all need one of two power supplies. */
function plant() {
  const lognormal = (/** @type {number} */ mean) => ({ distribution: "lognormal", mean, sd: 0.7 * mean });
  const weibull = (/** @type {string} */ scale) => ({ distribution: "weibull", shape: 1.6, scale });
  /** @type {Record<string, object>[]} */
  const [components, blocks, teams, spares, turnarounds] = [
    { power: { mtbf: "3 y", mttr: 12, count: 2 } },
    {},
    {},
    {},
    {},
  ];
  /** @type {Record<string, object>} */
  const nodes = { n0: { kind: "source" }, n6: { kind: "sink" } };
  const links = Array.from({ length: 6 }, (_, at) => at).flatMap((at) => {
    const pumps = ["feed", "reflux", "transfer", "booster"].map((name) => name + at);
    for (const name of pumps)
      components[name] = { life: weibull("1 y"), repair: lognormal(30), capacity: 62, count: 3, startFailure: 0.01 };
    Object.assign(components, {
      [`compressor${at}`]: {
        mtbf: "6 months",
        repair: lognormal(20),
        capacity: 65,
        count: 2,
        preventive: { every: "1 y", stagger: true, duration: 24 },
      },
      [`driver${at}`]: { mtbf: "1 y", repair: lognormal(16), count: 2 },
      [`exchanger${at}`]: {
        mttr: 30,
        capacity: 45,
        count: 3,
        modes: { fouled: { rate: "0.6 /y", capacity: 30 }, leaks: { rate: "0.2 /y" } },
      },
      [`filter${at}`]: { mtbf: "8 months", mttr: 6, capacity: 130, count: 2 },
      [`sensor${at}`]: { mtbf: "2 y", mttr: 4, count: 3 },
      [`valve${at}`]: { mtbf: "6 y", mttr: 5, count: 8 },
      [`vessel${at}`]: { mtbf: "10 y", repair: lognormal(60), capacity: 125 },
    });
    blocks[`front${at}`] = {
      series: [
        { parallel: ["power"] },
        ...pumps.map((name) => ({ standby: [name], need: 2 })),
        { standby: [`filter${at}`] },
      ],
    };
    blocks[`back${at}`] = {
      series: [
        { parallel: [1, 2].map((copy) => ({ series: [`compressor${at}#${copy}`, `driver${at}#${copy}`] })) },
        { parallel: [`exchanger${at}`] },
        { atLeast: 2, of: [`sensor${at}`] },
        `valve${at}`,
        `vessel${at}`,
      ],
    };
    const shifts = [
      { from: 7, to: 17, days: ["mon", "tue", "wed", "thu", "fri"] },
      { from: 6, to: 23, crews: 1 },
    ];
    teams[`area${at}`] = { repairs: [...pumps, `filter${at}`, `back${at}`], crews: 2, shifts };
    spares[`rotors${at}`] = { for: pumps, stock: 2, leadTime: "3 weeks" };
    turnarounds[`shutdown${at}`] = { stops: [`back${at}`], every: "4 y", first: "42 months", duration: "10 d" };
    if (at > 0) nodes[`n${at}`] = { kind: "buffer", volume: 1500, fillLimit: 30 };
    return [
      { from: `n${at}`, to: `m${at}`, via: `front${at}` },
      { from: `m${at}`, to: `n${at + 1}`, via: `back${at}`, rampUp: 4 },
    ];
  });
  const demand = [
    { duration: "5 months", rate: 110 },
    { duration: "7 months", rate: 95 },
  ];
  return study("plant", components, {
    demand,
    nodes,
    links,
    blocks,
    teams,
    spares,
    turnarounds,
    costs: { lostOutput: 40 },
    times: ["20 y"],
    runs: 1000,
  });
}

const command = plant();
const { seconds, output, megabytes } = weighed(command);
const { simulation, operation } = JSON.parse(output).results.plant;
const units = Object.keys(operation.units).filter((name) => !name.startsWith("shutdown")).length;
report(`${units} units and five buffers, 1,000 histories of 20 years`, seconds, "s", { atMost: 20 });
report("  its peak memory", megabytes, "MB");
report("  its events", simulation.events / 1e6, "million");
report("  on one thread", timed([...command, "--threads", "1"], 1).seconds, "s");

const ends = { in: { kind: "source" }, out: { kind: "sink" } };
const stages = Array.from({ length: 67 }, (_, at) => `pump${at}`);
const standby = study(
  "standby",
  Object.fromEntries(
    stages.map((name, at) => [name, { mtbf: 3000 + 50 * at, mttr: 24, count: 3, capacity: 50 + (at % 7) }]),
  ),
  {
    demand: 100,
    nodes: ends,
    links: stages.map((name, at) => ({
      from: at ? `n${at}` : "in",
      to: at < 66 ? `n${at + 1}` : "out",
      via: { standby: [name], need: 2 },
    })),
  },
);
report("201 units in duty and standby groups, exactly", timed(standby).seconds, "s");

const rungs = Array.from({ length: 50 }, (_, at) => at).flatMap((at) => [
  [at ? `a${at}` : "in", `a${at + 1}`],
  [at ? `b${at}` : "in", `b${at + 1}`],
  [`a${at + 1}`, `b${at + 1}`],
  [`b${at + 1}`, `a${at + 1}`],
]);
const ladder = study(
  "ladder",
  { unit: { mtbf: 20_000, mttr: 24, count: rungs.length, capacity: 70 } },
  {
    demand: 100,
    nodes: { in: { kind: "source" }, out: { kind: "sink" } },
    links: [
      ...rungs.map(([from, to], at) => ({ from, to, via: `unit#${at + 1}` })),
      ...["a50", "b50"].map((from) => ({ from, to: "out" })),
    ],
  },
);
const meshed = timed(ladder);
if (JSON.parse(meshed.output).results.plant.simulation) throw new Error("The ladder was simulated.");
report("Two trains with 50 crossovers, 200 units, exactly", meshed.seconds, "s");
