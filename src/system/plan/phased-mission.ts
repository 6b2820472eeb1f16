import type { Control } from "../../common/control.js";
import { LimitError } from "../../common/errors.js";
import type { Distribution } from "../../math/distributions/distribution.js";
import { exponential } from "../../math/distributions/weibull.js";
import { sum } from "../../math/sum.js";
import { type Literal, nodeOf, TRUE } from "../../solvers/logic/graph.js";
import { integralOf, tabulate } from "../../solvers/markov/panels.js";
import { atomsOf, endOf, landmarks } from "../../solvers/markov/periods.js";
import { balanced, type UpDown } from "../../solvers/markov/process.js";
import { afterJump } from "../../solvers/markov/scheduled.js";
import { everyState, Transient } from "../../solvers/markov/transient.js";
import { addScaled, dot } from "../../solvers/markov/vectors.js";
import { SystemBuilder } from "../model/builder.js";
import { type Draw, surely } from "../methods/markov/draws.js";
import { explore, NotRegenerative } from "../methods/markov/explore.js";
import { accelerated, equivalentAge } from "../methods/markov/erlang-stages.js";
import { StateGenerator } from "../methods/markov/state-generator.js";
import { isRepairable, mostStatesFor, refusal } from "../methods/markov/solve-chain.js";
import { type DependentModel, type Stress, under } from "../model/dependence.js";
import { IndependentSystem } from "../methods/decision-diagram/independent-system.js";
import type { Chance, Unit } from "../model/model.js";
import type { DependentRequest } from "./solve-dependent.js";
import { staysDown } from "./dependency-groups.js";

export interface Phase {
  /** A fixed length, or its distribution. */
  readonly duration: number | Distribution;
  /** The units that are made new at its start. */
  readonly renewed: readonly number[];
}

/** The chances of having failed at some time: just after the phase's start, and at its end. */
export interface PhaseOutcome {
  readonly atStart: UpDown;
  readonly atEnd: UpDown;
  /** At its end, if the mission goes on after a failure. */
  readonly availability?: UpDown;
}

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

function byChain(
  model: DependentModel,
  phases: readonly Phase[],
  stopsAtFailure: boolean,
  maxStates: number | undefined,
  control: Control,
): PhaseOutcome[] {
  if (model.units.some(({ behaviour }) => behaviour.kind === "tested"))
    throw refusal("it has phases and periodic tests");
  const generator = new StateGenerator(model, { stopsAtFailure });
  const slots = generator.layout.gates.find(({ gate }) => gate.kind === "phases")?.slots ?? [];
  const onward = (): Draw | undefined => {
    const next = generator.phase + 1;
    if (next === 0 || next === phases.length) return undefined;
    return surely((state) => {
      [state[slots[next - 1]], state[slots[next]]] = [0, 1];
      for (const unit of phases[next].renewed) generator.instant.draws[unit].renew(state);
      return undefined;
    });
  };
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
  return phases.map(({ duration }, phase) => {
    const start = phase === 0 ? chances : afterJump(chances, jumps[0]);
    chances =
      typeof duration === "number" ? transient.advance(start, duration) : afterRandomTime(transient, start, duration);
    return { atStart: sidesOf(start), atEnd: sidesOf(chances) };
  });
}

/** For one unit, the chances of lasting each phase that it starts in working order. */
function lastingEach(
  { behaviour, standby }: Unit,
  stresses: readonly Stress[],
  isUsed: readonly boolean[],
  phases: readonly Phase[],
  index: number,
): Chance[] {
  let [age, last]: [number, Distribution | undefined] = [0, undefined];
  return phases.map(({ duration, renewed }, phase) => {
    if (behaviour.kind !== "timed")
      return phase === 0 && behaviour.kind === "fixed" ? behaviour.chance : { up: 1, down: 0 };
    if (renewed.includes(index)) [age, last] = [0, undefined];
    const own = stresses.filter((stress) => (stress.phase ?? phase) === phase);
    const speed = own.reduce((product, { factor = 1 }) => product * factor, 1);
    const waitingRate =
      own.findLast((stress) => stress.standbyRate !== undefined)?.standbyRate ??
      (standby?.life ? undefined : (standby?.rate ?? 0));
    const ageing = isUsed[phase]
      ? (own.findLast(({ life }) => life)?.life ?? behaviour.life)
      : waitingRate === undefined
        ? standby?.life
        : undefined;
    if (speed === 0) return { up: 1, down: 0 };
    const life = accelerated(ageing ?? exponential(waitingRate ?? 0), speed);
    const from = ageing && last ? equivalentAge(age, last, life) : 0;
    const log = life.logSurvival(from + Number(duration)) - (from > 0 ? life.logSurvival(from) : 0);
    if (ageing) [age, last] = [from + Number(duration), life];
    return Number.isNaN(log) ? { up: 0, down: 1 } : { up: Math.exp(log), down: -Math.expm1(log) + 0 };
  });
}

