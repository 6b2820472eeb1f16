// Seeded networks for the oracles. Times are in hours.
import { seeded } from "../markov/support.js";

function drawing(seed) {
  const random = seeded(seed);
  const [components, elements] = [{}, {}];
  const between = (low, high) => low + (high - low) * random();
  const add = (name, keys, rate, mttr, more) => {
    elements[name] = keys;
    if (rate) components[name] = { rate: rate * between(0.5, 1.5), mttr: mttr * between(0.5, 1.5), ...more };
  };
  const pick = (...options) => options[Math.floor(random() * options.length)];
  return { random, components, elements, between, add, pick };
}

/** Radial feeders with every kind of switchgear, some that may fail to open, and ties. */
export function feeders(seed, scale = 1) {
  const { random, components, elements, add, pick } = drawing(seed);
  add("grid", { kind: "source", at: "station" }, pick(0, 1e-4 * scale), 2);
  const ends = [];
  for (const feeder of ["A", "B", "C"].slice(0, pick(2, 3))) {
    const buses = ["station"];
    for (let at = 1, length = pick(2, 3); at <= length; at++) {
      const name = `${feeder}${at}`;
      const device = (kind) => ({ kind, ...(kind !== "switch" && random() < 0.4 && { failsToOpen: 0.2 }) });
      const from = at === 1 ? "station" : pick(buses.at(-1), buses.at(-1), buses[1]);
      add(
        `guard${name}`,
        { ...device(at === 1 ? "breaker" : pick("switch", "switch", "breaker")), from, to: `head${name}` },
        pick(0, 0, 4e-5 * scale),
        3,
      );
      add(`main${name}`, { kind: "line", from: `head${name}`, to: `bus${name}` }, 2e-4 * scale, 4);
      add(`tap${name}`, { ...device(pick("fuse", "fuse", "switch")), from: `bus${name}`, to: `high${name}` });
      add(`T${name}`, { kind: "transformer", from: `high${name}`, to: `low${name}` }, 5e-5 * scale, 10);
      add(`load${name}`, { kind: "load", at: `low${name}` });
      buses.push(`bus${name}`);
    }
    ends.push(buses.at(-1));
  }
  ends
    .slice(1)
    .forEach((to, at) => random() < 0.8 && add(`tie${at}`, { kind: "switch", from: ends[at], to, normally: "open" }));
  return { components, elements, switchingTime: pick(0.5, 1) };
}

/** Two sides with generators, transfer switches and UPSs, and loads with one cord and with two. */
export function site(seed, scale = 1) {
  const { random, components, elements, add, pick } = drawing(seed);
  const [isShared, isOnePlant] = [random() < 0.5, random() < 0.5];
  for (const side of ["A", "B"]) {
    const [intake, plant] = [isShared ? "intake" : `intake${side}`, isOnePlant ? "plant" : `plant${side}`];
    if (!isShared || side === "A") add(`grid${side}`, { kind: "source", at: intake }, 1e-3 * scale, 2);
    add(`CB${side}`, { kind: "breaker", from: intake, to: `high${side}`, ...(random() < 0.5 && { failsToOpen: 0.2 }) });
    add(`T${side}`, { kind: "transformer", from: `high${side}`, to: `normal${side}` }, 2e-4 * scale, 10);
    const generator = {
      kind: "generator",
      at: plant,
      startTime: isOnePlant ? 0.02 : pick(0, 0.02, 0.3),
      ...(!isOnePlant && random() < 0.5 && { fuel: 8 }),
    };
    add(`gen${side}`, generator, 0.01 * Math.min(1, 3 * scale), 6, {
      startFailure: pick(0.05, 0.15),
      standbyRate: pick(0, 1e-3),
    });
    add(
      `ATS${side}`,
      {
        kind: "transfer-switch",
        from: [`normal${side}`, plant],
        to: `main${side}`,
        switchingTime: pick(0, 0.01),
        transition: pick("open", "closed"),
      },
      pick(0, 1e-4 * scale),
      4,
    );
    add(`CBU${side}`, { kind: "breaker", from: `main${side}`, to: `input${side}` });
    add(
      `UPS${side}`,
      { kind: "ups", from: `input${side}`, to: `critical${side}`, rideThrough: pick(0.2, 0.5), bypass: random() < 0.5 },
      3e-4 * scale,
      5,
    );
    add(`critical${side}`, { kind: "bus" }, 2e-4 * scale, 8);
    add(`cooling${side}`, { kind: "load", at: `main${side}` });
    add(`single${side}`, { kind: "load", at: `critical${side}` });
  }
  add("racks", { kind: "load", at: ["criticalA", "criticalB"] });
  if (random() < 0.5) add("tie", { kind: "breaker", from: "mainA", to: "mainB", normally: "open" });
  return { components, elements, switchingTime: 0.4 };
}

/** A small mesh with ratings, whose switching takes no time, so that all its states can be counted. */
export function mesh(seed) {
  const { random, components, elements, add, pick } = drawing(seed);
  const buses = ["a", "b", "c", "d", "e"];
  const rating = () => pick({}, { rating: pick(4, 5, 6) });
  add("north", { kind: "source", at: "a", ...rating() }, 0.002, 5);
  add("south", { kind: "source", at: "c", ...rating() }, 0.002, 5);
  const chords = [
    ["a", "c"],
    ["b", "d"],
    ["b", "e"],
  ].filter(() => random() < 0.5);
  [...buses.map((bus, at) => [bus, buses[(at + 1) % 5]]), ...chords].forEach(([from, to], at) => {
    add(`near${at}`, { kind: "breaker", from, to: `near${at}` });
    add(`line${at}`, { kind: "line", from: `near${at}`, to: `far${at}`, ...rating() }, 0.002, 5);
    add(`far${at}`, { kind: pick("breaker", "switch"), from: `far${at}`, to });
  });
  add("b", { kind: "bus" }, 0.001, 5);
  ["b", "d", ["c", "e"]].forEach((at, priority) =>
    add(`load${priority}`, { kind: "load", at, power: pick(2, 2.5, 3), priority: priority + 1 }),
  );
  return { components, elements, switchingTime: 0 };
}
