// Power systems of real size, for tests and benchmarks. The figures are invented.

/**
 * Two substations with feeders of ten loads each: a section of line with its switch, and a fused transformer. Each feeder is
 * tied to the next at its end. With `isFull` the protection can fail, the ties are rated, and one feeder has a generator.
 * @param {number} feeders
 */
export function distributionNetwork(feeders, isFull = false) {
  const components = {
    grid: { rate: "0.1 /y", mttr: "2 h", count: 2 },
    overhead: { rate: "0.065 /y", repair: { distribution: "lognormal", mean: "5 h", sd: "3 h" } },
    transformer: { rate: "0.015 /y", mttr: "10 h" },
    ...(isFull && { diesel: { mtbf: "800 h", startFailure: "1 %", mttr: "20 h" } }),
  };
  /** @type {Record<string, object>} */
  const elements = { "grid#1": { kind: "source", at: "station0" }, "grid#2": { kind: "source", at: "station1" } };
  const protection = isFull ? { failsToOpen: "1 %" } : {};
  for (let feeder = 0; feeder < feeders; feeder++) {
    let from = `station${feeder % 2}`;
    for (let section = 0; section < 10; section++) {
      const name = `${feeder}.${section}`;
      const guard = section === 0 ? { kind: "breaker", ...protection } : { kind: "switch" };
      const length = 0.5 + ((7 * feeder + 3 * section) % 10) / 10;
      elements[`S${name}`] = { ...guard, from, to: `head${name}` };
      elements[`L${name}`] = { kind: "line", like: "overhead", length, from: `head${name}`, to: `bus${name}` };
      elements[`F${name}`] = { kind: "fuse", ...protection, from: `bus${name}`, to: `high${name}` };
      elements[`T${name}`] = { kind: "transformer", like: "transformer", from: `high${name}`, to: `low${name}` };
      elements[`LP${name}`] = { kind: "load", at: `low${name}`, customers: 20 + 10 * section, power: 0.3 };
      from = `bus${name}`;
    }
    const tie = {
      kind: "switch",
      normally: "open",
      from: `bus${feeder - 1}.9`,
      to: from,
      ...(isFull && { rating: 2 }),
    };
    if (feeder > 0) elements[`tie${feeder}`] = tie;
  }
  if (isFull) {
    elements.diesel = { kind: "generator", at: "plant", startTime: "15 s" };
    elements.ATS = { kind: "transfer-switch", from: ["low0.5", "plant"], to: "clinic", switchingTime: "2 s" };
    elements.clinic = { kind: "load", at: "clinic", power: 0.2 };
  }
  return {
    bathtub: 1,
    components,
    analyses: { network: { type: "one-line", switchingTime: "1 h", times: ["1 y"], elements } },
  };
}

/** Two sides, each with its utility, three generators of which two are needed, three UPS modules, and four halls. */
export function twoSidedDataCentre(more = {}) {
  /** @type {Record<string, object>} */
  const components = {
    utility: { rate: "2 /y", repair: { distribution: "lognormal", mean: "1.3 h", sd: "2 h" } },
    transformer: { rate: "0.006 /y", mttr: "120 h", preventive: { every: "3 y", duration: "8 h" } },
    switchboard: { rate: "0.004 /y", mttr: "20 h" },
    breaker: { rate: "0.003 /y", mttr: "4 h" },
    cable: { rate: "0.002 /y", mttr: "10 h" },
  };
  /** @type {Record<string, object>[]} */
  const [elements, commonCauses] = [{}, {}];
  const halls = [1, 2, 3, 4];
  for (const side of ["A", "B"]) {
    /** @type {(name: string, keys: object) => object} */
    const add = (name, keys) => (elements[name + side] = keys);
    /** @type {(name: string, kind: string, like: string | undefined, from: string, to: string, keys?: object) => object} */
    const link = (name, kind, like, from, to, keys) =>
      add(name, { kind, like, from: from + side, to: to + side, ...keys });
    /** @type {(name: string, from: string, to: string) => object} */
    const breaker = (name, from, to) => link(name, "breaker", "breaker", from, to, { failsToOpen: "0.3 %" });
    components[`gen${side}`] = {
      mtbf: "1000 h",
      startFailure: "0.7 %",
      mttr: "18 h",
      count: 3,
      capacity: 1000,
      preventive: { every: "1 y", duration: "8 h" },
    };
    components[`ups${side}`] = {
      rate: "0.08 /y",
      mttr: "8 h",
      count: 3,
      capacity: 600,
      preventive: { every: "1 y", duration: "4 h" },
    };
    components[`battery${side}`] = { rate: "0.02 /y", mttr: "24 h", count: 3 };
    commonCauses[`fuel${side}`] = { members: [`gen${side}`], model: "beta-factor", beta: "5 %" };
    add("grid", { kind: "source", like: "utility", at: `intake${side}` });
    breaker("CBH", "intake", "primary");
    link("T", "transformer", "transformer", "primary", "secondary", { rating: 2000 });
    breaker("CBL", "secondary", "normal");
    add("gen", { kind: "generator", at: `plant${side}`, startTime: "15 s" });
    add("ATS", {
      kind: "transfer-switch",
      like: "breaker",
      from: [`normal${side}`, `plant${side}`],
      to: `main${side}`,
      switchingTime: "3 s",
    });
    breaker("CBU", "main", "input");
    add("ups", {
      kind: "ups",
      from: `input${side}`,
      to: `critical${side}`,
      rideThrough: "10 min",
      battery: `battery${side}`,
      bypass: true,
    });
    link("bypass", "switch", undefined, "input", "critical", { normally: "open", oneWay: true });
    breaker("CBM", "main", "mechanical");
    for (const bus of ["plant", "main", "critical", "mechanical"]) add(bus, { kind: "bus", like: "switchboard" });
    for (const hall of halls) {
      breaker(`CB${hall}`, "critical", `riser${hall}`);
      link(`cable${hall}`, "line", "cable", `riser${hall}`, `pdu${hall}`);
      link(`PDU${hall}`, "transformer", "transformer", `pdu${hall}`, `hall${hall}`);
    }
    add("chiller", { kind: "load", at: `mechanical${side}`, power: 300, priority: 2 });
    add("network", { kind: "load", at: `hall1${side}`, power: 20, priority: 1 });
  }
  elements.tie = { kind: "breaker", like: "breaker", from: "mainA", to: "mainB", normally: "open" };
  for (const hall of halls)
    elements[`racks${hall}`] = { kind: "load", at: [`hall${hall}A`, `hall${hall}B`], power: 250, priority: 1 };
  return {
    bathtub: 1,
    components,
    commonCauses,
    analyses: { site: { type: "one-line", switchingTime: "20 min", times: ["5 y"], elements, ...more } },
  };
}
