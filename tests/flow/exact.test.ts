import { expect, test } from "vitest";
import { expectNear, integral } from "../simulation/support.js";
import { expectClose } from "../support/expect.js";
import { lossesOfStages, productionAvailability } from "./brute-force.js";
import { choices, ends, line, plant, sum } from "./support.js";

/** Meshes with loops, shared units, votes, hot spares, degraded modes, and several sources and sinks. */
function randomNetwork(seed) {
  const { random, between, pick } = choices(seed);
  const components = {};
  const fresh = (keys) => {
    const name = `u${Object.keys(components).length}`;
    components[name] = { rate: between(0.02, 0.2), mttr: between(0.5, 2), ...keys };
    return name;
  };
  const rated = () => {
    const shared = Object.keys(components).filter((name) => components[name].capacity && !components[name].dormancy);
    if (shared.length > 0 && (random() < 0.15 || Object.keys(components).length > 6)) return pick(...shared);
    const modes = { worn: { share: 0.4, capacity: 25 }, seized: { share: 0.6 } };
    return fresh({ capacity: pick(30, 100 / 3, 50, 70, 120), ...(random() < 0.15 && { modes }) });
  };
  const via = () =>
    Object.keys(components).length > 6
      ? rated()
      : pick(
          rated,
          () => ({ parallel: [rated(), { series: [rated(), fresh({})] }] }),
          () => ({ atLeast: 2, of: [rated(), rated()] }),
          () => ({ series: [rated(), { atLeast: 2, of: [fresh({}), fresh({}), fresh({})] }] }),
          () => ({ standby: [0, 1, 2].map(() => fresh({ capacity: 45, dormancy: 1 })), need: 2 }),
        )();
  const nodes = { ...ends };
  const pairs = [["in", "a"], ["a", "out"], ["in", "b"], ["b", "out"], pick(["a", "b"], ["b", "a"])];
  if (random() < 0.5) pairs.push(["a", "c"], ["c", "b"], ["b", "a"]);
  if (random() < 0.4) {
    Object.assign(nodes, {
      well: { kind: "source", capacity: 20 },
      out: { kind: "sink", capacity: 80 },
      jetty: { kind: "sink" },
    });
    pairs.push(["well", "b"], ["a", "jetty"]);
  }
  const links = pairs.map(([from, to]) =>
    random() < 0.25 ? { from, to, capacity: pick(40, 90) } : { from, to, via: via() },
  );
  return { components, network: { nodes, links, demand: pick(60, 100) } };
}

test.each(Array.from({ length: 30 }, (_, seed) => seed))(
  "random network %i agrees with all its states",
  async (seed) => {
    const { components, network } = randomNetwork(seed);
    const truth = productionAvailability(components, network);
    const exact = await plant(components, network);
    expect(exact.methods.every((method) => method.exact)).toBe(true);
    expectClose(exact.steadyState.productionAvailability, truth, 1e-12);
    expectClose(1 - sum(Object.values(exact.losses)), truth, 1e-12);
    expectClose(1 - sum(Object.values(exact.lossesByCause)), truth, 1e-12);

    if (exact.lost.share === 0) return;
    const simulated = await plant(components, { ...network, solver: "simulation", runs: 150 });
    expectNear(simulated, { "steadyState/productionAvailability": truth });
    for (const [name, share] of Object.entries(exact.losses))
      expect(Math.abs(simulated.losses[name] - share), name).toBeLessThanOrEqual(
        4.5 * simulated.standardErrors.losses[name] + 2e-3 * (1 - truth),
      );
  },
);

test.each([1, 2, 3, 4])("the losses of random stages %i are shared out as in all their states", async (seed) => {
  const { between, pick } = choices(seed);
  const components = {};
  const stages = [[100], [50, 50, 50], [70, pick(40, 150)], [120], [60, 60]].map((capacities, stage) =>
    capacities.map((capacity, at) => {
      components[`u${stage}${at}`] = { rate: between(0.02, 0.3), mttr: 1, capacity };
      return `u${stage}${at}`;
    }),
  );
  const { losses } = await plant(components, line(...stages.map((parallel) => ({ via: { parallel } }))));
  for (const [name, share] of Object.entries(lossesOfStages(components, stages, 100)))
    expectClose(losses[name], share, 1e-9, name);
});

