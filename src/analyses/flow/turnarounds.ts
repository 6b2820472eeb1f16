// A turnaround is a unit of its own that never fails, and has planned work. Those that it stops are out while it is.
import * as v from "valibot";
import { present } from "../../common/records.js";
import { quote } from "../../common/suggest.js";
import { exponential } from "../../math/distributions/weibull.js";
import { duration, money, quantity } from "../../schema/quantities.js";
import { described, flag, keyed, namedMap } from "../../schema/shapes.js";
import type { AnalysisContext } from "../analysis-type.js";
import { namesIn } from "../systems/compile/link-names.js";
import { copiesOf, type NamedLogic } from "../systems/compile/name-resolver.js";
import type { SystemCompiler } from "../systems/compile/system.js";
import { unitList } from "../systems/schema/dependencies.js";
import { lawOfLength, lengthOfTime } from "../systems/schema/maintenance.js";

export const turnarounds = described(
  namedMap(
    keyed({
      stops: unitList("The components and blocks that it takes out of service."),
      every: quantity("time", "Its period by the calendar.", { above: 0 }),
      first: v.optional(duration("When the first begins; after one period by default.")),
      duration: lengthOfTime("How long it lasts."),
      overhaul: v.optional(
        flag("The units come out of it as good as new, with any repair done; true by default."),
        true,
      ),
      cost: v.optional(money("What each one costs, apart from labour and lost production."), 0),
    }),
  ),
  "Planned stops of a whole section, by name.",
);
type Turnarounds = v.InferOutput<typeof turnarounds>;

function unitsIn(names: readonly string[], root: NamedLogic, compiler: SystemCompiler): Set<string> {
  const [units, seen] = [new Set<string>(), new Set<NamedLogic>()];
  const pending = names.map((name) => compiler.names.resolve(name, root));
  for (const target of pending) {
    if (target.kind === "units") for (const copy of copiesOf(target)) units.add(copy);
    if (target.kind !== "logic" || seen.has(target.logic)) continue;
    const { logic } = target;
    seen.add(logic);
    for (const { name } of namesIn(logic.body, logic.path)) pending.push(compiler.names.resolve(name, logic));
  }
  return units;
}

/** Must come before any logic is compiled. What it gives must be called after all of it is. */
export function addTurnarounds(
  written: Turnarounds | undefined,
  compiler: SystemCompiler,
  root: NamedLogic,
  context: AnalysisContext,
): () => void {
  const { builder } = compiler;
  const added = [...(written ?? [])].map(
    ([name, { stops, every, first = every, duration: length, overhaul, cost }]) => {
      const keys = ["turnarounds", name];
      const law = lawOfLength(length);
      if (context.scope.has("components", name) || context.scope.has("commonCauses", name))
        context.reject(
          keys,
          `${quote(name)} is also the name of a component or a common cause.`,
          "Rename one of them.",
        );
      if (!(law.mean > 0 && law.mean < every))
        context.reject([...keys, "duration"], "A turnaround must take some time, and less than its period.");
      const strikes = [...unitsIn(stops, root, compiler)];
      const own = builder.addUnit({
        name,
        behaviour: { kind: "timed", life: exponential(0) },
        modes: [],
        strikes,
        maintenance: { preventive: present({ schedule: { first, every }, duration: law, restores: 0, cost }) },
      });
      compiler.stopWith(strikes, own.failed);
      return { own, stops, overhaul, keys };
    },
  );
  return () => {
    for (const { own, stops, overhaul, keys } of added) {
      const units = compiler.unitsNamed(stops, [...context.path, ...keys, "stops"], root, false);
      builder.addPolicy({ kind: "stress", when: own.failed, units, factor: 0 });
      if (overhaul) builder.addPolicy({ kind: "renewal", sources: [own.index], units });
    }
  };
}
