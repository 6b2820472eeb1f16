// Components and common-cause groups, as units. A common-cause event is a unit with `members`.
import { constantLife, meanOrLaw } from "./laws.js";

export const sum = (list) => list.reduce((a, b) => a + b, 0);

export function readUnit(name, keys) {
  const modes = Object.entries(keys.modes ?? {}).map(([mode, own]) => ({ name: mode, ...own }));
  const rate = keys.rate ?? sum(modes.map((mode) => mode.rate ?? 0));
  return {
    name,
    keys,
    life: keys.probability === undefined ? (keys.life ?? constantLife(rate)) : undefined,
    probability: keys.probability,
    modes: modes.map((mode) => ({ ...mode, share: mode.share ?? mode.rate / rate, repair: meanOrLaw(mode.mttr) })),
    repair: keys.repair ?? meanOrLaw(keys.mttr),
    standbyRate: keys.standbyRate ?? (keys.dormancy ?? 0) * rate,
    standbyLife: keys.standbyLife,
    standbyRepair: meanOrLaw(keys.standbyMttr),
    startFailure: keys.startFailure ?? 0,
    delay: meanOrLaw(keys.delay),
    isHidden: keys.hidden ?? false,
    tests: keys.test ? [keys.test] : [],
    preventive: keys.preventive,
    inspection: keys.inspection,
    imperfectRepair: keys.imperfectRepair,
    repairCost: keys.repairCost ?? 0,
    /** The part of its hazard that is its own. */
    share: 1,
    /** The chance that it can fail at all. */
    liability: 1,
    group: undefined,
    members: undefined,
    causes: [],
    enclosures: [],
    phases: [],
    stresses: [],
    team: undefined,
    rank: 0,
    pool: undefined,
    ages: false,
    index: -1,
  };
}

const ways = (n, k) => (k === 0 ? 1 : (ways(n - 1, k - 1) * n) / k);

/** The share of a member's total that goes to one subset of `order` members (NUREG/CR-5485, appendix A). */
function shareOf({ model, beta, factors }, size, order) {
  if (model === "beta-factor") return order === 1 ? 1 - beta : order === size ? beta : 0;
  const subsets = ways(size - 1, order - 1);
  if (model === "alpha-factor")
    return (order * factors[order - 1]) / sum(factors.map((alpha, at) => (at + 1) * alpha)) / subsets;
  const letters = [1, ...factors, 0];
  return (letters.slice(0, order).reduce((a, b) => a * b) * (1 - letters[order])) / subsets;
}

const subsetsOf = (list) => list.reduce((all, item) => all.concat(all.map((some) => [...some, item])), [[]]);
const distinct = (list) => [...new Map(list.map((item) => [JSON.stringify(item), item])).values()];

/** The members bear the outage and the cost of planned work; their common failure has only its effect. */
function sharedWork(members, key) {
  const all = distinct(members.map((member) => ({ ...member[key], first: undefined })));
  const work = members[0][key];
  return all.length > 1 || !work
    ? undefined
    : { ...work, duration: undefined, cost: 0, remedy: { restores: work.remedy?.restores } };
}

/** Divides the members' failures, and returns their common events. */
export function splitGroup(name, group, members) {
  const [first] = members;
  const splitsChance =
    (group.split === "probability" && first.life !== undefined) ||
    (first.life?.shape > 1 && (first.repair ?? group.mttr) !== undefined);
  const divide = (unit, share) => Object.assign(unit, splitsChance ? { liability: share } : { share });
  const events = subsetsOf(members)
    .filter((struck) => struck.length > 1 && shareOf(group, members.length, struck.length) > 0)
    .sort((one, other) => one.length - other.length)
    .map((struck) => {
      const event = readUnit(`${name} [${struck.map((member) => member.name).join(", ")}]`, {});
      for (const member of struck) member.causes.push(event);
      return Object.assign(divide(event, shareOf(group, members.length, struck.length)), {
        group: name,
        members: struck,
        life: first.life,
        probability: first.probability,
        repair: meanOrLaw(group.mttr) ?? first.repair,
        delay: first.delay,
        isHidden: struck.every((member) => member.isHidden),
        tests: distinct(struck.flatMap((member) => member.tests)),
        preventive: sharedWork(struck, "preventive"),
        inspection: sharedWork(struck, "inspection"),
        imperfectRepair: sharedWork(struck, "imperfectRepair"),
        repairCost: sum(struck.map((member) => member.repairCost)),
      });
    });
  for (const member of members) divide(member, shareOf(group, members.length, 1));
  return events;
}
