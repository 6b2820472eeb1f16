// What the study format does not let go together.

/** Pairs that no study can hold, and so the only ones that are not compared with the oracle. */
export const forbiddenPairs = [
  { kinds: ["phases", "restoration"], reason: "a mission is not restored", message: /Unknown key "restoration"/ },
  { kinds: ["phases", "periodic-renewal"], reason: "its phases renew a mission", message: /Unknown key "renewEvery"/ },
];

const [timed, fixed] = [{ rate: 0.4, mttr: 1 }, { probability: 0.3 }];
const [life, test] = [{ distribution: "weibull", shape: 2, scale: 3 }, { interval: 2 }];
const noTime = /fixed probability/;

/** Keys that one component cannot have together. Their pairs are compared with the features on different units. */
export const forbiddenComponents = [
  { reason: "a fixed probability has no tests", keys: { ...fixed, test }, message: noTime },
  { reason: "a fixed probability has no standby rate", keys: { ...fixed, standbyRate: 0.1 }, message: noTime },
  { reason: "a fixed probability has no repair", keys: { ...fixed, repair: life }, message: noTime },
  { reason: "a fixed probability has no delay", keys: { ...fixed, delay: 1 }, message: /never repaired/ },
  { reason: "a fixed probability has no preventive work", keys: { ...fixed, preventive: { age: 1 } }, message: noTime },
  {
    reason: "a fixed probability has no inspection",
    keys: { ...fixed, inspection: { every: 1, warning: 1 } },
    message: noTime,
  },
  {
    reason: "a fixed probability has no imperfect repair",
    keys: { ...fixed, imperfectRepair: { restores: 0 } },
    message: noTime,
  },
  { reason: "a fixed probability has no duty", keys: { ...fixed, duty: 0.5 }, message: noTime },
  { reason: "a tested unit has a constant rate", keys: { life, mttr: 1, test }, message: /constant failure rate/ },
  {
    reason: "a tested unit has an exponential repair",
    keys: { rate: 0.4, repair: life, test },
    message: /exponential repair/,
  },
  {
    reason: "a member of a common-cause group has no modes",
    keys: { ...timed, modes: { open: 0.5, short: 0.5 } },
    commonCauses: { group: { model: "beta-factor", beta: 0.1, members: ["a", "b"] } },
    message: /cannot have failure modes/,
  },
];
