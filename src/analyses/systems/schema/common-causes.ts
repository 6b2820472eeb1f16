import * as v from "valibot";
import type { Path } from "../../../common/errors.js";
import { limits } from "../../../common/limits.js";
import { present } from "../../../common/records.js";
import { inWords, quote } from "../../../common/suggest.js";
import { exponential } from "../../../math/distributions/weibull.js";
import { Deferred, type Scope, type Unresolved, unresolved } from "../../../schema/deferred.js";
import { normalisedShares } from "../../../schema/distributions.js";
import { anyQuantity, probability, quantity } from "../../../schema/quantities.js";
import {
  choice,
  deferring,
  derived,
  described,
  type Field,
  flag,
  keyed,
  listOf,
  name,
  type Reject,
  text,
  variantBy,
} from "../../../schema/shapes.js";
import { areAlike, measured, type Quantity } from "../../../schema/units.js";
import { commonMaintenance } from "../../../system/features/common-cause-maintenance.js";
import {
  alphaFactorShares,
  amountOf,
  betaFactorShares,
  choose,
  greekLetterShares,
  phiFactorShares,
  shockAmounts,
  subsetsOf,
  withAmount,
  withShareOfHazard,
  withTestsOf,
} from "../../../system/features/common-cause-models.js";
import { signatureOf } from "../../../system/methods/markov/erlang-stages.js";
import type { Behaviour, Unit } from "../../../system/model/unit.js";
import { parseUnitName } from "../compile/link-names.js";
import { copiesOf } from "../compile/name-resolver.js";
import { type Component, maintenanceOfUnit } from "./components.js";

/** Units that can fail together, with the independent events that they are expanded into. */
export interface CommonCauseGroup {
  readonly name: string;
  /** As written. */
  readonly keys: GroupKeys;
  readonly members: readonly string[];
  /** How each member fails by itself. */
  readonly alone: ReadonlyMap<string, Behaviour>;
  /** By order from 1, the share of a member's total that each subset has. Shocks from outside have none. */
  readonly shares: readonly number[] | undefined;
  /** One for each subset that can fail together. */
  readonly shocks: readonly Unit[];
}

interface Members {
  readonly units: readonly string[];
  readonly definition: Component;
}

class MemberReference extends Deferred {
  readonly #name: string;

  constructor(member: string) {
    super();
    this.#name = member;
  }

