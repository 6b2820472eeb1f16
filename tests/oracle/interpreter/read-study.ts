// The analysis `system` of a study whose quantities are bare numbers, and whose units each have a name.
import { constantLife, lengthOrLaw, meanOrLaw } from "./laws.js";
import { enclose, logicReader, unitsUnder } from "./read-logic.js";
import { readUnit, splitGroup, sum } from "./read-units.js";

function readStress({ factor = 1, rate, life, modes, standbyRate }) {
  const total = modes ? sum(Object.values(modes)) : rate;
  return {
    factor,
    standbyRate,
    life: life ?? (total === undefined ? undefined : constantLife(total)),
    shares: modes && Object.values(modes).map((own) => own / total),
  };
}

function readTeams(analysis, units, listed) {
  const written = Object.entries(analysis.teams ?? {}).map(([name, keys]) => ({ name, ...keys }));
  if (analysis.crews) written.push({ ...analysis, name: "crews" });
  const teams = written.map(({ name, crews = 1, travel, shifts, repairs, repairOrder = [] }, index) => ({
    name,
    index,
    crews,
    shifts,
    travel: meanOrLaw(travel),
    named: listed(repairs ?? []),
    order: repairOrder.map((entry) => listed([entry])),
  }));
  const teamOf = (unit) =>
    teams.find(({ named }) => named.includes(unit)) ??
    (unit.members ? unit.members.map(teamOf).find(Boolean) : analysis.crews ? teams.at(-1) : undefined);
  for (const unit of units) {
    unit.team = teamOf(unit);
    const order = unit.team?.order ?? [];
    const rank = order.findIndex((entry) => [unit, ...(unit.members ?? [])].some((one) => entry.includes(one)));
    unit.rank = rank < 0 ? order.length : rank;
  }
  return teams;
}

export function readStudy({ components, blocks, gates, commonCauses = {}, analyses: { system: analysis } }) {
  const byName = new Map();
  const unitNamed = (name) => byName.get(name) ?? byName.set(name, readUnit(name, components[name])).get(name);
  const logic = logicReader({ blocks: { ...blocks }, gates: { ...gates } }, unitNamed);
  const topOf = (part) => logic.read(part.top ?? part.structure, part.top !== undefined);
  const { phases, dependencies = [], failWhileDown = true } = analysis;
  const top = phases ? logic.add({ kind: "phases", inputs: phases.map(topOf) }) : topOf(analysis);
  enclose(top, undefined, 0);

  const formula = (part) => part && logic.read(part, true);
  const rules = dependencies.map((rule) => ({
    ...rule,
    when: formula(rule.when ?? rule.trigger),
    sequence: rule.sequence?.map(formula),
    exclusive: rule.exclusive?.map(formula),
  }));
  const events = Object.entries(commonCauses).flatMap(([name, group]) =>
    splitGroup(name, group, group.members.map(unitNamed)),
  );
  // The model's order, which settles ties: as first named, with a common event after the first member that it strikes.
  const units = [...new Set([...byName.values()].flatMap((unit) => [unit, ...unit.causes]))];
  units.forEach((unit, index) => Object.assign(unit, { index }));
  const listed = (names) =>
    names.flatMap((name) =>
      name in commonCauses
        ? events.filter(({ group }) => group === name)
        : name in components
          ? [byName.get(name)]
          : unitsUnder(formula(name)),
    );
  const plain = units.filter((unit) => !unit.members);
  const withCauses = (some) => [...new Set(some.flatMap((unit) => [unit, ...unit.causes]))];

  const stresses = [
    ...logic.loads.flatMap(({ inputs, factors }) =>
      factors.map((factor, at) => ({
        ...readStress({ factor: factor / (factors[at - 1] ?? 1) }),
        when: logic.atLeast(at + 1, inputs),
        units: inputs.flatMap(unitsUnder),
      })),
    ),
    ...rules
      .filter((rule) => rule.affects)
      .map((rule) => ({ ...readStress(rule), when: rule.when, units: listed(rule.affects) })),
    ...(phases ?? []).flatMap(({ factor, stress = [] }, phase) => [
      { ...readStress({ factor }), phase, units: plain },
      ...stress.map((rule) => ({ ...readStress(rule), phase, units: listed(rule.affects) })),
    ]),
  ];
  const pools = Object.entries(analysis.spares ?? {}).map(([name, keys], index) => ({
    reorderAt: keys.stock - 1,
    order: 1,
    holdingCost: 0,
    orderCost: 0,
    ...keys,
    name,
    index,
    leadTime: lengthOrLaw(keys.leadTime),
    units: withCauses(listed(keys.for)),
  }));
  for (const unit of units) {
    const kin = [unit, ...(unit.members ?? [])];
    unit.stresses = stresses.filter((stress) => kin.some((one) => stress.units.includes(one)));
    unit.pool = pools.find((pool) => pool.units.includes(unit));
    unit.phases = kin.flatMap((one) => one.phases);
    const lives = [...kin.flatMap((one) => [one.life, one.standbyLife]), ...unit.stresses.map(({ life }) => life)];
    unit.ages =
      unit.life !== undefined && (lives.some((life) => life && life.shape !== 1) || unit.inspection?.warning > 0);
  }

  return {
    analysis,
    units,
    nodes: logic.nodes,
    top,
    pools,
    teams: readTeams(analysis, units, listed),
    triggers: rules
      .filter((rule) => rule.fails)
      .map(({ when, fails, probability = 1 }) => ({ when, probability, units: listed(fails) })),
    reveals: rules
      .filter((rule) => rule.reveals)
      .map(({ when, reveals }) => ({ when, units: withCauses(listed(reveals)) })),
    renewals: rules
      .filter((rule) => rule.renews)
      .map(({ repairOf, renews }) => ({ repaired: withCauses(listed(repairOf)), units: listed(renews) })),
    restrictions: [...logic.sequences, ...rules.filter((rule) => rule.sequence ?? rule.exclusive)],
    failingWhileDown: failWhileDown === true ? units : withCauses(listed(failWhileDown || [])),
    restoration: meanOrLaw(analysis.restoration),
    phases: phases?.map(({ duration, renew }) => ({ duration, renewed: renew === true ? plain : listed(renew ?? []) })),
    stages: analysis.throughput?.stages.map(listed),
  };
}
