import type { LogicBuilder } from "../../system/model/builder.js";
import type { Kind } from "./kinds.js";
import { byState, constant, fold, mthSmallest, type Signal } from "./signal.js";

/** One state of an operator, with the signals that it then makes. */
interface State {
  readonly name: string;
  readonly outputs: readonly Signal[];
}

/** What an operator with a kind makes in each of its states, in the order of the kind's probabilities. */
function statesOf(
  builder: LogicBuilder,
  { type, data, rows }: Kind,
  inputs: readonly Signal[],
  infinity: number,
): State[] {
  const { graph } = builder;
  const [first] = inputs;
  const [never, atOnce] = [constant(infinity), constant(0)];
  const clamp = (value: number): number => Math.max(0, Math.min(infinity, value));
  const ofOne = (rule: (value: number) => number): Signal => fold(graph, [first], 0, (_, value) => rule(value));
  const ofTwo = (rule: (a: number, b: number) => number): Signal =>
    fold(graph, inputs, 0, (a, b, index) => (index === 0 ? b : rule(a, b)));
  const states = (outputs: Readonly<Record<string, Signal>>): State[] =>
    Object.entries(outputs).map(([name, output]) => ({ name, outputs: [output] }));

  switch (type) {
    case 1:
      return states({ good: first, failed: never });
    case 3:
      return states({ good: first, failed: never, early: atOnce });
    case 4:
    case 5:
      return rows.map((values, row) => ({ name: `state${row + 1}`, outputs: values.map(constant) }));
    case 6:
      return states({ good: mthSmallest(graph, 2, inputs), failed: never, early: first });
    case 7:
      return states({ good: ofTwo((a, b) => (b > a ? a : infinity)), failed: first, early: never });
    case 8:
      return rows.map(([delay], row) => ({
        name: `state${row + 1}`,
        outputs: [ofOne((value) => clamp(value + delay))],
      }));
    case 9:
      return states({ good: ofTwo((a, b) => clamp(a + (rows.find(([x]) => x === b - a)?.[1] ?? infinity))) });
    case 14: {
      const add = (sum: number, value: number, index: number): number =>
        value === infinity ? Infinity : sum + data[1 + index] * value;
      // The allowance keeps a sum that is meant to be a half from rounding down.
      return states({ good: fold(graph, inputs, data[data.length - 1], add, (sum) => clamp(Math.round(sum + 1e-9))) });
    }
    case 15: {
      const [inside, outside, from, to] = data;
      return states({
        good: ofOne((value) => (value < from || value > to ? outside : inside === -1 ? value : inside)),
      });
    }
    case 16:
      return states({ good: mthSmallest(graph, 1, inputs), open: atOnce, closed: first });
    default:
      // Type 17. The manual's condition for passing the second input is impossible as printed; it needs a first input above 0.
      return states({
        good: ofTwo((a, b) => (b < a ? b : infinity)),
        closed: ofOne((a) => (a === 0 ? infinity : 0)),
        open: never,
      });
  }
}

/** The outputs of an operator with a kind. Its draw is a unit called `name`, whose modes are its states other than the good one. */
export function operate(
  builder: LogicBuilder,
  name: string,
  kind: Kind,
  inputs: readonly Signal[],
  infinity: number,
): Signal[] {
  const all = statesOf(builder, kind, inputs, infinity).map((state, index) => ({
    ...state,
    probability: kind.probabilities[index] ?? 1,
    // Where states are only listed values, the earliest counts as the good one.
    lateness: (kind.rows[index] ?? []).reduce((sum, value) => sum + value, 0),
  }));
  const [good, ...others] = all.sort((a, b) => a.lateness - b.lateness);
  const failures = others.filter((state) => state.probability > 0);
  if (failures.length === 0) return [...good.outputs];
  const down = failures.reduce((sum, state) => sum + state.probability, 0);
  const modes =
    failures.length > 1 ? failures.map((state) => ({ name: state.name, share: state.probability / down })) : [];
  const behaviour = { kind: "fixed", chance: { down, up: good.probability } } as const;
  const unit = builder.addUnit({ name, behaviour, modes });
  return good.outputs.map((output, index) =>
    byState(
      builder.graph,
      unit,
      output,
      failures.map((state) => state.outputs[index]),
    ),
  );
}
