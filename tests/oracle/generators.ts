// For each kind of feature, the ways of adding it to a draft. Each takes the draft and some seeded choices, among
// them `give`, which adds keys to the units that bear the feature: those of the core where that can be.
// Set times differ from feature to feature, since the format does not order two kinds of work in one instant.

const weibull = (shape, scale) => ({ distribution: "weibull", shape, scale });
const exponential = (mean) => ({ distribution: "exponential", mean });

const withKeys = (keys) => (draft, choices) => Object.assign(draft.keys, keys(choices));
const withRule = (rule) => (draft, choices) => draft.dependencies.push(rule(choices));
const withUnits = (keys) => (_, choices) => choices.give(keys(choices));
const withCoreKeys = (keys) => (draft, choices) => Object.assign(draft.coreKeys, keys(choices));

function setCore(draft, core, keys = {}) {
  draft.hasClash ||= draft.core !== "parallel" && draft.core !== core;
  draft.core = core;
  Object.assign(draft.coreKeys, keys);
}

function widen(draft) {
  draft.members = ["a", "b", "d"];
}

const orderGate = (kind) => ({
  "core first": (draft) => draft.orderGates.push((core, other) => ({ [kind]: [core, other] })),
  "core last": (draft) => draft.orderGates.push((core, other) => ({ [kind]: [other, core] })),
  "beside another unit": (draft) => draft.orderGates.push((core, other) => ({ or: [{ [kind]: [core, other] }, "e"] })),
  ...Object.fromEntries(
    [false, true].map((strict) => [
      strict ? "strict ties" : "ties",
      (draft) =>
        draft.orderGates.push((core, other) => ({ or: [{ [kind]: ["a", "b"], strict }, { and: [core, other] }] })),
    ]),
  ),
});

const threePhases = (middle) => (draft, choices) => {
  const keys = middle(choices);
  draft.phases = (logic) => [
    { duration: 2.1, ...logic },
    { duration: 1.45, ...(!keys.structure && logic), ...keys },
    { duration: 2.45, ...logic },
  ];
};

const pool = (keys) => (draft, choices) => {
  draft.keys.spares = { shelf: { for: choices.hosts(), holdingCost: 0.5, orderCost: 2, ...keys(choices) } };
};

