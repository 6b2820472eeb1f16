import type { Control } from "../../common/control.js";
import { byName, present } from "../../common/records.js";
import { methodOf } from "../figures/assumptions.js";
import { availabilityAt } from "../figures/course-figures.js";
import { FigureLedger } from "../figures/figure-ledger.js";
import type { FigureRequest } from "../figures/request.js";
import type { FigureName, SystemFigures } from "../figures/result.js";
import { steadyStateOf } from "../figures/time-figures.js";
import { IndependentSystem } from "../methods/decision-diagram/independent-system.js";
import { integrityOf } from "../methods/decision-diagram/integrity.js";
import { logisticsOf, type SystemSolution } from "../methods/decision-diagram/solve-independent.js";
import { needsTimes, weakPointFigures } from "../methods/decision-diagram/weak-point-figures.js";
import { WeakPoints } from "../methods/decision-diagram/weak-points.js";
import { downAt, roundsIn } from "../methods/processes.js";
import type { SystemModel } from "../model/model.js";
import { hasCutSets, staticEquivalent } from "../model/static-equivalent.js";
import type { Availability, SolvingOptions } from "./availability.js";
import { outputFigures } from "./outputs.js";

type Figures = Partial<SystemFigures>;

/** Cut sets are those of the logic, without probabilities; importance is that of the independent units and modules. */
function weakPoints(
  model: SystemModel,
  ofModules: WeakPoints,
  request: FigureRequest,
  ledger: FigureLedger,
  control: Control,
): Figures {
  const some = (names: readonly FigureName[], points: () => WeakPoints | undefined, reason?: string): Figures => {
    const wanted = names.filter((name) => ledger.isWanted(name));
    const found = wanted.length > 0 ? points() : undefined;
    if (found) return weakPointFigures(found, request.listed, ledger.within(names));
    if (reason) for (const name of wanted) ledger.doesNotApply(name, reason);
    return {};
  };
  const ofLogic = (): WeakPoints | undefined => {
    if (!hasCutSets(model)) return undefined;
    // Only the logic is wanted, so nothing about the units needs solving.
    const units = model.units.map((unit) => ({
      ...unit,
      behaviour: { kind: "fixed", chance: { down: 0, up: 1 } } as const,
    }));
    const logic = new IndependentSystem({ units, events: model.events, logic: staticEquivalent(model) }, 0, control);
    return new WeakPoints(logic, undefined, control, request.cutOff && { order: request.cutOff.order });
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
      some(["importance", "fussellVesely"], () => (ofModules.system.model.units.length > 1 ? ofModules : undefined)),
    ),
  };
}

/** Every figure but those of the first failure, for a system with dependence or periodic renewal. */
export function availabilityFigures(
  model: SystemModel,
  availability: Availability,
  request: FigureRequest,
  options: SolvingOptions,
  renewEvery: number | undefined,
  assumptions: readonly string[],
  control: Control,
): SystemSolution & { readonly refused: readonly string[] } {
  const { times, year } = request;
  const { process, system } = availability;
  const ledger = new FigureLedger(request.compute, control);
  const wanted = <Value>(figure: FigureName, work: () => Value): Value | undefined =>
    ledger.isWanted(figure) ? ledger.unlessRefused(figure, work) : undefined;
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
    if (Number.isNaN(longRun.frequency))
      return ledger.refuse("steadyState", "The number of failures between renewals is not known for these times.");
    return longRun.up > 0
      ? steadyStateOf(longRun, year)
      : ledger.omit("steadyState", "Units that are never repaired bring the system down for good in the end.");
  };
  const intermediates = (): Figures["intermediates"] => {
    const found = outputFigures(model, availability, sinceNew, options, ledger, control);
    return found && byName(Object.entries(found));
  };
  const last = times.at(-1);
  const hasIntegrity = ledger.isRequested("integrity") || isUnsettled;
  const timed = {
    probability: wanted("probability", () =>
      time === undefined ? ledger.doesNotApply("probability", needsTimes) : downAt(process, time),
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
  const points = new WeakPoints(system, sinceNew ?? (time === undefined ? undefined : renewEvery), control);
  const { importance, ...sets } =
    ledger.unlessRefused("importance", () => weakPoints(model, points, request, ledger, control)) ?? {};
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
  return { system, time: sinceNew, points, figures, refused: ledger.refused };
}
