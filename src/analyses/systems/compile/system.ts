import { dependencyOrder } from "../../../common/dependency-order.js";
import { BathtubError, type Path } from "../../../common/errors.js";
import { quote, suggest } from "../../../common/suggest.js";
import { FALSE, type Literal, not, TRUE } from "../../../solvers/logic/graph.js";
import { refusalBy } from "../../../system/features/support.js";
import { asIndependent, diagramSupport } from "../../../system/methods/decision-diagram/support.js";
import { SystemBuilder, type UnitLiterals } from "../../../system/model/builder.js";
import type { IndependentModel, SystemModel } from "../../../system/model/model.js";
import type { Unit } from "../../../system/model/unit.js";
import type { AnalysisContext } from "../../analysis-type.js";
import { type CommonCauseGroup, groupsByMember } from "../schema/common-causes.js";
import { type Component, maintenanceOfUnit } from "../schema/components.js";
import { compileDependency, type UnitsNamed } from "./dependency.js";
import { unitsUnder } from "./dynamic.js";
import { compileFormula } from "./formula.js";
import { namesIn } from "./link-names.js";
import { copiesOf, type NamedLogic, NameResolver, type UnitTarget } from "./name-resolver.js";
import type { CompileSite, WrittenPart } from "./site.js";
import { compileStructure } from "./structure.js";

/** What counts as a unit's failure: any failure, or in a circuit's wiring, being open or not being shorted. */
type Reading = "failed" | "open" | "short";

type Compiled = Record<Reading, Map<NamedLogic, Literal>>;
const nothingCompiled = (): Compiled => ({ failed: new Map(), open: new Map(), short: new Map() });

/** Names that are taken as true (failed) or false, whatever they stand for. */
export type Assumptions = ReadonlyMap<string, boolean>;

/** Turns the study's notations into the one system model. */
export class SystemCompiler {
  readonly builder = new SystemBuilder();
  readonly names: NameResolver;
  /** The first unit so far of which no figure is known. */
  unquantified: string | undefined;
  readonly #context: AnalysisContext;
  readonly #isCheckOnly: boolean;
  readonly #units = new Map<string, UnitLiterals>();
  readonly #groups: ReadonlyMap<string, CommonCauseGroup>;
  readonly #shocks = new Map<Unit, UnitLiterals>();
  readonly #stops = new Map<string, Literal[]>();
  readonly #compiledUnder = new Map<string, Compiled>();
  #compiled = nothingCompiled();
  #assumed: Assumptions = new Map();
  /** Only kept when they are asked for. */
  #written: WrittenPart[] | undefined;
  #isIncomplete = false;
  #hasMistakes = false;

  constructor(context: AnalysisContext, isCheckOnly: boolean, groups = groupsByMember(context.scope)) {
    this.names = new NameResolver(context.scope);
    this.#context = context;
    this.#isCheckOnly = isCheckOnly;
    this.#groups = groups;
  }

  /** Sets the assumptions for all that is compiled from now on. */
  assume(assumed: Assumptions = new Map()): void {
    const key = JSON.stringify([...assumed].map((entry) => JSON.stringify(entry)).sort());
    this.#compiled = this.#compiledUnder.get(key) ?? nothingCompiled();
    this.#compiledUnder.set(key, this.#compiled);
    this.#assumed = assumed;
  }

  /** Has some units, which are not yet compiled, count as failed while `stop` is true. */
  stopWith(units: readonly string[], stop: Literal): void {
    for (const name of units) this.#stops.set(name, [...(this.#stops.get(name) ?? []), stop]);
  }

