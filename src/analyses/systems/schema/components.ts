import * as v from "valibot";
import { CalculationError, type Path } from "../../../common/errors.js";
import { limits } from "../../../common/limits.js";
import { isRecord } from "../../../common/records.js";
import { inWords, quote } from "../../../common/suggest.js";
import { decimalComplement } from "../../../math/complement.js";
import { createDistribution } from "../../../math/distributions/create.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import { exponential } from "../../../math/distributions/weibull.js";
import { Deferred, type Scope, type Unresolved, unresolved } from "../../../schema/deferred.js";
import { distribution, normalisedShares } from "../../../schema/distributions.js";
import { count, duration, probability, quantity, rate } from "../../../schema/quantities.js";
import {
  deferring,
  derived,
  described,
  dispatch,
  type Field,
  flag,
  keyed,
  name,
  namedMap,
  type Reject,
  text,
} from "../../../schema/shapes.js";
import type { Maintenance } from "../../../system/features/maintenance.js";
import { chanceAt } from "../../../system/methods/decision-diagram/unit-curve.js";
import type { Behaviour, Mode } from "../../../system/model/unit.js";
import { careEntries, careOf, modeCare, modeCareEntries, type UnitCare } from "./component-care.js";
import { maintenanceEntries, maintenanceOf, type MaintenanceOfCopy } from "./maintenance.js";
import { proofTest, testedBehaviour } from "./proof-test.js";

/** A kind of unit, as the study defines it. */
export interface Component {
  /** As written, with those taken from `like` filled in. */
  readonly keys: ComponentKeys;
  readonly behaviour: Behaviour;
  readonly modes: readonly Mode[];
  readonly care: UnitCare;
  readonly maintenanceOf: MaintenanceOfCopy;
}

/** The maintenance of a component, or of its copy `NAME#n`. */
export function maintenanceOfUnit(
  unit: string,
  { keys: { count: copies = 1 }, maintenanceOf: ofCopy }: Component,
): Maintenance | undefined {
  return ofCopy(copies > 1 ? Number(unit.slice(unit.lastIndexOf("#") + 1)) - 1 : 0, copies);
}

class ComponentReference extends Deferred {
  readonly #name: string;

  constructor(componentName: string) {
    super();
    this.#name = componentName;
  }

