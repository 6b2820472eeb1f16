import { byName, present } from "../../common/records.js";
import { sum } from "../../math/sum.js";
import { yearIn } from "../../schema/units.js";
import { exitRates, partOf, statesWhere } from "../../solvers/markov/chain.js";
import { ChainProcess, type MarkedChain, type Process, untilFailure } from "../../solvers/markov/process.js";
import { sojournTimes } from "../../solvers/markov/sojourn.js";
import { everyState, Transient } from "../../solvers/markov/transient.js";
import { dot, gather } from "../../solvers/markov/vectors.js";
import { availabilityAt, withReliability } from "../../system/figures/course-figures.js";
import type { FiguresAtTime, SteadyState, SystemFigures } from "../../system/figures/result.js";
import { steadyStateOf } from "../../system/figures/time-figures.js";
import { figuresOfStates, intervalReliability } from "../../system/methods/markov/state-figures.js";
import type { AnalysisContext } from "../analysis-type.js";
import type { GraphView } from "../views.js";

/** States are listed for the long run up to the first size, and at each time up to the second. */
const [mostListed, mostListedAtTimes] = [50_000, 500];

export interface StatesAtTime extends FiguresAtTime {
  /** The rate of going down at t, and the mean number of times in (0, t]. */
  readonly failureFrequency?: number;
  readonly failures?: number;
  /** What is earned per unit of time at t, and in all over (0, t]. */
  readonly reward?: number;
  readonly totalReward?: number;
  readonly states?: Readonly<Record<string, number>>;
  readonly groups?: Readonly<Record<string, number>>;
}

/** A set of states in the long run. */
export interface GroupFigures {
  readonly probability: number;
  /** Of entering it. */
  readonly frequency: number;
  readonly meanStay?: number;
}

export interface StateResult extends SystemFigures {
  readonly stateCount: number;
  readonly at?: readonly StatesAtTime[];
  /** The standard deviation of the time to the first failure. */
  readonly lifeSd?: number;
  readonly steadyState?: SteadyState;
  /** What is earned per unit of time in the long run, and in all before the first failure. */
  readonly reward?: number;
  readonly rewardBeforeFailure?: number;
  readonly groups?: Readonly<Record<string, GroupFigures>>;
}

export interface SolvedStates<Result extends StateResult = StateResult> {
  readonly result: Result;
  readonly courses: { readonly availability?: Process; readonly life?: Process };
  readonly diagram: () => GraphView[];
}

export interface ChainQuestion {
  readonly names: readonly string[] | undefined;
  readonly times?: readonly number[];
  readonly interval?: number;
  readonly rewards?: Float64Array;
  readonly groups?: ReadonlyMap<string, Uint8Array>;
}

/** What every model of states gives alike. One that is sure to end down has no steady state. */
export function lastingFigures(
  availability: Process,
  life: Process | undefined,
  times: readonly number[],
  context: AnalysisContext,
): Pick<StateResult, "probability" | "mttf" | "steadyState"> {
  if (!life) return {};
  const longRun = availability.longRun();
  const last = times.at(-1);
  return {
    probability: last !== undefined ? availability.at(last).down : longRun.up > 0 ? longRun.down : undefined,
    mttf: life.upTime(),
    steadyState: longRun.up > 0 ? steadyStateOf(longRun, yearIn(context.scope.unit)) : undefined,
  };
}

function lifeSdOf(stopped: MarkedChain, life: ChainProcess, context: AnalysisContext): number | undefined {
  const [{ times }, mean] = [life.fate(), life.upTime()];
  if (!(mean > 0 && mean < Infinity)) return undefined;
  const passing = statesWhere(times.length, (state) => !stopped.isDown[state] && times[state] > 0);
  const entering = gather(times, passing).map((time) => time / mean);
  return (
    mean *
    Math.sqrt(
      Math.max(0, (2 * sum(sojournTimes(partOf(stopped.chain, passing), entering, context.control))) / mean - 1),
    )
  );
}

export function solveStates(
  marked: MarkedChain,
  question: ChainQuestion,
  assumptions: readonly string[],
  context: AnalysisContext,
): Omit<SolvedStates, "diagram"> & { longRun: Float64Array } {
  const { names, times = [], interval, rewards, groups = new Map<string, Uint8Array>() } = question;
  const { chain, initial, isDown } = marked;
  const { control } = context;
  const availability = new ChainProcess(marked, control, [...groups.values(), ...(rewards ? [rewards] : [])]);
  const stopped = untilFailure(marked);
  const staysDown = stopped.chain.targets.length === chain.targets.length;
  const life = !isDown.includes(1) ? undefined : staysDown ? availability : new ChainProcess(stopped, control);
  const transient = new Transient(chain, control);
  const listed = names && chain.size <= mostListedAtTimes ? transient.course(initial, everyState) : undefined;
  const lasting = interval === undefined ? undefined : intervalReliability(marked, interval, control);

  const at = times.map((time): StatesAtTime => {
    const [row, now, total] = [
      availabilityAt(availability, time),
      availability.course().at(time),
      availability.course().integral(time),
    ];
    const chances = listed?.at(time);
    return present({
      ...(life ? { ...withReliability(row, life, undefined), failureFrequency: now[2], failures: total[2] } : row),
      intervalReliability: lasting?.(chances ?? transient.advance(initial, time)).up,
      ...(rewards && { reward: now.at(-1), totalReward: total.at(-1) }),
      states: chances && byName(names?.map((name, state) => [name, Math.min(1, Math.max(0, chances[state]))])),
      groups: groups.size > 0 ? byName([...groups.keys()].map((name, index) => [name, now[3 + index]])) : undefined,
    });
  });
  const longRun = availability.fate().chances;
  const groupOf = (members: Uint8Array): GroupFigures => {
    const probability = dot(longRun, members);
    const frequency = dot(
      longRun,
      exitRates(chain, members).map((rate, state) => (members[state] ? 0 : rate)),
    );
    return present({ probability, frequency, meanStay: probability > 0 ? probability / frequency : undefined });
  };
  const { steadyState, ...rest } = lastingFigures(availability, life, times, context);
  const earned =
    rewards && life
      ? dot(
          life.fate().times,
          rewards.map((reward, state) => (isDown[state] ? 0 : reward)),
        )
      : Number.NaN;
  const figures = present({
    ...rest,
    at: at.length > 0 ? at : undefined,
    lifeSd: life && lifeSdOf(stopped, life, context),
    steadyState: steadyState && present({ ...steadyState, intervalReliability: lasting?.(longRun).up }),
    reward: rewards && dot(longRun, rewards),
    rewardBeforeFailure: Number.isNaN(earned) ? undefined : earned,
    groups: groups.size > 0 ? byName([...groups].map(([name, members]) => [name, groupOf(members)])) : undefined,
    states:
      names && chain.size <= mostListed
        ? byName(figuresOfStates(marked, longRun, control).map((row, state) => [names[state], row]))
        : undefined,
  });
  const { tolerance } = availability;
  const methods = [
    { figures: Object.keys(figures), solver: "markov", exact: true, ...(tolerance && { tolerance }), assumptions },
  ];
  return {
    result: { stateCount: chain.size, ...figures, methods },
    courses: { availability: life && availability, life },
    longRun,
  };
}
