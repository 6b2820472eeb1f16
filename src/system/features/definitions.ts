import { commonCause } from "./common-cause.js";
import { coverage } from "./coverage.js";
import type { Definition, GateDefinition, PolicyDefinition } from "./definition.js";
import type { DynamicGate, Policy } from "./feature.js";
import { reveal } from "./hidden-failure.js";
import { operation, sparePool } from "./operations.js";
import { phases } from "./phases.js";
import { plannedOutages } from "./planned-outage.js";
import { priorityAnd, priorityOr } from "./priority.js";
import { periodicRenewal, renewal, restoration } from "./renewal.js";
import { restriction } from "./restriction.js";
import { rideThrough } from "./ride-through.js";
import { standby } from "./standby.js";
import { stopWhileDown, stress } from "./stress.js";
import { switching } from "./switching.js";
import { team } from "./team.js";
import { trigger } from "./trigger.js";

const gates: { readonly [Kind in DynamicGate["kind"]]: GateDefinition<DynamicGate & { kind: Kind }> } = {
  standby,
  "priority-and": priorityAnd,
  "priority-or": priorityOr,
  coverage,
  phases,
  "ride-through": rideThrough,
  switching,
};

const policies: { readonly [Kind in Policy["kind"]]: PolicyDefinition<Policy & { kind: Kind }> } = {
  stress,
  trigger,
  sequence: restriction,
  exclusion: restriction,
  reveal,
  renewal,
  team,
  "planned-outage": plannedOutages,
  "common-cause": commonCause,
  "stop-while-down": stopWhileDown,
  restoration,
  "periodic-renewal": periodicRenewal,
  "spare-pool": sparePool,
  throughput: operation,
  costs: operation,
};

const all = { ...gates, ...policies };

export const gateDefinitionOf = ({ kind }: DynamicGate): GateDefinition<DynamicGate> => gates[kind];
export const policyDefinitionOf = ({ kind }: Policy): PolicyDefinition<Policy> => policies[kind];
export const definitionOf = ({ kind }: DynamicGate | Policy): Definition<DynamicGate | Policy> => all[kind];
