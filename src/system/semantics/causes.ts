import { type Literal, nodeOf, not } from "../../solvers/logic/graph.js";
import { policiesOf } from "../model/model.js";
import type { Layout } from "./layout.js";
import { holds, type Snapshot } from "./snapshot.js";

/** Finds the failures that account for a system's being down. */
export class CauseFinder {
  /** The inputs that have been looked at, as a measure of the work done. */
  steps = 0;
  readonly #layout: Layout;
  /** For each unit that a trigger can fail: the events of those triggers. */
  readonly #triggers = new Map<number, Literal[]>();

  constructor(layout: Layout) {
    this.#layout = layout;
    for (const { when, units } of policiesOf(layout.model, "trigger"))
      for (const unit of units) this.#triggers.set(unit, [...(this.#triggers.get(unit) ?? []), when]);
  }

  /** Events, ascending. Where there are several reasons it gives one, so that every outage has just one set. */
  find(now: Snapshot, top = this.#layout.model.logic.top): number[] {
    const { model, gates } = this.#layout;
    const events: number[] = [];
    const open = new Set([top]);
    for (const literal of open) {
      const { kind, inputs, parameter } = model.logic.graph.gates[nodeOf(literal)];
      const isNegated = (literal & 1) === 1;
      const asItIs = (input: Literal): Literal => (holds(now, input) ? input : not(input));
      let reasons: readonly Literal[];
      this.steps += 4 + inputs.length;
      if (kind === "variable") {
        if (isNegated) continue;
        const own = gates[~parameter];
        if (!own) events.push(parameter);
        reasons = own
          ? own.definition.causes(own, now)
          : (this.#triggers.get(model.events[parameter].unit)?.filter((when) => holds(now, when)) ?? []);
      } else if (kind === "and" && isNegated) reasons = [not(inputs.find((input) => !holds(now, input)) ?? 1)];
      else if (kind === "atLeast")
        reasons = inputs
          .filter((input) => holds(now, input) !== isNegated)
          .slice(0, isNegated ? inputs.length - parameter + 1 : parameter)
          .map(asItIs);
      else if (kind === "choice") {
        const [condition, then, otherwise] = inputs;
        const isSettled = holds(now, then) === holds(now, otherwise);
        reasons = (isSettled ? [isNegated ? then : otherwise] : [condition, isNegated ? otherwise : then]).map(asItIs);
      } else reasons = inputs.map(asItIs);
      for (const reason of reasons) open.add(reason);
    }
    return events.sort((a, b) => a - b);
  }
}
