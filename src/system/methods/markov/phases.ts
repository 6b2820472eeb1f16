import type { Control } from "../../../common/control.js";
import { LimitError } from "../../../common/errors.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import { sum } from "../../../math/sum.js";
import { integralOf, tabulate } from "../../../solvers/markov/panels.js";
import { atomsOf, endOf, landmarks } from "../../../solvers/markov/periods.js";
import { balanced, type UpDown } from "../../../solvers/markov/process.js";
import { afterJump } from "../../../solvers/markov/scheduled.js";
import { everyState, Transient } from "../../../solvers/markov/transient.js";
import { addScaled, dot } from "../../../solvers/markov/vectors.js";
import { beginNextPhase, phaseGateOf } from "../../features/phases.js";
import { refusalBy } from "../../features/support.js";
import type { PhaseOutcome, SolvedPhases } from "../../figures/mission-figures.js";
import type { SystemModel } from "../../model/model.js";
import { hasTimers, isRepairable } from "../../model/properties.js";
import { PHASE } from "../../semantics/snapshot.js";
import { explore } from "./explore.js";
import { isExact, levelsBy, limitOfChances, refine, toleranceOf } from "./extrapolation.js";
import type { Act } from "./immediate-transitions.js";
import { NotRegenerative } from "./layout.js";
import { mostStatesFor } from "./state-count.js";
import { type GeneratorOptions, StateGenerator } from "./state-generator.js";
import { chainSupport, refusal } from "./support.js";

/** The states of one chain that has ticks for its fixed times. */
const affordableTicked = 3000;

function afterRandomTime(transient: Transient, start: Float64Array, law: Distribution): Float64Array {
  if (start.length > 3000) throw new LimitError("A phase of random length takes a chain of at most 3000 states.");
  const course = transient.course(start, everyState);
  const panels = tabulate(
    (x) => addScaled(new Float64Array(start.length), law.density(x), course.at(x)),
    start.length,
    landmarks([law], endOf(law)),
  );
  const after = start.map((_, state) => Math.max(0, integralOf(panels, state)));
  for (const { value, probability } of atomsOf(law)) addScaled(after, probability, course.at(value));
  return after.map((chance) => chance / sum(after));
}

function follow(
  model: SystemModel,
  options: GeneratorOptions,
  maxStates: number | undefined,
  control: Control,
): { outcomes: PhaseOutcome[]; states: number } {
  const gate = phaseGateOf(model);
  const phases = gate?.phases ?? [];
  const generator = new StateGenerator(model, options);
  const onward = (): Act | undefined =>
    gate && generator.now.state[PHASE] + 1 < phases.length ? () => beginNextPhase(gate, generator.instant) : undefined;
  const mostStates = mostStatesFor(generator, maxStates);
  const generated = explore(generator, { mostStates, jumps: [onward] }, control);
  if (!generated) throw new LimitError(`This mission's chain has more than ${mostStates} states.`, "Raise maxStates.");
  if (generated.clocked)
    throw new NotRegenerative("it has phases, repair or dependence, and times that are not exponential");
  const { chain, isDown, jumps } = generated;
  const transient = new Transient(chain, control);
  const sidesOf = (own: Float64Array): UpDown =>
    balanced(
      dot(
        own,
        isDown.map((down) => 1 - down),
      ),
      dot(own, isDown),
    );
  let chances = generated.initial;
  const outcomes = phases.map(({ duration }, phase) => {
    const start = phase === 0 ? chances : afterJump(chances, jumps[0]);
    chances =
      typeof duration === "number" ? transient.advance(start, duration) : afterRandomTime(transient, start, duration);
    return { atStart: sidesOf(start), atEnd: sidesOf(chances) };
  });
  return { outcomes, states: chain.size };
}

/** The model's top is its phase gate. */
export function phasesByChain(model: SystemModel, maxStates: number | undefined, control: Control): SolvedPhases {
  const refused = refusalBy(chainSupport, model);
  if (refused) throw refusal(`it has phases and ${refused}`);
  const solve = (refinement?: number): { outcomes: PhaseOutcome[]; states: number } => {
    const { outcomes, states } = follow(model, { stopsAtFailure: true, refinement }, maxStates, control);
    const goingOn = isRepairable(model)
      ? follow(model, { stopsAtFailure: false, refinement }, maxStates, control)
      : undefined;
    return {
      outcomes: outcomes.map((outcome, phase) => ({ ...outcome, availability: goingOn?.outcomes[phase].atEnd })),
      states: goingOn?.states ?? states,
    };
  };
  try {
    if (!hasTimers(model)) {
      const { outcomes, states } = solve();
      return { outcomes, size: states * outcomes.length, solver: "markov", exact: true, tolerance: 1e-7 };
    }
    const downs = ({ atStart, atEnd, availability }: PhaseOutcome): number[] => [
      atStart.down,
      atEnd.down,
      availability?.down ?? 0,
    ];
    const upTo = levelsBy((refinement) => ({ ...solve(refinement), refinement }));
    const { levels, error } = refine(upTo(maxStates ?? affordableTicked), ({ outcomes }) => outcomes.flatMap(downs));
    if (!isExact(error)) throw new LimitError("This mission's fixed times cannot be followed to enough digits.");
    const outcomes = levels[0].outcomes.map((first, phase) => {
      const limit = (key: keyof PhaseOutcome): UpDown =>
        limitOfChances(levels, (level) => level.outcomes[phase][key] ?? first.atEnd);
      return {
        atStart: limit("atStart"),
        atEnd: limit("atEnd"),
        availability: first.availability && limit("availability"),
      };
    });
    const size = sum(levels.map(({ states }) => states)) * outcomes.length;
    return { outcomes, size, solver: "extrapolated-markov", exact: true, tolerance: toleranceOf(error) };
  } catch (error) {
    throw error instanceof NotRegenerative ? refusal(error.problems[0].message) : error;
  }
}
