import type { Control } from "../../../common/control.js";
import { byName, present } from "../../../common/records.js";
import { constantRate } from "../../../math/distributions/create.js";
import { renewalTolerance } from "../../../math/renewal/renewal-equations.js";
import { type Budget, sizeOf } from "../../../solvers/bdd/node-table.js";
import type { Literal } from "../../../solvers/logic/graph.js";
import { FigureLedger } from "../../figures/figure-ledger.js";
import type { FigureRequest } from "../../figures/request.js";
import type { SystemFigures } from "../../figures/result.js";
import { figuresAtTimes, steadyStateOf } from "../../figures/time-figures.js";
import type { IndependentModel, SystemModel, UnitsAndLogic } from "../../model/model.js";
import { hasModes } from "../../model/modes.js";
import { isRepaired } from "../../model/unit.js";
import { IndependentSystem } from "./independent-system.js";
import { integrityOf } from "./integrity.js";
import { needsTimes, weakPointFigures } from "./weak-point-figures.js";
import { WeakPoints } from "./weak-points.js";

export interface SystemSolution {
  readonly figures: SystemFigures;
  /** For drawing curves. */
  readonly system: IndependentSystem;
  /** The time of `probability` and `importance`: Infinity for the long run. */
  readonly time: number | undefined;
  /** For listing every cut set. */
  readonly points?: WeakPoints;
}

type Figures = Partial<SystemFigures>;

/** Shares of a probability never add up to certain failure, so what such a model says of the far future is false. */
const sharesProbability = ({ model }: IndependentSystem): boolean =>
  model.units.some((unit) => unit.behaviour.kind === "partial" && !isRepaired(unit));

function assumptionsOf({ model, hasRepair, dependsOnTime }: IndependentSystem): string[] {
  const hasFixed = model.units.some((unit) => unit.behaviour.kind === "fixed");
  return [
    "independent failures",
    ...(dependsOnTime ? ["all units new and working at time 0"] : []),
    ...(hasRepair
      ? ["independent repair", "repair makes a unit as good as new", "units go on failing while the system is down"]
      : []),
    ...(dependsOnTime && !hasRepair ? ["no repair"] : []),
    ...(dependsOnTime && hasFixed
      ? ["a unit with a fixed probability keeps its state for all time and adds no failure frequency"]
      : []),
    ...(model.units.some((unit) => unit.strikes) ? ["each common cause is an independent event of its own"] : []),
    ...(hasModes(model) ? ["a failed unit is in one mode only"] : []),
  ];
}

function overTime(system: IndependentSystem, { times, age, year }: FigureRequest, ledger: FigureLedger): Figures {
  const whyNoReliability = system.hasRepair
    ? "With repair, the time to the first system failure is beyond a Boolean method."
    : "With negated events the top can clear again, so the time to its first occurrence is beyond a Boolean method.";

  const at = (): Figures["at"] => {
    if (times.length === 0) return ledger.doesNotApply("at", "No times are given.");
    if (!system.staysDown) ledger.omit("at.reliability", whyNoReliability);
    return figuresAtTimes(system, times, age);
  };
  const mttf = (): Figures["mttf"] => {
    if (!system.dependsOnTime)
      return ledger.doesNotApply("mttf", "Every unit has a fixed probability, so none has a life.");
    if (system.staysDown && sharesProbability(system))
      return ledger.omit("mttf", "Common causes that divide a probability hold only while failure is unlikely.");
    return system.staysDown ? system.meanLife() : ledger.omit("mttf", whyNoReliability);
  };
  const steadyState = (): Figures["steadyState"] => {
    if (!system.hasRepair) return ledger.doesNotApply("steadyState", "No unit is repaired.");
    if (system.isPeriodic)
      return ledger.omit(
        "steadyState",
        "With periodic tests the availability never settles; see the mean over the times.",
      );
    const longRun = system.longRun();
    if (longRun.up > 0) return steadyStateOf(longRun, year);
    return ledger.omit("steadyState", "Units that are never repaired bring the system down for good in the end.");
  };
  const integrity = (): Figures["integrity"] => {
    const time = times.at(-1);
    if (!time) return ledger.omit("integrity", "It needs a last time above 0.");
    const figures = integrityOf(system, time, year && 8760 / year);
    if (figures.failureFrequency === undefined)
      ledger.omit(
        "integrity.failureFrequency",
        "It is not given with negated events, renewal equations, or failures at set times.",
      );
    return figures;
  };
  return {
    integrity:
      ledger.isRequested("integrity") || (system.isPeriodic && ledger.isWanted("integrity")) ? integrity() : undefined,
    at: ledger.isWanted("at") ? at() : undefined,
    mttf: ledger.isWanted("mttf") ? mttf() : undefined,
    steadyState: ledger.isWanted("steadyState") ? steadyState() : undefined,
  };
}

