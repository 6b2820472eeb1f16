// A small system for generators to add to. Its core is a redundant block of `a` and `b`, which meets a third unit `c`.
// `d` may join the core, and `e` is a switch or a further unit.

/** Choices from a stream of random numbers. */
export const chooser = (random) => ({
  pick: (...options) => options[Math.floor(random() * options.length)],
  between: (low, high) => Math.round(1000 * (low + (high - low) * random())) / 1000,
});

export function newDraft({ pick, between }) {
  const unit = (low, high) => ({ rate: between(low, high), mttr: between(1, 2) });
  return {
    units: { a: unit(0.35, 0.6), b: unit(0.35, 0.6), c: unit(0.15, 0.35), d: unit(0.35, 0.6), e: unit(0.2, 0.4) },
    members: ["a", "b"],
    /** The kind of the core, its other keys, and what stands for any of its entries. */
    core: "parallel",
    coreKeys: {},
    entries: {},
    /** What the core meets, and how. */
    other: "c",
    join: pick("series", "series", "parallel"),
    isTree: pick(false, true),
    aroundCore: undefined,
    aroundTop: undefined,
    /** Each makes a formula from the one before, the first from the core. */
    orderGates: [],
    group: undefined,
    phases: undefined,
    keys: {},
    dependencies: [],
    /** Two features wanted the same place. */
    hasClash: false,
  };
}

const keptByFixed = ["probability", "capacity", "startFailure", "repairCost"];

/** The keys of a component, or undefined if the format does not let them go together. */
function componentOf({ rate, mttr, ...keys }) {
  if (keys.probability !== undefined)
    return Object.keys(keys).every((key) => keptByFixed.includes(key)) ? keys : undefined;
  const { isUnrepaired, isMendedAtOnce, ...own } = keys;
  if (own.test && (own.life || own.repair || own.standbyLife)) return undefined;
  if (own.dormancy && own.life) return undefined;
  if (isUnrepaired && (own.repair || own.delay || own.imperfectRepair)) return undefined;
  return { ...(!own.life && { rate }), ...(!own.repair && !isUnrepaired && !isMendedAtOnce && { mttr }), ...own };
}

function coreOf({ core, coreKeys, members, entries }) {
  const list = members.map((name) => entries[name] ?? name);
  if (core !== "parallel") return { [core]: list, ...coreKeys };
  return list.length > 2 ? { atLeast: 2, of: list, ...coreKeys } : { parallel: list, ...coreKeys };
}

/** The study, or undefined if its features cannot stand where they were put. */
export function studyOf(draft) {
  const { units, members, group, phases, orderGates, isTree, join } = draft;
  const blocks = { core: draft.aroundCore?.(coreOf(draft)) ?? coreOf(draft) };
  // `spare` is a gate, and has none of a standby block's other keys but these.
  const isGate = draft.core === "spare";
  if (isGate && Object.keys(draft.coreKeys).some((key) => key !== "switchingTime")) return undefined;
  if (draft.other !== "c") blocks.other = draft.other;
  const [core, other] = [{ transfer: "core" }, blocks.other ? { transfer: "other" } : "c"];
  const plain = isTree
    ? { [join === "series" ? "or" : "and"]: [core, other] }
    : { [join]: [isGate ? core : "core", other] };
  const ordered = orderGates.length > 0 && orderGates.reduce((inner, gate, at) => gate(inner, at ? "e" : other), core);
  const inner = ordered ? (isTree ? ordered : { transfer: "ordered" }) : plain;
  const logic = { [isTree ? "top" : "structure"]: draft.aroundTop?.(inner) ?? inner };
  const gates = { ...(ordered && !isTree && { ordered }), ...(isGate && { core: blocks.core }) };
  if (isGate) delete blocks.core;
  const system = {
    ...(phases
      ? { type: "phased-mission", phases: phases(logic) }
      : { type: isTree ? "fault-tree" : "block-diagram", ...logic, times: [2.5, 6] }),
    ...draft.keys,
    ...(draft.dependencies.length > 0 && { dependencies: draft.dependencies }),
  };

  const text = JSON.stringify([blocks, gates, logic]);
  const alike = (name) => (group && members.includes(name) ? { rate: units.a.rate, mttr: units.a.mttr } : {});
  const components = Object.fromEntries(
    Object.keys(units)
      .filter((name) => text.includes(`"${name}"`))
      .map((name) => [name, componentOf({ ...units[name], ...alike(name) })]),
  );
  if (draft.hasClash || Object.values(components).includes(undefined)) return undefined;
  if (group && components.a.probability !== components.b.probability) return undefined;
  if (group && members.some((name) => components[name].modes)) return undefined;
  if (group?.mttr && components.a.probability) return undefined;
  if (!group && JSON.stringify(system).includes('"group"')) return undefined;
  const commonCauses = group && { group: { ...group, members } };
  return structuredClone({ components, commonCauses, blocks, gates, analyses: { system } });
}
