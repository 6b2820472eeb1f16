// Most components are a rate and a repair time. Their numbers can go straight to a solver, with no component made.
import { type ComponentNumbers, numberKeys } from "../../analyses/analysis-type.js";
import type { Component } from "../../analyses/systems/schema/components.js";
import { ExpressionError } from "../../schema/expression-parser.js";
import type { Definition } from "../definitions.js";
import type { OwnedInput } from "./inputs.js";
import type { Parameter, Setting } from "./plan.js";

const inertKeys = new Set(["description", "undeveloped"]);

/** Gives NaN for a number that has no value, which resolving the component will then report. */
function readerOf({ number, isAlias }: OwnedInput, { evaluator, changed }: Setting): () => number {
  const { scope, definitions } = evaluator.linked;
  const { expression } = number;
  const parameter = isAlias && expression?.kind === "reference" && definitions.sections.parameters.get(expression.root);
  return () => {
    const value = changed.size > 0 ? changed.get(number) : undefined;
    if (value !== undefined) return value;
    if (parameter) return (scope.values.get(parameter) as Parameter).value.value;
    try {
      return number.quantityIn(scope).value;
    } catch (error) {
      if (error instanceof ExpressionError) return Number.NaN;
      throw error;
    }
  };
}

/** For those of `revalued` that are such components, and that nothing but logic and other such components take. */
export function componentNumbers(
  revalued: ReadonlySet<Definition>,
  setting: Setting,
): Map<Definition, ComponentNumbers> {
  const { evaluator, targets, inputs } = setting;
  const { scope } = evaluator.linked;
  /** A key that a component does not have itself comes from the one that it is like. */
  const inputAt = (component: Definition, key: string): OwnedInput | undefined => {
    for (
      let own: Definition | undefined = component;
      own;
      own = own.readings.find(({ of, keys }) => of.section === "components" && !keys)?.of
    ) {
      const input = inputs.get(`${own.name}.${key}`);
      if (input) return input.owner === own ? input : undefined;
    }
    return undefined;
  };
  const numbers = new Map<Definition, ComponentNumbers>();
  const readers = new Map<Definition, (typeof targets.readings)[number][]>();
  for (const reading of targets.readings)
    readers
      .set(reading.of, readers.get(reading.of) ?? [])
      .get(reading.of)
      ?.push(reading);
  // Backwards, so that the readers of each have been decided.
  for (const component of [...revalued].filter(({ section }) => section === "components").reverse()) {
    const keys = Object.keys((scope.values.get(component) as Component).keys).filter((key) => !inertKeys.has(key));
    const own = keys.flatMap((key) => {
      const input = numberKeys.some((known) => known === key) && inputAt(component, key);
      return input ? [[key, readerOf(input, setting)] as const] : [];
    });
    const isOnlyCopied = (readers.get(component) ?? []).every(
      ({ by, keys: within }) => by && !within && numbers.has(by),
    );
    if (own.length === keys.length && isOnlyCopied) numbers.set(component, Object.fromEntries(own));
  }
  return numbers;
}
