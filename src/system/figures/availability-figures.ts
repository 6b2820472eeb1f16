import type { Control } from "../../common/control.js";
import { CalculationError } from "../../common/errors.js";
import { byName, present } from "../../common/records.js";
import type { DependentModel } from "../model/dependence.js";
import { FigureLedger } from "./figure-ledger.js";
import { IndependentSystem } from "../methods/decision-diagram/independent-system.js";
import { integrityOf } from "./integrity.js";
import type { FigureName, SystemFigures } from "./result.js";
import {
  intermediatesOf,
  logisticsOf,
  type SystemRequest,
  type SystemSolution,
} from "../methods/decision-diagram/solve.js";
import { steadyStateOf } from "./time-figures.js";
import { needsTimes, weakPointFigures } from "../methods/decision-diagram/weak-point-figures.js";
import { WeakPoints } from "../methods/decision-diagram/weak-points.js";
import { methodOf } from "./assumptions.js";
import type { Availability } from "../plan/availability.js";
import { availabilityAt } from "./course-figures.js";
import { roundsIn } from "../plan/processes.js";
import { staticEquivalent } from "../model/static-equivalent.js";

type Figures = Partial<SystemFigures>;

/** A figure that no solver can give is left out with its reason, so that the others are not lost. */
export function unlessRefused<Value>(ledger: FigureLedger, figure: string, work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CalculationError)) throw error;
    const [{ message, hint }] = error.problems;
    return ledger.omit(figure, hint ? `${message} ${hint}` : message);
  }
}

/** Cut sets are those of the logic, without probabilities; importance is that of the independent units and modules. */
function weakPoints(
  model: DependentModel,
  system: IndependentSystem,
  time: number | undefined,
  request: SystemRequest,
  ledger: FigureLedger,
  control: Control,
): Figures {
  const some = (names: readonly FigureName[], points: () => WeakPoints | undefined, reason: string): Figures => {
    const wanted = names.filter((name) => ledger.isWanted(name));
    const found = wanted.length > 0 ? points() : undefined;
    if (found) return weakPointFigures(found, request.listed, ledger.within(names));
    for (const name of wanted) ledger.doesNotApply(name, reason);
    return {};
  };
  const ofLogic = (): WeakPoints | undefined => {
    const skeleton = staticEquivalent(model);
    return (
      skeleton &&
      new WeakPoints(
        new IndependentSystem(skeleton, 0, control),
        undefined,
        control,
        request.cutOff && { order: request.cutOff.order },
      )
    );
  };
  return {
    ...present(
      some(
        ["cutSets", "pathSets", "singlePoints", "primeImplicants"],
        ofLogic,
        "Here the order or the causes of failures matter, so sets of failures do not tell whether the system is down.",
      ),
    ),
    ...present(
      some(
        ["importance", "fussellVesely"],
        () => (system.model.units.length > 1 ? new WeakPoints(system, time, control) : undefined),
        "All the units depend on each other.",
      ),
    ),
  };
}

/** Every figure but those of the first failure, for a system with dependence or periodic renewal. */
export function availabilityFigures(
  model: DependentModel,
  availability: Availability,
  request: SystemRequest & { readonly renewEvery?: number },
  assumptions: readonly string[],
  control: Control,
): SystemSolution {
  const { times, year, renewEvery } = request;
  const { process, system, bounds } = availability;
  const ledger = new FigureLedger(request.compute, control);
  const wanted = <Value>(figure: FigureName, work: () => Value): Value | undefined =>
    ledger.isWanted(figure) ? unlessRefused(ledger, figure, work) : undefined;
  const isUnsettled = system.isPeriodic && renewEvery === undefined;
  const time = times.at(-1) ?? (isUnsettled || process.longRun().up === 0 ? undefined : Infinity);
  // With renewal, the units' own curves hold from the last renewal on.
  const sinceNew =
    renewEvery === undefined || time === undefined
      ? time
      : time === Infinity
        ? undefined
        : roundsIn(time, renewEvery)[1];

  const steadyState = (): Figures["steadyState"] => {
    if (!system.hasRepair && renewEvery === undefined)
      return ledger.doesNotApply("steadyState", "No unit is repaired.");
    if (isUnsettled)
      return ledger.omit(
        "steadyState",
        "With periodic tests the availability never settles; see the mean over the times.",
      );
    const longRun = process.longRun();
    bounds?.worst.longRun();
    if (Number.isNaN(longRun.frequency))
      return ledger.omit("steadyState", "The number of failures between renewals is not known for these times.");
    return longRun.up > 0
      ? steadyStateOf(longRun, year)
      : ledger.omit("steadyState", "Units that are never repaired bring the system down for good in the end.");
  };
  const intermediates = (): Figures["intermediates"] => {
    const named = new Map(
      [...(request.intermediates ?? [])].flatMap(([name, literal]) => {
        const copy = availability.literalOf(literal);
        return copy === undefined ? [] : [[name, copy] as const];
      }),
    );
    if (sinceNew === undefined || named.size === 0)
      return ledger.doesNotApply(
        "intermediates",
        "No named block or gate stands apart from the units that depend on each other.",
      );
    const found = ledger.attempt(
      "intermediates",
      "Solving each named block or gate",
      (budget) => intermediatesOf(system, named, sinceNew, budget, control),
      3e6,
    );
    return found && byName(Object.entries(found));
  };
  const last = times.at(-1);
  const hasIntegrity = ledger.isRequested("integrity") || isUnsettled;
  const timed = {
    probability: wanted("probability", () =>
      time === undefined
        ? ledger.doesNotApply("probability", needsTimes)
        : (time === Infinity ? process.longRun() : process.at(time)).down,
    ),
    integrity: hasIntegrity
      ? wanted("integrity", () =>
          last && renewEvery === undefined
            ? integrityOf(system, last, year && 8760 / year)
            : ledger.omit("integrity", "It needs a last time above 0, and no renewEvery."),
        )
      : undefined,
    at: wanted("at", () =>
      times.length > 0
        ? times.map((t) => availabilityAt(process, t))
        : ledger.doesNotApply("at", "No times are given."),
    ),
  };
  const steady = { steadyState: wanted("steadyState", steadyState) };
  const { importance, ...sets } =
    unlessRefused(ledger, "importance", () => weakPoints(model, system, sinceNew, request, ledger, control)) ?? {};
  const parts = { importance, intermediates: wanted("intermediates", intermediates) };
  const logistics = ledger.isRequested("logistics")
    ? (logisticsOf(model) ?? ledger.doesNotApply("logistics", "Not every unit has a constant failure rate."))
    : undefined;

  const isNumerical = times.length > 0 && process.tolerance !== undefined;
  ledger.record({ ...timed, ...parts, ...(!isNumerical && steady) }, methodOf(availability, assumptions, isNumerical));
  if (isNumerical) ledger.record(steady, methodOf(availability, assumptions, renewEvery !== undefined));
  ledger.record(
    { ...sets, logistics },
    { solver: "bdd", exact: true, assumptions: ["the logic alone, with every unit running"] },
  );
  const figures = present({
    ...timed,
    ...steady,
    ...sets,
    ...parts,
    logistics,
    methods: ledger.methods,
    omitted: ledger.omitted,
  });
  return { system, time: sinceNew, figures };
}
