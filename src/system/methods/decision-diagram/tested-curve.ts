import { CalculationError, LimitError } from "../../../common/errors.js";
import { limits } from "../../../common/limits.js";
import { sum } from "../../../math/sum.js";
import type { TestedBehaviour } from "../../model/unit.js";
import type { UnitCurve } from "./unit-curve.js";

interface State {
  readonly up: number;
  /** Failed, and nobody knows. */
  readonly hidden: number;
  readonly inRepair: number;
}

const chanceBy = (rate: number, t: number): number => -Math.expm1(-rate * t);

/** The state after some time in service. */
function inService({ up, hidden, inRepair }: State, t: number, { rate, repairRate, test }: TestedBehaviour): State {
  const isInstant = repairRate === Infinity;
  const repaired = isInstant ? 1 : chanceBy(repairRate, t);
  const gap = Math.abs(repairRate - rate);
  const backAndWorking = isInstant
    ? Math.exp(-rate * t)
    : repairRate * Math.exp(-Math.min(rate, repairRate) * t) * (gap === 0 ? t : chanceBy(gap, t) / gap);
  const backAndFailed = isInstant ? chanceBy(rate, t) : Math.max(0, repaired - backAndWorking);
  return {
    up: up * Math.exp(-rate * t) + inRepair * (1 - test.badRepair) * backAndWorking,
    hidden:
      hidden + up * chanceBy(rate, t) + inRepair * (test.badRepair * repaired + (1 - test.badRepair) * backAndFailed),
    inRepair: isInstant ? 0 : inRepair * Math.exp(-repairRate * t),
  };
}

/** Some time into a test: the part that is being tested, and the part that was in repair and so is passed over. */
function inTest({ up, hidden, inRepair }: State, t: number, behaviour: TestedBehaviour): [State, State] {
  const { causesFailure, rate } = behaviour.test;
  const broken = causesFailure + (1 - causesFailure) * chanceBy(rate, t);
  return [
    { up: up * (1 - causesFailure) * Math.exp(-rate * t), hidden: hidden + up * broken, inRepair: 0 },
    inService({ up: 0, hidden: 0, inRepair }, t, behaviour),
  ];
}

/** At the very time of a test it gives the state just before, which is the worst. */
export function testedCurve(behaviour: TestedBehaviour, horizon: number): UnitCurve {
  const { rate, test } = behaviour;
  const { duration, detection, schedules } = test;
  /** The starts of the tests so far, in order, and how many of each schedule those hold. */
  const [starts, counts]: number[][] = [[], schedules.map(() => 0)];
  const startOf = (index: number): number => {
    while (starts.length <= index) {
      const next = schedules.map(({ first, every }, at) => first + counts[at] * every);
      const soonest = next.indexOf(Math.min(...next));
      starts.push(next[soonest]);
      counts[soonest]++;
    }
    return starts[index];
  };
  const lengthOf = (index: number): number => Math.min(duration, startOf(index + 1) - startOf(index));
  const testsBy = (t: number): number => {
    // The allowance keeps rounding from putting a time just past the test that it was meant to meet.
    const tests = sum(
      schedules.map(({ first, every }) => Math.max(0, Math.ceil((t - first) / every - 1e-14 * (t / every)))),
    );
    if (tests > limits.tests)
      throw new LimitError(`A unit would be tested more than ${limits.tests} times.`, "Ask for an earlier time.");
    return tests;
  };
  const afterTest = (index: number): State => {
    const [tested, other] = inTest(beforeTest[index], lengthOf(index), behaviour);
    return {
      up: tested.up + other.up,
      hidden: (1 - detection) * tested.hidden + other.hidden,
      inRepair: detection * tested.hidden + other.inRepair,
    };
  };
  const fresh = { up: 1, hidden: 0, inRepair: 0 };
  const beforeTest = [inService(fresh, startOf(0), behaviour)];
  const at = (t: number): { up: number; down: number; intensity: number } => {
    const tests = testsBy(t);
    for (let last = beforeTest.length - 1; last + 1 < tests; last++)
      beforeTest.push(inService(afterTest(last), startOf(last + 1) - startOf(last) - lengthOf(last), behaviour));
    const since = tests > 0 ? t - startOf(tests - 1) : t;
    if (tests > 0 && since <= lengthOf(tests - 1) + 1e-14 * t) {
      const [tested, other] = inTest(beforeTest[tests - 1], since, behaviour);
      const [serving, waiting] = test.isAvailable ? [tested.up, 0] : [0, tested.up];
      return {
        up: serving + other.up,
        down: waiting + tested.hidden + other.hidden + other.inRepair,
        intensity: test.rate * serving + rate * other.up,
      };
    }
    const { up, hidden, inRepair } =
      tests === 0
        ? inService(fresh, t, behaviour)
        : inService(afterTest(tests - 1), since - lengthOf(tests - 1), behaviour);
    return { up, down: hidden + inRepair, intensity: rate * up };
  };
  const failsAtTests = test.causesFailure > 0 || (!test.isAvailable && duration > 0);
  return {
    // The parts of a unit that is out for a test can add up to just over 1.
    down: (t) => Math.min(1, at(t).down),
    up: (t) => at(t).up,
    density: (t) => rate * Math.exp(-rate * t),
    intensity: failsAtTests ? undefined : (t) => at(t).intensity,
    longRun() {
      throw new CalculationError("A periodically tested unit has no steady state.", "Give times.");
    },
    breakpoints: () =>
      Array.from({ length: testsBy(horizon) }, (_, k) => [startOf(k), startOf(k) + lengthOf(k)]).flat(),
    isNumerical: false,
    isPeriodic: true,
  };
}
