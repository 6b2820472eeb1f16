// A power system played out event by event, as the manual describes it. It searches the drawing afresh at each event,
// keeps a timer for each device, and shares no code with the product. Times are in hours.
import { seeded } from "../markov/support.js";

const conductors = ["line", "transformer", "bus"];
const list = (value) => [value ?? []].flat();

export function playNetwork({ components, elements: written, switchingTime = 0 }, horizon, seed) {
  const random = seeded(seed);
  const exponential = (mean) => -mean * Math.log(1 - random());
  const elements = Object.entries(written).map(([name, keys]) => ({ name, ...keys, data: components[name] }));
  const ofKind = (...kinds) => elements.filter(({ kind }) => kinds.includes(kind));
  const endsOf = (own) => (own.kind === "bus" ? [own.name] : [...list(own.from), ...list(own.to), ...list(own.at)]);
  const branches = ofKind("line", "transformer", "breaker", "fuse", "switch");
  const [loads, generators, transfers, upses] = ["load", "generator", "transfer-switch", "ups"].map((kind) =>
    ofKind(kind),
  );
  const ties = branches.filter(({ normally }) => normally === "open");
  const timeOf = (own) => own.switchingTime ?? switchingTime;
  const branchesAt = new Map(
    elements.flatMap(endsOf).map((bus) => [bus, branches.filter((own) => endsOf(own).includes(bus))]),
  );

  const spread = (starts, passes, dead = new Set()) => {
    const found = new Set(starts.filter((bus) => !dead.has(bus)));
    for (const bus of found)
      for (const own of branchesAt.get(bus)) {
        const other = own.from === bus ? own.to : own.from;
        if (!dead.has(other) && passes(own)) found.add(other);
      }
    return found;
  };
  const sectionOf = (own) => spread(endsOf(own), ({ kind }) => conductors.includes(kind));
  const zoneOf = (buses) => {
    const zone = spread(
      buses,
      (own) => conductors.includes(own.kind) || (own.kind === "switch" && own.normally !== "open"),
    );
    const behind = transfers.filter((own) => zone.has(own.to) && !zone.has(own.from[0])).map((own) => own.from[0]);
    return behind.length > 0 ? zoneOf([...zone, ...behind]) : zone;
  };
  /** The buses that have power, where `through` says whether a UPS or a transfer switch gives any. */
  const energised = (supplies, passes, dead, through) => {
    for (let live = spread(supplies, passes, dead); ; ) {
      const more = [...transfers, ...upses].filter(
        (own) => !live.has(own.to) && !dead.has(own.to) && through(own, live),
      );
      if (more.length === 0) return live;
      live = spread([...live, ...more.map(({ to }) => to)], passes, dead);
    }
  };
  const anyInput = (own, live) => list(own.from).some((bus) => live.has(bus));
  const sources = ofKind("source");
  const isClosed = (own) => own.normally !== "open";
  const normal = energised(
    sources.map(({ at }) => at),
    isClosed,
    new Set(),
    anyInput,
  );
  const hasPath = (bus, dead) =>
    energised(
      [...sources, ...generators].map(({ at }) => at),
      () => true,
      dead,
      anyInput,
    ).has(bus);
  for (const own of generators) {
    const island = spread([own.at], () => true, new Set(normal));
    const edge = [
      ...transfers.filter((one) => one.from.some((bus) => island.has(bus))).map(({ to }) => to),
      ...branches.filter((one) => endsOf(one).some((bus) => island.has(bus))).flatMap(endsOf),
    ];
    own.senses = [own.at, ...edge].filter((bus) => normal.has(bus));
  }

  let now = 0;
  let trips = [];
  const isOut = (own) => own.failedUntil > now;
  const lifeOf = (own) =>
    own.data
      ? now +
        exponential(
          1 / (own.kind === "generator" && own.neededSince === undefined ? (own.data.standbyRate ?? 0) : own.data.rate),
        )
      : Infinity;
  const fail = (own) => {
    own.failedUntil = now + exponential(own.data.mttr);
    own.failsAt = Infinity;
    if (!conductors.includes(own.kind)) return;
    const section = sectionOf(own);
    let zone = zoneOf([...section]);
    const asked = new Set();
    for (let hasGrown = true; hasGrown; ) {
      const live = energised(
        sources.map(({ at }) => at),
        isClosed,
        zone,
        anyInput,
      );
      const called = branches.filter(
        (one) =>
          one.failsToOpen &&
          !asked.has(one) &&
          endsOf(one).some((bus) => zone.has(bus)) &&
          endsOf(one).some((bus) => live.has(bus)),
      );
      const stuck = called.filter((one) => asked.add(one) && random() < one.failsToOpen);
      zone = zoneOf([...zone, ...stuck.flatMap(endsOf)]);
      hasGrown = stuck.length > 0;
    }
    trips.push({ zone, section, until: now + switchingTime });
  };
  for (const own of elements) Object.assign(own, { failedUntil: 0, failsAt: lifeOf(own), selected: 0 });

  const totals = new Map(loads.map(({ name }) => [name, { interruptions: 0, downtime: 0 }]));
  const down = new Set();
  const since = (own, key, holds) => (own[key] = holds ? (own[key] ?? now) : undefined);
  while (now < horizon) {
    trips = trips.filter(({ until }) => until > now);
    const isolated = elements
      .filter((own) => isOut(own) && conductors.includes(own.kind))
      .flatMap((own) => [...sectionOf(own)]);
    const dead = new Set([...isolated, ...trips.flatMap(({ zone }) => [...zone])]);
    const mainsAt = sources.filter((own) => !isOut(own)).map(({ at }) => at);
    const sound = (own, live) => (own.bypass || !isOut(own)) && anyInput(own, live);
    const ordinary = energised(mainsAt, (own) => isClosed(own) && !isOut(own), dead, sound);
    const hasOneEndIn = (own, live) => live.has(own.from) !== live.has(own.to);
    for (const own of ties)
      since(
        own,
        "wantedSince",
        hasOneEndIn(own, ordinary) || (endsOf(own).some((bus) => !ordinary.has(bus)) && own.wantedSince !== undefined),
      );
    const conducts = (own) =>
      !isOut(own) && (isClosed(own) || own.wantedSince + timeOf(own) <= now || own.darkSince + timeOf(own) <= now);
    const mains = energised(mainsAt, conducts, dead, sound);
    for (const own of generators) {
      const wasNeeded = own.neededSince !== undefined;
      since(
        own,
        "neededSince",
        own.senses.some((bus) => !mains.has(bus)),
      );
      if (wasNeeded === (own.neededSince !== undefined) || isOut(own)) continue;
      own.failsAt = lifeOf(own);
      if (!wasNeeded && own.data && random() < (own.data.startFailure ?? 0)) fail(own);
    }
    const isRunning = (own) =>
      !isOut(own) && own.neededSince + (own.startTime ?? 0) <= now && !(own.neededSince + own.fuel <= now);
    const supplies = [...mainsAt, ...generators.filter(isRunning).map(({ at }) => at)];
    const through = (own, live) =>
      own.kind === "ups"
        ? live.has(own.from)
          ? own.bypass || !isOut(own)
          : !isOut(own) && (own.onBatterySince ?? now) + own.rideThrough > now
        : !isOut(own) && live.has(own.from[own.selected]) && !(own.movingSince !== undefined && own.target === 0);
    const withoutTies = () => energised(supplies, (own) => isClosed(own) && !isOut(own), dead, through);
    let live = energised(supplies, conducts, dead, through);
    for (const own of transfers) {
      const wanted = Math.max(
        0,
        own.from.findIndex((bus) => live.has(bus)),
      );
      // With nothing live it goes back to its first input, which interrupts nobody.
      if (!anyInput(own, live)) own.selected = 0;
      own.target = wanted;
      since(own, "movingSince", wanted !== own.selected);
      if (own.movingSince + (wanted === 0 && own.transition === "closed" ? 0 : timeOf(own)) <= now)
        [own.selected, own.movingSince] = [wanted, undefined];
      live = energised(supplies, conducts, dead, through);
    }
    for (const own of ties)
      since(
        own,
        "darkSince",
        endsOf(own).some((bus) => !withoutTies().has(bus)),
      );
    for (const own of upses) since(own, "onBatterySince", !live.has(own.from));
    for (const own of loads) {
      // A load that had to wait for the repair is back with it, although the switching for the others goes on.
      const others = trips.filter(({ section }) => list(own.at).every((bus) => hasPath(bus, section)));
      const ownLive =
        others.length === trips.length
          ? live
          : energised(supplies, conducts, new Set([...isolated, ...others.flatMap(({ zone }) => [...zone])]), through);
      const isDown = !list(own.at).some((bus) => ownLive.has(bus));
      if (isDown && !down.has(own)) totals.get(own.name).interruptions++;
      down[isDown ? "add" : "delete"](own);
    }

    const timers = [
      ...elements.flatMap((own) => [own.failsAt, own.failedUntil]),
      ...trips.map(({ until }) => until),
      ...ties.flatMap((own) => [own.wantedSince + timeOf(own), own.darkSince + timeOf(own)]),
      ...generators.flatMap((own) => [own.neededSince + own.startTime, own.neededSince + own.fuel]),
      ...transfers.map((own) => own.movingSince + timeOf(own)),
      ...upses.map((own) => own.onBatterySince + own.rideThrough),
    ];
    const next = Math.min(horizon, ...timers.filter((time) => time > now));
    for (const own of down) totals.get(own.name).downtime += next - now;
    now = next;
    for (const own of elements)
      if (own.failsAt === now) fail(own);
      else if (own.failedUntil === now) own.failsAt = lifeOf(own);
  }
  return totals;
}

/** The long-run frequency and unavailability of each load, with their standard errors, from independent stretches. */
export function estimateNetwork(network, horizon, stretches = 16) {
  const played = Array.from({ length: stretches }, (_, seed) => playNetwork(structuredClone(network), horizon, seed));
  const estimate = (load, key) => {
    const values = played.map((totals) => totals.get(load)[key] / horizon);
    const mean = values.reduce((a, b) => a + b) / stretches;
    return {
      mean,
      error: Math.sqrt(values.reduce((all, value) => all + (value - mean) ** 2, 0) / (stretches * (stretches - 1))),
    };
  };
  return [...played[0].keys()].map((load) => ({
    load,
    failureFrequency: estimate(load, "interruptions"),
    unavailability: estimate(load, "downtime"),
  }));
}