test("the mean from new is exact under a demand that changes, and only the percentiles are simulated", async () => {
  const components = { a: { rate: 0.1, mttr: 2, capacity: 60 }, b: { rate: 0.02, mttr: 9, capacity: 70 } };
  const network = line({ via: { parallel: ["a", "b"] } });
  const demand = [
    { duration: 3, rate: 100 },
    { duration: 5, rate: 65 },
  ];
  const result = await plant(components, { ...network, demand, times: [10, 800] });
  const delivered = (rate, time) => rate * productionAvailability(components, { ...network, demand: rate }, time);
  const upTo = (end) => {
    let [got, wanted] = [0, 0];
    for (let [from, at] = [0, 0]; from < end; from += demand[at].duration, at = 1 - at) {
      const to = Math.min(end, from + demand[at].duration);
      got += integral((time) => delivered(demand[at].rate, time), from, to, from < 30 ? 200 : 10);
      wanted += demand[at].rate * (to - from);
    }
    return got / wanted;
  };
  for (const { time, productionAvailability: mean } of result.at) expectClose(1 - mean, 1 - upTo(time), 1e-7);
  expectClose(
    result.steadyState.productionAvailability,
    (3 * delivered(100, Infinity) + 5 * delivered(65, Infinity)) / 625,
  );
  const isExact = (figure) => result.methods.find(({ figures }) => figures.includes(figure)).exact;
  expect(["at.productionAvailability", "losses", "at.p10"].map(isExact)).toEqual([true, true, false]);
  expect(result.intervals.at[0].productionAvailability).toBeUndefined();
});

test.each([
  [undefined, [1, 2, 3]],
  [1, [1, 1, 1]],
])("two duty pumps and a cold spare with %s crews follow their birth and death chain", async (crews, repairs) => {
  const weights = [2, 2, 1].reduce((all, running, at) => [...all, (all[at] * running) / 9 / repairs[at]], [1]);
  const lost = (weights[2] / 2 + weights[3]) / sum(weights);
  const pump = { mtbf: 900, mttr: 100, count: 3, capacity: 50 };
  const result = await plant({ pump }, { ...line({ via: { standby: ["pump"], need: 2 } }), crews });
  expect(result.simulation).toBeUndefined();
  expectClose(result.lost.share, lost);
  // Of the two or three that are out, one has the crew.
  expectClose(result.lossesByCause.waitingForCrew, crews ? (weights[2] / 4 + (2 * weights[3]) / 3) / sum(weights) : 0);
});

test("200 units with a common cause in every stage and one supply for all are solved exactly", async () => {
  const stages = Array.from({ length: 66 }, (_, at) => `p${at}`);
  const components = Object.fromEntries(stages.map((name) => [name, { rate: 1e-3, mttr: 20, count: 3, capacity: 50 }]));
  const commonCauses = Object.fromEntries(
    stages.map((name) => [`${name}s`, { model: "beta-factor", beta: 0.1, members: [name] }]),
  );
  const result = await plant(
    { ...components, power: { rate: 1e-4, mttr: 10 } },
    line(...stages.map((name) => ({ via: { series: ["power", { parallel: [name] }] } }))),
    { commonCauses },
  );
  const [own, common] = [0.018 / 1.018, 0.002 / 1.002];
  const atLeast = (chance) => ((1 - common) * chance) ** 66 / 1.001;
  const truth = (atLeast(1 - own ** 3) + atLeast(1 - own ** 3 - 3 * own ** 2 * (1 - own))) / 2;
  expect(result.simulation).toBeUndefined();
  expectClose(result.steadyState.productionAvailability, truth);
  expectClose(sum(Object.values(result.losses)), 1 - truth);
});

test("twelve bridges in a row are exact, though their states are too many to list", async () => {
  const bridge = (at, from, to) =>
    [
      [from, `a${at}`],
      [from, `b${at}`],
      [`a${at}`, `b${at}`],
      [`a${at}`, to],
      [`b${at}`, to],
    ].map(([one, other], link) => ({ from: one, to: other, via: `u${at}x${link}` }));
  const unit = { rate: 0.01, mttr: 2, capacity: 50 };
  const unitsOf = (links) => Object.fromEntries(links.map(({ via }) => [via, unit]));
  const one = bridge(0, "in", "out");
  const [half, whole] = [50, 100].map((demand) =>
    productionAvailability(unitsOf(one), { nodes: ends, links: one, demand }),
  );
  const links = Array.from({ length: 12 }, (_, at) =>
    bridge(at, at ? `n${at}` : "in", at < 11 ? `n${at + 1}` : "out"),
  ).flat();
  const result = await plant(unitsOf(links), { links });
  const truth = (half ** 12 + (2 * whole - half) ** 12) / 2;
  expectClose(result.steadyState.productionAvailability, truth);
  expectClose(sum(Object.values(result.losses)), 1 - truth);
  expect(result.methods.map(({ figures, exact }) => [figures[0], exact])).toEqual([
    ["steadyState", true],
    ["losses", false],
  ]);
});
