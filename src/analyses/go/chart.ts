import { layoutOf } from "../../formats/go/operators.js";
import type { LogicBuilder } from "../../system/model/builder.js";
import type { AnalysisContext } from "../analysis-type.js";
import { type Kind, type RecordMistake, readKind, undefinedType } from "./kinds.js";
import { operate } from "./operate.js";
import { mthSmallest, type Signal } from "./signal.js";

/** A GO model as its records. */
export interface Chart {
  readonly infinity: number;
  readonly operators: readonly (readonly number[])[];
  readonly kinds: readonly (readonly number[])[];
  readonly signal: number;
}

/** An operator whose record has been checked. A gate has no kind, and gives the `rank`-th smallest of its inputs. */
export interface Operator {
  readonly type: number;
  readonly kind?: Kind;
  readonly rank: number;
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

const isGate = (type: number): boolean => [2, 10, 11].includes(type);

function kindMistake(
  [type, number, size]: readonly number[],
  kinds: ReadonlyMap<number, Kind | undefined>,
): RecordMistake | undefined {
  if (type === 11)
    return number >= 1 && number <= size
      ? undefined
      : { column: 1, message: `m must be from 1 to the number of inputs, ${size}.` };
  if (isGate(type))
    return number === 0 ? undefined : { column: 1, message: `An operator of type ${type} has 0 in place of a kind.` };
  if (!kinds.has(number)) return { column: 1, message: `Kind ${number} is not defined.`, hint: "Add it to the kinds." };
  const kind = kinds.get(number);
  if (kind && kind.type !== type)
    return { column: 1, message: `Kind ${number} is of type ${kind.type}, but this operator is of type ${type}.` };
  const isSized = type === 4 || type === 14;
  return kind && isSized && kind.data[0] !== size
    ? { column: 2, message: `Kind ${number} is for ${kind.data[0]} signals, not ${size}.` }
    : undefined;
}

/** Checks every record, reporting each mistake. Gives the operators that the final signal depends on, in flow order. */
export function readChart(chart: Chart, { scope, path }: AnalysisContext): Operator[] {
  const reporter =
    (key: string, row: number) =>
    (mistake: RecordMistake | undefined): void => {
      if (mistake) scope.report([...path, key, row, mistake.column], mistake.message, mistake.hint);
    };
  const kinds = new Map<number, Kind | undefined>();
  chart.kinds.forEach((record, row) => {
    const kind = kinds.has(record[0])
      ? { column: 0, message: `Kind ${record[0]} is defined twice.` }
      : readKind(record, chart.infinity);
    if ("message" in kind) reporter("kinds", row)(kind);
    kinds.set(record[0], "message" in kind ? undefined : kind);
  });

  const made = new Set<number>();
  // After a record that cannot be read, any of its numbers may be a signal that it makes.
  const maybeMade = new Set<number>();
  const operators = chart.operators.flatMap((record, row): Operator[] => {
    const report = reporter("operators", row);
    const [type, parameter] = record;
    const layout = layoutOf(record);
    if (
      !layout ||
      layout.length !== record.length ||
      layout.outputs.length === 0 ||
      (type !== 4 && type !== 5 && layout.inputs.length === 0)
    ) {
      report(
        layout
          ? {
              column: 0,
              message: `This record's ${record.length} items do not fit an operator of type ${type}.`,
              hint: `Write: ${layout.pattern} $`,
            }
          : undefinedType(type, 0),
      );
      for (const item of record) maybeMade.add(item);
      return [];
    }
    report(kindMistake(record, kinds));
    for (const column of layout.inputs) {
      if (made.has(record[column]) || maybeMade.has(record[column])) continue;
      report({
        column,
        message: `Signal ${record[column]} is read before any operator makes it.`,
        hint: "Operators must be in flow order, with no feedback.",
      });
    }
    for (const column of layout.outputs) {
      if (made.has(record[column]))
        report({ column, message: `Signal ${record[column]} is made twice.`, hint: "Give this one a new number." });
      made.add(record[column]);
    }
    const [inputs, outputs] = [layout.inputs, layout.outputs].map((columns) => columns.map((column) => record[column]));
    return [
      {
        type,
        kind: isGate(type) ? undefined : kinds.get(parameter),
        rank: type === 2 ? 1 : type === 10 ? inputs.length : parameter,
        inputs,
        outputs,
      },
    ];
  });
  if (!made.has(chart.signal) && !maybeMade.has(chart.signal))
    scope.report([...path, "signal"], `No operator makes signal ${chart.signal}.`);

  const needed = new Set([chart.signal]);
  const isNeeded = ({ inputs, outputs }: Operator): boolean => {
    if (!outputs.some((output) => needed.has(output))) return false;
    for (const input of inputs) needed.add(input);
    return true;
  };
  return operators.reverse().filter(isNeeded).reverse();
}

/** Builds the logic of every signal. An operator's draw is a unit named by its first output. */
export function compileChart(
  builder: LogicBuilder,
  operators: readonly Operator[],
  infinity: number,
): Map<number, Signal> {
  const signals = new Map<number, Signal>();
  for (const { kind, rank, inputs, outputs } of operators) {
    const read = inputs.flatMap((input) => signals.get(input) ?? []);
    const made = kind
      ? operate(builder, String(outputs[0]), kind, read, infinity)
      : [mthSmallest(builder.graph, rank, read)];
    outputs.forEach((output, index) => signals.set(output, made[index]));
  }
  return signals;
}
