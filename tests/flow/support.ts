import { seeded } from "../oracle/interpreter/laws.js";
import { run } from "../support/studies.js";

export const ends = { in: { kind: "source" }, out: { kind: "sink" } };
export const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

export const studyOf = (components, keys, more = {}) => ({
  components,
  analyses: { plant: { type: "flow-network", demand: 100, nodes: ends, ...keys } },
  ...more,
});

export const plant = async (components, keys, more) => (await run(studyOf(components, keys, more))).results.plant;

/** Stages in a row. An entry is a link's keys, or under `buffer` those of a buffer before the next link. */
export function line(...stages) {
  const nodes = { ...ends };
  const links = stages.map(({ buffer, ...keys }, at) => {
    if (buffer) nodes[`n${at}`] = { kind: "buffer", ...buffer };
    return { from: at === 0 ? "in" : `n${at - 1}`, to: at === stages.length - 1 ? "out" : `n${at}`, ...keys };
  });
  return { nodes, links };
}

/** A unit that works for `life` and is then repaired for `repair`, again and again. */
export const clockwork = (life, repair, capacity) => ({
  life: { distribution: "fixed", value: life },
  repair: { distribution: "fixed", value: repair },
  capacity,
});

export function choices(seed) {
  const random = seeded(seed);
  return {
    random,
    between: (low, high) => low + (high - low) * random(),
    pick: (...options) => options[Math.floor(options.length * random())],
  };
}