  link(path: Path, scope: Scope): void {
    if (scope.has("components", this.#name)) scope.need("components", this.#name);
    else
      scope.report(
        path,
        `There is no component named ${quote(this.#name)}.`,
        scope.suggestName(this.#name, ["components"]),
      );
  }

  resolve(_: Path, scope: Scope): unknown {
    return scope.resolved("components", this.#name);
  }
}

const modeShare = probability("The share of the unit's failures that are in this mode.");
const ownMode = keyed({
  rate: v.optional(rate("The constant rate of failing in this mode.")),
  probability: v.optional(probability("The fixed chance of being failed in this mode.")),
  share: v.optional(modeShare),
  capacity: v.optional(
    quantity("number", "What it still carries in this mode, in a flow network or a throughput; 0 by default.", {
      min: 0,
      insteadOfPercentage: "Write what the unit still carries. For 70 % of a capacity of 120, write 84 or 70 % * 120.",
    }),
  ),
  ...modeCareEntries,
});
const mode: Field<
  v.InferInput<typeof modeShare | typeof ownMode>,
  v.InferOutput<typeof modeShare | typeof ownMode>
> = dispatch(v.union([modeShare, ownMode]), (input) => (isRecord(input) ? ownMode : modeShare));

const ownKeys = keyed({
  description: v.optional(text("What it is, for reports.")),
  rate: v.optional(rate("A constant failure rate.")),
  mtbf: v.optional(quantity("time", "The inverse of a constant failure rate.", { above: 0 })),
  life: v.optional(distribution("time", "The distribution of its time to failure.")),
  probability: v.optional(probability("A fixed chance of being failed.")),
  reliability: v.optional(probability("A fixed chance of working.")),
  over: v.optional(
    quantity("time", "The time that probability or reliability was quoted for, which makes it a constant rate.", {
      above: 0,
    }),
  ),
  modes: v.optional(
    described(namedMap(mode), "Ways of failing that exclude each other: each a share, or its own rate or probability."),
  ),
  mttr: v.optional(duration("The mean of an exponential repair time.")),
  repair: v.optional(distribution("time", "The distribution of its repair time.")),
  test: v.optional(described(proofTest, "Its failures stay hidden until a periodic test finds them.")),
  exposure: v.optional(duration("Its own time at risk: it then has the fixed chance of being failed at that time.")),
  ...careEntries,
  ...maintenanceEntries,
  unquantified: v.optional(flag("In place of how it fails: no figure is known, so only the logic is analysed.")),
  count: v.optional(count("The number of independent copies.", 1, limits.units)),
  capacity: v.optional(quantity("number", "What it supplies towards a demand.", { min: 0 })),
  undeveloped: v.optional(flag("Draws it in fault trees as an event that was not taken further.")),
});
export type ComponentKeys = v.InferOutput<typeof ownKeys>;

const failureKeys = ["rate", "mtbf", "life", "probability", "reliability"] as const;
const repairKeys = ["mttr", "repair"] as const;
const waitingKeys = ["standbyRate", "standbyLife", "dormancy"] as const;

/** The keys that say the same thing as this one in another way. */
export const rivalsOf = (key: unknown): readonly string[] =>
  [failureKeys, repairKeys, waitingKeys]
    .find((keys) => keys.some((one) => one === key))
    ?.filter((one) => one !== key) ?? [];

const hasOwnModes = ({ modes }: ComponentKeys): boolean =>
  [...(modes?.values() ?? [])].some((entry) => typeof entry !== "number" && entry.share === undefined);

/** A component's own way of failing, or of repair, replaces the other's whole, whichever keys either used. */
export function inherit(base: ComponentKeys, own: ComponentKeys): ComponentKeys {
  const failsOtherwise = failureKeys.some((key) => own[key] !== undefined) || hasOwnModes(own);
  const replaced = new Set<string>([
    ...(failsOtherwise ? [...failureKeys, "over", "unquantified", ...(hasOwnModes(base) ? ["modes"] : [])] : []),
    ...(repairKeys.some((key) => own[key] !== undefined) ? repairKeys : []),
    ...(waitingKeys.some((key) => own[key] !== undefined) ? waitingKeys : []),
  ]);
  return { ...Object.fromEntries(Object.entries(base).filter(([key]) => !replaced.has(key))), ...own };
}

/** The modes' shares, and the rate or probability that they add up to if they have their own. */
function readModes(
  { modes: written }: ComponentKeys,
  reject: Reject,
): { modes: Mode[]; total?: ComponentKeys } | Unresolved {
  const entries = [...(written ?? [])];
  if (entries.length === 0) return { modes: [] };
  const named = (shares: readonly number[]): Mode[] =>
    entries.map(([modeName], index) => ({ name: modeName, share: shares[index], ...modeCare(entries[index][1]) }));
  const waysOf = (entry: v.InferOutput<typeof ownMode>): number =>
    [entry.rate, entry.probability, entry.share].filter((way) => way !== undefined).length;
  const values = entries.map(([, entry]) =>
    typeof entry !== "number" && waysOf(entry) === 1 ? (entry.share ?? entry) : entry,
  );
  if (values.every((entry) => typeof entry === "number")) {
    const shares = normalisedShares(values);
    return shares
      ? { modes: named(shares) }
      : reject(
          ["modes"],
          "The shares of the modes must sum to 1.",
          "For chances of their own write open: { probability: 0.03 }.",
        );
  }
  for (const key of ["rate", "probability"] as const) {
    const parts = values.map((entry) => (typeof entry === "number" || waysOf(entry) > 1 ? undefined : entry[key]));
    if (!parts.every((part) => part !== undefined)) continue;
    const total = parts.reduce((sum, part) => sum + part, 0);
    if (key === "probability" && total > 1 + 1e-12)
      return reject(["modes"], "The probabilities of the modes sum to more than 1.");
    const modes = named(parts.map((part) => (total > 0 ? part / total : 1 / parts.length)));
    return { modes, total: { [key]: key === "probability" ? Math.min(1, total) : total } };
  }
  return reject(["modes"], "Give every mode in the same way: as a share, a rate or a probability.");
}

type PlainBehaviour = Extract<Behaviour, { kind: "fixed" | "timed" }>;

function failureOf(keys: ComponentKeys, reject: Reject): PlainBehaviour | Unresolved {
  const timed = (life: Distribution): PlainBehaviour => ({ kind: "timed", life });
  const { probability: down, reliability: up, over } = keys;
  const chance =
    down !== undefined
      ? { down, up: decimalComplement(down) }
      : up !== undefined
        ? { up, down: decimalComplement(up) }
        : undefined;
  if (over !== undefined) {
    if (!chance || chance.up === 0)
      return reject(["over"], "over goes with a probability below 1 or a reliability above 0.");
    return timed(exponential((chance.down < 0.5 ? -Math.log1p(-chance.down) : -Math.log(chance.up)) / over));
  }
  if (chance) return { kind: "fixed", chance };
  return timed(keys.life ? createDistribution(keys.life) : exponential(keys.rate ?? 1 / (keys.mtbf ?? Infinity)));
}

function behaviourOf(keys: ComponentKeys, reject: Reject): PlainBehaviour | Unresolved {
  const failure = failureOf(keys, reject);
  const repairKey = repairKeys.find((key) => keys[key] !== undefined);
  if (failure === unresolved || repairKey === undefined) return failure;
  if (failure.kind === "fixed") {
    return reject(
      [repairKey],
      "A component with a fixed probability has no repair.",
      "Give it a rate, mtbf or life, or take the repair out.",
    );
  }
  const repair = createDistribution(
    keys.repair ??
      (keys.mttr ? { distribution: "exponential", rate: 1 / keys.mttr } : { distribution: "fixed", value: 0 }),
  );
  if (repair.mean === Infinity)
    return reject(
      [repairKey],
      "This repair time has no finite mean.",
      "For a unit that is never repaired, leave the repair out.",
    );
  if (failure.life.survival(0) === 0) return reject(["life"], "A unit that is repaired needs a life above 0.");
  return { ...failure, repair };
}

function withTestAndExposure(
  plain: PlainBehaviour,
  { test, exposure }: ComponentKeys,
  reject: Reject,
): Behaviour | Unresolved {
  if (!test && exposure === undefined) return plain;
  if (plain.kind === "fixed")
    return reject(
      [test ? "test" : "exposure"],
      "This does nothing to a component with a fixed probability.",
      "Give it a rate, or take this out.",
    );
  const behaviour = test ? testedBehaviour(test, plain.life, plain.repair, reject) : plain;
  if (behaviour === unresolved || exposure === undefined) return behaviour;
  try {
    return { kind: "fixed", chance: chanceAt(behaviour, exposure) };
  } catch (error) {
    if (!(error instanceof CalculationError)) throw error;
    return reject(["exposure"], error.problems[0].message);
  }
}

export function readComponent(keys: ComponentKeys, reject: Reject, scope: Scope, path: Path): Component | Unresolved {
  const ways = [
    ...failureKeys.filter((key) => keys[key] !== undefined),
    ...(hasOwnModes(keys) ? ["modes"] : []),
    ...(keys.unquantified ? ["unquantified"] : []),
  ];
  const repairs = repairKeys.filter((key) => keys[key] !== undefined);
  const clashes = [ways, repairs].filter((given) => given.length > 1);
  for (const given of clashes)
    reject([given[1]], `${inWords(given, "and")} say the same thing in different ways.`, "Keep one of them.");
  if (ways.length === 0)
    return reject([], "This component does not say how it fails.", `Give one of ${inWords(failureKeys)}.`);
  for (const [modeName, own] of keys.modes ?? [])
    if (typeof own !== "number" && own.capacity !== undefined && !(own.capacity <= (keys.capacity ?? -1)))
      return reject(
        ["modes", modeName, "capacity"],
        "A mode's capacity needs a capacity of the component that is no less.",
      );
  const read = readModes(keys, reject);
  if (read === unresolved || clashes.length > 0) return unresolved;
  const behaviour = behaviourOf({ ...keys, ...read.total }, reject);
  if (behaviour === unresolved) return unresolved;

  for (const key of ["life", "repair"] as const) {
    const times = behaviour.kind === "timed" ? behaviour[key] : undefined;
    if (!times || times.quantile(0) >= 0 || times.cdf(0) < 1e-9) continue;
    scope.warn(
      [...path, key],
      `This distribution gives a negative time with probability ${times.cdf(0).toPrecision(2)}; such times count as 0.`,
    );
  }
  const whole = withTestAndExposure(behaviour, keys, reject);
  const care = whole === unresolved ? unresolved : careOf(keys, whole, read.modes, reject);
  if (whole === unresolved || care === unresolved) return unresolved;
  const maintenance = maintenanceOf(
    keys,
    whole,
    whole.kind === "tested" || care.isHidden === true || read.modes.some(({ isHidden }) => isHidden),
    reject,
  );
  return maintenance === unresolved
    ? unresolved
    : { keys, behaviour: whole, modes: read.modes, care, maintenanceOf: maintenance };
}

const like: Field<string | number, Component> = deferring(
  name("A component whose keys this one takes, unless it gives its own."),
  (other) => new ComponentReference(other),
);

export const component = derived(
  keyed({ ...ownKeys.entries, like: v.optional(like) }),
  ({ like: base, ...own }, reject, scope, path) =>
    readComponent(base ? inherit(base.keys, own) : own, reject, scope, path),
);
