import type { Control } from "../../../common/control.js";
import type { Distribution } from "../../../math/distributions/distribution.js";
import { exponential } from "../../../math/distributions/weibull.js";
import { type Literal, not, TRUE } from "../../../solvers/logic/graph.js";
import type { UpDown } from "../../../solvers/markov/process.js";
import { type Phase, phaseGateOf } from "../../features/phases.js";
import { hazardOf } from "../../features/stress.js";
import { refuses, type Support } from "../../features/support.js";
import type { SolvedPhases } from "../../figures/mission-figures.js";
import { LogicBuilder } from "../../model/builder.js";
import { policiesOf, type SystemModel } from "../../model/model.js";
import { staysDown } from "../../model/properties.js";
import { copyLogic } from "../../model/traverse.js";
import type { Chance } from "../../model/unit.js";
import { type Layout, layOut, type UnitLayout } from "../../semantics/layout.js";
import { accelerated, equivalentAge } from "../markov/erlang-stages.js";
import { IndependentSystem } from "./independent-system.js";
import { diagramSupport } from "./support.js";

/** Nothing is repaired, and how each unit fails depends on the phase alone. */
export const phaseDiagramSupport: Support = {
  ...diagramSupport,
  phases: ({ phases }, model) =>
    staysDown(model) &&
    phases.every(
      ({ duration, renewed }) =>
        typeof duration === "number" &&
        policiesOf(model, "common-cause").every(
          ({ units, sources }) => renewed.includes(units[0]) || !sources.some((member) => renewed.includes(member)),
        ),
    ),
  stress: ({ when, shares }) => when === TRUE && !shares,
  ...refuses("probability-share", "start-failure", "proof-test"),
};

/** For one unit, the chances of lasting each phase that it starts in working order. */
function lastingEach(own: UnitLayout, { units }: Layout, phases: readonly Phase[]): Chance[] {
  const { behaviour } = own.unit;
  let [age, last]: [number, Distribution | undefined] = [0, undefined];
  return phases.map(({ duration, renewed }, phase) => {
    if (behaviour.kind !== "timed")
      return phase === 0 && behaviour.kind === "fixed" ? behaviour.chance : { up: 1, down: 0 };
    if (renewed.includes(own.index)) [age, last] = [0, undefined];
    const {
      life: ageing,
      rate,
      speed,
    } = hazardOf(own, {
      waits: (unit) => units[unit].phases.length > 0 && !units[unit].phases.includes(phase),
      applies: (stress) => (stress.phase ?? phase) === phase,
    });
    if (speed === 0) return { up: 1, down: 0 };
    const life = accelerated(ageing ?? exponential(rate), speed);
    const from = ageing && last ? equivalentAge(age, last, life) : 0;
    const log = life.logSurvival(from + Number(duration)) - (from > 0 ? life.logSurvival(from) : 0);
    if (ageing) [age, last] = [from + Number(duration), life];
    return Number.isNaN(log) ? { up: 0, down: 1 } : { up: Math.exp(log), down: -Math.expm1(log) + 0 };
  });
}

/** Without repair each unit is a row of independent trials, one for each phase, so any lives and any size will do. */
export function phasesByDiagram(model: SystemModel, control: Control): SolvedPhases {
  const { phases = [], inputs: tops = [] } = phaseGateOf(model) ?? {};
  const builder = new LogicBuilder();
  const { graph } = builder;
  const layout = layOut(model);
  const trials = layout.units.map((own) =>
    lastingEach(own, layout, phases).map((chance) =>
      builder.addUnit({ name: own.unit.name, modes: own.unit.modes, behaviour: { kind: "fixed", chance } }),
    ),
  );
  /** The top of a phase, with the trials before `end`. */
  const failure = (phase: number, end: number): Literal =>
    copyLogic(model, [tops[phase]], graph, (event) => {
      const { unit, mode } = model.events[event];
      const since = phases.findLastIndex(({ renewed }, at) => at <= phase && renewed.includes(unit));
      const own = layout.units[unit].life ? trials[unit].slice(Math.max(0, since), end) : trials[unit].slice(0, 1);
      const failed = own.map((trial) => trial.failed);
      if (mode === undefined) return graph.or(failed);
      return graph.or(own.map((trial, at) => graph.and([trial.modes[mode], not(graph.or(failed.slice(0, at)))])));
    })(tops[phase]);
  const earlier: Literal[] = [];
  const chanceOf = (literal: Literal): UpDown =>
    new IndependentSystem(builder.build(graph.or([...earlier, literal])), 0, control).at(0);
  const outcomes = phases.map((_, phase) => {
    const [atStart, byEnd] = [chanceOf(failure(phase, phase)), failure(phase, phase + 1)];
    earlier.push(byEnd);
    return { atStart, atEnd: chanceOf(byEnd) };
  });
  return { outcomes, size: phases.length * builder.units.length, solver: "bdd", exact: true };
}
