import type { Control } from "../../../common/control.js";
import type { Path } from "../../../common/errors.js";
import type { BooleanGraph, Literal } from "../../../solvers/logic/graph.js";
import type { SystemBuilder } from "../../../system/model/builder.js";
import type { Target } from "./name-resolver.js";

/** A group, a constant or the use of a name, at its place in the study. */
export interface WrittenPart {
  readonly path: Path;
  /** One for each copy that it stands for. */
  readonly literals: readonly Literal[];
  /** For the name of a component: those copies. */
  readonly units?: readonly string[];
  /** For the name of a block or gate: where that is written. */
  readonly definition?: Path;
}

/** What the compilers of the two notations need from the system around them. Literals are true for "has failed". */
export interface CompileSite {
  readonly graph: BooleanGraph;
  /** For what makes units depend on each other. */
  readonly builder: (path: Path) => SystemBuilder;
  readonly control: Control;
  /** Only mistakes are wanted, so costly expansions may be skipped. */
  readonly isCheckOnly: boolean;
  /** Some name has no value yet, so a list may be longer than it looks. */
  readonly isIncomplete: () => boolean;
  readonly targetOf: (name: string) => Target;
  /** One literal for each copy that the name stands for. */
  readonly named: (name: string, path: Path, isTransfer?: boolean) => Literal[];
  /** Tells of the literal of a part that is not a name. */
  readonly note: (path: Path, literal: Literal) => void;
  /** The site for the wiring of a circuit, where a unit fails by being open, or by not being shorted. */
  readonly inCircuit: (mode: "open" | "short", path: Path) => CompileSite;
  readonly isComponent: (name: string) => boolean;
  readonly warn: (path: Path, message: string) => void;
  /** Reports a mistake, and gives a stand-in so that compiling can go on. */
  readonly reject: (path: Path, message: string, hint?: string) => Literal;
}

export type Compile<Part> = (part: Part, path: Path, site: CompileSite) => Literal;

/** The same compiler, which also notes each part that it compiles. */
export const noting =
  <Part>(compile: Compile<Part>): Compile<Part> =>
  (part, path, site) => {
    const literal = compile(part, path, site);
    if (typeof part !== "string") site.note(path, literal);
    return literal;
  };

/** The literals of a list, in which a name stands for all its copies. */
export function compileList<Part>(
  parts: readonly Part[],
  path: Path,
  site: CompileSite,
  compile: Compile<Part>,
): Literal[] {
  return parts.flatMap((part, index) =>
    typeof part === "string" ? site.named(part, [...path, index]) : compile(part, [...path, index], site),
  );
}

/** The literal of a name that stands alone. */
export function compileName(name: string, path: Path, site: CompileSite, isTransfer = false): Literal {
  const literals = site.named(name, path, isTransfer);
  if (literals.length === 1) return literals[0];
  return site.reject(
    path,
    `"${name}" stands for ${literals.length} copies, and one thing belongs here.`,
    `Say how they combine, in a list such as parallel or series (and, or in a tree), or name one copy: ${name}#1.`,
  );
}

/** Whether a list has the `k` entries that `key` asks for. If not, that is reported. */
export function hasEnough(key: string, k: number, inputs: readonly Literal[], path: Path, site: CompileSite): boolean {
  if (k <= inputs.length) return true;
  if (!site.isIncomplete())
    site.reject(
      [...path, key],
      `${key} is ${k}, but the list has only ${inputs.length}.`,
      "For several copies of a component, give it a count.",
    );
  return false;
}
