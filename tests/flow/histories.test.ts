import { expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { choices, clockwork, ends, line, plant, sum } from "./support.js";
import { play } from "./time-steps.js";

const step = 1 / 128;

function randomLine(seed) {
  const { random, between, pick } = choices(seed);
  const time = (low, high) => step * Math.round(between(low, high) / step);
  const components = {};
  const units = (...capacities) =>
    capacities.map((capacity) => {
      const name = `u${Object.keys(components).length}`;
      components[name] = clockwork(time(30, 150), time(2, 9), capacity);
      return name;
    });
  const count = pick(2, 3, 4);
  const stages = Array.from({ length: count }, (_, at) => ({
    via: pick(
      () => ({ parallel: units(pick(105, 130)) }),
      () => ({ parallel: units(70, pick(45, 70)) }),
      () => ({ standby: units(60, 60, 60), need: 2 }),
    )(),
    ...(random() < 0.5 && { rampUp: pick(1.25, 2.5, 5) }),
    ...(at < count - 1 &&
      random() < 0.8 && {
        buffer: { volume: between(100, 900), ...pick({}, {}, { fillLimit: 12 }, { drawLimit: 65 }) },
      }),
  }));
  const { via } = pick(...stages);
  const analysis = {
    ...line(...stages),
    demand: pick(
      [{ duration: 1, rate: 100 }],
      [
        { duration: time(10, 30), rate: 115 },
        { duration: time(20, 60), rate: 70 },
      ],
    ),
    ...pick(
      {},
      { crews: 1 },
      {
        crews: 2,
        shifts: [
          { from: 7, to: 19, days: ["mon", "tue", "wed", "thu", "fri"] },
          { from: 22, to: 8, crews: 1 },
        ],
      },
    ),
    ...(random() < 0.6 && {
      turnarounds: {
        shutdown: {
          stops: (via.parallel ?? via.standby).slice(pick(-1, 0, 0)),
          first: time(50, 90),
          every: time(100, 200),
          duration: time(5, 20),
          overhaul: pick(true, false),
        },
      },
    }),
    times: [500],
    compute: "at",
    runs: 2,
  };
  return { components, analysis };
}

function playedLine(seed) {
  const { components, analysis } = randomLine(seed);
  const expected = play(components, analysis, step);
  return expected ? { components, analysis, expected } : playedLine(seed + 1000);
}

test.each(Array.from({ length: 40 }, (_, seed) => seed))(
  "random line %i has the history of a simulation in small steps",
  async (seed) => {
    const { components, analysis, expected } = playedLine(seed);
    const result = await plant(components, analysis);
    // A buffer that empties or fills within a step moves the start of a ramp by at most that step.
    expect(Math.abs(result.lost.share - expected.lost)).toBeLessThan(2e-5);
    for (const [name, { meanLevel }] of Object.entries(result.buffers ?? {}))
      expectClose(meanLevel, expected.meanLevels[Number(name.slice(1))], 1e-3, name);
    if (expected.lost > 1e-9)
      for (const shares of [result.losses, result.lossesByCause])
        expectClose(sum(Object.values(shares)), result.lost.share, 1e-7);
  },
);

function randomMesh(seed) {
  const { random, between, pick } = choices(seed);
  const names = ["in", "a", "b", "c", "d", "out"];
  const pairs = [
    ["in", "a"],
    ["in", "b"],
    ["a", "c"],
    ["b", "d"],
    ["c", "out"],
    ["d", "out"],
  ];
  for (let more = pick(1, 2, 4); more > 0; more--) pairs.push([pick(...names.slice(0, -1)), pick(...names.slice(1))]);
  const components = {};
  const links = pairs
    .filter(([from, to]) => from !== to)
    .map(([from, to], at) => {
      components[`u${at}`] = clockwork(between(20, 90), between(1, 15), pick(50, 100 / 3, 70, 110));
      return { from, to, ...(at < 2 || random() < 0.8 ? { via: `u${at}` } : {}) };
    });
  const buffers = names.slice(1, -1).filter(() => random() < 0.7);
  const limits = buffers.map(() => ({
    volume: between(20, 600),
    ...pick({}, {}, { fillLimit: 9 }, { drawLimit: 35 }),
  }));
  const nodesFor = (scale) => ({
    ...ends,
    ...Object.fromEntries(
      buffers.map((name, at) => [name, { kind: "buffer", ...limits[at], volume: scale * limits[at].volume }]),
    ),
  });
  const demand = pick(80, [
    { duration: 17, rate: 120 },
    { duration: 9, rate: 0 },
    { duration: 30, rate: 60 },
  ]);
  return { components, nodesFor, keys: { links, demand, times: [2000], compute: "at", runs: 2 } };
}

test.each(Array.from({ length: 60 }, (_, seed) => seed))(
  "buffers in random mesh %i help, though less than endless ones, and all loss is someone's",
  async (seed) => {
    const { components, nodesFor, keys } = randomMesh(seed);
    const [none, some, endless] = await Promise.all(
      [0, 1, 1e6].map((scale) => plant(components, { ...keys, nodes: nodesFor(scale) })),
    );
    const ramped = await plant(components, {
      ...keys,
      nodes: nodesFor(1),
      links: keys.links.map((link) => ({ ...link, rampUp: 3 })),
    });
    const lostIn = (result) => result.lost.share;
    expect(lostIn(some)).toBeLessThanOrEqual(lostIn(none) + 1e-9);
    expect(lostIn(endless)).toBeLessThanOrEqual(lostIn(some) + 1e-9);
    for (const result of [none, some, endless, ramped])
      for (const shares of [result.losses, result.lossesByCause])
        expectClose(sum(Object.values(shares)), lostIn(result), 1e-7);
  },
);
