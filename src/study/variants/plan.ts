// Works a study out again in place when only numbers change, touching nothing that they do not reach.
import type { ChangedUnits, ComponentNumbers, Sampling } from "../../analyses/analysis-type.js";
import { hasErrors } from "../../analyses/systems/figure-error.js";
import { createDistribution } from "../../math/distributions/create.js";
import type { DistributionSpec } from "../../math/distributions/distribution.js";
import { resolveAll, unresolved, type WrittenNumber } from "../../schema/deferred.js";
import type { Quantity } from "../../schema/units.js";
import type { Definition } from "../definitions.js";
import type { Evaluator } from "../evaluator.js";
import { withNeeds } from "../running-order.js";
import { componentNumbers } from "./component-numbers.js";
import type { OwnedInput } from "./inputs.js";
import type { Targets } from "./targets.js";

export interface Parameter {
  readonly value: Quantity;
  readonly uncertainty?: DistributionSpec;
}

/** Sets one definition's value, or gives false after reporting why it cannot. */
type Step = (shares: readonly number[]) => boolean | Promise<boolean>;

export interface Setting {
  readonly evaluator: Evaluator;
  readonly targets: Targets;
  readonly inputs: ReadonlyMap<string, OwnedInput>;
  /** The numbers that stand in place of written ones. */
  readonly changed: Map<WrittenNumber, number>;
}

export class Plan {
  readonly #setting: Setting;
  /** A what-if analysis within this one starts from the values that are left here, so none may be cut short. */
  readonly #isNested: boolean;
  readonly #steps: Step[] = [];
  readonly #restorers: (() => void)[] = [];

  /** The study must have its own values now, and has them again after `undo`. */
  constructor(setting: Setting, changedInputs: readonly OwnedInput[], drawn: readonly string[]) {
    const { evaluator, targets } = setting;
    const { sections } = evaluator.linked.definitions;
    this.#setting = setting;
    this.#isNested = targets.needed.some(({ type }) => type?.varies);
    const firstShare = new Map<Definition | undefined, number>();
    let shares = 0;
    for (const name of drawn) {
      const definition = sections.parameters.get(name) ?? sections.results.get(name);
      firstShare.set(definition, shares);
      shares += (definition && evaluator.solutionOf(definition)?.sampling?.().coordinates.length) ?? 1;
    }
    const owners = new Set(changedInputs.map(({ owner }) => owner));
    // Logic keeps its value when a component that it names changes, but what is solved from it does not.
    const [revalued, moved] = [new Set<Definition>(), new Set<Definition>()];
    const redone = new Set<Definition>();
    for (const definition of targets.needed) {
      const isMoved = owners.has(definition) || [...definition.needs].some((need) => moved.has(need));
      const readsMoved = owners.has(definition) || definition.readings.some(({ of }) => revalued.has(of));
      if (definition.section === "results" ? isMoved : readsMoved) redone.add(definition);
      if (isMoved || firstShare.has(definition)) moved.add(definition);
      if (redone.has(definition) || firstShare.has(definition)) revalued.add(definition);
    }
    const numbers = this.#isNested ? new Map() : componentNumbers(revalued, setting);
    for (const definition of revalued) {
      const [isResult, isRedone, first] = [
        definition.section === "results",
        redone.has(definition),
        firstShare.get(definition),
      ];
      this.#keep(definition);
      if (numbers.has(definition)) continue;
      if (isRedone)
        this.#steps.push(isResult ? this.#solving(definition, revalued, numbers) : this.#resolving(definition));
      if (first !== undefined)
        this.#steps.push((isResult ? this.#drawingEstimate : this.#drawingParameter)(definition, first, isRedone));
    }
  }

  /** False if some value could not be worked out, for a reason that is in the study's log. */
  async perform(shares: readonly number[]): Promise<boolean> {
    for (let index = 0; index < this.#steps.length; index++) {
      const isDone = this.#steps[index](shares);
      if (isDone !== true && !(await isDone)) return false;
    }
    return true;
  }

  undo(): void {
    for (const restore of this.#restorers) restore();
  }

  #keep(definition: Definition): void {
    const { linked, presented } = this.#setting.evaluator;
    const keep = <Key, Value>(map: Map<Key, Value>, key: Key): void => {
      const value = map.get(key);
      this.#restorers.push(() => (value === undefined ? map.delete(key) : map.set(key, value)));
    };
    keep(linked.scope.values, definition);
    keep(linked.scope.approximations, definition);
    if (definition.section === "results") keep(presented, definition.name);
  }