export const generators = {
  standby: {
    cold: (draft) => setCore(draft, "standby"),
    switch: (draft) => setCore(draft, "standby", { switch: "e" }),
    "no switching back": (draft) => setCore(draft, "standby", { switchBack: false }),
    exclusive: (draft) => {
      setCore(draft, "standby", { exclusive: true });
      draft.other = { standby: ["c", "b"], exclusive: true };
    },
    "spare gate": (draft) => setCore(draft, "spare"),
    "two of three": (draft) => {
      widen(draft);
      setCore(draft, "standby", { need: 2 });
    },
    "a train of two": (draft) => {
      setCore(draft, "standby");
      draft.entries.b = { series: ["b", "e"] };
    },
  },
  "switching-time": {
    fixed: withCoreKeys(({ between }) => ({ switchingTime: between(0.2, 0.3) })),
    "just bridged": (draft) => {
      draft.coreKeys.switchingTime = 0.25;
      draft.aroundCore ??= (of) => ({ rideThrough: 0.25, of });
    },
  },
  "priority-and": orderGate("priorityAnd"),
  "priority-or": orderGate("priorityOr"),
  coverage: {
    plain: withCoreKeys(({ between }) => ({ coverage: between(0.4, 0.7) })),
    damage: withCoreKeys(({ between }) => ({ coverage: between(0.4, 0.7), damage: between(0.4, 0.7) })),
    "human error": withCoreKeys(({ between }) => ({
      humanError: { probability: between(0.3, 0.6), damage: 0.4, decisionTime: between(0.3, 0.6) },
    })),
  },
  phases: {
    "idle core": threePhases(() => ({ structure: "c" })),
    "other structure": threePhases(() => ({ structure: { parallel: ["a", "c"] } })),
    factor: threePhases(({ between }) => ({ factor: between(1.5, 2.5) })),
    stress: threePhases(({ between }) => ({ stress: [{ affects: ["a"], factor: between(2, 3) }] })),
    "renew all": threePhases(() => ({ renew: true })),
    "renew one": threePhases(() => ({ renew: ["a"] })),
  },
  "ride-through": {
    core: (draft, { between }) => {
      const rideThrough = between(0.2, 0.35);
      draft.aroundCore = (of) => ({ rideThrough, of });
    },
    top: (draft, { between }) => {
      const rideThrough = between(0.2, 0.35);
      draft.aroundTop = (of) => ({ rideThrough, of });
    },
    entry: (draft, { between }) => {
      draft.entries.a = { rideThrough: between(0.2, 0.35), of: "a" };
    },
    recharge: (draft, { between }) => {
      const keys = { rideThrough: between(0.4, 0.8), recharge: between(3, 6) };
      draft.aroundCore = (of) => ({ ...keys, of });
    },
  },
  stress: {
    factor: withRule(({ between }) => ({ when: "a", affects: ["b", "c"], factor: between(2, 3) })),
    "factor on the core": withRule(({ between }) => ({ when: "c", affects: ["a", "b"], factor: between(2, 3) })),
    rate: withRule(({ between }) => ({ when: "c", affects: ["a"], rate: between(1, 2) })),
    life: withRule(({ between }) => ({ when: "c", affects: ["b"], life: weibull(2, between(0.6, 1)) })),
    "standby rate": (draft, { between }) => {
      setCore(draft, "standby");
      draft.dependencies.push({ when: "c", affects: ["b"], standbyRate: between(0.8, 1.5) });
    },
    "shared load": (draft, { between }) => setCore(draft, "loadSharing", { factors: [between(2, 3)] }),
  },
  trigger: {
    sure: withRule(() => ({ trigger: "c", fails: ["b"] })),
    "both by chance": withRule(({ between }) => ({ trigger: "c", fails: ["a", "b"], probability: between(0.4, 0.8) })),
    cascade: withRule(({ between }) => ({ trigger: "a", fails: ["b"], probability: between(0.3, 0.6) })),
    outward: withRule(({ between }) => ({ trigger: "b", fails: ["c"], probability: between(0.4, 0.8) })),
  },
  sequence: {
    "in the core": withRule(({ pick }) => ({ sequence: pick(["a", "b"], ["b", "a"]) })),
    "core first": withRule(() => ({ sequence: ["a", "c"] })),
    "core last": withRule(() => ({ sequence: ["c", "b"] })),
  },
  exclusion: {
    first: withRule(() => ({ exclusive: ["a", "c"] })),
    second: withRule(() => ({ exclusive: ["c", "b"] })),
  },
  reveal: {
    "from outside": withRule(({ pick }) => ({ when: "c", reveals: pick(["a"], ["a", "b"]) })),
    "by itself": withRule(() => ({ when: "a", reveals: ["a", "c"] })),
  },
  renewal: {
    partner: withRule(() => ({ repairOf: ["a"], renews: ["b"] })),
    core: withRule(() => ({ repairOf: ["c"], renews: ["a", "b"] })),
    half: withRule(() => ({ repairOf: ["c"], renews: ["a"] })),
    outward: withRule(() => ({ repairOf: ["b"], renews: ["c"] })),
  },
  team: {
    "one crew": withKeys(() => ({ crews: 1 })),
    priority: withKeys(({ pick }) => ({ crews: 1, repairOrder: pick(["b", "c"], ["c", "a"], ["b"]) })),
    travel: withKeys(({ pick, between }) => ({ crews: pick(1, 2), travel: between(0.4, 0.8) })),
    "own team": (draft, { pick }) => {
      draft.keys.teams = { ...draft.keys.teams, fitters: { repairs: pick(["a", "b"], ["b", "c"]) } };
    },
  },
  shifts: {
    "one shift": withKeys(() => ({ crews: 1, shifts: [{ from: 0.35, to: 1.45, every: 2 }] })),
    "fewer by night": withKeys(() => ({
      crews: 2,
      shifts: [
        { from: 0.35, to: 0.85, every: 2 },
        { from: 1.45, to: 0.55, every: 2, crews: 1 },
      ],
    })),
  },
  "common-cause": {
    "beta factor": (draft, { between }) => {
      draft.group = { ...draft.group, model: "beta-factor", beta: between(0.25, 0.5) };
    },
    "own repair": (draft, { between }) => {
      draft.group = { ...draft.group, model: "beta-factor", beta: between(0.25, 0.5), mttr: between(0.5, 0.9) };
    },
    "named in rules": (draft, { between }) => {
      draft.group = { ...draft.group, model: "beta-factor", beta: between(0.25, 0.5) };
      draft.dependencies.push({ when: "c", affects: ["group"], factor: 2 });
      draft.keys.teams = { experts: { repairs: ["group"], travel: 0.5 } };
    },
    "three members": (draft, { pick }) => {
      widen(draft);
      const keys = pick(
        { model: "multiple-greek-letter", factors: [0.5, 0.4] },
        { model: "alpha-factor", factors: [0.7, 0.2, 0.1] },
      );
      draft.group = { ...draft.group, ...keys };
    },
  },
  "stop-while-down": {
    all: withKeys(() => ({ failWhileDown: false })),
    some: withKeys(({ pick }) => ({ failWhileDown: pick(["b"], ["c"]) })),
  },
  restoration: {
    exponential: withKeys(({ between }) => ({ restoration: between(0.4, 0.9) })),
    fixed: withKeys(({ between }) => ({ restoration: { distribution: "fixed", value: between(0.2, 0.3) } })),
  },
  "periodic-renewal": {
    once: withKeys(() => ({ renewEvery: 4 })),
    "at the horizon": withKeys(() => ({ renewEvery: 2 })),
  },
  "spare-pool": {
    "one for one": pool(({ between }) => ({ stock: 1, leadTime: exponential(between(1.5, 3)) })),
    batches: pool(({ between }) => ({ stock: 1, reorderAt: 0, order: 2, leadTime: between(1.5, 3) })),
    "never made up": pool(() => ({ stock: 2 })),
  },
  throughput: {
    stages: (draft, { between }) => {
      for (const unit of Object.values(draft.units)) unit.capacity = between(3, 7);
      draft.units.c.capacity = 8;
      draft.keys.throughput = {
        demand: 9,
        stages: [
          ["a", "b"],
          ["c", "a"],
        ],
      };
    },
  },
  costs: {
    all: (draft, { between }) => {
      for (const unit of Object.values(draft.units)) unit.repairCost = between(2, 8);
      draft.keys.costs = { labour: 3, downtime: 10, outage: 4 };
    },
  },
  "failure-modes": {
    "own repair": withUnits(({ between }) => ({
      modes: { open: { share: 0.6 }, short: { share: 0.4, mttr: between(3, 5) } },
    })),
    hidden: withUnits(() => ({ modes: { open: { share: 0.5, hidden: true }, short: { share: 0.5 } } })),
    "one is fatal": (draft) => {
      draft.units.a.modes = { open: { share: 0.7 }, short: { share: 0.3 } };
      draft.hasClash ||= draft.other !== "c";
      draft.other = { series: ["c", "a.short"] };
    },
  },
  "proof-test": {
    plain: withUnits(() => ({ test: { interval: 2, first: 0.7 } })),
    "no repair time": withUnits(() => ({ test: { interval: 2, first: 0.7 }, isMendedAtOnce: true })),
    staggered: (_, { give }) => give((at) => ({ test: { interval: at === 1 ? 3 : 2, first: 0.7 + 0.45 * at } })),
    imperfect: withUnits(() => ({
      test: { interval: 1, first: 0.7, detection: 0.7, causesFailure: 0.15, badRepair: 0.2 },
    })),
    "at the horizon": withUnits(() => ({ test: { interval: 3, causesFailure: 0.2 } })),
    "out of service": (_, { give }) =>
      give((at) => ({ test: { interval: 2, first: 0.7 + 0.45 * at, duration: 0.25, available: false } })),
  },
  "fixed-probability": {
    spare: (draft, { between }) => Object.assign(draft.units.b, { probability: between(0.3, 0.6) }),
    outside: (draft, { between }) => Object.assign(draft.units.c, { probability: between(0.2, 0.4) }),
    core: withUnits(({ between }) => ({ probability: between(0.3, 0.5) })),
  },
  "probability-share": {
    split: (draft) => {
      draft.group = { ...draft.group, split: "probability" };
    },
  },
  waiting: {
    rate: withUnits(({ between }) => ({ standbyRate: between(0.2, 0.3) })),
    dormancy: withUnits(({ between }) => ({ dormancy: between(0.4, 0.8) })),
    life: withUnits(({ between }) => ({ standbyLife: weibull(2, between(2.5, 4)) })),
    "own repair": withUnits(({ between }) => ({ standbyRate: between(0.2, 0.3), standbyMttr: between(3, 4) })),
  },
  "start-failure": {
    chance: withUnits(({ between }) => ({ startFailure: between(0.25, 0.5) })),
  },
  "hidden-failure": {
    alike: withUnits(() => ({ hidden: true })),
    one: (draft) => Object.assign(draft.units.a, { hidden: true }),
  },
  "repair-delay": {
    exponential: withUnits(({ between }) => ({ delay: between(0.5, 1) })),
    fixed: withUnits(({ between }) => ({ delay: { distribution: "fixed", value: between(0.5, 1) } })),
  },
  "non-exponential": {
    life: withUnits(({ between }) => ({ life: weibull(between(2, 3), between(1.8, 2.6)) })),
    "life with no repair": withUnits(({ between }) => ({
      life: weibull(between(2, 3), between(3, 4)),
      isUnrepaired: true,
    })),
    repair: withUnits(({ pick }) => ({
      repair: pick(
        { distribution: "lognormal", mu: 0.5, sigma: 0.4 },
        { distribution: "gamma", shape: 2, scale: 1.1 },
        { distribution: "uniform", min: 1.5, max: 2.5 },
      ),
    })),
  },
  preventive: {
    age: withUnits(({ between }) => ({ preventive: { age: between(0.8, 1.2), duration: exponential(0.3), cost: 2 } })),
    calendar: withUnits(() => ({ preventive: { every: 1.5, first: 0.85, cost: 2 } })),
    partial: withUnits(() => ({ preventive: { every: 1.5, first: 0.85, restores: 0.6, cost: 2 } })),
    "at the horizon": (_, { give }) =>
      give((at) => ({ preventive: { every: 2.375, first: 1.25 + 0.55 * at, duration: 0.4, cost: 2 } })),
  },
  inspection: {
    warning: withUnits(() => ({
      inspection: { every: 1, first: 0.35, warning: 0.9, detection: 0.8, cost: 1, remedy: { cost: 3 } },
    })),
    "slow remedy": withUnits(() => ({
      inspection: {
        every: 1.125,
        first: 0.375,
        warning: 0.9,
        cost: 1,
        remedy: { duration: exponential(0.3), restores: 0.7 },
      },
    })),
    hidden: withUnits(() => ({ hidden: true, inspection: { every: 1, first: 0.35, detection: 0.8, cost: 1 } })),
  },
  "imperfect-repair": {
    minimal: withUnits(() => ({ imperfectRepair: { restores: 0 } })),
    "whole age": withUnits(() => ({ imperfectRepair: { restores: 0.3 } })),
    "since repair": withUnits(() => ({ imperfectRepair: { restores: 0.4, of: "age-since-repair" } })),
  },
  duty: {
    share: withUnits(({ between }) => ({ duty: between(0.4, 0.7) })),
    turns: withUnits(() => ({ duty: { on: 1.13, off: 0.59 } })),
  },
};

/** What a feature does nothing without: another kind, and the variant that stands in if the pair does not hold it. */
export const prerequisites = {
  "switching-time": ["standby", "cold"],
  waiting: ["standby", "cold"],
  "start-failure": ["standby", "cold"],
  reveal: ["hidden-failure", "alike"],
  "probability-share": ["common-cause", "beta factor"],
  preventive: ["non-exponential", "life"],
  "imperfect-repair": ["non-exponential", "life"],
};

/** Two fixed times at once take the product seconds to solve, so this is tried only where it is named. */
export const slowVariants = ["just bridged"];

/** The second does nothing beside the first, since a restoration stops everything anyway. They are compared all the same. */
export const idlePairs = [["restoration", "stop-while-down"]];
