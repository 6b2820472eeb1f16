import type { Control } from "../../../common/control.js";
import { LimitError } from "../../../common/errors.js";
import { quote } from "../../../common/suggest.js";
import { meanDuration } from "../../../math/distributions/create.js";
import { exponential } from "../../../math/distributions/weibull.js";
import { sum } from "../../../math/sum.js";
import { sizeOf } from "../../../solvers/bdd/node-table.js";
import { slopes } from "../../../solvers/bdd/sensitivity.js";
import { balanced, type Process, type UpDown } from "../../../solvers/markov/process.js";
import type { IndependentModel } from "../../model/model.js";
import { type Behaviour, isOutForTests, isRepaired } from "../../model/unit.js";
import { IndependentSystem } from "../decision-diagram/independent-system.js";
import { Unsupported } from "../markov/layout.js";
import { lifeFromCurve } from "../processes.js";

export const constantRateAssumption =
  "the system fails at a constant rate, its long-run failure frequency over its availability; this is close when rates are constant and repairs are much shorter than lives and than the time asked about";
const varyingRateAssumption =
  "the system's hazard is its failure frequency over its availability at each time (Vesely); units that are never repaired can make this pessimistic, the MTTF most of all";

const surviving = (start: UpDown, hazard: number): UpDown =>
  balanced(start.up * Math.exp(-hazard), start.down - start.up * Math.expm1(-hazard));

export function constantRateLife({ up, frequency }: ReturnType<Process["longRun"]>): Process {
  const rate = frequency / up;
  const at = (time: number): UpDown => surviving({ up: 1, down: 0 }, rate * time);
  return lifeFromCurve(
    at,
    (time) => rate * at(time).up,
    () => (rate > 0 ? { up: 0, down: 1 } : { up: 1, down: 0 }),
    () => 1 / rate,
  );
}

function withConstantRates(behaviour: Behaviour): Behaviour {
  if (behaviour.kind === "partial") return { ...behaviour, of: withConstantRates(behaviour.of) };
  if (behaviour.kind === "tested") {
    const { rate, repairRate, test } = behaviour;
    const interval = 1 / sum(test.schedules.map(({ every }) => 1 / every));
    const outage = interval * (1 / test.detection - 0.5) + 1 / repairRate;
    return {
      kind: "timed",
      life: exponential(rate + test.causesFailure / interval),
      repair: outage < Infinity ? exponential(1 / outage) : undefined,
    };
  }
  if (behaviour.kind === "fixed" || !behaviour.repair) return behaviour;
  const [life, repair] = [behaviour.life, behaviour.repair].map((time) =>
    exponential(1 / Math.max(1e-100, meanDuration(time))),
  );
  return { kind: "timed", life, repair };
}

/** Follows the hazard over steps that grow by a quarter, taking it as linear in each. */
function varyingRateLife(system: IndependentSystem): Process {
  const hazardAt = (time: number): number => {
    const chances = system.chancesAt(time);
    const up = chances.isFalse[chances.isFalse.length - 1];
    const birnbaum = slopes(system.compiled, chances);
    const frequency = system.curves.reduce(
      (sum, curve, unit) => sum + (curve.intensity ?? curve.density)(time) * birnbaum[unit],
      0,
    );
    return up > 1e-200 && frequency < Infinity ? Math.max(0, frequency) / up : 1e100;
  };
  const start = system.at(0);
  const times = system.model.units.flatMap(({ behaviour }) =>
    behaviour.kind === "timed" ? [behaviour.life.mean, behaviour.repair?.mean ?? Infinity] : [],
  );
  const first = 1e-2 * times.reduce((least, mean) => (mean > 1e-50 ? Math.min(least, mean) : least), 1e6);
  const knots = [{ time: 0, rate: hazardAt(1e-6 * first), total: 0, area: 0 }];
  const extend = (): (typeof knots)[number] => {
    const last = knots[knots.length - 1];
    const time = Math.max(first, 1.25 * last.time);
    const rate = hazardAt(time);
    const added = ((time - last.time) * (last.rate + rate)) / 2;
    const area = last.area + (time - last.time) * Math.exp(-last.total) * (added > 0 ? -Math.expm1(-added) / added : 1);
    return knots[knots.push({ time, rate, total: last.total + added, area }) - 1];
  };
  const at = (time: number): UpDown => {
    while (knots[knots.length - 1].time <= time) extend();
    const index = knots.findLastIndex((knot) => knot.time <= time);
    const [from, to] = [knots[index], knots[index + 1]];
    const rate = from.rate + ((to.rate - from.rate) * (time - from.time)) / (to.time - from.time);
    return surviving(start, from.total + ((time - from.time) * (from.rate + rate)) / 2);
  };
  const end = (): (typeof knots)[number] => {
    let last = knots[knots.length - 1];
    while (last.total < 25 && last.time < 1e30 * first) last = extend();
    return last;
  };
  const lasting = (): UpDown => (end().total < 25 ? surviving(start, end().total) : { up: 0, down: 1 });
  return lifeFromCurve(
    at,
    () => undefined,
    lasting,
    () => (lasting().up > 0 ? Infinity : start.up * end().area),
  );
}

/** The time to the first failure of independent repaired units, from the decision diagram alone. */
export function approximateLife(
  model: IndependentModel,
  control: Control,
): { process: Process; approximation: string[] } {
  const out = model.units.find(({ behaviour }) => isOutForTests(behaviour));
  if (out)
    throw new Unsupported(
      `Its tests take ${quote(out.name)} out of service, which only the simulator counts towards a first failure.`,
      "Use solver: simulation.",
    );
  const units = model.units.map((unit) => ({ ...unit, behaviour: withConstantRates(unit.behaviour) }));
  const system = new IndependentSystem({ ...model, units }, 0, control);
  if (system.canRecoverByFailing)
    throw new Unsupported("The chain is too large, and with negated events no approximation is safe.");
  const shared = ["each repaired unit's life and time down count as exponential, with their own means"];
  if (units.every((unit) => isRepaired(unit) && unit.behaviour.kind === "timed"))
    return { process: constantRateLife(system.longRun()), approximation: [constantRateAssumption, ...shared] };
  if (system.compiled.modules.reduce((size, module) => size + sizeOf(module), units.length) > 100_000)
    throw new LimitError("The system is too large for a chain, and for following its hazard over time.");
  return { process: varyingRateLife(system), approximation: [varyingRateAssumption, ...shared] };
}
