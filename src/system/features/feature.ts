// Everything that a model can say beyond Boolean logic over units that fail and are repaired at constant rates.
import { constantRate } from "../../math/distributions/create.js";
import type { Distribution } from "../../math/distributions/distribution.js";
import type { SystemModel } from "../model/model.js";
import { type Behaviour, mayBeRepaired, type Unit, wholeOf } from "../model/unit.js";
import type { CommonCause } from "./common-cause.js";
import type { CoverageGate } from "./coverage.js";
import { mayBeHidden, type Reveal } from "./hidden-failure.js";
import type { Maintenance } from "./maintenance.js";
import type { Costs, SparePool, Throughput } from "./operations.js";
import type { PhaseGate } from "./phases.js";
import type { PlannedOutages } from "./planned-outage.js";
import type { PriorityGate } from "./priority.js";
import type { PeriodicRenewal, Renewal, Restoration } from "./renewal.js";
import type { Restriction } from "./restriction.js";
import type { RideThroughGate } from "./ride-through.js";
import type { StandbyGate } from "./standby.js";
import type { StopWhileDown, Stress } from "./stress.js";
import type { SwitchingGate } from "./switching.js";
import type { Team } from "./team.js";
import type { Trigger } from "./trigger.js";

/** A gate whose value depends on more than the present values of its inputs. */
export type DynamicGate = StandbyGate | PriorityGate | CoverageGate | PhaseGate | RideThroughGate | SwitchingGate;

/** What holds for some units, or for the whole system, whatever the logic. */
export type Policy =
  | Stress
  | Trigger
  | Restriction
  | Reveal
  | Renewal
  | Team
  | PlannedOutages
  | CommonCause
  | StopWhileDown
  | Restoration
  | PeriodicRenewal
  | SparePool
  | Throughput
  | Costs;

const unitFeatureKinds = [
  "fixed-probability",
  "probability-share",
  "proof-test",
  "non-exponential",
  "failure-modes",
  "waiting",
  "start-failure",
  "hidden-failure",
  "repair-delay",
  "preventive",
  "inspection",
  "imperfect-repair",
  "duty",
] as const;
type UnitFeatureKind = (typeof unitFeatureKinds)[number];

export type Feature =
  | DynamicGate
  | Policy
  | { readonly kind: "switching-time" | "on-demand"; readonly gate: StandbyGate }
  | { readonly kind: "shifts"; readonly team: Team }
  | { readonly kind: UnitFeatureKind; readonly unit: Unit };
export type FeatureKind = Feature["kind"];
export type FeatureOf<Kind extends FeatureKind> = Feature & { readonly kind: Kind };

/** How a message names each kind. */
export const featureNames: Readonly<Record<FeatureKind, string>> = {
  standby: "spares",
  "switching-time": "a switching time",
  "priority-and": "a priority gate",
  "priority-or": "a priority gate",
  coverage: "coverage",
  phases: "phases",
  "ride-through": "a ride-through time",
  switching: "switching",
  "on-demand": "a generator that waits",
  "planned-outage": "planned outages",
  stress: "loads or stresses",
  trigger: "a trigger",
  sequence: "a sequence",
  exclusion: "an exclusion",
  reveal: "a reveals rule",
  renewal: "a renews rule",
  team: "crews",
  shifts: "shifts",
  "common-cause": "common causes that follow their members",
  "stop-while-down": "failWhileDown",
  restoration: "restoration",
  "periodic-renewal": "renewEvery",
  "spare-pool": "spares",
  throughput: "throughput",
  costs: "costs",
  "fixed-probability": "the fixed probability",
  "probability-share": "the share of a common cause's probability",
  "proof-test": "the test",
  "non-exponential": "the life or repair time",
  "failure-modes": "the modes",
  waiting: "the standby keys",
  "start-failure": "the startFailure",
  "hidden-failure": "the hidden failure",
  "repair-delay": "the delay",
  preventive: "the preventive",
  inspection: "the inspection",
  "imperfect-repair": "the imperfectRepair",
  duty: "the duty",
};

export const featureKinds = Object.keys(featureNames) as readonly FeatureKind[];

type Found = UnitFeatureKind | false | undefined;

const ifNotExponential = (time: Distribution | undefined): Found =>
  time && constantRate(time) === undefined && "non-exponential";

function ofBehaviour(behaviour: Behaviour): Found[] {
  const whole = wholeOf(behaviour);
  const share = behaviour.kind === "partial" && "probability-share";
  if (whole.kind === "timed") return [share, ifNotExponential(whole.life), ifNotExponential(whole.repair)];
  return [share, whole.kind === "fixed" ? "fixed-probability" : "proof-test"];
}

const ofMaintenance: Readonly<Record<keyof Maintenance, UnitFeatureKind>> = {
  preventive: "preventive",
  inspection: "inspection",
  imperfectRepair: "imperfect-repair",
  duty: "duty",
};

/** A new key of a unit does not compile until it says here which features it brings. */
const ofUnitKey: Readonly<Record<keyof Unit, ((unit: Unit) => readonly Found[]) | undefined>> = {
  name: undefined,
  strikes: undefined,
  repairCost: undefined,
  isPerfect: undefined,
  behaviour: ({ behaviour }) => ofBehaviour(behaviour),
  modes: (unit) =>
    unit.modes.length === 0
      ? []
      : [
          "failure-modes",
          mayBeHidden(unit) && "hidden-failure",
          ...unit.modes.map(({ repair }) => ifNotExponential(repair)),
        ],
  standby: ({ standby: { rate, life, repair, startFailure } = {} }) => [
    Boolean(rate || life || repair) && "waiting",
    Boolean(startFailure) && "start-failure",
    ifNotExponential(life),
    ifNotExponential(repair),
  ],
  isHidden: (unit) => [mayBeHidden(unit) && "hidden-failure"],
  delay: (unit) => (mayBeRepaired(unit) ? ["repair-delay", ifNotExponential(unit.delay)] : []),
  maintenance: ({ maintenance = {} }) =>
    (Object.keys(maintenance) as (keyof Maintenance)[]).map((key) => ofMaintenance[key]),
};
const unitKeys = Object.keys(ofUnitKey) as (keyof Unit)[];

export function featuresOfUnit(unit: Unit): Feature[] {
  const features: Feature[] = [];
  for (const key of unitKeys)
    for (const kind of (unit[key] !== undefined && ofUnitKey[key]?.(unit)) || [])
      if (kind && features.every((known) => known.kind !== kind)) features.push({ kind, unit });
  return features;
}

function featuresOfStandby(gate: StandbyGate): Feature[] {
  const kinds = [gate.switchingTime !== undefined && "switching-time", gate.when !== undefined && "on-demand"] as const;
  return kinds.flatMap((kind) => (kind ? { kind, gate } : []));
}

const known = new WeakMap<SystemModel, readonly Feature[]>();

/** All that a method must honour, or refuse, to solve a model. */
export function featuresOf(model: SystemModel): readonly Feature[] {
  const features = known.get(model) ?? [
    ...model.policies.flatMap((policy): Feature[] =>
      policy.kind === "team" && policy.shifts ? [policy, { kind: "shifts", team: policy }] : [policy],
    ),
    ...model.gates.flatMap((gate): Feature[] =>
      gate.kind === "standby" ? [gate, ...featuresOfStandby(gate)] : [gate],
    ),
    ...model.units.flatMap(featuresOfUnit),
  ];
  known.set(model, features);
  return features;
}