  /** The literal for the failure of some logic. Named parts are compiled first, so their chains can be any length. */
  literalOf(logic: NamedLogic, reading: Reading = "failed"): Literal {
    const compiled = this.#compiled[reading];
    const known = compiled.get(logic);
    if (known !== undefined) return known;
    const inputsOf = (user: NamedLogic): NamedLogic[] =>
      namesIn(user.body, user.path).flatMap(({ name, isTransfer, isInCircuit }) => {
        const target = this.names.resolve(name, user, isTransfer);
        // What is assumed has no bearing on the system, but its parts are drawn all the same.
        const isWanted = !this.#assumed.has(name) || this.#written !== undefined;
        return target.kind === "logic" && !isInCircuit && isWanted && !compiled.has(target.logic) ? [target.logic] : [];
      });
    const order = dependencyOrder([logic], inputsOf);
    // The stand-ins end a cycle, which linking has already reported.
    for (const part of order) compiled.set(part, FALSE);
    for (const part of order) {
      const site = this.#siteFor(part, reading);
      compiled.set(
        part,
        part.notation === "structure"
          ? compileStructure(part.body, part.path, site)
          : compileFormula(part.body, part.path, site),
      );
    }
    for (const part of order)
      part.dependencies?.forEach((rule, index) => {
        const units: UnitsNamed = (names, path) => this.unitsNamed(names, path, part, true);
        compileDependency(rule, [...part.path.slice(0, 2), "dependencies", index], this.#siteFor(part, reading), units);
      });
    return compiled.get(logic) ?? FALSE;
  }

  /** Compiles `root`, and gives every part under it after those inside it. Undefined if any could not be compiled. */
  writtenParts(root: NamedLogic): readonly WrittenPart[] | undefined {
    this.#written = [];
    this.literalOf(root);
    return this.#hasMistakes || this.#isIncomplete ? undefined : this.#written;
  }

  /** The units that names stand for: of a block, all under it. With `mayAdd` false, only those in the system already. */
  unitsNamed(names: readonly string[], path: Path, owner: NamedLogic, mayAdd: boolean): number[] {
    const { scope } = this.#context;
    const found = names.flatMap((name, index) => {
      const isGroup = scope.has("commonCauses", name) && !scope.has("components", name);
      const target = isGroup ? undefined : this.names.resolve(name, owner);
      if (target?.kind === "units" && target.mode !== undefined)
        this.#reject([...path, index], "A whole unit belongs here, not one of its modes.");
      const known = (): (Literal | undefined)[] => {
        if (!target) return this.commonFailuresOf(name).map(({ failed }) => failed);
        if (target.kind === "units") return copiesOf(target).map((copy) => this.#units.get(copy)?.failed);
        return target.kind === "logic" ? [this.#compiled.failed.get(target.logic)] : [];
      };
      const literals =
        mayAdd && target
          ? this.#siteFor(owner, "failed").named(name, [...path, index])
          : known().flatMap((literal) => literal ?? []);
      // What an assumption took out of the system is meant to be absent.
      if (literals.length === 0 && target?.kind !== "unknown" && !this.#isCheckOnly && this.#assumed.size === 0)
        scope.warn(path, `${quote(name)} is not part of this system, so naming it here has no effect.`);
      return unitsUnder(this.builder, literals, isGroup);
    });
    return [...new Set(found)];
  }

  /** Those of a group's common failures that are in the system. */
  protected commonFailuresOf(group: string): UnitLiterals[] {
    const { shocks = [] } = this.#context.scope.resolved("commonCauses", group) as Partial<CommonCauseGroup>;
    return shocks.flatMap((shock) => this.#shocks.get(shock) ?? []);
  }

  /** All the named logic that has been compiled under the present assumptions. */
  compiledParts(): ReadonlyMap<NamedLogic, Literal> {
    return this.#compiled.failed;
  }

  /** The named blocks and gates under `root`, from the top down. */
  intermediates(root: NamedLogic): Map<string, Literal> {
    const isInSight = (part: NamedLogic): boolean =>
      part !== root && part.name !== root.body && (root.locals.get(part.name) === part || part.path[0] !== "analyses");
    return new Map(
      [...this.#compiled.failed]
        .filter(([part]) => isInSight(part))
        .map(([part, literal]) => [part.name, literal] as const)
        .reverse(),
    );
  }

  /** The whole model of the system that is down when `top` is true. Throws if compiling found mistakes, which it has reported. */
  model(top: Literal, outputs?: SystemModel["outputs"]): SystemModel {
    this.checkComplete();
    return this.builder.complete(top, outputs);
  }

  /** The same, for an analysis that has only a decision diagram. */
  independentModel(top: Literal): IndependentModel {
    const model = this.model(top);
    return (
      asIndependent(model) ??
      this.#context.reject([], `This needs independent units, so it cannot take ${refusalBy(diagramSupport, model)}.`)
    );
  }

  checkComplete(): void {
    if (this.#hasMistakes || this.#isIncomplete) throw new BathtubError([]);
    if (this.unquantified !== undefined)
      this.#context.reject([], `This needs to know how ${quote(this.unquantified)} fails.`);
  }

  #reject(path: Path, message: string, hint?: string): Literal {
    this.#hasMistakes = true;
    this.#context.scope.report(path, message, hint);
    return FALSE;
  }

  #siteFor(owner: NamedLogic, reading: Reading): CompileSite {
    const note = (path: Path, literal: Literal, definition?: Path): void =>
      void this.#written?.push({ path, literals: [reading === "short" ? not(literal) : literal], definition });
    return {
      note,
      graph: this.builder.graph,
      builder: (path) => {
        if (reading !== "failed")
          this.#reject(path, "The wiring of a circuit cannot hold spares, coverage, shared loads or a ride-through.");
        return this.builder;
      },
      control: this.#context.control,
      isCheckOnly: this.#isCheckOnly,
      isIncomplete: () => this.#isIncomplete,
      targetOf: (name) => this.names.resolve(name, owner),
      named: (name, path, isTransfer) => {
        const target = this.names.resolve(name, owner, isTransfer);
        const assumed = this.#assumed.get(name);
        if (target.kind === "logic") {
          const literal = assumed === undefined ? this.literalOf(target.logic, reading) : assumed ? TRUE : FALSE;
          note(path, literal, target.logic.path);
          return [literal];
        }
        if (target.kind === "units") {
          this.#written?.push({ path, literals: this.#unitsFailed(target, path, "failed"), units: copiesOf(target) });
          return this.#unitsFailed(target, path, reading);
        }
        this.#isIncomplete = true;
        return [FALSE];
      },
      inCircuit: (mode, path) => {
        if (reading !== "failed")
          this.#reject(path, "A circuit cannot be part of another circuit.", "Use its wiring there instead.");
        return this.#siteFor(owner, reading === "failed" ? mode : reading);
      },
      isComponent: (name) => this.#context.scope.has("components", name),
      warn: (path, message) => this.#context.scope.warn(path, message),
      reject: (path, message, hint) => this.#reject(path, message, hint),
    };
  }

  #unitsFailed(target: UnitTarget, path: Path, reading: Reading): Literal[] {
    const { component, copy, mode, definition } = target;
    const { count = 1 } = definition.keys;
    const modes = definition.modes.map(({ name }) => name);
    if (copy !== undefined && copy > count)
      return [this.#reject(path, `${quote(component)} has only ${count} ${count === 1 ? "copy" : "copies"}.`)];
    if (mode !== undefined && !modes.includes(mode))
      return [this.#reject(path, `${quote(component)} has no mode ${quote(mode)}.`, suggest(mode, modes))];
    const isWired =
      mode === undefined && modes.length > 0 && modes.every((name) => name === "open" || name === "short");
    if (reading !== "failed" && !isWired) {
      return [
        this.#reject(
          path,
          `In a circuit ${quote(component)} must fail open or short, and in no other way.`,
          "Give it modes: { open: 0.3, short: 0.7 }.",
        ),
      ];
    }
    if (count > 1 && copy === undefined) this.#checkCopyNames(target, path);

    return copiesOf(target).map((name) => {
      const assumed = this.#assumed.get(name) ?? this.#assumed.get(component);
      const hasAssumedMode = modes.some((own) => [name, component].some((unit) => this.#assumed.has(`${unit}.${own}`)));
      if (hasAssumedMode || (assumed !== undefined && modes.length > 0))
        return this.#reject(path, `${quote(component)} has failure modes, so its state cannot be assumed.`);
      if (assumed !== undefined) return assumed ? TRUE : FALSE;
      const unit = this.unitNamed(name, definition);
      const inMode = (wanted: string): Literal => unit.modes[modes.indexOf(wanted)] ?? FALSE;
      if (reading === "failed") return mode === undefined ? unit.failed : inMode(mode);
      return reading === "open" ? inMode("open") : not(inMode("short"));
    });
  }

  /** A member of a common-cause group has failed when it has by itself, or a cause that strikes it has. */
  protected unitNamed(name: string, definition: Component): UnitLiterals {
    const known = this.#units.get(name);
    if (known) return known;
    const group = this.#groups.get(name);
    const { behaviour, modes, care, keys } = definition;
    const { repairCost } = keys;
    const maintenance = maintenanceOfUnit(name, definition);
    if (keys.unquantified) this.unquantified ??= name;
    const own = this.builder.addUnit({
      name,
      behaviour: group?.alone.get(name) ?? behaviour,
      modes,
      ...care,
      ...(maintenance && { maintenance }),
      ...(repairCost && { repairCost }),
    });
    const shocks = (group?.shocks ?? []).filter(({ strikes }) => strikes?.includes(name));
    for (const shock of shocks) {
      if (!group || this.#shocks.has(shock)) continue;
      const literals = this.builder.addUnit(shock);
      const shares = group.shares && { own: group.shares[(shock.strikes?.length ?? 1) - 1], alone: group.shares[0] };
      this.#shocks.set(shock, literals);
      this.builder.addCommonFailure({ unit: literals.index, shares, hasOwnRepair: group.keys.mttr !== undefined });
    }
    const others = [
      ...shocks.flatMap((shock) => this.#shocks.get(shock)?.failed ?? []),
      ...(this.#stops.get(name) ?? []),
    ];
    const unit =
      others.length > 0 ? { ...own, common: others, failed: this.builder.graph.or([own.failed, ...others]) } : own;
    this.#units.set(name, unit);
    return unit;
  }

  #checkCopyNames(target: UnitTarget, path: Path): void {
    const taken = copiesOf(target).find((name) => this.#context.scope.has("components", name));
    if (taken)
      this.#reject(
        path,
        `${quote(taken)} is both a component and a copy of ${quote(target.component)}.`,
        "Rename one of them.",
      );
  }
}
