// Production from every state of independent units, with the flow as the least of all cuts. It shares no code with the product.
import { sum } from "./support.js";

/** `left` is the capacity that each unit has now. */
function capacityOf(via, left) {
  if (typeof via === "string") return left[via];
  const parts = (via.series ?? via.parallel ?? via.of ?? via.standby).map((part) => capacityOf(part, left));
  if (via.series) return Math.min(...parts);
  if (via.standby) return sum(parts.filter((part) => part > 0).slice(0, via.need));
  return via.atLeast > parts.filter((part) => part > 0).length && sum(parts) === Infinity ? 0 : sum(parts);
}

export function maximumFlow({ nodes, links, demand }, left) {
  const names = [...new Set(links.flatMap(({ from, to }) => [from, to]))];
  const limits = links.map(({ via, capacity = Infinity }) =>
    Math.min(capacity, via ? capacityOf(via, left) : Infinity),
  );
  let least = demand;
  for (let sides = 0; sides < 2 ** names.length; sides++) {
    const isFar = (name) => (sides >> names.indexOf(name)) & 1;
    let cut = 0;
    links.forEach(({ from, to }, at) => {
      if (!isFar(from) && isFar(to)) cut += limits[at];
    });
    for (const [name, { kind, capacity = Infinity }] of Object.entries(nodes))
      if (kind === (isFar(name) ? "source" : "sink")) cut += capacity;
    least = Math.min(least, cut);
  }
  return least;
}

/** Calls `visit` with the capacity left to each unit, and the chance of that at a time from new. */
export function eachState(components, time, visit) {
  const units = Object.entries(components);
  const from = (at, left, chance) => {
    if (at === units.length) return visit(left, chance);
    const [name, { rate, mttr, capacity = Infinity, modes = { only: { share: 1 } } }] = units[at];
    const pace = rate + 1 / mttr;
    const down = (rate / pace) * (1 - Math.exp(-pace * time));
    from(at + 1, { ...left, [name]: capacity }, chance * (1 - down));
    for (const mode of Object.values(modes))
      from(at + 1, { ...left, [name]: mode.capacity ?? 0 }, chance * down * mode.share);
  };
  from(0, {}, 1);
}

export function productionAvailability(components, network, time = Infinity) {
  let mean = 0;
  eachState(components, time, (left, chance) => {
    mean += (chance * maximumFlow(network, left)) / network.demand;
  });
  return mean;
}

/** For stages in a row, each a list of units side by side: the narrowest share the loss, and their units by what they lack. */
export function lossesOfStages(components, stages, demand) {
  const losses = Object.fromEntries(Object.keys(components).map((name) => [name, 0]));
  eachState(components, Infinity, (left, chance) => {
    const passes = stages.map((stage) => sum(stage.map((name) => left[name])));
    const flow = Math.min(demand, ...passes);
    const narrowest = flow < demand ? stages.filter((_, at) => passes[at] === flow) : [];
    const lack = (name) => Math.max(0, Math.min(demand, components[name].capacity) - left[name]);
    for (const stage of narrowest)
      for (const name of stage)
        losses[name] += (chance * (1 - flow / demand) * lack(name)) / sum(stage.map(lack)) / narrowest.length;
  });
  return losses;
}