export function intermediatesOf(
  system: IndependentSystem,
  named: ReadonlyMap<string, Literal>,
  time: number,
  budget: Budget,
  control: Control,
): Figures["intermediates"] {
  const { model, compiled, curves } = system;
  const diagramSize = compiled.modules.reduce((sum, module) => sum + sizeOf(module), 0);
  budget.spend(named.size * (100 * model.logic.graph.gates.length + 10 * diagramSize));
  const probabilityOf = (top: Literal): number =>
    new IndependentSystem({ ...model, logic: { ...model.logic, top } }, time, control, curves).at(time).down;
  return byName([...named].map(([name, top]) => [name, { probability: probabilityOf(top) }]));
}

export function logisticsOf({ units }: UnitsAndLogic): Figures["logistics"] {
  const rates = units.map(({ behaviour }) => (behaviour.kind === "timed" ? constantRate(behaviour.life) : undefined));
  if (rates.length === 0 || !rates.every((rate) => rate !== undefined)) return undefined;
  const failureRate = rates.reduce((sum, rate) => sum + rate, 0);
  return { failureRate, mtbf: 1 / failureRate };
}

/** All that a decision diagram gives of a system, and of its `named` outputs. */
export function solveIndependent(
  model: IndependentModel,
  request: FigureRequest,
  control: Control,
  named?: SystemModel["outputs"],
): SystemSolution {
  const { times } = request;
  const ledger = new FigureLedger(request.compute, control);
  const system = new IndependentSystem(model, Math.max(0, ...times), control);
  const time =
    times.at(-1) ??
    (system.isPeriodic || sharesProbability(system) || (system.dependsOnTime && system.at(Infinity).up === 0)
      ? undefined
      : Infinity);
  const points = new WeakPoints(system, time, control, request.cutOff);

  const probability = (): Figures["probability"] =>
    time === undefined ? ledger.doesNotApply("probability", needsTimes) : system.at(time).down;
  const intermediates = (): Figures["intermediates"] =>
    time === undefined || !named?.size
      ? ledger.doesNotApply("intermediates", time === undefined ? needsTimes : "There are no named blocks or gates.")
      : ledger.attempt(
          "intermediates",
          "Solving each named block or gate",
          (budget) => intermediatesOf(system, named, time, budget, control),
          3e6,
        );
  const figures = {
    probability: ledger.isWanted("probability") ? probability() : undefined,
    ...overTime(system, request, ledger),
    ...weakPointFigures(points, request.listed, ledger),
    intermediates: ledger.isWanted("intermediates") ? intermediates() : undefined,
    logistics: ledger.isWanted("logistics")
      ? (logisticsOf(model) ?? ledger.doesNotApply("logistics", "Not every unit has a constant failure rate."))
      : undefined,
  };

  const assumptions = assumptionsOf(system);
  const isNumerical = times.length > 0 && system.curves.some((curve) => curve.isNumerical);
  const { steadyState, logistics, singlePoints, ...timed } = figures;
  ledger.record(isNumerical ? { steadyState, logistics, singlePoints } : figures, {
    solver: "bdd",
    exact: true,
    assumptions,
  });
  ledger.record(isNumerical ? timed : {}, {
    solver: "bdd",
    exact: true,
    tolerance: renewalTolerance,
    assumptions: [...assumptions, "each unit's availability comes from its renewal equations, solved numerically"],
  });
  ledger.record(
    {
      "cutSets.rareEvent": figures.cutSets?.rareEvent,
      "cutSets.upperBound": figures.cutSets?.upperBound,
      "pathSets.lowerBound": figures.pathSets?.lowerBound,
    },
    {
      solver: "bounds",
      exact: false,
      assumptions: ["bounds on the probability that treat the sets as unrelated, for comparison only"],
    },
  );
  const omitted = ledger.omitted.length > 0 ? ledger.omitted : undefined;
  return { system, time, points, figures: present({ ...figures, methods: ledger.methods, omitted }) };
}