  #resolving(definition: Definition): () => boolean {
    const { evaluator } = this.#setting;
    const { scope } = evaluator.linked;
    if (definition.section !== "analyses" && definition.readings.every(({ of }) => of.section !== "results"))
      return () => {
        const value = resolveAll(definition.parsed, definition.path, scope);
        if (value !== unresolved) scope.values.set(definition, value);
        return value !== unresolved;
      };
    return () => {
      const { log } = evaluator.linked;
      const { reports } = log;
      scope.values.delete(definition);
      evaluator.resolve(definition);
      if (definition.section === "analyses") evaluator.check(definition);
      return log.reports === reports && scope.values.has(definition);
    };
  }

  #solving(
    result: Definition,
    revalued: ReadonlySet<Definition>,
    numbers: ReadonlyMap<Definition, ComponentNumbers>,
  ): Step {
    const { evaluator, targets } = this.#setting;
    const { values } = evaluator.linked.scope;
    const behind = [...withNeeds([result])].filter((need) => revalued.has(need));
    const namesIn = (section: Definition["section"]): string[] =>
      behind.filter((need) => need.section === section).map(({ name }) => name);
    const changed: ChangedUnits = {
      components: namesIn("components"),
      commonCauses: namesIn("commonCauses"),
      numbers: new Map([...numbers].map(([{ name }, own]) => [name, own])),
    };
    const isLogicKept = (need: Definition): boolean => !["blocks", "gates", "analyses"].includes(need.section);
    const paths = targets.pathsRead.get(result);
    // A short cut gives figures without their ranges.
    const shortCut =
      paths && !this.#isNested && !hasErrors(values.get(result)) && behind.every(isLogicKept)
        ? evaluator.solutionOf(result)?.shortCut?.(paths, changed, evaluator.contextFor(result))
        : undefined;
    const putOff = behind.filter((need) => numbers.has(need)).map((need) => this.#resolving(need));
    const { methods } = values.get(result) as { readonly methods?: unknown };
    return () => {
      const figures = shortCut?.();
      if (figures) {
        values.set(result, Object.assign(figures, { methods }));
        return true;
      }
      values.delete(result);
      return putOff.every((resolve) => resolve()) && evaluator.run(result).then(() => values.has(result));
    };
  }

  readonly #drawingParameter = (parameter: Definition, share: number, isRedone: boolean): Step => {
    const { evaluator, inputs, changed } = this.#setting;
    const { values } = evaluator.linked.scope;
    const number = inputs.get(parameter.name)?.number;
    const read = (): Parameter & { readonly quantile: (share: number) => number } => {
      const { value, uncertainty = { distribution: "fixed", value: value.value } } = values.get(parameter) as Parameter;
      const distribution = createDistribution(uncertainty);
      return { value, uncertainty, quantile: (at) => distribution.quantile(at) };
    };
    const own = read();
    return (shares) => {
      const { value, uncertainty, quantile } = isRedone ? read() : own;
      const drawn = quantile(shares[share]);
      const { time, temperature, isLoose } = value;
      values.set(parameter, { value: { value: drawn, time, temperature, isLoose }, uncertainty });
      if (this.#isNested && number) changed.set(number, drawn);
      return true;
    };
  };

  readonly #drawingEstimate = (result: Definition, first: number, isRedone: boolean): Step => {
    const { evaluator } = this.#setting;
    const { values } = evaluator.linked.scope;
    const read = (): { figures: unknown; sampling?: Sampling } => ({
      figures: values.get(result),
      sampling: evaluator.solutionOf(result)?.sampling?.(),
    });
    const own = read();
    const size = own.sampling?.coordinates.length ?? 0;
    return (shares) => {
      const { figures, sampling } = isRedone ? read() : own;
      // A fit that is made again may choose a model with more parameters, which then stay in their middle.
      const along = sampling?.coordinates.map((_, at) => (at < size ? shares[first + at] : 0.5)) ?? [];
      values.set(result, { ...(figures as object), ...sampling?.at(along) });
      return true;
    };
  };
}
