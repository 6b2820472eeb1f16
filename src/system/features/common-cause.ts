// A common failure is a unit of its own in the logic, with its own repair. All that is said of its members holds for it.
import { present } from "../../common/records.js";
import type { Distribution } from "../../math/distributions/distribution.js";
import { policiesOf, type SystemModel } from "../model/model.js";
import type { Standby, Unit } from "../model/unit.js";
import { shareOfLife } from "./common-cause-models.js";
import type { PolicyDefinition } from "./definition.js";
import type { DynamicGate, Policy } from "./feature.js";
import type { Stress } from "./stress.js";

/** One subset of a group that can fail together, as the builder is told of it. */
export interface CommonFailure {
  readonly unit: number;
  /** Its share of a member's total, and the share that a member fails with alone. Shocks from outside have none. */
  readonly shares?: { readonly own: number; readonly alone: number };
  /** The group gives its own repair time. */
  readonly hasOwnRepair: boolean;
}

export interface CommonCause {
  readonly kind: "common-cause";
  /** The common failure alone. */
  readonly units: readonly number[];
  /** The members that it strikes, as far as they are in the system. */
  readonly sources: readonly number[];
  /** Its share of how each member fails while that waits. With none, it comes whether they wait or not. */
  readonly standbys?: readonly Standby[];
  /** Its share of each member's chance of failing to start. */
  readonly startFailures: readonly number[];
}

export const commonCause: PolicyDefinition<CommonCause> = {
  keepsCutSets: () => true,
  assumptions: ({ startFailures }) => [
    "a common failure comes at the pace of its most exposed member",
    startFailures.some(Boolean) && "a common failure to start stops no member that is running",
  ],
};

/** A life that cannot be divided stays whole with the member, and the common failure keeps the one that it has. */
function shared(life: Distribution | undefined, share: number, isMember: boolean): Distribution | undefined {
  return life && (share === 1 ? life : (shareOfLife(life, share) ?? (isMember ? life : undefined)));
}

const times = (amount: number | undefined, share: number): number | undefined => amount && amount * share;

/** A share of a probability is taken by the unit as a whole, so its rates stay as they are. */
const shareOfRates = ({ behaviour }: Unit, share: number | undefined): number =>
  behaviour.kind === "partial" ? 1 : (share ?? 1);

class Groups {
  readonly causes: CommonCause[];
  readonly #model: SystemModel;
  readonly #failures: ReadonlyMap<number, CommonFailure>;
  /** The share that each member fails with alone. */
  readonly #alone = new Map<number, number | undefined>();

  constructor(model: SystemModel, failures: readonly CommonFailure[]) {
    const places = new Map(model.units.map(({ name }, unit) => [name, unit]));
    this.#model = model;
    this.#failures = new Map(failures.map((failure) => [failure.unit, failure]));
    this.causes = failures.map(({ unit, shares }) => {
      const sources = (model.units[unit].strikes ?? []).flatMap((name) => places.get(name) ?? []);
      const share = shareOfRates(model.units[unit], shares?.own);
      for (const member of sources) this.#alone.set(member, shares?.alone);
      const ofMember = sources.map((member) => model.units[member].standby ?? {});
      return present({
        kind: "common-cause",
        units: [unit],
        sources,
        standbys:
          shares &&
          ofMember.map(({ rate, life }) => present({ rate: times(rate, share), life: shared(life, share, false) })),
        startFailures: ofMember.map(({ startFailure = 0 }) => startFailure * (shares?.own ?? 0)),
      });
    });
  }

