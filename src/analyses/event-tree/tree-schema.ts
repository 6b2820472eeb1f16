import * as v from "valibot";
import type { Path } from "../../common/errors.js";
import { isRecord } from "../../common/records.js";
import { nearest } from "../../common/suggest.js";
import type { Scope } from "../../schema/deferred.js";
import { probability, type WrittenQuantity } from "../../schema/quantities.js";
import { described, dispatch, type Field, keyed, name, namedMap } from "../../schema/shapes.js";
import { linkSharedLogic, namesBeside } from "../systems/compile/link-names.js";
import { formula } from "../systems/schema/logic.js";
import type { Formula } from "../systems/schema/logic-types.js";
import { assumptions } from "../systems/system-analysis.js";

/** A record as written, and a map once resolved. */
type Named<Amount, Value> = [string] extends [Amount] ? Readonly<Record<string, Value>> : ReadonlyMap<string, Value>;

export interface Condition<Amount = number> {
  readonly probability?: Amount;
  readonly event?: Formula<Amount>;
}

export interface Barrier<Amount = number> extends Condition<Amount> {
  readonly barrier: string;
  readonly works: Branch<Amount>;
  readonly fails: Branch<Amount>;
}

export interface Fork<Amount = number> {
  readonly fork: string;
  readonly paths: Named<Amount, Branch<Amount>>;
}

export interface Step<Amount = number> extends Condition<Amount> {
  readonly assume?: Named<Amount, boolean>;
  readonly next: Branch<Amount>;
}

/** The rest of a path. A name is one of the tree's `branches`, or else an outcome. */
export type Branch<Amount = number> = string | Barrier<Amount> | Fork<Amount> | Step<Amount>;

export const branch = v.lazy(() => anyBranch) as Field<Branch<WrittenQuantity>, Branch>;

const end = name("An outcome, or a named branch.");
const shapes = {
  barrier: keyed({
    barrier: name("Something that works or fails."),
    probability: v.optional(probability("The chance that it fails, given the path so far.")),
    event: v.optional(described(formula, "In place of probability: the event or gate that is its failure.")),
    works: described(branch, "What follows if it works."),
    fails: described(branch, "What follows if it fails."),
  }),
  fork: keyed({
    fork: name("Something with any number of states."),
    paths: described(namedMap(branch), "What follows in each state."),
  }),
  next: keyed({
    probability: v.optional(probability("The chance of going this way, given the path so far.")),
    event: v.optional(described(formula, "What must be true to go this way.")),
    assume: v.optional(assumptions),
    next: described(branch, "What follows."),
  }),
};

const anyBranch: v.GenericSchema = dispatch(v.union([end, ...Object.values(shapes)]), (input) => {
  if (!isRecord(input)) return end;
  const has = (...keys: string[]): boolean => Object.keys(input).some((key) => nearest(key, keys) !== undefined);
  return has("barrier", "works", "fails") && !("fork" in input)
    ? shapes.barrier
    : has("fork", "paths")
      ? shapes.fork
      : shapes.next;
});

/** Notes the events that a branch names. It may have mistakes in its shape. */
export function linkBranch(part: unknown, path: Path, scope: Scope): void {
  if (part instanceof Map) for (const [key, inner] of part) linkBranch(inner, [...path, key], scope);
  if (!isRecord(part)) return;
  linkSharedLogic(part.event, [...path, "event"], scope);
  linkSharedLogic(namesBeside(part.assume), [...path, "assume"], scope);
  for (const key of ["tree", "branches", "works", "fails", "paths", "next"])
    linkBranch(part[key], [...path, key], scope);
}