  link(path: Path, scope: Scope): void {
    const unit = parseUnitName(this.#name, scope);
    if (unit) scope.need("components", unit.component);
    else
      scope.report(
        path,
        `There is no component named ${quote(this.#name)}.`,
        scope.suggestName(this.#name, ["components"]),
      );
  }

  resolve(path: Path, scope: Scope): Members | Unresolved {
    const unit = parseUnitName(this.#name, scope);
    const definition = unit && (scope.resolved("components", unit.component) as Component | Unresolved);
    if (!unit || !definition || definition === unresolved) return unresolved;
    const hasModes = definition.modes.length > 0 || unit.mode !== undefined;
    if (!hasModes && (unit.copy ?? 1) <= (definition.keys.count ?? 1))
      return { units: copiesOf({ kind: "units", ...unit, definition }), definition };
    scope.report(
      path,
      hasModes
        ? "A member of a common-cause group cannot have failure modes."
        : `${quote(unit.component)} has no copy ${unit.copy}.`,
    );
    return unresolved;
  }
}

const member: Field<string | number, Members> = deferring(
  name("A component, which stands for all its copies, or one copy."),
  (written) => new MemberReference(written),
);
const common = {
  description: v.optional(text("What the members have in common, for reports.")),
  members: described(listOf(member), "The units that can fail together. They must fail alike."),
  mttr: v.optional(
    quantity("time", "The mean time to repair a common failure; that of the members by default.", { above: 0 }),
  ),
};
const split = v.optional(
  described(
    choice(["rate", "probability"]),
    "What the factors divide: the failure rate, or the probability at each time. By default a constant rate, or the hazard of an unrepaired Weibull life.",
  ),
);
const factors = (meaning: string): Field<readonly (string | number)[], readonly number[]> =>
  described(listOf(probability("A factor.")), meaning);

const written = variantBy("model", {
  "beta-factor": keyed({
    model: v.literal("beta-factor"),
    ...common,
    split,
    beta: probability("The share of a member's failures that strike all members."),
  }),
  "multiple-greek-letter": keyed({
    model: v.literal("multiple-greek-letter"),
    ...common,
    split,
    factors: factors("Beta, gamma, delta, and so on."),
  }),
  "alpha-factor": keyed({
    model: v.literal("alpha-factor"),
    ...common,
    split,
    factors: factors("The shares of failure events that strike one member, two, and so on."),
    staggered: v.optional(flag("The members are tested in turn, not all at once.")),
  }),
  "phi-factor": keyed({
    model: v.literal("phi-factor"),
    ...common,
    split,
    factors: factors("The share of a member's total for each subset of one member, two, and so on."),
  }),
  "binomial-failure-rate": keyed({
    model: v.literal("binomial-failure-rate"),
    ...common,
    shock: anyQuantity("The rate or probability of a shock that members may survive."),
    failureGivenShock: probability("The chance that such a shock fails any one member."),
    lethalShock: v.optional(anyQuantity("The rate or probability of a shock that fails all members.")),
  }),
});

export type GroupKeys = v.InferOutput<typeof written>;
type ShockKeys = Extract<GroupKeys, { model: "binomial-failure-rate" }>;

function sharesOf(keys: Exclude<GroupKeys, ShockKeys>, size: number, reject: Reject): number[] | Unresolved {
  if (keys.model === "beta-factor") return betaFactorShares(size, keys.beta);
  const most = keys.model === "multiple-greek-letter" ? size - 1 : size;
  if (keys.factors.length > most)
    return reject(["factors"], `A group of ${size} takes at most ${most} of these factors.`);
  if (keys.model === "multiple-greek-letter") return greekLetterShares(size, keys.factors);
  // Published factors are rounded, so their sum is rarely 1 exactly.
  if (Math.abs(keys.factors.reduce((sum, factor) => sum + factor) - 1) > 1e-3)
    return reject(["factors"], "These factors must sum to 1.");
  if (keys.model === "phi-factor") return phiFactorShares(size, keys.factors);
  return alphaFactorShares(size, normalisedShares(keys.factors) ?? keys.factors, keys.staggered ?? false);
}

function shockBehaviours(
  keys: ShockKeys,
  total: Behaviour,
  size: number,
  reject: Reject,
): (Behaviour | undefined)[] | Unresolved {
  const own = amountOf(total);
  if (own === undefined)
    return reject(
      ["members"],
      "The binomial failure rate model needs members with a constant rate or a fixed probability.",
    );
  const isFixed = total.kind === "fixed";
  const fits = (given: Quantity | undefined): boolean =>
    !given || (areAlike(given, measured(0, isFixed ? "number" : "rate")) && given.value >= 0);
  const misfit = (["shock", "lethalShock"] as const).find((key) => !fits(keys[key]));
  if (misfit)
    return reject(
      [misfit],
      `These members have ${isFixed ? "a probability" : "a rate"}, so ${misfit} must be one too.`,
    );
  const amounts = shockAmounts(size, own, keys.shock.value, keys.failureGivenShock, keys.lethalShock?.value ?? 0);
  if (isFixed && Math.max(keys.shock.value, ...amounts) > 1)
    return reject(["shock"], "These probabilities come to more than 1.");
  return amounts.map((amount, index) =>
    amount > 0 || index === 0 ? withAmount(total, amount, index === 0 ? 1 : 0) : undefined,
  );
}

/** How each subset fails, by order from 1; undefined for an order that never does. */
function behavioursOf(
  keys: GroupKeys,
  total: Behaviour,
  size: number,
  reject: Reject,
): (Behaviour | undefined)[] | Unresolved {
  if (keys.model === "binomial-failure-rate") return shockBehaviours(keys, total, size, reject);
  const shares = sharesOf(keys, size, reject);
  if (shares === unresolved) return unresolved;
  const amount = keys.split === "probability" && total.kind !== "fixed" ? undefined : amountOf(total);
  if (keys.split === "rate" && (amount === undefined || total.kind === "fixed"))
    return reject(["split"], "These members have no constant rate to divide.");
  return shares.map((share, index) => {
    if (!(share > 0) && index > 0) return undefined;
    if (amount !== undefined) return withAmount(total, share * amount, share);
    const dividesHazard = keys.split === undefined && keys.mttr === undefined;
    return (dividesHazard ? withShareOfHazard(total, share) : undefined) ?? { kind: "partial", share, of: total };
  });
}

function withRepair(behaviour: Behaviour, mttr: number): Behaviour {
  if (behaviour.kind === "partial") return { ...behaviour, of: withRepair(behaviour.of, mttr) };
  if (behaviour.kind === "tested") return { ...behaviour, repairRate: 1 / mttr };
  return behaviour.kind === "timed" ? { ...behaviour, repair: exponential(1 / mttr) } : behaviour;
}

/** Members may be tested at different times. */
const kindOf = ({ behaviour, care }: Component): string => signatureOf([withTestsOf(behaviour, []), care.delay]);

function readGroup(keys: GroupKeys, reject: Reject, scope: Scope, path: Path): CommonCauseGroup | Unresolved {
  const group = String(path.at(-1));
  const members = keys.members.flatMap(({ units }) => units);
  const first = keys.members[0].definition;
  const total = first.behaviour;
  const odd = keys.members.findIndex(({ definition }) => kindOf(definition) !== kindOf(first));
  if (odd >= 0)
    return reject(
      ["members", odd],
      "The members of a group must fail and be repaired alike.",
      "Define this one with like.",
    );
  if (new Set(members).size < members.length) return reject(["members"], "A unit is listed twice.");
  if (members.length < 2) return reject(["members"], "A group needs two members or more.");
  if (keys.mttr !== undefined && total.kind === "fixed")
    return reject(["mttr"], "Members with a fixed probability have no repair.");
  const behaviours = behavioursOf(keys, total, members.length, reject);
  if (behaviours === unresolved) return unresolved;
  const [, ...together] = behaviours;
  const shares = keys.model === "binomial-failure-rate" ? undefined : sharesOf(keys, members.length, reject);
  if (shares === unresolved) return unresolved;
  const events = together.reduce(
    (sum, behaviour, index) => sum + (behaviour ? choose(members.length, index + 2) : 0),
    0,
  );
  if (events > limits.commonCauseEvents)
    return reject(
      ["members"],
      `This group expands to more than ${limits.commonCauseEvents} events.`,
      "Use the beta factor, or fewer factors.",
    );
  const hidden = new Set(keys.members.flatMap(({ units, definition }) => (definition.care.isHidden ? units : [])));
  const owners = new Map(keys.members.flatMap(({ units, definition }) => units.map((unit) => [unit, definition])));
  const testedAs = (behaviour: Behaviour, struck: readonly string[]): Behaviour =>
    withTestsOf(
      behaviour,
      struck.flatMap((unit) => owners.get(unit)?.behaviour ?? []),
    );
  const alone = new Map(members.map((unit) => [unit, testedAs(behaviours[0] ?? total, [unit])]));
  const maintenanceOf = (struck: readonly string[]): ReturnType<typeof commonMaintenance> =>
    commonMaintenance(
      struck.map((unit) => {
        const owner = owners.get(unit);
        return owner && maintenanceOfUnit(unit, owner);
      }),
    );
  const { unlike } = maintenanceOf(members);
  if (unlike.length > 0)
    scope.warn(
      [...path, "members"],
      `These members differ in ${inWords(unlike, "and")}, which therefore has no effect on their common failures.`,
    );
  const costOf = (struck: readonly string[]): number =>
    struck.reduce((sum, unit) => sum + (owners.get(unit)?.keys.repairCost ?? 0), 0);
  const shocks = together.flatMap((behaviour, index) =>
    behaviour
      ? subsetsOf(members, index + 2).map((struck) => ({
          name: `${group} [${struck.length === members.length ? "all" : struck.join(", ")}]`,
          behaviour: testedAs(keys.mttr === undefined ? behaviour : withRepair(behaviour, keys.mttr), struck),
          modes: [],
          strikes: struck,
          ...present({ maintenance: maintenanceOf(struck).maintenance, repairCost: costOf(struck) || undefined }),
          ...(first.care.delay && { delay: first.care.delay }),
          ...(struck.every((unit) => hidden.has(unit)) && { isHidden: true }),
        }))
      : [],
  );
  return { name: group, keys, members, alone, shares, shocks };
}

export const commonCauseGroup = derived(written, readGroup);

/** The group of each unit that is in one. A unit in two is reported. */
export function groupsByMember(scope: Scope): Map<string, CommonCauseGroup> {
  const groups = new Map<string, CommonCauseGroup>();
  for (const group of scope.namesIn("commonCauses")) {
    const resolved = scope.resolved("commonCauses", group) as CommonCauseGroup | Unresolved;
    if (resolved === unresolved) continue;
    for (const unit of resolved.members) {
      if (groups.has(unit))
        scope.report(
          ["commonCauses", group, "members"],
          `${quote(unit)} is in another group too.`,
          "A unit can be in one group only.",
        );
      groups.set(unit, resolved);
    }
  }
  return groups;
}