  units(): Unit[] {
    const units = this.#model.units.map((unit, index): Unit => {
      const [alone, { standby }] = [this.#alone.get(index), unit];
      if (alone === undefined || !standby) return unit;
      const share = shareOfRates(unit, alone);
      const own = { rate: times(standby.rate, share), life: shared(standby.life, share, true) };
      return { ...unit, standby: present({ ...standby, ...own, startFailure: times(standby.startFailure, alone) }) };
    });
    for (const {
      units: [event],
      sources,
      standbys = [],
      startFailures,
    } of this.causes) {
      const { hasOwnRepair } = this.#failures.get(event) ?? {};
      // The most that any member gives it, for those who ask only whether and how fast it can fail.
      const standby = present({
        rate: Math.max(0, ...standbys.map(({ rate = 0 }) => rate)) || undefined,
        life: standbys.find(({ life }) => life)?.life,
        repair: hasOwnRepair ? undefined : sources.flatMap((member) => units[member].standby?.repair ?? [])[0],
        startFailure: Math.max(0, ...startFailures) || undefined,
      });
      if (Object.keys(standby).length > 0) units[event] = { ...units[event], standby };
    }
    return units;
  }

  /** The common failures, not yet in a list, that strike any of it or, with `every`, only units of it. */
  #striking(units: readonly number[], test: "some" | "every"): CommonCause[] {
    const listed = new Set(units);
    return this.causes.filter(
      (cause) => !listed.has(cause.units[0]) && cause.sources[test]((unit) => listed.has(unit)),
    );
  }

  #with(units: readonly number[], test: "some" | "every"): number[] {
    return [...units, ...this.#striking(units, test).flatMap((cause) => cause.units)];
  }

  #stresses(rule: Stress): Stress[] {
    const { units } = this.#model;
    const scaled = (own: readonly number[], share: number, isMember: boolean): Stress => ({
      ...rule,
      units: own,
      life: shared(rule.life, share, isMember),
      standbyRate: times(rule.standbyRate, share),
    });
    const byShare = new Map<number, number[]>();
    for (const unit of rule.units) {
      const share =
        (rule.life ?? rule.standbyRate) === undefined ? 1 : shareOfRates(units[unit], this.#alone.get(unit));
      if (!byShare.get(share)?.push(unit)) byShare.set(share, [unit]);
    }
    const ofEvents = this.#striking(rule.units, "some").map(({ units: [event], sources }): Stress => {
      const share = this.#failures.get(event)?.shares?.own;
      const own =
        share === undefined
          ? { ...rule, units: [event], life: undefined, standbyRate: undefined }
          : scaled([event], shareOfRates(units[event], share), false);
      const stressed = sources.filter((member) => rule.units.includes(member));
      return stressed.length < sources.length ? { ...own, sources: stressed } : own;
    });
    return [...[...byShare].map(([share, own]) => scaled(own, share, true)), ...ofEvents];
  }

  /** The common failures that none of some teams or pools names, and that fall to this one by their first member. */
  #fallingTo(own: Policy & { readonly units: readonly number[] }, kind: "team" | "spare-pool"): CommonCause[] {
    const holders = new Map(
      policiesOf(this.#model, kind).flatMap((holder) => holder.units.map((unit) => [unit, holder] as const)),
    );
    return this.causes.filter(
      ({ units: [event], sources }) =>
        !holders.has(event) && sources.flatMap((member) => holders.get(member) ?? [])[0] === own,
    );
  }

  /** The return type makes each new kind of policy say what it does for common failures. */
  policy(policy: Policy): Policy | Policy[] {
    switch (policy.kind) {
      case "stress":
        return this.#stresses(policy);
      case "reveal":
      case "stop-while-down":
        return { ...policy, units: this.#with(policy.units, "some") };
      case "renewal":
        return { ...policy, sources: this.#with(policy.sources, "some"), units: this.#with(policy.units, "every") };
      case "team": {
        const causes = this.#fallingTo(policy, "team");
        const bestRank = ({ sources }: CommonCause): number =>
          Math.min(...sources.map((member) => policy.ranks[policy.units.indexOf(member)] ?? Infinity));
        const ranked = [
          ...policy.units.map((unit, at) => [unit, policy.ranks[at]]),
          ...causes.map((cause) => [cause.units[0], bestRank(cause)]),
        ].sort(([a], [b]) => a - b);
        return { ...policy, units: ranked.map(([unit]) => unit), ranks: ranked.map(([, rank]) => rank) };
      }
      case "spare-pool":
        return { ...policy, sources: this.#fallingTo(policy, "spare-pool").flatMap(({ units }) => units) };
      // These reach a member through the logic, or act on the whole system.
      case "planned-outage":
      case "trigger":
      case "sequence":
      case "exclusion":
      case "common-cause":
      case "restoration":
      case "periodic-renewal":
      case "throughput":
      case "costs":
        return policy;
    }
  }

  gate(gate: DynamicGate): DynamicGate {
    if (gate.kind !== "phases") return gate;
    return { ...gate, phases: gate.phases.map((phase) => ({ ...phase, renewed: this.#with(phase.renewed, "every") })) };
  }
}

/** Shares out what is said of the members of groups. It must come last, once everything has been said. */
export function withCommonCauses(model: SystemModel, failures: readonly CommonFailure[]): SystemModel {
  if (failures.length === 0) return model;
  const groups = new Groups(model, failures);
  return {
    ...model,
    units: groups.units(),
    gates: model.gates.map((gate) => groups.gate(gate)),
    policies: [...model.policies.flatMap((policy) => groups.policy(policy)), ...groups.causes],
  };
}
