// The two notations. `Amount` is a number once resolved, and may be a text with an expression as written.
import type { DistributionSpec } from "../../../math/distributions/distribution.js";
import type { WrittenDistribution } from "../../../schema/distributions.js";

/** A component, one copy (`pump#2`), one mode (`valve.open`), or a named block or gate. */
type Name = string;

type Described<Shape> = Shape & { readonly description?: string };

export interface NetworkLink<Amount = number> {
  readonly from: string;
  readonly to: string;
  readonly via?: Structure<Amount>;
  readonly oneWay?: boolean;
}

export interface NetworkStructure<Amount = number> {
  readonly source?: string;
  readonly target?: string;
  readonly terminals?: "all" | readonly string[];
  /** A map once resolved. */
  readonly nodes?: [string] extends [Amount]
    ? Readonly<Record<string, Structure<Amount>>>
    : ReadonlyMap<string, Structure<Amount>>;
  readonly links: readonly NetworkLink<Amount>[];
}

export type Supply<Amount = number> = Name | { readonly capacity: Amount; readonly via: Structure<Amount> };

type Law<Amount> = [string] extends [Amount] ? WrittenDistribution : DistributionSpec;

/** How a redundant block copes with a failure. */
export interface Covered<Amount = number> {
  readonly coverage?: Amount;
  readonly damage?: Amount;
  readonly humanError?: {
    readonly probability: Amount;
    readonly damage?: Amount;
    readonly decisionTime?: Amount | Law<Amount>;
  };
}

export interface StandbyBlock<Part, Amount = number> extends Covered<Amount> {
  readonly standby: readonly Part[];
  readonly need?: Amount;
  readonly switch?: Part;
  readonly switchBack?: boolean;
  readonly switchingTime?: Amount;
  readonly exclusive?: boolean;
}

export interface RideThrough<Part, Amount = number> {
  readonly rideThrough: Amount;
  readonly of: Part;
  readonly recharge?: Amount;
}

export interface SharedLoad<Amount = number> extends Covered<Amount> {
  readonly loadSharing: readonly Structure<Amount>[];
  readonly need?: Amount;
  readonly factors?: readonly Amount[];
  readonly exponent?: Amount;
  readonly lives?: readonly Law<Amount>[];
}

export type DynamicFormula<Amount = number> =
  | { readonly priorityAnd: readonly Formula<Amount>[]; readonly strict?: boolean }
  | { readonly priorityOr: readonly Formula<Amount>[]; readonly strict?: boolean }
  | { readonly spare: readonly Formula<Amount>[]; readonly switchBack?: boolean; readonly switchingTime?: Amount }
  | StandbyBlock<Formula<Amount>, Amount>
  | RideThrough<Formula<Amount>, Amount>
  | { readonly sequence: readonly Formula<Amount>[] };

/** A part of a block diagram, which says when something works. */
export type Structure<Amount = number> =
  | Name
  | Described<{ readonly series: readonly Structure<Amount>[] }>
  | Described<{ readonly parallel: readonly Structure<Amount>[] } & Covered<Amount>>
  | Described<{ readonly atLeast: Amount; readonly of: readonly Structure<Amount>[] } & Covered<Amount>>
  | Described<{
      readonly consecutiveFailures: Amount;
      readonly of: readonly Structure<Amount>[];
      readonly ring?: boolean;
    }>
  | Described<{ readonly demand: Amount; readonly of: readonly Supply<Amount>[] }>
  | Described<StandbyBlock<Structure<Amount>, Amount>>
  | Described<RideThrough<Structure<Amount>, Amount>>
  | Described<SharedLoad<Amount>>
  | Described<{ readonly network: NetworkStructure<Amount> }>
  | Described<{ readonly circuit: Structure<Amount> }>
  | Described<{ readonly transfer: Name }>;

/** A part of a fault tree, which says when something has failed. */
export type Formula<Amount = number> =
  | Name
  | boolean
  | Described<{ readonly or: readonly Formula<Amount>[] }>
  | Described<{ readonly and: readonly Formula<Amount>[] }>
  | Described<{ readonly atLeast?: Amount; readonly atMost?: Amount; readonly of: readonly Formula<Amount>[] }>
  | Described<{ readonly not: Formula<Amount> }>
  | Described<{ readonly xor: readonly Formula<Amount>[] }>
  | Described<{ readonly iff: readonly Formula<Amount>[] }>
  | Described<{ readonly imply: readonly Formula<Amount>[] }>
  | Described<{ readonly nand: readonly Formula<Amount>[] }>
  | Described<{ readonly nor: readonly Formula<Amount>[] }>
  | Described<{ readonly inhibit: Formula<Amount> | readonly Formula<Amount>[]; readonly condition?: Formula<Amount> }>
  | Described<DynamicFormula<Amount>>
  | Described<{ readonly house: boolean }>
  | Described<{ readonly transfer: Name }>;