/** Without repair each unit is a row of independent trials, one for each phase, so any lives and any size will do. */
function byDiagram(
  model: DependentModel,
  phases: readonly Phase[],
  tops: readonly Literal[],
  control: Control,
): PhaseOutcome[] {
  const builder = new SystemBuilder();
  const { graph } = builder;
  const used = tops.map((top) => new Set(under(model, [top]).units));
  const stresses = model.dependence.rules.flatMap((rule) => (rule.kind === "stress" ? rule : []));
  const trials = model.units.map((unit, index) =>
    lastingEach(
      unit,
      stresses.filter(({ units }) => units.includes(index)),
      used.map((own) => own.has(index) || unit.strikes !== undefined),
      phases,
      index,
    ).map((chance) => builder.addUnit({ name: unit.name, modes: unit.modes, behaviour: { kind: "fixed", chance } })),
  );
  /** The top of a phase, with the trials before `end`. */
  const failure = (phase: number, end: number): Literal => {
    const copies: Literal[] = [];
    const copyOf = (literal: Literal): Literal => copies[nodeOf(literal)] ^ (literal & 1);
    for (const gate of model.logic.graph.gates.slice(0, nodeOf(tops[phase]) + 1)) {
      const event = gate.kind === "variable" ? model.events[gate.parameter] : undefined;
      const isFixed = event && model.units[event.unit].behaviour.kind === "fixed";
      const since = isFixed
        ? 0
        : Math.max(
            0,
            phases.findLastIndex(({ renewed }, at) => at <= phase && renewed.includes(event?.unit ?? -1)),
          );
      const own = event ? trials[event.unit].slice(since, isFixed ? 1 : end) : [];
      const inMode = (mode: number): Literal[] =>
        own.map((trial, at) =>
          graph.and([trial.modes[mode], graph.or(own.slice(0, at).map(({ failed }) => failed)) ^ 1]),
        );
      copies.push(
        event
          ? graph.or(event.mode === undefined ? own.map(({ failed }) => failed) : inMode(event.mode))
          : graph.copy(gate, gate.inputs.map(copyOf)),
      );
    }
    return copyOf(tops[phase]);
  };
  const earlier: Literal[] = [];
  const chanceOf = (literal: Literal): UpDown =>
    new IndependentSystem(builder.build(graph.or([...earlier, literal])), 0, control).at(0);
  return phases.map((_, phase) => {
    const [atStart, byEnd] = [chanceOf(failure(phase, phase)), failure(phase, phase + 1)];
    earlier.push(byEnd);
    return { atStart, atEnd: chanceOf(byEnd) };
  });
}

/** A decision diagram can take the mission. */
export function isStatic(model: DependentModel, phases: readonly Phase[]): boolean {
  const { gates, rules } = model.dependence;
  return (
    staysDown(model) &&
    gates.length === 1 &&
    rules.every((rule) => rule.kind === "stress" && rule.when === TRUE && !rule.shares) &&
    phases.every(({ duration }) => typeof duration === "number") &&
    model.units.every(({ behaviour, standby }) => behaviour.kind !== "partial" && !standby?.startFailure)
  );
}

/** The model's top is its phase gate. */
export function solvePhases(
  model: DependentModel,
  phases: readonly Phase[],
  { solver, maxStates }: Pick<DependentRequest, "solver" | "maxStates">,
  control: Control,
): { outcomes: PhaseOutcome[]; solver: string } {
  if (solver !== "markov" && isStatic(model, phases))
    return { outcomes: byDiagram(model, phases, model.dependence.gates[0].inputs, control), solver: "bdd" };
  try {
    const outcomes = byChain(model, phases, true, maxStates, control);
    const goingOn = isRepairable(model) ? byChain(model, phases, false, maxStates, control) : undefined;
    return {
      outcomes: outcomes.map((outcome, phase) => ({ ...outcome, availability: goingOn?.[phase].atEnd })),
      solver: "markov",
    };
  } catch (error) {
    throw error instanceof NotRegenerative ? refusal(error.problems[0].message) : error;
  }
}
