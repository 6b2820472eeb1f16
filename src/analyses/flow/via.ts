// Reads the structure of a link for what it carries, once it has been compiled for when it has failed.
import type { Path } from "../../common/errors.js";
import { quote } from "../../common/suggest.js";
import { type Literal, nodeOf } from "../../solvers/logic/graph.js";
import type { FlowPart } from "../../system/flow/network.js";
import { dynamicGateOf } from "../../system/model/traverse.js";
import type { AnalysisContext } from "../analysis-type.js";
import { unitParts } from "../systems/compile/flow-parts.js";
import { copiesOf, type NamedLogic } from "../systems/compile/name-resolver.js";
import type { SystemCompiler } from "../systems/compile/system.js";
import type { Structure } from "../systems/schema/logic-types.js";

const hints: Readonly<Record<string, string>> = {
  demand: "Write parallel, which adds up the capacities.",
  rideThrough: "Put a buffer after the link.",
  network: "Write its links as links of this network.",
  coverage: "For a spare that may not start, give it a startFailure.",
};
const meaningless = [...Object.keys(hints), "consecutiveFailures", "circuit", "transfer", "humanError", "damage"];
/** Named blocks can double a structure at each level, and are read by recursion. */
const [mostParts, deepest] = [1_000_000, 200];

function isUnlimited(part: FlowPart): boolean {
  if (!("parts" in part)) return part.kind !== "unit" || part.capacity === Infinity;
  return part.parts.every(isUnlimited);
}

export class ViaReader {
  hasMistakes = false;
  readonly #compiler: SystemCompiler;
  readonly #context: AnalysisContext;
  readonly #literals: ReadonlyMap<string, Literal>;
  readonly #partOf: ReturnType<typeof unitParts>;
  #parts = 0;
  #depth = 0;

  /** `literals` are those of the written groups, by their paths as JSON. */
  constructor(compiler: SystemCompiler, literals: ReadonlyMap<string, Literal>, context: AnalysisContext) {
    this.#compiler = compiler;
    this.#context = context;
    this.#literals = literals;
    this.#partOf = unitParts(compiler.builder.units, context.scope);
  }

  /** A name that stands alone is all its copies side by side. */
  read(structure: Structure, path: Path, owner: NamedLogic): FlowPart {
    if (typeof structure === "string") {
      const parts = this.#named(structure, path, owner);
      return parts.length === 1 ? parts[0] : this.#sum({ kind: "parallel", parts, need: 1 }, path);
    }
    const key = meaningless.find((own) => own in structure);
    if (key) return this.#reject([...path, key], `${key} has no meaning for the flow through a link.`, hints[key]);
    const list = (own: string, parts: readonly Structure[]): FlowPart[] =>
      parts.flatMap((part, index) =>
        typeof part === "string"
          ? this.#named(part, [...path, own, index], owner)
          : this.read(part, [...path, own, index], owner),
      );
    if ("series" in structure) {
      const parts = list("series", structure.series);
      structure.series.forEach((entry, index) => this.#warnOfCopies(entry, [...path, "series", index], owner));
      return { kind: "series", parts, need: parts.length };
    }
    if ("standby" in structure) {
      const literal = this.#literals.get(JSON.stringify(path)) ?? 0;
      const gate = dynamicGateOf(this.#compiler.builder.graph.gates[nodeOf(literal)]);
      return this.#sum(
        { kind: "standby", parts: list("standby", structure.standby), need: structure.need ?? 1, gate },
        path,
      );
    }
    if ("atLeast" in structure)
      return this.#sum({ kind: "parallel", parts: list("of", structure.of), need: structure.atLeast }, path);
    if ("loadSharing" in structure)
      return this.#sum(
        { kind: "parallel", parts: list("loadSharing", structure.loadSharing), need: structure.need ?? 1 },
        path,
      );
    return this.#sum(
      { kind: "parallel", parts: list("parallel", "parallel" in structure ? structure.parallel : []), need: 1 },
      path,
    );
  }

  /** A name alone adds up its copies, so the same is easily expected of it in a series. */
  #warnOfCopies(entry: Structure, path: Path, owner: NamedLogic): void {
    const target = typeof entry === "string" ? this.#compiler.names.resolve(entry, owner) : undefined;
    if (target?.kind !== "units" || target.definition.keys.capacity === undefined || copiesOf(target).length < 2)
      return;
    const name = target.component;
    this.#context.scope.warn(
      path,
      `The copies of ${quote(name)} are in series here, so each must carry the whole flow. To add them up write { parallel: [${name}] }; if series is meant, list them as ${name}#1 and so on.`,
    );
  }

  #sum(group: Extract<FlowPart, { need: number }>, path: Path): FlowPart {
    if (this.hasMistakes || new Set(group.parts.map(isUnlimited)).size < 2) return group;
    return this.#reject(
      path,
      "Some entries of this group have a capacity and some have none, so they cannot be added up.",
      "Give every entry a component with a capacity.",
    );
  }

  #named(name: string, path: Path, owner: NamedLogic): FlowPart[] {
    const target = this.#compiler.names.resolve(name, owner);
    if (target.kind === "unknown") return [];
    if (target.kind === "units") {
      if (target.mode === undefined) return copiesOf(target).map((copy) => this.#partOf(copy));
      return [
        this.#reject(
          path,
          "A whole unit belongs here, not one of its modes.",
          "Give the mode the capacity that it leaves.",
        ),
      ];
    }
    const { logic } = target;
    if (logic.notation !== "structure")
      return [
        this.#reject(path, `${quote(name)} is a gate, which says nothing of capacities.`, "Write it as a block."),
      ];
    if (++this.#parts > mostParts || this.#depth >= deepest)
      this.#context.reject(
        ["links"],
        `The blocks of these links nest more than ${deepest} deep, or are used over a million times.`,
      );
    this.#depth++;
    const part = this.read(logic.body, logic.path, logic);
    this.#depth--;
    return [part];
  }

  #reject(path: Path, message: string, hint?: string): FlowPart {
    this.hasMistakes = true;
    this.#context.scope.report(path, message, hint);
    return { kind: "limit", capacity: 0 };
  }
}
