import type { Control } from "../../../common/control.js";
import { LimitError } from "../../../common/errors.js";
import { limits } from "../../../common/limits.js";
import { probabilityBounds } from "../../../solvers/bdd/bounds.js";
import type { SystemFigures } from "../../figures/result.js";
import type { IndependentModel } from "../../model/model.js";
import { overUnits } from "../../model/modes.js";
import { isRepaired } from "../../model/unit.js";
import { curvesOf } from "./unit-curve.js";

/** What can still be said of independent units once their decision diagram has passed a limit. Throws `failure` if nothing can. */
export function boundedFigures(
  model: IndependentModel,
  times: readonly number[],
  failure: LimitError,
  control: Control,
): SystemFigures {
  const time = times.at(-1);
  const settles = model.units.every(
    (unit) => unit.behaviour.kind === "fixed" || (unit.behaviour.kind === "timed" && isRepaired(unit)),
  );
  if (time === undefined && !settles)
    throw new LimitError(failure.problems[0].message, "Give times to get bounds on its probability, or raise effort.");
  const { logic, selectors } = overUnits(model);
  const curves = curvesOf(
    model.units.map((unit) => unit.behaviour),
    time ?? 0,
  );
  const chances = [
    ...curves.map((curve) => (time === undefined ? curve.longRun() : { down: curve.down(time), up: curve.up(time) })),
    ...selectors,
  ];
  const variables = {
    isTrue: Float64Array.from(chances, ({ down }) => down),
    isFalse: Float64Array.from(chances, ({ up }) => up),
  };
  return {
    probabilityBounds: probabilityBounds(logic, variables, control, (control.effort ?? 1) * limits.diagramSteps),
    methods: [
      {
        figures: ["probabilityBounds"],
        solver: "pruned-bdd",
        exact: false,
        assumptions: ["independent units", "the probability is certain to lie within the bounds"],
      },
    ],
    omitted: [
      {
        figure: "probability",
        reason: `${failure.problems[0].message} Only bounds are given; raise effort to go on for longer.`,
      },
    ],
  };
}
